"""The rules on what was seen to happen. A later and better row lifts none of these; only a release does."""

from collections.abc import Iterator

from engine.base.i18n import T, Words, sentences
from engine.clearance.ground_rules import CLASS_V, CLASS_VI, DESIGN_FOR_IT, DIG_IN_PARTS, DRAIN
from engine.clearance.objections import RELEASE_IT, Objection, guard
from engine.methods.common.coverage import with_origin
from engine.methods.common.signs import Decision, Record
from engine.site import ground_table as ground
from engine.site.facts import ROCK_CLASS, WATER_SUBJECTS, Fact, Facts
from engine.site.hazards import COLLAPSE, WATER
from engine.site.observations import Observation
from engine.site.site import Site
from engine.site.stock_words import FALL, INRUSH
from engine.site.vocabulary import WORST_STATE


def _collapse(size: Words) -> Objection:
    finding = T("a collapse or the like has happened, and is not closed: {size}.", size=size)
    remedy = sentences(T("Keep everyone out beyond it, and secure it."), RELEASE_IT)
    return Objection("incident", Decision.STOP, COLLAPSE, finding, remedy, extreme=True, blocks_way=True)


def in_an_assessment(site: Site, record: Record) -> Iterator[Objection]:
    if record.collapse:
        yield _collapse(record.collapse)
    if record.gushing:
        finding = T("water gushes: {value}.", value=T("the groundwater is in state IV"))
        yield Objection("gushing", guard(site, "gushing"), WATER, finding, DRAIN, extreme=True)
    if record.full_face_in_worst_geology:
        finding = T("dug full face in {rock}.", rock=T("geology in its worst state"))
        yield Objection("full_face", guard(site, "full_face"), COLLAPSE, finding, sentences(DIG_IN_PARTS, RELEASE_IT))


def _worst(known: Facts, subjects: tuple[str, ...], least: int) -> Fact | None:
    facts = (fact for subject in subjects for fact in known.get(subject, ()) if not (fact.vague or fact.foreseen))
    return max((fact for fact in facts if fact.high >= least or fact.alarming), key=lambda f: f.alarming, default=None)


def _weak_rock(site: Site, sketch: Observation) -> Fact | None:
    """By its own class, or else by the one that was expected there."""
    others = [] if ROCK_CLASS in sketch.facts else site.stretches_on(sketch.place)
    known = (sketch.facts, *(facts for one in others for facts in (one.facts, one.replaced)))
    return next(filter(None, (_worst(facts, (ROCK_CLASS,), CLASS_V) for facts in known)), None)


def in_a_sketch(site: Site, sketch: Observation) -> Iterator[Objection]:
    """Water that a sketch calls by an alarming word, or measures in the worst grade, is an inrush."""
    if fall := _worst(sketch.facts, (FALL,), 0):
        yield _collapse(with_origin(fall))
    if burst := _worst(sketch.facts, (INRUSH,), 0):
        finding = T("an inrush has happened, and is not closed: {value}.", value=with_origin(burst))
        yield Objection("incident", Decision.STOP, WATER, finding, DRAIN, extreme=True, blocks_way=True)
    if water := _worst(sketch.facts, WATER_SUBJECTS, WORST_STATE):
        finding = T("water gushes: {value}.", value=with_origin(water))
        inrush = water.alarming or bool(_worst(sketch.facts, (ground.INFLOW.key,), WORST_STATE))
        yield Objection("gushing", guard(site, "gushing"), WATER, finding, DRAIN, extreme=True, blocks_way=inrush)
    if _worst(sketch.facts, (ground.METHOD.key,), WORST_STATE) and (rock := _weak_rock(site, sketch)):
        finding = T("dug full face in {rock}.", rock=with_origin(rock))
        yield Objection("full_face", guard(site, "full_face"), COLLAPSE, finding, sentences(DIG_IN_PARTS, RELEASE_IT))
    if sixth := _worst(sketch.facts, (ROCK_CLASS,), CLASS_VI):
        finding = T("{grade}.", grade=with_origin(sixth))
        yield Objection("geology", guard(site, "geology"), COLLAPSE, finding, DESIGN_FOR_IT, extreme=True)
