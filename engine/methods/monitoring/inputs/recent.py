"""Remembers what was worked out from a few tables. Tables never change, so their identity is enough."""

import operator
from collections import deque
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from engine.tables.table import Table

_Made = TypeVar("_Made")


class Recent(Generic[_Made]):
    def __init__(self, size: int = 3) -> None:
        self._kept = deque[tuple[Sequence[Table], object, _Made]](maxlen=size)

    def get(self, tables: Sequence[Table], also: object, make: Callable[[], _Made]) -> _Made:
        """`also` is whatever else it rests on, and is compared by value."""
        for known, rest, made in list(self._kept):
            if rest == also and all(map(operator.is_, known, tables)):
                return made
        self._kept.append((tables, also, made := make()))
        return made
