"""The rules on a row's level of risk. A rating can hold a face, and lifts no other rule's objection."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from engine.base.i18n import T, Words, as_sentence, sentences
from engine.clearance.entries import Entry
from engine.clearance.filing import file_entries, stored_place
from engine.clearance.judge import verdict_on
from engine.clearance.lifts import Lifts, without
from engine.clearance.objections import RELEASE_IT, Lifted, Objection, bad_input
from engine.clearance.ratings import Rating, has_classes, proposal, rate, rate_alone
from engine.methods.common.signs import Decision, Reason, Verdict
from engine.methods.risk.inputs.scheme import Scheme
from engine.project.project import Project
from engine.project.register_table import HAZARD, RATED_AT, STRETCH
from engine.project.topics import risk_scheme
from engine.site.hazards import INRUSH, KINDS, HazardKind
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.columns import Cell
from engine.tables.dates import date_of

_CLOSE_IT = T(
    "Put its measures in place and close them out in the register with a lower residual risk, or enter a release."
)


def rating_cannot_be_read(entry: Entry) -> Objection:
    finding, remedy = T("its rating cannot be read."), T("Mend it in the register, or mend the risk matrix.")
    return Objection("risk", Decision.NOT_CLEARED, entry.kind, finding, remedy, Lifted.NEVER)


def rated_level_is_not_accepted(kind: HazardKind, rating: Rating, is_listed: bool = False) -> Objection | None:
    """Only a release lifts a stop. What is less than that goes with the measures that have been closed out."""
    stops = rating.worst.at_face is Decision.STOP
    level = rating.worst if stops else rating.standing
    finding = T("the engineer rates the risk as {level}.", level=level.name)
    finding = finding if rating.by_engineer else T("the panel's result puts the risk at {level}.", level=level.name)
    remedy = sentences(as_sentence(level.requires), RELEASE_IT) if stops else _CLOSE_IT
    objection = Objection("risk", level.at_face, kind, finding, remedy, extreme=stops, seen=is_listed)
    return objection if level.at_face else None


def proposed_level_would_stop(entry: Entry, rating: Rating) -> Objection | None:
    """Where no other rule has anything to say of the row, a person must look at it."""
    if rating.before.at_face is not Decision.STOP or entry.verdict.decision or entry.verdict.lifted:
        return None
    finding = T("the proposed risk is {level}.", level=rating.before.name)
    remedy = T("Confirm or override it in the register.")
    return Objection("risk", Decision.NOT_CLEARED, entry.kind, finding, remedy, Lifted.NEVER)


def _objection(scheme: Scheme, entry: Entry, own: Mapping[str, Cell]) -> Objection | None:
    if entry.kind is INRUSH and not entry.chainage and not has_classes(own):
        return None  # a panel on no stretch is a study of the whole tunnel
    if entry.section is None:
        return bad_input(entry.kind) if entry.is_listed or entry.kind is INRUSH else None
    if not (rating := rate(scheme, entry, own)):
        return rating_cannot_be_read(entry) if has_classes(own) or entry.kind is INRUSH else None
    if rating.by_engineer or entry.kind is INRUSH:
        found = rated_level_is_not_accepted(entry.kind, rating, entry.is_listed)
    else:
        found = proposed_level_would_stop(entry, rating)
    if found and rating.is_raised:
        found = replace(found, date=date_of(own.get(RATED_AT)), outlasts_releases=True)
    return found or (None if rating.is_readable else rating_cannot_be_read(entry))


def _with_objection(site: Site, lifts: Lifts, entry: Entry, objection: Objection) -> Entry:
    def reasons() -> list[Reason]:
        return [*entry.verdict.reasons, *(one.reason(site) for one in lifts.remainder(objection).objections)]

    own, other = verdict_on([objection], lifts, reasons), entry.verdict
    verdict = Verdict(max(own.decision, other.decision), reasons, other.lifted or own.lifted, other.released)
    return replace(entry, verdict=verdict, unrated=other)


def _left_behind(project: Project, entries: Sequence[Entry], filed: Mapping[int, int]) -> Iterator[Objection]:
    """A rating still holds the ground that it was given on, though its row was renamed, moved or deleted."""
    stored, matrix, followed = project.register, risk_scheme(project).matrix, defaultdict[int, list[Place]](list)
    for at, row in filed.items():
        followed[row] += filter(None, [entries[at].place])
    for row, own in stored.records():
        kind, place = KINDS.get(str(own.get(HAZARD))), stored_place(stored, row)
        if not (matrix and kind and place and has_classes(own)) or (row in followed and STRETCH not in own):
            continue
        if found := rated_level_is_not_accepted(kind, rate_alone(matrix, own)):
            remedy = T("Its row has changed or gone. Rate it again in the register, or clear its entry there.")
            parts = without(place if kind.at_a_point else project.site.extent(place), followed[row])
            yield from (replace(found, place=part, remedy=remedy) for part in parts)


def with_ratings_judged(
    project: Project, lifts: Lifts, entries: Sequence[Entry]
) -> tuple[list[Entry], list[Objection]]:
    site, scheme, stored = project.site, risk_scheme(project), project.register
    filed, records = file_entries(site.alignment, entries, stored), dict(stored.records())
    judged, objections = list(entries), list[Objection]()

    def is_plainly_accepted(entry: Entry) -> bool:
        classes = None if entry.is_listed or entry.kind is INRUSH else proposal(scheme, entry)
        return bool(classes and scheme.matrix and scheme.matrix.level(*classes).at_face is not Decision.STOP)

    for at, entry in enumerate(entries):
        own = records[filed[at]] if at in filed else {}
        if (own or not is_plainly_accepted(entry)) and (found := _objection(scheme, entry, own)):
            name: Words = "" if entry.place else entry.chainage or entry.name
            place = site.extent(entry.place) if entry.place and not entry.kind.at_a_point else entry.place
            objections.append(replace(found, place=place, name=name))
            judged[at] = _with_objection(site, lifts, entry, objections[-1])
    return judged, [*objections, *_left_behind(project, entries, filed)]
