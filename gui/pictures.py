"""Copying and saving a plot or a diagram."""

from collections.abc import Callable

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from engine.base.disk import replacing
from engine.base.i18n import T, tr
from engine.base.problems import FileError
from gui import dialogs
from gui.preferences import Preferences
from gui.theme import PAPER
from gui.widgets import action, popup_menu

ENLARGEMENT = 3
_LONGEST_SIDE = 8000


def least_scale(view: QWidget) -> float:
    """At which a picture's lettering can still be read. A display that enlarges has dots to spare."""
    return 0.75 / min(view.devicePixelRatioF(), 1.5)


def image_of(width: float, height: float, paint: Callable[[QPainter], None], scale: float = ENLARGEMENT) -> QImage:
    scale = min(scale, _LONGEST_SIDE / max(width, height))
    image = QImage(round(scale * width), round(scale * height), QImage.Format.Format_RGB32)
    image.fill(PAPER)
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        paint(painter)
    return image


def png_of(image: QImage) -> bytes:
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def menu_for(view: QWidget, image: Callable[[], QImage]) -> QMenu:
    menu = popup_menu(view)
    menu.addAction(action(menu, T("&Copy picture"), lambda: QApplication.clipboard().setImage(image())))
    menu.addAction(action(menu, T("&Save picture…"), lambda: _save(view.window(), image())))
    return menu


def _save(window: QWidget, image: QImage) -> None:
    suggestion = Preferences().folder / (tr("Figure") + ".png")
    if path := dialogs.file_to_write(window, T("Save the picture"), suggestion, T("Pictures")):
        try:
            with replacing(path) as draft:
                draft.write_bytes(png_of(image))
        except FileError as error:
            dialogs.tell(window, [str(error)])
