"""The input tables of the slope method."""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations

from engine.i18n import T, Words
from engine.methods.slope.stock import STOCK
from engine.tables.columns import NOT_NEGATIVE, POSITIVE, Choice, ChoiceColumn, Column, NumberColumn, Range
from engine.tables.spec import FORM_NAME, FROM, TO, TableSpec
from engine.tables.table import Table
from engine.uncertainty.random_sets import AVERAGE, INTERSECTION, UNION

_COORDINATES = Range(-1e7, 1e7)
_WEIGHTS, _USUAL_WEIGHTS = Range(0, 1000, low_excluded=True), Range(10, 30)


def _needs(key: str) -> Callable[[set[str]], bool]:
    return lambda keys: key in keys and len(keys) > 1


def _level(key: str, name: Words, about: Words, *synonyms: str) -> NumberColumn:
    return NumberColumn(key, name, about, "m", required=True, valid=_COORDINATES, synonyms=synonyms)


X = _level("x", "x", T("The distance across the section."), "Distance", "Offset", "水平距离", "平距")
LAYER = Column("layer", T("Layer"), T("The layer's name."), required=True, synonyms=("地层", "土层名称"), width=14)
SOIL = Column(
    "soil",
    T("Soil class"),
    T("Pick a published class, or name your own under Soil classes."),
    stock=tuple(soil.name for soil in STOCK.values()),
    offers_stock=True,
)
SURFACE = TableSpec(
    "surface",
    T("Surface"),
    (X, _level("y", T("Ground level"), T("The elevation of the ground."), "Elevation", "y", "高程", "地面标高")),
    help=T("The ground profile, point by point. Let it run well beyond the toe and the crest."),
    essential=True,
    telltale=_needs("y"),
)
STRENGTHS = (
    NumberColumn(
        "saturated_weight",
        T("Saturated unit weight"),
        T("Optional. Blank is the unit weight."),
        "kN/m3",
        valid=_WEIGHTS,
        usual=_USUAL_WEIGHTS,
        synonyms=("γs", "γsat", "gamma_s"),
        width=8,
    ),
    NumberColumn(
        "weight",
        T("Unit weight"),
        T("Above the water table."),
        "kN/m3",
        required=True,
        valid=_WEIGHTS,
        usual=_USUAL_WEIGHTS,
        synonyms=("γ", "gamma", "容重", "天然重度"),
        width=8,
    ),
    NumberColumn(
        "cohesion",
        T("Cohesion"),
        T("Effective cohesion c′."),
        "kPa",
        required=True,
        valid=Range(0, 1e6),
        synonyms=("c", "粘聚力", "内聚力"),
        width=8,
    ),
    NumberColumn(
        "friction",
        T("Friction angle"),
        T("Effective friction angle φ′."),
        "deg",
        required=True,
        valid=Range(0, 70),
        usual=Range(0, 50),
        synonyms=("φ", "phi", "摩擦角"),
        width=8,
    ),
)
LAYERS = TableSpec(
    "layers",
    T("Layers"),
    (
        LAYER,
        *STRENGTHS[1:],
        STRENGTHS[0],
        NumberColumn(
            "ru",
            "ru",
            T("Optional, with no rainfall: pore pressure over overburden, in place of the water table."),
            valid=Range(0, 0.99),
            width=5,
        ),
        replace(SOIL, help=T("Needed with rainfall. Its mean values are used for the single run.")),
    ),
    help=T("From the top down. Every layer but the first has its top under Boundaries."),
    essential=True,
)
BOUNDARIES = TableSpec(
    "boundaries",
    T("Boundaries"),
    (
        LAYER,
        X,
        _level(
            "top",
            T("Top level"),
            T("The elevation of the layer's top. It may lie above the ground, where the layer crops out."),
            "层顶标高",
        ),
    ),
    help=T("The top of each layer but the first, point by point. A line goes on level beyond its ends."),
    essential=True,
    telltale=_needs("top"),
)
WATER = TableSpec(
    "water",
    T("Water table"),
    (X, _level("level", T("Water level"), T("The elevation of the water table."), "地下水位", "水位")),
    help=T("Optional. The water table before the storm, point by point."),
    essential=True,
    telltale=_needs("level"),
)
RAIN = TableSpec(
    "rain",
    T("Rainfall"),
    (
        NumberColumn(
            "until",
            T("Until"),
            T("The end of the period, counted from the start of the storm."),
            "h",
            required=True,
            valid=POSITIVE,
            synonyms=("End time", "Hour"),
        ),
        NumberColumn(
            "intensity",
            T("Intensity"),
            T("The rainfall in that period; 0 for a dry one."),
            "mm/h",
            required=True,
            valid=Range(0, 1000),
            usual=Range(0, 200),
            synonyms=("Rainfall", "雨强"),
        ),
    ),
    help=T("Optional. One row for each period of the storm. With none, this is an ordinary stability check."),
    essential=True,
)

