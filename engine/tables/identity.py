"""Gives rows the identities under which the register files its entries."""

import hashlib
import json
import operator
import secrets
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace

from engine.tables.spec import FROM, SECTION
from engine.tables.table import Table

_MARKS = (SECTION.key, FROM.key)


def _written_over(before: Table, after: Table) -> set[int]:
    """The rows that a paste has turned into others: several cells are new, and neither name nor place is left."""
    if (
        not after.ids
        or after.ids[: len(before)] != before.ids[: len(after)]
        or all(after.columns.get(key) is before.columns.get(key) for key in _MARKS)
    ):
        return set()
    marks = [(before.column(key), after.column(key)) for key in _MARKS]
    moved = {row for old, new in marks for row, is_new in enumerate(map(operator.ne, old, new)) if is_new}
    keys = {*before.columns, *after.columns}
    return {
        row
        for row in moved
        if not any(old[row] and old[row] == new[row] for old, new in marks)
        and sum(before.cell(row, key) != after.cell(row, key) for key in keys) > 1
    }


def with_identities(before: Table, after: Table) -> Table:
    """`after` with an identity for each row. They are random, so that two laptops never give out the same."""
    lost = _written_over(before, after)
    if not lost and len(after.ids) == len(after) and None not in after.ids:
        return after
    batch = secrets.token_hex(5)
    ids = ((row not in lost and after.id_of(row)) or f"{batch}-{row}" for row in range(len(after)))
    return replace(after, ids=tuple(ids))


def fingerprints(table: Table, ignored: Collection[str] = ()) -> tuple[str, ...]:
    """For each row a digest of its cells. Equal rows are told apart by their number."""
    seen, found = Counter[str](), []
    for row in range(len(table)):
        cells = sorted((key, c[row]) for key, c in table.columns.items() if c[row] is not None and key not in ignored)
        mark = hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:14]
        seen[mark] += 1
        found.append(f"{mark}-{seen[mark]}")
    return tuple(found)


def digest(tables: Iterable[Table]) -> str:
    """Of their filled rows, wherever those stand."""
    marks = [fingerprints(table.only(table.filled_rows())) for table in tables]
    return hashlib.sha256(json.dumps(marks).encode()).hexdigest()[:14]
