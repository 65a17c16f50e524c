"""xslope, run as its guide says and with its default tolerances."""

import contextlib
import io
import os
import sys
from itertools import pairwise
from pathlib import Path

import numpy as np

from engine.methods.slope.maths.soil import STORAGE

ACADS_1A_SURFACE = [(20, 25), (30, 25), (50, 35), (70, 35)]
ACADS_1A_FILL, ACADS_1A_BASE = (20, 3, 19.6), 20  # γ, c′, φ′
# ACADS 3(a) of Giam and Donald (1989), second-hand from the verification inputs of xslope 1.1.1.
ACADS_3A_SURFACE = [(20, 27.75), (43, 27.75), (67.5, 40), (84, 40)]
ACADS_3A_LAYERS = [(18.84, 28.5, 20), (18.84, 0, 10), (18.84, 28.5, 20)]  # γ, c′, φ′
ACADS_3A_TOPS = (27, 26.5)
ACADS_3A_WATER, ACADS_3A_BASE = 26.5, 20


@contextlib.contextmanager
def quiet():
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        yield


@contextlib.contextmanager
def _quiet_mesher():
    """Gmsh writes to the standard output past Python."""
    sys.stdout.flush()
    kept = os.dup(1)
    try:
        with Path(os.devnull).open("wb") as nowhere, quiet():
            os.dup2(nowhere.fileno(), 1)
            yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


def _section(lines, base, materials):
    """`lines` are the surface and the top of each lower layer. They must not meet."""
    from shapely import LineString, Polygon

    floor = [(lines[0][0][0], base), (lines[0][-1][0], base)]
    return {
        **dict.fromkeys(("tcrack_depth", "tcrack_water", "k_seismic", "k_vertical"), 0),
        **{key: [] for key in ("piezo_line", "piezo_line2", "dloads", "dloads2", "reinforce_lines", "circles")},
        "gamma_water": 9.81,
        "max_depth": base,
        "profile_lines": [{"coords": line, "mat_id": place} for place, line in enumerate(lines)],
        "polygons": [
            {"polygon": Polygon([*top, *bottom[::-1]]), "mat_id": place}
            for place, (top, bottom) in enumerate(pairwise([*lines, floor]))
        ],
        "domain_polygon": Polygon([*lines[0], *floor[::-1]]),
        "ground_surface": LineString(lines[0]),
        "tcrack_surface": None,
        "materials": [{"name": f"layer {place}", **material} for place, material in enumerate(materials)],
        "circular": False,
        "non_circ": [],
    }


def acads_1a_search():
    """The factor that its circular search finds by Bishop's method."""
    from xslope.search import circular_search

    weight, cohesion, friction = ACADS_1A_FILL
    fill = {"name": "fill", "gamma": weight, "option": "mc", "c": cohesion, "phi": friction, "u": "none"}
    data = _section([ACADS_1A_SURFACE], ACADS_1A_BASE, [{**fill, "d": 0, "psi": 0}])
    data |= {"circular": True, "circles": [{"Xo": 40, "Yo": 45, "Depth": 24, "R": 21}]}
    return circular_search(data, "bishop", num_slices=50)[0][0]["FS"]


def acads_3a_search():
    """The factor that its non-circular search finds by Spencer's method, from the start that it generates."""
    from xslope.search import generate_noncircular_surface, noncircular_search

    def level(y):
        return [(ACADS_3A_SURFACE[0][0], y), (ACADS_3A_SURFACE[-1][0], y)]

    materials = [
        {"gamma": weight, "option": "mc", "c": cohesion, "phi": friction, "u": "piezo", "d": 0, "psi": 0}
        for weight, cohesion, friction in ACADS_3A_LAYERS
    ]
    data = _section([ACADS_3A_SURFACE, *map(level, ACADS_3A_TOPS)], ACADS_3A_BASE, materials)
    data["piezo_line"] = level(ACADS_3A_WATER)
    with quiet():
        data["non_circ"] = generate_noncircular_surface(data)
        return float(noncircular_search(data, "spencer", diagnostic=False)[0][0]["FS"])


def _storm_data(case):
    ground, storm = case.ground, case.storm
    lines = [list(zip(line.x.tolist(), line.y.tolist(), strict=True)) for line in (ground.surface, *ground.tops)]
    materials = [
        {"k1": ks, "k2": ks, "alpha": 0, "unsat": "vg", "vg_a": alpha, "vg_n": n, "Ss": STORAGE, "Sy": wet - dry}
        for ks, dry, wet, alpha, n in case.hydraulics.tolist()
    ]
    ends = ground.surface.x[[0, -1]]
    held = [
        {"head": level, "coords": [(x, ground.base), (x, level)]}
        for x, level in zip(ends.tolist(), ground.water_level(ends).tolist(), strict=True)
    ]
    # Its flux is normal to the ground and our rain is vertical, so each stretch of ground has a series of its own.
    stretches = {f"rain {place}": ends for place, ends in enumerate(pairwise(lines[0]))}
    rain = np.repeat([0, *storm.intensities, 0], 2)[1:-1] + storm.background
    return _section(lines, ground.base, materials) | {
        "time_unit": "hr",
        "seepage_bc": {
            "exit_face": lines[0],
            "specified_heads": held,
            "specified_fluxes": [{"flux": name, "coords": list(ends)} for name, ends in stretches.items()],
        },
        "tseep": {
            "times": np.repeat([0, *storm.ends], 2).tolist(),
            "series": {
                name: (rain * (b[0] - a[0]) / np.hypot(*np.subtract(b, a))).tolist()
                for name, (a, b) in stretches.items()
            },
            "duration": float(storm.times[-1]),
            "save_interval": storm.step,
        },
    }


def meshed_storm(case):
    """Its inputs for the case's storm, with about as many nodes as the case has cells."""
    from xslope.mesh import build_mesh_from_polygons, get_material_polygons
    from xslope.seep import build_seep_data, build_tseep_data

    data, size = _storm_data(case), 1.0
    with _quiet_mesher():
        for _ in range(4):
            mesh = build_mesh_from_polygons(get_material_polygons(data), size, "tri3")
            size *= np.sqrt(len(mesh["nodes"]) / len(case.mesh.z))
        return build_seep_data(mesh, data), build_tseep_data(data)


def transient_seepage(meshed):
    """From a steady start. The nodes' x and z, and their pressure heads by saved time and node."""
    from xslope.seep import run_transient_seepage

    with quiet():
        solution = run_transient_seepage(*meshed, verbose=False)
    assert solution["converged"]
    x, z = meshed[0]["nodes"].T[:2]
    return x, z, np.array([frame["head"] for frame in solution["frames"]]) - z
