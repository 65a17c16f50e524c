"""Export, templates and examples, for the method of the current tab; and the register's workbook."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from engine.base.i18n import T, Words, joined
from engine.base.progress import Progress
from engine.clearance.assessing import assess_all
from engine.methods.common.method import Assessment, Method
from engine.project.project import Project
from engine.reports.register_workbook import write_register
from gui import dialogs
from gui.dialogs import Button
from gui.workbench import Workbench


def _write(path: Path, method: Method, project: Project, assessment: Assessment | None, progress: Progress) -> None:
    from engine.reports.workbook_writer import write_workbook  # loads XlsxWriter

    write_workbook(path, method, project, assessment, progress)


class WorkbookCommands:
    def __init__(self, bench: Workbench, window: QWidget) -> None:
        self._bench, self._window, self._document = bench, window, bench.document

    def open_example(self) -> None:
        if not (method := self._bench.method):
            return
        question = T("The example will replace this tab's inputs in the open project. Go on?")
        untouched = self._document.project.inputs(method) in (method.blank(), method.first_example())
        if not untouched and dialogs.ask(self._window, question, Button.Yes | Button.No) != Button.Yes:
            return
        self._bench.restarted.emit(method.key)
        project = self._document.project.with_inputs(method, method.first_example()).with_import_notes(method, ())
        self._document.apply(T("example"), project)

    def _choose(self, title: Words, name: Words) -> Path | None:
        suggestion = self._bench.suggested_path(name, ".xlsx")
        return dialogs.file_to_write(self._window, title, suggestion, T("Excel workbooks"))

    def export_register(self) -> None:
        project, known = self._document.project, dict(self._bench.assessments)
        if path := self._choose(T("Risk register"), T("Risk register")):
            self._bench.write(
                path,
                lambda p: write_register(path, project, assess_all(project, known, p.part(0, 0.1)), p.part(0.1, 1)),
            )

    def export(self) -> None:
        if not (method := self._bench.method):
            self.export_register()
            return
        if path := self._choose(T("Export inputs and results"), method.report_title):
            project, assess = self._bench.snapshot(method)
            self._bench.write(path, lambda p: _write(path, method, project, assess(p.part(0, 0.1)), p.part(0.1, 1)))

    def save_template(self, example: bool) -> None:
        if not (method := self._bench.method):
            return
        name = joined((method.report_title, T("example") if example else T("template")), " - ")
        if path := self._choose(T("Save a template"), name):
            # A blank template has the site's own indicators and settings, but none of its data.
            inputs = method.first_example() if example else method.without_data(self._document.project.inputs(method))
            self._bench.write(path, lambda p: _write(path, method, Project().with_inputs(method, inputs), None, p))
