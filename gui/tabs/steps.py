"""The steps to a first notice, and what is still missing. It goes once they are done."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtWidgets import QHBoxLayout, QWidget

from engine.reports.first_steps import Step, Task
from gui.widgets import button, label, tooltip


class StepBar(QWidget):
    def __init__(self, commands: Mapping[Task, Callable[[], object]]) -> None:
        super().__init__()
        self.buttons = {task: button("", run) for task, run in commands.items()}
        self.missing, layout = label(), QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for one in self.buttons.values():
            layout.addWidget(one)
        layout.addWidget(self.missing, 1)

    def show_steps(self, steps: Sequence[Step]) -> None:
        """After a notice has been issued the user knows the way."""
        following = None if steps[-1].is_done else next(step for step in steps if not step.is_done)
        for number, step in enumerate(steps, 1):
            own = self.buttons[step.task]
            own.setText(f"{'✓' if step.is_done else number} {step.name}")
            own.setToolTip("" if step.is_done else tooltip(step.missing) or "")
            own.setStyleSheet("font-weight: bold" if step is following else "")
        self.missing.setText(str(following.missing) if following else "")
        self.setVisible(following is not None)
