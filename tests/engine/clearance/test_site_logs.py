"""Logs and releases as a checking engineer wrote them, from the sheet to the decision."""

import pytest

from engine.base.progress import Progress
from engine.importing.importer import Search, Source
from engine.importing.placing import Mode
from engine.importing.plan import plan_import
from engine.project.merging import merge
from tests.engine.clearance.sites import decision, design, entry, face, logged, released, reported, rules
from tests.engine.monitoring.readings import limited, read
from tests.support import site_with, workbook

HEADER = ["日期", "掌子面里程", "围岩级别", "完整程度", "地下水", "记录人", "进尺"]
DAYS = [[f"2026.12.{19 + day}", f"K1+{500 + 2 * day}", "Ⅳ", "较完整", "干燥", "技术员甲", 2] for day in range(3)]


@pytest.fixture
def imported(tmp_path):
    def run(*rows, project=None):
        source = Source.at(workbook(tmp_path / "日志.xlsx", rows), Progress())
        project = project or logged(ground=[design(rock_class="Ⅳ")])
        return plan_import([source], project, Search(), Progress(), Mode.ADD).after

    return run


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("险情及处理", "拱顶塌方", "stop"),
        ("险情情况", "掉块", "stop"),
        ("存在问题及处理措施", "拱顶塌方，已撤人", "stop"),
        ("有无塌方", "有", "stop"),
        ("有无塌方", "无", "proceed"),
        ("备注", "掌子面失稳", "stop"),
        ("备注", "瓦斯超限", "stop"),
        ("备注", "防坍塌安全交底", "proceed"),
        ("险情", "无异常，正常施工", "proceed"),
        ("险情", "暂无", "proceed"),
        ("险情", "无突水突泥", "proceed"),
        ("险情", "无人员伤亡，拱顶坍塌", "stop"),
        ("仰拱步距(m)", 60, "not_cleared"),
        ("仰拱步距(m)", 20, "proceed"),
        ("二衬距掌子面(m)", 150, "not_cleared"),
        ("仰拱里程", "/", "proceed"),
        ("仰拱里程", "+484", "proceed"),
        ("仰拱里程", "+444", "not_cleared"),
    ],
)
def test_a_further_column(imported, header, cell, expected):
    assert decision(imported([*HEADER, header], *DAYS[:2], [*DAYS[2], cell])) == expected


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (["备注：夜班拱顶塌方约30方，已撤人"], "stop"),
        (["注：如有塌方、涌水，立即填写险情记录"], "proceed"),
        (["技术负责人：甲", None, None, "监理：乙"], "proceed"),
        (["2026.12.21", "停工", None, None, None, "技术员甲"], "proceed"),
    ],
)
def test_a_line_under_the_entries(imported, line, expected):
    assert decision(imported(HEADER, *DAYS, line)) == expected


@pytest.mark.parametrize("chainage", ["掌子面桩号", "里程", "桩号"])
def test_a_wide_log_is_neither_a_form_nor_a_collapse_survey(imported, chainage):
    header = ["日期", "班次", chainage, "当日进尺(m)", "围岩级别", "岩性", "风化程度", "完整程度", "地下水", "开挖方法"]
    rows = [[day, "白班", at, 2, rock, "砂岩", "中风化", *rest[:2], "台阶法"] for day, at, rock, *rest in DAYS]
    project = imported(["掌子面施工日志"], [*header, "超前支护"], *([*row, "小导管"] for row in rows))
    assert (face(project)["chainage"], decision(project)) == ("K1+504", "proceed")


@pytest.mark.parametrize(
    "cells",
    [
        ["K1+510", "注浆", "未批准"],
        ["K1+510", "/", "总工"],
        ["K1+510", "注浆", "总工", "不同意复工"],
        ["K10+510", "注浆", "总工"],
    ],
)
def test_a_release_that_is_none_lifts_nothing(imported, cells):
    header = ["日期", "灾害类型", "起点", "终点", "处理措施", "批准人", "审批意见"]
    project = logged(entry("K1+500", 2, incident="塌方"), entry("K1+500"))
    assert decision(imported(header, ["2026-12-20", "塌方", "K1+490", *cells], project=project)) == "stop"
    approved = ["2026-12-20", "塌方", "K1+490", "K1+510", "注浆", "总工", "同意复工"]
    assert decision(imported(header, approved, project=project)) == "proceed"


@pytest.mark.parametrize("cells", [{"incident": "K1+300处拱顶坍塌"}, {"incident": "塌方", "incident_at": "K1+300~310"}])
def test_a_collapse_behind_the_face_needs_a_release_there(cells):
    project = released(logged(entry("K1+500", 3, **cells), entry("K1+500")), "K1+490", "K1+510", "collapse")
    assert decision(project) == "stop"
    assert decision(released(project, "K1+290", "K1+320", "collapse")) == "proceed"


def test_of_one_shift_the_invert_that_is_farther_behind_counts():
    entries = [entry("K1+500", time="", rock_class="Ⅳ", invert=at) for at in ("K1+447", "K1+487")]
    assert rules(logged(*entries, ground=[design(rock_class="Ⅳ")])) == {"invert"}


def test_a_face_that_is_spelt_anew_keeps_its_invert():
    entries = entry("K1+500", 1, name="进口", invert="K1+450"), entry("K1+503", name="进口端")
    (one,) = reported(logged(*entries, ground=[design(rock_class="Ⅳ")]))["faces"]
    assert (one["chainage"], one["decision"]) == ("K1+503", "not_cleared")


def test_an_unsigned_entry_does_not_replace_a_worse_one_of_minutes_before():
    entries = (
        entry("K1+500", time=at, rock_class=rock, recorded_by=None) for at, rock in (("08:00", "Ⅴ"), ("08:05", "Ⅲ"))
    )
    assert "surprise" in rules(logged(*entries))


def test_another_laptops_looser_limits_are_a_conflict():
    ours = read(logged(entry("K1+500")), 70)
    merged = merge(ours, limited(ours, alarm_divisor=1))
    assert (decision(merged.project), len(merged.conflicts)) == ("stop", 1)


def test_an_entry_with_no_chainage_is_named_by_its_row():
    project = site_with(project=logged(entry("K1+500")), log=entry("by the portal"))
    assert any("· Face log row 2 ·" in reason["message"] for reason in face(project)["reasons"])


def test_a_line_that_names_the_source_is_no_header(imported):
    assert face(imported(["Source: the geologist"], HEADER, *DAYS))["chainage"] == "K1+504"
