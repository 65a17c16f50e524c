"""Shows a topic the sheets that it did not read, where it wants to know what they say."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from engine.sheets.layouts import Layouts
from engine.sheets.origin import Found
from engine.sheets.reading import Imported, Reading
from engine.sheets.sheet import Sheet
from engine.tables.details import DETAILS


def heeded(
    reading: Reading, layouts: Layouts, sheets: Sequence[Sheet], is_anothers: Callable[[Sheet], bool]
) -> Reading:
    """`sheets` are all of the file's, since one that nobody claims is given to a single topic only."""
    if not (layouts.heed and (imported := reading.imported)):
        return reading
    read = {block.sheet.name for block in reading.blocks if block.complete and block.spec.key != DETAILS.key}
    origins = {key: origin for key, origin in imported.origins.items() if key != DETAILS.key}
    found = Found(dict(imported.tables), origins, list(imported.problems))
    layouts.heed(found, [sheet for sheet in sheets if sheet.name not in read and not sheet.hidden], is_anothers)
    return replace(reading, imported=Imported(found.tables, imported.origins, found.problems), problems=found.problems)
