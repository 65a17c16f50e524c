"""Checks that a formula's units fit together."""

from collections.abc import Mapping

import numpy as np

from engine.uncertainty.arrays import Array
from engine.uncertainty.formula import Term

# Powers of length, time and force.
NUMBER, LENGTH = np.zeros(3), np.array([1.0, 0, 0])
_POWERS = {"sqrt": 1 / 2, "cbrt": 1 / 3, "abs": 1, "negative": 1}


def dimension_of(term: Term, dimensions: Mapping[str, Array]) -> Array:
    """NaN where they do not fit. A plain number may be added to a length, and is then in metres."""
    if not term.symbols:
        return NUMBER
    if term.kind == "symbol":
        return dimensions[term.text]
    parts = [dimension_of(part, dimensions) for part in term.parts]
    if term.kind in _POWERS:
        return parts[0] * _POWERS[term.kind]
    if term.kind in ("*", "/"):
        return parts[0] + parts[1] if term.kind == "*" else parts[0] - parts[1]
    if term.kind == "^" and not term.parts[1].symbols:
        return parts[0] * float(term.parts[1].at({}))
    if term.kind in ("+", "-", "min", "max"):
        named = [found for found, part in zip(parts, term.parts, strict=True) if part.symbols]
        if same(*parts) or (len(named) == 1 and same(named[0], LENGTH)):
            return named[0]
    return NUMBER if all(same(part, NUMBER) for part in parts) else NUMBER * np.nan


def same(one: Array, other: Array) -> bool:
    return bool(np.allclose(one, other, atol=1e-9))
