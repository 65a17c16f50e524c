"""Runs a method's own commands."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from engine.base.i18n import T
from engine.base.problems import FileError, FileProblem
from engine.methods.catalogue import METHODS
from engine.methods.common.commands import Command, Export, Gather, Rewrite
from engine.methods.common.method import Method
from engine.tables.table import Inputs
from gui import dialogs
from gui.commands.project import READING
from gui.tabs.method_tab import MethodTab
from gui.widgets import action

if TYPE_CHECKING:
    from gui.main_window import MainWindow

_Outcome = tuple[Inputs, Sequence[FileProblem]]


class ToolMenu(QMenu):
    def __init__(self, window: "MainWindow", tab: MethodTab) -> None:
        super().__init__(tab)
        self._window, self._method = window, tab.method
        for command in tab.method.commands():
            title = str(command.title) + ("" if isinstance(command, Rewrite) else "…")
            self.addAction(action(self, title, partial(self._run, command)))

    def _run(self, command: Command) -> None:
        window = self._window
        window.finish_editing()
        project = window.document.project
        inputs = project.inputs(self._method)
        if isinstance(command, Export):
            self._export(command, inputs)
        elif isinstance(command, Rewrite):
            target = METHODS[command.target]
            self._change(command, target, lambda: (command.apply(inputs, project.inputs(target)), ()))
        elif paths := dialogs.files_to_open(
            window, command.title, window.preferences.folder, T("Sheets"), "*.xls* *.csv"
        ):
            self._change(command, self._method, lambda: command.read(inputs, paths))

    def _export(self, command: Export, inputs: Inputs) -> None:
        window, title = self._window, command.title
        if command.suffix:
            suggestion = window.suggested_path(self._method.report_title, command.suffix)
            path = dialogs.file_to_write(window, title, suggestion, command.suffix[1:].upper())
        else:
            path = dialogs.folder_to_write(window, title, window.preferences.folder)
        if path:
            window.write(path, lambda _: command.write(inputs, path))

    def _change(self, command: Rewrite | Gather, target: Method, work: Callable[[], _Outcome]) -> None:
        window, project = self._window, self._window.document.project

        def apply(outcome: _Outcome) -> None:
            if window.document.project is not project:
                window.show_error(FileError(T("The inputs changed meanwhile, so nothing was done. Try again.")))
                return
            window.document.apply(command.title, project.with_inputs(target, outcome[0]))
            window.show_method(target).inputs.show_table(command.table)
            if outcome[1]:
                dialogs.tell(window, [problem.description for problem in outcome[1]])

        window.tasks.start(READING, command.title, lambda _: work(), apply)
