"""The steps to a first notice, and what is still missing. It goes once they are done."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from engine.project.project import Project
from engine.project.topics import TUNNEL
from engine.reports.first_steps import Step, Task, first_steps, has_issued
from gui.commands.all import Commands
from gui.widgets import button, label, tooltip
from gui.workbench import Workbench

_LEAST_TEXT_WIDTH = 400


class StepBar(QWidget):
    def __init__(self, bench: Workbench, commands: Commands) -> None:
        super().__init__()
        self._bench = bench
        runs: dict[Task, Callable[[], object]] = {
            Task.GROUND: lambda: commands.imports.choose_and_import(),
            Task.WHOLE: lambda: bench.show(TUNNEL, "whole"),
            Task.WATER: lambda: bench.show(TUNNEL, "ground"),
            Task.FACES: lambda: commands.shift.add_face(),
            Task.LOOK: bench.show_today,
            Task.DETAILS: commands.project.edit_details,
            Task.NOTICE: lambda: commands.reports.notice(),
        }
        self.buttons = {task: button("", partial(self._take, run)) for task, run in runs.items()}
        self.missing, self._layout, self._row = label(), QHBoxLayout(self), QHBoxLayout()
        for one in self.buttons.values():
            self._row.addWidget(one)
        self._layout.setContentsMargins(4, 0, 4, 0)
        self._layout.addLayout(self._row)
        self._layout.addWidget(self.missing, 1)
        self._show_steps(first_steps(Project()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        has_room_beside = self.width() - self._row.sizeHint().width() >= _LEAST_TEXT_WIDTH
        ways = QHBoxLayout.Direction
        self._layout.setDirection(ways.LeftToRight if has_room_beside else ways.BottomToTop)

    def _take(self, step: Callable[[], object]) -> None:
        self._bench.finish_editing()
        step()

    def follow(self, has_room: bool) -> None:
        """Not on the methods' tabs, which need no tunnel. After a notice has been issued the user knows the way."""
        bench, project = self._bench, self._bench.document.project
        wanted = (bench.method is TUNNEL or (has_room and bench.method is None)) and not has_issued(project)
        self.setVisible(wanted)
        if wanted and project.topics:
            bench.tasks.start(self, "", lambda _: first_steps(project), self._show_steps)
        elif wanted:
            bench.tasks.cancel(self)
            self._show_steps(first_steps(project))

    def _show_steps(self, steps: Sequence[Step]) -> None:
        following = next(step for step in steps if not step.is_done)
        for number, step in enumerate(steps, 1):
            own = self.buttons[step.task]
            own.setText(f"{'✓' if step.is_done else number} {step.name}")
            own.setToolTip("" if step.is_done else tooltip(step.missing) or "")
            own.setStyleSheet("font-weight: bold" if step is following else "")
        self.missing.setText(str(following.missing))
