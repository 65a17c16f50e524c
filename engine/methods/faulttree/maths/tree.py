"""The logic of a fault tree."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter


@dataclass(frozen=True)
class Gate:
    kind: str  # AND, OR, VOTE, NOT or XOR
    inputs: tuple[str, ...]
    least: int = 0  # of a VOTE's inputs


@dataclass(frozen=True)
class Tree:
    """An input that is not a gate is a basic event."""

    gates: Mapping[str, Gate]
    top: str

    @cached_property
    def bottom_up(self) -> list[str]:
        order = TopologicalSorter({name: gate.inputs for name, gate in self.gates.items()}).static_order()
        return [name for name in order if name in self.gates]

    @cached_property
    def sizes(self) -> dict[str, int]:
        """The number of leaves under each gate, repeats included."""
        sizes: dict[str, int] = {}
        for name in self.bottom_up:
            sizes[name] = sum(sizes.get(part, 1) for part in self.gates[name].inputs)
        return sizes

    def events(self, first: Callable[[int], int] = lambda size: 0) -> list[str]:
        """The basic events, depth first. `first` ranks a gate's inputs by their sizes."""
        seen: dict[str, None] = {}
        pending = [self.top]
        while pending:
            if (name := pending.pop()) not in seen:
                seen[name] = None
                inputs = self.gates[name].inputs if name in self.gates else ()
                pending += sorted(inputs, key=lambda part: first(self.sizes.get(part, 1)))[::-1]
        return [name for name in seen if name not in self.gates]

    @cached_property
    def signs(self) -> dict[str, set[bool]]:
        """For each node: True if it may favour the top event, False if it may hinder it."""
        signs = {self.top: {True}}
        for name in reversed(self.bottom_up):
            gate = self.gates[name]
            passed = {True, False} if gate.kind == "XOR" else {sign != (gate.kind == "NOT") for sign in signs[name]}
            for part in gate.inputs:
                signs.setdefault(part, set()).update(passed)
        return signs

    @property
    def coherent(self) -> bool:
        return all(gate.kind not in ("NOT", "XOR") for gate in self.gates.values())
