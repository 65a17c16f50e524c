import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QPushButton

from engine.project.project import Project
from gui.commands.details_dialog import DetailsDialog
from tests.support import named_rows

RESPONSIBLE, DUE, STATUS = 13, 14, 17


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
    QApplication.clipboard().setText("a\t2027.1.5\nb\t2027/2/1\n")
    user.control(Qt.Key.Key_V)
    assert column(register, RESPONSIBLE) == ["crew", "crew", "a", "b", ""]
    assert column(register, DUE)[2:4] == ["2027-01-05", "2027-02-01"]
    user.control(Qt.Key.Key_X)
    assert QApplication.clipboard().text().strip() == "a" and column(register, RESPONSIBLE)[2] == ""
    user.control(Qt.Key.Key_Z)
    assert column(register, RESPONSIBLE)[2] == "a"


@pytest.mark.parametrize(("key", "modifier"), [(Qt.Key.Key_Down, "AltModifier"), (Qt.Key.Key_F2, "NoModifier")])
def test_a_status_is_picked_from_a_list(user, register, key, modifier):
    register.setCurrentIndex(register.rows.index(2, STATUS))
    before = column(register, STATUS)[2]
    user.press(key, Qt.KeyboardModifier[modifier])
    menu = QApplication.activePopupWidget()
    menu.actions()[1].trigger()
    menu.close()
    assert (before, column(register, STATUS)[2]) == ("open", "being treated")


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


def press(user, parent, text):
    next(one for one in parent.findChildren(QPushButton) if one.text() == text).click()
    user.wait()


def test_a_rating_in_the_form_needs_its_reason_and_stops_the_face(user, register):
    overview = user.window.deck.overview
    rows = named_rows(register.rows.table)
    line = next(n for n, row in enumerate(rows) if (row["Hazard"], row["Chainage"][:8]) == ("Collapse", "YK12+220"))
    register.setCurrentIndex(register.rows.index(line, 0))
    press(user, overview, "Rate…")
    dialog = QApplication.activeModalWidget()
    assert dialog.fields.typed()["likelihood"] == "unlikely"
    dialog.fields.lines["likelihood"].setText("rare")
    dialog.accept()
    assert "only with a reason" in dialog.complaint.text()
    dialog.fields.lines["likelihood"].setText("very likely")
    dialog.accept()
    user.wait()
    assert "YK12+250: STOP" in str(overview.picture.blocks[0].text)
    user.choose(user.window.menus.undo)
    assert "YK12+250: PROCEED" in str(overview.picture.blocks[0].text)


def test_several_proposals_are_confirmed_at_once(user, register):
    register.selectAll()
    press(user, user.window.deck.overview, "Confirm the proposal")
    rows = [row for row in named_rows(register.rows.table) if not row["Reason for the rating"]]
    assert all(f"{row['Likelihood']} × {row['Loss']}" == row["Proposed rating"] for row in rows) and len(rows) > 40


def test_the_conclusion_starts_from_a_draft_and_only_what_was_changed_is_kept(user, register, short_study):
    user.choose(user.window.menus.text)
    dialog = QApplication.activeModalWidget()
    assert "Left tube, ZK12+000 ~ ZK12+800 (800 m)" in dialog.editors["description"].toPlainText()
    dialog.parts.setCurrentIndex(2)
    dialog.editors["conclusion"].appendPlainText("Grout first.")
    dialog.accept()
    texts = user.window.document.project.topics["risk"]["texts"]
    assert texts.cell(0, "description") is None and texts.cell(0, "conclusion").endswith("\nGrout first.")
