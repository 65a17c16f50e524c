"""What a site's sheets say of a slope is either read, or keeps it from passing."""

import pytest

from engine.methods.catalogue import METHODS
from engine.methods.slope.inputs.slopes import split
from engine.methods.slope.inputs.wording import reports_a_danger, reports_idle_support
from engine.project.storage import load_project
from tests.engine.slope.site_books import (
    ANCHOR_HEADER,
    LAYER_HEADER,
    LOAD_HEADER,
    SOUND,
    WEAK,
    anchors,
    cells_of,
    imported,
    listed,
    only_slope,
    settings,
)
from tests.site_sheets import DESIGN_HEADER
from tests.support import edited

SLOPE = METHODS["slope"]
BOREHOLES = [("钻孔", "水平距离(m)", "稳定水位埋深(m)"), ("ZK1", 20, 0), ("ZK2", 32, 2)]
TUNNEL_SHEETS = {
    "左洞": [DESIGN_HEADER, [1, "ZK3+100～ZK3+160", 60, "Ⅴ", "6~25", "断层角砾", 150, 0.2, "CD法", "渗水"]],
    "溶洞": [["编号", "里程", "洞径(m)", "水压(MPa)", "岩盘厚度(m)"], ["1#", "ZK3+420", 8, 1.2, 4]],
    "衬砌检查": [["部位", "裂缝宽度(mm)", "渗水"], ["拱顶", 0.3, "有"]],
    "日志": [["日期", "天气", "记录人"], ["3月2日", "小雨", "张三"]],
    "材料": [["名称", "数量", "水灰比"], ["水泥", 40, 0.45]],
}


@pytest.fixture
def stored(tmp_path):
    return lambda **sheets: load_project(imported(tmp_path, sheets)).inputs(SLOPE)


def reservations(inputs):
    return [str(one) for slope in split(inputs)[0] for one in slope.reservations]


@pytest.mark.parametrize(("header", "word"), [("状态", "未施工"), ("施工状态", "失效"), ("Status", "planned")])
def test_anchors_that_are_not_in_place_do_not_count(book, header, word):
    content = book(**WEAK, 锚索=anchors([header], word))
    assert content["factor_of_safety"] == book(**WEAK)["factor_of_safety"] < 1.3
    assert cells_of(content, "not counted") == ["H2", "H3", "H4"]


def test_anchors_in_place_count_and_an_unknown_or_missing_status_is_refused(book):
    assert only_slope(book(**WEAK, 锚索=anchors(["状态", "锁定荷载(kN)"], "已张拉", 330)))[0] == "safe_enough"
    for word in ("见附表", None):
        content = book(**WEAK, 锚索=[*anchors(["状态"], "已张拉")[:3], anchors(["状态"], word)[3]])
        assert content["factor_of_safety"] is None and cells_of(content, "In place") == ["H4"]


def test_a_remark_that_anchors_are_not_in_place_holds_the_slope(book, stored):
    verdict, why = only_slope(book(**WEAK, 锚索=anchors(["备注"], "尚未施工")))
    assert verdict == "undecided" and "Set In place to no" in why
    assert "第3排未张拉" in reservations(stored(**WEAK, 锚索=[*anchors(), ["注：第3排未张拉"]]))[0]


def test_a_row_for_each_anchor_is_refused(book):
    rows = [(f"MS1-{at}", "锚索", level, 20, 25, 8, 60, 3) for at, level in enumerate((102, 102, 102.05, 106))]
    content = book(**WEAK, 锚索=[("编号", *ANCHOR_HEADER), *rows])
    assert content["factor_of_safety"] is None and cells_of(content, "not for each anchor") == ["C3", "C4"]


@pytest.mark.parametrize("header", [("起点(m)", "终点(m)", "荷载(kPa)"), ("From (m)", "To (m)", "Surcharge (kPa)")])
def test_plain_headers_of_loads_are_read(stored, header):
    inputs = stored(**SOUND, 荷载=[("荷载名称", *header), ("弃渣", 33, 50, 80)])
    assert [inputs["loads"].column(key) for key in ("start", "end", "load")] == [(33,), (50,), (80,)]
    assert not reservations(inputs)


