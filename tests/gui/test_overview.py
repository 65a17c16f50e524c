import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from engine.project.project import Project
from gui.commands.details_dialog import DetailsDialog

RESPONSIBLE, STATUS = 8, 9


@pytest.fixture
def register(user):
    user.choose(user.window.menus.whole_example)
    user.control(Qt.Key.Key_1)
    user.wait()
    return user.window.deck.overview.register


def column(register, number):
    return [register.rows.index(row, number).data() for row in range(5)]


def test_the_register_is_filled_in_with_the_keys_of_the_input_tables(user, register):
    for _ in range(RESPONSIBLE):
        user.press(Qt.Key.Key_Right)
    user.type("crew\n")
    user.control(Qt.Key.Key_D)
    user.press(Qt.Key.Key_Down)
    QApplication.clipboard().setText("a\tclosed\nb\topen\n")
    user.control(Qt.Key.Key_V)
    assert column(register, RESPONSIBLE) == ["crew", "crew", "a", "b", ""]
    assert column(register, STATUS) == ["", "", "closed", "open", ""]
    user.control(Qt.Key.Key_X)
    assert QApplication.clipboard().text().strip() == "a" and column(register, RESPONSIBLE)[2] == ""
    user.control(Qt.Key.Key_Z)
    assert column(register, RESPONSIBLE)[2] == "a"


@pytest.mark.parametrize(("key", "modifier"), [(Qt.Key.Key_Down, "AltModifier"), (Qt.Key.Key_F2, "NoModifier")])
def test_a_status_is_picked_from_a_list(user, register, key, modifier):
    register.setCurrentIndex(register.rows.index(1, STATUS))
    user.press(key, Qt.KeyboardModifier[modifier])
    menu = QApplication.activePopupWidget()
    menu.actions()[1].trigger()
    menu.close()
    assert column(register, STATUS) == ["", "being treated", "", "", ""]


def test_the_overview_says_what_holds_at_each_face_and_what_is_not_decided(user, register):
    faces, _, undecided, *_ = user.window.deck.overview.picture.blocks
    assert (
        str(faces.text)
        == "Left tube · face ZK12+386: STOP. Right tube · face YK12+250: PROCEED, but not past YK12+279.2. "
        "Adit 1 · face XJK0+120: NOT CLEARED."
    )
    assert str(undecided.text).startswith("Not cleared, and possibly worse: Collapse · ZK12+392")


def test_an_end_that_is_no_chainage_is_named_and_not_lost(user, tmp_path):
    dialog = DetailsDialog(Project(), tmp_path, user.window)
    dialog.open()
    dialog.lines["end"].setText("ZK12+87O")
    dialog.accept()
    (message,) = user.messages()
    assert dialog.isVisible() and "Tunnel to" in message and "ZK12+87O" in message
