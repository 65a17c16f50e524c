import json

import openpyxl
import pytest

from engine.base.i18n import set_language
from engine.base.progress import Progress
from engine.importing.importer import Search, Source
from engine.importing.placing import Mode
from engine.importing.plan import plan_import
from engine.methods.catalogue import METHODS
from engine.project.example import example_tunnel
from engine.project.project import Project
from engine.project.storage import load_project, save_project
from engine.project.topics import TOPICS, TUNNEL
from engine.reports.workbook_writer import write_workbook
from main import main
from tests.site_sheets import design_workbook, forecast_csv, portals_workbook
from tests.support import FLOOD_HEADER, TUNNELS, grades, json_of, pdf_holds, workbook

FLOOD = METHODS["flood"]


@pytest.fixture
def bring(tmp_path):
    """Imports on the command line, and gives the exit status and the project."""

    def bring(*files):
        status = main(["import", str(tmp_path / "a.trisk"), *map(str, files), "--lang", "en"])
        return status, load_project(tmp_path / "a.trisk") if (tmp_path / "a.trisk").exists() else None

    return bring


@pytest.fixture
def sheets(tmp_path):
    return design_workbook(tmp_path / "d.xlsx"), forecast_csv(tmp_path / "f.csv"), portals_workbook(tmp_path / "p.xlsx")


def test_every_table_goes_to_its_place_and_a_slip_is_named_by_its_cell(bring, sheets, capsys):
    status, project = bring(*sheets)
    assert project.inputs(TUNNEL)["ground"].column("source") == ("design",) * 6 + ("forecast",) * 4
    assert [one["name"] for one in json_of(project, "slope")["slopes"]] == ["进口仰坡", "出口仰坡"]
    assert [(one["name"], one["grade"]) for one in json_of(project, "thickness")["sections"]] == [
        ("1#", None),
        ("2#", None),
    ]
    *errors, last = [line for line in capsys.readouterr().err.splitlines() if not line.startswith("Note")]
    assert "were saved too" in last
    assert status == 3 and len(errors) == 1 and errors[0].startswith("Error: f.csv!A4: To: the stretch is 950 m")


def test_the_same_file_twice_adds_nothing_even_renamed_or_after_a_row_was_mended(bring, sheets, tmp_path):
    _, first = bring(*sheets)
    mended = first.with_table(TUNNEL, "ground", first.inputs(TUNNEL)["ground"].with_cells({"to": {8: "YK2+970"}}))
    save_project(mended, tmp_path / "a.trisk")
    assert bring(*sheets, forecast_csv(tmp_path / "copy.csv")) == (0, mended)


def test_an_unused_column_is_a_note_at_import_and_nothing_later(bring, tmp_path, capsys):
    assert bring(design_workbook(tmp_path / "d.xlsx"))[0] == 0
    assert "Note: [d.xlsx]左洞!F2: The column “地层岩性”" in capsys.readouterr().err
    main(["report", str(tmp_path / "a.trisk"), "--lang", "en"])
    assert "problems" not in "".join(capsys.readouterr())


def test_a_file_that_cannot_be_read_leaves_the_project_as_it_was(bring, sheets, tmp_path):
    assert bring(sheets[0], workbook(tmp_path / "x.xlsx", [["甲", "乙"], ["S", 1]])) == (2, None)
    assert main(["import", str(sheets[0]), str(sheets[1])]) == 2


@pytest.mark.parametrize("language", ["en", "zh"])
def test_one_workbook_with_every_tabs_tables(bring, tmp_path, language):
    project, book = Project(), openpyxl.Workbook()
    set_language(language)
    for topic in TOPICS.values():
        project = project.with_inputs(topic, topic.example())
        write_workbook(tmp_path / "one.xlsx", topic, Project().with_inputs(topic, topic.example()), None, Progress())
        for sheet in openpyxl.load_workbook(tmp_path / "one.xlsx"):
            if sheet.title not in ("Project details", "项目信息"):
                copy = book.create_sheet(sheet.title)
                for row in sheet.values:
                    copy.append(row)
    book.save(tmp_path / "all.xlsx")
    assert bring(tmp_path / "all.xlsx") == (0, project)


def test_tables_of_several_tabs_on_one_sheet(bring, tmp_path):
    rows = [
        ["Face", "Chainage", "Direction", None, "Back", "Ahead"],
        ["West", "ZK1+020", "rising", None, "K1+300", "K1+350"],
        [],
        ["Walls"],
        ["Section", "From", "Wall thickness (m)"],
        ["W1", "ZK1+050", 4],
        [],
        ["From", "To", "Rock class", "Depth (m)"],
        ["ZK1+000", "ZK1+100", "V", "20~30"],
    ]
    status, project = bring(workbook(tmp_path / "a.xlsx", [row[:4] for row in rows], [row[4:] for row in rows[:2]]))
    sizes = {key: len(project.inputs(TUNNEL)[key]) for key in ("faces", "breaks", "ground")}
    assert (status, {*sizes.values()}, project.topics["thickness"]["sections"].column("wall")) == (0, {1}, (4,))


