"""Runs jobs on all cores, with progress and cancel.

Each process has a pipe of its own. The standard pools share a queue, and can hang for good when a process is ended in
the middle of a job: ProcessPoolExecutor before Python 3.11.5, and multiprocessing.Pool always.
"""

import multiprocessing
import os
import signal
import threading
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing.connection import wait
from typing import Any, TypeVar

from engine.base.i18n import T
from engine.base.problems import FileError
from engine.base.progress import Progress

_Outcome = TypeVar("_Outcome")
_MAX_PROCESSES = 16  # each takes some 150 MB
_CHILD_SETTINGS = (
    # Threads inside the linear algebra would fight over the cores, and make the last digits depend on their number.
    *("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"),
    "PYTHONSAFEPATH",  # or a signal.py in the current folder is run in place of Python's own
)
_starting = threading.Lock()  # the settings are the whole program's
_STARTED, _FAILED = -1, -2  # sent in place of a job's number


@contextmanager
def _settings_for_children() -> Iterator[None]:
    before = {name: os.environ.get(name) for name in _CHILD_SETTINGS}
    os.environ.update(dict.fromkeys(_CHILD_SETTINGS, "1"))
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value


def _leave_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _serve(pipe: Any, prepare: Callable[..., Any], work: Callable[..., object]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    try:
        # The parent sends nothing before this: it could not be cancelled while it waited for a full pipe.
        pipe.send((_STARTED, None))
        setup = pipe.recv()
        number, job = pipe.recv()
        prepared = prepare(*setup)
        while True:
            pipe.send((number, work(prepared, job, Progress())))
            number, job = pipe.recv()
    except BaseException:  # a panic in a Rust library is no Exception
        with suppress(OSError):
            pipe.send((_FAILED, traceback.format_exc()))


@contextmanager
def _server(prepare: Callable[..., Any], work: Callable[..., object]) -> Iterator[Any]:
    context = multiprocessing.get_context("spawn")  # as on Windows; forking a threaded program is not safe
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs, prepare, work), daemon=True)
    with ours:
        with theirs, _starting, _settings_for_children():
            process.start()
        try:
            yield ours
        finally:
            process.kill()
            process.join()


def run_in_processes(
    prepare: Callable[..., Any],
    make_setup: Callable[[], tuple[Any, ...]],
    work: Callable[..., _Outcome],
    jobs: Sequence[Any],
    progress: Progress,
    processes: int | None = None,
) -> list[_Outcome]:
    """Each process calls `prepare(*setup)` once, and then `work(prepared, job, progress)` for its jobs.

    The setup is made while the processes start, since that takes them a second.
    """
    count = min(processes or os.cpu_count() or 1, len(jobs), _MAX_PROCESSES)
    waiting, outcomes = enumerate(jobs), dict[int, _Outcome]()

    def answer(pipe: Any) -> None:
        number, outcome = pipe.recv()
        if number == _FAILED:
            raise RuntimeError(outcome)
        if number == _STARTED:
            pipe.send(setup)
        else:
            outcomes[number] = outcome
        if job := next(waiting, None):
            pipe.send(job)

    with ExitStack() as stack:
        try:
            pipes = []
            for _ in range(count):
                progress.check()
                pipes.append(stack.enter_context(_server(prepare, work)))
            setup = make_setup()
            while len(outcomes) < len(jobs):
                for pipe in wait(pipes, 0.05):
                    answer(pipe)
                progress.report(len(outcomes) / len(jobs))
        except (EOFError, OSError) as error:
            raise FileError(
                T(
                    "A part of the calculation was stopped, perhaps for lack of memory. Close other programs and try "
                    "again."
                )
            ) from error
    return [outcomes[number] for number in range(len(jobs))]
