"""The project's details, which head every report."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from engine.base.i18n import T, joined, tr
from engine.project.project import Project
from engine.tables.chainage import parse_chainage
from engine.tables.details import DETAILS
from engine.tables.table import Table
from gui import dialogs
from gui.pictures import png_of
from gui.widgets import button, ok_and_cancel

_LARGEST_LOGO = QSize(900, 400)


class DetailsDialog(QDialog):
    def __init__(self, project: Project, folder: Path, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(str(DETAILS.title))
        self.setMinimumWidth(520)
        self.lines = {column.key: QLineEdit(project.detail(column.key)) for column in DETAILS.columns}
        layout = QFormLayout(self)
        for column in DETAILS.columns:
            self.lines[column.key].setPlaceholderText(str(column.help))
            layout.addRow(str(column.name), self.lines[column.key])
        self._logo, self._folder, self._logo_button = project.logo, folder, button("", self._change_logo)
        self._logo_button.setAutoDefault(False)
        self._show_logo()
        layout.addRow(tr("Logo"), self._logo_button)
        buttons = ok_and_cancel(self)
        layout.addRow(buttons)
        if not project.detail("tunnel"):  # the one that a notice needs
            self.lines["tunnel"].setFocus()

    def _show_logo(self) -> None:
        picture = QPixmap()
        picture.loadFromData(self._logo)
        self._logo_button.setIcon(picture)
        self._logo_button.setText(tr("Remove the logo") if self._logo else tr("Choose a logo…"))

    def _change_logo(self) -> None:
        if self._logo:
            self._logo = b""
        elif path := dialogs.file_to_open(self, T("Logo"), self._folder, T("Pictures"), "*.png *.jpg *.jpeg *.bmp"):
            if (image := QImage(str(path))).isNull():
                dialogs.tell(self, [T("{name} is not a picture that can be read.", name=path.name)])
                return
            size = image.size().boundedTo(_LARGEST_LOGO)
            self._logo = png_of(
                image.scaled(size, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation)
            )
        self._show_logo()

    def accept(self) -> None:
        for key in ("start", "end"):
            if (text := self.lines[key].text().strip()) and not parse_chainage(text):
                self.lines[key].setFocus()
                message = T("“{text}” is not a chainage. Write it as K12+850, or in metres.", text=text)
                dialogs.tell(self, [joined((DETAILS.by_key[key].name, message), ": ")])
                return
        super().accept()

    def edited(self, project: Project) -> Project:
        details = Table({column.key: (column.accept(self.lines[column.key].text()),) for column in DETAILS.columns})
        return replace(project, details=details, logo=self._logo)
