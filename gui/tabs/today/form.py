"""Today's entry for one face, filled in from the last."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from engine.base.i18n import T, tr
from engine.base.problems import Level, Problem
from engine.project.photos import names_in
from engine.site import log_table as log
from engine.site.ground_table import METHOD
from engine.tables.columns import Cell
from gui import theme
from gui.fields import Fields
from gui.widgets import button, label

_ADVANCE = replace(
    log.CHAINAGE, name=T("Advance or chainage"), help=T("Metres dug since the last entry, or the face's chainage.")
)
_BEHIND = [
    replace(column, help=T("The chainage that it has reached, or the metres that it has gained, such as +12."))
    for column in (log.INVERT, log.LINING)
]
_COLUMNS = (
    *(_ADVANCE, log.DIRECTION, *log.GROUND_COLUMNS, *_BEHIND, log.INCIDENT, log.INCIDENT_AT, log.REMARKS),
    *(log.RECORDED_BY, log.DATE, *log.PRACTICE_COLUMNS),
)
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class EntryForm(QWidget):
    """What is typed and not yet saved is kept in `drafts`, so that it outlasts a look at another face."""

    save_asked = Signal()
    draft_changed = Signal()

    def __init__(self, drafts: dict[Hashable, dict[str, str]], choose_photos: Callable[[], list[str]]) -> None:
        super().__init__()
        self._drafts, self._choose_photos = drafts, choose_photos
        self._face: Hashable = None
        self._as_left: Mapping[str, str] = {}
        self._photos: list[str] = []
        self.fields, self.complaint = Fields(_COLUMNS), label(colour=theme.screen.level_inks[Level.ERROR])
        self.practice, self.photo_button = QCheckBox(tr("Show the crew's practice")), button("", self._add_photos)
        hints = {log.DATE: T("now"), log.INCIDENT: T("none"), log.INCIDENT_AT: T("at the face")}
        for column, hint in (hints | dict.fromkeys((METHOD, *log.PRACTICE_COLUMNS), T("the site's usual"))).items():
            self.fields.lines[column.key].setPlaceholderText(str(hint))
        content, scroll, bar = QWidget(), QScrollArea(widgetResizable=True), QHBoxLayout()
        inner, layout = QVBoxLayout(content), QVBoxLayout(self)
        inner.setContentsMargins(0, 0, 4, 0)
        inner.addWidget(self.fields)
        inner.addWidget(self.practice)
        inner.addStretch()
        scroll.setWidget(content)
        scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        save = button(T("Save the entry"), self.save_asked.emit)
        save.setDefault(True)
        for one, share in ((save, 1), (self.photo_button, 0), (button(T("Start again"), self.clear), 0)):
            bar.addWidget(one, share)
        layout.setContentsMargins(4, 4, 4, 0)
        layout.addWidget(scroll, 1)
        layout.addWidget(self.complaint)
        layout.addLayout(bar)
        self.setFocusProxy(self.fields.lines[_ADVANCE.key])
        self.fields.edited.connect(self._keep_draft)
        self.practice.toggled.connect(self._show_practice)
        self._show_practice(False)

    def _show_practice(self, shown: bool) -> None:
        for column in log.PRACTICE_COLUMNS:
            self.fields.show_field(column.key, shown or bool(self.fields.lines[column.key].text()))

    def start(self, face: Hashable, chainage: str, knows_direction: bool, as_left: Mapping[str, Cell]) -> None:
        if face != self._face:
            self.complain([])
        self._face, self._as_left = face, self.fields.texts_of(as_left)
        self.fields.lines[_ADVANCE.key].setPlaceholderText(tr("metres from {chainage}", chainage=chainage))
        self.fields.show_field(log.DIRECTION.key, not knows_direction)
        self.show_draft()

    def show_draft(self) -> None:
        draft = self._drafts.get(self._face, {})
        self.fields.fill({**self._as_left, **draft})
        self._photos = names_in(draft.get(log.PHOTOS.key))
        count = len(self._photos)
        self.photo_button.setText(tr("Photographs ({count})…", count=count) if count else tr("Photographs…"))
        self._show_practice(self.practice.isChecked())

    def typed(self) -> dict[str, str]:
        return {**self.fields.typed(), log.PHOTOS.key: " ".join(self._photos)}

    def _keep_draft(self) -> None:
        had_draft = self._drafts.pop(self._face, None) is not None
        if draft := {key: text for key, text in self.typed().items() if text != self._as_left.get(key, "")}:
            self._drafts[self._face] = draft
        if had_draft != bool(draft):
            self.draft_changed.emit()

    def _add_photos(self) -> None:
        self._photos = list(dict.fromkeys([*self._photos, *self._choose_photos()]))
        self._keep_draft()
        self.show_draft()

    def complain(self, problems: Sequence[Problem]) -> None:
        self.complaint.setText(str(self.fields.mark(problems)))
        self.complaint.setVisible(bool(problems))

    def clear(self) -> None:
        self._drafts.pop(self._face, None)
        self.complain([])
        self.show_draft()
        self.setFocus()
        self.draft_changed.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ENTER:
            self.save_asked.emit()
        else:
            super().keyPressEvent(event)
