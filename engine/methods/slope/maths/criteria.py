"""What a slope's factors of safety must reach."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.methods.slope.maths.case import LoadCase
from engine.methods.slope.maths.slips import Outcome
from engine.methods.slope.maths.stability import Stability

_GRID_TOLERANCE = 0.03  # of the factor


def is_too_coarse(outcome: Outcome, on_half_cells: Outcome) -> bool:
    return on_half_cells.factor < (1 - _GRID_TOLERANCE) * outcome.factor


def _finer_counts(load: LoadCase, outcome: Outcome, on_half_cells: Outcome) -> bool:
    if load is LoadCase.STORM:
        return is_too_coarse(outcome, on_half_cells)
    return on_half_cells.factor < outcome.factor


@dataclass(frozen=True)
class Check:
    load: LoadCase
    outcome: Outcome
    time: int
    required: float
    without_pond: bool = False

    @property
    def factor(self) -> float:
        return float(self.outcome.factors[self.time])

    @property
    def margin(self) -> float:
        return self.factor / self.required

    @property
    def is_met(self) -> bool:
        return self.factor >= self.required


@dataclass(frozen=True)
class Criteria:
    normal: float
    storm: float
    earthquake: float
    relies_on_suction: bool = False
    relies_on_pond: bool = False

    def required(self, load: LoadCase) -> float:
        return {LoadCase.NORMAL: self.normal, LoadCase.EARTHQUAKE: self.earthquake}.get(load, self.storm)

    def checks(self, found: Stability) -> list[Check]:
        drained = None if self.relies_on_pond else found.without_pond
        return [*self._checks(found, False), *(self._checks(drained, True) if drained else ())]

    def _checks(self, found: Stability, without_pond: bool) -> Iterator[Check]:
        for load in (load for load in LoadCase if load in found.outcomes):
            outcome, finer = found.outcomes[load], (found.on_half_cells or {}).get(load)
            if self.relies_on_suction and load is LoadCase.NORMAL:
                yield Check(load, found.history, 0, self.normal, without_pond)
            elif not (self.relies_on_suction and load is LoadCase.BARE_STORM):
                if finer and _finer_counts(load, outcome, finer):
                    outcome = finer
                yield Check(load, outcome, outcome.worst, self.required(load), without_pond)