HYDRAULICS = (
    NumberColumn(
        "ks", "Ks", T("The mean saturated conductivity."), "cm/h", required=True, valid=Range(1e-9, 1e5), width=7
    ),
    NumberColumn(
        "theta_r",
        "θr",
        T("The mean residual water content."),
        required=True,
        valid=Range(0, 0.9),
        synonyms=("theta_r",),
        width=6,
    ),
    NumberColumn(
        "theta_s",
        "θs",
        T("The mean saturated water content."),
        required=True,
        valid=Range(0, 0.95, True),
        synonyms=("theta_s",),
        width=6,
    ),
    NumberColumn(
        "alpha",
        "α",
        T("The mean of van Genuchten's α."),
        "1/cm",
        required=True,
        valid=Range(1e-5, 10),
        usual=Range(1e-4, 0.4),
        synonyms=("alpha",),
        width=6,
    ),
    NumberColumn("n", "n", T("The mean of van Genuchten's n."), required=True, valid=Range(1, 15, True), width=6),
)
SPREADS = tuple(
    NumberColumn(
        f"{c.key}_sd",
        T("SD of {name}", name=c.name),
        T("The standard deviation, for the study; 0 if it does not vary."),
        c.unit,
        valid=NOT_NEGATIVE,
        width=6,
    )
    for c in HYDRAULICS
)
PAIRS = {
    (i, j): NumberColumn(
        f"{a.key}~{b.key}",
        f"r {a.name}, {b.name}",
        T("The correlation of the two, each transformed to a normal variable. Blank is 0."),
        valid=Range(-1, 1),
        width=6,
    )
    for (i, a), (j, b) in combinations(enumerate(HYDRAULICS), 2)
}
_STOCK_PAIRS = list(combinations((0, 1, 3, 4), 2))
SOILS = TableSpec(
    "soils",
    T("Soil classes"),
    (
        replace(SOIL, required=True),
        NumberColumn(
            "samples",
            T("Soil samples"),
            T("How many of the studied layer's samples were of this class. Blank leaves it out of the study."),
            valid=Range(0, 1e6),
            synonyms=("Samples",),
            width=7,
        ),
        *HYDRAULICS,
        *SPREADS,
        *PAIRS.values(),
    ),
    help=T("Picking a published class fills in its values, which you may change."),
    telltale=lambda keys: SOIL.key in keys and bool(keys & {"samples", "ks"}),
)
PARAMETER = ChoiceColumn(
    "parameter",
    T("Parameter"),
    T("Min and Max are in its unit."),
    required=True,
    choices=tuple(Choice(c.key, c.title, tuple(c.names)) for c in STRENGTHS),
    width=22,
)
INTERVALS = TableSpec(
    "intervals",
    T("Intervals"),
    (
        PARAMETER,
        NumberColumn(
            "min",
            T("Min"),
            T("The least value. For an exact value, give it as both Min and Max."),
            required=True,
            width=7,
        ),
        NumberColumn("max", T("Max"), T("The greatest value."), required=True, width=7),
        Column("source", T("Source"), T("A reference, or a test on site."), width=20),
        replace(SOIL, help=T("Optional. Blank holds for every class.")),
    ),
    help=T("Optional. What each source says of the studied layer. Add a site test as one more row."),
)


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
            T("No circle goes below it, and no water through it. Blank is one slope height below the toe."),
            "m",
            _COORDINATES,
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
        _setting(CIRCLE_KEYS[0], T("Circle centre x"), _CIRCLE, "m", _COORDINATES),
        _setting(CIRCLE_KEYS[1], T("Circle centre level"), _CIRCLE, "m", _COORDINATES),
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


def with_stock_values(soils: Table, rows: list[int]) -> Table:
    """These rows with the published values of their classes; a spread that is not published is left blank."""
    changes: dict[str, dict[int, float | str | None]] = {}
    for row in rows:
        if stock := STOCK.get(str(soils.cell(row, SOIL.key))):
            values = dict(
                zip((column.key for column in (*HYDRAULICS, *SPREADS)), (*stock.means, *stock.spreads), strict=False)
            )
            values |= dict(zip((PAIRS[pair].key for pair in _STOCK_PAIRS), stock.correlations, strict=False))
            for column in SOILS.columns[2:]:
                changes.setdefault(column.key, {})[row] = float(values[column.key]) if column.key in values else None
    return soils.with_cells(changes)


def completed_soils(soils: Table, layers: Table, before: Table) -> Table:
    """A published class that a layer names gets a row. A row gets its class's values unless it has the user's own."""
    named = [
        name for name in dict.fromkeys(layers.column(SOIL.key)) if name in STOCK and name not in soils.column(SOIL.key)
    ]
    soils = soils.with_cells({SOIL.key: dict(enumerate(named, len(soils)))})

    def values(table: Table, row: int) -> list[float | str | None]:
        return [table.cell(row, column.key) for column in SOILS.columns[2:]]

    published = with_stock_values(before, list(range(len(before))))
    renamed = len(before) == len(soils) and before.column(SOIL.key) != soils.column(SOIL.key)
    return with_stock_values(
        soils,
        [
            row
            for row in range(len(soils))
            if not any(values(soils, row))
            or (renamed and values(soils, row) == values(published, row) and before.cell(row, SOIL.key) in STOCK)
        ],
    )
