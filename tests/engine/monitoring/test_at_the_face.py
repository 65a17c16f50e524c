from dataclasses import replace

import pytest

from engine.project.baselines import with_baselines
from engine.project.example import example_tunnel
from tests.engine.clearance.sites import decision, face, gushing, outcome, released, reported, rules, tunnel
from tests.engine.monitoring.readings import MONITORING, limited, read
from tests.support import edited


def alarmed(age=4, **cells):
    return read(tunnel(), 40, 65, 70, age=age, **cells)


def lifted(project=None, **when):
    return released(project or alarmed(), "K1+470", "K1+490", "monitoring", **when)


def test_a_project_with_no_readings_or_with_quiet_ones_proceeds():
    blank = tunnel().with_inputs(MONITORING, MONITORING.blank())
    for project in (tunnel(), blank, read(tunnel(), 0, 0.5, 0.6), read(tunnel(), 0, 1, age=-5)):
        assert (outcome(project), face(project)["cautions"]) == (("proceed", None), [])


@pytest.mark.parametrize(
    ("at", "expected"),
    [
        ("K1+500", ("stop", None)),
        ("K0+100", ("stop", None)),
        ("K1+525", ("stop", None)),
        ("K1+545", ("proceed", "K1+515")),
        ("K1+700", ("proceed", None)),
        ("by the portal", ("not_cleared", None)),
    ],
)
def test_an_alarm_stops_a_face_that_it_is_near_or_behind(at, expected):
    assert outcome(alarmed(at=at)) == expected


@pytest.mark.parametrize(("at", "expected"), [("YK1+470", "not_cleared"), ("YK1+469", "proceed"), ("K1+100", "stop")])
def test_an_alarm_holds_the_other_tube_within_30_m(at, expected):
    assert decision(read(tunnel(at="ZK1+500"), 70, at=at)) == expected


@pytest.mark.parametrize(("age", "expected"), [(6, "stop"), (5, "stop"), (4, "proceed"), (0, "proceed")])
def test_a_release_counts_from_the_alarm_until_it_grows(age, expected):
    """The alarm is 5 days old, and grew by 5 mm, more than 5% of 90, on the next day."""
    assert decision(lifted(age=age)) == expected


def test_a_release_on_the_day_of_the_alarm_lifts_it_and_the_level_stays():
    content = reported(lifted(read(tunnel(), 65, age=2)))
    assert content["faces"][0]["decision"] == "proceed" and "Chief engineer" in content["faces"][0]["lifted"][0]
    assert [(one["level"], one["decision"]) for one in content["readings"]] == [("alarm", "proceed")]


def test_nothing_else_lifts_it():
    for project in (
        read(alarmed(), 10),
        read(alarmed(), None, closed="yes"),
        released(alarmed(), "K1+470", "K1+490", "collapse"),
        released(alarmed(), "K1+485", "K1+500", "monitoring"),
    ):
        assert (decision(project), rules(project)) == ("stop", {"alarm"})


def test_a_release_outlasts_scatter_but_not_creep_and_can_be_renewed():
    assert decision(read(lifted(age=4), 72, 69, 74.5)) == "proceed"
    crept = read(lifted(age=4), 72, 74, 76)
    assert decision(crept) == "stop" and "moved further since its release" in face(crept)["reasons"][0]["message"]
    assert decision(lifted(crept, age=0)) == "proceed"


def test_a_release_does_not_cover_what_its_approver_had_not_seen():
    assert decision(read(lifted(), 71, age=3)) == "proceed"
    assert decision(read(lifted(), 85, age=3)) == "stop"
    assert decision(read(lifted(), 65, age=3, point="SL1")) == "stop"
    project = lifted()
    tightened = edited(MONITORING, project.inputs(MONITORING), "readings", allowed=dict.fromkeys(range(3), 70.0))
    assert decision(with_baselines(project.with_inputs(MONITORING, tightened))) == "stop"


def test_ordinary_movement_ends_no_release_of_another_hazard():
    project = released(read(tunnel(gushing("K1+470", "K1+505")), 5, age=3), "K1+460", "K1+510", "water")
    assert decision(read(project, 20, 35)) == "proceed"


def test_an_alarm_with_no_usable_date_cannot_be_released():
    assert decision(lifted(read(tunnel(), 70, at="K1+480", date="last week"), age=0)) == "stop"


@pytest.mark.parametrize(
    ("values", "age", "said"), [((35, 35.5), 0, "warning"), ((0, 0.1, 3), 0, "speeding up"), ((0, 2), 3, "overdue")]
)
def test_a_warning_or_a_mark_is_a_caution_for_those_who_pass_it(values, age, said):
    one = face(read(tunnel(), *values, age=age, at="K1+200"))
    assert one["decision"] == "proceed" and said in one["cautions"][0] and "GD (K1+200)" in one["cautions"][0]
    assert face(read(tunnel(), *values, age=age, at="K1+800"))["cautions"] == []


