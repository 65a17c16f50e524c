"""The progress of running work, with a way to stop it."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QLabel, QProgressBar, QWidget

from engine.base.i18n import tr
from gui.tasks import Task, Tasks
from gui.widgets import button

_POLL_MS = 200  # work that ends sooner is never shown


class TaskStatus(QWidget):
    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self._tasks, self._label, self._bar = tasks, QLabel(), QProgressBar()
        self.cancel_button = button("", self._cancel)
        self._bar.setFixedWidth(180)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self._label, self._bar, self.cancel_button):
            layout.addWidget(widget)
        policy = self.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.setSizePolicy(policy)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        tasks.changed.connect(self._follow)

    def _shown(self) -> list[Task]:
        """The oldest task that has a name; one with none works unseen."""
        return [task for task in self._tasks.running if task.label][:1]

    def _follow(self) -> None:
        if not self._shown():
            self._timer.stop()
            self.hide()
        elif not self._timer.isActive():
            self._timer.start()

    def _poll(self) -> None:
        for task in self._shown():
            self._label.setText(f"{task.label}…")
            self._bar.setValue(round(100 * task.progress.fraction))
            self.cancel_button.setText(tr("Cancel"))
            self.show()

    def _cancel(self) -> None:
        for task in self._shown():
            self._tasks.cancel(task.lane)
