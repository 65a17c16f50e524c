"""The whole tunnel: its details, its profile and its register."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QStackedWidget, QTabWidget, QVBoxLayout, QWidget

from engine.base.i18n import T, joined, sentences, tr
from engine.base.progress import Progress
from engine.clearance.assessing import assess_all
from engine.clearance.decisions import Clearance
from engine.clearance.register import Register
from engine.methods.common.method import Assessment
from engine.methods.risk.inputs.scheme import PLACEHOLDER
from engine.presentation.blocks import Block, Caution, Finding, Paragraph, ResultTable
from engine.presentation.drawing import WIDTH
from engine.project.project import Project
from engine.reports import summary
from engine.reports.chainage_checks import chainage_checks
from engine.reports.profile import profile
from engine.reports.report import PRINTED_DETAILS
from engine.reports.tally import Tally
from engine.site.site import Site
from engine.tables.table import Table
from gui.commands.all import Commands
from gui.results.blocks import BlockList
from gui.results.table import ResultModel, ResultView
from gui.tabs.overview.register_view import RegisterView
from gui.tabs.welcome import Welcome
from gui.widgets import button, focus_next, label, without_marks
from gui.workbench import Workbench

_INTRODUCTION = T(
    "Each tab answers one question about the tunnel from your Excel sheets. This one gathers the answers along the "
    "chainage, keeps the risk register, and prints the report and the notice for the face."
)


@dataclass(frozen=True)
class _Gathered:
    project: Project
    site: Site  # which changes with the date
    assessments: dict[str, Assessment]
    register: Register
    blocks: Sequence[Block]
    risks: Sequence[Block]
    checks: ResultTable
    reasons: ResultTable


def _risks(register: Register) -> Iterator[Block]:
    for tally in (Tally(register, after) for after in (False, True)):
        yield tally.finding()
        yield from tally.tables()
    yield tally.standing()
    if register.scheme.is_placeholder:
        yield Caution(PLACEHOLDER)


def _gather(project: Project, known: dict[str, Assessment], width: float, progress: Progress) -> _Gathered:
    assessments = assess_all(project, known, progress.part(0, 0.5))
    entries = (clearance := Clearance(project, assessments, progress.part(0.5, 0.9))).entries
    said = [*summary.conclusion(clearance), *summary.provenance_cautions(project, assessments)]
    blocks: list[Block] = [block for block in said if isinstance(block, Finding)]
    if cautions := [block.text for block in said if isinstance(block, Caution)]:
        blocks.append(Caution(sentences(*cautions)))  # in one box, to leave room for the profile
    drawing = profile(project, entries, width)
    blocks.append(
        replace(drawing, title="")
        if drawing
        else Paragraph(T("Give the sections chainages to see them along the tunnel."))
    )
    return _Gathered(
        project,
        project.site,
        assessments,
        clearance.register,
        blocks,
        list(_risks(clearance.register)),
        chainage_checks(project.site, entries),
        summary.reasons_table(clearance),
    )


class OverviewTab(QStackedWidget):
    jump_asked = Signal(object)

    def __init__(self, bench: Workbench, commands: Commands) -> None:
        super().__init__()
        self._bench = bench
        self._gathered: _Gathered | None = None
        starters = (
            (T("Open the made-up example t&unnel"), commands.project.open_example),
            (T("&Import Excel…"), commands.imports.choose_and_import),
            (T("&Open project…"), commands.project.choose_and_open),
            (T("Project &details…"), commands.project.edit_details),
        )
        self._welcome = Welcome("TunnelRisk", T("Overview"), _INTRODUCTION, starters)
        self._details, self.picture, self._lists = label(bold=True), BlockList(), QTabWidget()
        self.register, self.checks = RegisterView(self._commit), ResultView(ResultModel(ResultTable("", [], 0)))
        self.risks, rating = BlockList(), QWidget()
        self._lists.addTab(self.register, tr("Risk register"))
        self._lists.addTab(self.risks, tr("Risk before and after"))
        buttons = QHBoxLayout(rating)
        buttons.setContentsMargins(0, 0, 0, 0)
        for name, rate in ((T("Confirm the proposal"), commands.risks.confirm), (T("Rate…"), commands.risks.rate)):
            buttons.addWidget(button(name, partial(self._on_chosen_lines, rate)))
        self._lists.setCornerWidget(rating)
        self.reasons = ResultView(ResultModel(ResultTable("", [], 0)))
        self.reasons.verticalHeader().setDefaultSectionSize(3 * self.fontMetrics().lineSpacing() + 4)
        self._lists.addTab(self.reasons, "")
        self._lists.addTab(self.checks, "")
        self._content, bar, splitter = QWidget(), QHBoxLayout(), QSplitter(Qt.Orientation.Vertical)
        bar.addWidget(self._details, 1)
        for name, run in (
            (T("&Notice for the face…"), commands.reports.notice),
            (T("Report &text…"), commands.risks.write_text),
            (T("&Full report…"), commands.reports.full),
            (T("&Export the register…"), commands.workbooks.export_register),
        ):
            bar.addWidget(button(without_marks(name), partial(self._after_editing, run)))
        splitter.addWidget(self.picture)
        splitter.addWidget(self._lists)
        splitter.setSizes([370, 180])
        layout = QVBoxLayout(self._content)
        layout.setContentsMargins(4, 4, 4, 2)
        layout.addLayout(bar)
        layout.addWidget(splitter, 1)
        self.addWidget(self._welcome)
        self.addWidget(self._content)
        self.picture.change_asked.connect(self.jump_asked)
        self.register.jump_asked.connect(self.jump_asked)

    def _after_editing(self, run: Callable[[], None]) -> None:
        self.finish_editing()
        run()

    def _on_chosen_lines(self, run: Callable[[Register, Sequence[int]], None]) -> None:
        self.finish_editing()
        self._lists.setCurrentWidget(self.register)
        run(self.register.register, self.register.chosen_lines)

    def _commit(self, stored: Table) -> None:
        document = self._bench.document
        document.apply(T("typing"), replace(document.project, register=stored))

    def next_pane(self) -> None:
        focus_next(
            [self.picture, self._lists.tabBar(), self.register, self.risks, self.reasons, self.checks, self._welcome]
        )

    def finish_editing(self) -> None:
        self.register.finish_editing()

    def showEvent(self, event: QShowEvent) -> None:
        self.follow_document()

    def follow_document(self) -> None:
        """Only while it is in view, so that typing in another tab does not pay for it."""
        bench, project, last = self._bench, self._bench.document.project, self._gathered
        if not self.isVisible():
            return
        self.setCurrentWidget(self._content if bench.has_data else self._welcome)
        same = (
            last
            and last.project.topics is project.topics
            and last.project.details is project.details
            and last.site is project.site
        )
        same = same and last and all(bench.assessments.get(key) is one for key, one in last.assessments.items())
        if last and same and last.project.register is project.register and self.picture.blocks is last.blocks:
            bench.tasks.cancel(self)
        elif bench.has_data:
            # Nothing of the old inputs stays in view, even if the work is cancelled. A rating too may hold a face.
            known, width = dict(bench.assessments), max(WIDTH, self.window().width() - 44)
            for part in (self.picture, self.risks):
                part.show_blocks([Paragraph(T("Out of date: the inputs have changed since this result."))])
            if last and same:
                self.register.show_register(Register(project, last.register.entries, are_lines=True))
            else:
                self._gathered = None
                self._lists.hide()
            bench.tasks.start(self, T("Assessing"), partial(_gather, project, known, width), self._show)

    def _show(self, gathered: _Gathered) -> None:
        self._gathered, project = gathered, gathered.project
        if project.register is not self._bench.document.project.register:  # it was edited while the tab was hidden
            self.follow_document()
            return
        self._bench.take_assessments(gathered.assessments)
        names = [project.detail(key) for key in PRINTED_DETAILS]
        self._details.setText(str(joined(names, " · ")) or tr("No project details yet"))
        self.picture.show_blocks(gathered.blocks)
        self.risks.show_blocks(gathered.risks)
        self._lists.show()
        for view, table in ((self.reasons, gathered.reasons), (self.checks, gathered.checks)):
            view.rows.show(table, range(table.length))
            self._lists.setTabText(self._lists.indexOf(view), f"{table.title} ({table.length})")
            view.fit_columns()
        self.register.show_register(gathered.register)
