from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from engine.base.progress import Progress
from engine.methods.catalogue import METHODS
from engine.methods.slope.maths import seepage
from engine.methods.slope.maths.ground import Ground, Line
from engine.methods.slope.maths.mesh import Mesh, joined_faces, mesh_for
from engine.methods.slope.maths.seepage import Seepage
from engine.methods.slope.maths.soil import Soil
from engine.methods.slope.maths.stability import stability
from engine.methods.slope.maths.storm_flow import Storm, storm_flow
from engine.methods.slope.maths.strata import Strata
from tests.support import assess, complaints, edited, with_rows

SLOPE = METHODS["slope"]
# Vauclin, Khanji and Vachaud (1979), as digitised by Model-Intercomparison-Datasets: hours, x, height of the table.
VAUCLIN = """2 0.284 0.781, 2 1.004 0.717, 3 0.024 1.021, 3 0.7 0.928, 3 1.6 0.753, 4 0.024 1.122, 4 0.703 1.032,
4 1.305 0.899, 4 1.606 0.825, 8 0.02 1.21, 8 0.113 1.194, 8 0.363 1.197, 8 0.703 1.142, 8 1.301 1.023, 8 1.606 0.951"""

# Ks (m/h), θr, θs, α (1/m), n
SAND, LOAM = (0.297, 0.045, 0.43, 14.5, 2.68), (0.0104, 0.078, 0.43, 3.6, 1.56)
CALM = Storm(np.array([10.0]), np.zeros(1), after=0)


def line(*points):
    return Line(*np.array(points, dtype=float).T)


BANK = line((0, 0), (9, 0), (21, 8), (33, 8))


def flow_through(ground, storm, soil):
    mesh, hydraulics = mesh_for(ground, storm.cell_width, storm.cell_height), np.array([soil])
    return mesh, storm_flow(Strata(ground, mesh, hydraulics[:, 0]), storm, hydraulics, Progress())


def uniform(mesh, *values):
    return Soil(*(np.full(len(mesh.z), value) for value in values))


@pytest.fixture(scope="module")
def example():
    return assess(SLOPE, SLOPE.example()).result.first


@pytest.mark.parametrize("heights", [[1, 1], [7], [1, 1, 1, 1, 1], [2, 2, 4, 7, 9, 9], [9, 8, 3, 1], [1, 6, 1, 5, 2]])
def test_the_checkerboard_solves_as_a_full_matrix_does(heights):
    mesh = Mesh.of(np.arange(len(heights) + 1.0), np.arange(10.0), np.array(heights, dtype=float))
    board, random = mesh.checkerboard, np.random.default_rng(0)
    diagonal, right = random.uniform(0.1, 1, (2, len(mesh.z)))
    by_red, by_black = random.uniform(0.1, 1, (2, len(board.red))) * board.active * [[1], [-1]]
    matrix = np.diag(diagonal)
    for red, black, *terms in zip(board.red, board.black, by_red, by_black, strict=True):
        matrix[red, [red, black]] += terms
        matrix[black, [red, black]] -= terms
    pairs = np.sort([board.red, board.black], axis=0).T[board.active > 0]
    assert sorted(pairs.tolist()) == sorted(np.transpose(mesh.links[:2]).tolist())
    assert board.solve(diagonal, by_red, by_black, right) == approx(np.linalg.solve(matrix, right))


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


@pytest.mark.parametrize("ends", [[1], [2], [3, 3.01], [0.02, 4, 4.5, 9]])
def test_short_and_uneven_storms_keep_all_the_rain_that_soaks_in(ends):
    storm = Storm(np.array(ends, dtype=float), np.full(len(ends), 0.004), after=0)
    mesh, flow = flow_through(Ground(BANK, -4), storm, LOAM)
    gain = (0.43 - 0.078) * (flow.saturations[-1] - flow.saturations[0]) @ (mesh.width * mesh.height)
    assert gain == approx(0.004 * ends[-1] * 33, rel=0.001)


