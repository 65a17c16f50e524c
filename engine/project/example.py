"""A made-up twin-tube tunnel that fills every tab, and the test for whether inputs are still an example's."""

from collections.abc import Mapping
from functools import cache

from engine.base.i18n import LANGUAGES, speaking, tr
from engine.methods.catalogue import METHODS
from engine.methods.collapse.inputs.tables import state_key
from engine.methods.common.method import Method
from engine.methods.flood.inputs.tables import section_spec
from engine.presentation.severity import NUMERALS
from engine.project.project import Project
from engine.site.places import LEFT, RIGHT, show_chainage
from engine.tables.table import Inputs, Table

_START, _LENGTH = 12_000, 100
# Infiltration, catchment, permeability and inflow of each 100 m, with a water-bearing fault in the fifth.
_GROUND = [
    (0.24, 1.2, 2e-6, 0.05),
    (0.27, 1.8, 5e-6, 0.08),
    (0.33, 3.1, 3e-5, 0.4),
    (0.44, 5.6, 4e-4, 2.6),
    (0.56, 8.4, 6e-3, 7.5),
    (0.42, 5.2, 2e-4, 1.9),
    (0.34, 3.4, 2e-5, 0.5),
    (0.26, 1.9, 4e-6, 0.07),
]
# Tube, section, day of May, and the states of X1 to X13.
_FACES = [
    (LEFT, 0, 2, "2132221121121"),
    (LEFT, 1, 6, "2121221111121"),
    (LEFT, 2, 11, "2212222221222"),
    (LEFT, 3, 14, "3222222222222"),
    (LEFT, 3, 18, "3323333223443"),
    (RIGHT, 0, 4, "2132221121121"),
    (RIGHT, 1, 10, "2121221111121"),
    (RIGHT, 2, 17, "2212222121122"),
]
_COMPARED_ROWS = 200


def _stretch(tube: str, number: int) -> tuple[str, str, str]:
    start = _START + number * _LENGTH
    return (
        f"{'Z' if tube == LEFT else 'Y'}{number + 1}",
        show_chainage(start, tube),
        show_chainage(start + _LENGTH, tube),
    )


def example_tunnel() -> Project:
    flood, collapse, thickness, slope = (METHODS[key].example() for key in ("flood", "collapse", "thickness", "slope"))
    water = [
        (*_stretch(tube, n), 1150, *values)
        for tube in (LEFT, RIGHT)
        for n, values in enumerate(_GROUND)
        if (tube, n) != (RIGHT, 6)
    ]
    faces = [
        (*_stretch(tube, n), f"2026-05-{day:02}", *(NUMERALS[int(d) - 1] for d in states))
        for tube, n, day, states in _FACES
    ]
    rock = [
        ("a", "m", 6, 6, tr("Tunnel radius")),
        ("q", "MPa", 0.4, 0.8, tr("Water pressure")),
        ("st", "MPa", 1.2, 2.4, tr("Tensile strength")),
    ]
    methods = {
        "flood": {
            **flood,
            "sections": Table.from_rows(
                [column.key for column in section_spec(flood["indicators"]).columns[:-1]], water
            ),
        },
        "collapse": {
            **collapse,
            "sections": Table.from_rows(
                ["section", "from", "to", "date", *(state_key(f"X{n}") for n in range(1, 14))], faces
            ),
        },
        "factors": METHODS["factors"].example(),
        "faulttree": METHODS["faulttree"].example(),
        "thickness": {
            "sections": Table.from_rows(("section", "from", "wall"), [("Z4", "ZK12+385", 5.5), ("Y3", "YK12+255", 9)]),
            "parameters": Table.from_rows(("symbol", "unit", "min", "max", "meaning"), rock),
            "bounds": Table(),
            "settings": thickness["settings"].with_cells({"formula": {0: "1.5*a*sqrt(3*q/(4*st))"}}),  # a clamped plate
        },
        "slope": {**slope, "settings": slope["settings"].with_cells({"from": {0: "ZK11+970"}, "to": {0: "ZK12+015"}})},
    }
    details = {
        "project": tr("Made-up example"),
        "tunnel": tr("Example Tunnel"),
        "start": "K11+970",
        "end": "K12+850",
        "faces": "ZK12+380, YK12+250",
    }
    return Project(Table({key: (text,) for key, text in details.items()}), methods)


def _rows(table: Table) -> set[frozenset[tuple[str, object]]]:
    head = Table({key: cells[:_COMPARED_ROWS] for key, cells in table.columns.items()})
    return {frozenset(record.items()) for _, record in head.records()}


@cache
def _examples() -> list[Mapping[str, Inputs]]:
    found: list[Mapping[str, Inputs]] = []
    for language in LANGUAGES:
        with speaking(language):
            found += [{key: method.example() for key, method in METHODS.items()}, example_tunnel().methods]
    return found


def uses_example(method: Method, inputs: Inputs) -> bool:
    """Told by content, so that it holds through edits, exports and imports: half of an example's table is there."""
    for spec in (spec for spec in method.tables(inputs) if spec.essential):
        own = _rows(inputs[spec.key])
        if any(
            len(rows := _rows(example[method.key][spec.key])) > 1 and 2 * len(rows & own) >= len(rows)
            for example in _examples()
        ):
            return True
    return False
