import math

import pytest

from engine.presentation.blocks import Banner, Caution
from engine.reports.notice import notices
from tests.engine.clearance.sites import (
    FLOOD,
    SLOPE,
    STRONG_WALL,
    assessed,
    collapsed,
    days_ago,
    decision,
    design,
    exemption,
    face,
    forecast,
    gushing,
    outcome,
    reported,
    rules,
    sketch,
    tunnel,
    walled,
)
from tests.support import DRY_GROUND, SOUND_ROCK, TUNNELS, clearance_of, json_of, stretch, typed

PROCEED, STOP, NOT_CLEARED = ("proceed", None), ("stop", None), ("not_cleared", None)
ADIT = {"name": "Adit 1", "kind": "adit", "prefix": "XJK", "joins": "K1+300"}
WORST_GEOLOGY = {"rock_class": "Ⅳ", "integrity": "极破碎", "depth": 10}
PRACTICE = ("blasting", "prospecting", "monitoring", "overbreak", "drainage", "support", "quality")


def dug_in(rock_class, method, **cells):
    ground = design(**{"rock_class": rock_class, "method": method, **cells})
    return tunnel(ground=[ground], look=[sketch(rock_class=rock_class)])


def on_notice(project, kind):
    (notice,) = notices(project, clearance_of(project), [])
    return " ".join(str(block.text) for block in notice.blocks if isinstance(block, kind))


def test_a_sound_face_that_was_seen_today_proceeds_with_no_reason():
    project = tunnel()
    assert (outcome(project), rules(project), reported(project)["loosened"]) == (PROCEED, set(), [])


@pytest.mark.parametrize(
    ("direction", "start", "end", "expected"),
    [
        ("rising", "K1+490", "K1+520", STOP),
        ("rising", "K1+510", "K1+520", STOP),
        ("rising", "K1+511", "K1+520", ("proceed", "K1+501")),
        ("rising", "K1+530", "K1+540", ("proceed", "K1+520")),
        ("rising", "K1+531", "K1+540", PROCEED),
        ("rising", "K1+470", "K1+495", PROCEED),
        ("falling", "K1+480", "K1+490", STOP),
        ("falling", "K1+480", "K1+489", ("proceed", "K1+499")),
        ("falling", "K1+460", "K1+470", ("proceed", "K1+480")),
        ("falling", "K1+460", "K1+469", PROCEED),
        ("falling", "K1+505", "K1+530", PROCEED),
    ],
)
def test_ground_stops_a_face_within_the_stand_off_and_limits_it_within_the_look_ahead(direction, start, end, expected):
    assert outcome(tunnel(gushing(start, end), direction=direction)) == expected


def test_the_nearest_ground_that_stops_sets_the_limit():
    assert outcome(tunnel(gushing("K1+525", "K1+530"), gushing("K1+515", "K1+518"))) == ("proceed", "K1+505")


def test_the_sites_own_distances_count():
    ahead = gushing("K1+545", "K1+560")
    assert outcome(tunnel(ahead, rules={"stand_off": 20, "look_ahead": 50})) == ("proceed", "K1+525")
    assert outcome(tunnel(ahead, rules={"stand_off": 45})) == STOP


def test_a_reason_gives_the_stretch_the_value_its_date_and_what_would_clear_it():
    (message,) = (
        one["message"] for one in face(tunnel(gushing("K1+505", "K1+520")))["reasons"] if one["rule"] == "gushing"
    )
    assert [part for part in ("K1+505", "K1+520", "gush", days_ago(10), "release") if part not in message] == []


def test_every_rule_that_objects_is_named():
    project = tunnel(gushing("K1+505", "K1+520"), look=[sketch(age=8)], whole={"support": "IV"})
    assert decision(project) == "stop"
    assert rules(project) >= {"gushing", "practice", "look"}


