"""The project file: JSON that holds only data. docs/files.md describes it."""

import base64
import hashlib
import json
import math
from pathlib import Path
from typing import Any

from engine.base.disk import read_bytes, write_text
from engine.base.i18n import T, already_translated, spellings
from engine.base.problems import FileError, FileProblem, Level
from engine.methods.catalogue import METHODS
from engine.project.project import Project
from engine.tables.columns import Cell, storable
from engine.tables.table import Table

SUFFIX = ".trisk"
FORMAT = "tunnelrisk-project"
FORMAT_VERSION = 1


def is_project_file(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def stamp_of(path: Path) -> str | None:
    """It changes when anything changes the file. The time would not do: a USB stick keeps it only to 2 s."""
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return None


def save_project(project: Project, path: Path) -> None:
    content = {
        "format": FORMAT,
        "version": FORMAT_VERSION,
        "details": dict(project.details.columns),
        "methods": {
            method: {key: dict(table.columns) for key, table in inputs.items()}
            for method, inputs in project.methods.items()
        },
        "register": dict(project.register.columns),
        "logo": base64.b64encode(project.logo).decode(),
        "import_notes": {
            method: [[n.sheet, n.cell, int(n.level), *spellings(n.message)] for n in notes if n.level > Level.NOTE]
            for method, notes in project.import_notes.items()
        },
    }
    # Piece by piece: json.dumps would hold the interpreter, and so the window, until it is done.
    write_text(path, "".join(json.JSONEncoder(ensure_ascii=False, allow_nan=False).iterencode(content)))


def load_project(path: Path) -> Project:
    try:
        content = json.loads(read_bytes(path), parse_int=float)
        if content["format"] != FORMAT or not content["version"] >= 1:
            raise ValueError(content["format"])
        if content["version"] > FORMAT_VERSION:
            raise FileError(T("{name} was saved by a newer TunnelRisk. Update the program to open it.", name=path.name))
        methods = {
            method: {key: _table(table) for key, table in inputs.items()}
            for method, inputs in content["methods"].items()
        }
        details, register = _table(content["details"]), _table(content.get("register", {}))
        logo = base64.b64decode(content.get("logo", ""), validate=True)
        notes = {method: [_note(*note) for note in own] for method, own in content.get("import_notes", {}).items()}
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError, OverflowError) as error:
        raise FileError(T("{name} is damaged or is not a TunnelRisk project.", name=path.name)) from error
    for key in methods.keys() & METHODS.keys():
        methods[key] = {**METHODS[key].blank(), **methods[key]}
    return Project(details, methods, notes, register, logo)


def _note(sheet: object, cell: object, level: float, *wordings: object) -> FileProblem:
    place = (storable(str(part)) if part else None for part in (sheet, cell))
    return FileProblem(
        next(place), next(place), already_translated(*(storable(str(text)) for text in wordings)), Level(int(level))
    )


def _table(columns: Any) -> Table:
    if not all(isinstance(cells, list) for cells in columns.values()) or len({*map(len, columns.values())}) > 1:
        raise ValueError("the columns are not lists of one length")
    return Table({storable(key): tuple(map(_cell, cells)) for key, cells in columns.items()})


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return storable(value)
    if value is None or (isinstance(value, float) and math.isfinite(value)):
        return value
    raise ValueError(value)
