"""Whatever python-calamine opens, we open, with the same cells."""

import io
import random
import re
import struct

import pytest
import xlwt
from python_calamine import CalamineError, CalamineWorkbook
from xlrd.compdoc import CompDoc
from xlwt.CompoundDoc import XlsDoc

from engine.base.problems import FileError
from tests.engine.files import built_workbooks as built
from tests.engine.files.built_workbooks import biff, record, saved, sheets_of, zipped

WORDS = ["左洞", "ZK1+100", "a b", "Ⅳ"]
SHEET, BOOK, LINKS = "xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"


def tables(seed):
    """Two sheets of four rows, each of a word and three numbers."""
    draw = random.Random(seed)
    return [[[draw.choice(WORDS), *(draw.randint(-999, 9999) / 7 for _ in "BCD")] for _ in range(4)] for _ in range(2)]


def xlsx(sheets):
    def row(at, word, *numbers):
        cells = "".join(f'<c r="{letter}{at}"><v>{one}</v></c>' for letter, one in zip("BCD", numbers, strict=True))
        return f'<row r="{at}"><c r="A{at}" t="s"><v>{WORDS.index(word)}</v></c>{cells}</row>'

    return built.xlsx_parts(["".join(row(at, *one) for at, one in enumerate(rows, 1)) for rows in sheets], WORDS)


def xlsb(sheets):
    def row(at, word, *numbers):
        head = built.xlsb_row(at) + built.xlsb_cell(7, 0, struct.pack("<I", WORDS.index(word)))
        return head + b"".join(built.xlsb_value(*cell) for cell in enumerate(numbers, 1))

    parts = [built.xlsb_sheet(b"".join(row(at, *one) for at, one in enumerate(rows))) for rows in sheets]
    return built.xlsb_parts(parts, [built.rich(word) for word in WORDS])


def ods(sheets):
    rows = ("".join(built.ods_row(*map(built.ods_cell, row)) for row in rows) for rows in sheets)
    return built.ods_parts("".join(built.ods_table(own, f"S{at}") for at, own in enumerate(rows)))


def xls(sheets):
    book = xlwt.Workbook()
    for index, rows in enumerate(sheets):
        sheet = book.add_sheet(f"S{index}")
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell)
    return {"Workbook": CompDoc(saved(book)).get_named_stream("Workbook")}


def packed(parts):
    if "Workbook" not in parts:
        return zipped(parts)
    XlsDoc().save(content := io.BytesIO(), parts["Workbook"])
    return content.getvalue()


def without(name):
    return lambda parts: {key: part for key, part in parts.items() if key != name}


def changed(name, pattern, new, count=0):
    def change(parts):
        part, found = re.subn(pattern, new, parts[name], count=count, flags=re.DOTALL)
        assert found
        return parts | {name: part}

    return change


def records(kind, change):
    """Changes the .xls records of one type. They keep their size, since others point past them."""

    def changed_stream(parts):
        stream, at = bytearray(parts["Workbook"]), 0
        while at + 4 <= len(stream):
            own, size = struct.unpack_from("<HH", stream, at)
            if own == kind:
                new_kind, data = change(bytes(stream[at + 4 : at + 4 + size]))
                stream[at : at + 4 + size] = biff(new_kind, data.ljust(size, b"\0"))
            at += 4 + size
        assert stream != parts["Workbook"]
        return {"Workbook": bytes(stream)}

    return changed_stream


def dropped(kind):
    return records(kind, lambda data: (0x7FFE, data))


def after_the_cells(xml):
    return changed(SHEET, b"</sheetData>", b"</sheetData>" + xml)


