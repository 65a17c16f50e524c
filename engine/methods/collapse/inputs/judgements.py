"""A group's weights from the experts' direct scores or pairwise comparisons."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from engine.base.i18n import T, Text
from engine.base.problems import Level, Problem, has_errors
from engine.methods.collapse.inputs.tables import EXPERTS, FACTOR, JUDGEMENT, OFF_SCALE, SCALE, VERSUS, judgement_spec
from engine.methods.collapse.maths.ahp import CONSISTENT_BELOW, priorities
from engine.methods.common.panel import EXPERT, expert_key, stranger_problems
from engine.tables.columns import Cell, number
from engine.tables.table import Inputs, Table
from engine.uncertainty.arrays import Array

Members = Mapping[str, Sequence[str]]  # each group's codes
_Given = dict[tuple[str, str | None], tuple[int, float]]  # by the codes compared: row, judgement


@dataclass(frozen=True)
class Opinion:
    expert: str
    standing: float
    weights: Array
    consistency_ratio: float | None = None  # None for direct scores
    least_consistent: Text | None = None

    @property
    def inconsistent(self) -> bool:
        return (self.consistency_ratio or 0) >= CONSISTENT_BELOW


def pooled(opinions: Sequence[Opinion]) -> Array:
    return np.asarray(np.average([o.weights for o in opinions], axis=0, weights=[o.standing for o in opinions]))


def is_judgement(cell: Cell) -> bool:
    return isinstance(JUDGEMENT.accept(cell), float)


class Panel:
    def __init__(self, inputs: Inputs, members: Members) -> None:
        experts, self._table, self._members = inputs["experts"], inputs["judgements"], members
        self._spec = judgement_spec(experts)
        self._group_of = {code: group for group, codes in members.items() for code in codes}
        self.opinions: dict[str, list[Opinion]] = {}
        self.problems = [*EXPERTS.check(experts), *EXPERTS.repeats(experts, EXPERT.key), *self._spec.check(self._table)]
        self.problems += [*EXPERTS.all_or_none(experts, "weight"), *self._check_rows()]
        self.problems += stranger_problems(self._spec, self._table, is_judgement)
        if not has_errors(self.problems):
            for _, record in experts.records():
                self._read_expert(str(record[EXPERT.key]), number(record, "weight", 1))

    def _check_rows(self) -> Iterator[Problem]:
        seen: set[tuple[frozenset[str], str]] = set()
        for row, record in self._table.records():
            codes = {key: str(record[key]) for key in (FACTOR.key, VERSUS.key) if key in record}
            given = {
                (frozenset(codes.values()), key) for key in record if key in self._spec.by_key and key not in codes
            }
            if unknown := [key for key, code in codes.items() if code not in self._group_of]:
                message = T("“{name}” is not the code of a factor or a group under Network.", name=codes[unknown[0]])
                yield self._spec.problem(row, unknown[0], message)
            elif len({*map(self._group_of.get, codes.values())}) > 1 or len({*codes.values()}) < len(codes):
                yield self._spec.problem(row, VERSUS.key, T("it must be another member of the same group."))
            elif seen & given:
                yield self._spec.problem(row, FACTOR.key, T("an earlier row already holds this judgement."))
            seen |= given

    def _read_expert(self, name: str, standing: float) -> None:
        by_group: dict[str, _Given] = {}
        for row, record in self._table.records():
            if expert_key(name) in record:
                code, versus = str(record[FACTOR.key]), str(record.get(VERSUS.key, "")) or None
                by_group.setdefault(self._group_of[code], {})[code, versus] = row, number(record, expert_key(name))
        for group, given in by_group.items():
            if fault := self._fault(self._members[group], given):
                self.problems.append(self._spec.problem(fault[0], expert_key(name), fault[1]))
            else:
                self.opinions.setdefault(group, []).append(self._opinion(name, standing, self._members[group], given))

    def _fault(self, codes: Sequence[str], given: _Given) -> tuple[int, Text] | None:
        first, compares = next(iter(given.values()))[0], {versus is not None for _, versus in given}
        if len(compares) > 1:
            return first, T("within a group, give either scores or comparisons.")
        if compares == {False}:
            missing = [code for code in codes if (code, None) not in given]
        else:
            missing = [f"{a}/{b}" for a, b in combinations(codes, 2) if not {(a, b), (b, a)} & given.keys()]
            for row, ratio in given.values():
                if not SCALE.holds(ratio):
                    return row, OFF_SCALE
        if missing:
            return first, T("judge all of a group or none of it. Missing: {codes}.", codes=", ".join(missing))
        return None if any(value for _, value in given.values()) else (first, T("at least one score must be above 0."))

    def _opinion(self, name: str, standing: float, codes: Sequence[str], given: _Given) -> Opinion:
        if (codes[0], None) in given:
            scores = np.array([given[code, None][1] for code in codes])
            return Opinion(name, standing, scores / scores.sum())
        matrix = np.ones((len(codes), len(codes)))
        for (code, versus), (_, ratio) in given.items():
            i, j = codes.index(code), codes.index(str(versus))
            matrix[i, j], matrix[j, i] = ratio, 1 / ratio
        found = priorities(matrix)
        if found.consistency_ratio < 1e-9:
            return Opinion(name, standing, found.weights, 0)
        i, j = found.worst_pair
        if (codes[i], codes[j]) not in given:  # it was judged the other way round
            i, j = j, i
        row, ratio = given[codes[i], codes[j]]
        values = {
            "pair": f"{codes[i]}/{codes[j]}",
            "given": JUDGEMENT.words(ratio),
            "fit": found.weights[i] / found.weights[j],
        }
        least = T("{pair} is {given}, where the weights imply {fit:.2g}", **values)
        if len(codes) == 3:
            least = T("{pair} is {given}, where the weights imply {fit:.2g}; the other two are as far off", **values)
        opinion = Opinion(name, standing, found.weights, found.consistency_ratio, least)
        if opinion.inconsistent:
            message = T(
                "the consistency ratio is {ratio:.2f}, and should be below 0.10. Least consistent: {judgement}.",
                ratio=found.consistency_ratio,
                judgement=least,
            )
            self.problems.append(self._spec.problem(row, expert_key(name), message, Level.WARNING))
        return opinion


def with_rows_to_judge(judgements: Table, members: Members, pairwise: bool) -> Table:
    """The table with a row added for each score, or each comparison, that it lacks."""
    there = {frozenset(filter(None, (r.get(FACTOR.key), r.get(VERSUS.key)))) for _, r in judgements.records()}
    wanted = (codes for group in members.values() if len(group) > 1 for codes in combinations(group, 1 + pairwise))
    new = dict(enumerate((codes for codes in wanted if frozenset(codes) not in there), len(judgements)))
    keys = (FACTOR.key, VERSUS.key)[: 1 + pairwise]
    return judgements.with_cells({key: {row: codes[i] for row, codes in new.items()} for i, key in enumerate(keys)})
