"""The main window."""

import logging
from contextlib import nullcontext
from pathlib import Path

from PySide6.QtCore import QEvent, QMimeData, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QMainWindow, QMessageBox, QToolBar, QVBoxLayout, QWidget

from engine.base.i18n import T, tr
from engine.base.problems import FileError
from engine.base.progress import right_of_way
from engine.project.project import Project
from gui import dialogs, theme
from gui.commands.all import Commands
from gui.commands.recovery import Recovery
from gui.dialogs import Button
from gui.menus import Menus
from gui.preferences import Preferences
from gui.status import TaskStatus
from gui.tabs.deck import Deck
from gui.tabs.steps import StepBar
from gui.workbench import READING, Workbench

_LOW_WINDOW = 560


class MainWindow(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.bench = bench = Workbench(preferences)
        self.document, self.tasks = bench.document, bench.tasks
        self.commands, self.recovery = Commands(bench, self), Recovery(bench, self)
        self.task_status = TaskStatus(self.tasks)
        self.statusBar().addPermanentWidget(self.task_status)
        self.task_status.hide()
        self._given_up: Project | None = None
        self.setAcceptDrops(True)
        self.resize(1340, 700)
        self._build()
        self.document.listeners.append(self._follow_document)
        self.tasks.changed.connect(self._follow_state)
        self.tasks.failed.connect(self.show_error)
        bench.said.connect(self._say)

    def _build(self) -> None:
        """Makes everything that holds words or colours."""
        self.deck, self.steps = Deck(self.bench, self.commands), StepBar(self.bench, self.commands)
        layout = QVBoxLayout(centre := QWidget())
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.deck, 1)
        layout.addWidget(self.steps)
        self.menus = Menus(self.bench, self.commands, self.deck, self.switch_language, self.switch_theme)
        self.setMenuBar(self.menus)
        for bar in self.findChildren(QToolBar):
            self.removeToolBar(bar)
            bar.deleteLater()
        self._tool_bar = self.menus.tool_bar()
        self.addToolBar(self._tool_bar)
        self._fit_frame(self.height() < _LOW_WINDOW)
        self.deck.currentChanged.connect(self._follow_state)
        self.deck.currentChanged.connect(self._follow_steps)
        self.setCentralWidget(centre)
        self._follow_steps()
        self._follow_state()

    def _fit_frame(self, low: bool) -> None:
        """A low window, as at 150% on a small laptop, does without the tool bar."""
        self._tool_bar.setVisible(not low)
        self.deck.fit(low)

    def event(self, event: QEvent) -> bool:
        with right_of_way() if event.type() == QEvent.Type.UpdateRequest else nullcontext():
            return super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if (low := self.height() < _LOW_WINDOW) != self._tool_bar.isHidden():
            self._fit_frame(low)
            self._follow_steps()

    def switch_language(self, language: str) -> None:
        self.bench.preferences.language = language
        theme.speak(language)
        self._rebuild()

    def switch_theme(self) -> None:
        preferences = self.bench.preferences
        preferences.is_dark = not preferences.is_dark
        theme.colour_in(preferences.is_dark)
        self._rebuild()

    def _rebuild(self) -> None:
        for task in self.tasks.running:
            if task.lane not in (READING, self.recovery):
                self.tasks.cancel(task.lane)
        self.statusBar().clearMessage()
        index, face = self.deck.currentIndex(), self.bench.face
        self.tasks.changed.disconnect(self._follow_state)
        self.deck.retire()
        self._build()
        self.tasks.changed.connect(self._follow_state)
        self.deck.setCurrentIndex(index)
        if face is not None:
            self.deck.show_face(face)

    def _follow_document(self) -> None:
        self.deck.follow_document()
        self._follow_steps()
        self._follow_state()

    def _follow_steps(self) -> None:
        self.steps.follow(has_room=self.height() >= _LOW_WINDOW or not self.bench.has_data)

    def _follow_state(self) -> None:
        name = self.document.path.name if self.document.path else tr("New project")
        self.setWindowTitle(f"{name}[*] - TunnelRisk")
        self.setWindowModified(self.document.modified)
        self.menus.follow()

    def _say(self, text: str) -> None:
        self.statusBar().showMessage(text, 15_000)

    def show_error(self, error: BaseException) -> None:
        if isinstance(error, FileError):
            dialogs.tell(self, [problem.description for problem in error.problems])
            return
        logging.getLogger(__name__).error("unexpected error", exc_info=error)
        self.recovery.keep()
        if not any(box.isVisible() for box in self.findChildren(QMessageBox)):  # one in painting comes again and again
            apology = T("Something went wrong inside TunnelRisk. Your work is still open; save it under a new name.")
            dialogs.tell(self, [apology, T("The details are in {path}", path=str(self.bench.preferences.log_file))])

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(_local_files(event.mimeData())))

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _local_files(event.mimeData()):
            event.acceptProposedAction()
            self.commands.open_files(*paths)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.bench.finish_editing()
        if not self.commands.project.gives_up_drafts():
            event.ignore()
        elif self.document.modified and self.document.project is not self._given_up:
            event.ignore()
            self.commands.project.after_keeping_work(self._close_anyway)
        elif self._stays_for_writing():
            event.ignore()
        else:
            self.tasks.shut_down()
            self.recovery.end()
            event.accept()

    def _stays_for_writing(self) -> bool:
        question = T("A file is still being written. Quit without it?")
        writing = any(task.writes for task in self.tasks.running)
        return writing and dialogs.ask(self, question, Button.Yes | Button.No) != Button.Yes

    def _close_anyway(self) -> None:
        self._given_up = self.document.project
        QTimer.singleShot(0, self, self.close)


def _local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
