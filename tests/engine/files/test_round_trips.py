import json
from dataclasses import replace

import openpyxl
import pytest

from engine.base.disk import replacing
from engine.base.i18n import set_language
from engine.base.problems import FileError
from engine.base.progress import Cancelled, Progress
from engine.importing.importer import file_as_project
from engine.methods.catalogue import METHODS
from engine.project.project import Project
from engine.project.storage import load_project, save_project
from engine.reports.workbook_writer import write_workbook
from engine.tables.details import DETAILS
from engine.tables.table import Table
from tests.support import AWKWARD_NAMES, assess, edited

FLOOD = METHODS["flood"]
DETAIL_CELLS = Table({column.key: (f"{column.key} 甲",) for column in DETAILS.columns})


def awkward_project():
    inputs = edited(FLOOD, FLOOD.example(), "sections", section=dict(enumerate(AWKWARD_NAMES)))
    inputs = edited(FLOOD, inputs, "sections", **{"indicator:Precipitation": {2: "12x"}, "extra:Remark": {1: "wet"}})
    inputs = edited(FLOOD, inputs, "indicators", name={2: "Area"}, weight=dict.fromkeys(range(5), 1 / 3))
    inputs = edited(FLOOD, inputs, "grades", measures={0: "=Leave"})
    return replace(Project(), details=DETAIL_CELLS).with_inputs(
        FLOOD, edited(FLOOD, inputs, "settings", theta={0: 0.7})
    )


def through_workbook(path, method, project, language):
    set_language(language)
    write_workbook(path, method, project, assess(method, project.inputs(method)), Progress())
    set_language("en")
    imported = file_as_project(path, method, Progress())
    return imported.project, imported.problems


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_an_exported_example_imports_to_the_same_inputs(tmp_path, method, language):
    project = Project().with_inputs(method, method.example())
    assert through_workbook(tmp_path / "a.xlsx", method, project, language) == (project, [])


@pytest.mark.parametrize("language", ["en", "zh"])
def test_so_do_awkward_inputs(tmp_path, language):
    assert through_workbook(tmp_path / "a.xlsx", FLOOD, awkward_project(), language)[0] == awkward_project()


def test_names_stay_text_on_every_sheet(tmp_path):
    through_workbook(tmp_path / "a.xlsx", FLOOD, awkward_project(), "en")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert [cell.value for cell in book["Results"]["A"][2:8]] == AWKWARD_NAMES


def test_a_template_has_drop_downs_and_help_for_each_column(tmp_path):
    write_workbook(tmp_path / "a.xlsx", FLOOD, Project(), None, Progress())
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["Indicators"]
    rules = sheet.data_validations.dataValidation
    assert len([rule for rule in rules if rule.prompt]) == sheet.max_column
    assert [rule.formula1 for rule in rules if rule.type == "list"] == ['"rises,falls"', '"linear,logarithmic"']


def test_a_project_reopens_whole(tmp_path):
    save_project(awkward_project(), tmp_path / "a.trisk")
    assert load_project(tmp_path / "a.trisk") == awkward_project()


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"version": 99}, "newer"), ({"format": "x"}, "damaged"), ({"details": {"a": [[1]]}}, "damaged")],
)
def test_a_foreign_project_is_refused(tmp_path, change, cause):
    save_project(Project(), path := tmp_path / "a.trisk")
    path.write_text(json.dumps(json.loads(path.read_bytes()) | change), encoding="utf-8")
    with pytest.raises(FileError, match=cause):
        load_project(path)


@pytest.mark.parametrize(("error", "raised"), [(OSError(28, "full"), FileError), (Cancelled(), Cancelled)])
def test_a_write_that_fails_leaves_the_old_file_and_nothing_else(tmp_path, error, raised):
    (path := tmp_path / "a").write_bytes(b"old")
    with pytest.raises(raised), replacing(path) as draft:
        draft.write_bytes(b"half")
        raise error
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("a", b"old")]
