"""Turns one table of a site's sheet into a row for each reading."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.base.i18n import T, Words
from engine.base.problems import FileProblem, Level
from engine.methods.monitoring.inputs import tables
from engine.methods.monitoring.inputs.header import Header
from engine.methods.monitoring.inputs.phrases import SETTLEMENT, UNUSED, VAGUE, Phrase, read_header
from engine.methods.monitoring.inputs.tables import (
    ALLOWED,
    CHAINAGE,
    CLOSED,
    DATE,
    DISPLACEMENT,
    INITIAL,
    KIND,
    POINT,
    RAW,
    READINGS,
)
from engine.methods.monitoring.inputs.titles import Title, names_a_day
from engine.methods.monitoring.inputs.value_columns import ValueColumn, measure_column, value_columns
from engine.sheets.blocks import as_text
from engine.sheets.finder import holds_number
from engine.sheets.sheet import Sheet
from engine.tables.chainage import parse_chainage
from engine.tables.columns import Cell
from engine.tables.headers import match_header
from engine.tables.numbers import parse_number, plain
from engine.tables.spec import TUBE
from engine.tables.table import EXTRA

_SUMMARY = re.compile(r"合计|总计|小计|平均值?|最[大小]值?|total|average|mean|max(?:imum)?|min(?:imum)?", re.IGNORECASE)
_NOT_DATA = re.compile(r":|^(?:注|备注|说明|[制填]表|[审复校]核|测量|记录|计算|监理|notes?|remarks?)", re.IGNORECASE)
_NEAR_INITIAL = 0.05


class Taken(NamedTuple):
    """A cell, and where it stood."""

    cell: Cell
    row: int
    column: int


Record = dict[str, Taken]  # by our column's key


def _with_unit(cell: Cell, unit: str | None, ours: str) -> Cell:
    is_bare = isinstance(cell, float) or (cell and cell.strip()[-1:].isdigit())
    return f"{as_text(cell)} {unit}" if cell is not None and is_bare and unit not in (None, ours) else cell


class Unfolding:
    def __init__(self, sheet: Sheet, header: Header, body: range, title: Title) -> None:
        self.sheet, self.header, self.body, self.title = sheet, header, body, title
        self.columns = value_columns(sheet, header, body, title)
        self.by_row = measure_column(sheet, header, body) if self.columns else None
        self.notes: dict[str, FileProblem] = {}  # each is said once
        self._labels = {key: one for key, one in header.labels.items() if one[0] != self.by_row}
        self._constants: dict[tuple[str, int], Taken] = {}  # from a row of allowed or first values, by column
        used = {self.by_row, *(index for index, _ in self._labels.values()), *(one.index for one in self.columns)}
        self._others = [index for index, path in header.paths.items() if path and index not in {*used, *header.days}]

    def _note(self, row: int, column: int, message: Words, level: Level) -> None:
        problem = FileProblem(self.sheet.name, self.sheet.address(row, column), message, level)
        self.notes.setdefault(str(message), problem)

    def _measured(self, key: str, taken: Taken, unit: str | None) -> Taken:
        column = READINGS.by_key[key]
        # "Unit: mm" in a title is said of the movements, while the levels beside them are in metres.
        unit = unit or (self.title.unit if column.unit == "mm" or self.title.measure == RAW.key else None)
        if not unit and str(taken.cell).strip()[-1:].isdigit():
            message = T("{column}: no unit is given, so {unit} is assumed.", column=column.name, unit=column.unit)
            self._note(taken.row, taken.column, message, Level.WARNING)
        return taken._replace(cell=_with_unit(taken.cell, unit, column.unit))

    def _rows(self) -> Iterator[tuple[int, Record]]:
        """With their labels. A merged cell holds for its rows, and so does a place that is written only once."""
        sheet, above = self.sheet, Record()
        indices = {index for index, _ in self._labels.values()}
        merged = {
            (row, merge.left): merge.top
            for merge in sheet.merges
            if merge.left in indices and merge.top in self.body
            for row in range(merge.top, min(merge.bottom + 1, self.body.stop))
        }
        for row in self.body:
            own = {
                key: Taken(cell, top, index)
                for key, (index, _) in self._labels.items()
                if (cell := sheet.cell(top := merged.get((row, index), row), index)) is not None
            }
            if not self._holds_readings(row, own):
                continue
            if CHAINAGE.key not in own:
                same_point = POINT.key not in own and (self.header.days or DATE.key in own)
                kept = (POINT.key, KIND.key, ALLOWED.key, INITIAL.key) if same_point else ()
                own = {key: above[key] for key in (CHAINAGE.key, TUBE.key, *kept) if key in above} | own
            above = own
            yield row, own

    def _holds_readings(self, row: int, labels: Record) -> bool:
        cells = self.sheet.rows[row]
        if not (filled := [plain(as_text(cell)) for cell in cells if cell is not None]):
            return False
        has_numbers = holds_number([self.sheet.cell(row, one.index) for one in self.columns])
        is_dated = DATE.key in labels and names_a_day(labels[DATE.key].cell)
        if is_dated and not _NOT_DATA.match(filled[0]):
            return True
        if has_numbers and not self.header.days and (found := match_header(filled[0], (ALLOWED, INITIAL))):
            column, heading = found[0]
            for one in self.columns:
                if (cell := self.sheet.cell(row, one.index)) is not None:
                    taken = self._measured(column.key, Taken(cell, row, one.index), heading.unit or one.said.unit)
                    self._constants[column.key, one.index] = taken
            return False
        if _SUMMARY.fullmatch(filled[0]) and self.by_row is None:
            self._note(
                row, 0, T("The row “{text}” was taken for a summary, and not assessed.", text=filled[0]), Level.NOTE
            )
            return False
        if has_numbers or (POINT.key in labels and len(filled) > 1 and not any(map(_NOT_DATA.search, filled[:2]))):
            return True
        self.title = self.title.then([cells]) if len(filled) == 1 and not _NOT_DATA.match(filled[0]) else self.title
        self._note(row, 0, T("The row “{text}” was taken for a remark, and not read.", text=filled[0][:40]), Level.NOTE)
        return False

    def _measure(self, one: ValueColumn, of_row: Phrase, taken: Taken, labels: Record) -> tuple[str, str | None]:
        """Our column for a value, and the value's unit."""
        told = (measure for measure in (of_row.measure, one.said.measure, self.title.measure) if measure != VAGUE)
        key, unit = next(filter(None, told), None), of_row.unit or one.said.unit
        if key in (None, RAW.key) and INITIAL.key in labels:
            first, value = (parse_number(str(cell)) for cell in (labels[INITIAL.key].cell, taken.cell))
            if first and value and abs(value / first - 1) < _NEAR_INITIAL and abs(first) > 1:
                return RAW.key, unit or self._labels[INITIAL.key][1].unit
        if key is None and not says_displacement(self.header.paths[one.index]):
            message = T(
                "Nothing says whether these values are totals or increments. They were taken as cumulative. If they "
                "are not, write “Increment” or “Raw reading” over them and import again."
            )
            self._note(self.header.rows[-1], one.index, message, Level.WARNING)
        return key or DISPLACEMENT.key, unit

    def _identity(self, one: ValueColumn, of_row: Phrase, row: int, labels: Record) -> Record:
        """All but the value."""
        title, here = self.title, (row, one.index)
        name = as_text(labels[POINT.key].cell or "") if POINT.key in labels else title.point or ""
        name = f"{name} {one.series}".strip() or one.said.kind_as_written or title.kind_as_written
        kind = next((said.kind for said in (of_row, one.said, title) if said.kind not in (None, SETTLEMENT)), None)
        implied: dict[str, Cell] = {
            CHAINAGE.key: one.said.chainage or title.chainage,
            DATE.key: title.date,
            KIND.key: kind,
            ALLOWED.key: title.allowed,
            INITIAL.key: None if one.series else title.initial,
        }
        record = {key: Taken(cell, *here) for key, cell in implied.items() if cell} | labels
        for key in (ALLOWED.key, INITIAL.key):
            if key in labels:
                record[key] = self._measured(key, labels[key], self._labels[key][1].unit)
            if constant := self._constants.get((key, one.index)):
                record[key] = constant
        if POINT.key in labels or name or POINT.key not in self._labels:
            record[POINT.key] = Taken(
                name or self.sheet.name, *(labels[POINT.key][1:] if POINT.key in labels else here)
            )
        if day := self.header.days.get(one.index):
            record[DATE.key] = Taken(self.sheet.cell(*day), *day)
        if DATE.key in record:
            record[DATE.key] = record[DATE.key]._replace(cell=title.dated(record[DATE.key].cell))
        chainage = parse_chainage(str(record[CHAINAGE.key].cell)) if title.tube and CHAINAGE.key in record else None
        if chainage and chainage.line in ("", "K"):
            record.setdefault(TUBE.key, Taken(title.tube, *here))
        return record

    def _kept(self, row: int) -> Record:
        """Beside a row of days, a remark or a summary is of no one reading."""
        cells = ((index, self.sheet.cell(row, index)) for index in self._others)
        named = {
            EXTRA + " ".join(self.header.paths[at]): Taken(cell, row, at) for at, cell in cells if cell is not None
        }
        for key, taken in named.items() if self.header.days else ():
            message = T("The column “{header}” was not read.", header=key.removeprefix(EXTRA))
            self._note(self.header.rows[0], taken.column, message, Level.NOTE)
        return {} if self.header.days else named

    def records(self) -> list[Record]:
        found, latest = list[Record](), dict[tuple[Cell, ...], Record]()
        for row, labels in self._rows():
            said = None if self.by_row is None else self.sheet.cell(row, self.by_row)
            of_row, kept = read_header((as_text(said),)) if said else Phrase(), self._kept(row)
            for one in self.columns if of_row.measure != UNUSED else ():
                cell = self.sheet.cell(row, one.index)
                ends = isinstance(cell, str) and len(cell.strip()) > 1 and CLOSED.accept(cell) == "yes"
                if not ends and (cell is None or (isinstance(cell, str) and tables.NOT_READ.fullmatch(plain(cell)))):
                    continue
                taken, key = Taken(cell, row, one.index), CLOSED.key
                if not ends:
                    key, unit = self._measure(one, of_row, taken, labels)
                    taken = self._measured(key, taken, unit)
                record = self._identity(one, of_row, row, labels)
                mark = tuple(record[part].cell if part in record else None for part in READINGS.row_key or ())
                if mark not in latest or key in latest[mark]:
                    found.append(record)
                    latest[mark] = record
                latest[mark] |= record | kept | {key: taken}
        return found


def says_displacement(path: Sequence[str]) -> bool:
    """In English that word alone is the total, and the released interface names the column so."""
    return any(heading.name == "displacement" for text in path for _, heading in match_header(text, [DISPLACEMENT]))
