"""Preview, print and PDF, for the current tab."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtGui import QPageSize
from PySide6.QtWidgets import QApplication

from engine.i18n import T
from engine.problems import FileError
from engine.progress import Cancelled, Progress
from engine.report import Report, compose, in_tables
from gui import dialogs
from gui.report.layout import DOTS_PER_INCH, Pages, draw_figures
from gui.report.output import A4, paint_pages, write_pdf
from gui.report.preview import Preview

if TYPE_CHECKING:
    from gui.main_window import MainWindow

_PREPARING = T("Preparing the report")


class ReportCommands:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window

    def _with_pages(self, use: Callable[[Pages], object]) -> None:
        window, tab = self._window, self._window.tab
        project, assess = tab.snapshot()
        method, item = tab.method, tab.results.overview.item if tab.assessment else None

        def write(progress: Progress) -> Report:
            assessment = assess(progress)
            if not assessment.result:
                raise FileError(T("Nothing can be assessed yet."))
            problems = [*project.import_notes.get(method.key, ()), *in_tables(method, assessment)]
            return compose(method, project, assessment.result, problems, item, progress)

        def lay_out(report: Report) -> None:
            drawings = draw_figures(report)
            window.tasks.start(self, _PREPARING, lambda progress: Pages(report, drawings, progress), ready, writes=True)

        def ready(pages: Pages) -> None:
            if window.document.project is not project:
                dialogs.tell(window, [T("The inputs changed while the report was being made. Make it again.")])
                return
            use(pages)
            if warnings := pages.warnings():
                dialogs.tell(QApplication.activeModalWidget() or window, warnings)

        window.tasks.start(self, _PREPARING, write, lay_out, writes=True)

    def preview(self) -> None:
        self._with_pages(lambda p: Preview(p, self._window, lambda: self._print(p), lambda: self._save(p)).open())

    def print(self) -> None:
        self._with_pages(self._print)

    def save_pdf(self) -> None:
        self._with_pages(self._save)

    def _save(self, pages: Pages) -> bool:
        suggestion = self._window.suggested_path(pages.report.title, ".pdf")
        if path := dialogs.file_to_write(self._window, T("Save the report"), suggestion, T("PDF files")):
            self._window.write(path, lambda progress: write_pdf(pages, path, progress))
        return path is not None

    def _print(self, pages: Pages) -> bool:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter  # it looks for printers, which can be slow

        printer = QPrinter()
        printer.setPageSize(QPageSize(A4))
        printer.setDocName(str(pages.report.title))
        dialog = QPrintDialog(printer, self._window)
        dialog.setMinMax(1, len(pages))
        accepted = dialog.exec()
        dialog.deleteLater()
        if not accepted:
            return False
        printer.setFullPage(True)
        printer.setResolution(DOTS_PER_INCH)
        wanted = printer.pageRanges()
        numbers = [page for page in range(len(pages)) if wanted.isEmpty() or wanted.contains(page + 1)]
        if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
            numbers.reverse()
        if not printer.supportsMultipleCopies():
            numbers *= printer.copyCount()

        def send(progress: Progress) -> None:
            try:
                paint_pages(pages, printer, numbers, progress)
            except Cancelled:
                printer.abort()
                raise

        sent = T("The report was sent to the printer.")
        self._window.tasks.start(id(printer), T("Printing"), send, lambda _: self._window.say(sent), writes=True)
        return True
