import math

import pytest

from engine.tables.columns import Heading, Range
from engine.tables.identity import fingerprints, with_identities
from engine.tables.ranges import RangeColumn
from engine.tables.table import Table

DEPTH = RangeColumn("depth", "Depth", unit="m", valid=Range(0))


@pytest.mark.parametrize(
    ("typed", "unit", "ends"),
    [
        ("5~28", None, (5, 28)),
        ("２８～５", None, (5, 28)),
        ("5 - 28 m", None, (5, 28)),
        ("0.1至0.2km", None, (100, 200)),
        ("50~80", "cm", (0.5, 0.8)),
        ("1e-5-2e-4", None, (1e-5, 2e-4)),
        ("1~3×10⁻⁴", None, (1e-4, 3e-4)),
        ("约30", None, (30, 30)),
        ("≥200", None, (200, math.inf)),
        ("<15", None, (0, 15)),
        ("无", None, None),
        ("—", None, None),
    ],
)
def test_ranges_as_sites_write_them(typed, unit, ends):
    cell = DEPTH.accept(typed, Heading(unit=unit))
    assert DEPTH.fault(cell) is None and DEPTH.accept(cell) == cell
    assert DEPTH.ends(cell) == (ends and pytest.approx(ends, rel=1e-5))


@pytest.mark.parametrize(("typed", "cause"), [("-5~3", "out of range"), ("deep", "neither"), ("5~28 kg", "neither")])
def test_a_range_that_cannot_be_used_says_why(typed, cause):
    assert cause in str(DEPTH.fault(DEPTH.accept(typed))[0])


def test_a_row_keeps_its_identity_through_edits_but_not_when_another_is_pasted_over_it():
    table = with_identities(Table(), Table.from_rows(("section", "from", "wall"), [("A", "1", 2), ("B", "3", 4)]))
    first, second = table.ids
    renamed = with_identities(table, table.with_cells({"section": {0: "C"}}))
    moved = with_identities(renamed, renamed.with_blank_rows(0, 1).without_rows([2]))
    pasted = with_identities(table, table.with_cells({"section": {1: "D"}, "from": {1: "9"}}))
    assert moved.ids[1] == first and moved.ids[0] not in table.ids
    assert pasted.ids[0] == first and pasted.ids[1] != second


def test_equal_rows_have_fingerprints_of_their_own():
    marks = fingerprints(Table.from_rows(("a", "file"), [(1, "x"), (1, "y"), (2, "x")]), ["file"])
    assert len({*marks}) == 3 and marks[0] == fingerprints(Table.from_rows(("a", "b"), [(1, None)]))[0]
