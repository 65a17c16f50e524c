"""The report for the command line."""

from pathlib import Path

from PySide6.QtWidgets import QApplication

from engine.i18n import Text
from engine.progress import Progress
from engine.report import Report
from gui.report.layout import Pages, draw_figures
from gui.report.output import write_pdf
from gui.theme import load_fonts


def write_pdf_without_display(report: Report, path: Path) -> list[Text]:
    """Returns warnings."""
    if not QApplication.instance():
        QApplication(["tunnelrisk", "-platform", "offscreen"])
    load_fonts()
    pages = Pages(report, draw_figures(report), Progress())
    write_pdf(pages, path, Progress())
    return pages.warnings()
