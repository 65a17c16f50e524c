"""What acts on a slope, beside the balance of forces on a plane wedge."""

from itertools import pairwise
from math import atan2, cos, radians, sin, tan

import pytest
from pytest import approx

from tests.engine.slope.published import ANCHORS, BOUNDARIES, LAYERS, LOADS, SLIP, SURFACE, WATER, factor_by, settings

HEIGHT, WEIGHT, COHESION, FRICTION, DIP = 10, 20, 15, tan(radians(25)), radians(35)
CREST, SCARP = HEIGHT / tan(radians(60)), HEIGHT / tan(DIP)
WEDGE = WEIGHT * HEIGHT * (SCARP - CREST) / 2
PLANE = HEIGHT / sin(DIP)


def cut(facing=1):
    return (
        [SURFACE, *([facing * x, y] for x, y in ((-20, 0), (0, 0), (CREST, HEIGHT), (40, HEIGHT)))],
        [LAYERS, ["soil", WEIGHT, COHESION, 25]],
        [SLIP, [0, 0], [facing * SCARP, HEIGHT]],
    )


def wedge(down=WEDGE, outward=0, uplift=0, length=PLANE, passive=0):
    normal = down * cos(DIP) - outward * sin(DIP) - uplift
    return (COHESION * length + normal * FRICTION + passive) / (down * sin(DIP) + outward * cos(DIP))


def on_the_plane(content, load="normal"):
    assert all("unusual" in problem["message"] for problem in content["problems"])
    return factor_by(content, "spencer", "given", load)


@pytest.mark.parametrize("facing", [1, -1])
def test_an_earthquake_acts_out_of_the_slope_and_has_its_own_required_factor(sheet, facing):
    _, content = sheet(*cut(facing), settings(["Seismic coefficient", 0.1], ["Required in an earthquake", 1.05]))
    assert on_the_plane(content) == approx(wedge(), rel=1e-3)
    assert on_the_plane(content, "earthquake") == approx(wedge(outward=0.1 * WEDGE), rel=1e-3)
    assert [case["required"] for case in content["slopes"][0]["load_cases"]] == [1.3, 1.05]


def test_only_the_part_of_a_strip_that_is_on_the_slip_counts(sheet):
    _, content = sheet(*cut(), [["荷载起点(m)", "荷载终点(m)", "堆载(kPa)"], [SCARP - 4, SCARP + 10, 30]])
    assert on_the_plane(content) == approx(wedge(WEDGE + 4 * 30), rel=1e-3)


def test_water_in_a_crack_pushes_the_wedge(sheet):
    depth = 2
    _, content = sheet(*cut(), settings(["张裂缝深度(m)", depth], ["裂缝水深(m)", depth]))
    left_behind = WEIGHT * depth**2 / tan(DIP) / 2
    expected = wedge(WEDGE - left_behind, 9.81 * depth**2 / 2, length=(HEIGHT - depth) / sin(DIP))
    assert on_the_plane(content) == approx(expected, rel=2e-3)


def distance_to_the_plane(level, dip):
    return (level - level / tan(radians(60)) * tan(DIP)) / (sin(dip) + cos(dip) * tan(DIP))


@pytest.mark.parametrize("facing", [1, -1])
def test_an_anchor_gives_its_whole_force_when_its_bond_is_behind_the_slip(sheet, facing):
    header = ["类型", "孔口标高(m)", "倾角(°)", "锚索总长(m)", "锚固段(m)", "设计拉力(kN)", "间距(m)"]
    _, content = sheet(*cut(facing), [header, ["预应力锚索", 5, 20, 20, 8, 300, 3]])
    dip = radians(20)
    assert on_the_plane(content) == approx(wedge(WEDGE + 100 * sin(dip), -100 * cos(dip)), rel=1e-3)


def test_a_nail_adds_to_the_resistance_by_its_length_behind_the_slip(sheet):
    dip = radians(15)
    _, content = sheet(*cut(), [ANCHORS, ["nail", 6, 15, 6, None, 90, 1.5]])
    force = 60 * (1 - distance_to_the_plane(6, dip) / 6)
    assert on_the_plane(content) == approx(
        wedge(passive=force * (cos(DIP + dip) + sin(DIP + dip) * FRICTION)), rel=1e-3
    )


def test_an_anchor_that_ends_within_the_slip_does_nothing(sheet):
    _, content = sheet(*cut(), [ANCHORS, ["anchor", 8, 20, distance_to_the_plane(8, radians(20)) - 0.2, 2, 900, 1]])
    assert on_the_plane(content) == approx(wedge(), rel=1e-3)