@pytest.mark.parametrize("header", [[("项目", "取值")], []])
def test_a_seismic_coefficient_is_read_from_any_list_of_values(stored, header):
    inputs = stored(**SOUND, 地震参数=[*header, ("地震系数", 0.15), ("烈度", "Ⅷ")])
    assert inputs["settings"].cell(0, "seismic") == 0.15 and not reservations(inputs)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"地层": [(*LAYER_HEADER, "饱和黏聚力(kPa)"), ("黏土", 19, 23, 24, 12)]}, "饱和黏聚力"),
        ({"荷载": [(*LOAD_HEADER, "集中力(kN)"), (33, 50, 5, 1500)]}, "集中力"),
        ({"设置": settings(边坡名称="进口", 地震动峰值加速度="0.30g")}, "0.30g"),
        ({"设置": settings(地震系数=0.1, 竖向地震系数=0.05)}, "竖向"),
        ({"设置": settings(地震系数=0.1), "参数": [("地震系数", 0.2)]}, "0.2"),
        ({"参数": [("项目", "天然", "罕遇"), ("地震系数", 0.05, 0.2)]}, "地震系数"),
        ({"地下水": BOREHOLES}, "稳定水位埋深"),
        ({"Sheet3": [("名称", "距坡顶(m)", "宽度(m)", "堆载(kPa)"), ("弃渣", 1, 17, 80)]}, "堆载"),
        ({"巡查": [("部位", "情况", "天气"), ("拱顶", "正常", "晴"), ("仰坡", "坡顶开裂", "晴")]}, "坡顶开裂"),
        ({"地层": [*SOUND["地层"], (), ("注：坡顶有弃渣",)]}, "弃渣"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_read_holds_the_slope_in_the_saved_project(stored, sheets, words):
    (why,) = reservations(stored(**SOUND | sheets))
    assert words in why and "Allow for it" in why


def test_what_bears_on_no_slope_holds_none(book, stored):
    sheets = SOUND | TUNNEL_SHEETS
    sheets["地层"] = [(*LAYER_HEADER, "含水率(%)", "渗透系数", "备注"), ("黏土", 19, 23, 24, 22, 1e-5, "无裂缝")]
    sheets["设置"] = settings(边坡名称="进口", 设计单位="某院", 坡顶堆载="无")
    assert only_slope(book(**sheets)) == ("safe_enough", "[]")
    assert not reservations(stored(**sheets))


def test_an_unread_sheet_holds_the_slope_in_a_workbook_that_is_mostly_the_tunnels(stored):
    ground = dict.fromkeys(("设计", "勘察", "变更"), TUNNEL_SHEETS["左洞"])
    (why,) = reservations(stored(**ground, **SOUND, 地下水=BOREHOLES))
    assert "地下水!C1" in why


def test_it_holds_through_an_export_until_it_is_settled(run, tmp_path, capsys):
    path = imported(tmp_path, *[SOUND | {"地下水": BOREHOLES}] * 2)
    capsys.readouterr()
    run("slope", path, "--xlsx", tmp_path / "out.xlsx")
    assert only_slope(run("slope", tmp_path / "out.xlsx")[1])[0] == "undecided"
    inputs = load_project(path).inputs(SLOPE)
    assert len(inputs["unread"]) == 1 and not reservations(edited(SLOPE, inputs, "unread", settled={0: "yes"}))


def test_a_remark_on_a_listed_slope(book):
    verdict, why = only_slope(book(边坡=listed("进口", 12, ["备注"], "坡顶有弃渣堆载，后缘裂缝宽5cm")))
    assert verdict == "undecided" and "弃渣" in why


@pytest.mark.parametrize(
    "remark",
    ["坡脚渗水", "无裂缝，坡脚渗水", "无裂缝、坡脚渗水", "裂缝无变化", "未见新裂缝", "No cracks, spoil on the crest"],
)
def test_remarks_that_report_a_danger(remark):
    assert reports_a_danger(remark)


@pytest.mark.parametrize(
    "remark",
    [
        *("无裂缝", "未见明显裂缝及渗水现象", "坡顶无堆载、裂缝", "裂缝：无", "严禁坡顶堆载", "弃渣已清除", "雨季施工"),
        *("no seepage", "No signs of cracking or seepage", "no cracks, spoil or seepage", "Cracks: none"),
    ],
)
def test_remarks_that_report_none(remark):
    assert not reports_a_danger(remark)


def test_remarks_on_anchors():
    assert all(map(reports_idle_support, ("拟增设", "已施工，未张拉", "2根失效", "not yet stressed", "Failed test")))
    assert not any(map(reports_idle_support, ("已张拉", "未见松弛", "6束φ15.2", "installed, no damage")))


def mud(top):
    layers = [LAYER_HEADER, ("土", 19, 30, 25), ("淤泥", 17, 15, 3)]
    return {"地层": layers, "层面": [("土层名称", "x(m)", "层顶标高(m)"), ("淤泥", 0, top), ("淤泥", 65, top)]}


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (mud(99.5) | {"设置": settings(Base_level=100)}, "淤泥"),
        (mud(99.5) | {"设置": settings(Base_level=99.3)}, "淤泥"),
        (mud(99.5) | {"设置": settings(Base_level=92)}, None),
        (mud(99.5), None),
        ({"设置": settings(Least_slip_depth=15)}, "3 m or less"),
        ({"设置": settings(Least_slip_depth=2)}, None),
        ({"设置": settings(暴雨工况安全系数要求=1.2)}, "no storm was checked"),
        ({"设置": settings(地震工况安全系数要求=1.15)}, "seismic coefficient"),
        ({"设置": settings(地震工况安全系数要求=1.15, 地震系数=0)}, None),
    ],
)
def test_settings_that_keep_a_slip_or_a_load_case_from_being_checked(stored, sheets, words):
    assert [words in why for why in reservations(stored(**SOUND | sheets))] == [True] * bool(words)


