"""Checks the parameters against the formula, and turns them into distributions."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.base.i18n import T, Text, Words, joined
from engine.base.problems import Level, Problem, has_errors
from engine.methods.thickness.inputs.tables import BOUNDS, PAPER_FORMULA, PARAMETERS, SETTINGS, STOCK, STRENGTH_SYMBOLS
from engine.tables import units
from engine.tables.columns import Cell, number
from engine.tables.numbers import show_number
from engine.tables.table import Inputs
from engine.uncertainty import dimensions
from engine.uncertainty.formula import FormulaError, Term, parse
from engine.uncertainty.intervals import Interval
from engine.uncertainty.possibility import Distribution, Sources, Trapezoid
from engine.uncertainty.random_sets import RandomSet

MAX_PARAMETERS, MAX_SOURCES = 20, 200
BELOW_ZERO = T("it can give a thickness below 0, so no wall is judged by it. Check it and the units.")
_Rows = Sequence[tuple[int, Mapping[str, Cell]]]


@dataclass(frozen=True)
class Parameter:
    title: Words
    unit: str
    factor: float  # from that unit to the formula's
    distribution: Distribution  # in the formula's unit


@dataclass(frozen=True)
class Model:
    formula: Term
    parameters: Mapping[str, Parameter]
    bounds: Sequence[tuple[float, str]]
    doubts: Sequence[Words]  # about the parameters
    is_sites_own: bool  # or else it asks for no more than the paper's, which has no strength in it

    @property
    def distributions(self) -> dict[str, Distribution]:
        return {symbol: parameter.distribution for symbol, parameter in self.parameters.items()}


def formula_problem(message: Words) -> Problem:
    return SETTINGS.problem(0, "formula", message)


def read_model(inputs: Inputs) -> tuple[Model | None, list[Problem]]:
    table, setting = inputs["parameters"], SETTINGS.settings(inputs["settings"])
    problems = [*PARAMETERS.check(table), *BOUNDS.check(inputs["bounds"]), *SETTINGS.check(inputs["settings"])]
    try:
        formula = parse(str(setting["formula"]))
    except FormulaError as error:
        return None, [*problems, formula_problem(error.reason)]
    if has_errors(problems):
        return None, problems
    is_papers = formula == parse(PAPER_FORMULA)
    in_si = is_papers or setting["units"] == "si"
    rows: dict[str, list[tuple[int, Mapping[str, Cell]]]] = {}
    for row, record in table.records():
        rows.setdefault(str(record["symbol"]), []).append((row, record))
    problems += _check_symbols(formula, rows)
    used = {symbol: own for symbol, own in rows.items() if symbol in formula.symbols}
    problems += [problem for symbol, own in used.items() for problem in _check_rows(symbol, own, in_si, is_papers)]
    if has_errors(problems):
        return None, problems
    parameters = {symbol: _parameter(symbol, own, in_si, is_papers) for symbol, own in used.items()}
    if in_si and not _gives_length(formula, parameters):
        message = T("its units do not work out to a length. Check them; for an empirical formula, choose “as entered”.")
        return None, [*problems, formula_problem(message)]
    problems += _check_angles(formula, parameters)
    if has_errors(problems):
        return None, problems
    for symbol, parameter in parameters.items():
        if isinstance(parameter.distribution, Sources) and not parameter.distribution.agree:
            message = T("no value of {name} is in all of its intervals. The result spans them all.", name=symbol)
            problems.append(PARAMETERS.problem(used[symbol][0][0], "min", message, Level.WARNING))
    bounds = [(number(record, "bound"), str(record["kind"])) for _, record in inputs["bounds"].records()]
    doubts = [problem.message for problem in problems if problem.table == PARAMETERS.key]
    is_sites_own = not is_papers and not _is_papers_rewritten(formula, parameters)
    return Model(formula, parameters, bounds, doubts, is_sites_own), problems


def _is_papers_rewritten(formula: Term, parameters: Mapping[str, Parameter]) -> bool:
    paper = parse(PAPER_FORMULA)
    if set(formula.symbols) != set(paper.symbols):
        return False
    values = {symbol: parameter.distribution.cut(np.ones(1)).high for symbol, parameter in parameters.items()}
    with np.errstate(all="ignore"):
        return bool((formula.at(values) <= 1.05 * paper.at(values)).all())


def distribution_in(unit: str, rows: _Rows) -> Distribution | None:
    """Of the rows with one symbol, unless they are faulty or measure something else."""
    if any(
        units.conversion_factor(_unit(record), unit) is None or _shape_fault(record, len(rows)) for _, record in rows
    ):
        return None
    factor = units.conversion_factor(_unit(rows[0][1]), unit) or math.nan
    return _distribution(rows, factor)


def _check_symbols(formula: Term, rows: Mapping[str, _Rows]) -> Iterator[Problem]:
    if not 0 < len(set(formula.symbols)) <= MAX_PARAMETERS:
        yield formula_problem(T("it needs from 1 to {count} parameters.", count=MAX_PARAMETERS))
    if missing := [symbol for symbol in dict.fromkeys(formula.symbols) if symbol not in rows]:
        yield PARAMETERS.problem(
            None, None, T("The formula needs a row under Parameters for: {symbols}.", symbols=joined(missing))
        )
    for symbol in (symbol for symbol in rows if symbol not in formula.symbols and symbol not in STRENGTH_SYMBOLS):
        yield PARAMETERS.problem(
            rows[symbol][0][0], "symbol", T("the formula does not use “{name}”.", name=symbol), Level.WARNING
        )


def _unit(record: Mapping[str, Cell]) -> str:
    return str(record.get("unit", ""))


def _check_rows(symbol: str, rows: _Rows, in_si: bool, is_papers: bool) -> Iterator[Problem]:
    wanted = STOCK[symbol].unit if is_papers else _unit(rows[0][1])
    if len(rows) > MAX_SOURCES:
        yield PARAMETERS.problem(
            rows[MAX_SOURCES][0], "symbol", T("a parameter may have {count} rows at most.", count=MAX_SOURCES)
        )
    for row, record in rows:
        if units.conversion_factor(_unit(record), wanted) is None:
            yield PARAMETERS.problem(
                row,
                "unit",
                T("“{given}” is not a unit that converts to {unit}.", given=_unit(record), unit=wanted or "1"),
            )
        elif in_si and not units.is_unit(_unit(record)):
            yield PARAMETERS.problem(row, "unit", T("“{name}” is not a known unit.", name=_unit(record)))
        elif fault := _shape_fault(record, len(rows)):
            yield PARAMETERS.problem(row, *fault)
        elif symbol in STOCK:
            yield from _check_plausibility(symbol, row, record, is_papers)


def _shape_fault(record: Mapping[str, Cell], sources: int) -> tuple[str, Text] | None:
    if "peak_end" in record and "peak" not in record:
        return "peak", T("the cell is empty. Enter a value.")
    if "peak" in record and sources > 1:
        return "peak", T("a parameter with several rows takes plain intervals only.")
    keys = [key for key in ("min", "peak", "peak_end", "max") if key in record]
    for left, right in pairwise(keys):
        if number(record, right) < number(record, left):
            return right, T("it must not be less than {other}.", other=PARAMETERS.by_key[left].name)
    return None


def _check_plausibility(symbol: str, row: int, record: Mapping[str, Cell], is_papers: bool) -> Iterator[Problem]:
    stock, factor = STOCK[symbol], units.conversion_factor(_unit(record), STOCK[symbol].unit)
    if factor is None:
        return  # the user's own formula means something else by it
    values = {key: units.convert(number(record, key), factor) for key in ("max", "min")}
    for allowed, level in ((stock.valid, Level.ERROR if is_papers else Level.WARNING), (stock.usual, Level.WARNING)):
        for key in (key for key, value in values.items() if not allowed.holds(value)):
            message = T(
                "{name} {value} is implausible (expected {range}). Check it and its unit.",
                name=joined((stock.name, symbol), " "),
                value=joined((show_number(number(record, key)), _unit(record)), " "),
                range=joined((allowed.words, stock.unit), " "),
            )
            yield Problem(PARAMETERS.key, row, key, message, level)
            return


def _distribution(rows: _Rows, factor: float) -> Distribution:
    """`factor` is from the first row's unit."""
    first = rows[0][1]
    unit = _unit(first)

    def value(record: Mapping[str, Cell], key: str) -> float:
        return number(record, key) * (units.conversion_factor(_unit(record), unit) or math.nan) * factor

    ends = [(value(record, "min"), value(record, "max")) for _, record in rows]
    distribution: Distribution = Sources(RandomSet.of(ends)) if len(rows) > 1 else Sources.of_range(*ends[0])
    if "peak" in first:
        peaks = value(first, "peak"), value(first, "peak_end" if "peak_end" in first else "peak")
        distribution = Trapezoid((ends[0][0], *peaks, ends[0][1]))
    return distribution


