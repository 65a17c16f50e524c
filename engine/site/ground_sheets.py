"""How the site's sheets get into the ground table and the log, though they do not say what they are."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

from engine.base.i18n import T, Text
from engine.base.problems import FileProblem, Level
from engine.sheets.layouts import Layouts
from engine.sheets.origin import Found, Run
from engine.sheets.sheet import Merge, Sheet
from engine.site import ground_table as ground
from engine.site import tables
from engine.site.ground_table import DESCRIPTION, DESIGN, DOCUMENT, FACE, FORECAST, GROUND, ROCK_CLASS, SOURCE
from engine.site.log_sheets import fill_chainages
from engine.site.log_table import LOG
from engine.site.rock_class import class_ends
from engine.site.sentences import greatest_flow
from engine.site.stock_words import FALL, GROUNDWATER, INTEGRITY
from engine.site.vocabulary import Vocabulary
from engine.tables.chainage import parse_chainage
from engine.tables.columns import Cell
from engine.tables.dates import date_of
from engine.tables.headers import match_header
from engine.tables.table import EXTRA, Inputs, Table

_FORECAST = re.compile(r"预报|推测|推断|超前|雷达|TSP|forecast|radar|seismic|probe", re.IGNORECASE)
_SKETCH = re.compile(r"素描|揭露|实际|sketch|face log|actual", re.IGNORECASE)
_SKETCH_TITLE = re.compile(r"素描|险情|sketch", re.IGNORECASE)
_DESIGN = re.compile(r"设计|design", re.IGNORECASE)
_DITTO = {"同上", "〃", "ditto", "Ditto"}
_DATED = re.compile(r"(?:日期|时间|date)\s*[:：]?\s*(\d{4}\s*\D\s*\d{1,2}\s*\D\s*\d{1,2}日?)", re.IGNORECASE)
_ANOTHER_SCALE = re.compile(
    r"风险|危险|支护|衬砌|瓦斯|岩爆|变形|水|完整|序号|编号|进尺|循环|班|advance|risk|hazard|support|lining|gas|water|\bno\b",
    re.IGNORECASE,
)
_ADVICE = re.compile(r"建议|措施|处理|对策|支护|注意|advice|measure|recommend|support", re.IGNORECASE)
_FINDINGS = re.compile(r"结论|情况|描述|结果|问题|险情|异常|problem|finding|conclusion|result", re.IGNORECASE)
_LEGEND = re.compile(r"填[写表]|如[有遇发]|包括|分为|fill in", re.IGNORECASE)
_OF_THE_FACE = re.compile("掌子面|开挖面|正面|face", re.IGNORECASE)
_BARE_STATE = re.compile(r"(?:不稳定?|失稳|挤出|unstable|extruding)\b", re.IGNORECASE)
_PLAIN_NAMES = (EXTRA + "名称", EXTRA + "Name")
_TICKS = {"√", "✓", "☑", "是", "有", "yes"}
_BAD_STATE = 2  # state III
_FORM_ROWS, _FORM_WIDTH = 60, 6
_TITLE_ROWS = 3
_Changes = dict[str, dict[int, Cell]]


def _with_dittos_filled(sheet: Sheet) -> Sheet:
    if not any(cell in _DITTO for cells in sheet.rows for cell in cells):
        return sheet
    rows: list[Sequence[Cell]] = [sheet.rows[0]]
    for cells in sheet.rows[1:]:
        above = [*rows[-1], *[None] * len(cells)]
        rows.append([above[at] if cell in _DITTO and above[at] is not None else cell for at, cell in enumerate(cells)])
    return replace(sheet, rows=rows)


def _is_a_value(cell: float | str) -> bool:
    return isinstance(cell, float) or bool(date_of(cell) or parse_chainage(cell) or class_ends(ROCK_CLASS.accept(cell)))


def _form_as_row(sheet: Sheet) -> Sheet | None:
    """A sketch of one face, with each value beside its label."""

    def key_of(cell: Cell) -> str | None:
        return next((column.key for column, _ in match_header(str(cell), GROUND.columns)), None)

    titles, pairs, widest = list[Sequence[Cell]](), list[tuple[Cell, Cell]](), 0
    for cells in sheet.rows:
        filled = [cell for cell in cells if cell is not None]
        own = [(label, value) for label, value in pairwise(filled) if key_of(label) and not key_of(value)]
        has_value = any(_is_a_value(cell) for cell in filled)
        if len(filled) > 1 and (all(map(key_of, filled)) or (len(filled) > _FORM_WIDTH and not has_value)):
            return None  # a header
        titles += [filled] if filled and not own and not pairs else []
        pairs, widest = pairs + own, max(widest, len(own))
    keys = [key_of(label) for label, _ in pairs]
    is_sketch = ROCK_CLASS.key in keys and {ground.START.key, ground.FACE_AT.key} & {*keys}
    if widest < 2 or not is_sketch or keys.count(ROCK_CLASS.key) > 1:
        return None
    # What has no label of ours may still say that water gushes.
    used = {cell for pair in pairs for cell in pair}
    rest = [str(cell) for cells in sheet.rows[len(titles) :] for cell in cells if cell is not None and cell not in used]
    pairs += [("备注", "；".join(rest))] if rest else []
    whole = Merge(0, 0, len(sheet.rows) - 1, max(map(len, sheet.rows)) - 1)
    return replace(sheet, rows=[*titles, *zip(*pairs, strict=True)], merges=[], made_from=[whole])


def _prepare(sheet: Sheet) -> Sheet:
    return (len(sheet.rows) <= _FORM_ROWS and _form_as_row(sheet)) or _with_dittos_filled(sheet)


def _titles(run: Run) -> str:
    above = run.sheet.rows[max(run.top - _TITLE_ROWS, 0) : run.top]
    return " ".join(str(cell) for cells in above for cell in cells if cell)


def _source_of(run: Run, table: Table) -> str:
    """By the header of the rock class; or else by the sheet's name, its titles or its file; or else by its columns."""
    sheet, filled = run.sheet, run.columns.keys()
    header = str(sheet.cell(run.top, run.columns[ROCK_CLASS.key])) if ROCK_CLASS.key in filled else ""
    titles = " ".join(str(cell) for cells in sheet.rows[max(run.top - 2, 0) : run.top] for cell in cells[:3] if cell)
    if not _FORECAST.search(header) and _SKETCH_TITLE.search(sheet.name + titles):
        return FACE  # sketches are often filed under the forecasts' title
    for words in (header, sheet.name, titles, sheet.file):
        for source, sign in ((FORECAST, _FORECAST), (FACE, _SKETCH), (DESIGN, _DESIGN)):
            if sign.search(words):
                return source
    is_points = not any(table.column("to")[run.first : run.first + len(run.rows)])
    if is_points and filled & {ground.FACE_AT.key, ground.DATE.key}:
        return FACE
    return FORECAST if ground.FACE_AT.key in filled or {ROCK_CLASS.key, ground.DESIGN_CLASS.key} <= filled else DESIGN


