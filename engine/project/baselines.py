"""Records how things stand on a stretch when a release is entered, so that it lapses even by an edit with no date."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from engine.base.memo import by_identity
from engine.methods.catalogue import METHODS
from engine.project.project import Project
from engine.site.conditions import Condition, as_of
from engine.site.places import Place
from engine.site.releases import Ruling
from engine.tables.columns import Cell, number
from engine.tables.table import Table

_KEYS = ("release", "subject", "line", "start", "end", "badness")


def conditions_on(project: Project, releases: Sequence[Ruling]) -> list[list[Condition]]:
    """For each release."""
    site = project.site
    extents = [site.extent(release.place) for release in releases]

    @cache
    def met(place: Place) -> list[int]:
        own = site.extent(place)
        near = (at for at, one in enumerate(extents) if one.start <= own.end and own.start <= one.end)
        return [at for at in near if site.meet(place, releases[at].place)]

    found: list[list[Condition]] = [[] for _ in releases]
    for method in METHODS.values():
        for one in method.conditions(project.inputs(method), site, lambda place: bool(met(place))):
            for at in met(one.place):
                found[at].append(one)
    return found


def with_baselines(project: Project) -> Project:
    site, recorded = project.site, {*project.baselines.column("release")}
    if not site.inputs["releases"] or not (new := [one for one in site.releases if one.mark not in recorded]):
        return project
    rows: list[tuple[Cell, ...]] = []
    for release, conditions in zip(new, conditions_on(project, new), strict=True):
        assert release.date
        rows.append((release.mark, *[None] * 5))  # for a stretch of which nothing is known
        rows += [
            (release.mark, one.subject, one.place.line, one.place.start, one.place.end, one.badness)
            for one in as_of(conditions, site.extent(release.place), release.date)
        ]
    return replace(project, baselines=project.baselines.followed_by(Table.from_rows(_KEYS, rows)))


@by_identity
def recorded_conditions(baselines: Table) -> dict[str, list[Condition]]:
    """By the release's mark."""
    found = defaultdict[str, list[Condition]](list)
    for _, record in baselines.records():
        own = found[str(record.get("release"))]  # a release with no conditions is recorded too
        if "subject" in record:
            place = Place(str(record.get("line", "")), number(record, "start"), number(record, "end"))
            own.append(Condition(str(record["subject"]), place, number(record, "badness")))
    return dict(found)
