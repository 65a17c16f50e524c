"""What a method that covers the tunnel assesses: its own Sections, and after them the site's ground."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from engine.base.i18n import T, Words
from engine.site.facts import Fact, Facts
from engine.site.places import Place
from engine.site.site import Site
from engine.site.stretches import Stretch
from engine.tables.columns import Cell
from engine.tables.spec import FROM, SECTION, TO, TUBE
from engine.tables.table import Table

PLACE_KEYS = (FROM.key, TO.key, TUBE.key)


@dataclass(frozen=True)
class Coverage:
    site: Site
    table: Table  # the Sections, then a row for each stretch, then one for each refused row of the ground table
    own_count: int  # the length of the Sections table
    stretches: Sequence[Stretch]  # their `sections` are rows of the Sections table

    @classmethod
    def of(cls, site: Site, sections: Table, filling: Sequence[int]) -> "Coverage":
        """`filling` are the rows of the Sections table that say how things now stand."""
        ground = site.ground_rows.table
        if not ground:
            return cls(site, sections, len(sections), [])
        places = {row: place for row in filling if (place := _place(site, sections, row))}
        rows = list(places)
        stretches = [
            Stretch(one.place, one.observations, one.facts, one.replaced, [rows[index] for index in one.sections])
            for one in (site.cut(list(places.values())) if places else site.stretches)
        ]
        leads = [one.observations[0].row if one.observations else None for one in stretches]
        cells: list[tuple[Cell, ...]] = [
            (None if lead is None else ground.cell(lead, SECTION.key), *site.alignment.cells(one.place))
            for one, lead in zip(stretches, leads, strict=True)
        ]
        cells += [tuple(ground.cell(row, key) for key in (SECTION.key, *PLACE_KEYS)) for row in site.ground.refused]
        ids = tuple(None if row is None else ground.id_of(row) for row in (*leads, *site.ground.refused))
        added = Table(Table.from_rows((SECTION.key, *PLACE_KEYS), cells).columns, ids)
        return cls(site, sections.followed_by(added), len(sections), stretches)

    @property
    def stretch_rows(self) -> range:
        return range(self.own_count, self.own_count + len(self.stretches))

    @property
    def added_rows(self) -> range:
        return range(self.own_count, len(self.table))

    def own_rows(self, rows: Sequence[int]) -> Sequence[int]:
        """Of rising rows, those that are in the Sections table."""
        return rows[: bisect_left(rows, self.own_count)]

    def stretch_at(self, row: int) -> Stretch | None:
        return self.stretches[row - self.own_count] if row in self.stretch_rows else None

    def rows_giving(self, row: int, *keys: str) -> list[int]:
        """The rows of the Sections table that count in this one, and have a cell in one of these columns."""
        stretch = self.stretch_at(row)
        counting = stretch.sections if stretch else [row]
        return [one for one in counting if any(self.table.cell(one, key) is not None for key in keys)]

    @cached_property
    def absorbed(self) -> frozenset[int]:
        """The rows of the Sections table that count in the stretches on which they lie."""
        return frozenset(row for stretch in self.stretches for row in stretch.sections)

    def stretch_sections(self, section_count: int) -> dict[int, list[int]]:
        """For each absorbed row, the sections of its stretches, which are the last of the graded ones."""
        found = defaultdict[int, list[int]](list)
        for section, stretch in enumerate(self.stretches, section_count - len(self.stretches)):
            for row in stretch.sections:
                found[row].append(section)
        return found

    def site_facts(self, row: int) -> list[tuple[Facts, Facts]]:
        """For each stretch of a row: what the ground table says, and what counts where it says nothing."""
        if stretch := self.stretch_at(row):
            return [(stretch.facts, self.site.usual(stretch))]
        place = _place(self.site, self.table, row) if self.stretches else None
        found = [(one.facts, self.site.usual(one)) for one in (self.site.throughout(place) if place else ())]
        return found or [({}, self.site.everywhere)]

    @property
    def knows_nothing(self) -> bool:
        return not self.stretches and not self.site.everywhere

    def ground_rows(self) -> list[tuple[Mapping[str, Cell], list[int]]]:
        """Each row of the ground table, with the rows here that it covers."""
        covered = defaultdict[int, list[int]](list)
        for row, stretch in zip(self.stretch_rows, self.stretches, strict=True):
            for observation in stretch.observations:
                covered[observation.row].append(row)
        for row, refused in enumerate(self.site.ground.refused, self.stretch_rows.stop):
            covered[refused].append(row)
        return [(record, covered[row]) for row, record in self.site.ground_rows.table.records()]


def _place(site: Site, table: Table, row: int) -> Place | None:
    return site.alignment.place(*(table.cell(row, key) for key in PLACE_KEYS))


def placed_rows(site: Site, table: Table, matters: Callable[[Place], bool]) -> Iterator[tuple[int, Place]]:
    """Each with its extent."""
    for row in table.filled_rows():
        if (place := _place(site, table, row)) and matters(place):
            yield row, site.extent(place)


def from_sections(row: int) -> Words:
    return T("Sections, row {row}", row=row + 1)


def with_origin(fact: Fact) -> Words:
    if fact.vague:
        return T("{given}, which is not understood ({origin})", given=fact.given, origin=fact.origin)
    if fact.inferred:
        return T("{given}, inferred from a sentence ({origin})", given=fact.given, origin=fact.origin)
    return T("{given} ({origin})", given=fact.given, origin=fact.origin)
