"""Works the window, the workbooks and the reports once, unseen, to show that an installation is whole."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtWidgets import QApplication

from engine.base.progress import Progress
from engine.importing.importer import import_file
from engine.methods.catalogue import METHODS
from engine.project.project import Project
from engine.reports.full_report import CHAPTERS, full_report
from engine.reports.workbook_writer import write_workbook
from engine.terminal.selftest import Check
from gui.app import open_window, share_the_interpreter
from gui.guide import Guide
from gui.preferences import Preferences
from gui.report.headless import hidden_application, write_without_display


def window_checks() -> Iterator[Check]:
    share_the_interpreter(application := hidden_application())
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        window = open_window(application, Preferences(folder / "preferences.ini"), "zh")
        window.commands.project.open_example()
        for method in METHODS.values():
            window.deck.show_method(method)
            while window.tasks.running:
                QApplication.processEvents()
                time.sleep(0.005)
            window.grab()
        yield Check(
            "Tabs with a result", len(METHODS), sum(bool(one.result) for one in window.bench.assessments.values())
        )
        yield Check("Chinese menus", "文件(&F)", window.menus.actions()[0].text())
        yield Check("Guide", "TunnelRisk 使用指南", Guide(window).text.toPlainText().partition("\n")[0])
        project, flood = window.document.project, METHODS["flood"]
        write_workbook(folder / "a.xlsx", flood, project, None, Progress())
        yield Check(
            "Sections through a workbook",
            15,
            len(import_file(folder / "a.xlsx", flood, Project(), Progress()).tables["sections"]),
        )
        report = full_report(project, window.bench.assessments, CHAPTERS, Progress())
        yield Check(
            "Missing characters in the PDF and Word reports",
            0,
            len(write_without_display([report], folder / "a.pdf", folder / "a.docx")),
        )
        window.close()