ODD = {
    xlsx: {
        "no root relationships": without("_rels/.rels"),
        "broken root relationships": changed("_rels/.rels", b"</Relationships>", b""),
        "no content types": without("[Content_Types].xml"),
        "no styles": without("xl/styles.xml"),
        "no part for a sheet": without(SHEET),
        "no relationship for a sheet": changed(LINKS, b'Id="r0"', b'Id="other"'),
        "a sheet cut short": changed(SHEET, b'<row r="3".*', b""),
        "targets from the root": changed(LINKS, b'Target="', b'Target="/xl/'),
        "targets from the root with no slash": changed(LINKS, b'Target="', b'Target="xl/'),
        "an odd type of relationship": changed(LINKS, b'/worksheet"', b'/Worksheet"'),
        "backslashes": lambda parts: {name.replace("/", "\\"): part for name, part in parts.items()},
        "an undeclared prefix": changed(BOOK, b'xmlns:r="[^"]*"', b""),
        "prefixed elements": changed(SHEET, b"<(/?)", rb"<\1x:"),
        "a bad merge": after_the_cells(b'<mergeCells><mergeCell ref="#REF!"/><mergeCell/></mergeCells>'),
        "a bad column": changed(SHEET, b"<sheetData>", b'<cols><col hidden="1" min="x"/></cols><sheetData>'),
        "a wrong dimension": changed(SHEET, b"<sheetData>", b'<dimension ref="A1"/><sheetData>'),
        "broken after the cells": after_the_cells(b"<headerFooter><oddFooter>&P</oddFooter></headerFooter>"),
        "no such string": changed(SHEET, rb't="s"><v>\d', b't="s"><v>99', 1),
        "rows out of order": changed(SHEET, b'(<row r="1".*?</row>)(.*</row>)', rb"\2\1"),
        "a row in two parts": changed(SHEET, b'<c r="C2"', b'</row><row r="2"><c r="C2"'),
        "a cell twice": changed(SHEET, b"</sheetData>", b'<row r="2"><c r="B2"><v>1</v></c></row></sheetData>'),
        "cells in another row": changed(SHEET, b'</row><row r="2">', b""),
        "no addresses": changed(SHEET, rb' r="\w+"', b""),
        "no address after a blank": changed(SHEET, b'<c r="B2">.*?<c r="C2">', b'<c r="B2" s="0"/><c>'),
        "small letters": changed(SHEET, b'r="B', b'r="b'),
        "text with no type": changed(SHEET, b'<c r="B2"><v>', b'<c r="B2"><v>about '),
        "space before the declaration": changed(SHEET, b"^", b'\n <?xml version="1.0"?>'),
        "a document type": changed(SHEET, b"^", b"<!DOCTYPE worksheet>"),
        "padding": changed(SHEET, b"$", bytes(9)),
        "strings in GBK": changed(
            "xl/sharedStrings.xml",
            b".+",
            lambda all: b'<?xml version="1.0" encoding="GBK"?>' + all[0].decode().encode("gbk"),
        ),
    },
    xlsb: {
        "no root relationships": without("_rels/.rels"),
        "no styles": without("xl/styles.bin"),
        "no part for a sheet": without("xl/worksheets/sheet1.bin"),
        "an unknown record": changed(
            "xl/worksheets/sheet1.bin", re.escape(record(145)), record(145) + record(3000, b"x")
        ),
        "a short merge": changed(
            "xl/worksheets/sheet1.bin", re.escape(record(130)) + b"$", record(176, b"x") + record(130)
        ),
        "broken after the cells": changed("xl/worksheets/sheet1.bin", re.escape(record(130)) + b"$", b"\x82"),
    },
    ods: {
        "no styles": without("styles.xml"),
        "broken styles": changed("styles.xml", b"</office:styles>", b""),
        "no such style": changed("content.xml", b"<table:table-cell ", b'<table:table-cell table:style-name="x" '),
        "undeclared prefixes": changed("content.xml", b'xmlns:\\w+="[^"]*"', b""),
        "indented": changed("content.xml", b"(<table:)", rb"\n  \1"),
        "header rows": changed(
            "content.xml",
            b"<table:table-row .*?</table:table-row>",
            rb"<table:table-header-rows>\g<0></table:table-header-rows>",
            1,
        ),
        "a bad span": changed(
            "content.xml", b"<table:table-cell ", b'<table:table-cell table:number-rows-spanned="x" '
        ),
        "a bad column": changed(
            "content.xml", b"<table:table-row ", rb'<table:table-column table:number-columns-repeated="x"/>\g<0>', 1
        ),
        "repeats": changed(
            "content.xml",
            b"<table:table-(row|cell) ",
            lambda tag: tag[0] + b'table:number-%ss-repeated="2" ' % tag[1].replace(b"cell", b"column"),
        ),
    },
    xls: {
        "no fonts": dropped(0x31),
        "no formats": dropped(0x41E),
        "no styles": dropped(0xE0),
        "no code page": dropped(0x42),
        "a wrong code page": records(0x42, lambda _: (0x42, struct.pack("<H", 1200 + 1))),
        "an odd epoch": records(0x22, lambda _: (0x22, b"\0\x7f")),
        "a broken font": records(0x31, lambda data: (0x31, data[:14] + b"\xff\1")),
        "a broken named style": records(0x293, lambda _: (0x293, b"\xff\x0f\xff\x7f")),
        "a broken palette": records(0x5C, lambda _: (0x92, b"\xff")),
        "a style with no parent": records(0xE0, lambda data: (0xE0, data[:4] + b"\xe1\xff" + data[6:])),
        "no such style": records(0x203, lambda data: (0x203, data[:4] + b"\xff\x0f" + data[6:])),
        "a wrong dimension": records(0x200, lambda _: (0x200, b"")),
    },
}


