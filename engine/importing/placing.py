"""Puts a file's tables into a project, and says what that does."""

from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto

from engine.base.i18n import T, Text, joined
from engine.base.problems import FileProblem, Level, Problem
from engine.base.progress import Progress
from engine.methods.common.method import Method
from engine.methods.risk.inputs.register_columns import REGISTER_SHEET
from engine.project.example import uses_example
from engine.project.migration import faces_from_text
from engine.project.project import Project
from engine.project.topics import RISK, TUNNEL
from engine.sheets.origin import locate
from engine.sheets.reading import Imported
from engine.site.ground_table import DOCUMENT
from engine.site.site import Site
from engine.tables.details import DETAILS, FORMER_FACES
from engine.tables.merging import keeps, row_marks
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table


class Mode(Enum):
    ADD = auto()
    REPLACE = auto()  # the tables that the file holds
    LEAVE = auto()


def _own_tables(imported: Imported) -> Inputs:
    return {key: table for key, table in imported.tables.items() if key not in (DETAILS.key, REGISTER_SHEET.key)}


def _with_details(project: Project, given: Table) -> Project:
    """They fill only blank ones."""
    faces = faces_from_text(given.cell(0, FORMER_FACES.key))
    if faces and not project.site.faces:
        project = project.with_table(TUNNEL, "faces", faces)
    blank = {c.key: {0: cell} for c in DETAILS.columns if (cell := given.cell(0, c.key)) and not project.detail(c.key)}
    return replace(project, details=project.details.with_cells(blank)) if blank else project


def placed(project: Project, topic: Method, imported: Imported, mode: Mode) -> Project:
    if mode is Mode.LEAVE:
        return project
    inputs, tables, notes = project.inputs(topic), _own_tables(imported), imported.problems
    if not tables:
        return _with_details(project, imported.tables.get(DETAILS.key, Table()))
    if mode is Mode.ADD:
        # The rows that are there must first follow the columns that the file's other tables call for.
        settled = {
            spec.key: tables[spec.key] for spec in topic.tables(inputs) if spec.key in tables and spec.row_key is None
        }
        derived = {spec.key for spec in topic.tables(inputs) if spec.derived and spec.row_key is not None}
        ready = topic.reconcile(inputs, {**inputs, **settled}) if derived else inputs
        tables = topic.with_added({**inputs, **{key: ready[key] for key in derived}}, tables)
        earlier = [note for note in project.import_notes.get(topic.key, ()) if note.level > Level.NOTE]
        notes = list({(note.place, str(note.message)): note for note in (*earlier, *notes)}.values())
    elif not uses_example(topic, inputs):
        tables = topic.with_replaced(inputs, tables)
    followed = topic.reconcile(inputs, {**inputs, **tables})
    as_read = {spec.key: tables[spec.key] for spec in topic.tables(followed) if spec.derived and spec.key in tables}
    project = project.with_inputs(topic, {**followed, **as_read}).with_import_notes(topic, notes)
    return _with_details(project, imported.tables.get(DETAILS.key, Table()))


def can_add(topic: Method, project: Project, imported: Imported) -> bool:
    return (
        topic is TUNNEL
        or REGISTER_SHEET.key in imported.tables
        or topic.can_add(project.inputs(topic), imported.tables)
    )


def overwrites(topic: Method, before: Project, after: Project) -> bool:
    """Whether anything that the user has entered is changed or gone."""
    old, new, blank = before.inputs(topic), after.inputs(topic), topic.blank()
    is_used = topic.has_data(old) or (topic.reads_ground and before.site.has_ground)

    def loses(spec: TableSpec) -> bool:
        was_blank = old[spec.key] == blank[spec.key]
        if topic is TUNNEL and was_blank:
            return False
        if spec.row_key is not None or spec.essential:
            return not keeps(spec, old[spec.key], new[spec.key])
        return is_used or not was_blank

    return any(loses(spec) for spec in topic.tables(old) if old[spec.key] != new[spec.key])


def proposed_mode(project: Project, topic: Method, imported: Imported, in_front: bool) -> Mode:
    """Nothing is overwritten unasked, but in the tab that is in front."""
    addable = can_add(topic, project, imported)
    if in_front and (not addable or topic.reads_ground or uses_example(topic, project.inputs(topic))):
        return Mode.REPLACE
    mode = Mode.ADD if addable else Mode.REPLACE
    return mode if in_front or not overwrites(topic, project, placed(project, topic, imported, mode)) else Mode.LEAVE


def _form_changes(spec: TableSpec, old: Table, new: Table) -> Text:
    before, after = spec.settings(old), spec.settings(new)
    lost = [
        f"{column.name} {column.words(before[column.key])} → {column.words(after[column.key])}"
        for column in spec.columns
        if before[column.key] not in (None, column.default, after[column.key])
    ]
    return joined((T("{table} changed", table=spec.title), joined(lost)), ": ")


def changes(topic: Method, before: Project, after: Project) -> Iterator[Text]:
    old, new = before.inputs(topic), after.inputs(topic)
    for spec in (spec for spec in topic.tables(new) if old[spec.key] != new[spec.key]):
        had, has = len(old[spec.key].filled_rows()), len(new[spec.key].filled_rows())
        if spec.form_heading:
            yield _form_changes(spec, old[spec.key], new[spec.key])
        elif keeps(spec, old[spec.key], new[spec.key]) and has > had:
            yield T("{table}: rows added, {count}", table=spec.title, count=has - had)
            if again := {*old[spec.key].column(DOCUMENT.key)} & {*new[spec.key].column(DOCUMENT.key)[had:]} - {None}:
                yield T(
                    "the earlier rows of {name} stay; replace them if this corrects it", name=joined(map(str, again))
                )
        else:
            yield T(
                "{table}: its {before} rows become {count}, with new values", table=spec.title, before=had, count=has
            )


def cell_problems(topic: Method, imported: Imported, after: Project) -> list[FileProblem]:
    """What is wrong in the file's cells. The ground's rows are judged together with those that are there."""
    tables, inputs = _own_tables(imported), after.inputs(topic)
    if topic is RISK:  # its tables are only right together
        found = topic.assess({**inputs, **tables}, after.site, Progress()).problems
        return locate([one for one in found if one.table in tables], imported.origins)
    if topic is not TUNNEL:
        specs = topic.tables({**inputs, **tables})
        return locate(
            [p for spec in specs if spec.key in tables for p in spec.check(tables[spec.key])], imported.origins
        )
    others = Site({**inputs, **tables, "ground": Table(), "log": Table()}, after.site.today).problems
    problems: list[Problem] = [problem for problem in others if problem.table in tables]
    for key in (key for key in ("ground", "log") if tables.get(key)):
        rows, marks = {mark: row for row, mark in enumerate(row_marks(tables[key]))}, row_marks(inputs[key])
        for problem in after.site.problems:
            if problem.table == key and problem.row is not None and marks[problem.row] in rows:
                problems.append(replace(problem, row=rows[marks[problem.row]]))
    return locate(problems, imported.origins)