@pytest.mark.parametrize(
    ("direction", "start", "end", "expected"),
    [
        ("rising", "K1+495", "K1+505", "stop"),
        ("rising", "K1+100", "K1+110", "stop"),
        ("rising", "K1+900", "K1+910", "proceed"),
        ("falling", "K1+900", "K1+910", "stop"),
        ("falling", "K1+100", "K1+110", "proceed"),
        (None, "K1+100", "K1+110", "stop"),
        (None, "K1+900", "K1+910", "stop"),
    ],
)
def test_a_collapse_at_the_face_or_on_its_way_out_stops_it(direction, start, end, expected):
    assert decision(collapsed(tunnel(direction=direction), start, end)) == expected


def test_an_inrush_on_the_way_out_stops_the_face():
    assert decision(tunnel(sketch("K1+100", 30, groundwater="突水"))) == "stop"


def test_a_later_and_better_assessment_does_not_close_a_collapse():
    assert decision(assessed(collapsed(tunnel(), "K1+100", "K1+110"), "K1+100", "K1+110", age=1)) == "stop"


@pytest.mark.parametrize(
    ("access", "start", "end", "expected"),
    [
        ("Adit 1", "XJK0+100", "XJK0+110", "stop"),
        ("Adit 1", "K1+400", "K1+410", "stop"),
        ("Adit 1", "K1+100", "K1+110", "proceed"),
        (None, "XJK0+100", "XJK0+110", "proceed"),
    ],
)
def test_the_way_out_of_a_face_that_is_reached_by_an_adit_runs_through_the_adit(access, start, end, expected):
    project = tunnel(lines=ADIT, faces={"chainage": "K1+500", "direction": "rising", "access": access})
    assert decision(collapsed(project, start, end)) == expected


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        ("YK1+495", "YK1+505", "not_cleared"),
        ("YK1+530", "YK1+540", "not_cleared"),
        ("YK1+460", "YK1+470", "not_cleared"),
        ("YK1+531", "YK1+540", "proceed"),
        ("YK1+460", "YK1+469", "proceed"),
    ],
)
def test_a_collapse_or_extreme_ground_within_30_m_in_the_other_tube_holds_the_face(start, end, expected):
    assert decision(collapsed(tunnel(at="ZK1+500"), start, end)) == expected
    assert decision(tunnel(gushing(start, end), at="ZK1+500")) == expected


def test_poor_practice_in_the_other_tube_does_not_hold_the_face():
    assert outcome(tunnel(forecast("YK1+490", "YK1+510", quality="IV"), at="ZK1+500")) == PROCEED


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        ("K1+505", "K1+520", STOP),
        ("K1+480", "K1+495", STOP),
        ("K1+525", "K1+540", ("proceed", "K1+515")),
        ("K1+460", "K1+475", ("proceed", "K1+485")),
    ],
)
def test_with_no_direction_both_sides_are_ahead(start, end, expected):
    assert outcome(tunnel(gushing(start, end), direction=None)) == expected


@pytest.mark.parametrize("at", ["ZK1+500", "YK1+500"])
def test_plain_k_means_both_tubes(at):
    assert outcome(tunnel(at=at)) == PROCEED
    assert outcome(tunnel(gushing("K1+505", "K1+520"), at=at)) == STOP


def test_a_face_on_plain_k_is_stopped_by_either_tube():
    assert outcome(tunnel(gushing("YK1+505", "YK1+520"))) == STOP


@pytest.mark.parametrize("lines", [[], [ADIT]])
def test_an_adit_borrows_neither_the_good_nor_the_bad_of_the_main_line(lines):
    assert outcome(tunnel(at="XJK1+500", lines=lines)) == NOT_CLEARED
    own = design("XJK1+000", "XJK2+000")
    assert outcome(tunnel(own, gushing("K1+495", "K1+520"), at="XJK1+500", lines=lines)) == PROCEED


@pytest.mark.parametrize(
    ("direction", "back", "ahead", "start", "end", "expected"),
    [
        ("rising", "K1+503", "K1+603", "K1+608", "K1+620", STOP),  # 3 + 5 m
        ("rising", "K1+503", "K1+603", "K1+625", "K1+640", ("proceed", "K1+615")),  # 3 + 22 m
        ("rising", "K1+515", "K1+615", "K1+619", "K1+640", ("proceed", "K1+509")),  # 15 + 4 m
        ("rising", "K1+503", "K1+603", "K1+631", "K1+640", PROCEED),  # 3 + 28 m
        ("falling", "K1+397", "K1+497", "K1+380", "K1+392", STOP),
        ("falling", "K1+385", "K1+485", "K1+360", "K1+381", ("proceed", "K1+491")),
    ],
)
def test_distances_leave_out_the_chainage_that_a_break_skips(direction, back, ahead, start, end, expected):
    assert outcome(tunnel(gushing(start, end), direction=direction, breaks={"back": back, "ahead": ahead})) == expected


