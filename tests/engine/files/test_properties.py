import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.base.i18n import set_language
from engine.base.progress import Progress
from engine.importing.importer import file_as_project
from engine.methods.catalogue import METHODS
from engine.project.project import Project
from engine.project.storage import load_project, save_project
from engine.reports.workbook_writer import write_workbook
from engine.tables.chainage import Chainage, parse_chainage, split_range
from engine.tables.columns import Heading, NumberColumn
from engine.tables.grid import Area, Grid
from engine.tables.numbers import parse_number

FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
SPEEDS = {"cm/s": 1, "m/s": 100, "m/d": 1 / 864, "mm·h⁻¹": 1 / 36_000, "厘米/秒": 1, "m d-1": 1 / 864}
TYPED = st.one_of(
    st.sampled_from(["", "=1+1", "<b>A&B</b>", "12x", "#N/A", "III", "0.1~0.2", "K1+050", "左 洞", "a\nb"]),
    st.integers(-999, 99_999).map(lambda number: str(number / 100)),
)


@given(
    st.integers(-9999, 9999),
    st.integers(-12, 12),
    st.sampled_from(["e", "E", "×10^", " x 10^", "*10**", "×10"]),
    st.booleans(),
)
def test_powers_of_ten_in_any_spelling(digits, power, sign, wide):
    text = f"{digits / 100}{sign}{str(power).translate(RAISED) if sign == '×10' else power}"
    assert parse_number(text.translate(FULL_WIDTH) if wide else text) == float(f"{digits / 100}e{power}")


@given(st.integers(10**6, 10**11), st.sampled_from([",.", ".,", " ,", "'."]))
def test_thousands_separators(cents, marks):
    assert parse_number(f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))) == cents / 100


@given(st.floats(1e-6, 1e6), st.sampled_from(list(SPEEDS)))
def test_a_unit_in_the_cell_or_in_the_header(value, unit):
    column = NumberColumn("", "", unit="cm/s")
    assert (
        column.accept(f"{value!r} {unit}")
        == column.accept(value, Heading(unit=unit))
        == pytest.approx(value * SPEEDS[unit])
    )


@given(
    st.sampled_from(["K", "ZK", "YK", "DK", "D1K"]),
    st.integers(0, 2_000_000),
    st.integers(1, 5000),
    st.sampled_from(["~", "～", "-", "—", " to ", "至"]),
)
def test_chainage_ranges(line, start, length, dash):
    text = dash.join(f"{line}{metres // 1000}+{metres % 1000:03}" for metres in (start, start + length))
    assert [parse_chainage(end) for end in split_range(text)] == [Chainage(line, start), Chainage(line, start + length)]


@given(st.text(max_size=12))
def test_any_text_is_a_number_or_is_kept_with_a_fault(text):
    cell = (column := NumberColumn("", "", unit="m")).accept(text)
    assert cell is None or isinstance(cell, float) or column.fault(cell)


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
@settings(max_examples=12)
@given(st.lists(st.tuples(*[st.integers(0, 99)] * 3, TYPED), max_size=6), st.sampled_from(["en", "zh"]))
def test_any_typing_survives_the_project_file_and_the_workbook(method, edits, language):
    project = Project().with_inputs(method, method.example())
    for table, row, column, text in edits:
        specs = [spec for spec in method.tables(project.inputs(method)) if len(project.inputs(method)[spec.key])]
        grid = Grid(spec := specs[table % len(specs)], project.inputs(method)[spec.key])
        row, column = row % grid.height, column % grid.width
        project = project.with_table(
            method, spec.key, grid.filled([Area(range(row, row + 1), range(column, column + 1))], text)
        )
    with tempfile.TemporaryDirectory() as folder:
        save_project(project, path := Path(folder) / "a.trisk")
        assert load_project(path) == project
        set_language(language)
        write_workbook(path := Path(folder) / "a.xlsx", method, project, None, Progress())
        set_language("en")
        assert file_as_project(path, method, Progress()).project == project


SAVER = """
import itertools, pathlib, sys
from engine.project.storage import save_project
from engine.project.project import Project
from engine.tables.table import Table
for number in itertools.count():
    save_project(Project(Table({"tunnel": (str(number) * 40,) * 50_000})), pathlib.Path(sys.argv[1]))
    print(flush=True)
"""


@pytest.mark.parametrize("delay", [0, 0.003, 0.007, 0.012, 0.018, 0.025, 0.033, 0.05])
def test_a_process_killed_while_saving_leaves_a_whole_project(tmp_path, delay):
    command = [sys.executable, "-c", SAVER, tmp_path / "a.trisk"]
    with subprocess.Popen(command, cwd=Path(__file__).parents[3], stdout=subprocess.PIPE) as saver:
        saver.stdout.readline()
        time.sleep(delay)
        saver.kill()
    cells = load_project(tmp_path / "a.trisk").details.column("tunnel")
    assert (len(cells), len(set(cells))) == (50_000, 1)
