"""The chapters that give the risks: their factors, their levels before and after the measures, and the conclusion."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from engine.base.i18n import T, Words, joined, sentences
from engine.clearance.decisions import FaceDecision
from engine.clearance.entries import Entry
from engine.methods.risk.inputs.scheme import PLACEHOLDER
from engine.methods.risk.inputs.tables import CONCLUSION, LEVEL, WRITTEN_ON
from engine.presentation.blocks import Block, Caution, Finding, Heading, Opinion, Paragraph, ResultTable, Value
from engine.presentation.drawing import WIDTH
from engine.presentation.severity import Grade, Severity
from engine.reports import summary
from engine.reports.assessment.drafts import named
from engine.reports.assessment.numbering import headed
from engine.reports.assessment.subject import Subject
from engine.reports.daily.decision import alike, term_words
from engine.reports.profile import profile
from engine.reports.register_tables import NOT_RATED, UNCONFIRMED, RegisterFields
from engine.reports.tally import Tally
from engine.site.hazards import WALL

_MOST_ROWS, _MOST_OF_A_HAZARD, _MOST_REASONS = 30, 4, 6
_LONGEST = 400  # characters
_PRINTED_GROUPS = 120  # of measures; the register has any others
_LENGTHS = T("Each metre counts once in each tube, at its worst level. Walls, slopes and points have no length.")
_SAID_ELSEWHERE = ("grade", "near_grade", "risk")


def _cut_short(words: Words) -> Words:
    """Never inside a number, which would then read as another."""
    return words if len(text := str(words)) <= _LONGEST else text[:_LONGEST].rstrip("0123456789.+") + "…"


def _numbers(lines: Sequence[int]) -> str:
    """Of the register's rows, with runs drawn together."""
    runs = [
        [line + 1 for _, line in run] for _, run in groupby(enumerate(sorted(lines)), lambda pair: pair[1] - pair[0])
    ]
    return str(_cut_short(", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)))


def _serious(it: Subject) -> list[int]:
    """The lines that are high or worse, before or after, or that are not rated; the worst first."""
    ratings = it.before.ratings
    return [line for line in it.before.lines() if not (own := ratings[line]) or own.worst.severity >= Severity.HIGH]


def _some(it: Subject, lines: Sequence[int]) -> tuple[RegisterFields, list[Paragraph]]:
    more = T("These are the worst {count} of {total}. The register lists all.", count=_MOST_ROWS, total=len(lines))
    fields = RegisterFields(it.clearance.register, lines[:_MOST_ROWS])
    return fields, [Paragraph(more)] if len(lines) > _MOST_ROWS else []


def _face_table(faces: Sequence[FaceDecision]) -> ResultTable:
    def why(one: FaceDecision) -> Words:
        return term_words(one) if one.holds_to else _cut_short(one.reasons[0].message)

    rows = [(one.name, Grade("", one.words, one.severity), why(one)) for one in faces]
    return ResultTable.of(
        T("The faces today"), [T("Face"), T("Decision"), T("First reason, or how far it holds")], rows
    )


def cautions(it: Subject) -> list[Caution]:
    """What the one who signs must know, whichever chapters are printed."""
    texts = [one.text for one in summary.provenance_cautions(it.project, it.clearance.assessments)]
    texts += [PLACEHOLDER] if it.clearance.register.scheme.is_placeholder else []
    if unconfirmed := sum(not one.by_engineer for one in it.before.ratings if one):
        texts.append(
            T("Ratings that the program has proposed and no engineer has confirmed: {count}.", count=unconfirmed)
        )
    return [Caution(sentences(*texts))] if texts else []


def _held(it: Subject) -> Iterator[Finding | Caution]:
    entries = it.clearance.register.entries
    if stopped := [line for line, one in enumerate(entries) if one.stops]:
        yield Finding(T("These call for a stop: {risks}.", risks=named(it.before, stopped)), Severity.EXTREME)
    if doubted := [line for line, one in enumerate(entries) if not one.decided]:
        yield Caution(T("Not cleared, and possibly worse: {names}.", names=named(it.before, doubted)))


def warnings(it: Subject) -> list[Block]:
    return [*_held(it), *summary.loosened_caution(it.clearance), *cautions(it)]


def in_brief(it: Subject) -> list[Block]:
    faces = [_face_table(it.clearance.faces)] if it.clearance.faces else []
    levels = [it.before.finding(), *([it.before.standing(), it.after.finding()] if it.before.matrix else [])]
    return [*levels, *faces, *warnings(it)]


def _factors_of(entries: Sequence[Entry]) -> Words:
    """What the method weighs most, and then what each rule has found."""
    found = {
        reason.rule: joined((one.chainage if len(entries) > 1 else "", reason.finding), ": ")
        for one in reversed(entries)
        for reason in one.verdict.reasons
        if reason.rule not in _SAID_ELSEWHERE
    }
    drivers = entries[0].drivers
    if entries[0].kind is WALL:
        drivers = T("Water pressure behind the wall. The model that governs: {model}.", model=drivers)
    return _cut_short(joined(filter(str, (drivers, *found.values())), "\n"))


def factors(it: Subject) -> list[Block]:
    """For each hazard, those of its worst stretches."""
    tally, groups = it.before, defaultdict[Words, dict[str, list[Entry]]](dict)
    for line in tally.lines():
        entry, level = tally.register.entries[line], tally.levels[line]
        own = groups[entry.kind.name]
        is_wanted = entry.section is not None and (not own or not level or level.severity >= Severity.HIGH)
        if is_wanted and ((text := str(entry.drivers)) in own or len(own) < _MOST_OF_A_HAZARD):
            own.setdefault(text, []).append(entry)

    def stretches(entries: Sequence[Entry]) -> Words:
        more = T("and {count} more", count=len(entries) - _MOST_OF_A_HAZARD) if len(entries) > _MOST_OF_A_HAZARD else ""
        return joined([*(one.chainage or one.name for one in entries[:_MOST_OF_A_HAZARD]), more], "\n")

    rows = [
        (name, stretches(entries), _factors_of(entries[:_MOST_OF_A_HAZARD]))
        for name, own in groups.items()
        for entries in own.values()
    ]
    structure = it.clearance.assessments.get("factors")
    deepest = structure.result.conclusion()[:1] if structure and structure.result else []
    return [
        Paragraph(T("For each hazard, these are the factors that weigh most where it is worst.")),
        ResultTable.of(T("The main risk factors"), [T("Hazard"), T("Stretch"), T("Factors")], rows),
        *(Paragraph(T("The structure of the causes of inrush: {finding}", finding=one.text)) for one in deepest),
    ]


def _spread(it: Subject, tally: Tally) -> Iterator[Block]:
    yield tally.finding()
    yield Paragraph(_LENGTHS)
    yield from tally.tables()
    if tally.matrix and (drawing := profile(it.project, tally.as_entries(), WIDTH, tally.worst_first)):
        yield replace(drawing, title=T("{risk} along the tunnel", risk=tally.title))


def initial(it: Subject) -> list[Block]:
    own, more = _some(it, lines := _serious(it))
    table = own.table(
        T("The risks that are high or worse"), own.number, own.place, own.hazard, own.result, own.classes, own.initial
    )
    return [
        Heading(T("Across the tunnel")),
        *_spread(it, it.before),
        *headed(T("The main risks"), lines, Paragraph(UNCONFIRMED), table, *more),
    ]


def _by_hazard_and_level(it: Subject) -> ResultTable:
    register, groups = it.clearance.register, defaultdict[tuple[Value, ...], list[int]](list)
    for line in it.before.lines():
        level = it.before.levels[line]
        if not level or level.severity > Severity.LOW or line in register.rows:
            hazard, grade = register.entries[line].kind.name, level.grade if level else NOT_RATED
            groups[hazard, grade, str(register.measures(line))].append(line)
    rows = [(hazard, level, _numbers(lines), text) for (hazard, level, text), lines in groups.items()]
    return ResultTable.of(
        T("Measures by hazard and level"), [T("Hazard"), LEVEL.name, T("No."), T("Measures")], rows[:_PRINTED_GROUPS]
    )


def _at_a_face(decided: FaceDecision) -> Iterator[Block]:
    groups = [own for (rule, _), own in alike(decided).items() if rule != "look_ahead" or decided.holds_to]
    rows: list[tuple[Words, Words]] = [
        (
            sentences(_cut_short(first.message), T("More like it: {count}.", count=len(more)) if more else ""),
            first.remedy,
        )
        for first, *more in groups[:_MOST_REASONS]
    ]
    if left_out := len(decided.reasons) - sum(map(len, groups[:_MOST_REASONS])):
        rows.append((T("More reasons: {count}. The appendix lists them all.", count=left_out), ""))
    if rows:
        yield ResultTable.of(joined((decided.name, decided.words), ": "), [T("Reason"), T("What would clear it")], rows)
    yield from map(Paragraph, decided.lifted)


def measures(it: Subject) -> list[Block]:
    own, more = _some(it, lines := _serious(it))
    follow_up = own.table(
        T("Who sees to the main risks"),
        own.number,
        own.place,
        own.hazard,
        own.owner,
        own.due,
        own.status,
        own.close_out,
    )
    at_faces = [block for one in it.clearance.faces for block in _at_a_face(one)]
    return [
        Heading(T("By hazard and level")),
        Paragraph(T("The numbers are those of the register. A low risk needs only the planned work and inspections.")),
        _by_hazard_and_level(it),
        *headed(T("Owners and dates"), lines, follow_up, *more),
        *headed(T("At the faces"), at_faces, *at_faces),
    ]


def residual(it: Subject) -> list[Block]:
    own, more = _some(it, lines := _serious(it))
    lowered = [one for one in it.after.ratings if one and one.after.severity < one.before.severity]
    about = T(
        "The residual risk is the engineer's rating with the measures in place, and is the initial one where none was "
        "given. Risks that the measures lower: {count}. Of these, closed out: {closed}. Until then the initial level "
        "stands.",
        count=len(lowered),
        closed=sum(one.is_closed for one in lowered),
    )
    fields = (own.number, own.place, own.hazard, own.initial, own.classes_after, own.residual, own.status)
    return [
        Heading(T("Across the tunnel")),
        Paragraph(about),
        *_spread(it, it.after),
        *headed(T("The main risks"), lines, own.table(T("The main risks after the measures"), *fields), *more),
    ]


def conclusion(it: Subject) -> list[Block]:
    """The program's own findings stand above the engineer's words, which may be older."""
    is_stale = it.written(CONCLUSION) and it.written(WRITTEN_ON) not in ("", it.mark)
    stale = Caution(T("The risks have changed since the text below was written. Read it again before signing."))
    return [
        *in_brief(it),
        *([stale] if is_stale else []),
        *it.paragraphs(CONCLUSION),
        Opinion(T("Supervising engineer's opinion"), it.project.detail("supervisor")),
    ]
