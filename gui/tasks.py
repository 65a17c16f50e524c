"""Work in threads. Results come back on the window's thread, and only if they are still wanted."""

import gc
import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from engine.base.i18n import Words
from engine.base.progress import Cancelled, Progress, right_of_way

_Outcome = TypeVar("_Outcome")
_BULK = 10_000  # new objects between two looks
_TICK_MS = 80
_LULL_TICKS = 60


@dataclass(eq=False)
class Task:
    lane: Hashable
    label: Words
    done: Callable[[Any], None]
    writes: bool
    progress: Progress = field(default_factory=Progress)
    window_painted: threading.Event = field(default_factory=threading.Event)


class Tasks(QObject):
    """A lane holds one task: starting another there cancels the first, whose result is never delivered."""

    changed = Signal()
    failed = Signal(object)
    _ended = Signal(object, object, object)

    def __init__(self) -> None:
        super().__init__()
        self._lanes: dict[Hashable, Task] = {}
        self._threads: dict[Task, threading.Thread] = {}
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def running(self) -> list[Task]:
        return list(self._lanes.values())

    def is_running(self, lane: Hashable) -> bool:
        return lane in self._lanes

    def start(
        self,
        lane: Hashable,
        label: Words,
        work: Callable[[Progress], _Outcome],
        done: Callable[[_Outcome], None],
        writes: bool = False,
    ) -> None:
        if superseded := self._lanes.get(lane):
            superseded.progress.cancel()
        # Two writers of one file must finish in the order in which they started.
        earlier = [thread for task, thread in self._threads.items() if writes and task.lane == lane]
        task = self._lanes[lane] = Task(lane, label, done, writes)
        self._threads[task] = threading.Thread(target=self._run, args=(task, work, earlier))
        self._threads[task].start()
        # In a lambda: PySide6 6.8 does not keep a bound method's object alive, and crashes if the task ends first.
        QTimer.singleShot(25, self, lambda: task.window_painted.set())
        self.changed.emit()

    def _run(self, task: Task, work: Callable[[Progress], object], earlier: list[threading.Thread]) -> None:
        task.window_painted.wait(0.1)  # the change that started this paints several times faster alone
        for thread in earlier:
            thread.join()
        try:
            self._ended.emit(task, [work(task.progress)], None)
        except BaseException as error:  # a panic in a Rust library is no Exception
            self._ended.emit(task, None, error)

    def _deliver(self, task: Task, outcome: list[object] | None, error: BaseException | None) -> None:
        self._threads.pop(task).join()
        if self._lanes.get(task.lane) is not task:
            return
        del self._lanes[task.lane]
        if outcome:
            with right_of_way():
                task.done(outcome[0])
        self.changed.emit()
        if error and not isinstance(error, Cancelled):
            self.failed.emit(error)

    def cancel(self, lane: Hashable) -> None:
        if task := self._lanes.pop(lane, None):
            task.progress.cancel()
            self.changed.emit()

    def shut_down(self) -> None:
        for lane in list(self._lanes):
            self.cancel(lane)
        for thread in self._threads.values():
            thread.join()


class GarbageCollector(QTimer):
    """Collects on the window's thread only: a widget that is freed from a worker crashes Qt."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        self.timeout.connect(self._collect)
        self._idle_ticks, self._has_put_off = 0, False
        self.start(_TICK_MS)

    def _collect(self) -> None:
        working = sum(not thread.daemon for thread in threading.enumerate()) > 1
        self._idle_ticks = 0 if working else self._idle_ticks + 1
        new_objects, young_collections, middle_collections = gc.get_count()
        full_one_is_due = middle_collections > 10 or self._has_put_off
        if full_one_is_due and self._idle_ticks > _LULL_TICKS:
            if self._has_put_off:
                gc.unfreeze()
            gc.collect()
            self._has_put_off = False
        elif new_objects > _BULK:  # a worker is making a large result, which is slow to look through and is no garbage
            gc.freeze()
            self._has_put_off = True
        elif new_objects > gc.get_threshold()[0]:
            gc.collect(1 if young_collections > 3 else 0)
