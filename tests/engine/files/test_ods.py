"""An .ods file is read as it is shown. The XML is in the manner of LibreOffice 7.4."""

import pytest

from engine.base.problems import FileError
from engine.base.progress import Cancelled, Progress
from engine.sheets.formats import read_sheets
from engine.sheets.sheet import OUTPUT_MARK, Concealed, Formula, Merge
from engine.tables.columns import Percentage
from tests.engine.files.built_workbooks import ods_cell, ods_parts, ods_row, ods_table, sheets_of, zipped
from tests.support import FLOOD_HEADER, TUNNEL_GRADES, TUNNELS, grades

NUMBER = '<number:number number:min-integer-digits="1"/>'
CHAINAGE = """<number:number number:min-integer-digits="4">
<number:embedded-text number:position="3">+</number:embedded-text></number:number>"""
WIDE, TALL = 'table:number-columns-repeated="16384"', 'table:number-rows-repeated="1048570"'


def sheet_of(rows, *styles):
    return sheets_of(zipped(ods_parts(ods_table(rows), *styles)))[0]


def bare(attributes, inside=""):
    return f"<table:table-cell {attributes}>{inside}</table:table-cell>"


def text(words):
    return f"<number:text>{words}</number:text>"


def data_style(name, parts, kind="number"):
    return f'<number:{kind}-style style:name="{name}">{parts}</number:{kind}-style>'


def sections(last, kind="number", **by_condition):
    """The cell style c, and its data styles."""
    mapped = "".join(data_style(name, parts) for name, (_, parts) in by_condition.items())
    maps = "".join(
        f'<style:map style:condition="value(){condition}" style:apply-style-name="{name}"/>'
        for name, (condition, _) in by_condition.items()
    )
    own = '<style:style style:name="c" style:family="table-cell" style:data-style-name="n"/>'
    return mapped + data_style("n", last + maps, kind) + own


def font(name, family, properties):
    head = f'<style:style style:name="{name}" style:family="{family}">'
    return f"{head}<style:text-properties {properties}/></style:style>"


def test_a_survey_gets_its_grades(run, tmp_path):
    rows = "".join(ods_row(*map(ods_cell, row)) for row in [FLOOD_HEADER, *TUNNELS])
    (tmp_path / "a.ods").write_bytes(zipped(ods_parts(ods_table(rows))))
    assert grades(run("flood", tmp_path / "a.ods")[1]) == TUNNEL_GRADES


ACCOUNTING = sections(
    "<number:text-content/>",
    "text",
    a=("&gt;0", NUMBER),
    b=("&lt;0", text("(") + NUMBER + text(")")),
    c=("=0", text("-") + '<number:number number:min-integer-digits="0"/>'),
)
FORMATTED = [
    (1100.5, sections(text("ZK") + CHAINAGE), "ZK1+100.5"),
    (1.728, sections(NUMBER + text("m/d")), "1.728m/d"),
    (0.46, sections(NUMBER + text("%"), "percentage"), Percentage(0.46)),
    (46, sections(NUMBER + text("%")), "46%"),
    (0.3, sections(NUMBER + text("%~40%"), "percentage"), "30%~40%"),
    (1500, sections('<number:number number:display-factor="1000"/>' + text("km")), "1.5km"),
    (2, sections(NUMBER, a=("=1", text("Ⅰ")), b=("=2", text("Ⅱ"))), "Ⅱ"),
    (-5, sections(text("down") + NUMBER, a=("&gt;=0", NUMBER)), "down5"),
    (1.5, sections('<number:fraction number:denominator-value="8"/>'), 1.5),
    ("1+100", sections(text("ZK") + "<number:text-content/>", "text"), "ZK1+100"),
    *((value, ACCOUNTING, value) for value in (5.5, -5.5, 0.0, "text")),
]


@pytest.mark.parametrize(("value", "styles", "shown"), FORMATTED, ids=range(len(FORMATTED)))
def test_a_data_style_counts_from_the_cell_or_its_column(value, styles, shown):
    column = '<table:table-column/><table:table-column table:default-cell-style-name="c"/>'
    (cells,) = sheet_of(column + ods_row(ods_cell(value, 'table:style-name="c"'), ods_cell(value)), styles).rows
    assert [(cell, type(cell)) for cell in cells] == [(shown, type(shown))] * 2


