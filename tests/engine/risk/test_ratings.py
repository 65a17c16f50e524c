"""Ratings in the register, and what they do at a face. Levels are read by hand from the placeholder's products."""

import openpyxl
import pytest

from engine.base.problems import Level
from engine.base.progress import Progress
from engine.clearance.assessing import assess_all
from engine.clearance.faces_only import decide_faces
from engine.project.merging import merge
from engine.project.topics import RISK, TUNNEL
from engine.reports.register_workbook import write_register
from engine.reports.tally import Tally
from tests.engine.clearance.sites import (
    decision,
    design,
    entry,
    face,
    forecast,
    gushing,
    logged,
    outcome,
    released,
    reported,
    rules,
    tunnel,
)
from tests.engine.monitoring.readings import read
from tests.support import edited, entered, imported, register_of, register_rows, site_with, stretch, texts, typed

SURE = {"likelihood": "very likely", "loss": "very serious"}  # 20: extreme
LIKELY = {"likelihood": "likely", "loss": "very serious"}  # 16: high
CLOSED = {"residual_likelihood": "rare", "status": "closed", "close_out": "Checked"}


def line_of(project, hazard="water", start="K1+000"):
    return next(r["number"] - 1 for r in reported(project)["register"] if (r["hazard"], r["from"]) == (hazard, start))


def rated(project, hazard="water", start="K1+000", **cells):
    return entered(project, (line_of(project, hazard, start), cells))


def risks(project, *where):
    row = reported(project)["register"][line_of(project, *where)]
    return row["initial_risk"], row["residual_risk"]


def listed(project, hazard="瓦斯", start="K1+490", end="K1+560", rating=SURE):
    return typed(project, RISK, "hazards", stretch(start, end, hazard=hazard, **rating))


def test_every_row_gets_a_proposal_and_no_credit_for_measures():
    project = tunnel(gushing("K1+700", "K1+750"))
    assert (risks(project), risks(project, "water", "K1+700")) == (("low", "low"), ("high", "high"))
    assert risks(released(project, "K1+700", "K1+750", "water"), "water", "K1+700") == ("high", "high")


def test_a_row_that_is_not_assessed_has_no_level():
    rows = reported(tunnel(forecast("K1+700", "K1+750", depth="deep")))["register"]
    assert {row["initial_risk"] for row in rows if row["grade"] == "not assessed"} == {None}


def test_a_lower_class_counts_only_with_a_reason_and_never_lifts_a_stop():
    project, where = tunnel(gushing("K1+495", "K1+550")), ("water", "K1+495")
    assert risks(rated(project, *where, likelihood="rare"), *where) == ("high", "high")
    lowered = rated(project, *where, likelihood="rare", reason="Drained", **CLOSED)
    assert (risks(lowered, *where), decision(lowered)) == (("low", "low"), "stop")


def test_a_lower_rating_lapses_when_the_result_gets_worse():
    project = rated(tunnel(), likelihood="rare", loss="minor", reason="Dry", residual_loss="minor")
    worse = site_with(gushing("K1+700", "K1+750"), project=project)
    assert (risks(worse), risks(worse, "water", "K1+700")) == (("low", "low"), ("high", "high"))
    assert "Rate it again" in register_rows(worse)[line_of(worse, "water", "K1+700")]["Warnings"]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (SURE, "stop"),
        ({**SURE, **CLOSED}, "stop"),
        ({"residual_likelihood": "very likely"}, "stop"),
        (LIKELY, "not_cleared"),
        ({**LIKELY, "residual_likelihood": "rare"}, "not_cleared"),
        ({**LIKELY, **CLOSED, "close_out": None}, "not_cleared"),
        ({**LIKELY, "status": "closed", "close_out": "Checked"}, "not_cleared"),
        ({**LIKELY, **CLOSED}, "proceed"),
        ({"likelihood": "unlikely"}, "proceed"),
        ({"likelihood": "vrey likely"}, "not_cleared"),
    ],
)
def test_an_engineers_rating_holds_the_face_by_its_level(cells, expected):
    project = rated(tunnel(), **cells)
    assert decision(project) == decide_faces(project, {}, Progress()).clearance.faces[0].decision.key == expected


def test_a_release_from_before_a_higher_rating_does_not_lift_it():
    project = rated(released(tunnel(), "K1+480", "K1+540", "water", age=2), **SURE)
    assert decision(project) == "stop"
    assert decision(released(project, "K1+480", "K1+540", "water", age=0)) == "proceed"


def test_confirming_a_released_stretch_does_not_stop_it_again():
    project = released(tunnel(gushing("K1+495", "K1+550")), "K1+490", "K1+550", "water")
    assert decision(rated(project, "water", "K1+495", **LIKELY)) == "proceed"


