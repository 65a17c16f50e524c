"""The panel's paperwork: a scoring form for each expert, and the returned forms."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from engine.base.disk import file_name, read_bytes
from engine.base.i18n import T
from engine.base.problems import FileError, FileProblem, Level
from engine.base.progress import Progress
from engine.methods.faulttree.inputs.tables import DESCRIPTION, EVENT, SCALE, judgement_spec
from engine.presentation.blocks import ResultTable
from engine.sheets.formats import read_sheets
from engine.sheets.layouts import Layouts
from engine.sheets.reading import Imported, Wanted, read_tables
from engine.tables.table import Inputs, Table
from engine.tables.topic import Topic


def write_forms(inputs: Inputs, folder: Path) -> None:
    """No form shows another expert's judgements."""
    from engine.writing.workbook import write_tables  # loads openpyxl

    spec, judgements = judgement_spec(inputs["experts"], inputs["scale"]), inputs["judgements"]
    experts = spec.columns[2:]
    if not experts or not judgements:
        raise FileError(T("List the experts under Experts and the events under Judgements first."))
    paths = [
        folder / f"{file_name(T('Scoring form {number}, {name}', number=n, name=c.name))}.xlsx"
        for n, c in enumerate(experts, 1)
    ]
    if there := [path for path in paths if path.exists()]:
        raise FileError(
            T("{path} is already there, and may be a returned form. Choose another folder.", path=str(there[0]))
        )
    rows = [
        [column.words(record.get(column.key)) for column in SCALE.columns] for _, record in inputs["scale"].records()
    ]
    scale = ResultTable.of(SCALE.title, [column.title for column in SCALE.columns], rows)
    for path, expert in zip(paths, experts, strict=True):
        columns = (replace(EVENT, width=12), replace(DESCRIPTION, width=40), replace(expert, width=16))
        table = Table({column.key: judgements.column(column.key) for column in columns})
        write_tables(path, replace(spec, columns=columns), table, scale)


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
    rows = {event: row for row, event in enumerate(judgements.column(EVENT.key)) if event is not None}
    sources: dict[str, Path] = {}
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
        for row, record in table.records():
            if record.get(EVENT.key) not in rows or record.get(EVENT.key) in table.column(EVENT.key)[:row]:
                message = T(
                    "“{name}” is not an event under Judgements, or is listed twice.", name=record.get(EVENT.key, "")
                )
                raise FileError(FileProblem(path.name, form.origins["judgements"].locate(row, EVENT.key)[1], message))
        for key in keys:
            if sources.setdefault(key, path) != path:
                raise FileError(
                    T("{first} and {second} are by the same expert.", first=sources[key].name, second=path.name)
                )
            judgements = judgements.with_cells({key: {rows[str(r[EVENT.key])]: r.get(key) for _, r in table.records()}})
        for fault in spec.check(table):
            cell = form.origins["judgements"].locate(fault.row, fault.column)[1]
            warnings.append(FileProblem(path.name, cell, fault.message, Level.WARNING))
    return {**inputs, "judgements": judgements}, warnings
