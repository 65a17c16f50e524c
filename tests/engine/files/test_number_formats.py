"""Each section of a number format counts, in every kind of workbook that stores Excel's codes.

What is expected is what LibreOffice 7.4 shows, with all of the digits, and with brackets or red taken for a minus.
A dash for zero is 0, and a counting word such as 分 is left out.
"""

from xml.sax.saxutils import quoteattr

import openpyxl
import pytest
import xlwt

from engine.tables.columns import Percentage
from tests.engine.files.built_workbooks import (
    PLAIN_FONT,
    saved,
    sheets_of,
    xlsb_parts,
    xlsb_row,
    xlsb_sheet,
    xlsb_value,
    zipped,
)

ACCOUNTING = '_ * #,##0.00_ ;_ * \\-#,##0.00_ ;_ * "-"??_ ;_ @_ '
GRADES = '[=1]"Ⅰ";[=2]"Ⅱ";General'
SHOWN = [
    ("1+100", '"ZK"@', "ZK1+100"),
    ("3", '@"m/d"', "3m/d"),
    ("3", '0;0;0;"K"@', "K3"),
    ("3", '0"m"', "3"),
    ("9", '@"分"', "9"),
    ("text", ACCOUNTING, "text"),
    (5, "@", 5.0),
    (2, GRADES, "Ⅱ"),
    (3, GRADES, 3.0),
    (3, '[=1]"Ⅰ";[=2]"Ⅱ"', 3.0),
    (1500, '[>=1000]0.0,"km";0"m"', "1.5km"),
    (999, '[>=1000]0.0,"km";0"m"', "999m"),
    (0.5, "[<1]0%;0", Percentage(0.5)),
    (0.07, '">"0%', ">7%"),
    (0.3, '0%"~40%"', "30%~40%"),
    (-0.3, "0%_);(0%)", Percentage(-0.3)),
    (-15, '[<-10]0"a";0"b"', "-15a"),
    (-5, '"up"0;"down"0', "down5"),
    (-5, "0;0", 5.0),
    (-5, "0;[Red]0", -5.0),
    (-5, "0_);\\(0\\)", -5.0),
    (-5, '0"m";\\-0"m"', "-5m"),
    (-5, '"Z"0', "-Z5"),
    (-5, ACCOUNTING, -5.0),
    (0, ACCOUNTING, 0.0),
    (0, '0;\\-0;"-"', 0.0),
    (0, '0;\\-0;"none"', "none"),
    (1 / 3, "# ?/?", 1 / 3),
    (1.5, "# ?/8", 1.5),
    (0.3, "?/10", 0.3),
    (1.5, '# ??/16"in"', "1.5in"),
    (50, '"K12+"000', "K12+050"),
    (50, '"K"0"+"000', "K0+050"),
    (1100, '"ZK"0"-"000', "ZK1-100"),
    (2.0625, "[h]:mm:ss", "49:30:00"),
    (55, "0\\.0", 5.5),
    (1234567, '0"."0,"万"', "123.4567万"),
]
HIDDEN = [(5.0, ";;;"), ("x", ";;;"), (0.0, "0;\\-0;"), (-5.0, "0;;0")]


def xlsx(value, code):
    book = openpyxl.Workbook()
    book.active.cell(1, 1, value).number_format = code
    return saved(book)


def xls(value, code):
    book = xlwt.Workbook()
    book.add_sheet("a").write(0, 0, value, xlwt.easyxf(num_format_str=code))
    return saved(book)


def xlsb(value, code):
    return zipped(xlsb_parts([xlsb_sheet(xlsb_row(0) + xlsb_value(0, value, 1))], styles=[(code, PLAIN_FONT)]))


def xml_2003(value, code):
    """The cell has its style from its column, and that from a parent."""
    space, kind = "urn:schemas-microsoft-com:office:spreadsheet", "String" if isinstance(value, str) else "Number"
    return f"""<Workbook xmlns="{space}" xmlns:ss="{space}"><Styles>
    <Style ss:ID="p"><NumberFormat ss:Format={quoteattr(code)}/></Style><Style ss:ID="k" ss:Parent="p"/></Styles>
    <Worksheet ss:Name="a"><Table><Column ss:StyleID="k"/><Row><Cell><Data ss:Type="{kind}">{value}</Data></Cell></Row>
    </Table></Worksheet></Workbook>""".encode()


@pytest.fixture(params=[xlsx, xls, xlsb, xml_2003])
def write(request):
    return request.param


def test_a_value_is_read_by_the_section_that_shows_it(write):
    for value, code, shown in SHOWN:
        (sheet,) = sheets_of(write(value, code))
        assert (code, sheet.cell(0, 0), type(sheet.cell(0, 0))) == (code, shown, type(shown))
        assert not sheet.concealed.cells


def test_what_a_format_hides_is_read_as_stored_and_marked(write):
    for value, code in HIDDEN:
        (sheet,) = sheets_of(write(value, code))
        assert (code, sheet.cell(0, 0), sheet.concealed.cells) == (code, value, {(0, 0)})


def test_a_number_takes_the_unit_of_a_format_for_text(write):
    """Here LibreOffice shows the bare number, which would be read in the wrong unit."""
    assert sheets_of(write(3, '@"m/d"'))[0].cell(0, 0) == "3m/d"
