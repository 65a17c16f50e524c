"""What the printed report says, and in which order."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from engine import VERSION
from engine.base.clock import today
from engine.base.i18n import T, Words, joined
from engine.base.problems import LEVEL_NAMES, FileProblem, Level
from engine.base.progress import Progress
from engine.methods.common.method import Method, Result
from engine.presentation.blocks import Block, Caution, Field, Heading, Paragraph, ResultTable
from engine.project.example import uses_example
from engine.project.project import Project
from engine.project.topics import TUNNEL
from engine.tables.columns import Column
from engine.tables.details import DETAILS
from engine.tables.spec import FORM_VALUE, TableSpec
from engine.tables.table import Inputs, Table

SIGNATORIES = ("prepared", "checked", "approved")
PRINTED_DETAILS = ("project", "tunnel", "organisation", "number")
_PRINTED_WIDTH = 92  # in characters


@dataclass(frozen=True)
class Report:
    title: Words
    header: Words
    footer: Words
    details: Sequence[tuple[Words, Words]]
    blocks: Sequence[Block]
    signatories: Sequence[tuple[Words, str]]
    logo: bytes = b""
    cover: bool = False  # with the details and the signatures, and then the contents
    posted: bool = False  # it is one page, and its details come last
    revisions: ResultTable | None = None  # above the contents
    language: str = ""  # of a report whose words are already fixed


def framed(project: Project, title: Words, blocks: Sequence[Block]) -> Report:
    fingerprint = project.fingerprint()
    details: list[tuple[Words, Words]] = [(DETAILS.by_key[key].name, project.detail(key)) for key in PRINTED_DETAILS]
    details += [(T("Date"), today().isoformat()), (T("Program"), f"TunnelRisk {VERSION}")]
    return Report(
        title=title,
        header=joined((project.detail("project"), project.detail("tunnel"), project.detail("number")), " · "),
        footer=T("TunnelRisk {version} · inputs {fingerprint}", version=VERSION, fingerprint=fingerprint),
        details=details,
        blocks=blocks,
        signatories=[(DETAILS.by_key[key].name, project.detail(key)) for key in SIGNATORIES],
        logo=project.logo,
    )


def opening_blocks(result: Result, problems: Sequence[FileProblem], example: bool) -> list[Block]:
    blocks: list[Block] = [
        *result.conclusion(),
        *([Caution(T("These are example data, not this site's."))] if example else []),
    ]
    if count := sum(problem.level > Level.NOTE for problem in problems):
        blocks.append(Caution(T("The inputs have problems ({count}), listed under Inputs.", count=count)))
    return blocks


def input_blocks(method: Method, inputs: Inputs, problems: Sequence[FileProblem]) -> list[Block]:
    problems = [problem for problem in problems if problem.level > Level.NOTE]
    specs = [spec for spec in method.tables(inputs) if spec.printed and not spec.form_heading] if inputs else []
    return [
        *([problem_table(problems)] if problems else []),
        *(t for spec in specs for t in _input_tables(spec, inputs[spec.key])),
    ]


def method_blocks(method: Method, inputs: Inputs, result: Result) -> list[Block]:
    forms = (
        _form_table(spec, inputs[spec.key]) for spec in method.tables(inputs) if spec.form_heading and spec.printed
    )
    return [Paragraph(method.name), *result.basis(), *forms]


def rests_on_site(project: Project, method: Method) -> bool:
    return method is not TUNNEL and method.reads_ground and TUNNEL.has_data(project.inputs(TUNNEL))


def compose(
    method: Method,
    project: Project,
    result: Result,
    problems: Sequence[FileProblem],
    item: int | None,
    progress: Progress,
) -> Report:
    """The report on one method."""
    inputs = project.inputs(method)
    example = uses_example(method, inputs) or (
        rests_on_site(project, method) and uses_example(TUNNEL, project.inputs(TUNNEL))
    )
    result.work_out_measures(progress.part(0, 0.5))
    blocks = [
        Heading(T("Conclusion")),
        *opening_blocks(result, problems, example),
        *([Heading(T("Measures")), *measures] if (measures := result.measures()) else []),
    ]
    blocks += [
        Heading(T("Results")),
        *result.evidence(item, progress.part(0.5, 1)),
        Heading(T("Inputs")),
        *input_blocks(method, inputs, problems),
        *(input_blocks(TUNNEL, project.inputs(TUNNEL), ()) if rests_on_site(project, method) else []),
    ]
    return framed(
        project,
        method.report_title,
        [*blocks, Heading(T("Method and settings")), *method_blocks(method, inputs, result)],
    )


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

    filled = [
        column
        for column in spec.columns
        if column.printed and any(cell is not None for cell in table.column(column.key))
    ]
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
    return ResultTable.of(spec.title, [T("Setting"), FORM_VALUE.name], [row for row in rows if row[1]])
