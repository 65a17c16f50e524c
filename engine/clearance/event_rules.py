"""The rules on what was seen to happen. A later and better row lifts none of these; only a release does."""

from collections.abc import Iterator

from engine.base.i18n import T, sentences
from engine.clearance.ground_rules import CLASS_V, DIG_IN_PARTS, DRAIN
from engine.clearance.objections import RELEASE_IT, Objection, guard
from engine.methods.common.coverage import with_origin
from engine.methods.common.signs import Decision, Record
from engine.site import ground_table as ground
from engine.site.facts import ROCK_CLASS, WATER_SUBJECTS, Fact
from engine.site.hazards import COLLAPSE, WATER
from engine.site.observations import Observation
from engine.site.site import Site
from engine.site.vocabulary import WORST_STATE


def in_an_assessment(site: Site, record: Record) -> Iterator[Objection]:
    if record.collapse:
        finding = T("a collapse has happened, and is not closed: {size}.", size=record.collapse)
        remedy = sentences(T("Keep everyone out beyond it, and secure it."), RELEASE_IT)
        yield Objection("incident", Decision.STOP, COLLAPSE, finding, remedy, extreme=True, blocks_way=True)
    if record.gushing:
        finding = T("water gushes: {value}.", value=T("the groundwater is in state IV"))
        yield Objection("gushing", guard(site, "gushing"), WATER, finding, DRAIN, extreme=True)
    if record.full_face_in_worst_geology:
        finding = T("dug full face in {rock}.", rock=T("geology in its worst state"))
        yield Objection("full_face", guard(site, "full_face"), COLLAPSE, finding, sentences(DIG_IN_PARTS, RELEASE_IT))


def _worst(sketch: Observation, subjects: tuple[str, ...], least: int) -> Fact | None:
    facts = (fact for subject in subjects for fact in sketch.facts.get(subject, ()) if not fact.vague)
    return max((fact for fact in facts if fact.high >= least or fact.alarming), key=lambda f: f.alarming, default=None)


def in_a_sketch(site: Site, sketch: Observation) -> Iterator[Objection]:
    """Water that a sketch calls by an alarming word is an inrush."""
    if water := _worst(sketch, WATER_SUBJECTS, WORST_STATE):
        finding = T("water gushes: {value}.", value=with_origin(water))
        yield Objection(
            "gushing", guard(site, "gushing"), WATER, finding, DRAIN, extreme=True, blocks_way=water.alarming
        )
    if (rock := _worst(sketch, (ROCK_CLASS,), CLASS_V)) and _worst(sketch, (ground.METHOD.key,), WORST_STATE):
        finding = T("dug full face in {rock}.", rock=with_origin(rock))
        yield Objection("full_face", guard(site, "full_face"), COLLAPSE, finding, sentences(DIG_IN_PARTS, RELEASE_IT))
