"""Timing, and the line that each benchmark prints."""

import statistics
import time


def seconds(work, repeats=3):
    """The median."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def side_by_side(works, repeats):
    """The median of each. They take turns, so that a busy spell on the host falls on all alike."""
    rounds = [[seconds(work, 1) for work in works] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def report(name, ours, peer, theirs, at_most):
    ratio = ours / theirs
    verdict = "met" if ratio <= at_most else "MISSED"
    print(f"{name}: {ours:.4g} s; {peer}: {theirs:.4g} s; ratio {ratio:.3g}, target at most {at_most:.3g}: {verdict}")
    return ratio <= at_most
