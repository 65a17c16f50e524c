"""Writes a method's inputs, with or without results, as a workbook that imports again."""

from collections.abc import Sequence
from pathlib import Path

from engine.base.i18n import T, Words
from engine.base.progress import Progress
from engine.methods.common.method import Assessment, Method
from engine.presentation.blocks import Finding, ResultTable
from engine.project.project import Project
from engine.project.topics import TUNNEL
from engine.reports.report import problem_table
from engine.sheets.origin import locate
from engine.tables.details import DETAILS
from engine.tables.spec import TableSpec
from engine.writing.workbook import writing


def write_workbook(
    path: Path, method: Method, project: Project, assessment: Assessment | None, progress: Progress
) -> None:
    inputs = project.inputs(method)
    tables = [(spec, inputs[spec.key]) for spec in method.tables(inputs)]
    if method is not TUNNEL and method.reads_site:  # the results rest on them too
        site = project.inputs(TUNNEL)
        tables += [(spec, site[spec.key]) for spec in TUNNEL.tables(site) if site[spec.key] != TUNNEL.blank()[spec.key]]
    tables.append((DETAILS, project.details))
    results: Sequence[ResultTable] = []
    if assessment and assessment.result:
        assessment.result.work_out_measures(progress.part(0, 0))
        results = assessment.result.sheets()
    total = sum(len(table) for _, table in tables) + sum(result.length for result in results)
    with writing(path, progress, total) as writer:
        origins = {spec.key: writer.write_inputs(spec, table) for spec, table in tables}
        if assessment and assessment.result:
            writer.write_output(_conclusion(assessment))
        for result in results:
            writer.write_output(result)
        if assessment and assessment.problems:
            writer.write_output(problem_table(locate(assessment.problems, origins)))
        writer.write_output(_help([spec for spec, _ in tables]))


def _conclusion(assessment: Assessment) -> ResultTable:
    blocks = assessment.result.conclusion() if assessment.result else []
    rows = [(block.text, block.advice if isinstance(block, Finding) else "") for block in blocks]
    return ResultTable.of(T("Conclusion"), [T("Conclusion"), T("What to do")], rows)


def _help(specs: Sequence[TableSpec]) -> ResultTable:
    rows: list[Sequence[Words]] = []
    for spec in specs:
        rows += [(spec.title, "", spec.help)] if spec.help else []
        rows += [(spec.title, column.title, column.help) for column in spec.columns]
    return ResultTable.of(T("Help"), [T("Sheet"), T("Column"), T("What to enter")], rows)
