"""The rows of a Sections table, of which only the sound ones are graded."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.i18n import T, Words
from engine.base.problems import Level, Problem
from engine.methods.common.sections import name_of, name_with_chainage, place_fields, some_names
from engine.presentation.blocks import Caution, Field, Finding, Page, ResultTable, Value
from engine.presentation.figures import Values
from engine.tables.columns import Cell
from engine.tables.table import Table
from engine.uncertainty.arrays import Indices

ONLY_ROW = "only"  # the identity of an item that stands in no table of its kind
NOTHING_GRADED = Finding(T("No section could be graded."), None, T("Mend the cells listed as problems."))
_NOT_GRADED = T("This section has no grade, because a cell in its row is missing or wrong. That does not make it safe.")
NOT_GRADED_PAGE = Page(T("What to do"), lambda _: [Caution(_NOT_GRADED)])


def sound_items(rows: Sequence[int], problems: Sequence[Problem]) -> Indices:
    refused = [problem.row for problem in problems if problem.level is Level.ERROR and problem.row is not None]
    return np.flatnonzero(np.isin(rows, refused, invert=True))


@dataclass(frozen=True)
class GradedRows:
    """An item is any filled row. A section, here, is the index of a graded one in the method's arrays."""

    table: Table
    rows: Sequence[int]  # by item
    items: Indices  # by section

    @staticmethod
    def single(cells: Mapping[str, Cell], identity: str) -> "GradedRows":
        table = Table({key: (cell,) for key, cell in cells.items()}, (identity,))
        return GradedRows(table, [0], np.zeros(1, dtype=np.intp))

    @cached_property
    def _sections(self) -> Indices:
        sections = np.full(len(self.rows), -1)
        sections[self.items] = np.arange(len(self.items))
        return sections

    def section_of(self, item: int) -> int | None:
        section = int(self._sections[item])
        return None if section < 0 else section

    def row(self, section: int) -> int:
        return self.rows[int(self.items[section])]

    def name(self, section: int) -> Words:
        return name_of(self.table, self.row(section))

    def full_name(self, section: int) -> Words:
        return name_with_chainage(self.table, self.row(section))

    def names(self, sections: Indices, order: Values, most: int = 3, full: bool = False) -> Words:
        """Some of the sections, those lowest in `order` first."""
        keys = order[sections]
        # Sorting all of 100,000 would stall the window.
        leaders = sections[~(keys > np.partition(keys, most)[most])] if len(sections) > most else sections
        first = leaders[np.argsort(order[leaders], kind="stable")][:most]
        return some_names([(self.full_name if full else self.name)(section) for section in first], len(sections))

    def ungraded_caution(self) -> list[Caution]:
        items = np.flatnonzero(self._sections < 0)
        names = some_names([name_of(self.table, self.rows[item]) for item in items[:3]], len(items))
        caution = Caution(T("Not graded because of bad cells, and possibly worse: {names}.", names=names))
        return [caution] if items.size else []

    def field(
        self,
        title: Words,
        value: Callable[[int], Value],
        order: Values | None = None,
        blank: Value = None,
        number_format: str = ".3f",
    ) -> Field:
        """A column over all items, from values and an order over the graded sections."""

        def of_item(item: int) -> Value:
            section = self.section_of(item)
            return blank if section is None else value(section)

        if order is None:
            return Field(title, of_item, number_format)
        # What is not graded may be the worst of all, so it sorts first.
        by_item = np.full(len(self.rows), -np.inf)
        by_item[self.items] = order
        return Field(title, of_item, number_format, by_item)

    def numbers(self, title: Words, values: Values, number_format: str = ".3f", high_is_bad: bool = False) -> Field:
        order = -values if high_is_bad else values
        return self.field(title, lambda section: float(values[section]), order, None, number_format)

    def result_table(self, title: Words, fields: Sequence[Field]) -> ResultTable:
        return ResultTable(title, [*place_fields(self.table, self.rows), *fields], len(self.rows))
