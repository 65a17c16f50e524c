"""The main window."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QMimeData, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QMainWindow, QMessageBox, QStackedWidget, QTabWidget, QToolBar

from engine.base.disk import file_name
from engine.base.i18n import T, Words, joined, tr
from engine.base.problems import FileError
from engine.base.progress import Progress
from engine.methods.catalogue import METHODS
from engine.methods.common.method import Assessment, Method
from engine.project.document import Document
from engine.project.project import Project
from engine.project.storage import is_project_file
from engine.reports.summary import methods_with_data
from gui import dialogs, theme
from gui.commands.importing import ImportCommands
from gui.commands.project import READING, ProjectCommands
from gui.commands.recovery import Recovery
from gui.commands.reports import ReportCommands
from gui.commands.tools import ToolMenu
from gui.commands.workbooks import WorkbookCommands
from gui.dialogs import Button
from gui.menus import Menus
from gui.preferences import Preferences
from gui.status import TaskStatus
from gui.tabs.method_tab import MethodTab
from gui.tabs.overview import OverviewTab
from gui.tasks import Tasks

_Outcome = TypeVar("_Outcome")
_LOW_WINDOW = 560


class MainWindow(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences, self.document, self.tasks = preferences, Document(), Tasks()
        self.assessments: dict[str, Assessment] = {}  # the latest of each method; its inputs tell if it is current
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
        """Makes everything that holds words. A method's tab is filled when it is first opened."""
        self.menus = Menus(self)
        self.setMenuBar(self.menus)
        for bar in self.findChildren(QToolBar):
            self.removeToolBar(bar)
            bar.deleteLater()
        self._tool_bar = self.menus.tool_bar()
        self.addToolBar(self._tool_bar)
        self.tabs: dict[str, MethodTab] = {}
        self.overview, self.tab_widget = OverviewTab(self), QTabWidget(documentMode=True)
        self.tab_widget.addTab(self.overview, tr("Overview"))
        self._holders = {key: QStackedWidget() for key in METHODS}
        for key, method in METHODS.items():
            self.tab_widget.setTabToolTip(
                self.tab_widget.addTab(self._holders[key], ""), f"{method.question}\n{method.name}"
            )
        self._fit_frame(self.height() < _LOW_WINDOW)
        self.tab_widget.currentChanged.connect(self._open_tab)
        self.setCentralWidget(self.tab_widget)
        self._follow_state()

    def _fit_frame(self, low: bool) -> None:
        """A low window, as at 150% on a small laptop, does without the tool bar and the methods' names."""
        self._tool_bar.setVisible(not low)
        height = (1 if low else 2) * self.fontMetrics().lineSpacing() + 14
        smaller = "QTabBar { font-size: 11px }" if low else ""  # or the last tab is out of sight
        self.tab_widget.tabBar().setStyleSheet(f"QTabBar::tab {{ height: {height}px }} {smaller}")
        for index, method in enumerate(METHODS.values(), 1):
            self.tab_widget.setTabText(index, str(method.question) if low else self.tab_widget.tabToolTip(index))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if (low := self.height() < _LOW_WINDOW) != self._tool_bar.isHidden():
            self._fit_frame(low)

    def _open_tab(self) -> None:
        self.finish_editing()
        if (method := self.method) and method.key not in self.tabs:
            starters = (self.menus.example, self.menus.import_, self.menus.template)
            tab = self.tabs[method.key] = MethodTab(method, self.document, self.tasks, self.assessments, starters)
            if method.commands():
                tab.inputs.offer(ToolMenu(self, tab))
            self._holders[method.key].addWidget(tab)
        self._follow_state()

    @property
    def method(self) -> Method | None:
        """None on the overview."""
        return [None, *METHODS.values()][self.tab_widget.currentIndex()]

    @property
    def tab(self) -> MethodTab | None:
        return self.tabs.get(self.method.key) if self.method else None

    @property
    def has_data(self) -> bool:
        return bool(methods_with_data(self.document.project))

    def show_method(self, method: Method) -> MethodTab:
        self.tab_widget.setCurrentWidget(self._holders[method.key])
        return self.tabs[method.key]

    def show_row(self, method: str, row: int) -> None:
        self.show_method(METHODS[method]).show_row(row)

    def take_assessments(self, made: Mapping[str, Assessment]) -> None:
        """Assessments that were made for the overview or a report, so that every tab agrees with them."""
        new = {key: one for key, one in made.items() if one is not self.assessments.get(key)}
        self.assessments.update(new)
        for key in new.keys() & self.tabs.keys():
            self.tabs[key].assess()
        if new:
            QTimer.singleShot(0, self.overview, self.overview.follow_document)

    def switch_language(self, language: str) -> None:
        self.preferences.language = language
        theme.speak(language)
        for task in self.tasks.running:
            if task.lane not in (READING, self.recovery):
                self.tasks.cancel(task.lane)
        self.statusBar().clearMessage()
        index = self.tab_widget.currentIndex()
        self.tasks.changed.disconnect(self._follow_state)
        self._build()
        self.tasks.changed.connect(self._follow_state)
        self.tab_widget.setCurrentIndex(index)

    def _follow_document(self) -> None:
        for tab in self.tabs.values():
            tab.follow_document()
        self.overview.follow_document()
        self._follow_state()

    def _follow_state(self) -> None:
        name = self.document.path.name if self.document.path else tr("New project")
        self.setWindowTitle(f"{name}[*] - TunnelRisk")
        self.setWindowModified(self.document.modified)
        self.menus.follow()

    def finish_editing(self) -> None:
        self.overview.finish_editing()
        for tab in self.tabs.values():
            tab.inputs.editor.finish_editing()

    def project_as_typed(self) -> Project:
        """The project with the cell that is being typed, which stays open."""
        project, tab = self.document.project, self.tab
        if (stored := self.overview.register.stored_as_typed()) is not None:
            return replace(project, register=stored)
        if tab is None or (typed := tab.inputs.editor.table_as_typed()) is None:
            return project
        return project.with_table(tab.method, tab.inputs.editor.cells.grid.spec.key, typed)

    def step(self, step: Callable[[], None]) -> None:
        """Takes a step through the history, and shows the table that it changed."""
        before = self.document.project
        step()
        methods = [
            m for key, m in METHODS.items() if before.methods.get(key) is not self.document.project.methods.get(key)
        ]
        if len(methods) == 1:
            old, new = before.inputs(methods[0]), self.document.project.inputs(methods[0])
            changed, inputs = [key for key in new if new[key] != old[key]], self.show_method(methods[0]).inputs
            if changed and inputs.editor.cells.grid.spec.key not in changed:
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
            return
        logging.getLogger(__name__).error("unexpected error", exc_info=error)
        self.recovery.keep()
        if not any(box.isVisible() for box in self.findChildren(QMessageBox)):  # one in painting comes again and again
            apology = T("Something went wrong inside TunnelRisk. Your work is still open; save it under a new name.")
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