def test_a_rating_of_a_quiet_point_holds_the_face_in_the_today_tab_too():
    project = rated(read(tunnel(), 1, 1.1, 1.2), "monitoring", "K1+480", **SURE)
    assert decide_faces(project, {}, Progress()).clearance.faces[0].decision.key == "stop"


def test_a_proposal_that_would_stop_asks_for_a_person():
    project = typed(tunnel(), RISK, "proposals", {"hazard": "Collapse", "result": "moderate", **SURE})
    assert (decision(project), rules(project)) == ("not_cleared", {"risk"})
    assert decision(rated(project, "collapse", likelihood="rare", reason="Massive rock")) == "proceed"


@pytest.mark.parametrize(
    ("start", "end", "rating", "expected"),
    [
        ("K1+490", "K1+560", SURE, ("stop", None)),
        ("K1+525", "K1+560", SURE, ("proceed", "K1+515")),
        ("K1+700", "K1+760", SURE, ("proceed", None)),
        ("K1+200", "K1+260", SURE, ("not_cleared", None)),  # on the way out
        ("K1+490", "K1+560", LIKELY, ("not_cleared", None)),
        ("K1+490", "K1+560", {"likelihood": "rare", "loss": "serious"}, ("proceed", None)),
        ("K1+490", "K1+560", {"likelihood": "rare"}, ("not_cleared", None)),
        ("by the fault", None, {"likelihood": "rare", "loss": "serious"}, ("not_cleared", None)),
    ],
)
def test_a_listed_hazard_at_a_face(start, end, rating, expected):
    assert outcome(listed(tunnel(), "瓦斯", start, end, rating)) == expected


def test_a_listed_hazard_is_released_under_its_own_name_until_it_is_rated_higher():
    project = listed(tunnel(), rating=LIKELY)
    assert decision(released(project, "K1+490", "K1+560", "collapse")) == "not_cleared"
    project = released(project, "K1+490", "K1+560", "瓦斯")
    assert decision(project) == "proceed"
    raised = edited(RISK, project.inputs(RISK), "hazards", likelihood={0: "very likely"})
    assert decision(project.with_inputs(RISK, raised)) == "stop"


def test_a_listed_collapse_stands_in_for_no_assessment():
    project = listed(tunnel(ground=[], look=[]), "塌方", "K1+000", "K2+000", {"likelihood": "rare", "loss": "minor"})
    assert any(r["rule"] == "not_assessed" and "Collapse" in r["message"] for r in face(project)["reasons"])


def test_a_moderate_listed_hazard_is_named_with_its_measures():
    project = listed(tunnel(), rating={"likelihood": "unlikely", "loss": "serious"})
    assert "Gas · K1+490 ~ K1+560 · Moderate: Ventilate" in face(project)["cautions"][0]


def test_a_milder_decision_for_a_level_is_said_to_be_loosened():
    project = tunnel().with_inputs(RISK, edited(RISK, RISK.blank(), "levels", at_face={2: "goes_on"}))
    assert decision(rated(project, **LIKELY)) == "proceed" and "level High" in reported(project)["loosened"][0]


def test_the_library_gives_the_measures_and_the_owner_of_the_highest_level_that_is_reached():
    own = {"hazard": "高地温", "severity": "中度", "measure": "洒水降温", "owner": "机电部"}
    project = listed(
        typed(tunnel(), RISK, "library", own), "高地温", rating={"likelihood": "unlikely", "loss": "serious"}
    )
    row = reported(project)["register"][line_of(project, "other", "K1+490")]
    assert (row["measures"], row["responsible"]) == ("洒水降温。", "机电部")


def test_daily_entries_do_not_cut_the_register_into_slivers():
    project = logged(*(entry(f"K1+{500 - 3 * age}", age) for age in range(6)))
    assert [(row["from"], row["to"]) for row in reported(project)["register"]] == [("K1+000", "K2+000")] * 2


def test_each_metre_counts_once_in_each_tube_at_its_worst_level():
    ground = [design("ZK1+000", "ZK1+600"), design("YK1+000", "YK1+500"), gushing("ZK1+100", "ZK1+150")]
    project = listed(tunnel(ground=ground, look=[], faces=[]), "瓦斯", "K1+120", "K1+200")
    *rows, whole = texts(Tally(register_of(project), after=False).length_table())
    # Extreme is 80 m in both tubes; of the 50 m that gush, 20 are left; the rest is the collapse's moderate.
    assert whole[1:] == ["160", "20", "920", "0", "1100"]
    assert ["Gas", "160", "0", "0", "0", "160"] in rows


@pytest.fixture
def returned(tmp_path):
    def run(project, edits, into=None):
        write_register(tmp_path / "a.xlsx", project, assess_all(project, {}, Progress()), Progress())
        book = openpyxl.load_workbook(tmp_path / "a.xlsx")
        header = [cell.value for cell in book.active[2]]
        for (line, title), value in edits.items():
            book.active.cell(line + 3, header.index(title) + 1, value)
        book.save(tmp_path / "a.xlsx")
        after, problems = imported(tmp_path / "a.xlsx", into or project)
        return after, [(one.cell, str(one.message)) for one in problems if one.level > Level.NOTE]

    return run


