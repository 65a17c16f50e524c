"""The Aralia trees from the command line, beside SCRAM, with 10 s for each."""

import json
import math
import shutil
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

TREES = Path(__file__).resolve().parents[3] / "shared" / "cases" / "aralia"
LIMIT = 10


def ours(path):
    output = subprocess.run(
        [sys.executable, "main.py", "run", "faulttree", path, "--json"], capture_output=True, timeout=LIMIT
    )
    return json.loads(output.stdout)["top_probability"]


def scram(path):
    # It cannot be told to leave the cut sets out, but it can be told to keep only those of one event.
    output = subprocess.run(
        ["scram", "--bdd", "--probability", "true", "--limit-order", "1", path], capture_output=True, timeout=LIMIT
    )
    return (
        float(ElementTree.fromstring(output.stdout).find(".//sum-of-products").get("probability"))
        if output.stdout
        else None
    )


def solve(solver, expected):
    times = {}
    for name, answer in expected.items():
        start = time.perf_counter()
        try:
            found = solver(TREES / f"{name}.xml")
        except subprocess.TimeoutExpired:
            continue
        if found and math.isclose(found, answer.get("probability") or 0, rel_tol=1e-5):
            times[name] = time.perf_counter() - start
    print(f"{solver.__name__}: {len(times)} of {len(expected)} right in time; not {sorted(expected.keys() - times)}")
    return times


def run():
    if not TREES.is_dir():
        print("faulttree: skipped, since shared/cases/aralia is not beside the project")
        return True
    expected = json.loads((TREES / "expected.json").read_bytes())["trees"]
    own = solve(ours, expected)
    if shutil.which("scram"):
        peer = solve(scram, expected)
        both = own.keys() & peer.keys()
        print(f"on the {len(both)} that both solve: ratio {sum(map(own.get, both)) / sum(map(peer.get, both)):.3g}")
    print(f"faulttree: slowest {max(own.values()):.1f} s; 40 trees: {'met' if len(own) >= 40 else 'MISSED'}")
    return len(own) >= 40
