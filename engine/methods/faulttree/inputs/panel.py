"""Checks the experts, their terms and their judgements."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from engine.base.i18n import T, Words
from engine.base.problems import Problem, has_errors
from engine.methods.common.panel import EXPERT, expert_key, stranger_problems
from engine.methods.faulttree.inputs import tables
from engine.methods.faulttree.inputs.events import is_term
from engine.methods.faulttree.inputs.tables import CORNERS, EVENT, SCALE, SCORES, SETTINGS
from engine.methods.faulttree.maths.aggregation import Consensus, aggregate
from engine.tables.columns import Cell, number
from engine.tables.numbers import fold, parse_number
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table
from engine.uncertainty.arrays import Array

_PROFILE = ("position", "experience", "education")


@dataclass(frozen=True)
class Panel:
    weights: Mapping[str, float]  # by expert
    origin: Words  # of the weights
    trapezoids: Mapping[str, Array]  # by term
    words: Mapping[str, Words]
    votes: Mapping[str, Mapping[str, str]]  # by event and expert; one who abstains is absent
    beta: float
    example_scores: bool  # the weights rest on the built-in profile scores

    def consensus(self, event: str, without: str | None = None) -> Consensus:
        """An expert who alone judged the event stays in."""
        votes = {expert: term for expert, term in self.votes[event].items() if expert != without} or self.votes[event]
        opinions = np.array([self.trapezoids[term] for term in votes.values()])
        return aggregate(opinions, np.array([self.weights[expert] for expert in votes]), self.beta)


def read_panel(inputs: Inputs) -> tuple[Panel | None, list[Problem]]:
    experts, scale, judgements = inputs["experts"], inputs["scale"], inputs["judgements"]
    spec, judged = tables.expert_spec(inputs["scores"]), tables.judgement_spec(experts, scale)
    weighted = any(cell is not None for cell in experts.column("weight"))
    # Profiles that are not used may be in any words.
    problems = [problem for problem in spec.check(experts) if not (weighted and problem.column in _PROFILE)]
    problems += [*spec.repeats(experts, EXPERT.key), *spec.all_or_none(experts, "weight"), *_check_scale(scale)]
    problems += [*SCORES.check(inputs["scores"]), *SETTINGS.check(inputs["settings"])]
    problems += [*judged.check(judgements), *judged.repeats(judgements, EVENT.key)]
    problems += stranger_problems(judged, judgements, partial(is_term, scale))
    if has_errors(problems):
        return None, problems
    profiled = [] if weighted else [key for key in _PROFILE if any(cell is not None for cell in experts.column(key))]
    weights = {}
    for row, record in experts.records():
        scores = {key: _score(inputs["scores"], key, record.get(key)) for key in profiled}
        problems += _unscored(spec, row, scores)
        weights[str(record[EXPERT.key])] = sum(filter(None, scores.values())) or number(record, "weight", 1)
    terms = {str(record["term"]): record for _, record in scale.records()}
    panel = Panel(
        {expert: weight / sum(weights.values()) for expert, weight in weights.items()},
        T("given") if weighted else T("from the profiles") if profiled else T("equal"),
        {term: np.array([number(record, key) for key in CORNERS]) for term, record in terms.items()},
        {term: tables.term_column(scale).words(term) for term in terms},
        {
            str(record[EVENT.key]): {
                name: str(record[expert_key(name)]) for name in weights if expert_key(name) in record
            }
            for _, record in judgements.records()
        },
        number(SETTINGS.settings(inputs["settings"]), "beta"),
        bool(profiled) and inputs["scores"] == tables.default_scores(),
    )
    return None if has_errors(problems) else panel, problems


def _unscored(spec: TableSpec, row: int, scores: Mapping[str, float | None]) -> Iterator[Problem]:
    for key in (key for key, score in scores.items() if score is None):
        yield spec.problem(
            row, key, T("there is no score for it. Fill it in for every expert, and see Profile scores.")
        )


def _score(scores: Table, criterion: str, cell: Cell) -> float | None:
    classes = {str(r["class"]): number(r, "score") for _, r in scores.records() if r["criterion"] == criterion}
    if not isinstance(cell, float):
        like = {text.message: name for text, name in tables.COUNTS_AS.items()}.get(str(cell), "")
        return classes.get(str(cell), classes.get(like))
    reached = [
        (years, score) for name, score in classes.items() if (years := parse_number(name)) is not None and years <= cell
    ]
    return max(reached)[1] if reached else None


def _check_scale(scale: Table) -> Iterator[Problem]:
    yield from SCALE.check(scale)
    seen: set[str] = set()
    for row, record in scale.records():
        corners = [number(record, key) for key in CORNERS]
        for key, left, right in zip(CORNERS[1:], corners, corners[1:], strict=False):
            if right < left:
                yield SCALE.problem(row, key, T("it must not be less than the value to its left."))
        names = {key: fold(str(record[key])) for key in ("term", "words") if key in record}
        for key in (key for key, name in names.items() if name in seen):
            yield SCALE.problem(row, key, T("“{name}” is used twice. Give each row its own.", name=record[key]))
        seen.update(names.values())
