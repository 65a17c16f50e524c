"""Data and helpers that several tests share."""

import os
import threading
from dataclasses import replace

import openpyxl
import pypdf

from engine.base.progress import Progress
from engine.clearance.assessing import assess_all
from engine.clearance.decisions import Clearance
from engine.importing.importer import Search, Source
from engine.importing.placing import Mode
from engine.importing.plan import plan_import
from engine.methods.risk.inputs.register_columns import OWN_COLUMNS
from engine.project.project import Project
from engine.project.topics import TUNNEL
from engine.reports.register_tables import register_table
from engine.site.practice import PRACTICES
from engine.site.site import site_of
from engine.tables.table import Table

FLOOD_HEADER = [
    "Section",
    "Precipitation (mm)",
    "Infiltration coefficient",
    "Catchment area (km2)",
    "Permeability (cm/s)",
    "Unit inflow (L/s/m)",
]
# Jiang et al. (2022), Table 3 and section 2.3.
TUNNELS = [
    ["Lingtou", 2450, 0.44, 2.93, 3e-3, 4.73],
    ["Putaoshan", 2200, 0.43, 3.57, 7e-2, 4.39],
    ["Maluqing", 892, 0.51, 4.89, 4e-4, 4.53],
    ["Zhulinping", 1345, 0.42, 2.98, 5e-4, 3.37],
    ["Shuangfeng", 956, 0.32, 1.57, 2e-6, 0.70],
    ["Taihangshan", 624, 0.25, 2.95, 8e-7, 0.12],
    ["Pishuangao", 2000, 0.48, 5.62, 3e-3, 3.65],
]
TUNNEL_GRADES = ["I", "I", "II", "II", "III", "IV", "I"]
TUNNEL_RISKS = [0.150, 0.165, 0.390, 0.398, 0.742, 0.939, 0.241]
AWKWARD_NAMES = ["=1+1", "<b>A&B</b>", "{name}", "007", "@x", "第1段"]


def workbook(path, *sheets, **named_sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in [*((None, rows) for rows in sheets), *named_sheets.items()]:
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def edited(method, inputs, key, **changes):
    """The inputs with some cells changed, as column={row: cell}."""
    return method.reconcile(inputs, {**inputs, key: inputs[key].with_cells(changes)})


def with_rows(method, inputs, key, columns, rows):
    return method.reconcile(inputs, {**inputs, key: Table.from_rows(columns, rows)})


def assess(method, inputs):
    return method.assess(inputs, site_of(), Progress())


def complaints(assessment):
    return [(p.table, p.row, p.column, str(p.message)) for p in assessment.problems]


def grades(content):
    return [section["grade"] for section in content["sections"]]


def pdf_pages(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


def pdf_holds(path, text):
    """Whatever the line breaks."""
    return "".join(text.split()) in "".join("".join(pdf_pages(path)).split())


def act(prepared, job, progress):
    """A job for another process, which can import it from here."""
    if job == "hang":
        threading.Event().wait()
    if job == "die":
        os._exit(1)
    return prepared + job


def texts(table):
    return [[field.text(row) for field in table.fields] for row in range(table.length)]


def clearance_of(project):
    return Clearance(project, assess_all(project, {}, Progress()), Progress())


def entries_of(project):
    return clearance_of(project).entries


def register_of(project):
    return clearance_of(project).register


def named_rows(table):
    return [dict(zip((str(field.title) for field in table.fields), row, strict=True)) for row in texts(table)]


def register_rows(project):
    return named_rows(register_table(register_of(project)))


def imported(path, project=None):
    """The project after a file's import, and all that was said of it."""
    plan = plan_import([Source.at(path, Progress())], project or Project(), Search(), Progress(), Mode.ADD)
    return plan.after, [problem for part in plan.parts for problem in part.problems]


def entered(project, *edits):
    """Each edit is a line of the register, and the engineer's cells for it."""
    columns = {column.key: column for column in OWN_COLUMNS}
    own = [(line, columns[key], text) for line, cells in edits for key, text in cells.items()]
    return replace(project, register=register_of(project).with_own(*own))


def typed(project, topic, key, *rows):
    """The project with rows added to a table, each as {column: what an engineer would type}."""
    inputs = project.inputs(topic)
    spec, table = next(spec for spec in topic.tables(inputs) if spec.key == key), inputs[key]
    changes = {}
    for row, cells in enumerate(rows, 0 if spec.form_heading else len(table)):
        for column, text in cells.items():
            cell = float(text) if isinstance(text, int) else text
            changes.setdefault(column, {})[row] = spec.by_key[column].accept(cell)
    return project.with_table(topic, key, table.with_cells(changes))


def stretch(start, end=None, **cells):
    return {"from": start, "to": end, **cells}


def site_with(*ground, project=None, **tables):
    project = typed(project or Project(), TUNNEL, "ground", *ground)
    for key, rows in tables.items():
        project = typed(project, TUNNEL, key, *([rows] if isinstance(rows, dict) else rows))
    return project


def json_of(project, key):
    return assess_all(project, {}, Progress())[key].result.to_json()


SOUND_PRACTICE = {"span": 9, "precipitation": 700, **{practice.key: "I" for practice in PRACTICES}}
DRY_GROUND = {"infiltration": 0.2, "catchment": 1, "permeability": 1e-6, "unit_inflow": 0.05}
SOUND_ROCK = {"rock_class": "Ⅲ", "integrity": "较完整", "groundwater": "干燥", "depth": 100, "method": "台阶法"}
