"""Brings basic events into the tree's tables: from the structural model, and from a sheet with experts in rows."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import takewhile

from engine.base.problems import Level
from engine.methods.common.panel import EXPERT, add_experts_from_header, expert_key, experts_or_three, strangers
from engine.methods.faulttree.inputs.tables import DESCRIPTION, EVENT, GATES, TOP_EVENT, split_inputs, term_column
from engine.sheets.origin import Found, Origin, Run
from engine.sheets.sheet import Sheet
from engine.tables.columns import Cell
from engine.tables.headers import match_header
from engine.tables.numbers import fold
from engine.tables.table import EXTRA, Inputs, Table

TOP = "TOP"


def with_basic_events(inputs: Inputs, descriptions: Mapping[str, Cell]) -> Inputs:
    """Adds the events that are new, and puts just these under a lone OR gate. Any other tree is left alone."""
    judgements, gates = inputs["judgements"], inputs["gates"]
    there = {
        r.get(EVENT.key): r.get(DESCRIPTION.key) for key in ("events", "judgements") for _, r in inputs[key].records()
    }
    # A code that already stands for something else must not bring that event's judgements along.
    descriptions = {_free(code, text, there): text for code, text in descriptions.items()}
    new = dict(enumerate((code for code in descriptions if code not in there), len(judgements)))
    judgements = judgements.with_cells(
        {EVENT.key: new, DESCRIPTION.key: {row: descriptions[code] for row, code in new.items()}}
    )
    if not gates:
        gates = Table.from_rows(("gate", "type", DESCRIPTION.key), [(TOP, "OR", TOP_EVENT.message)])
    if gates.column("type") == ("OR",):
        gates = gates.with_cells({"inputs": {0: ", ".join(descriptions)}})
    experts = experts_or_three(inputs)
    return {**inputs, "judgements": judgements, "gates": gates, "experts": experts}


def _free(code: str, description: Cell, there: Mapping[Cell, Cell]) -> str:
    while description and there.get(code) not in (None, description):
        code += "′"
    return code


def with_renamed_inputs(before: Inputs, after: Inputs) -> Inputs:
    """After one cell's edit: if it renamed an event or a gate, the gates follow."""
    for table, key in (("judgements", EVENT.key), ("events", EVENT.key), ("gates", "gate")):
        for old, new in zip(before[table].column(key), after[table].column(key), strict=False):
            if old and new and old != new:
                lists = dict(enumerate(map(split_inputs, after["gates"].column("inputs"))))
                texts = {
                    row: ", ".join(str(new) if n == old else n for n in names)
                    for row, names in lists.items()
                    if old in names
                }
                return {**after, "gates": after["gates"].with_cells({"inputs": texts})} if texts else after
    return after


def inputs_in_one_column(sheet: Sheet) -> Sheet:
    """Joins the columns Input 1, Input 2 and so on."""
    for top, header in enumerate(sheet.rows[:200]):
        places = [i for i, cell in enumerate(header) if re.fullmatch(r"(?:input|输入(?:事件)?)\d+", fold(str(cell)))]
        if len(places) > 1 and any(match_header(str(cell), (GATES.by_key["type"],)) for cell in header):
            rows = list(sheet.rows)
            for row in takewhile(lambda row: any(sheet.rows[row]), range(top, len(rows))):
                names = filter(None, (DESCRIPTION.accept(sheet.cell(row, place)) for place in places))
                joined = {places[0]: "Inputs" if row == top else ", ".join(map(str, names)) or None}
                rows[row] = [joined.get(i) if i in places else cell for i, cell in enumerate(rows[row])]
            return replace(sheet, rows=rows)
    return sheet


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
        found.problems[:] = [p for p in found.problems if p.level is Level.ERROR or p.cell not in moved]
