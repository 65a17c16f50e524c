"""What each wall must measure up to: the formula and the models of strength, with the wall's own values."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.base.i18n import T, Words, joined, sentences
from engine.base.problems import Problem, has_errors
from engine.base.progress import Progress
from engine.methods.thickness.inputs.loads import Ends, implied
from engine.methods.thickness.inputs.model import BELOW_ZERO, Model, distribution_in, read_model
from engine.methods.thickness.inputs.tables import (
    CAVITY,
    CAVITY_RADIUS,
    HEAD,
    PARAMETERS,
    PRESSURE,
    RADIUS,
    SAFETY,
    SECTIONS,
    SETTINGS,
    SHEAR,
    STRENGTH_SYMBOLS,
    SYMBOLS,
    TENSILE,
)
from engine.methods.thickness.inputs.unread import Unread
from engine.methods.thickness.maths.strength import FORMULAS, ByStrength, by_strength
from engine.site.ground_table import SPAN
from engine.site.site import Site
from engine.tables.columns import Cell, number
from engine.tables.ranges import RangeColumn
from engine.tables.spec import FROM, SECTION, TO, TUBE
from engine.tables.table import Inputs, Table
from engine.tables.units import conversion_factor, convert
from engine.uncertainty.formula import FormulaError
from engine.uncertainty.possibility import Distribution, Sources, Staircase, propagate

OWN_COLUMNS = (*SYMBOLS, CAVITY, CAVITY_RADIUS, HEAD, SAFETY)
_IN_FORMULAS = {RADIUS: "a", PRESSURE: "p", TENSILE: "st", SHEAR: "tau"}


@dataclass(frozen=True)
class Requirement:
    model: Model | None
    by_formula: Staircase | None
    strength: ByStrength | None
    values: Mapping[RangeColumn, Ends]  # those that are known
    origins: Mapping[RangeColumn, Words]  # of the values
    unread: Sequence[Words] = ()  # the filled columns that may call for more, and took no part

    @property
    def staircases(self) -> list[Staircase]:
        return [one for one in (self.by_formula, self.strength and self.strength.required) if one]

    @property
    def _has_basis(self) -> bool:
        """The paper's formula can fail a wall, but passes none."""
        return bool((self.model and self.model.is_sites_own) or (self.strength and self.strength.complete))

    @property
    def can_pass(self) -> bool:
        return self._has_basis and not self.unread

    @property
    def ends(self) -> Ends:
        return max(float(one.low[0]) for one in self.staircases), max(float(one.high[0]) for one in self.staircases)

    @property
    def missing(self) -> Words:
        return joined([*self._blanks, *self.unread])

    @property
    def _blanks(self) -> list[Words]:
        return [] if self._has_basis else [column.name for column in SYMBOLS if column not in self.values]

    @property
    def wanted(self) -> Words:
        """What to do before the wall can pass."""
        strength = T("No wall passes without its strength. Give: {values}.", values=joined(self._blanks))
        unread = (
            T("The column “{header}” was not used, and may call for more rock. Rename or clear it.", header=header)
            for header in self.unread
        )
        return sentences("" if self._has_basis else strength, *unread)


def _blanked(table: Table, rows: Sequence[int]) -> Table:
    """The other rows keep their numbers, for the messages."""
    return table.with_cells({key: dict.fromkeys(rows) for key in table.columns}) if rows else table


def has_own_values(inputs: Inputs) -> bool:
    walls, parameters = inputs["sections"], inputs["parameters"]
    strengths = STRENGTH_SYMBOLS & {*parameters.column("symbol")}
    own = any(cell is not None for column in OWN_COLUMNS for cell in walls.column(column.key))
    return bool(walls) and (own or bool(strengths) or any(parameters.column("only_for")))


def parameters_for(inputs: Inputs, wall: Cell) -> Table:
    """A wall's own rows take the place of the shared ones with their symbol. With no wall, the shared ones."""
    table, lenient = inputs["parameters"], has_own_values(inputs)
    own = {record.get("symbol") for _, record in table.records() if wall and record.get("only_for") == wall}

    def counts(record: Mapping[str, Cell]) -> bool:
        if lenient and not record.keys() & {"min", "max"}:  # a line of the template that was not needed
            return False
        return record.get("only_for") == wall if "only_for" in record else record.get("symbol") not in own

    return _blanked(table, [row for row, record in table.records() if not counts(record)])


def check_names(inputs: Inputs) -> Iterator[Problem]:
    names = set(inputs["sections"].column(SECTION.key))
    for row, name in enumerate(inputs["parameters"].column("only_for")):
        if name is not None and name not in names:
            yield PARAMETERS.problem(row, "only_for", T("“{name}” is not under Sections.", name=name))