def test_a_drowned_slope_is_buoyant_and_is_checked_drained_as_well(sheet):
    _, content = sheet(*cut(), [WATER, [-20, 14], [40, 14]])
    assert on_the_plane(content) == approx(wedge(WEDGE * (1 - 9.81 / WEIGHT)), rel=2e-3)
    drowned, drained = content["slopes"][0]["load_cases"]
    assert drowned["factor_of_safety"] > 1.3 > drained["factor_of_safety"] and drained["without_standing_water"]
    assert content["slopes"][0]["verdict"] == "fails"


def test_a_load_on_the_toe_holds_the_slope_only_if_it_is_permanent(sheet):
    clay = (
        [SURFACE, [-40, 0], [0, 0], [12, 6], [60, 6]],
        [LAYERS, ["clay", 18, 25, 0]],
        settings(["Base level (m)", -8]),
    )

    def factor(*loads):
        return sheet(*clay, [LOADS, *loads])[1]["governing"]["factor_of_safety"]

    bare = factor([50, 55, 0])
    assert factor([-40, 0, 20]) == approx(bare, rel=2e-3) and factor([-40, 0, 20, None, "yes"]) > 1.1 * bare


@pytest.mark.parametrize(
    ("table", "cell", "cause"),
    [
        ([LOADS, [8, 8, 20]], "B2", "no width"),
        ([LOADS, [100, 110, 20]], "A2", "off the profile"),
        ([ANCHORS, ["anchor", 25, 20, 20, 8, 300, 3]], "B2", "no face is at that level"),
        ([ANCHORS, ["anchor", 5, 20, 20, None, 300, 3]], "E2", "empty"),
        ([ANCHORS, ["anchor", 5, 20, 8, 20, 300, 3]], "E2", "more than the total length"),
        ([ANCHORS, ["anchor", 9, -12, 20, 8, 300, 3]], "C2", "bond is not in the ground"),
        (settings(["Crack depth (m)", 1], ["Crack water depth (m)", 2]), "B3", "more than the crack's depth"),
        (settings(["Crack depth (m)", 150]), "B2", "less than the slope's height"),
    ],
)
def test_an_action_that_does_not_fit_the_section_is_named(sheet, table, cell, cause):
    status, content = sheet(*cut(), table)
    (problem,) = (one for one in content["problems"] if one["level"] == "error")
    assert (status, problem["cell"]) == (2, cell) and cause in problem["message"]


def test_a_deeper_crack_stops_at_the_rock_head(sheet):
    """A 3 m mantle. A crack that is forced into the rock would leave only slips that the rock holds."""
    mantle = (
        [SURFACE, [-20, 0], [0, 0], [3, 4], [23, 11], [50, 11]],
        [LAYERS, ["soil", 19, 12, 22], ["rock", 24, 400, 45]],
        [BOUNDARIES, *(["rock", *point] for point in ((-20, 0), (0, 0), (3, 1), (23, 8), (50, 8)))],
    )

    def factor(depth):
        _, content = sheet(*mantle, settings(["Crack depth (m)", depth], ["Crack water depth (m)", depth]))
        return content["governing"]["factor_of_safety"]

    factors = [factor(depth) for depth in (2, 3, 5)]
    assert factors[0] > 1 > factors[1] == approx(factors[2], rel=0.02)


@pytest.mark.parametrize("facing", [1, -1])
@pytest.mark.parametrize("rise", [0.5, 0, -0.2])
def test_water_in_a_crack_pushes_a_block_along_a_level_seam(sheet, rise, facing):
    depth, dip, weight = 10 - rise, atan2(rise, 6), 24 * (50 - 3 * rise)
    _, content = sheet(
        [SURFACE, *([facing * x, y] for x, y in ((-30, -2), (-0.4, -2), (2, 10), (70, 10)))],
        [LAYERS, ["rock", 24, 10, 25]],
        [SLIP, [0, 0], [facing * 6, rise]],
        settings(["Crack depth (m)", depth], ["Crack water depth (m)", depth]),
    )
    thrust = 9.81 * depth**2 / 2
    holding = 10 * 6 / cos(dip) + (weight * cos(dip) - thrust * sin(dip)) * FRICTION
    assert on_the_plane(content) == approx(holding / (weight * sin(dip) + thrust * cos(dip)), rel=1e-3)


