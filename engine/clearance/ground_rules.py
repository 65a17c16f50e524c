"""The rules on one assessed stretch, wall or slope. None of them knows where the faces are."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from engine.base.i18n import T, Words, sentences
from engine.clearance.objections import RELEASE_IT, Lifted, Objection, guard
from engine.methods.common.coverage import with_origin
from engine.methods.common.hazard import Hazard
from engine.methods.common.signs import Decision, Signs
from engine.presentation.severity import Grade
from engine.site import ground_table as ground
from engine.site.facts import DESCRIBED, ROCK_CLASS, Fact
from engine.site.hazards import COLLAPSE, MONITORING, SLOPE, WALL, WATER, HazardKind
from engine.site.places import Place
from engine.site.site import Site
from engine.site.vocabulary import WORST_STATE

CLASS_V, CLASS_VI = 4, 5  # counted from 0
DRAIN = sentences(T("Stop, probe ahead, and drain or grout."), RELEASE_IT)
DESIGN_FOR_IT = sentences(T("Have the support and the method designed for this ground."), RELEASE_IT)
DIG_IN_PARTS = T("Dig it in parts, by benches, CD or CRD, and enter that method.")


@dataclass(frozen=True, slots=True)
class Assessed:
    site: Site
    kind: HazardKind
    hazard: Hazard
    section: int
    signs: Signs
    locate: Callable[[], Place | None]

    @property
    def grade(self) -> Words:
        grade = self.hazard.grade(self.section)
        return grade.name if isinstance(grade, Grade) else grade

    def facts(self, subject: str) -> Sequence[Fact]:
        return (
            [fact for fact in self.signs.stretch.facts.get(subject, ()) if not fact.vague] if self.signs.stretch else ()
        )

    def worst(self, subject: str, least: float) -> Fact | None:
        return max((fact for fact in self.facts(subject) if fact.high >= least), key=lambda f: f.high, default=None)

    def unknown(self, rule: str, finding: Words, remedy: Words) -> Objection:
        """Where a wall or a slope has been entered, its hazard applies."""
        lifted = Lifted.BY_EXEMPTION if self.kind.covers_tunnel else Lifted.NEVER
        return Objection(rule, Decision.NOT_CLEARED, self.kind, finding, remedy, lifted)


def grade_calls_for_a_stop(it: Assessed) -> Objection | None:
    if it.hazard.stop(it.section):
        finding = T("graded {grade}, which calls for a stop.", grade=it.grade)
        doubts = it.hazard.drivers(it.section) if it.kind is SLOPE else ""
        remedy = sentences(it.hazard.measures(it.section), RELEASE_IT)
        return Objection(
            "grade",
            Decision.STOP,
            it.kind,
            sentences(finding, doubts),
            remedy,
            extreme=it.signs.extreme,
            reach=it.signs.reach,
        )
    return None


def grade_only_just_misses_a_stop(it: Assessed) -> Objection | None:
    """The papers' grades can get milder as an input gets worse. This keeps the stop from doing so."""
    if not it.signs.milder_stops or it.hazard.stop(it.section):
        return None
    finding = T("graded {grade}, but values no worse than these get a grade that calls for a stop.", grade=it.grade)
    if it.kind is COLLAPSE:
        finding = T("graded {grade}, but grade III or worse is as likely as not.", grade=it.grade)
    remedy = DRAIN if it.kind is WATER else T("Strengthen the support, correct the worst factors, and assess again.")
    return Objection("near_grade", Decision.STOP, it.kind, finding, remedy, extreme=it.signs.extreme)


def too_little_is_known(it: Assessed) -> Objection | None:
    if it.signs.unknowns and it.kind.covers_tunnel:
        finding = T("not known, and at its worst a reason to stop: {values}.", values=it.signs.unknowns)
        remedy = T("Enter it under Tunnel › Ground, or say under Does not apply why this hazard is none here.")
        if it.kind is COLLAPSE:
            remedy = T("Enter it under Tunnel › Ground. The span and the crew's practice can go under Whole tunnel.")
        return it.unknown("unknown", finding, remedy)
    if it.signs.unknowns or not it.hazard.decided(it.section):
        return it.unknown("unknown", T("{grade}.", grade=it.grade), it.hazard.measures(it.section))
    return None


def inflow_is_in_its_worst_grade(it: Assessed) -> Objection | None:
    measured = it.worst(ground.INFLOW.key, WORST_STATE)
    if value := it.signs.worst_inflow or (measured and with_origin(measured)):
        finding = T("the inflow is in its worst grade: {value}.", value=value)
        return Objection("inflow", guard(it.site, "inflow"), WATER, finding, DRAIN, extreme=True)
    return None


def water_is_expected_to_gush(it: Assessed) -> Objection | None:
    """A long forecast often mentions small jets in passing. From a description, only the alarming words count."""
    described = [fact for fact in it.facts(DESCRIBED[ground.GROUNDWATER.key]) if fact.alarming]
    stated = [fact for fact in it.facts(ground.GROUNDWATER.key) if fact.high == WORST_STATE or fact.alarming]
    if fact := next(iter(stated + described), None):
        finding = T("water gushes: {value}.", value=with_origin(fact))
        return Objection("gushing", guard(it.site, "gushing"), WATER, finding, DRAIN, extreme=True)
    return None


