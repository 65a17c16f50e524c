"""The tables of a slope's single run."""

import math
from collections.abc import Sequence

from engine.base.i18n import T, Words
from engine.methods.slope.inputs.settings import SOLVER_NAMES
from engine.methods.slope.maths.case import Solver
from engine.methods.slope.maths.criteria import Check
from engine.methods.slope.maths.slips import Shape
from engine.methods.slope.maths.stability import Stability
from engine.methods.slope.views.plots import FACTOR
from engine.methods.slope.views.section import slip_points
from engine.methods.slope.views.verdict import case_name, shown_factor
from engine.presentation.blocks import Header, ResultTable, Value

_SHAPE_NAMES = {Shape.CIRCLE: T("circle"), Shape.FREE: T("any shape"), Shape.GIVEN: T("given surface")}


def load_cases(checks: Sequence[Check]) -> ResultTable:
    def row(check: Check) -> tuple[Value, ...]:
        slip = check.outcome.governing(check.time)
        met = T("yes") if check.is_met else T("no")
        return (
            case_name(check),
            shown_factor(check),
            check.required,
            met,
            _SHAPE_NAMES[slip.shape],
            SOLVER_NAMES[slip.solver],
        )

    headers: list[Header] = [
        T("Load case"),
        FACTOR,
        (T("Required"), ""),
        T("Reached"),
        T("Slip"),
        T("Method of slices"),
    ]
    return ResultTable.of(T("Load cases"), headers, [*map(row, checks)])


def by_method(check: Check) -> ResultTable:
    found = {key: factor for key, factor in check.outcome.compared(check.time).items() if math.isfinite(factor)}
    rows: list[tuple[Value, ...]] = [
        (name, *(found.get((solver, shape)) for solver in Solver))
        for shape, name in _SHAPE_NAMES.items()
        if any(own is shape for _, own in found)
    ]
    title = T("The factor of safety by each method, {when}", when=case_name(check))
    return ResultTable.of(title, [T("Slip"), *(SOLVER_NAMES[solver] for solver in Solver)], rows)


def storm_figures(found: Stability) -> ResultTable:
    history = found.history
    assert found.flow and history.case.storm
    water = found.flow.balance
    rows: list[tuple[Words, float]] = [
        (FACTOR, history.factor),
        (T("At hour"), float(history.case.storm.times[history.worst])),
        (T("Before the storm"), float(history.factors[0])),
        (T("Without suction"), found.without_suction),
        (T("Rain (m³/m)"), water.rain),
        (T("Runoff (m³/m)"), water.runoff),
        (T("Inflow (m³/m)"), water.entered),
        (T("Outflow (m³/m)"), water.left),
        (T("Gain in storage (m³/m)"), water.stored),
        (T("Error of the water balance (%)"), 100 * water.error),
        (T("Cells"), float(len(history.case.mesh.z))),
    ]
    return ResultTable.of(T("The single run"), [T("The single run"), (T("Value"), ".4g")], rows)


def critical_circles(found: Stability) -> ResultTable:
    history, rows = found.history, list[tuple[Value, ...]]()
    for time, hours in enumerate(history.case.storm.times.tolist() if history.case.storm else [0.0]):
        slip = history.bishop(time)
        assert slip.circle
        centre = (float(one[0]) for one in (slip.circle.x, slip.circle.y, slip.circle.radius))
        rows.append((hours, slip.factor, *centre, float(history.factors[time])))
    headers = (
        T("Time (h)"),
        FACTOR,
        T("Circle centre x"),
        T("Circle centre level"),
        T("Circle radius"),
        T("Least of all shapes"),
    )
    return ResultTable.of(T("Critical circles"), headers, rows)


def critical_surface(check: Check) -> ResultTable:
    points = slip_points(check.outcome.case.ground.surface, check.outcome.governing(check.time).line)
    return ResultTable.of(T("Governing slip"), ["x (m)", T("Level (m)")], points.tolist())
