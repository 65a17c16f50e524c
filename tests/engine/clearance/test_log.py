"""The face log moves the faces, and decides them."""

import pytest

from engine.project.baselines import with_baselines
from tests.engine.clearance.sites import (
    days_ago,
    decision,
    design,
    entry,
    face,
    gushing,
    logged,
    outcome,
    release,
    reported,
    rules,
)
from tests.support import site_with

TWIN = [
    {"name": "左洞进口", "chainage": "ZK1+500", "direction": "rising"},
    {"name": "右洞进口", "chainage": "YK1+400", "direction": "rising"},
]
WEAK = {"rock_class": "Ⅴ", "method": "CD"}


def standing(project):
    return [(one["chainage"], one["decision"]) for one in reported(project)["faces"]]


def then(project, *entries):
    return with_baselines(site_with(project=project, log=entries))


def release_at(project, start, end, hazard, age, time="12:00"):
    row = release(start, end, hazard) | {"date": f"{days_ago(age)} {time}"}
    return with_baselines(site_with(project=project, releases=row))


def test_the_latest_entry_moves_the_face_whatever_the_order_of_the_rows():
    project = logged(entry("K1+506"), entry("K1+500", 2), entry("K1+503", 1))
    assert standing(project) == [("K1+506", "proceed")] and not project.site.problems


def test_a_much_worse_face_is_held_and_the_reason_cites_its_entry():
    one = face(logged(entry("K1+500", 1), entry("K1+503", **WEAK)))
    (reason,) = (reason["message"] for reason in one["reasons"] if reason["rule"] == "surprise")
    assert one["decision"] != "proceed" and f"class Ⅴ ({days_ago(0)} 08:00, Face log row 2)" in reason


def test_the_face_runs_into_the_stand_off_as_the_log_advances():
    ahead = [gushing("K1+525", "K1+540")]
    assert outcome(logged(entry("K1+503", 1), rows=ahead)) == ("proceed", "K1+515")
    assert decision(logged(entry("K1+503", 1), entry("K1+516"), rows=ahead)) == "stop"


def test_two_shifts_with_no_time_of_day_put_the_face_at_the_farther():
    assert standing(logged(entry("K1+506", time=""), entry("K1+502", time=""))) == [("K1+506", "proceed")]


def test_a_face_goes_by_its_name_and_takes_its_tube_from_it():
    project = logged(entry("K1+402", name="右洞进口"), entry("K1+503", name="左洞 进口"), faces=TWIN)
    assert standing(project) == [("ZK1+503", "proceed"), ("YK1+402", "proceed")]


def test_an_entry_in_the_other_tube_than_its_name_holds_the_named_face():
    project = logged(*(entry(one["chainage"], 1) for one in TWIN), entry("YK1+503", name="左洞进口"), faces=TWIN)
    assert standing(project)[0] == ("ZK1+500", "not_cleared")


def test_the_log_alone_makes_its_faces_and_shows_their_direction():
    entries = [entry(f"K1+{500 - 3 * day}", 3 - day, name="Exit") for day in range(4)]
    behind, ahead = ([gushing(*ends)] for ends in (("K1+510", "K1+515"), ("K1+465", "K1+470")))
    assert outcome(logged(*entries, rows=behind, faces=[])) == ("proceed", None)
    assert outcome(logged(*entries, rows=ahead, faces=[])) == ("proceed", "K1+480")


def test_one_step_shows_no_direction():
    entries = entry("K1+500", 1, name="A"), entry("K1+498", name="A")
    assert decision(logged(*entries, rows=[gushing("K1+505", "K1+510")], faces=[])) == "stop"


def test_a_listed_face_takes_the_entries_that_call_it_otherwise():
    assert standing(logged(entry("K1+503", name="1号掌子面"))) == [("K1+503", "proceed")]


def test_a_finished_face_gets_no_decision():
    faces = [TWIN[0] | {"finished": "yes"}, TWIN[1]]
    project = logged(entry("ZK1+500", 40, name="左洞进口"), entry("YK1+401"), faces=faces)
    assert standing(project) == [("YK1+401", "proceed")]