@cache
def _stock_words() -> Vocabulary:
    return Vocabulary(tables.default_words(), tables.default_classes())


def _is_bad_news(text: str) -> bool:
    meanings = (_stock_words().named_in(subject, text) for subject in (GROUNDWATER, INTEGRITY, FALL))
    return any((one.state or 0) >= _BAD_STATE for one in meanings) or bool(greatest_flow(text))


def _in_full(cell: str, header: str) -> str:
    """A tick, or a bare first word for the face's state, leaves it to the header to say what is meant."""
    if cell in _TICKS:
        return re.sub("有无|是否", "", header)
    if _OF_THE_FACE.search(header) and _BARE_STATE.match(cell):
        return f"face {cell}" if cell.isascii() else f"掌子面{cell}"
    return cell


def _heed(header: str, cells: dict[int, Cell], table: Table) -> tuple[_Changes, Text] | None:
    """A column that we do not know may hold the worse class, or the only word of water."""
    texts = {row: _in_full(cell, header) for row, cell in cells.items() if isinstance(cell, str)}
    classes = {row: cell for row, text in texts.items() if class_ends(cell := ROCK_CLASS.accept(text))}
    if 2 * len(classes) > len(cells) and not _ANOTHER_SCALE.search(header):
        both = {row: f"{table.cell(row, ROCK_CLASS.key) or cell}~{cell}" for row, cell in classes.items()}
        message = T("The column “{header}” holds rock classes too, so the worse counts.", header=header)
        return {ROCK_CLASS.key: {row: ROCK_CLASS.accept(text) for row, text in both.items()}}, message
    is_advice = _ADVICE.search(header) and not _FINDINGS.search(header)
    if is_advice or not (bad := {row: text for row, text in texts.items() if _is_bad_news(text)}):
        return None
    told = {row: str(table.cell(row, DESCRIPTION.key) or "") for row in bad}
    added: dict[int, Cell] = {
        row: f"{told[row]}；{text}".lstrip("；") for row, text in bad.items() if text not in told[row]
    }
    message = T("The column “{header}” names bad ground or water, so that counts as Description.", header=header)
    return {DESCRIPTION.key: added}, message


