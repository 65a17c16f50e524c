import pytest
from pytest import approx

from engine.base.progress import Progress
from engine.clearance.assessing import assess
from engine.methods.catalogue import METHODS
from engine.methods.slope.maths.benched import benched_profile
from engine.project.project import Project
from engine.project.storage import load_project
from main import main
from tests.support import entries_of, json_of, typed, workbook

SLOPE = METHODS["slope"]
ACADS = {"section": "A", "height": 10, "angle": "1:2", "weight": 20, "cohesion": 3, "friction": 19.6}  # 1(a): 0.986


def factors(project):
    return {one["name"]: one["factor_of_safety"] for one in json_of(project, "slope")["slopes"]}


def drawn(path, name, cohesion, *more):
    surface = [["x (m)", "Ground level (m)"], [20, 25], [30, 25], [50, 35], [70, 35]]
    layers = [["Layer", "γ (kN/m3)", "c (kPa)", "φ (°)"], ["fill", 20, cohesion, 19.6]]
    return workbook(path, surface, layers, [["Setting", "Value"], ["Slope name", name], *more])


def test_benches_part_the_height_evenly():
    assert benched_profile(12, 45, 2, 1.5, 0)[1:-1] == [
        approx(p) for p in ((0, 0), (4, 4), (5.5, 4), (9.5, 8), (11, 8), (15, 12))
    ]


def test_a_slope_by_height_and_angle_gives_the_published_factor_and_a_bench_raises_it():
    found = factors(typed(Project(), SLOPE, "slopes", ACADS, ACADS | {"section": "B", "benches": 1, "bench_width": 4}))
    assert found["A"] == approx(0.986, abs=0.004) and found["B"] > 1.05


def test_a_faulty_slope_is_named_at_its_cell_and_leaves_the_others_their_answer():
    project = typed(Project(), SLOPE, "slopes", ACADS | {"section": "B", "cohesion": None}, ACADS)
    (problem,) = assess(project, SLOPE, Progress()).problems
    assert (problem.table, problem.row, problem.column) == ("slopes", 0, "cohesion")
    assert factors(project) == {"B": None, "A": approx(0.986, abs=0.004)}


@pytest.mark.parametrize(
    ("cells", "decided"),
    [({"groundwater": "潮湿"}, True), ({"groundwater": "渗水"}, False), ({"groundwater": "渗水", "ru": 0.1}, True)],
)
def test_a_seeping_slope_is_not_passed_dry(cells, decided):
    (entry,) = entries_of(typed(Project(), SLOPE, "slopes", ACADS | {"cohesion": 20, "friction": 30} | cells))
    assert (entry.decided, entry.stops) == (decided, False)


def test_a_second_drawn_slope_is_added_with_its_own_settings_and_a_third_of_its_name_replaces_it(tmp_path):
    files = drawn(tmp_path / "a.xlsx", "A", 3), drawn(tmp_path / "b.xlsx", "B", 30, ["Required factor of safety", 5])
    path = tmp_path / "a.trisk"
    assert main(["import", str(path), *map(str, files)]) == 0
    project = load_project(path)
    assert factors(project)["A"] == approx(0.986, abs=0.003) and factors(project)["B"] > 1.5
    assert [entry.stops for entry in entries_of(project)] == [True, True]
    main(["import", str(path), str(drawn(tmp_path / "c.xlsx", "B", 3))])
    project = load_project(path)
    project = project.with_table(SLOPE, "slopes", project.inputs(SLOPE)["slopes"].with_cells({"section": {0: "C"}}))
    assert factors(project) == {"A": approx(0.986, abs=0.003), "C": approx(0.986, abs=0.003)}


def test_a_layer_of_no_listed_slope_is_not_passed_over():
    project = typed(Project(), SLOPE, "slopes", ACADS)
    project = typed(
        project, SLOPE, "layers", {"slope": "a", "layer": "seam", "weight": 20, "cohesion": 0, "friction": 10}
    )
    assessment = assess(project, SLOPE, Progress())
    assert assessment.result is None and "not under Slopes" in str(assessment.problems[0].message)
