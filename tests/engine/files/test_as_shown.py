"""A cell is read as Excel shows it, or gets a message."""

import base64
import datetime

import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from engine.sheets.sheet import Concealed
from engine.tables.columns import Percentage
from tests.engine.files.built_workbooks import repacked, saved, sheets_of, survey
from tests.support import FLOOD_HEADER, TUNNEL_GRADES, TUNNELS, grades

FORMATTED = [
    (1100.5, '"ZK"0"+"000', "ZK1+100.5"),
    (12050, "\\K0\\+000", "K12+050"),
    (1.728, '0.0"m/d"', "1.728m/d"),
    (3, '"Z"0', "Z3"),
    (9, '0"分"', 9.0),
    (0.46, "0.00_%", 0.46),
    (0.46, "0%", Percentage(0.46)),
    (1750, '_ * #,##0.00_ ;_ * \\-#,##0.00_ ;_ * "-"??_ ', 1750.0),
    (0.002, "[Red]0.00E+00", 0.002),
    (46024, 'yyyy"年"m"月"d"日"', "2026-01-02"),
    (46024.5, "[$-804]yyyy/m/d h:mm", "2026-01-02 12:00:00"),
]


def first_row(content):
    return list(sheets_of(content)[0].rows[0])


@pytest.fixture
def flood(run, tmp_path):
    def graded(content):
        (tmp_path / "a.xls").write_bytes(content)
        return run("flood", tmp_path / "a.xls")[1]

    return graded


@pytest.mark.parametrize(("value", "code", "shown"), FORMATTED, ids=range(len(FORMATTED)))
def test_a_number_format_counts_in_new_and_old_workbooks(value, code, shown):
    new, old = openpyxl.Workbook(), xlwt.Workbook()
    new.active.cell(1, 1, value).number_format = code
    old.add_sheet("a").write(0, 0, value, xlwt.easyxf(num_format_str=code))
    for (cell,) in map(first_row, map(saved, (new, old))):
        assert (cell, type(cell)) == (shown, type(shown))


def test_an_east_asian_date_where_a_number_belongs_is_named_as_a_date(flood):
    book = survey()
    book.active["F2"] = datetime.date(2026, 5, 8)
    book.active["F2"].number_format = "mm-dd-yy"
    (problem,) = flood(repacked(book, lambda _, part: part.replace(b'numFmtId="14"', b'numFmtId="58"')))["problems"]
    assert problem["cell"] == "F2" and "the date 2026-05-08" in problem["message"]


def test_struck_parts_are_left_out_and_raised_ones_stay_raised():
    new, old = openpyxl.Workbook(), xlwt.Workbook()
    new.active["A1"] = CellRichText(TextBlock(InlineFont(strike=True), "2"), "0.6")
    new.active["B1"] = CellRichText("10", TextBlock(InlineFont(vertAlign="superscript"), "-3"))
    sheet = old.add_sheet("a")
    sheet.write_rich_text(0, 0, [("2", xlwt.easyfont("struck_out on")), ("0.6", xlwt.Font())])
    sheet.write_rich_text(0, 1, ["10", ("-3", xlwt.easyfont("escapement superscript"))])
    assert first_row(saved(new)) == first_row(saved(old)) == ["0.6", "10⁻³"]


def test_a_struck_row_is_not_read_and_a_hidden_one_is_and_both_are_named(flood):
    book = survey()
    for cell in book.active[8]:
        cell.font = Font(strike=True)
    book.active.row_dimensions[3].hidden = True
    content = flood(saved(book))
    assert (grades(content), [one["cell"] for one in content["problems"]]) == (TUNNEL_GRADES[:6], ["A3", "A8"])


def test_a_formulas_placeholder_is_not_its_result(flood):
    def as_written_with_no_calculation(name, part):
        return part.replace(b"</f><v />", b"</f><v>0</v>").replace(b"</f><v></v>", b"</f><v>0</v>")

    book = survey()
    book.active["B2"] = "=2000+450"
    content = repacked(book, as_written_with_no_calculation)
    assert b"</f><v>0</v>" in content and "no stored value" in flood(content)["problems"][0]["message"]


