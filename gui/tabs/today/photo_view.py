"""An entry's photographs. They are read from the disk only when they are asked for."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QImage, QImageReader, QPixmap
from PySide6.QtWidgets import QDialog, QScrollArea, QVBoxLayout, QWidget

from engine.base.i18n import T, tr
from engine.project.photos import find
from gui.widgets import label
from gui.workbench import Workbench

_LARGEST = QSize(960, 960)


def _read(path: Path | None) -> QImage:
    if path is None:
        return QImage()
    reader = QImageReader(str(path))
    reader.setAutoTransform(True)  # a phone stores its pictures on their side
    reader.setScaledSize(reader.size().scaled(reader.size().boundedTo(_LARGEST), Qt.AspectRatioMode.KeepAspectRatio))
    return reader.read()


class PhotoView(QDialog):
    def __init__(self, pictures: Sequence[tuple[str, QImage]], folder: Path, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Photographs"))
        content, scroll = QWidget(), QScrollArea(widgetResizable=True)
        inner = QVBoxLayout(content)
        for name, image in pictures:
            inner.addWidget(shown := label(T("{path} is missing or cannot be read.", path=str(folder / name))))
            if not image.isNull():
                shown.setPixmap(QPixmap.fromImage(image))
        scroll.setWidget(content)
        QVBoxLayout(self).addWidget(scroll)
        self.resize(_LARGEST.width() + 70, parent.height() - 40)


def show_photos(bench: Workbench, parent: QWidget, names: Sequence[str]) -> None:
    folders = bench.photo_folders
    bench.tasks.start(
        PhotoView,
        T("Opening"),
        lambda _: [(name, _read(find(name, folders))) for name in names],
        lambda pictures: PhotoView(pictures, folders[0], parent.window()).open(),
    )
