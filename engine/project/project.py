"""A project: its details, the site's tables and each method's."""

import hashlib
import json
import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from engine.base.json_text import json_pieces
from engine.base.problems import FileProblem
from engine.sheets.corrections import TopicCorrections
from engine.site.places import Place
from engine.site.site import Site, site_of
from engine.site.topic import BLANK, SiteTables
from engine.tables.identity import with_identities
from engine.tables.table import Inputs, Table
from engine.tables.topic import Topic


@cache
def _blank(topic: Topic) -> Inputs:
    """Always the same object, since that is how an assessment is known to be current."""
    return topic.blank()


@dataclass(frozen=True)
class Project:
    details: Table = field(default_factory=Table)
    topics: Mapping[str, Inputs] = field(default_factory=dict)  # the site's tables, and each method's
    # What each topic's imports passed over or assumed. It is undone with the import.
    import_notes: Mapping[str, Sequence[FileProblem]] = field(default_factory=dict, compare=False)
    register: Table = field(default_factory=Table)  # the user's own entries
    logo: bytes = b""  # a PNG
    baselines: Table = field(default_factory=Table)  # how things stood when each release was entered
    # How to read the site's sheets next time. It is no input, so the fingerprint leaves it out.
    corrections: TopicCorrections = field(default_factory=dict)
    journal: Table = field(default_factory=Table)  # decisions, notices and corrections. It is no input either
    focus: Sequence[Place] | None = None  # of a copy that is only for deciding the faces; never stored

    @property
    def site(self) -> Site:
        return site_of(self.topics.get(SiteTables.key, BLANK), self.focus)

    def inputs(self, topic: Topic) -> Inputs:
        return self.topics.get(topic.key) or _blank(topic)

    def with_inputs(self, topic: Topic, inputs: Inputs) -> "Project":
        before = self.inputs(topic)
        identified = {key: with_identities(before[key], inputs[key]) for key in topic.identified}
        if any(table is not inputs[key] for key, table in identified.items()):
            inputs = {**inputs, **identified}
        return replace(self, topics={**self.topics, topic.key: inputs})

    def with_table(self, topic: Topic, key: str, table: Table) -> "Project":
        before = self.inputs(topic)
        return self.with_inputs(topic, topic.reconcile(before, {**before, key: table}))

    def with_import_notes(self, topic: Topic, notes: Sequence[FileProblem]) -> "Project":
        return replace(self, import_notes={**self.import_notes, topic.key: notes})

    def has_inputs_of(self, other: "Project") -> bool:
        """The very same, though more may have been put on record."""
        own, others = ((one.details, one.topics, one.register, one.logo, one.baselines) for one in (self, other))
        return all(map(operator.is_, own, others))

    def fingerprint(self) -> str:
        """Of all that the user has entered. It depends on no order of columns, and on no blank ones."""

        def content(table: Table) -> dict[str, object]:
            return {
                key: cells for key, cells in table.trimmed().columns.items() if any(cell is not None for cell in cells)
            }

        methods = {key: {name: content(table) for name, table in inputs.items()} for key, inputs in self.topics.items()}
        digest = hashlib.sha256()
        entered = [content(self.details), content(self.register), methods, *filter(None, [content(self.baselines)])]
        for part in json_pieces(entered, json.JSONEncoder(sort_keys=True)):
            digest.update(part.encode())
        return "-".join(digest.hexdigest()[start : start + 4] for start in range(0, 16, 4))

    def detail(self, key: str) -> str:
        return str(self.details.cell(0, key) or "")
