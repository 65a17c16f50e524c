"""The flow between the cells and through the rim at given heads, and how it changes with them."""

from typing import NamedTuple

import numpy as np

from engine.methods.slope.maths.mesh import Faces, Mesh, joined_faces
from engine.methods.slope.maths.soil import Soil, State
from engine.uncertainty.arrays import Array


class Flows(NamedTuple):
    state: State
    supply: Array  # the most that each face of the rim can take in
    net: Array  # into each cell
    inflow: Array  # at each face of the rim
    terms: tuple[Array, ...]  # kept for the Jacobian


def _upstream_bias(peclet: Array) -> Array:
    return 0.5 * peclet**2 / (1 + peclet**2)


class Darcy:
    """The rim is the `exposed` faces and then the `held` ones."""

    def __init__(self, mesh: Mesh, soil: Soil, link_ks: Array, exposed: Faces, held: Faces, held_head: Array) -> None:
        self._soil, self._board, self._z = soil, mesh.checkerboard, mesh.z
        self._rim = rim = joined_faces((exposed, held))
        outside = np.append(np.zeros(len(exposed.cell)), held_head - held.level)
        self._outer_relative, self._outer_head = State(soil[rim.cell], outside).relative, rim.level + outside
        self._dry_supply = np.append(np.zeros(len(exposed.cell)), np.full(len(held.cell), np.inf))
        # A plain mean of two conductivities is the more exact, but oscillates in cells that are large for their soil.
        red, black, steepness = self._board.red, self._board.black, np.maximum(soil.alpha * soil.n, soil.ramp_slope)
        distance = np.hypot(mesh.z[red] - mesh.z[black], mesh.x[red] - mesh.x[black])
        self._half = (mesh.links[2] * link_ks / 2)[self._board.link] * self._board.active
        self._bias = 2 * self._half * _upstream_bias(distance * np.maximum(steepness[red], steepness[black]))
        self._rim_conductance = rim.shape * soil.ks[rim.cell]
        self._rim_upstream = self._rim_conductance * (0.5 + _upstream_bias((mesh.height * steepness)[rim.cell]))

    def supply(self, rain: float) -> Array:
        return self._dry_supply + rain * self._rim.area

    def flows(self, head: Array, supply: Array) -> Flows:
        red, black, rim, count = self._board.red, self._board.black, self._rim.cell, len(head)
        state, total = State(self._soil, head), head + self._z
        drop = total[red] - total[black]
        lean = np.copysign(self._bias, drop)
        of_red, of_black = self._half + lean, self._half - lean
        passage = of_red * state.relative[red] + of_black * state.relative[black]
        flow = passage * drop
        rise = self._outer_head - total[rim]
        outer = self._rim_upstream * (rise > 0)
        inner = self._rim_conductance - outer
        entry = outer * self._outer_relative + inner * state.relative[rim]
        inflow = np.minimum(entry * rise, supply)
        net = np.bincount(rim, inflow, count) - np.bincount(red, flow, count) + np.bincount(black, flow, count)
        return Flows(state, supply, net, inflow, (drop, of_red, of_black, passage, rise, inner, entry))

    def correction(self, flows: Flows, storing: Array, surplus: Array) -> Array:
        """Newton's change of head. `storing` is each cell's volume over the step's length."""
        drop, of_red, of_black, passage, rise, inner, entry = flows.terms
        (capacity, slope), rim, board = flows.state.slopes(), self._rim.cell, self._board
        at_rim = (entry - inner * rise * slope[rim]) * (flows.inflow < flows.supply)
        return board.solve(
            storing * (capacity + 1e-14) + np.bincount(rim, at_rim, len(storing)),
            drop * of_red * slope[board.red] + passage,
            drop * of_black * slope[board.black] - passage,
            surplus,
        )
