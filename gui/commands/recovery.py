"""Keeps a copy of unsaved work, and offers it after a crash or a power cut."""

import datetime
import logging
import os
import secrets
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QTimer
from PySide6.QtWidgets import QWidget

from engine.base.disk import write_text
from engine.base.i18n import T
from engine.base.problems import FileError
from engine.project.latest import entered_since
from engine.project.merging import merge
from engine.project.project import Project
from engine.project.storage import SUFFIX, load_project, save_project, stamp_of
from gui import dialogs
from gui.dialogs import Button
from gui.workbench import Workbench

INTERVAL_MS = 10_000
_ORIGIN = ".origin"  # beside a copy: the stamp and the path of the project's own file
_ENTRIES = ".entries"  # beside it too: what was entered at the faces since the copy, or else the file, was written


def _lock_of(copy: Path) -> QLockFile:
    """A running window holds its copy's lock. Qt takes a lock whose process has died for free."""
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock


def _recovered(copy: Path) -> tuple[Project, Path | None, str | None]:
    """With its own file, and the stamp that this had."""
    stamp = name = ""
    with suppress(OSError, ValueError):
        stamp, name = copy.with_suffix(_ORIGIN).read_text(encoding="utf-8").split("\n", 1)
    path, entries = Path(name) if name else None, copy.with_suffix(_ENTRIES)
    if copy.exists():
        project = load_project(copy)
    elif path and path.exists():
        stamp, project = stamp_of(path) or "", load_project(path)
    else:  # the entries are offered again once the file is back, as on a stick
        raise FileError(T("There is no file {path}.", path=name))
    if entries.exists():
        project = merge(project, load_project(entries)).project
    return project, path, stamp or None


class Recovery(QTimer):
    def __init__(self, bench: Workbench, window: QWidget) -> None:
        super().__init__(window)
        self._bench, self._window, self._folder = bench, window, bench.preferences.data_folder / "recovery"
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
        self._copy = self._folder / f"{secrets.token_hex(6)}{SUFFIX}"
        self._lock = _lock_of(self._copy)
        self._lock.tryLock(0)
        self._kept = Project()  # what the copy holds, or is being given
        self._copied: Project | None = None  # what the copy is known to hold
        self._entries_of: Project | None = None  # whose entries were last written
        self._followed = bench.document.opening, bench.document.saved
        self.timeout.connect(self.keep)
        bench.entered.connect(self._keep_entries)
        bench.document.listeners.append(self._follow_document)
        self.start(INTERVAL_MS)

    def _origin(self) -> str:
        return f"{self._bench.document.stamp or ''}\n{self._bench.document.path or ''}"

    def keep(self) -> None:
        bench, project = self._bench, self._bench.project_as_typed()
        if bench.tasks.is_running(self):
            return
        if project is bench.document.project and not bench.document.modified:
            self._forget()
        elif project is not self._kept:
            self._kept, origin = project, self._origin()
            done = partial(self._written, project, bench.document.opening)
            bench.tasks.start(self, "", lambda _: self._write(project, origin, SUFFIX), done)

    def _write(self, project: Project, origin: str, suffix: str) -> FileError | None:
        try:
            write_text(self._copy.with_suffix(_ORIGIN), origin)
            save_project(project, self._copy.with_suffix(suffix))
        except FileError as error:
            return error
        return None

    def _written(self, project: Project, opening: int, error: FileError | None) -> None:
        if error:
            self._kept = Project()
            self._complain(error)
            return
        self._copied = project
        if opening != self._bench.document.opening:
            self._drop_copy()
        if self._entries_of:
            self._write_entries()

    def _complain(self, error: FileError) -> None:
        logging.getLogger(__name__).warning("%s", error)
        self._bench.say(T("No recovery copy could be kept, so save your work often. {cause}", cause=str(error)))

    def _keep_entries(self) -> None:
        if self._entries_of is not self._bench.document.project:
            self._write_entries()

    def _write_entries(self) -> None:
        """At once, on this thread: the whole project would take too long, and the timer's next turn may never come."""
        document = self._bench.document
        project = self._entries_of = document.project
        on_disk = self._copied or (document.saved if document.path else None)
        error = None
        if not on_disk and not self._copy.exists():  # the entries would have nothing to be added to
            error = self._write(project, self._origin(), SUFFIX)
        if not error:
            error = self._write(entered_since(on_disk or Project(), project), self._origin(), _ENTRIES)
        if error:
            self._complain(error)

    def _follow_document(self) -> None:
        document, last = self._bench.document, self._entries_of
        opening, saved = self._followed
        self._followed = document.opening, document.saved
        if opening != document.opening:
            self._forget()
        elif saved is not document.saved and last:  # the copy may now be older than the file
            if not document.modified:
                self._forget()
                return
            self._drop_copy()
            self._write_entries()
        elif last and last.site.inputs["log"] is not document.project.site.inputs["log"]:
            self._write_entries()

    def _drop_copy(self) -> None:
        self._kept, self._copied = Project(), None
        with suppress(OSError):
            self._copy.unlink()

    def _forget(self) -> None:
        self._kept = Project()
        self._copied = self._entries_of = None
        self._remove(self._copy)

    @staticmethod
    def _remove(copy: Path) -> None:
        for suffix in (SUFFIX, _ENTRIES, _ORIGIN):
            with suppress(OSError):
                copy.with_suffix(suffix).unlink()

    def end(self) -> None:
        self.stop()
        self._remove(self._copy)
        self._lock.unlock()

    def offer(self) -> bool:
        """The newest first. A copy that is neither taken nor discarded is offered again next time."""
        files = [path for suffix in (SUFFIX, _ENTRIES) for path in self._folder.glob(f"*{suffix}")]
        times = {path.with_suffix(SUFFIX): path.stat().st_mtime for path in sorted(files, key=os.path.getmtime)}
        for copy in sorted(times, key=times.__getitem__, reverse=True):
            lock = _lock_of(copy)
            if copy != self._copy and lock.tryLock(0):
                try:
                    if self._offer(copy, times[copy]):
                        return True
                finally:
                    lock.unlock()
        return False

    def _offer(self, copy: Path, time: float) -> bool:
        try:
            project, path, stamp = _recovered(copy)
        except FileError as error:
            logging.getLogger(__name__).warning("%s", error)
            return False
        question = T(
            "TunnelRisk was not closed properly. Open the unsaved work of {time} ({name})?",
            time=f"{datetime.datetime.fromtimestamp(time):%Y-%m-%d %H:%M}",
            name=project.detail("tunnel") or T("New project"),
        )
        answer = dialogs.ask(self._window, question, Button.Open | Button.Discard | Button.Cancel)
        if answer == Button.Open:
            if project.site.inputs["log"]:
                self._bench.show_today()
            self._bench.document.reset(project, path, stamp, saved=False)
            failure = self._write(project, self._origin(), SUFFIX)
            self._written(project, self._bench.document.opening, failure)
            if failure:  # so the old copy must stay
                return True
        if answer != Button.Cancel:
            self._remove(copy)
        return answer == Button.Open
