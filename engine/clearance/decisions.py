"""The decision at each face: the worst of what the rules hold against it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from engine.base.i18n import T, Text, Words, joined, sentences
from engine.base.progress import Progress
from engine.clearance import face_checks, face_rules
from engine.clearance.assessing import Assessments
from engine.clearance.distances import lagging_works
from engine.clearance.entries import Entry, entries_of
from engine.clearance.face_checks import Look, Term
from engine.clearance.face_rules import Effect, Standpoint, effect_of
from engine.clearance.forecast_cover import forecast_cautions, forecasts_run_out
from engine.clearance.judge import Judge, without_repeats
from engine.clearance.lifts import Lifts
from engine.clearance.loosened import loosened
from engine.clearance.objections import Objection, bad_input
from engine.clearance.point_cautions import point_cautions, points_to_watch
from engine.clearance.register import Register
from engine.clearance.risk_rules import with_ratings_judged
from engine.methods.common.coverage import with_origin
from engine.methods.common.signs import Decision, Reason
from engine.presentation.severity import Severity
from engine.project.project import Project
from engine.project.register_table import HAZARD
from engine.project.topics import TOPICS
from engine.site.faces import Face
from engine.site.facts import DESCRIBED
from engine.site.ground_table import GROUNDWATER
from engine.site.hazards import EVERYWHERE, INRUSH, OF_THE_METHODS, WALL
from engine.site.places import MAIN, Place
from engine.site.releases import Ruling
from engine.site.vocabulary import WORST_STATE


@dataclass(frozen=True)
class FaceDecision:
    face: Face
    name: Words
    decision: Decision
    limits: Sequence[str]  # the chainages that it may not pass, the nearest first
    reasons: Sequence[Reason]  # the worst first
    lifted: Sequence[Words] = ()  # the releases and exemptions that it rests on
    cautions: Sequence[Words] = ()
    held_by: Sequence[Objection] = ()
    term: Term | None = None
    holds_to: Sequence[str] = ()  # of a PROCEED: its limit on each side, or else where the last look ends

    @property
    def words(self) -> Text:
        if self.decision is not Decision.PROCEED:
            return T("STOP") if self.decision is Decision.STOP else T("NOT CLEARED")
        return (
            T("PROCEED, but not past {chainages}", chainages=joined(self.limits, " / "))
            if self.limits
            else T("PROCEED")
        )

    @property
    def severity(self) -> Severity:
        held = {Decision.STOP: Severity.EXTREME, Decision.NOT_CLEARED: Severity.HIGH}
        return held.get(self.decision, Severity.MODERATE if self.limits else Severity.LOW)


def _telling_order(here: Standpoint, effect: Effect, objection: Objection) -> tuple[float, ...]:
    """The worst first; then what blocks the way out; a rating after what was found; and then the nearest."""
    distance = here.distance(objection.place) if objection.place else 0
    return -effect.decision, not objection.blocks_way, objection.rule == "risk", distance


class Clearance:
    """The whole project under the rules. Overview, register, report, notice and JSON all show this one."""

    def __init__(self, project: Project, assessments: Assessments, progress: Progress) -> None:
        self._project, self.site, self._lifts = project, project.site, Lifts(project)
        self.assessments = assessments
        self._judges: list[Judge] = []
        self._objections: list[Objection] = []
        found, rated = list[Entry](), set(project.register.column(HAZARD))
        for key, assessment in assessments.items():
            if kind := TOPICS[key].hazard:
                hazard = assessment.result.hazard() if assessment.result else None
                judge = Judge(self.site, self._lifts, kind, hazard, kind.key in rated) if hazard else None
                found += sorted(entries_of(TOPICS[key], judge, progress), key=lambda entry: entry.order)
                if judge:
                    self._judges.append(judge)
                    items = progress.track(judge.items, len(judge.items)) if self.site.faces else ()
                    self._objections += [*judge.events, *(one for item in items for one in judge.own(item))]
                elif kind in OF_THE_METHODS and kind is not INRUSH:
                    self._objections.append(bad_input(kind, T("all")))
        found, of_ratings = with_ratings_judged(project, self._lifts, found)
        self._objections += of_ratings
        self.entries = sorted(found, key=lambda entry: -entry.rank)
        self.loosened = list(loosened(project))
        self._watched = points_to_watch(self._judges) if self.site.faces else []
        looks = list(self._looks()) if self.site.faces else []
        self.faces = [self._decide(face, looks) for face in progress.track(self.site.faces, len(self.site.faces))]

    @cached_property
    def register(self) -> Register:
        return Register(self._project, self.entries)

    def _looks(self) -> Iterator[Look]:
        yield from ((one.place, one.date) for one in self.site.sketches if one.is_look and one.date)
        for judge in self._judges:
            for record in judge.records:
                if record.is_look and record.date and (place := judge.place(record.item)):
                    yield place, record.date

    def _gaps(self, here: Standpoint) -> Iterator[Objection]:
        ends = [self.site.alignment.place(self._project.detail(key) or None) for key in ("start", "end")]
        metres = sorted(end.start for end in ends if end)
        tunnel = Place(MAIN, *(metres if len(metres) == 2 else (0, math.inf)))
        for kind in EVERYWHERE:
            own = [entry for entry in self.entries if entry.kind is kind and not entry.is_past]
            yield from face_rules.not_assessed(here, kind, [entry.place for entry in own if entry.place], tunnel)

    def _sound_walls(self, here: Standpoint) -> Iterator[tuple[Effect, Objection]]:
        for judge in (judge for judge in self._judges if judge.kind is WALL):
            for item in judge.items:
                section, place = judge.hazard.rows.section_of(item), judge.place(item)
                if section is not None and place and (passes := judge.hazard.signs(section).wall_to_spare):
                    yield from filter(None, [face_rules.digging_into_a_wall(here, place, *passes)])

    def _decide(self, face: Face, looks: Sequence[Look]) -> FaceDecision:
        site, name = self.site, self.site.face_name(face)
        general = [*face_checks.faulty_site_tables(site, face), *face_checks.doubts_of_the_log(face)]
        if face.place is None:
            return FaceDecision(face, name, Decision.NOT_CLEARED, (), general)
        here = Standpoint(site, face, face.place)
        general += filter(None, [face_checks.no_recent_look(here, looks), face_checks.sketched_further_on(here)])
        unreleased = [
            part for one in self._objections if one.blocks_way for part in self._lifts.remainder(one).objections
        ]
        strays = (face_checks.sketch_beyond_all_known_ground, face_checks.alarm_in_undug_rock)
        general += filter(None, (rule(here, unreleased) for rule in strays))
        rulings = dict[Ruling, Objection]()  # each with the worst that it lifts

        def left_of(objection: Objection) -> Sequence[Objection]:
            remainder = self._lifts.remainder(objection, here.at.line)
            for ruling in remainder.rulings:
                rulings[ruling] = max(
                    rulings.get(ruling, objection), objection, key=lambda one: (one.decision, one.blocks_way)
                )
            return remainder.objections

        raised = (one for one in (*self._objections, *self._gaps(here)) if effect_of(here, one))
        left = without_repeats([part for one in raised for part in left_of(one)])
        effects = [(effect, one) for one in left if (effect := effect_of(here, one))]
        effects += [(effect, one) for effect, one in self._sound_walls(here) if left_of(one)]
        effects += [*lagging_works(here), *forecasts_run_out(here)]
        effects.sort(key=lambda pair: _telling_order(here, *pair))
        decision = max(
            [Decision.NOT_CLEARED if general else Decision.PROCEED, *(effect.decision for effect, _ in effects)]
        )
        holding = [self._reason(effect, one) for effect, one in effects if effect.decision]
        limiting = [self._reason(effect, one) for effect, one in effects if not effect.decision]
        term = face_checks.term_of(here, looks)
        limits, holds_to = list[str](), list[str]()
        if decision is Decision.PROCEED and term:
            ends = [effect.limit for effect, _ in effects if effect.limit is not None]
            limits = self._limits(here, ends)
            holds_to = self._limits(here, [*ends, *term.up_to])[: len(face.ahead)]
        lifted = [
            sentences(
                self._lifts.describe(ruling), T("It lifts: {finding}", finding=one.finding) if ruling.date else ""
            )
            for ruling, one in rulings.items()
        ]
        cautions = [*point_cautions(here, self._watched, left), *self._cautions(here), *forecast_cautions(here)]
        held_by = [one for effect, one in effects if effect.decision]
        reasons = [*holding, *general, *limiting]
        return FaceDecision(face, name, decision, limits, reasons, lifted, cautions, held_by, term, holds_to)

    def _reason(self, effect: Effect, objection: Objection) -> Reason:
        reason = objection.reason(self.site, effect.note)
        return replace(reason, rule=effect.rule or ("look_ahead" if effect.limit is not None else reason.rule))

    def _limits(self, here: Standpoint, ends: Sequence[float]) -> list[str]:
        """The nearest on each side of the face, and the nearer of those first."""
        limits = sorted(ends, key=lambda metres: abs(metres - here.at.start))
        nearest = {metres > here.at.start: metres for metres in reversed(limits)}
        return [
            self.site.alignment.chainage(here.at.line, metres) for metres in sorted(nearest.values(), key=limits.index)
        ]

    def _cautions(self, here: Standpoint) -> Iterator[Words]:
        """What holds no face, but the crew should know."""
        site = self.site
        for objection in self._objections:
            afar = objection.blocks_way and not (objection.place and site.alignment.share(MAIN, objection.place.line))
            fails = objection.decision is Decision.STOP and not objection.hazard.covers_tunnel
            named = afar or (fails and (objection.hazard.at_portal or len(here.face.ahead) > 1))
            named |= objection.rule == "alarm" and bool(objection.place and here.on_line(objection, objection.place))
            if named and not effect_of(here, objection):
                for one in self._lifts.remainder(objection).objections[:1]:
                    yield T("Away from this face: {finding}", finding=one.reason(site).message)
        reaches = (side * here.look_ahead if side in here.face.ahead else 0 for side in (-1, 1))
        sight = Place(here.at.line, *map(here.moved, reaches))
        for entry in (one for one in self.entries if one.is_listed and one.place and site.meet(one.place, sight)):
            if not entry.verdict.decision and entry.rank >= Severity.MODERATE:
                about = joined((entry.kind.name, entry.chainage, entry.grade_words), " · ")
                yield T("{about}: {finding}", about=about, finding=entry.measures)
        jets = (fact for one in site.stretches_on(sight) for fact in one.facts.get(DESCRIBED[GROUNDWATER.key], ()))
        if fact := next((f for f in jets if f.high == WORST_STATE and not f.vague and not f.alarming), None):
            yield T("Probe for water ahead: {value}.", value=with_origin(fact))