def filled(rows):
    return {
        (row, at): cell for row, cells in enumerate(rows) for at, cell in enumerate(cells) if cell not in (None, "")
    }


def by_calamine(content):
    """The sheets that it can read."""
    found = {}
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except (CalamineError, OSError):
        return found
    for name in book.sheet_names:
        try:
            found[name] = filled(book.get_sheet_by_name(name).to_python(skip_empty_area=False))
        except (CalamineError, OSError):
            continue
    return found


@pytest.mark.parametrize(("kind", "oddity"), [(kind, oddity) for kind in ODD for oddity in ODD[kind]])
def test_an_odd_file_has_the_cells_that_calamine_finds(kind, oddity):
    sheets = tables(oddity)
    content = packed(ODD[kind][oddity](kind(sheets)))
    # Where it gives up, the sheet that was not touched is still to be read.
    expected = by_calamine(content) or {"S1": filled(sheets[1])}
    ours = {sheet.name: filled(sheet.rows) for sheet in sheets_of(content)}
    assert {name: ours[name] for name in expected} == expected


@pytest.mark.parametrize("kind", ODD)
def test_a_sound_file_is_read_whole_by_both(kind):
    ours = sheets_of(content := packed(kind(sheets := tables(1))))
    assert [sheet.rows for sheet in ours] == sheets and list(by_calamine(content).values()) == [*map(filled, sheets)]
    assert not any(sheet.unstyled or sheet.unreadable for sheet in ours)


@pytest.mark.parametrize(
    ("kind", "oddity"), [(xlsx, "no styles"), (xlsb, "no styles"), (ods, "broken styles"), (xls, "a broken font")]
)
def test_a_sheet_says_that_its_styles_were_not_seen(kind, oddity):
    assert all(sheet.unstyled for sheet in sheets_of(packed(ODD[kind][oddity](kind(tables(1))))))


@pytest.mark.parametrize(
    "oddity", ["no part for a sheet", "no relationship for a sheet", "a sheet cut short", "no such string"]
)
def test_a_lost_sheet_is_marked_and_gives_none_of_its_rows(oddity):
    lost, whole = sheets_of(packed(ODD[xlsx][oddity](xlsx(tables(1)))))
    assert (lost.name, lost.unreadable, lost.rows, whole.unreadable) == ("S0", True, [], False)


def test_with_no_relationships_only_a_lone_sheet_is_found():
    assert sheets_of(packed(without(LINKS)(xlsx(tables(1)[:1]))))[0].rows == tables(1)[0]
    with pytest.raises(FileError, match="damaged"):
        sheets_of(packed(without(LINKS)(xlsx(tables(1)))))


def test_a_control_character_joins_no_digits():
    parts = built.xlsx_parts(['<row><c t="s"><v>0</v></c></row>'], ["1\x0b2&#x1F;3&#10;4"])
    assert sheets_of(zipped(parts))[0].rows == [["1\ufffd2\ufffd3\n4"]]
