"""Sheets as sites keep them, through the command line."""

import datetime
import json

import openpyxl
import pytest

from engine.project.storage import load_project
from main import main
from tests.engine.clearance.sites import TODAY
from tests.engine.monitoring.readings import MONITORING

D1, D2, D3 = (datetime.datetime(2026, 12, day) for day in (19, 20, 21))


@pytest.fixture
def imported(tmp_path, capsys):
    """Imports a sheet into one project, and gives the points by name and chainage, and what was said."""

    def imported(rows, merges=(), name="Sheet1", status=0):
        if isinstance(rows, str):
            (path := tmp_path / "site.csv").write_text(rows, encoding="gbk")
        else:
            book = openpyxl.Workbook()
            book.active.title = name
            for row in rows:
                book.active.append(row)
            for merge in merges:
                book.active.merge_cells(merge)
            book.save(path := tmp_path / "site.xlsx")
        project = str(tmp_path / "a.trisk")
        code = main(["import", project, str(path), "--lang", "en"])
        said = capsys.readouterr()
        assert code == status, said
        main(["report", project, "--json", "--date", str(TODAY)])
        points = json.loads(capsys.readouterr().out)["readings"]
        return {(one["point"], one["chainage"]): one for one in points}, said.err + said.out

    return imported


def sizes(points):
    return {name: (one["displacement"], one["level"]) for (name, _), one in points.items()}


def test_a_row_for_each_reading_under_a_title_with_merged_places(imported):
    rows = [
        ["某某隧道左洞监控量测记录表"],
        ["序号", "断面里程", "测点", "量测日期", "时间", "本次变形(mm)", "累计沉降(mm)", "预留变形量(cm)", "备注"],
        [1, "K12+300", "GD", D1, datetime.time(8, 30), 0, 0, 9, "初测"],
        [2, None, None, D2, datetime.time(8, 30), -40, -40],
        [3, None, None, D3, datetime.time(20, 30), -21, -61],
        ["测量：张三", None, None, "复核：李四"],
    ]
    points, said = imported(rows, ["A1:I1", "B3:B5", "C3:C5"])
    (one,) = points.values()
    assert (one["level"], one["allowed"], one["rate"], one["line"]) == ("alarm", 90, 14, "left")
    assert "Warning" not in said


ACROSS = [
    ["某某隧道拱顶下沉累计值汇总表"],
    ["施工单位：某某公司", None, None, None, "单位：mm"],
    ["断面里程", "测点编号", "允许值(mm)", "观测日期"],
    [None, None, None, D1, D2, D3],
    ["ZK12+300", "GD1", 90, 0, -35, -62],
    [None, "GD2", 90, 0, "/", -31],
    ["ZK12+310", "GD3", 90, None, 0, -2],
    ["制表：张三", None, None, "审核：李四"],
]
ACROSS_MERGES = ["A1:F1", "A3:A4", "B3:B4", "C3:C4", "D3:F3", "A5:A6"]


def test_a_column_for_each_day(imported):
    points, said = imported(ACROSS, ACROSS_MERGES)
    assert sizes(points) == {"GD1": (62, "alarm"), "GD2": (31, "warning"), "GD3": (2, "normal")}
    assert (points["GD2", "ZK12+300"]["kind"], points["GD2", "ZK12+300"]["rate"]) == ("crown", 15.5)
    assert "Warning" not in said


def test_a_growing_sheet_adds_only_its_new_readings(imported, tmp_path):
    imported([row[:5] for row in ACROSS])
    assert "rows added, 3" in imported(ACROSS, ACROSS_MERGES)[1]
    assert "Nothing new" in imported(ACROSS, ACROSS_MERGES)[1]
    assert len(load_project(tmp_path / "a.trisk").inputs(MONITORING)["readings"]) == 7


