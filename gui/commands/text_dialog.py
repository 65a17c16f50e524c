"""The parts of the report that the engineer writes."""

from PySide6.QtWidgets import QDialog, QHBoxLayout, QPlainTextEdit, QTabWidget, QVBoxLayout, QWidget

from engine.base.i18n import T
from engine.methods.risk.inputs.tables import CONCLUSION, MATRIX_SOURCE, TEXTS, WRITTEN, WRITTEN_ON
from engine.reports.assessment.subject import Subject
from engine.tables.columns import Cell
from gui import theme
from gui.widgets import button, label, ok_and_cancel

_PARTS = (*WRITTEN, MATRIX_SOURCE)


class TextDialog(QDialog):
    def __init__(self, subject: Subject, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(str(TEXTS.title))
        self.resize(760, min(520, parent.height() - 20))
        self._subject, self.parts = subject, QTabWidget()
        self._drafts = {key: "\n".join(map(str, lines)) for key, lines in subject.drafts.items()}
        self.editors = {part.key: QPlainTextEdit(tabChangesFocus=True) for part in _PARTS}
        self._read = set[str]()
        for part in _PARTS:
            editor = self.editors[part.key]
            editor.setPlainText(subject.written(part) or self._drafts.get(part.key, ""))
            editor.setPlaceholderText(str(part.help))
            editor.setAccessibleName(str(part.name))
            self.parts.addTab(editor, str(part.name))
        about = T("Each line is a paragraph. A draft that you leave as it is goes on following the results.")
        self.redraft = button(T("Start again from the draft"), self._redraft)
        self.redraft.setAutoDefault(False)
        bar, layout = QHBoxLayout(), QVBoxLayout(self)
        bar.addWidget(self.redraft)
        bar.addWidget(ok_and_cancel(self), 1)
        layout.addWidget(label(about, colour=theme.screen.faint_ink))
        layout.addWidget(self.parts, 1)
        layout.addLayout(bar)
        self.parts.currentChanged.connect(self._turn)
        self._turn()

    @property
    def _key(self) -> str:
        return _PARTS[self.parts.currentIndex()].key

    def _turn(self) -> None:
        self._read.add(self._key)
        self.redraft.setEnabled(self._key in self._drafts)

    def _redraft(self) -> None:
        """In a way that Ctrl+Z takes back."""
        self.editors[self._key].selectAll()
        self.editors[self._key].insertPlainText(self._drafts[self._key])

    def cells(self) -> dict[str, dict[int, Cell]]:
        texts = {part: self.editors[part.key].toPlainText() for part in _PARTS}
        cells = {
            part.key: None if text == self._drafts.get(part.key) else part.accept(text) for part, text in texts.items()
        }
        if CONCLUSION.key in self._read:
            cells[WRITTEN_ON.key] = cells[CONCLUSION.key] and self._subject.mark
        return {key: {0: cell} for key, cell in cells.items()}
