"""The panel's paperwork: a scoring form for each expert, and the returned forms."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from engine.base.disk import file_name, read_bytes
from engine.base.i18n import T, Words, joined
from engine.base.problems import FileError, FileProblem, Level
from engine.base.progress import Progress
from engine.methods.common.sections import chainage_of
from engine.methods.faulttree.inputs.stretches import panel_names, panel_of_each_row
from engine.methods.faulttree.inputs.tables import DESCRIPTION, EVENT, PANEL, PANELS, SCALE, judgement_spec
from engine.presentation.blocks import ResultTable
from engine.sheets.formats import read_sheets
from engine.sheets.layouts import Layouts
from engine.sheets.reading import Imported, Wanted, read_tables
from engine.tables.columns import Cell, Column
from engine.tables.table import Inputs, Table
from engine.tables.topic import Topic

_INSTRUCTIONS = T(
    "For each event, pick in your column how likely it is on this stretch. The terms are on the second sheet. Judge "
    "alone, and leave a cell blank to abstain."
)
_TO_FILL = "_" * 16


def _lines_above(inputs: Inputs, panel: int, tunnel: Words) -> list[Words]:
    panels = inputs[PANELS.key]
    stretch = chainage_of(panels, panels.filled_rows()[panel]) if panels else ""
    where = T(
        "Tunnel: {tunnel}. Stretch: {stretch}.",
        tunnel=str(tunnel) or _TO_FILL,
        stretch=stretch or T("the whole tunnel"),
    )
    return [T("Expert's scoring form: likelihood of water and mud inrush"), where, _INSTRUCTIONS]


def write_forms(inputs: Inputs, folder: Path, tunnel: Words = "") -> None:
    """One for each expert and panel. No form shows another expert's judgements."""
    from engine.writing.workbook import write_form  # loads XlsxWriter

    spec, judgements = judgement_spec(inputs["experts"], inputs["scale"]), inputs["judgements"]
    if not (experts := spec.columns[2:]) or not judgements:
        raise FileError(T("List the experts under Experts and the events under Judgements first."))
    names, owners = panel_names(inputs), panel_of_each_row(inputs)
    forms = [(panel, expert) for panel in range(len(names)) for expert in experts]
    titles = (joined((expert.name, str(names[panel] or "")), " - ") for panel, expert in forms)
    paths = [
        folder / f"{file_name(T('Scoring form {number}, {name}', number=n, name=t))}.xlsx"
        for n, t in enumerate(titles, 1)
    ]
    if there := [path for path in paths if path.exists()]:
        raise FileError(
            T("{path} is already there, and may be a returned form. Choose another folder.", path=str(there[0]))
        )
    if bare := [str(name) for name in names if name not in owners]:
        raise FileError(T("{names} has no events yet. List them from the Tools menu.", names=joined(bare)))
    rows = [
        [column.words(record.get(column.key)) for column in SCALE.columns] for _, record in inputs["scale"].records()
    ]
    scale = ResultTable.of(SCALE.title, [column.title for column in SCALE.columns], rows)
    whole = Table({**judgements.columns, PANEL.key: tuple(owners)})
    signature = T("Signature: {line} Date: {line}", line=_TO_FILL)
    for path, (panel, expert) in zip(paths, forms, strict=True):
        columns: tuple[Column, ...] = (
            replace(EVENT, width=12),
            replace(DESCRIPTION, width=40),
            replace(expert, width=16),
        )
        columns += (PANEL,) if names[panel] else ()
        own = whole.only([row for row in judgements.filled_rows() if owners[row] == names[panel]])
        table = Table({column.key: own.column(column.key) for column in columns})
        write_form(path, replace(spec, columns=columns), table, _lines_above(inputs, panel, tunnel), signature, scale)


def _read_form(path: Path, wanted: Wanted) -> Imported:
    reading = read_tables(read_sheets(path.name, read_bytes(path), Progress()), wanted, Progress())
    if reading.imported is None:
        raise FileError(*reading.problems)
    return reading.imported


def read_forms(
    topic: Topic, layouts: Layouts, inputs: Inputs, paths: Sequence[Path]
) -> tuple[Inputs, Sequence[FileProblem]]:
    """Each form replaces its expert's judgements of the events that it lists. If one form is refused, all are."""
    spec, judgements = judgement_spec(inputs["experts"], inputs["scale"]), inputs["judgements"]
    places = zip(panel_of_each_row(inputs), judgements.column(EVENT.key), strict=True)
    rows = {place: row for row, place in enumerate(places) if place[1] is not None}
    sources: dict[tuple[Cell, str], Path] = {}
    warnings = []
    for path in paths:
        try:
            form = _read_form(path, Wanted(topic, layouts, inputs))
        except FileError as error:
            raise FileError(FileProblem(path.name, None, T("This form could not be read.")), *error.problems) from error
        table = form.tables.get("judgements", Table())
        keys = [column.key for column in spec.columns[2:] if column.key in table.columns]
        if keys and not any(any(table.column(key)) for key in keys):
            warnings.append(FileProblem(path.name, None, T("This form is blank, and was not used."), Level.WARNING))
            continue
        if not keys:
            raise FileError(
                FileProblem(path.name, None, T("No column is headed by the name of an expert under Experts."))
            )
        own = list(zip(panel_of_each_row({**inputs, "judgements": table}), table.column(EVENT.key), strict=True))
        if len(panel_names(inputs)) > 1 and not any(table.column(PANEL.key)):
            raise FileError(FileProblem(path.name, None, T("The form does not say which panel it is of.")))
        for row, record in table.records():
            if own[row] not in rows or own[row] in own[:row]:
                message = T(
                    "“{name}” is not an event under Judgements, or is listed twice.", name=record.get(EVENT.key, "")
                )
                raise FileError(FileProblem(path.name, form.origins["judgements"].locate(row, EVENT.key)[1], message))
        for key in keys:
            if (first := sources.setdefault((own[0][0], key), path)) != path:
                raise FileError(T("{first} and {second} are by the same expert.", first=first.name, second=path.name))
            judgements = judgements.with_cells({key: {rows[own[row]]: r.get(key) for row, r in table.records()}})
        for fault in spec.check(table):
            cell = form.origins["judgements"].locate(fault.row, fault.column)[1]
            warnings.append(FileProblem(path.name, cell, fault.message, Level.WARNING))
    return {**inputs, "judgements": judgements}, warnings
