"""Checks the two tables against each other, and finds the structure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.base.i18n import T, Text, Words, joined
from engine.base.problems import Level, Problem, has_errors
from engine.methods.common.panel import strangers
from engine.methods.factors.inputs.matrix import too_many
from engine.methods.factors.inputs.tables import (
    CODE,
    FACTOR,
    FACTOR_TABLE,
    LETTERS,
    MAX_FACTORS,
    SETTINGS,
    influence_key,
    relation_spec,
)
from engine.methods.factors.maths import ism
from engine.tables.columns import number
from engine.tables.spec import TableSpec
from engine.tables.table import EXTRA, Inputs, Table


@dataclass(frozen=True)
class Structure:
    rows: Sequence[int]
    codes: Sequence[str]
    names: Sequence[Words]
    adjacency: ism.Matrix
    reach: ism.Matrix
    levels: Sequence[Sequence[int]]
    core_level: int

    @property
    def core(self) -> list[int]:
        return sorted(factor for level in self.levels[self.core_level - 1 :] for factor in level)

    @property
    def why_no_core(self) -> Text:
        return T(
            "There is no level {level}, so no factor is core. Choose another under Settings.", level=self.core_level
        )

    def level_of(self, factor: int) -> int:
        return next(number for number, level in enumerate(self.levels, 1) if factor in level)

    def title(self, factor: int) -> Text:
        return joined((self.codes[factor], self.names[factor]), " ")

    def titles(self, factors: Sequence[int]) -> Text:
        return joined(map(self.title, factors)) if len(factors) else T("none")


def read_structure(inputs: Inputs) -> tuple[Structure | None, list[Problem]]:
    factors, relations = inputs["factors"], inputs["relations"]
    rows = factors.filled_rows()
    if not 0 < len(rows) <= MAX_FACTORS:
        return None, [FACTOR_TABLE.problem(None, None, too_many().message if rows else T("There are no factors yet."))]
    spec, codes = relation_spec(factors), [str(factors.cell(row, CODE.key)) for row in rows]
    problems = [
        *FACTOR_TABLE.check(factors),
        *FACTOR_TABLE.repeats(factors, CODE.key),
        *SETTINGS.check(inputs["settings"]),
    ]
    problems += [*spec.check(relations), *spec.repeats(relations, FACTOR.key), *_check_codes(spec, relations, codes)]
    adjacency = np.zeros((len(codes), len(codes)), dtype=np.bool_)
    if not has_errors(problems):
        problems += _fill(adjacency, spec, relations, codes)
    if has_errors(problems):
        return None, problems
    reach = ism.reachability(adjacency)
    names = [FACTOR_TABLE.by_key["name"].words(factors.cell(row, "name")) for row in rows]
    core_level = int(number(SETTINGS.settings(inputs["settings"]), "core"))
    return Structure(rows, codes, names, adjacency, reach, ism.levels(reach), core_level), problems


def _check_codes(spec: TableSpec, relations: Table, codes: Sequence[str]) -> Iterator[Problem]:
    for row, code in enumerate(relations.column(FACTOR.key)):
        if code is not None and code not in codes:
            yield spec.problem(row, FACTOR.key, T("“{name}” is not under Factors.", name=code))
    for name in strangers(relations, lambda cell: cell in ("0", "1") or cell in LETTERS):
        message = T(
            "The column “{name}” holds influences, but is not under Factors. Add it there, or clear it.", name=name
        )
        yield Problem(spec.key, relations.filled_rows()[0], EXTRA + name, message)


def _fill(adjacency: ism.Matrix, spec: TableSpec, relations: Table, codes: Sequence[str]) -> Iterator[Problem]:
    """Marks the influences in `adjacency`, as its problems are drawn."""
    index = {influence_key(code): place for place, code in enumerate(codes)}
    denied, letters = [], set()
    for row, record in relations.records():
        i = index[influence_key(record[FACTOR.key])]
        for key in (key for key in record if index.get(key, i) != i):
            j, cell = index[key], record[key]
            letters.add(cell)
            both_ways = LETTERS.get(str(cell), (cell == 1 or None, None))  # a 0 denies nothing
            for pair, affects in zip(((i, j), (j, i)), both_ways, strict=True):
                adjacency[pair] |= bool(affects)
                if affects is False:
                    denied.append((row, key, pair))
    for row, key, (i, j) in denied:
        if adjacency[i, j]:
            message = T(
                "this says that {cause} does not affect {effect}, but the mirror cell says it does.",
                cause=codes[i],
                effect=codes[j],
            )
            yield spec.problem(row, key, message)
    if letters - {0} == {"X"}:
        yield spec.problem(
            None,
            None,
            T("Every mark is X, which was read as mutual influence. For a one-way one, use 1."),
            Level.WARNING,
        )
