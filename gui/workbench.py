"""The open document, its assessments and the running tasks. Commands and tabs meet here, and it has no widgets."""

from collections.abc import Callable, Hashable, Mapping
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from engine.base.disk import file_name
from engine.base.i18n import T, Words, joined
from engine.base.progress import Progress
from engine.clearance.assessing import assess, is_current, topics_with_data
from engine.methods.common.method import Assessment, Method
from engine.project.document import Document
from engine.project.photos import folder_beside
from engine.project.project import Project
from gui.preferences import Preferences
from gui.tasks import Tasks

_Outcome = TypeVar("_Outcome")
READING = "reading"  # the lane of opening and importing
TODAY = "today"  # stands for that tab, in place of a method's key
_MINUTE_MS = 60_000


class Workbench(QObject):
    said = Signal(str)
    editing_ends = Signal()  # a cell that is being typed is to be entered now
    table_wanted = Signal(str, str)  # a method's key and a table's; neither for the overview
    restarted = Signal(str)  # a method, or with no key all of them, is about to get new data
    assessed = Signal(object)  # the keys of the methods that have a new assessment
    entered = Signal()  # something has been entered that must be on the disk before the user goes on
    drafts_dropped = Signal()
    minute_passed = Signal()

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences, self.document, self.tasks = preferences, Document(), Tasks()
        self.document.user = preferences.user or self.document.user
        self.assessments: dict[str, Assessment] = {}  # the latest of each method, which may be out of date
        self.method: Method | None = None  # whose tab is in front
        self.face: int | None = None  # the number of the one in front, while the Today tab is
        self.drafts: dict[Hashable, dict[str, str]] = {}  # by face, what is typed in its form and not yet saved
        # The tabs put their own answers here: the project with the cell that is being typed, and the selected item.
        self.project_as_typed: Callable[[], Project] = lambda: self.document.project
        self.selected_item: Callable[[], int | None] = lambda: None
        clock = QTimer(self)
        clock.timeout.connect(self.minute_passed)
        clock.start(_MINUTE_MS)

    @property
    def has_data(self) -> bool:
        return bool(topics_with_data(self.document.project))

    def finish_editing(self) -> None:
        self.editing_ends.emit()

    def show(self, method: Method | None, table: str = "") -> None:
        self.table_wanted.emit(method.key if method else "", table)

    def show_today(self) -> None:
        self.table_wanted.emit(TODAY, "")

    @property
    def photo_folders(self) -> list[Path]:
        """New ones go to the first. The last is for a project that has no file yet."""
        beside = [folder_beside(self.document.path)] if self.document.path else []
        return [*beside, self.preferences.data_folder / "photos"]

    def say(self, words: Words) -> None:
        self.said.emit(str(words))

    def current(self, method: Method) -> Assessment | None:
        """The method's assessment, if it is of the project as it now stands."""
        ready = self.assessments.get(method.key)
        return ready if ready and is_current(self.document.project, method, ready) else None

    def take_assessments(self, made: Mapping[str, Assessment]) -> None:
        """Assessments that were made for the overview or a report, so that every tab agrees with them."""
        if new := {key: one for key, one in made.items() if one is not self.assessments.get(key)}:
            self.assessments.update(new)
            self.assessed.emit(set(new))

    def snapshot(self, method: Method) -> tuple[Project, Callable[[Progress], Assessment]]:
        """The project as it is now, and a way for a worker to get the assessment of just that."""
        self.finish_editing()
        project, ready = self.document.project, self.current(method)
        return project, lambda progress: ready or assess(project, method, progress)

    def suggested_path(self, name: Words, suffix: str) -> Path:
        stem = file_name(joined((self.document.project.detail("tunnel"), name), " - "))
        return self.preferences.folder / (stem + suffix)

    def write(
        self, path: Path, work: Callable[[Progress], _Outcome], then: Callable[[_Outcome], None] = lambda _: None
    ) -> None:
        def written(outcome: _Outcome) -> None:
            self.preferences.remember_folder(path)
            self.say(T("Saved {path}", path=str(path)))
            then(outcome)

        self.tasks.start(path, T("Saving"), work, written, writes=True)
