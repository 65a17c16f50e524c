"""The rules on the face's own row: whether it was looked at, where it stands, and the tables that it rests on."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations

from engine.base.i18n import T
from engine.base.problems import Level
from engine.clearance.face_rules import Standpoint, effect_of
from engine.clearance.objections import Objection
from engine.methods.common.signs import Reason
from engine.site.faces import NEARBY, ONE_ROUND, Face, Headings
from engine.site.ground_table import FACE
from engine.site.places import Place
from engine.site.site import Site
from engine.site.topic import SiteTables
from engine.tables.dates import show_date

Look = tuple[Place, datetime.datetime]
_EVERY_FACE_RESTS_ON = ("whole", "classes", "lines", "breaks", "words", "rules")


def doubts_of_the_log(face: Face) -> Iterator[Reason]:
    remedy = T("Correct the entry. If it is right, put the face's present chainage under Faces.")
    return (Reason("position", doubt, remedy) for doubt in face.doubts[-3:])


def sketched_further_on(here: Standpoint) -> Reason | None:
    """Then the face is not where its row says, or is not driven that way."""
    site = here.site
    undug = Headings(site.alignment, site.faces).undug(here.at, here.face.ahead[0])
    looks = [(one.place, one.date) for one in site.sketches if one.date and one.place.line == here.at.line]
    at_face = [date for place, date in looks if here.distance(place) <= ONE_ROUND]
    for place, date in looks if len(here.face.ahead) == 1 else ():
        inside = undug.start + ONE_ROUND < place.start and place.end < undug.end - ONE_ROUND
        if inside and (here.distance(place) > here.setting("look_reach") or any(date < own for own in at_face)):
            where = site.alignment.show(place)
            message = T("A sketch of {date} lies ahead of this face, at {place}.", date=show_date(date), place=where)
            return Reason("position", message, T("Correct the face's chainage or its direction."))
    return None


def sketch_beyond_all_known_ground(here: Standpoint, objections: Sequence[Objection]) -> Reason | None:
    """An incident that lies nowhere is likely to be this face's, with a slipped kilometre."""
    site = here.site
    for one in objections:
        if not (one.blocks_way and (place := one.place) and site.alignment.share(place.line, here.at.line)):
            continue
        rows = [row for stretch in site.stretches_on(place) for row in stretch.observations]
        at_a_face = any(face.place and site.alignment.distance(face.place, place) <= NEARBY for face in site.faces)
        # The log has its own test for a slipped kilometre.
        only_sketched = all(row.source == FACE and not site.ground_rows.is_logged(row.row) for row in rows)
        if rows and only_sketched and not at_a_face and here.is_ahead(place):
            message = one.reason(site, T("outside all design and forecasts")).message
            return Reason("position", message, T("Correct its chainage, or enter the face that it is of."))
    return None


def _may_be_a_slip(here: Standpoint, metres: float) -> bool:
    """For a place just behind this face, with another kilometre or with its last digits swapped."""
    kilometre, rest = divmod(round(metres), 1000)
    meant = [1000 * (here.at.start // 1000 + step) + rest for step in (-1, 0, 1)]
    meant += [1000 * kilometre + int("".join(digits)) for digits in permutations(f"{rest:03}")]
    return any(0 <= here.face.side * (here.at.start - one) <= NEARBY for one in meant)


def alarm_in_undug_rock(here: Standpoint, objections: Sequence[Objection]) -> Reason | None:
    site = here.site
    others = [Standpoint(site, face, face.place) for face in site.faces if face.place]
    for one in (one for one in objections if one.rule == "alarm"):
        is_unreached = not any((effect := effect_of(other, one)) and not effect.rule for other in others)
        if is_unreached and one.place and here.on_line(one, one.place) and _may_be_a_slip(here, one.place.start):
            message = one.reason(site, T("in rock that no face has reached")).message
            return Reason("position", message, T("Correct its chainage, or enter the face that it is of."))
    return None


@dataclass(frozen=True)
class Term:
    """How long and how far the last look holds."""

    looked: datetime.datetime
    until: datetime.date
    up_to: Sequence[float]  # a chainage on each side that is ahead


def _latest_look(here: Standpoint, looks: Sequence[Look]) -> Look | None:
    near = (
        (place, date)
        for place, date in looks
        if here.site.alignment.share(place.line, here.at.line) and here.distance(place) <= here.setting("look_reach")
    )
    return max(near, key=lambda look: (look[1], -here.distance(look[0])), default=None)


def term_of(here: Standpoint, looks: Sequence[Look]) -> Term | None:
    """A look that reaches past the face holds no farther than one at it."""
    if (look := _latest_look(here, looks)) is None:
        return None
    place, date = look
    seen = min(max(here.at.start, place.start), place.end)
    reach = here.setting("look_reach")
    ends = [here.site.alignment.moved(here.at.line, seen, side * reach) for side in here.face.ahead]
    return Term(date, date.date() + datetime.timedelta(int(here.setting("look_days"))), ends)


def no_recent_look(here: Standpoint, looks: Sequence[Look]) -> Reason | None:
    remedy = T("Enter today's face in the Today tab.")
    if (look := _latest_look(here, looks)) is None:
        message = T("There is no dated look at the face within {metres:g} m of it.", metres=here.setting("look_reach"))
        return Reason("look", message, remedy)
    _, date = look
    days = here.setting("look_days")
    if (here.site.today - date.date()).days > days:
        message = T(
            "The last look at the face was on {date}, more than {days:g} days ago.", date=show_date(date), days=days
        )
        return Reason("look", message, remedy)
    return None


def faulty_site_tables(site: Site, face: Face) -> Iterator[Reason]:
    errors = [
        one
        for one in site.frame_problems
        if one.level is Level.ERROR
        and (one.table in _EVERY_FACE_RESTS_ON or (one.table, one.row) == ("faces", face.row))
    ]
    for problem in SiteTables().located(site.inputs, errors[:3]):
        yield Reason("bad_input", problem.message, T("Mend the cells listed as problems."))
