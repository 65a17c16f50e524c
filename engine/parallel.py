"""Runs jobs on all cores, with progress and cancel."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, TypeVar

from engine.progress import Progress

_Outcome = TypeVar("_Outcome")
_MAX_PROCESSES = 16  # each takes some 150 MB
_THREAD_SETTINGS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_worker: dict[str, Any] = {}


@contextmanager
def _single_threaded_children() -> Iterator[None]:
    """Threads inside the linear algebra would fight over the cores, and make the last digits depend on their number."""
    before = {name: os.environ.get(name) for name in _THREAD_SETTINGS}
    os.environ.update(dict.fromkeys(_THREAD_SETTINGS, "1"))
    try:
        yield
    finally:
        for name, value in before.items():
            os.environ.pop(name, None)
            os.environ.update({} if value is None else {name: value})


def _leave_with_parent(leash: Any) -> None:
    """The pipe ends when the parent closes it, or dies."""
    try:
        leash.recv()
    finally:
        os._exit(1)


def _start(leash: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_leave_with_parent, args=(leash,), daemon=True).start()


def _do(prepare: Callable[..., Any], setup: tuple[Any, ...], work: Callable[..., _Outcome], job: Any) -> _Outcome:
    if "prepared" not in _worker:
        _worker["prepared"] = prepare(*setup)
    return work(_worker["prepared"], job, Progress())


def run_in_processes(
    prepare: Callable[..., Any],
    setup: tuple[Any, ...],
    work: Callable[..., _Outcome],
    jobs: Sequence[Any],
    progress: Progress,
    processes: int | None = None,
) -> list[_Outcome]:
    """Each process calls `prepare(*setup)` once, and then `work(prepared, job, progress)` for its jobs."""
    context = multiprocessing.get_context("spawn")  # as on Windows; forking a threaded program is not safe
    leash, hand = context.Pipe(duplex=False)
    count = min(processes or os.cpu_count() or 1, len(jobs), _MAX_PROCESSES)
    with leash, hand, ProcessPoolExecutor(count, context, _start, (leash,)) as pool:
        try:
            with _single_threaded_children():
                futures = [pool.submit(_do, prepare, setup, work, job) for job in jobs]
            pending = set(futures)
            while pending:
                done, pending = wait(pending, 0.05, FIRST_COMPLETED)
                for future in done:
                    future.result()
                progress.report(1 - len(pending) / len(jobs))
        except BaseException:
            hand.close()
            raise
        return [future.result() for future in futures]
