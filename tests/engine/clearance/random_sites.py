"""Whole random projects as plain rows, with chainages in metres, and the changes that the properties make to them."""

import copy
from dataclasses import replace
from itertools import pairwise

from engine.project.baselines import with_baselines
from engine.project.project import Project
from engine.project.topics import TUNNEL
from tests.engine.clearance.sites import COLLAPSE, FLOOD, THICKNESS, days_ago
from tests.support import typed

START, END = 1000, 1300
STATES = ["I", "II", "III", "IV"]
CLASSES = ["Ⅰ", "Ⅱ", "Ⅲ", "Ⅳ", "Ⅴ", "Ⅵ"]
PRACTICE = ["blasting", "prospecting", "monitoring", "overbreak", "drainage", "support", "quality"]
WATER = {
    "precipitation": [300, 700, 900, 1100, 1300, 1700, 3000],
    "infiltration": [0.1, 0.2, 0.28, 0.35, 0.45, 0.55, 0.9],
    "catchment": [0.5, 1, 2, 3, 6, 8, 30],
    "permeability": [1e-7, 1e-6, 5e-6, 5e-5, 5e-4, 5e-3, 0.1],
    "unit_inflow": [0.01, 0.05, 0.2, 0.8, 2, 4.5, 6, 50],
}
INDICATORS = ["Precipitation", "Infiltration coefficient", "Catchment area", "Permeability", "Unit inflow"]
OWN_WATER = {f"indicator:{name}": values for name, values in zip(INDICATORS, WATER.values(), strict=True)}
FACTORS = [f"state:X{number}" for number in range(1, 14)]
# Each input's values, from the best to the worst.
LADDERS = {
    **WATER,
    **OWN_WATER,
    **dict.fromkeys([*PRACTICE, *FACTORS], STATES),
    "observed": [None, "II", "III", "IV"],
    "rock_class": CLASSES,
    "integrity": ["完整", "较完整", "较破碎", "破碎", "极破碎"],
    "groundwater": ["干燥", "潮湿", "滴水", "淋雨状", "股状", "涌水"],
    "method": ["CRD", "CD", "台阶法", "全断面"],
    "depth": [200, 100, 50, 30, 10],
    "wave_speed": [5, 4, 3, 2],
    "kv": [0.9, 0.6, 0.4, 0.2],
    "inflow": [1, 20, 100, 500, 5000],
    "span": [6, 9, 12, 16],
    "wall": [30, 15, 8, 5, 2, 0.1],
    "radius": [3, 5, 7],
    "pressure": [0.2, 0.5, 1, 3],
    "tensile": [3, 1, 0.5, 0.1],
    "shear": [3, 1, 0.5, 0.1],
}
_RANGED = {"rock_class", "depth", "wave_speed", "inflow", "pressure", "tensile", *WATER}
_ROCK = ["rock_class", "integrity", "groundwater", "depth"]
_TABLES = {"water": (FLOOD, "sections"), "factors": (COLLAPSE, "sections"), "walls": (THICKNESS, "sections")}
_GROUPS = [range(1, 5), range(5, 9), range(9, 12), range(12, 14), range(14, 18)]  # rows of the network


def random_site(rng):
    """A value is a pair of steps on its ladder: the better and the worse end."""
    harshness, tubes = rng.choice([0.15, 0.3, 0.45]), rng.choice([["K"], ["K", "ZK", "YK"]])

    def values(keys, chance=1.0):
        found = {}
        for key in (key for key in keys if rng.random() < chance):
            step = rng.randrange(2)
            while step < len(LADDERS[key]) - 1 and rng.random() < harshness:
                step += 1
            found[key] = (rng.randint(0, step) if key in _RANGED and rng.random() < 0.2 else step, step)
        return found

    def near_a_face(longest):
        start = rng.choice(faces)["chainage"] + rng.randint(-50, 40)
        return {"line": rng.choice(tubes), "from": start, "to": start + rng.randint(2, longest)}

    def date(oldest):
        return rng.choices([days_ago(rng.randint(0, oldest)), None, days_ago(-2)], [18, 1, 1])[0]

    def some(most):
        return range(rng.randint(0, most))

    faces = [
        {
            "line": rng.choice(tubes),
            "chainage": rng.randint(START + 20, END - 20),
            "direction": rng.choice(["rising", "rising", "falling", "falling", None]),
        }
        for _ in range(3)
    ]
    per_class, cuts = rng.random() < 0.3, [START, *sorted(rng.sample(range(START + 5, END, 5), 2)), END]
    ground = [
        {"line": "K", "from": start, "to": end}
        | values([*_ROCK, *list(WATER)[1:], *([] if per_class else ["method"])], 0.98)
        | values(["wave_speed", "kv", "span"], 0.15)
        for start, end in pairwise(cuts)
    ]
    for _ in some(3):
        cells = values([*_ROCK, *WATER, "wave_speed", "inflow", "method"], 0.35)
        ground.append(near_a_face(60) | {"source": "forecast", "date": date(20)} | cells)
    for face in faces:
        for _ in range(rng.choice([1, 1, 2])):
            place = {"line": face["line"], "from": face["chainage"] + rng.choice([0, 0, 0, -3, 3])}
            cells = values(["integrity"]) | values(["rock_class", "groundwater"], 0.4)
            cells |= values(["method", "inflow", *PRACTICE], 0.08)
            ground.append(place | {"source": "face", "date": date(8)} | cells)
    factors = []
    for _ in some(2):
        place = near_a_face(40)
        for _ in range(rng.choice([1, 1, 2])):
            observed = rng.randint(1, 3) if rng.random() < 0.1 else 0
            factors.append(place | {"date": date(10), "observed": (observed, observed)} | values(FACTORS, 0.9))
    network = {}
    for rows in _GROUPS if rng.random() < 0.6 else ():
        network |= dict(zip(rows, _weights(rng, len(rows)), strict=True))
    return {
        "faces": faces,
        "ground": ground,
        "whole": [values(["precipitation", "span", *PRACTICE])],
        "factors": factors,
        "water": [near_a_face(60) | values(OWN_WATER, 0.95) for _ in some(1)],
        "walls": [
            near_a_face(2) | {"to": None} | values(["wall"]) | values(["radius", "pressure", "tensile", "shear"], 0.95)
            for _ in range(rng.random() < 0.3)
        ],
        "releases": [random_release(rng, near_a_face(120)) for _ in some(3)],
        "exemptions": [
            near_a_face(120) | {"hazard": rng.choice(["water", "collapse"]), "reason": "Not here"}
            for _ in range(rng.random() < 0.2)
        ],
        "breaks": [
            {
                "line": "K",
                "back": (back := rng.randint(START + 20, END - 20) + 0.5),
                "ahead": back + rng.choice([-8, 8]),
            }
            for _ in range(rng.random() < 0.15)
        ],
        "rules": [{"stand_off": rng.choice([5, 10, 10, 15]), "look_ahead": rng.choice([20, 30, 30])}],
        "class_methods": ["全断面", "全断面", "全断面", "台阶法", "CD", "CRD"] if per_class else [],
        "network": network,
        "water_weights": _weights(rng, 5) if rng.random() < 0.6 else [],
    }


