"""Reads .xlsb files as Excel shows them. Records have their names and layouts from [MS-XLSB], section 2.4."""

import struct
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from engine.base.progress import Progress
from engine.sheets.grid import POINTS_IN_A_CHARACTER, UNSTYLED, Grid, Style, error_text
from engine.sheets.sheet import Sheet, or_else
from engine.sheets.styled_text import Font, Runs, split_runs
from engine.sheets.xlsx_package import ListedSheet, Package, SheetPart, cell_styles

_BUNDLE_SH, _WB_PROP, _CALC_PROP, _END_BUNDLE_SHS = 156, 153, 157, 144
_FONT, _FMT, _XF, _BEGIN_CELL_XFS, _END_CELL_XFS = 43, 44, 47, 617, 618
_SST_ITEM = 19
_DXF, _BEGIN_CONDITIONAL_FORMATTING, _BEGIN_CF_RULE = 507, 461, 463
_STRIKE_PROPERTY = 0x1D
_ROW_HDR, _COL_INFO, _MERGE_CELL, _END_SHEET_DATA, _SHEET_CALC_PROP = 0, 60, 176, 146, 663
_BLANK, _RK, _ERROR, _BOOL, _REAL, _ST, _ISST, _FMLA_STRING, _FMLA_NUM, _FMLA_BOOL, _FMLA_ERROR = range(1, 12)
_RSTRING = 62
_CUT = -1  # ours, in place of a last record that is not whole
_SHORT_CELLS = range(12, 19)  # as _BLANK to _ISST, less the column, which is the next one
_NULL_STRING = 0xFFFF_FFFF
_BYTES_BETWEEN_REPORTS = 2**16
_WORD, _TWO_WORDS, _DOUBLE = struct.Struct("<I"), struct.Struct("<II"), struct.Struct("<d")


class _Styles(NamedTuple):
    cells: Mapping[int, Style]
    fonts: Mapping[int, Font]
    striking: Collection[int] = ()  # of those that conditional formats apply


class _Book(NamedTuple):
    strings: list[Runs]
    styles: _Styles
    from_1904: bool
    asks_to_be_calculated: bool


def read_xlsb(package: Package, progress: Progress) -> list[Sheet]:
    def records(path: str) -> Iterator[tuple[int, bytes]]:
        return _records(package.archive.read(path), progress.part(0, 0))

    about = list(records(package.book))
    if not any(kind == _END_BUNDLE_SHS for kind, _ in about):
        raise EOFError
    styles, path = package.styles(lambda path: _styles(records(path)), _Styles({}, {})), package.part("sharedStrings")

    def strings() -> list[Runs]:
        return [_rich(data, 0, styles.fonts) for kind, data in records(path) if kind == _SST_ITEM] if path else []

    book = _Book(
        or_else(strings, []),
        styles,
        any(kind == _WB_PROP and _flag(data, 0) for kind, data in about),
        any(kind == _CALC_PROP and _flag(data, 24) for kind, data in about),
    )
    listed = [_listed(data) for kind, data in about if kind == _BUNDLE_SH]
    return package.sheets(
        listed, lambda part, share: _sheet(package.archive.read(part.path), part, book, share), progress
    )


def _records(content: bytes, progress: Progress) -> Iterator[tuple[int, bytes]]:
    at = reported = 0
    while at < len(content):
        if at >= reported:
            progress.report(at / len(content))
            reported = at + _BYTES_BETWEEN_REPORTS
        kind, at = _septets(content, at)
        size, start = _septets(content, at)
        at = start + size
        yield (kind, content[start:at]) if at <= len(content) else (_CUT, b"")


def _septets(content: bytes, start: int) -> tuple[int, int]:
    """A number of 7 bits to a byte, the low ones first, and where it ends."""
    number = 0
    for index, byte in enumerate(content[start : start + 4]):
        number |= (byte & 0x7F) << 7 * index
        if byte < 0x80:
            return number, start + index + 1
    return 0, len(content) + 1


def _flag(data: bytes, at: int, mask: int = 1) -> bool:
    return at < len(data) and bool(data[at] & mask)


def _wide(data: bytes, at: int) -> tuple[bytes, int]:
    """A string in UTF-16, and where it ends."""
    (length,) = _WORD.unpack_from(data, at)
    end = at + 4 + (0 if length == _NULL_STRING else 2 * length)
    if end > len(data):
        raise EOFError
    return data[at + 4 : end], end


def _string(data: bytes, at: int) -> str:
    return _wide(data, at)[0].decode("utf-16-le", "replace")


def _rich(data: bytes, at: int, fonts: Mapping[int, Font]) -> Runs:
    if not _flag(data, at):
        return [(_string(data, at + 1), None)]
    _, end = _wide(data, at + 1)
    (count,) = _WORD.unpack_from(data, end)
    changes = struct.iter_unpack("<HH", data[end + 4 : end + 4 + 4 * count])
    return split_runs(_string(data, at + 1), [(start, fonts.get(font, Font())) for start, font in changes])


def _listed(data: bytes) -> ListedSheet:
    return ListedSheet(_string(data, _wide(data, 8)[1]), _string(data, 8), _flag(data, 0, 3))


