"""Gives an added file's settings to that file's slopes, and leaves the other slopes theirs."""

from collections.abc import Mapping
from dataclasses import dataclass

from engine.methods.slope.inputs.list_table import OWN_SETTINGS, PLACE_KEYS
from engine.methods.slope.inputs.settings import CIRCLE_KEYS, SETTINGS
from engine.methods.slope.inputs.slopes import OF_ONE_SECTION
from engine.tables.columns import Cell, number
from engine.tables.table import Table

_SHARED_KEYS = tuple(column.key for column in OWN_SETTINGS if column.key not in OF_ONE_SECTION)
_OF_A_DRAWING = ("base", "studied", *CIRCLE_KEYS)
BURDENS = ("seismic", "crack")  # only a 0 takes one away: a template's empty line does not say that there is none
_NEVER_BLANKED = (*PLACE_KEYS, *BURDENS)
_Record = Mapping[str, Cell]


def said_in(settings: Table, describes: bool, redraws: bool) -> dict[str, Cell]:
    """The lines that a file gives. A blank one counts only where the file describes a slope."""
    lines = {key: settings.cell(0, key) for key in settings.columns}
    said = {key: cell for key, cell in lines.items() if cell is not None or (describes and key not in _NEVER_BLANKED)}
    return {**dict.fromkeys(_OF_A_DRAWING if redraws else ()), **said}


def with_row(table: Table, row: int, cells: _Record) -> Table:
    changes = {key: {row: cell} for key, cell in cells.items() if cell != table.cell(row, key)}
    return table.with_cells(changes) if changes else table


@dataclass(frozen=True)
class Shared:
    """Settings, before and after the import."""

    before: _Record
    after: _Record

    def _presets(self) -> dict[str, Cell]:
        """For lines that a new slope's file lacks. It takes over another slope's limits, but no allowances."""
        presets = SETTINGS.settings(SETTINGS.blank_form())
        own = {key: presets[key] for key in _SHARED_KEYS if presets[key] is not None}
        own["required"] = max(number(presets, "required"), number(self.after, "required", 0))
        own["accepted"] = min(number(presets, "accepted"), number(self.after, "accepted", 100))
        return own

    def of_a_files_slope(self, said: _Record, in_its_row: _Record, is_new: bool) -> dict[str, Cell]:
        """The cells of its row. One that Settings has already stays blank."""
        own = {**(self._presets() if is_new and said else {}), **said}
        return {
            key: None if own[key] == self.after[key] else own[key]
            for key in _SHARED_KEYS
            if key in own and key not in in_its_row
        }

    def of_another_slope(self, record: _Record, has_rain: bool) -> dict[str, Cell]:
        """The cells that keep it as it was. A blank would follow Settings, so it is spelt out."""
        had = {**self.before, **record}
        blanks: dict[str, Cell] = {
            "seismic": 0.0 if had["required_earthquake"] is None else None,
            "crack": 0.0,
            "crack_water": (had["crack"] or 0.0) if has_rain else 0.0,
            "required_storm": had["required"] if has_rain else None,
            "required_earthquake": had["required"] if had["seismic"] else None,
        }
        changed = [key for key in _SHARED_KEYS if self.before[key] != self.after[key] and key not in record]
        if "required_earthquake" in changed and had["seismic"] is None:
            changed.append("seismic")
        return {key: blanks.get(key) if had[key] is None else had[key] for key in changed}
