"""Slips of any shape, beside published results and closed solutions."""

import json
from dataclasses import replace
from math import cos, radians, sin, tan

import numpy as np
import pytest
from pytest import approx

from engine.base.progress import Progress
from engine.methods.slope.maths.actions import Load
from engine.methods.slope.maths.ground import Line
from engine.methods.slope.maths.stability import stability
from tests.engine.slope.published import BOUNDARIES, LAYERS, SLIP, SURFACE, factor_by, settings, sheets_of
from tests.engine.slope.random_slopes import layered_slope, long_random_search

CASES = (
    "acads_3a_weak_seam acads_3b_given_surface acads_4_seam_water_loads acads_1b_wet_crack acads_1d_earthquake "
    "fredlund_krahn_composite priest_plane_wet_crack pockoski_duncan_3_composite duncan_wright_submerged "
    "duncan_wright_tieback"
)
# ACADS 3(a) and 3(b) of Giam and Donald (1989), second-hand from xslope's verification set.
ACADS_3 = (
    [SURFACE, [20, 27.75], [43, 27.75], [67.5, 40], [84, 40]],
    [LAYERS, ["a", 18.84, 28.5, 20], ["seam", 18.84, 0, 10], ["b", 18.84, 28.5, 20]],
    [BOUNDARIES, ["seam", 20, 27], ["b", 20, 26.5]],
)
ACADS_3B = [SLIP, [41.85, 27.75], [44, 26.5], [63.5, 27], [73.31, 40]]


@pytest.mark.parametrize(("name", "facing"), [(name, (-1) ** n) for n, name in enumerate(CASES.split())])
def test_the_published_cases(sheet, shared_cases, name, facing):
    case = json.loads((shared_cases / "spencer.json").read_bytes())["cases"][name]
    status, content = sheet(*sheets_of(case, facing))
    assert (status, content["problems"]) == (0, [])
    if "search" in case:
        found = content["governing"]["factor_of_safety"]
        tolerance = 0.1 if "allow 10%" in case.get("note", "") else 0.03
    else:
        found, tolerance = factor_by(content, "spencer", "given" if "given_surface" in case else "circle"), 0.01
    assert found == approx(case["expected"], rel=tolerance)


def test_a_seam_governs_and_the_circle_stays_bishops(sheet):
    _, content = sheet(*ACADS_3, ACADS_3B, settings(["Base level (m)", 20]))
    governing = content["governing"]
    assert (governing["method"], governing["factor_of_safety"]) == ("spencer", approx(1.23, rel=0.01))  # by xslope
    assert content["factor_of_safety"] > 1.3 and content["slopes"][0]["verdict"] == "not_safe_enough"
    x, level = np.array(governing["surface"]).T
    assert level.min() >= 26.5 and np.ptp(x[level <= 27]) > 12 and level[[0, -1]] == approx([27.75, 40])
    assert factor_by(content, "spencer", "given") == approx(1.277, rel=0.003)
    assert factor_by(content, "morgenstern_price", "given") == approx(1.261, rel=0.003)


def test_morgenstern_and_prices_method_can_lead_the_search(sheet):
    _, content = sheet(*ACADS_3, settings(["Base level (m)", 20], ["Method of slices", "Morgenstern-Price"]))
    assert content["governing"]["method"] == "morgenstern_price"
    assert content["governing"]["factor_of_safety"] == approx(1.22, rel=0.02)  # by xslope


def test_circles_alone_pass_no_slope(sheet):
    (slope,) = sheet(*ACADS_3, settings(["Base level (m)", 20], ["Slips searched", "circles only"]))[1]["slopes"]
    assert slope["verdict"] == "undecided" and "Only circles" in slope["reservations"][0]


def test_a_block_on_a_seam_that_comes_out_of_the_face_is_found(sheet):
    """The seam, 5 cm thick, rises at 30° from the toe of a 60° face."""
    run, dip = 20 / tan(radians(60)), radians(30)
    weight = 25 * 20**2 / 2 * (1 / tan(dip) - 1 / tan(radians(60)))
    tops = [[name, x, x * tan(dip) + rise] for name, rise in (("seam", 0.05), ("b", 0)) for x in (-30, 80)]
    _, content = sheet(
        [SURFACE, [-30, 0], [0, 0], [run, 20], [80, 20]],
        [LAYERS, ["a", 25, 500, 40], ["seam", 25, 25, 22], ["b", 25, 500, 40]],
        [BOUNDARIES, *tops],
    )
    wedge = (25 * 20 / sin(dip) + weight * cos(dip) * tan(radians(22))) / (weight * sin(dip))
    assert content["governing"]["factor_of_safety"] == approx(wedge, rel=0.01)


def test_a_long_mantle_on_rock_tends_to_the_infinite_slope(sheet):
    angle, depth = radians(28), 1.5
    profile = [[-20, 0], [0, 0], [150, 150 * tan(angle)], [180, 150 * tan(angle)]]
    _, content = sheet(
        [SURFACE, *profile],
        [LAYERS, ["soil", 19, 4, 25], ["rock", 24, 400, 45]],
        [BOUNDARIES, *(["rock", x, y - depth] for x, y in profile)],
    )
    infinite = tan(radians(25)) / tan(angle) + 4 / (19 * depth * sin(angle) * cos(angle))
    assert infinite <= content["governing"]["factor_of_safety"] <= 1.02 * infinite


@pytest.mark.parametrize(
    ("points", "cell", "cause"),
    [
        ([[45, 27], [60, 27]], "B2", "reach it at both ends"),
        ([[41, 27.75], [50, 18], [80, 40]], "B3", "below the base"),
        ([[41, 27.75], [60, 27], [55, 40]], "A4", "doubles back"),
    ],
)
def test_a_faulty_given_surface_is_named(sheet, points, cell, cause):
    status, content = sheet(*ACADS_3, [SLIP, *points], settings(["Base level (m)", 20]))
    (problem,) = content["problems"]
    assert (status, problem["cell"]) == (2, cell) and cause in problem["message"]


def least(case):
    return stability(case, Progress()).governing


@pytest.mark.parametrize("seed", range(6))
def test_a_random_layered_slope(seed):
    case = layered_slope(seed)
    ground, found = case.ground, least(case)
    assert found.factor <= 1.02 * long_random_search(case, trials=6000, walkers=24, steps=300)

    mirrored = least(replace(case, ground=ground.mirrored()))
    assert mirrored.factor == approx(found.factor, abs=1e-9) and mirrored.line.x == approx(-found.line.x[:, ::-1])

    crest = ground.surface.x[-2]
    assert least(case.with_actions(loads=[Load(crest, crest + 6, 15, 15)])).factor <= found.factor + 1e-9

    water = ground.water or Line(np.zeros(1), np.full(1, -2.0))
    assert least(replace(case, ground=replace(ground, water=Line(water.x, water.y + 1)))).factor <= found.factor + 1e-9
