"""The forces on slices, as every method of slices takes them."""

from dataclasses import dataclass

import numpy as np

from engine.methods.slope.maths.actions import Push
from engine.methods.slope.maths.slices import Slices
from engine.uncertainty.arrays import Array

LEAST_M_ALPHA = 0.2  # where the base rises; below it a method's normal force is not to be trusted


@dataclass(frozen=True)
class Strength:
    """Each field runs over layers, after any axes of cases."""

    weight: Array  # kN/m³
    saturated_weight: Array
    cohesion: Array  # kPa
    friction: Array  # tan φ′


@dataclass(frozen=True)
class Water:
    pressure: Array  # on each slice's base, in kPa; suction counts below 0
    wet_areas: Array  # by layer first


@dataclass(frozen=True)
class Forces:
    """By case, surface and slice. Forward is the way that the slip moves."""

    sense: Array  # 1 if that is to the right
    sine: Array  # of the base's slope, positive where it falls forward
    down: Array
    forward: Array
    moment: Array  # about the middle of the base, tipping forward
    uplift: Array  # the pore pressure times the width; never more than holds the slice down
    cohesion: Array  # along the whole base
    friction: Array


def _over_layers(values: Array, parts: Array) -> Array:
    return np.asarray(sum(values[..., layer, None, None] * part for layer, part in enumerate(parts)))


def forces_on(
    slices: Slices, strength: Strength, water: Water, push: Push | None, nails: Push | None, seismic: float
) -> Forces:
    soaking = _over_layers(strength.saturated_weight - strength.weight, water.wet_areas)
    weight = _over_layers(strength.weight, slices.areas) + soaking
    friction = _over_layers(strength.friction, slices.shares)
    cohesion = _over_layers(strength.cohesion, slices.shares * (slices.width / slices.cosine))
    drop = slices.top[:, :1] - slices.top[:, -1:]
    # Between level ends only a load can drive a slip, and the way is the one in which that turns it.
    turn = ((weight + push.down if push else weight) * slices.sine).sum(axis=-1, keepdims=True)
    sense = np.where(np.where(np.abs(drop) > 1e-6, drop, turn) > 0, 1.0, -1.0)
    sine, down, forward, moment = sense * slices.sine, weight, np.zeros(1), np.zeros(1)
    if seismic:
        middles = slices.heights - slices.areas / slices.width / 2
        forward = seismic * weight
        moment = forward * _over_layers(strength.weight, slices.areas * middles) / np.maximum(weight - soaking, 1e-12)
    if push:
        down, forward, moment = down + push.down, forward + sense * push.right, moment + sense * push.moment
    if nails:
        along = nails.down * sine + sense * nails.right * slices.cosine
        onto = nails.down * slices.cosine - sense * nails.right * sine
        cohesion = cohesion + np.maximum(onto * friction - along, 0)
    uplift = np.minimum(water.pressure * slices.width, np.maximum(down, 0) if push else down)
    return Forces(sense, sine, down, forward, moment, uplift, cohesion, friction)
