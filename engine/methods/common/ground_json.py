"""The JSON of a method that covers the tunnel."""

from collections.abc import Callable
from typing import Any

from engine.methods.common.coverage import Coverage
from engine.methods.common.graded import GradedRows
from engine.tables.spec import FROM, SECTION, TO


def sections_and_stretches(
    coverage: Coverage, graded: GradedRows, of_item: Callable[[int], dict[str, Any]], rank: Callable[[int], float]
) -> dict[str, Any]:
    """A row of the ground table is listed as its worst stretch: the section that is lowest in `rank`."""
    items = {row: item for item, row in enumerate(graded.rows)}
    found = {row: of_item(item) for row, item in items.items()}
    sections = [entry for row, entry in found.items() if row < coverage.own_count]

    def order(row: int) -> float:
        return 0 if (section := graded.section_of(items[row])) is None else rank(section)

    for record, rows in coverage.ground_rows():
        ends = {key: record.get(key) for key in (FROM.key, TO.key)}
        name = record.get(SECTION.key) or " ~ ".join(str(end) for end in ends.values() if end)
        if rows := [row for row in rows if row in found]:
            worst = found[min(rows, key=order)]
            dated = {"date": record.get("date")} if "date" in worst else {}
            sections.append({**worst, "name": name or worst["name"], **ends, **dated})
    return {"sections": sections, "stretches": [found[row] for row in coverage.stretch_rows]}
