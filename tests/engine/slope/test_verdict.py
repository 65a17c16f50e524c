"""Slopes that a careless model would pass."""

import pytest
from pytest import approx

from engine.base.progress import Progress
from engine.methods.catalogue import METHODS
from engine.presentation.severity import Severity
from tests.support import assess, complaints, edited, with_rows

SLOPE = METHODS["slope"]
CUT = [(0, 10), (15, 10), (30, 20), (50, 20)]
EMBANKMENT = [(0, 10), (40, 10), (50, 15), (90, 15)]
ON_SOFT_CLAY = {"layers": [("fill", 19, 15, 30), ("soft", 17, 5, 0)], "boundaries": [("soft", 0, 4.9)]}
COLUMNS = {
    "surface": ("x", "y"),
    "layers": ("layer", "weight", "cohesion", "friction", "saturated_weight", "soil"),
    "boundaries": ("layer", "x", "top"),
    "water": ("x", "level"),
    "rain": ("until", "intensity"),
    "intervals": ("parameter", "min", "max"),
}


def slope(**given):
    inputs = SLOPE.blank()
    for key, value in given.items():
        if key in COLUMNS:
            inputs = with_rows(SLOPE, inputs, key, COLUMNS[key][: len(value[0])], value)
        else:
            inputs = edited(SLOPE, inputs, "settings", **{key: {0: float(value)}})
    return assess(SLOPE, inputs)


def words(assessment):
    return " ".join(str(block.text) for block in assessment.result.conclusion())


def under_the_surface(layer, depth):
    return [(layer, x, y - depth) for x, y in CUT]


def test_the_assumed_base_lies_under_every_layer():
    assert slope(surface=EMBANKMENT, **ON_SOFT_CLAY).result.conclusion()[0].severity >= Severity.MODERATE


def test_a_layer_under_the_given_base_gets_a_warning():
    ((*place, message),) = complaints(slope(surface=EMBANKMENT, base=5, **ON_SOFT_CLAY))
    assert place == ["settings", 0, "base"] and "wholly below" in message


def test_a_circle_held_up_by_the_assumed_base_is_not_passed():
    """With φ = 0 and a slope under 53°, Taylor's critical circle goes as deep as it may."""
    clay = {"surface": [(0, 10), (100, 10), (140, 20), (240, 20)], "layers": [("clay", 19, 41, 0)]}
    assert "not yet decided" in words(slope(**clay)) and "touches the assumed base" in words(slope(**clay))
    assert ": safe enough" in words(slope(base=0, **clay))


def test_one_given_circle_passes_no_slope():
    loose = {"surface": [(0, 10), (20, 10), (40, 20), (70, 20)], "layers": [("a", 20, 1, 20)]}
    assert "fails" in words(slope(**loose))
    assert "not yet decided" in words(slope(circle_x=35, circle_y=25, radius=24, **loose))


def test_a_blank_saturated_weight_follows_the_interval_of_the_unit_weight():
    surface = [(0, 10), (60, 10), (80, 20), (150, 20)]
    soaked = {"surface": surface, "water": surface, "base": 0}
    assert "fails" in words(slope(layers=[("clay", 24, 39, 0)], **soaked))
    first = slope(layers=[("clay", 16, 39, 0)], intervals=[("weight", 16, 24)], **soaked)
    assert SLOPE.work_further(first, Progress()).result.to_json()["failure_probability"] == approx((0, 1))


@pytest.mark.parametrize(
    ("layers", "boundaries"),
    [
        (
            [("soil", 18, 6, 34, 20, "sandy loam"), ("rock", 21, 40, 35, 22, "silty clay")],
            under_the_surface("rock", 1.5),
        ),
        (
            [
                ("top", 18, 3, 34, 20, "sandy loam"),
                ("seam", 18, 3, 34, 20, "silty clay"),
                ("low", 19, 10, 36, 21, "sandy loam"),
            ],
            under_the_surface("seam", 1.5) + under_the_surface("low", 1.8),
        ),
    ],
    ids=["mantle", "seam"],
)
def test_water_perched_in_a_layer_too_thin_for_the_cells_is_not_passed(layers, boundaries):
    """The storm fills the top 1.5 m. An infinite slope so soaked has a factor of 0.95 or 0.73."""
    found = slope(surface=CUT, layers=layers, boundaries=boundaries, water=[(0, 5)], rain=[(24, 15)], base=2)
    assert found.result.conclusion()[0].severity >= Severity.HIGH and "too coarse" in words(found)


