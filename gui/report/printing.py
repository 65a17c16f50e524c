"""Sends pages to a printer: all of them or, if it is cancelled, none. A job that is refused is an error."""

import re
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtGui import QPageSize
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from engine.base.i18n import T, sentences
from engine.base.problems import FileError
from engine.base.progress import Cancelled, Progress
from gui.report.layout import DOTS_PER_INCH, Pages
from gui.report.output import A4, NOT_TAKEN, paint_pages, write_pdf

_SIDES = {
    QPrinter.DuplexMode.DuplexNone: "one-sided",
    QPrinter.DuplexMode.DuplexLongSide: "two-sided-long-edge",
    QPrinter.DuplexMode.DuplexShortSide: "two-sided-short-edge",
}
_PATIENCE = 60  # s


def choose_printer(pages: Pages, parent: QWidget) -> QPrinter | None:
    printer = QPrinter()
    printer.setPageSize(QPageSize(A4))
    printer.setDocName(str(pages.report.title))
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, len(pages))
    accepted = dialog.exec()
    dialog.deleteLater()
    return printer if accepted else None


def chosen_pages(pages: Pages, printer: QPrinter) -> list[int]:
    wanted = printer.pageRanges()
    numbers = [page for page in range(len(pages)) if wanted.isEmpty() or wanted.contains(page + 1)]
    return numbers[::-1] if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst else numbers


def print_pages(pages: Pages, printer: QPrinter, numbers: Sequence[int], progress: Progress) -> None:
    if printer.outputFormat() == QPrinter.OutputFormat.PdfFormat and printer.outputFileName():
        write_pdf(pages, Path(printer.outputFileName()), progress, numbers)
    elif sys.platform == "linux":
        _through_cups(pages, printer, numbers, progress)
    else:
        printer.setFullPage(True)
        printer.setResolution(DOTS_PER_INCH)
        copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
        paint_pages(pages, printer, [*numbers] * copies, progress, printer.abort)
        if printer.printerState() in (QPrinter.PrinterState.Error, QPrinter.PrinterState.Aborted):
            raise FileError(NOT_TAKEN)


def _cups_options(printer: QPrinter) -> list[str]:
    paper = printer.pageLayout().pageSize()
    options = [f"media={paper.key()}", f"collate={str(printer.collateCopies()).lower()}"]
    options += ["fit-to-page"] if paper.id() != A4 else []
    options += [f"sides={_SIDES[printer.duplex()]}"] if printer.duplex() in _SIDES else []
    options += ["print-color-mode=monochrome"] if printer.colorMode() == QPrinter.ColorMode.GrayScale else []
    return [word for option in options for word in ("-o", option)]


def _cups(*command: str | Path) -> str:
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=_PATIENCE)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise FileError(sentences(NOT_TAKEN, T("The system says: {cause}", cause=str(error)))) from error
    if done.returncode:
        raise FileError(sentences(NOT_TAKEN, T("The system says: {cause}", cause=done.stderr.strip())))
    return done.stdout


def _through_cups(pages: Pages, printer: QPrinter, numbers: Sequence[int], progress: Progress) -> None:
    """Qt's own way sends whatever has been painted, and does not look at the server's answer."""
    name = printer.printerName()
    with tempfile.TemporaryDirectory() as folder:
        write_pdf(pages, file := Path(folder) / "report.pdf", progress, numbers)
        job = ("-d", name, "-n", str(printer.copyCount()), "-t", printer.docName())
        receipt = _cups("lp", *job, *_cups_options(printer), file)
    try:
        progress.check()
    except Cancelled:
        if taken := re.search(rf"{re.escape(name)}-\d+", receipt):
            _cups("cancel", taken[0])
        raise
