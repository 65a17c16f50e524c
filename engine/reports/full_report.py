"""The report on the whole tunnel: which chapters it has, and in which order."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from string import ascii_uppercase

from engine.base.i18n import T, Text, joined
from engine.base.progress import Progress
from engine.clearance.assessing import Assessments
from engine.clearance.decisions import Clearance
from engine.methods.risk.inputs.tables import REVISIONS
from engine.presentation.blocks import Block, Chapter, ResultTable
from engine.project.project import Project
from engine.project.topics import RISK, TOPICS, TUNNEL
from engine.reports.assessment import appendices, findings, setting
from engine.reports.assessment.numbering import numbered
from engine.reports.assessment.subject import Subject
from engine.reports.report import Report, framed

# What can be chosen. The names are those of the command line.
CHAPTERS: dict[str, Text] = {
    "cover": T("Cover, revisions and contents"),
    "summary": T("Summary"),
    "basis": T("Basis, procedure and grades; the appendix on methods"),
    TUNNEL.key: TUNNEL.report_title,
    "initial": T("Risk factors and initial risk"),
    "measures": T("Measures and residual risk; the register"),
    "conclusion": T("Conclusion, and the supervisor's box"),
    **{key: T("Appendix: {title}", title=one.report_title) for key, one in TOPICS.items() if one is not TUNNEL},
    "inputs": T("Appendix: inputs"),
}
_Part = tuple[str, Text, Callable[[Subject], Iterable[Block]]]  # what chooses it, its title and its writer
_BODY: tuple[_Part, ...] = (
    ("basis", T("Basis"), setting.basis),
    (TUNNEL.key, T("The tunnel"), setting.the_tunnel),
    ("basis", T("Procedure and method"), setting.procedure),
    ("basis", T("Grades and acceptance"), setting.grades),
    ("initial", T("Risk factors"), findings.factors),
    ("initial", T("Initial risk"), findings.initial),
    ("measures", T("Measures"), findings.measures),
    ("measures", T("Residual risk"), findings.residual),
    ("conclusion", T("Conclusion"), findings.conclusion),
)
_REGISTER = T("Risk register")


def _revisions(project: Project) -> ResultTable:
    """With none entered, it has a line to fill in by hand."""
    records = [record for _, record in project.inputs(RISK)[REVISIONS.key].records()] or [{}]
    rows = [[column.words(record.get(column.key)) for column in REVISIONS.columns] for record in records]
    return ResultTable.of(REVISIONS.title, [column.name for column in REVISIONS.columns], rows)


def _appendices(it: Subject, chapters: Collection[str], progress: Progress) -> list[Block]:
    parts = (
        (_REGISTER, list(appendices.register(it)) if "measures" in chapters else []),
        (T("Results of each method"), appendices.working(it, chapters, progress)),
        (
            T("The methods, and how they differ from their sources"),
            list(appendices.methods(it)) if "basis" in chapters else [],
        ),
        (T("Inputs"), list(appendices.inputs(it)) if "inputs" in chapters else []),
    )
    blocks, is_landscape = list[Block](), False
    for letter, (title, own) in zip(ascii_uppercase, (part for part in parts if part[1]), strict=False):
        name = T("Appendix {letter}  {title}", letter=letter, title=title)
        turns = not blocks or is_landscape
        is_landscape = title is _REGISTER
        blocks += [Chapter(name, turns, is_landscape), *numbered(letter, title, own, True)]
    return blocks


def full_report(project: Project, assessments: Assessments, chapters: Collection[str], progress: Progress) -> Report:
    it = Subject(project, Clearance(project, assessments, progress.part(0, 0.1)))
    # Leaving out the summary must not leave out what it warns of.
    blocks: list[Block] = (
        [Chapter(T("Summary")), *findings.in_brief(it)] if "summary" in chapters else findings.warnings(it)
    )
    for number, (_, title, write) in enumerate((part for part in _BODY if part[0] in chapters), 1):
        blocks += [Chapter(joined((str(number), title), "  ")), *numbered(str(number), title, list(write(it)))]
    blocks += _appendices(it, chapters, progress.part(0.1, 1))
    report = framed(project, T("Tunnel risk assessment"), blocks)
    return replace(report, cover="cover" in chapters, revisions=_revisions(project))
