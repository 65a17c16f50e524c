"""A method's tab on a 1366 × 768 screen."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from engine.base.i18n import T
from engine.methods.catalogue import METHODS
from engine.methods.slope.inputs.kept_studies import KeptStudies
from engine.presentation.blocks import Caution, Finding
from engine.presentation.figures import Axis, Figure, Series, Style
from engine.presentation.severity import Severity
from gui.plots.view import FigureView
from gui.results.banners import Fold
from gui.results.blocks import BlockList


@pytest.fixture(autouse=True)
def no_study_from_another_test(monkeypatch):
    monkeypatch.setattr(KeptStudies, "recall", lambda *_: None)


def opened(user, key):
    tab = user.window.deck.show_method(METHODS[key])
    user.wait()
    QApplication.processEvents()
    return tab


def picture_is_whole(page):
    picture = next(one for one in page.widget().children() if hasattr(one, "fit_height") and one.isVisible())
    return picture.geometry().bottom() <= page.viewport().height() and picture.horizontalScrollBar().maximum() == 0


def rows_in_view(table):
    return table.viewport().height() // table.verticalHeader().defaultSectionSize() if table.isVisible() else 0


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize(("size", "scale", "rows"), [((1366, 705), 1, 10), ((911, 449), 1.5, 0)])
def test_each_tab_shows_its_answer_its_picture_and_ten_rows(user, monkeypatch, language, size, scale, rows):
    monkeypatch.setattr(QWidget, "devicePixelRatioF", lambda _: scale)
    user.window.switch_language(language)
    user.window.resize(*size)
    user.choose(user.window.menus.whole_example)
    for key in ("flood", "collapse", "factors", "faulttree", "thickness", "slope", "monitoring"):
        tab = opened(user, key)
        tables = tab.results.overview, user.editor, tab.inputs.main_pane.form  # a form continues a short table
        assert picture_is_whole(tab.results.page) and sum(map(rows_in_view, filter(None, tables))) >= rows, key
        assert tab.results.conclusion.verticalScrollBar().maximum() == 0, key
    user.window.deck.setCurrentWidget(overview := user.window.deck.overview)
    for _ in range(3):  # the profile is drawn again for the room that it gets
        user.wait()
        QApplication.processEvents()
    assert picture_is_whole(overview.board.profile.picture)
    overview.board.show_register()
    QApplication.processEvents()
    assert rows_in_view(overview.board.register) >= rows
    assert user.window.deck.tabBar().sizeHint().width() <= size[0] == user.window.width()


def test_a_grade_stands_beside_its_inputs_only_while_it_is_theirs(example):
    header = example.editor.row_header
    assert example.editor.isVisible() and header.texts(0) == ["I (extreme hazard)", "Stop and correct"]
    example.go_to(0, 0)
    example.editor.delete_rows()
    assert header.texts(0) == []
    example.wait()
    assert [header.texts(row)[0].split()[0] for row in range(6)] == ["I", "II", "II", "III", "IV", "I"]


def test_the_name_stays_in_sight_and_a_click_on_it_edits_the_name(example):
    editor = example.editor
    example.go_to(1, editor.cells.grid.width - 1)
    assert editor.horizontalScrollBar().value() > 0 and editor.visualRect(editor.cells.index(1, 0)).x() == 0
    point = QPoint(5, editor.rowViewportPosition(2) + 5)
    example.qtbot.mouseClick(editor.viewport(), Qt.MouseButton.LeftButton, pos=point)
    example.type("Renamed\n")
    assert editor.cells.grid.text(2, 0) == "Renamed" and editor.horizontalScrollBar().value() > 0
    for column in reversed(range(editor.frozen, editor.cells.grid.width)):
        example.go_to(1, column)
        assert editor.visualRect(editor.currentIndex()).x() >= editor.band()[1]


@pytest.mark.parametrize("by", ["keys", "click", "drag"])
def test_a_selection_that_scrolls_under_the_frozen_columns_does_not_take_them_in(example, by):
    editor, shift, left = example.editor, Qt.KeyboardModifier.ShiftModifier, Qt.MouseButton.LeftButton
    last = editor.cells.grid.width - 1
    example.go_to(1, 3)

    def middle(column):
        return editor.visualRect(editor.cells.index(1, column)).center()

    if by == "keys":
        for _ in range(3, last):
            example.press(Qt.Key.Key_Right, shift)
    else:
        example.qtbot.mousePress(editor.viewport(), left, pos=middle(3))
        editor.horizontalScrollBar().setValue(editor.horizontalScrollBar().maximum())
        if by == "drag":
            example.qtbot.mouseMove(editor.viewport(), middle(last))
        example.qtbot.mouseRelease(editor.viewport(), left, pos=middle(last))
        if by == "click":
            example.qtbot.mouseClick(editor.viewport(), left, shift, middle(last))
    assert editor.band()[0] and editor.columnViewportPosition(3) < editor.band()[1]
    assert sorted((one.row(), one.column()) for one in editor.selectedIndexes()) == [(1, n) for n in range(3, last + 1)]


def test_the_inputs_come_back_when_an_enlarged_page_has_nothing_to_show(example):
    example.window.deck.tab.enlarge()
    assert not example.editor.isVisible()
    example.choose(example.window.menus.undo)
    assert example.editor.isVisible()


def test_a_row_is_edited_as_a_form_in_one_step(user):
    opened(user, "collapse")
    user.choose(user.window.menus.example)
    user.go_to(1, 0)
    before = user.editor.cells.grid.table
    user.press(Qt.Key.Key_F4)
    form = QApplication.activeModalWidget()
    assert form.focusWidget() is form.fields.lines["section"]
    assert any(one.text().count(" · ") == 3 for one in form.findChildren(QLabel))  # a factor's four states
    form.fields.lines["state:X2"].setText("IV")
    form.fields.lines["scheme"].setText("<b>new")
    form.accept()
    assert user.editor.cells.grid.table == before.with_cells({"state:X2": {1: "IV"}, "scheme": {1: "<b>new"}})
    user.choose(user.window.menus.undo)
    assert user.editor.cells.grid.table == before


def test_stretches_open_as_a_list_that_filters_and_says_what_it_hides(user):
    user.choose(user.window.menus.whole_example)
    tab = opened(user, "flood")
    listing, everything = tab.results.listing, user.overview("Section")
    assert listing.isVisible() and not user.editor.isVisible()
    listing.filter.setText("yk12")
    user.wait()
    assert user.overview("Section") == [name for name in everything if name.startswith("YK12")] != []
    assert listing.filter.count.text().endswith(f": {sum(not name.startswith('YK12') for name in everything)}")
    listing.filter.clear()
    assert user.overview("Section") == everything and not listing.filter.count.text()


def test_keys_do_not_edit_a_table_that_is_out_of_sight(example):
    tab, before = example.window.deck.tab, example.window.document.project
    example.go_to(0, 0)
    tab.inputs.show_listing()
    tab.results.page.setFocus()
    example.press(Qt.Key.Key_Delete)
    assert example.window.document.project is before


def test_cautions_share_a_line_that_opens(qtbot):
    qtbot.addWidget(page := BlockList(folds=True))
    page.show_blocks([Finding(T("Stop"), Severity.HIGH), Caution("one"), Caution("two")])
    (fold,) = page.findChildren(Fold)
    assert fold.summary.accessibleName() == "Cautions (2): one"
    fold.summary.click()
    assert [one.text() for one in fold.findChildren(QLabel) if not one.isHidden()] == ["Caution: one", "Caution: two"]


def test_pane_sizes_are_remembered(example):
    tab = example.window.deck.tab
    tab.moveSplitter(tab.width() // 3, 1)
    sizes = tab.sizes()
    example.window.switch_language("zh")
    example.wait()
    QApplication.processEvents()
    assert example.window.deck.tab is not tab and example.window.deck.tab.sizes() == pytest.approx(sizes, abs=8)


def test_a_saved_pictures_lines_grow_with_it(qtbot):
    level = Series("", Style.LINE, np.array([0.0, 1.0]), np.array([0.5, 0.5]))
    qtbot.addWidget(view := FigureView(Figure("", Axis("", (0, 1)), Axis("", (0, 1)), [level])))
    view.resize(400, view.height())

    def thickness(image):
        rows = range(image.height() // 4, image.height() * 2 // 3)
        return sum(image.pixelColor(image.width() // 2, y).lightness() < 200 for y in rows)

    assert thickness(view.image()) == pytest.approx(3 * 2.2, abs=1.5)
