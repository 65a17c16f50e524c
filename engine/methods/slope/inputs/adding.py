"""Adds a file to the slopes that are there. It changes only its own slopes, and takes no burden off one in silence."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import reduce

from engine.base.i18n import T, Words, joined, render
from engine.methods.slope.inputs.action_tables import ANCHORS, LOADS
from engine.methods.slope.inputs.added_settings import BURDENS, Shared, said_in, with_row
from engine.methods.slope.inputs.list_table import NAME, SLOPES
from engine.methods.slope.inputs.settings import SETTINGS
from engine.methods.slope.inputs.slopes import DRAWN, FOR_ALL, OF_ONE_SECTION, given_to, has_unlisted
from engine.methods.slope.inputs.tables import BOUNDARIES, LAYERS, OWNER, RAIN, SURFACE, WATER
from engine.methods.slope.inputs.unread_table import LOST, UNREAD, unread_rows, with_new_rows
from engine.tables.columns import Cell
from engine.tables.merging import places_of, with_rows_added
from engine.tables.table import EXTRA, Inputs, Table


def _owners(table: Table) -> set[Cell]:
    return {table.cell(row, OWNER.key) for row in table.filled_rows()}


def _rows_of(table: Table, owner: Cell) -> Table:
    return table.only([row for row in table.filled_rows() if table.cell(row, OWNER.key) == owner])


def _without(table: Table, owners: Collection[Cell]) -> Table:
    rows = [row for row, owner in enumerate(table.column(OWNER.key)) if owner in owners]
    return table.without_rows(rows) if rows else table


def _handed_to(table: Table, names: Iterable[Cell], keeps_unnamed: bool = False) -> Table:
    """A copy of the rows with no name for each of these slopes."""
    copies = (given_to(_rows_of(table, None), None, name) for name in names)
    return reduce(Table.followed_by, copies, table if keeps_unnamed else _without(table, [None]))


def _with_loads(present: Table, given: Table) -> Table:
    """A load takes the place of the one on the same strip, unless the sheets call the two by different names."""
    names = [key for key in given.columns if key.startswith(EXTRA) and key.casefold().endswith(("名称", "name"))]
    keys = (OWNER.key, "start", "end", *(key for key in names if key in present.columns))
    return with_rows_added(replace(LOADS, row_key=keys), present, given)


class Addition:
    """An owner is a name under Slopes, or None for the slope that Settings names."""

    def __init__(self, present: Inputs, given: Inputs) -> None:
        listed = given.get(SLOPES.key, Table())
        self._present, self._listed = present, listed.only(listed.filled_rows())
        self._form, self._unread = given.get(SETTINGS.key, Table()), given.get(UNREAD.key, Table())
        self._given = {spec.key: given.get(spec.key, Table()) for spec in DRAWN}
        self._slopes = with_rows_added(SLOPES, present[SLOPES.key], self._listed)
        places = places_of(SLOPES, present[SLOPES.key], self._listed)
        fresh = iter(range(len(present[SLOPES.key]), len(self._slopes)))
        # By row under Slopes, what the file's own row says.
        self._rows = {places[row] if row in places else next(fresh): own for row, own in self._listed.records()}
        self._named = self._list_the_named_slope()
        self._drawn = _owners(self._given[SURFACE.key])
        self._described = self._drawn | ({*self._listed.column(NAME.key)} - {None})
        owners = {one for key, table in self._given.items() for one in _owners(table) if one or key not in FOR_ALL}
        for row, name in enumerate(self._slopes.column(NAME.key)):
            if name is not None and name in owners:
                self._rows.setdefault(row, {})
        self._has_unlisted = None in owners
        is_for_all = not (self._rows or self._has_unlisted)  # such as a sheet of settings alone
        self._others = [] if is_for_all else [row for row in self._slopes.filled_rows() if row not in self._rows]
        self._spares_unlisted = has_unlisted(present) and not (is_for_all or self._has_unlisted)
        self._has_others = bool(self._others) or self._spares_unlisted
        self._redrawn = self._drawn & _owners(self._given[LAYERS.key])
        self._reshaped = {
            owner for owner in self._redrawn if self._points(present, owner) != self._points(self._given, owner)
        }

    @staticmethod
    def _points(tables: Inputs, owner: Cell) -> list[tuple[Cell, ...]]:
        surface = _rows_of(tables[SURFACE.key], owner)
        return [surface.column("x"), surface.column("y")]

    def _list_the_named_slope(self) -> int | None:
        """The row of the slope that the file's Settings names, unless it is to be the one that ours names."""
        name, names = self._form.cell(0, "name"), self._slopes.column(NAME.key)
        is_drawn = None in _owners(self._given[SURFACE.key])
        if has_unlisted(self._present):
            is_another = name != self._present[SETTINGS.key].cell(0, "name")
        else:
            is_another = any(row not in self._rows for row in self._slopes.filled_rows())
        if name is None or not ((is_drawn and is_another) or (name in names and (is_drawn or not self._listed))):
            return None
        row = names.index(name) if name in names else len(self._slopes)
        self._slopes = with_row(self._slopes, row, {NAME.key: name})
        also = [
            one for one in self._listed.column(NAME.key) if one not in (None, name, *_owners(self._given[RAIN.key]))
        ]
        self._given[RAIN.key] = _handed_to(self._given[RAIN.key], also, keeps_unnamed=True)
        self._given = {key: given_to(table, None, name) for key, table in self._given.items()}
        self._rows.setdefault(row, {})
        return row

    def _names(self, rows: Iterable[int]) -> list[Cell]:
        return list(dict.fromkeys(self._slopes.cell(row, NAME.key) for row in rows))

    def _settings_and_slopes(self) -> dict[str, Table]:
        owner = None if self._named is None else self._slopes.cell(self._named, NAME.key)
        said = said_in(self._form, bool(self._listed or self._drawn), owner in self._reshaped)
        settings = before = self._present[SETTINGS.key]
        if self._named is None and (self._has_unlisted or not self._has_others):
            settings = with_row(before, 0, {k: SETTINGS.setting(Table({k: (c,)}), k) for k, c in said.items()})
        shared, slopes = Shared(SETTINGS.settings(before), SETTINGS.settings(settings)), self._slopes
        for row, own in self._rows.items():
            had = {key: self._present[SLOPES.key].cell(row, key) for key in BURDENS if key not in own}
            slopes = with_row(slopes, row, had)
            is_new = self._has_others and row >= len(self._present[SLOPES.key])
            slopes = with_row(slopes, row, shared.of_a_files_slope(said, own, is_new))
        if self._named is not None:
            slopes = with_row(slopes, self._named, {k: said[k] for k in OF_ONE_SECTION if k in said and k != "name"})
        wet = _owners(self._present[RAIN.key])
        for row, record in self._slopes.records():
            if row in self._others:
                slopes = with_row(
                    slopes, row, shared.of_another_slope(record, bool(wet & {None, record.get(NAME.key)}))
                )
        return {SETTINGS.key: settings, SLOPES.key: slopes}

    def _kept_apart(self, key: str) -> tuple[Table, Table]:
        """The present and the given table, so that the file's rows for all slopes reach only its own."""
        old, new = self._present[key], self._given[key]
        if not self._has_others or _rows_of(old, None) == _rows_of(new, None):
            return old, new
        own = self._names(self._rows)
        if self._has_unlisted or None in own:
            if None in _owners(new) | self._reshaped:
                relying = [name for name in self._names(self._others) if name not in (None, *_owners(old))]
                old = _handed_to(old, relying, keeps_unnamed=True)
            return old, new
        return old, _handed_to(new, (name for name in own if name not in _owners(new)))

    def _table(self, key: str) -> Table:
        old, new = self._kept_apart(key) if key in FOR_ALL else (self._present[key], self._given[key])
        if key == LOADS.key:
            return _with_loads(_without(old, self._reshaped), new)
        gone = _owners(new) | (self._redrawn if key in (BOUNDARIES.key, ANCHORS.key) else self._reshaped)
        if key == ANCHORS.key and new.columns:  # the sheet is there, and lists all that these slopes have
            gone |= self._described
        return _without(old, gone).followed_by(new) if new else _without(old, gone)

    def _passed_over(self, added: Inputs) -> Table:
        old, new, unlisted = self._present[UNREAD.key], self._unread, added[SETTINGS.key].cell(0, "name")
        own, earlier = self._names(self._rows), self._names(self._present[SLOPES.key].filled_rows())
        if self._has_unlisted:
            own.append(unlisted)
        if has_unlisted(self._present):
            earlier.append(unlisted)
        if self._has_others and None not in own:
            new = _handed_to(new, own)
        if earlier and None not in earlier and {*own} - {*earlier}:
            old = _handed_to(old, earlier)
        lost = [
            (render(text, "en"), None, owner or unlisted)
            for key, text in LOST.items()
            for owner in sorted(self._reshaped & _owners(self._present[key]) - _owners(added[key]), key=str)
        ]
        return with_new_rows(with_new_rows(old, new), unread_rows(lost))

    def tables(self) -> Inputs:
        added = self._settings_and_slopes() | {spec.key: self._table(spec.key) for spec in DRAWN}
        return added | {UNREAD.key: self._passed_over(added)}

    def notes(self) -> Iterator[Words]:
        """What stays on the file's slopes although the file does not have it."""
        added, stays = self.tables(), list[Words]()
        for spec in (LOADS, WATER, RAIN, ANCHORS):
            old, new, given = self._present[spec.key], added[spec.key], self._given[spec.key]
            owners = _owners(old) & (self._described | _owners(given))
            if any(len(_rows_of(new, owner)) > len(_rows_of(given, owner)) for owner in owners):
                stays.append(spec.title)
        if stays:
            yield T("earlier rows stay under {tables}; delete those that no longer hold", tables=joined(stays))


def with_replaced(present: Inputs, given: Inputs) -> Inputs:
    """What was passed over goes only with the slopes that it held."""
    new = given.get(UNREAD.key, Table())
    if SLOPES.key in given and (LAYERS.key in given or not has_unlisted(present)):
        return {**given, UNREAD.key: new}
    return {**given, UNREAD.key: with_new_rows(present[UNREAD.key], new)}
