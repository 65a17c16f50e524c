"""Turns the rows under a header into cells of our own."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, islice

from engine.base.i18n import T, Words, joined
from engine.base.problems import FileError, FileProblem, Level, has_errors
from engine.base.progress import Progress
from engine.sheets.blocks import Block, Match
from engine.sheets.concealed import concealed_in, hidden_among
from engine.sheets.finder import holds_number
from engine.sheets.line_names import headed_lines, line_named, sub_heading
from engine.sheets.origin import Origin, Run
from engine.sheets.sheet import Formula, column_letters
from engine.tables.chainage import mostly_rising, parse_chainage, split_range
from engine.tables.columns import Cell, ChainageColumn, ChoiceColumn, Column, spreadsheet_fault
from engine.tables.dates import DateColumn, find_day_first
from engine.tables.headers import is_aside, match_header
from engine.tables.numbers import find_decimal_mark, fold, plain
from engine.tables.spec import FROM, HIDDEN, TUBE
from engine.tables.table import EXTRA, Table

_REMARK = re.compile(
    r"(?:注|备注|说明|附注|[制填]表人?|[审复校]核人?|编制人?|批准人?|签字|日期|notes?|remarks?|source|date|signature)\s*\d?\s*(?::|$)"
    r"|(?:测量|量测|观测|记录|计算|监理)[人员]?\s*:|\w{0,4}(?:负责人|工程师|技术员|主管|总工)\s*:"
    r"|(?:prepared|checked|approved|signed|surveyed) by|page \d|第\s*\d+\s*页|[#*] ",
    re.IGNORECASE,
)
_RULE = re.compile(r"[-=_*`~.—…─]{3,}")
_DASHES = re.compile(r"\s*[-—–]+\s*")
_SUMMARIES = {"total", "totals", "sum", "subtotal", "average", "mean", "合计", "总计", "小计", "平均", "平均值"}
_SENTENCE_LENGTH, _TELLING_ROWS = 30, 1000


class BlockReader:
    def __init__(self, block: Block, problems: list[FileProblem], unused: Level) -> None:
        """`unused` is the level at which a column or a row of totals that is not assessed is reported."""
        self._unused = unused
        self._block, self._sheet, self._problems = block, block.sheet, problems
        self._indices = [match.index for match in block.matches]
        self._is_of_names = all(type(match.column) is Column for match in block.matches)

    def _problem(self, row: int, column: int, message: Words, level: Level = Level.ERROR) -> FileProblem:
        return FileProblem(self._sheet.name, self._sheet.address(row, column) or None, message, level)

    def missing_columns(self) -> FileProblem | None:
        missing = [column.title for column in self._block.missing]
        if not missing:
            return None
        message = T(
            "The table {table} was not read, because its header lacks: {columns}. Add or rename these columns.",
            table=self._block.spec.title,
            columns=joined(missing),
        )
        return self._problem(self._block.top, min(self._indices, default=0), message)

    def read(self, first: int, progress: Progress) -> tuple[dict[str, list[Cell]], Run]:
        """The cells by column key, and where they stood."""
        self._check_header()
        rows = self._data_rows(progress.part(0, 0.3))
        self._problems += concealed_in(self._block, rows)
        width = max((len(self._sheet.rows[row]) for row in rows), default=0)
        raw = {index: self._raw_cells(rows, index) for index in {*range(width), *self._indices}}
        mark = find_decimal_mark(chain.from_iterable(raw[index] for index in self._indices))
        cells: dict[str, list[Cell]] = {}
        for match in progress.part(0.3, 1).track(self._block.matches, len(self._indices)):
            day_first = find_day_first(raw[match.index]) if isinstance(match.column, DateColumn) else None
            heading = replace(match.heading, decimal_mark=mark, day_first=day_first)
            own = [match.column.accept(cell, heading) for cell in raw[match.index]]
            earlier = cells.get(match.column.key)
            cells[match.column.key] = list(map(_gathered, earlier, own)) if earlier else own
            self._check_formulas(match, rows, raw[match.index])
        indices = {match.column.key: match.index for match in reversed(self._block.matches)}
        for match in self._block.matches:
            if isinstance(match.column, ChainageColumn) and match.column.end_key:
                indices.setdefault(match.column.end_key, match.index)
                _split_ranges(cells[match.column.key], cells.setdefault(match.column.end_key, [None] * len(rows)))
        for index in sorted(raw.keys() - self._indices - set(self._block.left_out)):
            if any(raw[index]) or 0.0 in raw[index]:
                indices[self._keep(index, raw[index], cells)] = index
        if TUBE.key in self._block.spec.by_key and TUBE.key not in cells:
            lines = self._lines(rows, cells)
            if any(lines):
                cells[TUBE.key] = lines
        if HIDDEN.key in self._block.spec.by_key and (hidden := hidden_among(self._sheet, rows)):
            marked = zip(rows, cells.get(HIDDEN.key) or [None] * len(rows), strict=True)
            cells[HIDDEN.key] = ["yes" if row in hidden else cell for row, cell in marked]
        return cells, Run(first, self._sheet, rows, indices, self._block.top)

    def _lines(self, rows: Sequence[int], cells: dict[str, list[Cell]]) -> list[Cell]:
        """A heading speaks only for chainages that do not name their line."""
        of_sheet, lines, said = line_named(self._sheet.name), list[Cell](), set[str]()
        headed = headed_lines(self._block, rows)
        for row, line, start in zip(rows, headed, cells.get(FROM.key) or [None] * len(rows), strict=True):
            is_plain = line and (chainage := parse_chainage(str(start))) and chainage.line in ("", "K")
            lines.append(line if is_plain else of_sheet)
            if line and is_plain and line not in said:
                said.add(line)
                message = T("By the heading above, the rows from here were taken to be of: {line}.", line=line)
                self._problems.append(self._problem(row, min(self._indices), message, Level.NOTE))
        return lines

    def _check_header(self) -> None:
        problems = []
        seen: dict[str, Match] = {}
        for match in self._block.matches:
            earlier = seen.setdefault(match.column.key, match)
            if earlier is not match and not match.column.gathers:
                message = T(
                    "This column and the one at {cell} could both be {column}. Rename or remove one.",
                    cell=self._sheet.address(earlier.row, earlier.index),
                    column=match.column.name,
                )
                problems.append(self._problem(match.row, match.index, message))
            elif fault := match.column.heading_fault(match.heading):
                about = joined((match.column.name, fault[0]), ": ")
                problems.append(self._problem(match.row, match.index, about, fault[1]))
        if has_errors(problems):
            raise FileError(*problems)
        self._problems += [problem for problem in problems if problem not in self._problems]

    def _data_rows(self, progress: Progress) -> list[int]:
        body = self._block.body
        header_width = max(len(self._sheet.rows[row]) for row in range(self._block.top, body.start))
        banners = {merge.top for merge in self._sheet.merges if merge.right - merge.left >= 2}
        rows: list[int] = []
        for row in progress.track(body, len(body)):
            cells = self._sheet.rows[row]
            filled = _filled(cells)
            if not filled:
                continue
            text = str(cells[filled[0]])
            if self._block.spec.form_heading and match_header(text, self._block.spec.columns):
                rows.append(row)  # "Checked by" is a remark under any table but the project's details
            elif self._is_listed_name(row, filled):
                rows.append(row)
            elif isinstance(cells[filled[0]], str) and fold(text) in _SUMMARIES and not self._is_named_so(row, text):
                message = T("The row “{text}” was taken for a summary, and not assessed.", text=text)
                self._problems.append(self._problem(row, filled[0], message, self._unused))
            elif TUBE.key in self._block.spec.by_key and sub_heading(cells):
                continue
            elif self._is_remark(row, filled, row in banners, apart=bool(rows) and rows[-1] < row - 1):
                message = T("The row “{text}” was taken for a remark, and not read.", text=text[:40])
                self._problems.append(self._problem(row, filled[0], message, Level.NOTE))
            elif self._sheet.delimited and filled[-1] >= header_width:
                message = T("This row has more cells than the header. Look for a stray separator or decimal comma.")
                raise FileError(self._problem(row, filled[-1], message))
            else:
                rows.append(row)
        return rows

    def _is_listed_name(self, row: int, filled: Sequence[int]) -> bool:
        """A list of names has nothing to sum. A row that is filled in like the entry next to it is an entry too."""
        if not self._is_of_names or len(filled) < 2 or not set(filled) <= set(self._indices):
            return False
        cells = self._sheet.rows[row]
        if ":" in plain(str(cells[filled[0]])) or _is_signed(cells[filled[1] :]):
            return False
        # Two cells under the last entry are more likely "Note" and its text.
        beside = (self._sheet.rows[at] for at in (row + 1, row - 1)[: len(filled) - 1] if at in self._block.body)
        return any(_filled(other) == filled and not _is_signed(other[: filled[0] + 1]) for other in beside)

    def _reads_as_words(self, row: int) -> bool:
        """Whether a row has a chainage, a state or a term that can be read, as no sum and no remark has."""
        worded = [one for one in self._block.matches if isinstance(one.column, ChainageColumn | ChoiceColumn)]
        cells = (self._sheet.cell(row, one.index) for one in worded)
        return any(replace(self._block, matches=worded).soundness(row)) and any(isinstance(c, str) for c in cells)

    def _is_named_so(self, row: int, text: str) -> bool:
        """A section, an event or a factor may be called Total."""
        return self._reads_as_words(row) or any(match.column.name == text for match in self._block.matches)

    def _is_remark(self, row: int, filled: Sequence[int], banner: bool, apart: bool) -> bool:
        cells = self._sheet.rows[row]
        ours = [cells[index] for index in self._indices if index < len(cells) and cells[index] is not None]
        if len(filled) > 1 and all(isinstance(cell := cells[at], str) and _DASHES.fullmatch(cell) for at in filled):
            return True  # a rule, or a row of units where no column has one
        if holds_number(ours) or self._reads_as_words(row):
            return False
        if self._block.spec.open_ended and ours and len(filled) > 2 and not _is_signed(cells[filled[1] :]):
            return False  # its other cells stand under the user's names, which may not be known yet
        text = plain(str(cells[filled[0]]))
        if not ours or _REMARK.match(text) or (len(filled) == 1 and _RULE.fullmatch(text)):
            return True
        above_next_header = self._block.body.stop < len(self._sheet.rows) and row >= self._block.body.stop - 2
        set_off = apart and (above_next_header or ":" in text or len(text) > _SENTENCE_LENGTH)
        return len(filled) == 1 and (banner or set_off)

    def _raw_cells(self, rows: Sequence[int], index: int) -> list[Cell]:
        """A column's cells, with a value that is merged over several rows given to each of them."""
        shared: dict[int, Cell] = {}
        for merge in self._sheet.merges:
            if merge.left == index and merge.top in self._block.body:
                covered = range(merge.top, min(merge.bottom + 1, self._block.body.stop))
                shared |= dict.fromkeys(covered, self._sheet.cell(merge.top, index))
        return [shared[row] if row in shared else self._sheet.cell(row, index) for row in rows]

    def _check_formulas(self, match: Match, rows: Sequence[int], raw: Sequence[Cell]) -> None:
        # Any other kind of column refuses such a cell itself; a column of text would pass it as a name.
        if type(match.column) is Column and not self._block.spec.form_heading:
            for row, cell in zip(rows, raw, strict=True):
                if isinstance(cell, Formula):
                    message = joined((match.column.name, spreadsheet_fault(cell) or ""), ": ")
                    self._problems.append(self._problem(row, match.index, message, Level.WARNING))

    def _keep(self, index: int, raw: Sequence[Cell], cells: dict[str, list[Cell]]) -> str:
        header = self._block.header_text(index) or column_letters(index)
        key = EXTRA + header
        while key in cells:
            key += "'"
        kept = Column(key, header)
        cells[key] = [kept.accept(cell) for cell in raw]
        message = T("The column “{header}” is kept with the data, but is not assessed.", header=header)
        self._problems.append(
            self._problem(self._block.top, index, message, Level.NOTE if is_aside(header) else self._unused)
        )
        return key


