"""How a topic's tables may stand in a file, beyond what their declarations say."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from engine.sheets.origin import Found
from engine.sheets.sheet import Sheet
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs


@dataclass(frozen=True)
class Layouts:
    other_tables: Sequence[TableSpec] = ()  # that only files have; `complete` turns them into the topic's own
    prepare: Callable[[Sheet], Sheet] = lambda sheet: sheet  # mends what would keep a table from being found
    # Adds the tables that follow from those found, such as the experts that a header names.
    complete: Callable[[Inputs, Found], None] = lambda inputs, found: None
    # Looks at what was not read. It is given the sheets with no table of the topic's, and a test for another's sheet.
    heed: Callable[[Found, Sequence[Sheet], Callable[[Sheet], bool]], None] | None = None
    read_xml: Callable[[str, bytes], Inputs] | None = None  # from a file's name and content
    of_the_project: Sequence[TableSpec] = ()  # that are read with the topic's, but go elsewhere