@pytest.mark.parametrize(("age", "expected"), [(7, PROCEED), (8, NOT_CLEARED), (2600, NOT_CLEARED), (-1, NOT_CLEARED)])
def test_a_face_needs_a_look_from_the_last_seven_days(age, expected):
    assert outcome(tunnel(look=[sketch(age=age)])) == expected


@pytest.mark.parametrize(
    "look",
    [
        [],
        [{**sketch(), "date": None}],
        [forecast("K1+490", "K1+520", 0, rock_class="Ⅲ")],
        [sketch("K1+400")],
        [sketch("YK1+500")],
    ],
    ids=["none", "undated", "forecast", "far behind", "other tube"],
)
def test_only_a_dated_look_at_this_face_counts(look):
    project = tunnel(at="ZK1+500", look=look)
    assert (outcome(project), rules(project)) == (NOT_CLEARED, {"look"})


def test_a_date_in_the_future_is_an_error_and_replaces_nothing():
    def with_better_sketch(age):
        better = {**sketch("K1+490", age, groundwater="干燥"), "to": "K1+500"}
        return tunnel(gushing("K1+495", "K1+500"), better)

    assert decision(with_better_sketch(0)) == "proceed"
    assert decision(with_better_sketch(-1)) == "stop"
    assert [(one.column, one.level.name) for one in with_better_sketch(-1).site.problems] == [("date", "ERROR")]


def test_a_face_beyond_what_is_assessed_is_not_cleared():
    project = tunnel(ground=[design(end="K1+400")])
    assert decision(project) == "not_cleared"
    assert "not_assessed" in rules(project)


def test_a_face_keeps_the_stand_off_from_ground_that_is_not_assessed():
    assert outcome(tunnel(ground=[design(end="K1+505")])) == NOT_CLEARED
    assert outcome(tunnel(ground=[design(end="K1+525")])) == ("proceed", "K1+515")


@pytest.mark.parametrize(
    ("exemptions", "expected"),
    [
        ([], "not_cleared"),
        ([exemption("K1+000", "K2+000", "water")], "proceed"),
        ([exemption("K1+000", "K1+400", "water")], "not_cleared"),
        ([exemption("K1+000", "K2+000", "collapse")], "not_cleared"),
        ([{**exemption("K1+000", "K2+000", "water"), "reason": None}], "not_cleared"),
    ],
    ids=["none", "here", "elsewhere", "other hazard", "no reason"],
)
def test_water_that_is_not_assessed_holds_a_face_unless_it_is_said_with_a_reason_not_to_apply(exemptions, expected):
    assert decision(tunnel(ground=[stretch("K1+000", "K2+000", **SOUND_ROCK)], exemptions=exemptions)) == expected


def test_collapse_that_is_not_assessed_holds_a_face():
    project = tunnel(ground=[stretch("K1+000", "K2+000", **DRY_GROUND)])
    assert outcome(project) == NOT_CLEARED


def test_saying_that_water_does_not_apply_lifts_no_stop():
    assert outcome(tunnel(gushing("K1+505", "K1+520"), exemptions=exemption("K1+000", "K2+000", "water"))) == STOP


@pytest.mark.parametrize("unit_inflow", [5.1, 50, "0.05~6"])
def test_inflow_in_its_worst_grade_stops_whatever_the_other_indicators_say(unit_inflow):
    project = tunnel(ground=[design(unit_inflow=unit_inflow)])  # grade I starts at 5 L/s/m
    assert outcome(project) == STOP
    assert "inflow" in rules(project)


