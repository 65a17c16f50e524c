"""Reads a method's tables from a workbook or a text file."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from engine.files.block_reader import BlockReader
from engine.files.csv_reader import read_csv
from engine.files.disk import read_bytes
from engine.files.finder import Block, find_blocks
from engine.files.origin import Found, Origin
from engine.files.sheet import Sheet
from engine.i18n import T, joined, spellings
from engine.method import Method
from engine.problems import FileError, FileProblem, Level
from engine.progress import Progress
from engine.project import DETAILS, Project
from engine.tables.columns import Cell
from engine.tables.headers import match_header
from engine.tables.numbers import fold
from engine.tables.spec import TableSpec
from engine.tables.table import Table

_ZIP, _COMPOUND_FILE = b"PK", b"\xd0\xcf\x11\xe0"
_MAX_TURNED_ROWS = 200


@dataclass(frozen=True)
class Imported:
    tables: Mapping[str, Table]  # only those that the file holds
    origins: Mapping[str, Origin]
    problems: Sequence[FileProblem]

    def applied_to(self, project: Project, method: Method) -> Project:
        """The project with these tables in place of its own. Its details stay where the file's are blank."""
        given = self.tables.get(DETAILS.key, Table()).columns
        details = project.details.with_cells({key: {0: cells[0]} for key, cells in given.items() if cells[0]})
        tables = {key: table for key, table in self.tables.items() if key != DETAILS.key}
        inputs = project.inputs(method)
        followed = method.reconcile(inputs, {**inputs, **tables})
        derived = {
            spec.key: tables[spec.key] for spec in method.tables(followed) if spec.derived and spec.key in tables
        }
        project = project.with_inputs(method, {**followed, **derived})
        project = project.with_import_notes(method, self.problems)
        return replace(project, details=details)


def read_sheets(path: Path, content: bytes, progress: Progress) -> list[Sheet]:
    """The sheets of a file. Its content tells its kind, since its name may not."""
    if content.startswith(_ZIP) and b"\x03\x04" in content[:4]:
        from engine.files.xlsx_reader import read_xlsx  # openpyxl is too slow to load at start-up

        return read_xlsx(path.name, content, progress)
    if not content.strip():
        raise FileError(T("{name} is empty.", name=path.name))
    if content.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise FileError(T("{name} is protected by a password. Save a copy without one.", name=path.name))
        raise FileError(T("{name} is in the old .xls format. Save it from Excel or WPS as .xlsx.", name=path.name))
    return [read_csv(path.name, content, progress)]


def import_file(path: Path, method: Method, project: Project, progress: Progress) -> Imported:
    """`project` gives the tables that the file lacks, on which the columns of the others may depend."""
    content = read_bytes(path)
    if re.match(rb"(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*<[?!a-zA-Z]", content[:400].replace(b"\0", b"")):
        return Imported(method.read_xml(path.name, content), {}, [])
    sheets = [method.prepare(sheet) for sheet in read_sheets(path, content, progress.part(0, 0.7))]
    return _Importer(sheets, method, project).run(progress.part(0.7, 1))


