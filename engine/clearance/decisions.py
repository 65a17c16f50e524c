"""The decision at each face: the worst of what the rules hold against it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from engine.base.i18n import T, Text, Words, joined
from engine.base.progress import Progress
from engine.clearance import face_rules
from engine.clearance.assessing import Assessments
from engine.clearance.entries import Entry, entries_of
from engine.clearance.face_rules import Effect, Look, Standpoint, effect_of
from engine.clearance.judge import Judge, without_repeats
from engine.clearance.lifts import Lifts
from engine.clearance.loosened import loosened
from engine.clearance.objections import Lifted, Objection
from engine.methods.common.coverage import with_origin
from engine.methods.common.signs import Decision, Reason
from engine.presentation.severity import Severity
from engine.project.project import Project
from engine.project.topics import TOPICS
from engine.site.facts import DESCRIBED, ROCK_CLASS
from engine.site.ground_table import FACE, GROUNDWATER, INTEGRITY
from engine.site.hazards import BANDS
from engine.site.places import MAIN, Place
from engine.site.releases import Ruling
from engine.site.site import Face
from engine.site.vocabulary import WORST_STATE

_SEEN_IN_A_LOOK = {ROCK_CLASS, INTEGRITY.key, GROUNDWATER.key}


@dataclass(frozen=True)
class FaceDecision:
    face: Face
    name: Words
    decision: Decision
    limits: Sequence[str]  # the chainages that it may not pass, the nearest first
    reasons: Sequence[Reason]  # the worst first
    lifted: Sequence[Words] = ()  # the releases and exemptions that it rests on
    cautions: Sequence[Words] = ()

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


class Clearance:
    """The whole project under the rules. Overview, register, report, notice and JSON all show this one."""

    def __init__(self, project: Project, assessments: Assessments, progress: Progress) -> None:
        self._project, self.site, self._lifts = project, project.site, Lifts(project)
        self._judges: list[Judge] = []
        self._objections: list[Objection] = []
        found: list[Entry] = []
        for key, assessment in assessments.items():
            if kind := TOPICS[key].hazard:
                hazard = assessment.result.hazard() if assessment.result else None
                judge = Judge(self.site, self._lifts, kind, hazard) if hazard else None
                found += sorted(entries_of(TOPICS[key], judge, progress), key=lambda entry: entry.order)
                if judge:
                    self._judges.append(judge)
                    self._objections += [*judge.events, *(one for item in judge.items for one in judge.own(item))]
                elif kind.along_tunnel:
                    finding, remedy = (
                        T("not assessed, because a cell is missing or wrong."),
                        T("Mend the cells listed as problems."),
                    )
                    self._objections.append(
                        Objection("bad_input", Decision.NOT_CLEARED, kind, finding, remedy, Lifted.NEVER, name=T("all"))
                    )
        self.entries = sorted(found, key=lambda entry: -entry.rank)
        self.loosened = list(loosened(project))
        looks = list(self._looks()) if self.site.faces else []
        self.faces = [self._decide(face, looks) for face in progress.track(self.site.faces, len(self.site.faces))]

    def _looks(self) -> Iterator[Look]:
        for one in self.site.ground.observations:
            if one.source == FACE and one.date and one.facts.keys() & _SEEN_IN_A_LOOK:
                yield one.place, one.date
        for judge in self._judges:
            for record in judge.records:
                if record.is_look and record.date and (place := judge.place(record.item)):
                    yield place, record.date

    def _gaps(self, here: Standpoint) -> Iterator[Objection]:
        ends = [self.site.alignment.place(self._project.detail(key) or None) for key in ("start", "end")]
        metres = sorted(end.start for end in ends if end)
        tunnel = Place(MAIN, *(metres if len(metres) == 2 else (0, math.inf)))
        for kind in (kind for kind in BANDS if kind.covers_tunnel):
            own = [
                e
                for e in self.entries
                if e.kind is kind and not (e.section is not None and e.hazard and e.hazard.is_past(e.section))
            ]
            yield from face_rules.not_assessed(here, kind, [entry.place for entry in own if entry.place], tunnel)

    def _decide(self, face: Face, looks: Sequence[Look]) -> FaceDecision:
        site, name = self.site, self.site.face_name(face)
        general = list(face_rules.faulty_site_tables(site, face))
        if face.place is None:
            return FaceDecision(face, name, Decision.NOT_CLEARED, (), general)
        here = Standpoint(site, face, face.place)
        general += filter(None, [face_rules.no_recent_look(here, looks)])
        left, rulings = list[Objection](), dict[Ruling, None]()
        for objection in (*self._objections, *self._gaps(here)):
            if effect_of(here, objection):
                remainder = self._lifts.remainder(objection, face.place.line)
                left += remainder.objections
                rulings |= dict.fromkeys(remainder.rulings)
        effects = [(effect, one) for one in without_repeats(left) if (effect := effect_of(here, one))]
        effects.sort(key=lambda pair: (-pair[0].decision, here.distance(pair[1].place) if pair[1].place else 0))
        decision = max(
            [Decision.NOT_CLEARED if general else Decision.PROCEED, *(effect.decision for effect, _ in effects)]
        )
        holding = [self._reason(*pair) for pair in effects if pair[0].decision]
        limiting = [self._reason(*pair) for pair in effects if not pair[0].decision]
        limits = self._limits(here, [effect for effect, _ in effects]) if decision is Decision.PROCEED else []
        lifted = [*map(self._lifts.describe, rulings)]
        return FaceDecision(
            face, name, decision, limits, [*holding, *general, *limiting], lifted, list(self._cautions(here))
        )

    def _reason(self, effect: Effect, objection: Objection) -> Reason:
        reason = objection.reason(self.site, effect.note)
        return replace(reason, rule=effect.rule or ("look_ahead" if effect.limit is not None else reason.rule))

    def _limits(self, here: Standpoint, effects: Sequence[Effect]) -> list[str]:
        limits = sorted((one.limit for one in effects if one.limit is not None), key=lambda m: abs(m - here.at.start))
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
            if named and not effect_of(here, objection):
                yield from (one.reason(site).message for one in self._lifts.remainder(objection).objections[:1])
        sight = Place(
            here.at.line,
            *(
                site.alignment.moved(here.at.line, here.at.start, side * here.look_ahead * (side in here.face.ahead))
                for side in (-1, 1)
            ),
        )
        jets = (fact for one in site.stretches_on(sight) for fact in one.facts.get(DESCRIBED[GROUNDWATER.key], ()))
        if fact := next((f for f in jets if f.high == WORST_STATE and not f.vague and not f.alarming), None):
            yield T("Probe for water ahead: {value}.", value=with_origin(fact))
