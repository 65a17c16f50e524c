"""Tells a file's kind by its content, since its name may not."""

import re
from collections.abc import Callable
from dataclasses import replace

from engine.base.i18n import T
from engine.base.problems import FileError
from engine.base.progress import Progress
from engine.sheets.csv_reader import read_csv
from engine.sheets.sheet import Sheet, damaged, or_else

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FOREIGN = (
    (rb"%PDF", "PDF"),
    (rb"\x89PNG|\xff\xd8\xff", "PNG/JPEG"),
    (rb"Rar!|7z\xbc|\x1f\x8b", "RAR/7z/gzip"),
)
_XML_2003 = re.compile(rb"(?s)\s*<.*?Workbook[^>]*urn:schemas-microsoft-com:office:spreadsheet")
_HTML = re.compile(rb"(?is)\s*(?=<).*?(?:<html|<table|html\b)")
_WEB_ARCHIVE = re.compile(rb"(?is)\s*(?:MIME-Version|From|Content-Type):.*?multipart/related")
_BARE_BIFF = re.compile(rb"\x09[\0\x02\x04\x08][\x04\x06\x08\x10]\0")  # an .xls of before 1993, or in its manner
_FOREIGN_ARCHIVES = ((b"opendocument", "OpenDocument"), (b"xl/workbook.bin", ".xlsb"), (b"word/document.xml", "Word"))


def _opening(content: bytes) -> bytes:
    return re.sub(rb"^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)", b"", content[:2000]).replace(b"\0", b"")


def _foreign_kind(content: bytes) -> str | None:
    if content.startswith(_ZIP):
        index = content[:200] + content[-50_000:]
        return next(
            (kind for mark, kind in _FOREIGN_ARCHIVES if mark in index and b"xl/workbook.xml" not in index), None
        )
    return next((kind for mark, kind in _FOREIGN if re.match(mark, _opening(content))), None)


def is_xml(content: bytes) -> bool:
    """And not a workbook."""
    opening = _opening(content)
    return bool(re.match(rb"\s*<[?!a-zA-Z]", opening)) and not (_XML_2003.match(opening) or _HTML.match(opening))


def read_sheets(name: str, content: bytes, progress: Progress) -> list[Sheet]:
    return [replace(sheet, file=name) for sheet in _sheets(name, content, progress)]


def _sheets(name: str, content: bytes, progress: Progress) -> list[Sheet]:
    if kind := _foreign_kind(content):
        raise FileError(
            T("{name} is in the {kind} format, whatever its name says. Save its table as .xlsx.", name=name, kind=kind)
        )
    if b'"tunnelrisk-project"' in content[:100]:
        raise FileError(T("{name} is a TunnelRisk project. Give it the ending .trisk, and open it.", name=name))
    if not content.strip():
        raise FileError(T("{name} is empty.", name=name))
    # The readers' libraries are too slow to load at start-up.
    if _XML_2003.match(opening := _opening(content)):
        from engine.sheets.xml_2003_reader import read_xml_2003

        return _workbook(read_xml_2003, name, content, progress)
    if _HTML.match(opening) or _WEB_ARCHIVE.match(opening):
        from engine.sheets.html_reader import read_html

        return [read_html(name, content, bool(_WEB_ARCHIVE.match(opening)), progress)]
    if content.startswith(_ZIP):
        from engine.sheets.xlsx_reader import read_xlsx

        return read_xlsx(name, content, progress)
    if content.startswith(_COMPOUND_FILE) or _BARE_BIFF.match(content):
        from engine.sheets.xls_reader import read_xls

        return _workbook(read_xls, name, content, progress)
    return [read_csv(name, content, progress)]


def _workbook(
    read: Callable[[str, bytes, Progress], list[Sheet]], name: str, content: bytes, progress: Progress
) -> list[Sheet]:
    sheets = or_else(lambda: read(name, content, progress), list[Sheet]())
    if not sheets or (any(sheet.unreadable for sheet in sheets) and not any(sheet.rows for sheet in sheets)):
        raise damaged(name)
    return sheets
