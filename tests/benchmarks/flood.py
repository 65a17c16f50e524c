"""Checking and grading 100,000 sections, beside openpyxl reading them."""

import tempfile
from pathlib import Path

import numpy as np
import openpyxl

from engine.base.progress import Progress
from engine.importing.importer import file_as_project
from engine.methods.catalogue import METHODS
from tests.benchmarks.measure import report, seconds
from tests.support import FLOOD_HEADER, assess


def write_survey(path, count):
    values = np.random.default_rng(1).uniform((400, 0.1, 0.5, -7, 0), (2500, 0.7, 10, -2, 8), (count, 5)).round(3)
    values[:, 3] = 10 ** values[:, 3]
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(FLOOD_HEADER)
    for number, row in enumerate(values.tolist()):
        sheet.append([f"S{number}", *row])
    book.save(path)
    return path


def read_with_openpyxl(path):
    book = openpyxl.load_workbook(path, read_only=True)
    list(book.active.values)
    book.close()


def run():
    method = METHODS["flood"]
    with tempfile.TemporaryDirectory() as folder:
        path = write_survey(Path(folder) / "survey.xlsx", 100_000)
        reading = seconds(lambda: read_with_openpyxl(path))
        inputs = file_as_project(path, method, Progress()).project.inputs(method)
    return report("flood, 100,000 sections", seconds(lambda: assess(method, inputs)), "openpyxl", reading, 0.2)
