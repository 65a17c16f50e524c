"""The user guide, in the window's language."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QTextBrowser, QVBoxLayout, QWidget

import resources
from engine.base.i18n import current_language, tr


class Guide(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("User guide"))
        self.resize(min(820, parent.width()), parent.height() - 60)
        self.text = QTextBrowser()
        self.text.setMarkdown((resources.FOLDER / "guide" / f"{current_language()}.md").read_text(encoding="utf-8"))
        QVBoxLayout(self).addWidget(self.text)
