"""The presentation of a quantified tree."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.base.i18n import T, Words, joined
from engine.base.progress import Progress
from engine.methods.common.sections import some_names
from engine.methods.faulttree.maths.quantify import MAX_TWO_WAY_EVENTS
from engine.methods.faulttree.views import working
from engine.methods.faulttree.views.analysis import ALPHAS, Analysis
from engine.methods.faulttree.views.picture import TreePicture
from engine.presentation.blocks import Block, Caution, Field, Finding, Header, Page, Paragraph, ResultTable
from engine.presentation.drawing import Drawing
from engine.presentation.figures import Axis, Figure, Rule, Series, Style, bar_chart
from engine.uncertainty.arrays import Array

_DEFINITIONS = T(
    "With P the top probability, P₁ its value if the event occurs and P₀ if it does not: Birnbaum is P₁ − P₀, "
    "Fussell-Vesely (FV) is (P − P₀)/P, achievement worth (RAW) is P₁/P, and reduction worth (RRW) is P/P₀, which is "
    "infinite for an event in every cut set."
)
_RANKING_SCALE = T(
    "Probabilities from judgements are on Onisawa's scale. They rank the events, and are not measured frequencies."
)
_MAX_PRINTED_TREES = 8
_MOST_CAUSES = 8


class FaultTreeResult:
    """Of one panel. An item is an event."""

    def __init__(self, analysis: Analysis, progress: Progress) -> None:
        self._analysis, self._model, found = analysis, analysis.model, analysis.importance
        self._ranking, self._cuts = analysis.ranking(), analysis.top_cuts(progress.part(0, 0.5))
        self._without = analysis.without_each_expert(progress.part(0.5, 1))
        measures = {
            "probability": found.probabilities,
            "fussell_vesely": found.fussell_vesely,
            "birnbaum": found.birnbaum,
            "achievement_worth": found.achievement_worth,
            "reduction_worth": found.reduction_worth,
        }
        self._measures = {key: analysis.by_event(values) for key, values in measures.items()}
        self.probability, self.event_count = found.top, len(self._ranking)
        self.top_code = self._model.tree.top
        self.top_name = self._model.descriptions.get(self.top_code, "")

    def input_rows(self) -> Sequence[int]:
        return self._model.rows

    def worst_item(self) -> int:
        return self._ranking[0]

    def leading_causes(self, count: int) -> list[tuple[str, Words]]:
        """Removing an event of no importance does not help. Where that holds for all, the most probable are named."""
        helpful = [event for event in self._ranking if self._measures["fussell_vesely"][event] > 1e-12]
        events, signs = self._model.events, self._model.tree.signs
        harmful = (
            event for event in np.argsort(-self._measures["probability"], kind="stable") if True in signs[events[event]]
        )
        return [(events[at], self._model.descriptions.get(events[at], "")) for at in (helpful or list(harmful))[:count]]

    def shown(self, probability: float, digits: int = 3) -> str:
        """From example weights, to a whole percent, or to one digit where that would be none."""
        if self.uses_example_weights():
            digits = 2 if probability >= 0.1 else 1
        return f"{probability:.{digits}g}"

    def conclusion(self) -> Sequence[Finding | Caution]:
        model, (low, high) = self._model, self._cuts
        name = self.top_name or self.top_code
        text = T("{name}: probability {top:.4g}.", name=name, top=self.probability)
        if model.consensus:
            text = T(
                "{name}: probability {top}; the pooled judgements span {low} to {high}.",
                name=name,
                top=self.shown(self.probability),
                low=self.shown(low[0], 2),
                high=self.shown(high[0], 2),
            )
        leaders = joined(model.title(code) for code, _ in self.leading_causes(3))
        advice = T("Work first on the events that contribute most: {names}.", names=leaders)
        cautions = []
        if not self.probability:
            cautions.append(T("The top event cannot occur. Check the gates, and the events whose probability is 0."))
        disputed = [event for event, least in working.least_similarity(model).items() if least < working.DISAGREEMENT]
        if disputed:
            cautions.append(
                T(
                    "The panel disagrees widely on: {names}.",
                    names=some_names([*map(model.title, disputed[:3])], len(disputed)),
                )
            )
        first = self.worst_item()
        decisive = [expert for expert, found in self._without.items() if self._analysis.ranking(found)[0] != first]
        if decisive:
            cautions.append(
                T("Another event ranks first if one of these experts is left out: {names}.", names=joined(decisive))
            )
        return [Finding(text, None, advice if self.probability else ""), *map(Caution, cautions)]

    def _table(self, title: Words, order: Sequence[int]) -> ResultTable:
        model = self._model

        def field(name: Words, values: Array) -> Field:
            def value(row: int) -> float | str | None:
                number = float(values[order[row]])
                return None if math.isnan(number) else "∞" if math.isinf(number) else number

            is_rough = values is self._measures["probability"] and self.uses_example_weights()
            return Field(name, value, ".1g" if is_rough else ".3g", -values[list(order)])

        ranks = np.argsort(self._ranking).astype(np.float64) + 1
        names: list[Words] = [T("Probability"), "FV", "Birnbaum", "RAW", "RRW"]
        return ResultTable(
            title,
            [
                Field(T("Event"), lambda row: model.title(model.events[order[row]])),
                Field(T("Rank"), lambda row: ranks[order[row]], "", ranks[list(order)], pinned=True),
                *map(field, names, self._measures.values()),
            ],
            len(order),
        )

    def overview(self) -> ResultTable:
        return self._table(T("Results"), range(len(self._ranking)))

    def _ranking_chart(self, progress: Progress) -> list[Block]:
        first = self._ranking[:20]
        shares = np.clip(np.nan_to_num(self._measures["fussell_vesely"][first]), 0, None)
        names = [self._model.title(self._model.events[event]) for event in first]
        about = T("Share of the top probability that goes if the event is ruled out (%)")
        return [
            bar_chart(T("What contributes most"), about, T("Event"), names, {T("FV importance"): 100 * shares}),
            Paragraph(_DEFINITIONS),
        ]

    def _ranking_page(self, progress: Progress) -> list[Block]:
        chart, definitions = self._ranking_chart(progress)
        scale = [Paragraph(_RANKING_SCALE)] if self._model.consensus else []
        return [chart, *scale, self._table(T("Importance of each event"), self._ranking), definitions]

    def _picture(self, progress: Progress) -> TreePicture:
        chances = {**self._model.probabilities, **self._analysis.gate_probabilities(progress)}
        chances = {name: float(self.shown(chance)) for name, chance in chances.items()}
        return TreePicture(self._model, chances, self._model.tree.top)

    def _printed_trees(self, progress: Progress) -> list[Drawing]:
        whole, roots, drawings = self._picture(progress), [self._model.tree.top], list[Drawing]()
        for root in roots:
            if len(drawings) < _MAX_PRINTED_TREES:
                picture = TreePicture(whole.model, whole.probabilities, root).fitted()
                drawings.append(picture.drawing())
                roots += [gate for gate in picture.folded_gates() if gate not in roots]
        return drawings

    def _fuzzy_top(self, progress: Progress) -> list[Block]:
        if not self._model.consensus:
            return [Paragraph(T("No event is judged, so the top probability is not fuzzy."))]
        low, high = self._cuts
        line = Series(
            T("α-cuts"), Style.LINE, np.concatenate([low, high[::-1]]), np.concatenate([ALPHAS, ALPHAS[::-1]])
        )
        axes = Axis(T("Top probability"), (0, 1.05 * high[0] or 1)), Axis(T("Membership"), (0, 1.08))
        rule = Rule(T("from the centroids"), self._analysis.importance.top)
        blocks: list[Block] = [Figure(T("The fuzzy top probability"), *axes, [line], [rule], height=210)]
        if len(self._analysis.two_way) > MAX_TWO_WAY_EVENTS:
            blocks.append(
                Caution(T("Many judged events both favour and hinder the top event, so these are outer bounds."))
            )
        return [*blocks, self._cut_table(slice(None, None, 5))]

    def _cut_table(self, rows: slice) -> ResultTable:
        headers = ("α", ".1f"), (T("Lowest"), ".4g"), (T("Highest"), ".4g")
        return ResultTable.of(T("α-cuts"), headers, list(zip(ALPHAS, *self._cuts, strict=True))[rows])

    def _cut_sets(self, progress: Progress, most: int | None = None) -> list[Block]:
        found, names = self._analysis.cut_sets(progress), self._analysis.diagram.events
        if found is None:
            return [Caution(T("The tree is too large to list its cut sets. The probability does not rest on them."))]
        rows = [
            (number, joined(self._model.title(names[event]) for event in members) if members else T("none"), chance)
            for number, (chance, members) in enumerate(found.likeliest[:most], 1)
        ]
        text = T(
            "Minimal cut sets: {total}. Listed, the most probable first: {count}.", total=found.total, count=len(rows)
        )
        blocks: list[Block] = [Paragraph(text)]
        if not self._model.tree.coherent:
            blocks.append(Caution(T("With NOT or XOR, a cut set leaves out the events that must be absent.")))
        return [*blocks, ResultTable.of(T("Cut sets"), [(T("Rank"), ""), T("Events"), (T("Probability"), ".3g")], rows)]

    def _panel_tables(self) -> list[ResultTable]:
        tables = [working.leave_one_out_table(self._analysis, self._without)] if self._without else []
        return [*tables, working.disagreement_table(self._model)] if self._model.consensus else []

    def pages(self, item: int) -> Sequence[Page]:
        folding = Paragraph(T("Click a gate to fold or unfold it."))
        return [
            Page(T("Ranking"), self._ranking_page),
            Page(T("Tree"), lambda progress: [folding, self._picture(progress).fitted().drawing()]),
            Page(T("Working"), lambda _: working.event_working(self._model, self._model.events[item])),
            Page(T("Panel"), lambda _: self._panel_tables() or [Paragraph(T("No event is judged."))]),
            Page(T("How sure"), self._fuzzy_top),
            Page(T("Cut sets"), self._cut_sets),
        ]

    def evidence(self, item: int | None, progress: Progress) -> Sequence[Block]:
        blocks = [*self._ranking_chart(progress), self._table(T("Importance of each event"), self._ranking)]
        blocks += [
            *self._printed_trees(progress),
            *self._fuzzy_top(progress),
            *self._cut_sets(progress, 30),
            *self._panel_tables(),
        ]
        for event in dict.fromkeys((self.worst_item(), self.worst_item() if item is None else item)):
            blocks += working.event_working(self._model, self._model.events[event])
        return blocks

    def basis(self) -> Sequence[Block]:
        text = T(
            "After Han, Xia, Su and Xue (2022). The experts' terms are trapezoids, which are aggregated by weight and "
            "agreement, reduced to their centroid and converted by Onisawa's formula. The top probability is exact for "
            "independent events, by binary decision diagram. Common causes, such as one storm, are not modelled unless "
            "they are events of the tree."
        )
        weights = Paragraph(T("The experts' weights are {origin}.", origin=self._model.panel.origin))
        return [Paragraph(text), *([Paragraph(_RANKING_SCALE), weights] if self._model.consensus else [])]

    def sheets(self) -> Sequence[ResultTable]:
        model = self._model
        rows = [
            (model.title(e), *found.trapezoid, found.possibility, found.probability)
            for e, found in model.consensus.items()
        ]
        headers: list[Header] = [
            T("Event"),
            *((key, ".4f") for key in "abcd"),
            (T("Possibility"), ".4f"),
            (T("Probability"), ".4g"),
        ]
        judged = [ResultTable.of(T("Working"), headers, rows), self._cut_table(slice(None))] if rows else []
        listed = [block for block in self._cut_sets(Progress()) if isinstance(block, ResultTable)]
        return [self._table(T("Results"), self._ranking), *judged, *self._panel_tables(), *listed]

    def causes(self) -> list[Block]:
        """By Bayes' rule, an event's probability once the top has occurred is its own times its achievement worth."""
        before = self._measures["probability"]
        after = np.nan_to_num(before * self._measures["achievement_worth"])
        order = np.argsort(-after, kind="stable")[:_MOST_CAUSES].tolist()
        rows = [(self._model.title(self._model.events[one]), float(after[one]), float(before[one])) for one in order]
        share = ".0%" if self.uses_example_weights() else ".1%"
        headers: list[Header] = [T("Event"), (T("Given the inrush"), share), (T("Before"), ".2g")]
        about = T("From the panel's fault tree. This says where to look first; it proves no cause.")
        return [ResultTable.of("", headers, rows), Paragraph(about)]

    def uses_example_weights(self) -> bool:
        return bool(self._model.consensus) and self._model.panel.example_scores

    def to_json(self) -> dict[str, Any]:
        def plain(number: float) -> float | str | None:
            return None if math.isnan(number) else "infinite" if math.isinf(number) else float(number)

        model = self._model
        events = [
            {
                "name": name,
                "possibility": model.consensus[name].possibility if name in model.consensus else None,
                "trapezoid": model.consensus[name].trapezoid.tolist() if name in model.consensus else None,
                **{key: plain(values[place]) for key, values in self._measures.items()},
            }
            for place, name in enumerate(model.events)
        ]
        cuts = [
            {"alpha": round(alpha, 3), "low": low, "high": high}
            for alpha, low, high in np.transpose([ALPHAS, *self._cuts]).tolist()
        ]
        return {"top_probability": self._analysis.importance.top, "events": events, "top_cuts": cuts}
