import json
import math
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np
import pytest
from pytest import approx

from engine.base.progress import Cancelled, Progress
from engine.methods.catalogue import METHODS
from engine.methods.faulttree.inputs.diagrams import diagram_of
from engine.methods.faulttree.inputs.model import read_model
from engine.methods.faulttree.maths import bdd, quantify
from engine.methods.faulttree.maths.aggregation import aggregate, centroid, onisawa
from engine.methods.faulttree.maths.cut_sets import minimal_cut_sets
from engine.methods.faulttree.maths.tree import Gate, Tree
from engine.methods.faulttree.views.analysis import Analysis

METHOD = METHODS["faulttree"]
H, L, ML = (0.7, 0.8, 0.8, 0.9), (0.1, 0.2, 0.2, 0.3), (0.2, 0.3, 0.4, 0.5)


def test_the_reference_aggregation():
    found = aggregate(np.array([H, L, ML]), np.array([0.43, 0.33, 0.24]), 0.5)
    assert found.trapezoid == approx([0.3396, 0.4396, 0.4711, 0.5711], abs=5e-5)
    assert (found.possibility, found.probability) == (approx(0.4553, abs=5e-5), approx(0.003609, abs=5e-7))


def test_the_edge_cases_of_aggregation():
    assert aggregate(np.array([H]), np.array([0.2]), 0.5).trapezoid == approx(H)
    assert aggregate(np.array([[0.0] * 4, [1.0] * 4]), np.ones(2), 0.5).possibility == 0.5
    assert centroid(np.array([0, 0, 0, 0.3])) == approx(0.1)
    assert onisawa(np.array([0, 0.5, 1])) == approx([0, 10**-2.301, 1])


def random_tree(random):
    gates, loose = {}, [f"e{number}" for number in range(random.integers(2, 7))]
    names, kinds = list(loose), ["AND", "OR", "VOTE", *(["NOT", "XOR"] if random.random() < 0.6 else [])]
    while len(loose) > 1 or not gates:
        kind = str(random.choice(kinds))
        inputs = [loose.pop(0)] if kind == "NOT" else list({*loose[:2], str(random.choice(names))})
        name, loose = f"g{len(gates)}", [other for other in loose if other not in inputs]
        gates[name] = Gate(kind, tuple(sorted(inputs)), int(random.integers(1, len(inputs) + 1)))
        names.append(name)
        loose.append(name)
    return Tree(gates, loose[0])


def occurs(tree, name, present):
    if name not in tree.gates:
        return name in present
    gate = tree.gates[name]
    count = sum(occurs(tree, part, present) for part in gate.inputs)
    return {
        "AND": count == len(gate.inputs),
        "OR": count > 0,
        "VOTE": count >= gate.least,
        "NOT": not count,
        "XOR": count % 2,
    }[gate.kind]


@pytest.mark.parametrize("seed", range(60))
def test_random_trees_agree_with_enumeration(seed):
    random = np.random.default_rng(seed)
    diagram = bdd.build(tree := random_tree(random), Progress())
    events = diagram.events
    chances = random.choice([0, 1, *random.random(12)], len(events))
    states = np.array(list(product((False, True), repeat=len(events))))
    failing = states[[bool(occurs(tree, tree.top, set(np.array(events)[state]))) for state in states]]

    def top(probabilities):
        return np.where(failing, probabilities, 1 - probabilities).prod(axis=1).sum()

    found = quantify.importance(diagram, chances, Progress())
    given, absent = (np.array([top(np.where(one, state, chances)) for one in np.eye(len(events))]) for state in (1, 0))
    assert (found.top, found.birnbaum) == (approx(top(chances)), approx(given - absent))
    if found.top:
        assert found.fussell_vesely == approx(1 - absent / found.top)
        assert found.achievement_worth == approx(given / found.top)
        assert found.reduction_worth == approx([found.top / rest if rest else math.inf for rest in absent])

    sets = [frozenset(np.flatnonzero(state).tolist()) for state in failing]
    minimal = {one for one in sets if not any(other < one for other in sets)}
    listed = minimal_cut_sets(diagram, chances, 1000, Progress())
    assert (listed.total, {frozenset(members) for _, members in listed.likeliest}) == (len(minimal), minimal)
    assert [chance for chance, _ in listed.likeliest] == approx(
        sorted((chances[list(m)].prod() for m in minimal), reverse=True)
    )

    low, high = np.sort(random.random((2, len(events))), axis=0)
    corners = [top(np.where(state, high, low)) for state in states]
    two_way = [place for place, name in enumerate(events) if len(tree.signs[name]) > 1]
    ends = quantify.top_cuts(diagram, low[:, None], high[:, None], two_way, Progress())
    assert np.ravel(ends) == approx([min(corners), max(corners)])


@pytest.mark.parametrize("name", ["chinese", "ftr10", "baobab2"])
def test_aralia_trees(shared_cases, name):
    folder = shared_cases / "aralia"
    expected = json.loads((folder / "expected.json").read_bytes())["trees"][name]
    model, _ = read_model({**METHOD.blank(), **METHOD.layouts.read_xml(name, (folder / f"{name}.xml").read_bytes())})
    analysis = Analysis.of(model, Progress())
    assert analysis.importance.top == approx(expected["probability"], rel=1e-5)
    assert analysis.cut_sets(Progress()).total == expected["minimal_cut_sets"]


def test_a_run_can_be_cancelled():
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        bdd.build(Tree({"g": Gate("OR", ("a", "b"))}, "g"), progress)


def test_a_large_diagram_is_built_aside_from_the_window_and_only_once(monkeypatch):
    gates = {f"g{n}": Gate("AND", (f"a{n}", f"b{n}")) for n in range(17)}
    tree = Tree({**gates, "top": Gate("OR", tuple(gates))}, "top")
    monkeypatch.setattr(bdd, "FEW_NODES", 0)
    with ThreadPoolExecutor() as worker:
        diagram = worker.submit(diagram_of, tree, Progress()).result()
    assert quantify.importance(diagram, np.full(34, 0.5), Progress()).top == pytest.approx(1 - 0.75**17)
    assert diagram_of(Tree(dict(tree.gates), "top"), Progress()) is diagram
