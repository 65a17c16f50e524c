"""Sites' own face logs, as their sheets have them."""

import datetime

import pytest

from engine.base.clock import set_today
from engine.base.progress import Progress
from engine.importing.importer import Search, Source
from engine.importing.placing import Mode
from engine.importing.plan import plan_import
from engine.project.project import Project
from tests.engine.clearance.sites import logged
from tests.support import clearance_of, site_with, workbook

DAILY = [
    ["某隧道掌子面施工日志"],
    [
        "序号",
        "日期",
        "工作面",
        "掌子面里程",
        "本班进尺(m)",
        "围岩级别",
        "地下水",
        "仰拱里程",
        "二衬里程",
        "险情",
        "记录人",
        "备注",
    ],
    [1, "2026.12.17", "左洞进口", "ZK1+500", 3, "Ⅳ级", "滴水", "ZK1+470", "ZK1+430", "无", "技术员甲", None],
    [2, "2026.12.18", "左洞进口", "ZK1+503", 3, "同上", "同上", None, None, "无", "技术员甲", None],
    [3, "2026.12.19", "左洞进口", None, 2.4, "Ⅴ级", "淋雨状", None, None, "/", "技术员乙", None],
    [4, "2026.12.20", "左洞进口", None, None, None, None, None, None, "拱顶塌方", "技术员乙", "停工"],
]


@pytest.fixture(autouse=True)
def winter():
    set_today(datetime.date(2026, 12, 21))
    yield
    set_today(None)


def planned(path, project=None, mode=Mode.ADD):
    return plan_import([Source.at(path, Progress())], project or Project(), Search(), Progress(), mode)


def test_a_daily_log_is_read_with_the_chainages_that_follow_from_its_advances(tmp_path):
    site = planned(workbook(tmp_path / "a.xlsx", DAILY)).after.site
    log = site.inputs["log"]
    assert log.column("from") == ("ZK1+500", "ZK1+503", "ZK1+505.4", "ZK1+505.4")
    assert log.column("rock_class") == ("IV", "IV", "V", None)
    assert log.column("incident") == (None, None, None, "拱顶塌方")
    assert [(face.name, face.chainage) for face in site.faces] == [("左洞进口", "ZK1+505.4")]


def test_a_growing_log_adds_only_its_new_rows(tmp_path):
    first = planned(workbook(tmp_path / "a.xlsx", DAILY[:4])).after
    assert len(planned(workbook(tmp_path / "b.xlsx", DAILY), first).after.site.inputs["log"]) == 4


def test_replacing_a_sheet_keeps_what_was_entered_in_the_window(tmp_path):
    project = site_with(log={"date": "2026-12-21", "from": "ZK1+506"})
    for rows in (DAILY, DAILY[:3]):
        project = planned(workbook(tmp_path / "a.xlsx", rows), project, Mode.REPLACE).after
    assert project.site.inputs["log"].column("from") == ("ZK1+506", "ZK1+500")


def test_a_fault_is_named_at_its_cell(tmp_path):
    rows = [
        ["Date", "Face", "Chainage", "Rock class"],
        ["2026-12-20", "A", "K1+500", "VII"],
        ["2027-12-20", "A", "K1+5o3", "V"],
    ]
    (part,) = planned(workbook(tmp_path / "a.xlsx", Log=rows)).parts
    assert {problem.cell for problem in part.faults} == {"D2", "A3", "C3"}


def test_forecasts_that_name_their_face_are_no_log(tmp_path):
    rows = [
        ["预报日期", "工作面", "起始里程", "终止里程", "预报围岩级别"],
        ["2026-12-20", "左洞", "ZK1+500", "ZK1+600", "Ⅴ"],
    ]
    site = planned(workbook(tmp_path / "a.xlsx", rows)).after.site
    assert len(site.inputs["ground"]) == 1 and not site.inputs["log"]


@pytest.mark.parametrize(
    ("state", "decision"),
    [
        *((state, "stop") for state in ("正面不能自稳", "不稳定", "正面挤出", "Unstable")),
        *((state, "stop") for state in ("不稳定，拱部掉块", "拱部塌了约20方，人员撤出", "喷混凝土开裂，拱架变形")),
        *((state, "proceed") for state in ("初支无开裂、拱架变形", "稳定，弱富水")),
        ("自稳困难，需及时支护", "not_cleared"),  # and it is dug full face
        *((state, "proceed") for state in ("稳定", "稳定，无掉块、无坍塌", "未见掌子面挤出", "自稳能力较差")),
    ],
)
def test_a_face_that_cannot_stand_is_not_cleared(tmp_path, state, decision):
    sheet = [
        ["日期", "掌子面", "掌子面里程", "围岩级别", "完整性", "地下水", "开挖方法", "掌子面状态"],
        ["2026.12.21", "进口", "K1+500", "Ⅲ", "较完整", "干燥", "全断面", state],
    ]
    (face,) = clearance_of(planned(workbook(tmp_path / "a.xlsx", sheet), logged()).after).faces
    assert face.decision.name.lower() == decision
