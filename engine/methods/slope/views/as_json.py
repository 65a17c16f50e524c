"""A slope's figures for scripts. docs/slope.md lists the keys."""

import math
from collections.abc import Sequence
from typing import Any

from engine.methods.slope.maths.criteria import Check
from engine.methods.slope.maths.stability import Stability
from engine.methods.slope.maths.study import Study, failure_bounds
from engine.methods.slope.views.section import slip_points


def _finite(factor: float) -> float | None:
    return factor if math.isfinite(factor) else None


def run_json(found: Stability) -> dict[str, Any]:
    history, bishop, governing = found.history, found.bishop, found.governing
    content: dict[str, Any] = {
        "factor_of_safety": bishop.factor,
        "circle": {name: float(getattr(bishop.circle, name)[0]) for name in ("x", "y", "radius")},
        "governing": {
            "factor_of_safety": governing.factor,
            "method": governing.solver.value,
            "surface": slip_points(history.case.ground.surface, governing.line).tolist(),
        },
    }
    if history.case.storm and found.flow:
        columns = (one.tolist() for one in (history.case.storm.times, history.factors, history.bishop_factors))
        content["history"] = [
            {"hours": hours, "factor_of_safety": least, "bishop": _finite(on_circles)}
            for hours, least, on_circles in zip(*columns, strict=True)
        ]
        content["without_suction"] = found.without_suction
        content["water_balance_error"] = found.flow.balance.error
    return content


def checks_json(checks: Sequence[Check]) -> list[dict[str, Any]]:
    return [
        {
            "case": check.load.value,
            "without_standing_water": check.without_pond,
            "factor_of_safety": check.factor,
            "required": check.required,
            "methods": [
                {"method": solver.value, "shape": shape.value, "factor_of_safety": _finite(factor)}
                for (solver, shape), factor in check.outcome.compared(check.time).items()
            ],
        }
        for check in checks
    ]


def study_json(study: Study) -> dict[str, Any]:
    return {
        "failure_probability": study.bounds,
        "with_sampling_error": study.with_sampling_error(study.outcomes),
        "classes": [
            {
                "name": outcome.soil.key,
                "share": outcome.soil.share,
                "failure_probability": failure_bounds(outcome.ranges()),
                "not_converged": outcome.unknown,
            }
            for outcome in study.outcomes
        ],
    }
