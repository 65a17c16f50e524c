"""The tabs side by side. Each is loaded and filled when it is first opened."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QStackedWidget, QTabWidget

from engine.base.i18n import T, tr
from engine.methods.common.method import Method
from engine.methods.common.titles import TITLES
from engine.presentation.drawing import Jump
from engine.project.project import Project
from engine.project.topics import TOPICS
from gui import theme
from gui.commands.all import Commands
from gui.tabs.overview.tab import OverviewTab
from gui.workbench import TODAY, Workbench

if TYPE_CHECKING:
    from gui.tabs.method_tab import MethodTab
    from gui.tabs.today.tab import TodayTab

_USUAL_WIDTH = 1340
_FIRST_TOPIC = 2  # the index of its tab, after Today and the overview


def _narrow_style() -> str:
    base, fill, rule = theme.screen.base, theme.screen.header_fill, theme.screen.rule
    return f"""
        QTabBar {{ font-size: 11px }}
        QTabBar::tab {{ padding: 0 4px; background: {fill}; border: 1px solid {rule}; margin-right: -1px }}
        QTabBar::tab:selected {{ background: {base}; border-bottom-color: {base} }}
    """


class Deck(QTabWidget):
    def __init__(self, bench: Workbench, commands: Commands) -> None:
        super().__init__(documentMode=True)
        self._bench, self._commands = bench, commands
        self.tabs: dict[str, MethodTab] = {}
        self.overview = OverviewTab(bench, commands)
        self.today: TodayTab | None = None
        self._today_holder = QStackedWidget()
        self.addTab(self._today_holder, tr("Today"))
        self.setCurrentIndex(self.addTab(self.overview, tr("Overview")))
        self._holders = {key: QStackedWidget() for key in TOPICS}
        for key, titles in TITLES.items():
            self.setTabToolTip(self.addTab(self._holders[key], ""), f"{titles.question}\n{titles.name}")
        bench.method = bench.face = None
        bench.project_as_typed, bench.selected_item = self._project_as_typed, self._selected_item
        self.currentChanged.connect(self._open_tab)
        self.overview.jump_asked.connect(self._jump)
        self.overview.face_asked.connect(self.show_face)
        bench.editing_ends.connect(self._finish_editing)
        bench.table_wanted.connect(self._show_table)
        bench.restarted.connect(self._start_over)
        bench.assessed.connect(self._take_assessments)

    def retire(self) -> None:
        """Qt deletes it only later, and until then it must not answer for its successor."""
        bench = self._bench
        bench.editing_ends.disconnect(self._finish_editing)
        bench.table_wanted.disconnect(self._show_table)
        bench.restarted.disconnect(self._start_over)
        bench.assessed.disconnect(self._take_assessments)

    def fit(self, low: bool) -> None:
        """A low window, which is narrow too, has a word for each."""
        height = (1 if low else 2) * self.fontMetrics().lineSpacing() + 14
        for index, titles in enumerate(TITLES.values(), _FIRST_TOPIC):
            self.setTabText(index, str(titles.short) if low else self.tabToolTip(index))
        self.tabBar().setStyleSheet(sheet := f"QTabBar::tab {{ height: {height}px }}")
        if self.tabBar().sizeHint().width() > _USUAL_WIDTH:  # or the last tab is out of sight
            self.tabBar().setStyleSheet(sheet + _narrow_style())

    @property
    def tab(self) -> "MethodTab | None":
        """None on Today and on the overview."""
        return self.tabs.get(self._bench.method.key) if self._bench.method else None

    def _open_tab(self, index: int) -> None:
        self._finish_editing()
        method = self._bench.method = TOPICS[[*TOPICS][index - _FIRST_TOPIC]] if index >= _FIRST_TOPIC else None
        self._bench.face = None
        if self.currentWidget() is self._today_holder:
            self._open_today()
        if method and method.key not in self.tabs:
            self._fill_tab(method)

    def _fill_tab(self, method: Method) -> None:
        from gui.commands.tools import ToolMenu
        from gui.tabs.method_tab import MethodTab

        starters = (
            (T("Open the e&xample"), self._commands.workbooks.open_example),
            (T("&Import Excel…"), self._commands.imports.choose_and_import),
            (T("Save a &blank template…"), lambda: self._commands.workbooks.save_template(False)),
        )
        tab = self.tabs[method.key] = MethodTab(method, self._bench, starters)
        if method.commands():
            tab.inputs.offer(ToolMenu(self._bench, method, tab))
        self._holders[method.key].addWidget(tab)

    def _open_today(self) -> None:
        if self.today is None:
            from gui.tabs.today.tab import TodayTab

            self.today = TodayTab(self._bench, self._commands)
            self._today_holder.addWidget(self.today)
        self._bench.face = max(self.today.faces.currentIndex(), 0)
        self.today.follow_document()
        self.today.form.setFocus()

    def show_face(self, face: int) -> None:
        self.setCurrentWidget(self._today_holder)
        assert self.today
        self.today.turn_to(face)

    def show_method(self, method: Method) -> "MethodTab":
        self.setCurrentWidget(self._holders[method.key])
        return self.tabs[method.key]

    def _show_table(self, method: str, table: str) -> None:
        self.setCurrentWidget({"": self.overview, TODAY: self._today_holder, **self._holders}[method])
        if table:
            self.tabs[method].show_table(table)

    def _jump(self, jump: Jump) -> None:
        self.show_method(TOPICS[jump.method]).show_item(jump.item)

    def _start_over(self, method: str) -> None:
        self.overview.start_over()
        for key, tab in self.tabs.items():
            if method in ("", key):
                tab.start_over()

    def _take_assessments(self, methods: Collection[str]) -> None:
        for key in self.tabs.keys() & methods:
            self.tabs[key].assess()
        QTimer.singleShot(0, self.overview, self.overview.follow_document)
        if self.today:
            QTimer.singleShot(0, self.today, self.today.follow_document)

    def follow_document(self) -> None:
        for tab in self.tabs.values():
            tab.follow_document()
        self.overview.follow_document()
        if self.today:
            self.today.follow_document()

    def _finish_editing(self) -> None:
        self.overview.finish_editing()
        for tab in self.tabs.values():
            tab.inputs.editor.finish_editing()

    def _selected_item(self) -> int | None:
        return self.tab.results.overview.item if self.tab and self.tab.assessment else None

    def _project_as_typed(self) -> Project:
        """The cell that is being typed stays open."""
        project, tab = self._bench.document.project, self.tab
        if (stored := self.overview.register_as_typed()) is not None:
            return replace(project, register=stored)
        if tab is None or (typed := tab.inputs.editor.table_as_typed()) is None:
            return project
        return project.with_table(tab.method, tab.inputs.editor.cells.grid.spec.key, typed)

    def step(self, step: Callable[[], None]) -> None:
        """Takes a step through the history, and shows the table that it changed."""
        before = self._bench.document.project
        step()
        after = self._bench.document.project
        methods = [method for key, method in TOPICS.items() if before.topics.get(key) is not after.topics.get(key)]
        if len(methods) == 1 and self._bench.face is None:
            old, new = before.inputs(methods[0]), after.inputs(methods[0])
            changed = [key for key in new if new[key] != old[key]]
            inputs = self.show_method(methods[0]).inputs
            if changed and inputs.front_key not in changed:
                inputs.show_table(changed[0])
