"""Brings basic events into the tree's tables: from the structural model, and from a sheet with experts in rows."""

from collections.abc import Mapping
from dataclasses import replace

from engine.files.origin import Found, Origin, Run
from engine.methods.faulttree.tables import DESCRIPTION, EVENT, TOP_EVENT, term_column
from engine.problems import Level
from engine.tables.columns import Cell
from engine.tables.panel import EXPERT, add_experts_from_header, expert_key, strangers
from engine.tables.table import EXTRA, Inputs, Table

TOP = "TOP"


def with_basic_events(inputs: Inputs, descriptions: Mapping[str, Cell]) -> Inputs:
    """Adds the events that are new, and puts just these under a lone OR gate. Any other tree is left alone."""
    judgements, gates = inputs["judgements"], inputs["gates"]
    there = {*judgements.column(EVENT.key), *inputs["events"].column(EVENT.key)}
    new = dict(enumerate((code for code in descriptions if code not in there), len(judgements)))
    judgements = judgements.with_cells(
        {EVENT.key: new, DESCRIPTION.key: {row: descriptions[code] for row, code in new.items()}}
    )
    if not gates:
        gates = Table.from_rows(("gate", "type", DESCRIPTION.key), [(TOP, "OR", TOP_EVENT.message)])
    if gates.column("type") == ("OR",):
        gates = gates.with_cells({"inputs": {0: ", ".join(descriptions)}})
    experts = inputs["experts"] or Table({EXPERT.key: ("E1", "E2", "E3")})
    return {**inputs, "judgements": judgements, "gates": gates, "experts": experts}


def is_term(scale: Table, cell: Cell) -> bool:
    column = term_column(scale)
    return column.fault(column.accept(cell)) is None


def complete(inputs: Inputs, found: Found) -> None:
    scale = found.tables.get("scale", inputs["scale"])
    if "judgements" in found.tables:
        add_experts_from_header(inputs, found, lambda cell: is_term(scale, cell))
    elif "experts" in found.tables and strangers(found.tables["experts"], lambda cell: is_term(scale, cell)):
        _turn_experts_in_rows(scale, found)


def _turn_experts_in_rows(scale: Table, found: Found) -> None:
    experts, column = found.tables["experts"], term_column(scale)
    # One term is enough to make a column an event, so that its other cells are checked and not passed over.
    keys = [
        key
        for key, cells in experts.columns.items()
        if key.startswith(EXTRA) and any(column.accept(c) and is_term(scale, c) for c in cells)
    ]
    names = {row: expert_key(name) for row, name in enumerate(experts.column(EXPERT.key)) if name is not None}
    judged = {name: tuple(column.accept(experts.cell(row, key)) for key in keys) for row, name in names.items()}
    found.tables["judgements"] = Table({EVENT.key: tuple(key.removeprefix(EXTRA) for key in keys), **judged})
    found.tables["experts"] = Table({key: cells for key, cells in experts.columns.items() if key not in keys})
    (run, *others) = found.origins["experts"].runs
    if not others:
        places = {name: run.rows[row] for row, name in names.items()}
        turned = replace(run.sheet, turned=not run.sheet.turned)
        found.origins["judgements"] = Origin([Run(0, turned, [run.columns[key] for key in keys], places)])
        moved = {run.sheet.address(run.top, run.columns[key]) for key in keys}
        found.problems[:] = [p for p in found.problems if p.level > Level.NOTE or p.cell not in moved]
