"""The line in which a table is filtered."""

from PySide6.QtWidgets import QLineEdit

from engine.base.i18n import tr
from gui.widgets import label


class FilterLine(QLineEdit):
    """Its `count` is to stand beside it."""

    def __init__(self) -> None:
        super().__init__(clearButtonEnabled=True)
        self.setPlaceholderText(tr("Show only rows with these words"))
        self.setAccessibleName(self.placeholderText())
        self.count = label(bold=True)
        self.count.setWordWrap(False)

    def show_hidden(self, count: int) -> None:
        self.count.setText(tr("Rows that the filter hides: {count}", count=count) if count else "")
