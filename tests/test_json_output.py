"""With --json, standard output holds one object, whoever else prints."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from main import main
from tests.support import workbook

ROOT = Path(__file__).parents[1]
SURVEY = [
    ["断面", "年降水量(mm)", "入渗系数", "汇水面积(km2)", "渗透系数(cm/s)", "单位涌水量(L/s/m)"],
    ["一号", 2450, 0.44, 2.93, 3e-3, 4.73],
]
# The program, with a library that prints in every way when an input file is opened.
NOISY_PROGRAM = """
import atexit, ctypes, os, sys, warnings

def shout(*_):
    print("from print", flush=True)
    print("from the first stream", file=sys.__stdout__)
    os.write(1, b"from the descriptor")
    warnings.warn("from a warning")
    if os.name != "nt":
        ctypes.CDLL(None).printf(b"from compiled code")

def in_worker(*_):
    print("from a worker", flush=True)
    shout()

def on_opening(event, details):
    if event == "open" and str(details[0]).endswith((".xlsx", ".trisk")) and not heard:
        heard.append(shout())
        atexit.register(print, "from the exit")
        run_in_processes(shout, tuple, in_worker, [0], Progress())

if __name__ == "__main__":
    import main
    from engine.base.parallel import run_in_processes
    from engine.base.progress import Progress

    heard = []
    sys.addaudithook(on_opening)
    sys.exit(main.main())
"""
NOISES = ("print", "the first stream", "the descriptor", "a warning", "a worker", "the exit")


@pytest.fixture
def survey(tmp_path):
    return workbook(tmp_path / "a.xlsx", [*SURVEY, ["制表人：王"]])


def program(*arguments, **options):
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    command = [sys.executable, *map(str, arguments), "--json"]
    return subprocess.run(command, env=environment, capture_output=True, errors="replace", **options)


@pytest.mark.parametrize("command", ["run", "report"])
@pytest.mark.parametrize("status", [0, 2])
def test_what_others_print_goes_to_standard_error(tmp_path, survey, command, status):
    project, script = tmp_path / "a.trisk", tmp_path / "noisy.py"
    assert main(["import", str(project), str(survey)]) == 0
    script.write_text(NOISY_PROGRAM, encoding="utf-8")
    for path in (survey, project) if status else ():
        path.write_bytes(path.read_bytes()[:100])
    done = program(script, *(("run", "flood", survey) if command == "run" else ("report", project)))
    assert done.returncode == status and "problems" in json.loads(done.stdout)
    assert [noise for noise in NOISES if f"from {noise}" not in done.stderr] == []


@pytest.mark.skipif(os.name == "nt", reason="a child cannot be started so on Windows")
def test_messages_stay_out_when_standard_error_is_closed(survey):
    done = program(ROOT / "main.py", "run", "flood", survey, preexec_fn=lambda: os.close(2))
    assert json.loads(done.stdout)["notes"]


def test_a_caller_gets_standard_output_back(survey):
    done = program(
        "-c", "import main, sys; print('before'); main.main(sys.argv[1:]); print('after')", "run", "flood", survey
    )
    before, content, after = done.stdout.splitlines()
    assert (before, json.loads(content)["method"], after) == ("before", "flood", "after")
