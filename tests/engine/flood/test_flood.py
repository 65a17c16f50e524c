import pytest

from engine.base.progress import Progress
from engine.methods.catalogue import METHODS
from engine.presentation.blocks import Caution
from tests.support import FLOOD_HEADER, TUNNEL_GRADES, assess, complaints, edited, grades, with_rows, workbook

FLOOD = METHODS["flood"]
RAIN = "indicator:Precipitation"


def test_the_example_is_the_papers():
    assert grades(assess(FLOOD, FLOOD.example()).result.to_json()) == TUNNEL_GRADES


@pytest.mark.parametrize(
    ("cell", "cause"),
    [(None, "empty"), ("wet", "not a number"), (-1.0, "out of range"), ("#N/A", "#N/A"), ("800~900", "range")],
)
def test_a_bad_cell_costs_only_its_own_row(cell, cause):
    assessment = assess(FLOOD, edited(FLOOD, FLOOD.example(), "sections", **{RAIN: {5: cell}}))
    ((*place, message),) = complaints(assessment)
    assert place == ["sections", 5, RAIN] and cause in message
    assert grades(assessment.result.to_json()) == ["I", "I", "II", "II", "III", None, "I"]
    assert any(isinstance(b, Caution) and "Taihangshan" in str(b.text) for b in assessment.result.conclusion())


def test_the_cross_check_flags_a_grade_that_more_rain_made_safer(run, tmp_path):
    _, content = run("flood", workbook(tmp_path / "a.xlsx", [FLOOD_HEADER, ["S", 750, 0.3, 5.3, 4e-3, 6.6]]))
    (section,) = content["sections"]
    assert (section["grade"], section["fixed_weight_grade"]) == ("III", "II")
    assert section["flags"] == ["fixed_weights_more_severe", "indicator_in_grade_I"]


@pytest.mark.parametrize(
    ("changes", "place", "cause"),
    [
        ({"limit2": {0: 1700.0}}, (0, "limit2"), "all fall or all rise"),
        ({"limit4": {1: 0.1}}, (1, "limit4"), "same number of limits"),
        ({"direction": {2: "falling"}}, (2, "direction"), "other way"),
        ({"limit3": {3: 0.0}}, (3, "limit3"), "above 0"),
        ({"weight": dict.fromkeys(range(4), 1.0)}, (4, "weight"), "every row"),
        ({"name": {1: "Precipitation"}}, (1, "name"), "already"),
    ],
)
def test_a_faulty_indicator_system_grades_nothing(changes, place, cause):
    assessment = assess(FLOOD, edited(FLOOD, FLOOD.example(), "indicators", **changes))
    ((*found, message),) = complaints(assessment)
    assert (assessment.result, found) == (None, ["indicators", *place]) and cause in message


def test_a_sites_own_system_is_imported_with_its_data(run, tmp_path):
    system = [["Indicator", "Unit", "Limit I/II", "Limit II/III"], ["RQD", "%", 25, 60], ["Head", "m", 100, 30]]
    data = [["Section", "Head (m)", "RQD (%)"], ["bad", 200, 5], ["middle", 65, 42], ["good", 0, 95]]
    status, content = run("flood", workbook(tmp_path / "a.xlsx", data, system))
    assert (status, grades(content)) == (0, ["I", "II", "III"])


def test_renaming_or_removing_an_indicator_loses_no_data():
    example = FLOOD.example()
    renamed = edited(FLOOD, example, "indicators", name={0: "Rain depth"})
    assert renamed["sections"].cell(0, "indicator:Rain depth") == 2450
    removed = FLOOD.reconcile(example, {**example, "indicators": example["indicators"].without_rows([0])})
    assert removed["sections"].cell(0, "extra:Precipitation (mm)") == "2450"
    assert FLOOD.reconcile(removed, {**removed, "indicators": example["indicators"]}) == example


def test_a_grade_safer_than_all_of_its_indicators_is_flagged(run, tmp_path):
    _, content = run("flood", workbook(tmp_path / "a.xlsx", [FLOOD_HEADER, ["S", 840, 0.31, 2.75, 1.25e-5, 0.2]]))
    assert (grades(content), content["sections"][0]["flags"]) == (["IV"], ["safer_than_every_indicator"])


def test_a_grade_safer_than_all_of_its_indicators_gets_the_measures_of_theirs():
    keys = [key for key in FLOOD.example()["sections"].columns if key.startswith("indicator:")]
    inputs = with_rows(FLOOD, FLOOD.blank(), "sections", ["section", *keys], [("S", 840, 0.31, 2.75, 1.25e-5, 0.2)])
    result = assess(FLOOD, inputs).result
    (finding, *_), (printed,) = result.conclusion(), result.measures()
    assert [field.text(0) for field in printed.fields[:2]] == ["III (moderate hazard)", "until checked: S"]
    assert "treat as III" in str(finding.text) and "Watch and measure" in str(finding.advice)


def test_the_same_limits_in_another_unit_give_the_same_grades():
    hectares = {"unit": {2: "ha"}, "limit1": {2: 750.0}, "limit2": {2: 500.0}, "limit3": {2: 250.0}}
    inputs = edited(FLOOD, FLOOD.example(), "indicators", **hectares)
    assert inputs["sections"].cell(0, "indicator:Catchment area") == 293
    assert grades(assess(FLOOD, inputs).result.to_json()) == TUNNEL_GRADES


@pytest.mark.parametrize("changes", [{"name": {0: "Pressure"}, "limit1": {0: 3000.0}}, {"unit": {0: "MPa"}}])
def test_another_indicator_does_not_inherit_the_values(changes):
    inputs = edited(FLOOD, FLOOD.example(), "indicators", **changes)
    assert inputs["sections"].cell(0, "extra:Precipitation (mm)") == "2450"
    assert grades(assess(FLOOD, inputs).result.to_json()) == [None] * 7


def test_a_section_that_fixed_weights_grade_worse_gets_that_grades_measures_everywhere():
    keys = [column.key for column in FLOOD.tables(FLOOD.blank())[0].columns[:-1]]
    inputs = with_rows(FLOOD, FLOOD.blank(), "sections", keys, [("S", None, None, 750, 0.30, 5.3, 4e-3, 6.6)])
    result = assess(FLOOD, inputs).result
    headline, detail = result.conclusion()[0], result.pages(0)[0].build(Progress())[0]
    advice = headline.advice, detail.advice, result.sheets()[0].fields[-1].text(0), result.hazard().measures(0)
    assert "treat as II " in str(headline.text) and all("At a face: stop" in str(words) for words in advice)
