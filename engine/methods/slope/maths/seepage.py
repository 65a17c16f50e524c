"""Transient saturated and unsaturated flow: Richards' equation in its mass-conserving form, by Newton's method."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.base.progress import Progress
from engine.methods.slope.maths.darcy import Darcy, Flows
from engine.methods.slope.maths.mesh import Faces, Mesh
from engine.methods.slope.maths.soil import Soil
from engine.uncertainty.arrays import Array

BALANCE_TOLERANCE = 1e-3
_MAX_ITERATIONS = 20
_MAX_FAILURES = 60  # in one step
_STEP_TOLERANCE = 2e-4  # water unaccounted for in a step, over the water that crosses the rim in it
_SLACK = 5e-3  # more of it, over the water that the cells gain or lose, where the next step makes it good
_SURPRISE = 0.02  # m; a step is split if the mean pressure head strays this far from its trend
_STEADY_SLACK = 0.3  # on the way to steady flow, where only the end counts
_STEADY_HOURS = 1e7
# The share of a step's flow that is taken from the step before. Backward Euler has 0, and lags. BDF2 has 1/3, and
# overshoots the pressure in cells that have just filled.
_MEMORY = 0.1


class NotConverged(Exception):
    pass


@dataclass(frozen=True)
class Balance:
    """In m³ for each metre of slope."""

    rain: float
    runoff: float
    entered: float
    left: float
    stored: float

    @property
    def error(self) -> float:
        return abs(self.entered - self.left - self.stored) / max(self.entered, self.left, 1e-6)


@dataclass(frozen=True)
class Flow:
    heads: Array  # of pressure, by time and cell
    saturations: Array
    balance: Balance


class _Step(NamedTuple):
    hours: float
    start: Array  # the heads
    end: Flows
    net: Array  # as in Flows, but over the whole step
    inflow: Array
    surplus: Array  # of the flow into each cell over what it stored
    surprise: float


def _extrapolated(earlier: Array, head: Array) -> Array:
    """No cell passes saturation, where the trend breaks."""
    ahead = 2 * head - earlier
    return np.where(head < 0, np.minimum(np.maximum(ahead, 1.5 * head), 0.3 * head), np.maximum(ahead, 0))


class Seepage:
    """At `exposed` faces rain enters until the surface ponds, and water may seep out. `held` ones have a fixed head."""

    def __init__(self, mesh: Mesh, soil: Soil, link_ks: Array, exposed: Faces, held: Faces, held_head: Array) -> None:
        self._darcy = Darcy(mesh, soil, link_ks, exposed, held, held_head)
        self._volume, self._catchment = mesh.width * mesh.height, exposed.area

    def _balanced(self, flows: Flows, before: Array, hours: float, slack: float) -> tuple[Flows, Array] | None:
        """From a guess, the flows that bring the cells' content from `before` to their own; and the surplus left."""
        storing = self._volume / hours
        surplus = flows.net - storing * (flows.state.content - before)
        size = np.abs(surplus).sum()
        for iteration in range(_MAX_ITERATIONS + 1):
            allowed = _STEP_TOLERANCE * np.abs(flows.inflow).sum() + 1e-11
            if size <= allowed or (iteration and size <= allowed + slack * np.abs(flows.net).sum()):
                return flows, surplus
            if iteration == _MAX_ITERATIONS or not math.isfinite(size):
                break
            state, change = flows.state, self._darcy.correction(flows, storing, surplus)
            # The first steps may make things worse on their way across the bends of the curves.
            limit = size * (10 if iteration < 5 else 1)
            for shortening in (0.5, 0.4, 0):
                flows = self._darcy.flows(state.moved(change), flows.supply)
                surplus = flows.net - storing * (flows.state.content - before)
                if (size := np.abs(surplus).sum()) < limit:
                    break
                change = shortening * change
        return None

    def _step(self, flows: Flows, owed: Array, hours: float, slack: float, last: _Step | None = None) -> _Step | None:
        """`owed` flows into the cells besides. `last` is the step before, if it had the same length and rain."""
        guess, memory, earlier = flows, _MEMORY if last else 0, last or flows
        if last:
            guess = self._darcy.flows(_extrapolated(last.start, flows.state.head), flows.supply)
        known, own = memory * earlier.net, 1 - memory
        before = flows.state.content + (known + owed) * hours / self._volume
        if not (found := self._balanced(guess, before, own * hours, slack)):
            return None
        end, surplus = found
        inflow = memory * earlier.inflow + own * end.inflow
        surprise = np.abs(end.state.pressure - guess.state.pressure).sum() / len(before)
        return _Step(hours, flows.state.head, end, known + own * end.net, inflow, own * surplus, surprise)

    def _short_steps(self, flows: Flows, owed: Array, left: float, progress: Progress) -> list[_Step]:
        """In place of one that failed or was too long."""
        steps, hours, failures = list[_Step](), left / 3, 0
        while left > 1e-9 or not steps:
            progress.check()
            hours = min(hours, left)
            if step := self._step(flows, owed, hours, 0):
                steps.append(step)
                flows, left, hours = step.end, left - hours, 1.6 * hours
            elif (failures := failures + 1) > _MAX_FAILURES or hours < 1e-8:
                raise NotConverged
            else:
                hours /= 3
        return steps

    def steady(self, head: Array, rain: float, progress: Progress) -> Array:
        """Ever longer steps, until one of a thousand years is reached."""
        flows, hours = self._darcy.flows(head, self._darcy.supply(rain)), 400.0
        with np.errstate(all="ignore"):
            for _ in range(4 * _MAX_FAILURES):
                progress.check()
                is_last = hours >= _STEADY_HOURS
                if found := self._balanced(flows, flows.state.content, hours, 0 if is_last else _STEADY_SLACK):
                    flows = found[0]
                    if is_last:
                        return flows.state.head
                hours *= 10 if found else 1 / 24
        raise NotConverged

    def run(self, head: Array, times: Array, rains: Array, progress: Progress) -> Flow:
        """`rains` is the intensity between each time and the next."""
        spans, nothing = np.diff(times), np.zeros(len(head))
        even = np.append(np.isclose(spans[1:], spans[:-1], rtol=1e-6, atol=0), False)  # the next step is as long
        flows = first = self._darcy.flows(head, self._darcy.supply(rains[0]))
        heads, saturations, passed = [head], [first.state.saturation], list[Array]()
        owed, last = nothing, None
        with np.errstate(all="ignore"):
            for place, hours in progress.track(enumerate(spans.tolist()), len(spans)):
                if place and rains[place] != rains[place - 1]:
                    flows, last = self._darcy.flows(flows.state.head, self._darcy.supply(rains[place])), None
                whole = self._step(flows, owed, hours, _SLACK if even[place] else 0, last)
                if whole and whole.surprise > _SURPRISE:
                    whole = None
                steps = [whole] if whole else self._short_steps(flows, owed, hours, progress)
                owed, last = (whole.surplus, whole) if whole and even[place] else (nothing, None)
                flows = steps[-1].end
                passed += [step.hours * step.inflow for step in steps]
                heads.append(flows.state.head)
                saturations.append(flows.state.saturation)
        balance = self._balance(float(spans @ rains), np.array(passed), flows.state.content - first.state.content)
        if not balance.error <= BALANCE_TOLERANCE:
            raise NotConverged
        return Flow(np.array(heads), np.array(saturations), balance)

    def _balance(self, depth: float, passed: Array, gain: Array) -> Balance:
        """`passed` is the water that came in, by step and face of the rim."""
        rain, entered = depth * float(self._catchment.sum()), np.maximum(passed, 0)
        runoff = rain - float(entered[:, : len(self._catchment)].sum())
        left = float((entered - passed).sum())
        return Balance(rain, max(runoff, 0), float(entered.sum()), left, float(self._volume @ gain))
