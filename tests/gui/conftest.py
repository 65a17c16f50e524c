import gc

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from engine.methods.catalogue import METHODS
from gui import dialogs, theme
from gui.app import open_window
from gui.commands.import_preview import ImportPreview
from gui.preferences import Preferences
from gui.widgets import make_current


class User:
    """Works the window with keys, menus and answers to its dialogs."""

    def __init__(self, window, qtbot, monkeypatch):
        self.window, self.qtbot, self._monkeypatch = window, qtbot, monkeypatch

    @property
    def editor(self):
        return self.window.deck.tab.inputs.editor

    def wait(self):
        self.qtbot.waitUntil(lambda: not self.window.tasks.running, timeout=120_000)

    def choose(self, action, *paths, accept=True):
        self._monkeypatch.setattr(dialogs, "_chosen", lambda dialog: list(paths))
        assert action.isEnabled()
        action.trigger()
        self.wait()
        if accept:
            self.accept_import()

    def accept_import(self):
        if preview := self.preview():
            preview.accept()
            self.wait()
            self.window.activateWindow()
            self.qtbot.waitUntil(self.window.isActiveWindow)

    def preview(self):
        return next((one for one in self.window.findChildren(ImportPreview) if one.isVisible()), None)

    def answer(self, button):
        self._monkeypatch.setattr(dialogs, "ask", lambda *_: button)

    def go_to(self, row, column):
        self.editor.setFocus()
        make_current(self.editor, self.editor.cells.index(row, column))

    def type(self, text):
        for character in text:
            self.press({"\n": Qt.Key.Key_Return, "\t": Qt.Key.Key_Tab}.get(character, character))

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.qtbot.keyClick(QApplication.focusWidget(), key, modifier)
        QApplication.processEvents()

    def control(self, key):
        self.press(key, Qt.KeyboardModifier.ControlModifier)

    def overview(self, title):
        rows = self.window.deck.tab.results.overview.rows
        column = [str(field.title) for field in rows.table.fields].index(title)
        return [rows.index(row, column).data() for row in range(rows.rowCount())]

    def open_page(self, title):
        bar = self.window.deck.tab.results.page_bar
        bar.setCurrentIndex([bar.tabText(index) for index in range(bar.count())].index(title))
        self.wait()

    def shown(self, kind):
        return next(widget for widget in self.window.deck.tab.results.page.findChildren(kind) if not widget.isHidden())

    def messages(self):
        boxes = [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]
        texts = [box.text() for box in boxes]
        for box in boxes:
            box.close()
        return texts


@pytest.fixture
def user(qapp, qtbot, tmp_path, monkeypatch):
    gc.disable()  # as in the program, where only the window's thread collects
    window = open_window(qapp, Preferences(tmp_path / "preferences.ini"), "en")
    window.showNormal()
    window.resize(1366, 705)
    window.deck.show_method(METHODS["flood"])
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    user = User(window, qtbot, monkeypatch)
    yield user
    unread = user.messages()
    window.tasks.shut_down()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    theme.speak("en")
    gc.collect()
    gc.enable()
    assert unread == []


@pytest.fixture
def example(user):
    user.choose(user.window.menus.example)
    return user
