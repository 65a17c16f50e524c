"""Tells a file's kind by its content, since its name may not."""

import io
import re
from collections.abc import Callable
from dataclasses import replace

from engine.base.i18n import T
from engine.base.problems import FileError
from engine.base.progress import Progress
from engine.sheets.csv_reader import read_csv
from engine.sheets.sheet import Sheet, damaged, foreign, or_else

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FOREIGN = (
    (rb"%PDF", "PDF"),
    (rb"\x89PNG|\xff\xd8\xff", "PNG/JPEG"),
    (rb"Rar!|7z\xbc|\x1f\x8b", "RAR/7z/gzip"),
    (rb"(?s)\s*<\?xml.*?<office:document\s", "Flat OpenDocument"),
)
_XML_2003 = re.compile(rb"(?s)\s*<.*?Workbook[^>]*urn:schemas-microsoft-com:office:spreadsheet")
_HTML = re.compile(rb"(?is)\s*(?=<).*?(?:<html|<table|html\b)")
_WEB_ARCHIVE = re.compile(rb"(?is)\s*(?:MIME-Version|From|Content-Type):.*?multipart/related")
_BARE_BIFF = re.compile(rb"\x09[\0\x02\x04\x08][\x04\x06\x08\x10]\0")  # an .xls of before 1993, or in its manner


def _opening(content: bytes) -> bytes:
    return re.sub(rb"^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)", b"", content[:2000]).replace(b"\0", b"")


def is_xml(content: bytes) -> bool:
    """And not a workbook."""
    opening = _opening(content)
    return bool(re.match(rb"\s*<[?!a-zA-Z]", opening)) and not (_XML_2003.match(opening) or _HTML.match(opening))


def read_sheets(name: str, content: bytes, progress: Progress) -> list[Sheet]:
    return [replace(sheet, file=name) for sheet in _sheets(name, content, progress)]


def _sheets(name: str, content: bytes, progress: Progress) -> list[Sheet]:
    opening = _opening(content)
    if kind := next((kind for mark, kind in _FOREIGN if re.match(mark, opening)), None):
        raise foreign(name, kind)
    if b'"tunnelrisk-project"' in content[:100]:
        raise FileError(T("{name} is a TunnelRisk project. Give it the ending .trisk, and open it.", name=name))
    if not content.strip():
        raise FileError(T("{name} is empty.", name=name))
    # The readers' libraries are too slow to load at start-up.
    if _XML_2003.match(opening):
        from engine.sheets.xml_2003_reader import read_xml_2003

        return _workbook(read_xml_2003, name, content, progress)
    if _HTML.match(opening) or _WEB_ARCHIVE.match(opening):
        from engine.sheets.html_reader import read_html

        return [read_html(name, content, bool(_WEB_ARCHIVE.match(opening)), progress)]
    if content.startswith(_ZIP):
        return _workbook(_read_archive, name, content, progress)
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


def _read_archive(name: str, content: bytes, progress: Progress) -> list[Sheet]:
    import zipfile

    from engine.sheets.archive import Archive
    from engine.sheets.ods_reader import read_ods
    from engine.sheets.xlsb_reader import read_xlsb
    from engine.sheets.xlsx_package import Package
    from engine.sheets.xlsx_reader import read_xlsx

    with zipfile.ZipFile(io.BytesIO(content)) as packed:
        archive = Archive(name, packed)
        if "word/document.xml" in archive:
            raise foreign(name, "Word")
        if "content.xml" in archive or "mimetype" in archive:
            return read_ods(archive, progress)
        package = Package(archive)
        return (read_xlsb if package.is_binary else read_xlsx)(package, progress)