def _weights(rng, count):
    drawn = [rng.random() ** 2 + 0.02 for _ in range(count)]
    return [one / sum(drawn) for one in drawn]


def random_release(rng, place):
    hazard = rng.choice(["water", "water", "collapse", "collapse", "wall"])
    return place | {"hazard": hazard, "date": days_ago(rng.randint(0, 4)), "measures": "Grouted", "approved": "Li"}


def _cells(row):
    cells = {}
    for key, value in row.items():
        if key in LADDERS:
            ends = sorted({LADDERS[key][step] for step in value}, key=lambda end: end or 0)
            cells[key] = ends[0] if len(ends) == 1 else "~".join(map(str, ends))
        elif key in ("from", "to", "chainage", "back", "ahead") and value is not None:
            cells[key] = f"{row['line']}{value // 1000:.0f}+{value % 1000:05.1f}"
        elif key != "line":
            cells[key] = value
    return cells


def built(site, after=None):
    """`after` is the project that this one is an edit of, in which the releases were entered."""
    project = Project()
    for name in ("ground", "faces", "whole", "releases", "exemptions", "breaks", "rules", *_TABLES):
        if site[name]:
            project = typed(project, *_TABLES.get(name, (TUNNEL, name)), *map(_cells, site[name]))
    for topic, key, column, cells in (
        (TUNNEL, "classes", "method", dict(enumerate(site["class_methods"]))),
        (COLLAPSE, "network", "weight", site["network"]),
        (FLOOD, "indicators", "weight", dict(enumerate(site["water_weights"]))),
    ):
        if cells:
            project = project.with_table(topic, key, project.inputs(topic)[key].with_cells({column: cells}))
    return with_baselines(replace(project, baselines=after.baselines) if after else project)


def worsened(site, rng):
    """The site, the same with one input worse, and which that is."""
    site = copy.deepcopy(site)
    name, row, key = rng.choice(
        [
            (name, row, key)
            for name in ("ground", "whole", *_TABLES)
            for row, cells in enumerate(site[name])
            for key in cells
            if key in LADDERS and cells[key][1] < len(LADDERS[key]) - 1
        ]
    )
    if key == "rock_class":
        # Two things are meant to depend on the class the other way: its method, and what counts as a surprise.
        site["class_methods"] = [rng.choice(LADDERS["method"]) for _ in site["class_methods"][:1]] * len(CLASSES)
        if site[name][row].get("source") != "face":
            site["rules"][0]["surprise"] = "off"
    worse, (low, high) = copy.deepcopy(site), site[name][row][key]
    step = rng.randint(high + 1, len(LADDERS[key]) - 1)
    worse[name][row][key] = (step if low == high else low, step)
    return site, worse, (name, row, key)


def mirrored(site):
    site = copy.deepcopy(site)
    for row in (
        row for name in ("ground", "faces", "releases", "exemptions", "breaks", *_TABLES) for row in site[name]
    ):
        for key in ("from", "to", "chainage", "back", "ahead"):
            if row.get(key) is not None:
                row[key] = START + END - row[key]
        for one, other in (("from", "to"), ("back", "ahead")):
            if row.get(other) is not None:
                row[one], row[other] = row[other], row[one]
        if row.get("direction"):
            row["direction"] = "rising" if row["direction"] == "falling" else "falling"
    return site
