"""The pages on the panel: an event's working, and where the experts disagree."""

from collections.abc import Mapping

import numpy as np

from engine.base.i18n import T, Words, joined
from engine.methods.faulttree.inputs.model import Model
from engine.methods.faulttree.maths.quantify import Importance
from engine.methods.faulttree.views.analysis import Analysis
from engine.presentation.blocks import Block, Paragraph, ResultTable
from engine.presentation.figures import Axis, Figure, Rule, Series, Style

DISAGREEMENT = 0.5  # a similarity below this is about four terms apart
_HEIGHTS = np.array([0.0, 1, 1, 0])


def event_working(model: Model, event: str) -> list[Block]:
    if event not in model.consensus:
        return [Paragraph(T("The probability of {name} is given, not judged.", name=model.title(event)))]
    panel, found, votes = model.panel, model.consensus[event], model.panel.votes[event]
    by_term = {
        term: [expert for expert in votes if votes[expert] == term]
        for term in panel.trapezoids
        if term in votes.values()
    }
    lines = [Series(T("aggregate"), Style.LINE, found.trapezoid, _HEIGHTS)]
    lines += [
        Series(joined((joined(experts), panel.words[term]), ": "), Style.LINE, panel.trapezoids[term], _HEIGHTS)
        for term, experts in by_term.items()
    ]
    title = T("The experts on {name}", name=model.title(event))
    chart = Figure(
        title,
        Axis(T("Possibility"), (0, 1)),
        Axis(T("Membership"), (0, 1.08)),
        lines,
        [Rule(T("centroid"), found.possibility)],
        height=200,
    )
    shares = np.array([panel.weights[expert] for expert in votes])
    columns = (
        votes,
        map(panel.words.get, votes.values()),
        shares / shares.sum(),
        found.average_agreement,
        found.relative_agreement,
        found.coefficients,
    )
    headers: list[Words] = [
        T("Expert"),
        T("Term"),
        T("Weight"),
        T("Average agreement AA"),
        T("Relative agreement RA"),
        T("Consensus coefficient CC"),
    ]
    outcome = T(
        "Aggregate trapezoid ({corners}); centroid {possibility:.4f}; probability {probability:.4g}.",
        corners=", ".join(f"{corner:.4f}" for corner in found.trapezoid),
        possibility=found.possibility,
        probability=found.probability,
    )
    similarities = [(expert, *row) for expert, row in zip(votes, found.similarity.tolist(), strict=True)]
    names: list[Words] = [T("Expert"), *votes]
    return [
        chart,
        Paragraph(outcome),
        ResultTable.of("", headers, list(zip(*columns, strict=True))),
        ResultTable.of(T("Similarities"), names, similarities),
    ]


def least_similarity(model: Model) -> dict[str, float]:
    """By event, the most disputed first."""
    least = {event: float(found.similarity.min()) for event, found in model.consensus.items()}
    return dict(sorted(least.items(), key=lambda pair: pair[1]))


def disagreement_table(model: Model) -> ResultTable:
    rows, panel = [], model.panel
    for event, similarity in least_similarity(model).items():
        votes = sorted(panel.votes[event].items(), key=lambda vote: panel.trapezoids[vote[1]].sum())
        lowest, highest = (joined((expert, panel.words[term]), ": ") for expert, term in (votes[0], votes[-1]))
        rows.append((model.title(event), lowest, highest, similarity, len(panel.weights) - len(votes)))
    headers = T("Event"), T("Lowest"), T("Highest"), (T("Least similarity"), ".2f"), (T("Abstentions"), "")
    return ResultTable.of(T("Disagreement"), headers, rows)


def leave_one_out_table(analysis: Analysis, without: Mapping[str, Importance]) -> ResultTable:
    model, rows = analysis.model, []
    for expert, importance in without.items():
        ranking = analysis.ranking(importance)
        first = T("same") if ranking[0] == analysis.ranking()[0] else T("changes")
        rows.append(
            (
                expert,
                model.panel.weights[expert],
                importance.top,
                joined(model.events[event] for event in ranking[:3]),
                first,
            )
        )
    headers = T("Left out"), T("Weight"), (T("Top probability"), ".3g"), T("First three"), T("First place")
    return ResultTable.of(T("Leaving out one expert"), headers, rows)
