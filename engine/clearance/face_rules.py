"""The rules that bring objections to a face: by their distance, the way out, the other tube, and what is missing."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.base.i18n import T, Words
from engine.base.problems import Level
from engine.clearance.lifts import without
from engine.clearance.objections import Lifted, Objection
from engine.methods.common.signs import Decision, Reason
from engine.site.hazards import HazardKind
from engine.site.places import MAIN, Place, may_be_a_tube
from engine.site.site import Face, Site
from engine.site.topic import SiteTables
from engine.tables.columns import number
from engine.tables.dates import show_date

Look = tuple[Place, datetime.datetime]
_EVERY_FACE_RESTS_ON = ("whole", "classes", "lines", "breaks", "words", "rules")


@dataclass(frozen=True)
class Effect:
    """What an objection does at a face."""

    decision: Decision
    note: Words  # where it lies
    limit: float | None = None  # the chainage up to which the face may go
    rule: str = ""  # where it is this rule's doing, and not the objection's own


@dataclass(frozen=True)
class Standpoint:
    site: Site
    face: Face
    at: Place

    def setting(self, key: str) -> float:
        return number(self.site.rules, key)

    @property
    def look_ahead(self) -> float:
        return max(self.setting("look_ahead"), self.setting("stand_off"))

    def distance(self, place: Place) -> float:
        return round(self.site.alignment.distance(self.at, place), 6)

    def side(self, place: Place) -> int:
        """1 toward rising chainage, and 0 at the face."""
        return (place.start > self.at.start) - (place.end < self.at.start)

    def is_ahead(self, place: Place) -> bool:
        return self.side(place) in (0, *self.face.ahead)

    def on_line(self, objection: Objection, place: Place) -> bool:
        """Both tubes come out under one portal slope."""
        alignment = self.site.alignment
        return alignment.share(
            MAIN if objection.hazard.at_portal and alignment.is_tube(place.line) else place.line, self.at.line
        )

    def on_way_out(self, objection: Objection, place: Place) -> bool:
        if place.line == self.face.access:
            return True
        if not self.on_line(objection, place) or (len(self.face.ahead) == 1 and self.side(place) == self.face.ahead[0]):
            return False
        junction = self.site.alignment.junctions.get(self.face.access or "")
        way = junction is not None and Place(place.line, min(junction, self.at.start), max(junction, self.at.start))
        return not way or self.site.alignment.distance(way, place) <= self.look_ahead

    def where(self, place: Place) -> Words:
        if not (metres := self.distance(place)):
            return T("at the face")
        if len(self.face.ahead) > 1:
            return T("{metres:g} m from the face", metres=metres)
        return (
            T("{metres:g} m ahead", metres=metres) if self.is_ahead(place) else T("{metres:g} m behind", metres=metres)
        )


def at_the_face_or_within_the_stand_off(here: Standpoint, it: Objection, place: Place) -> Effect | None:
    faces_it = here.is_ahead(place) or it.seen
    if here.on_line(it, place) and faces_it and here.distance(place) <= here.setting("stand_off"):
        return Effect(it.decision, here.where(place))
    return None


def a_wall_or_a_slope_nearby(here: Standpoint, it: Objection, place: Place) -> Effect | None:
    """Either is entered at a point, and reaches farther."""
    if (
        not it.hazard.covers_tunnel
        and here.on_line(it, place)
        and here.distance(place) <= max(here.look_ahead, it.reach)
    ):
        return Effect(it.decision, here.where(place))
    return None


def an_incident_on_the_way_out(here: Standpoint, it: Objection, place: Place) -> Effect | None:
    return Effect(it.decision, T("on the way out")) if it.blocks_way and here.on_way_out(it, place) else None


def a_failing_wall_or_slope_on_the_way_out(here: Standpoint, it: Objection, place: Place) -> Effect | None:
    """With no direction it may as well lie far ahead, so it is then only a caution."""
    fails = it.decision is Decision.STOP and not it.hazard.covers_tunnel and (it.extreme or not it.hazard.at_portal)
    if fails and len(here.face.ahead) == 1 and here.on_way_out(it, place):
        return Effect(Decision.NOT_CLEARED, T("on the way out"), rule="way_out")
    return None


def further_ahead(here: Standpoint, it: Objection, place: Place) -> Effect | None:
    stand_off = here.setting("stand_off") if it.hazard.covers_tunnel else max(here.look_ahead, it.reach)
    sight = here.look_ahead + stand_off - here.setting("stand_off")
    if here.on_line(it, place) and here.is_ahead(place) and stand_off < here.distance(place) <= sight:
        side = here.side(place)
        limit = here.site.alignment.moved(here.at.line, place.start if side > 0 else place.end, -side * stand_off)
        return Effect(Decision.PROCEED, here.where(place), limit)
    return None


def near_in_the_other_tube(here: Standpoint, it: Objection, place: Place) -> Effect | None:
    alignment = here.site.alignment
    is_other = not here.on_line(it, place) and alignment.is_tube(place.line) and alignment.is_tube(here.at.line)
    if is_other and it.extreme and here.distance(place) <= here.setting("other_tube"):
        return Effect(Decision.NOT_CLEARED, T("in the other tube"), rule="other_tube")
    return None


def on_a_line_whose_name_may_be_a_slip(here: Standpoint, it: Objection, place: Place) -> Effect | None:
    alignment = here.site.alignment
    doubted = [
        line for line in (place.line, here.at.line) if not alignment.share(MAIN, line) and not alignment.declared(line)
    ]
    on_main = alignment.share(MAIN, place.line) or alignment.share(MAIN, here.at.line)
    near = it.blocks_way or here.distance(place) <= here.look_ahead
    if on_main and near and it.decision is Decision.STOP and any(map(may_be_a_tube, doubted)):
        return Effect(
            Decision.NOT_CLEARED, T("on a line that is not under Lines, and may be this one"), rule="unplaced"
        )
    return None


PLACING = (
    at_the_face_or_within_the_stand_off,
    a_wall_or_a_slope_nearby,
    an_incident_on_the_way_out,
    a_failing_wall_or_slope_on_the_way_out,
    further_ahead,
    near_in_the_other_tube,
    on_a_line_whose_name_may_be_a_slip,
)


def effect_of(here: Standpoint, objection: Objection) -> Effect | None:
    if (place := objection.place) is None:
        return Effect(Decision.NOT_CLEARED, T("it has no usable chainage, so it may be here"), rule="unplaced")
    if objection.rule == "not_assessed" and len(here.face.ahead) > 1 and here.side(place):
        # With no direction, a face just inside its portal looks the same as one at the end of what is known.
        return Effect(Decision.PROCEED, here.where(place), place.start if here.side(place) > 0 else place.end)
    return max(
        filter(None, (rule(here, objection, place) for rule in PLACING)), key=lambda one: one.decision, default=None
    )


def not_assessed(here: Standpoint, kind: HazardKind, assessed: Sequence[Place], tunnel: Place) -> Iterator[Objection]:
    """A face on plain K is in both tubes, where the site has two."""
    site, alignment = here.site, here.site.alignment
    start, end = (alignment.moved(here.at.line, here.at.start, side * here.look_ahead) for side in (-1, 1))
    if alignment.share(MAIN, here.at.line) and tunnel.start <= here.at.start <= tunnel.end:
        start, end = max(start, tunnel.start), min(end, tunnel.end)
    near = [
        site.extent(one)
        for one in assessed
        if alignment.share(one.line, here.at.line) and one.end >= start - 10 and one.start <= end + 10
    ]
    tubes = [line for line in site.tubes_with(near) if any(one.line for one in near)] if here.at.line == MAIN else []
    for line in tubes or [here.at.line]:
        for gap in without(Place(line, max(start, 0), end), (one for one in near if one.line in (line, MAIN))):
            if alignment.length(gap) > 0.005 or start == end:
                remedy = T("Enter the ground here, or say under Does not apply why this hazard is none.")
                yield Objection(
                    "not_assessed", Decision.NOT_CLEARED, kind, T("not assessed."), remedy, Lifted.BY_EXEMPTION, gap
                )


def no_recent_look(here: Standpoint, looks: Sequence[Look]) -> Reason | None:
    near = (
        date
        for place, date in looks
        if here.site.alignment.share(place.line, here.at.line) and here.distance(place) <= here.setting("look_reach")
    )
    remedy, days = T("Enter today's face sketch in the ground table, with its date."), here.setting("look_days")
    if (latest := max(near, default=None)) is None:
        return Reason(
            "look",
            T("There is no dated look at the face within {metres:g} m of it.", metres=here.setting("look_reach")),
            remedy,
        )
    if (here.site.today - latest.date()).days > days:
        return Reason(
            "look",
            T(
                "The last look at the face was on {date}, more than {days:g} days ago.",
                date=show_date(latest),
                days=days,
            ),
            remedy,
        )
    return None


def faulty_site_tables(site: Site, face: Face) -> Iterator[Reason]:
    errors = [
        one
        for one in site.problems
        if one.level is Level.ERROR
        and (one.table in _EVERY_FACE_RESTS_ON or (one.table, one.row) == ("faces", face.row))
    ]
    for problem in SiteTables().located(site.inputs, errors[:3]):
        yield Reason("bad_input", problem.message, T("Mend the cells listed as problems."))
