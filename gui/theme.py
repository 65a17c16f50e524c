"""Fonts, colours, icons and Qt's own translations."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QBuffer, QLibraryInfo, QSize, QTranslator
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QImageReader, QPalette, QPixmap
from PySide6.QtWidgets import QApplication, QTableView

import resources
from engine.base.i18n import set_language
from engine.base.problems import Level
from engine.presentation.severity import Severity

FAMILY = "TunnelRisk Sans"
INK, FAINT_INK, PAPER, RULE, HEADER_FILL = "#111111", "#555b63", "#ffffff", "#9aa3ad", "#e6ebf1"
LEVEL_FILLS = {Level.NOTE: PAPER, Level.WARNING: "#fff3c4", Level.ERROR: "#fbd5d0"}
_ICON_PIXELS = 48


@dataclass(frozen=True)
class Colours:
    """Of the window. Grades and pictures are not among them, so that those look as they do on paper."""

    ink: str
    faint_ink: str
    base: str
    rule: str
    header_fill: str
    window: str
    highlight: str
    focus: str
    level_fills: Mapping[Level, str]
    level_inks: Mapping[Level, str]


LIGHT = Colours(
    ink=INK,
    faint_ink=FAINT_INK,
    base=PAPER,
    rule=RULE,
    header_fill=HEADER_FILL,
    window="#f1f3f5",
    highlight="#c5dcf5",
    focus="#1c5fa8",
    level_fills=LEVEL_FILLS,
    level_inks={Level.NOTE: FAINT_INK, Level.WARNING: "#8a6100", Level.ERROR: "#b3261e"},
)
DARK = Colours(
    ink="#eceff2",
    faint_ink="#b0b8c1",
    base="#1c2025",
    rule="#5b646e",
    header_fill="#333a43",
    window="#282d34",
    highlight="#284d75",
    focus="#7db4f0",
    level_fills={Level.NOTE: "#1c2025", Level.WARNING: "#4d3f0c", Level.ERROR: "#5c211c"},
    level_inks={Level.NOTE: "#b0b8c1", Level.WARNING: "#f0c552", Level.ERROR: "#ff9d94"},
)
screen = LIGHT


def fill_and_ink(severity: Severity | None) -> tuple[str, str]:
    """Of a box in the window. With no severity it looks like a header."""
    return (screen.header_fill, screen.ink) if severity is None else (severity.colour, severity.ink)


@cache
def load_fonts() -> None:
    """From their bytes: on Windows, FreeType cannot open a path with characters outside the code page."""
    for path in sorted((resources.FOLDER / "fonts").glob("*.ttf")):
        with suppress(OSError):  # the window can do with the system's, and a report says so
            QFontDatabase.addApplicationFontFromData(path.read_bytes())


def drawing_font(pixels: int, bold: bool = False) -> QFont:
    """A font that measures the same on every device, for what goes to both screen and paper."""
    font = QFont(FAMILY)
    font.setPixelSize(pixels)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def icon(name: str) -> QIcon:
    source = QBuffer()
    source.setData(
        (resources.FOLDER / "icons" / f"{name}.svg").read_bytes().replace(b"currentColor", screen.ink.encode())
    )
    reader = QImageReader(source, b"svg")
    reader.setScaledSize(QSize(_ICON_PIXELS, _ICON_PIXELS))
    return QIcon(QPixmap.fromImage(reader.read()))


def rule_grid(table: QTableView) -> None:
    """Qt draws a table's lines darker than the window, where a dark theme hides them."""
    if screen is DARK:
        table.setStyleSheet(f"QTableView {{ gridline-color: {screen.header_fill} }}")


def colour_in(is_dark: bool) -> None:
    """Whatever the system's theme is. Widgets that are already there must be made again."""
    global screen
    screen = DARK if is_dark else LIGHT
    palette, role = QPalette(QColor(screen.window), QColor(screen.window)), QPalette.ColorRole
    for own, colour in (
        (role.Highlight, screen.highlight),
        (role.Base, screen.base),
        (role.PlaceholderText, "#8a939d" if is_dark else "#777d85"),
        *((text, screen.ink) for text in (role.HighlightedText, role.Text, role.WindowText, role.ButtonText)),
    ):
        palette.setColor(own, QColor(colour))
    palette.setColor(QPalette.ColorGroup.Disabled, role.Base, QColor(screen.window))
    for text in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, text, QColor(screen.rule).lighter(125 if is_dark else 85))
    QApplication.setPalette(palette)


def dress(application: QApplication, is_dark: bool) -> None:
    load_fonts()
    application.setStyle("Fusion")
    colour_in(is_dark)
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
