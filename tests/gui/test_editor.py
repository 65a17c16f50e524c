from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

Key, SHIFT = Qt.Key, Qt.KeyboardModifier.ShiftModifier


def column(user, index, rows=8):
    return [user.editor.cells.index(row, index).data() for row in range(rows)]


def test_copy_paste_fill_and_clear_with_excels_keys(example):
    example.go_to(0, 3)
    example.press(Key.Key_Down, SHIFT)
    example.press(Key.Key_Right, SHIFT)
    example.control(Key.Key_C)
    assert QApplication.clipboard().text() == "2450\t0.44\n2200\t0.43\n"
    example.go_to(6, 3)
    example.control(Key.Key_V)
    example.go_to(2, 3)
    example.control(Key.Key_D)
    example.go_to(3, 3)
    example.press(Key.Key_Delete)
    assert column(example, 3) == ["2450", "2200", "2200", "", "956", "624", "2450", "2200"]


def test_insert_and_delete_rows(example):
    example.go_to(1, 0)
    example.control(Key.Key_Plus)
    example.go_to(3, 0)
    example.control(Key.Key_Minus)
    assert column(example, 0, 4) == ["Lingtou", "", "Putaoshan", "Zhulinping"]


def test_keys_in_a_cell_being_edited_belong_to_its_text(example):
    example.go_to(0, 0)
    example.type("abc")
    example.press(Key.Key_Backspace)
    example.type("\n")
    assert column(example, 0, 2) == ["ab", "Putaoshan"]


def test_a_bad_cell_is_marked_with_its_reason_and_listed(example):
    example.go_to(2, 4)
    example.type("25\n")
    example.wait()
    cell, problems = example.editor.cells.index(2, 4), example.window.deck.tab.inputs.problem_list
    example.editor.clearSelection()
    corner = example.editor.visualRect(cell).bottomLeft() + QPoint(2, -2)
    assert example.editor.viewport().grab().toImage().pixelColor(corner).name() == "#fbd5d0"
    assert "from 0 to 1" in cell.data(Qt.ItemDataRole.ToolTipRole)
    assert example.overview("Grade")[2] == "not graded"
    problems.clicked.emit(problems.model().index(0))
    assert example.editor.currentIndex() == cell


def test_a_choice_is_picked_from_a_drop_down(example):
    example.window.deck.tab.inputs.show_table("settings")
    example.go_to(1, 0)
    example.press(Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    popup = QApplication.activePopupWidget()
    for key in (Key.Key_Down, Key.Key_Down, Key.Key_Return):
        example.qtbot.keyClick(popup, key)
    example.wait()
    assert example.overview("Grade")[4] == "IV (low hazard)"


def test_the_selected_row_and_the_selected_result_follow_each_other(example):
    example.go_to(4, 0)
    example.wait()
    assert str(example.window.deck.tab.results.page.blocks[0].text).startswith("Shuangfeng: grade III")
    overview = example.window.deck.tab.results.overview
    overview.sortByColumn(1, Qt.SortOrder.AscendingOrder)
    overview.selectRow(2)
    assert (example.overview("Section")[2], example.editor.currentIndex().row()) == ("Pishuangao", 6)


def test_an_arrow_ends_an_entry_and_enter_returns_to_where_tabbing_began(example):
    example.go_to(2, 3)
    example.type("1000")
    example.press(Key.Key_Right)
    example.type("0.2\t3\n0.3\n")
    assert (column(example, 3)[2], column(example, 4)[2:4], column(example, 5)[2]) == ("1000", ["0.2", "0.3"], "3")
