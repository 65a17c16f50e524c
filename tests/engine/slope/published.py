"""Writes a case of shared/cases/bishop.json or spencer.json as a site would."""

import math

SURFACE = ["x (m)", "Ground level (m)"]
LAYERS = ["Layer", "Unit weight (kN/m3)", "Cohesion (kPa)", "Friction angle (deg)"]
BOUNDARIES = ["Layer", "x (m)", "Top level (m)"]
WATER = ["x (m)", "Water level (m)"]
SLIP = ["x (m)", "Slip level (m)"]
LOADS = ["From x (m)", "To x (m)", "Load (kPa)", "Load at the end (kPa)", "Permanent"]
ANCHORS = ["Type", "Head level (m)", "Angle (deg)", "Length (m)", "Bond length (m)", "Design force (kN)", "Spacing (m)"]


def settings(*rows):
    return [["Setting", "Value"], *rows]


def factor_by(content, method, shape, load="normal"):
    case = next(one for one in content["slopes"][0]["load_cases"] if one["case"] == load)
    return next(one["factor_of_safety"] for one in case["methods"] if (one["method"], one["shape"]) == (method, shape))


def sheets_of(case, facing, *more_settings):
    metre, weight = (0.3048, 0.15708746) if case["units"].startswith("ft") else (1, 1)

    def points(line, *before):
        return [[*before, facing * metre * x, metre * y] for x, y in line or []]

    layers = [
        [f"L{n}", weight * one["gamma"], weight * metre * one["c"], one["phi"], one.get("ru")]
        for n, one in enumerate(case["layers"])
    ]
    rows = [["Base level (m)", metre * case["base_y"]], ["Unit weight of water (kN/m3)", weight * case["gamma_w"]]]
    if circle := case.get("given_circle"):
        names = ("Circle centre x (m)", "Circle centre level (m)", "Circle radius (m)")
        rows += zip(names, (*points([circle[:2]])[0], metre * circle[2]), strict=True)
    if crack := case.get("crack"):
        rows += [["Crack depth (m)", metre * crack["depth"]], ["Crack water depth (m)", metre * crack["water_depth"]]]
    if "kh" in case:
        rows.append(["Seismic coefficient", case["kh"]])
    loads = [[facing * start[0], facing * end[0], start[1], end[1], "yes"] for start, end in case.get("loads", ())]
    anchors = [
        ["anchor", metre * one["head"][1], 0, metre * math.dist(one["head"], one["end"]), 1, force, 1]
        for one in case.get("anchors", ())
        for force in [one["force_per_width"] * weight * metre**2]
    ]
    tables = [
        [SURFACE, *points(case["surface"])],
        [[*LAYERS, "ru"], *layers],
        [BOUNDARIES, *(row for n, one in enumerate(case["layers"]) for row in points(one["top"], f"L{n}"))],
        [WATER, *points(case.get("water_line"))],
        [SLIP, *points(case.get("given_surface"))],
        [LOADS, *loads],
        [ANCHORS, *anchors],
        settings(*rows, *more_settings),
    ]
    return [table for table in tables if len(table) > 1]
