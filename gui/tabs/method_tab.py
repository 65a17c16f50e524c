"""One method's tab: it keeps the result in step with the inputs."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QSplitter,
    QStackedWidget,
    QWidget,
)

from engine.base.i18n import T, tr
from engine.methods.common.method import Assessment, Method
from engine.presentation.blocks import Finding
from engine.presentation.drawing import Change
from engine.tables.table import Inputs
from gui.editor.panel import InputPanel
from gui.results.blocks import BlockList
from gui.results.panel import ResultPanel
from gui.tabs.welcome import Starters, Welcome
from gui.widgets import button, focus_next, label
from gui.workbench import Workbench

_STALE_AFTER_MS = 120  # a result that comes sooner replaces the old one without a flicker


class MethodTab(QSplitter):
    def __init__(self, method: Method, bench: Workbench, starters: Starters) -> None:
        super().__init__()
        self.method, self._bench, self._document, self._tasks = method, bench, bench.document, bench.tasks
        self.assessment: Assessment | None = None  # None while the result on screen is stale
        self._shown: Inputs | None = None
        self._row: int | None = None
        self.inputs, self.results = InputPanel(method, bench.document), ResultPanel(bench.tasks)
        hint = T("Or type or paste into the table, or drop a workbook here.")
        self._welcome = Welcome(method.question, method.name, method.introduction, starters, hint)
        self._refusal = BlockList(on_paper=False)
        self._answers = QStackedWidget()
        for widget in (self._welcome, self._refusal, self.results):
            self._answers.addWidget(widget)
        self.stale_notice, self._veil = self._make_stale_notice(), QLabel(self)
        self._veil.setStyleSheet("background: rgba(241, 243, 245, 200)")
        self.further_button = button("", self._work_further)
        self.further_button.setStyleSheet("font-weight: bold")
        answer_side = QWidget()
        layout = QGridLayout(answer_side)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.stale_notice, 0, 0)
        layout.addWidget(self.further_button, 0, 0)
        layout.addWidget(self._answers, 1, 0)
        layout.addWidget(self._veil, 1, 0)
        layout.setRowStretch(1, 1)
        self.addWidget(self.inputs)
        self.addWidget(answer_side)
        self.setSizes([660, 690])
        self.setContentsMargins(4, 4, 4, 2)
        self._stale_timer = QTimer(self, singleShot=True, interval=_STALE_AFTER_MS)
        self._stale_timer.timeout.connect(lambda: self._look_stale(True))
        self.inputs.row_chosen.connect(self._follow_inputs)
        self.results.row_chosen.connect(self.inputs.show_row)
        self.results.enlarge_button.clicked.connect(self.enlarge)
        self.results.page.change_asked.connect(self._apply_change)
        self._show_inputs()

    def _make_stale_notice(self) -> QWidget:
        notice = QWidget()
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
        self._veil.setVisible(stale)
        self._veil.raise_()

    def follow_document(self) -> None:
        if self._document.project.methods.get(self.method.key) is not self._shown:
            self._show_inputs()

    def _show_inputs(self) -> None:
        project = self._document.project
        self._shown = project.methods.get(self.method.key)
        self.inputs.show_inputs(project.inputs(self.method))
        self.assess()

    def start_over(self) -> None:
        """New data has come: the next result opens at its worst item."""
        self._row = None
        self.inputs.show_table(next(iter(self.inputs.editors)))

    def assess(self) -> None:
        self.assessment = None
        self.further_button.hide()
        inputs = self._document.project.inputs(self.method)
        if self._shown is None:
            self._tasks.cancel(self)
            self._show(Assessment(inputs, [], None))
            return
        if ready := self._bench.current(self.method):
            self._tasks.cancel(self)
            self._show(ready)
            return
        if not self._stale_timer.isActive():
            self._stale_timer.start()
        method = self.method
        self._tasks.start(self, T("Assessing"), lambda progress: method.assess(inputs, progress), self._show)

    def _show(self, assessment: Assessment) -> None:
        self.assessment = self._bench.assessments[self.method.key] = assessment
        self._look_stale(False)
        further = self.method.further_work(assessment)
        self.further_button.setText(str(further or ""))
        self.further_button.setVisible(further is not None)
        has_data = self.method.has_data(assessment.inputs)
        problems = [problem for problem in assessment.problems if has_data or problem.row is not None]
        self.inputs.show_problems(problems, self._document.project.import_notes.get(self.method.key, ()))
        if assessment.result:
            self._answers.setCurrentWidget(self.results)
            self.results.show_result(assessment.result, self._row)
        elif has_data:
            advice = T("Mend the cells listed as problems. A click on one takes you there.")
            self._refusal.show_blocks([Finding(T("Nothing can be assessed yet."), None, advice), *assessment.sketch])
            self._answers.setCurrentWidget(self._refusal)
        else:
            self._answers.setCurrentWidget(self._welcome)

    def _work_further(self) -> None:
        self.inputs.editor.finish_editing()
        method, first = self.method, self.assessment
        if first and not self._tasks.is_running(self):
            self._tasks.start(self, self.further_button.text(), lambda p: method.work_further(first, p), self._show)

    def _apply_change(self, change: Change) -> None:
        self.inputs.editor.finish_editing()
        if not (self.assessment and self.assessment.result):
            return  # the picture that was clicked shows older inputs
        if self.results.overview.item < len(rows := self.assessment.result.input_rows()):
            self._row = rows[self.results.overview.item]
        changed = change.apply(self.assessment.inputs)
        self._document.apply(change.name, self._document.project.with_inputs(self.method, changed))

    def show_row(self, row: int) -> None:
        self.start_over()
        self.inputs.show_row(row)
        self._follow_inputs(row)
        self.inputs.editor.setFocus()

    def _follow_inputs(self, row: int) -> None:
        self._row = row
        if self.assessment and self.assessment.result:
            self.results.show_row(row)

    def next_pane(self) -> None:
        """Tab moves between cells, so the keyboard needs this to leave a table."""
        results = self.results
        panes = [
            self.inputs.editor,
            self.inputs.problem_list,
            self.further_button,
            results.overview,
            results.page_bar,
            results.page,
            self._welcome,
        ]
        focus_next(panes)

    def enlarge(self) -> None:
        enlarged = self.results.overview.isVisible()
        for part in (self.results.conclusion, self.results.overview):
            part.setVisible(not enlarged)
