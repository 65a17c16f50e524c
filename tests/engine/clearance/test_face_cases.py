import json
from pathlib import Path

import pytest

from engine.base.clock import set_today
from engine.presentation.blocks import Banner
from engine.project.storage import save_project
from engine.reports.notice import notices
from main import main
from tests.engine.clearance.sites import TODAY, design, gushing, sketch, tunnel
from tests.support import clearance_of, register_rows

FOLDER = Path(__file__).resolve().parents[4] / "shared" / "cases" / "faces"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8")) if FOLDER.is_dir() else {}


@pytest.fixture
def report(capsys):
    def report(path, date=TODAY):
        main(["report", str(path), "--json", "--date", str(date), "--lang", "en"])
        set_today(TODAY)  # the command puts the real date back
        return json.loads(capsys.readouterr().out)

    return report


@pytest.mark.skipif(not EXPECTED, reason="the folder shared/cases is not beside the project")
@pytest.mark.parametrize("name", sorted(EXPECTED))
def test_each_sample_face_gets_its_right_decision(report, name):
    (face,) = report(FOLDER / f"{name}.trisk")["faces"]
    assert face["decision"] in EXPECTED[name]
    assert bool(face["reasons"]) == (face["decision"] != "proceed")


def test_the_date_on_the_command_line_stands_for_today(report, tmp_path):
    save_project(tunnel(), tmp_path / "a.trisk")
    decisions = [report(tmp_path / "a.trisk", f"2026-12-{day}")["faces"][0]["decision"] for day in (20, 21, 28, 29)]
    assert decisions == ["not_cleared", "proceed", "proceed", "not_cleared"]


def test_the_register_the_notices_and_both_commands_agree(report, run, tmp_path):
    ground = [
        design("K1+000", "K1+200"),
        design("K1+200", "K1+400", rock_class="Ⅵ", method="CRD"),
        design("K1+400", "K1+600", rock_class="Ⅴ", method="全断面"),
        design("K1+600", "K2+000"),
        gushing("K1+800", "K1+850"),
    ]
    faces = {
        "K1+100": ("proceed", None, "PROCEED"),
        "K1+300": ("not_cleared", None, "NOT CLEARED"),
        "K1+500": ("stop", None, "STOP"),
        "K1+775": ("proceed", "K1+790", "PROCEED, but not past K1+790"),
        "K1+820": ("stop", None, "STOP"),
    }
    held = {("collapse", "K1+300"): "not_cleared", ("collapse", "K1+500"): "stop", ("water", "K1+820"): "stop"}
    look = [sketch(at, rock_class=None, integrity="较完整") for at in faces]
    project = tunnel(ground=ground, look=look, faces=[{"chainage": at, "direction": "rising"} for at in faces])
    save_project(project, path := tmp_path / "a.trisk")

    def at(rows, chainage):
        (row,) = (row for row in rows if row["from"] < chainage < row["to"])
        return row["decision"]

    content = report(path)
    banners = [
        str(block.text)
        for notice in notices(project, clearance_of(project), [])
        for block in notice.blocks
        if isinstance(block, Banner)
    ]
    found = zip(content["faces"], banners, strict=True)
    assert {one["chainage"]: (one["decision"], one["limit"], banner) for one, banner in found} == faces

    words = {"proceed": "", "not_cleared": "not cleared", "stop": "stop"}
    printed = [line["Decision"] for line in register_rows(project)]
    assert printed == [words[entry["decision"]] for entry in content["register"]]

    for hazard, method in (("water", "flood"), ("collapse", "collapse")):
        expected = [held.get((hazard, chainage), "proceed") for chainage in faces]
        entries = [entry for entry in content["register"] if entry["hazard"] == hazard]
        assert [at(entries, chainage) for chainage in faces] == expected
        sections = run(method, path, "--date", TODAY)[1]["sections"]
        sketched = [one["decision"] == "proceed" for one in sections if one["name"] in faces]
        assert sketched == [one == "proceed" for one in expected]
