"""The searches on ACADS 1(a) and 3(a) beside pyslope and xslope, and the example's study beside the first release's."""

import compileall
import contextlib
import io
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from dataclasses import replace
from pathlib import Path

import psutil

from engine.methods.catalogue import METHODS
from engine.methods.slope.maths.critical import Searcher
from engine.methods.slope.maths.slips import Outcome, Pool
from tests.benchmarks.measure import report, seconds
from tests.benchmarks.xslope_peer import (
    ACADS_1A_FILL,
    ACADS_1A_SURFACE,
    ACADS_3A_BASE,
    ACADS_3A_LAYERS,
    ACADS_3A_SURFACE,
    ACADS_3A_TOPS,
    ACADS_3A_WATER,
    acads_1a_search,
    acads_3a_search,
    quiet,
)
from tests.support import assess, with_rows

SLOPE = METHODS["slope"]
LAYER_KEYS = ("layer", "weight", "cohesion", "friction")
ROOT, RELEASE = Path(__file__).resolve().parents[2], "ea5c913"


def with_pyslope():
    from pyslope import Material, Slope

    slope = Slope(height=10, angle=None, length=20)
    slope.set_materials(Material(20, 19.6, 3, 15))
    slope.update_analysis_options(slices=50, iterations=2500)
    slope.analyse_slope()
    return slope.get_min_FOS()


def circles():
    inputs = with_rows(SLOPE, SLOPE.blank(), "surface", ("x", "y"), ACADS_1A_SURFACE)
    inputs = with_rows(SLOPE, inputs, "layers", LAYER_KEYS, [("fill", *ACADS_1A_FILL)])
    case = assess(SLOPE, inputs).result.first.model.case

    def search():
        found = Searcher(case, case.strength).circles(thorough=True)
        return Outcome(case, replace(Pool.empty(), circles=found)).bishop().factor

    factor, ours = search(), seconds(search, 9)
    for name, peer, times in (("pyslope", with_pyslope, 10), ("xslope", acads_1a_search, 100)):
        with quiet():
            found, theirs = peer(), seconds(peer)
        print(f"(factor of safety {factor:.4f}; {name} {found:.4f})")
        yield report("circle search", ours, name, theirs, 1 / times) and factor <= 1.003 * found


def any_shape():
    """Ours is the whole run, from the tables to the verdict."""
    ends = [ACADS_3A_SURFACE[0][0], ACADS_3A_SURFACE[-1][0]]
    layers = [(f"layer {place}", *layer) for place, layer in enumerate(ACADS_3A_LAYERS)]
    tops = [(f"layer {place}", x, top) for place, top in enumerate(ACADS_3A_TOPS, 1) for x in ends]
    inputs = with_rows(SLOPE, SLOPE.blank(), "surface", ("x", "y"), ACADS_3A_SURFACE)
    inputs = with_rows(SLOPE, inputs, "layers", LAYER_KEYS, layers)
    inputs = with_rows(SLOPE, inputs, "boundaries", ("layer", "x", "top"), tops)
    inputs = with_rows(SLOPE, inputs, "water", ("x", "level"), [(x, ACADS_3A_WATER) for x in ends])
    inputs = {**inputs, "settings": inputs["settings"].with_cells({"base": {0: float(ACADS_3A_BASE)}})}

    def ours():
        return assess(SLOPE, inputs).result.first.verdict.deciding.factor

    factor, found = ours(), acads_3a_search()
    print(f"(factor of safety {factor:.4f}; xslope {found:.4f})")
    is_fast = report("search of any shape", seconds(ours, 9), "xslope", seconds(acads_3a_search), 1 / 10)
    return is_fast and factor <= 1.01 * found


def _timed_study(source):
    """In a process of its own, with that tree's engine. The seconds, and the most memory of it and its workers."""
    compileall.compile_dir(source / "engine", quiet=1)  # as an installed program is
    with tempfile.TemporaryDirectory() as scratch:
        book, command = str(Path(scratch, "slope.xlsx")), [sys.executable, str(source / "main.py")]
        subprocess.run([*command, "template", "slope", book, "--example"], check=True, stdout=subprocess.DEVNULL)
        start, peak = time.perf_counter(), 0
        with psutil.Popen(
            [*command, "run", "slope", book, "--json"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "TUNNELRISK_CACHE": scratch},
        ) as process:
            while process.poll() is None:
                with contextlib.suppress(psutil.Error):
                    peak = max(peak, sum(one.memory_info().rss for one in [process, *process.children()]))
                time.sleep(0.1)
        assert process.returncode == 0
        return time.perf_counter() - start, peak


def study():
    with tempfile.TemporaryDirectory() as release:
        archive = subprocess.run(
            ["git", "-C", str(ROOT), "archive", "--format=zip", RELEASE], check=True, capture_output=True
        )
        zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(release)
        theirs, _ = _timed_study(Path(release))
    ours, peak = _timed_study(ROOT)
    print(f"({os.cpu_count()} cores; {peak >> 20} MB)")
    return report("slope study", ours, f"release {RELEASE}", theirs, 1 / 2) and peak < 2**30


def run():
    return all([study(), *circles(), any_shape()])
