"""Imports a line from a drawing."""

import importlib
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from engine.base.i18n import T
from engine.base.progress import Progress
from engine.methods.common.cad.lines import CadDrawing
from engine.methods.common.cad.profile import Placement
from engine.methods.common.commands import ImportLine
from engine.methods.common.method import Method
from gui import dialogs
from gui.workbench import READING, Workbench


def _read(path: Path, progress: Progress) -> CadDrawing:
    from engine.methods.common.cad.dxf import read_dxf

    importlib.import_module("gui.plots.view")  # like ezdxf it is slow to load, and here that stalls nothing
    return read_dxf(path, progress)


class LineImport:
    def __init__(self, bench: Workbench, method: Method, window: QWidget) -> None:
        self._bench, self._method, self._window = bench, method, window
        self._placements: dict[Path, Placement] = {}  # so that the lines of one drawing fit together

    def run(self, command: ImportLine) -> None:
        bench = self._bench
        if path := dialogs.file_to_open(self._window, command.title, bench.preferences.folder, "DXF", "*.dxf *.dwg"):
            ask = partial(self._ask, command, path, bench.selected_item())
            bench.tasks.start(READING, command.title, partial(_read, path), ask)

    def _ask(self, command: ImportLine, path: Path, item: int | None, drawing: CadDrawing) -> None:
        from gui.commands.line_dialog import LineDialog

        bench, method = self._bench, self._method
        bench.finish_editing()
        bench.preferences.remember_folder(path)
        inputs = bench.document.project.inputs(method)
        dialog = LineDialog(command, drawing, command.owners(inputs), item, self._placements.get(path), self._window)

        def apply() -> None:
            project = bench.document.project
            if project.inputs(method) is not inputs:
                dialogs.tell(self._window, [dialogs.CHANGED_MEANWHILE])
                return
            self._placements[path] = dialog.form.placement
            label = T("importing “{line}” from {name}", line=dialog.slot.name, name=path.name)
            bench.document.apply(label, project.with_inputs(method, dialog.edited()))
            bench.show(method, dialog.slot.table)

        dialog.accepted.connect(apply)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()
