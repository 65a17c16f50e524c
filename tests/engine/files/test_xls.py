"""Formulas with no result, and the .xls files of before 1997."""

import struct

import pytest
import xlwt
from xlrd.compdoc import CompDoc

from engine.sheets.sheet import Formula, Merge
from tests.engine.files.built_workbooks import biff, saved, sheets_of

EMPTY_TEXT = b"\x03\0\0\0\0\0\xff\xff"


def two_formulas():
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    sheet.write(0, 0, xlwt.Formula("1-1"))
    sheet.write(0, 1, xlwt.Formula("1+2"))
    return saved(book)


@pytest.mark.parametrize("placeholder", [EMPTY_TEXT, bytes(8)])
def test_a_placeholder_is_not_a_result(placeholder):
    (sheet,) = sheets_of(two_formulas().replace(EMPTY_TEXT, placeholder))
    assert [type(cell) for cell in sheet.rows[0]] == [Formula, Formula]


def test_zero_is_a_result_in_a_workbook_that_was_calculated():
    content = two_formulas().replace(EMPTY_TEXT, bytes(8), 1).replace(EMPTY_TEXT, struct.pack("<d", 3))
    assert sheets_of(content)[0].rows == [[0, 3]]


def test_zeros_alone_are_doubted_even_if_a_version_of_excel_is_named():
    author = biff(0x5C, b"None".ljust(112))
    content = two_formulas().replace(author, biff(0x1C1, struct.pack("<HxxI", 0x1C1, 101_716).ljust(112, b"\0")))
    (sheet,) = sheets_of(content.replace(EMPTY_TEXT, bytes(8), 1))
    assert (sheet.rows, sheet.concealed.zeros) == ([[0]], {(0, 0)})


@pytest.mark.parametrize(("effects", "ignored", "areas"), [(0x80, 2, [Merge(0, 1, 8, 2)]), (2, 0x80, [])])
def test_a_condition_that_strikes_out_is_marked(effects, ignored, areas):
    font = struct.pack("<68xI16xI26x", effects, ignored)
    rule = biff(0x1B1, struct.pack("<BBHHIH", 2, 0, 2, 0, 1 << 26, 0) + font + b"\x1d\1")
    condition = biff(0x1B0, struct.pack("<HH8xH4H", 1, 0, 1, 0, 8, 1, 2)) + rule
    stream = CompDoc(two_formulas()).get_named_stream("Workbook").rstrip(b"\0").removesuffix(b"\n")
    assert sheets_of(stream + condition + biff(10))[0].concealed.conditional == areas


def test_a_bare_stream_of_excel_2_is_read_in_its_likely_encoding():
    name = "左洞".encode("gbk")
    cells = biff(4, bytes(7) + bytes([len(name)]) + name) + biff(3, struct.pack("<HH3xd", 0, 1, 2.5))
    (sheet,) = sheets_of(biff(9, struct.pack("<HH", 2, 0x10)) + cells + biff(10))
    assert (sheet.rows, sheet.guessed_encoding) == ([["左洞", 2.5]], "GB18030")
