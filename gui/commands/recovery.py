"""Keeps a copy of unsaved work, and offers it after a crash or a power cut."""

import datetime
import logging
import secrets
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QTimer
from PySide6.QtWidgets import QWidget

from engine.base.disk import write_text
from engine.base.i18n import T
from engine.base.problems import FileError
from engine.project.project import Project
from engine.project.storage import SUFFIX, load_project, save_project
from gui import dialogs
from gui.dialogs import Button
from gui.workbench import Workbench

INTERVAL_MS = 10_000
_ORIGIN = ".origin"  # beside a copy: the stamp and the path of the project's own file


def _lock_of(copy: Path) -> QLockFile:
    """A running window holds its copy's lock. Qt takes a lock whose process has died for free."""
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock


class Recovery(QTimer):
    def __init__(self, bench: Workbench, window: QWidget) -> None:
        super().__init__(window)
        self._bench, self._window, self._folder = bench, window, bench.preferences.data_folder / "recovery"
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
        self._copy = self._folder / f"{secrets.token_hex(6)}{SUFFIX}"
        self._lock, self._kept = _lock_of(self._copy), Project()
        self._lock.tryLock(0)
        self.timeout.connect(self.keep)
        self.start(INTERVAL_MS)

    def keep(self) -> None:
        bench, project = self._bench, self._bench.project_as_typed()
        if bench.tasks.is_running(self):
            return
        if project is bench.document.project and not bench.document.modified:
            self._kept = Project()
            self._remove(self._copy)
        elif project is not self._kept:
            self._kept, origin = project, f"{bench.document.stamp or ''}\n{bench.document.path or ''}"
            bench.tasks.start(self, "", lambda _: self._write(project, origin), self._written)

    def _write(self, project: Project, origin: str) -> FileError | None:
        try:
            write_text(self._copy.with_suffix(_ORIGIN), origin)
            save_project(project, self._copy)
        except FileError as error:
            return error
        return None

    def _written(self, error: FileError | None) -> None:
        if error:
            logging.getLogger(__name__).warning("%s", error)
            self._kept = Project()
            self._bench.say(T("No recovery copy could be kept, so save your work often. {cause}", cause=str(error)))

    @staticmethod
    def _remove(copy: Path) -> None:
        for path in (copy, copy.with_suffix(_ORIGIN)):
            with suppress(OSError):
                path.unlink()

    def end(self) -> None:
        self.stop()
        self._remove(self._copy)
        self._lock.unlock()

    def offer(self) -> bool:
        """The newest first. A copy that is neither taken nor discarded is offered again next time."""
        for copy in sorted(self._folder.glob(f"*{SUFFIX}"), key=lambda path: -path.stat().st_mtime):
            lock = _lock_of(copy)
            if copy != self._copy and lock.tryLock(0):
                try:
                    if self._offer(copy):
                        return True
                finally:
                    lock.unlock()
        return False

    def _offer(self, copy: Path) -> bool:
        try:
            project = load_project(copy)
        except FileError as error:
            logging.getLogger(__name__).warning("%s", error)
            return False
        question = T(
            "TunnelRisk was not closed properly. Open the unsaved work of {time} ({name})?",
            time=f"{datetime.datetime.fromtimestamp(copy.stat().st_mtime):%Y-%m-%d %H:%M}",
            name=project.detail("tunnel") or T("New project"),
        )
        answer = dialogs.ask(self._window, question, Button.Open | Button.Discard | Button.Cancel)
        if answer == Button.Open:
            stamp = path = ""
            with suppress(OSError, ValueError):
                stamp, path = copy.with_suffix(_ORIGIN).read_text(encoding="utf-8").split("\n", 1)
            copy.replace(self._copy)
            self._bench.document.reset(project, Path(path) if path else None, stamp or None, saved=False)
        if answer != Button.Cancel:
            self._remove(copy)
        return answer == Button.Open
