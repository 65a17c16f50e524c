"""The network with its probabilities, and the method's charts."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from engine.base.i18n import T, Words, joined
from engine.methods.collapse.inputs.model import SEVERITIES, Model
from engine.methods.collapse.inputs.tables import OBSERVED, state_key, value_key
from engine.methods.collapse.maths.network import STATES
from engine.methods.collapse.views.survey import Survey
from engine.presentation.drawing import BLACK, GREY, PALE, WHITE, WIDTH, Change, Drawing, Label, Rect, Shape, Spot
from engine.presentation.figures import Axis, Figure, Series, Style, category_axis
from engine.presentation.severity import NUMERALS
from engine.tables.columns import Cell
from engine.tables.table import Inputs
from engine.uncertainty.arrays import Array

_NODE_WIDTH, _NODE_HEIGHT, _PITCH, _GAP = 200, 37, 41, 29
_MAX_BARS = 30


def _toggle(row: int, key: str, measured: str | None, numeral: str, clear: bool, inputs: Inputs) -> Inputs:
    changes: dict[str, dict[int, Cell]] = {key: {row: None if clear else numeral}}
    if measured:
        changes[measured] = {row: None}
    return {**inputs, "sections": inputs["sections"].with_cells(changes)}


def _boxes(model: Model) -> dict[int, Rect]:
    """The factors on the left, and each group level with the middle of its members."""
    network, middles, depths = model.network, dict[int, float](), dict[int, int]()
    leaves, pending = 0, [(len(model.nodes) - 1, 0)]
    while pending:
        node, depths[node] = pending.pop()
        if node < network.factor_count:
            middles[node], leaves = leaves, leaves + 1
        else:
            pending += [
                (parent, depths[node] + 1) for parent in network.groups[node - network.factor_count].parents[::-1]
            ]
    for node, group in enumerate(network.groups, network.factor_count):
        middles[node] = (middles[group.parents[0]] + middles[group.parents[-1]]) / 2
    columns = {node: max(depths.values()) - depth for node, depth in depths.items()}
    return {
        n: Rect(1 + columns[n] * (_NODE_WIDTH + _GAP), 2 + middles[n] * _PITCH, _NODE_WIDTH, _NODE_HEIGHT)
        for n in columns
    }


def network_drawing(survey: Survey, section: int, beliefs: Array) -> Drawing:
    model, row, boxes = survey.model, survey.row(section), _boxes(survey.model)
    parts: list[Shape | Label] = []
    spots = []
    for index, group in enumerate(model.network.groups, model.network.factor_count):
        (x, y) = boxes[index].point(0, 0.5)
        for start in (boxes[parent].point(1, 0.5) for parent in group.parents):
            parts.append(Shape([start, (x - _GAP / 2, start[1]), (x - _GAP / 2, y), (x, y)], arrow=True))
    for index, box in boxes.items():
        node, is_factor, is_top = model.nodes[index], index < len(model.factors), index == len(model.nodes) - 1
        given = survey.evidence.known[section, index] if is_factor else is_top and survey.evidence.observed[section] > 0
        parts.append(
            Shape(box.corners(), WHITE if is_factor else PALE, BLACK if given else GREY, 1.6 if given else 0.8)
        )
        parts.append(Label(Rect(box.x + 4, box.y + 1, box.width - 8, 15), node.title, bold=bool(given), align=0))
        spots.append(Spot(box, node.title))
        for state, share in enumerate(beliefs[index].tolist()):
            cell = Rect(box.x + 3 + state * (box.width - 4) / STATES, box.y + 16, (box.width - 4) / STATES - 2, 19)
            bar = Rect(cell.x, cell.y + 13, cell.width, 5)
            parts.append(Shape(bar.corners(), WHITE, GREY, 0.4))
            if share > 0.005:
                parts.append(
                    Shape(bar._replace(width=share * bar.width).corners(), SEVERITIES[state].colour, BLACK, 0.5)
                )
            parts.append(Label(cell._replace(height=12), f"{NUMERALS[state]} {share:.0%}", 10, share >= 0.5))
            click = None
            if not survey.is_stretch[section] and (is_factor or (is_top and state)):
                key, measured = (
                    (state_key(node.code), value_key(node.code) if node.limits else None)
                    if is_factor
                    else (OBSERVED, None)
                )
                click = Change(
                    T("evidence"), partial(_toggle, row, key, measured, NUMERALS[state], given and share == 1)
                )
            spots.append(Spot(cell, joined((node.column.label(state), model.show_share(share)), ": "), click))
    width = max(WIDTH, max(box.x + box.width for box in boxes.values()) + 1)
    return Drawing(
        T("The network for {name}", name=survey.name(section)), width, len(model.factors) * _PITCH + 2, parts, spots
    )


def outcomes(title: Words, model: Model, axis_name: Words, names: Sequence[Words], shares: Array) -> Figure:
    """The top event's distribution, as a stacked bar for each name."""
    names, shares = names[-_MAX_BARS:], shares[-_MAX_BARS:]
    places = np.arange(len(names), dtype=np.float64)
    series = [
        Series(model.top.grade(state).label, Style.STACK, 100 * shares[:, state], places, SEVERITIES[state])
        for state in range(STATES)
    ]
    y = category_axis(axis_name, names, top_down=True)
    return Figure(title, Axis(T("Probability (%)"), (0, 100)), y, series, height=100 + 22 * len(names), sideways=True)
