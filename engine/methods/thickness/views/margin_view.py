"""The presentation of the margins against the bounds."""

from collections.abc import Sequence

from engine.base.i18n import T, Words, joined
from engine.methods.thickness.inputs.tables import BOUNDS
from engine.methods.thickness.maths.margins import Margin
from engine.methods.thickness.views import plots
from engine.presentation.blocks import Block, Paragraph, ResultTable, Selector
from engine.presentation.figures import Rule
from engine.uncertainty import possibility, theories

_RATIO = T(
    "Margin/bound is the paper's normalised margin, which it calls margin/uncertainty. The true ratio divides the best "
    "estimate's margin by its distance to the least margin; from 1 up, the bound is certainly met."
)


class MarginView:
    def __init__(self, required: possibility.Staircase, margins: Sequence[Margin]) -> None:
        self._required, self._margins = required, margins

    def _name(self, margin: Margin) -> Words:
        return T("{kind} bound {bound:g} m", kind=BOUNDS.by_key["kind"].words(margin.kind), bound=margin.bound)

    def table(self) -> ResultTable:
        rows = [
            (
                self._name(m),
                *m.violated,
                *(f"{s.low[0]:.3f} ~ {s.high[0]:.3f}" for s in (m.margin, m.normalised)),
                m.ratio,
            )
            for m in self._margins
        ]
        headers = (
            T("Bound"),
            (T("Necessity violated"), ".3g"),
            (T("Possibility violated"), ".3g"),
            T("Margin (m)"),
            T("Margin/bound"),
            (T("Margin/uncertainty"), ".2f"),
        )
        return ResultTable.of(T("Margins"), headers, rows)

    def _charts(self, margin: Margin, found: theories.Theories) -> list[Block]:
        sign, name = margin.sign, self._name(margin)
        return [
            plots.three_theories(
                joined((axis, name), ": "), axis, self._required, found, sign / scale, -sign * margin.bound / scale
            )
            for axis, scale in ((T("Margin (m)"), 1.0), (T("Margin/bound"), margin.bound))
        ]

    def blocks(self) -> list[Block]:
        rules = [Rule(self._name(margin), margin.bound) for margin in self._margins[:8]]
        return [self.table(), Paragraph(_RATIO), plots.cumulative(self._required, rules, False)]

    def page(self, found: theories.Theories) -> list[Block]:
        if not self._margins:
            return [Paragraph(T("Enter bounds under Bounds to see their margins."))]
        names = [*map(self._name, self._margins)]
        return [
            *self.blocks(),
            Selector(T("Bound"), names, lambda index: self._charts(self._margins[index], found)),
        ]
