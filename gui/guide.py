"""The user guide, in the window's language."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtWidgets import QDialog, QTextBrowser, QVBoxLayout, QWidget

import resources
from engine.base.i18n import current_language, tr

_WIDEST, _FRAME = 980, 60


class Guide(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("User guide"))
        self.resize(min(_WIDEST, parent.width()), parent.height() - 60)
        self.text, folder, language = QTextBrowser(), resources.FOLDER / "guide", current_language()
        self.text.setMarkdown((folder / f"{language}.md").read_text(encoding="utf-8"))
        for path in folder.glob(f"*-{language}.png"):
            picture = QImage.fromData(path.read_bytes())
            width, dots = min(picture.width(), self.width() - _FRAME), parent.devicePixelRatioF()
            picture = picture.scaledToWidth(round(width * dots), Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(dots)
            self.text.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(path.name), picture)
        QVBoxLayout(self).addWidget(self.text)
