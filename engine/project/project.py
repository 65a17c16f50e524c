"""A project: its details and each method's inputs."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from engine.base.problems import FileProblem
from engine.methods.common.method import Method
from engine.tables.table import Inputs, Table


@dataclass(frozen=True)
class Project:
    details: Table = field(default_factory=Table)
    methods: Mapping[str, Inputs] = field(default_factory=dict)
    # What each method's last import passed over or assumed. It is undone with the import.
    import_notes: Mapping[str, Sequence[FileProblem]] = field(default_factory=dict, compare=False)
    register: Table = field(default_factory=Table)  # the user's own entries
    logo: bytes = b""  # a PNG

    def inputs(self, method: Method) -> Inputs:
        return self.methods.get(method.key) or method.blank()

    def with_inputs(self, method: Method, inputs: Inputs) -> "Project":
        return replace(self, methods={**self.methods, method.key: inputs})

    def with_table(self, method: Method, key: str, table: Table) -> "Project":
        before = self.inputs(method)
        return self.with_inputs(method, method.reconcile(before, {**before, key: table}))

    def with_import_notes(self, method: Method, notes: Sequence[FileProblem]) -> "Project":
        return replace(self, import_notes={**self.import_notes, method.key: notes})

    def fingerprint(self) -> str:
        """Of all that the user has entered. It depends on no order of columns, and on no blank ones."""

        def content(table: Table) -> dict[str, object]:
            return {
                key: cells for key, cells in table.trimmed().columns.items() if any(cell is not None for cell in cells)
            }

        methods = {
            key: {name: content(table) for name, table in inputs.items()} for key, inputs in self.methods.items()
        }
        digest = hashlib.sha256()
        for part in json.JSONEncoder(sort_keys=True).iterencode(
            [content(self.details), content(self.register), methods]
        ):
            digest.update(part.encode())
        return "-".join(digest.hexdigest()[start : start + 4] for start in range(0, 16, 4))

    def detail(self, key: str) -> str:
        return str(self.details.cell(0, key) or "")
