"""Lists of slopes as sites write them. A row's factor is checked against the same slope drawn point by point."""

import datetime

import openpyxl
import pytest
from pytest import approx

from engine.base.progress import Progress
from engine.clearance.assessing import assess
from engine.methods.catalogue import METHODS
from engine.project.project import Project
from tests.engine.slope.site_books import cells_of
from tests.support import typed, workbook

SLOPE = METHODS["slope"]
CUT = {"边坡名称": "进口仰坡", "里程": "ZK1+200", "坡高(m)": 8, "坡率": "1:0.5"}
CUT |= {"重度(kN/m³)": 20, "黏聚力(kPa)": 25, "内摩擦角(°)": 28}


def sheet(*changes):
    rows = [CUT | cells for cells in changes]
    return [list(rows[0]), *(list(row.values()) for row in rows)]


@pytest.fixture
def listed(book):
    return lambda *changes: book(边坡=sheet(*changes))


@pytest.fixture
def drawn(run, tmp_path):
    def drawn(*points):
        (x, height), layers = points[-1], [["Layer", "γ (kN/m3)", "c (kPa)", "φ (°)"], ["soil", 20, 25, 28]]
        surface = [["x (m)", "Ground level (m)"], (-3 * height, 0), (0, 0), *points, (x + 3 * height, height)]
        return approx(run("slope", workbook(tmp_path / "b.xlsx", surface, layers))[1]["factor_of_safety"], abs=2e-3)

    return drawn


def test_a_row_for_each_bench_under_a_merged_name_passes_nothing(run, tmp_path):
    rows = sheet({"级数": "第一级"}, {"级数": "第二级"}, {"级数": "第三级"}, {"级数": 1, "里程": "ZK2+000"})
    book = openpyxl.load_workbook(path := workbook(tmp_path / "a.xlsx", 边坡=rows))
    book.active.merge_cells("A2:A4")
    book.active.merge_cells("B2:B4")
    book.save(path)
    _, content = run("slope", path)
    assert [one["verdict"] for one in content["slopes"]] == [None, None, None, "safe_enough"]
    assert cells_of(content, "share this name and place") == ["A2", "A3", "A4"] and cells_of(content, "total height")


@pytest.mark.parametrize(
    "rows",
    [({}, {}), ({}, {"边坡名称": None, "里程": None}), ({"边坡名称": "仰坡第一级"}, {"边坡名称": "仰坡第二级"})],
    ids=["repeated", "blank", "numbered"],
)
def test_other_ways_to_write_a_row_for_each_bench(listed, rows):
    assert cells_of(listed(*rows), "total height") == ["A2", "A3"]


@pytest.mark.parametrize(
    "cells",
    [
        {"地下水位埋深(m)": 0.5},
        {"地下水位埋深(m)": 0},
        {"车辆荷载(kPa)": 50},
        {"车辆荷载(kPa)": "0~50"},
        {"地震烈度": "Ⅷ"},
        {"坡顶裂缝": "未知"},
        {"软弱夹层": "有"},
        {"工况": "暴雨"},
        {"Crane load (kPa)": 20},
    ],
    ids=str,
)
def test_an_unread_column_of_water_load_or_weakness_holds_the_slope(listed, cells):
    (slope,) = listed(cells)["slopes"]
    (reservation,) = slope["reservations"]
    assert slope["verdict"] == "undecided" and next(iter(cells)) in reservation


def test_none_and_other_unread_columns_hold_nothing(listed):
    cells = {
        "坡顶荷载(kPa)": 0,
        "裂缝": "无",
        "地下水位埋深(m)": "-",
        "备注": "雨季施工",
        "截水沟": "有",
        "工况": "天然",
    }
    (slope,) = listed(cells)["slopes"]
    assert (slope["verdict"], slope["reservations"]) == ("safe_enough", [])


def test_the_json_tells_of_a_wet_slope_that_was_checked_dry(listed):
    (slope,) = listed({"地下水": "饱和"})["slopes"]
    assert slope["verdict"] == "undecided" and "checked dry" in slope["reservations"][0]


@pytest.mark.parametrize(
    "cells", [{"级数": 2}, {"级数": "两级"}, {"台阶高度(m)": 8}, {"分级高度(m)": 8, "级数": "2级"}], ids=str
)
def test_benches_by_the_number_or_the_height_of_the_faces(listed, drawn, cells):
    content = listed({"坡高(m)": 16, "平台宽度(m)": 2} | cells)
    assert (content["factor_of_safety"], content["problems"]) == (drawn((4, 8), (6, 8), (10, 16)), [])


def test_the_top_face_takes_what_is_left(listed, drawn):
    content = listed({"坡高(m)": 20, "平台宽度(m)": 2, "台阶高度(m)": 8})
    assert content["factor_of_safety"] == drawn((4, 8), (6, 8), (10, 16), (12, 16), (14, 20))


@pytest.mark.parametrize(("cells", "words"), [({"平台宽度(m)": 2}, "no effect"), ({"级数": 2}, "as one face")])
def test_half_given_benches_are_left_out_with_a_warning(listed, drawn, cells, words):
    content = listed(cells)
    assert content["factor_of_safety"] == drawn((4, 8)) and cells_of(content, words)


@pytest.mark.parametrize("cells", [{"级数": 3, "分级高度(m)": 8}, {"级数": 3, "平台数": 3}], ids=str)
def test_benches_that_disagree_are_refused(listed, cells):
    assert listed({"平台宽度(m)": 2} | cells)["factor_of_safety"] is None


@pytest.mark.parametrize(
    "cells",
    [
        {"坡高(m)": "6~8", "重度(kN/m³)": "18~20", "黏聚力(kPa)": "25~40", "内摩擦角(°)": "28-32"},
        {"坡率": "1:0.5~1:1"},
        {"坡率": "1：0.5～0.75"},
        {"坡率": None, "坡角(°)": "45~63.435"},
        {"坡率": None, "坡角(°)": "1:1~1:0.5"},
    ],
    ids=str,
)
def test_the_worse_end_of_a_range_decides(listed, drawn, cells):
    assert listed(cells)["factor_of_safety"] == drawn((4, 8))


def test_with_a_water_table_the_heavier_soil_alone_passes_no_slope(run, tmp_path):
    water = [["边坡名称", "x (m)", "水位(m)"], ["进口仰坡", 0, -5]]
    _, content = run("slope", workbook(tmp_path / "a.xlsx", sheet({"重度(kN/m³)": "18~20"}), water))
    assert "lighter may be worse" in content["slopes"][0]["reservations"][0]


@pytest.mark.parametrize(("time", "across"), [(datetime.time(1, 1), 8), (datetime.time(0, 1, 0, 750_000), 6)])
def test_a_gradient_that_excel_took_for_a_time(listed, drawn, time, across):
    assert listed({"坡率": time})["factor_of_safety"] == drawn((across, 8))


def test_a_slope_that_fails_dry_is_to_be_left_now():
    row = {"height": 24, "gradient": 0.5, "weight": 20, "cohesion": 25, "friction": 28}
    advice = str(assess(typed(Project(), SLOPE, "slopes", row), SLOPE, Progress()).result.conclusion()[0].advice)
    assert "portal now" in advice and "such rain" not in advice
