"""What is hidden or struck out is named by its place in the file, also where the importer lays a sheet out anew."""

import openpyxl
import pytest
from openpyxl.styles import Font

from engine.base.progress import Progress
from engine.importing.importer import Search, Source, read_source
from engine.project.project import Project
from engine.project.topics import TOPICS, TUNNEL
from tests.engine.files.built_workbooks import saved, sheets_of

MATRIX = [["判断矩阵"], [], [None, "X5", "X6", "X7"], ["X5", 1, 2, 2], ["X6", 0.5, 1, 1], ["X7", 0.5, 1, 1]]
FORM = [
    ["掌子面素描"],
    ["里程", "ZK1+100", "日期", "2026-05-10"],
    ["围岩级别", "Ⅲ", "埋深(m)", 40],
    ["开挖方法", "台阶法", "完整性", "较完整"],
    ["地下水", "干燥"],
]


def read(topic, rows, hidden_rows=(), hidden_columns="", struck=()):
    """The tables, and each warning as its cell and its first two words."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for row in hidden_rows:
        book.active.row_dimensions[row].hidden = True
    for column in hidden_columns:
        book.active.column_dimensions[column].hidden = True
    for cell in struck:
        book.active[cell].font = Font(strike=True)
    source = Source("a.xlsx", sheets_of(saved(book)))
    imported = read_source(source, Project(), Search(topic, alone=True), Progress())[topic.key].imported
    warnings = [one for one in imported.problems if one.level.name == "WARNING"]
    return imported.tables, [(one.cell, " ".join(str(one.message).split()[:2])) for one in warnings]


@pytest.mark.parametrize(
    ("how", "warnings"),
    [
        ({}, []),
        ({"hidden_rows": [1]}, []),
        ({"hidden_rows": [6]}, [("A6", "Hidden or")]),
        ({"hidden_columns": "D"}, [("D3", "Hidden or")]),
        ({"struck": ["D4"]}, [("D4", "What is")]),
        ({"struck": ["A6", "B6", "C6", "D6"]}, [("A6", "What is")]),
    ],
    ids=["nothing", "its title", "a row", "a column", "a struck cell", "a struck last row"],
)
def test_a_matrix_of_comparisons(how, warnings):
    assert read(TOPICS["collapse"], MATRIX, **how)[1] == warnings


@pytest.mark.parametrize(
    ("how", "mark", "warnings"),
    [
        ({}, None, []),
        ({"hidden_rows": [5]}, "yes", [("A5", "Hidden or")]),
        ({"struck": ["D2"]}, None, [("D2", "What is")]),
    ],
    ids=["nothing", "a row", "a struck cell"],
)
def test_a_sketch_laid_out_as_a_form(how, mark, warnings):
    tables, given = read(TUNNEL, FORM, **how)
    assert (list(tables["ground"].column("hidden")), given) == ([mark], warnings)
