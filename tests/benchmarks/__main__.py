"""Runs the benchmarks, all or those named: python -m tests.benchmarks [NAME ...]"""

import importlib
import sys

NAMES = (
    "start_up",
    "importing",
    "exporting",
    "flood",
    "collapse",
    "faulttree",
    "thickness",
    "slope",
    "seepage",
    "large",
    "stalls",
    "daily",
)

if __name__ == "__main__":
    met = [importlib.import_module(f"tests.benchmarks.{name}").run() for name in sys.argv[1:] or NAMES]
    sys.exit(not all(met))