def _remarks_between_entries(table_key: str, run: Run, found: Found) -> Iterator[tuple[_Changes, int, Text]]:
    """A line under a log or a sketch may be the only word of a collapse. It goes to the entry above it."""
    own = {at: row for row, at in enumerate(run.rows, run.first)}
    above = None
    for at, cells in enumerate(run.sheet.rows[: max(own, default=0) + 1 + _TITLE_ROWS]):
        above = own.get(at, above)
        texts = [] if at in own else [cell for cell in cells if isinstance(cell, str)]
        text = " ".join(texts) if len(texts) <= 2 else ""  # or it is the header of the next page
        if above is not None and _is_bad_news(text) and not _LEGEND.search(text):
            told = found.tables[table_key].cell(above, DESCRIPTION.key)
            message = T(
                "The remark in row {row} names bad ground or water, so it counts for the entry above.", row=at + 1
            )
            yield {DESCRIPTION.key: {above: text if told is None else f"{told}；{text}"}}, 0, message


def _additions(table_key: str, run: Run, found: Found) -> Iterator[tuple[_Changes, int, Text | None]]:
    """Each with the sheet's column that its note is about. Each sees the table with the ones before it."""
    rows = range(run.first, run.first + len(run.rows))
    if table_key == GROUND.key and SOURCE.key not in run.columns:
        source = _source_of(run, found.tables[GROUND.key])
        message = T(
            "The rows were taken as: {source}. The column “{column}” can say otherwise.",
            source=SOURCE.words(source),
            column=SOURCE.name,
        )
        yield {SOURCE.key: dict.fromkeys(rows, source)}, 0, message
    if DOCUMENT.key not in run.columns:
        yield {DOCUMENT.key: dict.fromkeys(rows, DOCUMENT.accept(run.sheet.file))}, 0, None
        for key in (key for key in run.columns if key.startswith(EXTRA)):
            table = found.tables[table_key]
            cells: dict[int, Cell] = {row: cell for row in rows if (cell := table.cell(row, key)) is not None}
            if heeded := _heed(key.removeprefix(EXTRA), cells, table):
                changes, message = heeded
                yield changes, run.columns[key], message
    if table_key == LOG.key or found.tables[table_key].cell(run.first, SOURCE.key) == FACE:
        yield from _remarks_between_entries(table_key, run, found)
    if ground.DATE.key not in run.columns and (dated := _DATED.search(_titles(run))) and date_of(dated[1]):
        yield {ground.DATE.key: dict.fromkeys(rows, ground.DATE.accept(dated[1]))}, 0, None


def _name_faces(found: Found) -> None:
    """As a synonym, "Name" would make a list of faces out of any table with a name and a chainage."""
    if (faces := found.tables.get(tables.FACES.key)) and not any(faces.column("name")):
        renamed = {
            "name" if key in _PLAIN_NAMES else key: cells for key, cells in faces.columns.items() if key != "name"
        }
        found.tables[tables.FACES.key] = Table(renamed)


def _complete(inputs: Inputs, found: Found) -> None:
    _name_faces(found)
    fill_chainages({**inputs, **found.tables}, found)
    runs = [(key, run) for key in (GROUND.key, LOG.key) if key in found.tables for run in found.origins[key].runs]
    for key, run in runs:
        for changes, column, message in _additions(key, run, found):
            if filled := {name: cells for name, cells in changes.items() if cells}:
                found.tables[key] = found.tables[key].with_cells(filled)
            if message:
                place = run.sheet.name, run.sheet.address(run.top, column) or None
                found.problems[:] = [one for one in found.problems if not _is_note_on(one, place, column)]
                found.problems.append(FileProblem(*place, message, Level.NOTE))


def _is_note_on(problem: FileProblem, place: tuple[str, str | None], column: int) -> bool:
    """The one that calls this column not assessed, which is no longer so."""
    return bool(column and place[1]) and problem.level is Level.NOTE and (problem.sheet, problem.cell) == place


LAYOUTS = Layouts(prepare=_prepare, complete=_complete)
