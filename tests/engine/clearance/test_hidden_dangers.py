"""Faces that a checking engineer would not stand at, though each row alone looks harmless."""

import pytest

from engine.project.baselines import with_baselines
from engine.project.topics import TUNNEL
from tests.engine.clearance.sites import (
    SLOPE,
    STRONG_WALL,
    days_ago,
    decision,
    design,
    exemption,
    face,
    forecast,
    gushing,
    outcome,
    released,
    reported,
    rules,
    sketch,
    tunnel,
    walled,
)
from tests.support import clearance_of, site_with, stretch, typed

ADIT = {"name": "Adit 1", "kind": "adit", "prefix": "XJK", "joins": "K1+300"}
AROUND = ("K1+490", "K1+560")


def added(project, *rows):
    return site_with(*rows, project=project)


def test_a_release_of_forecast_water_does_not_lift_a_later_inrush():
    project = released(tunnel(gushing(*AROUND)), *AROUND, "water")
    assert "It lifts: water gushes" in str(clearance_of(project).faces[0].lifted[0])
    assert (decision(project), decision(added(project, sketch(groundwater="突水")))) == ("proceed", "stop")


def test_a_release_on_the_day_of_a_timed_inrush_needs_a_later_time():
    inrush = tunnel({**sketch(groundwater="突水"), "date": f"{days_ago(0)} 15:00"})
    row = stretch(*AROUND, hazard="water", measures="Grouted", approved="Chief engineer")
    found = [site_with(project=inrush, releases={**row, "date": days_ago(0) + time}) for time in ("", " 18:00")]
    assert [decision(with_baselines(one)) for one in found] == ["stop", "proceed"]


def test_rewording_a_lapsed_release_does_not_renew_it():
    project = added(released(tunnel(gushing(*AROUND)), *AROUND, "water", age=0), sketch(groundwater="突水"))
    reworded = project.site.inputs["releases"].with_cells({"measures": {0: "Grouted."}})
    assert decision(with_baselines(project.with_table(TUNNEL, "releases", reworded))) == "stop"


def test_an_old_release_does_not_lift_an_inrush_dated_in_the_future():
    assert decision(released(tunnel(sketch(age=-300, groundwater="突水")), *AROUND, "water", age=200)) == "stop"


def test_a_sketch_replaces_nothing_in_rock_that_is_not_dug():
    long_sketch = {**sketch(groundwater="干燥"), "to": "K1+540"}
    assert decision(tunnel(gushing("K1+502", "K1+530"), look=[long_sketch])) == "stop"


@pytest.mark.parametrize(
    "probe",
    [
        forecast("K1+495", None, 0, length=30, groundwater="涌水"),
        forecast(None, None, 0, face_at="K1+497", groundwater="涌水"),
        forecast("K1+500", None, 0, groundwater="涌水"),
    ],
)
def test_a_probe_hole_counts_ahead_of_where_it_was_drilled(probe):
    assert decision(tunnel(probe, look=[sketch(groundwater="干燥")])) == "stop"


def test_what_is_dug_comes_off_a_wall_that_passed():
    # The clamped plate of 6.124 m and the damaged metre leave 2.876 m of 10.
    assert outcome(walled(tunnel(), "K1+500", 10, **STRONG_WALL)) == ("proceed", "K1+502.8")
    assert outcome(walled(tunnel(), "K1+497", 10, **STRONG_WALL)) == ("not_cleared", None)
    assert outcome(walled(tunnel(), "K1+490", 10, to="K1+497", **STRONG_WALL)) == ("proceed", None)


def test_a_measured_wall_cannot_be_said_not_to_apply():
    project = tunnel(exemptions=exemption(*AROUND, "wall"))
    assert decision(walled(project, "K1+500", 0.5, pressure=1)) == "not_cleared"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("拱顶塌方约200方，初支开裂", "stop"),
        ("face collapsed", "stop"),
        ("发生突水", "stop"),
        ("围岩易坍塌", "proceed"),
        ("未发生塌方", "proceed"),
        ("注意防范涌水", "proceed"),
    ],
)
def test_what_a_sketch_says_has_happened_blocks_the_way_out(text, expected):
    assert decision(tunnel(sketch("K1+400", 30, description=text))) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("大型充水溶洞", "stop"),
        ("可能发生突水", "stop"),
        ("不排除涌水", "stop"),
        ("涌水风险低", "proceed"),
        ("发生涌水的可能性小", "proceed"),
        ("no risk of inrush", "proceed"),
    ],
)
def test_what_a_forecast_fears_stops_the_work_and_what_it_rules_out_does_not(text, expected):
    assert decision(tunnel(forecast("K1+503", "K1+530", description=text))) == expected


