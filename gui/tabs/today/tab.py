"""Brings the form, the decision and the pages of the face in front in step with the document."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from engine.base.i18n import T
from engine.base.progress import Progress
from engine.clearance.decisions import FaceDecision
from engine.clearance.faces_only import AtTheFaces, decide_faces
from engine.clearance.to_release import stretches_to_release
from engine.project.journal import Record
from engine.project.project import Project
from engine.project.shift import as_it_was_left, read_entry
from engine.project.topics import TOPICS, TUNNEL
from engine.reports.daily.state import new_decisions
from engine.site.faces import Face
from engine.site.log_table import CARRIED, CHAINAGE, INCIDENT, INVERT, LINING, RECORDED_BY
from engine.site.site import Site
from gui.commands.all import Commands
from gui.tabs.drafts import hand_on, key_of, standing_of
from gui.tabs.today.answer import CAUSES, RECORD, WHY, Answer, Content, content_of
from gui.tabs.today.face_bar import FaceBar
from gui.tabs.today.form import EntryForm
from gui.tabs.today.photo_view import show_photos
from gui.tabs.today.record import RecordView
from gui.tabs.welcome import Welcome
from gui.widgets import button, focus_next
from gui.workbench import Workbench

_INTRODUCTION = T(
    "Enter each face once a shift, and see at once whether it may go on. Start by saying where a face stands, or "
    "import the site's face log."
)


@dataclass(frozen=True)
class _Decided:
    found: AtTheFaces
    site: Site  # the whole one, which changes with the date
    records: Sequence[Record]  # of the decisions that the record lacks


class _Asked(NamedTuple):
    """What a decision was started for. Until it comes, the tab shows none."""

    project: Project
    site: Site


class TodayTab(QStackedWidget):
    def __init__(self, bench: Workbench, commands: Commands) -> None:
        super().__init__()
        self._bench, self._commands = bench, commands
        self._last: _Decided | None = None
        self._wanted_face: int | None = None
        self._opening: int | None = None  # of the document that the form was filled from
        self._asked: _Asked | None = None
        starters = (
            (T("New face…"), commands.shift.add_face),
            (T("&Import Excel…"), commands.imports.choose_and_import),
            (T("Open the made-up example t&unnel"), commands.project.open_example),
        )
        self._welcome, self._content = Welcome(T("Today"), "", _INTRODUCTION, starters), QWidget()
        record = RecordView(self._correct, commands.reports.reprint, partial(show_photos, bench, self))
        self.faces, self.form = FaceBar(), EntryForm(bench.drafts, commands.shift.choose_photos)
        self.answer = Answer(record, lambda: commands.reports.notice(self.faces.currentIndex()), self.release)
        layout, bar, splitter = QVBoxLayout(self._content), QHBoxLayout(), QSplitter(Qt.Orientation.Horizontal)
        bar.addWidget(self.faces, 1)
        bar.addWidget(button(T("New face…"), commands.shift.add_face))
        bar.addWidget(button(T("The whole log"), lambda: bench.show(TUNNEL, "log")))
        splitter.addWidget(self.form)
        splitter.addWidget(self.answer)
        splitter.setChildrenCollapsible(False)
        splitter.setSizes([400, 950])
        bench.preferences.keep_sizes(splitter, "today")
        layout.setContentsMargins(4, 4, 4, 2)
        layout.setSpacing(0)
        layout.addLayout(bar)
        layout.addWidget(splitter, 1)
        self.addWidget(self._welcome)
        self.addWidget(self._content)
        self.faces.currentChanged.connect(self._turn)
        self.answer.page_bar.currentChanged.connect(self._build_page)
        self.form.save_asked.connect(self._save)
        self.form.draft_changed.connect(self._show_decision)
        bench.drafts_dropped.connect(self.form.clear)
        bench.minute_passed.connect(self.follow_document)  # a look runs out at midnight

    @property
    def _current(self) -> _Decided | None:
        """The last decision, unless the inputs or the date have changed, or a study has been run since."""
        project, last = self._bench.document.project, self._last
        if last is None or not project.has_inputs_of(last.found.project) or project.site is not last.site:
            return None
        used = last.found.assessments
        latest = (self._bench.current(TOPICS[key]) for key in used if not TOPICS[key].reads_site)
        has_used_all = all(one is None or any(one is own for own in used.values()) for one in latest)
        return last if has_used_all else None

    @property
    def decided(self) -> FaceDecision | None:
        faces = self._current.found.clearance.faces if self._current else ()
        return faces[self.faces.currentIndex()] if faces else None

    def next_pane(self) -> None:
        answer = self.answer
        focus_next([self.form, answer.notice, answer.page_bar, answer.page, answer.record, self.faces, self._welcome])

    def follow_document(self) -> None:
        bench, project = self._bench, self._bench.document.project
        if current := self._current:
            bench.tasks.cancel(self)
            if self._asked or current.found.project is not project:  # after an undo, or with more on record
                is_back, self._asked = bool(self._asked), None
                self._last = replace(current, found=replace(current.found, project=project))
                if is_back:
                    self._show_faces()
                elif self._page == RECORD:
                    self._build_page()
        elif bench.face is not None and not self._is_deciding(project):
            self._decide(project)

    def _is_deciding(self, project: Project) -> bool:
        asked = self._asked if self._bench.tasks.is_running(self) else None
        return bool(asked and asked.project is project and asked.site is project.site)

    @property
    def _page(self) -> int:
        return self.answer.page_bar.currentIndex()

    def _decide(self, project: Project) -> None:
        bench, site, by = self._bench, project.site, self._bench.document.user
        key, page = self.faces.key, self._page
        known = dict(self._last.found.assessments) if self._last else {}
        known |= {name: one for name in bench.assessments if (one := bench.current(TOPICS[name]))}
        self._asked = _Asked(project, site)
        self.setCurrentWidget(self._content if site.inputs["faces"] or site.inputs["log"] else self._welcome)
        self.faces.show_no_decisions()
        self.answer.show_nothing()
        bench.tasks.cancel(self.answer)
        self.form.setEnabled(self._opening == bench.document.opening)  # it must not carry another project's rock

        def work(progress: Progress) -> tuple[_Decided, Content | None]:
            found = decide_faces(project, known, progress, fully=True)
            own = next((one for one in found.clearance.faces if key in (key_of(one.face), None)), None)
            content = content_of(page, found, own) if own else None
            return _Decided(found, site, new_decisions(project, found.clearance, by)), content

        def done(outcome: tuple[_Decided, Content | None]) -> None:
            self._last, content = outcome
            self._asked = None
            made = self._last.found.assessments
            bench.take_assessments({name: one for name, one in made.items() if not TOPICS[name].reads_site})
            if not self._current:
                return
            self._show_faces(content if (key, page) == (self.faces.key, self._page) else None)
            if bench.document.done or bench.document.undone:  # merely looking changes no project
                self._commands.shift.put_on_record(self._take_records())

        bench.tasks.start(self, T("Assessing"), work, done)

    def _take_records(self) -> Sequence[Record]:
        if not (current := self._current):
            return ()
        self._last = replace(current, records=())
        return current.records

    def _show_faces(self, content: Content | None = None) -> None:
        assert self._last
        faces = self._last.found.clearance.faces
        self.setCurrentWidget(self._content if faces else self._welcome)
        hand_on(self._bench.drafts, faces)
        self.faces.show_faces(faces, self._bench.drafts)
        if self._opening != self._bench.document.opening or not self.form.isEnabled():
            self._opening = self._bench.document.opening
            self.form.setEnabled(True)
            if self._bench.face is not None:
                self.form.setFocus()
        self._show_face(content)
        if (wanted := self._wanted_face) is not None:
            self._wanted_face = None
            self.faces.setCurrentIndex(wanted)

    def turn_to(self, face: int) -> None:
        """Now, or as soon as the faces have been decided."""
        if self._current and not self._asked:
            self.faces.setCurrentIndex(face)
        else:
            self._wanted_face = face

    def _turn(self) -> None:
        self._show_face()
        if not self.faces.hasFocus():
            self.form.setFocus()

    def _show_face(self, content: Content | None = None) -> None:
        if self._bench.face is not None:
            self._bench.face = max(self.faces.currentIndex(), 0)
        if not (found := self._face_now()):
            return
        site, face = found
        as_left = as_it_was_left(site, face)
        as_left[RECORDED_BY.key] = self._bench.preferences.user or as_left.get(RECORDED_BY.key)
        self.form.start(key_of(face), face.chainage, bool(face.side), as_left)
        self._show_decision()
        if content:
            self.answer.show_content(content)
        else:
            self._build_page()

    def _face_now(self) -> tuple[Site, Face] | None:
        site = self._current.found.clearance.site if self._current else self._bench.document.project.site
        return next(((site, face) for face in site.faces if key_of(face) == self.faces.key), None)

    def _show_decision(self) -> None:
        if self._current and (decided := self.decided):
            can_release = bool(stretches_to_release(self._current.found.clearance.site, decided))
            drafts = self._bench.drafts
            self.answer.show_decision(decided, standing_of(decided, drafts), can_release, self.faces.key in drafts)
            self.faces.show_faces(self._current.found.clearance.faces, drafts)

    def _build_page(self) -> None:
        self.answer.clear_page()
        if (current := self._current) and (decided := self.decided):
            work = partial(content_of, self._page, current.found, decided)
            self._bench.tasks.start(self.answer, T("Assessing"), lambda _: work(), self.answer.show_content)

    def _save(self) -> None:
        if not (found := self._face_now()):
            return
        site, face = found
        before = {**as_it_was_left(site, face), CHAINAGE.key: face.chainage}
        cells, problems = read_entry(site, face, self.form.typed(), before)
        self.form.complain(problems)
        if problems:
            return
        self._bench.drafts.pop(self.faces.key, None)
        kept = {column.key: cells[column.key] for column in (*CARRIED, INVERT, LINING, RECORDED_BY)}
        self.form.start(self.faces.key, str(cells[CHAINAGE.key]), bool(face.side), kept)
        self.form.setFocus()
        self.answer.page_bar.blockSignals(True)
        self.answer.page_bar.setCurrentIndex(CAUSES if cells[INCIDENT.key] else WHY)
        self.answer.page_bar.blockSignals(False)
        self._commands.shift.enter(cells, self._take_records())

    def release(self) -> None:
        if self._current and (decided := self.decided) and self.answer.release.isEnabled():
            self._commands.shift.release(self._current.found.clearance.site, decided)

    def _correct(self, row: int) -> None:
        if found := self._face_now():
            self._commands.shift.correct(*found, row)
