"""Prepares the records of an .xls file ([MS-XLS], section 2.4) for xlrd, which one odd record can stop."""

import io
import struct
from collections.abc import Iterator
from typing import NamedTuple

from xlrd.compdoc import SIGNATURE, CompDoc

from engine.base.progress import Progress
from engine.sheets.csv_reader import decode
from engine.sheets.sheet import Merge, locked

# Error codes that Excel does not use. They mark a formula with no result, and a 0 where no formula gives more.
UNCALCULATED, DOUBTFUL_ZERO = 0xFE, 0xFD

_BOF, _DATE_1904, _FILE_PASS, _CODE_PAGE, _RECALC_ID = 0x0809, 0x0022, 0x002F, 0x0042, 0x01C1
_FORMULAS, _TEXT_STARTS = (0x0006, 0x0206, 0x0406), {0x0004: 8, 0x0204: 8, 0x00D6: 8, 0x0085: 7}
_PLACEHOLDERS = (bytes(8), b"\x03\0\0\0\0\0\xff\xff")  # 0, and an empty text
_COND_FMT, _CF, _WORKSHEET = 0x01B0, 0x01B1, b"\x10\0"
_UNKNOWN = 0x7FFF
_NOT_NEEDED = {
    *(0x0017, 0x0018, 0x0023, 0x01AE, 0x015F),  # defined names and links to other workbooks
    *(0x001C, 0x005D, 0x00EC, 0x01B6, 0x01B8, 0x0800),  # comments, drawings and hyperlinks
    *(0x001A, 0x001B, 0x0041, 0x00A0, 0x023E),  # page breaks and windows
    *(0x0092, 0x0293, 0x01B0, 0x01B1, 0x0872),  # colours, named styles, conditional formats and tables
    *(0x005C, 0x008C),  # the author and the country
}
_RECORDS_BETWEEN_CHECKS = 2**12


class Stream(NamedTuple):
    content: bytes
    guessed_encoding: str | None  # where the file is older than Unicode, and does not name its own
    conditional: dict[int, list[Merge]]  # by sheet, the areas that a conditional format may strike out


def _workbook(content: bytes) -> bytes:
    if not content.startswith(SIGNATURE):
        return content
    compound = CompDoc(content, logfile=io.StringIO(), ignore_workbook_corruption=True)
    return bytes(compound.get_named_stream("Workbook") or compound.get_named_stream("Book") or b"")


def _records(stream: bytes, progress: Progress) -> Iterator[tuple[int, int, int]]:
    """Each one's type, and where its data starts and ends."""
    end = count = 0
    while end + 4 <= len(stream):
        if (count := count + 1) % _RECORDS_BETWEEN_CHECKS == 0:
            progress.check()
        kind, size = struct.unpack_from("<HH", stream, end)
        start, end = end + 4, end + 4 + size
        yield kind, start, end


def _strikes(rule: bytes) -> bool:
    """Its DXFN has flags, then a number format and a font, each only if flagged (2.5.95)."""
    flags, at = int.from_bytes(rule[6:12], "little"), 12
    if flags >> 25 & 1:
        at += int.from_bytes(rule[at : at + 2], "little") if flags >> 32 & 1 else 2
    font = rule[at:] if flags >> 26 & 1 else b""
    return len(font) > 96 and bool(font[68] & 0x80) and not font[88] & 0x80


def _conditional(stream: bytes, progress: Progress) -> dict[int, list[Merge]]:
    found, sheet, areas = dict[int, list[Merge]](), -1, b""
    for kind, start, end in _records(stream, progress):
        if kind == _BOF:
            sheet += stream[start + 2 : start + 4] == _WORKSHEET
        elif kind == _COND_FMT:
            areas = stream[start + 14 : end]
        elif kind == _CF and _strikes(stream[start:end]):
            edges = struct.iter_unpack("<4H", areas[: len(areas) // 8 * 8])
            found.setdefault(sheet, []).extend(Merge(top, left, bottom, right) for top, bottom, left, right in edges)
    return found


def prepared(name: str, content: bytes, progress: Progress) -> Stream:
    """Changes are made in place, since records point at each other by position."""
    original = _workbook(content)
    stream, results, texts = bytearray(original), list[int](), list[bytes]()
    is_unicode = struct.unpack_from("<HxxH", original) == (_BOF, 0x0600)
    result_at = 7 if original[1] == 0 else 6  # BIFF2 has a longer head
    has_result = names_version = has_code_page = False
    for kind, start, end in _records(original, progress):
        if kind in _NOT_NEEDED or (kind == _CODE_PAGE and is_unicode):
            struct.pack_into("<H", stream, start - 4, _UNKNOWN)
        elif kind in _FORMULAS:
            results.append(at := start + result_at)
            has_result |= original[at : at + 8] not in _PLACEHOLDERS
        elif kind == _RECALC_ID:
            names_version |= any(original[start + 4 : end])
        elif kind in _TEXT_STARTS and not is_unicode:
            texts.append(original[start + _TEXT_STARTS[kind] : end].partition(b"\0")[0])
        elif kind == _DATE_1904 and original[start:end] != b"\1\0":
            stream[start:end] = bytes(len(original[start:end]))
        elif kind == _FILE_PASS:
            raise locked(name)
        has_code_page |= kind == _CODE_PAGE
    # Excel names the version that calculated the file. With no such name and no other result, none has.
    for at in () if has_result else results:
        if not (names_version and any(original[at : at + 8])):
            stream[at : at + 8] = bytes((2, 0, DOUBTFUL_ZERO if names_version else UNCALCULATED, 0, 0, 0, 0xFF, 0xFF))
    text, guessed_encoding = b" ".join(texts), None
    if not (is_unicode or has_code_page or text.isascii()):
        guessed_encoding = decode(name, text)[1] or "UTF-8"
    return Stream(bytes(stream), guessed_encoding, _conditional(original, progress))
