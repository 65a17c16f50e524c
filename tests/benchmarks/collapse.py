"""The groups' and the top event's probabilities for 1,000 sections, beside pyAgrum's exact inference."""

import numpy as np
import pyagrum

from engine.methods.catalogue import METHODS
from engine.methods.collapse.inputs.model import read_model
from engine.methods.collapse.maths.network import certain, forward
from engine.presentation.severity import NUMERALS
from tests.agrum import peer_network
from tests.benchmarks.measure import report, seconds
from tests.support import assess, with_rows


def run():
    method = METHODS["collapse"]
    model, _ = read_model(method.blank())
    states = np.random.default_rng(1).integers(-1, 4, (1000, 13))  # -1 is unknown
    factors = np.where(states[..., None] < 0, 0.25, certain(states))
    inference = pyagrum.LazyPropagation(peer_network(model.network, [node.prior for node in model.factors]))
    inference.setTargets({f"n{node}" for node in range(13, 18)})

    def peer():
        for row in states.tolist():
            inference.setEvidence({f"n{node}": state for node, state in enumerate(row) if state >= 0})
            inference.makeInference()
            yield [inference.posterior(node).toarray() for node in range(13, 18)]

    assert np.allclose(list(peer()), forward(model.network, factors)[:, 13:], rtol=0, atol=1e-9)
    theirs = seconds(lambda: list(peer()))
    rows = [[f"S{n}", *(NUMERALS[s] if s >= 0 else None for s in row)] for n, row in enumerate(states)]
    inputs = with_rows(method, method.blank(), "sections", ["section", *(n.column.key for n in model.factors)], rows)
    print(f"(with the checking of all cells: ratio {seconds(lambda: assess(method, inputs), 7) / theirs:.3g})")
    return report(
        "collapse, 1,000 sections", seconds(lambda: forward(model.network, factors), 7), "pyAgrum", theirs, 1 / 50
    )
