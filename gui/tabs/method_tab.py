"""One method's tab: it keeps the result in step with the inputs."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QSplitter,
    QStackedWidget,
    QWidget,
)

from engine.base.i18n import T, tr
from engine.clearance.assessing import assess, basis, has_data, same_basis
from engine.methods.common.method import Assessment, Method, Result
from engine.presentation.blocks import Finding
from engine.presentation.drawing import Change
from gui import theme
from gui.editor.panel import InputPanel
from gui.results.blocks import BlockList
from gui.results.panel import ResultPanel
from gui.tabs.welcome import Starters, Welcome
from gui.widgets import button, focus_next, label
from gui.workbench import Workbench

_STALE_AFTER_MS = 120  # a result that comes sooner replaces the old one without a flicker
_LEAST_ANSWER_WIDTH = 560


class MethodTab(QSplitter):
    def __init__(self, method: Method, bench: Workbench, starters: Starters) -> None:
        super().__init__()
        self.method, self._bench, self._document, self._tasks = method, bench, bench.document, bench.tasks
        self.assessment: Assessment | None = None  # None while the result on screen is stale
        self._shown: tuple[object, tuple[object, ...]] = None, ()
        self._item: int | None = None  # to select in the next result, in place of `_row`
        self._row: int | None = None
        self._is_new = True  # to the user, who has not yet chosen a table
        self.results = ResultPanel(bench.tasks)
        self.inputs = InputPanel(method, bench.document, self.results.listing, bench.tasks)
        hint = T("Or type or paste into the table, or drop a workbook here.")
        self._welcome = Welcome(method.question, method.name, method.introduction, starters, hint)
        self._refusal = BlockList(on_paper=False)
        self._refusal.outlooks = self.results.page.outlooks  # a drag can turn a result into a sketch, and back
        self._answers = QStackedWidget()
        for widget in (self._welcome, self._refusal, self.results):
            self._answers.addWidget(widget)
        self.stale_notice, self._veil = self._make_stale_notice(), QLabel(self)
        self._veil.setStyleSheet(f"background: #c8{theme.screen.window[1:]}")
        self.further_button = button("", self._work_further)
        self.further_button.setStyleSheet("font-weight: bold")
        answer_side = QWidget()
        answer_side.setMinimumWidth(_LEAST_ANSWER_WIDTH)
        layout = QGridLayout(answer_side)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.further_button, 0, 0)
        layout.addWidget(self._answers, 1, 0)
        layout.addWidget(self._veil, 1, 0)
        layout.addWidget(self.stale_notice, 1, 0, Qt.AlignmentFlag.AlignTop)  # over the answer, which so stays put
        layout.setRowStretch(1, 1)
        self.addWidget(self.inputs)
        self.addWidget(answer_side)
        self.setSizes([700, 650])
        bench.preferences.keep_sizes(self, method.key)
        self.setContentsMargins(4, 4, 4, 2)
        self._stale_timer = QTimer(self, singleShot=True, interval=_STALE_AFTER_MS)
        self._stale_timer.timeout.connect(lambda: self._look_stale(True))
        self.inputs.row_chosen.connect(self._follow_inputs)
        self.results.row_chosen.connect(self.inputs.show_row)
        self.results.enlarge_button.clicked.connect(self.enlarge)
        self.results.page.change_asked.connect(self._apply_change)
        self._refusal.change_asked.connect(self._apply_change)
        self._show_inputs()

    def _make_stale_notice(self) -> QWidget:
        notice = QWidget()
        notice.setAutoFillBackground(True)
        layout = QHBoxLayout(notice)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(label(T("Out of date: the inputs have changed since this result."), bold=True), 1)
        layout.addWidget(button(tr("Assess again"), self.assess))
        notice.hide()
        return notice

    def _look_stale(self, stale: bool) -> None:
        self._stale_timer.stop()
        self.stale_notice.setVisible(stale)
        self._answers.setEnabled(not stale)
        self.results.listing.setEnabled(not stale)
        self._veil.setVisible(stale)
        self._veil.raise_()
        self.stale_notice.raise_()

    def _basis(self) -> tuple[object, tuple[object, ...]]:
        return self._document.project.inputs(self.method), basis(self._document.project, self.method)

    def follow_document(self) -> None:
        """An edit in another tab is caught up with when this one is shown."""
        inputs, others = self._basis()
        shown_inputs, shown_others = self._shown
        if inputs is not shown_inputs or (self.isVisible() and not same_basis(others, shown_others)):
            self._show_inputs()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.follow_document()

    def _show_inputs(self) -> None:
        self._shown = self._basis()
        self.inputs.show_inputs(self._document.project.inputs(self.method))
        self.assess()

    def start_over(self) -> None:
        """New data has come: the next result opens at its worst item."""
        self._row = self._item = None
        self.results.page.outlooks.clear()
        self.results.listing.filter.clear()
        for pane in self.inputs.panes.values():
            pane.bar.clear()
        self._set_enlarged(False)
        self.show_table(self.inputs.main_key)
        self._is_new = True

    def show_table(self, key: str) -> None:
        self._is_new = self._is_new and key == self.inputs.main_key
        self.inputs.show_table(key)

    def assess(self) -> None:
        self.assessment = None
        self.further_button.hide()
        self.inputs.main_pane.bar.forget_found()
        project, method = self._document.project, self.method
        if method.key not in project.topics and not has_data(project, method):
            self._tasks.cancel(self)
            self._show(Assessment(project.inputs(method), [], None))
            return
        if ready := self._bench.current(self.method):
            self._tasks.cancel(self)
            self._show(ready)
            return
        if not self._stale_timer.isActive():
            self._stale_timer.start()
        self._tasks.start(self, T("Assessing"), partial(assess, project, method), self._show)

    def _show(self, assessment: Assessment) -> None:
        # Freeing a large result takes as long as showing the next, so the two are kept apart.
        QTimer.singleShot(_STALE_AFTER_MS, self, partial(id, self._bench.assessments.get(self.method.key)))
        self.assessment = self._bench.assessments[self.method.key] = assessment
        self._look_stale(False)
        further = self.method.further_work(assessment)
        self.further_button.setText(str(further or ""))
        self.further_button.setVisible(further is not None)
        is_used = has_data(self._document.project, self.method)
        problems = [problem for problem in assessment.problems if is_used or problem.row is not None]
        self.inputs.show_problems(problems, self._document.project.import_notes.get(self.method.key, ()))
        item, self._item = self._item, None
        if assessment.result is None:
            self.inputs.offer_listing(False)
            self._set_enlarged(False)
        if assessment.result:
            self._answers.setCurrentWidget(self.results)
            self.results.show_result(assessment.result, self._row, item)
            self._show_beside_inputs(assessment.result)
        elif is_used:
            advice = T("Mend the cells listed as problems. A click on one takes you there.")
            self._refusal.show_blocks([Finding(T("Nothing can be assessed yet."), None, advice), *assessment.sketch])
            self._answers.setCurrentWidget(self._refusal)
        else:
            self._answers.setCurrentWidget(self._welcome)
        self._is_new = False

    def _show_beside_inputs(self, result: Result) -> None:
        """Where the main table has a row for each result it is the one list, and new data open at their worst row."""
        table, rows, editor = self.results.overview.rows.table, result.input_rows(), self.inputs.main_editor
        is_graded = bool(rows) and any(field.pinned for field in table.fields)
        self.inputs.main_pane.bar.show_found(table.fields if is_graded else (), rows)
        has_all_rows = len(rows) == table.length
        self.inputs.offer_listing(not (has_all_rows and is_graded))
        if self._is_new and self.inputs.front is editor and not self.inputs.editor.is_being_typed:
            if not (has_all_rows and (is_graded or 2 * len(rows) > editor.cells.grid.length)):
                self.inputs.show_listing()
            elif self.results.overview.item < len(rows):
                self.inputs.show_row(rows[self.results.overview.item])

    def _work_further(self) -> None:
        self.inputs.editor.finish_editing()
        method, first = self.method, self.assessment
        if first and not self._tasks.is_running(self):
            self._tasks.start(self, self.further_button.text(), lambda p: method.work_further(first, p), self._show)

    def _apply_change(self, change: Change) -> None:
        self.inputs.editor.finish_editing()
        shown = self.assessment
        if not shown or (changed := change.apply(shown.inputs)) is shown.inputs:
            return  # the picture that was clicked shows older inputs
        if shown.result:
            item, rows = self.results.overview.item, shown.result.input_rows()
            self._row, self._item = (rows[item], None) if item < len(rows) else (self._row, item)
        self._document.apply(change.name, self._document.project.with_inputs(self.method, changed))

    def show_item(self, item: int) -> None:
        self.start_over()
        if self.assessment and self.assessment.result:
            self.results.overview.select(item)
            self._show_beside_inputs(self.assessment.result)
            self._is_new = False
        else:
            self._item = item
        self.inputs.front.setFocus()

    def _follow_inputs(self, row: int) -> None:
        self._row = row
        if self.assessment and self.assessment.result:
            self.results.show_row(row)

    def next_pane(self) -> None:
        """Tab moves between cells, so the keyboard needs this to leave a table."""
        results = self.results
        panes = [
            *self.inputs.parts_in_front,
            results.overview,
            self.inputs.problem_list,
            self.further_button,
            results.page_bar,
            results.page,
            self._welcome,
        ]
        focus_next(panes)

    def enlarge(self) -> None:
        self._set_enlarged(self.inputs.isVisible() and self.results.isVisible())

    def _set_enlarged(self, enlarged: bool) -> None:
        for part in (self.results.conclusion, self.inputs):
            part.setVisible(not enlarged)
