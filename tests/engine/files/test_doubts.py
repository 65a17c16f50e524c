"""Where a workbook may show something else than what was read, the user is told."""

import re

import openpyxl
import pytest
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

from main import main
from tests.engine.files.built_workbooks import repacked, saved, survey
from tests.support import FLOOD_HEADER, TUNNEL_GRADES, TUNNELS, grades


@pytest.fixture
def flood(run, tmp_path):
    """The status, the grades, and each problem's level, sheet, cell and message."""

    def graded(content):
        (tmp_path / "a.xlsx").write_bytes(content)
        status, found = run("flood", tmp_path / "a.xlsx")
        problems = [(one["level"], one["sheet"], one["cell"], one["message"]) for one in found["problems"]]
        return status, grades(found), problems

    return graded


def test_styles_that_cannot_be_read_are_named_once_for_the_sheet_that_was_used(flood):
    book = survey()
    book.create_sheet("Cover")["A1"] = "A title"
    status, found, (problem,) = flood(repacked(book, lambda name, part: part[:99] if "styles" in name else part))
    assert (status, found, problem[:2]) == (0, TUNNEL_GRADES, ("warning", "Sheet")) and "formatting" in problem[3]


def two_tubes_with_the_second_cut(state):
    book = survey()
    right = book.create_sheet("Right")
    right.sheet_state = state
    for row in (FLOOD_HEADER, *TUNNELS):
        right.append(row)
    return repacked(book, lambda name, part: part[: len(part) // 2] if name.endswith("sheet2.xml") else part)


@pytest.mark.parametrize(("state", "level"), [("visible", "error"), ("hidden", "warning")])
def test_a_damaged_sheet_is_named_and_the_others_are_read(flood, state, level):
    status, found, (problem,) = flood(two_tubes_with_the_second_cut(state))
    assert (bool(status), found, problem[:2]) == (level == "error", TUNNEL_GRADES, (level, "Right"))


def test_an_import_into_a_project_names_a_damaged_sheet(tmp_path, capsys):
    (tmp_path / "a.xlsx").write_bytes(two_tubes_with_the_second_cut("visible"))
    assert main(["import", str(tmp_path / "a.trisk"), str(tmp_path / "a.xlsx"), "--lang", "en"])
    assert "Right: This sheet is damaged" in capsys.readouterr().err


def test_a_value_that_its_format_hides_is_read_and_named(flood):
    book = survey()
    book.active["C4"].number_format = ";;;"
    _, found, (problem,) = flood(saved(book))
    assert (found, problem[2]) == (TUNNEL_GRADES, "C4") and "number format hides" in problem[3]


@pytest.mark.parametrize(("second", "named"), [(b"0", ["F2"]), (b"1.5", [])])
def test_formulas_that_all_give_zero_are_doubted(flood, second, named):
    """LibreOffice saves another program's placeholders so, with no request to calculate them."""

    def with_results(name, part):
        part = re.sub(rb"1</f><v ?/?>(</v>)?", b"1</f><v>0</v>", part.replace(b'fullCalcOnLoad="1"', b""))
        return re.sub(rb"2</f><v ?/?>(</v>)?", b"2</f><v>%s</v>" % second, part)

    book = survey()
    book.active["F2"], book.active["F3"] = "=5/1", "=3/2"
    problems = flood(repacked(book, with_results))[2]
    assert [cell for *_, cell, message in problems if "F2, F3. Recalculate" in message] == named
    assert len(problems) == len(named)


@pytest.mark.parametrize(
    ("area", "font", "named"),
    [("C3:D99", Font(strike=True), ["C3"]), ("H1:H9 A20", Font(strike=True), []), ("C3:D99", Font(bold=True), [])],
    ids=["struck", "beside the table", "only bold"],
)
def test_a_conditional_format_that_strikes_out_is_named(flood, area, font, named):
    book = survey()
    book.active.conditional_formatting.add(area, FormulaRule(['$H3="cancelled"'], font=font))
    _, found, problems = flood(saved(book))
    assert (found, [cell for *_, cell, _ in problems]) == (TUNNEL_GRADES, named)


def test_a_row_that_its_formats_hide_lifts_no_stop(run, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Section", "From", "Date", *(f"X{number}" for number in range(1, 14))])
    book.active.append(["Face", "K1+100", "2026-05-03", 4, 3, 3, 4, *[3] * 9])
    book.active.append(["Face", "K1+100", "2026-05-14", *[1] * 13])

    def the_first_row_stands():
        book.save(tmp_path / "a.xlsx")
        return run("collapse", tmp_path / "a.xlsx", "--date", "2026-05-15")[1]["sections"][0]["current"]

    assert not the_first_row_stands()
    for cell in book.active[3]:
        cell.number_format = ";;;"
    assert the_first_row_stands()
