"""A footnote mark or a lowered digit never becomes a digit of the number beside it."""

import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from engine.site.ground_table import GROUND
from engine.site.sentences import greatest_flow
from engine.tables.numbers import plain
from tests.engine.files import built_workbooks as built


@pytest.mark.parametrize("text", ["45②", "②45", "45₂", "45₁₂", "4.②", "４５②", "45⒉", "1½", "30~45②", ">45②"])
def test_a_marked_number_is_an_error(text):
    depth = GROUND.by_key["depth"]
    assert depth.fault(depth.accept(text))


@pytest.mark.parametrize("text", ["ZK1+10②", "K1②+100"])
def test_a_marked_chainage_is_an_error(text):
    start = GROUND.by_key["from"]
    assert start.fault(start.accept(text))


def test_the_number_of_an_item_is_no_part_of_its_flow():
    assert greatest_flow("涌水量：①50m³/d") == greatest_flow("涌水量：50m³/d")


def test_a_mark_away_from_digits_is_its_number():
    assert [plain(text) for text in ("③", "X₁₀", "第②层")] == ["3", "X10", "第2层"]


def in_xlsx(text, low):
    book = openpyxl.Workbook()
    book.active["A1"] = CellRichText(text, TextBlock(InlineFont(vertAlign="subscript"), low))
    return built.saved(book)


def in_xls(text, low):
    book = xlwt.Workbook()
    book.add_sheet("a").write_rich_text(0, 0, [text, (low, xlwt.easyfont("escapement subscript"))])
    return built.saved(book)


def in_xlsb(text, low):
    sheet = built.xlsb_sheet(built.xlsb_row(0) + built.xlsb_cell(7, 0, bytes(4)))
    return built.zipped(built.xlsb_parts([sheet], [built.rich(text + low, (len(text), built.LOWERED_FONT))]))


def in_ods(text, low):
    style = '<style:style style:name="l" style:family="text"><style:text-properties style:text-position="-33% 58%"/>'
    cell = built.ods_cell(f'{text}<text:span text:style-name="l">{low}</text:span>')
    return built.zipped(built.ods_parts(built.ods_table(built.ods_row(cell)), style + "</style:style>"))


def in_xml_2003(text, low):
    return built.xml_2003(f'<Row><Cell><Data ss:Type="String">{text}<Sub>{low}</Sub></Data></Cell></Row>')


def in_html(text, low):
    return f"<table><tr><td>{text}<sub>{low}</sub></table>".encode()


@pytest.mark.parametrize("write", [in_xlsx, in_xls, in_xlsb, in_ods, in_xml_2003, in_html])
def test_a_lowered_digit_stays_lowered_beside_a_number(write):
    assert [built.sheets_of(write(text, "2"))[0].rows[0][0] for text in ("45", "X")] == ["45₂", "X2"]


def test_a_raised_power_may_be_typed_in_full_width():
    assert built.sheets_of("<table><tr><td>3×10<sup>－４</sup></table>".encode())[0].rows[0] == ["3×10⁻⁴"]
