"""Importing 100,000 rows, and a small table above a million formatted ones, beside openpyxl reading them."""

import tempfile
import zipfile
from pathlib import Path

from engine.base.progress import Progress
from engine.importing.importer import file_as_project
from engine.methods.catalogue import METHODS
from tests.benchmarks.flood import read_with_openpyxl, write_survey
from tests.benchmarks.measure import report, seconds


def with_empty_rows(source, target, count):
    rows = "".join(f'<row r="{row}"><c r="A{row}" s="0"/><c r="B{row}" s="0"/></row>' for row in range(20, count))
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", f"{rows}</sheetData>".encode()))
    return target


def beside_openpyxl(name, path):
    ours = seconds(lambda: file_as_project(path, METHODS["flood"], Progress()))
    return report(name, ours, "openpyxl", seconds(lambda: read_with_openpyxl(path)), 0.5)


def run():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        padded = with_empty_rows(write_survey(folder / "small.xlsx", 7), folder / "padded.xlsx", 1_000_000)
        long = write_survey(folder / "long.xlsx", 100_000)
        return all([beside_openpyxl("importing 100,000 rows", long), beside_openpyxl("a million empty rows", padded)])
