import csv
import datetime
import random

import pytest

from engine.base.clock import set_today
from engine.base.progress import Progress
from engine.clearance.assessing import assess
from engine.methods.monitoring.inputs import survey
from engine.project.project import Project
from engine.project.topics import TUNNEL
from tests.engine.clearance.sites import TODAY, days_ago, sketch, tunnel
from tests.engine.monitoring.readings import MONITORING, limited, point, points, read
from tests.support import complaints, typed


def problems(project):
    return complaints(assess(project, MONITORING, Progress()))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("size", "level"), [(29.9, "normal"), (30, "warning"), (60, "warning"), (60.1, "alarm")])
def test_the_levels_are_thirds_of_the_allowed_value_whatever_the_sign(size, sign, level):
    assert point(read(None, 0, sign * size))["level"] == level


def test_neither_a_smaller_reading_nor_a_later_allowed_value_closes_an_alarm():
    found = point(read(read(None, 0, 65, age=2), 20, 20, allowed=300))
    assert (found["level"], found["alarm_date"], found["displacement"], found["peak"]) == ("alarm", days_ago(2), 20, 65)


def test_the_allowed_value_is_needed_once_or_comes_from_the_limits():
    assert point(read(read(None, 61, age=1, allowed=None), 10))["level"] == "alarm"
    bare = read(None, 0, 1, allowed=None)
    assert (point(bare)["level"], point(bare)["judged"]) == ("warning", False)
    assert point(limited(bare, allowed=90))["level"] == "normal"


def test_raw_readings_count_against_the_first():
    assert point(read(None, 1203.456, 1203.44, 1203.426, column="raw"))["displacement"] == 30
    assert point(read(None, 1203.426, column="raw", initial=1203.5))["displacement"] == 74


def test_increments_are_added_up_and_to_what_went_before():
    assert point(read(None, 25, 25, -3, 15, column="increment"))["displacement"] == 62
    assert point(read(read(None, -50, age=2), 6, 6, column="increment"))["displacement"] == 62
    assert point(read(read(None, 50, age=2), 11.8, 11.788, column="raw"))["displacement"] == 62


def test_a_name_is_another_point_at_another_place_or_of_another_kind():
    project = read(read(None, 1, at="ZK1+480", age=1), 2, at="K1+480.0", tube="左洞", point="gd ")
    project = read(read(project, 3, at="YK1+480"), 4, at="ZK1+490")
    project = read(read(project, 5, at="ZK1+500", kind="拱顶下沉"), 6, at="ZK1+500", kind="周边收敛")
    project = read(read(project, 7, at="ZK1+510", kind="拱顶下沉", age=1), 8, at="ZK1+510")
    assert [one["displacement"] for one in points(project)] == [2, 3, 4, 5, 6, 8]


@pytest.mark.parametrize(
    ("values", "marks"),
    [
        ((0, 5, 8, 10), {"rapid"}),
        ((0, 5, 8, 9), set()),
        ((0, 5, 5.3, 5.4), {"stable"}),
        ((0, 0.1, 0.2, 3), {"rapid", "speeding_up"}),
        ((0, 0.2, 0.7, 1.5), {"speeding_up"}),
        ((5, 5.3, 4.9, 5.2), set()),
    ],
)
def test_the_rate_is_marked(values, marks):
    found = point(read(None, *values))
    assert {mark for mark in ("rapid", "stable", "speeding_up") if found[mark]} == marks
    assert found["rate"] == pytest.approx(values[-1] - values[-2])


def test_scatter_between_readings_minutes_apart_is_no_rate():
    project = read(read(read(None, 10, age=2, time="8:00"), 10.1, time="8:00"), 10.3, time=0.3375)
    assert (point(project)["date"], point(project)["rate"]) == (f"{TODAY} 08:06", pytest.approx(0.3 / 2, abs=0.001))


@pytest.mark.parametrize(("step", "interval"), [(2, 1), (0.5, 3), (0.1, 7)])
def test_a_faster_point_is_overdue_sooner_until_its_reading_ends(step, interval):
    assert [point(read(None, 0, step, age=age))["overdue"] for age in (interval, interval + 1)] == [False, True]
    ended = read(read(None, 0, step, age=30), None, age=20, closed="已衬砌")
    assert (point(ended)["overdue"], problems(ended)) == (False, [])
    assert point(read(ended, step, age=10))["overdue"]


