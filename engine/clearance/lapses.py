"""Which releases have lapsed, because something on their stretch has got worse."""

from collections.abc import Sequence
from dataclasses import replace

from engine.base.memo import by_identity
from engine.project.baselines import conditions_on, recorded_conditions
from engine.project.project import Project
from engine.site.conditions import Condition, worsening
from engine.site.log_table import LOG
from engine.site.releases import Ruling


def _worsenings(project: Project, releases: Sequence[Ruling]) -> list[Condition | None]:
    if not releases:
        return []
    site, recorded = project.site, recorded_conditions(project.baselines)
    return [
        worsening(own, site.extent(release.place), release.date, recorded.get(release.mark)) if release.date else None
        for release, own in zip(releases, conditions_on(project, releases), strict=True)
    ]


@by_identity
def _known_beside(*tables: object) -> dict[object, Condition | None]:
    """An empty store for each set of these very tables, which the caller fills."""
    return {}


def _far_from_the_faces(project: Project, releases: Sequence[Ruling]) -> list[Condition | None]:
    """An entry at a face leaves these as they were, so they are kept for as long as only the log changes elsewhere."""
    site = project.site
    others = (
        table for inputs in project.topics.values() for table in inputs.values() if table is not site.inputs[LOG.key]
    )
    known = _known_beside(project.baselines, *others)
    logged = site.scope.logged_on(site.inputs[LOG.key], site.entries, [one.place for one in releases])
    keys = {release: (release, site.today, cells) for release, cells in zip(releases, logged, strict=True)}
    missing = [release for release, key in keys.items() if key not in known]
    found = _worsenings(replace(project, focus=tuple(one.place for one in missing)), missing)
    known.update(zip((keys[one] for one in missing), found, strict=True))
    return [known[keys[one]] for one in releases]


def lapses(project: Project) -> dict[str, Condition]:
    """By the release's mark, what has got worse."""
    near = project.site.read_releases
    far = [one for one in project.site.releases if one not in near]
    found = [*_worsenings(project, near), *(_far_from_the_faces(project, far) if far else ())]
    return {release.mark: worse for release, worse in zip((*near, *far), found, strict=True) if worse}
