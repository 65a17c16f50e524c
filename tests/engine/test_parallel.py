import multiprocessing
import sys

import pytest

from engine.base.parallel import run_in_processes
from engine.base.problems import FileError
from engine.base.progress import Cancelled, Progress
from tests.support import act


@pytest.fixture(autouse=True)
def no_process_is_left():
    yield
    assert multiprocessing.active_children() == []


def run(jobs, progress=None):
    return run_in_processes(len, lambda: (bytes(5_000_000),), act, jobs, progress or Progress(), 2)


def test_outcomes_come_in_the_order_of_their_jobs():
    assert run([3, 1, 2, 7, 5]) == [5_000_003, 5_000_001, 5_000_002, 5_000_007, 5_000_005]


def test_cancelling_ends_jobs_that_would_never_end():
    class Impatient(Progress):
        def report(self, fraction):
            if fraction:
                raise Cancelled

    with pytest.raises(Cancelled):
        run([1, *["hang"] * 20], Impatient())


def test_a_process_that_dies_gets_a_message():
    with pytest.raises(FileError, match="lack of memory"):
        run([1, "die", 2])


def test_a_fault_in_a_job_comes_back_with_its_traceback():
    with pytest.raises(RuntimeError, match=r"(?s)in act.*TypeError"):
        run([1, None])


def test_a_file_in_the_current_folder_is_not_run_in_place_of_pythons_own(tmp_path, monkeypatch):
    (tmp_path / "signal.py").write_text("raise SystemExit", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [folder for folder in sys.path if folder])  # as in the installed program
    assert run([1]) == [5_000_001]
