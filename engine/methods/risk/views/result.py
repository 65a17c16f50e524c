"""The presentation of the listed hazards, and of the matrix that they are rated on."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.base.i18n import T, Words, as_sentence, joined, render, sentences
from engine.base.progress import Progress
from engine.methods.common.hazard import Hazard
from engine.methods.common.method import Result
from engine.methods.common.sections import chainage_of
from engine.methods.risk.inputs.listed import Listed
from engine.methods.risk.inputs.scheme import PLACEHOLDER
from engine.methods.risk.inputs.tables import GROUNDS, HAZARD, HAZARDS, LEVEL, LIKELIHOOD, LOSS, MATRIX
from engine.methods.risk.views.tables import class_tables, level_table, matrix_table
from engine.presentation.blocks import Block, Caution, Field, Finding, Page, Paragraph, ResultTable, pinned
from engine.tables.spec import FROM, TO

NO_MATRIX = T("The risk matrix has a fault, so nothing is rated. Mend it in the Risk tab.")


class RiskResult(Result):
    def __init__(self, listed: Listed) -> None:
        self._listed, self._rows, self._matrix = listed, listed.rows, listed.scheme.matrix
        self._order = np.array([-float(listed.level(one).severity) for one in range(len(self._rows.items))])

    def input_rows(self) -> Sequence[int]:
        return self._rows.rows

    def worst_item(self) -> int:
        return int(self._rows.items[self._order.argmin()]) if self._order.size else 0

    def _classes(self, section: int) -> tuple[int, int]:
        return self._listed.classes[self._rows.row(section)]

    def _class_name(self, section: int, side: int) -> Words:
        assert self._matrix
        return (self._matrix.likelihood, self._matrix.loss)[side].name(self._classes(section)[side])

    def _advice(self, section: int) -> Words:
        kind, level = self._listed.kind(self._rows.row(section)), self._listed.level(section)
        own = str(self._rows.table.cell(self._rows.row(section), "measures") or "")
        return as_sentence(own) or sentences(*(one.text for one in self._listed.scheme.measures(kind, level.severity)))

    def _finding(self, section: int) -> Finding:
        row, level = self._rows.row(section), self._listed.level(section)
        text = T(
            "{hazard}, {place}: {likelihood} × {loss} gives the level {level}.",
            hazard=self._listed.kind(row).name,
            place=chainage_of(self._rows.table, row),
            likelihood=self._class_name(section, 0),
            loss=self._class_name(section, 1),
            level=level.name,
        )
        return Finding(text, level.severity, sentences(level.requires, self._advice(section)))

    def conclusion(self) -> Sequence[Finding | Caution]:
        if not self._matrix:
            return [Finding(NO_MATRIX, None, T("Mend the cells listed as problems."))]
        none = Finding(T("No hazard of your own is rated. The Overview's register rates the methods' results."), None)
        return [
            self._finding(int(self._order.argmin())) if self._order.size else none,
            *self._rows.ungraded_caution(),
            *([Caution(PLACEHOLDER)] if self._listed.scheme.is_placeholder else []),
        ]

    def _table(self, title: Words, *more: Field) -> ResultTable:
        rows, listed = self._rows, self._listed
        fields = [
            Field(HAZARD.name, lambda item: listed.kind(rows.rows[item]).name),
            Field(T("Chainage"), lambda item: chainage_of(rows.table, rows.rows[item])),
            rows.field(LIKELIHOOD.name, lambda section: self._class_name(section, 0)),
            rows.field(LOSS.name, lambda section: self._class_name(section, 1)),
            pinned(rows.field(LEVEL.name, lambda section: listed.level(section).grade, self._order, T("not rated"))),
        ]
        return ResultTable(title, [*fields, *more], len(rows.rows))

    def overview(self) -> ResultTable:
        return self._table(T("Results"))

    def _on_the_matrix(self) -> list[Block]:
        if not self._matrix:
            return []
        counts = Counter(map(self._classes, range(len(self._order))))
        return [matrix_table(MATRIX.title, self._matrix, counts or None), level_table(self._matrix)]

    def pages(self, item: int) -> Sequence[Page]:
        section = self._rows.section_of(item) if item < len(self._rows.rows) else None
        own = [] if section is None or item == self.worst_item() else [self._finding(section)]
        return [
            Page(T("Answer"), lambda _: [*own, *self._on_the_matrix()]),
            Page(T("Classes"), lambda _: self._scheme_tables()),
        ]

    def _scheme_tables(self) -> list[ResultTable]:
        return [matrix_table(MATRIX.title, self._matrix), *class_tables(self._matrix)] if self._matrix else []

    def measures(self) -> Sequence[Block]:
        return [self._table("", self._rows.field(T("What to do"), self._advice))] if self._order.size else []

    def evidence(self, item: int | None, progress: Progress) -> Sequence[Block]:
        return [self._table(HAZARDS.title), *self._on_the_matrix()] if self._rows.rows else []

    def basis(self) -> Sequence[Block]:
        about = T(
            "A listed hazard has the likelihood and the loss that the engineer gave it. No method checks them. Its "
            "level is the matrix's cell for the two."
        )
        return [Paragraph(about)]

    def sheets(self) -> Sequence[ResultTable]:
        return [self._table(T("Results"), self._rows.field(T("What to do"), self._advice))]

    def _grounds(self, section: int) -> Words:
        cells = (self._rows.table.cell(self._rows.row(section), key) for key in (GROUNDS.key, "by"))
        return joined((str(cell) for cell in cells if cell), " · ")

    def hazard(self) -> Hazard:
        listed = self._listed
        return Hazard(
            self._rows,
            lambda section: listed.level(section).grade,
            self._grounds,
            lambda _: "",
            self._advice,
            lambda _: False,
            kind=listed.kind,
            classes=self._classes,
        )

    def to_json(self) -> dict[str, Any]:
        def of_item(item: int) -> dict[str, Any]:
            row, section = self._rows.rows[item], self._rows.section_of(item)
            rated: dict[str, str | None] = dict.fromkeys(("likelihood", "loss", "level", "risk"))
            if section is not None:
                level = self._listed.level(section)
                words = (self._class_name(section, 0), self._class_name(section, 1), level.name, level.severity.key)
                rated = {key: render(one, "en") for key, one in zip(rated, words, strict=True)}
            place = {column.key: self._rows.table.cell(row, column.key) for column in (FROM, TO)}
            return {"name": render(self._listed.kind(row).name, "en"), **place, **rated}

        return {"hazards": [*map(of_item, range(len(self._rows.rows)))]}