def test_readings_after_the_date_replace_nothing():
    project = read(read(None, 10, 20, 70, 80, age=-2), 99, point="later", age=-1)
    assert (point(project)["level"], point(project)["displacement"]) == ("normal", 20)
    assert problems(project) == [
        ("readings", 2, "date", "Date: it is in the future, so the reading replaces nothing. Such rows: 3.")
    ]


def test_a_date_that_has_slipped_into_the_future_hides_no_alarm():
    set_today(None)
    assert point(read(read(None, 1, date="2020-01-01"), 70, date="2120-01-02"))["level"] == "alarm"


@pytest.mark.parametrize(
    ("values", "cells", "row", "column"),
    [
        ((1, "1o"), {}, 1, "displacement"),
        ((1, None), {}, 1, "displacement"),
        ((1, "#REF!", 1), {"column": "increment"}, 1, "increment"),
        (("破坏", 11.8, 11.8), {"column": "raw"}, 0, "raw"),
        ((1,), {"date": "12月1日"}, 0, "date"),
        ((1,), {"allowed": 0}, 0, "allowed"),
    ],
)
def test_a_bad_cell_is_named_and_its_point_is_not_normal(values, cells, row, column):
    project = read(None, *values, **cells)
    assert [one[1:3] for one in problems(project)] == [(row, column)]
    assert (point(project)["level"], point(project)["judged"]) == ("warning", False)


def test_a_later_reading_makes_up_for_a_lost_one():
    assert point(read(None, 1, "1o", 2))["level"] == "normal"


def test_wrong_limits_raise_the_alarm_by_the_presets():
    project = limited(read(None, 61), alarm_divisor=4)
    assert (point(project)["level"], problems(project)[0][2]) == ("alarm", "warning_divisor")


def test_shuffled_rows_of_many_points_agree_with_a_plain_loop():
    rng, rows, expected = random.Random(3), [], {}
    for name in map(str, range(60)):
        column, ages = rng.choice(["displacement", "raw", "increment"]), sorted(rng.sample(range(40), 6), reverse=True)
        steps = [0, *(rng.randint(-5, 25) for _ in range(5))]
        totals = [sum(steps[: index + 1]) for index in range(6)]
        values = {"displacement": totals, "increment": steps, "raw": [(9000 - total) / 1000 for total in totals]}
        common = {"point": name, "from": "K1+000", "allowed": 90}
        rows += [{**common, "date": days_ago(age), column: v} for age, v in zip(ages, values[column], strict=True)]
        peak, rate = max(map(abs, totals)), (abs(totals[-1]) - abs(totals[-2])) / (ages[-2] - ages[-1])
        expected[name] = "alarm" if peak > 60 else "normal" if peak < 30 else "warning", pytest.approx(rate, abs=1e-6)
    rng.shuffle(rows)
    found = points(typed(Project(), MONITORING, "readings", *rows))
    assert {one["point"]: (one["level"], one["rate"]) for one in found} == expected


def test_an_entry_in_the_log_does_not_work_the_readings_out_again(monkeypatch):
    project = read(tunnel(), 0, 70)
    before = point(project)
    for work in ("Survey", "read_cells"):
        monkeypatch.setattr(survey, work, None)
    assert point(typed(project, TUNNEL, "ground", sketch("K1+502"))) == before


def test_the_real_series_alarm_on_the_day_that_they_pass_two_thirds(shared_cases):
    with (shared_cases / "real-tunnel" / "convergence.csv").open(encoding="utf-8") as file:
        real = [(at, line, float(day), float(size)) for at, line, day, size in list(csv.reader(file))[1:]]
    new_year = datetime.datetime(2025, 12, 31)
    rows = [
        {
            "point": line,
            "from": at,
            "date": f"{new_year + datetime.timedelta(day):%Y-%m-%d %H:%M}",
            "displacement": size,
        }
        for at, line, day, size in real
    ]
    project = limited(typed(Project(), MONITORING, "readings", *rows), allowed=300)
    # The first day over 200 mm, read off the file. The other three series stay below it.
    days = {("915", "SL03"): 78, ("915", "SL05"): 85, ("935", "SL03"): 70, ("935", "SL05"): 81, ("935", "SL01"): 93}
    for day in range(60, 119):
        set_today((new_year + datetime.timedelta(day)).date())
        alarms = {(one["chainage"][-3:], one["point"][:4]) for one in points(project) if one["level"] == "alarm"}
        assert alarms == {series for series, first in days.items() if first <= day}
