import datetime
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QPushButton

from engine.base.clock import set_today
from engine.project.project import Project
from engine.reports.first_steps import Task
from engine.reports.register_tables import register_table
from gui.commands.details_dialog import DetailsDialog
from gui.dialogs import Button
from gui.results.drawing_view import DrawingView
from gui.widgets import make_current
from tests.support import named_rows

LIKELIHOOD, RESPONSIBLE, DUE, STATUS = 8, 12, 13, 16


@pytest.fixture
def register(user):
    user.choose(user.window.menus.whole_example)
    user.window.deck.overview.board.show_register()
    user.control(Qt.Key.Key_1)
    user.wait()
    assert user.window.deck.overview.board.register.hasFocus()
    return user.window.deck.overview.board.register


def column(register, number):
    return [register.cells.index(row, number).data() for row in range(5)]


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


def test_a_status_is_picked_from_a_list(user, register):
    make_current(register, register.cells.index(2, STATUS))
    before = column(register, STATUS)[2]
    user.press(Qt.Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    menu = QApplication.activePopupWidget()
    menu.actions()[1].trigger()
    menu.close()
    assert (before, column(register, STATUS)[2]) == ("open", "being treated")


def test_the_overview_says_what_holds_at_each_face_and_what_is_not_decided(user, register):
    overview = user.window.deck.overview.board
    assert [(*card.lines[:2], card.severity.key) for card in overview.cards.cards] == [
        ("Left tube · face ZK12+386", "STOP", "extreme"),
        ("Right tube · face YK12+250", "PROCEED, but not past YK12+279.2", "moderate"),
        ("Adit 1 · face XJK0+120", "NOT CLEARED", "high"),
    ]
    undecided = overview.summary.blocks[1]
    assert str(undecided.text).startswith("Not cleared, and possibly worse: Inrush · Fault F1, Collapse · ZK12+392")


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
    overview = user.window.deck.overview.board
    rows = named_rows(register_table(register.register))
    line = next(n for n, row in enumerate(rows) if (row["Hazard"], row["Chainage"][:8]) == ("Collapse", "YK12+220"))
    make_current(register, register.cells.index(line, 0))
    press(user, overview, "Rate…")
    dialog = QApplication.activeModalWidget()
    assert dialog.fields.typed()["likelihood"] == "unlikely"
    dialog.fields.lines["likelihood"].setText("rare")
    dialog.accept()
    assert "only with a reason" in dialog.complaint.text()
    dialog.fields.lines["likelihood"].setText("very likely")
    dialog.fields.lines["loss"].setText("very serious")
    dialog.accept()
    user.wait()
    assert overview.cards.cards[1].lines[1] == "STOP"
    user.choose(user.window.menus.undo)
    assert overview.cards.cards[1].lines[1].startswith("PROCEED")


def test_several_proposals_are_confirmed_at_once(user, register):
    register.selectAll()
    press(user, user.window.deck.overview, "Confirm the proposal")
    rows = [row for row in named_rows(register_table(register.register)) if not row["Reason for the rating"]]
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


def test_a_card_leads_to_its_face_and_goes_while_the_inputs_are_newer(user, register):
    deck = user.window.deck
    register.cells.setData(register.cells.index(0, RESPONSIBLE), "crew")
    assert deck.overview.board.cards.cards == []
    user.wait()
    deck.overview.board.cards.cards[2].click()
    user.wait()
    assert deck.today.decided.face.chainage == "XJK0+120"
    user.window.switch_language("zh")
    user.wait()
    assert user.window.deck.today.decided.face.chainage == "XJK0+120"


def test_the_profile_zooms_and_pans_with_the_ground_over_it(user, register):
    profile = user.window.deck.overview.board.profile

    def labels():
        user.wait()
        (drawing,) = profile.picture.blocks
        return {str(part.text) for part in drawing.parts if hasattr(part, "text")}

    assert {"Rock class", "Forecasts", "K12+000", "K12+800"} <= labels()
    profile.zoom_by(1 / 8)  # the middle 107.5 m of K11+970 to K12+830
    assert {"K12+350", "K12+450", "face ZK12+386"} <= labels() and not {"K12+300", "face YK12+250"} & labels()
    spots = profile.picture.blocks[0].spots
    assert not any("ZK12+000 ~" in str(spot.tip) for spot in spots) and profile.findChildren(DrawingView)
    profile.pan.setValue(profile.pan.maximum())
    assert "K12+800" in labels() and "face ZK12+386" not in labels()
    user.answer(Button.Discard)
    user.choose(user.window.menus.whole_example)
    assert {"K12+000", "K12+800"} <= labels()


def test_the_first_screen_says_what_is_still_missing(user, tmp_path):
    steps = user.window.steps
    assert steps.isHidden()  # on a method's tab
    user.window.deck.setCurrentWidget(user.window.deck.overview)
    assert steps.missing.text().startswith("There is no ground yet")
    (sheet := tmp_path / "设计.csv").write_text("起点里程,终点里程,围岩级别\nK1+000,K1+200,Ⅲ\n", encoding="utf-8")
    user.choose(user.window.menus.import_, sheet)
    assert steps.isVisible() and steps.missing.text().startswith("Whole tunnel is blank")
    steps.buttons[Task.WHOLE].click()
    user.go_to(0, 0)
    user.type("900\n")
    user.wait()
    assert steps.missing.text().startswith("No face is cleared until Ground has infiltration")


def test_a_card_that_is_left_on_screen_runs_out(user, register):
    overview = user.window.deck.overview.board
    set_today(datetime.date.today() + datetime.timedelta(days=8))
    try:
        user.window.bench.minute_passed.emit()
        user.wait()
    finally:
        set_today(None)
    assert overview.cards.cards[1].lines[1] == "NOT CLEARED"


def test_an_edit_in_the_filtered_register_goes_to_its_own_line_and_spares_the_results(user, register):
    board, before = user.window.deck.overview.board, named_rows(register_table(register.register))
    board.arrange_bar.filter.setText("cavity yk12")
    user.wait()
    QApplication.clipboard().setText("crew")
    make_current(register, register.cells.index(0, RESPONSIBLE))
    register.paste()
    make_current(register, register.cells.index(0, 3))
    register.paste()
    user.wait()
    after = named_rows(register_table(register.register))
    assert (
        after == [{**row, "Responsible": "crew"} if row["Section"] == "Cavity 2" else row for row in before]
        and after != before
    )


@pytest.mark.parametrize("words", ["", "collapse"])
def test_a_line_that_a_rating_ranks_anew_stays_under_the_cursor(user, register, words):
    user.window.deck.overview.board.arrange_bar.filter.setText(words)
    user.wait()
    grid = register.cells.grid
    row = next(n for n in range(grid.height) if (grid.text(n, 2), grid.text(n, 1)[:8]) == ("Collapse", "YK12+220"))
    make_current(register, register.cells.index(row, LIKELIHOOD))
    for text in ("very likely", "disastrous", "Seen"):
        user.type(text + "\t")
        user.wait()
    (rated,) = (one for one in named_rows(register_table(register.register)) if one["Reason for the rating"] == "Seen")
    assert (rated["Chainage"][:8], rated["Likelihood"], rated["Loss"]) == ("YK12+220", "very likely", "disastrous")
    assert register.cells.grid.height == grid.height and register.cells.grid.table_row(row) < grid.table_row(row)


def test_the_register_has_the_keys_again_once_it_has_been_worked_out_anew(user, register):
    bench = user.window.bench
    bench.take_assessments({"slope": replace(bench.assessments["slope"])})  # as when Today finishes after the overview
    user.qtbot.waitUntil(lambda: not register.isVisible())
    user.wait()
    assert register.hasFocus()
