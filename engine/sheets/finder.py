"""Finds the tables on a sheet by their headers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from engine.base.i18n import T
from engine.base.progress import Progress
from engine.sheets.blocks import Block, Match, as_text, header_columns, keys_of
from engine.sheets.corrections import LEFT_OUT, Correction, Corrections, signature
from engine.sheets.namesakes import is_data, likelihood
from engine.sheets.sheet import Sheet
from engine.tables.chainage import parse_chainage
from engine.tables.columns import Cell, ChainageColumn, Heading, NumberColumn
from engine.tables.headers import match_header, match_row, strip_brackets
from engine.tables.numbers import plain
from engine.tables.spec import TableSpec
from engine.tables.units import conversion_factor, is_unit

_MAX_HEADER_ROWS = 4
_TITLE_ROWS = 10  # below these, a row with a number is data, which saves matching every row of a long table
_LOOKS_NUMERIC = re.compile(r"\s*[+-]?\d[\d.,\s]*(?:[eE][+-]?\d+)?\s*$")
_SAMPLE_ROWS = 50
_NAMES_AN_END = re.compile(r"[止讫终至]|\b(?:end|to)\b", re.IGNORECASE)
_LABELLED_VALUE = re.compile(r"[:：].*(?:\d{4}\D\d|\d\+\d|[左右井洞])")  # a title's "Date: 2026-12-10" heads no column
_LONE_LABEL = re.compile(r"[:：]\s*\w{3}")  # as in "Source: the designer", on a line of its own
_LEFT_OUT_TABLE = TableSpec(LEFT_OUT, T("leave out"), ())
_UNIT_LABELS = {"unit", "units", "单位"}


def holds_number(cells: Sequence[Cell]) -> bool:
    return any(cell is not None and (not isinstance(cell, str) or _LOOKS_NUMERIC.match(cell)) for cell in cells)


def find_blocks(sheet: Sheet, specs: Sequence[TableSpec], corrections: Corrections, progress: Progress) -> list[Block]:
    blocks: list[Block] = []
    for row, cells in enumerate(progress.track(sheet.rows, len(sheet.rows))):
        if not cells or (blocks and row < blocks[-1].body.start):
            continue
        possible = [spec for spec in specs if spec.open_ended] if row > _TITLE_ROWS and holds_number(cells) else specs
        candidates = [block for spec in possible if (block := _block_at(sheet, row, spec))]
        candidates = [one for one in candidates if not (blocks and is_data(blocks[-1], one))]
        if corrections and (correction := corrections.get(signature(cells))):
            candidates = [_corrected(sheet, row, specs, correction)]
        if not candidates:
            continue
        block = max(candidates, key=likelihood)
        if blocks:
            above = blocks[-1] = replace(blocks[-1], body=range(blocks[-1].body.start, row))
            if cells == sheet.rows[above.top] and block.body.start - row < above.body.start - above.top:
                # The header of a new page, without the row of units that the first one had.
                block = replace(block, matches=above.matches)
        blocks.append(block)
    return [_with_far_end(block) for block in blocks]


def _with_far_end(block: Block) -> Block:
    """One header often stands over both ends of a stretch, with or without a column for the dash."""
    taken, keys = {match.index for match in block.matches}, keys_of(block.matches)
    for match in block.matches:
        if not isinstance(match.column, ChainageColumn) or match.column.end_key in (None, "", *keys):
            continue
        for index in takewhile(lambda at: at not in (*taken, *block.left_out), (match.index + 1, match.index + 2)):
            cells = [cell for row in block.body[:_SAMPLE_ROWS] if (cell := block.sheet.cell(row, index)) is not None]
            if 2 * sum("+" in plain(str(cell)) and bool(parse_chainage(str(cell))) for cell in cells) > len(cells):
                end = Match(block.spec.by_key[str(match.column.end_key)], Heading(), match.row, index)
                is_unnamed = not block.header_text(index) or _NAMES_AN_END.search(block.header_text(index))
                return replace(block, matches=[*block.matches, end]) if is_unnamed else block
            if any(len(str(cell).strip()) > 2 for cell in cells):
                break
    return block


def _corrected(sheet: Sheet, top: int, specs: Sequence[TableSpec], correction: Correction) -> Block:
    spec = next((spec for spec in specs if spec.key == correction.table), _LEFT_OUT_TABLE)
    recognised = _block_at(sheet, top, replace(spec, telltale=bool))  # here one known column is enough
    block = recognised or Block(spec, sheet, top, range(top + 1, len(sheet.rows)), [])
    columns = {column.key: column for column in header_columns(spec)}
    chosen = {key for key, _ in correction.columns.values()}
    matches = [m for m in block.matches if m.index not in correction.columns and m.column.key not in chosen]
    matches += [
        Match(columns[key], Heading("", unit or None), top, i)
        for i, (key, unit) in correction.columns.items()
        if key in columns
    ]
    left_out = {index for index, (key, _) in correction.columns.items() if key == LEFT_OUT}
    return replace(block, spec=spec, matches=sorted(matches, key=lambda match: match.index), left_out=left_out)


def _block_at(sheet: Sheet, top: int, spec: TableSpec) -> Block | None:
    columns = header_columns(spec)
    if spec.open_ended and not any(isinstance(c, str) and match_header(c, columns[:1]) for c in sheet.rows[top][:6]):
        return None
    matches = {match.index: match for match in _matches_in(sheet, top, spec)}
    if not matches:
        return None
    end = top + 1
    while end < min(top + (1 if spec.open_ended else _MAX_HEADER_ROWS), len(sheet.rows)) and any(sheet.rows[end]):
        if holds_number(sheet.rows[end]):
            break
        lower = list(_matches_in(sheet, end, spec))
        if _is_unit_row(sheet.rows[end], matches):
            matches = {index: _with_unit(sheet, end, match) for index, match in matches.items()}
        elif _continues_header(sheet, end, lower, matches):
            matches |= {match.index: _under(matches.get(match.index), match) for match in lower}
        else:
            break
        end += 1
    found = [matches[index] for index in sorted(matches)]
    keys = keys_of(found)
    required = {column.key for column in columns if column.required}
    if not (spec.telltale(keys) if spec.telltale else len(keys) > 1 and 2 * len(keys & required) >= len(required)):
        return None
    return Block(spec, sheet, top, range(end, len(sheet.rows)), found)


def _matches_in(sheet: Sheet, row: int, spec: TableSpec) -> Iterator[Match]:
    texts = {index: as_text(cell) for index, cell in enumerate(sheet.rows[row]) if cell is not None}
    texts = {index: text for index, text in texts.items() if not _LABELLED_VALUE.search(text)}
    if len(texts) == 1 and _LONE_LABEL.search("".join(texts.values())):
        return
    for index, (column, heading) in match_row(texts, header_columns(spec), spec.open_ended).items():
        yield Match(column, heading, row, index)


def _continues_header(sheet: Sheet, row: int, lower: Sequence[Match], above: dict[int, Match]) -> bool:
    """A header row is mostly names. A row of data may hold one by chance, as a section called "End" does."""
    filled = sum(cell is not None for cell in sheet.rows[row])
    merged_into = any(merge.top < row <= merge.bottom for merge in sheet.merges)
    known = keys_of(above.values())
    if len(keys_of(lower)) > 1 and 2 * len(lower) >= filled:
        return True
    return any(match.column.key not in known for match in lower) and (merged_into or len(keys_of(lower)) > 1)


def _under(above: Match | None, match: Match) -> Match:
    """The lower of two names in one column decides, but keeps a unit that only the upper one gives."""
    if above and above.column is match.column and match.heading.unit is None:
        return above
    return match


def _is_unit_row(cells: Sequence[Cell], matches: dict[int, Match]) -> bool:
    texts = {index: strip_brackets(str(cell)) for index, cell in enumerate(cells) if cell is not None}
    measured = {index for index, match in matches.items() if isinstance(match.column, NumberColumn)}
    names = [text for index, text in texts.items() if index in matches and index not in measured]
    if not all(is_unit(text) or text.casefold() in _UNIT_LABELS for text in names):
        return False
    return any(
        texts[i] == matches[i].column.unit or (is_unit(texts[i]) and texts[i] != "-") for i in measured & {*texts}
    )


def _with_unit(sheet: Sheet, row: int, match: Match) -> Match:
    cell = sheet.cell(row, match.index)
    unit = strip_brackets(str(cell or ""))
    if unit in ("", "-") or unit.casefold() in _UNIT_LABELS:
        return match
    if match.heading.unit and conversion_factor(match.heading.unit, unit) != 1:
        # Two units for one column: put together they convert to nothing, and the user is asked.
        unit = f"{match.heading.unit}; {unit}"
    return replace(match, heading=replace(match.heading, unit=unit), row=row)
