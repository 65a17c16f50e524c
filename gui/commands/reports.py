"""Preview, print and PDF, for the current tab or the whole tunnel."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtGui import QPageSize
from PySide6.QtWidgets import QApplication, QWidget

from engine.base.i18n import T, Words, tr
from engine.base.problems import FileError
from engine.base.progress import Cancelled, Progress
from engine.clearance.assessing import Assessments, assess_all, topics_with_data
from engine.clearance.decisions import Clearance
from engine.project.topics import TOPICS
from engine.reports.full_report import CHAPTERS, full_report
from engine.reports.notice import notices
from engine.reports.report import Report, compose
from engine.reports.summary import provenance_cautions
from gui import dialogs
from gui.report.chapters_dialog import ChaptersDialog
from gui.report.layout import DOTS_PER_INCH, Pages, draw_figures
from gui.report.output import A4, paint_pages, write_docx, write_pdf
from gui.report.preview import Preview
from gui.workbench import Workbench

_PREPARING = T("Preparing the report")


_Written = tuple[Sequence[Report], Assessments]


class ReportCommands:
    def __init__(self, bench: Workbench, window: QWidget) -> None:
        self._bench, self._window, self._chapters = bench, window, list(CHAPTERS)

    def _with_pages(
        self, write: Callable[[Progress], _Written], use: Callable[[Pages], object], label: Words = _PREPARING
    ) -> None:
        bench, window, project = self._bench, self._window, self._bench.document.project

        def lay_out(written: _Written) -> None:
            bench.take_assessments(written[1])
            drawings = draw_figures(written[0][0])
            bench.tasks.start(
                self, _PREPARING, lambda progress: Pages(written[0], drawings, progress), ready, writes=True
            )

        def ready(pages: Pages) -> None:
            if bench.document.project is not project:
                dialogs.tell(window, [T("The inputs changed while the report was being made. Make it again.")])
                return
            use(pages)
            if warnings := pages.warnings():
                dialogs.tell(QApplication.activeModalWidget() or window, warnings)

        bench.tasks.start(self, label, write, lay_out, writes=True)

    def _of_current_tab(self, use: Callable[[Pages], object]) -> None:
        if not (method := self._bench.method):
            self._of_tunnel(use)
            return
        project, assess = self._bench.snapshot(method)
        item = self._bench.selected_item()

        def write(progress: Progress) -> _Written:
            assessment = assess(progress)
            if not assessment.result:
                raise FileError(T("Nothing can be assessed yet."))
            problems = [
                *project.import_notes.get(method.key, ()),
                *method.located(assessment.inputs, assessment.problems),
            ]
            return [
                compose(
                    method,
                    project,
                    assessment.result,
                    problems,
                    item,
                    progress,
                )
            ], {}

        self._with_pages(write, use)

    def _of_tunnel(self, use: Callable[[Pages], object]) -> None:
        project, known, chapters = self._bench.document.project, dict(self._bench.assessments), self._chapters

        def write(progress: Progress) -> _Written:
            assessments = assess_all(project, known, progress.part(0, 0.9), fully=True)
            return [full_report(project, assessments, chapters, progress.part(0.9, 1))], assessments

        self._with_pages(write, use, self._label_for_tunnel())

    def _label_for_tunnel(self) -> Words:
        waiting = any(TOPICS[key].further_work(one) for key, one in self._bench.assessments.items())
        return T("Running the study, and then preparing the report") if waiting else _PREPARING

    def full(self) -> None:
        empty = TOPICS.keys() - {method.key for method in topics_with_data(self._bench.document.project)}
        dialog = ChaptersDialog(self._chapters, empty, self._window)
        if dialog.exec():
            self._chapters = dialog.chosen()
            self._of_tunnel(self._show)
        dialog.deleteLater()

    def notice(self) -> None:
        project, known = self._bench.document.project, dict(self._bench.assessments)

        def write(progress: Progress) -> _Written:
            assessments = assess_all(project, known, progress, fully=True)
            return notices(
                project, Clearance(project, assessments, progress), provenance_cautions(project, assessments)
            ), assessments

        self._with_pages(write, partial(self._show, editable=False), self._label_for_tunnel())

    def _show(self, pages: Pages, editable: bool = True) -> None:
        commands = {tr("&Print…"): partial(self._print, pages), tr("&Save as PDF…"): partial(self._save, pages)}
        if editable:
            commands[tr("Save as &Word…")] = partial(self._save, word=True, pages=pages)
        Preview(pages, self._window, commands).open()

    def preview(self) -> None:
        self._of_current_tab(self._show)

    def print(self) -> None:
        self._of_current_tab(self._print)

    def save(self, word: bool) -> None:
        self._of_current_tab(partial(self._save, word=word))

    def _save(self, pages: Pages, word: bool = False) -> bool:
        suffix, kind, write = (
            (".docx", T("Word documents"), write_docx) if word else (".pdf", T("PDF files"), write_pdf)
        )
        suggestion = self._bench.suggested_path(pages.report.title, suffix)
        if path := dialogs.file_to_write(self._window, T("Save the report"), suggestion, kind):
            self._bench.write(path, lambda progress: write(pages, path, progress))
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
        self._bench.tasks.start(id(printer), T("Printing"), send, lambda _: self._bench.say(sent), writes=True)
        return True