class Requirements:
    """Walls with the same values share one."""

    def __init__(self, inputs: Inputs, site: Site, progress: Progress) -> None:
        self._inputs, self._site, self._progress = inputs, site, progress
        self._setting, self._named = SETTINGS.settings(inputs["settings"]), {*inputs["parameters"].column("only_for")}
        self._unread = Unread(inputs["sections"])
        self._made: dict[tuple[object, ...], Requirement | Words] = {}

    def of(self, row: int) -> Requirement | Problem:
        walls = self._inputs["sections"]
        name = cell if (cell := walls.cell(row, SECTION.key)) in self._named else None
        unread = tuple(self._unread.of(row))
        key = (name, self._span(row), unread, *(walls.cell(row, column.key) for column in OWN_COLUMNS))
        if key not in self._made:
            own = {column: ends for column in OWN_COLUMNS if (ends := column.ends(walls.cell(row, column.key)))}
            new = self._requirement(parameters_for(self._inputs, name), own, self._span(row))
            self._made[key] = replace(new, unread=(*new.unread, *unread)) if isinstance(new, Requirement) else new
        made = self._made[key]
        return made if isinstance(made, Requirement) else SECTIONS.problem(row, None, made)

    def _span(self, row: int) -> float:
        site, cells = self._site, (self._inputs["sections"].cell(row, column.key) for column in (FROM, TO, TUBE))
        place = site.alignment.place(*cells) if site.stretches else None
        spans = [
            fact for stretch in (site.stretches_on(place) if place else ()) for fact in stretch.facts.get(SPAN.key, ())
        ]
        return max(
            (min(fact.high, max(fact.low, SPAN.usual.high)) for fact in spans or site.everywhere.get(SPAN.key, ())),
            default=0,
        )

    def _requirement(self, parameters: Table, own: Mapping[RangeColumn, Ends], span: float) -> Requirement | Words:
        if faults := [fault for fault in PARAMETERS.check(parameters) if has_errors([fault])]:
            return T("Parameters, row {row}: {cause}", row=(faults[0].row or 0) + 1, cause=faults[0].message)
        own, values, origins = _values(parameters, own, span)
        model, problems = self._model(parameters, own)
        try:
            by_formula = propagate(model.formula, model.distributions, self._progress) if model else None
        except FormulaError as error:
            return error.reason
        if by_formula and by_formula.low[0] < 0:
            return BELOW_ZERO
        if (
            model is None
            and SETTINGS.setting(self._inputs["settings"], "formula") != SETTINGS.by_key["formula"].default
        ):
            return next(problem.message for problem in problems if has_errors([problem]))
        # A row's factor cannot lower the site's: a notice tells of milder rules only from Settings.
        preset, asked = number(self._setting, "safety"), own.get(SAFETY, (0, 0))[1]
        safety = max(preset, asked)
        origins[SAFETY] = SECTIONS.title if asked >= preset else SETTINGS.title
        strength = None if _is_formula_alone(model, parameters, own) else self._by_strength(values, safety)
        known = {column: _support(one) for column, one in values.items()} | {SAFETY: (safety, safety)}
        unused = asked > 1 and model and model.is_sites_own and not (strength and strength.complete)
        return Requirement(model, by_formula, strength, known, origins, [SAFETY.name] if unused else [])

    def _model(self, parameters: Table, own: Mapping[RangeColumn, Ends]) -> tuple[Model | None, list[Problem]]:
        """The formula, with the wall's own cells in place of the rows with their symbols."""
        units = {record["symbol"]: str(record.get("unit", "")) for _, record in parameters.records()}
        rows: list[tuple[Cell, ...]] = []
        for column, symbols in SYMBOLS.items():
            for symbol in symbols if column in own else ():
                # An empirical formula takes its values in the units under Parameters.
                unit = units.get(symbol, column.unit)
                if factor := conversion_factor(column.unit, unit):
                    rows.append((symbol, unit, *(convert(end, factor) for end in own[column])))
        gone = [row for row, record in parameters.records() if record["symbol"] in {added[0] for added in rows}]
        added = Table.from_rows(("symbol", "unit", "min", "max"), rows)
        return read_model({**self._inputs, "parameters": _blanked(parameters, gone).followed_by(added)})

    def _by_strength(self, values: Mapping[RangeColumn, Distribution], safety: float) -> ByStrength | None:
        setting, given = self._setting, {_IN_FORMULAS[column]: one for column, one in values.items()}
        exact = {"K": safety, "mu": number(setting, "poisson")}
        if RADIUS in values:
            exact["M"] = number(setting, "height", 2 * _support(values[RADIUS])[1])
        given |= {symbol: Sources.of_range(value, value) for symbol, value in exact.items()}
        counted = list(FORMULAS)[: list(FORMULAS).index(str(setting["models"])) + 1]
        return by_strength(given, counted, number(setting, "damaged"), number(setting, "least"))


def _values(
    parameters: Table, entered: Mapping[RangeColumn, Ends], span: float
) -> tuple[dict[RangeColumn, Ends], dict[RangeColumn, Distribution], dict[RangeColumn, Words]]:
    """The wall's own ends, raised to what other cells imply; the values for the models of strength; their origins."""
    own = dict(entered)
    values: dict[RangeColumn, Distribution] = {}
    origins: dict[RangeColumn, Words] = {}
    for column, symbols in SYMBOLS.items():
        rows = [(row, record) for row, record in parameters.records() if record["symbol"] in symbols]
        shared = distribution_in(column.unit, rows) if rows else None
        origins[column] = SECTIONS.title if column in own else PARAMETERS.title
        for (low, high), origin in implied(column, entered, span):
            if column in own:
                own_low, own_high = own[column]
                own[column] = max(low, own_low), max(high, own_high)
                if high > own_high:
                    origins[column] = origin
            elif not shared or high > _support(shared)[1]:
                shared_low = _support(shared)[0] if shared else 0
                own[column], origins[column] = (max(low, shared_low), high), origin
        if column in own:
            values[column] = Sources.of_range(*own[column])
        elif shared and all(map(column.valid.holds, _support(shared))):
            values[column] = shared
    return own, values, origins


def _is_formula_alone(model: Model | None, parameters: Table, own: Mapping[RangeColumn, Ends]) -> bool:
    """A strength that the site's formula takes is that formula's parameter, and calls up no other model."""
    if not (model and model.is_sites_own) or own.keys() & {TENSILE, SHEAR}:
        return False
    return STRENGTH_SYMBOLS & {*parameters.column("symbol")} <= {*model.formula.symbols}


def _support(distribution: Distribution) -> Ends:
    cut = distribution.cut(np.zeros(1))
    return float(cut.low[0]), float(cut.high[0])
