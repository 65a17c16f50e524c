"""The rules that bring objections to a face: by their distance, the way out, the other tube, and what is missing."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from engine.base.i18n import T, Words
from engine.clearance.lifts import without
from engine.clearance.objections import Lifted, Objection
from engine.methods.common.signs import Decision
from engine.site.faces import Face
from engine.site.hazards import WALL, HazardKind
from engine.site.places import MAIN, Place, may_be_a_tube
from engine.site.site import Site
from engine.tables.columns import number

NO_LENGTH = 0.005  # m; a gap or an overlap up to this is only rounding
_LONGEST_POINT_REACH = 10  # m; the most that the rule sketch_reach can be set to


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

    def moved(self, metres: float) -> float:
        """The chainage that far from the face, toward rising chainage."""
        return self.site.alignment.moved(self.at.line, self.at.start, metres)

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
        alignment = self.site.alignment
        junction = alignment.junctions.get(self.face.access or "")
        if place.line == self.face.access or (junction is not None and self.at_junction(junction, place)):
            return True
        if not self.on_line(objection, place) or (len(self.face.ahead) == 1 and self.side(place) == self.face.ahead[0]):
            return False
        if junction is None or (self.side(Place(place.line, junction, junction)),) == self.face.ahead:
            return True  # a junction in rock that is not dug is nobody's way out
        return alignment.distance(Place(place.line, *sorted((junction, self.at.start))), place) <= self.look_ahead

    def at_junction(self, junction: float, place: Place) -> bool:
        """In either tube, since the way from one may cross the other."""
        alignment, point = self.site.alignment, Place(place.line, junction, junction)
        return alignment.share(MAIN, place.line) and alignment.distance(point, place) <= self.look_ahead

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
    if it.hazard.at_a_point and here.on_line(it, place) and here.distance(place) <= max(here.look_ahead, it.reach):
        return Effect(it.decision, here.where(place))
    return None


def an_incident_on_the_way_out(here: Standpoint, it: Objection, place: Place) -> Effect | None:
    return Effect(it.decision, T("on the way out")) if it.blocks_way and here.on_way_out(it, place) else None


def a_failing_wall_or_slope_on_the_way_out(here: Standpoint, it: Objection, place: Place) -> Effect | None:
    """With no direction it may as well lie far ahead, so it is then only a caution."""
    fails = it.decision is Decision.STOP and not it.hazard.covers_tunnel and (it.extreme or not it.hazard.at_portal)
    fails |= it.rule == "bad_input" and it.hazard is WALL
    if fails and len(here.face.ahead) == 1 and here.on_way_out(it, place):
        return Effect(Decision.NOT_CLEARED, T("on the way out"), rule="way_out")
    return None


def further_ahead(here: Standpoint, it: Objection, place: Place) -> Effect | None:
    stand_off = max(here.look_ahead, it.reach) if it.hazard.at_a_point else here.setting("stand_off")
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


def where_this_adit_will_break_through(here: Standpoint, it: Objection, place: Place) -> Effect | None:
    """An adit is taken to end where what is known of it ends."""
    site, at = here.site, here.at
    junction = site.alignment.junctions.get(at.line)
    if junction is None or not it.extreme or not here.at_junction(junction, place):
        return None
    beyond = (at.start + side * (here.setting("other_tube") + 1) for side in here.face.ahead)
    if all(site.stretches_on(Place(at.line, metres, metres)) for metres in beyond):
        return None
    return Effect(Decision.NOT_CLEARED, T("where this line joins the main line"), rule="other_tube")


def on_a_line_whose_name_may_be_a_slip(here: Standpoint, it: Objection, place: Place) -> Effect | None:
    alignment = here.site.alignment
    doubted = [
        line for line in (place.line, here.at.line) if not alignment.share(MAIN, line) and not alignment.declared(line)
    ]
    on_main = alignment.share(MAIN, place.line) or alignment.share(MAIN, here.at.line)
    near = it.blocks_way or here.distance(place) <= here.look_ahead
    if on_main and near and it.lifted is not Lifted.BY_EXEMPTION and any(map(may_be_a_tube, doubted)):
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
    where_this_adit_will_break_through,
    on_a_line_whose_name_may_be_a_slip,
)


def effect_of(here: Standpoint, objection: Objection) -> Effect | None:
    if (place := objection.place) is None:
        return Effect(Decision.NOT_CLEARED, T("it has no usable chainage, so it may be here"), rule="unplaced")
    if objection.rule == "not_assessed" and len(here.face.ahead) > 1 and here.side(place):
        # With no direction, a face just inside its portal looks the same as one at the end of what is known.
        return Effect(Decision.PROCEED, here.where(place), place.start if here.side(place) > 0 else place.end)
    effects = list(filter(None, (rule(here, objection, place) for rule in PLACING)))
    for also, repeat in here.site.alignment.other_readings(here.at, place):
        for effect in filter(None, (rule(here, objection, also) for rule in PLACING)):
            limit = None if effect.limit is None else min(max(effect.limit, repeat.ahead), repeat.back)
            effects.append(replace(effect, limit=limit))
    return max(effects, key=lambda one: one.decision, default=None)


def digging_into_a_wall(here: Standpoint, at: Place, thickness: float, spare: float) -> tuple[Effect, Objection] | None:
    """A wall that passes is measured from a face, and every metre dug from there comes off it."""
    if at.start != at.end or len(here.face.ahead) > 1 or not here.site.alignment.share(at.line, here.at.line):
        return None
    dug = -here.distance(at) if here.is_ahead(at) else here.distance(at)
    if max(dug, spare - dug) > here.look_ahead:
        return None
    finding = T("it was {wall:g} m thick here, and had {spare:.3g} m to spare.", wall=thickness, spare=spare)
    remedy = T("Measure it again from the face. For a cavity beside the tunnel, give both From and To.")
    objection = Objection("wall_dug", Decision.NOT_CLEARED, WALL, finding, remedy, Lifted.BY_RELEASE, at)
    if dug > spare:
        return Effect(Decision.NOT_CLEARED, here.where(at)), objection
    limit = here.site.alignment.moved(at.line, at.start, here.face.ahead[0] * math.floor(10 * spare) / 10)
    return Effect(Decision.PROCEED, here.where(at), limit), objection


def not_assessed(here: Standpoint, kind: HazardKind, assessed: Sequence[Place], tunnel: Place) -> Iterator[Objection]:
    """A face on plain K is in both tubes, where the site has two."""
    site, alignment = here.site, here.site.alignment
    start, end = here.moved(-here.look_ahead), here.moved(here.look_ahead)
    if alignment.share(MAIN, here.at.line) and tunnel.start <= here.at.start <= tunnel.end:
        start, end = max(start, tunnel.start), min(end, tunnel.end)
    near = [
        site.extent(one)
        for one in assessed
        if alignment.share(one.line, here.at.line)
        and one.end >= start - _LONGEST_POINT_REACH
        and one.start <= end + _LONGEST_POINT_REACH
    ]
    tubes = [line for line in site.tubes_with(near) if any(one.line for one in near)] if here.at.line == MAIN else []
    for line in tubes or [here.at.line]:
        for gap in without(Place(line, max(start, 0), end), (one for one in near if one.line in (line, MAIN))):
            if alignment.length(gap) > NO_LENGTH or start == end:
                remedy = T("Enter the ground here, or say under Does not apply why this hazard is none.")
                yield Objection(
                    "not_assessed", Decision.NOT_CLEARED, kind, T("not assessed."), remedy, Lifted.BY_EXEMPTION, gap
                )
