"""The input side of a tab: the list of results, a method's tables, and the list of what is wrong in them."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QListView, QMenu, QPushButton, QSplitter, QStackedWidget, QTabWidget, QVBoxLayout, QWidget

from engine.base.i18n import T, Words, joined, tr
from engine.base.problems import LEVEL_NAMES, FileProblem, Level, Problem
from engine.methods.common.method import Method
from engine.project.document import Document
from engine.tables.grid import Grid
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table
from engine.tables.topic import place_in
from gui import theme
from gui.editor.model import ROOT, Index, Role
from gui.editor.pane import TablePane
from gui.editor.view import TableEditor
from gui.tasks import Tasks
from gui.widgets import label, make_current, tooltip


class _ProblemModel(QAbstractListModel):
    problems: Sequence[Problem | FileProblem] = ()

    def show(self, problems: Sequence[Problem | FileProblem], specs: dict[str, TableSpec]) -> None:
        self.beginResetModel()
        self.problems, self._specs = sorted(problems, key=lambda problem: -problem.level), specs
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.problems)

    def _words(self, problem: Problem | FileProblem) -> Words:
        if isinstance(problem, Problem):
            place: Words = place_in(self._specs[problem.table], problem)
        else:
            place = T("on import, {place}", place=problem.place)
        return joined((LEVEL_NAMES[problem.level], place, problem.message), ": ")

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        problem = self.problems[index.row()]
        if role == Role.DisplayRole:
            return str(self._words(problem))
        if role == Role.ToolTipRole:
            return tooltip(self._words(problem))
        return QColor(theme.screen.level_fills[problem.level]) if role == Role.BackgroundRole else None


class InputPanel(QSplitter):
    row_chosen = Signal(int)  # of the main table

    def __init__(self, method: Method, document: Document, listing: QWidget, tasks: Tasks) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._method, self._document = method, document
        self._tabs, self._hint, self._problems = QTabWidget(), label(), _ProblemModel(self)
        self.panes: dict[str, TablePane] = {}
        self._listing = listing
        self._tabs.setTabVisible(self._tabs.addTab(listing, tr("Results")), False)
        self._tasks, self._marks = tasks, dict[str, list[Problem]]()
        self._grids = self._grids_of(document.project.inputs(method))
        self._holders = {key: QStackedWidget() for key in self._grids}
        for key, grid in self._grids.items():
            self._tabs.addTab(self._holders[key], str(grid.spec.title))
        self.main_key = next(iter(self._grids))
        self.main_pane = self.pane(self.main_key)
        self.main_editor = self.main_pane.table
        self.main_editor.moved.connect(self._follow_cursor)
        self.show_table(self.main_key)
        self._tabs.currentChanged.connect(self._show_hint)
        self._hint.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 4)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.problem_list = QListView()
        self.problem_list.setAccessibleName(tr("Problems"))
        self.problem_list.setModel(self._problems)
        self.problem_list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.problem_list.clicked.connect(self._go_to_problem)
        self.problem_list.activated.connect(self._go_to_problem)
        self.problem_list.hide()
        tables = QWidget()
        layout = QVBoxLayout(tables)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._tabs, 1)
        layout.addWidget(self._hint)
        self.addWidget(tables)
        self.addWidget(self.problem_list)
        self.setChildrenCollapsible(False)
        self.setSizes([480, 130])
        self._show_hint()

    def _grids_of(self, inputs: Inputs) -> dict[str, Grid]:
        return {spec.key: Grid(spec, inputs[spec.key]) for spec in self._method.tables(inputs)}

    def pane(self, key: str) -> TablePane:
        """It is made when it is first wanted, since making a dozen would stall the opening of a tab."""
        if key not in self.panes:
            pane = self.panes[key] = TablePane(self._grids[key], partial(self._commit, key), self._tasks)
            pane.mark(self._marks.get(key, []))
            pane.moved.connect(self._show_hint)
            self._holders[key].addWidget(pane)
        return self.panes[key]

    @property
    def front_key(self) -> str | None:
        """None while the results are in front."""
        return next((key for key, holder in self._holders.items() if holder is self._tabs.currentWidget()), None)

    @property
    def editor(self) -> TableEditor:
        """The one in front, or the main one while the results are."""
        return self.pane(key).editor if (key := self.front_key) else self.main_editor

    @property
    def front(self) -> QWidget:
        return self.pane(key).table if (key := self.front_key) else self._listing

    @property
    def parts_in_front(self) -> list[QWidget]:
        pane = self.pane(self.front_key or self.main_key)
        return [pane.table, *filter(None, [pane.form]), pane.bar.filter]

    def _commit(self, key: str, name: Words, table: Table) -> None:
        self._document.edit_table(name, self._method, key, table)

    def show_inputs(self, inputs: Inputs) -> None:
        self._grids, self._marks = self._grids_of(inputs), {}
        for key, pane in self.panes.items():
            pane.table.show_grid(self._grids[key])
        self._show_hint()

    def offer(self, menu: QMenu) -> None:
        """Puts the method's own commands beside its tables."""
        tools = QPushButton(tr("Tools"), self._tabs)
        tools.setMenu(menu)
        self._tabs.setCornerWidget(tools)

    def show_tools(self) -> None:
        if isinstance(tools := self._tabs.cornerWidget(), QPushButton):
            tools.menu().popup(tools.mapToGlobal(tools.rect().bottomLeft()))

    def turn(self, steps: int) -> None:
        shown = [index for index in range(self._tabs.count()) if self._tabs.isTabVisible(index)]
        self._tabs.setCurrentIndex(shown[(shown.index(self._tabs.currentIndex()) + steps) % len(shown)])
        self.front.setFocus()

    def offer_listing(self, offered: bool) -> None:
        if not offered and self.front is self._listing:
            self.show_table(self.main_key)
        self._tabs.setTabVisible(self._tabs.indexOf(self._listing), offered)

    def show_listing(self) -> None:
        self._tabs.setCurrentWidget(self._listing)

    def show_table(self, key: str) -> None:
        self._tabs.setCurrentWidget(self._holders[key])

    def show_problems(self, problems: Sequence[Problem], notes: Sequence[FileProblem]) -> None:
        for index, (key, grid) in enumerate(self._grids.items(), 1):
            own = self._marks[key] = [problem for problem in problems if problem.table == key]
            if key in self.panes:
                self.panes[key].mark(own)
            errors = sum(problem.level is Level.ERROR for problem in own)
            self._tabs.setTabText(index, f"{grid.spec.title}" + (f" (! {errors})" if errors else ""))
        few = len(problems) + len(notes) < 200  # wrapping measures every line
        self.problem_list.setWordWrap(few)
        self.problem_list.setUniformItemSizes(not few)
        self._problems.show([*notes, *problems], {key: grid.spec for key, grid in self._grids.items()})
        self.problem_list.setVisible(bool(problems or notes))
        self._show_hint()

    def show_row(self, row: int) -> None:
        editor = self.main_editor
        grid = editor.cells.grid
        if editor.current_row != row and not grid.is_form and (shown := grid.screen_row(row)) is not None:
            make_current(editor, editor.cells.index(shown, max(editor.currentIndex().column(), 0)))

    def _go_to_problem(self, index: QModelIndex) -> None:
        problem = self._problems.problems[index.row()]
        if isinstance(problem, Problem):
            self.show_table(problem.table)
            self.pane(problem.table).table.go_to(problem.row or 0, problem.column)
            self.front.setFocus()

    def _follow_cursor(self) -> None:
        if (row := self.main_editor.current_row) is not None:
            self.row_chosen.emit(row)

    def _show_hint(self) -> None:
        cells, index = self.editor.cells, self.editor.currentIndex()
        fault = cells.fault(index) if index.isValid() else None
        about = (cells.column_at(index).help if index.isValid() else "") or cells.grid.spec.help
        if self.front is self._listing:
            fault, about = (
                None,
                T("A click on a header sorts the rows, worst first. The inputs are in the other tables."),
            )
        self._hint.setText(str(fault[0] if fault else about))
        self._hint.setStyleSheet(f"color: {theme.screen.level_inks[fault[1]] if fault else theme.screen.faint_ink}")