def test_a_seam_between_two_cells_is_in_series_with_them():
    layers = [("a", 18, 9, 34, 20, "sand"), ("seam", 18, 9, 34, 20, "clay"), ("b", 18, 9, 34, 20, "sand")]
    found = slope(surface=CUT, layers=layers, boundaries=[("seam", 0, 15.05), ("b", 0, 14.95)], rain=[(1, 1)], after=0)
    case = found.result.first.model.case
    (one, other, _), (sand, clay, _) = case.mesh.links, case.hydraulics[:, 0]
    across = (case.mesh.z[one] == 14.75) & (case.mesh.z[other] == 15.25) & (other == one + 1)
    assert across.sum() > 10
    assert case.strata.link_ks(case.hydraulics[:, 0])[across] == approx(0.5 / (0.4 / sand + 0.1 / clay))


def studied(*intervals):
    first = slope(surface=CUT, layers=[("a", 19, 12, 28)], intervals=intervals)
    return SLOPE.work_further(first, Progress()).result.conclusion()[0]


def test_a_verdict_leads_with_the_criterion_that_is_missed():
    assert "The factor of safety is too low: 1." in words(slope(surface=CUT, layers=[("a", 19, 4, 28)]))
    text = str(studied(("cohesion", 0, 0.5), ("friction", 20, 24)).text)
    assert 0 < text.index("The probability of failure is too high") < text.index("factor of safety alone would pass")


def test_bounds_that_straddle_the_accepted_value_name_the_test_that_settles_them():
    """With no cohesion the factor is tan 28° / tan 33.7° = 0.8, whatever the friction within its interval."""
    finding = studied(("cohesion", 0, 20), ("friction", 27.5, 28.5))
    assert "may be too high" in str(finding.text)
    assert "cohesion" in str(finding.advice).lower() and "friction" not in str(finding.advice).lower()


def test_each_load_case_is_held_to_its_own_factor():
    shaken = {"surface": CUT, "layers": [("a", 19, 9, 28)], "seismic": 0.1}
    assert "too low in the earthquake" in words(slope(**shaken))
    assert ": safe enough" in words(slope(required_earthquake=1.1, **shaken))


def test_the_storms_study_tries_the_weakest_corner_though_another_layer_governs_elsewhere():
    terrace = {
        "surface": [(-10, 0), (0, 0), (6, 6), (22, 6), (31, 12), (45, 12)],
        "boundaries": [("low", 0, 6)],
        "rain": [(48, 5)],
        **{"base": -4, "step": 3, "after": 3, "suction_cap": 0, "runs": 2},
    }
    low = ("low", 20, 10.5, 25, 20, "silty clay")
    weakest = slope(layers=[("top", 19, 4, 17, 19, "silt loam"), low], **terrace).result.first.found.history.factor
    first = slope(
        layers=[("top", 19, 10, 30, 19, "silt loam"), low],
        intervals=[("cohesion", 4, 14), ("friction", 17, 40)],
        **terrace,
    )
    assert weakest < 0.95 and SLOPE.work_further(first, Progress()).result.to_json()["failure_probability"][1] == 1


def test_a_thin_layer_that_cannot_be_checked_on_half_cells_is_not_passed():
    """The grid of so long a profile is too large to halve. With a short one, half cells give 1.26."""
    surface = [*CUT[:-1], (330, 20)]
    layers = [("soil", 18, 8, 34, 20, "sandy loam"), ("rock", 21, 40, 35, 22, "silty clay")]
    boundaries = [("rock", x, y - 1.5) for x, y in surface]
    found = slope(
        surface=surface, layers=layers, boundaries=boundaries, water=[(0, 5)], rain=[(24, 15)], base=2, step=2
    )
    assert "not yet decided" in words(found) and "could not be checked on finer" in words(found)