def _parameter(symbol: str, rows: _Rows, in_si: bool, is_papers: bool) -> Parameter:
    first = rows[0][1]
    unit = _unit(first)
    factor = units.conversion_factor(unit, "rad") or (units.in_base_units(unit)[0] if in_si else 1.0)

    meaning = str(first.get("meaning", "")) or (STOCK[symbol].name if is_papers else "")
    return Parameter(joined((meaning, symbol), " "), unit, factor, _distribution(rows, factor))


def _check_angles(formula: Term, parameters: Mapping[str, Parameter]) -> Iterator[Problem]:
    supports = {symbol: parameter.distribution.cut(np.zeros(1)) for symbol, parameter in parameters.items()}
    for angle in formula.angles():
        with np.errstate(all="ignore"):
            too_large = (abs(angle.over(supports)).high > 2 * np.pi).any()
        if too_large:
            message = T(
                "“{text}” is more than a full turn. Give angles the unit deg, and write 45° as 45*pi/180.",
                text=angle.text,
            )
            yield formula_problem(message)
        for symbol in dict.fromkeys(angle.symbols):
            if units.conversion_factor(parameters[symbol].unit, "rad") and _shrinks(angle, symbol, supports):
                message = T(
                    "{name} has a unit of angle, so it is in radians already. Do not multiply it by pi/180.",
                    name=symbol,
                )
                yield formula_problem(message)


def _shrinks(angle: Term, symbol: str, supports: Mapping[str, Interval]) -> bool:
    """The angle follows the symbol no faster than if degrees were turned into radians."""
    middle = {name: (support.low + support.high) / 2 for name, support in supports.items()}
    with np.errstate(all="ignore"):
        slope = (angle.at({**middle, symbol: middle[symbol] + 1e-4}) - angle.at(middle)) / 1e-4
    return bool((np.abs(slope) < 2.5 * np.pi / 180).all())


def _gives_length(formula: Term, parameters: Mapping[str, Parameter]) -> bool:
    powers = {
        symbol: np.array(units.in_base_units(p.unit)[1][:3], dtype=np.float64) for symbol, p in parameters.items()
    }
    with np.errstate(all="ignore"):
        return not np.any(list(powers.values())) or dimensions.same(
            dimensions.dimension_of(formula, powers), dimensions.LENGTH
        )