def test_an_escaped_line_break_is_a_line_break():
    book = openpyxl.Workbook()
    book.active["A1"] = "one_x000D_\ntwo_x005F_x000D_"
    assert first_row(saved(book)) == ["one\ntwo_x000D_"]


STRICT = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main", b"http://purl.oclc.org/ooxml/spreadsheetml/main"


@pytest.mark.parametrize(
    "how",
    [
        {"change": lambda name, part: b"<styleSheet><fills><fill/>" if "styles" in name else part},
        {"change": lambda _, part: part.replace(b'<c r="B2"', b'<c s="99" r="B2"')},
        {"change": lambda _, part: part.replace(*STRICT)},
        {"rename": lambda name: name.replace("sharedStrings", "SharedStrings").replace("sheet1", "Sheet1")},
    ],
    ids=["broken styles", "no such style", "strict", "case of a part"],
)
def test_odd_packaging_costs_no_data(flood, how):
    assert grades(flood(repacked(survey(), **how))) == TUNNEL_GRADES


def as_html(rows):
    return "<html><table>" + "".join("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in rows) + "</table>"


def test_a_web_page_or_archive_named_xls_is_read(flood):
    page = as_html([FLOOD_HEADER, *TUNNELS]).encode()
    head = b'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n--b\nContent-Type: text/html\n'
    archive = head + b"Content-Transfer-Encoding: base64\n\n" + base64.encodebytes(page) + b"--b--\n"
    assert grades(flood(page)) == grades(flood(archive)) == TUNNEL_GRADES


def test_a_pages_spans_and_styles_are_heeded():
    page = "<table><tr><td rowspan=2>左洞<td><s>2</s>0.6<td>10<sup>-3</sup><tr><td colspan=2>A&amp;B<td>x</table>"
    (sheet,) = sheets_of(page.encode("gbk"))
    assert sheet.rows == [["左洞", "0.6", "10⁻³"], [None, "A&B", None, "x"]]


def test_a_pages_classes_count_as_its_own_styles_do():
    page = """<html><style><!-- .xl1 {text-decoration: line-through} /* .a {display:none} */ tr.gone, .b {display: none}
    .font0 {text-decoration:none} .up {vertical-align: super} @media print {.a {display:none}} --></style>
    <table><col span=2><col class=b>
    <tr class=a><td class=xl1>2<font class=font0>0.6</font><td>10<span class=up>3</span><td class=gone>c<td hidden>d
    <tr class=xl1><td>5<td><b>6</b>
    <tr class="a gone"><td>7
    <tbody style="DISPLAY: none"><tr><td>8<tbody><tr><td>9</table>"""
    (sheet,) = sheets_of(page.encode())
    assert sheet.rows == [["0.6", "10³", "c", "d"], [None, None], ["7"], ["8"], ["9"]]
    assert sheet.concealed == Concealed(rows={2, 3}, columns={2, 3}, struck={1: [0, 1]})


def test_xml_spreadsheet_2003_is_read():
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    text = f"""<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">
    <Styles><Style ss:ID="k"><NumberFormat ss:Format="\\K0\\+000"/></Style></Styles>
    <Worksheet ss:Name="a"><Table><Row>
    <Cell ss:MergeAcross="1"><Data ss:Type="String">左洞</Data></Cell>
    <Cell ss:StyleID="k"><Data ss:Type="Number">1100</Data></Cell>
    <Cell ss:Index="5"><Data ss:Type="DateTime">2026-05-03T00:00:00.000</Data></Cell>
    <Cell><Data ss:Type="Number">about 5</Data></Cell>
    </Row></Table></Worksheet></Workbook>"""
    assert first_row(text.encode()) == ["左洞", None, "K1+100", None, "2026-05-03", "about 5"]
