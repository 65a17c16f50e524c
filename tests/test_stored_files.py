"""Files that a release wrote. They are never made again: a new format version adds its own beside them."""

from pathlib import Path

import pytest

from engine.base.progress import Progress
from engine.clearance.entries import list_entries
from engine.importing.importer import import_file
from engine.methods.catalogue import METHODS
from engine.project.project import Project
from engine.project.storage import FORMAT_VERSION, load_project
from engine.reports.register import Register
from engine.reports.summary import assess_all

FIXTURES = Path(__file__).parent / "fixtures"


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_project_of_each_version_opens_whole(version):
    project = load_project(FIXTURES / f"version-{version}" / "tunnel.trisk")
    assessments = assess_all(project, {}, Progress())
    assert all(assessments[key].result for key in ("flood", "collapse", "factors", "faulttree", "thickness", "slope"))
    (problem,) = [problem for one in assessments.values() for problem in one.problems]
    assert project.methods["flood"]["sections"].cell(problem.row, problem.column) == "12x"
    assert Register(list_entries(assessments, Progress()), project.register).own(0, "responsible") == "工区"
    assert (project.detail("faces"), project.logo[:4]) == ("ZK12+380, YK12+250", b"\x89PNG")
    assert project.import_notes["flood"][0].message.render("zh") == "此处的表格无法识别，未读取。"


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("version-*/*.xlsx")), ids=lambda path: path.stem)
def test_a_stored_workbook_imports_to_its_projects_inputs(path):
    method = METHODS[path.stem.partition("-")[0]]
    imported = import_file(path, method, Project(), Progress())
    assert imported.problems == []
    assert imported.applied_to(Project(), method).inputs(method) == load_project(path.with_name("tunnel.trisk")).inputs(
        method
    )
