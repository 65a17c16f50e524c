import json
from dataclasses import replace

import pytest

from engine.base.problems import FileError
from engine.base.progress import Progress
from engine.importing.importer import Search, Source
from engine.importing.placing import Mode
from engine.importing.plan import plan_import
from engine.project.project import Project
from engine.project.storage import load_project, save_project
from engine.sheets.corrections import LEFT_OUT, ONLY_KEPT, Correction, signature
from main import main
from tests.support import workbook

AREA = "indicator:Catchment area"
HEADER = ["断面", "年降水量(mm)", "入渗系数", "面积A", "渗透系数(cm/s)", "单位涌水量(L/s/m)"]
ROW = ["一号", 2450, 0.44, 293, 3e-3, 4.73]
FACES = [["断面", "围岩级别", "开挖方法"], ["二号", "Ⅲ级", "台阶法"]]
IN_HECTARES = {"flood": {signature(HEADER): Correction("sections", {3: (AREA, "ha")})}}
NO_FACES = {"collapse": {signature(FACES[0]): Correction(LEFT_OUT)}}


@pytest.fixture
def imported(tmp_path, capsys):
    """Imports on the command line, into a project that holds corrections."""

    def imported(corrections, **sheets):
        save_project(Project(corrections=corrections), path := tmp_path / "a.trisk")
        status = main(["import", str(path), str(workbook(tmp_path / "week.xlsx", **sheets)), "--lang", "en"])
        return status, load_project(path), capsys.readouterr().err.splitlines()

    return imported


def planned(tmp_path, project, corrections, modes, *sheets):
    source = Source.at(workbook(tmp_path / "a.xlsx", *sheets), Progress())
    return plan_import([source], project, Search(corrections=corrections), Progress(), modes).after


def test_the_command_line_applies_a_correction_and_says_where_once(imported):
    status, project, said = imported(IN_HECTARES, 调查=[["第二周"], HEADER, ROW, HEADER, ["二号", *ROW[1:]]])
    assert (status, project.topics["flood"]["sections"].column(AREA)) == (0, (2.93, 2.93))
    assert [line for line in said if "correction" in line] == [
        "Note: [week.xlsx]调查!A2: By a correction, the table here is read as Sections.",
        "Note: [week.xlsx]调查!D2: By a correction, this column is read as Catchment area, in ha.",
    ]
    assert project.corrections == IN_HECTARES


def test_the_note_names_the_cell_of_a_table_on_its_side(imported):
    _, project, said = imported(IN_HECTARES, 调查=list(zip(HEADER, ROW, strict=True)))
    assert project.topics["flood"]["sections"].cell(0, AREA) == 2.93
    assert any("调查!A4" in line and "in ha" in line for line in said)


@pytest.mark.parametrize(("unit", "warnings"), [("km2", 1), ("ha", 0), (None, 0)])
def test_a_row_of_units_that_disagrees_with_a_correction_is_a_warning(imported, unit, warnings):
    _, _, said = imported(IN_HECTARES, 调查=[HEADER, [None, "mm", None, unit, "cm/s"], ROW])
    assert sum(line.startswith("Warning: [week.xlsx]调查!D1: The sheet gives") for line in said) == warnings


def test_another_header_gets_no_correction(imported):
    status, project, _ = imported(IN_HECTARES, 调查=[[*HEADER[:3], "面积B", *HEADER[4:]], ROW])
    assert (status, project.topics, project.corrections) == (2, {}, IN_HECTARES)


def test_a_table_that_is_left_out_is_a_note_and_no_error(imported):
    status, project, said = imported(IN_HECTARES | NO_FACES, 调查=[HEADER, ROW], 旧表=FACES)
    assert status == 0 and "collapse" not in project.topics
    assert "Note: [week.xlsx]旧表!A1: By a correction, the table here is left out." in said


def test_only_what_an_import_used_goes_into_the_project(tmp_path):
    known = IN_HECTARES | NO_FACES
    assert planned(tmp_path, Project(), known, Mode.ADD, [HEADER, ROW]).corrections == IN_HECTARES
    assert planned(tmp_path, Project(), known, Mode.ADD, [HEADER, ROW], FACES).corrections == known
    assert planned(tmp_path, Project(), known, {(0, "flood"): Mode.LEAVE}, [HEADER, ROW], FACES).corrections == {}
    assert planned(tmp_path, Project(corrections=NO_FACES), known, Mode.ADD, [HEADER, ROW]).corrections == known


def test_corrections_are_saved_and_leave_the_fingerprint_alone(tmp_path):
    odd = {"slope": {signature(["\ud800", "a\x01"]): Correction("slopes", {0: (ONLY_KEPT, ""), 1: (LEFT_OUT, "")})}}
    plain, path = planned(tmp_path, Project(), {}, Mode.ADD, FACES), tmp_path / "a.trisk"
    save_project(plain, path)
    assert "corrections" not in json.loads(path.read_bytes())
    save_project(replace(plain, corrections=IN_HECTARES | odd), path)
    assert (load_project(path).corrections, load_project(path).fingerprint()) == (
        IN_HECTARES | odd,
        plain.fingerprint(),
    )


DAMAGED_COLUMNS = [[], {"-1": ["a", ""]}, {"x": ["a", ""]}, {"99999": ["a", ""]}, {"1": "ab"}, {"1": ["a", None]}]
DAMAGED = [
    *(None, [], {"flood": []}, {"flood": {"": ["sections", {}]}}, {"flood": {"h": "ab"}}, {"flood": {"h": [1, {}]}}),
    *({"flood": {"h": ["sections", columns]}} for columns in DAMAGED_COLUMNS),
]


@pytest.mark.parametrize("stored", DAMAGED, ids=str)
def test_damaged_corrections_make_a_damaged_project(tmp_path, stored):
    save_project(Project(), path := tmp_path / "a.trisk")
    path.write_text(json.dumps({**json.loads(path.read_bytes()), "corrections": stored}), encoding="utf-8")
    with pytest.raises(FileError, match="is damaged"):
        load_project(path)
