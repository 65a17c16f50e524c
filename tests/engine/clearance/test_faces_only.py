"""Deciding only the faces gives what grading the whole tunnel gives."""

import random

import pytest

from engine.base.progress import Progress
from engine.clearance.faces_only import decide_faces
from engine.project.baselines import with_baselines
from tests.engine.clearance.random_sites import built, random_site
from tests.engine.clearance.sites import design, entry, logged, release
from tests.support import clearance_of, site_with


def essence(clearance):
    return [
        (one.face.chainage, one.decision, one.limits, {reason.rule for reason in one.reasons})
        for one in clearance.faces
    ]


def with_history(site, rng):
    """Months of entries before and behind each face, a few of them bad, and some of those released."""
    entries, releases = [], []
    for face in site["faces"]:
        side = -1 if face["direction"] == "falling" else 1
        for age in range(0, 60, 3):
            metres = face["chainage"] - side * 5 * age
            at = lambda gap, m=metres, line=face["line"]: f"{line}{(m + gap) // 1000}+{(m + gap) % 1000:03}"  # noqa: E731
            cells = rng.choices(
                [{}, {"incident": "塌方"}, {"groundwater": "涌水"}, {"rock_class": "Ⅴ"}], [40, 1, 1, 3]
            )[0]
            entries.append(entry(at(0), age, direction=face["direction"], **cells))
            if cells and rng.random() < 0.8:
                releases.append(
                    release(at(-20), at(20), "water" if "groundwater" in cells else "collapse", max(age - 1, 0))
                )
    project = site_with(design("K0+500", "K1+000"), design("K1+300", "K1+800"), project=built(site), log=entries)
    return with_baselines(site_with(project=project, releases=releases))


@pytest.mark.parametrize("seed", range(30))
def test_on_random_sites(seed):
    rng = random.Random(seed)
    site = random_site(rng)
    project = with_history(site, rng) if seed % 3 else built(site)
    assert essence(decide_faces(project, {}, Progress()).clearance) == essence(clearance_of(project))


def test_a_release_far_behind_lapses_when_a_late_entry_is_added_there():
    def decided(project):
        return decide_faces(project, {}, Progress()).clearance.faces[0].decision.key

    history = entry("K1+100", 90, incident="塌方"), entry("K1+500")
    project = with_baselines(logged(*history, releases=release("K1+090", "K1+120", "collapse", 89)))
    assert decided(project) == "proceed"
    assert decided(site_with(project=project, log=entry("K1+110", 85))) == "proceed"
    assert decided(site_with(project=project, log=entry("K1+110", 85, rock_class="Ⅴ"))) == "stop"
