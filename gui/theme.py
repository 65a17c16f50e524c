"""Fonts, colours and Qt's own translations."""

from functools import cache

from PySide6.QtCore import QLibraryInfo, QTranslator
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPalette
from PySide6.QtWidgets import QApplication

import resources
from engine.base.i18n import set_language
from engine.base.problems import Level

FAMILY = "TunnelRisk Sans"
INK, FAINT_INK, PAPER, RULE, HEADER_FILL = "#111111", "#555b63", "#ffffff", "#9aa3ad", "#e6ebf1"
LEVEL_FILLS = {Level.NOTE: PAPER, Level.WARNING: "#fff3c4", Level.ERROR: "#fbd5d0"}
LEVEL_INKS = {Level.NOTE: FAINT_INK, Level.WARNING: "#8a6100", Level.ERROR: "#b3261e"}


@cache
def load_fonts() -> None:
    for path in sorted((resources.FOLDER / "fonts").glob("*.ttf")):
        QFontDatabase.addApplicationFont(str(path))


def drawing_font(pixels: int, bold: bool = False) -> QFont:
    """A font that measures the same on every device, for what goes to both screen and paper."""
    font = QFont(FAMILY)
    font.setPixelSize(pixels)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def dress(application: QApplication) -> None:
    load_fonts()
    application.setStyle("Fusion")
    # Light under any system theme, so that the grades' colours mean on screen what they mean on paper.
    palette = QPalette(QColor("#f1f3f5"), QColor("#f1f3f5"))
    for role, colour in (
        (QPalette.ColorRole.Highlight, "#c5dcf5"),
        (QPalette.ColorRole.HighlightedText, INK),
        (QPalette.ColorRole.Base, PAPER),
    ):
        palette.setColor(role, QColor(colour))
    palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole.Base, QColor("#f1f3f5"))
    application.setPalette(palette)
    font = QFont(FAMILY)
    font.setPointSizeF(max(application.font().pointSizeF(), 9))
    application.setFont(font)
    application.setWindowIcon(QIcon(str(resources.FOLDER / "icon.svg")))


@cache
def _qt_chinese() -> QTranslator:
    translator = QTranslator(QApplication.instance())
    translator.load("qtbase_zh_CN", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath))
    return translator


def speak(language: str) -> None:
    """Sets the language of our own messages and of the standard dialogs."""
    set_language(language)
    (QApplication.installTranslator if language == "zh" else QApplication.removeTranslator)(_qt_chinese())
