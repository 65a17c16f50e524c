"""Sorted and filtered input tables, and a row as a form below its table."""

import random

import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtWidgets import QApplication

from engine.base.progress import Progress
from engine.methods.catalogue import METHODS
from engine.tables.arranging import in_order, sort_key
from tests.support import TUNNELS

NAMES = [row[0] for row in TUNNELS]
RAIN = 3


def shown(user):
    grid = user.editor.cells.grid
    return [grid.text(row, 0) for row in range(grid.height)]


def stored(user, key="section"):
    return list(user.window.document.project.topics["flood"]["sections"].column(key))


def arranged(user, by=None, words=""):
    bar = user.window.deck.tab.inputs.main_pane.bar
    if by:
        bar.sort_by.setCurrentIndex(bar.sort_by.findText(f"Sort: {by}", Qt.MatchFlag.MatchStartsWith))
    bar.filter.setText(words)
    user.wait()
    return bar


def select(editor, top, bottom, column=0):
    block = QItemSelection(editor.cells.index(top, column), editor.cells.index(bottom, column))
    editor.selectionModel().select(block, QItemSelectionModel.SelectionFlag.ClearAndSelect)


@pytest.mark.parametrize("falling", [False, True])
def test_chainages_sort_by_their_numbers_and_blanks_come_last(falling):
    cells = ["K10+020", None, "K9+950", "k9+96.5"]
    order = in_order(range(4), lambda row: sort_key(cells[row]), falling, Progress())
    assert order == ([0, 2, 3, 1] if falling else [3, 2, 0, 1])


def test_sorting_changes_no_data_and_each_grade_stays_with_its_row(example):
    project = example.window.document.project
    arranged(example, "Precipitation")
    assert shown(example) == [row[0] for row in sorted(TUNNELS, key=lambda row: row[1])]
    assert example.editor.row_header.texts(0)[0].startswith("IV") and example.window.document.project is project
    example.go_to(0, 0)
    example.wait()
    assert str(example.window.deck.tab.results.page.blocks[0].text).startswith("Taihangshan")


def test_a_figure_that_is_sorted_by_stands_beside_the_grade(example):
    arranged(example, "Risk value")
    assert shown(example)[:3] == ["Lingtou", "Putaoshan", "Pishuangao"]
    assert "0.150" in example.editor.row_header.texts(0)


def test_the_results_are_not_listed_a_second_time(example):
    inputs = example.window.deck.tab.inputs
    inputs.turn(-1)
    assert inputs.front is inputs.pane("settings").table


def test_no_edit_reaches_a_hidden_row(example):
    bar, editor = arranged(example, words="shan"), example.editor
    assert shown(example) == ["Putaoshan", "Taihangshan"] and bar.filter.count.text().endswith(": 5")
    example.go_to(0, 0)
    QApplication.clipboard().setText("a\nb\nc\n")
    editor.paste()
    assert stored(example) == [NAMES[0], "a", *NAMES[2:5], "b", NAMES[6], "c"] and shown(example) == [*"abc"]
    editor.selectAll()
    editor.delete_rows()
    assert stored(example) == [NAMES[0], *NAMES[2:5], NAMES[6]] and shown(example) == []


def test_an_undo_keeps_the_filter_and_the_cursors_row(example):
    arranged(example, "Grade", words="shan")
    example.go_to(1, 0)
    example.editor.insert_rows()
    example.choose(example.window.menus.undo)
    example.qtbot.waitUntil(lambda: shown(example) == ["Putaoshan", "Taihangshan"])
    example.type("x\n")
    assert stored(example) == [*NAMES[:5], "x", NAMES[6]]


def test_after_a_deletion_the_answer_is_of_the_row_at_the_cursor(example):
    arranged(example, "Precipitation")
    example.go_to(0, 0)
    example.editor.delete_rows()
    example.wait()
    assert str(example.window.deck.tab.results.page.blocks[0].text).startswith("Maluqing")


def test_a_problem_in_a_hidden_row_is_reached(example):
    example.go_to(0, RAIN)
    example.type("x\n")
    arranged(example, words="shan")
    problems = example.window.deck.tab.inputs.problem_list
    problems.clicked.emit(problems.model().index(0))
    assert shown(example) == NAMES and example.editor.current_row == 0


def test_a_sorted_table_is_edited_as_it_is_seen(example):
    arranged(example, "Precipitation")
    editor, seen, draw = example.editor, shown(example), random.Random(1)
    for step in range(30):
        row = draw.randrange(len(seen) - 1)
        example.go_to(row, 0)
        if step % 2:
            select(editor, row, row + 1)
            editor.delete_rows()
            del seen[row : row + 2]
        else:
            select(editor, row, row + 1)
            editor.insert_rows()
            QApplication.clipboard().setText(f"a{step}\nb{step}")
            editor.paste()
            seen[row:row] = [f"a{step}", f"b{step}"]
        assert shown(example) == seen and sorted(stored(example)) == sorted(seen)


def test_a_short_wide_table_has_its_selected_row_as_a_form(user):
    user.choose(user.window.menus.whole_example)
    pane = user.window.deck.show_method(METHODS["thickness"]).inputs.main_pane
    user.wait()
    user.go_to(1, 0)
    assert pane.form.isVisible() and pane.form.cells.grid.text(0, 0) == "Cavity 2"
    pane.form.go_to(1, "section")
    pane.form.setFocus()
    user.type("Cave")
    assert user.window.bench.project_as_typed().topics["thickness"]["sections"].column("section") == (
        "Cavity 1",
        "Cave",
    )
    pane.table.go_to(0, "section")
    assert pane.table.cells.grid.table.column("section") == ("Cavity 1", "Cave")
