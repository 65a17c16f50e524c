"""The open project, with its history. Every change goes through `Document.apply`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from engine.base.i18n import Words
from engine.methods.common.method import Method
from engine.project.amendments import login_name, with_amendments
from engine.project.baselines import with_baselines
from engine.project.journal import Record, united, with_records
from engine.project.project import Project
from engine.tables.table import Table

UNDO_LIMIT = 200


@dataclass(frozen=True)
class Edit:
    """A step of the history. Projects share the columns that did not change, so it is small."""

    label: Words
    before: Project
    after: Project


class Document:
    def __init__(self) -> None:
        self.listeners: list[Callable[[], None]] = []
        self.opening = 0  # counts the projects that have been open
        self.user = login_name()  # who answers for corrections
        self.reset(Project(), None)

    def reset(self, project: Project, path: Path | None, stamp: str | None = None, saved: bool = True) -> None:
        self.opening += 1
        self.done: list[Edit] = []
        self.undone: list[Edit] = []
        self.path, self.stamp = path, stamp  # the stamp is the file's, as we last knew it
        self._noted: list[str] = []
        self.saved = project if saved else None
        self._show(project)

    @property
    def modified(self) -> bool:
        return self.project is not self.saved

    def mark_saved(self, project: Project, path: Path, stamp: str | None) -> None:
        self.path, self.saved, self.stamp = path, project, stamp
        self._show(self.project)

    def apply(self, label: Words, project: Project, amends: bool = True) -> None:
        """Without `amends`, what it changes is on record already."""
        project = with_baselines(with_amendments(self.project, project, self.user) if amends else project)
        self.done = [*self.done[1 - UNDO_LIMIT :], Edit(label, self.project, project)]
        self.undone = []
        self._show(project)

    def note(self, made: Sequence[Record]) -> None:
        """Puts decisions or notices on record. That is no step of the history, and no undoing takes them off."""
        if made:
            self._noted += [one.id for one in made]
            self._show(with_records(self.project, made))

    def edit_table(self, label: Words, method: Method, key: str, table: Table) -> None:
        if table != self.project.inputs(method)[key]:
            self.apply(label, self.project.with_table(method, key, table))

    def undo(self) -> None:
        if self.done:
            self.undone.append(self.done.pop())
            self._go_to(self.undone[-1].before)

    def redo(self) -> None:
        if self.undone:
            self.done.append(self.undone.pop())
            self._go_to(self.done[-1].after)

    def _go_to(self, project: Project) -> None:
        """An edit that something on record rests on can be taken back only as a correction."""
        if self._noted and self._noted[-1] not in project.journal.ids:
            kept = replace(project, journal=united(self.project.journal, project.journal))
            project = with_amendments(self.project, kept, self.user, undone=True)
        self._show(project)

    def _show(self, project: Project) -> None:
        self.project = project
        for listener in list(self.listeners):
            listener()
