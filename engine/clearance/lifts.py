"""Which releases are in force, and what is left of an objection beside them and the exemptions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from engine.base.i18n import T, Text, Words, sentences
from engine.clearance.lapses import lapses
from engine.clearance.objections import Lifted, Objection
from engine.project.project import Project
from engine.site.conditions import Condition
from engine.site.hazards import KINDS, released_as
from engine.site.places import MAIN, Place
from engine.site.releases import RELEASES, Ruling
from engine.tables.dates import show_date


def _beside(place: Place, other: Place) -> list[Place]:
    if not place.overlaps(other):
        return [place]
    before = [replace(place, end=other.start)] if place.start < other.start else []
    after = [replace(place, start=other.end)] if place.end > other.end else []
    return before + after


def without(place: Place, others: Iterable[Place]) -> list[Place]:
    """What is left of a place, going by chainage alone."""
    left = [place]
    for other in others:
        left = [part for own in left for part in _beside(own, other)]
    return left


def _may_be_earlier(ruling: Ruling, objection: Objection) -> bool:
    """Than an incident. Where that has a time of day, a release of the same day needs one too."""
    happened = objection.date if objection.blocks_way or objection.outlasts_releases else None
    return bool(ruling.date and happened and ruling.date < happened)


@dataclass(frozen=True)
class Remainder:
    objections: Sequence[Objection]
    rulings: Sequence[Ruling]  # that have lifted some or all of it


class Lifts:
    def __init__(self, project: Project) -> None:
        self._project, self._site = project, project.site

    @cached_property
    def lapsed(self) -> dict[str, Condition]:
        return lapses(self._project)

    def _covers(self, ruling: Ruling, objection: Objection, line: str) -> bool:
        on_line = ruling.place.line == line or (ruling.place.line == MAIN and self._site.alignment.is_tube(line))
        return (
            on_line
            and ruling.hazard == released_as(objection.hazard)
            and bool(objection.place and self._site.extent(ruling.place).overlaps(objection.place))
        )

    def remainder(self, objection: Objection, line: str = MAIN) -> Remainder:
        """For a face on `line`, of an objection to both tubes. A ruling on plain K is for both."""
        site, place = self._site, objection.place
        rulings = {Lifted.BY_RELEASE: site.releases, Lifted.BY_EXEMPTION: site.exemptions}.get(objection.lifted)
        if not (place and rulings):
            return Remainder([objection], ())
        own = [one for one in rulings if self._covers(one, objection, place.line or line)]
        if early := [one for one in own if _may_be_earlier(one, objection)]:
            later = T("A release counts only if its date and time are after it.")
            objection = replace(objection, remedy=sentences(objection.remedy, later))
            own = [one for one in own if one not in early]
        if lapsed := [one for one in own if one.mark in self.lapsed and one.date]:
            objection = replace(objection, remedy=sentences(objection.remedy, self._why_lapsed(lapsed[-1])))
        own = [one for one in own if one not in lapsed]
        # A sketch's reach is ours, not the site's, so a ruling that ends at its chainage takes it in.
        reach = site.extent(replace(place, start=0, end=0)).end if objection.seen else 0
        extents = (site.extent(one.place) for one in own)
        lifted = (replace(one, start=one.start - reach, end=one.end + reach) for one in extents)
        return Remainder([replace(objection, place=part) for part in without(place, lifted)], own)

    def _why_lapsed(self, release: Ruling) -> Text:
        assert release.date
        return T(
            "The release of {date} has lapsed, because this has changed for the worse: {subject}.",
            date=show_date(release.date),
            subject=self.lapsed[release.mark].name,
        )

    def describe(self, ruling: Ruling) -> Words:
        hazard = kind.name if (kind := KINDS.get(ruling.hazard)) else RELEASES.by_key["hazard"].words(ruling.hazard)
        values = {"hazard": hazard, "place": self._site.alignment.show(ruling.place), "grounds": ruling.grounds}
        if ruling.date:
            return T(
                "{hazard}, {place}: released by {name} on {date} ({grounds}).",
                name=ruling.approved,
                date=show_date(ruling.date),
                **values,
            )
        return T("{hazard}, {place}: said not to apply ({grounds}).", **values)
