"""The conclusion on a whole project."""

from collections.abc import Sequence

from engine.base.i18n import T, Text, Words, joined, sentences
from engine.base.problems import Level
from engine.clearance.assessing import Assessments
from engine.clearance.decisions import Clearance
from engine.clearance.entries import Entry
from engine.methods.common.sections import some_names
from engine.presentation.blocks import Caution, Finding, Paragraph, ResultTable, Value
from engine.presentation.severity import Grade, Severity
from engine.project.example import uses_example
from engine.project.project import Project
from engine.project.topics import TOPICS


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
    if not {"flood", "collapse"} <= {entry.method.key for entry in entries}:
        return []
    text = T(
        "Here the papers' numerals are kept. The worst water grade is I; the worst collapse grade, and "
        "the worst state of a factor, is IV."
    )
    return [Paragraph(text)]


def face_findings(clearance: Clearance) -> list[Finding]:
    """One for all the faces."""
    lines = (T("{name}: {verdict}.", name=one.name, verdict=one.words) for one in clearance.faces)
    return [Finding(sentences(*lines), max(one.severity for one in clearance.faces))] if clearance.faces else []


def reasons_table(clearance: Clearance) -> ResultTable:
    rows: list[tuple[Value, ...]] = []
    for one in clearance.faces:
        told: list[tuple[Words, Words]] = [(reason.message, reason.remedy) for reason in one.reasons]
        told += [(words, "") for words in (*one.lifted, *one.cautions)]
        decision = Grade("", one.words, one.severity)
        rows += [(one.name, decision, *cells) for cells in told or [(T("No rule objects."), "")]]
    return ResultTable.of(
        T("Reasons at the faces"), [T("Face"), T("Decision"), T("Reason"), T("What would clear it")], rows
    )


def loosened_caution(clearance: Clearance) -> list[Caution]:
    text = T("The site has loosened these rules: {rules}.", rules=joined(clearance.loosened, "; "))
    return [Caution(text)] if clearance.loosened else []


def conclusion(clearance: Clearance) -> list[Finding | Caution]:
    return [*face_findings(clearance), *assessment_findings(clearance)]


def assessment_findings(clearance: Clearance) -> list[Finding | Caution]:
    entries = clearance.register.entries
    graded = [entry for entry in entries if entry.severity is not None or entry.stops]
    blocks: list[Finding | Caution] = []
    if graded:
        worst = graded[0]
        text = T(
            "Assessments that call for work to stop: {stops} of {total}. The worst is {name}: {hazard}, {grade}.",
            stops=sum(entry.stops for entry in graded),
            total=len(entries),
            name=joined((worst.short_name, worst.chainage), " "),
            hazard=worst.kind.name,
            grade=worst.grade.name if isinstance(worst.grade, Grade) else worst.grade,
        )
        blocks.append(Finding(text, Severity.EXTREME if any(entry.stops for entry in graded) else worst.severity))
    if missing := sum(entry.section is None for entry in entries):
        blocks.append(Caution(T("Not assessed because of bad inputs, and possibly worse: {count}.", count=missing)))
    if undecided := [e for e in entries if e.section is not None and not e.decided and not e.stops]:
        names = some_names(
            [joined((entry.kind.name, entry.short_name or entry.chainage), " · ") for entry in undecided[:3]],
            len(undecided),
        )
        blocks.append(Caution(T("Not cleared, and possibly worse: {names}.", names=names)))
    return [*blocks, *loosened_caution(clearance)]
