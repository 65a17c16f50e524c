from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from engine.base.progress import Progress
from engine.methods.catalogue import METHODS
from engine.methods.slope.maths import seepage
from engine.methods.slope.maths.mesh import Mesh, joined_faces
from engine.methods.slope.maths.seepage import Seepage
from engine.methods.slope.maths.soil import Soil
from tests.support import assess, complaints, edited, with_rows

SLOPE = METHODS["slope"]
# Vauclin, Khanji and Vachaud (1979), as digitised by Model-Intercomparison-Datasets: hours, x, height of the table.
VAUCLIN = """2 0.284 0.781, 2 1.004 0.717, 3 0.024 1.021, 3 0.7 0.928, 3 1.6 0.753, 4 0.024 1.122, 4 0.703 1.032,
4 1.305 0.899, 4 1.606 0.825, 8 0.02 1.21, 8 0.113 1.194, 8 0.363 1.197, 8 0.703 1.142, 8 1.301 1.023, 8 1.606 0.951"""


def uniform(mesh, *values):
    return Soil(*(np.full(len(mesh.z), value) for value in values))


@pytest.fixture(scope="module")
def example():
    return assess(SLOPE, SLOPE.example()).result.first


def test_the_column_of_celia_1990():
    mesh = Mesh.of(np.array([0.0, 1]), np.linspace(0, 1, 101), np.ones(1))
    ends, none = joined_faces((mesh.lid(), mesh.lid(on_top=False))), mesh.sides(np.array([], dtype=int))
    solver = Seepage(
        mesh,
        uniform(mesh, 0.00922 * 36, 0.102, 0.368, 3.35, 2),
        np.full(99, 0.00922 * 36),
        none,
        ends,
        np.array([1 - 0.75, -10]),
    )
    flow = solver.run(np.full(100, -10.0), np.linspace(0, 24, 481), np.zeros(480), Progress())
    assert flow.balance.stored == approx(0.04113, rel=0.01)
    assert 1 - np.interp([-2, -5, -9], flow.heads[-1][10:], mesh.z[10:]) == approx([0.537, 0.565, 0.570], abs=0.015)


def test_the_recharge_experiment_of_vauclin_1979():
    mesh = Mesh.of(np.linspace(0, 3, 31), np.linspace(0, 2, 41), np.full(30, 2.0))
    lid = mesh.lid()
    held = mesh.sides(np.flatnonzero((mesh.column == 29) & (mesh.z < 0.65)))
    wetted = replace(lid, area=lid.area * (mesh.x[lid.cell] < 0.5))
    solver = Seepage(
        mesh,
        uniform(mesh, 0.35, 0.01, 0.3, 3.3, 4.1),
        np.full(len(mesh.links[0]), 0.35),
        wetted,
        held,
        np.full(len(held.cell), 0.65),
    )
    heads = solver.run(0.65 - mesh.z, np.linspace(0, 8, 81), np.full(80, 0.148), Progress()).heads.reshape(81, 30, 40)
    errors = []
    for hours, x, height in (map(float, row.split()) for row in VAUCLIN.split(",")):
        levels = [np.interp(0, -column[:28], mesh.z[:28]) for column in heads[round(10 * hours)]]
        errors.append(np.interp(x, mesh.x[::40], levels) - height)
    assert np.sqrt(np.mean(np.square(errors))) <= 0.035


def test_the_examples_water_balance_from_its_own_heads(example):
    case, flow = example.model.case, example.found.flow
    _, theta_r, theta_s, alpha, n = case.hydraulics[case.strata.layers].T
    content = theta_r + (theta_s - theta_r) * (1 + (alpha * np.maximum(-flow.heads, 0)) ** n) ** (1 / n - 1)
    gain = (content[-1] - content[0]) @ (case.mesh.width * case.mesh.height)
    assert len(case.mesh.z) >= 600 and flow.balance.runoff > 0
    assert flow.balance.rain == approx(45 * (0.312 + 3 * 0.002))
    assert gain == approx(flow.balance.entered - flow.balance.left, abs=0.001 * flow.balance.entered)


def test_halving_cells_and_steps_moves_the_factor_under_2_percent(example):
    finer = edited(SLOPE, SLOPE.example(), "settings", step={0: 0.5}, cell_width={0: 0.75}, cell_height={0: 0.25})
    assert assess(SLOPE, finer).result.first.found.factors.min() == approx(example.found.factors.min(), rel=0.02)


def test_the_same_storm_a_day_later(example):
    case = example.model.case
    later = replace(
        case.storm, ends=np.append(0, case.storm.ends) + 24, intensities=np.append(0, case.storm.intensities)
    )
    factors = replace(case, storm=later).stability(Progress()).factors
    assert factors == approx(np.append(np.full(24, example.found.factors[0]), example.found.factors), rel=1e-3)
    assert np.ptp(factors) > 20 * 1e-3  # or the comparison would show nothing


@pytest.mark.parametrize("start", ["steady", "drawn"])
@pytest.mark.parametrize("soil", ["clay", "sand"])
def test_clay_and_sand_both_converge(soil, start):
    inputs = edited(SLOPE, edited(SLOPE, SLOPE.example(), "layers", soil={0: soil}), "settings", start={0: start})
    assert assess(SLOPE, inputs).result.first.found.flow.balance.error < 0.001


def test_a_run_that_did_not_converge_is_no_result(monkeypatch):
    monkeypatch.setattr(seepage, "_MAX_ITERATIONS", 0)
    assessment = assess(SLOPE, SLOPE.example())
    assert assessment.result is None and "did not converge" in complaints(assessment)[0][3] and assessment.sketch


def test_a_slope_that_would_pass_only_by_suction_is_judged_without_it():
    inputs = with_rows(SLOPE, SLOPE.blank(), "surface", ("x", "y"), [(0, 10), (12, 10), (20, 18), (40, 18)])
    inputs = with_rows(
        SLOPE, inputs, "layers", ("layer", "weight", "cohesion", "friction", "soil"), [("a", 19, 7, 32, "loam")]
    )
    dry = assess(SLOPE, inputs).result.first.found.factors[0]
    wet = assess(SLOPE, with_rows(SLOPE, inputs, "rain", ("until", "intensity"), [(6, 10)])).result.first
    assert wet.found.without_suction == approx(dry, rel=0.02) and dry < 1.3 < wet.factor
    assert all(words in str(wet.conclusion()[0].text) for words in ("not safe enough", "without suction"))
