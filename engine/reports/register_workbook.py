"""Writes the risk register as a workbook that can be filled in and imported again."""

from dataclasses import replace
from pathlib import Path

from engine.base.i18n import T
from engine.base.progress import Progress
from engine.clearance.assessing import Assessments
from engine.clearance.decisions import Clearance
from engine.methods.risk.inputs.scheme import PLACEHOLDER
from engine.methods.risk.views.tables import level_table
from engine.presentation.blocks import ResultTable
from engine.project.project import Project
from engine.reports.chainage_checks import chainage_checks
from engine.reports.register_tables import RegisterFields
from engine.reports.summary import conclusion, provenance_cautions, reasons_table
from engine.reports.tally import Tally


def write_register(path: Path, project: Project, assessments: Assessments, progress: Progress) -> None:
    from engine.writing.workbook import writing  # loads XlsxWriter

    clearance = Clearance(project, assessments, progress.part(0, 0.1))
    register, scheme = clearance.register, clearance.register.scheme
    tallies = [Tally(register, after) for after in (False, True)]
    said = (
        *conclusion(clearance),
        *(one.finding() for one in tallies),
        tallies[0].standing(),
        *provenance_cautions(project, assessments),
    )
    notes = [*(block.text for block in said), *([PLACEHOLDER] if scheme.is_placeholder else [])]
    table, to_fill = (fields := RegisterFields(register)).whole()
    table = replace(table, fields=[*table.fields, fields.check()])
    others = (
        chainage_checks(project.site, clearance.entries),
        *([reasons_table(clearance)] if clearance.faces else []),
        ResultTable.of(T("Conclusion"), [T("Conclusion")], [(note,) for note in notes]),
        *(table for one in tallies for table in one.tables()),
        *([level_table(scheme.matrix)] if scheme.matrix else []),
    )
    with writing(path, progress.part(0.1, 1), sum(one.length for one in (table, *others))) as writer:
        writer.write_output(table, to_fill)
        for other in others:
            writer.write_output(other)
