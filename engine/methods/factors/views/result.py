"""The presentation of the structure."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.base.i18n import T, Text, joined
from engine.base.progress import Progress
from engine.methods.common.method import Result
from engine.methods.common.sections import some_names
from engine.methods.factors.inputs.structure import Structure
from engine.methods.factors.views.diagram import layered_diagram
from engine.presentation.blocks import Block, Caution, Field, Finding, Page, Paragraph, ResultTable
from engine.presentation.figures import Axis, Figure, Rule, Series, Style, Tag

_KEY = T("Arrows run from cause to effect. Core factors are shaded. Factors in a dashed frame affect one another.")
_ADVICE = T("Investigate and control the core factors first. A fault tree of them ranks them.")


class FactorResult(Result):
    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._driving, self._dependence = (structure.reach.sum(axis=axis).astype(np.float64) for axis in (1, 0))

    def input_rows(self) -> Sequence[int]:
        return self._structure.rows

    def worst_item(self) -> int:
        return int(self._driving.argmax())

    def conclusion(self) -> Sequence[Finding | Caution]:
        structure = self._structure
        deepest, links = structure.levels[-1], structure.adjacency
        if not links.any():
            return [
                Finding(
                    T("No influence is marked yet."),
                    None,
                    T("Under Relations, click where a row's factor affects a column's."),
                )
            ]
        text = T(
            "Factors: {count}; levels: {levels}; core factors: {core}. The deepest causes are {names}.",
            count=len(structure.codes),
            levels=len(structure.levels),
            core=len(structure.core),
            names=some_names([structure.title(factor) for factor in deepest[:8]], len(deepest)),
        )
        blocks: list[Finding | Caution] = [Finding(text, None, _ADVICE if structure.core else "")]
        if not structure.core:
            blocks.append(Caution(structure.why_no_core))
        if alone := np.flatnonzero(~(links.any(axis=0) | links.any(axis=1))).tolist():
            names = some_names([structure.title(factor) for factor in alone[:5]], len(alone))
            blocks.append(Caution(T("Linked to nothing, and so put in level 1: {names}.", names=names)))
        return blocks

    def _role(self, factor: int) -> Text:
        half = len(self._driving) / 2
        roles = ((T("autonomous"), T("dependent")), (T("driving"), T("linking")))
        return roles[bool(self._driving[factor] > half)][bool(self._dependence[factor] > half)]

    def overview(self) -> ResultTable:
        structure = self._structure
        levels = np.array([structure.level_of(factor) for factor in range(len(structure.codes))], dtype=np.float64)
        fields = [
            Field(T("Factor"), structure.title),
            Field(T("Level"), levels.__getitem__, "", -levels, pinned=True),
            Field(
                T("Core"),
                lambda factor: T("yes") if levels[factor] >= structure.core_level else "",
                "",
                -levels,
                pinned=True,
            ),
            Field(T("Driving power"), self._driving.__getitem__, "", -self._driving),
            Field(T("Dependence"), self._dependence.__getitem__, "", -self._dependence),
            Field(T("Role"), self._role),
        ]
        return ResultTable(T("Results"), fields, len(levels))

    def _chart(self) -> list[Block]:
        together = defaultdict(list)
        for factor, point in enumerate(zip(self._dependence.tolist(), self._driving.tolist(), strict=True)):
            together[point].append(factor)
        structure, count, (x, y) = self._structure, len(self._driving), np.array(list(together)).T
        tips = [structure.titles(factors) for factors in together.values()]
        codes = {point: [structure.codes[factor] for factor in factors] for point, factors in together.items()}
        # Labels stacked above a point would read as other driving powers.
        tags = [Tag(*point, first + "+" * bool(rest)) for point, (first, *rest) in codes.items()]
        shared = [joined(group) for group in codes.values() if len(group) > 1]
        note = Paragraph(T("A + marks factors that share a point: {groups}.", groups=joined(shared, "; ")))
        figure = Figure(
            T("Driving power and dependence"),
            Axis(T("Dependence: the factors that reach it"), (0, count + 1)),
            Axis(T("Driving power: the factors that it reaches"), (0, count + 1)),
            [Series(T("Factors"), Style.POINTS, x, y, tips=tips)],
            [Rule(T("half of the factors"), count / 2), Rule("", count / 2, upright=False)],
            tags=tags,
            height=380,
        )
        return [figure, note] if shared else [figure]

    def _links(self, factor: int) -> list[Block]:
        structure = self._structure
        others = np.arange(len(structure.codes)) != factor
        masks = {
            T("Affects directly"): structure.adjacency[factor],
            T("Reaches in all"): structure.reach[factor],
            T("Directly affected by"): structure.adjacency[:, factor],
            T("Reached in all by"): structure.reach[:, factor],
        }
        rows = [(name, structure.titles(np.flatnonzero(mask & others).tolist())) for name, mask in masks.items()]
        return [ResultTable.of("", [structure.title(factor), T("Factors")], rows)]

    def _reachability(self) -> ResultTable:
        structure = self._structure
        rows = [(code, *row) for code, row in zip(structure.codes, structure.reach.astype(float).tolist(), strict=True)]
        return ResultTable.of(T("Reachability"), [T("Factor"), *((code, "") for code in structure.codes)], rows)

    def _levels(self) -> ResultTable:
        rows = [(number, self._structure.titles(level)) for number, level in enumerate(self._structure.levels, 1)]
        return ResultTable.of(T("Levels"), [(T("Level"), ""), T("Factors")], rows)

    def pages(self, item: int) -> Sequence[Page]:
        return [
            Page(T("Levels"), lambda _: [layered_diagram(self._structure), Paragraph(_KEY)]),
            Page(T("Driving power"), lambda _: self._chart()),
            Page(T("This factor"), lambda _: self._links(item)),
            Page(T("Reachability"), lambda _: [self._reachability()]),
        ]

    def measures(self) -> Sequence[Block]:
        return [Paragraph(joined((T("Core factors"), self._structure.titles(self._structure.core)), ": "))]

    def evidence(self, item: int | None, progress: Progress) -> Sequence[Block]:
        return [layered_diagram(self._structure), Paragraph(_KEY), *self._chart(), self.overview()]

    def basis(self) -> Sequence[Block]:
        text = T(
            "After Han, Xia, Su and Xue (2022). Direct influences are extended to all that each factor reaches. A "
            "factor is in the top level when all that it reaches also reach it; that level is removed, and so on. The "
            "model orders the influences that were entered, and says nothing of their strength or likelihood."
        )
        return [Paragraph(text)]

    def sheets(self) -> Sequence[ResultTable]:
        return [self.overview(), self._levels(), self._reachability()]

    def to_json(self) -> dict[str, Any]:
        codes = self._structure.codes
        return {
            "levels": [[codes[factor] for factor in level] for level in self._structure.levels],
            "core": [codes[factor] for factor in self._structure.core],
            "factors": [
                {"code": code, "driving_power": int(driving), "dependence": int(dependence)}
                for code, driving, dependence in zip(codes, self._driving, self._dependence, strict=True)
            ],
        }