def test_a_thin_block_between_a_steep_face_and_a_full_crack_is_found(sheet):
    face, dip, depth = radians(83), radians(17), 3
    run = depth / (tan(face) - tan(dip))
    weight, thrust = 24 * depth * run / 2, 9.81 * depth**2 / 2
    holding = 10 * run / cos(dip) + (weight * cos(dip) - thrust * sin(dip)) * FRICTION
    _, content = sheet(
        [SURFACE, [-30, 0], [0, 0], [15 / tan(face), 15], [70, 15]],
        [LAYERS, ["a", 24, 150, 38], ["seam", 24, 10, 25], ["b", 24, 300, 40]],
        [BOUNDARIES, *([name, x, top + x * tan(dip)] for name, top in (("seam", 1), ("b", 0.8)) for x in (-30, 70))],
        settings(["Crack depth (m)", depth], ["Crack water depth (m)", depth], ["Least slip depth (m)", 0.3]),
    )
    assert content["governing"]["factor_of_safety"] <= 1.02 * holding / (weight * sin(dip) + thrust * cos(dip))


@pytest.mark.parametrize(("level", "dip"), [(9.5, 10), (3, -15)], ids=["through the crack", "upward"])
def test_an_anchor_in_an_odd_place_still_balances(sheet, level, dip):
    depth = 3
    _, content = sheet(*cut(), [ANCHORS, ["anchor", level, dip, 16, 2, 200, 1]], settings(["Crack depth (m)", depth]))
    down = WEDGE - WEIGHT * depth**2 / tan(DIP) / 2 + 200 * sin(radians(dip))
    expected = wedge(down, -200 * cos(radians(dip)), length=(HEIGHT - depth) / sin(DIP))
    assert on_the_plane(content) == approx(expected, rel=2e-3)


SEAM_WITH_A_FULL_CRACK = (
    [SURFACE, [-20, 0], [0, 0], [10, 10], [40, 10]],
    [LAYERS, ["a", 24, 150, 38], ["seam", 24, 12, 25], ["b", 24, 300, 40]],
    [BOUNDARIES, *([name, x, top + x / 4] for name, top in (("seam", 0.1), ("b", 0)) for x in (-20, 40))],
)


def test_uplift_from_a_crack_holds_a_slope_until_it_is_settled(sheet):
    """After Hoek and Bray: the block between the face and a full crack, 4 m deep, on a seam at 1 in 4."""
    depth, dip = 4, atan2(1, 4)
    run = depth / (1 - 1 / 4)
    weight, thrust, length = 24 * depth * run / 2, 9.81 * depth**2 / 2, run / cos(dip)

    def by_hand(uplift):
        normal = weight * cos(dip) - thrust * sin(dip) - uplift
        return (12 * length + normal * FRICTION) / (weight * sin(dip) + thrust * cos(dip))

    def slope(*more):
        rows = ["Crack depth (m)", depth], ["Crack water depth (m)", depth], ["Required factor of safety", 1.1]
        found = sheet(*SEAM_WITH_A_FULL_CRACK, settings(*rows, *more))[1]["slopes"][0]
        return found["verdict"], found["governing"]["factor_of_safety"]

    dry, lifted = (approx(by_hand(uplift), rel=0.04) for uplift in (0, 9.81 * depth * length / 2))
    assert slope() == ("undecided", dry)
    assert slope(["Crack water lifts the slip", "no"]) == ("safe_enough", dry)
    assert slope(["计入扬压力", "是"]) == ("fails", lifted)


def test_stronger_anchors_never_lower_the_factor(sheet):
    ground = [SURFACE, [-20, 0], [0, 0], [12, 12], [50, 12]], [LAYERS, ["soil", 19, 14, 24]]
    factors = [
        sheet(*ground, [ANCHORS, *(["anchor", level, 20, 28, 8, force, 3] for level in (2, 5, 8))])[1]["governing"]
        for force in (0, 300, 450, 600, 900)
    ]
    factors = [one["factor_of_safety"] for one in factors]
    assert all(more > 0.99 * less for less, more in pairwise(factors)) and factors[-1] > 1.3 * factors[0]


def test_a_small_ru_does_not_switch_the_water_table_off(sheet):
    surface, _, slip = cut()
    water = [WATER, [-20, 0], [0, 0], [CREST, HEIGHT], [40, HEIGHT]]
    _, content = sheet(surface, [[*LAYERS, "ru"], ["soil", WEIGHT, COHESION, 25, 0.05]], slip, water)
    assert on_the_plane(content) == approx(wedge(uplift=9.81 * WEDGE / WEIGHT / cos(DIP)), rel=2e-3)
