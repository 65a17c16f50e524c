"""The search on ACADS 1(a) beside pyslope and xslope, and the example's study."""

import contextlib
import io
import os
import threading
import time

import psutil

from engine.base.progress import Progress
from engine.methods.catalogue import METHODS
from tests.benchmarks.measure import report, seconds
from tests.support import assess, with_rows

SLOPE = METHODS["slope"]
PROFILE = [(20, 25), (30, 25), (50, 35), (70, 35)]


def with_pyslope():
    from pyslope import Material, Slope

    slope = Slope(height=10, angle=None, length=20)
    slope.set_materials(Material(20, 19.6, 3, 15))
    slope.update_analysis_options(slices=50, iterations=2500)
    slope.analyse_slope()
    return slope.get_min_FOS()


def with_xslope():
    from shapely import LineString, Polygon
    from xslope.search import circular_search

    ground = Polygon([*PROFILE, (70, 20), (20, 20)])
    data = {
        **dict.fromkeys(("tcrack_depth", "tcrack_water", "k_seismic", "k_vertical"), 0),
        **{key: [] for key in ("piezo_line", "piezo_line2", "dloads", "dloads2", "reinforce_lines", "non_circ")},
        "gamma_water": 9.81,
        "max_depth": 20,
        "profile_lines": [{"coords": PROFILE, "mat_id": 0}],
        "polygons": [{"polygon": ground, "mat_id": 0}],
        "domain_polygon": ground,
        "ground_surface": LineString(PROFILE),
        "tcrack_surface": None,
        "materials": [
            {"name": "fill", "gamma": 20, "option": "mc", "c": 3, "phi": 19.6, "u": "none", "d": 0, "psi": 0}
        ],
        "circular": True,
        "circles": [{"Xo": 40, "Yo": 45, "Depth": 24, "R": 21}],
    }
    return circular_search(data, "bishop", num_slices=50)[0][0]["FS"]


def search():
    inputs = with_rows(SLOPE, SLOPE.blank(), "surface", ("x", "y"), PROFILE)
    inputs = with_rows(SLOPE, inputs, "layers", ("layer", "weight", "cohesion", "friction"), [("fill", 20, 3, 19.6)])
    factor, ours = assess(SLOPE, inputs).result.first.found.factors[0], seconds(lambda: assess(SLOPE, inputs), 9)
    for peer, times in ((with_pyslope, 10), (with_xslope, 100)):
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            found, theirs = peer(), seconds(peer)
        print(f"(factor of safety {factor:.4f}; {peer.__name__} {found:.4f})")
        yield report("slope search", ours, peer.__name__, theirs, 1 / times) and factor <= 1.003 * found


def study():
    peak, done = [0], threading.Event()

    def watch():
        while not done.wait(0.5):
            with contextlib.suppress(psutil.Error):
                family = [psutil.Process(), *psutil.Process().children()]
                peak.append(sum(process.memory_info().rss for process in family))

    threading.Thread(target=watch).start()
    start = time.perf_counter()
    bounds = SLOPE.work_further(assess(SLOPE, SLOPE.example()), Progress()).result.to_json()["failure_probability"]
    taken = time.perf_counter() - start
    done.set()
    print(f"slope study: {taken:.1f} s on {os.cpu_count()} cores (about 30 s on two); {max(peak) >> 20} MB; {bounds}")
    return taken <= 33 and max(peak) < 2**30


def run():
    return all([study(), *search()])
