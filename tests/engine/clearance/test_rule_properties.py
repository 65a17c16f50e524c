from collections import Counter
from functools import cache
from random import Random

import pytest

from tests.engine.clearance.random_sites import END, START, built, mirrored, random_release, random_site, worsened
from tests.engine.clearance.sites import reported

ORDER = ["proceed", "not_cleared", "stop"]
HAZARD_NAMES = {"water": "Water", "collapse": "Collapse", "wall": "Rock wall"}
OUT_OF_SIGHT = 80  # m, beyond any look-ahead or wall's reach in the random sites
SEEDS, WORSENED_SEEDS = range(12), range(30)


def faces_of(project):
    return reported(project)["faces"]


@cache
def faces_by_seed(seed):
    return faces_of(built(random_site(Random(seed))))


def faces_with(site, release):
    return faces_of(built({**site, "releases": [*site["releases"], release]}))


def metres(chainage):
    kilometres, rest = chainage.lstrip("ZYK").split("+")
    return 1000 * float(kilometres) + float(rest)


def rules_of(face):
    return {reason["rule"] for reason in face["reasons"]}


def test_the_random_projects_give_every_decision_by_many_rules():
    faces = [face for seed in WORSENED_SEEDS for face in faces_by_seed(seed)]
    counts = Counter(face["decision"] for face in faces)
    assert min(counts[decision] for decision in ORDER) >= 0.15 * len(faces)
    assert any(face["limit"] for face in faces)
    assert any(face["lifted"] for face in faces)
    expected = {"grade", "incident", "other_tube", "look", "look_ahead", "practice", "surprise", "gushing"}
    assert expected <= {rule for face in faces for rule in rules_of(face)}


@pytest.mark.parametrize("seed", WORSENED_SEEDS)
def test_making_one_input_worse_never_makes_a_decision_milder(seed):
    rng = Random(seed)
    site, worse, change = worsened(random_site(rng), rng)
    project = built(site)
    for before, after in zip(faces_of(project), faces_of(built(worse, after=project)), strict=True):
        assert ORDER.index(after["decision"]) >= ORDER.index(before["decision"]), (change, before, after)


@pytest.mark.parametrize("seed", SEEDS)
def test_mirroring_the_chainage_changes_no_decision_and_mirrors_each_limit(seed):
    site = random_site(Random(seed))
    for one, other in zip(faces_by_seed(seed), faces_of(built(mirrored(site))), strict=True):
        assert (one["decision"], rules_of(one)) == (other["decision"], rules_of(other))
        assert {metres(limit) for limit in one["limits"]} == {START + END - metres(limit) for limit in other["limits"]}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_release_on_another_stretch_changes_nothing(seed):
    rng = Random(seed)
    site = random_site(rng)
    face = site["faces"][0]
    side = {"rising": 1, "falling": -1}.get(face["direction"])
    # With no direction the whole line is the way out, so only another line is another stretch.
    ends = sorted(face["chainage"] + side * far for far in (OUT_OF_SIGHT, 300)) if side else (START, END)
    elsewhere = random_release(rng, {"line": "K" if side else "XJK", "from": ends[0], "to": ends[1]})
    before, after = faces_by_seed(seed)[0], faces_with(site, elsewhere)[0]
    assert (after["decision"], after["limits"]) == (before["decision"], before["limits"])
    assert rules_of(after) == rules_of(before)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_release_changes_nothing_that_is_held_against_another_hazard(seed):
    rng = Random(seed)
    site = random_site(rng)
    release = random_release(rng, {"line": "K", "from": START - 100, "to": END + 100})

    def of_other_hazards(face):
        return [one for one in face["reasons"] if not one["message"].startswith(HAZARD_NAMES[release["hazard"]])]

    for before, after in zip(faces_by_seed(seed), faces_with(site, release), strict=True):
        assert of_other_hazards(after) == of_other_hazards(before)
        if of_other_hazards(before) == before["reasons"]:
            assert (after["decision"], after["limits"]) == (before["decision"], before["limits"])
