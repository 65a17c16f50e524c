"""New, open and save."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from engine.base.i18n import T
from engine.base.progress import Progress
from engine.project.photos import folder_beside, gather
from engine.project.project import Project
from engine.project.storage import SUFFIX, load_project, save_project, stamp_of
from gui import dialogs
from gui.commands.details_dialog import DetailsDialog
from gui.dialogs import Button
from gui.workbench import READING, Workbench

PROJECTS = T("TunnelRisk projects")


class ProjectCommands:
    def __init__(self, bench: Workbench, window: QWidget) -> None:
        self._bench, self._window, self._document, self._tasks = bench, window, bench.document, bench.tasks

    def gives_up_drafts(self) -> bool:
        question = T("An entry in the Today tab has not been saved. Go on without it?")
        if self._bench.drafts and dialogs.ask(self._window, question, Button.Yes | Button.No) == Button.Yes:
            self._bench.drafts.clear()
            self._bench.drafts_dropped.emit()
        return not self._bench.drafts

    def after_keeping_work(self, go_on: Callable[[], object]) -> None:
        """Goes on once the open project is saved, or the user has given it up."""
        self._bench.finish_editing()
        if not self.gives_up_drafts():
            return
        question = T("The project has changes that are not saved. Save them?")
        choices = Button.Save | Button.Discard | Button.Cancel
        answer = dialogs.ask(self._window, question, choices) if self._document.modified else Button.Discard
        if answer == Button.Save:
            self.save(lambda: self.after_keeping_work(go_on))  # asks again if there were edits meanwhile
        elif answer == Button.Discard:
            go_on()

    def _start(self, project: Project, path: Path | None, stamp: str | None = None) -> None:
        self._tasks.cancel(READING)
        self._bench.restarted.emit("")
        if project.site.inputs["log"]:  # first, or the tab in front would start on the whole tunnel
            self._bench.show_today()
        self._document.reset(project, path, stamp)

    def new(self) -> None:
        self.after_keeping_work(lambda: self._start(Project(), None))

    def open_example(self) -> None:
        from engine.project.example import example_tunnel  # loads the methods

        def start() -> None:
            self._start(example_tunnel(), None)
            self._bench.show(None)

        self.after_keeping_work(start)

    def choose_and_open(self) -> None:
        folder = self._bench.preferences.folder
        if path := dialogs.file_to_open(self._window, T("Open a project"), folder, PROJECTS, f"*{SUFFIX}"):
            self.open(path)

    def open(self, path: Path) -> None:
        def read(_: Progress) -> tuple[str | None, Project]:
            return stamp_of(path), load_project(path)

        def opened(found: tuple[str | None, Project]) -> None:
            self._bench.finish_editing()
            if self._document.project is not given_up:  # it was edited meanwhile
                self.open(path)
                return
            self._bench.preferences.remember(path)
            stamp, project = found
            self._start(project, path, stamp)

        given_up = self._document.project
        self.after_keeping_work(lambda: self._tasks.start(READING, T("Opening"), read, opened))

    def save(self, then: Callable[[], object] = lambda: None) -> None:
        if self._document.path:
            self._save_to(self._document.path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Callable[[], object] = lambda: None) -> None:
        suggestion = self._document.path or self._bench.suggested_path(T("Project"), SUFFIX)
        if path := dialogs.file_to_write(self._window, T("Save the project"), suggestion.with_suffix(SUFFIX), PROJECTS):
            self._save_to(path, then)

    def _save_to(self, path: Path, then: Callable[[], object]) -> None:
        self._bench.finish_editing()
        document, project, opening = self._document, self._document.project, self._document.opening
        if self._tasks.is_running(path):  # the stamp of that save is not known yet
            QTimer.singleShot(50, self._window, lambda: self._save_to(path, then))
            return
        if path == document.path and stamp_of(path) not in (document.stamp, None):
            question = T(
                "{name} has been changed by another window or program since you opened it. Replace those changes with "
                "yours? Choose No to save under another name.",
                name=path.name,
            )
            answer = dialogs.ask(self._window, question, Button.Yes | Button.No | Button.Cancel)
            if answer == Button.No:
                self.save_as(then)
            if answer != Button.Yes:
                return

        folders = self._bench.photo_folders

        def write(_: Progress) -> str | None:
            save_project(project, path)
            gather(project, folder_beside(path), folders)
            return stamp_of(path)

        def saved(stamp: str | None) -> None:
            self._bench.preferences.remember(path)
            if document.opening == opening:  # or another project would take this one's file
                document.mark_saved(project, path, stamp)
                then()

        self._bench.write(path, write, saved)

    def edit_details(self) -> None:
        dialog = DetailsDialog(self._document.project, self._bench.preferences.folder, self._window)
        if dialog.exec() and (edited := dialog.edited(self._document.project)) != self._document.project:
            self._document.apply(T("project details"), edited)
        dialog.deleteLater()
