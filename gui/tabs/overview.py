"""The whole tunnel: its details, its profile and its register."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QStackedWidget, QTabWidget, QVBoxLayout, QWidget

from engine.base.i18n import T, joined, sentences, tr
from engine.base.progress import Progress
from engine.clearance.assessing import assess_all
from engine.clearance.decisions import Clearance
from engine.clearance.entries import Entry
from engine.clearance.register import Register
from engine.methods.common.method import Assessment
from engine.presentation.blocks import Block, Caution, Finding, Paragraph, ResultTable
from engine.presentation.drawing import WIDTH
from engine.project.project import Project
from engine.reports import summary
from engine.reports.chainage_checks import chainage_checks
from engine.reports.profile import profile
from engine.reports.report import PRINTED_DETAILS
from engine.site.site import Site
from engine.tables.table import Table
from gui.commands.all import Commands
from gui.results.blocks import BlockList
from gui.results.table import ResultModel, ResultView
from gui.tabs.register_view import RegisterView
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
    entries: Sequence[Entry]
    blocks: Sequence[Block]
    checks: ResultTable
    reasons: ResultTable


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
        entries,
        blocks,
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
        self._lists.addTab(self.register, tr("Risk register"))
        self.reasons = ResultView(ResultModel(ResultTable("", [], 0)))
        self.reasons.verticalHeader().setDefaultSectionSize(3 * self.fontMetrics().lineSpacing() + 4)
        self._lists.addTab(self.reasons, "")
        self._lists.addTab(self.checks, "")
        self._content, bar, splitter = QWidget(), QHBoxLayout(), QSplitter(Qt.Orientation.Vertical)
        bar.addWidget(self._details, 1)
        for name, run in (
            (T("&Notice for the face…"), commands.reports.notice),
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

    def _commit(self, stored: Table) -> None:
        document = self._bench.document
        document.apply(T("typing"), replace(document.project, register=stored))

    def next_pane(self) -> None:
        focus_next([self.picture, self._lists.tabBar(), self.register, self.reasons, self.checks, self._welcome])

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
        if last and same and all(bench.assessments.get(key) is one for key, one in last.assessments.items()):
            bench.tasks.cancel(self)
            self._show_register(last)
        elif bench.has_data:
            # Nothing of the old inputs stays in view, even if the work is cancelled.
            self._gathered, known, width = None, dict(bench.assessments), max(WIDTH, self.window().width() - 44)
            self.picture.show_blocks([Paragraph(T("Out of date: the inputs have changed since this result."))])
            self._lists.hide()
            bench.tasks.start(
                self, T("Assessing"), lambda progress: _gather(project, known, width, progress), self._show
            )

    def _show(self, gathered: _Gathered) -> None:
        self._gathered, project = gathered, gathered.project
        self._bench.take_assessments(gathered.assessments)
        names = [project.detail(key) for key in PRINTED_DETAILS]
        self._details.setText(str(joined(names, " · ")) or tr("No project details yet"))
        self.picture.show_blocks(gathered.blocks)
        self._lists.show()
        for view, table in ((self.reasons, gathered.reasons), (self.checks, gathered.checks)):
            view.rows.show(table, range(table.length))
            self._lists.setTabText(self._lists.indexOf(view), f"{table.title} ({table.length})")
            view.fit_columns()
        self._show_register(gathered)

    def _show_register(self, gathered: _Gathered) -> None:
        self.register.show_register(
            Register(gathered.project.site, gathered.entries, self._bench.document.project.register)
        )
