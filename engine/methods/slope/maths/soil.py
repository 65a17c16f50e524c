"""Van Genuchten–Mualem soil. Heads are in metres and times in hours."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.uncertainty.arrays import Array

STORAGE = 1e-5  # per metre of head, where saturated
# For n < 2 the conductivity has an infinite slope at saturation, which no solver survives. Over this much suction it
# is taken as a straight line.
RAMP = 0.02


@dataclass(frozen=True)
class State:
    saturation: Array  # effective
    content: Array
    capacity: Array
    conductivity: Array
    slope: Array  # of the conductivity by the head


@dataclass(frozen=True)
class Soil:
    """Each field has a value for each cell."""

    ks: Array
    theta_r: Array
    theta_s: Array
    alpha: Array
    n: Array

    @cached_property
    def m(self) -> Array:
        return 1 - 1 / self.n

    @cached_property
    def ramp_slope(self) -> Array:
        return (self.ks - self._curves(np.full(len(self.ks), RAMP))[2]) / RAMP

    def _curves(self, suction: Array) -> tuple[Array, Array, Array, Array]:
        power = np.exp(self.n * np.log(self.alpha * suction))
        inverse = 1 / (1 + power)
        saturation = np.exp(self.m * np.log(inverse))
        rate = (self.n - 1) * inverse / suction
        drained = saturation * power / (self.alpha * suction)  # (1 − Se^(1/m))^m
        open_pores = np.maximum(1 - drained, 1e-12)
        conductivity = self.ks * np.sqrt(saturation) * open_pores**2
        return (
            saturation,
            saturation * rate * power,
            conductivity,
            conductivity * rate * (power / 2 + 2 * drained / open_pores),
        )

    def state(self, head: Array) -> State:
        saturation, gain, conductivity, slope = self._curves(np.maximum(-head, 1e-12))
        wet, pores = head > -RAMP, self.theta_s - self.theta_r
        return State(
            saturation,
            self.theta_r + pores * saturation + STORAGE * np.maximum(head, 0),
            np.where(head < 0, pores * gain, STORAGE),
            np.where(wet, self.ks + self.ramp_slope * np.minimum(head, 0), conductivity),
            np.where(wet, self.ramp_slope * (head < 0), slope),
        )

    def head_at(self, saturation: Array) -> Array:
        return np.asarray(-np.exp(np.log(np.expm1(-np.log(saturation) / self.m)) / self.n) / self.alpha)

    def head_draining(self, flux: float) -> Array:
        """Where gravity alone carries the flux."""
        low, high = np.full(len(self.ks), -8.0), np.full(len(self.ks), 7.0)
        for _ in range(16):
            middle = (low + high) / 2
            wetter = self._curves(np.exp(middle))[2] > flux
            low, high = np.where(wetter, middle, low), np.where(wetter, high, middle)
        return np.asarray(-np.exp(low))
