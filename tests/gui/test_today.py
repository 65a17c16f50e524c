"""The daily job, through the window."""

import datetime
import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QDialog, QLabel, QTableView

from engine.base.clock import set_today
from engine.project.storage import load_project, save_project
from engine.project.topics import TUNNEL
from gui.dialogs import Button
from gui.tabs.today.answer import CAUSES, RECORD
from gui.tabs.today.photo_view import PhotoView
from tests.engine.clearance.conftest import fixed_date  # noqa: F401
from tests.engine.clearance.sites import TODAY, entry, logged
from tests.gui.test_whole_tunnel import save_from_preview
from tests.support import site_with

Key = Qt.Key


class Engineer:
    """Has a keyboard and nothing else."""

    def __init__(self, user):
        self.user, self.window = user, user.window

    @property
    def tab(self):
        return self.window.deck.today

    @property
    def decision(self):
        self.user.wait()
        return self.tab.answer.decision.text()

    def open(self, project, path):
        save_project(project, path)
        self.window.commands.project.open(path)
        self.user.wait()

    def focus_on(self, window):
        window.activateWindow()
        self.user.qtbot.waitUntil(window.isActiveWindow)

    def dialog(self):
        (shown,) = [one for one in self.window.findChildren(QDialog) if one.isVisible()]
        self.focus_on(shown)
        return shown

    def fill(self, fields, **texts):
        for key, text in texts.items():
            line = fields.lines[key]
            for _ in range(40):
                if line.hasFocus():
                    break
                self.user.type("\t")
            assert line.hasFocus()
            self.user.control(Key.Key_A)
            self.user.type(text)

    def enter(self, advance, **texts):
        self.user.control(Key.Key_0)
        self.user.type(advance)
        self.fill(self.tab.form.fields, **texts)
        self.user.type("\n")
        return self.decision

    def release(self, **texts):
        self.user.control(Key.Key_L)
        dialog = self.dialog()
        for stretch in dialog.stretches if len(dialog.stretches) > 1 else ():
            while not stretch.chosen.hasFocus():
                self.user.type("\t")
            self.user.type(" ")
        self.fill(dialog.fields, **texts)
        self.user.type("\n")
        self.focus_on(self.window)
        return self.decision

    def page(self, number=None):
        if number is not None:
            self.tab.answer.page_bar.setCurrentIndex(number)
        self.user.wait()
        return "\n".join(shown_texts(self.tab.answer))

    def go_to(self, kind):
        """The latest line of that kind in the record."""
        self.page(RECORD)
        lines = self.tab.answer.record.lines
        lines.setFocus()
        for _ in range([lines.rows.index(row, 1).data() for row in range(lines.rows.rowCount())].index(kind)):
            self.user.press(Key.Key_Down)

    def notice(self, path):
        self.user.choose(self.window.menus.notice)
        pages = save_from_preview(self.user, path)
        self.user.wait()
        self.focus_on(self.window)
        return pages


def shown_texts(widget):
    yield from (one.text() for one in widget.findChildren(QLabel) if one.isVisible())
    for model in (view.model() for view in widget.findChildren(QTableView) if view.isVisible()):
        columns = range(model.columnCount())
        yield " | ".join(model.headerData(column, Qt.Orientation.Horizontal) for column in columns)
        yield from (" | ".join(model.index(row, c).data() for c in columns) for row in range(model.rowCount()))


def yesterday():
    return logged(entry("K1+500", 1, method="台阶法", invert="K1+480", lining="K1+450"))


@pytest.fixture
def engineer(user, tmp_path):
    engineer = Engineer(user)
    engineer.open(yesterday(), tmp_path / "site.trisk")
    return engineer