def test_an_unreadable_reading_holds_a_face_nearby_whatever_is_released():
    project = lifted(read(tunnel(), 5, "7O"))
    assert (decision(project), rules(project)) == ("not_cleared", {"reading_unknown"})
    assert "Readings, row 2" in face(project)["reasons"][0]["message"]
    assert decision(read(tunnel(), 5, "7O", at="K1+200")) == "not_cleared"
    afar = face(read(tunnel(), 5, None, at="K1+200"))
    assert afar["decision"] == "proceed" and "Readings, row 2" in afar["cautions"][0]


def test_with_no_allowed_value_only_a_small_movement_lets_work_go_on():
    small = face(read(tunnel(), 5, 5.1, allowed=None))
    assert small["decision"] == "proceed" and "no allowed value" in small["cautions"][0]
    assert [decision(read(tunnel(), 31, allowed=None, at=at)) for at in ("K1+480", "K1+200")] == ["not_cleared"] * 2


def test_loosened_limits_are_told():
    assert reported(limited(alarmed(), alarm_divisor=2, rapid=0.5))["loosened"] == []
    content = reported(limited(alarmed(), alarm_divisor=1))
    assert content["loosened"] == ["Alarm beyond Allowed divided by: 1, preset 1.5"]
    assert content["readings"][0]["level"] == "warning"


def test_the_examples_readings_decide_none_of_its_faces():
    project = example_tunnel()
    bare = replace(project, topics={key: own for key, own in project.topics.items() if key != MONITORING.key})
    with_them, without = ([(f["decision"], f["reasons"]) for f in reported(one)["faces"]] for one in (project, bare))
    assert with_them == without


@pytest.mark.parametrize("at", ["K2+480", "K11+480", "K1+840"])
def test_an_alarm_in_undug_rock_that_may_be_a_slip_of_the_pen_holds_the_face(at):
    assert (decision(alarmed(at=at)), rules(alarmed(at=at))) == ("not_cleared", {"position"})


def test_any_other_alarm_ahead_is_named():
    assert "K1+700" in " ".join(face(alarmed(at="K1+700"))["cautions"])


@pytest.mark.parametrize(
    ("values", "age", "at", "expected"),
    [
        ((2, 15, 55), 0, "K1+300", "not_cleared"),  # 40 mm a day, with 5 left of the 60 that are two thirds of 90
        ((25, 45, 55), 3, "K1+480", "not_cleared"),  # 10 mm a day, and unread for three
        ((25, 45, 50), 0, "K1+480", "proceed"),  # slowing
        ((30, 31, 34), 0, "K1+480", "proceed"),  # speeding up, but nine days from the limit
        ((20, 50, 0, 20, 45), 0, "K1+300", "not_cleared"),  # set anew, so truly 95
        ((20, 25, ">100"), 0, "K1+300", "not_cleared"),
    ],
)
def test_a_point_that_may_be_in_alarm_by_now_holds_the_face(values, age, at, expected):
    assert decision(read(tunnel(), *values, age=age, at=at)) == expected


def test_a_hyphen_makes_no_new_point():
    project = read(read(tunnel(), 10, point="GD1", allowed=30, age=1), 28, point="GD-1", allowed=None)
    assert decision(project) == "stop"


def added(project, *values, **cells):
    given = read(None, *values, **cells).inputs(MONITORING)
    own = project.inputs(MONITORING)
    return project.with_inputs(MONITORING, {**own, **MONITORING.with_added(own, {"readings": given["readings"]})})


@pytest.mark.parametrize("later", [{}, {"allowed": 150}])
def test_a_later_sheet_for_the_same_day_takes_no_alarm_away(later):
    project = added(read(tunnel(), 70), 70 if later else 55, **later)
    assert decision(project) == "stop"
    assert added(project, 70 if later else 55, **later) == project


@pytest.mark.parametrize(
    ("before", "value", "cells"),
    [
        (lambda: read(tunnel(), 11.79, column="raw", initial=11.86), 11.79, {"column": "raw", "initial": 11.795}),
        (lambda: read(tunnel(), 70, column="increment"), 5, {}),
        (lambda: read(tunnel(), 11.86, 11.79, column="raw"), 5, {}),
        (lambda: read(read(tunnel(), 10, age=1), 70, allowed=None), 70, {"allowed": 300}),
    ],
    ids=["another first reading", "a total over an increment", "a total over levels", "a larger allowed value"],
)
def test_nor_does_one_that_changes_what_a_reading_rested_on(before, value, cells):
    project = added(before(), value, **cells)
    assert decision(project) == "stop" and added(project, value, **cells) == project


def test_a_days_second_increment_is_added_to_its_first():
    project = added(read(tunnel(), 20, 25, column="increment"), 20, column="increment")
    assert reported(project)["readings"][0]["displacement"] == 65
