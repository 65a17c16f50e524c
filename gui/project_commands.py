"""New, open and save."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from engine.files.project_file import SUFFIX, load_project, save_project
from engine.i18n import T
from engine.project import Project
from gui import dialogs
from gui.details_dialog import DetailsDialog
from gui.dialogs import Button

if TYPE_CHECKING:
    from gui.main_window import MainWindow

READING = "reading"  # the lane of opening and importing
_KIND = T("TunnelRisk projects")


class ProjectCommands:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._document, self._tasks = window, window.document, window.tasks

    def after_keeping_work(self, go_on: Callable[[], object]) -> None:
        """Goes on once the open project is saved, or the user has given it up."""
        self._window.finish_editing()
        question = T("The project has changes that are not saved. Save them?")
        choices = Button.Save | Button.Discard | Button.Cancel
        answer = dialogs.ask(self._window, question, choices) if self._document.modified else Button.Discard
        if answer == Button.Save:
            self.save(lambda: self.after_keeping_work(go_on))  # asks again if there were edits meanwhile
        elif answer == Button.Discard:
            go_on()

    def _start(self, project: Project, path: Path | None) -> None:
        self._tasks.cancel(READING)
        for tab in self._window.tabs:
            tab.start_over()
        self._document.reset(project, path)

    def new(self) -> None:
        self.after_keeping_work(lambda: self._start(Project(), None))

    def choose_and_open(self) -> None:
        folder = self._window.preferences.folder
        if path := dialogs.file_to_open(self._window, T("Open a project"), folder, _KIND, f"*{SUFFIX}"):
            self._window.open_file(path)

    def open(self, path: Path) -> None:
        def loaded(project: Project) -> None:
            self._window.preferences.remember(path)
            self.after_keeping_work(lambda: reopen(project))

        def reopen(project: Project) -> None:
            # The file may be the one that was saved a moment ago, in answer to the question.
            just_saved = self._document.path == path and not self._document.modified
            self._start(load_project(path) if just_saved else project, path)

        self._tasks.start(READING, T("Opening"), lambda _: load_project(path), loaded)

    def save(self, then: Callable[[], object] = lambda: None) -> None:
        if self._document.path:
            self._save_to(self._document.path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Callable[[], object] = lambda: None) -> None:
        suggestion = self._document.path or self._window.suggested_path(T("Project"), SUFFIX)
        if path := dialogs.file_to_write(self._window, T("Save the project"), suggestion.with_suffix(SUFFIX), _KIND):
            self._save_to(path, then)

    def _save_to(self, path: Path, then: Callable[[], object]) -> None:
        self._window.finish_editing()
        project, opening = self._document.project, self._document.opening

        def saved() -> None:
            self._window.preferences.remember(path)
            if self._document.opening == opening:  # or another project would take this one's file
                self._document.mark_saved(project, path)
                then()

        self._window.write(path, lambda _: save_project(project, path), saved)

    def edit_details(self) -> None:
        dialog = DetailsDialog(self._document.project, self._window)
        if dialog.exec() and dialog.details() != self._document.project.details:
            self._document.apply(T("project details"), replace(self._document.project, details=dialog.details()))
        dialog.deleteLater()