def test_ten_shifts_with_the_keyboard_alone(engineer, tmp_path):
    def shift(number):
        set_today(TODAY + datetime.timedelta(number - 1))

    for number, advance in enumerate(("2.4", "2.6", "3"), 1):
        shift(number)
        assert engineer.enter(advance) == "PROCEED"  # Ctrl+0, the advance and Enter: six keys at most
    assert "Chainage: K1+505 → K1+508 (3 m)." in engineer.page()
    assert "as far as K1+518 and until the end of 2026-12-30" in engineer.page()

    shift(4)  # the rock is worse than the design's
    assert engineer.enter("2", rock_class="4", integrity="fairly broken", invert="+15") == "NOT CLEARED"
    assert "Rock class: Ⅲ → Ⅳ." in engineer.page() and "Decision: PROCEED → NOT CLEARED." in engineer.page()

    shift(5)
    assert engineer.enter("0", rock_class="5", integrity="broken", incident="collapse") == "STOP"
    assert engineer.tab.answer.page_bar.currentIndex() == CAUSES and "Likely causes of" in engineer.page()
    (stopped,) = engineer.notice(tmp_path / "stop.pdf")
    assert "STOP" in stopped and "a collapse or the like has happened" in stopped and "2026-12-25" in stopped

    shift(6)  # treatment: a better look does not close the incident
    assert engineer.enter("0", method="CD method", description="Pipe roof and grouting done") == "STOP"

    shift(7)
    assert engineer.enter("0") == "STOP"
    assert engineer.release(measures="Pipe roof, grouting", approved="Chief engineer") == "PROCEED"
    (released,) = engineer.notice(tmp_path / "go.pdf")
    assert "Changed since the notice of 2026-12-25: Decision: STOP → PROCEED." in released
    assert "released by Chief engineer" in released and "Supervising engineer" in released

    for number in (8, 9, 10):
        shift(number)
        assert engineer.enter("0.8") == "PROCEED, but not past K1+520"  # 70 m from the lining, in class Ⅴ

    log = load_project(tmp_path / "site.trisk").site.inputs["log"]  # nobody pressed Ctrl+S
    metres = ("500", "502.4", "505", "508", *["510"] * 4, "510.8", "511.6", "512.4")
    assert log.column("from") == tuple(f"K1+{one}" for one in metres)
    assert log.column("rock_class") == ("III",) * 4 + ("IV",) + ("V",) * 6
    kinds = re.findall(r"^2026-12-2[57]\S*(?: \S+)? \| (\w+)", engineer.page(RECORD), re.MULTILINE)
    assert kinds[::-1] == ["Incident", "Decision", "Notice", "Entry", "Decision", "Release", "Decision", "Notice"]


def test_a_notice_reprints_the_same_after_a_correction_and_in_another_language(engineer, tmp_path):
    user = engineer.user
    assert engineer.enter("2", rock_class="6") == "NOT CLEARED"
    issued = engineer.notice(tmp_path / "first.pdf")
    engineer.go_to("Entry")
    user.type("\n")
    engineer.fill(engineer.dialog().fields, rock_class="3", corrector="Checker")
    user.type("\n")
    engineer.focus_on(engineer.window)
    assert engineer.decision == "PROCEED"
    assert "2026-12-21 | Correction | K1+502 | Checker | Face log · Rock class: Ⅵ → Ⅲ." in engineer.page(RECORD)

    engineer.window.commands.project.open(tmp_path / "site.trisk")
    user.wait()
    engineer.window.switch_language("zh")
    engineer.go_to("告知单")
    user.type("\n")
    user.wait()
    assert save_from_preview(user, tmp_path / "again.pdf") == issued


def test_a_wrong_field_is_named_and_nothing_is_saved_or_lost(engineer):
    engineer.enter("two", description="Seepage at the crown")
    form = engineer.tab.form
    assert "Chainage: “two” is neither" in form.complaint.text()
    assert QApplication.focusWidget() is form.fields.lines["from"] and not engineer.window.document.modified
    engineer.user.type("2\n")
    assert engineer.window.document.project.site.inputs["log"].cell(1, "description") == "Seepage at the crown"


def test_a_second_press_of_enter_makes_no_second_entry(engineer):
    engineer.enter("2\n")
    assert len(engineer.window.document.project.site.inputs["log"]) == 2


def test_an_entry_that_is_not_saved_gets_no_proceed_and_no_notice_and_is_not_dropped_unasked(engineer):
    window, user = engineer.window, engineer.user
    engineer.fill(engineer.tab.form.fields, incident="inrush")
    assert engineer.decision == "Not decided yet"
    user.choose(window.menus.notice)
    assert "has not been saved" in user.messages()[0]
    user.answer(Button.No)
    window.close()
    window.switch_language("zh")
    user.wait()
    assert window.isVisible() and engineer.tab.form.typed()["incident"] == "inrush"


