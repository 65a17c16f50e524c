import re
import threading

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QAction, QDropEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialogButtonBox, QLabel, QTabBar, QTableView

from engine.base.progress import Progress
from engine.methods.catalogue import METHODS
from engine.project.storage import load_project
from gui.dialogs import Button
from tests.support import FLOOD_HEADER, TUNNEL_GRADES, TUNNELS, pdf_holds, workbook


def numerals(user):
    return [text.split()[0] for text in user.overview("Grade")]


def test_the_whole_job(user, tmp_path):
    window, menus = user.window, user.window.menus
    user.choose(menus.import_, workbook(tmp_path / "survey.xlsx", [FLOOD_HEADER, *TUNNELS]))
    assert numerals(user) == TUNNEL_GRADES

    user.go_to(5, 3)
    user.type("2450\t0.44\t2.93\t3e-3\t4.73\n")  # Lingtou's values
    user.wait()
    assert user.overview("Risk value U")[5] == "0.150"
    for _ in range(5):
        user.control(Qt.Key.Key_Z)
    user.wait()
    assert numerals(user) == TUNNEL_GRADES

    user.go_to(0, 0)
    user.type("<b>A&B</b>\n=1+1")  # saving must take the half-typed cell too
    user.choose(menus.save, tmp_path / "tunnel")
    assert not window.isWindowModified()
    window.commands.project.new()
    assert not menus.pdf.isEnabled()
    menus.recent.aboutToShow.emit()
    user.choose(menus.recent.actions()[0])
    assert (user.overview("Section")[:2], numerals(user)) == (["<b>A&B</b>", "=1+1"], TUNNEL_GRADES)
    labels = [label for label in window.findChildren(QLabel) if "A&B" in label.text()]
    assert labels and all(label.textFormat() == Qt.TextFormat.PlainText for label in labels)

    user.choose(menus.pdf, pdf := tmp_path / "report.pdf")
    assert pdf_holds(pdf, "The worst grade is I (extreme hazard), in 3 of 7 sections: <b>A&B</b>, =1+1, Pishuangao.")
    assert pdf_holds(pdf, "<b>A&B</b> against the standard clouds")


def test_an_import_is_one_step_of_undo(example, tmp_path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(workbook(tmp_path / "a.xlsx", [FLOOD_HEADER, TUNNELS[5]]))])
    no_keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    example.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *no_keys))
    example.wait()
    example.accept_import()
    assert numerals(example) == ["IV"]
    example.choose(example.window.menus.undo)
    assert numerals(example) == TUNNEL_GRADES
    example.choose(example.window.menus.redo)
    assert numerals(example) == ["IV"]


def test_a_file_that_cannot_be_read_changes_nothing(example, tmp_path):
    example.choose(example.window.menus.import_, tmp_path / "&lt;b&gt;gone.xlsx")
    assert "There is no file" in example.messages()[0] and numerals(example) == TUNNEL_GRADES


def test_the_exported_workbook_gives_the_windows_grades(example, tmp_path, run):
    example.choose(example.window.menus.export, tmp_path / "out.xlsx")
    assert [section["grade"] for section in run("flood", tmp_path / "out.xlsx")[1]["sections"]] == TUNNEL_GRADES


@pytest.fixture
def held(example, monkeypatch):
    """Makes the next assessment wait until the event is set. It then ends as if never cancelled."""
    release, method = threading.Event(), METHODS["flood"]
    assess, first = method.assess, iter([True])

    def slow(inputs, site, progress):
        if next(first, False):
            release.wait(60)
        return assess(inputs, site, Progress())

    monkeypatch.setattr(method, "assess", slow)
    yield release
    release.set()


def test_a_stale_result_looks_stale_and_cannot_be_printed(example, held):
    window = example.window
    example.go_to(0, 3)
    example.type("1\n")
    example.qtbot.waitUntil(window.task_status.cancel_button.isVisible)
    window.task_status.cancel_button.click()
    held.set()
    example.qtbot.wait(100)
    assert window.deck.tab.stale_notice.isVisible() and not window.deck.tab.results.isEnabled()
    assert not any(action.isEnabled() for action in (window.menus.print, window.menus.pdf, window.menus.preview))


def test_a_superseded_run_never_overwrites_a_newer_result(example, held):
    example.go_to(0, 0)
    example.type("old\n")
    example.go_to(0, 0)
    example.type("new\n")
    example.wait()
    held.set()
    example.window.tasks.shut_down()
    QApplication.processEvents()
    assert example.overview("Section")[0] == "new"


def test_closing_during_a_run_stops_it(user):
    before = threading.active_count()

    def endless(progress):
        while True:
            progress.check()

    user.window.tasks.start("lane", "", endless, pytest.fail)
    assert user.window.close() and threading.active_count() == before


def test_closing_asks_before_work_is_dropped(example, tmp_path):
    example.answer(Button.Cancel)
    example.window.close()
    QApplication.processEvents()
    assert example.window.isVisible()
    example.answer(Button.Save)
    quit_action = QAction()
    quit_action.triggered.connect(example.window.close)
    example.choose(quit_action, tmp_path / "kept.trisk")
    example.qtbot.waitUntil(example.window.isHidden)
    assert len(load_project(tmp_path / "kept.trisk").topics["flood"]["sections"]) == 7


def visible_words(window):
    for kind in (QLabel, QAbstractButton):
        yield from (widget.text() for widget in window.findChildren(kind))
    yield from (action.text() for action in window.findChildren(QAction) if action.associatedObjects())
    for bar in window.findChildren(QTabBar):
        yield from map(bar.tabText, range(bar.count()))
    for view in window.deck.tab.findChildren(QTableView):
        model = view.model()
        yield from (model.headerData(column, Qt.Orientation.Horizontal) for column in range(model.columnCount()))
        yield from (model.index(r, c).data() for r in range(model.rowCount()) for c in range(model.columnCount()))


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_the_chinese_window_has_no_english(user, method):
    user.window.deck.show_method(method)
    user.window.switch_language("zh")
    user.choose(user.window.menus.example)
    user.qtbot.wait(10)  # the English widgets are deleted
    words, bar = set(), user.window.deck.tab.results.page_bar
    for page in range(bar.count()):
        bar.setCurrentIndex(page)
        user.wait()
        words |= {word for text in visible_words(user.window) for word in re.findall("[A-Za-z][a-z]{3,}", text or "")}
    assert words <= {
        "Tunnel",
        "Risk",
        "Excel",
        "Word",
        "Language",
        "English",
        "Jousselme",
        "Ctrl",
        "Hall",
        "Bishop",
        "Spencer",
        "Morgenstern",
        "Price",
        "cbrt",
        "Birnbaum",
        "Fussell",
        "Vesely",
        "Onisawa",
        "Open",
    }
    standard = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    assert standard.buttons()[0].text().startswith("取消")
    assert user.window.bench.preferences.language == "zh"
