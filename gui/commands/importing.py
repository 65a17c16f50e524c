"""Brings files or pasted text into the tabs that they are for."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from engine.base.i18n import T, joined, tr
from engine.base.progress import Progress
from engine.importing.importer import Search, Source
from engine.importing.placing import Mode
from engine.importing.plan import Modes, Plan, plan_import
from engine.project.storage import is_project_file
from engine.project.topics import TUNNEL
from engine.sheets.corrections import TopicCorrections, overlaid
from gui import dialogs
from gui.commands.import_preview import ImportPreview
from gui.workbench import READING, Workbench

_PATTERNS = "*.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt *.xml *.htm *.html *.mht"


class ImportCommands:
    def __init__(self, bench: Workbench, window: QWidget, merge: Callable[[Path], None]) -> None:
        self._bench, self._window, self._merge = bench, window, merge

    def choose_and_import(self) -> None:
        folder = self._bench.preferences.folder
        if paths := dialogs.files_to_open(self._window, T("Import"), folder, T("Sheets"), _PATTERNS):
            self.import_from(*paths)

    def import_from(self, *paths: Path) -> None:
        if len(paths) == 1 and is_project_file(paths[0]):
            self._merge(paths[0])
        else:
            self._start([partial(Source.at, path) for path in paths], paths)

    def import_clipboard(self) -> None:
        text = QApplication.clipboard().text()
        content = text.encode("utf-8-sig", "replace") if text else b""
        self._start([partial(Source.of, tr("the clipboard"), content)], ())

    def _start(self, readers: Sequence[Callable[[Progress], Source]], paths: Sequence[Path]) -> None:
        bench = self._bench
        bench.finish_editing()
        project, in_front, sources = bench.document.project, bench.method, list[Source]()
        known = overlaid(bench.preferences.corrections, project.corrections)

        def plan(corrections: TopicCorrections, modes: Modes, progress: Progress) -> Plan:
            search = Search(in_front or TUNNEL, corrections=corrections)
            return plan_import(sources, project, search, progress, modes, in_front)

        def read(progress: Progress) -> Plan:
            share = 0.7 / len(readers)
            sources.extend(reader(progress.part(at * share, (at + 1) * share)) for at, reader in enumerate(readers))
            return plan(known, {}, progress.part(0.7, 1))

        def preview(first: Plan) -> None:
            if bench.document.project is not project:  # it was edited meanwhile
                self._start(readers, paths)
                return
            dialog = ImportPreview(first, known, plan, bench.tasks, self._window)
            dialog.accepted.connect(lambda: self._apply(dialog, known, paths))
            dialog.open()

        bench.tasks.start(READING, T("Importing"), read, preview)

    def _apply(self, dialog: ImportPreview, known: TopicCorrections, paths: Sequence[Path]) -> None:
        bench, plan = self._bench, dialog.plan
        if dialog.remember.isChecked():
            bench.preferences.remember_corrections(known, dialog.corrections)
        if bench.document.project is not plan.before:
            dialogs.tell(self._window, [dialogs.CHANGED_MEANWHILE])
            return
        if not plan.imports_anything:
            if plan.after != plan.before:
                bench.document.apply(T("import"), plan.after)
            bench.say(T("The corrections were reset. Nothing was imported."))
            return
        parts = [part for part in plan.parts if part.mode is not Mode.LEAVE]
        topics = list(dict.fromkeys(part.topic for part in parts))
        if bench.method not in topics and bench.face is None:
            bench.show(topics[0] if len(topics) == 1 else None)
        for topic in topics:
            bench.restarted.emit(topic.key)
        if plan.after != plan.before:
            bench.document.apply(T("import"), plan.after)
        names = joined(dict.fromkeys(part.file for part in parts))
        bench.say(T("Imported {name}. Undo brings back what was there before.", name=names))
        for path in paths:
            bench.preferences.remember(path)