def _styles(records: Iterator[tuple[int, bytes]]) -> _Styles:
    codes, fonts = dict[int, str](), dict[int, Font]()
    pairs: list[tuple[int, int]] | None = None
    cells, strikes = None, list[bool]()
    for kind, data in records:
        if kind == _FMT:
            codes[int.from_bytes(data[:2], "little")] = _string(data, 2)
        elif kind == _FONT:
            fonts[len(fonts)] = Font(struck=_flag(data, 2, 0x08), raised=_flag(data, 6), lowered=_flag(data, 6, 2))
        elif kind == _BEGIN_CELL_XFS:  # the same records before it are the named styles
            pairs = []
        elif kind == _XF and pairs is not None:
            pairs.append(struct.unpack_from("<HH", data, 2))
        elif kind == _END_CELL_XFS and pairs is not None:
            cells = cell_styles(codes, fonts, pairs)
        elif kind == _DXF:
            strikes.append(_strikes(data))
    if cells is None:
        raise EOFError
    return _Styles(cells, fonts, {index for index, is_struck in enumerate(strikes) if is_struck})


def _strikes(dxf: bytes) -> bool:
    """Each of its properties has a type, its whole size, and a value."""
    at = 6
    while at + 4 < len(dxf):
        kind, size = struct.unpack_from("<HH", dxf, at)
        if kind == _STRIKE_PROPERTY:
            return bool(dxf[at + 4])
        at += max(size, 4)
    return False


def _areas(data: bytes) -> Iterator[tuple[int, int, int, int]]:
    for top, bottom, left, right in struct.iter_unpack("<4i", data[: len(data) // 16 * 16]):
        yield top, left, bottom, right


def _rk(data: bytes) -> float:
    """30 bits of an integer or of a double's high end, and a flag for hundredths."""
    (bits,) = struct.unpack_from("<i", data)
    value = float(bits >> 2) if bits & 2 else float(_DOUBLE.unpack(struct.pack("<Ii", 0, bits & ~3))[0])
    return value / 100 if bits & 1 else value


def _sheet(content: bytes, part: SheetPart, book: _Book, progress: Progress) -> Sheet:
    grid, row, column, is_whole = Grid(part.name, book.from_1904), -1, -1, False
    placeholders: list[tuple[int, int, int, Style]] = []
    asks_to_be_calculated = book.asks_to_be_calculated
    is_cut, conditional = False, b""
    for kind, data in _records(content, progress):
        if kind in _SHORT_CELLS:
            kind, data = kind - _SHORT_CELLS.start + _BLANK, _WORD.pack(column + 1) + data
        if _BLANK <= kind <= _FMLA_ERROR or kind == _RSTRING:
            column, index = _TWO_WORDS.unpack_from(data)
            style, value = book.styles.cells.get(index & 0xFF_FFFF, UNSTYLED), data[8:]
            _place(grid, row, column, kind, value, style, book)
            if (kind == _FMLA_NUM and not any(value[:8])) or (kind == _FMLA_STRING and not any(value[:4])):
                placeholders.append((row, column, kind, style))
            elif _FMLA_STRING <= kind <= _FMLA_ERROR:
                grid.calculated(row, column, is_zero=False)
        elif kind == _ROW_HDR:
            if grid.is_output:
                return grid.sheet(part.hidden)
            (row,), column = _WORD.unpack_from(data), -1
            if _flag(data, 11, 0x30):  # hidden, or with a height that was set
                grid.set_height(row, 0 if _flag(data, 11, 0x10) else int.from_bytes(data[8:10], "little") / 20)
        elif kind == _COL_INFO and len(data) > 16:
            width = _WORD.unpack_from(data, 8)[0] / 256 * POINTS_IN_A_CHARACTER
            first, last = _TWO_WORDS.unpack_from(data)
            grid.set_width(first, last, 0 if _flag(data, 16) else width)
        elif kind == _MERGE_CELL:
            for area in _areas(data[:16]):
                grid.merge(*area)
        elif kind == _BEGIN_CONDITIONAL_FORMATTING:
            conditional = data[12:]
        elif kind == _BEGIN_CF_RULE and int.from_bytes(data[8:12], "little") in book.styles.striking:
            for area in _areas(conditional):
                grid.may_be_struck(*area)
        elif kind == _CUT:
            is_cut = True
        elif kind == _SHEET_CALC_PROP:
            asks_to_be_calculated |= _flag(data, 0)
        is_whole |= kind == _END_SHEET_DATA
    if not is_whole:
        raise EOFError
    # Programs that cannot calculate store 0 or nothing, and ask Excel to do it when the file is opened.
    for row, column, kind, style in placeholders:
        if asks_to_be_calculated:
            grid.uncalculated(row, column, style)
        elif kind == _FMLA_NUM:
            grid.calculated(row, column, is_zero=True)
    return grid.sheet(part.hidden, unstyled=is_cut)  # its merges may be lost


def _place(grid: Grid, row: int, column: int, kind: int, value: bytes, style: Style, book: _Book) -> None:
    if kind == _RK:
        grid.number(row, column, _rk(value), style)
    elif kind in (_REAL, _FMLA_NUM):
        grid.number(row, column, _DOUBLE.unpack_from(value)[0], style)
    elif kind == _ISST:
        grid.text(row, column, book.strings[_WORD.unpack_from(value)[0]], style)
    elif kind in (_ST, _FMLA_STRING):
        grid.text(row, column, [(_string(value, 0), None)], style)
    elif kind == _RSTRING:
        grid.text(row, column, _rich(value, 0, book.styles.fonts), style)
    elif kind in (_BOOL, _FMLA_BOOL):
        grid.word(row, column, "TRUE" if value[0] else "FALSE", style)
    elif kind in (_ERROR, _FMLA_ERROR):
        grid.word(row, column, error_text(value[0]), style)
