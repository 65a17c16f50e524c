"""The cells of a table. Tables never change, so workers and the undo history can share them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from engine.tables.columns import Cell

# A column that is kept but not assessed, such as a sheet's remarks, has this before its header as its key.
EXTRA = "extra:"


@dataclass(frozen=True, eq=False)
class Table:
    """Cells by column, all of one length. A column that is absent is blank."""

    columns: Mapping[str, tuple[Cell, ...]] = field(default_factory=dict)
    # What tells a row from the others through edits. It is no part of the content, and may be shorter than that.
    ids: tuple[str | None, ...] = ()

    @classmethod
    def from_rows(cls, keys: Sequence[str], rows: Iterable[Sequence[Cell]]) -> "Table":
        cells = [[float(cell) if isinstance(cell, int) else cell for cell in row] for row in rows]
        return cls({key: tuple(row[i] for row in cells) for i, key in enumerate(keys)})

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Table):
            return NotImplemented
        mine, theirs = self.trimmed(), other.trimmed()
        return all(mine.column(key) == theirs.column(key) for key in {*mine.columns, *theirs.columns})

    def column(self, key: str) -> tuple[Cell, ...]:
        return self.columns.get(key) or (None,) * len(self)

    def cell(self, row: int, key: str) -> Cell:
        cells = self.columns.get(key, ())
        return cells[row] if row < len(cells) else None

    def id_of(self, row: int) -> str | None:
        return self.ids[row] if row < len(self.ids) else None

    def filled_rows(self) -> list[int]:
        """The rows that hold anything."""
        blank = set(range(len(self)))
        for cells in self.columns.values():
            blank = {row for row in blank if cells[row] is None}
        return [row for row in range(len(self)) if row not in blank]

    def records(self) -> Iterator[tuple[int, dict[str, Cell]]]:
        """Each filled row with its cells; a blank cell is left out."""
        for row in self.filled_rows():
            yield row, {key: cells[row] for key, cells in self.columns.items() if cells[row] is not None}

    def trimmed(self) -> "Table":
        length = len(self)
        while length and all(cells[length - 1] is None for cells in self.columns.values()):
            length -= 1
        return self if length == len(self) else self.only(range(length))

    def with_cells(self, changes: Mapping[str, Mapping[int, Cell]]) -> "Table":
        """A copy with the given cells, by column and row; it grows to hold them."""
        length = max([len(self), *(max(rows) + 1 for rows in changes.values() if rows)])
        padding = (None,) * (length - len(self))
        columns = {key: cells + padding for key, cells in self.columns.items()}
        for key, rows in changes.items():
            edited = list(columns.get(key) or (None,) * length)
            for row, cell in rows.items():
                edited[row] = cell
            columns[key] = tuple(edited)
        return Table(columns, self.ids).trimmed()

    def with_blank_rows(self, before: int, count: int) -> "Table":
        gap = (None,) * count
        columns = {key: cells[:before] + gap + cells[before:] for key, cells in self.columns.items()}
        return Table(columns, self.ids and self.ids[:before] + gap + self.ids[before:])

    def only(self, rows: Sequence[int]) -> "Table":
        columns = {key: tuple(map(cells.__getitem__, rows)) for key, cells in self.columns.items()}
        return Table(columns, self.ids and tuple(map(self.id_of, rows)))

    def without_rows(self, rows: Iterable[int]) -> "Table":
        dropped = set(rows)
        return self.only([row for row in range(len(self)) if row not in dropped])

    def followed_by(self, other: "Table") -> "Table":
        keys = dict.fromkeys((*self.columns, *other.columns))
        ids = (*map(self.id_of, range(len(self))), *other.ids) if other.ids else self.ids
        return Table({key: self.column(key) + other.column(key) for key in keys}, ids)


# One topic's tables, by key.
Inputs = Mapping[str, Table]
