"""An .xlsb file is read as Excel shows it."""

import struct

import pytest

from engine.base.problems import FileError
from engine.base.progress import Cancelled, Progress
from engine.sheets.formats import read_sheets
from engine.sheets.sheet import OUTPUT_MARK, Concealed, Formula, Merge
from tests.engine.files.built_workbooks import (
    PLAIN_FONT,
    RAISED_FONT,
    STRUCK_FONT,
    record,
    rich,
    sheets_of,
    wide,
    xlsb_cell,
    xlsb_parts,
    xlsb_row,
    xlsb_sheet,
    xlsb_value,
    zipped,
)
from tests.support import FLOOD_HEADER, TUNNEL_GRADES, TUNNELS, grades

ONE_PLUS_TWO = struct.pack("<HI", 0, 7) + b"\x1e\1\0\x1e\2\0\3" + bytes(4)


def one_row(*cells, after=b"", **book):
    return sheets_of(zipped(xlsb_parts([xlsb_sheet(xlsb_row(0) + b"".join(cells), after=after)], **book)))[0]


def test_a_survey_gets_its_grades(run, tmp_path):
    rows = (
        xlsb_row(at) + b"".join(xlsb_value(*cell) for cell in enumerate(row))
        for at, row in enumerate([FLOOD_HEADER, *TUNNELS])
    )
    (tmp_path / "a.xlsb").write_bytes(zipped(xlsb_parts([xlsb_sheet(b"".join(rows))])))
    assert grades(run("flood", tmp_path / "a.xlsb")[1]) == TUNNEL_GRADES


def test_each_kind_of_cell():
    packed = [-7 << 2 | 2, 1234 << 2 | 3, 0x3FF8_0000, 0x3FF8_0001]
    sheet = one_row(
        *(xlsb_cell(2, at, struct.pack("<i", bits)) for at, bits in enumerate(packed)),
        xlsb_cell(3, 4, b"\x07"),
        xlsb_cell(4, 5, b"\1"),
        xlsb_cell(1, 6, b""),
        record(16, bytes(4) + struct.pack("<d", 2.5)),
        xlsb_cell(8, 8, wide("左" * 100) + ONE_PLUS_TWO),
        xlsb_cell(11, 9, b"\x2a" + ONE_PLUS_TWO),
    )
    assert sheet.rows == [[-7, 12.34, 1.5, 0.015, "#DIV/0!", "TRUE", None, 2.5, "左" * 100, "#N/A"]]


@pytest.mark.parametrize(("from_1904", "date"), [(False, "2026-01-02"), (True, "2030-01-03")])
def test_a_date_counts_from_its_workbooks_epoch(from_1904, date):
    assert one_row(xlsb_value(0, 46024, 1), styles=[("yyyy/m/d", PLAIN_FONT)], from_1904=from_1904).rows == [[date]]


def test_struck_parts_are_left_out_and_raised_ones_stay_raised():
    sheet = one_row(
        xlsb_cell(7, 0, bytes(4)),
        xlsb_value(1, 5, 1),
        xlsb_cell(62, 2, rich("𠀀10-3", (4, RAISED_FONT))),
        strings=[rich("20.6", (0, STRUCK_FONT), (1, PLAIN_FONT))],
        styles=[("General", STRUCK_FONT)],
    )
    assert (sheet.rows, sheet.concealed.struck) == ([["0.6", None, "𠀀10⁻³"]], {0: [1]})


def test_what_is_hidden_or_merged_is_marked():
    columns = record(60, struct.pack("<4IH", 1, 2, 2000, 0, 1)) + record(60, struct.pack("<4IH", 3, 3, 2000, 0, 2))
    cells = xlsb_row(0) + xlsb_value(0, 1) + xlsb_row(4, hidden=True) + xlsb_value(0, 2)
    part = xlsb_sheet(cells, columns, record(176, struct.pack("<4I", 0, 3, 1, 2)))
    shown, hidden = sheets_of(zipped(xlsb_parts([part, part], hidden=[1])))
    assert (shown.concealed, shown.merges) == (Concealed({4}, {1, 2}), [Merge(0, 1, 3, 2)])
    assert (shown.hidden, hidden.hidden) == (False, True)


def with_a_condition(applied):
    """Over B1:C9. Its style 0 is in italics, and 1 is struck out too."""
    italic, strike = (struct.pack("<HHB", kind, 5, 1) for kind in (0x1C, 0x1D))
    styles = b"".join(
        record(507, struct.pack("<4xH", len(own)) + b"".join(own)) for own in ([italic], [italic, strike])
    )
    true = struct.pack("<I", 2) + b"\x1d\1" + bytes(4)
    rule = record(463, struct.pack("<4I14x3Ii", 2, 1, applied, 1, len(true), 0, 0, -1) + true) + record(464)
    condition = record(461, struct.pack("<7I", 1, 0, 1, 0, 8, 1, 2)) + rule + record(462)
    parts = xlsb_parts([xlsb_sheet(xlsb_row(0) + xlsb_value(1, 5), after=condition)])
    listed = record(505, struct.pack("<I", 2)) + styles + record(506) + record(279)
    return zipped(parts | {"xl/styles.bin": parts["xl/styles.bin"].removesuffix(record(279)) + listed})


def test_a_condition_that_strikes_out_is_marked():
    assert [sheets_of(with_a_condition(one))[0].concealed.conditional for one in (0, 1)] == [[], [Merge(0, 1, 8, 2)]]


def test_a_placeholder_is_not_a_result():
    cells = xlsb_cell(9, 0, bytes(8) + ONE_PLUS_TWO), xlsb_cell(9, 1, struct.pack("<d", 3) + ONE_PLUS_TWO)
    assert one_row(*cells).rows == [[0, 3]]
    assert [one_row(*own).concealed.zeros for own in (cells, cells[:1])] == [set(), {(0, 0)}]
    for sheet in (one_row(*cells, uncalculated=True), one_row(*cells, after=record(663, b"\1"))):
        assert [type(cell) for cell in sheet.rows[0]] == [Formula, float]


def test_our_own_output_is_passed_over():
    assert one_row(xlsb_value(0, str(OUTPUT_MARK))).rows == []


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        (xlsb_sheet(xlsb_row(0) + xlsb_value(0, 1))[:-6], "cut short"),
        (xlsb_sheet(xlsb_row(2**20) + xlsb_value(0, 1)), "rows"),
    ],
    ids=["cut between records", "too long"],
)
def test_a_sheet_that_is_cut_short_or_too_long_is_refused(part, cause):
    with pytest.raises(FileError, match=cause):
        sheets_of(zipped(xlsb_parts([part])))


def test_reading_can_be_cancelled():
    (progress := Progress()).cancel()
    with pytest.raises(Cancelled):
        read_sheets("a", zipped(xlsb_parts([xlsb_sheet(b"")])), progress)