def test_hours_go_on_past_a_day_where_the_style_says_so():
    styles = sections("<number:hours/>", "time").replace('"n">', '"n" number:truncate-on-overflow="false">')
    cell = bare('table:style-name="c" office:value-type="time" office:time-value="PT49H30M00S"')
    assert sheet_of(ods_row(cell), styles).rows == [["49:30:00"]]


def test_a_texts_format_is_not_added_twice():
    cell = ods_cell("ZK1+100", 'table:style-name="c" office:string-value="1+100"')
    assert sheet_of(ods_row(cell), sections(text("ZK") + "<number:text-content/>", "text")).rows == [["ZK1+100"]]


def test_what_a_style_hides_is_read_as_stored_and_marked():
    styles = sections(text(""), "text", a=("&gt;0", text("")), b=("&lt;0", text("")), c=("=0", text("")))
    stored = 'office:value-type="float" office:value="5"', 'office:value-type="string" office:string-value="x"'
    sheet = sheet_of(ods_row(*(bare(f'table:style-name="c" {one}', "<text:p/>") for one in stored)), styles)
    assert (sheet.rows, sheet.concealed.cells) == ([[5, "x"]], {(0, 0), (0, 1)})


def test_each_kind_of_cell():
    comment = "<office:annotation><text:p>7</text:p></office:annotation>"
    row = ods_row(
        bare('office:value-type="date" office:date-value="2026-01-02T12:00:00"'),
        bare('office:value-type="time" office:time-value="PT01H12M00S"'),
        bare('office:value-type="boolean" office:boolean-value="false"'),
        bare('office:value-type="percentage" office:value="0.46"'),
        bare("", comment + '<text:p>a<text:s text:c="2"/><text:a>b</text:a></text:p>\n<text:p>c<text:tab/>d</text:p>'),
        bare('table:formula="of:=1/0" office:value-type="float" office:value="0"', "<text:p>#DIV/0!</text:p>"),
        bare("", comment),
    )
    (cells,) = sheet_of(row).rows
    assert cells == ["2026-01-02 12:00:00", "01:12:00", "FALSE", 0.46, "a  b\nc\td", "#DIV/0!"]
    assert isinstance(cells[3], Percentage)


def test_a_placeholder_is_not_a_result():
    formula = 'table:formula="of:=1-1"'
    row = ods_row(
        bare(formula),
        bare(f'{formula} office:value-type="float" office:value="0"'),
        bare('table:formula="of:=&quot;&quot;"', "<text:p/>"),
        ods_cell(0, formula),
    )
    assert [sheet_of(own).concealed.zeros for own in (row, row + ods_row(ods_cell(3, formula)))] == [{(0, 3)}, set()]
    (cells,) = sheet_of(row).rows
    assert cells == ["=1-1", "=1-1", None, 0] and all(isinstance(cell, Formula) for cell in cells[:2])


def test_struck_parts_are_left_out_and_raised_ones_stay_raised():
    styles = (
        font("s", "text", 'style:text-line-through-type="single" style:text-position="0% 100%"')
        + font("n", "text", 'style:text-line-through-type="none"')
        + font("r", "text", 'style:text-position="33% 58%"')
        + '<style:style style:name="c" style:family="table-cell" style:parent-style-name="Withdrawn"/>'
    )
    row = ods_row(
        ods_cell('<text:span text:style-name="s">2</text:span>0.6'),
        ods_cell(5, 'table:style-name="c"'),
        ods_cell('2<text:span text:style-name="n">0.6</text:span>', 'table:style-name="c"'),
        ods_cell('10<text:span text:style-name="r">-3</text:span>'),
    )
    sheet = sheet_of(row, styles, font("Withdrawn", "table-cell", 'style:text-line-through-style="solid"'))
    assert (sheet.rows, sheet.concealed.struck) == ([["0.6", None, "0.6", "10⁻³"]], {0: [1]})


