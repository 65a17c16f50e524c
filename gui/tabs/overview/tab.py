"""The first screen, until there are data. Then the board takes its place."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from engine.base.i18n import T
from engine.tables.table import Table
from gui.commands.all import Commands
from gui.tabs.welcome import Welcome
from gui.widgets import focus_next
from gui.workbench import Workbench

if TYPE_CHECKING:
    from gui.tabs.overview.board import Board

_INTRODUCTION = T(
    "The design's ground, forecasts, face sketches, the face log and monitoring readings, as the site keeps them, "
    "several at once if you like. You see how each is read before it goes in."
)


class OverviewTab(QStackedWidget):
    jump_asked = Signal(object)
    face_asked = Signal(int)

    def __init__(self, bench: Workbench, commands: Commands) -> None:
        super().__init__()
        self._bench, self._commands = bench, commands
        starters = (
            (T("&Import Excel…"), lambda: commands.imports.choose_and_import()),
            (T("Open the made-up example t&unnel"), commands.project.open_example),
            (T("&Open project…"), commands.project.choose_and_open),
        )
        self._welcome = Welcome(T("Drop your sheets here"), "", _INTRODUCTION, starters)
        self.addWidget(self._welcome)

    @cached_property
    def board(self) -> "Board":
        from gui.tabs.overview.board import Board  # loads the methods

        board = Board(self._bench, self._commands)
        board.jump_asked.connect(self.jump_asked)
        board.face_asked.connect(self.face_asked)
        self.addWidget(board)
        return board

    @property
    def _has_board(self) -> bool:
        return self.count() > 1

    @property
    def front(self) -> QWidget:
        return self._welcome if self.currentWidget() is self._welcome else self.board.front

    def next_pane(self) -> None:
        if self.currentWidget() is self._welcome:
            focus_next([self._welcome])
        else:
            self.board.next_pane()

    def start_over(self) -> None:
        if self._has_board:
            self.board.profile.show_whole_length()
            self.board.arrange_bar.clear()

    def finish_editing(self) -> None:
        if self._has_board:
            self.board.register.finish_editing()

    def register_as_typed(self) -> Table | None:
        return self.board.register.table_as_typed() if self._has_board else None

    def showEvent(self, event: QShowEvent) -> None:
        self.follow_document()

    def follow_document(self) -> None:
        if not self.isVisible():
            return
        self.setCurrentWidget(self.board if self._bench.has_data else self._welcome)
        if self._has_board:
            self.board.follow_document()
