"""Which chapters the full report has."""

from collections.abc import Collection

from PySide6.QtWidgets import QCheckBox, QDialog, QVBoxLayout, QWidget

from engine.base.i18n import T, tr
from engine.reports.full_report import CHAPTERS
from gui import theme
from gui.widgets import label, ok_and_cancel


class ChaptersDialog(QDialog):
    def __init__(self, chosen: Collection[str], empty: Collection[str], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Chapters of the report"))
        self.setMinimumWidth(380)
        self._boxes = {key: QCheckBox(str(title)) for key, title in CHAPTERS.items()}
        layout = QVBoxLayout(self)
        for key, box in self._boxes.items():
            box.setChecked(key in chosen and key not in empty)
            box.setEnabled(key not in empty)
            layout.addWidget(box)
        layout.addWidget(label(T("A slope study that has not been made is run first."), colour=theme.screen.faint_ink))
        buttons = ok_and_cancel(self)
        layout.addWidget(buttons)

    def chosen(self) -> list[str]:
        return [key for key, box in self._boxes.items() if box.isChecked() or not box.isEnabled()]