@pytest.mark.parametrize(
    "slip",
    [
        entry("K1+803"),
        entry("K1+403"),
        entry("K1+5O3", name="Face"),
        entry("K1+503", -1),
        entry("K1+503") | {"date": "yesterday"},
        entry("K1+503", to="K1+603", name="Face"),
    ],
)
def test_a_slip_of_the_pen_never_leaves_the_face_cleared_on_yesterday(slip):
    faces = {"name": "Face", "chainage": "K1+500", "direction": "rising"}
    project = logged(entry("K1+500", 1), slip, faces=faces)
    assert decision(project) == "not_cleared" and "position" in rules(project)


def test_faces_confirms_a_long_step():
    assert decision(logged(entry("K1+500", 1), entry("K1+560"), at="K1+560")) == "proceed"


def test_an_unreadable_entry_holds_only_its_own_face():
    sound = [entry(one["chainage"], 1) for one in TWIN]
    project = logged(*sound, entry("ZK1-5O3", name="左洞进口"), faces=TWIN)
    assert [decided for _, decided in standing(project)] == ["not_cleared", "proceed"]


@pytest.mark.parametrize(
    ("incident", "hazard", "other"),
    [
        ("塌方", "collapse", "water"),
        ("fall of ground", "collapse", "water"),
        ("突水", "water", "collapse"),
        ("拱架变形", "collapse", "water"),
    ],
)
def test_an_incident_stays_open_until_its_own_release(incident, hazard, other):
    project = logged(entry("K1+500", 3, incident=incident), entry("K1+500", 2), entry("K1+500"))
    assert decision(project) == "stop" and "incident" in rules(project)
    assert decision(release_at(project, "K1+490", "K1+510", other, 1)) == "stop"
    assert decision(release_at(project, "K1+490", "K1+510", hazard, 3, "07:00")) == "stop"
    assert decision(release_at(project, "K1+490", "K1+510", hazard, 1)) == "proceed"


@pytest.mark.parametrize("word", ["无", "无异常", "/", "None", "正常", 0])
def test_no_incident_is_none(word):
    assert decision(logged(entry("K1+500", incident=word))) == "proceed"


@pytest.mark.parametrize("cells", [{"incident": "collapse"}, {"description": "拱顶发生塌方"}, {"groundwater": "突水"}])
def test_what_happened_long_ago_and_far_behind_still_blocks_the_way_out(cells):
    assert decision(logged(entry("K1+100", 130, **cells), entry("K1+500"))) == "stop"


def test_an_incident_behind_the_face_is_released_where_it_was():
    project = logged(entry("K1+500", 2, incident="collapse", incident_at="K1+440"), entry("K1+500"))
    assert standing(project) == [("K1+500", "stop")]
    assert decision(release_at(project, "K1+490", "K1+510", "collapse", 1)) == "stop"
    assert decision(release_at(project, "K1+435", "K1+445", "collapse", 1)) == "proceed"


def test_a_release_carries_the_same_rock_through_its_stretch_and_lapses_on_worse():
    project = release_at(logged(entry("K1+500", 3, **WEAK)), "K1+495", "K1+540", "collapse", 3)
    project = then(project, entry("K1+502", 2, **WEAK), entry("K1+504", 1, **WEAK))
    assert decision(project) == "proceed"
    for worse in ({"groundwater": "淋雨状"}, {"rock_class": "Ⅵ"}, {"method": "台阶法"}):
        assert decision(then(project, entry("K1+506", **WEAK | worse))) != "proceed"


def test_a_release_of_jets_does_not_carry_to_the_next_round():
    project = release_at(logged(entry("K1+500", 2, groundwater="股状")), "K1+495", "K1+540", "water", 2)
    assert decision(then(project, entry("K1+503"))) == "proceed"
    assert decision(then(project, entry("K1+503", groundwater="股状"))) == "stop"


def test_of_two_people_on_one_shift_the_worse_counts():
    first = entry("K1+500", support="IV")
    assert decision(logged(first, entry("K1+500", time="08:30", support="I", recorded_by="Other"))) != "proceed"
    assert decision(logged(first, entry("K1+500", time="20:00", support="I", recorded_by="Other"))) == "proceed"


def test_a_log_with_no_design_is_not_cleared():
    assert decision(logged(entry("K1+500"), ground=[design("K3+000", "K4+000")])) == "not_cleared"
