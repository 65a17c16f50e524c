"""What the user has said about a header, for this sheet and the next one like it."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from engine.tables.columns import Cell
from engine.tables.numbers import plain

LEFT_OUT = ""


@dataclass(frozen=True)
class Correction:
    table: str  # a key, or LEFT_OUT
    # By the sheet's column: our column's key, or LEFT_OUT, and the unit. The others are recognised as usual.
    columns: Mapping[int, tuple[str, str]] = field(default_factory=dict)


Corrections = Mapping[str, Correction]  # by signature


def signature(header: Sequence[Cell]) -> str:
    """Any change to a header, be it only a unit, makes it another one."""
    return "\t".join(" ".join(plain(str(cell)).split()) if cell is not None else "" for cell in header).rstrip("\t")


def as_text(corrections: Corrections) -> str:
    return json.dumps({key: [one.table, dict(one.columns)] for key, one in corrections.items()})


def from_text(text: str) -> dict[str, Correction]:
    try:
        return {
            key: Correction(str(table), {int(index): (str(own), str(unit)) for index, (own, unit) in columns.items()})
            for key, (table, columns) in json.loads(text).items()
        }
    except (ValueError, TypeError, AttributeError):
        return {}
