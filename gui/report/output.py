"""Puts laid-out pages into a PDF or Word file, or onto a printer."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter

from engine import VERSION
from engine.base.disk import replacing
from engine.base.i18n import T
from engine.base.problems import FileError
from engine.base.progress import Progress
from engine.presentation.drawing import WIDTH, Drawing
from engine.presentation.figures import Figure
from engine.reports.paper import PORTRAIT, Sheet
from gui.painting import paint_drawing
from gui.pictures import image_of, png_of
from gui.report.layout import DOTS_PER_INCH, Drawings, Pages, draw_figures
from gui.report.setting import replay

A4 = QPageSize.PageSizeId.A4
NOT_TAKEN = T("The printer did not take the job. Check it, or save the report as PDF.")
_PLOT_SCALE = 2


def _turn(device: QPagedPaintDevice, sheet: Sheet) -> None:
    """A PDF has pages that lie on their side. A printer gets them turned on its upright paper."""
    if isinstance(device, QPdfWriter):
        ways = QPageLayout.Orientation
        device.setPageOrientation(ways.Landscape if sheet.width > sheet.height else ways.Portrait)


def paint_pages(
    pages: Pages,
    device: QPagedPaintDevice,
    numbers: Sequence[int],
    progress: Progress,
    abort: Callable[[], object] = lambda: None,
) -> None:
    """`abort` is called on a failure or a cancellation, before the job would be ended and so sent."""
    painter = QPainter()
    _turn(device, pages.sheet(numbers[0]) if numbers else PORTRAIT)
    if not painter.begin(device):
        raise FileError(NOT_TAKEN)
    try:
        for count, number in enumerate(numbers):
            progress.report(count / len(numbers))
            sheet = pages.sheet(number)
            if count:
                _turn(device, sheet)
                if not device.newPage():
                    raise FileError(NOT_TAKEN)
            width, height = device.width(), device.height()
            painter.save()
            if (width > height) != (sheet.width > sheet.height):
                painter.translate(0, height)
                painter.rotate(-90)
                width, height = height, width
            painter.scale(*[min(width / sheet.width, height / sheet.height)] * 2)
            pages.paint(painter, number)
            painter.restore()
        progress.check()
    except BaseException:
        abort()
        painter.end()
        raise
    if not painter.end():
        raise FileError(NOT_TAKEN)


def write_pdf(pages: Pages, path: Path, progress: Progress, numbers: Sequence[int] | None = None) -> None:
    buffer = QBuffer()  # Qt would not tell of a full disk
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(DOTS_PER_INCH)  # a plot's lines are as wide as so many of the device's dots
    writer.setTitle(str(pages.report.title))
    writer.setCreator(f"TunnelRisk {VERSION}")
    paint_pages(pages, writer, range(len(pages)) if numbers is None else numbers, progress)
    with replacing(path) as draft:
        draft.write_bytes(buffer.data().data())


def docx_writer(pages: Pages) -> Callable[[Path, Progress], None]:
    """Draws the plots again, on the window's thread, with lines as wide as their enlarged pictures need."""
    return partial(_write_docx, pages, draw_figures(pages.report, _PLOT_SCALE))


def _write_docx(pages: Pages, drawings: Drawings, path: Path, progress: Progress) -> None:
    from engine.reports.word.writer import write_word  # loads python-docx

    def picture_at(place: int) -> bytes:
        block = pages.report.blocks[place]
        if isinstance(block, Drawing):
            return png_of(image_of(block.width, block.height, lambda painter: paint_drawing(painter, block)))
        assert isinstance(block, Figure)
        return png_of(image_of(WIDTH, block.height, partial(replay, drawings[place]), _PLOT_SCALE))

    write_word(pages.report, pages.pagination, picture_at, path, progress)
