"""Brings a file or pasted text into the tab that it is for."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from engine.base.disk import read_bytes
from engine.base.i18n import T, tr
from engine.base.progress import Progress
from engine.importing.importer import Imported, Reading, interpret
from engine.methods.catalogue import METHODS
from engine.methods.common.method import Method
from engine.methods.faulttree.inputs.open_psa import read_open_psa
from engine.project.project import Project
from engine.sheets.corrections import Corrections
from engine.sheets.formats import is_xml, read_sheets
from engine.sheets.sheet import Sheet
from gui import dialogs
from gui.commands.import_preview import ImportPreview
from gui.workbench import READING, Workbench

_XML_METHOD = METHODS["faulttree"]


def _best_reading(
    sheets: Sequence[Sheet],
    first: Method | None,
    project: Project,
    corrections: Mapping[str, Corrections],
    progress: Progress,
) -> Reading:
    """For the current tab's method if it finds data there; or else for the one that recognises most."""
    readings = []
    for method in dict.fromkeys(filter(None, (first, *METHODS.values()))):
        readings.append(interpret(sheets, method, project, corrections[method.key], progress))
        if method is first and _recognised(readings[0])[1]:
            return readings[0]
    return max(readings, key=_recognised)


def _recognised(reading: Reading) -> tuple[bool, int, bool]:
    columns = sum(len(block.matches) for block in reading.blocks if block.spec.essential and len(block.matches) > 1)
    tables = reading.imported.tables if reading.imported else {}
    return bool(columns and reading.imported), columns, any(tables.get(s.key) for s in reading.specs if s.essential)


class ImportCommands:
    def __init__(self, bench: Workbench, window: QWidget) -> None:
        self._bench, self._window = bench, window

    def choose_and_import(self) -> None:
        bench, window, patterns = self._bench, self._window, "*.xlsx *.xlsm *.xls *.csv *.tsv *.txt *.xml"
        if path := dialogs.file_to_open(window, T("Import"), bench.preferences.folder, T("Sheets"), patterns):
            self.import_from(path)

    def import_from(self, path: Path) -> None:
        self._start(path.name, lambda: read_bytes(path), lambda: self._bench.preferences.remember(path))

    def import_clipboard(self) -> None:
        content = QApplication.clipboard().text().encode("utf-8-sig", "replace")
        self._start(tr("the clipboard"), lambda: content if len(content) > 3 else b"", lambda: None)

    def _start(self, name: str, content_of: Callable[[], bytes], then: Callable[[], None]) -> None:
        bench, window = self._bench, self._window
        project, first = bench.document.project, bench.method
        corrections = {key: bench.preferences.corrections(key) for key in METHODS}

        def read(progress: Progress) -> Imported | tuple[Sequence[Sheet], Reading]:
            if is_xml(content := content_of()):
                return Imported(read_open_psa(name, content), {}, [])
            sheets = read_sheets(name, content, progress.part(0, 0.7))
            return sheets, _best_reading(sheets, first, project, corrections, progress.part(0.7, 1)).counted()

        def apply(method: Method, imported: Imported) -> None:
            bench.finish_editing()
            bench.show(method)
            bench.restarted.emit(method.key)
            bench.document.apply(T("import"), imported.applied_to(bench.document.project, method))
            bench.say(T("Imported {name}. Undo brings back what was there before.", name=name))
            then()

        def preview(outcome: Imported | tuple[Sequence[Sheet], Reading]) -> None:
            if isinstance(outcome, Imported):
                apply(_XML_METHOD, outcome)
                return
            sheets, method = outcome[0], outcome[1].method
            dialog = ImportPreview(
                name,
                outcome[1],
                corrections[method.key],
                lambda c, p: interpret(sheets, method, project, c, p).counted(),
                bench.tasks,
                window,
            )

            def accepted() -> None:
                if dialog.remember.isChecked():
                    bench.preferences.remember_corrections(method.key, dialog.corrections)
                if dialog.reading.imported:
                    apply(method, dialog.reading.imported)

            dialog.accepted.connect(accepted)
            dialog.open()

        bench.tasks.start(READING, T("Importing"), read, preview)