def test_a_step_is_split_when_the_pressure_leaps():
    """A nearly saturated clay fills within an hour or two, and its heads rise by over a metre."""
    ground, clay = Ground(BANK, -4, water=line((0, -1), (33, 3))), (0.0027, 0.068, 0.38, 0.7, 1.09)
    storm = Storm(np.array([8.0]), np.array([0.005]), after=0, background=1e-4, steady_start=True)
    coarse, fine = (flow_through(ground, replace(storm, step=step), clay)[1].heads for step in (1, 1 / 16))
    assert (fine[-1] - fine[0]).mean() > 1
    assert np.abs(coarse - fine[::16]).mean(axis=1).max() < storm.cell_height / 2


def test_halving_cells_and_steps_moves_the_factor_under_2_percent(example):
    finer = edited(SLOPE, SLOPE.example(), "settings", step={0: 0.5}, cell_width={0: 0.75}, cell_height={0: 0.25})
    assert assess(SLOPE, finer).result.first.found.history.factor == approx(example.found.history.factor, rel=0.02)


def test_the_same_storm_a_day_later(example):
    case = example.model.case
    later = replace(
        case.storm, ends=np.append(0, case.storm.ends) + 24, intensities=np.append(0, case.storm.intensities)
    )
    factors = stability(replace(case, storm=later), Progress()).history.factors
    assert factors == approx(
        np.append(np.full(24, example.found.history.factors[0]), example.found.history.factors), rel=1e-3
    )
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
    dry = assess(SLOPE, inputs).result.first.found.history.factor
    wet = assess(SLOPE, with_rows(SLOPE, inputs, "rain", ("until", "intensity"), [(6, 10)])).result.first
    assert wet.found.without_suction == approx(dry, rel=0.02) and dry < 1.3 < wet.found.history.factor
    assert all(words in str(wet.conclusion()[0].text) for words in ("not safe enough", "without suction"))


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize("level", [0.1, 3.3, 11])
@pytest.mark.parametrize("steady", [False, True])
def test_ground_at_the_level_of_its_pond_stays_at_rest(steady, level, mirrored):
    water = line((0, level), (33, level))
    ground = Ground(BANK, -4, water=water, pond=water)
    mesh, flow = flow_through(ground.mirrored() if mirrored else ground, replace(CALM, steady_start=steady), LOAM)
    assert flow.heads == approx(np.tile(level - mesh.z, (11, 1)), abs=1e-6)


def test_a_pond_fills_dry_ground_up_to_its_level():
    mesh, flow = flow_through(Ground(BANK, -4, pond=line((0, 3), (33, 3))), replace(CALM, steady_start=True), LOAM)
    assert (flow.heads[-1] + mesh.z)[mesh.z < 3] == approx(3, abs=0.01)


@pytest.mark.parametrize("mirrored", [False, True])
def test_the_flow_through_a_dam_between_two_ponds_is_dupuits(mirrored):
    """K (H² − h²) / 2L is exact for upright faces, seepage face and all. The capillary fringe adds a little."""
    dam, ponds = line((0, 0.1), (2, 0.1), (2.001, 8), (21.999, 8), (22, 0.1), (24, 0.1)), line((3, 6), (21, 2))
    ground, storm = Ground(dam, 0, pond=ponds), replace(CALM, steady_start=True, cell_width=0.5, cell_height=0.25)
    balance = flow_through(ground.mirrored() if mirrored else ground, storm, SAND)[1].balance
    assert [balance.entered / 10, balance.left / 10] == approx([0.297 * (6**2 - 2**2) / (2 * 20)] * 2, rel=0.03)


def test_rain_on_a_pond_is_not_the_slopes():
    water = line((0, 4), (33, 4))
    storm = replace(CALM, intensities=np.array([0.002]))
    _, flow = flow_through(Ground(BANK, -4, water=water, pond=water), storm, LOAM)
    assert flow.balance.rain == approx(10 * 0.002 * (33 - 15))


def test_a_ponds_line_along_dry_ground_holds_no_water():
    ground, storm = Ground(BANK, -4, water=line((0, -1), (33, 2))), replace(CALM, intensities=np.array([0.002]))
    along = line((0, 0), (9, 0), (10, 2 / 3), (21, 8), (33, 8))
    assert flow_through(replace(ground, pond=along), storm, LOAM)[1].heads == approx(
        flow_through(ground, storm, LOAM)[1].heads
    )
