"""What the engineer cannot see is named, though its file does not call a row or a column hidden."""

import struct

import openpyxl
import pytest
import xlwt

from tests.engine.files import built_workbooks as built
from tests.support import FLOOD_HEADER

# Each file has two rows and two columns. The first of each is small but legible, and the second is one pixel.


def in_xlsx():
    sheet = (book := openpyxl.Workbook()).active
    sheet["A1"] = sheet["B2"] = 5
    sheet.row_dimensions[1].height, sheet.row_dimensions[2].height = 9, 0.75
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 2, 0.14
    return built.saved(book)


def in_xls():
    sheet = (book := xlwt.Workbook()).add_sheet("a")
    for at, (height, width) in enumerate([(180, 512), (15, 36)]):
        sheet.write(at, at, 5)
        sheet.row(at).height, sheet.row(at).height_mismatch, sheet.col(at).width = height, True, width
    return built.saved(book)


def in_xlsb():
    rows = columns = b""
    for at, (height, width) in enumerate([(180, 512), (15, 36)]):
        rows += built.record(0, struct.pack("<IIHHBI", at, 0, height, 0x2000, 0, 0)) + built.xlsb_value(at, 5)
        columns += built.record(60, struct.pack("<4IH", at, at, width, 0, 2))
    return built.zipped(built.xlsb_parts([built.xlsb_sheet(rows, before=columns)]))


def in_ods():
    styles = columns = rows = ""
    for name, size in (("a", "0.125in"), ("b", "0.026cm")):
        for family, key in (("table-row", "row-height"), ("table-column", "column-width")):
            styles += f'<style:style style:name="{name}" style:family="{family}">'
            styles += f'<style:{family}-properties style:{key}="{size}"/></style:style>'
        columns += f'<table:table-column table:style-name="{name}"/>'
        rows += built.ods_row(built.ods_cell(5) * 2, attributes=f'table:style-name="{name}"')
    return built.zipped(built.ods_parts(built.ods_table(columns + rows), styles))


def in_xml_2003():
    cells = '<Cell><Data ss:Type="Number">5</Data></Cell>' * 2
    columns = '<Column ss:Width="10.5"/><Column ss:Width="0.75"/>'
    return built.xml_2003(f'{columns}<Row ss:Height="9">{cells}</Row><Row ss:Height="0.75">{cells}</Row>')


@pytest.mark.parametrize("write", [in_xlsx, in_xls, in_xlsb, in_ods, in_xml_2003])
def test_a_row_or_column_that_is_dragged_shut_is_hidden(write):
    (sheet,) = built.sheets_of(write())
    assert (sheet.concealed.rows, sheet.concealed.columns, sheet.cell(1, 1)) == ({1}, {1}, 5)


def test_text_that_a_page_hides_inside_a_cell_is_named(run, tmp_path):
    cells = ["<input hidden>A", '<span style="display:none">1</span>900', "<b hidden> </b>0.3", "2", "1e-5", "0.5"]
    page = "<table>" + "".join("<tr><td>" + "<td>".join(row) for row in (FLOOD_HEADER, cells)) + "</table>"
    (tmp_path / "a.xls").write_text(page)
    (problem,) = run("flood", tmp_path / "a.xls")[1]["problems"]
    assert problem["message"] == "Text that the page hides was read as part of these cells: B2. Check them."


def test_a_struck_paragraph_of_a_cell_is_left_out():
    page = '<table><tr><td><div style="text-decoration: line-through">Ⅲ</div><div>Ⅴ</div></table>'
    assert built.sheets_of(page.encode())[0].rows == [["Ⅴ"]]
