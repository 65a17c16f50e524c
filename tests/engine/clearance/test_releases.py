import pytest

from engine.project.document import Document
from engine.project.storage import load_project, save_project
from engine.project.topics import TUNNEL
from tests.engine.clearance.sites import (
    COLLAPSE,
    STRONG_WALL,
    THICKNESS,
    assessed,
    collapsed,
    days_ago,
    decision,
    design,
    face,
    forecast,
    outcome,
    release,
    released,
    sketch,
    tunnel,
    walled,
)
from tests.support import SOUND_ROCK, site_with, stretch

WET = ("K1+495", "K1+540")
WET_ROW = 2  # after the design and the sketch


def wet(**tables):
    cells = {"rock_class": "Ⅲ", "integrity": "较完整", "depth": 100, "groundwater": "股状", "unit_inflow": 6}
    return tunnel(forecast(*WET, **cells), **tables)


def changed(project, topic, key, row, **cells):
    """As the window does it."""
    spec = next(spec for spec in topic.tables(project.inputs(topic)) if spec.key == key)
    changes = {column: {row: spec.by_key[column].accept(str(cell))} for column, cell in cells.items()}
    document = Document()
    document.reset(project, None)
    document.edit_table("", topic, key, project.inputs(topic)[key].with_cells(changes))
    return document.project


def test_a_release_lifts_the_stop_and_the_decision_says_on_whose_word():
    assert decision(wet()) == "stop"
    cleared = face(released(wet(), *WET, "water"))
    assert (cleared["decision"], cleared["limit"], cleared["reasons"]) == ("proceed", None, [])
    (words,) = cleared["lifted"]
    assert [part for part in ("Chief engineer", "Grouted", days_ago(2), *WET) if part not in words] == []


@pytest.mark.parametrize("hazard", ["collapse", "wall", "slope", "monitoring"])
def test_a_release_of_another_hazard_lifts_nothing(hazard):
    assert decision(released(wet(), *WET, hazard)) == "stop"


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        ("K1+400", "K1+495", ("stop", None)),
        ("K1+540", "K1+600", ("stop", None)),
        ("K1+505", "K1+540", ("stop", None)),
        ("K1+495", "K1+508", ("stop", None)),
        ("K1+495", "K1+525", ("proceed", "K1+515")),
        ("XJK1+495", "XJK1+540", ("stop", None)),
    ],
)
def test_a_release_holds_for_its_own_stretch_alone(start, end, expected):
    assert outcome(released(wet(), start, end, "water")) == expected


def test_a_release_for_one_tube_does_not_clear_the_other():
    assert decision(released(wet(at="ZK1+500"), "YK1+495", "YK1+540", "water")) == "stop"
    assert decision(released(wet(at="ZK1+500"), *WET, "water")) == "proceed"


def test_a_release_closes_a_collapse_on_the_way_out_until_there_is_another():
    closed = released(collapsed(tunnel(), "K1+100", "K1+110"), "K1+100", "K1+110", "collapse")
    assert decision(closed) == "proceed"
    assert decision(collapsed(closed, "K1+100", "K1+110", age=1)) == "stop"


def test_a_second_collapse_on_the_day_of_the_release_is_not_closed_by_it():
    closed = released(collapsed(tunnel(), "K1+100", "K1+110", age=0), "K1+100", "K1+110", "collapse", age=0)
    assert decision(closed) == "proceed"
    assert decision(collapsed(closed, "K1+100", "K1+110", age=0)) == "stop"


def test_a_release_from_before_a_collapse_does_not_close_it():
    assert decision(released(collapsed(tunnel(), "K1+100", "K1+110"), "K1+100", "K1+110", "collapse", age=6)) == "stop"


def test_a_dry_sketch_does_not_lift_the_stop_for_water_that_was_seen_to_gush():
    project = tunnel(sketch(age=3, groundwater="涌水"), sketch(age=1, groundwater="干燥"))
    assert decision(project) == "stop"
    assert decision(released(project, "K1+490", "K1+510", "water")) == "proceed"


WORSE = [
    {"unit_inflow": 7},
    {"unit_inflow": "5~7"},
    {"groundwater": "涌水"},
    {"rock_class": "Ⅳ"},
    {"integrity": "破碎"},
    {"depth": 30},
    {"permeability": 1e-5},
    {"support": "III"},
]
NO_WORSE = [{"unit_inflow": 5.5}, {"unit_inflow": 6}, {"groundwater": "滴水"}, {"integrity": "完整"}, {"depth": 150}]
CHANGES = [*((cells, "stop") for cells in WORSE), *((cells, "proceed") for cells in NO_WORSE)]


@pytest.mark.parametrize(("cells", "expected"), CHANGES, ids=str)
def test_a_release_lapses_when_a_later_row_is_worse_in_anything(cells, expected):
    later = forecast("K1+520", "K1+530", 1, **cells)
    assert decision(site_with(later, project=released(wet(), *WET, "water"))) == expected


@pytest.mark.parametrize(("cells", "expected"), CHANGES, ids=str)
def test_a_release_lapses_when_an_edit_in_place_makes_anything_worse(cells, expected):
    assert decision(changed(released(wet(), *WET, "water"), TUNNEL, "ground", WET_ROW, **cells)) == expected