def test_each_face_has_its_own_form(user, tmp_path):
    engineer = Engineer(user)
    entries = entry("ZK1+500", 1, name="Left"), entry("YK1+400", 1, name="Right", integrity="完整")
    faces = [{"name": one["name"], "chainage": one["from"], "direction": "rising"} for one in entries]
    engineer.open(logged(*entries, faces=faces), tmp_path / "twin.trisk")
    user.type("9")
    user.control(Key.Key_PageDown)
    user.type("2\n")
    user.wait()
    user.control(Key.Key_PageUp)
    assert engineer.tab.form.typed()["from"] == "9"
    log = user.window.document.project.site.inputs["log"]
    assert [log.cell(2, key) for key in ("name", "from", "integrity")] == ["Right", "YK1+402", log.cell(1, "integrity")]


def test_an_empty_project_starts_with_a_face_that_is_not_cleared(user):
    engineer = Engineer(user)
    user.control(Key.Key_0)
    user.window.commands.shift.add_face()
    engineer.fill(engineer.dialog().fields, name="West", chainage="K3+100", direction="falling")
    user.type("\n")
    engineer.focus_on(user.window)
    user.wait()
    assert engineer.enter("1.5", rock_class="3", recorded_by="Geologist") == "NOT CLEARED"
    assert engineer.tab.faces.tabText(0).startswith("West · face K3+098.5")


def test_a_look_runs_out_while_the_window_stays_open(engineer):
    set_today(TODAY + datetime.timedelta(7))
    engineer.tab.follow_document()
    assert engineer.decision == "NOT CLEARED" and not engineer.window.document.modified


def test_photographs_stay_outside_the_file_and_come_over_with_the_other_laptops_entries(engineer, tmp_path):
    user, window = engineer.user, engineer.window
    mine = site_with(project=window.document.project, log=entry("K1+502", time="20:00", rock_class="Ⅱ"))
    picture = QImage(1600, 1200, QImage.Format.Format_RGB32)
    picture.fill(0x804020)
    picture.save(str(tmp_path / "IMG_1.bmp"))
    user.choose(window.menus.addAction("", engineer.tab.form.photo_button.click), tmp_path / "IMG_1.bmp")
    engineer.enter("2")
    assert (tmp_path / "site.trisk").stat().st_size < 50_000

    (other := tmp_path / "other").mkdir()
    engineer.open(mine, other / "mine.trisk")
    for said in ("Conflict: Face log, rows 3 and 2 are of one shift and place", "Nothing new."):
        user.choose(window.menus.merge, tmp_path / "site.trisk")
        assert user.messages()[0].startswith(said)
    assert len(load_project(other / "mine.trisk").site.inputs["log"]) == 3
    engineer.page(RECORD)
    record = engineer.tab.answer.record
    record.lines.selectRow(next(row for row, event in enumerate(record.events) if event.photos))
    record.photos.click()
    user.wait()
    (shown,) = window.findChild(PhotoView).findChildren(QLabel)
    assert shown.pixmap().width() == 960 and len([*(other / "mine.photos").iterdir()]) == 1


def test_the_chinese_tab_has_no_english(user):
    engineer = Engineer(user)
    user.window.switch_language("zh")
    user.qtbot.wait(10)  # the new widgets are shown
    user.window.commands.project.open_example()
    user.control(Key.Key_0)
    user.wait()
    engineer.enter("1", incident="inrush", recorded_by="A")
    texts = [
        *map(engineer.page, range(RECORD + 1)),
        *shown_texts(engineer.tab.form),
        *engineer.tab.form.typed().values(),
    ]
    assert re.findall("[A-Za-z][a-z]{3,}", " ".join(texts)) == []


def test_no_proceed_stands_beside_an_unsaved_inrush_even_once_its_face_is_renamed(engineer):
    window, user = engineer.window, engineer.user
    user.control(Key.Key_1)
    user.wait()
    user.control(Key.Key_0)
    engineer.fill(engineer.tab.form.fields, incident="inrush")
    assert engineer.tab.faces.tabText(0).endswith("Not decided yet")
    user.control(Key.Key_1)
    user.wait()
    assert window.deck.overview.board.cards.cards[0].lines[1] == "Not decided yet"
    faces = window.document.project.site.inputs["faces"]
    window.document.edit_table("", TUNNEL, "faces", faces.with_cells({"name": {0: "West"}}))
    user.control(Key.Key_0)
    assert (engineer.decision, engineer.tab.form.typed()["incident"]) == ("Not decided yet", "inrush")
    engineer.tab.form.clear()
    assert engineer.decision.startswith("PROCEED") and not window.bench.drafts
