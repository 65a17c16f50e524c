"""Minimal cut sets, as a zero-suppressed diagram (Rauzy 1993). They leave out negated events."""

import heapq
import sys
from dataclasses import dataclass
from itertools import count

from engine.base.progress import Progress
from engine.methods.faulttree.maths.bdd import FALSE, TRUE, Diagram, TooLarge
from engine.uncertainty.arrays import Array

MAX_STEPS = 2_000_000


@dataclass(frozen=True)
class CutSets:
    total: int
    likeliest: list[tuple[float, tuple[int, ...]]]


class _Families:
    """Node 0 is no set at all, and node 1 the empty set alone."""

    def __init__(self, event_count: int, progress: Progress) -> None:
        self.nodes = [(event_count, FALSE, FALSE), (event_count, TRUE, TRUE)]
        self._unique: dict[tuple[int, int, int], int] = {}
        self._known: dict[tuple[int, int], int] = {}
        self._progress = progress

    def node(self, event: int, high: int, low: int) -> int:
        if high == FALSE:
            return low
        found = self._unique.setdefault(key := (event, high, low), len(self.nodes))
        if found == len(self.nodes):
            self.nodes.append(key)
        return found

    def without(self, family: int, others: int) -> int:
        """The sets of the family that contain none of the others."""
        if family in (FALSE, others) or others == TRUE:
            return FALSE
        if others == FALSE or family == TRUE:
            return family
        if (result := self._known.get((family, others))) is None:
            (event, high, low), (other_event, other_high, other_low) = self.nodes[family], self.nodes[others]
            if event > other_event:
                result = self.without(family, other_low)
            elif event < other_event:
                result = self.node(event, self.without(high, others), self.without(low, others))
            else:
                result = self.node(
                    event, self.without(self.without(high, other_high), other_low), self.without(low, other_low)
                )
            self._known[family, others] = result
            if len(self._known) % 4096 == 0:
                self._progress.check()
                if len(self._known) > MAX_STEPS:
                    raise TooLarge
        return result


def minimal_cut_sets(diagram: Diagram, probabilities: Array, most: int, progress: Progress) -> CutSets:
    if len(diagram.event) > MAX_STEPS / 10:
        raise TooLarge
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 2 * len(diagram.events) + 1000))
    families, minimal = _Families(len(diagram.events), progress), [FALSE, TRUE]
    inner = zip(*(part[2:].tolist() for part in (diagram.event, diagram.high, diagram.low)), strict=True)
    for event, high, low in progress.track(inner, len(diagram.event)):
        minimal.append(families.node(event, families.without(minimal[high], minimal[low]), minimal[low]))
    chances, totals, best = probabilities.tolist(), [0, 1], [-1.0, 1.0]
    for event, high, low in families.nodes[2:]:
        totals.append(totals[high] + totals[low])
        best.append(max(chances[event] * best[high], best[low]))
    # Best first. Among equals the newest goes first, or a tree of equal probabilities would be searched in breadth.
    root, newest = minimal[diagram.root], count(0, -1)
    pending: list[tuple[float, int, int, float, tuple[int, ...]]] = [(0, 0, root, 1, ())] if root != FALSE else []
    likeliest: list[tuple[float, tuple[int, ...]]] = []
    while pending and len(likeliest) < most:
        *_, node, chance, members = heapq.heappop(pending)
        if node == TRUE:
            likeliest.append((chance, members))
            continue
        event, high, low = families.nodes[node]
        for child, product, chosen in ((low, chance, members), (high, chance * chances[event], (*members, event))):
            if child != FALSE:
                heapq.heappush(pending, (-float(f"{product * best[child]:.10g}"), next(newest), child, product, chosen))
    return CutSets(totals[root], likeliest)
