import datetime
import zipfile

import pytest
import xlwt

from engine.sheets import sheet
from engine.tables.dates import DateColumn
from tests.support import FLOOD_HEADER, TUNNEL_GRADES, TUNNELS, grades, workbook


def test_an_xls_file_with_a_title_percentages_and_an_error_value(run, tmp_path):
    book = xlwt.Workbook()
    page = book.add_sheet("调查", cell_overwrite_ok=True)
    page.write_merge(0, 0, 0, 5, "Survey")
    for row, cells in enumerate([FLOOD_HEADER, *TUNNELS], 1):
        for column, cell in enumerate(cells):
            page.write(row, column, cell, xlwt.easyxf(num_format_str="0%" if column == 2 else "General"))
    page.row(8).set_cell_error(1, "#DIV/0!")
    book.save(tmp_path / "a.xls")
    status, content = run("flood", tmp_path / "a.xls")
    assert (status, grades(content), content["problems"][0]["cell"]) == (3, [*TUNNEL_GRADES[:6], None], "B9")


def test_tables_side_by_side(run, tmp_path):
    rows = [
        ["ACADS 1(a)"],
        [
            "x (m)",
            "Ground level (m)",
            None,
            "Layer",
            "γ (kN/m3)",
            "c′ (kPa)",
            "φ′ (°)",
            None,
            "x (m)",
            "Water level (m)",
        ],
        [20, 25, None, "fill", 20, 3, 19.6, None, 20, 20],
        *([x, y] for x, y in ((30, 25), (50, 35), (70, 35))),
    ]
    status, content = run("slope", workbook(tmp_path / "a.xlsx", rows))
    assert (status, content["problems"], content["factor_of_safety"]) == (0, [], pytest.approx(0.986, rel=0.003))


def test_an_empty_column_inside_a_table_does_not_split_it(run, tmp_path):
    rows = [[*row[:3], None, *row[3:]] for row in (FLOOD_HEADER, *TUNNELS)]
    assert grades(run("flood", workbook(tmp_path / "a.xlsx", rows))[1]) == TUNNEL_GRADES


def test_a_table_or_a_column_that_is_not_used_gets_a_warning(run, tmp_path):
    rows = [[*FLOOD_HEADER, "Water pressure (MPa)", "备注"], [*TUNNELS[0], 8, "wet"]]
    _, content = run("flood", workbook(tmp_path / "a.xlsx", [["Cover"], ["By", "us"]], rows, [["甲", "乙"], ["S", 1]]))
    assert [problem["cell"] for problem in content["problems"]] == ["G1", "A1"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "cut short"),
        (b"%PDF-1.4", "PDF"),
        (b"<html><table>", "HTML"),
        (b'{"format": "tunnelrisk-project"', ".trisk"),
        (b"a\n" * (sheet.MAX_ROWS + 1), "rows"),
    ],
    ids=range(6),
)
def test_a_file_of_another_kind_is_refused_with_its_cause(run, tmp_path, content, cause):
    (tmp_path / "a.xlsx").write_bytes(content)
    status, found = run("flood", tmp_path / "a.xlsx")
    assert status == 2 and cause in found["problems"][0]["message"]


def test_a_workbook_that_is_cut_short_or_unpacks_too_large_is_refused(run, tmp_path, monkeypatch):
    path = workbook(tmp_path / "a.xlsx", [FLOOD_HEADER, *TUNNELS])
    (tmp_path / "cut.xlsx").write_bytes(path.read_bytes()[:-300])
    assert "cut short" in run("flood", tmp_path / "cut.xlsx")[1]["problems"][0]["message"]
    monkeypatch.setattr("engine.sheets.archive.MAX_UNPACKED_BYTES", 2**20)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2**20))
    assert "more than 1 MB" in run("flood", path)[1]["problems"][0]["message"]


@pytest.mark.parametrize(
    "typed",
    [
        "2026/5/13",
        "2026.05.13",
        "２０２６年５月１３日",
        "20260513",
        "13/05/2026",
        "5/13/2026",
        "13th May 2026",
        "May 13, 2026",
        46155.0,
    ],
)
def test_dates_as_people_type_them(typed):
    assert DateColumn("", "").accept(typed) == datetime.date(2026, 5, 13).isoformat()


def test_a_date_with_two_readings_gives_both():
    assert "2026-03-04 or 2026-04-03" in str(DateColumn("", "").fault("03/04/2026")[0])


@pytest.mark.parametrize(("width", "encoding"), [(1, "utf-8"), (30, "gbk"), (0, "utf-16-le"), (0, "utf-16-be")])
def test_nul_is_padding_after_a_cell_or_a_half_of_utf_16(run, tmp_path, width, encoding):
    lines = (",".join(str(cell) + "\0" * width for cell in row) for row in [FLOOD_HEADER, *TUNNELS])
    (tmp_path / "a.csv").write_bytes("\r\n".join(lines).encode(encoding))
    assert grades(run("flood", tmp_path / "a.csv")[1]) == TUNNEL_GRADES


def test_nul_joins_no_digits(run, tmp_path):
    (tmp_path / "a.csv").write_text(",".join(FLOOD_HEADER) + "\nA,17\x0050,0.46,6.2,0.002,5.5", encoding="utf-8")
    assert "nor a text file" in run("flood", tmp_path / "a.csv")[1]["problems"][0]["message"]


def test_a_row_of_dashes_is_no_section(run, tmp_path):
    status, content = run("flood", workbook(tmp_path / "a.xlsx", [FLOOD_HEADER, [None, *"--—--"], *TUNNELS]))
    assert (status, grades(content), content["notes"][0]["cell"]) == (0, TUNNEL_GRADES, "B2")
