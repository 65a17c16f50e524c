"""The reference is a = 5 m, p = σ = τ = 1 MPa, K = 2 and μ = 0.25, worked by hand."""

import pytest
from pytest import approx

from engine.methods.catalogue import METHODS
from engine.project.project import Project
from tests.support import json_of, site_with, typed

THICKNESS = METHODS["thickness"]
WALL = {"section": "W", "wall": 8, "radius": 5, "pressure": 1, "tensile": 1, "shear": 1}
PAPER = [("E", "GPa", 20, 40), ("mu", None, 0.2, 0.3), ("a", "m", 6, 6), ("q", "MPa", 0.5, 1)]


def walls(*rows, parameters=(), project=None, **settings):
    project = typed(typed(project or Project(), THICKNESS, "sections", *rows), THICKNESS, "settings", settings)
    given = [dict(zip(("symbol", "unit", "min", "max", "only_for"), row, strict=False)) for row in parameters]
    return json_of(typed(project, THICKNESS, "parameters", *given), "thickness")["sections"]


def test_the_reference_thicknesses():
    (wall,) = walls(WALL)
    expected = {"punching": 5, "clamped": 6.12, "supported": 7.81, "beam": 10, "pillar": 17.32}
    assert wall["models"] == {key: approx([value] * 2, abs=0.005) for key, value in expected.items()}
    assert (wall["grade"], wall["required"]) == ("enough", approx((7.12, 7.12), abs=0.005))


def test_the_published_pillar():
    (wall,) = walls(WALL | {"pressure": 0.67, "tensile": 0.1}, safety=4, height=2.1, models="pillar", damaged=0)
    assert wall["models"]["pillar"][1] == approx(18.8, abs=0.05)
    assert wall["required"][1] == approx(10 * 13.4**0.5)  # the fixed beam governs


@pytest.mark.parametrize(
    ("cells", "grade", "required"),
    [
        ({"pressure": "1~4"}, "possibly_not_enough", (7.124, 21)),
        ({"shear": 0.5}, "not_enough", (11, 11)),
        ({"pressure": 0, "wall": 1.5}, "not_enough", (2, 2)),
        ({"shear": None, "wall": 3}, "not_enough", (7.124, 7.124)),
        ({"shear": None}, None, None),
        ({"tensile": None, "shear": None}, None, None),
    ],
)
def test_each_wall_has_its_own_values(cells, grade, required):
    other, wall = walls(WALL, WALL | cells)
    assert (other["grade"], wall["grade"], wall["required"]) == (
        "enough",
        grade,
        required and approx(required, abs=1e-3),
    )


@pytest.mark.parametrize("formula", ["cbrt(3*a^3*(1-mu)*q/(40*E))", "a*(0.075*(1-mu)*q/E)^(1/3)"])
def test_the_papers_formula_passes_no_wall_however_it_is_written(formula):
    assert walls({"wall": 0.5}, parameters=PAPER, formula=formula)[0]["grade"] is None


def test_a_sites_own_formula_passes_a_wall_with_that_walls_parameters():
    parameters = [("k", None, 1, 1), ("k", None, 2, 2, "B"), ("a", "cm", 400, 400)]
    rows = {"section": "A", "wall": 5}, {"section": "B", "wall": 5}, {"section": "C", "wall": 5, "radius": 6}
    found = walls(*rows, parameters=parameters, formula="k*a")
    assert [(one["grade"], one["required"][1]) for one in found] == [
        ("enough", 4),
        ("not_enough", 8),
        ("not_enough", 6),
    ]


def test_blanks_are_filled_from_parameters_and_the_radius_is_the_greatest_known():
    rows = [{"wall": 9, "pressure": 1, "cavity": size} for size in (4, 14)]
    parameters = [("st", "kPa", 1000, 1000), ("tau", "MPa", 1, 1)]
    found = walls(*rows, parameters=parameters, project=site_with(whole={"span": 10}))
    assert [one["models"]["punching"][1] for one in found] == approx([5, 7])