def test_a_face_that_has_moved_is_updated_and_a_forms_other_lines_stay(bring, tmp_path):
    for chainage, line in (("ZK1+020", ["跨度(m)", 11]), ("ZK1+026", ["年降雨量(mm)", 900])):
        faces = [["掌子面", "里程", "掘进方向"], ["进口", chainage, "大里程"]]
        _, project = bring(workbook(tmp_path / "a.xlsx", faces, [["项目", "数值"], line]))
    assert [(face.chainage, face.ahead) for face in project.site.faces] == [("ZK1+026", (1,))]
    assert project.site.everywhere.keys() == {"span", "precipitation"}


@pytest.mark.parametrize(
    ("row", "in_front", "mode"),
    [
        (["New", *TUNNELS[0][1:]], None, Mode.ADD),
        (["Lingtou", *TUNNELS[5][1:]], None, Mode.LEAVE),
        (["Lingtou", *TUNNELS[5][1:]], METHODS["slope"], Mode.LEAVE),
        (["Lingtou", *TUNNELS[5][1:]], FLOOD, Mode.REPLACE),
    ],
)
def test_another_tab_is_never_overwritten_unasked(tmp_path, row, in_front, mode):
    project = Project().with_inputs(FLOOD, FLOOD.example())
    source = Source.at(workbook(tmp_path / "a.xlsx", [FLOOD_HEADER, row]), Progress())
    plan = plan_import([source], project, Search(in_front or TUNNEL), Progress(), {}, in_front)
    assert [part.mode for part in plan.parts] == [mode] and (plan.after is project) == (mode is Mode.LEAVE)


@pytest.mark.parametrize("method", ["flood", "collapse", "thickness", "slope"])
def test_an_export_of_the_example_tunnel_gives_the_same_results(run, short_study, tmp_path, method):
    project = example_tunnel()
    write_workbook(tmp_path / "a.xlsx", METHODS[method], project, None, Progress())
    save_project(project, tmp_path / "a.trisk")
    from_workbook, from_project = (run(method, tmp_path / name) for name in ("a.xlsx", "a.trisk"))
    assert from_workbook == from_project and from_project[1]["problems"] == []


def test_run_reads_a_ground_table(run, sheets):
    status, content = run("collapse", sheets[0])
    assert (status, len(grades(content)), None in grades(content), content["problems"]) == (0, 6, False, [])
    status, content = run("flood", sheets[0])
    assert (status, content["sections"][0]["grade_range"], {*grades(content)}) == (3, ["I", "IV"], {None})


def test_a_sheet_that_run_read_as_sections_still_is(run, tmp_path):
    rows = [
        ["断面", "里程", "日期", "围岩级别", "开挖方法"],
        *(["S", "K1+000～K1+050", f"2026-05-0{d}", "Ⅲ", "台阶法"] for d in (1, 2)),
    ]
    _, content = run("collapse", workbook(tmp_path / "a.xlsx", rows))
    assert ([one["current"] for one in content["sections"]], content["stretches"]) == ([False, True], [])


def test_the_laoying_tunnel(bring, run, shared_cases, tmp_path):
    real, made_up = shared_cases / "real-tunnel", shared_cases / "site-files"
    forecast, design = real / "seismic-forecast.csv", made_up / "design-sections-zh.xlsx"
    _, content = run("collapse", forecast)
    assert [one["name"] for one in content["sections"] if not one["grade"]] == ["ZK11+020 ~ ZK11+970"]
    assert len(content["sections"]) == 127 and [one["cell"] for one in content["problems"]] == ["A21", "A80"]
    _, content = run("collapse", design)
    assert len(grades(content)) == 15 and all(grades(content))
    assert {one["grade"] for one in content["sections"] if one["from"] in ("ZK12+840", "YK12+855")} == {
        max(grades(content))
    }
    files = (
        forecast,
        real / "radar-forecast.csv",
        real / "face-sketches.csv",
        design,
        made_up / "slopes-and-cavities-zh.xlsx",
    )
    _, project = bring(*files)
    assert len(project.inputs(TUNNEL)["ground"]) == 152 and all(
        one["factor_of_safety"] for one in json_of(project, "slope")["slopes"]
    )
    assert main(["report", str(tmp_path / "a.trisk"), "--pdf", str(tmp_path / "a.pdf"), "--lang", "zh"]) == 3
    assert pdf_holds(tmp_path / "a.pdf", "LXK1+905") and json.loads((tmp_path / "a.trisk").read_bytes())["version"] == 2
