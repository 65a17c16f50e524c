"""The methods of Spencer and of Morgenstern and Price, which balance both forces and moments on any surface.

Between two slices the shear is λ·f times the thrust: f is 1 for Spencer, and a half sine for Morgenstern and Price.
With k = 1 / F, a slice's two thrusts obey

    E₁ (p + λ f₁ q) − E₂ (p + λ f₂ q) = k R − D,    p = cos α + k tan φ′ sin α,    q = sin α − k tan φ′ cos α,

where R is what would resist along its base, and D what would drive it, with no thrusts. Newton's method finds the k and
λ that leave no thrust after the last slice, and no moment.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.methods.slope.maths.forces import LEAST_M_ALPHA, Forces
from engine.methods.slope.maths.slices import Slices
from engine.uncertainty.arrays import Array, Indices, Mask

_ROUNDS = 12
_TOLERANCE = 1e-3  # of the last step; what it leaves is about its square
_LEAN_TOLERANCE, _MOMENT_TOLERANCE = 0.01, 1e-4
_LEAST_LEAN, _MOST_LEAN, _MOST_TURN = -0.1, 3.0, 0.3  # of λ; the roots beyond pull the slices apart
_FLAT = 0.05  # of λ
_STEEP, _FAIRLY_STEEP, _SECOND_START = 1.1, 0.75, 0.25  # gradients, and a λ
_NEAR_POLE = 0.03
_NUDGE = 1e-6


class Solution(NamedTuple):
    factors: Array  # infinite where the surface cannot slide, or is not admissible
    balanced: Mask  # False where no λ balances the moments, as with tension at the crest; the nearest then counts


class _Slips(NamedTuple):
    """A row for each case and surface."""

    sine: Array
    cosine: Array
    friction_sine: Array
    friction_cosine: Array
    resisting: Array
    driving: Array
    ahead: Array  # of the slip's middle, over its width
    above: Array
    shape: Array  # f at the edges
    moment: Array  # of the outer forces, over the width

    def only(self, rows: Mask | Indices) -> "_Slips":
        return _Slips(*(field[rows] for field in self))


# The force and the moment that are left, each with its rates by k and by λ.
_Imbalance = tuple[Array, Array, Array, Array, Array, Array]
_Equations = Callable[[_Slips, Array, Array], _Imbalance]


def _dot(one: Array, other: Array) -> Array:
    return np.asarray(np.einsum("ij,ij->i", one, other))


def _spencer(slips: _Slips, k: Array, lean: Array) -> _Imbalance:
    k, lean = k[:, None], lean[:, None]
    by_k, by_lean = slips.friction_sine - lean * slips.friction_cosine, slips.sine - k * slips.friction_cosine
    inverse = 1 / (slips.cosine + lean * slips.sine + k * by_k)
    net = (k * slips.resisting - slips.driving) * inverse
    net_k, net_lean = (slips.resisting - net * by_k) * inverse, -net * by_lean * inverse
    arm = slips.above + lean * slips.ahead
    force = net.sum(axis=1), net_k.sum(axis=1), net_lean.sum(axis=1)
    return *force, _dot(net, arm) - slips.moment, _dot(net_k, arm), _dot(net_lean, arm) + _dot(net, slips.ahead)


def _morgenstern_price(slips: _Slips, k: Array, lean: Array) -> _Imbalance:
    def left_over(k: Array, lean: Array) -> Array:
        p, q = slips.cosine + k * slips.friction_sine, slips.sine - k * slips.friction_cosine
        before, after = p + lean * slips.shape[:, :-1] * q, p + lean * slips.shape[:, 1:] * q
        growth = np.cumprod(before / after, axis=1)
        thrust = growth * np.cumsum((slips.driving - k * slips.resisting) / after / growth, axis=1)
        net, shear = -np.diff(thrust, prepend=0), -lean * np.diff(thrust * slips.shape[:, 1:], prepend=0)
        return np.array([-thrust[:, -1], _dot(net, slips.above) + _dot(shear, slips.ahead) - slips.moment])

    k, lean = k[:, None], lean[:, None]
    here = left_over(k, lean)
    by_k, by_lean = ((there - here) / _NUDGE for there in (left_over(k + _NUDGE, lean), left_over(k, lean + _NUDGE)))
    return here[0], by_k[0], by_lean[0], here[1], by_k[1], by_lean[1]


def _slips(slices: Slices, forces: Forces, shape: Array) -> tuple[_Slips, tuple[int, ...]]:
    sine, cosine, friction = forces.sine, slices.cosine, forces.friction
    normal = forces.down * cosine - forces.forward * sine - forces.uplift / cosine
    resisting, driving = forces.cohesion + normal * friction, forces.down * sine + forces.forward * cosine
    size, span = resisting.shape, slices.edges[:, -1:] - slices.edges[:, :1]
    ahead, above = ((one - one.mean(axis=1, keepdims=True)) / span for one in (slices.x, slices.z))
    moment = (forces.moment / span).sum(axis=-1, keepdims=True)
    fields = (
        sine,
        cosine,
        friction * sine,
        friction * cosine,
        resisting,
        driving,
        forces.sense * ahead,
        above,
        shape,
        moment,
    )
    rows = [np.broadcast_to(one, (*size[:-1], one.shape[-1])).reshape(-1, one.shape[-1]) for one in fields]
    rows[-1] = rows[-1][:, 0]
    return _Slips(*rows), size[:-1]


def _is_admissible(slips: _Slips, k: Array, lean: Array) -> Mask:
    """By m_α, which for leaning thrusts is taken square to them."""
    k, lean = k[:, None], lean[:, None] * (slips.shape[:, 1:] if slips.shape.shape[1] > 1 else 1)
    by_k = slips.friction_sine - lean * slips.friction_cosine
    m_alpha = (slips.cosine + lean * slips.sine + k * by_k) / np.sqrt(1 + lean**2)
    return np.asarray((m_alpha >= np.where(slips.sine < lean * slips.cosine, LEAST_M_ALPHA, _NEAR_POLE)).all(axis=1))


def _by_forces(slips: _Slips, lean: Array, rounds: int) -> tuple[Array, Mask]:
    """k, with parallel thrusts at a given lean; and whether it has settled."""
    fixed, by_k = slips.cosine + lean[:, None] * slips.sine, slips.friction_sine - lean[:, None] * slips.friction_cosine
    most = 0.9 / np.maximum((-by_k / fixed).max(axis=1), 1e-6)
    k = np.minimum((slips.driving / fixed).sum(axis=1) / (slips.resisting / fixed).sum(axis=1), 0.7 * most)
    step = k
    for _ in range(rounds):
        inverse = 1 / (fixed + k[:, None] * by_k)
        net = (k[:, None] * slips.resisting - slips.driving) * inverse
        step = net.sum(axis=1) / _dot(slips.resisting - net * by_k, inverse)
        k = np.minimum(k - step, (k + most) / 2)
    return k, np.abs(step) < _TOLERANCE * k


def _turn(excess: Array, rate: Array, bend: Array, scale: Array) -> Array:
    """The change in λ toward no excess moment; or toward the least, where its parabola has no root."""
    # On a plane through sand no slice pushes another, and any λ will do.
    to_root = -excess * rate / (rate**2 + (1e-9 * scale) ** 2)
    return np.clip(np.where(rate**2 < 2 * excess * bend, -rate / bend, to_root), -_MOST_TURN, _MOST_TURN)


def _newton(slips: _Slips, imbalance: _Equations, start: Array) -> tuple[Array, Array, Mask, Mask]:
    """k and λ, whether they have settled, and whether the moments then balance."""
    k, lean = np.maximum(_by_forces(slips, start, 0)[0], 0.02), start.copy()
    settled, balanced = np.zeros((2, len(start)), np.bool_)
    rows = np.arange(len(k))  # those that are still iterated
    last_rate = turn = np.full(len(k), np.nan)
    for _ in range(_ROUNDS):
        own_k, own_lean = k[rows], lean[rows]
        force, force_k, force_lean, moment, moment_k, moment_lean = imbalance(slips, own_k, own_lean)
        excess, rate = moment - moment_k * force / force_k, moment_lean - moment_k * force_lean / force_k
        bend = np.where(np.abs(turn) > _TOLERANCE, (rate - last_rate) / turn, np.nan)
        turn = np.clip(own_lean + _turn(excess, rate, bend, force_k), _LEAST_LEAN, _MOST_LEAN) - own_lean
        step = np.clip(-(force + force_lean * turn) / force_k, -0.4 * own_k, 0.5 * own_k)
        k[rows], lean[rows], last_rate = own_k + step, own_lean + turn, rate
        settled[rows] = done = (np.abs(step) < _TOLERANCE * own_k) & (np.abs(turn) < _LEAN_TOLERANCE)
        balanced[rows] = done & (np.abs(excess + rate * turn) < _MOMENT_TOLERANCE * np.abs(force_k * own_k))
        if not (going := ~done & (own_k > 1e-3)).any():
            break
        if done.any():
            rows, slips, last_rate, turn = rows[going], slips.only(going), rate[going], turn[going]
    return k, lean, settled, balanced


def _gradient(slices: Slices, levels: Array) -> Array:
    """From end to end."""
    return np.minimum(np.abs(levels[:, -1] - levels[:, 0]) / (slices.edges[:, -1] - slices.edges[:, 0]), _MOST_LEAN)


def _solved(slices: Slices, forces: Forces, imbalance: _Equations, shape: Array) -> Solution:
    slips, size = _slips(slices, forces, shape)
    chord, base_chord = (np.broadcast_to(_gradient(slices, line), size).ravel() for line in (slices.top, slices.bottom))
    with np.errstate(all="ignore"):
        start = 0.85 * chord
        k, lean, settled, balanced = _newton(slips, imbalance, start)
        usable = settled & _is_admissible(slips, k, lean) & (balanced | (lean < _MOST_LEAN))
        if (flat := usable & (lean < _FLAT)).any():
            # A toe that locks under leaning thrusts drives the iteration to level ones, and to too low a factor.
            usable[flat] = _is_admissible(slips.only(flat), k[flat], start[flat])
        if len(steep := np.flatnonzero(chord > np.where(usable, _STEEP, _FAIRLY_STEEP))):
            # A steep slip can have a second root, and the first start may have led to the higher factor or to none.
            own = slips.only(steep)
            other, lean, _, found = _newton(own, imbalance, np.full(len(steep), _SECOND_START))
            found &= (lean >= _FLAT) & _is_admissible(own, other, lean) & (~usable[steep] | (other > k[steep]))
            k[steep[found]], usable[steep[found]], balanced[steep[found]] = other[found], True, True
        if (rest := ~usable).any():
            # To pass over such a surface would be to call it safe. On a plane, any lean gives the same factor.
            parallel, lean = slips.only(rest)._replace(shape=np.ones((1, 1))), base_chord[rest]
            k[rest], found = _by_forces(parallel, lean, 5)
            usable[rest], balanced[rest] = found & _is_admissible(parallel, k[rest], lean), False
        return Solution(np.where(usable & (k > 1e-4), 1 / k, np.inf).reshape(size), balanced.reshape(size))


def spencer(slices: Slices, forces: Forces) -> Solution:
    return _solved(slices, forces, _spencer, np.ones((1, 1)))


def morgenstern_price(slices: Slices, forces: Forces) -> Solution:
    left, right = slices.edges[:, :1], slices.edges[:, -1:]
    return _solved(slices, forces, _morgenstern_price, np.sin(np.pi * (slices.edges - left) / (right - left)))
