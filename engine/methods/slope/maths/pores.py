"""The water that seepage leaves in the cells, as stability needs it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.methods.slope.maths.forces import Water
from engine.methods.slope.maths.slices import Slices
from engine.uncertainty.arrays import Array, Indices


@dataclass(frozen=True)
class Pores:
    """Arrays run over cells and times; `wet`, over layers first."""

    pressure: Array
    wet: Array  # the saturated height above a cell

    def at(self, slices: Slices, to_slices: Any, times: Indices) -> Water:
        """`times` has one for each slip."""
        rows = np.repeat(times, to_slices.nnz // len(times))

        def gather(values: Array) -> Array:
            return np.asarray(
                (values[to_slices.indices, rows] * to_slices.data).reshape(*slices.x.shape, -1) @ np.ones(4)
            )

        return Water(gather(self.pressure), np.clip([gather(wet) * slices.width for wet in self.wet], 0, slices.areas))

    def throughout(self, slices: Slices, to_slices: Any) -> Water:
        """With times as the first axis of the cases."""

        def spread(values: Array) -> Array:
            return np.asarray((to_slices @ values).T.reshape(-1, *slices.x.shape))

        return Water(
            spread(self.pressure), np.clip([spread(wet) * slices.width for wet in self.wet], 0, slices.areas[:, None])
        )

    def without_suction(self) -> "Pores":
        return Pores(np.maximum(self.pressure, 0), self.wet)
