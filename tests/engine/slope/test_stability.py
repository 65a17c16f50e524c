import json

import pytest
from pytest import approx

from tests.engine.slope.published import BOUNDARIES, LAYERS, SURFACE, sheets_of

ACADS = [SURFACE, [20, 25], [30, 25], [50, 35], [70, 35]]  # ACADS (1989), problem 1(a)
FILL = [LAYERS, ["fill", 20, 3, 19.6]]
CASES = "acads_1a acads_1c fk_dry fk_ru fk_piezo arai_tagyo_2 pockoski_duncan_1_circle pockoski_duncan_1_search"


def test_acads_1a(sheet):
    status, content = sheet(ACADS, FILL)
    assert (status, content["problems"], content["factor_of_safety"]) == (0, [], approx(0.986, rel=0.003))


@pytest.mark.parametrize("facing", [1, -1])
@pytest.mark.parametrize("name", CASES.split())
def test_the_published_cases_facing_either_way(sheet, shared_cases, name, facing):
    case = json.loads((shared_cases / "bishop.json").read_bytes())["cases"][name]
    circle, (_, content) = case["given_circle"], sheet(*sheets_of(case, facing))
    assert content["factor_of_safety"] == approx(case["expected"], rel=0.005 if circle else 0.02)


def test_dry_sand_tends_to_the_infinite_slope(sheet):
    assert sheet(ACADS, [LAYERS, ["sand", 20, 0, 45]])[1]["factor_of_safety"] == approx(2, rel=0.01)


@pytest.mark.parametrize(
    ("sheets", "cell", "cause"),
    [
        ([[*ACADS[:3], [25, 35], [70, 35]], FILL], "A4", "doubles back"),
        (
            [
                ACADS,
                [*FILL, ["b", 20, 5, 20], ["c", 20, 5, 20]],
                [BOUNDARIES, ["b", 20, 23], ["c", 20, 22], ["c", 70, 24]],
            ],
            "C4",
            "crosses",
        ),
        ([ACADS, [*FILL, ["b", 20, 5, 20]]], "A3", "under Boundaries"),
        (
            [ACADS, FILL, [["Soil class", "Ks (cm/h)", "θr", "θs", "α (1/cm)", "n"], ["own", 1, 0.5, 0.4, 0.02, 2]]],
            "C2",
            "less than θs",
        ),
        (
            [ACADS, FILL, [["Soil class", "Ks (cm/h)", "θr", "θs", "α (1/cm)", "n"], ["own", 1, 0.1, 0.4, 0.02, 1]]],
            "F2",
            "above 1",
        ),
    ],
)
def test_a_faulty_section_is_named(sheet, sheets, cell, cause):
    status, content = sheet(*sheets)
    (problem,) = content["problems"]
    assert (status, content["factor_of_safety"], problem["cell"]) == (2, None, cell) and cause in problem["message"]


@pytest.mark.parametrize(("top", "bottom", "known"), [(19.5, 19, 1.242), (17.3, 17, 1.248)])
def test_a_thin_weak_layer_that_crops_out_is_found(sheet, top, bottom, known):
    """`known` is the factor of a circle that a separate, denser search found."""
    layers = [LAYERS, ["a", 20, 20, 25], ["weak", 18, 2, 10], ["rock", 22, 200, 40]]
    boundaries = [BOUNDARIES, ["weak", 0, top], ["rock", 0, bottom]]
    assert (
        sheet([SURFACE, [0, 10], [20, 10], [35, 25], [70, 25]], layers, boundaries)[1]["factor_of_safety"]
        <= 1.005 * known
    )


def test_a_small_slip_in_a_weak_outcrop_is_found(sheet):
    surface = [SURFACE, [0, 0], [25, 0], [26.8, 4], [30, 4], [70, 8]]
    layers = [LAYERS, ["a", 19, 14.5, 33], ["b", 18, 2, 18], ["c", 21, 25, 35]]
    boundaries = [BOUNDARIES, ["b", 0, 4.7], ["b", 70, 7.15], ["c", 0, 2.4], ["c", 70, 4.85]]
    assert sheet(surface, layers, boundaries)[1]["factor_of_safety"] <= 1.005 * 1.222  # by a separate, random search
