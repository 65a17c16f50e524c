"""The site's limits and distances. The presets are ours, and come from no standard."""

from engine.base.i18n import T, Words
from engine.tables.columns import POSITIVE, Column, NumberColumn, Range
from engine.tables.spec import TableSpec

INFLOW_LIMITS = ("inflow1", "inflow2", "inflow3")


def _limit(key: str, name: Words, about: Words, unit: str, default: float, valid: Range = POSITIVE) -> NumberColumn:
    return NumberColumn(key, name, about, unit, valid=valid, default=float(default))


_INFLOW = T("For each 10 m of tunnel. The preset is ours.")

RULES = TableSpec(
    "rules",
    T("Rules"),
    (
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
            "longest_forecast",
            T("Longest forecast or sketch"),
            T("A longer row is doubted. The preset is ours."),
            "m",
            300,
        ),
        _limit(
            "longest_design", T("Longest design stretch"), T("A longer row is doubted. The preset is ours."), "m", 3000
        ),
    ),
    help=T("The presets are ours, and come from no standard."),
    form_heading=Column("name", T("Rule"), required=True),
)
