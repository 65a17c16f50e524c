"""Files that a release wrote. They are never made again: a new format version adds its own beside them."""

import json
import shutil
from pathlib import Path

import pytest

from engine.base.problems import Level, has_errors
from engine.base.progress import Progress
from engine.clearance.assessing import assess_all
from engine.importing.importer import file_as_project
from engine.methods.catalogue import METHODS
from engine.project.amendments import amendments
from engine.project.storage import load_project, save_project
from engine.project.topics import TOPICS, TUNNEL
from main import main
from tests.support import imported, pdf_pages, register_rows

FIXTURES = Path(__file__).parent / "fixtures"
FORMAT_1 = FIXTURES / "version-1" / "tunnel.trisk"
FORMAT_2, FORMAT_2_DAY = FIXTURES / "version-2" / "tunnel.trisk", "2026-12-24"


def test_a_project_of_format_1_opens_whole():
    project, stored = load_project(FORMAT_1), json.loads(FORMAT_1.read_bytes())
    assessments = assess_all(project, {}, Progress())
    assert all(assessments[key].result for key in stored["methods"]) and len(stored["methods"]) == 6
    (problem,) = [problem for one in assessments.values() for problem in one.problems]
    assert project.topics["flood"]["sections"].cell(problem.row, problem.column) == "12x"
    for method, tables in stored["methods"].items():
        for name, columns in tables.items():
            assert {key: list(project.topics[method][name].column(key)) for key in columns} == columns
    assert [row["Section"] for row in register_rows(project) if row["Responsible"] == "工区"] == ["Z5"]
    assert ([face.chainage for face in project.site.faces], project.logo[:4]) == (["ZK12+380", "YK12+250"], b"\x89PNG")
    assert project.import_notes["flood"][0].message.render("zh") == "此处的表格无法识别，未读取。"
    assert project.fingerprint() == load_project(FORMAT_1).fingerprint()


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("version-1/*.xlsx")), ids=lambda path: path.stem)
def test_a_workbook_of_format_1_imports_to_its_projects_inputs(path, tmp_path):
    method, stored = METHODS[path.stem.partition("-")[0]], load_project(FORMAT_1)
    read = file_as_project(path, method, Progress())
    assert read.problems == [] and main(["import", str(tmp_path / "a.trisk"), str(path)]) in (0, 3)
    for project in (read.project, load_project(tmp_path / "a.trisk")):
        assert project.topics.keys() == {method.key, TUNNEL.key}
        assert all(project.inputs(topic) == stored.inputs(topic) for topic in (method, TUNNEL))


def test_the_first_save_over_a_file_of_format_1_keeps_a_copy_and_no_later_one_does(tmp_path):
    path = Path(shutil.copy(FORMAT_1, tmp_path / "a.trisk"))
    (tmp_path / "a.format-1.trisk").write_text("another project", encoding="utf-8")
    for _ in range(2):
        save_project(load_project(path), path)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["a.format-1-2.trisk", "a.format-1.trisk", "a.trisk"]
    assert (tmp_path / "a.format-1-2.trisk").read_bytes() == FORMAT_1.read_bytes()
    assert json.loads(path.read_bytes())["version"] == 2 and load_project(path) == load_project(FORMAT_1)


def test_every_kind_of_register_entry_of_format_1_finds_its_line(tmp_path):
    stored = json.loads(FORMAT_1.read_bytes())
    sections = stored["methods"]["thickness"]["sections"]
    for key, cells in {
        "section": ["Twin", "Twin", "Adit"],
        "from": [None, None, "XJK0+100"],
        "wall": [1, 50, 2],
    }.items():
        sections[key] += cells
    slope = stored["methods"]["slope"]["settings"]["name"][0]
    keys = {
        "history": ["collapse", "Z4", "left", 12300.0, 12400.0, 1],
        "second": ["thickness", "Twin", None, None, None, 2],
        "adit": ["thickness", "Adit", "XJ", 100.0, 100.0, 1],
        "portal": ["slope", slope, "left", 11970.0, 12015.0, 1],
        "tree": ["faulttree", "TOP", None, None, None, 1],
        "gone": ["flood", "Z9", "left", 13000.0, 13100.0, 1],
    }
    stored["register"] = {"key": [*map(json.dumps, keys.values()), "?"], "responsible": [*keys, "damaged"]}
    stored["import_notes"] = {
        "flood": [["S", "G1", 1, "The column “x” is kept with the data, but is not assessed.", ""]]
    }
    (path := tmp_path / "a.trisk").write_text(json.dumps(stored), encoding="utf-8")
    project = load_project(path)
    rows = (row for row in register_rows(project) if row["Responsible"])
    assert {row["Responsible"]: (row["Section"], row["Hazard"], row["Grade"][:13]) for row in rows} == {
        "history": ("Z4", "Collapse", "medium collap"),
        "second": ("Twin", "Rock wall", "certainly eno"),
        "adit": ("Adit", "Rock wall", "certainly not"),
        "portal": (slope, "Portal slope", "not safe enou"),
        "tree": ("Water and mud inrush", "Inrush", "probability 0"),
        "gone": ("Z9", "Water", "no longer in "),
        "damaged": ("?", "", "no longer in "),
    }
    assert project.import_notes["flood"][0].level is Level.NOTE


def test_a_project_of_format_2_opens_whole(tmp_path):
    stored = json.loads(FORMAT_2.read_bytes())
    save_project(load_project(FORMAT_2), tmp_path / "a.trisk")

    def holds(saved, old):
        """A later format may add tables, columns and keys."""
        return all(holds(saved[key], old[key]) for key in old) if isinstance(old, dict) else saved == old

    del stored["version"]
    assert all(stored.values()) and len(stored) == 10
    assert holds(json.loads((tmp_path / "a.trisk").read_bytes()), stored)


def test_a_project_of_format_2_keeps_its_decisions_and_its_record(tmp_path, capsys):
    assert main(["report", str(FORMAT_2), "--json", "--date", FORMAT_2_DAY]) == 3  # one cell is wrong
    faces = json.loads(capsys.readouterr().out)["faces"]
    assert [face["decision"] for face in faces] == ["stop", "proceed", "not_cleared"]
    assert "drained and grouted" in faces[0]["lifted"][0]
    (amendment,) = amendments(load_project(FORMAT_2).journal)
    assert (amendment.old["rock_class"], amendment.new["rock_class"]) == ("IV", "V")
    assert main(["report", str(FORMAT_2), "--notice", str(tmp_path / "a.pdf"), "--reprint", FORMAT_2_DAY]) == 0
    left, right, adit = pdf_pages(tmp_path / "a.pdf")
    assert "停止施工" in left and "可以施工" in right and "暂缓开挖" in adit


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("version-2/*.xlsx")), ids=lambda path: path.stem)
def test_a_workbook_of_format_2_imports_to_its_projects_inputs(path):
    key, stored = path.stem.partition("-")[0], load_project(FORMAT_2)
    if key == "register":
        project, problems = imported(path, stored)
        assert project == stored and not has_errors(problems)
    else:
        assert file_as_project(path, TOPICS[key], Progress()).project.inputs(TOPICS[key]) == stored.inputs(TOPICS[key])
