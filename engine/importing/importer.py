"""Reads a method's tables from a workbook or a text file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from engine.base.disk import read_bytes
from engine.base.i18n import T, joined, spellings
from engine.base.problems import FileError, FileProblem, Level
from engine.base.progress import Progress
from engine.methods.common.method import Method
from engine.project.project import DETAILS, Project
from engine.sheets.arrangement import blocks_on, likely_header
from engine.sheets.block_reader import BlockReader, stack
from engine.sheets.corrections import Corrections
from engine.sheets.finder import Block
from engine.sheets.formats import is_xml, read_sheets
from engine.sheets.forms import as_form
from engine.sheets.origin import Found, Origin
from engine.sheets.sheet import Sheet
from engine.tables.numbers import fold
from engine.tables.spec import TableSpec
from engine.tables.table import Table


@dataclass(frozen=True)
class Imported:
    tables: Mapping[str, Table]  # only those that the file holds
    origins: Mapping[str, Origin]
    problems: Sequence[FileProblem]

    def applied_to(self, project: Project, method: Method) -> Project:
        """The project with these tables in place of its own. The file's details fill only blank ones."""
        given = self.tables.get(DETAILS.key, Table()).columns
        details = project.details.with_cells(
            {key: {0: cells[0]} for key, cells in given.items() if not project.detail(key)}
        )
        tables = {key: table for key, table in self.tables.items() if key != DETAILS.key}
        inputs = project.inputs(method)
        followed = method.reconcile(inputs, {**inputs, **tables})
        derived = {
            spec.key: tables[spec.key] for spec in method.tables(followed) if spec.derived and spec.key in tables
        }
        project = project.with_inputs(method, {**followed, **derived}).with_import_notes(method, self.problems)
        return replace(project, details=details)


@dataclass(frozen=True)
class Reading:
    """How a file's sheets were understood, whether or not they can be imported so."""

    method: Method
    sheets: Sequence[Sheet]
    specs: Sequence[TableSpec]
    blocks: Sequence[Block]
    imported: Imported | None
    problems: Sequence[FileProblem]
    bad_cells: int = 0  # known after `counted`

    def counted(self) -> "Reading":
        tables = self.imported.tables if self.imported else {}
        problems = (problem for spec in self.specs if spec.key in tables for problem in spec.check(tables[spec.key]))
        return replace(self, bad_cells=sum(problem.level is Level.ERROR for problem in problems))


def import_file(path: Path, method: Method, project: Project, progress: Progress) -> Imported:
    """`project` gives the tables that the file lacks, on which the columns of the others may depend."""
    content = read_bytes(path)
    if is_xml(content):
        return Imported(method.read_xml(path.name, content), {}, [])
    reading = interpret(
        read_sheets(path.name, content, progress.part(0, 0.7)), method, project, {}, progress.part(0.7, 1)
    )
    if reading.imported is None:
        raise FileError(*reading.problems)
    return reading.imported


def interpret(
    sheets: Sequence[Sheet], method: Method, project: Project, corrections: Corrections, progress: Progress
) -> Reading:
    importer = _Importer(sheets, method, project, corrections)
    try:
        imported = importer.run(progress)
    except FileError as error:
        return Reading(method, importer.sheets, importer.specs, importer.blocks, None, error.problems)
    return Reading(method, importer.sheets, importer.specs, importer.blocks, imported, imported.problems)


class _Importer:
    def __init__(self, sheets: Sequence[Sheet], method: Method, project: Project, corrections: Corrections) -> None:
        self.sheets, self._method, self._inputs, self._corrections = sheets, method, project.inputs(method), corrections
        self._found = Found()
        self._tables, self._problems = self._found.tables, self._found.problems
        self.specs: list[TableSpec] = []
        self.blocks: list[Block] = []

    def run(self, progress: Progress) -> Imported:
        self.sheets = [self._method.prepare(sheet) for sheet in self.sheets]
        self._find(progress.part(0, 0.1))
        self._read(False, progress.part(0.1, 0.2))
        lasting = len(self._problems)
        self._find(progress.part(0.2, 0.3))
        self._read(True, progress.part(0.3, 1))
        self._method.complete(self._inputs, self._found)
        if self._find(progress.part(1, 1)):  # for the columns that only `complete` has made known
            del self._problems[lasting:]
            self._read(True, progress.part(1, 1))
            self._method.complete(self._inputs, self._found)
        self._account_for_other_sheets()
        for spec in self._method.other_layouts():
            self._tables.pop(spec.key, None)
        if not self._tables.keys() - {DETAILS.key}:
            raise FileError(_nothing_found(self.specs[0]), *self._problems)
        return Imported(self._tables, self._found.origins, self._problems)

    def _find(self, progress: Progress) -> bool:
        """Looks again if the tables read so far have changed what there is to look for."""
        specs = [*self._method.tables({**self._inputs, **self._tables}), *self._method.other_layouts(), DETAILS]
        if specs == self.specs:
            return False
        blocks = [block for sheet in self.sheets for block in blocks_on(sheet, specs, self._corrections, progress)]
        # A hidden sheet may be an old copy, so it counts only where no visible one has that table.
        visible = {block.spec.key for block in blocks if not block.sheet.hidden}
        self.specs, self.blocks = specs, [b for b in blocks if not (b.sheet.hidden and b.spec.key in visible)]
        return True

    def _read(self, derived: bool, progress: Progress) -> None:
        for spec in (spec for spec in self.specs if spec.derived == derived):
            readers = [BlockReader(block, self._problems) for block in self.blocks if block.spec.key == spec.key]
            gaps = [gap for reader in readers if (gap := reader.missing_columns())]
            if gaps and len(gaps) == len(readers):
                raise FileError(*gaps)
            self._problems += gaps
            if readers:
                table, origin = stack([reader for reader in readers if not reader.missing_columns()], progress)
                if spec.form_heading:
                    table, origin = as_form(spec, table, origin, self._problems)
                self._tables[spec.key], self._found.origins[spec.key] = table, origin

    def _account_for_other_sheets(self) -> None:
        used = {block.sheet.name for block in self.blocks}
        for sheet in self.sheets:
            if sheet.guessed_encoding:
                message = T(
                    "The text was read as {encoding}. If names look wrong, save it as UTF-8.",
                    encoding=sheet.guessed_encoding,
                )
                self._problems.append(FileProblem(sheet.name, None, message, Level.NOTE))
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


def _nothing_found(spec: TableSpec) -> FileProblem:
    wanted = [spec.form_heading.name, T("Value")] if spec.form_heading else [column.title for column in spec.columns]
    message = T(
        "The table {table} was not found. Its header names these columns: {columns}. A template shows the layout.",
        table=spec.title,
        columns=joined(wanted),
    )
    return FileProblem(None, None, message)
