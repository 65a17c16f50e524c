"""The site's tables as one topic, and how sheets that do not say what they are get into them."""

import re
from collections.abc import Sequence

from engine.base.i18n import T
from engine.base.problems import FileProblem, Level
from engine.sheets.layouts import Layouts
from engine.sheets.origin import Found, Run
from engine.site import ground_table as ground
from engine.site import tables
from engine.site.ground_table import DESIGN, DOCUMENT, FACE, FORECAST, GROUND, SOURCE
from engine.site.releases import EXEMPTIONS, RELEASES
from engine.site.rules_table import RULES
from engine.tables.columns import Cell
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table
from engine.tables.topic import Topic

SPECS = (
    GROUND,
    tables.FACES,
    tables.WHOLE,
    tables.CLASS_TABLE,
    RELEASES,
    EXEMPTIONS,
    tables.LINES,
    tables.BREAKS,
    tables.WORDS,
    RULES,
)
BLANK: Inputs = {
    **{spec.key: spec.blank_form() if spec.form_heading else Table() for spec in SPECS},
    "classes": tables.default_classes(),
    "words": tables.default_words(),
}
_FORECAST = re.compile(r"预报|推测|推断|超前|雷达|TSP|forecast|radar|seismic|probe", re.IGNORECASE)
_SKETCH = re.compile(r"素描|揭露|实际|sketch|face log|actual", re.IGNORECASE)
_DESIGN = re.compile(r"设计|design", re.IGNORECASE)


class SiteTables(Topic):
    key = "site"
    identified = (GROUND.key,)

    def tables(self, inputs: Inputs) -> Sequence[TableSpec]:
        return SPECS

    def blank(self) -> Inputs:
        return BLANK

    def with_added(self, present: Inputs, given: Inputs) -> Inputs:
        """A line that a form's sheet lacks leaves the value that is there."""
        added = dict(super().with_added(present, given))
        for spec in (spec for spec in SPECS if spec.form_heading and spec.key in given):
            said = {c.key: {0: cell} for c in spec.columns if (cell := given[spec.key].cell(0, c.key)) != c.default}
            added[spec.key] = present[spec.key].with_cells(said)
        return added


def _source_of(run: Run, table: Table) -> str:
    """By the header of the rock class; or else by the sheet's name, its titles or its file; or else by its columns."""
    sheet, filled = run.sheet, run.columns.keys()
    header = str(sheet.cell(run.top, run.columns[ground.ROCK_CLASS.key])) if ground.ROCK_CLASS.key in filled else ""
    titles = " ".join(str(cell) for cells in sheet.rows[max(run.top - 2, 0) : run.top] for cell in cells[:3] if cell)
    for words in (header, sheet.name, titles, sheet.file):
        for source, sign in ((FORECAST, _FORECAST), (FACE, _SKETCH), (DESIGN, _DESIGN)):
            if sign.search(words):
                return source
    is_points = not any(table.column("to")[run.first : run.first + len(run.rows)])
    if is_points and filled & {ground.FACE_AT.key, ground.DATE.key}:
        return FACE
    return (
        FORECAST
        if ground.FACE_AT.key in filled or {ground.ROCK_CLASS.key, ground.DESIGN_CLASS.key} <= filled
        else DESIGN
    )


def _name_sources(inputs: Inputs, found: Found) -> None:
    if (table := found.tables.get(GROUND.key)) is None:
        return
    changes: dict[str, dict[int, Cell]] = {SOURCE.key: {}, DOCUMENT.key: {}}
    for run in found.origins[GROUND.key].runs:
        rows = range(run.first, run.first + len(run.rows))
        if SOURCE.key not in run.columns:
            changes[SOURCE.key] |= dict.fromkeys(rows, source := _source_of(run, table))
            message = T(
                "The rows were taken as: {source}. The column “{column}” can say otherwise.",
                source=SOURCE.words(source),
                column=SOURCE.name,
            )
            found.problems.append(FileProblem(run.sheet.name, run.sheet.address(run.top, 0), message, Level.NOTE))
        if DOCUMENT.key not in run.columns:
            changes[DOCUMENT.key] |= dict.fromkeys(rows, DOCUMENT.accept(run.sheet.file))
    found.tables[GROUND.key] = table.with_cells({key: cells for key, cells in changes.items() if cells})


LAYOUTS = Layouts(complete=_name_sources)
