"""Transient saturated and unsaturated flow: Richards' equation in its mass-conserving form, by Newton's method."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from engine.base.progress import Progress
from engine.methods.slope.maths.mesh import Faces, Mesh
from engine.methods.slope.maths.soil import Soil, State
from engine.uncertainty.arrays import Array

BALANCE_TOLERANCE = 1e-3
_MAX_ITERATIONS = 14
_MAX_FAILURES = 60  # in one step
_STEP_TOLERANCE = 2e-4  # water unaccounted for in a step, over the water that moves in it
_STEADY_HOURS = 1e7
_DRY = 0.97  # below this saturation, a Newton step is taken in water content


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


def joined_faces(parts: Sequence[Faces]) -> Faces:
    return Faces(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Faces)))


def _upstream_bias(peclet: Array) -> Array:
    return 0.5 * peclet**2 / (1 + peclet**2)


class Seepage:
    """At `exposed` faces rain enters until the surface ponds, and water may seep out. `held` ones have a fixed head."""

    def __init__(self, mesh: Mesh, soil: Soil, link_ks: Array, exposed: Faces, held: Faces, held_head: Array) -> None:
        self._board, self.soil, self._z, self._volume = mesh.checkerboard, soil, mesh.z, mesh.width * mesh.height
        self._one, self._other = self._board.red, self._board.black
        self._rim, self._exposed = joined_faces((exposed, held)), len(exposed.cell)
        outside = np.append(np.zeros(self._exposed), held_head - held.level)
        rim_soil = Soil(*(getattr(soil, field.name)[self._rim.cell] for field in fields(Soil)))
        self._outer_conductivity, self._outer_head = rim_soil.state(outside).conductivity, self._rim.level + outside
        # A plain mean of two conductivities is the more exact, but oscillates in cells that are large for their soil.
        steepness = np.maximum(soil.alpha * soil.n, soil.ramp_slope / soil.ks)
        distance = np.hypot(mesh.z[self._one] - mesh.z[self._other], mesh.x[self._one] - mesh.x[self._other])
        self._bias = _upstream_bias(distance * np.maximum(steepness[self._one], steepness[self._other]))
        self._rim_bias = _upstream_bias((mesh.height * steepness)[self._rim.cell])
        self._shape = (mesh.links[2] * link_ks)[self._board.link] * self._board.active

    def _equations(
        self, head: Array, state: State, before: Array, hours: float, rain: float
    ) -> tuple[Array, Array, tuple[Array, ...]]:
        """Each cell's imbalance, the inflow at the rim, and the terms of the Jacobian."""
        one, other, rim, count = self._one, self._other, self._rim, len(head)
        total, relative, slope = head + self._z, state.conductivity / self.soil.ks, state.slope / self.soil.ks
        drop = total[one] - total[other]
        lean = 0.5 + np.copysign(self._bias, drop)
        passage = self._shape * (lean * relative[one] + (1 - lean) * relative[other])
        flow, pull = passage * drop, self._shape * drop
        by_one, by_other = passage + pull * lean * slope[one], pull * (1 - lean) * slope[other] - passage
        rise = self._outer_head - total[rim.cell]
        outer = np.where(rise > 0, 0.5 + self._rim_bias, 0.0)
        entry = rim.shape * (outer * self._outer_conductivity + (1 - outer) * state.conductivity[rim.cell])
        inflow, by_cell = entry * rise, rim.shape * rise * (1 - outer) * state.slope[rim.cell] - entry
        limited = np.flatnonzero(inflow[: self._exposed] > rain * rim.area[: self._exposed])
        inflow[limited], by_cell[limited] = rain * rim.area[limited], 0
        imbalance = self._volume * (state.content - before) / hours - np.bincount(rim.cell, inflow, count)
        imbalance += np.bincount(one, flow, count) - np.bincount(other, flow, count)
        return imbalance, inflow, (by_one, by_other, by_cell)

    def _correction(self, state: State, hours: float, imbalance: Array, terms: tuple[Array, ...]) -> Array:
        by_one, by_other, by_cell = terms
        stored = self._volume * (state.capacity + 1e-14) / hours
        diagonal = stored - np.bincount(self._rim.cell, by_cell, len(stored))
        return self._board.factorised(diagonal, by_one, by_other)(-imbalance)

    def _moved(self, head: Array, state: State, change: Array) -> Array:
        """In dry soil a step in head overshoots wildly, and one in content does not. No cell may dry in one leap."""
        soil = self.soil
        saturation = state.saturation + state.capacity * change / (soil.theta_s - soil.theta_r)
        by_content = soil.head_at(
            np.clip(saturation, state.saturation * 0.7, np.minimum(state.saturation + 0.3, 0.999))
        )
        moved = np.maximum(head + change, 3 * np.minimum(head, 0) - 0.1 / soil.alpha - 0.02)
        return np.where(state.saturation < _DRY, np.where(change > 0, by_content, np.maximum(by_content, moved)), moved)

    def _step(self, head: Array, state: State, hours: float, rain: float) -> tuple[Array, State, Array] | None:
        before = state.content
        imbalance, inflow, terms = self._equations(head, state, before, hours, rain)
        for iteration in range(_MAX_ITERATIONS + 1):
            size = np.abs(imbalance).sum()
            if size <= _STEP_TOLERANCE * np.abs(inflow).sum() + 1e-11:
                return head, state, inflow
            if iteration == _MAX_ITERATIONS or not np.isfinite(size):
                break
            change = self._correction(state, hours, imbalance, terms)
            for share in (1, 0.5, 0.2):
                tried = self._moved(head, state, share * change)
                tried_state = self.soil.state(tried)
                imbalance, inflow, terms = self._equations(tried, tried_state, before, hours, rain)
                if np.abs(imbalance).sum() < size * (3 if iteration < 2 else 1):
                    break
            head, state = tried, tried_state
        return None

    def steady(self, head: Array, rain: float, progress: Progress) -> Array:
        """Ever longer steps, until one of a thousand years is reached."""
        state, hours = self.soil.state(head), 100.0
        with np.errstate(all="ignore"):
            for _ in range(4 * _MAX_FAILURES):
                progress.check()
                if found := self._step(head, state, hours, rain):
                    head, state, _ = found
                    if hours >= _STEADY_HOURS:
                        return head
                hours *= 5 if found else 1 / 12
        raise NotConverged

    def run(self, head: Array, times: Array, rains: Array, progress: Progress) -> Flow:
        """`rains` is the intensity between each time and the next. A step that fails is taken in shorter ones."""
        state = first = self.soil.state(head)
        heads, saturations, totals = [head], [state.saturation], np.zeros(4)
        with np.errstate(all="ignore"):
            for left, rain in progress.track(zip(np.diff(times).tolist(), rains.tolist(), strict=True), len(rains)):
                hours, failures = left, 0
                while left > 1e-9:
                    hours = min(hours, left)
                    if found := self._step(head, state, hours, rain):
                        (head, state, inflow), fallen = found, rain * self._rim.area[: self._exposed]
                        runoff = fallen - np.maximum(inflow[: self._exposed], 0)
                        totals += hours * np.array(
                            [fallen.sum(), runoff.sum(), inflow[inflow > 0].sum(), -inflow[inflow < 0].sum()]
                        )
                        left, hours = left - hours, 1.6 * hours
                    elif (failures := failures + 1) > _MAX_FAILURES or hours < 1e-8:
                        raise NotConverged
                    else:
                        hours /= 3
                        progress.check()
                heads.append(head)
                saturations.append(state.saturation)
        balance = Balance(*totals.tolist(), stored=float(self._volume @ (state.content - first.content)))  # type: ignore[misc]
        if not balance.error <= BALANCE_TOLERANCE:
            raise NotConverged
        return Flow(np.array(heads), np.array(saturations), balance)
