"""Exporting 20,000 graded sections, beside XlsxWriter writing the same cells with no formats."""

import tempfile
from pathlib import Path

import xlsxwriter
from python_calamine import CalamineWorkbook

from engine.base.progress import Progress
from engine.importing.importer import file_as_project
from engine.methods.catalogue import METHODS
from engine.reports.workbook_writer import write_workbook
from tests.benchmarks.flood import write_survey
from tests.benchmarks.measure import report, side_by_side
from tests.support import assess


def write_plainly(path, sheets):
    with xlsxwriter.Workbook(path) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)


def run():
    method = METHODS["flood"]
    with tempfile.TemporaryDirectory() as folder:
        survey, out = write_survey(Path(folder) / "survey.xlsx", 20_000), Path(folder) / "out.xlsx"
        project = file_as_project(survey, method, Progress()).project
        assessment = assess(method, project.inputs(method))

        def export():
            write_workbook(out, method, project, assessment, Progress())

        export()
        with CalamineWorkbook.from_path(out) as book:
            sheets = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
        ours, theirs = side_by_side([export, lambda: write_plainly(out, sheets)], 3)
    cells = sum(cell != "" for rows in sheets for row in rows for cell in row)
    return report(f"export, {cells:,} cells", ours, "XlsxWriter", theirs, 1.5)
