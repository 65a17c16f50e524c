"""What has been entered at the faces since a project was last written. It is small, and so quick to write."""

from engine.project.project import Project
from engine.project.topics import TUNNEL
from engine.site.log_table import LOG
from engine.site.releases import RELEASES
from engine.site.tables import FACES
from engine.tables.table import Table


def _new_rows(before: Table, after: Table) -> Table:
    if all(after.column(key)[: len(before)] == before.column(key) for key in after.columns):
        return after.only(range(len(before), len(after)))
    known = set(zip(*map(before.column, after.columns), strict=True))
    return after.only(
        [row for row, cells in enumerate(zip(*after.columns.values(), strict=True)) if cells not in known]
    )


def entered_since(written: Project, now: Project) -> Project:
    """Merging it into `written` brings that up to date, as far as the log, the releases and the record go."""
    before, after = written.inputs(TUNNEL), now.inputs(TUNNEL)
    tables = {key: _new_rows(before[key], after[key]) for key in (LOG.key, RELEASES.key)}
    return Project(
        topics={TUNNEL.key: {**TUNNEL.blank(), **tables, FACES.key: after[FACES.key]}},
        baselines=_new_rows(written.baselines, now.baselines),
        journal=_new_rows(written.journal, now.journal),
    )
