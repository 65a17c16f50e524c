"""100,000 sections through the window: time and memory, beside 10,000."""

import tempfile
from pathlib import Path

from tests.benchmarks.flood import write_survey
from tests.benchmarks.measure import report
from tests.benchmarks.worked_window import in_a_window


def run():
    with tempfile.TemporaryDirectory() as folder:
        small, large = (in_a_window(write_survey(Path(folder) / "survey.xlsx", count)) for count in (10_000, 100_000))
    print(", ".join(f"{name}: {taken:.1f} s" for name, taken in large["seconds"].items()))
    fits = large["memory"] < 2**30
    print(f"memory: {large['memory'] >> 20} MB: {'met' if fits else 'MISSED'}")
    large_total, small_total = (sum(one["seconds"].values()) for one in (large, small))
    return report("100,000 sections", large_total, "10,000", small_total, 12) and fits
