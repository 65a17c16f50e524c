"""What is done at a face: an entry, a correction, a release; and taking in the other laptop's records."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMessageBox, QWidget

from engine.base.i18n import T, Words
from engine.base.problems import Problem
from engine.base.progress import Progress
from engine.clearance.decisions import FaceDecision
from engine.project import photos
from engine.project.amendments import cells_of
from engine.project.journal import Record
from engine.project.merging import Merged, merge
from engine.project.project import Project
from engine.project.shift import read_entry, read_face, with_entry_corrected, with_rows
from engine.project.storage import SUFFIX, load_project
from engine.site import log_table as log
from engine.site.faces import Face
from engine.site.releases import RELEASES
from engine.site.site import Site
from engine.site.tables import FACES
from engine.tables.columns import Cell, Column
from engine.tables.spec import TableSpec
from gui import dialogs
from gui.commands.face_dialogs import ReleaseDialog, RowDialog
from gui.commands.project import PROJECTS, ProjectCommands
from gui.workbench import READING, Workbench

_CORRECTOR = Column("corrector", T("Corrected by"), T("Kept on record, with the old values and the time."))
_CORRECTED = (
    *(log.CHAINAGE, *log.GROUND_COLUMNS, log.INVERT, log.LINING, log.INCIDENT, log.INCIDENT_AT, log.REMARKS),
    *(log.RECORDED_BY, log.DATE, *log.PRACTICE_COLUMNS),
)
_CORRECTION = TableSpec("correction", T("Correct the entry"), (_CORRECTOR, *_CORRECTED))


class ShiftCommands:
    def __init__(self, bench: Workbench, window: QWidget, project: ProjectCommands) -> None:
        self._bench, self._window, self._document, self._project = bench, window, bench.document, project
        self._save_is_due_in: int | None = None  # the opening of the document

    def _sign(self, name: str) -> None:
        self._document.user = self._bench.preferences.user = name

    def _apply(self, label: Words, project: Project, amends: bool = True) -> None:
        """The project's own file follows once the decision is shown, so as not to hold that up."""
        self._save_is_due_in = self._document.opening
        self._document.apply(label, project, amends)
        self._bench.entered.emit()

    def put_on_record(self, made: Sequence[Record], save: bool = False) -> None:
        document = self._document
        document.note(made)
        if made:
            self._bench.entered.emit()
        if save or self._save_is_due_in == document.opening:
            self._save_is_due_in = None
            if document.path:
                self._project.save()
            else:
                self._bench.say(T("Kept. The project has no file yet: save it with Ctrl+S."))

    def enter(self, cells: Mapping[str, Cell], shown: Sequence[Record]) -> None:
        """`shown` is the decision that stood before, where the record lacks it."""
        self._sign(str(cells[log.RECORDED_BY.key]))
        self._document.note([replace(one, by=self._document.user) for one in shown])
        self._apply(T("today's entry"), with_rows(self._document.project, log.LOG, [cells]))

    def choose_photos(self) -> list[str]:
        patterns, preferences = " ".join(f"*{suffix}" for suffix in photos.SUFFIXES), self._bench.preferences
        paths = dialogs.files_to_open(self._window, log.PHOTOS.name, preferences.folder, T("Pictures"), patterns)
        return [photos.keep(path, self._bench.photo_folders[0]) for path in paths]

    def _ask(self, dialog: RowDialog | ReleaseDialog, label: Words, edited: Callable[[Project], Project]) -> None:
        dialog.accepted.connect(lambda: self._apply(label, edited(self._document.project)))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def add_face(self) -> None:
        columns, title = [FACES.by_key[key] for key in ("name", "chainage", "direction")], T("New face")
        about = T("Where it stands now. From then on, each entry moves it.")
        dialog = RowDialog(title, about, columns, partial(read_face, self._document.project.site), self._window)
        self._ask(dialog, title, lambda project: with_rows(project, FACES, [dialog.cells]))

    def release(self, site: Site, decided: FaceDecision) -> None:
        dialog = ReleaseDialog(site, decided, self._window)
        self._ask(dialog, T("Release"), lambda project: with_rows(project, RELEASES, dialog.rows))

    def correct(self, site: Site, face: Face, row: int) -> None:
        old = cells_of(site.inputs[log.LOG.key], row)

        def read(typed: Mapping[str, str]) -> tuple[dict[str, Cell], list[Problem]]:
            """Only the fields that were changed count, since an imported entry may lack what a form asks for."""
            changed = {key for key in shown if typed[key] != shown[key]} - {_CORRECTOR.key}
            cells, problems = read_entry(site, face, {one.key: typed[one.key] for one in _CORRECTED}, before)
            problems = [one for one in problems if one.column in changed]
            needed = (key for key in (_CORRECTOR.key, log.DATE.key, log.CHAINAGE.key) if not typed[key].strip())
            problems += [_CORRECTION.problem(row, key, T("the cell is empty. Enter a value.")) for key in needed]
            changed |= {"tube"} if log.CHAINAGE.key in changed else set()
            return {key: cells.get(key) for key in changed}, problems

        def corrected(project: Project) -> Project:
            self._sign(dialog.fields.typed()[_CORRECTOR.key].strip())
            return with_entry_corrected(project, row, dialog.cells)

        earlier = [one for one in face.entries if one.place][: [one.row for one in face.entries].index(row)]
        before = {
            **old,
            log.CHAINAGE.key: site.alignment.cells(earlier[-1].place)[0] if earlier and earlier[-1].place else None,
        }
        about = T(
            "For a slip. If the ground has changed since, make a new entry. Notices that were issued stay as they are."
        )
        dialog = RowDialog(_CORRECTION.title, about, _CORRECTION.columns, read, self._window)
        shown = dialog.fields.texts_of({**old, _CORRECTOR.key: self._document.user})
        dialog.fields.fill(shown)
        self._ask(dialog, T("Correction"), corrected)

    def choose_and_merge(self) -> None:
        folder = self._bench.preferences.folder
        if path := dialogs.file_to_open(
            self._window, T("Add another laptop's records"), folder, PROJECTS, f"*{SUFFIX}"
        ):
            self.merge(path)

    def merge(self, path: Path) -> None:
        project, into = self._document.project, self._bench.photo_folders[0]

        def read(_: Progress) -> Merged:
            merged = merge(project, load_project(path))
            photos.gather(merged.project, into, [photos.folder_beside(path)])
            return merged

        def take(merged: Merged) -> None:
            if self._document.project is not project:  # it was edited meanwhile
                self.merge(path)
                return
            if merged.changes:
                self._bench.show_today()
                self._apply(T("import"), merged.project, amends=False)
            conflicts = [T("Conflict: {text}", text=one) for one in merged.conflicts]
            icon = QMessageBox.Icon.Warning if conflicts else QMessageBox.Icon.Information
            dialogs.tell(self._window, [*conflicts, *(merged.changes or [T("Nothing new.")])], icon)

        self._bench.tasks.start(READING, T("Importing"), read, take)
