"""A set of tables that belong together: the site's, or one method's."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

from engine.base.i18n import T, Text, Words, joined
from engine.base.problems import FileError, FileProblem, Level, Problem
from engine.tables.derived import follow_columns, is_one_cell_edit
from engine.tables.merging import with_rows_added
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table


class Topic(ABC):
    key: str
    identified: Sequence[str] = ()  # the tables whose rows have identities

    @abstractmethod
    def tables(self, inputs: Inputs) -> Sequence[TableSpec]:
        """The input tables, the main one first. Their columns may follow from the inputs, however faulty."""

    @abstractmethod
    def blank(self) -> Inputs: ...

    def has_data(self, inputs: Inputs) -> bool:
        return any(len(inputs[spec.key]) for spec in self.tables(inputs) if spec.essential)

    def without_data(self, inputs: Inputs) -> Inputs:
        return {spec.key: Table() if spec.essential else inputs[spec.key] for spec in self.tables(inputs)}

    def reconcile(self, before: Inputs, after: Inputs) -> Inputs:
        """Keeps data with its column when an edit renames, removes or restores the row that defines it."""
        reconciled = dict(after)
        for old, new in zip(self.tables(before), self.tables(after), strict=True):
            if new.derived and [(c.key, c.unit) for c in old.columns] != [(c.key, c.unit) for c in new.columns]:
                reconciled[new.key] = follow_columns(after[new.key], old, new, is_one_cell_edit(before, after))
        return reconciled

    def can_add(self, present: Inputs, given: Inputs) -> bool:
        return any(spec.row_key is not None for spec in self.tables(present) if spec.key in given)

    def with_added(self, present: Inputs, given: Inputs) -> Inputs:
        """The tables that change when a file's are added. Those that cannot be added to are replaced."""
        specs = {spec.key: spec for spec in self.tables({**present, **given})}
        return {
            key: table if specs[key].row_key is None else with_rows_added(specs[key], present[key], table)
            for key, table in given.items()
        }

    def notes_on_adding(self, present: Inputs, given: Inputs) -> Iterable[Words]:
        """What the user may not expect of `with_added`, and would not see among the changes."""
        return ()

    def with_replaced(self, present: Inputs, given: Inputs) -> Inputs:
        """The tables that change when a file's take the place of what is there."""
        return given

    def located(self, inputs: Inputs, problems: Sequence[Problem]) -> list[FileProblem]:
        """The problems, each at its place in the window's tables."""
        specs = {spec.key: spec for spec in self.tables(inputs)}
        return [
            FileProblem(None, None, joined((place_in(specs[one.table], one), one.message), ": "), one.level)
            for one in problems
        ]

    def refusal(self, inputs: Inputs, problems: Sequence[Problem]) -> FileError:
        """For a command that cannot go on with these inputs."""
        return FileError(*self.located(inputs, [problem for problem in problems if problem.level is Level.ERROR]))


def place_in(spec: TableSpec, problem: Problem) -> Text:
    if problem.row is None or spec.form_heading:
        return spec.title
    return T("{table}, row {row}", table=spec.title, row=problem.row + 1)
