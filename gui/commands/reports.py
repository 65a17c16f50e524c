"""Reports and notices, previewed, printed or saved: for the current tab, a face or the whole tunnel."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QApplication, QWidget

from engine.base.i18n import T, Words, tr
from engine.base.problems import FileError
from engine.base.progress import Progress
from engine.clearance.assessing import Assessments, assess_all, topics_with_data
from engine.clearance.decisions import Clearance
from engine.project.journal import Record
from engine.project.topics import TOPICS
from engine.reports.daily.issued import reprint
from engine.reports.full_report import CHAPTERS, full_report
from engine.reports.notice import Notice, draft_notices
from engine.reports.report import Report, compose
from engine.reports.summary import provenance_cautions
from gui import dialogs
from gui.report.chapters_dialog import ChaptersDialog
from gui.report.layout import Pages, draw_figures
from gui.report.output import docx_writer, write_pdf
from gui.report.preview import Preview
from gui.workbench import Workbench

_PREPARING = T("Preparing the report")


_Written = tuple[Sequence[Report], Assessments]
_Done = Callable[[Sequence[int]], None]  # with the pages that were put out


class ReportCommands:
    def __init__(self, bench: Workbench, window: QWidget, issue: Callable[[Sequence[Record]], None]) -> None:
        self._bench, self._window, self._issue, self._chapters = bench, window, issue, list(CHAPTERS)

    def _with_pages(
        self, write: Callable[[Progress], _Written], use: Callable[[Pages], object], label: Words = _PREPARING
    ) -> None:
        bench, window, project = self._bench, self._window, self._bench.document.project

        def lay_out(written: _Written) -> None:
            reports, assessments = written
            bench.take_assessments(assessments)
            bench.tasks.start(self, _PREPARING, partial(Pages, reports, draw_figures(reports[0])), ready, writes=True)

        def ready(pages: Pages) -> None:
            if not bench.document.project.has_inputs_of(project):
                dialogs.tell(window, [T("The inputs changed while the report was being made. Make it again.")])
                return
            use(pages)
            if warnings := pages.warnings():
                dialogs.tell(QApplication.activeModalWidget() or window, warnings)

        bench.tasks.start(self, label, write, lay_out, writes=True)

    def _of_current_tab(self, use: Callable[[Pages], object]) -> None:
        if self._bench.face is not None:
            self.notice(self._bench.face)
            return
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
            return [compose(method, project, assessment.result, problems, item, progress)], {}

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

    def notice(self, face: int | None = None) -> None:
        """For one face, or for all. A notice counts as issued once it is printed or saved."""
        bench, document, drafts = self._bench, self._bench.document, list[Notice]()
        project, known, opening, by = document.project, dict(bench.assessments), document.opening, document.user
        if bench.drafts:
            dialogs.tell(self._window, [T("An entry in the Today tab has not been saved. Save or clear it first.")])
            return

        def write(progress: Progress) -> _Written:
            assessments = assess_all(project, known, progress, fully=True)
            clearance, cautions = Clearance(project, assessments, progress), provenance_cautions(project, assessments)
            drafts.extend(draft_notices(project, clearance, cautions, by, face))
            return [one.report for one in drafts], assessments

        def issued(pages: Sequence[int]) -> None:
            if document.opening == opening:
                self._issue([drafts[page].record for page in sorted(set(pages))])

        self._with_pages(write, partial(self._show, editable=False, then=issued), self._label_for_tunnel())

    def reprint(self, notice: Record) -> None:
        self._with_pages(lambda _: ([reprint(notice)], {}), partial(self._show, editable=False))

    def _show(self, pages: Pages, editable: bool = True, then: _Done = lambda _: None) -> None:
        commands = {
            tr("&Print…"): partial(self._print, pages, then),
            tr("&Save as PDF…"): partial(self._save, pages, then=then),
        }
        if editable:
            commands[tr("Save as &Word…")] = partial(self._save, word=True, pages=pages)
        Preview(pages, self._window, commands).open()

    def preview(self) -> None:
        self._of_current_tab(self._show)

    def print(self) -> None:
        self._of_current_tab(self._print)

    def save(self, word: bool) -> None:
        self._of_current_tab(partial(self._save, word=word))

    def _save(self, pages: Pages, word: bool = False, then: _Done = lambda _: None) -> bool:
        suffix, kind = (".docx", T("Word documents")) if word else (".pdf", T("PDF files"))
        suggestion = self._bench.suggested_path(pages.report.title, suffix)
        if path := dialogs.file_to_write(self._window, T("Save the report"), suggestion, kind):
            write = docx_writer(pages) if word else partial(write_pdf, pages)
            self._bench.write(path, partial(write, path), lambda _: then(range(len(pages))))
        return path is not None

    def _print(self, pages: Pages, then: _Done = lambda _: None) -> bool:
        from gui.report.printing import choose_printer, chosen_pages, print_pages  # it looks for printers, slowly

        if not (printer := choose_printer(pages, self._window)):
            return False
        numbers = chosen_pages(pages, printer)

        def sent(_: None) -> None:
            self._bench.say(T("The report was sent to the printer."))
            then(numbers)

        self._bench.tasks.start(
            id(printer), T("Printing"), partial(print_pages, pages, printer, numbers), sent, writes=True
        )
        return True
