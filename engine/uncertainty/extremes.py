"""The least and the greatest value of a formula over boxes, by interval branch and bound."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from engine.base.i18n import T
from engine.base.progress import Progress
from engine.uncertainty.arrays import Array
from engine.uncertainty.formula import FormulaError, Term
from engine.uncertainty.intervals import Interval

TOLERANCE = 1e-10  # relative to the values
_MAX_ROUNDS = 150
_MAX_BOXES = 150_000


@dataclass(frozen=True)
class Extremes:
    """No value in a box lies outside `low` to `high`, but for rounding."""

    low: Array
    high: Array
    slack: float = 0  # at most this far inside them, a search has found values; 0 if they are exact


def extremes(formula: Term, boxes: Mapping[str, Interval], progress: Progress | None = None) -> Extremes:
    with np.errstate(all="ignore"):
        if len(set(formula.symbols)) == len(formula.symbols):
            found = formula.over(boxes)
            if np.isnan(found.low).any():
                raise _undefined(formula, boxes)
            return Extremes(found.low, found.high)
        low, low_slack = _least(formula, boxes, progress or Progress())
        high, high_slack = _least(Term("negative", formula.text, (formula,)), boxes, progress or Progress())
    return Extremes(low, -high, max(low_slack, high_slack))


def _undefined(formula: Term, boxes: Mapping[str, Interval]) -> FormulaError:
    part = formula.undefined_part(boxes)
    if part.kind == "/":
        return FormulaError(T("it divides by “{text}”, whose range holds zero.", text=part.parts[1].text))
    return FormulaError(T("“{text}” has no finite value for some of the parameters' values.", text=part.text))


def _least(formula: Term, boxes: Mapping[str, Interval], progress: Progress) -> tuple[Array, float]:
    names = list(boxes)
    low, high = np.array([box.low for box in boxes.values()]), np.array([box.high for box in boxes.values()])
    owner = np.arange(low.shape[1])  # for each piece, the given box that it was cut from
    reach = np.maximum((high - low).max(axis=1, keepdims=True), 1e-300)
    best, scale = np.full(len(owner), np.inf), np.zeros(len(owner))
    for round_number in range(_MAX_ROUNDS + 1):
        progress.check()
        parts = dict(zip(names, map(Interval, low, high), strict=True))
        value, slopes = formula.with_slopes(parts)
        defined = ~np.isnan(value.low)
        # Where the formula only rises or only falls, its least value is on one face.
        low, high = np.where(defined & (slopes.high < 0), high, low), np.where(defined & (slopes.low >= 0), low, high)
        centres = dict(zip(names, (low + high) / 2, strict=True))
        middle = formula.at(centres)
        failing = ~np.isfinite(middle)
        if failing.any():
            raise _undefined(formula, {name: Interval.point(x[failing]) for name, x in centres.items()})
        np.minimum.at(best, owner, middle)
        np.maximum.at(scale, owner, np.abs(middle) * defined)
        spread = np.where(high > low, abs(slopes).high * (high - low) / 2, 0)
        floor = np.where(defined, np.fmax(value.low, middle - spread.sum(axis=0)), -np.inf)
        unsettled = floor < (best - TOLERANCE * scale - 1e-300)[owner]
        if not unsettled.any():
            return best, 0
        if round_number == _MAX_ROUNDS or unsettled.sum() > _MAX_BOXES:
            break
        worth = np.where(np.isfinite(spread).all(axis=0) & defined, spread, (high - low) / reach)
        low, high, owner = _halves(low[:, unsettled], high[:, unsettled], owner[unsettled], worth[:, unsettled])
    if not defined.all():
        raise _undefined(formula, parts)
    outer = best.copy()
    np.minimum.at(outer, owner, floor)
    return outer, float((best - outer).max())


def _halves(low: Array, high: Array, owner: np.ndarray, worth: Array) -> tuple[Array, Array, np.ndarray]:
    split = np.arange(len(low))[:, None] == worth.argmax(axis=0)
    middle = (low + high) / 2
    return (
        np.hstack([low, np.where(split, middle, low)]),
        np.hstack([np.where(split, middle, high), high]),
        np.tile(owner, 2),
    )