@pytest.mark.parametrize("date", [None, days_ago(20)])
def test_a_worse_row_with_no_date_or_an_old_one_also_ends_a_release(date):
    worse = stretch("K1+520", "K1+530", source="forecast", date=date, unit_inflow=9)
    assert decision(site_with(worse, project=released(wet(), *WET, "water"))) == "stop"


@pytest.mark.parametrize("cells", [{"precipitation": 900}, {"drainage": "III"}], ids=str)
def test_a_release_lapses_when_a_value_for_the_whole_tunnel_gets_worse(cells):
    assert decision(changed(released(wet(), *WET, "water"), TUNNEL, "whole", 0, **cells)) == "stop"


def test_a_release_lapses_when_a_methods_own_row_gets_worse():
    project = released(assessed(wet(), *WET, **{"state:X1": "III"}), *WET, "water")
    assert decision(project) == "proceed"
    assert decision(changed(project, COLLAPSE, "sections", 0, **{"state:X12": "II"})) == "stop"


def test_worse_ground_beside_the_stretch_does_not_end_a_release():
    beside = forecast("K1+540", "K1+600", 1, rock_class="Ⅴ", unit_inflow=9)
    assert decision(site_with(beside, project=released(wet(), *WET, "water"))) == "proceed"


def test_a_lapsed_release_says_why_and_a_new_one_takes_its_place():
    lapsed = site_with(forecast(*WET, 1, unit_inflow=9), project=released(wet(), *WET, "water"))
    assert any("lapsed" in one["message"] and "Unit inflow" in one["message"] for one in face(lapsed)["reasons"])
    assert decision(released(lapsed, *WET, "water", age=0)) == "proceed"


@pytest.mark.parametrize(
    ("cells", "expected"),
    [({"wall": 4}, "stop"), ({"pressure": 1.5}, "stop"), ({"tensile": 0.5}, "stop"), ({"wall": 6}, "proceed")],
    ids=str,
)
def test_the_release_of_a_wall_lapses_when_the_wall_gets_worse(cells, expected):
    project = released(walled(tunnel(), "K1+505", 5, **STRONG_WALL), "K1+495", "K1+515", "wall")
    assert decision(changed(project, THICKNESS, "sections", 0, **cells)) == expected


@pytest.mark.parametrize(
    "project",
    [
        lambda: tunnel(ground=[design(end="K1+400")]),
        lambda: tunnel(ground=[stretch("K1+000", "K2+000", **SOUND_ROCK)]),
        lambda: walled(tunnel(), "K1+505", 50),
        lambda: tunnel(look=[sketch(age=8)]),
    ],
    ids=["no ground", "no water", "no strength", "no look"],
)
def test_what_was_never_assessed_cannot_be_released(project):
    project = project()
    for hazard in ("water", "collapse", "wall"):
        project = released(project, "K1+400", "K1+600", hazard)
    assert decision(project) == "not_cleared"


@pytest.mark.parametrize(("age", "expected"), [(0, "proceed"), (-1, "stop")])
def test_a_release_dated_in_the_future_does_not_count(age, expected):
    assert decision(released(wet(), *WET, "water", age=age)) == expected


@pytest.mark.parametrize("blank", ["date", "hazard", "measures", "approved"])
def test_a_release_with_a_blank_counts_for_nothing_and_is_a_problem(blank):
    project = wet(releases={**release(*WET, "water"), blank: None})
    assert decision(project) == "stop"
    assert [(one.table, one.column) for one in project.site.problems] == [("releases", blank)]


def test_a_release_and_what_it_rests_on_survive_saving(tmp_path):
    def reopened(project):
        save_project(project, tmp_path / "a.trisk")
        return load_project(tmp_path / "a.trisk")

    document = Document()
    document.apply("", wet(releases=release(*WET, "water")))
    project = reopened(document.project)
    assert decision(project) == "proceed"
    lapsed = changed(project, TUNNEL, "ground", WET_ROW, unit_inflow=7)
    assert (decision(lapsed), decision(reopened(lapsed))) == ("stop", "stop")


AS_DESIGNED = {"state:X1": "III", "state:X4": "II"}


@pytest.mark.parametrize("cells", [{"integrity": "破碎"}, {"depth": 30}, {"support": "III"}], ids=str)
def test_a_row_of_the_sections_table_does_not_hide_that_the_ground_has_got_worse(cells):
    project = released(assessed(wet(), *WET, **AS_DESIGNED), *WET, "water")
    assert decision(project) == "proceed"
    assert decision(changed(project, TUNNEL, "ground", WET_ROW, **cells)) == "stop"


def test_a_release_does_not_lift_an_objection_that_was_entered_after_it():
    project = assessed(tunnel(), *WET, **AS_DESIGNED)
    worse = forecast(*WET, 10, quality="IV")
    assert decision(site_with(worse, project=project)) == "not_cleared"
    assert decision(site_with(worse, project=released(project, *WET, "collapse"))) == "not_cleared"


def test_a_later_sketch_does_not_hide_that_a_row_of_the_sections_table_has_got_worse():
    wide = {**sketch(WET[0], 3, integrity="较完整", depth=100), "to": WET[1]}
    project, worse = assessed(tunnel(wide), *WET, **AS_DESIGNED), {"state:X3": "IV", "state:X4": "IV"}
    assert decision(changed(project, COLLAPSE, "sections", 0, **worse)) == "not_cleared"
    assert decision(changed(released(project, *WET, "collapse"), COLLAPSE, "sections", 0, **worse)) == "not_cleared"