class _Importer:
    def __init__(self, sheets: Sequence[Sheet], method: Method, project: Project) -> None:
        self._sheets, self._method, self._inputs = sheets, method, project.inputs(method)
        self._found = Found()
        self._tables, self._origins, self._problems = self._found.tables, self._found.origins, self._found.problems

    def _specs(self) -> list[TableSpec]:
        return [*self._method.tables({**self._inputs, **self._tables}), *self._method.other_layouts(), DETAILS]

    def run(self, progress: Progress) -> Imported:
        specs = self._specs()
        blocks = self._find(specs, progress.part(0, 0.1))
        self._read([spec for spec in specs if not spec.derived], blocks, progress.part(0.1, 0.2))
        lasting = len(self._problems)
        # The second round is for columns that only `complete` has made known.
        for last in (False, True):
            if (final := self._specs()) != specs:
                specs, blocks = final, self._find(final, progress.part(0.2, 0.3))
            elif last:
                break
            del self._problems[lasting:]
            self._read([spec for spec in specs if spec.derived], blocks, progress.part(0.3, 1))
            if not last:
                self._method.complete(self._inputs, self._found)
                lasting = min(lasting, len(self._problems))
        self._account_for_other_sheets(final, blocks)
        if not self._tables.keys() - {DETAILS.key}:
            raise FileError(_nothing_found(final[0]), *self._problems)
        for spec in self._method.other_layouts():
            self._tables.pop(spec.key, None)
        return Imported(self._tables, self._origins, self._problems)

    def _find(self, specs: Sequence[TableSpec], progress: Progress) -> list[Block]:
        blocks = []
        for sheet in self._sheets:
            found = find_blocks(sheet, specs, progress)
            if not found and len(sheet.rows) <= _MAX_TURNED_ROWS:
                turned = find_blocks(sheet.transposed(), specs, progress)
                found = [block for block in turned if not BlockReader(block, []).missing_columns()]
            blocks += found
        # A hidden sheet may be an old copy, so it counts only where no visible one has that table.
        visible = {block.spec.key for block in blocks if not block.sheet.hidden}
        return [block for block in blocks if not (block.sheet.hidden and block.spec.key in visible)]

    def _read(self, specs: Sequence[TableSpec], blocks: Sequence[Block], progress: Progress) -> None:
        for spec in specs:
            readers = [BlockReader(block, self._problems) for block in blocks if block.spec.key == spec.key]
            gaps = [gap for reader in readers if (gap := reader.missing_columns())]
            if gaps and len(gaps) == len(readers):
                raise FileError(*gaps)
            self._problems += gaps
            if readers:
                table, origin = _stack([reader for reader in readers if not reader.missing_columns()], progress)
                if spec.form_heading:
                    table, origin = self._as_form(spec, table, origin)
                self._tables[spec.key], self._origins[spec.key] = table, origin

    def _as_form(self, spec: TableSpec, lines: Table, origin: Origin) -> tuple[Table, Origin]:
        cells: dict[str, tuple[Cell, ...]] = dict(spec.blank_form().columns)
        rows: dict[str, int] = {}
        for row, line in lines.records():
            place, name = origin.locate(row, "name"), str(line.get("name", ""))
            matches = match_header(name, spec.columns)
            if not matches:
                known = joined(column.name for column in spec.columns)
                message = T("“{name}” is not known, and was not used. Known: {known}.", name=name, known=known)
                self._problems.append(FileProblem(*place, message, Level.WARNING))
                continue
            column, heading = matches[0]
            if rows.setdefault(column.key, row) != row:
                raise FileError(FileProblem(*place, T("“{name}” is used twice. Give each row its own.", name=name)))
            if fault := column.heading_fault(heading):
                problem = FileProblem(*place, joined((column.name, fault[0]), ": "), fault[1])
                if problem.level is Level.ERROR:
                    raise FileError(problem)
                self._problems.append(problem)
            cells[column.key] = (column.accept(line.get("value"), heading),)
        return Table(cells), Origin(origin.runs, rows)

    def _account_for_other_sheets(self, specs: Sequence[TableSpec], blocks: Sequence[Block]) -> None:
        used = {block.sheet.name for block in blocks}
        for sheet in self._sheets:
            if sheet.name in used or not sheet.rows:
                continue
            for spec in specs:
                # Going on with the default of a table that the user has changed would give a wrong answer.
                if spec.key not in self._tables and fold(sheet.name) in map(fold, spellings(spec.title)):
                    raise FileError(FileProblem(sheet.name, None, _nothing_found(spec).message))
            message = T("This sheet is hidden or has no table of this method, and was not read.")
            self._problems.append(FileProblem(sheet.name, None, message, Level.NOTE))


def _stack(readers: Sequence[BlockReader], progress: Progress) -> tuple[Table, Origin]:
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


def _nothing_found(spec: TableSpec) -> FileProblem:
    wanted = [spec.form_heading.name, T("Value")] if spec.form_heading else [column.title for column in spec.columns]
    message = T(
        "The table {table} was not found. Its header names these columns: {columns}. A template shows the layout.",
        table=spec.title,
        columns=joined(wanted),
    )
    return FileProblem(None, None, message)