@pytest.mark.parametrize("word", ["股状", "涌水", "掌子面右侧有股状出水"])
def test_water_gushing_at_the_face_stops_it(word):
    project = tunnel(look=[sketch(groundwater=word)])
    assert outcome(project) == STOP
    assert "gushing" in rules(project)


@pytest.mark.parametrize("word", ["潮湿", "滴水", "潮湿，未见涌水"])
def test_a_little_water_at_the_face_does_not_stop_it(word):
    assert outcome(tunnel(look=[sketch(groundwater=word)])) == PROCEED


@pytest.mark.parametrize("paper", TUNNELS[:4], ids=lambda row: row[0])
def test_a_papers_grade_that_calls_for_a_stop_stops_the_face(paper):
    keys = [column.key for column in FLOOD.tables(FLOOD.blank())[0].columns if column.key.startswith("indicator:")]
    row = stretch("K1+490", "K1+520", **dict(zip(keys, paper[1:], strict=True)))
    assert outcome(typed(tunnel(), FLOOD, "sections", row)) == STOP


@pytest.mark.parametrize("rock_class", ["Ⅴ", "Ⅵ", "Ⅳ～Ⅴ"])
def test_full_face_in_the_two_worst_classes_is_stopped(rock_class):
    project = dug_in(rock_class, "全断面")
    assert outcome(project) == STOP
    assert "full_face" in rules(project)


def test_full_face_in_the_worst_geology_is_stopped():
    assert outcome(dug_in(method="全断面", **WORST_GEOLOGY)) == STOP


@pytest.mark.parametrize("rock_class", ["Ⅱ", "Ⅲ", "Ⅳ"])
def test_full_face_in_better_rock_proceeds(rock_class):
    assert outcome(dug_in(rock_class, "全断面")) == PROCEED


@pytest.mark.parametrize("ground", [{"rock_class": "Ⅵ"}, WORST_GEOLOGY], ids=["class", "geology"])
@pytest.mark.parametrize("method", ["CD", "CRD", "双侧壁"])
def test_the_worst_ground_is_not_cleared_by_any_method(ground, method):
    project = dug_in(method=method, **ground)
    assert (outcome(project), rules(project)) == (NOT_CLEARED, {"geology"})


@pytest.mark.parametrize("factor", PRACTICE)
def test_any_factor_of_practice_in_its_worst_state_holds_the_face(factor):
    project = tunnel(whole={factor: "IV"})
    assert (outcome(project), rules(project)) == (NOT_CLEARED, {"practice"})
    assert outcome(tunnel(whole={factor: "III"})) == PROCEED


def test_a_face_of_a_worse_class_than_expected_is_not_cleared():
    project = tunnel(look=[sketch(rock_class="Ⅳ")])
    assert (outcome(project), rules(project)) == (NOT_CLEARED, {"surprise"})


def test_a_face_that_is_better_than_the_design_or_as_forecast_is_no_surprise():
    assert outcome(tunnel(look=[sketch(rock_class="Ⅱ")])) == PROCEED
    assert outcome(tunnel(forecast("K1+480", "K1+560", rock_class="Ⅳ"), look=[sketch(rock_class="Ⅳ")])) == PROCEED


@pytest.mark.parametrize("method", ["台阶法", "三台阶", "CD"])
def test_class_five_dug_in_parts_with_sound_practice_is_everyday_work(method):
    assert outcome(dug_in("Ⅴ", method, integrity="破碎", groundwater="滴水")) == PROCEED


def test_better_factors_on_a_later_assessment_lift_a_stop_that_only_the_network_forecast():
    poor = assessed(tunnel(), "K1+490", "K1+540", **{f"state:X{number}": "III" for number in range(1, 14)})
    assert decision(poor) == "stop"
    assert decision(assessed(poor, "K1+490", "K1+540", age=1)) == "proceed"
    assert decision(assessed(poor, "K1+490", "K1+540", age=-1)) == "stop"


def test_the_models_of_a_wall_give_the_textbook_thicknesses():
    (wall,) = json_of(walled(tunnel(), "K1+505", 12, **STRONG_WALL), "thickness")["sections"]
    expected = {"punching": 5.00, "clamped": 6.12, "supported": 7.81, "beam": 10.00, "pillar": 17.32}
    assert wall["models"] == {key: pytest.approx([value] * 2, abs=0.005) for key, value in expected.items()}
    # The clamped plate governs, and the preset blast-damaged zone is 1 m.
    assert wall["required"] == pytest.approx([5 * math.sqrt(3 * 2 / 4) + 1] * 2, abs=0.002)


