"""Sheets as sites write them, where a careless reading would err on the safe-looking side."""

import pytest

from engine.base.progress import Progress
from engine.importing.importer import Search, Source
from engine.importing.placing import Mode
from engine.importing.plan import plan_import
from engine.project.project import Project
from engine.site.rock_class import ClassColumn
from tests.support import workbook

HEADER = ["起点里程", "终点里程", "围岩级别", "地下水"]


@pytest.fixture
def imported(tmp_path):
    def plan(rows, project=None, name="a", mode=Mode.ADD, sheet="Sheet1"):
        source = Source.at(workbook(tmp_path / f"{name}.xlsx", **{sheet: rows}), Progress())
        return plan_import([source], project or Project(), Search(), Progress(), mode)

    return plan


def places(plan):
    site = plan.after.site
    return [site.alignment.show(one.place) for one in site.ground.observations]


def cells(plan, key):
    return list(plan.after.site.inputs["ground"].column(key))


@pytest.mark.parametrize(
    "rows",
    [
        [["起讫里程", None, "围岩级别"], ["ZK1+050", "ZK1+100", "Ⅴ"]],
        [["起讫里程", None, None, "围岩级别"], ["ZK1+050", "～", "ZK1+100", "Ⅴ"]],
        [["里程", None, "围岩级别"], ["起", "止", None], ["ZK1+050", "ZK1+100", "Ⅴ"]],
    ],
)
def test_one_header_may_stand_over_both_ends(imported, rows):
    assert places(imported(rows)) == ["ZK1+050 ~ ZK1+100"]


def test_a_chainage_under_another_header_is_no_far_end(imported):
    assert places(imported([["里程", "二衬里程", "围岩级别"], ["ZK1+050", "ZK0+990", "Ⅴ"]])) == ["ZK1+050"]


def test_the_worse_of_two_columns_of_classes_counts(imported):
    plan = imported([[*HEADER[:3], "变更后级别", "风险等级"], ["K1+000", "K1+100", "Ⅲ", "Ⅴ", "Ⅵ"]])
    assert cells(plan, "rock_class") == ["III~V"]


def test_bad_news_in_a_remark_counts_but_advice_does_not(imported):
    rows = [
        ["K1+000", "K1+100", "Ⅲ", "干燥", "掌子面涌水", None],
        ["K1+100", "K1+200", "Ⅲ", "干燥", "已复测", "有突水时撤离"],
    ]
    assert cells(imported([[*HEADER, "备注", "施工建议"], *rows]), "description") == ["掌子面涌水", None]


def test_titles_and_sub_headings_name_the_line(imported):
    row = ["K1+000", "K1+100", "Ⅳ", "滴水"]
    titled = [["左线围岩分级表"], HEADER, row, [], ["洞别：右洞"], HEADER, row, [], ["2号横洞"], HEADER, row]
    under_one_header = [HEADER, ["左洞"], row, ["右洞"], row, ["2号横洞"], row]
    for rows in (titled, under_one_header):
        assert places(imported(rows)) == ["ZK1+000 ~ ZK1+100", "YK1+000 ~ YK1+100", "2号横洞 K1+000 ~ K1+100"]


def test_an_adit_that_only_names_the_work_area_is_not_the_line(imported):
    assert places(imported([["1号斜井工区超前预报"], HEADER, ["K1+000", "K1+100", "Ⅴ", "涌水"]])) == ["K1+000 ~ K1+100"]


def test_the_tubes_may_stand_side_by_side_with_no_gap(imported):
    rows = [HEADER[:3] * 2, ["ZK1+000", "ZK1+100", "Ⅱ", "YK1+000", "YK1+100", "Ⅴ"]]
    assert cells(imported(rows), "rock_class") == ["II", "V"]


def test_a_date_above_the_header_dates_the_rows(imported):
    plan = imported([["预报日期：2025年12月10日"], ["序号", "里程范围", "围岩级别"], [1, "YK12+100～+130", "Ⅴ"]])
    assert (cells(plan, "date"), cells(plan, "source")) == (["2025-12-10"], ["forecast"])


@pytest.mark.parametrize(
    ("title", "source"),
    [
        ("掌子面前方超前地质预报", "forecast"),
        ("TSP forecast ahead of the face", "forecast"),
        ("Design classes from the surface survey", "design"),
        ("超前地质预报 地质素描记录表", "face"),
    ],
)
def test_naming_the_face_in_a_title_makes_no_sketch(imported, title, source):
    assert cells(imported([[title], HEADER, ["K1+000", "K1+100", "Ⅱ", "干燥"]]), "source") == [source]


