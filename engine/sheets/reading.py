"""Reads one topic's tables from sheets."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from engine.base.i18n import T, joined, spellings
from engine.base.problems import FileError, FileProblem, Level
from engine.base.progress import Progress
from engine.sheets.arrangement import blocks_on, likely_header
from engine.sheets.block_reader import BlockReader, stack
from engine.sheets.blocks import Block
from engine.sheets.corrections import Corrections
from engine.sheets.forms import as_form
from engine.sheets.layouts import Layouts
from engine.sheets.origin import Found, Origin
from engine.sheets.sheet import Sheet
from engine.tables.details import DETAILS, DETAILS_IN_FILES
from engine.tables.numbers import fold
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table
from engine.tables.topic import Topic


@dataclass(frozen=True)
class Wanted:
    topic: Topic
    layouts: Layouts
    inputs: Inputs  # for the tables that the file lacks, on which the columns of the others may depend
    corrections: Corrections = field(default_factory=dict)
    unused: Level = Level.NOTE  # at which a column that is not assessed is reported


@dataclass(frozen=True)
class Imported:
    tables: Mapping[str, Table]  # only those that the file holds
    origins: Mapping[str, Origin]
    problems: Sequence[FileProblem]


@dataclass(frozen=True)
class Reading:
    """How the sheets were understood, whether or not they can be imported so."""

    sheets: Sequence[Sheet]
    specs: Sequence[TableSpec]
    blocks: Sequence[Block]
    imported: Imported | None
    problems: Sequence[FileProblem]


def read_tables(sheets: Sequence[Sheet], wanted: Wanted, progress: Progress) -> Reading:
    reader = _Reader(sheets, wanted)
    try:
        imported = reader.run(progress)
    except FileError as error:
        return Reading(reader.sheets, reader.specs, reader.blocks, None, error.problems)
    return Reading(reader.sheets, reader.specs, reader.blocks, imported, imported.problems)


class _Reader:
    def __init__(self, sheets: Sequence[Sheet], wanted: Wanted) -> None:
        self.sheets, self._wanted, self._layouts, self._inputs = sheets, wanted, wanted.layouts, wanted.inputs
        self._found = Found()
        self._tables, self._problems = self._found.tables, self._found.problems
        self.specs: list[TableSpec] = []
        self.blocks: list[Block] = []

    def run(self, progress: Progress) -> Imported:
        as_read, self.sheets = self.sheets, [self._layouts.prepare(sheet) for sheet in self.sheets]
        self._find(progress.part(0, 0.1))
        self._read(False, progress.part(0.1, 0.2))
        lasting = len(self._problems)
        self._find(progress.part(0.2, 0.3))
        self._read(True, progress.part(0.3, 1))
        self._layouts.complete(self._inputs, self._found)
        if self._find(progress.part(1, 1)):  # for the columns that only `complete` has made known
            del self._problems[lasting:]
            self._read(True, progress.part(1, 1))
            self._layouts.complete(self._inputs, self._found)
        used = {block.sheet.name for block in self.blocks}
        self._problems += [loss for sheet in as_read for loss in _losses(sheet, sheet.name in used)]
        self._problems += [note for sheet in self.sheets if sheet.name in used for note in sheet.notes]
        self._account_for_other_sheets(used)
        for spec in self._layouts.other_tables:
            self._tables.pop(spec.key, None)
        if not self._tables.keys() - {DETAILS.key}:
            raise FileError(_nothing_found(self.specs[0]), *self._problems)
        return Imported(self._tables, self._found.origins, self._problems)

    def _find(self, progress: Progress) -> bool:
        """Looks again if the tables read so far have changed what there is to look for."""
        specs = [
            *self._wanted.topic.tables({**self._inputs, **self._tables}),
            *self._layouts.other_tables,
            *self._layouts.of_the_project,
            DETAILS_IN_FILES,
        ]
        if specs == self.specs:
            return False
        blocks = [
            block for sheet in self.sheets for block in blocks_on(sheet, specs, self._wanted.corrections, progress)
        ]
        # A hidden sheet may be an old copy, so it counts only where no visible one has that table.
        visible = {block.spec.key for block in blocks if not block.sheet.hidden}
        self.specs, self.blocks = specs, [b for b in blocks if not (b.sheet.hidden and b.spec.key in visible)]
        return True

    def _read(self, derived: bool, progress: Progress) -> None:
        for spec in (spec for spec in self.specs if spec.derived == derived):
            readers = [
                BlockReader(block, self._problems, self._wanted.unused)
                for block in self.blocks
                if block.spec.key == spec.key
            ]
            gaps = [gap for reader in readers if (gap := reader.missing_columns())]
            if gaps and len(gaps) == len(readers):
                raise FileError(*gaps)
            self._problems += gaps
            if readers:
                table, origin = stack([reader for reader in readers if not reader.missing_columns()], progress)
                if spec.form_heading:
                    table, origin = as_form(spec, table, origin, self._problems)
                self._tables[spec.key], self._found.origins[spec.key] = table, origin

    def _account_for_other_sheets(self, used: Collection[str]) -> None:
        for sheet in self.sheets:
            if sheet.name in used or not sheet.rows:
                continue
            for spec in self.specs:
                # Going on with the default of a table that the user has changed would give a wrong answer.
                if spec.key not in self._tables and fold(sheet.name) in map(fold, spellings(spec.title)):
                    raise FileError(FileProblem(sheet.name, None, _nothing_found(spec).message))
            if sheet.hidden or (header := likely_header(sheet)) is None:
                message = T("This sheet is hidden or has no table of this method, and was not read.")
                self._problems.append(FileProblem(sheet.name, None, message, Level.NOTE))
            else:
                message = T("The table here was not recognised, and was not read.")
                self._problems.append(FileProblem(sheet.name, sheet.address(header, 0), message, Level.WARNING))


def _losses(sheet: Sheet, is_used: bool) -> Iterator[FileProblem]:
    """What the sheet's reader had to guess, or could not read."""
    if sheet.guessed_encoding:
        message = T(
            "The text was read as {encoding}. If names look wrong, save it as UTF-8.", encoding=sheet.guessed_encoding
        )
        yield FileProblem(sheet.name, None, message, Level.NOTE)
    if sheet.unreadable:
        message = T("This sheet is damaged, and was not read. Open the file in Excel or WPS, and save it again.")
        yield FileProblem(sheet.name, None, message, Level.WARNING if sheet.hidden else Level.ERROR)
    elif sheet.unstyled and is_used:
        message = T(
            "The formatting of this sheet could not be read. Units in number formats, struck-out text, hidden rows "
            "and merged cells may have been missed: check the values, or save the file again from Excel or WPS."
        )
        yield FileProblem(sheet.name, None, message, Level.WARNING)


def _nothing_found(spec: TableSpec) -> FileProblem:
    wanted = [spec.form_heading.name, T("Value")] if spec.form_heading else [column.title for column in spec.columns]
    message = T(
        "The table {table} was not found. Its header names these columns: {columns}. A template shows the layout.",
        table=spec.title,
        columns=joined(wanted),
    )
    return FileProblem(None, None, message)
