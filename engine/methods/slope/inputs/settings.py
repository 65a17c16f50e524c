"""The settings of the slope method."""

from dataclasses import replace

from engine.base.i18n import T, Words
from engine.methods.slope.inputs.tables import COORDINATES
from engine.tables.columns import Choice, ChoiceColumn, Column, NumberColumn, Range
from engine.tables.spec import FORM_NAME, FROM, TO, YES_OR_NO, TableSpec
from engine.uncertainty.random_sets import AVERAGE, INTERSECTION, UNION


def _setting(
    key: str, name: Words, about: Words, unit: str, valid: Range, default: float | None = None
) -> NumberColumn:
    return NumberColumn(key, name, about, unit, valid=valid, default=default)


_CIRCLE = T("Optional. Give all three to check one circle in place of the search.")
CIRCLE_KEYS = ("circle_x", "circle_y", "radius")
SETTINGS = TableSpec(
    "settings",
    T("Settings"),
    (
        Column("name", T("Slope name"), T("Optional. Which portal it is.")),
        replace(FROM, end_key=""),
        TO,
        _setting(
            "base",
            T("Base level"),
            T(
                "No circle goes below it, and no water through it. Blank is one slope height below the toe and all "
                "boundaries."
            ),
            "m",
            COORDINATES,
        ),
        _setting(
            "required",
            T("Required factor of safety"),
            T("Set it by your design code. The preset value is illustrative."),
            "",
            Range(1, 10),
            1.3,
        ),
        _setting(
            "accepted",
            T("Accepted probability of failure"),
            T("For this storm. The preset value is illustrative."),
            "%",
            Range(0, 100),
            5.0,
        ),
        _setting(
            "least_depth", T("Least slip depth"), T("Shallower circles are not tried."), "m", Range(0.05, 100), 0.5
        ),
        _setting(CIRCLE_KEYS[0], T("Circle centre x"), _CIRCLE, "m", COORDINATES),
        _setting(CIRCLE_KEYS[1], T("Circle centre level"), _CIRCLE, "m", COORDINATES),
        _setting(CIRCLE_KEYS[2], T("Circle radius"), _CIRCLE, "m", Range(0, 1e7, True)),
        _setting("water_weight", T("Unit weight of water"), T("9.81 for fresh water."), "kN/m3", Range(9, 12), 9.81),
        _setting(
            "suction_cap",
            T("Most suction counted"),
            T("Suction times effective saturation adds to the effective stress, up to this."),
            "kPa",
            Range(0, 500),
            10.0,
        ),
        ChoiceColumn(
            "rely_on_suction",
            T("Rely on suction"),
            T("With no, a slope must reach the required factor without suction, and without the storm, as well."),
            choices=YES_OR_NO,
            default="no",
        ),
        ChoiceColumn(
            "start",
            T("The storm starts from"),
            T(
                "Steady flow keeps the water table only at the two ends, and works out the rest from the background "
                "rain."
            ),
            choices=(Choice("drawn", T("the water table as drawn")), Choice("steady", T("steady flow"))),
            default="drawn",
        ),
        _setting(
            "background",
            T("Background rain"),
            T("It falls before, during and after the storm, and sets how moist the soil starts."),
            "mm/d",
            Range(0, 100),
            1.0,
        ),
        _setting(
            "after",
            T("Time after the rain"),
            T("The lowest factor of safety may come after the rain stops."),
            "h",
            Range(0, 2000),
            12.0,
        ),
        _setting(
            "step",
            T("Time step"),
            T("The longest one. Halve it, and the cells, to see that the result holds."),
            "h",
            Range(0.01, 48),
            1.0,
        ),
        _setting("cell_width", T("Cell width"), T("Of the seepage grid."), "m", Range(0.01, 100), 1.5),
        _setting("cell_height", T("Cell height"), T("Of the seepage grid."), "m", Range(0.01, 100), 0.5),
        Column("studied", T("Studied layer"), T("The layer whose soil is uncertain. Blank is the top one.")),
        ChoiceColumn(
            "rule",
            T("Sources combine by"),
            T("Averaging: one source is right. Intersection: all are. Union: at least one is."),
            choices=(
                Choice(AVERAGE, T("averaging")),
                Choice(INTERSECTION, T("intersection")),
                Choice(UNION, T("union")),
            ),
            default=AVERAGE,
        ),
        NumberColumn(
            "runs",
            T("Runs for each class"),
            T("More runs make the sampling error smaller."),
            valid=Range(2, 10_000),
            whole=True,
            default=100.0,
        ),
        NumberColumn(
            "seed", T("Seed"), T("The same seed gives the same numbers."), valid=Range(0, 1e9), whole=True, default=1.0
        ),
    ),
    form_heading=FORM_NAME,
)
