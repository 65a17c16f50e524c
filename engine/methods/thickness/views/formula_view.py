"""The presentation of the thickness that the formula requires, with the shared parameters."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.base.i18n import T, Text, sentences
from engine.base.progress import Progress
from engine.methods.thickness.inputs.model import Model
from engine.methods.thickness.maths.margins import Margin, gains, rounded_up
from engine.methods.thickness.views import plots
from engine.methods.thickness.views.margin_view import MarginView
from engine.presentation.blocks import Block, Caution, Heading, Page, Paragraph, ResultTable
from engine.presentation.figures import Rule
from engine.uncertainty import possibility, theories
from engine.uncertainty.possibility import Trapezoid


class FormulaView:
    def __init__(self, model: Model, progress: Progress) -> None:
        self._model = model
        self._required = required = possibility.propagate(model.formula, model.distributions, progress)
        self._alphas = possibility.step_levels(model.distributions, 20)
        if any(isinstance(one, Trapezoid) for one in model.distributions.values()):
            self._alphas = np.append(0, self._alphas)
        self._cuts = possibility.cuts(model.formula, model.distributions, self._alphas, progress)
        self._gains = gains(model.formula, model.distributions, required, progress)
        self._certain = rounded_up(float(required.high[0]))
        self._margins = [Margin(required, *bound) for bound in model.bounds]
        self._margin_view = MarginView(required, self._margins)

    @property
    def least_required(self) -> float:
        return float(self._required.low[0])

    def requirement(self) -> Text:
        text = T(
            "A wall of {certain:.3f} m is certainly enough, if the formula and the ranges hold.", certain=self._certain
        )
        if not self._model.is_sites_own:
            text = T(
                "The paper's formula asks for up to {certain:.3f} m. It has no strength in it, so it passes no wall.",
                certain=self._certain,
            )
        if not self._gains:
            return text
        best = self._gains[0]
        return sentences(
            text,
            T(
                "Measuring {name} would narrow the answer most, by {share:.0%}.",
                name=self._model.parameters[best.symbol].title,
                share=best.narrowing,
            ),
        )

    def cautions(self) -> list[Caution]:
        blocks = [*map(Caution, self._model.doubts[:3])]
        intact = T("The formula takes the rock to be intact; joints and blast damage can need several metres more.")
        return (
            [*blocks, Caution(intact)]
            if self._model.is_sites_own and {"E", "q"} <= self._model.parameters.keys()
            else blocks
        )

    def cut_table(self) -> ResultTable:
        headers = ("α", ".3f"), (T("Least required (m)"), ".4f"), (T("Most required (m)"), ".4f")
        return ResultTable.of(
            T("α-cuts"), headers, list(zip(self._alphas, self._cuts.low, self._cuts.high, strict=True))
        )

    def answer(self, rules: Sequence[Rule]) -> list[Block]:
        chart = plots.distribution(T("The required thickness"), plots.REQUIRED, self._required, rules)
        exactness = T("For this formula, the bounds are guaranteed and exact.")
        if slack := max(self._required.slack, self._cuts.slack):
            exactness = T(
                "For this formula, the bounds are guaranteed. A search found values within {slack:.2g} m of them.",
                slack=slack,
            )
        return [chart, Paragraph(exactness)]

    def _any_value(self, rules: Sequence[Rule]) -> list[Block]:
        start = rules[0].value if rules else self._required.best_estimate
        return [
            plots.cumulative(self._required, [plots.draggable(self._required, start)], side) for side in (False, True)
        ]

    def _theories(self, progress: Progress) -> theories.Theories:
        return theories.compare(self._model.formula, self._model.distributions, progress)

    def _theory_page(self, progress: Progress) -> list[Block]:
        found = self._theories(progress)
        about = T(
            "Evidence theory gives each interval an equal mass and takes the parameters as independent; probability "
            "also takes each interval as uniform. Possibility assumes least, and gives the verdict."
        )
        sampled = (
            ""
            if found.every_box
            else T("There are too many combinations of intervals, so a random choice of them was used.")
        )
        return [
            plots.three_theories(
                T("That a thickness is enough, in three theories"), plots.REQUIRED, self._required, found
            ),
            Paragraph(sentences(about, sampled)),
        ]

    def gain_table(self) -> ResultTable:
        rows = [(self._model.parameters[g.symbol].title, g.narrowing, *map(rounded_up, g.certain)) for g in self._gains]
        headers = (
            T("Parameter"),
            (T("Narrows the answer by"), ".1%"),
            T("Certain thickness at best (m)"),
            T("At worst (m)"),
        )
        return ResultTable.of(T("If one parameter were measured exactly"), headers, rows)

    def _parameter_page(self, progress: Progress) -> list[Block]:
        return [self.gain_table(), *map(plots.parameter_distribution, self._model.parameters.values())]

    def pages(self, rules: Sequence[Rule]) -> list[Page]:
        drag = Paragraph(T("Drag the upright line, and read its values below."))
        return [
            Page(T("Any value"), lambda _: [drag, *self._any_value(rules)]),
            Page(T("What to measure"), self._parameter_page),
            Page(T("Margins"), lambda progress: self._margin_view.page(self._theories(progress))),
            Page(T("Three theories"), self._theory_page),
            Page(T("α-cuts"), lambda _: [self.cut_table()]),
        ]

    def evidence(self, rules: Sequence[Rule], progress: Progress) -> list[Block]:
        blocks = [*self.answer(rules), self.cut_table(), plots.cumulative(self._required, rules, True)]
        blocks += self._theory_page(progress)
        return [*blocks, Heading(T("Margins")), *self._margin_view.blocks()] if self._margins else blocks

    @property
    def formula(self) -> str:
        return f"l = {self._model.formula.text}"

    def sheets(self) -> list[ResultTable]:
        return [self.cut_table(), *([self._margin_view.table()] if self._margins else []), self.gain_table()]

    def to_json(self) -> dict[str, Any]:
        return {
            "cuts": [
                dict(zip(("alpha", "low", "high"), cut, strict=True))
                for cut in np.transpose([self._alphas, self._cuts.low, self._cuts.high]).tolist()
            ],
            "bounds": [
                {
                    "value": m.bound,
                    "kind": m.kind,
                    "necessity_violated": m.violated[0],
                    "possibility_violated": m.violated[1],
                    "margin_to_uncertainty": m.ratio,
                }
                for m in self._margins
            ],
            "certain_thickness": self._certain,
            "narrowing": {gain.symbol: gain.narrowing for gain in self._gains},
        }
