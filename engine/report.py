"""What the printed report says, and in which order."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from engine import VERSION
from engine.i18n import T, Text, Words, joined
from engine.method import Assessment, Method, Result
from engine.presentation import Block, Caution, Field, Heading, Paragraph, ResultTable
from engine.problems import FileError, FileProblem, Level, Problem
from engine.progress import Progress
from engine.project import DETAILS, Project
from engine.tables.columns import Column
from engine.tables.spec import FORM_VALUE, TableSpec
from engine.tables.table import Inputs, Table

SIGNATORIES = ("prepared", "checked", "approved")
LEVEL_NAMES = {Level.NOTE: T("Note"), Level.WARNING: T("Warning"), Level.ERROR: T("Error")}
_PRINTED_WIDTH = 92  # in characters


@dataclass(frozen=True)
class Report:
    title: Words
    header: Words
    footer: Words
    details: Sequence[tuple[Words, Words]]
    blocks: Sequence[Block]
    signatories: Sequence[tuple[Words, str]]


def compose(
    method: Method,
    project: Project,
    result: Result,
    problems: Sequence[FileProblem],
    item: int | None,
    progress: Progress,
) -> Report:
    inputs = project.inputs(method)
    problems = [problem for problem in problems if problem.level > Level.NOTE]
    blocks: list[Block] = [Heading(T("Conclusion")), *result.conclusion()]
    if problems:
        blocks.append(Caution(T("The inputs have problems ({count}), listed under Inputs.", count=len(problems))))
    blocks += [Heading(T("Measures")), *result.measures(), Heading(T("Results")), *result.evidence(item, progress)]
    blocks += [Heading(T("Inputs")), *([problem_table(problems)] if problems else [])]
    specs = method.tables(inputs)
    for spec in specs:
        if spec.printed and not spec.form_heading:
            blocks += _input_tables(spec, inputs[spec.key])
    blocks += [Heading(T("Method and settings")), Paragraph(method.name), *result.basis()]
    blocks += [_form_table(spec, inputs[spec.key]) for spec in specs if spec.form_heading]
    details: list[tuple[Words, Words]] = [
        (column.name, project.detail(column.key)) for column in DETAILS.columns if column.key not in SIGNATORIES
    ]
    details += [(T("Date"), datetime.date.today().isoformat()), (T("Program"), f"TunnelRisk {VERSION}")]
    return Report(
        title=method.report_title,
        header=joined((project.detail("project"), project.detail("tunnel"), project.detail("number")), " · "),
        footer=f"TunnelRisk {VERSION}",
        details=details,
        blocks=blocks,
        signatories=[(DETAILS.by_key[key].name, project.detail(key)) for key in SIGNATORIES],
    )


def in_tables(method: Method, assessment: Assessment) -> list[FileProblem]:
    """The problems, each at its place in the window's tables."""
    specs = {spec.key: spec for spec in method.tables(assessment.inputs)}
    return [
        FileProblem(None, None, joined((place_in(specs[problem.table], problem), problem.message), ": "), problem.level)
        for problem in assessment.problems
    ]


def refusal(method: Method, inputs: Inputs, problems: Sequence[Problem]) -> FileError:
    """For a command that cannot go on with these inputs."""
    errors = [problem for problem in problems if problem.level is Level.ERROR]
    return FileError(*in_tables(method, Assessment(inputs, errors, None)))


def place_in(spec: TableSpec, problem: Problem) -> Text:
    if problem.row is None or spec.form_heading:
        return spec.title
    return T("{table}, row {row}", table=spec.title, row=problem.row + 1)


def problem_table(problems: Sequence[FileProblem]) -> ResultTable:
    fields = [
        Field(T("Kind"), lambda row: LEVEL_NAMES[problems[row].level]),
        Field(T("Place and cause"), lambda row: problems[row].description),
    ]
    return ResultTable(T("Problems"), fields, len(problems))


def _input_tables(spec: TableSpec, table: Table) -> list[ResultTable]:
    """The table's filled columns, in as many parts as the width of a page needs."""
    rows = table.filled_rows()

    def field(column: Column) -> Field:
        def value(row: int) -> Words | float:
            cell = table.cell(rows[row], column.key)
            return cell if cell is not None and (column.brief or isinstance(cell, float)) else column.words(cell)

        return Field(column.brief or column.title, value, "")

    filled = [column for column in spec.columns if any(cell is not None for cell in table.column(column.key))]
    if not filled:
        return []
    widths = [len(column.brief) + 1 if column.brief else min(max(column.width, 8), 24) for column in filled[1:]]
    count = 1 + sum(widths) // _PRINTED_WIDTH
    parts = [[Field(T("Row"), lambda row: rows[row] + 1, ""), field(filled[0])] for _ in range(count)]
    for column, start in zip(filled[1:], accumulate(widths, initial=0), strict=False):
        parts[start * count // sum(widths)].append(field(column))
    return [ResultTable(spec.title, fields, len(rows)) for fields in parts]


def _form_table(spec: TableSpec, table: Table) -> ResultTable:
    rows = [(column.title, column.words(spec.setting(table, column.key))) for column in spec.columns]
    return ResultTable.of(spec.title, [T("Setting"), FORM_VALUE.name], rows)
