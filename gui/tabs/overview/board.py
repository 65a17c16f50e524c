"""The whole tunnel: its faces, its profile and its register."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from engine.base.i18n import T, Words, joined, tr
from engine.clearance.register import Register
from engine.presentation.blocks import Paragraph, ResultTable
from engine.reports.report import PRINTED_DETAILS
from engine.tables.table import Table
from gui.commands.all import Commands
from gui.editor.arrange_bar import ArrangeBar
from gui.results.blocks import BlockList
from gui.results.table import ResultModel, ResultView
from gui.tabs.overview.cards import FaceCards
from gui.tabs.overview.gathering import Gathered, gather
from gui.tabs.overview.profile_view import ProfileView
from gui.tabs.overview.register_view import RegisterView
from gui.widgets import button, focus_next, label, without_marks
from gui.workbench import Workbench

_LOW = 440


class Board(QWidget):
    jump_asked = Signal(object)
    face_asked = Signal(int)

    def __init__(self, bench: Workbench, commands: Commands) -> None:
        super().__init__()
        self._bench = bench
        self._gathered: Gathered | None = None
        self._had_focus = False  # the lists, when they were hidden as out of date
        self._details, self._lists, self.cards = label(bold=True), QTabWidget(), FaceCards()
        self.summary, self.profile = BlockList(on_paper=False, folds=True, across=True), ProfileView(bench.tasks)
        self._lists.addTab(self.profile, tr("Along the tunnel"))
        self.register, self.checks = RegisterView(self._commit), ResultView(ResultModel(ResultTable("", [], 0)))
        self.risks, self.arrange_bar = BlockList(), ArrangeBar(self.register, bench.tasks)
        self._lists.addTab(self._register_page(commands), tr("Risk register"))
        self._lists.addTab(self.risks, tr("Risk before and after"))
        self._lists.setCornerWidget(self.profile.buttons)
        self._lists.currentChanged.connect(lambda index: self.profile.buttons.setEnabled(index == 0))
        self.reasons = ResultView(ResultModel(ResultTable("", [], 0)))
        self.reasons.verticalHeader().setDefaultSectionSize(3 * self.fontMetrics().lineSpacing() + 4)
        self._lists.addTab(self.reasons, "")
        self._lists.addTab(self.checks, "")
        self._heading = QWidget()
        bar = QHBoxLayout(self._heading)
        bar.setContentsMargins(0, 0, 0, 0)
        bar.addWidget(self._details, 1)
        for name, run in (
            (T("&Notice for the face…"), commands.reports.notice),
            (T("Report &text…"), commands.risks.write_text),
            (T("&Full report…"), commands.reports.full),
            (T("&Export the register…"), commands.workbooks.export_register),
        ):
            bar.addWidget(button(without_marks(name), partial(self._after_editing, run)))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 2)
        layout.setSpacing(4)
        for part, stretch in ((self._heading, 0), (self.cards, 0), (self.summary, 0), (self._lists, 1)):
            layout.addWidget(part, stretch)
        bench.minute_passed.connect(self._follow_date)  # a card's PROCEED runs out at midnight
        self.summary.refolded.connect(self._fit_summary)
        self.cards.chosen.connect(self.face_asked)
        self.profile.jump_asked.connect(self.jump_asked)
        self.register.jump_asked.connect(self.jump_asked)

    def _register_page(self, commands: Commands) -> QWidget:
        page, bar = QWidget(), QHBoxLayout()
        bar.addWidget(self.arrange_bar, 1)
        for name, rate in ((T("Confirm the proposal"), commands.risks.confirm), (T("Rate…"), commands.risks.rate)):
            bar.addWidget(button(name, partial(self._on_chosen_lines, rate)))
        layout = QVBoxLayout(page)
        layout.setContentsMargins(2, 2, 2, 0)
        layout.setSpacing(2)
        layout.addLayout(bar)
        layout.addWidget(self.register)
        page.setFocusProxy(self.register)
        return page

    def _after_editing(self, run: Callable[[], None]) -> None:
        self._bench.finish_editing()
        run()

    def _on_chosen_lines(self, run: Callable[[Register, Sequence[int]], None]) -> None:
        self._bench.finish_editing()
        self.show_register()
        run(self.register.register, self.register.chosen_lines)

    def _commit(self, name: Words, stored: Table) -> None:
        document = self._bench.document
        if stored is not self.register.register.stored:
            document.apply(name, replace(document.project, register=stored))

    def next_pane(self) -> None:
        focus_next(
            [
                *self.cards.cards,
                self._lists.tabBar(),
                self.profile.pan,
                self.register,
                self.arrange_bar.filter,
                self.risks,
                self.reasons,
                self.checks,
            ]
        )

    @property
    def front(self) -> QWidget:
        return self._lists.currentWidget()

    def show_register(self) -> None:
        self._lists.setCurrentIndex(1)
        self.register.setFocus()

    def _fit_summary(self) -> None:
        self.summary.setFixedHeight(max(0, min(self.summary.height_needed(), self.height() // 3)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._heading.setHidden(self.height() < _LOW)  # the Report menu has its commands
        self._fit_summary()

    def _follow_date(self) -> None:
        if self._gathered and self._gathered.site is not self._bench.document.project.site:
            self.follow_document()

    def follow_document(self) -> None:
        """Only while it is in view, so that typing in another tab does not pay for it."""
        bench, project, last = self._bench, self._bench.document.project, self._gathered
        if not self.isVisible():
            return
        same = (
            last
            and last.project.topics is project.topics
            and last.project.details is project.details
            and last.site is project.site
        )
        same = same and last and all(bench.assessments.get(key) is one for key, one in last.assessments.items())
        if last and same and last.project.register is project.register and self.summary.blocks is last.blocks:
            bench.tasks.cancel(self)
            self.cards.show_faces(last.faces, bench.drafts)
        else:
            # Nothing of the old inputs stays in view, even if the work is cancelled. A rating too may hold a face.
            stale = Paragraph(T("Out of date: the inputs have changed since this result."))
            for part in (self.summary, self.risks):
                part.show_blocks([stale])
            self.profile.show_profile(stale)
            self.cards.setMinimumHeight(self.cards.height() if self.cards.cards else 0)  # the register stays put
            self.cards.show_faces((), bench.drafts)
            if last and same:
                self.register.show_register(Register(project, last.register.entries, are_lines=True))
            else:
                self._gathered = None
                self._had_focus |= self._lists.isAncestorOf(self.window().focusWidget() or self)
                self._lists.hide()
            work = partial(gather, project, dict(bench.assessments), self.profile.drawing_width, self.profile.zoom)
            bench.tasks.start(self, T("Assessing"), work, self._show)

    def _show(self, gathered: Gathered) -> None:
        self._gathered, project = gathered, gathered.project
        if project.register is not self._bench.document.project.register:  # it was edited while the tab was hidden
            self.follow_document()
            return
        self._bench.take_assessments(gathered.assessments)
        names = [project.detail(key) for key in PRINTED_DETAILS]
        self._details.setText(str(joined(names, " · ")) or tr("No project details yet"))
        self.cards.setMinimumHeight(0)
        self.cards.show_faces(gathered.faces, self._bench.drafts)
        self.summary.show_blocks(gathered.blocks, all_folded=True)
        self._fit_summary()
        self.profile.show_profile(gathered.profile, gathered.draw)
        self.risks.show_blocks(gathered.risks)
        has_new_inputs = self._lists.isHidden() or not len(self.register.register)
        self._lists.show()
        if self._had_focus and self.isVisible():
            self.front.setFocus()
        self._had_focus = False
        for view, table in ((self.reasons, gathered.reasons), (self.checks, gathered.checks)):
            view.rows.show(table, range(table.length))
            self._lists.setTabText(self._lists.indexOf(view), f"{table.title} ({table.length})")
            view.fit_columns()
        self.register.show_register(gathered.register, has_new_inputs)