def stack(readers: Sequence[BlockReader], progress: Progress) -> tuple[Table, Origin]:
    """One table from several blocks, such as a sheet for each tube."""
    columns: dict[str, list[Cell]] = {}
    runs = []
    length = 0
    for index, reader in enumerate(readers):
        cells, run = reader.read(length, progress.part(index / len(readers), (index + 1) / len(readers)))
        for key in (*columns, *(key for key in cells if key not in columns)):
            columns.setdefault(key, [None] * length).extend(cells.get(key) or [None] * len(run.rows))
        runs.append(run)
        length += len(run.rows)
    return Table({key: tuple(cells) for key, cells in columns.items()}), Origin(runs)


def _filled(cells: Sequence[Cell]) -> list[int]:
    return [index for index, cell in enumerate(cells) if cell is not None]


def _is_signed(cells: Sequence[Cell]) -> bool:
    return any(_REMARK.match(plain(cell)) for cell in cells if isinstance(cell, str))


def _gathered(first: Cell, second: Cell) -> Cell:
    texts = dict.fromkeys(cell for cell in (first, second) if cell is not None)
    return "；".join(map(str, texts)) if len(texts) > 1 else next(iter(texts), None)


def _split_ranges(starts: list[Cell], ends: list[Cell]) -> None:
    whole = {row: start for row, start in enumerate(starts) if ends[row] is None and isinstance(start, str)}
    rising = mostly_rising(islice(whole.values(), _TELLING_ROWS))
    for row, text in whole.items():
        if both := split_range(text, rising):
            starts[row], ends[row] = both
