"""The thickness that a wall needs by the strength of its rock: textbook plates and beams, and the coal mines' pillar.

a is the radius and M the opening's height in m; p is the pressure, and st and tau the tensile and shear strengths of
the rock mass, all in one unit; K is the safety factor, and mu is Poisson's ratio.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from engine.uncertainty.formula import parse
from engine.uncertainty.possibility import Distribution, Staircase, propagate

FORMULAS = {
    "punching": parse("K*p*a/(2*tau)"),
    "clamped": parse("a*sqrt(3*K*p/(4*st))"),
    "supported": parse("a*sqrt(3*(3+mu)*K*p/(8*st))"),
    "beam": parse("2*a*sqrt(K*p/(2*st))"),
    "pillar": parse("0.5*K*M*sqrt(3*p/st)"),
}


@dataclass(frozen=True)
class ByStrength:
    models: Mapping[str, Staircase]  # those whose values are all given
    governing: str
    required: Staircase
    complete: bool  # every model that counts is among them


def by_strength(
    values: Mapping[str, Distribution], counted: Collection[str], damaged: float, least: float
) -> ByStrength | None:
    """All models rise with the load and fall with the strength, so the greatest of their cuts is exact."""
    models = {key: propagate(term, values) for key, term in FORMULAS.items() if set(term.symbols) <= values.keys()}
    if not (deciding := {key: one for key, one in models.items() if key in counted}):
        return None
    low = np.max([one.low for one in deciding.values()], axis=0)
    high = np.max([one.high for one in deciding.values()], axis=0)
    governing = max(deciding, key=lambda key: float(deciding[key].high[0]))
    required = Staircase(models[governing].levels, np.maximum(low + damaged, least), np.maximum(high + damaged, least))
    return ByStrength(models, governing, required, len(deciding) == len(counted))
