import pytest
import shiboken6
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from gui.commands.import_columns import READ_AS, UNIT
from tests.support import workbook

Key = Qt.Key
HEADER = ["断面", "年降水量(mm)", "入渗系数", "面积A", "渗透系数(m/d)", "单位涌水量(L/s/m)"]
ROW = ["一号", 2450, 0.44, 293, 2.6, 4.73]
AREA, PERMEABILITY = 3, 4


@pytest.fixture
def opened(user, tmp_path):
    def opened(*sheets):
        user.choose(user.window.menus.import_, workbook(tmp_path / "a.xlsx", *sheets), accept=False)
        preview = user.preview()
        preview.activateWindow()
        user.qtbot.waitUntil(preview.isActiveWindow)
        return preview

    return opened


def tab_to(user, widget):
    for _ in range(200):
        if QApplication.focusWidget() is widget:
            return widget
        user.press(Key.Key_Tab)
    pytest.fail("Tab does not reach the widget")


def step_to(user, box, text):
    """With the arrow keys, each of which is a correction."""
    tab_to(user, box)
    while (steps := box.findText(text, Qt.MatchFlag.MatchStartsWith) - box.currentIndex()) != 0:
        user.press(Key.Key_Down if steps > 0 else Key.Key_Up)
        user.wait()
        assert QApplication.focusWidget() is box


def test_a_column_and_its_unit_are_corrected_by_keys_alone(user, opened):
    preview = opened([HEADER, ROW])
    step_to(user, preview.columns.cellWidget(AREA, READ_AS), "Catchment area")
    user.type("\tha\n")
    user.wait()
    assert QApplication.focusWidget() is preview.columns.cellWidget(AREA, UNIT) and preview.isVisible()
    user.type("\n")
    user.wait()
    assert (
        user.preview() is None and (2.93,) in user.window.document.project.topics["flood"]["sections"].columns.values()
    )


def test_the_scroll_position_and_the_focus_stay(user, opened):
    preview = opened([[*HEADER, *(f"测点{n}号" for n in range(40))], [*ROW, *range(40)]])
    box, bar = tab_to(user, preview.columns.cellWidget(35, READ_AS)), preview.columns.verticalScrollBar()
    scrolled = bar.value()
    step_to(user, box, "Catchment area")
    assert bar.value() == scrolled > 0 and not box.visibleRegion().isEmpty()


def test_a_half_typed_unit_outlasts_a_reading(user, opened):
    preview = opened([HEADER, ROW])
    step_to(user, preview.columns.cellWidget(AREA, READ_AS), "Catchment area")
    unit = preview.columns.cellWidget(AREA, UNIT)
    tab_to(user, preview.columns.cellWidget(PERMEABILITY, UNIT))
    user.qtbot.keyClicks(QApplication.focusWidget(), "cm/s")
    unit.setFocus()  # with no pause, so the reading that this starts ends in the middle of the word
    user.qtbot.keyClicks(unit, "h")
    assert user.window.tasks.running
    user.wait()
    user.type("a")
    assert (QApplication.focusWidget(), unit.text()) == (unit, "ha")
    preview.accept()
    assert preview.isVisible()  # the unit is entered first, and its result shown
    user.wait()
    assert "in ha" in preview.outcome.toPlainText()


def test_an_open_list_outlasts_a_reading(user, opened):
    preview = opened([HEADER, ROW])
    box = tab_to(user, preview.columns.cellWidget(AREA, READ_AS))
    user.qtbot.keyClick(box, Key.Key_Down)
    user.qtbot.keyClick(box, Key.Key_F4)
    user.qtbot.keyClick(box.view(), Key.Key_Down)
    assert user.window.tasks.running
    user.wait()
    assert box.view().isVisible() and box.view().currentIndex().row() == box.currentIndex() + 1
    box.hidePopup()


def test_stepping_past_leave_out_keeps_the_headers_unit(user, opened):
    preview = opened([HEADER, ROW])
    box = preview.columns.cellWidget(PERMEABILITY, READ_AS)
    for text in ("leave out", "Permeability"):
        step_to(user, box, text)
    assert preview.columns.cellWidget(PERMEABILITY, UNIT).text() == "m/d"


def test_a_narrower_table_destroys_no_widget_and_tab_skips_the_spare_ones(user, opened):
    preview = opened([HEADER, ROW], [["何处", "何物"], ["洞口", 2]])
    fields = preview.columns.fields
    tab_to(user, preview.place)
    user.press(Key.Key_Down)
    user.qtbot.wait(20)
    assert all(map(shiboken6.isValid, fields)) and not any(field.isEnabled() for field in fields)
    user.type("\t\t\t")
    assert QApplication.focusWidget() is preview.outcome


def test_a_correction_stays_with_the_right_one_of_two_tables_side_by_side(user, opened):
    header = [*HEADER[:3], "汇水面积(km2)", *HEADER[4:]]
    preview = opened([[*header, None, *header], [*ROW, None, "二号", *ROW[1:]]])
    tab_to(user, preview.place)
    user.press(Key.Key_Down)
    tab_to(user, preview.columns.cellWidget(AREA, UNIT))
    user.type("ha\n")
    user.wait()
    assert (preview.place.currentIndex(), QApplication.focusWidget().text()) == (1, "ha")


def test_the_header_row_steps_over_an_empty_one(user, opened):
    preview = opened([["水文调查", "第三周"], [], HEADER, ROW])
    tab_to(user, preview.header_row)
    for key, row in ((Key.Key_Down, 1), (Key.Key_Up, 3)):
        user.press(key)
        user.wait()
        assert (QApplication.focusWidget(), preview.header_row.value()) == (preview.header_row, row)


def test_escape_with_a_half_typed_unit_leaves_nothing_running(user, opened):
    preview = opened([HEADER, ROW])
    tab_to(user, preview.columns.cellWidget(PERMEABILITY, UNIT))
    user.type("c")
    user.press(Key.Key_Escape)
    assert user.preview() is None and not user.window.tasks.running


def test_the_wheel_corrects_nothing(user, opened):
    preview = opened([HEADER, ROW])
    box, at = preview.columns.cellWidget(AREA, READ_AS), QPointF(5, 5)
    held = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(
        box, QWheelEvent(at, at, QPoint(), QPoint(0, -120), *held, Qt.ScrollPhase.NoScrollPhase, False)
    )
    assert (box.currentIndex(), preview.corrections) == (0, {})