def test_a_sketch_form_is_one_row(imported):
    form = [
        ["掌子面地质素描记录表"],
        ["里程", "ZK1+070", "日期", "2025-12-20"],
        ["围岩级别", "Ⅴ", "地下水", "股状"],
        ["完整程度", "破碎", "开挖方法", "全断面"],
        ["其他", "右侧涌水"],
    ]
    plan = imported(form)
    (seen,) = plan.after.site.ground.observations
    worst = {subject: seen.facts[subject][0].high for subject in ("groundwater", "method", "described_water")}
    assert (places(plan), seen.source, {*worst.values()}) == (["ZK1+070"], "face", {3})


def test_a_ditto_is_the_cell_above(imported):
    rows = [HEADER, ["K1+000", "K1+100", "Ⅴ", "涌水"], ["K1+100", "K1+200", "同上", "同上"]]
    assert cells(imported(rows), "rock_class") == ["V", "V"]


def test_ten_thousands(imported):
    assert cells(imported([[*HEADER[:3], "涌水量(m3/d)"], ["K1+000", "K1+100", "Ⅴ", "1.2万"]]), "inflow") == [12000]


@pytest.mark.parametrize(
    ("text", "stored"), [("Ⅳ偏弱", "IV~V"), ("Ⅲ(局部Ⅴ)", "III~V"), ("Ⅲ级，局部Ⅳ级", "III~IV"), ("Ⅳ夹Ⅴ", "IV~V")]
)
def test_a_class_with_worse_parts_is_a_range(text, stored):
    assert ClassColumn("", "").accept(text) == stored


def test_replacing_a_corrected_file_keeps_the_rows_of_the_others(imported):
    design = imported([HEADER, ["K1+000", "K1+100", "Ⅱ", "干燥"]], name="design").after
    both = imported([HEADER, ["K1+050", "K1+080", "Ⅴ", "涌水"]], design, name="TSP").after
    corrected = [HEADER, ["K1+000", "K1+100", "Ⅲ", "干燥"]]
    assert cells(imported(corrected, both, name="design", mode=Mode.REPLACE), "rock_class") == ["V", "III"]
    assert "earlier rows of design.xlsx stay" in str(imported(corrected, both, name="design").parts[0].outcome)


@pytest.mark.parametrize(
    ("header", "cell", "told"),
    [("备注", "拱顶塌方约200方", "塌方"), ("异常情况及处理", "掌子面突水，已撤人", "突水"), ("突泥", "√", "突泥")],
)
def test_an_incident_counts_in_whatever_column_it_stands(imported, header, cell, told):
    plan = imported([["超前地质预报 掌子面地质素描记录表"], ["里程", "围岩级别", header], ["ZK1+070", "Ⅳ", cell]])
    assert told in cells(plan, "description")[0] and cells(plan, "source") == ["face"]


def test_a_log_with_only_dates_and_words_is_read(imported):
    plan = imported([["日期", "里程", "地质描述"], ["2025-12-20", "ZK1+070", "掌子面塌方"]], sheet="险情记录")
    assert (places(plan), cells(plan, "source")) == (["ZK1+070"], ["face"])


def test_a_named_face_is_moved_and_not_added_again(imported):
    header = ["名称", "里程", "掘进方向"]
    first = imported([header, ["左洞进口", "ZK1+000", "大里程"]]).after
    moved = imported([header, ["左洞进口", "ZK1+030", "大里程"]], first).after
    assert [(face.name, face.chainage) for face in moved.site.faces] == [("左洞进口", "ZK1+030")]


def test_a_name_and_a_chainage_alone_are_no_faces(imported):
    assert not imported([["名称", "里程", "负责人"], ["进口仰坡", "K1+000", "工区"]]).after.site.faces


@pytest.mark.parametrize(
    ("others", "meant"),
    [(["14/05/2025"], "2025-05-03"), (["05/14/2025"], "2025-03-05"), (["14/05/2025", "05/14/2025"], "03/05/2025")],
)
def test_a_column_of_dates_settles_whether_the_day_comes_first(imported, others, meant):
    rows = [["K1+000", date, "Ⅲ"] for date in ("03/05/2025", *others)]
    assert cells(imported([["里程", "日期", "围岩级别"], *rows]), "date")[0] == meant


@pytest.mark.parametrize(
    ("ranges", "end"),
    [
        (["K12+980～+020"], "K13+020"),
        (["K12+050～+950"], "K12+950"),
        (["K13+020～+980", "K12+980～+930"], "K12+980"),
        (["K12+900～+200", "K12+200～+150"], "K12+200"),
    ],
)
def test_a_short_end_crosses_a_kilometre_post_the_way_that_its_column_runs(imported, ranges, end):
    assert cells(imported([["里程范围", "围岩级别"], *([text, "Ⅲ"] for text in ranges)]), "to")[0] == end
