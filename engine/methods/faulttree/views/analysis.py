"""What follows from a model and its decision diagram. The costly parts are worked out when they are asked for."""

from dataclasses import dataclass, field

import numpy as np

from engine.base.progress import Progress
from engine.methods.faulttree.inputs.diagrams import diagram_of
from engine.methods.faulttree.inputs.model import Model
from engine.methods.faulttree.maths import bdd, quantify
from engine.methods.faulttree.maths.aggregation import probability_cuts
from engine.methods.faulttree.maths.cut_sets import CutSets, minimal_cut_sets
from engine.methods.faulttree.maths.tree import Tree
from engine.uncertainty.arrays import Array

ALPHAS = np.linspace(0, 1, 11)
_SMALL_TREE = 60  # gates


@dataclass
class Analysis:
    model: Model
    diagram: bdd.Diagram
    importance: quantify.Importance
    _cut_sets: list[CutSets | None] = field(default_factory=list)

    @classmethod
    def of(cls, model: Model, progress: Progress) -> "Analysis":
        diagram = diagram_of(model.tree, progress.part(0, 0.9))
        probabilities = np.array([model.probabilities[name] for name in diagram.events])
        return cls(model, diagram, quantify.importance(diagram, probabilities, progress.part(0.9, 1)))

    def by_event(self, values: Array) -> Array:
        """From the diagram's order into the model's."""
        places = {name: place for place, name in enumerate(self.diagram.events)}
        return values[[places[name] for name in self.model.events]]

    def ranking(self, importance: quantify.Importance | None = None) -> list[int]:
        """The model's events by their Fussell-Vesely importance."""
        shares = self.by_event(np.nan_to_num((importance or self.importance).fussell_vesely))
        return sorted(range(len(shares)), key=lambda event: -float(f"{shares[event]:.10g}"))

    @property
    def two_way(self) -> list[int]:
        signs, judged = self.model.tree.signs, self.model.consensus
        return [place for place, name in enumerate(self.diagram.events) if name in judged and len(signs[name]) > 1]

    def top_cuts(self, progress: Progress) -> tuple[Array, Array]:
        low = np.repeat(self.importance.probabilities[:, None], len(ALPHAS), axis=1)
        if not self.model.consensus:
            return np.full(len(ALPHAS), self.importance.top), np.full(len(ALPHAS), self.importance.top)
        high = low.copy()
        for place, name in enumerate(self.diagram.events):
            if name in self.model.consensus:
                low[place], high[place] = probability_cuts(self.model.consensus[name].trapezoid, ALPHAS)
        return quantify.top_cuts(self.diagram, low, high, self.two_way, progress)

    def without_each_expert(self, progress: Progress) -> dict[str, quantify.Importance]:
        model, panel, found = self.model, self.model.panel, {}
        experts = [name for name in panel.weights if any(name in panel.votes[event] for event in model.consensus)]
        for expert in progress.track(experts if len(experts) > 1 else [], len(experts)):
            changed = {
                **model.probabilities,
                **{name: panel.consensus(name, expert).probability for name in model.consensus},
            }
            probabilities = np.array([changed[name] for name in self.diagram.events])
            found[expert] = quantify.importance(self.diagram, probabilities, progress.part(1, 1))
        return found

    def cut_sets(self, progress: Progress) -> CutSets | None:
        """None where there are too many to work out."""
        if not self._cut_sets:
            try:
                self._cut_sets = [
                    minimal_cut_sets(self.diagram, self.importance.probabilities, self.model.listed, progress)
                ]
            except bdd.TooLarge:
                self._cut_sets = [None]
        return self._cut_sets[0]

    def gate_probabilities(self, progress: Progress) -> dict[str, float]:
        """Exact, each from its own diagram; in a large tree, only the top event's."""
        tree, found = self.model.tree, {self.model.tree.top: self.importance.top}
        if len(tree.gates) > _SMALL_TREE or len(self.diagram.event) > 10_000:
            return found
        for name in progress.track([name for name in tree.bottom_up if name != tree.top], len(tree.gates)):
            below = {name}
            for gate in reversed(tree.bottom_up):
                below.update(tree.gates[gate].inputs if gate in below else ())
            diagram = bdd.build(
                Tree({gate: tree.gates[gate] for gate in tree.gates if gate in below}, name), progress.part(1, 1)
            )
            cases = np.array([[self.model.probabilities[event]] for event in diagram.events])
            found[name] = float(quantify.top_probabilities(diagram, cases, Progress())[0])
        return found
