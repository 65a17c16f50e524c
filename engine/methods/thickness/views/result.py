"""The presentation of the required thickness, and of the walls measured against it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.base.i18n import T, Text, joined, render, sentences
from engine.base.progress import Progress
from engine.methods.common.graded import NOT_GRADED_PAGE, GradedRows
from engine.methods.common.hazard import Hazard
from engine.methods.common.method import Result
from engine.methods.common.sections import name_of
from engine.methods.thickness.inputs.model import Model
from engine.methods.thickness.inputs.tables import WALL
from engine.methods.thickness.maths.margins import Margin, gains, rounded_up
from engine.methods.thickness.views import plots
from engine.methods.thickness.views.margin_view import MarginView
from engine.presentation.blocks import Block, Caution, Finding, Heading, Page, Paragraph, ResultTable
from engine.presentation.figures import Rule
from engine.presentation.severity import Grade, Severity
from engine.tables.columns import as_array
from engine.uncertainty import possibility, theories
from engine.uncertainty.possibility import Trapezoid

_VERDICTS = {
    "enough": (
        Severity.LOW,
        T("Keep probing ahead, and stop well before the wall is down to {certain:.3f} m. No safety factor is added."),
    ),
    "possibly_not_enough": (
        Severity.HIGH,
        T("Do not advance. Lower the water pressure or grout, or measure to narrow the answer."),
    ),
    "not_enough": (
        Severity.EXTREME,
        T("Stop, and withdraw the crew from the face. Build a plug wall, then drain and grout."),
    ),
}


class ThicknessResult(Result):
    def __init__(self, model: Model, walls: GradedRows, progress: Progress) -> None:
        self._model, self._walls = model, walls
        self._required = required = possibility.propagate(model.formula, model.distributions, progress)
        self._alphas = possibility.step_levels(model.distributions, 20)
        if any(isinstance(one, Trapezoid) for one in model.distributions.values()):
            self._alphas = np.append(0, self._alphas)
        self._cuts = possibility.cuts(model.formula, model.distributions, self._alphas, progress)
        self._gains, self._certain = (
            gains(model.formula, model.distributions, required, progress),
            rounded_up(float(required.high[0])),
        )
        self._thickness = as_array(walls.table.column(WALL.key))[np.array(walls.rows, dtype=np.intp)[walls.items]]
        self._necessity, self._possibility = required.above(self._thickness)
        self._margins = [Margin(required, *bound) for bound in model.bounds]
        self._margin_view = MarginView(required, self._margins)
        self._worst = int(self._thickness.argmin()) if len(walls.items) else None

    @property
    def least_required(self) -> float:
        return float(self._required.low[0])

    def input_rows(self) -> Sequence[int]:
        return self._walls.rows

    def worst_item(self) -> int:
        return 0 if self._worst is None else int(self._walls.items[self._worst])

    def _verdict(self, section: int) -> str:
        if self._possibility[section] == 0:
            return "enough"
        return "not_enough" if self._necessity[section] == 1 else "possibly_not_enough"

    def _grade(self, section: int) -> Grade:
        verdict = self._verdict(section)
        possibly = T("possibly not enough (Π = {possibility:.3g})", possibility=self._possibility[section])
        words = {"enough": T("certainly enough"), "not_enough": T("certainly not enough")}.get(verdict, possibly)
        return Grade("", words, _VERDICTS[verdict][0])

    def _advice(self, section: int) -> Text:
        return Text(_VERDICTS[self._verdict(section)][1].message, {"certain": self._certain})

    def _finding(self, section: int) -> Finding:
        grade = self._grade(section)
        text = T(
            "{name}: a wall of {wall:g} m is {verdict}.",
            name=self._walls.full_name(section),
            wall=self._thickness[section],
            verdict=grade.label,
        )
        return Finding(text, grade.severity, self._advice(section))

    def _requirement(self) -> Text:
        text = T(
            "A wall of {certain:.3f} m is certainly enough, if the formula and the ranges hold.", certain=self._certain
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

    def conclusion(self) -> Sequence[Finding | Caution]:
        blocks: list[Finding | Caution] = [Finding(self._requirement(), None)]
        if self._worst is not None:
            worst, short = self._finding(self._worst), int((self._possibility > 0).sum())
            count = T("Sections that may be too thin: {count} of {total}.", count=short, total=len(self._walls.rows))
            blocks.insert(0, Finding(sentences(worst.text, count if short > 1 else ""), worst.severity, worst.advice))
        return [*blocks, *self._walls.ungraded_caution(), *self._cautions()]

    def _cautions(self) -> list[Caution]:
        blocks = [*map(Caution, self._model.doubts[:3])]
        intact = T("The formula takes the rock to be intact; joints and blast damage can need several metres more.")
        return [*blocks, Caution(intact)] if {"E", "q"} <= self._model.parameters.keys() else blocks

    def _cut_table(self) -> ResultTable:
        headers = ("α", ".3f"), (T("Least required (m)"), ".4f"), (T("Most required (m)"), ".4f")
        return ResultTable.of(
            T("α-cuts"), headers, list(zip(self._alphas, self._cuts.low, self._cuts.high, strict=True))
        )

    def overview(self) -> ResultTable:
        walls = self._walls
        fields = [
            walls.numbers(WALL.title, self._thickness, ""),
            walls.field(T("Verdict"), self._grade, self._thickness, T("not graded")),
            walls.numbers(T("Necessity N that it is too thin"), self._necessity, ".3g", high_is_bad=True),
            walls.numbers(T("Least margin (m)"), self._thickness - self._certain),
        ]
        return walls.result_table(T("Results"), fields) if walls.rows else self._cut_table()

    def _wall_rules(self, section: int | None) -> list[Rule]:
        wall = None if section is None else float(self._thickness[section])
        return [] if wall is None else [Rule(T("the wall, {wall:g} m", wall=wall), wall)]

    def _answer(self, section: int | None) -> list[Block]:
        chart = plots.distribution(
            T("The required thickness"), plots.REQUIRED, self._required, self._wall_rules(section)
        )
        exactness = T("For this formula, the bounds are guaranteed and exact.")
        if slack := max(self._required.slack, self._cuts.slack):
            exactness = T(
                "For this formula, the bounds are guaranteed. A search found values within {slack:.2g} m of them.",
                slack=slack,
            )
        return [
            *([] if section is None or section == self._worst else [self._finding(section)]),
            chart,
            Paragraph(exactness),
        ]

    def _any_value(self, section: int | None) -> list[Block]:
        start = self._required.best_estimate if section is None else float(self._thickness[section])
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

    def _gain_table(self) -> ResultTable:
        rows = [(self._model.parameters[g.symbol].title, g.narrowing, *map(rounded_up, g.certain)) for g in self._gains]
        headers = (
            T("Parameter"),
            (T("Narrows the answer by"), ".1%"),
            T("Certain thickness at best (m)"),
            T("At worst (m)"),
        )
        return ResultTable.of(T("If one parameter were measured exactly"), headers, rows)

    def _parameter_page(self, progress: Progress) -> list[Block]:
        return [self._gain_table(), *map(plots.parameter_distribution, self._model.parameters.values())]

    def pages(self, item: int) -> Sequence[Page]:
        section = self._walls.section_of(item) if self._walls.rows else None
        answer = Page(T("Answer"), lambda _: self._answer(section))
        return [
            NOT_GRADED_PAGE if self._walls.rows and section is None else answer,
            Page(
                T("Any value"),
                lambda _: [
                    Paragraph(T("Drag the upright line, and read its values below.")),
                    *self._any_value(section),
                ],
            ),
            Page(T("What to measure"), self._parameter_page),
            Page(T("Margins"), lambda progress: self._margin_view.page(self._theories(progress))),
            Page(T("Three theories"), self._theory_page),
            Page(T("α-cuts"), lambda _: [self._cut_table()]),
        ]

    def measures(self) -> Sequence[Block]:
        verdicts, rows = np.array([*map(self._verdict, range(len(self._thickness)))]), []
        for verdict in reversed(_VERDICTS):
            if (sections := np.flatnonzero(verdicts == verdict)).size:
                thinnest = int(sections[self._thickness[sections].argmin()])
                rows.append(
                    (self._grade(thinnest), self._walls.names(sections, self._thickness, 8), self._advice(thinnest))
                )
        return [
            *([ResultTable.of("", [T("Verdict"), T("Sections"), T("What to do")], rows)] if rows else []),
            self._gain_table(),
        ]

    def evidence(self, item: int | None, progress: Progress) -> Sequence[Block]:
        blocks: list[Block] = [self.overview()] if self._walls.rows else []
        blocks += [
            *self._answer(self._worst),
            self._cut_table(),
            plots.cumulative(self._required, self._wall_rules(self._worst), True),
        ]
        blocks += self._theory_page(progress)
        return [*blocks, Heading(T("Margins")), *self._margin_view.blocks()] if self._margins else blocks

    def basis(self) -> Sequence[Block]:
        method = T(
            "After Hao et al. (2020). Each parameter is a possibility distribution, and the required thickness is "
            "found over each α-cut. Unlike in the paper, the ends of a cut are exact and not sampled. Π is how far "
            "the data leave a statement open, and N how far they compel it; neither is a probability."
        )
        limits = T(
            "“Certainly” holds only if the formula suits the rock and every value is inside its range. No safety "
            "factor is applied."
        )
        return [Paragraph(method), Paragraph(f"l = {self._model.formula.text}"), Paragraph(limits)]

    def sheets(self) -> Sequence[ResultTable]:
        walls, margins = (
            [self.overview()] if self._walls.rows else [],
            [self._margin_view.table()] if self._margins else [],
        )
        return [*walls, self._cut_table(), *margins, self._gain_table()]

    def hazard(self) -> Hazard:
        drivers = joined(self._model.parameters[gain.symbol].title for gain in self._gains[:2])
        doubts = sentences(*(caution.text for caution in self._cautions()))
        return Hazard(
            self._walls,
            self._grade,
            lambda _: drivers,
            lambda _: doubts,
            self._advice,
            lambda s: self._verdict(s) != "enough",
        )

    def to_json(self) -> dict[str, Any]:
        walls, sections = self._walls, []
        for item, row in enumerate(walls.rows):
            s = walls.section_of(item)
            found = (
                (None,) * 3 if s is None else (self._verdict(s), float(self._necessity[s]), float(self._possibility[s]))
            )
            sections.append(
                {
                    "name": render(name_of(walls.table, row), "en"),
                    **dict(zip(("grade", "necessity_too_thin", "possibility_too_thin"), found, strict=True)),
                }
            )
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
            "sections": sections,
        }
