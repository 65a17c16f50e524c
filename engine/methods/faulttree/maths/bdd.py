"""Builds a tree's binary decision diagram with OxiDD, and lays it out in arrays."""

import operator
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from engine.base.progress import Progress
from engine.methods.faulttree.maths.tree import Gate, Tree
from engine.uncertainty.arrays import Indices

FEW_NODES, MAX_NODES = 2**15, 2**24
FALSE, TRUE = 0, 1
# The order of the events decides the size, and no one order suits every tree: each is tried within a limit.
_ATTEMPTS: tuple[tuple[int, Callable[[int], int]], ...] = (
    (FEW_NODES, operator.neg),
    (2**22, operator.neg),
    (2**22, operator.pos),
    (2**22, lambda size: 0),
    (MAX_NODES, operator.neg),
)


class TooLarge(Exception):
    pass


@dataclass(frozen=True)
class Diagram:
    """Nodes 0 and 1 are the terminals. The others run from the last event's to the first's, so children come first."""

    events: Sequence[str]
    event: Indices
    high: Indices
    low: Indices
    root: int

    @cached_property
    def layers(self) -> list[tuple[int, slice]]:
        """Each event that matters, with its nodes."""
        starts = (2 + np.flatnonzero(np.diff(self.event[2:], prepend=-1))).tolist()
        stops = [*starts[1:], len(self.event)]
        return [(int(self.event[start]), slice(start, stop)) for start, stop in zip(starts, stops, strict=False)]


def build(tree: Tree, progress: Progress, most_nodes: int = MAX_NODES) -> Diagram:
    for number, (capacity, first) in enumerate(one for one in _ATTEMPTS if one[0] <= most_nodes):
        try:
            part = progress.part(number / len(_ATTEMPTS), (number + 1) / len(_ATTEMPTS))
            return _build(tree, tree.events(first), capacity, part)
        except MemoryError:
            continue
    raise TooLarge


def _build(tree: Tree, events: Sequence[str], capacity: int, progress: Progress) -> Diagram:
    from oxidd.bdd import BDDManager  # not needed at start-up

    manager = BDDManager(capacity, capacity // 4, 1)
    manager.add_vars(len(events))
    functions = {name: manager.var(index) for index, name in enumerate(events)}
    for name in progress.track(tree.bottom_up, len(tree.gates)):
        inputs = sorted((functions[part] for part in tree.gates[name].inputs), key=lambda f: -(f.node_level() or 0))
        functions[name] = _combine(manager, tree.gates[name], _checked(inputs, progress))
    top = functions[tree.top]
    if top.node_level() is None:
        return Diagram(events, *np.zeros((3, 2), dtype=np.intp), TRUE if top.valid() else FALSE)  # type: ignore[call-arg]
    with tempfile.TemporaryDirectory() as folder:  # walking millions of nodes from Python would be far slower
        manager.export_dddmp(Path(folder) / "diagram", [top], ascii=True)
        return _from_dddmp((Path(folder) / "diagram").read_bytes(), events)


def _checked(inputs: Sequence[Any], progress: Progress) -> Iterator[Any]:
    for function in inputs:
        progress.check()
        yield function


def _combine(manager: Any, gate: Gate, inputs: Iterator[Any]) -> Any:
    if gate.kind == "NOT":
        return ~next(inputs)
    if gate.kind != "VOTE":
        return reduce({"AND": operator.and_, "OR": operator.or_, "XOR": operator.xor}[gate.kind], inputs)
    at_least = [manager.true(), *[manager.false()] * gate.least]
    for function in inputs:
        at_least[1:] = [function.ite(fewer, same) for fewer, same in pairwise(at_least)]
    return at_least[-1]


def _from_dddmp(text: bytes, events: Sequence[str]) -> Diagram:
    head, _, body = text.partition(b".nodes\n")
    header = {line.split()[0]: line.split()[1:] for line in head.splitlines()}
    body = body[: body.rindex(b".end")].replace(b"F", b"-2", 1).replace(b"T", b"-1", 1)
    numbers, variables, highs, lows = np.fromstring(body, dtype=np.intp, sep=" ").reshape(-1, 4).T
    event = np.append(np.array(header[b".ids"], dtype=np.intp), [len(events) + 1, len(events)])[variables]
    order = np.argsort(-event, kind="stable")
    place = np.zeros(len(numbers) + 1, dtype=np.intp)
    place[numbers[order]] = np.arange(len(order))
    return Diagram(
        events, event[order], place[highs[order]], place[lows[order]], int(place[int(header[b".rootids"][0])])
    )