def test_a_mild_word_does_not_decide_beside_strong_ones_that_are_not_known():
    assert decision(tunnel(look=[sketch(groundwater="掌子面干燥，探孔水量很大")])) == "not_cleared"


def test_a_milder_sketch_does_not_undo_class_six_or_a_round_dug_full_face():
    assert decision(tunnel(sketch(age=1, rock_class="Ⅵ"), ground=[design(rock_class="Ⅵ")])) == "not_cleared"
    round_dug = sketch(age=1, rock_class=None, method="全断面")
    assert decision(tunnel(round_dug, ground=[design(rock_class="Ⅴ")], look=[sketch(method="CD")])) == "stop"


def test_a_wrong_cell_hides_nothing_in_its_row():
    assert decision(tunnel(sketch("K1+450", 3, groundwater="突水", depth="abc"))) == "stop"
    assert decision(tunnel(forecast(*AROUND, groundwater="涌水", rock_class="Ⅶ"))) == "stop"
    assert decision(walled(tunnel(), "K1+300", 0.5, shear="abc")) == "not_cleared"


def test_chainage_that_is_used_twice_may_lie_ahead():
    assert decision(tunnel(gushing("K1+452", "K1+470"), breaks={"back": "K1+503", "ahead": "K1+450"})) == "stop"


@pytest.mark.parametrize(("tube", "expected"), [("1号斜井工区", "stop"), ("进口", "not_cleared")])
def test_a_work_area_in_the_tube_column_does_not_move_a_row_away(tube, expected):
    assert decision(tunnel({**gushing(*AROUND), "tube": tube})) == expected


def test_a_sketch_on_plain_k_is_of_neither_of_two_tubes():
    faces = [{"chainage": f"{tube}K1+500", "direction": "rising"} for tube in "ZY"]
    found = reported(tunnel(faces=faces))["faces"]
    assert [(one["decision"], one["reasons"][0]["rule"]) for one in found] == [("not_cleared", "look")] * 2


def test_a_face_that_its_sketches_contradict_is_not_cleared():
    assert rules(tunnel(sketch("K1+545"), look=[sketch(age=5)])) == {"position"}
    assert rules(tunnel(sketch("K1+495", 2), direction="falling")) == {"position"}


def test_a_sketch_that_says_nothing_is_no_look():
    assert "look" in rules(tunnel(look=[sketch(rock_class=None, integrity="见附图")]))


def test_an_adit_does_not_break_through_into_an_inrush():
    def adit_at(at):
        ground = [design(), design("XJK0+000", "XJK0+300")]
        return tunnel(sketch("K1+300", 3, groundwater="突水"), at=at, ground=ground, lines=ADIT)

    assert [decision(adit_at(at)) for at in ("XJK0+100", "XJK0+280")] == ["proceed", "not_cleared"]


def test_the_way_out_may_cross_the_other_tube():
    own = {"chainage": "YK1+500", "direction": "rising", "access": "Adit 1"}
    assert decision(tunnel(sketch("ZK1+300", 3, groundwater="突水"), at="YK1+500", faces=own, lines=ADIT)) == "stop"


def test_very_broken_rock_is_not_dug_full_face_whatever_its_class():
    project = tunnel(ground=[design(method="全断面")], look=[sketch(integrity="极破碎")])
    assert (face(project)["decision"], rules(project)) == ("not_cleared", {"full_face"})


@pytest.mark.parametrize("key", ["required", "required_storm", "required_earthquake"])
def test_a_lower_required_factor_is_named_as_loosened(key):
    (loosened,) = reported(typed(tunnel(), SLOPE, "settings", {key: 1.1}))["loosened"]
    assert "1.1, preset 1.3" in loosened


def test_a_flow_or_a_method_in_a_sketchs_words_counts():
    assert rules(tunnel(look=[sketch(groundwater="渗水，涌水量200m3/h")])) >= {"inflow"}
    dug = sketch(rock_class="Ⅴ", description="现场实际采用全断面开挖")
    assert decision(tunnel(ground=[design(rock_class="Ⅴ", method="CD")], look=[dug])) == "stop"


def test_an_inrush_with_a_slipped_kilometre_holds_the_face():
    assert rules(tunnel(sketch("K2+500", groundwater="突水"))) == {"position"}


def test_a_second_inrush_on_the_day_of_a_release_is_not_released():
    project = released(tunnel(sketch(groundwater="突水")), *AROUND, "water", age=0)
    again = added(project, sketch(groundwater="突水", description="再次突水"))
    assert (decision(project), decision(again)) == ("proceed", "stop")
