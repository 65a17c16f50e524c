"""The results of all the panels, each with its stretch, its class of likelihood and the measures for its causes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from engine.base.i18n import T, Words, joined, render, sentences
from engine.base.progress import Progress
from engine.methods.common.graded import ONLY_ROW, GradedRows
from engine.methods.common.hazard import Hazard
from engine.methods.common.method import Result
from engine.methods.common.sections import chainage_of
from engine.methods.faulttree.inputs.tables import PANEL
from engine.methods.faulttree.views.result import FaultTreeResult
from engine.methods.risk.inputs.scheme import BLANK, Scheme, scheme_of
from engine.presentation.blocks import Block, Caution, Field, Finding, Heading, Page, Paragraph, ResultTable
from engine.presentation.severity import Grade
from engine.site.hazards import INRUSH
from engine.tables.spec import FROM, SECTION, TO
from engine.tables.table import Table

_LEADING_CAUSES, _MOST_FINDINGS = 3, 2
_NO_MEASURE = T("A measure is still to be set.")
_UNJUDGED = T("Enter this panel's judgements, or mend the cells listed as problems.")


@dataclass(frozen=True)
class PanelsResult(Result):
    """An item is an event of one panel. In the register, each panel is a row."""

    panels: Table
    results: Sequence[FaultTreeResult | None]  # for each filled row of `panels`, or one if it has none
    scheme: Scheme = field(default_factory=lambda: scheme_of(BLANK))

    @cached_property
    def _found(self) -> list[FaultTreeResult]:
        return [one for one in self.results if one]

    @cached_property
    def _rows(self) -> GradedRows:
        if not self.panels:
            return GradedRows.single({SECTION.key: self._found[0].top_code}, ONLY_ROW)
        table = replace(self.panels, columns={**self.panels.columns, SECTION.key: self.panels.column(PANEL.key)})
        return GradedRows(table, table.filled_rows(), np.flatnonzero([bool(one) for one in self.results]))

    @cached_property
    def _items(self) -> list[tuple[int, int]]:
        """Each a panel and one of its events: the judged by their rows, and then the others."""
        rows = [one.input_rows() for one in self._found]
        items = [(panel, event) for panel, one in enumerate(self._found) for event in range(one.event_count)]
        return sorted(items, key=lambda item: rows[item[0]][item[1]] if item[1] < len(rows[item[0]]) else np.inf)

    @cached_property
    def _likeliest_first(self) -> list[int]:
        return sorted(range(len(self._found)), key=lambda panel: -self._found[panel].probability)

    def input_rows(self) -> Sequence[int]:
        return sorted(row for one in self._found for row in one.input_rows())

    def _first_item(self, panel: int | None) -> int:
        return 0 if panel is None else self._items.index((panel, self._found[panel].worst_item()))

    def worst_item(self) -> int:
        return self._first_item(next(iter(self._likeliest_first), None))

    def all_graded(self) -> bool:
        return None not in self.results

    def uses_example_weights(self) -> bool:
        return any(one.uses_example_weights() for one in self._found)

    def _name(self, panel: int) -> Words:
        return self._rows.full_name(panel) if self.panels else ""

    def _class(self, panel: int) -> Words:
        matrix = self.scheme.matrix
        return matrix.likelihood.name(self.scheme.likelihood_of(self._found[panel].probability)) if matrix else ""

    def _remedies(self, panel: int) -> list[tuple[Words, Words]]:
        """Each leading cause, with what the library has for it."""
        remedies = list[tuple[Words, Words]]()
        for code, description in self._found[panel].leading_causes(_LEADING_CAUSES):
            texts = [measure.text for measure in self.scheme.against(code, description)]
            remedies.append((description or code, sentences(*texts) if texts else _NO_MEASURE))
        return remedies

    def _advice(self, panel: int) -> Words:
        return sentences(*(joined(pair, ": ") for pair in self._remedies(panel)))

    def conclusion(self) -> Sequence[Finding | Caution]:
        findings, cautions = list[Finding](), dict[Caution, None]()
        for panel in self._likeliest_first[:_MOST_FINDINGS]:
            finding, *own = self._found[panel].conclusion()
            assert isinstance(finding, Finding)
            rated = T("Likelihood class: {name}.", name=self._class(panel)) if self.scheme.matrix else ""
            findings.append(replace(finding, text=sentences(joined((self._name(panel), finding.text), " · "), rated)))
            cautions |= dict.fromkeys(one for one in own if isinstance(one, Caution) and len(findings) == 1)
        return [
            *(findings or [Finding(T("No panel could be assessed."), None, _UNJUDGED)]),
            *self._rows.ungraded_caution(),
            *cautions,
        ]

    def overview(self) -> ResultTable:
        tables, items = [one.overview() for one in self._found], self._items
        if len(tables) == 1:
            return tables[0]

        def stacked(at: int, first: Field) -> Field:
            orders = [table.fields[at].order for table in tables]
            order = [own[event] for panel, event in items if (own := orders[panel]) is not None]
            return Field(
                first.title,
                lambda item: tables[items[item][0]].fields[at].value(items[item][1]),
                first.format,
                np.array(order) if order else None,
            )

        fields = [stacked(at, one) for at, one in enumerate(tables[0].fields)] if tables else []
        return ResultTable(
            T("Results"), [Field(PANEL.name, lambda item: self._rows.name(items[item][0])), *fields], len(items)
        )

    def _summary(self) -> ResultTable:
        rows = [
            (
                self._rows.name(panel),
                chainage_of(self._rows.table, self._rows.row(panel)),
                float(self._found[panel].shown(self._found[panel].probability)),
                self._class(panel),
            )
            for panel in self._likeliest_first
        ]
        return ResultTable.of(
            T("Panels"), [PANEL.name, T("Chainage"), (T("Probability"), ".3g"), T("Likelihood class")], rows
        )

    def _remedy_table(self, panel: int) -> ResultTable:
        return ResultTable.of(self._name(panel), [T("Leading cause"), T("Measure")], self._remedies(panel))

    def pages(self, item: int) -> Sequence[Page]:
        if not self._found:
            return [Page(T("What to do"), lambda _: [Paragraph(_UNJUDGED)])]
        panel, event = self._items[item]
        others = [self._summary()] if len(self._found) > 1 else []
        return [*self._found[panel].pages(event), Page(T("What to do"), lambda _: [self._remedy_table(panel), *others])]

    def measures(self) -> Sequence[Block]:
        return [*map(self._remedy_table, self._likeliest_first)]

    def evidence(self, item: int | None, progress: Progress) -> Sequence[Block]:
        """The likeliest panel in full, and the one that is selected."""
        chosen: dict[int, int | None] = dict.fromkeys(self._likeliest_first[:1])  # each panel's event
        if item is not None and self._found:
            chosen.update([self._items[item]])
        blocks: list[Block] = [self._summary()] if self.panels else []
        for panel, event in chosen.items():
            blocks += [Heading(T("In detail: {name}", name=self._name(panel)))] if self.panels else []
            blocks += self._found[panel].evidence(event, progress)
        return blocks

    def basis(self) -> Sequence[Block]:
        return self._found[0].basis() if self._found else []

    def sheets(self) -> Sequence[ResultTable]:
        def named(panel: int, table: ResultTable) -> ResultTable:
            return (
                replace(table, title=joined((self._rows.name(panel), table.title), " "))
                if len(self._found) > 1
                else table
            )

        own = [named(panel, table) for panel, one in enumerate(self._found) for table in one.sheets()]
        return [self._summary(), *own] if self.panels else own

    def _grade(self, panel: int) -> Grade | Words:
        probability, matrix = self._found[panel].probability, self.scheme.matrix
        # Format 1 kept these words with the register's entries, for a tree that has no panels.
        words = T(
            "probability {top}", top=self._found[panel].shown(probability) if self.panels else f"{probability:.3g}"
        )
        if not (matrix and self.panels):
            return words
        level = matrix.level(self.scheme.likelihood_of(probability), self.scheme.proposed(INRUSH, ())[1])
        return Grade("", words, level.severity)

    def hazard(self) -> Hazard:
        found = self._found
        return Hazard(
            self._rows,
            self._grade,
            lambda panel: joined(cause for cause, _ in self._remedies(panel)),
            lambda panel: sentences(*(one.text for one in found[panel].conclusion()[1:])),
            self._advice,
            lambda _: False,
            name="" if self.panels else found[0].top_name,
            order=lambda panel: -found[panel].probability,
            probability=lambda panel: found[panel].probability,
            item_in_tab=lambda item: self._first_item(self._rows.section_of(item)),
            causes=lambda panel: found[panel].causes(),
        )

    def to_json(self) -> dict[str, Any]:
        def of_panel(panel: int | None) -> dict[str, Any]:
            if panel is None:
                return {"top_probability": None, "events": [], "likelihood": None, "causes": []}
            causes = [{"cause": render(a, "en"), "measure": render(b, "en")} for a, b in self._remedies(panel)]
            return {
                **self._found[panel].to_json(),
                "likelihood": render(self._class(panel), "en") or None,
                "causes": causes,
            }

        keys = {"name": PANEL.key, FROM.key: FROM.key, TO.key: TO.key}
        panels = [
            {name: self.panels.cell(row, key) for name, key in keys.items()} | of_panel(self._rows.section_of(item))
            for item, row in enumerate(self.panels.filled_rows())
        ]
        return {**of_panel(next(iter(self._likeliest_first), None)), "panels": panels}
