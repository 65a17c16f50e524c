"""Several inrush panels in one project."""

import openpyxl
import pytest

from engine.base.i18n import speaking
from engine.methods.catalogue import METHODS
from engine.methods.faulttree.inputs.panel import read_panel
from engine.project.project import Project
from engine.project.topics import RISK
from engine.tables.table import Table
from tests.engine.clearance.sites import decision, released, reported, tunnel
from tests.support import assess, complaints, imported, json_of, stretch, typed, workbook

TREE = METHODS["faulttree"]
SEND_EVENTS, SEND_FORMS, GATHER, _ = TREE.commands()
PANELS = [["专家组", "起讫里程"], ["F1", "K1+490～K1+560"], ["F2", "K1+800～K1+850"]]
# One expert's very high and very low: centroids 0.9222 and 0.0778, and so by Onisawa 0.0981 and 5.66e-6.
JUDGED = [["事件", "描述", "专家组", "甲"], ["A", "暴雨", "F1", "很低"], ["A", "暴雨", "F2", "很高"]]


@pytest.fixture
def project(tmp_path):
    return imported(workbook(tmp_path / "a.xlsx", PANELS, [["专家"], ["甲"]], JUDGED), tunnel())[0]


def test_each_panel_has_its_stretch_its_class_and_a_measure_for_its_cause(project):
    project = typed(project, RISK, "library", {"hazard": "突水突泥", "cause": "暴雨", "measure": "雨季停工"})
    content = json_of(project, "faulttree")
    found = [(one["name"], one["from"], one["top_probability"], one["likelihood"]) for one in content["panels"]]
    assert found == [
        ("F1", "K1+490", pytest.approx(5.66e-6, rel=0.01), "rare"),
        ("F2", "K1+800", pytest.approx(0.0981, rel=0.01), "likely"),
    ]
    assert (content["likelihood"], content["causes"]) == ("likely", [{"cause": "暴雨", "measure": "雨季停工。"}])
    rows = {row["name"]: row for row in reported(project)["register"] if row["hazard"] == "inrush"}
    assert (rows["F1"]["initial_risk"], rows["F2"]["initial_risk"]) == ("low", "high")
    assert "雨季停工" in rows["F2"]["measures"]


@pytest.mark.parametrize(("start", "expected"), [("K1+495", "not_cleared"), ("K1+900", "proceed")])
def test_a_panel_that_has_not_judged_holds_only_its_stretch(project, start, expected):
    assert decision(project) == "proceed"
    assert decision(typed(project, TREE, "panels", stretch(start, "K1+950", panel="F3"))) == expected


@pytest.mark.parametrize(("panels", "expected"), [([], "proceed"), ([stretch("K1+490", "K1+560", panel="F")], "stop")])
def test_a_near_certain_inrush_holds_the_face_on_its_stretch(panels, expected):
    project = typed(typed(tunnel(), TREE, "events", {"event": "A", "probability": 0.9}), TREE, "panels", *panels)
    assert decision(project) == expected


def test_a_likely_inrush_holds_its_stretch_and_a_higher_one_ends_the_release():
    def with_probability(project, probability):
        return project.with_table(TREE, "events", Table.from_rows(("event", "probability"), [("A", probability)]))

    project = with_probability(typed(tunnel(), TREE, "panels", stretch("K1+490", "K1+560", panel="F")), 0.05)
    lifted = released(project, "K1+490", "K1+560", "突水突泥")
    assert [*map(decision, (project, lifted, with_probability(lifted, 0.2)))] == [
        "not_cleared",
        "proceed",
        "not_cleared",
    ]


def test_a_judgement_of_no_known_panel_is_an_error(project):
    inputs = typed(project, TREE, "judgements", {"event": "B", "panel": "F9", "expert:甲": "VH"}).inputs(TREE)
    assert ("judgements", 2, "panel", "“F9” is not under Panels.") in complaints(assess(TREE, inputs))


def test_judgements_follow_a_panel_that_is_renamed(project):
    renamed = project.with_table(TREE, "panels", project.inputs(TREE)["panels"].with_cells({"panel": {1: "Karst"}}))
    assert renamed.inputs(TREE)["judgements"].column("panel") == ("F1", "Karst")


@pytest.mark.parametrize(("language", "signature"), [("en", "Signature"), ("zh", "签字")])
def test_a_form_names_tunnel_and_stretch_and_comes_back_to_its_panel(project, tmp_path, language, signature):
    inputs = typed(project, TREE, "panels", stretch("K1+900", "K1+950", panel="F3")).inputs(TREE)
    inputs = SEND_EVENTS.apply(inputs, inputs)
    (folder := tmp_path / "forms").mkdir()
    with speaking(language):
        SEND_FORMS.write(inputs, folder, "青山隧道")
    *others, last = sorted(folder.iterdir())
    book = openpyxl.load_workbook(last)
    lines = [cell.value for cell in book.active["A"] if cell.value]
    assert "青山隧道" in lines[1] and "K1+900 ~ K1+950" in lines[1] and lines[-1].startswith(signature)
    book.active["C5"] = "高"
    book.save(last)
    returned, warnings = GATHER.read(inputs, [*others, last])
    assert (returned["judgements"].column("expert:甲"), warnings) == (("VL", "VH", "H"), [])


def test_the_usual_titles_are_understood(tmp_path):
    titles = ["教授级高工", "总工/高级工程师", "高级工程师", "工程师", "助理工程师"]
    experts = [["专家", "职称"], *([f"E{number}", title] for number, title in enumerate(titles))]
    judged = [["事件", *(row[0] for row in experts[1:])], ["A", *["中"] * 5]]
    project, _ = imported(workbook(tmp_path / "a.xlsx", experts, judged), Project())
    panel, problems = read_panel(project.inputs(TREE))
    assert problems == [] and [17 * weight for weight in panel.weights.values()] == pytest.approx([5, 5, 4, 2, 1])