def test_a_condition_that_strikes_out_is_marked():
    condition = '<style:map style:condition="cell-content()=1" style:apply-style-name="Withdrawn"/>'
    own = f'<style:style style:name="c" style:family="table-cell">{condition}</style:style>'
    named = font("Withdrawn", "table-cell", 'style:text-line-through-style="solid"')
    sheet = sheet_of(ods_row(ods_cell(1), ods_cell(1, 'table:style-name="c"')), own, named)
    assert sheet.concealed.conditional == [Merge(0, 1, 0, 1)]


def test_what_is_hidden_or_merged_is_marked():
    rows = (
        '<table:table-column/><table:table-column table:visibility="collapse" table:number-columns-repeated="2"/>'
        + ods_row(
            ods_cell("m", 'table:number-columns-spanned="2" table:number-rows-spanned="3"'),
            ods_cell("covered").replace("table-cell", "covered-table-cell"),
            ods_cell(1),
        )
        + "<table:table-row-group>"
        + ods_row(
            bare(""), bare(""), ods_cell(2), attributes='table:visibility="filter" table:number-rows-repeated="2"'
        )
        + "</table:table-row-group>"
    )
    style = (
        '<style:style style:name="t" style:family="table"><style:table-properties table:display="false"/></style:style>'
    )
    shown, hidden = sheets_of(zipped(ods_parts(ods_table(rows) + ods_table(rows, "S1", 'table:style-name="t"'), style)))
    assert shown.rows == [["m", None, 1], [None, None, 2], [None, None, 2]]
    assert (shown.concealed, shown.merges) == (Concealed({1, 2}, {1, 2}), [Merge(0, 0, 2, 1)])
    assert (shown.hidden, hidden.hidden) == (False, True)


def test_a_million_empty_rows_are_not_made():
    rows = ods_row(ods_cell(1, 'table:number-columns-repeated="2"'), bare(WIDE)) + ods_row(bare(WIDE), attributes=TALL)
    assert sheet_of(rows).rows == [[1, 1]]


def test_our_own_output_is_passed_over():
    assert sheet_of(ods_row(ods_cell(str(OUTPUT_MARK))) + ods_row(ods_cell(1))).rows == []


ONE_CELL = ods_parts(ods_table(ods_row(ods_cell(1))))
REFUSED = [
    (ods_parts(ods_table(ods_row(ods_cell(1, WIDE), attributes=TALL))), "cells"),
    (ods_parts(ods_table(ods_row(ods_cell(1))), kind="text"), "OpenDocument"),
    ({"content.xml": ods_parts("", kind="text")["content.xml"]}, "OpenDocument"),
    ({"word/document.xml": b"<document/>"}, "Word"),
    (ONE_CELL | {"META-INF/manifest.xml": b"<manifest:encryption-data/>"}, "password"),
    (ONE_CELL | {"content.xml": b'<!DOCTYPE a [<!ENTITY b "c">]>' + ONE_CELL["content.xml"]}, "entities"),
    (ONE_CELL | {"content.xml": ONE_CELL["content.xml"][:-90]}, "cut short"),
]


@pytest.mark.parametrize(("parts", "cause"), REFUSED, ids=[cause for _, cause in REFUSED])
def test_a_file_that_cannot_be_read_is_refused_with_its_cause(parts, cause):
    with pytest.raises(FileError, match=cause):
        sheets_of(zipped(parts))


def test_a_flat_file_is_not_taken_for_a_web_page():
    with pytest.raises(FileError, match="Flat OpenDocument"):
        sheets_of(b'<?xml version="1.0"?>\n<office:document xmlns:xhtml="http://www.w3.org/1999/xhtml"/>')


def test_reading_can_be_cancelled():
    (progress := Progress()).cancel()
    with pytest.raises(Cancelled):
        read_sheets("a", zipped(ONE_CELL), progress)


def test_a_truth_value_that_is_stored_as_a_number_is_no_number():
    stored = 'table:formula="of:=TRUE()" office:value-type="float" office:value="1"'
    row = ods_row(f"<table:table-cell {stored}><text:p>TRUE</text:p></table:table-cell>")
    assert sheets_of(zipped(ods_parts(ods_table(row))))[0].rows == [["TRUE"]]
