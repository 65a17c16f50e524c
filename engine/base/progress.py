"""The handle through which long work reports its progress and learns that it is cancelled."""

import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

_Item = TypeVar("_Item")


_LONGEST_WAIT = 0.2  # s; the window may go on to open a dialog, and stay there


class _Way:
    clear, taken_at = threading.Event(), 0.0
    clear.set()


@contextmanager
def right_of_way() -> Iterator[None]:
    """Workers wait at their next report. Sharing the interpreter with one makes the window several times slower."""
    _Way.taken_at = time.monotonic()
    _Way.clear.clear()
    try:
        yield
    finally:
        _Way.clear.set()


def give_way() -> None:
    if not _Way.clear.is_set() and threading.current_thread() is not threading.main_thread():
        _Way.clear.wait(_Way.taken_at + _LONGEST_WAIT - time.monotonic())


class Cancelled(Exception):
    pass


class Progress:
    """Written by the worker and polled by the window, so that reporting costs next to nothing."""

    def __init__(self) -> None:
        self.fraction = 0.0
        self._cancelled = threading.Event()

    def cancel(self) -> None:
        self._cancelled.set()

    def report(self, fraction: float) -> None:
        self.fraction = fraction
        self.check()

    def check(self) -> None:
        give_way()
        if self._cancelled.is_set():
            raise Cancelled

    def part(self, start: float, end: float) -> "Progress":
        """A handle whose 0 to 1 is this one's `start` to `end`."""
        return _Part(self, start, end)

    def track(self, items: Iterable[_Item], total: int) -> Iterator[_Item]:
        stride = min(40, total // 100 + 1)
        for done, item in enumerate(items):
            if done % stride == 0:
                self.report(done / max(total, 1))
            yield item


class _Part(Progress):
    def __init__(self, whole: Progress, start: float, end: float) -> None:
        super().__init__()
        self._whole, self._start, self._span = whole, start, end - start

    def report(self, fraction: float) -> None:
        self._whole.report(self._start + self._span * fraction)

    def check(self) -> None:
        self._whole.check()
