"""A made-up tunnel that fills every tab, and the test for whether inputs are still an example's."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from engine.base.i18n import LANGUAGES, speaking, tr
from engine.methods.catalogue import METHODS
from engine.methods.common.method import Method
from engine.methods.monitoring.inputs.example import with_no_alarm
from engine.project.example_register import example_register
from engine.project.project import Project
from engine.project.topics import TOPICS, TUNNEL
from engine.tables.table import Inputs, Table

_COMPARED_ROWS = 200


def _slopes() -> Inputs:
    """One portal as the slope method's example draws it, and the other by height and benches."""
    drawn, west = METHODS["slope"].example(), tr("West portal")
    keys = (
        "section",
        "from",
        "to",
        "base",
        "height",
        "angle",
        "benches",
        "bench_width",
        "weight",
        "cohesion",
        "friction",
    )
    rows = [
        (west, "K11+970", "K12+015", drawn["settings"].cell(0, "base"), *[None] * 7),
        (tr("East portal"), "K12+785", "K12+830", None, 16, 45, 1, 2, 21, 24, 30),
    ]
    owned = {
        key: table.with_cells({"slope": dict.fromkeys(range(len(table)), west)})
        for key, table in drawn.items()
        if table
    }
    settings = drawn["settings"].with_cells({"name": {0: None}, "base": {0: None}})
    return {**drawn, **owned, "slopes": Table.from_rows(keys, rows), "settings": settings}


def example_tunnel() -> Project:
    keys = ("section", "from", "wall", "pressure", "tensile", "shear")
    walls = [
        (tr("Cavity {number}", number=1), "ZK12+392", 5.5, "0.4~0.8", "0.8~1.2", "1~1.5"),
        (tr("Cavity {number}", number=2), "YK12+275", 9, "0.3~0.5", "1.2~2.4", "1.5~2.5"),
    ]
    fault = tr("Fault F1"), "K12+392", "K12+470"
    details = {"project": tr("Made-up example"), "tunnel": tr("Example Tunnel"), "start": "K11+970", "end": "K12+830"}
    project = Project(Table({key: (text,) for key, text in details.items()}))
    for key, inputs in {
        **{key: TOPICS[key].example() for key in (TUNNEL.key, "factors", "risk")},
        "faulttree": {**METHODS["faulttree"].example(), "panels": Table.from_rows(("panel", "from", "to"), [fault])},
        "thickness": {**METHODS["thickness"].blank(), "sections": Table.from_rows(keys, walls)},
        "slope": _slopes(),
        "monitoring": {**METHODS["monitoring"].blank(), "readings": with_no_alarm()},
    }.items():
        project = project.with_inputs(TOPICS[key], inputs)
    return replace(project, register=example_register())


def _rows(table: Table) -> set[frozenset[tuple[str, object]]]:
    """Without their dates, which in the examples follow today's."""
    head = Table({key: cells[:_COMPARED_ROWS] for key, cells in table.columns.items() if key != "date"})
    return {frozenset(record.items()) for _, record in head.records()}


@cache
def _examples() -> list[Mapping[str, Inputs]]:
    found: list[Mapping[str, Inputs]] = []
    for language in LANGUAGES:
        with speaking(language):
            found += [{key: method.example() for key, method in METHODS.items()}, example_tunnel().topics]
            found.append({key: method.first_example() for key, method in METHODS.items()})
    return found


def uses_example(method: Method, inputs: Inputs) -> bool:
    """Told by content, so that it holds through edits, exports and imports: half of an example's table is there."""
    for spec in (spec for spec in method.tables(inputs) if spec.essential):
        own = _rows(inputs[spec.key])
        if any(
            len(rows := _rows(example[method.key][spec.key])) > 1 and 2 * len(rows & own) >= len(rows)
            for example in _examples()
            if method.key in example
        ):
            return True
    return False
