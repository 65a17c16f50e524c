"""Lists of cavities as sites write them. With p = σ = τ = 1 MPa and K = 2 a wall needs a √1.5 + 1 m."""

from pathlib import Path

import pytest
from pytest import approx

from engine.base.progress import Progress
from engine.clearance.assessing import assess
from engine.methods.catalogue import METHODS
from engine.presentation.blocks import Paragraph, ResultTable
from engine.presentation.figures import Figure
from engine.project.storage import load_project
from main import main
from tests.support import texts, workbook

WALL = {"编号": "1", "里程": "ZK1+000", "水压(MPa)": 1, "岩墙厚度(m)": 8, "抗拉强度(MPa)": 1, "抗剪强度(MPa)": 1}
PARAMETERS = ["Symbol", "Unit", "Min", "Max"]
OWN_FORMULA = (
    [PARAMETERS, ["a", "m", 6, 6], ["q", "MPa", 0.8, 0.8], ["st", "MPa", 1.2, 1.2]],
    [["Setting", "Value"], ["Formula", "1.5*a*sqrt(3*q/(4*st))"]],
)


@pytest.fixture
def imported(tmp_path):
    def imported(cells):
        row = WALL | cells
        sheets = {"溶洞": [list(row), list(row.values())], "全隧": [["项目", "取值"], ["跨度(m)", 10]]}
        main(["import", str(tmp_path / "a.trisk"), str(workbook(tmp_path / "a.xlsx", **sheets))])
        return load_project(tmp_path / "a.trisk")

    return imported


def result_of(project):
    return assess(project, METHODS["thickness"], Progress()).result


def wall_of(project):
    return result_of(project).to_json()["sections"][0]


@pytest.mark.parametrize(
    "cells",
    [
        {"溶洞半径(m)": 15},
        {"溶洞尺寸(m)": 30},
        {"溶腔跨度(m)": "20~30"},
        {"Cavity width (m)": 30},
        {"溶洞尺寸(长×宽×高)(m)": "12×30×8"},
        {"溶洞尺寸(m)": "3000x800cm"},
        {"溶洞宽度(m)": 12, "溶洞高度(m)": 30},
        {"隧道半径(m)": 5, "溶洞直径(m)": 30},
    ],
    ids=str,
)
def test_the_cavitys_size_counts_under_its_usual_headers(imported, cells):
    wall = wall_of(imported(cells))
    assert (wall["grade"], wall["required"][1]) == ("not_enough", approx(15 * 1.5**0.5 + 1))


@pytest.mark.parametrize(
    ("cells", "required"),
    [
        ({"水头(m)": 200}, 2 * 1.962 * 5 / 2 + 1),
        ({"水头(m)": 200, "水压(MPa)": None}, 2 * 1.962 * 5 / 2 + 1),
        ({"水头(m)": 20}, 5 * 1.5**0.5 + 1),
        ({"安全系数": 4}, 4 * 5 / 2 + 1),
        ({"安全系数": 1.2}, 5 * 1.5**0.5 + 1),
    ],
    ids=str,
)
def test_the_greater_pressure_and_safety_factor_count(imported, cells, required):
    assert wall_of(imported(cells))["required"][1] == approx(required)


@pytest.mark.parametrize("header", ["溶洞规模", "最大涌水量(m3/h)", "P2(MPa)", "单轴抗压强度", "Void length (m)"])
def test_an_unread_column_of_size_water_or_strength_holds_the_wall(imported, header):
    project = imported({header: 30})
    wall = wall_of(project)
    assert (wall["grade"], wall["possibility_too_thin"], wall["unread"]) == (None, None, [header])
    advice = str(result_of(project).conclusion()[0].advice)
    assert header in advice and "Rename or clear" in advice and "without its strength" not in advice
    assert not result_of(project).hazard().decided(0)


def test_other_unread_columns_and_blank_cells_hold_nothing(imported):
    cells = {"备注": "有水", "充填物(水/泥)": "黏土", "水平距离(m)": 3, "序号": 1, "涌水量": "-", "溶洞规模": None}
    assert wall_of(imported(cells))["grade"] == "enough"


def test_an_unread_column_does_not_soften_a_failure(imported):
    assert wall_of(imported({"溶洞规模": "大型", "岩墙厚度(m)": 3}))["grade"] == "not_enough"


@pytest.mark.parametrize(("thickness", "grade"), [("6~8", "not_enough"), ("7.2～9", "enough")])
def test_the_thinner_end_of_a_range_decides(imported, thickness, grade):
    assert wall_of(imported({"岩墙厚度(m)": thickness}))["grade"] == grade


@pytest.mark.parametrize(
    ("cells", "radius", "origin"),
    [({}, "5", "half the tunnel's span"), ({"溶洞直径(m)": 14}, "7", "half the cavity's size")],
)
def test_the_radius_says_where_it_came_from(imported, cells, radius, origin):
    blocks = result_of(imported(cells)).evidence(None, Progress())
    assert ["Radius (m)", radius, origin] in texts([one for one in blocks if isinstance(one, ResultTable)][-1])


def test_an_undecided_wall_does_not_look_like_a_pass(imported):
    project = imported({"抗拉强度(MPa)": None})
    blocks = result_of(project).evidence(None, Progress())
    assert not any(isinstance(one, Figure) for one in blocks)
    assert any("6 m. That is only a lower bound" in str(one.text) for one in blocks if isinstance(one, Paragraph))
    assert wall_of(project)["possibility_too_thin"] is None


def test_the_papers_formula_keeps_its_possibility_for_an_undecided_wall(run, tmp_path):
    paper = [PARAMETERS, ["E", "GPa", 20, 40], ["mu", None, 0.2, 0.3], ["a", "m", 6, 6], ["q", "MPa", 0.5, 1]]
    _, content = run("thickness", workbook(tmp_path / "a.xlsx", paper, [["区段名称", "岩墙厚度(m)"], ["A", 8]]))
    assert [(one["grade"], one["possibility_too_thin"]) for one in content["sections"]] == [(None, 0)]


def test_a_sites_own_formula_alone_gives_what_it_gave_in_format_1(run):
    _, content = run("thickness", Path(__file__).parents[2] / "fixtures" / "version-1" / "thickness-en.xlsx")
    assert [one["possibility_too_thin"] for one in content["sections"]] == [0.5, 0]
    assert content["sections"][0]["required"] == approx([9 * 0.125**0.5, 9 * 0.5**0.5])


def test_beside_a_sites_own_formula_a_walls_strength_counts_and_its_safety_factor_is_not_lost(run, tmp_path):
    """The formula needs 9 √0.5 = 6.36 m, and the clamped plate 6 √1 + 1 m."""
    rows = [["区段名称", "岩墙厚度(m)", "抗拉强度(MPa)", "安全系数"], ["A", 6.5], ["B", 6.5, 1.2], ["C", 6.5, None, 3]]
    _, content = run("thickness", workbook(tmp_path / "a.xlsx", *OWN_FORMULA, rows))
    assert [one["grade"] for one in content["sections"]] == ["enough", "not_enough", None]
