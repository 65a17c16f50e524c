"""Parts the tables into the inputs of each slope."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from engine.base.i18n import T, Words, joined
from engine.base.problems import Problem, has_errors
from engine.methods.common.graded import ONLY_ROW
from engine.methods.slope.inputs.action_tables import ANCHORS, LOADS
from engine.methods.slope.inputs.benches import berms_of, check_benches, parts_of_one_slope
from engine.methods.slope.inputs.list_table import (
    ANGLE,
    CREST_LOAD,
    GRADIENT,
    HEIGHT,
    LIFT,
    NAME,
    OWN_SETTINGS,
    SLOPES,
    SOIL_COLUMNS,
    at_worse_ends,
)
from engine.methods.slope.inputs.reservations import reservations_of
from engine.methods.slope.inputs.settings import CIRCLE_KEYS, SETTINGS
from engine.methods.slope.inputs.shape_columns import angle_of
from engine.methods.slope.inputs.soil_tables import INTERVALS, SOILS
from engine.methods.slope.inputs.tables import BOUNDARIES, LAYER, LAYERS, OWNER, RAIN, SLIP, SOIL, SURFACE, WATER
from engine.methods.slope.inputs.unread import Unread, unread_of
from engine.methods.slope.inputs.unread_table import UNREAD, open_rows
from engine.methods.slope.maths.benched import benched_profile
from engine.tables.columns import Cell, number
from engine.tables.spec import FROM, TO, TUBE
from engine.tables.table import Inputs, Table

DRAWN = (SURFACE, LAYERS, BOUNDARIES, WATER, RAIN, LOADS, ANCHORS, SLIP, SOILS, INTERVALS)
FOR_ALL = (RAIN.key, SOILS.key)  # their rows with no name are every slope's
_OF_ONE_SLOPE = tuple(spec for spec in DRAWN if spec.key not in FOR_ALL)
_SECTION_KEYS = (SURFACE.key, LAYERS.key, BOUNDARIES.key, WATER.key)
OF_ONE_SECTION = ("name", FROM.key, TO.key, "base", "studied", *CIRCLE_KEYS)  # settings that no other slope inherits
_SAME_ANGLE = 2  # degrees; a gradient and an angle that are both rounded may differ so much
_Record = Mapping[str, Cell]


@dataclass(frozen=True)
class OneSlope:
    row: int | None  # under Slopes; None for the slope that Settings names
    identity: str | None
    place: _Record  # its name and chainage
    inputs: Inputs  # as if it were the only one; other slopes' rows are blank
    faults: Sequence[Problem] = ()
    record: _Record | None = None
    made: Sequence[str] = ()  # the tables that follow from its row
    passed_over: Table = field(default_factory=Table)  # its rows there that are not settled

    @property
    def unread(self) -> list[Unread]:
        return list(unread_of(self.record or {}, DRAWN, self.inputs, self.passed_over))

    @property
    def reservations(self) -> list[Words]:
        """Why it may be weaker than its inputs say."""
        unread = {str(one.reservation): one.reservation for one in self.unread}
        return [*reservations_of(self.record or {}, self.inputs), *unread.values()]

    def in_place(self, problem: Problem) -> Problem:
        """A problem at the cell that the user can mend."""
        if self.row is None:
            return problem
        own = problem.table == SETTINGS.key and (
            problem.column in OF_ONE_SECTION or problem.column in (self.record or {})
        )
        if own or problem.table in self.made or problem.row is None:
            column = problem.column if problem.column in SLOPES.by_key else None
            return replace(problem, table=SLOPES.key, row=self.row, column=column)
        return replace(problem, message=joined((str(self.place[NAME.key] or ""), problem.message), ": "))


def _owned_by(table: Table, name: Cell) -> Table:
    others = [row for row, owner in enumerate(table.column(OWNER.key)) if owner != name]
    return table.with_cells({key: dict.fromkeys(others) for key in table.columns}) if others else table


def _soils_of(soils: Table, name: Cell) -> Table:
    """Its own classes, and the shared ones without their samples, which are of another slope's ground."""
    own = _owned_by(soils, name) if name else Table()
    shared = {row: r for row, r in _owned_by(soils, None).records() if r.get(SOIL.key) not in own.column(SOIL.key)}
    keys = soils.columns.keys() - {"samples"}
    return own.with_cells({key: {row: record.get(key) for row, record in shared.items()} for key in keys})


def _from_row(record: _Record, tables: Inputs) -> dict[str, Table]:
    made = {}
    angle = number(record, ANGLE.key, angle_of(number(record, GRADIENT.key, 0)))
    if HEIGHT.key in record:
        width = number(record, "bench_width", 0)
        berms = berms_of(record) if width else 0
        above, lift = number(record, "above", 0), number(record, LIFT.key, 0)
        profile = benched_profile(number(record, HEIGHT.key), angle, berms, width, above, lift)
        made[SURFACE.key] = Table.from_rows(("x", "y"), profile)
        if pressure := number(record, CREST_LOAD.key, 0):
            made[LOADS.key] = Table.from_rows(("start", "end", "load"), [(profile[-2][0], profile[-1][0], pressure)])
    if not tables[LAYERS.key]:
        soil = {column.key: (record.get(column.key),) for column in SOIL_COLUMNS}
        made[LAYERS.key] = Table({LAYER.key: (record.get(NAME.key, "1"),), **soil})
    return made