def test_an_import_that_lowers_a_reading_says_so(imported):
    header = "Point,Chainage,Date,Displacement (mm),Allowed (mm)\n"
    imported(header + "A,K1+000,2026-12-20,70,90\n")
    assert "A 2026-12-20: 70 → 7" in imported(header + "A,K1+000,2026-12-20,7,90\n")[1]


def test_a_bad_cell_is_named_where_it_stands_in_the_file(imported):
    points, said = imported([*ACROSS[:6], ["ZK12+310", "GD3", 90, None, 0, "破坏"]], ACROSS_MERGES, status=3)
    assert "Sheet1!F7" in said and "“破坏” is not a number" in said and sizes(points)["GD3"] == (0, "warning")


def test_days_with_an_increment_and_a_total_under_each_and_the_year_in_the_title(imported):
    text = (
        "2026年12月周边收敛量测,,,,,,,,\n"
        "测点,里程,预留变形量(mm),12月20日,,,12月21日,,\n"
        ",,,本次(mm),累计(mm),速率(mm/d),本次(mm),累计(mm),速率(mm/d)\n"
        "SL1,YK3+100,90,2,58,2,3,61,3\n"
    )
    assert sizes(imported(text)[0]) == {"SL1": (61, "alarm")}


def test_a_point_with_a_row_for_each_quantity(imported):
    rows = [
        ["测点", "里程", "允许值(mm)", "项目", D2, D3],
        ["A", "K1+000", 90, "本次沉降(mm)", 2, 3],
        [None, None, None, "累计沉降(cm)", 5.8, 6.1],
        [None, None, None, "沉降速率(mm/d)", 99, 99],
    ]
    assert sizes(imported(rows)[0]) == {"A": (61, "alarm")}


@pytest.mark.parametrize(
    ("title", "expected", "warning"),
    [
        ("本次变形量(mm)", 65, "added up"),
        ("Daily increments (mm)", 65, "added up"),
        ("累计变形量(mm)", 20, None),
        ("变形量(mm)", 20, "taken as cumulative"),
    ],
)
@pytest.mark.parametrize("across", [True, False])
def test_increments_are_never_silently_taken_for_totals(imported, across, title, expected, warning):
    rows = [["测点", "里程", "日期", title], *(["A", "K1+000", *pair] for pair in ((D1, 20), (D2, 25), (D3, 20)))]
    points, said = imported([[title], ["测点", "里程", D1, D2, D3], ["A", "K1+000", 20, 25, 20]] if across else rows)
    assert sizes(points)["A"][0] == expected and (warning in said if warning else "Warning" not in said)


def test_a_vague_header_gives_way_to_the_total_beside_it(imported):
    rows = [["测点", "里程", "日期", "沉降量(mm)", "累计沉降量(mm)", "上次累计(mm)"], ["A", "K1+000", D3, 2, 61, 59]]
    assert sizes(imported(rows)[0])["A"][0] == 61


@pytest.mark.parametrize("header", ["高程(m)", "高程"])
def test_levels_are_set_against_the_first(imported, header):
    rows = [["点号", "桩号", "日期", header], ["A", "K1+000", D3, 1203.394], ["A", "K1+000", D1, 1203.456]]
    assert sizes(imported(rows)[0])["A"][0] == 62


def test_lengths_across_against_an_initial_value(imported):
    rows = [["测线", "里程", "初始值(mm)", D2, D3], ["SL1", "K1+000", 11862.5, 11850, 11800.5]]
    assert sizes(imported(rows)[0])["SL1"][0] == 62


