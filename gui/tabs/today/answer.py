"""The decision at a face, and the pages under it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QFrame, QHBoxLayout, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from engine.base.i18n import T, Words
from engine.clearance.decisions import FaceDecision
from engine.clearance.faces_only import AtTheFaces
from engine.presentation.blocks import Block, Caution
from engine.presentation.severity import Severity
from engine.reports.daily.ahead import ahead_page
from engine.reports.daily.behind import behind_page
from engine.reports.daily.causes import causes_page
from engine.reports.daily.decision import decision_page, term_words
from engine.reports.daily.timeline import Event, events_at
from engine.reports.summary import provenance_cautions
from gui import theme
from gui.results.blocks import BlockList
from gui.tabs.drafts import Standing
from gui.tabs.today.record import RecordView
from gui.widgets import button, label

_TITLES = (T("Why"), T("Look ahead"), T("Behind the face"), T("Likely causes"), T("The record"))
WHY, AHEAD, BEHIND, CAUSES, RECORD = range(len(_TITLES))


class Content(NamedTuple):
    """The record's page has events, and every other has blocks."""

    blocks: Sequence[Block] = ()
    events: Sequence[Event] = ()


def content_of(page: int, found: AtTheFaces, decided: FaceDecision) -> Content:
    project, clearance = found.project, found.clearance
    if page == RECORD:
        return Content(events=events_at(project, clearance.site, decided.face))
    if page == WHY:
        cautions: Sequence[Caution] = provenance_cautions(project, found.assessments)
        return Content(decision_page(project, clearance, decided, cautions))
    if page == BEHIND:
        return Content(behind_page(clearance.site, decided.face))
    return Content((ahead_page if page == AHEAD else causes_page)(clearance, decided))


class Answer(QWidget):
    def __init__(self, record: RecordView, notice: Callable[[], None], release: Callable[[], None]) -> None:
        super().__init__()
        self.decision, self.term, self._banner = label(), label(), QFrame()
        self.notice, self.release = button(T("Notice…"), notice), button(T("Release…"), release)
        self.page_bar, self._pages = QTabBar(expanding=False), QStackedWidget()
        self.page, self.record = BlockList(), record
        font = self.decision.font()
        font.setPointSize(18)
        font.setBold(True)
        self.decision.setFont(font)
        self._banner.setObjectName("banner")
        words, top, buttons, layout = QVBoxLayout(self._banner), QHBoxLayout(), QVBoxLayout(), QVBoxLayout(self)
        words.setSpacing(0)
        words.setContentsMargins(10, 4, 10, 6)
        for box, parts in ((words, (self.decision, self.term)), (buttons, (self.notice, self.release))):
            for part in parts:
                box.addWidget(part)
        top.addWidget(self._banner, 1)
        top.addLayout(buttons)
        for title in _TITLES:
            self.page_bar.addTab(str(title))
        self._pages.addWidget(self.page)
        self._pages.addWidget(record)
        layout.setContentsMargins(4, 4, 4, 0)
        layout.setSpacing(2)
        layout.addLayout(top)
        layout.addWidget(self.page_bar)
        layout.addWidget(self._pages, 1)

    def _announce(self, words: Words, term: Words, severity: Severity | None) -> None:
        fill, ink = theme.fill_and_ink(severity)
        self._banner.setStyleSheet(f"#banner {{ background: {fill}; border-radius: 3px }} QLabel {{ color: {ink} }}")
        self.decision.setText(str(words))
        self.term.setText(str(term))

    def show_nothing(self) -> None:
        """No word of the old decision stays in view."""
        self._announce("…", T("Out of date: the inputs have changed since this result."), None)
        self.notice.setEnabled(False)
        self.release.setEnabled(False)
        self.clear_page()

    def clear_page(self) -> None:
        self.page.show_blocks([])
        self.record.show_events([])

    def show_decision(self, decided: FaceDecision, standing: Standing, can_release: bool, has_draft: bool) -> None:
        term = T("Save the entry to see what follows from it.") if standing.severity is None else term_words(decided)
        self._announce(standing.words, term, standing.severity)
        self.notice.setEnabled(not has_draft)
        self.release.setEnabled(can_release)

    def show_content(self, content: Content) -> None:
        is_record = self.page_bar.currentIndex() == RECORD
        self._pages.setCurrentWidget(self.record if is_record else self.page)
        if is_record:
            self.record.show_events(content.events)
        else:
            self.page.show_blocks(content.blocks)
