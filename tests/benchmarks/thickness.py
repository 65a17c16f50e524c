"""Exact cuts, beside the paper's procedure of 1,001 cuts with 1,000 samples each."""

import timeit

import numpy as np

from engine.methods.catalogue import METHODS
from engine.methods.thickness.inputs.model import read_model
from engine.uncertainty.possibility import propagate
from tests.benchmarks.measure import report, seconds


def run():
    model, _ = read_model(METHODS["thickness"].example())
    random = np.random.default_rng(1)

    def sampled():
        cuts = [one.cut(np.linspace(0, 1, 1001)) for one in model.distributions.values()]
        for low, high in np.transpose([(cut.low, cut.high) for cut in cuts]):
            e, mu, a, q = low[:, None] + (high - low)[:, None] * random.random((4, 1000))
            thickness = np.cbrt(3 * a**3 * (1 - mu) * q / (40 * e))
            yield thickness.min(), thickness.max()

    ours = seconds(lambda: timeit.timeit(lambda: propagate(model.formula, model.distributions), number=100), 7) / 100
    return report("thickness", ours, "sampling", seconds(lambda: list(sampled()), 7), 1 / 100)
