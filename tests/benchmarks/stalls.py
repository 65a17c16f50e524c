"""The window's longest stall in each of ten runs, on 100,000 sections and on large fault trees."""

import tempfile
from pathlib import Path

from tests.benchmarks.faulttree import TREES
from tests.benchmarks.flood import write_survey
from tests.benchmarks.worked_window import in_a_window

LONGEST, RUNS, RUNS_WITHIN = 0.1, 10, 9
LARGE_TREES = ("edf9203", "cea9601")  # the largest file that is solved, and the slowest


def is_smooth(file):
    worst = [max(in_a_window(file)["stalls"].items(), key=lambda pair: pair[1]) for _ in range(RUNS)]
    within = sum(stall <= LONGEST for _, stall in worst)
    print(f"{file.name}: " + ", ".join(f"{1000 * stall:.0f} ms ({name})" for name, stall in worst))
    print(f"{within} of {RUNS} runs within {1000 * LONGEST:.0f} ms: {'met' if within >= RUNS_WITHIN else 'MISSED'}")
    return within >= RUNS_WITHIN


def run():
    if not TREES.is_dir():
        print("The fault trees are skipped: shared/cases/aralia is not beside the project.")
    with tempfile.TemporaryDirectory() as folder:
        trees = [TREES / f"{name}.xml" for name in LARGE_TREES if TREES.is_dir()]
        return all([*map(is_smooth, [write_survey(Path(folder) / "survey.xlsx", 100_000), *trees])])
