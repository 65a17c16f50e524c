"""How many risks, and how much of the tunnel, lie at each level. Window, workbook and report all show this count."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from engine.base.i18n import T, Words, joined
from engine.clearance.entries import Entry
from engine.clearance.ratings import Classes, Rating
from engine.clearance.register import Register
from engine.methods.risk.inputs.matrix import RiskLevel
from engine.methods.risk.views.result import NO_MATRIX
from engine.methods.risk.views.tables import matrix_table
from engine.presentation.blocks import Finding, Header, ResultTable, Value
from engine.reports.register_tables import NOT_RATED
from engine.site.hazards import EVERYWHERE
from engine.site.stretches import pieces

_Lengths = dict[RiskLevel | None, float]  # in metres; None is what is not rated


def _counted(level: RiskLevel | None, count: int) -> Words:
    return T("{level} {count}", level=level.name if level else NOT_RATED, count=count)


class Tally:
    """Before the measures, or after them."""

    def __init__(self, register: Register, after: bool) -> None:
        self.register, self.after, self.matrix = register, after, register.scheme.matrix
        self.title = T("Residual risk") if after else T("Initial risk")
        self.ratings = [*map(register.rating, range(len(register.entries)))]
        self.levels = [(one.after if after else one.before) if one else None for one in self.ratings]
        self.counts = Counter(self.levels)

    def _classes(self, rating: Rating) -> Classes:
        return rating.residual if self.after else rating.initial

    def _rank(self, level: RiskLevel | None) -> float:
        """What is not rated may be the worst of all, so only the highest level comes before it."""
        levels = self.matrix.levels if self.matrix else []
        return levels.index(level) if level else len(levels) - 1.5

    @property
    def worst_first(self) -> Sequence[RiskLevel]:
        return self.matrix.levels[::-1] if self.matrix else ()

    def lines(self) -> list[int]:
        """The worst first."""
        return sorted(range(len(self.levels)), key=lambda line: -self._rank(self.levels[line]))

    def as_entries(self) -> list[Entry]:
        """With their levels in place of the methods' grades, for the profile."""
        rated = ((self.register.entries[line], self.levels[line]) for line in self.lines())
        return [replace(entry, grade=level.grade if level else NOT_RATED) for entry, level in rated]

    def _measured(self, lines: Sequence[int], complete: bool = False) -> _Lengths:
        """Each metre counts once in each tube, at its worst level. If `complete`, a missing hazard is not rated."""
        site, entries, found = self.register.site, self.register.entries, defaultdict[RiskLevel | None, float](float)
        places = [place for line in lines if (place := entries[line].place)]
        for place, covering in pieces(places, self._tubes):
            own = [lines[at] for at in covering]
            lacks = complete and not all(any(entries[line].kind is kind for line in own) for kind in self._expected)
            worst = max([*(self.levels[line] for line in own), *[None] * lacks], key=self._rank)
            found[worst] += site.alignment.length(place) * (1 if place.line else max(len(self._tubes), 1))
        return found

    @cached_property
    def _stretches(self) -> list[int]:
        entries = enumerate(self.register.entries)
        return [line for line, e in entries if e.place and e.place.start < e.place.end and not e.kind.at_a_point]

    @cached_property
    def _expected(self) -> list[object]:
        return [kind for kind in EVERYWHERE if any(entry.kind is kind for entry in self.register.entries)]

    @cached_property
    def _tubes(self) -> list[str]:
        places = [entry.place for entry in self.register.entries if entry.place]
        return self.register.site.tubes_with(places)

    @cached_property
    def lengths(self) -> _Lengths:
        return self._measured(self._stretches, complete=True)

    def length_table(self) -> ResultTable:
        by_hazard = defaultdict[Words, list[int]](list)
        for line in self._stretches:
            by_hazard[self.register.entries[line].kind.name].append(line)
        measured = [(name, self._measured(lines)) for name, lines in by_hazard.items()]
        columns = [
            *self.worst_first,
            *([None] if any(None in own for _, own in [*measured, ("", self.lengths)]) else []),
        ]
        rows: list[list[Value]] = [
            [name, *(round(own.get(level, 0.0), 1) for level in columns), round(sum(own.values()), 1)]
            for name, own in (*measured, (T("The worst of all"), self.lengths))
        ]
        headers: list[Header] = [
            T("Hazard"),
            *((one.name if one else NOT_RATED, "") for one in columns),
            (T("Total"), ""),
        ]
        return ResultTable.of(
            T("{risk}: length of tunnel at each level (m)", risk=self.title), headers, rows, even=True
        )

    def tables(self) -> Iterator[ResultTable]:
        if self.matrix:
            counts = Counter(self._classes(one) for one in self.ratings if one)
            yield matrix_table(T("{risk}: number of risks in each cell", risk=self.title), self.matrix, counts)
            if self._stretches:
                yield self.length_table()

    def finding(self) -> Finding:
        if not self.matrix:
            return Finding(NO_MATRIX, None)

        def told(level: RiskLevel | None) -> Words:
            metres = round(self.lengths.get(level, 0), 1)
            own = _counted(level, self.counts[level])
            return T("{risks} ({metres:g} m)", risks=own, metres=metres) if metres else own

        present = [one for one in (*self.worst_first, None) if self.counts[one] or self.lengths.get(one)]
        text = T(
            "{risk}, of {total} in the register: {levels}.",
            risk=self.title,
            total=len(self.levels),
            levels=joined(map(told, present), "; "),
        )
        return Finding(text, next((one.severity for one in present if one), None))

    def standing(self) -> Finding:
        """Measures that are only planned lower nothing."""
        counts = Counter(one.standing if one else None for one in self.ratings)
        present = [one for one in (*self.worst_first, None) if counts[one]]
        told = (_counted(one, counts[one]) for one in present)
        text = T("Today, counting only the measures that are closed out: {levels}.", levels=joined(told, "; "))
        return Finding(text, next((one.severity for one in present if one), None))
