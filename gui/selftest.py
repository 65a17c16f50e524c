"""Works the window, the workbooks, a drawing and the reports once, unseen, to show that an installation is whole."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtWidgets import QApplication

from engine.base.progress import Progress
from engine.importing.importer import file_as_project
from engine.project.topics import TOPICS, TUNNEL
from engine.reports.full_report import CHAPTERS, full_report
from engine.reports.workbook_writer import write_workbook
from engine.site.ground_table import GROUND
from engine.terminal.selftest import Check
from gui.app import open_window, share_the_interpreter
from gui.guide import Guide
from gui.preferences import Preferences
from gui.report.headless import hidden_application, write_without_display


def _width_in_a_drawing(path: Path) -> float:
    from engine.methods.common.cad.dxf import read_dxf  # loads ezdxf

    tags = "0 SECTION 2 ENTITIES 0 LINE 8 0 10 2 20 0 11 9 21 3 0 ENDSEC 0 EOF"
    path.write_text(tags.replace(" ", "\n"), encoding="ascii")
    return read_dxf(path, Progress()).lines[0].size


def _rows_for_another_reader(path: Path) -> int:
    from openpyxl import load_workbook

    return load_workbook(path)[str(GROUND.title)].max_row - 1


def window_checks() -> Iterator[Check]:
    application = hidden_application()
    share_the_interpreter(application)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        window = open_window(application, Preferences(folder / "preferences.ini"), "zh", unseen=True)
        window.commands.project.open_example()
        for method in TOPICS.values():
            window.deck.show_method(method)
            while window.tasks.running:
                QApplication.processEvents()
                time.sleep(0.005)
            window.grab()
        yield Check(
            "Tabs with a result", len(TOPICS), sum(bool(one.result) for one in window.bench.assessments.values())
        )
        yield Check("Chinese menus", "文件(&F)", window.menus.actions()[0].text())
        yield Check("Guide", "TunnelRisk 使用指南", Guide(window).text.toPlainText().partition("\n")[0])
        project = window.document.project
        write_workbook(folder / "a.xlsx", TUNNEL, project, None, Progress())
        read = file_as_project(folder / "a.xlsx", TUNNEL, Progress()).project
        yield Check("Rows of ground through a workbook", 27, len(read.site.ground.observations))
        rows = len(project.site.inputs[GROUND.key])
        yield Check("Rows of its Ground sheet, as openpyxl reads it", rows, _rows_for_another_reader(folder / "a.xlsx"))
        yield Check("Width of a line in a DXF file", 7, _width_in_a_drawing(folder / "a.dxf"))
        report = full_report(project, window.bench.assessments, CHAPTERS, Progress())
        yield Check(
            "Missing characters in the PDF and Word reports",
            0,
            len(write_without_display([report], folder / "a.pdf", folder / "a.docx")),
        )
        window.close()
