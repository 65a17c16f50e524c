"""The tables of the section and the storm."""

from collections.abc import Callable
from dataclasses import replace

from engine.base.i18n import T, Words
from engine.methods.slope.inputs.site_names import SoilColumn
from engine.tables.columns import POSITIVE, Column, NumberColumn, Range
from engine.tables.spec import TableSpec

COORDINATES = Range(-1e7, 1e7)
_WEIGHTS, _USUAL_WEIGHTS = Range(0, 1000, low_excluded=True), Range(10, 30)


def _needs(key: str) -> Callable[[set[str]], bool]:
    return lambda keys: key in keys and len(keys - {"slope"}) > 1


def _level(key: str, name: Words, about: Words, *synonyms: str) -> NumberColumn:
    return NumberColumn(key, name, about, "m", required=True, valid=COORDINATES, synonyms=synonyms)


X = _level("x", "x", T("The distance across the section."), "Distance", "Offset", "水平距离", "平距")
LAYER = Column(
    "layer",
    T("Layer"),
    T("The layer's name."),
    required=True,
    synonyms=("地层", "土层名称"),
    fallbacks=("Material", "Soil", "Stratum", "Layer name", "地层名称", "岩土名称", "岩土层"),
    width=14,
)
SOIL = SoilColumn(
    "soil",
    T("Soil class"),
    T("A published class, a site report's name (≈ marks our approximate match), or your own under Soil classes."),
    width=26,
)
OWNER = Column(
    "slope",
    T("Of the slope"),
    T("Optional. A name under Slopes. Blank is the slope that Settings names."),
    synonyms=("Slope", "Slope name", "边坡名称", "边坡"),
)

SURFACE = TableSpec(
    "surface",
    T("Surface"),
    (X, _level("y", T("Ground level"), T("The elevation of the ground."), "Elevation", "y", "高程", "地面标高"), OWNER),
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
            T("Optional, with no rainfall: pore pressure over overburden. With a water table, the greater counts."),
            valid=Range(0, 0.99),
            width=5,
        ),
        replace(
            SOIL,
            help=T(
                "Needed with rainfall; the single run uses its means. ≈ marks our approximate match for a site's name."
            ),
        ),
        OWNER,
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
            "顶面高程",
            "顶面标高",
        ),
        OWNER,
    ),
    help=T("The top of each layer but the first, point by point. A line goes on level beyond its ends."),
    essential=True,
    telltale=_needs("top"),
)
WATER = TableSpec(
    "water",
    T("Water table"),
    (X, _level("level", T("Water level"), T("The elevation of the water table."), "地下水位", "水位"), OWNER),
    help=T(
        "Optional. The water table before the storm, point by point. Level and above the ground, it is standing water."
    ),
    essential=True,
    telltale=_needs("level"),
)
SLIP = TableSpec(
    "slip",
    T("Slip surface"),
    (
        X,
        _level(
            "slip", T("Slip level"), T("The elevation of the slip surface."), "滑面标高", "滑动面高程", "滑动面标高"
        ),
        OWNER,
    ),
    help=T("Optional. A surface to check as well as those that the search finds, point by point."),
    essential=True,
    telltale=_needs("slip"),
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
        replace(OWNER, help=T("Optional. Blank holds for every slope that has no rainfall of its own.")),
    ),
    help=T("Optional. One row for each period of the storm. With none, this is an ordinary stability check."),
    essential=True,
)
