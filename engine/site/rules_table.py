"""The site's distances, days, guards and limits. No preset is taken from a standard."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from engine.base.i18n import T, Words
from engine.base.memo import by_identity
from engine.base.problems import Level, Problem
from engine.tables.columns import POSITIVE, Cell, Choice, ChoiceColumn, Column, NumberColumn, Range, number
from engine.tables.spec import TableSpec
from engine.tables.table import Table

INFLOW_LIMITS = ("inflow1", "inflow2", "inflow3")
# For each rock class, Ⅰ to Ⅵ.
LINING_KEYS = tuple(f"lining{number}" for number in (2, 2, 3, 4, 5, 5))
INVERT_KEYS = tuple(f"invert{number}" for number in (2, 2, 3, 4, 5, 5))
_CLASS_NAMES = (T("Ⅰ or Ⅱ"), "Ⅲ", "Ⅳ", T("Ⅴ or Ⅵ"))  # with no word between, the first would be read as Ⅲ


def _limit(key: str, name: Words, about: Words, unit: str, default: float, valid: Range = POSITIVE) -> NumberColumn:
    return NumberColumn(key, name, about, unit, valid=valid, default=float(default))


_INFLOW = T("For each 10 m of tunnel. The preset is ours.")

_SEEN = T("The preset was seen second-hand in a public source. Check it against your contract.")
_ONLY_A_CAUTION = T("Switched off, it is still a caution on the notice. The preset is ours.")

STOP, NOT_CLEARED, OFF = "stop", "not_cleared", "off"
_OUTCOMES = (Choice(STOP, T("stop")), Choice(NOT_CLEARED, T("not cleared")), Choice(OFF, T("switched off")))
_DISTANCE = Range(0, 1000)
_STRICTER_WHEN_LARGER = {"stand_off", "look_ahead", "other_tube", "overlap_tsp", "overlap_radar", "overlap_probe"}
_ONLY_CHECKS = {"longest_design"}  # the longest forecast is also the longest release


def _guard(key: str, name: Words, default: str) -> ChoiceColumn:
    about = T("What follows, whatever the methods' grades. The preset is ours.")
    return ChoiceColumn(key, name, about, choices=_OUTCOMES, default=default)


RULES = TableSpec(
    "rules",
    T("Rules"),
    (
        _limit(
            "stand_off",
            T("Stand-off"),
            T("Ground that stops the work does so this far ahead of it. The preset is ours."),
            "m",
            10,
            _DISTANCE,
        ),
        _limit(
            "look_ahead",
            T("Look-ahead"),
            T("How far ahead the ground is looked at, and how near a wall or a slope counts. The preset is ours."),
            "m",
            30,
            _DISTANCE,
        ),
        _limit(
            "other_tube",
            T("Reach of the other tube"),
            T("How near a collapse or extreme ground there counts. The preset is ours."),
            "m",
            30,
            _DISTANCE,
        ),
        _limit(
            "look_days",
            T("Days that a look holds"),
            T("A face needs a dated sketch or assessment no older than this. The preset is ours."),
            "",
            7,
            Range(0, 366),
        ),
        _limit(
            "look_reach",
            T("Advance that a look holds"),
            T("And one that was made no farther from it than this. The preset is ours."),
            "m",
            10,
            _DISTANCE,
        ),
        _guard("inflow", T("Inflow in its worst grade"), STOP),
        _guard("gushing", T("Water gushing"), STOP),
        _guard("full_face", T("Full face in class Ⅴ or Ⅵ, or in the worst geology"), STOP),
        _guard("geology", T("Class Ⅵ, or geology in its worst state"), NOT_CLEARED),
        _guard("practice", T("Practice in its worst state"), NOT_CLEARED),
        _guard("surprise", T("A face of a worse class than expected"), NOT_CLEARED),
        _guard("distances", T("Invert or lining too far behind"), NOT_CLEARED),
        replace(_guard("forecast", T("Forecasts do not reach far enough"), OFF), help=_ONLY_A_CAUTION),
        *(
            _limit(key, T("Lining behind the face, class {name}", name=name), _SEEN, "m", metres)
            for key, name, metres in zip(LINING_KEYS[1:5], _CLASS_NAMES, (200, 120, 90, 70), strict=True)
        ),
        *(
            replace(_limit(key, T("Invert behind the face, class {name}", name=name), _SEEN, "m", 0), default=metres)
            for key, name, metres in zip(INVERT_KEYS[1:5], _CLASS_NAMES, (None, None, 35.0, 35.0), strict=True)
        ),
        _limit("overlap_tsp", T("Overlap of seismic forecasts (TSP)"), _SEEN, "m", 10, _DISTANCE),
        _limit("overlap_radar", T("Overlap of radar forecasts"), _SEEN, "m", 5, _DISTANCE),
        _limit("overlap_probe", T("Overlap of probe holes"), _SEEN, "m", 5, _DISTANCE),
        *(
            _limit(key, T("Inflow for state {state}", state=state), _INFLOW, "L/min", limit)
            for key, state, limit in zip(INFLOW_LIMITS, ("II", "III", "IV"), (10, 25, 125), strict=True)
        ),
        _limit(
            "sketch_reach",
            T("Reach of a point"),
            T("How far to each side a row with one chainage counts. The preset is ours."),
            "m",
            1,
            Range(0.1, 10),
        ),
        _limit(
            "longest_advance",
            T("Longest advance in a day"),
            T("A face that the log moves farther is not cleared. The preset is ours."),
            "m",
            20,
        ),
        _limit(
            "longest_forecast",
            T("Longest forecast, sketch or release"),
            T("A longer row is doubted. The preset is ours."),
            "m",
            300,
        ),
        _limit(
            "longest_design", T("Longest design stretch"), T("A longer row is doubted. The preset is ours."), "m", 3000
        ),
    ),
    help=T("The presets are ours, or were seen second-hand. None is taken from a standard."),
    form_heading=Column("name", T("Rule"), required=True),
)


@by_identity
def read_rules(table: Table) -> tuple[Mapping[str, Cell], list[Problem]]:
    """One that is faulty has its preset."""
    given, message = RULES.settings(table), T("it must be above the limit before it.")
    falling = [high for low, high in pairwise(INFLOW_LIMITS) if number(given, high) <= number(given, low)]
    problems = [*RULES.check(table), *(RULES.problem(0, key, message) for key in falling)]
    faulty = {problem.column for problem in problems if problem.level is Level.ERROR}
    faulty |= {*INFLOW_LIMITS} if faulty & {*INFLOW_LIMITS} else set()
    return {key: RULES.by_key[key].default if key in faulty else cell for key, cell in given.items()}, problems


def is_looser(key: str, cell: Cell) -> bool:
    """Than the preset."""
    preset = RULES.by_key[key].default
    if preset is None:
        return False
    if isinstance(cell, float) and isinstance(preset, float):
        return key not in _ONLY_CHECKS and (cell < preset if key in _STRICTER_WHEN_LARGER else cell > preset)
    order = [choice.key for choice in _OUTCOMES]
    return order.index(str(cell)) > order.index(str(preset))
