"""Runs a method's own commands."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from engine.base.i18n import T, joined
from engine.base.problems import FileProblem
from engine.methods.common.commands import Command, Export, Forms, Gather, ImportLine, Rewrite
from engine.methods.common.method import Method
from engine.project.topics import TOPICS
from engine.tables.table import Inputs
from gui import dialogs
from gui.commands.line_import import LineImport
from gui.widgets import action
from gui.workbench import READING, Workbench

_Outcome = tuple[Inputs, Sequence[FileProblem]]


class ToolMenu(QMenu):
    def __init__(self, bench: Workbench, method: Method, window: QWidget) -> None:
        super().__init__(window)
        self._bench, self._window, self._method = bench, window, method
        self._line_import = LineImport(bench, method, window)
        for command in method.commands():
            title = str(command.title) + ("" if isinstance(command, Rewrite) else "…")
            self.addAction(action(self, title, partial(self._run, command)))

    def _run(self, command: Command) -> None:
        bench, window = self._bench, self._window
        bench.finish_editing()
        project = bench.document.project
        inputs = project.inputs(self._method)
        if isinstance(command, Export):
            self._export(command, inputs)
        elif isinstance(command, Forms):
            tunnel = joined(map(project.detail, ("project", "tunnel")), " · ")
            if folder := dialogs.folder_to_write(window, command.title, bench.preferences.folder):
                bench.write(folder, lambda _: command.write(inputs, folder, tunnel))
        elif isinstance(command, ImportLine):
            self._line_import.run(command)
        elif isinstance(command, Rewrite):
            target = TOPICS[command.target]
            self._change(command, target, lambda: (command.apply(inputs, project.inputs(target)), ()))
        elif paths := dialogs.files_to_open(
            window, command.title, bench.preferences.folder, T("Sheets"), "*.xls* *.ods *.csv"
        ):
            self._change(command, self._method, lambda: command.read(inputs, paths))

    def _export(self, command: Export, inputs: Inputs) -> None:
        bench = self._bench
        suggestion = bench.suggested_path(self._method.report_title, command.suffix)
        if path := dialogs.file_to_write(self._window, command.title, suggestion, command.suffix[1:].upper()):
            bench.write(path, lambda _: command.write(inputs, path))

    def _change(self, command: Rewrite | Gather, target: Method, work: Callable[[], _Outcome]) -> None:
        bench, project = self._bench, self._bench.document.project

        def apply(outcome: _Outcome) -> None:
            if bench.document.project is not project:
                dialogs.tell(self._window, [dialogs.CHANGED_MEANWHILE])
                return
            inputs, problems = outcome
            bench.document.apply(command.title, project.with_inputs(target, inputs))
            bench.show(target, command.table)
            if problems:
                dialogs.tell(self._window, [problem.description for problem in problems])

        bench.tasks.start(READING, command.title, lambda _: work(), apply)