def test_a_mantle_thinner_than_the_least_slip_depth_is_warned_of(book):
    tops = [("土层名称", "x(m)", "层顶标高(m)"), *(("岩", x, y - 0.4) for x, y in SOUND["地面线"][1:])]
    content = book(**SOUND | {"地层": [LAYER_HEADER, ("土", 19, 5, 22), ("岩", 24, 300, 40)], "层面": tops})
    assert cells_of(content, "about 0.4 m thick") == ["A2"]


@pytest.mark.parametrize(
    ("header", "cell", "holds"),
    [
        ("岩层产状", "120°∠25°", True),
        ("Bedding dip (deg)", 25, True),
        ("覆盖层厚度(m)", 7, True),
        ("备注", "顺层边坡，倾向坡外", True),
        ("备注", "上部7m为松散堆积体", True),
        ("备注", "老滑坡体，坡脚已鼓胀", True),
        ("Remarks", "A house stands on the crest", True),
        ("岩层产状", "反倾", False),
        ("覆盖层厚度(m)", 0, False),
        ("备注", "坡顶无建筑物，未见滑塌", False),
    ],
)
def test_ground_that_one_soil_cannot_stand_for_holds_the_slope(stored, header, cell, holds):
    assert bool(reservations(stored(边坡=listed("进口", 12, [header], cell)))) == holds


def test_the_sites_required_factor_is_read(stored):
    assert stored(边坡=listed("进口", 12, ["Fst"], 1.5))["slopes"].column("required") == (1.5,)


def test_a_required_factor_that_is_not_read_holds_the_slope(stored):
    (why,) = reservations(stored(**SOUND, 基本信息=[("项目", "数值"), ("安全等级", "一级"), ("允许安全系数", 1.5)]))
    assert "允许安全系数: 1.5" in why
