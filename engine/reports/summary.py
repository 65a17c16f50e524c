"""The assessments of a whole project, and their conclusion."""

from collections.abc import Sequence
from pathlib import Path

from engine.base.i18n import T, Text, joined, sentences
from engine.base.problems import Level
from engine.base.progress import Progress
from engine.clearance.assessing import Assessments
from engine.clearance.entries import Entry, list_entries
from engine.clearance.faces import decision
from engine.methods.common.sections import some_names
from engine.presentation.blocks import Caution, Finding, Paragraph, ResultTable
from engine.project.example import uses_example
from engine.project.project import Project
from engine.project.topics import TOPICS
from engine.reports.chainage_checks import chainage_checks
from engine.reports.register import Register


def provenance_cautions(project: Project, assessments: Assessments) -> list[Caution]:
    """Where the results do not rest on the site's own, complete data."""
    examples, weighted, doubted = list[Text](), list[Text](), list[Text]()
    for key, one in assessments.items():
        title = TOPICS[key].report_title
        if uses_example(TOPICS[key], one.inputs):
            examples.append(title)
        if one.result and one.result.uses_example_weights():
            weighted.append(title)
        if any(
            p.level > Level.NOTE for problems in (one.problems, project.import_notes.get(key, ())) for p in problems
        ):
            doubted.append(title)
    texts = (
        (examples, T("Example data, not this site's, are used in: {methods}.", methods=joined(examples))),
        (weighted, T("Example weights are used in: {methods}.", methods=joined(weighted))),
        (doubted, T("The inputs have problems in: {methods}.", methods=joined(doubted))),
    )
    return [Caution(text) for methods, text in texts if methods]


def numeral_note(entries: Sequence[Entry]) -> list[Paragraph]:
    both = {"flood", "collapse"} <= {entry.method.key for entry in entries}
    return [Paragraph(T("The worst grade is I for water, but IV for collapse. Go by the words."))] if both else []


def conclusion(project: Project, entries: Sequence[Entry]) -> list[Finding | Caution]:
    site, graded = project.site, [entry for entry in entries if entry.severity is not None]
    blocks: list[Finding | Caution] = []
    if decisions := [(site.face_name(face), *decision(site, entries, face.place)) for face in site.faces if face.place]:
        lines = (T("{name}: {verdict}.", name=name, verdict=word) for name, word, _ in decisions)
        blocks.append(Finding(sentences(*lines), max(severity for *_, severity in decisions)))
    if graded:
        worst = graded[0]
        text = T(
            "Assessments that call for work to stop: {stops} of {total}. The worst is {name}: {hazard}, {grade}.",
            stops=sum(entry.stops for entry in graded),
            total=len(graded),
            name=joined((worst.short_name, worst.chainage), " "),
            hazard=worst.kind.name,
            grade=worst.grade_words,
        )
        blocks.append(Finding(text, worst.severity))
    if missing := sum(entry.section is None for entry in entries):
        blocks.append(Caution(T("Not assessed because of bad inputs, and possibly worse: {count}.", count=missing)))
    if undecided := [e for e in entries if e.section is not None and not e.decided and not e.stops]:
        names = some_names([joined((entry.kind.name, entry.name), " · ") for entry in undecided[:3]], len(undecided))
        blocks.append(Caution(T("Not decided, and possibly worse: {names}.", names=names)))
    return blocks


def write_register(path: Path, project: Project, assessments: Assessments, progress: Progress) -> None:
    from engine.writing.workbook import write_results  # loads openpyxl

    found = list_entries(project.site, assessments, progress.part(0, 0.1))
    notes = [(block.text,) for block in (*conclusion(project, found), *provenance_cautions(project, assessments))]
    tables = (
        Register(project.site, found, project.register).table(),
        chainage_checks(project.site, found),
        ResultTable.of(T("Conclusion"), [T("Conclusion")], notes),
    )
    write_results(path, tables, progress.part(0.1, 1))
