"""The report for the command line."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from engine.base.i18n import Text
from engine.base.progress import Progress
from engine.reports.report import Report
from gui.report.layout import Pages, draw_figures
from gui.report.output import docx_writer, write_pdf
from gui.theme import load_fonts

# Qt's complaints that it cannot size or scale a window, of which none is shown.
_ABOUT_WINDOWS = re.compile("propagateSizeHints|Dpi")


def hidden_application() -> QApplication:
    if isinstance(running := QApplication.instance(), QApplication):
        return running
    qInstallMessageHandler(lambda _, __, text: None if _ABOUT_WINDOWS.search(text) else print(text, file=sys.stderr))
    # On Windows only the native platform knows the system's fonts, and the display's scale is not to count.
    platform = "windows:dpiawareness=0" if sys.platform == "win32" else "offscreen"
    return QApplication(["tunnelrisk", "-platform", platform])


def write_without_display(reports: Sequence[Report], pdf: Path | None, word: Path | None = None) -> list[Text]:
    """Returns warnings."""
    hidden_application()
    load_fonts()
    pages = Pages(reports, draw_figures(reports[0]), Progress())
    if pdf:
        write_pdf(pages, pdf, Progress())
    if word:
        docx_writer(pages)(word, Progress())
    return pages.warnings()
