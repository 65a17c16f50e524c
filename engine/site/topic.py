"""The site's tables as one topic."""

from collections.abc import Sequence

from engine.site import tables
from engine.site.ground_table import DOCUMENT, GROUND
from engine.site.log_table import LOG
from engine.site.releases import EXEMPTIONS, RELEASES
from engine.site.rules_table import RULES
from engine.tables.merging import with_rows_added
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table
from engine.tables.topic import Topic

SPECS = (
    GROUND,
    LOG,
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


class SiteTables(Topic):
    key = "site"
    identified = (GROUND.key, LOG.key, RELEASES.key, EXEMPTIONS.key)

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

    def with_replaced(self, present: Inputs, given: Inputs) -> Inputs:
        """The ground table and the log hold many documents, and a corrected one must not take the others with it."""
        replaced = dict(given)
        for spec in (spec for spec in (GROUND, LOG) if spec.key in given):
            old, new = present[spec.key], given[spec.key]
            documents = {new.cell(row, DOCUMENT.key) for row in new.filled_rows()}
            kept = old.only([row for row in old.filled_rows() if old.cell(row, DOCUMENT.key) not in documents])
            replaced[spec.key] = with_rows_added(spec, kept, new) if kept or spec is LOG else new
        return replaced
