"""Printing, to stand-ins for CUPS's commands and for a native printer."""

import os
import sys

import pytest
from PySide6.QtGui import QPdfWriter
from PySide6.QtPrintSupport import QPrinter

from engine.base.problems import FileError
from engine.base.progress import Cancelled, Progress
from engine.presentation.blocks import Paragraph
from engine.project.project import Project
from engine.reports.report import framed
from gui.report.layout import Pages
from gui.report.output import paint_pages
from gui.report.printing import print_pages
from gui.theme import load_fonts
from tests.support import pdf_pages

with_cups = pytest.mark.skipif(sys.platform != "linux", reason="CUPS is used on Linux")


class CancelledWhen(Progress):
    def __init__(self, is_time):
        super().__init__()
        self._is_time = is_time

    def check(self):
        if self._is_time(self):
            raise Cancelled


@pytest.fixture
def pages(qapp):
    load_fonts()
    return Pages([framed(Project(), "a", [Paragraph("words")] * 150)], {}, Progress())


@pytest.fixture
def printer(qapp, monkeypatch):
    monkeypatch.setattr(QPrinter, "printerName", lambda _: "office")
    return QPrinter()


@pytest.fixture
def commands(tmp_path, monkeypatch):
    def install(**scripts):
        for name, script in scripts.items():
            (tmp_path / name).write_text(f'#!/bin/sh\ncd "{tmp_path}"\necho "$@" > {name}.log\n{script}', "utf-8")
            (tmp_path / name).chmod(0o755)

    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    install(lp='for last; do :; done; cp "$last" job.pdf; echo "request id is office-7 (1 file(s))"', cancel="")
    return install


@with_cups
def test_a_job_has_its_pages_and_its_copies(pages, printer, commands, tmp_path):
    printer.setCopyCount(3)
    print_pages(pages, printer, [2, 0], Progress())
    third, first = pdf_pages(tmp_path / "job.pdf")
    assert "Page 3 of" in third and "Page 1 of" in first
    assert (tmp_path / "lp.log").read_text("utf-8").startswith("-d office -n 3 ")


@with_cups
def test_a_refused_job_is_an_error_with_the_servers_reason(pages, printer, commands):
    commands(lp="echo 'office is not accepting jobs' >&2; exit 1")
    with pytest.raises(FileError, match=r"did not take the job.*not accepting jobs"):
        print_pages(pages, printer, [0], Progress())


@with_cups
def test_a_job_that_is_cancelled_halfway_sends_nothing(pages, printer, commands, tmp_path):
    with pytest.raises(Cancelled):
        print_pages(pages, printer, [0, 1, 2], CancelledWhen(lambda progress: progress.fraction > 0.5))
    assert not (tmp_path / "lp.log").exists()


@with_cups
def test_a_job_that_is_cancelled_while_it_is_handed_over_is_taken_back(pages, printer, commands, tmp_path):
    with pytest.raises(Cancelled):
        print_pages(pages, printer, [0], CancelledWhen(lambda _: (tmp_path / "lp.log").exists()))
    assert (tmp_path / "cancel.log").read_text("utf-8") == "office-7\n"


def test_a_native_job_is_aborted_before_it_would_be_sent(pages, tmp_path):
    device, was_open = QPdfWriter(str(tmp_path / "a.pdf")), []
    with pytest.raises(Cancelled):
        cancelled = CancelledWhen(lambda progress: progress.fraction > 0.5)
        paint_pages(pages, device, [0, 1, 2], cancelled, lambda: was_open.append(device.paintingActive()))
    assert was_open == [True]
