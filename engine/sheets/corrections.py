"""What the user has said about a header, for this sheet and the next one like it."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from engine.sheets.sheet import MAX_COLUMNS
from engine.tables.columns import Cell
from engine.tables.numbers import plain

LEFT_OUT = ""
ONLY_KEPT = "?"  # no column has this key, so the cells are kept and not assessed


@dataclass(frozen=True)
class Correction:
    table: str  # a key, or LEFT_OUT
    # By the sheet's column: our column's key, or LEFT_OUT, and the unit. The others are recognised as usual.
    columns: Mapping[int, tuple[str, str]] = field(default_factory=dict)


Corrections = Mapping[str, Correction]  # by signature
TopicCorrections = Mapping[str, Corrections]  # by topic; a header belongs to only one


def signature(header: Sequence[Cell]) -> str:
    """Any change to a header, be it only a unit, makes it another one."""
    texts = (" ".join(plain(str(cell)).split()) if cell is not None else "" for cell in header)
    return _text("\t".join(texts).rstrip("\t"))


def without(corrections: TopicCorrections, headers: Collection[str]) -> TopicCorrections:
    rest = {topic: {h: one for h, one in own.items() if h not in headers} for topic, own in corrections.items()}
    return {topic: own for topic, own in rest.items() if own}


def overlaid(lower: TopicCorrections, upper: TopicCorrections) -> TopicCorrections:
    """`upper` has the say on its headers, even on which topic they belong to."""
    rest = without(lower, {header for own in upper.values() for header in own})
    return {**rest, **{topic: {**rest.get(topic, {}), **own} for topic, own in upper.items() if own}}


def changed_headers(before: TopicCorrections, after: TopicCorrections) -> set[str]:
    pairs = ((before.get(topic, {}), after.get(topic, {})) for topic in {*before, *after})
    return {header for old, new in pairs for header in {*old, *new} if old.get(header) != new.get(header)}


def as_data(corrections: Corrections) -> dict[str, object]:
    return {header: (one.table, {**one.columns}) for header, one in corrections.items()}


def from_data(data: Any) -> Corrections:
    """Raises ValueError for anything but what `as_data` gives: half a correction would misread a sheet."""
    if not isinstance(data, dict) or "" in data:
        raise ValueError(data)
    return {_text(header): _correction(stored) for header, stored in data.items()}


def _correction(stored: Any) -> Correction:
    match stored:
        case [str(table), dict(columns)]:
            return Correction(_text(table), dict(map(_column, columns.items())))
    raise ValueError(stored)


def _column(stored: Any) -> tuple[int, tuple[str, str]]:
    match stored:
        case [str(index), [str(key), str(unit)]] if 0 <= int(index) < MAX_COLUMNS:
            return int(index), (_text(key), _text(unit))
    raise ValueError(stored)


def _text(text: str) -> str:
    """Half of a surrogate pair could not be saved."""
    return text.encode("utf-8", "replace").decode()


def as_text(corrections: Corrections) -> str:
    return json.dumps(as_data(corrections))


def from_text(text: str) -> Corrections:
    try:
        return from_data(json.loads(text))
    except ValueError:
        return {}
