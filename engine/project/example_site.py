"""The site of a made-up tunnel: two tubes between two portals, and an adit. Every value is illustrative."""

import datetime

from engine.base.clock import today
from engine.base.i18n import tr
from engine.site.places import show_chainage
from engine.site.topic import BLANK
from engine.tables.columns import Cell
from engine.tables.table import Inputs, Table

_DESIGN_KEYS = (
    "rock_class",
    "integrity",
    "groundwater",
    "depth",
    "infiltration",
    "catchment",
    "permeability",
    "unit_inflow",
)
# From K12+000, with a water-bearing fault at K12+400.
_DESIGN: list[tuple[int, *tuple[Cell, ...]]] = [
    (60, "V", "broken", "damp", "8~30", 0.24, 1.2, 2e-6, 0.05),
    (140, "IV", "fairly broken", "damp", "45~90", 0.27, 1.8, 5e-6, 0.08),
    (100, "III", "fairly intact", "damp", "90~150", 0.3, 2.2, "1e-5~3e-5", "0.2~0.4"),
    (100, "IV", "fairly broken", "dripping", "150~170", 0.33, 3.1, 3e-5, 0.4),
    (70, "V", "very broken", "in jets", "170~180", 0.56, 8.4, 6e-3, 7.5),
    (130, "IV", "broken", "rain-like", "140~180", 0.42, 5.2, None, None),
    (140, "III", "fairly intact", "damp", "65~140", 0.28, 2.4, 2e-5, 0.3),
    (60, "V", "broken", "damp", "10~40", 0.26, 1.9, 4e-6, 0.07),
]
_ADIT = ("IV", "fairly broken", "damp", "20~160", 0.26, 1.5, 4e-6, 0.06)


def _ago(days: int) -> str:
    """So that the example is of a tunnel that is being dug now."""
    return (today() - datetime.timedelta(days)).isoformat()


def _ground() -> Table:
    rows: list[tuple[Cell, ...]] = []
    for prefix in ("ZK", "YK"):
        start = 12_000
        for length, *values in _DESIGN:
            rows.append((show_chainage(start, prefix), show_chainage(start + length, prefix), "design", *values))
            start += length
    rows.append(("XJK0+000", "XJK0+260", "design", *_ADIT))
    seen = [
        ("ZK12+360", "ZK12+392", "forecast", _ago(9), "IV", "fairly broken", "dripping", "3.1~3.4"),
        ("ZK12+392", "ZK12+460", "forecast", _ago(9), "V", "very broken", "in jets", "2~2.4"),
        ("YK12+220", "YK12+330", "forecast", _ago(6), "III~IV", "fairly intact", "damp", "3.6~4.2"),
        ("ZK12+386", None, "face", _ago(1), "IV", "broken", "dripping", None),
        ("YK12+250", None, "face", _ago(1), "III", "fairly intact", "dry", None),
        ("XJK0+120", None, "face", _ago(12), "IV", "fairly broken", "damp", None),
    ]
    keys = ("from", "to", "source", "date", "rock_class", "integrity", "groundwater", "wave_speed")
    return Table.from_rows(("from", "to", "source", *_DESIGN_KEYS), rows).followed_by(Table.from_rows(keys, seen))


def _log() -> Table:
    """The last days of both tubes, up to the sketches in the ground table."""
    left, right = ("IV", "fairly broken", "dripping"), ("III", "fairly intact", "dry")
    entries = (
        (4, "ZK12+380", left, "ZK12+352", "ZK12+304"),
        (4, "YK12+241", right, "YK12+218", "YK12+184"),
        (2, "ZK12+384", left, "ZK12+364", "ZK12+316"),
        (2, "YK12+247", right, "YK12+230", "YK12+196"),
    )
    keys = ("date", "from", "rock_class", "integrity", "groundwater", "invert", "lining", "recorded_by")
    return Table.from_rows(
        keys, [(_ago(age), at, *rock, *works, tr("Illustrative")) for age, at, rock, *works in entries]
    )


def example_site() -> Inputs:
    practice = dict.fromkeys(("blasting", "monitoring", "drainage", "support"), "I")
    whole: dict[str, Cell] = {
        "precipitation": 1150.0,
        "span": 9.5,
        **practice,
        **dict.fromkeys(("prospecting", "overbreak", "quality"), "II"),
    }
    methods = ("full face", "full face", "bench", "three benches", "CD method", "double side drift")
    lines = [(tr("Left tube"), "tube", "ZK"), (tr("Right tube"), "tube", "YK"), (tr("Adit 1"), "adit", "XJK")]
    return {
        **BLANK,
        "ground": _ground(),
        "log": _log(),
        "faces": Table.from_rows(
            ("chainage", "direction"), [(at, "rising") for at in ("ZK12+386", "YK12+250", "XJK0+120")]
        ),
        "whole": BLANK["whole"].with_cells({key: {0: cell} for key, cell in whole.items()}),
        "classes": BLANK["classes"].with_cells({"method": dict(enumerate(methods))}),
        "lines": Table.from_rows(("name", "kind", "prefix"), lines),
    }