def _check_row(row: int, record: _Record, tables: Inputs) -> Iterator[Problem]:
    empty = T("the cell is empty. Enter a value.")
    if (HEIGHT.key in record) == bool(tables[SURFACE.key]):
        yield SLOPES.problem(
            row, HEIGHT.key, T("give either the height and angle, or points with this slope's name under Surface.")
        )
    elif HEIGHT.key in record and not record.keys() & {ANGLE.key, GRADIENT.key}:
        yield SLOPES.problem(row, ANGLE.key, empty)
    has_both = ANGLE.key in record and GRADIENT.key in record
    if has_both and abs(angle_of(number(record, GRADIENT.key)) - number(record, ANGLE.key)) > _SAME_ANGLE:
        yield SLOPES.problem(row, GRADIENT.key, T("it does not agree with the angle. Clear one of the two."))
    if record.get(CREST_LOAD.key) and (tables[SURFACE.key] or tables[LOADS.key]):
        yield SLOPES.problem(row, CREST_LOAD.key, T("this slope has rows under Surface or Loads. Give it under Loads."))
    for column in SOIL_COLUMNS if tables[LAYERS.key] else ():
        if column.key in record:
            yield SLOPES.problem(row, column.key, T("this slope has rows under Layers, so leave this blank."))


def _listed(inputs: Inputs, row: int, record: _Record, faults: list[Problem]) -> OneSlope:
    name = record.get(NAME.key)
    tables = {spec.key: _owned_by(inputs[spec.key], name) if name else Table() for spec in DRAWN}
    tables[RAIN.key] = tables[RAIN.key] or _owned_by(inputs[RAIN.key], None)
    tables[SOILS.key] = _soils_of(inputs[SOILS.key], name)
    worst = at_worse_ends(record)
    faults = [*faults, *_check_row(row, worst, tables)]
    if HEIGHT.key in record and not has_errors(faults):
        faults += check_benches(row, worst)
    made = {} if has_errors(faults) else _from_row(worst, tables)
    given = {column.key: record[column.key] for column in OWN_SETTINGS if column.key in record}
    cells = dict.fromkeys(OF_ONE_SECTION) | given | {"name": name}
    settings = inputs[SETTINGS.key].with_cells({key: {0: cell} for key, cell in cells.items()})
    place = {column.key: record.get(column.key) for column in (NAME, FROM, TO, TUBE)}
    own = {**tables, **made, SETTINGS.key: settings}
    return OneSlope(row, inputs[SLOPES.key].id_of(row), place, own, faults, record, list(made))


def has_unlisted(inputs: Inputs) -> bool:
    return any(_owned_by(inputs[key], None).filled_rows() for key in _SECTION_KEYS)


def split(inputs: Inputs) -> tuple[list[OneSlope], list[Problem]]:
    """Those under Slopes, then the one that Settings names; and the rows that belong to none."""
    table = inputs[SLOPES.key]
    drawn = {name for spec in DRAWN for name in inputs[spec.key].column(OWNER.key)}
    faults = [
        *SLOPES.check(table),
        *parts_of_one_slope(table),
        *(one for one in SLOPES.repeats(table, NAME.key) if table.cell(one.row or 0, NAME.key) in drawn),
    ]
    slopes = [
        _listed(inputs, row, record, [one for one in faults if one.row == row]) for row, record in table.records()
    ]
    if _owned_by(inputs[SURFACE.key], None).filled_rows() or not slopes:
        setting = SETTINGS.settings(inputs[SETTINGS.key])
        own = {**{spec.key: _owned_by(inputs[spec.key], None) for spec in DRAWN}, SETTINGS.key: inputs[SETTINGS.key]}
        slopes.append(
            OneSlope(None, ONLY_ROW, {NAME.key: setting["name"], FROM.key: setting["from"], TO.key: setting["to"]}, own)
        )
    strays = [
        spec.problem(row, OWNER.key, T("“{name}” is not under Slopes.", name=name))
        for spec in DRAWN
        for row, name in enumerate(inputs[spec.key].column(OWNER.key))
        if name is not None and name not in table.column(NAME.key)
    ]
    if slopes[-1].row is not None:
        message = T("name the slope that this row is of.")
        strays += [
            spec.problem(row, OWNER.key, message)
            for spec in _OF_ONE_SLOPE
            for row in _owned_by(inputs[spec.key], None).filled_rows()
        ]
    names = [slope.place[NAME.key] for slope in slopes]
    held = (open_rows(inputs[UNREAD.key], name, names) for name in names)
    return [replace(slope, passed_over=rows) for slope, rows in zip(slopes, held, strict=True)], strays


def for_the_only_slope(given: Inputs) -> dict[str, Table]:
    """The tables of a file that lists one slope, and draws or names no other. Their rows need not repeat its name."""
    listed = [record for _, record in given.get(SLOPES.key, Table()).records()]
    if len(listed) != 1 or NAME.key not in listed[0]:
        return {}
    name, surface = listed[0][NAME.key], given.get(SURFACE.key, Table())
    if given.get(SETTINGS.key, Table()).cell(0, "name") not in (None, name):
        return {}
    if _owned_by(surface, None).filled_rows() and (HEIGHT.key in listed[0] or name in surface.column(OWNER.key)):
        return {}
    return {spec.key: given_to(given[spec.key], None, name) for spec in _OF_ONE_SLOPE if spec.key in given}


def with_renamed_slope(before: Inputs, after: Inputs) -> Inputs:
    """After one cell's edit: if it renamed a slope, its rows follow."""
    for old, new in zip(before[SLOPES.key].column(NAME.key), after[SLOPES.key].column(NAME.key), strict=False):
        if old and new and old != new:
            return {**after, **{spec.key: given_to(after[spec.key], old, new) for spec in (*DRAWN, UNREAD)}}
    return after


def given_to(table: Table, old: Cell, new: Cell) -> Table:
    rows = [row for row in table.filled_rows() if table.cell(row, OWNER.key) == old]
    changes: dict[str, dict[int, Cell]] = {OWNER.key: dict.fromkeys(rows, new)}
    return table.with_cells(changes) if rows else table