def test_a_form_for_each_section_with_its_points_side_by_side(imported):
    def form(chainage, allowed, last):
        return [
            ["隧道监控量测记录表"],
            ["断面里程", chainage, "埋设日期", D1, "预留变形量", allowed],
            ["日期", "拱顶下沉", None, None, "周边收敛 SL1", None, None, "距掌子面(m)"],
            [None, "高程(m)", "本次(mm)", "累计(mm)", "测线长度(m)", "本次(mm)", "累计(mm)"],
            [D2, 1203.456, 0, 0, 11.862, 0, 0, 3],
            [D3, 1203.446, 10, 10, 11.862 - last / 1000, last, last, 6],
            [],
        ]

    merges = ["A3:A4", "B3:D3", "E3:G3", "A10:A11", "B10:D10", "E10:G10"]
    points, _ = imported([*form("ZK12+300", "9cm", 62), *form("ZK12+310", "12cm", 62)], merges)
    assert {key: (one["displacement"], one["level"]) for key, one in points.items()} == {
        ("拱顶下沉", "ZK12+300"): (10, "normal"),
        ("SL1", "ZK12+300"): (62, "alarm"),
        ("拱顶下沉", "ZK12+310"): (10, "normal"),
        ("SL1", "ZK12+310"): (62, "warning"),
    }


def test_points_across_on_a_sheet_named_for_its_section(imported):
    rows = [["累计位移（单位：mm）"], ["日期", "GD", "SL01-SL02"], ["允许值", 90, 300], [D2, 1, 2], [D3, 61, "已衬砌"]]
    points, _ = imported(rows, name="DK0+915")
    assert (
        sizes(points) == {"GD": (61, "alarm"), "SL01-SL02": (2, "normal")} and points["SL01-SL02", "DK0+915"]["closed"]
    )


def test_a_corner_cell_heads_either_the_points_or_the_dates(imported):
    title = ["K1+000 累计收敛(mm) 允许值：90mm"]
    assert sizes(imported([title, ["日期\\测点", "1-2", "3-4"], [D2, 1, 61]])[0])["3-4"] == (61, "alarm")
    points, _ = imported([title, ["测点\\日期", D2, D3], ["1-2", 1, 31]])
    assert sizes(points) == {"1-2": (31, "warning"), "3-4": (61, "alarm")}


def test_settlement_and_convergence_in_one_row_are_two_points(imported):
    rows = [["里程", "日期", "拱顶下沉累计(mm)", "周边收敛累计(mm)", "允许值(mm)"], ["K1+000", D3, -10, 61, 90]]
    assert sizes(imported(rows)[0]) == {"拱顶下沉": (10, "normal"), "周边收敛": (61, "alarm")}


def test_a_daily_report_has_its_date_in_the_title(imported):
    rows = [
        ["监控量测日报"],
        ["埋设日期：2026-11-01", None, "监测日期：2026年12月21日"],
        ["测点编号", "断面里程", "上次累计(mm)", "本次变化(mm)", "累计变化(mm)", "控制值(mm)"],
        ["GD", "K1+000", 58, 3, 61, 90],
    ]
    assert imported(rows)[0]["GD", "K1+000"]["alarm_date"] == "2026-12-21"


def test_days_with_no_year_anywhere_are_errors_and_still_alarm(imported):
    points, said = imported("测点,里程,允许值(mm),12月20日,12月21日\nA,K1+000,90,5,61\n", status=3)
    assert "site.csv!E1" in said and "has no year" in said and sizes(points)["A"][1] == "alarm"


@pytest.mark.parametrize(
    "rows",
    [
        [["大变形段掌子面素描"], ["日期", "里程", "围岩级别", "埋深(m)", "变形"], [D3, "K1+000", "Ⅳ", 80, "无"]],
        [["监控量测及素描"], ["日期", "里程", "围岩级别", "埋深(m)", "高程(m)"], [D3, "K1+000", "Ⅳ", 80, 1203]],
    ],
)
def test_the_ground_keeps_its_sheets(imported, tmp_path, rows):
    assert imported(rows)[0] == {} and len(load_project(tmp_path / "a.trisk").site.inputs["ground"]) == 1


def test_a_table_of_daily_advances_is_not_taken_for_readings(tmp_path):
    (sheet := tmp_path / "a.csv").write_text("日期,2026-12-19,2026-12-20\n左洞,2.4,2.6\n右洞,3,3\n", encoding="utf-8")
    assert main(["import", str(tmp_path / "a.trisk"), str(sheet)]) == 2