def water_is_not_understood(it: Assessed) -> Objection | None:
    if it.signs.water_not_understood:
        finding = T("what is written of the groundwater names no state.")
        remedy = T("Pick a word for it in the ground table, or add yours under Words.")
        return Objection("unknown", Decision.NOT_CLEARED, WATER, finding, remedy, Lifted.NEVER)
    return None


def wet_where_water_is_said_not_to_apply(it: Assessed) -> Objection | None:
    dry = [one for one in it.site.exemptions if one.hazard == WATER.key] if it.signs.wet else ()
    if dry and (place := it.locate()) and any(it.site.meet(place, one.place) for one in dry):
        finding = T("water is said not to apply here, but the groundwater is in state III or IV.")
        return Objection(
            "not_dry",
            Decision.NOT_CLEARED,
            WATER,
            finding,
            T("Assess the water here, and take it out of Does not apply."),
        )
    return None


def full_face_in_weak_rock(it: Assessed) -> Objection | None:
    weak, decision = it.worst(ROCK_CLASS, CLASS_V), guard(it.site, "full_face")
    rock = with_origin(weak) if weak else T("geology in its worst state") if it.signs.geology_worst else ""
    if it.signs.full_face and rock:
        return Objection("full_face", decision, COLLAPSE, T("dug full face in {rock}.", rock=rock), DIG_IN_PARTS)
    if it.signs.full_face is False or not (rock or it.signs.rock_may_be_weak):
        return None
    rock, held = rock or T("rock that may be of class Ⅴ or Ⅵ"), min(decision, Decision.NOT_CLEARED)
    if it.signs.full_face:
        return Objection("full_face", held, COLLAPSE, T("dug full face in {rock}.", rock=rock), DIG_IN_PARTS)
    finding = T("the method is not known, in {rock}.", rock=rock)
    return Objection("full_face", held, COLLAPSE, finding, DIG_IN_PARTS, Lifted.NEVER)


def geology_is_at_its_worst(it: Assessed) -> Objection | None:
    sixth = it.worst(ROCK_CLASS, CLASS_VI)
    if sixth or it.signs.geology_worst:
        finding = T("{grade}.", grade=with_origin(sixth) if sixth else T("geology in its worst state"))
        return Objection("geology", guard(it.site, "geology"), COLLAPSE, finding, DESIGN_FOR_IT, extreme=bool(sixth))
    return None


def geology_is_not_known(it: Assessed) -> Objection | None:
    if it.signs.rock_unknown or (it.signs.geology_worst is None and guard(it.site, "geology")):
        finding = T("too little is known of the geology to rule out its worst state.")
        return it.unknown(
            "geology_unknown", finding, T("Enter the rock class, the integrity, the depth and the groundwater.")
        )
    return None


def practice_is_at_its_worst(it: Assessed) -> Objection | None:
    if it.signs.worst_practice:
        finding = T("in the worst state: {factors}.", factors=it.signs.worst_practice)
        return Objection(
            "practice", guard(it.site, "practice"), COLLAPSE, finding, T("Put it right, and assess again.")
        )
    return None


def face_is_worse_than_expected(it: Assessed) -> Objection | None:
    rows = it.signs.stretch.observations if it.signs.stretch else ()
    met = [
        fact
        for one in rows
        if one.source == ground.FACE
        for fact in one.facts.get(ROCK_CLASS, ())
        if fact in it.facts(ROCK_CLASS)
    ]
    told = (facts for one in rows for facts in (one.design_facts, {} if one.source == ground.FACE else one.facts))
    expected = [fact for facts in told for fact in facts.get(ROCK_CLASS, ())] if met else ()
    if not expected:
        return None
    worst, before = (max(facts, key=lambda fact: fact.high) for facts in (met, expected))
    if worst.high > before.high:
        finding = T(
            "the face is of {met}, where {expected} was expected.", met=with_origin(worst), expected=with_origin(before)
        )
        remedy = sentences(T("Have the class and the support reviewed."), RELEASE_IT)
        return Objection("surprise", guard(it.site, "surprise"), COLLAPSE, finding, remedy)
    return None


def point_is_in_alarm(it: Assessed) -> Objection | None:
    if it.signs.alarm:
        remedy = sentences(it.hazard.measures(it.section), RELEASE_IT)
        return Objection("alarm", Decision.STOP, MONITORING, it.signs.alarm, remedy, extreme=True, blocks_way=True)
    return None


def point_cannot_be_judged(it: Assessed) -> Objection | None:
    """One that is known to have moved far, or to be speeding up, counts anywhere on the way out."""
    if it.signs.unknowns:
        objection = it.unknown("reading_unknown", it.signs.unknowns, it.hazard.measures(it.section))
        return replace(objection, blocks_way=it.signs.extreme)
    return None


_OF_ALL = (grade_calls_for_a_stop, grade_only_just_misses_a_stop, too_little_is_known)
RULES: dict[HazardKind, Sequence[Callable[[Assessed], Objection | None]]] = {
    WATER: (*_OF_ALL, inflow_is_in_its_worst_grade, water_is_expected_to_gush),
    COLLAPSE: (
        *_OF_ALL,
        full_face_in_weak_rock,
        geology_is_at_its_worst,
        geology_is_not_known,
        practice_is_at_its_worst,
        face_is_worse_than_expected,
        water_is_not_understood,
        wet_where_water_is_said_not_to_apply,
    ),
    WALL: _OF_ALL,
    SLOPE: _OF_ALL,
    MONITORING: (point_is_in_alarm, point_cannot_be_judged),
}
