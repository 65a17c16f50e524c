"""The assessments of a whole project, and their conclusion."""

from collections.abc import Sequence
from pathlib import Path

from engine.base.i18n import T, Text, joined, sentences
from engine.base.problems import Level
from engine.base.progress import Progress
from engine.clearance.entries import Assessments, Entry, list_entries
from engine.clearance.faces import decision, face_name
from engine.methods.catalogue import METHODS
from engine.methods.common.method import Assessment, Method
from engine.methods.common.sections import some_names
from engine.presentation.blocks import Caution, Finding, Paragraph, ResultTable
from engine.project.example import uses_example
from engine.project.project import Project
from engine.reports.profile import chainage_checks, faces_of
from engine.reports.register import Register


def methods_with_data(project: Project) -> list[Method]:
    return [
        method for key, method in METHODS.items() if key in project.methods and method.has_data(project.methods[key])
    ]


def assess_all(project: Project, known: Assessments, progress: Progress, fully: bool = False) -> dict[str, Assessment]:
    """A known assessment is used if it is of the same inputs. `fully` adds the long work, such as the slope's study."""
    methods = methods_with_data(project)
    found = {}
    for method in progress.part(0, 0.1 if fully else 1).track(methods, len(methods)):
        ready, inputs = known.get(method.key), project.methods[method.key]
        found[method.key] = ready if ready and ready.inputs is inputs else method.assess(inputs, progress.part(0, 0))
    return (
        {key: METHODS[key].work_further(one, progress.part(0.1, 1)) for key, one in found.items()} if fully else found
    )


def provenance_cautions(project: Project, assessments: Assessments) -> list[Caution]:
    """Where the results do not rest on the site's own, complete data."""
    examples, weighted, doubted = list[Text](), list[Text](), list[Text]()
    for key, one in assessments.items():
        title = METHODS[key].report_title
        if uses_example(METHODS[key], one.inputs):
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
    graded = [entry for entry in entries if entry.severity is not None]
    blocks: list[Finding | Caution] = []
    if decisions := [(face_name(face), *decision(entries, face)) for face in faces_of(project)]:
        lines = (T("{name}: {verdict}.", name=name, verdict=word) for name, word, _ in decisions)
        blocks.append(Finding(sentences(*lines), max(severity for *_, severity in decisions)))
    if graded:
        worst = graded[0]
        text = T(
            "Assessments that call for work to stop: {stops} of {total}. The worst is {name}: {hazard}, {grade}.",
            stops=sum(entry.stops for entry in graded),
            total=len(graded),
            name=joined((worst.name, worst.chainage if worst.chainage != worst.name else ""), " "),
            hazard=worst.kind.name,
            grade=worst.grade_words,
        )
        blocks.append(Finding(text, worst.severity))
    if missing := sum(entry.section is None for entry in entries):
        blocks.append(Caution(T("Not assessed because of bad inputs, and possibly worse: {count}.", count=missing)))
    if undecided := [entry for entry in graded if not entry.decided and not entry.stops]:
        names = some_names([joined((entry.kind.name, entry.name), " · ") for entry in undecided[:3]], len(undecided))
        blocks.append(Caution(T("Not decided, and possibly worse: {names}.", names=names)))
    return blocks


def write_register(path: Path, project: Project, assessments: Assessments, progress: Progress) -> None:
    from engine.writing.workbook import write_results  # loads openpyxl

    found = list_entries(assessments, progress.part(0, 0.1))
    notes = [(block.text,) for block in (*conclusion(project, found), *provenance_cautions(project, assessments))]
    tables = (
        Register(found, project.register).table(),
        chainage_checks(project, found),
        ResultTable.of(T("Conclusion"), [T("Conclusion")], notes),
    )
    write_results(path, tables, progress.part(0.1, 1))
