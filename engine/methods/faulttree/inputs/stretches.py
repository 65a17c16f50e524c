"""Several panels in one project. They share the experts and the tree, and each judges its own stretch."""

from collections.abc import Sequence

from engine.base.i18n import T
from engine.base.problems import FileError, Problem
from engine.methods.faulttree.inputs.tables import DESCRIPTION, EVENT, PANEL, PANELS
from engine.tables.columns import Cell
from engine.tables.table import Inputs, Table


def panel_names(inputs: Inputs) -> list[Cell]:
    """With no panel listed, there is one with no name."""
    panels = inputs[PANELS.key]
    return [panels.cell(row, PANEL.key) for row in panels.filled_rows()] or [None]


def panel_of_each_row(inputs: Inputs) -> list[Cell]:
    first = panel_names(inputs)[0]
    return [first and (cell or first) for cell in inputs["judgements"].column(PANEL.key)]


def of_one_panel(inputs: Inputs, name: Cell) -> Inputs:
    """The others' rows are left blank, so that a problem still names the right row."""
    if not inputs[PANELS.key]:
        return inputs
    is_own = [owner == name for owner in panel_of_each_row(inputs)]
    columns = {
        key: tuple(cell if own else None for cell, own in zip(cells, is_own, strict=True))
        for key, cells in inputs["judgements"].columns.items()
        if key != PANEL.key
    }
    return {**inputs, "judgements": Table(columns).trimmed(), PANELS.key: Table()}


def panel_problems(inputs: Inputs) -> list[Problem]:
    """A judgement that went to no panel would leave one with too low a probability."""
    panels, names = inputs[PANELS.key], panel_names(inputs)
    strays = [
        Problem("judgements", row, PANEL.key, T("“{name}” is not under Panels.", name=name))
        for row, name in enumerate(panel_of_each_row(inputs))
        if name not in names
    ]
    return [*PANELS.check(panels), *PANELS.repeats(panels, PANEL.key), *strays]


def with_events_for_each_panel(inputs: Inputs, _: Inputs) -> Inputs:
    judgements, owners = inputs["judgements"], panel_of_each_row(inputs)
    if len(names := panel_names(inputs)) < 2:
        raise FileError(T("List a second stretch under Panels first."))
    described = {record.get(EVENT.key): record.get(DESCRIPTION.key) for _, record in judgements.records()}
    there = set(zip(owners, judgements.column(EVENT.key), strict=True))
    rows: Sequence[Sequence[Cell]] = [
        (name, event, text) for name in names for event, text in described.items() if (name, event) not in there
    ]
    named = judgements.with_cells({PANEL.key: {row: owners[row] for row in judgements.filled_rows()}})
    return {**inputs, "judgements": named.followed_by(Table.from_rows((PANEL.key, EVENT.key, DESCRIPTION.key), rows))}


def with_renamed_panel(before: Inputs, after: Inputs) -> Inputs:
    """After one cell's edit: if it renamed a panel, its judgements follow."""
    pairs = zip(*(inputs[PANELS.key].column(PANEL.key) for inputs in (before, after)), strict=False)
    renamed, judgements = {old: new for old, new in pairs if old and new and old != new}, after["judgements"]
    cells = {row: renamed[cell] for row, cell in enumerate(judgements.column(PANEL.key)) if cell in renamed}
    return {**after, "judgements": judgements.with_cells({PANEL.key: cells})} if cells else after
