"""Reads a method's tables from a workbook or a text file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from engine.base.disk import read_bytes
from engine.base.i18n import T
from engine.base.problems import FileError, FileProblem, Level
from engine.base.progress import Progress
from engine.methods.common.method import Method
from engine.project.project import Project
from engine.sheets.corrections import Corrections
from engine.sheets.finder import Block
from engine.sheets.formats import is_xml, read_sheets
from engine.sheets.origin import Origin
from engine.sheets.reading import Wanted, read_tables
from engine.sheets.sheet import Sheet
from engine.tables.details import DETAILS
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
        if method.layouts.read_xml is None:
            raise FileError(
                T("{name} is neither a workbook nor a text file. Save it from Excel as .xlsx.", name=path.name)
            )
        return Imported(method.layouts.read_xml(path.name, content), {}, [])
    reading = interpret(
        read_sheets(path.name, content, progress.part(0, 0.7)), method, project, {}, progress.part(0.7, 1)
    )
    if reading.imported is None:
        raise FileError(*reading.problems)
    return reading.imported


def interpret(
    sheets: Sequence[Sheet], method: Method, project: Project, corrections: Corrections, progress: Progress
) -> Reading:
    found = read_tables(sheets, Wanted(method, method.layouts, project.inputs(method), corrections), progress)
    own = Imported(found.imported.tables, found.imported.origins, found.problems) if found.imported else None
    return Reading(method, found.sheets, found.specs, found.blocks, own, found.problems)
