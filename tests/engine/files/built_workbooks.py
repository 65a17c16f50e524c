"""Small workbooks, written part by part from their specifications, so that a test can make them odd."""

import io
import struct
import zipfile

import openpyxl

from engine.base.progress import Progress
from engine.sheets.formats import read_sheets
from tests.support import FLOOD_HEADER, TUNNELS

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def sheets_of(content):
    return read_sheets("a", content, Progress())


def zipped(parts):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def saved(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def survey():
    book = openpyxl.Workbook()
    for row in (FLOOD_HEADER, *TUNNELS):
        book.active.append(row)
    return book


def repacked(book, change=lambda name, part: part, rename=str):
    with zipfile.ZipFile(io.BytesIO(saved(book))) as old, zipfile.ZipFile(content := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(rename(name), change(name, old.read(name)))
    return content.getvalue()


def links(*targets):
    listed = (f'<Relationship Id="r{at}" Type="{LINK}/{kind}" Target="{to}"/>' for at, (kind, to) in enumerate(targets))
    space = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{space}">{"".join(listed)}</Relationships>'.encode()


def package(ending, book, sheets, strings, styles):
    paths = [f"worksheets/sheet{at + 1}.{ending}" for at in range(len(sheets))]
    others = [(kind, f"{kind}.{ending}") for kind in ("sharedStrings", "styles")]
    return {
        "[Content_Types].xml": b'<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
        b'<Default Extension="bin" ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"/></Types>',
        "_rels/.rels": links(("officeDocument", f"xl/workbook.{ending}")),
        f"xl/workbook.{ending}": book,
        f"xl/_rels/workbook.{ending}.rels": links(*(("worksheet", path) for path in paths), *others),
        f"xl/sharedStrings.{ending}": strings,
        f"xl/styles.{ending}": styles,
        **{f"xl/{path}": sheet for path, sheet in zip(paths, sheets, strict=True)},
    }


def xlsx_parts(sheets, strings=()):
    """Each sheet is the XML of its rows."""
    listed = "".join(f'<sheet name="S{at}" sheetId="{at + 1}" r:id="r{at}"/>' for at in range(len(sheets)))
    return package(
        "xml",
        f'<workbook xmlns="{MAIN}" xmlns:r="{LINK}"><sheets>{listed}</sheets></workbook>'.encode(),
        [f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData></worksheet>'.encode() for rows in sheets],
        f'<sst xmlns="{MAIN}">{"".join(f"<si><t>{text}</t></si>" for text in strings)}</sst>'.encode(),
        f'<styleSheet xmlns="{MAIN}"><cellXfs><xf numFmtId="0"/></cellXfs></styleSheet>'.encode(),
    )


def record(kind, data=b""):
    """[MS-XLSB] 2.1.4."""

    def septets(number):
        return bytes([number]) if number < 128 else bytes([number % 128 + 128]) + septets(number // 128)

    return septets(kind) + septets(len(data)) + data


def wide(text):
    return struct.pack("<I", len(units := text.encode("utf-16-le")) // 2) + units


def rich(text, *runs):
    changes = b"".join(struct.pack("<HH", *run) for run in runs)
    return b"\1" + wide(text) + struct.pack("<I", len(runs)) + changes if runs else b"\0" + wide(text)


def xlsb_row(row, hidden=False):
    return record(0, struct.pack("<IIHHBI", row, 0, 300, 0x1000 * hidden, 0, 0))


def xlsb_cell(kind, column, value, style=0):
    return record(kind, struct.pack("<II", column, style) + value)


def xlsb_value(column, value, style=0):
    is_text = isinstance(value, str)
    return xlsb_cell(6 if is_text else 5, column, wide(value) if is_text else struct.pack("<d", value), style)


def xlsb_sheet(cells, before=b"", after=b""):
    head = record(129) + record(148, struct.pack("<4I", 0, 99, 0, 9))
    return head + before + record(145) + cells + record(146) + after + record(130)


PLAIN_FONT, STRUCK_FONT, RAISED_FONT, LOWERED_FONT = range(4)


def xlsb_styles(styles):
    """Style 0 is plain. The others are given as a format's code and a font."""

    def font(flags, script):
        return record(43, struct.pack("<HHHH", 220, flags, 400, script) + bytes(13) + wide("Arial"))

    def xf(parent, number, font):
        return record(47, struct.pack("<HHH", parent, number, font) + bytes(8) + b"\x3f\0")

    def listed(start, items):
        return record(start, struct.pack("<I", len(items))) + b"".join(items) + record(start + 1)

    codes = [record(44, struct.pack("<H", 164 + at) + wide(code)) for at, (code, _) in enumerate(styles)]
    own = [xf(0, 164 + at, font) for at, (_, font) in enumerate(styles)]
    body = (
        listed(615, codes)
        + listed(611, [font(0, 0), font(8, 0), font(0, 1), font(0, 2)])
        + listed(626, [xf(0xFFFF, 0, 0)])
    )
    return record(278) + body + listed(617, [xf(0, 0, 0), *own]) + record(279)


def xlsb_parts(sheets, strings=(), styles=(), hidden=(), from_1904=False, uncalculated=False):
    listed = b"".join(
        record(156, struct.pack("<II", at in hidden, at + 1) + wide(f"r{at}") + wide(f"S{at}"))
        for at in range(len(sheets))
    )
    about = record(153, struct.pack("<II", from_1904, 0) + wide(""))
    calculation = record(157, struct.pack("<IIIdIH", 0, 1, 100, 0.001, 1, uncalculated))
    book = record(131) + about + record(143) + listed + record(144) + calculation + record(132)
    items = b"".join(record(19, item) for item in strings)
    table = record(159, struct.pack("<II", len(strings), len(strings))) + items + record(160)
    return package("bin", book, sheets, table, xlsb_styles(styles))


_ODF = {"office": "office", "table": "table", "text": "text", "style": "style", "number": "datastyle"}
_SPACES = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for prefix, name in _ODF.items()
)


def ods_parts(tables, styles="", named_styles="", kind="spreadsheet"):
    body = f"<office:automatic-styles>{styles}</office:automatic-styles>"
    body += f"<office:body><office:{kind}>{tables}</office:{kind}></office:body>"
    named = f"<office:styles>{named_styles}</office:styles>"
    return {
        "mimetype": f"application/vnd.oasis.opendocument.{kind}".encode(),
        "META-INF/manifest.xml": b'<manifest xmlns="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0"/>',
        "content.xml": f"<office:document-content {_SPACES}>{body}</office:document-content>".encode(),
        "styles.xml": f"<office:document-styles {_SPACES}>{named}</office:document-styles>".encode(),
    }


def ods_table(rows, name="S0", attributes=""):
    return f'<table:table table:name="{name}" {attributes}>{rows}</table:table>'


def ods_row(*cells, attributes=""):
    return f"<table:table-row {attributes}>{''.join(cells)}</table:table-row>"


def ods_cell(value, attributes=""):
    """A number's paragraph is rounded, as a narrow column shows it."""
    if isinstance(value, str):
        return f'<table:table-cell office:value-type="string" {attributes}><text:p>{value}</text:p></table:table-cell>'
    stored = f'office:value-type="float" office:value="{value}"'
    return f"<table:table-cell {stored} {attributes}><text:p>{value:.0f}</text:p></table:table-cell>"


def xml_2003(table):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    sheet = f'<Worksheet ss:Name="a"><Table>{table}</Table></Worksheet>'
    return f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">{sheet}</Workbook>'.encode()


def biff(kind, data=b""):
    return struct.pack("<HH", kind, len(data)) + data
