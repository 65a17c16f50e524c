"""The project's details, which head every report."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from engine.project import DETAILS, Project
from engine.tables.table import Table


class DetailsDialog(QDialog):
    def __init__(self, project: Project, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(str(DETAILS.title))
        self.setMinimumWidth(520)
        self.lines = {column.key: QLineEdit(project.detail(column.key)) for column in DETAILS.columns}
        layout = QFormLayout(self)
        for column in DETAILS.columns:
            self.lines[column.key].setPlaceholderText(str(column.help))
            layout.addRow(str(column.name), self.lines[column.key])
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout.addRow(buttons)

    def details(self) -> Table:
        return Table({column.key: (column.accept(self.lines[column.key].text()),) for column in DETAILS.columns})
