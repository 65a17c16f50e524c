"""What the crew should know of the monitoring points that do not hold their face."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from engine.base.i18n import T, Words, sentences
from engine.clearance.face_rules import Standpoint, effect_of
from engine.clearance.judge import Judge
from engine.clearance.objections import Objection
from engine.methods.common.signs import Decision
from engine.site.hazards import MONITORING


def points_to_watch(judges: Iterable[Judge]) -> list[Objection]:
    """The worst first. Each is put as the alarm that it may become, since it matters wherever that would."""
    return [
        Objection(
            "alarm",
            Decision.STOP,
            MONITORING,
            caution,
            "" if judge.hazard.stop(point) else judge.hazard.measures(point),
            place=judge.place(point),
            extreme=True,
            blocks_way=True,
        )
        for judge in judges
        if judge.kind is MONITORING
        for point in sorted(judge.items, key=judge.hazard.order)
        if (caution := judge.hazard.signs(point).caution)
    ]


def point_cautions(here: Standpoint, watched: Sequence[Objection], reasons: Iterable[Objection]) -> Iterator[Words]:
    """One for all, since a notice has room for few. Sections that are among the face's reasons are left out."""
    said: Collection[object] = {one.place for one in reasons if one.hazard is MONITORING}
    if near := [one for one in watched if one.place not in said and effect_of(here, one)]:
        more = T("More points to watch: {count}.", count=len(near) - 1) if len(near) > 1 else ""
        yield sentences(near[0].finding, near[0].remedy, more)
