"""What the overview shows, worked out away from the window."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from engine.base.i18n import T
from engine.base.progress import Progress
from engine.clearance.assessing import assess_all
from engine.clearance.decisions import Clearance, FaceDecision
from engine.clearance.entries import Entry
from engine.clearance.register import Register
from engine.methods.common.method import Assessment
from engine.methods.risk.inputs.scheme import PLACEHOLDER
from engine.presentation.blocks import Block, Caution, Paragraph, ResultTable
from engine.project.project import Project
from engine.reports import summary
from engine.reports.chainage_checks import chainage_checks
from engine.reports.profile import Zoom, profile
from engine.reports.tally import Tally
from engine.site.site import Site
from gui.tabs.overview.profile_view import Draw


@dataclass(frozen=True)
class Gathered:
    project: Project
    site: Site  # which changes with the date
    assessments: dict[str, Assessment]
    register: Register
    faces: Sequence[FaceDecision]
    blocks: Sequence[Block]
    profile: Block
    draw: Draw
    risks: Sequence[Block]
    checks: ResultTable
    reasons: ResultTable


def _risks(register: Register) -> Iterator[Block]:
    for tally in (Tally(register, after) for after in (False, True)):
        yield tally.finding()
        yield from tally.tables()
    yield tally.standing()
    if register.scheme.is_placeholder:
        yield Caution(PLACEHOLDER)


def _profile(project: Project, entries: Sequence[Entry], width: float, zoom: Zoom) -> Block:
    drawing = profile(project, entries, width, zoom=zoom)
    return (
        replace(drawing, title="")
        if drawing
        else Paragraph(T("Give the sections chainages to see them along the tunnel."))
    )


def gather(project: Project, known: dict[str, Assessment], width: float, zoom: Zoom, progress: Progress) -> Gathered:
    assessments = assess_all(project, known, progress.part(0, 0.5))
    entries = (clearance := Clearance(project, assessments, progress.part(0.5, 0.9))).entries
    said = [*summary.assessment_findings(clearance), *summary.provenance_cautions(project, assessments)]
    draw = partial(_profile, project, entries)
    return Gathered(
        project,
        project.site,
        assessments,
        clearance.register,
        clearance.faces,
        said,
        draw(width, zoom),
        draw,
        list(_risks(clearance.register)),
        chainage_checks(project.site, entries),
        summary.reasons_table(clearance),
    )
