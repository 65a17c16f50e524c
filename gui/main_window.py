"""The main window."""

import logging
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QMimeData, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QMessageBox, QTabWidget, QToolBar

from engine.document import Document
from engine.files.disk import file_name
from engine.files.project_file import is_project_file
from engine.i18n import T, Words, joined, tr
from engine.method import Method
from engine.methods import METHODS
from engine.problems import FileError
from engine.progress import Progress
from engine.project import Project
from gui import dialogs, theme
from gui.dialogs import Button
from gui.import_commands import ImportCommands
from gui.menus import Menus
from gui.method_tab import MethodTab
from gui.preferences import Preferences
from gui.project_commands import READING, ProjectCommands
from gui.recovery import Recovery
from gui.report.commands import ReportCommands
from gui.status import TaskStatus
from gui.tasks import Tasks
from gui.tool_menu import ToolMenu
from gui.workbook_commands import WorkbookCommands

_Outcome = TypeVar("_Outcome")


class MainWindow(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences, self.document, self.tasks = preferences, Document(), Tasks()
        self.project, self.workbooks, self.reports = ProjectCommands(self), WorkbookCommands(self), ReportCommands(self)
        self.imports, self.recovery = ImportCommands(self), Recovery(self)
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

    def _build(self) -> None:
        """Makes everything that holds words."""
        self.menus = Menus(self)
        self.setMenuBar(self.menus)
        for bar in self.findChildren(QToolBar):
            self.removeToolBar(bar)
            bar.deleteLater()
        self.addToolBar(self.menus.tool_bar())
        starters = (self.menus.example, self.menus.import_, self.menus.template)
        self.tabs = [MethodTab(method, self.document, self.tasks, starters) for method in METHODS.values()]
        self._tab_widget = QTabWidget(documentMode=True)
        self._tab_widget.tabBar().setStyleSheet(
            f"QTabBar::tab {{ height: {2 * self.fontMetrics().lineSpacing() + 12}px }}"
        )
        for tab in self.tabs:
            self._tab_widget.addTab(tab, f"{tab.method.question}\n{tab.method.name}")
            if tab.method.commands():
                tab.inputs.offer(ToolMenu(self, tab))
        self._tab_widget.currentChanged.connect(self._follow_state)
        self.setCentralWidget(self._tab_widget)
        self._follow_state()

    @property
    def tab(self) -> MethodTab:
        return self.tabs[self._tab_widget.currentIndex()]

    @property
    def method(self) -> Method | None:
        return self.tab.method

    def show_method(self, method: Method) -> MethodTab:
        self._tab_widget.setCurrentIndex(list(METHODS).index(method.key))
        return self.tab

    def switch_language(self, language: str) -> None:
        self.preferences.language = language
        theme.speak(language)
        method = self.tab.method
        for task in self.tasks.running:
            if task.lane not in (READING, self.recovery):
                self.tasks.cancel(task.lane)
        self.statusBar().clearMessage()
        self.tasks.changed.disconnect(self._follow_state)
        self._build()
        self.tasks.changed.connect(self._follow_state)
        self.show_method(method)

    def _follow_document(self) -> None:
        for tab in self.tabs:
            tab.follow_document()
        self._follow_state()

    def _follow_state(self) -> None:
        name = self.document.path.name if self.document.path else tr("New project")
        self.setWindowTitle(f"{name}[*] - TunnelRisk")
        self.setWindowModified(self.document.modified)
        self.menus.follow()

    def finish_editing(self) -> None:
        self.tab.inputs.editor.finish_editing()

    def project_as_typed(self) -> Project:
        """The project with the cell that is being typed, which stays open."""
        project, editor, method = self.document.project, self.tab.inputs.editor, self.tab.method
        typed = editor.table_as_typed()
        return project if typed is None else project.with_table(method, editor.cells.grid.spec.key, typed)

    def undo(self) -> None:
        self._step(self.document.undo)

    def redo(self) -> None:
        self._step(self.document.redo)

    def _step(self, step: Callable[[], None]) -> None:
        """Takes a step through the history, and shows the table that it changed."""
        before = self.document.project
        step()
        for method in METHODS.values():
            old, new = before.inputs(method), self.document.project.inputs(method)
            if changed := [key for key in new if new[key] is not old[key] and new[key] != old[key]]:
                inputs = self.show_method(method).inputs
                if inputs.editor.cells.grid.spec.key not in changed:
                    inputs.show_table(changed[0])

    def open_file(self, path: Path) -> None:
        (self.project.open if is_project_file(path) else self.imports.import_from)(path)

    def suggested_path(self, name: Words, suffix: str) -> Path:
        stem = file_name(joined((self.document.project.detail("tunnel"), name), " - "))
        return self.preferences.folder / (stem + suffix)

    def write(
        self, path: Path, work: Callable[[Progress], _Outcome], then: Callable[[_Outcome], None] = lambda _: None
    ) -> None:
        def written(outcome: _Outcome) -> None:
            self.preferences.remember_folder(path)
            self.say(T("Saved {path}", path=str(path)))
            then(outcome)

        self.tasks.start(path, T("Saving"), work, written, writes=True)

    def say(self, words: Words) -> None:
        self.statusBar().showMessage(str(words), 15_000)

    def show_error(self, error: BaseException) -> None:
        if isinstance(error, FileError):
            dialogs.tell(self, [problem.description for problem in error.problems])
        else:
            apology = T("Something went wrong inside TunnelRisk. Your work is still open; save it under a new name.")
            logging.getLogger(__name__).error("unexpected error", exc_info=error)
            self.recovery.keep()
            if not any(
                box.isVisible() for box in self.findChildren(QMessageBox)
            ):  # one in painting comes again and again
                dialogs.tell(self, [apology, T("The details are in {path}", path=str(self.preferences.log_file))])

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(len(_local_files(event.mimeData())) == 1)

    def dropEvent(self, event: QDropEvent) -> None:
        for path in _local_files(event.mimeData())[:1]:
            event.acceptProposedAction()
            self.open_file(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.finish_editing()
        if self.document.modified and self.document.project is not self._given_up:
            event.ignore()
            self.project.after_keeping_work(self._close_anyway)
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