@pytest.mark.parametrize(("thickness", "expected"), [(0.1, "stop"), (6.0, "stop"), (7.2, "proceed")])
def test_a_wall_passes_by_its_strength(thickness, expected):
    assert decision(walled(tunnel(), "K1+505", thickness, **STRONG_WALL)) == expected


def test_the_weak_end_of_a_range_of_strength_decides():
    assert decision(walled(tunnel(), "K1+505", 8, **{**STRONG_WALL, "tensile": "0.5~2"})) == "stop"  # 8.66 m at 0.5


@pytest.mark.parametrize("missing", [("tensile",), ("shear",), ("tensile", "shear"), ("pressure",)])
def test_a_wall_with_a_value_missing_is_undecided_however_thick(missing):
    project = walled(tunnel(), "K1+505", 50, **{key: cell for key, cell in STRONG_WALL.items() if key not in missing})
    assert json_of(project, "thickness")["sections"][0]["grade"] is None
    assert outcome(project) == NOT_CLEARED


def portal_slope(storm, **settings):
    """10 m high at 40° in weak soil. Without suction it stands, but with less than the required factor of 1.3."""
    tables = {
        "surface": [{"x": x, "y": y} for x, y in ((0, 10), (15, 10), (27, 20), (50, 20))],
        "layers": [{"layer": "Soil", "weight": 19, "cohesion": 4, "friction": 33, "soil": "clay loam"}],
        "water": [{"x": 0, "level": 5}, {"x": 50, "level": 8}],
        "rain": [{"until": 6, "intensity": storm}] if storm else [],
        "settings": [{**stretch("K1+490", "K1+510"), "base": 0, "start": "drawn", "after": 2, **settings}],
    }
    project = tunnel()
    for key, rows in tables.items():
        project = typed(project, SLOPE, key, *rows)
    return project


@pytest.mark.parametrize("storm", [None, 1, 20])
def test_a_slope_that_fails_without_suction_holds_the_face_with_or_without_a_storm(storm):
    project = portal_slope(storm)
    assert (decision(project), rules(project)) == ("stop", {"grade"})


def test_a_slope_that_stands_without_suction_passes():
    assert outcome(portal_slope(None, required=1.0)) == PROCEED


def test_relying_on_suction_is_the_users_choice_and_is_named():
    content = reported(portal_slope(1, rely_on_suction="yes"))
    assert content["faces"][0]["decision"] == "proceed"
    assert ["suction" in words for words in content["loosened"]] == [True]


@pytest.mark.parametrize(
    ("setting", "name", "spoilt"),
    [
        ({"stand_off": 3}, "Stand-off", {"ground": [design(), gushing("K1+505", "K1+520")]}),
        ({"other_tube": 5}, "other tube", {"ground": [design(), gushing("YK1+520", "YK1+530")], "at": "ZK1+500"}),
        ({"look_days": 30}, "Days", {"look": [sketch(age=20)]}),
        ({"gushing": "off"}, "gushing", {"look": [sketch(groundwater="股状")]}),
        ({"practice": "off"}, "Practice", {"whole": {"quality": "IV"}}),
        ({"surprise": "off"}, "worse class", {"look": [sketch(rock_class="Ⅳ")]}),
    ],
)
def test_a_loosened_rule_takes_effect_and_is_named_on_the_notice_and_in_the_json(setting, name, spoilt):
    project = tunnel(rules=setting, **spoilt)
    assert decision(tunnel(**spoilt)) != "proceed"
    assert on_notice(project, Banner).startswith("PROCEED")
    assert name in on_notice(project, Caution)
    assert [name in words for words in reported(project)["loosened"]] == [True]


def test_a_tightened_rule_is_not_called_loosened():
    assert reported(tunnel(rules={"stand_off": 20, "look_days": 2, "practice": "stop"}))["loosened"] == []