def test_the_exported_register_is_filled_in_and_read_back(returned):
    project = rated(listed(tunnel(gushing("K1+700", "K1+750"))), responsible="Crew 1")
    assert returned(project, {}) == (project, [])
    wet, gas = line_of(project, "water", "K1+700"), line_of(project, "gas", "K1+490")
    edits = {(wet, "Residual likelihood"): "罕见", (wet, "Due"): "2027/1/5", (gas, "Status"): "已完成"}
    after, problems = returned(
        project, {**edits, (gas, "Measures"): "<b>Fans</b>", (line_of(project), "Responsible"): ""}
    )
    rows = reported(after)["register"]
    assert (rows[wet]["residual_risk"], rows[wet]["due"], problems) == ("low", "2027-01-05", [])
    assert (rows[gas]["measures"], rows[gas]["status"], rows[gas]["closed"]) == ("<b>Fans</b>", "closed", False)
    assert rows[line_of(project)]["responsible"] == "Crew 1"


def test_a_sheet_from_before_a_worse_forecast_lowers_nothing_there(returned):
    project = tunnel()
    worse = site_with(gushing("K1+700", "K1+750"), project=project)
    after, _ = returned(
        project, {(line_of(project), "Residual loss"): "minor", (line_of(project), "Responsible"): "A"}, worse
    )
    assert risks(after, "water", "K1+700") == ("high", "high")
    assert {row["responsible"] for row in reported(after)["register"] if row["hazard"] == "water"} == {"A"}


def test_what_cannot_be_read_back_is_named_by_its_cell(returned):
    _, problems = returned(tunnel(), {(0, "Likelihood"): "often", (1, "Chainage"): "K9+000", (1, "Responsible"): "A"})
    assert [cell for cell, _ in problems] == ["J3", "C4"] and "is not one of" in problems[0][1]


def test_another_laptops_rating_comes_with_a_merge_and_the_higher_counts():
    start = tunnel()
    theirs, ours = rated(start, **SURE), rated(start, likelihood="unlikely", responsible="Crew 1")
    assert (decision(merge(start, theirs).project), merge(start, theirs).conflicts) == ("stop", [])
    for merged in (merge(ours, theirs), merge(theirs, ours)):
        row = reported(merged.project)["register"][line_of(merged.project)]
        assert (decision(merged.project), row["responsible"], len(merged.conflicts)) == ("stop", "Crew 1", 1)


def test_an_untouched_export_undoes_nothing_and_a_cell_changed_on_both_sides_is_not_read(returned):
    project = rated(tunnel(), likelihood="unlikely", responsible="A")
    raised, line = rated(project, **SURE), line_of(project)
    assert returned(project, {}, raised) == (raised, [])
    after, problems = returned(project, {(line, "Likelihood"): "rare", (line, "Residual risk"): "低度"}, raised)
    assert (decision(after), [cell[0] for cell, _ in problems]) == ("stop", ["H", "J"])


@pytest.mark.parametrize("boundary", ["K1+610", "K1+590"])
def test_a_rating_stays_when_its_boundary_moves_toward_a_neighbour_with_an_entry(boundary):
    project = tunnel(ground=[design(end="K1+600"), design("K1+600")])
    project = rated(rated(project, **SURE), start="K1+600", responsible="A")
    moved = project.site.inputs["ground"].with_cells({"to": {0: boundary}, "from": {1: boundary}})
    assert decision(project.with_table(TUNNEL, "ground", moved)) == "stop"


def test_a_rating_holds_its_ground_when_its_row_is_renamed_until_it_is_cleared():
    project = rated(listed(tunnel(), rating={"likelihood": "rare", "loss": "serious"}), "gas", "K1+490", **SURE)
    renamed = project.with_inputs(RISK, edited(RISK, project.inputs(RISK), "hazards", hazard={0: "硫化氢"}))
    assert decision(renamed) == "stop"
    assert decision(entered(renamed, (len(register_of(renamed)) - 1, dict.fromkeys(SURE, "")))) == "proceed"


def test_a_close_out_covers_neither_more_ground_nor_a_higher_rating():
    far = rated(listed(tunnel(), "瓦斯", "K1+700", "K1+720", LIKELY), "gas", "K1+700", **CLOSED)
    longer = far.with_inputs(RISK, edited(RISK, far.inputs(RISK), "hazards", **{"from": {0: "K1+480"}}))
    assert decision(longer) == "not_cleared"
    assert decision(rated(rated(tunnel(), **CLOSED), **LIKELY)) == "not_cleared"
