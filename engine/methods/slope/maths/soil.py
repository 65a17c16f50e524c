"""Van Genuchten–Mualem soil. Heads are in metres and times in hours."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.uncertainty.arrays import Array, Indices

STORAGE = 1e-5  # per metre of head, where saturated
# For n < 2 the conductivity has an infinite slope at saturation, which no solver survives. Over this much suction it
# is taken as a straight line.
RAMP = 0.02
_DRY = 0.9  # saturation


@dataclass(frozen=True)
class Soil:
    """Each field has a value for each cell, or for each layer."""

    ks: Array
    theta_r: Array
    theta_s: Array
    alpha: Array
    n: Array

    def __getitem__(self, cells: Indices) -> "Soil":
        return Soil(self.ks[cells], self.theta_r[cells], self.theta_s[cells], self.alpha[cells], self.n[cells])

    @cached_property
    def minus_m(self) -> Array:
        return 1 / self.n - 1

    @cached_property
    def pores(self) -> Array:
        return self.theta_s - self.theta_r

    @cached_property
    def mn_alpha(self) -> Array:
        return (self.n - 1) * self.alpha

    @cached_property
    def drying_leap(self) -> Array:
        """The most that a nearly saturated cell's head may fall in one Newton step."""
        return 0.1 / self.alpha + RAMP

    @cached_property
    def ramp_slope(self) -> Array:
        """Of the relative conductivity."""
        return (1 - Curves(self, np.full(len(self.ks), RAMP)).relative) / RAMP

    def head_at(self, saturation: Array) -> Array:
        return np.asarray(-np.exp(np.log(np.expm1(np.log(saturation) / self.minus_m)) / self.n) / self.alpha)

    def head_draining(self, flux: float) -> Array:
        """Where gravity alone carries the flux."""
        low, high = np.full(len(self.ks), -8.0), np.full(len(self.ks), 7.0)
        for _ in range(16):
            middle = (low + high) / 2
            wetter = self.ks * Curves(self, np.exp(middle)).relative > flux
            low, high = np.where(wetter, middle, low), np.where(wetter, high, middle)
        return np.asarray(-np.exp(low))


class Curves:
    """The effective saturation and the relative conductivity at a suction."""

    def __init__(self, soil: Soil, suction: Array) -> None:
        self._soil, self._scaled = soil, soil.alpha * suction + 1e-12
        self._power = np.exp(soil.n * np.log(self._scaled))
        self._base = 1 + self._power
        self.saturation: Array = np.exp(soil.minus_m * np.log(self._base))
        self._drained = self.saturation * self._power / self._scaled  # (1 − Se^(1/m))^m
        self._open = np.maximum(1 - self._drained, 1e-12)
        self.relative: Array = np.sqrt(self.saturation) * self._open * self._open

    def slopes(self) -> tuple[Array, Array]:
        """Of the two, by the head."""
        rate = self._soil.mn_alpha / self._base
        return (
            rate * self._drained,
            self.relative * rate / self._scaled * (0.5 * self._power + 2 * self._drained / self._open),
        )


class State:
    """The soil at a pressure head."""

    def __init__(self, soil: Soil, head: Array) -> None:
        self.pressure: Array = np.maximum(head, 0)
        suction = self.pressure - head
        self._soil, self._curves, self._wet = soil, Curves(soil, suction), suction < RAMP
        self.head, self.saturation = head, self._curves.saturation
        self.content = soil.pores * self.saturation + STORAGE * self.pressure  # above the residual one
        self.relative = np.where(self._wet, 1 - soil.ramp_slope * suction, self._curves.relative)

    def slopes(self) -> tuple[Array, Array]:
        """Of the content and of the relative conductivity, by the head."""
        (gain, slope), unsaturated = self._curves.slopes(), self.head < 0
        return (
            np.where(unsaturated, self._soil.pores * gain, STORAGE),
            np.where(self._wet, self._soil.ramp_slope * unsaturated, slope),
        )

    def moved(self, change: Array) -> Array:
        """The heads after a Newton step, kept from where its straight line is far off the curves."""
        head, soil = self.head, self._soil
        # A saturated cell cannot see how fast its conductivity falls below 0, so it stops just past there.
        moved = np.maximum(head + change, np.where(head < 0, 3 * head - soil.drying_leap, -0.1 * RAMP))
        # In dry soil a long step in head overshoots wildly, and one in content does not.
        far = ((self.saturation < _DRY) & (np.abs(change) > -0.25 * head)).nonzero()[0]
        if len(far):
            saturation, gain = self.saturation[far], (self._curves.slopes()[0] * change)[far]
            by_content = soil[far].head_at(
                np.clip(saturation + gain, 0.7 * saturation, np.minimum(saturation + 0.3, 0.999))
            )
            moved[far] = np.where(gain > 0, by_content, np.maximum(by_content, moved[far]))
        return moved
