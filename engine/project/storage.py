"""The project file: JSON that holds only data. docs/files.md describes it."""

import base64
import hashlib
import json
import math
from itertools import count
from pathlib import Path
from typing import Any

from engine.base.disk import read_bytes, replacing, write_text
from engine.base.i18n import T, already_translated, spellings
from engine.base.json_text import json_pieces
from engine.base.problems import FileError, FileProblem, Level
from engine.project.migration import from_format_1
from engine.project.project import Project
from engine.project.topics import TOPICS, TUNNEL
from engine.sheets.corrections import as_data, from_data
from engine.tables.columns import Cell, storable
from engine.tables.table import Inputs, Table
from engine.tables.topic import Topic

SUFFIX = ".trisk"
FORMAT = "tunnelrisk-project"
FORMAT_VERSION = 2
_OPENING = json.dumps({"format": FORMAT, "version": FORMAT_VERSION})[:-1].encode() + b","
_IDS = "#id"  # beside a table's columns


def is_project_file(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def stamp_of(path: Path) -> str | None:
    """It changes when anything changes the file. The time would not do: a USB stick keeps it only to 2 s."""
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return None


def _stored(table: Table) -> dict[str, object]:
    if not (table.ids and len(table)):
        return dict(table.columns)
    padding = [None] * (len(table) - len(table.ids))
    return {**table.columns, _IDS: (*table.ids[: len(table)], *padding)}


def _keep_older_format(path: Path) -> None:
    """An older program cannot open what is about to be written, so its file stays beside it."""
    try:
        content = path.read_bytes()
        version = int(json.loads(content)["version"]) if not content.startswith(_OPENING) else FORMAT_VERSION
    except (OSError, ValueError, KeyError, TypeError, RecursionError, OverflowError):
        return
    for number in count(1) if version < FORMAT_VERSION else ():
        copy = path.with_name(f"{path.stem}.format-{version}{f'-{number}' * (number > 1)}{path.suffix}")
        if not copy.exists():
            with replacing(copy) as draft:
                draft.write_bytes(content)
        if read_bytes(copy) == content:
            return


def save_project(project: Project, path: Path) -> None:
    topics = {name: {key: _stored(table) for key, table in inputs.items()} for name, inputs in project.topics.items()}
    content = {
        "format": FORMAT,
        "version": FORMAT_VERSION,
        "details": dict(project.details.columns),
        "site": topics.pop(TUNNEL.key, {}),
        "methods": topics,
        "register": dict(project.register.columns),
        "baselines": dict(project.baselines.columns),
        "logo": base64.b64encode(project.logo).decode(),
        "import_notes": {
            method: [[n.sheet, n.cell, int(n.level), *spellings(n.message)] for n in notes if n.level > Level.NOTE]
            for method, notes in project.import_notes.items()
        },
    }
    if project.journal:
        content["journal"] = _stored(project.journal)
    if project.corrections:
        content["corrections"] = {topic: as_data(own) for topic, own in project.corrections.items()}
    _keep_older_format(path)
    write_text(path, "".join(json_pieces(content, json.JSONEncoder(ensure_ascii=False, allow_nan=False))))


def load_project(path: Path) -> Project:
    try:
        content = json.loads(read_bytes(path), parse_int=float)
        if content["format"] != FORMAT or not content["version"] >= 1:
            raise ValueError(content["format"])
        if content["version"] > FORMAT_VERSION:
            raise FileError(T("{name} was saved by a newer TunnelRisk. Update the program to open it.", name=path.name))
        methods = {
            method: {key: _table(table) for key, table in inputs.items()}
            for method, inputs in {**content["methods"], TUNNEL.key: content.get("site")}.items()
            if inputs or method != TUNNEL.key
        }
        details, register = _table(content["details"]), _table(content.get("register", {}))
        baselines, journal = _table(content.get("baselines", {})), _table(content.get("journal", {}))
        logo = base64.b64decode(content.get("logo", ""), validate=True)
        notes = {method: [_note(*note) for note in own] for method, own in content.get("import_notes", {}).items()}
        stored = content.get("corrections", {}).items()
        corrections = {storable(topic): own for topic, data in stored if (own := from_data(data))}
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError, OverflowError) as error:
        raise FileError(T("{name} is damaged or is not a TunnelRisk project.", name=path.name)) from error
    for key in methods.keys() & TOPICS.keys():
        methods[key] = _completed(TOPICS[key], methods[key])
    project = Project(details, methods, notes, register, logo, baselines, corrections, journal)
    return from_format_1(project) if content["version"] < 2 else project


def _completed(topic: Topic, stored: Inputs) -> dict[str, Table]:
    """A table or a setting that the file does not know has its preset."""
    inputs = {**topic.blank(), **stored}
    for spec in (spec for spec in topic.tables(inputs) if spec.form_heading):
        absent = (column for column in spec.columns if column.key not in inputs[spec.key].columns)
        presets = {column.key: {0: column.default} for column in absent if column.default is not None}
        inputs[spec.key] = inputs[spec.key].with_cells(presets)
    return inputs


def _note(sheet: object, cell: object, level: float, *wordings: object) -> FileProblem:
    place = (storable(str(part)) if part else None for part in (sheet, cell))
    return FileProblem(
        next(place), next(place), already_translated(*(storable(str(text)) for text in wordings)), Level(int(level))
    )


def _table(columns: Any) -> Table:
    if not all(isinstance(cells, list) for cells in columns.values()) or len({*map(len, columns.values())}) > 1:
        raise ValueError("the columns are not lists of one length")
    ids = tuple(None if one is None else str(one) for one in columns.get(_IDS, ()))
    return Table({storable(key): _column(cells) for key, cells in columns.items() if key != _IDS}, ids)


def _column(cells: list[Any]) -> tuple[Cell, ...]:
    """Each distinct value is checked once, and held once."""
    if not {*map(type, cells)} <= {str, float, type(None)}:
        raise ValueError("a cell is neither a number nor text")
    distinct = set(cells)
    if not all(math.isfinite(cell) for cell in distinct if isinstance(cell, float)):
        raise ValueError("a number is not finite")
    texts = {cell: storable(cell) for cell in distinct if isinstance(cell, str)}
    return tuple(map(texts.get, cells, cells))
