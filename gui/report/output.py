"""Puts laid-out pages into a PDF file or onto a printer."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPainter, QPdfWriter

from engine import VERSION
from engine.files.disk import replacing
from engine.i18n import T
from engine.problems import FileError
from engine.progress import Progress
from gui.report.layout import DOTS_PER_INCH, PAGE_HEIGHT, PAGE_WIDTH, Pages

A4 = QPageSize.PageSizeId.A4


def paint_pages(pages: Pages, device: QPagedPaintDevice, numbers: Sequence[int], progress: Progress) -> None:
    painter = QPainter()
    if not painter.begin(device):
        raise FileError(T("The printer did not take the job. Check it, or save the report as PDF."))
    try:
        for count, number in enumerate(numbers):
            progress.report(count / len(numbers))
            if count:
                device.newPage()
            scale = min(device.width() / PAGE_WIDTH, device.height() / PAGE_HEIGHT)
            painter.save()
            painter.scale(scale, scale)
            pages.paint(painter, number)
            painter.restore()
    finally:
        painter.end()


def write_pdf(pages: Pages, path: Path, progress: Progress) -> None:
    buffer = QBuffer()  # Qt would not tell of a full disk
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(DOTS_PER_INCH)  # a plot's lines are as wide as so many of the device's dots
    writer.setTitle(str(pages.report.title))
    writer.setCreator(f"TunnelRisk {VERSION}")
    paint_pages(pages, writer, range(len(pages)), progress)
    with replacing(path) as draft:
        draft.write_bytes(buffer.data().data())
