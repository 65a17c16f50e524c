"""The list of slopes. A row may describe its slope whole, by height, angle and one soil."""

from collections.abc import Mapping
from dataclasses import fields, replace

from engine.base.i18n import T
from engine.methods.slope.inputs.action_tables import PRESSURES, USUAL_PRESSURES
from engine.methods.slope.inputs.settings import SETTINGS
from engine.methods.slope.inputs.shape_columns import AngleColumn, FacesColumn, GradientColumn
from engine.methods.slope.inputs.tables import LAYERS
from engine.site.ground_table import GROUNDWATER
from engine.tables.columns import Cell, Column, NumberColumn, Range
from engine.tables.ranges import RangeColumn
from engine.tables.spec import FROM, SECTION, TO, TUBE, TableSpec


def _ranged(column: Column) -> Column:
    if not isinstance(column, NumberColumn):
        return column
    return RangeColumn(**{field.name: getattr(column, field.name) for field in fields(column)}, open_ended=False)


NAME = replace(
    SECTION,
    name=T("Slope name"),
    help=T("Which slope it is. Rows of the other tables that carry this name draw it."),
    synonyms=("Slope", "Name", "Location", "Portal", "名称", "部位", "边坡", "位置", "工点", "边坡部位"),
    width=16,
)
HEIGHT = RangeColumn(
    "height",
    T("Slope height"),
    T("From toe to crest. Leave it blank for a slope that is drawn under Surface."),
    "m",
    synonyms=("Height", "高度", "边坡高度"),
    width=6,
    valid=Range(0.5, 1000),
    open_ended=False,
)
ANGLE = AngleColumn(
    "angle",
    T("Slope angle"),
    T("Of each face between the benches: in degrees, or as 1:0.75."),
    "deg",
    synonyms=("Angle", "坡角", "边坡角"),
    width=6,
    valid=Range(1, 90),
    usual=Range(10, 90),
)
GRADIENT = GradientColumn(
    "gradient",
    T("Gradient"),
    T("In place of the angle: 1:0.75, or 0.75."),
    synonyms=("坡比",),
    width=6,
    valid=Range(0, 50),
)
SHAPE = (
    HEIGHT,
    ANGLE,
    NumberColumn(
        "benches",
        T("Benches"),
        T("The number of level berms, evenly spaced up the slope."),
        synonyms=("Berms", "Number of benches", "平台数量", "马道数"),
        width=5,
        valid=Range(0, 30),
        whole=True,
    ),
    RangeColumn(
        "bench_width",
        T("Bench width"),
        T("Of each berm."),
        "m",
        synonyms=("Berm width", "平台宽", "马道宽度"),
        width=5,
        valid=Range(0, 100, True),
        open_ended=False,
    ),
)
FACES = FacesColumn(
    "faces",
    T("Number of faces"),
    T("In place of Benches: one more than the berms."),
    synonyms=("Lifts", "Tiers", "Number of lifts", "级数", "边坡级数", "分级数", "台阶级数", "坡级"),
    width=5,
    valid=Range(1, 31),
    whole=True,
)
LIFT = RangeColumn(
    "lift",
    T("Bench height"),
    T("Of each face, from the toe up. The top one takes what is left."),
    "m",
    synonyms=(
        "Lift height",
        "Face height",
        "台阶高度",
        "台阶高",
        "分级高度",
        "每级高度",
        "单级高度",
        "每级坡高",
        "单级坡高",
    ),
    width=5,
    valid=Range(0.5, 1000),
    open_ended=False,
)
ABOVE = AngleColumn(
    "above",
    T("Ground above"),
    T("The rise of the hillside behind the crest. Blank is level."),
    "deg",
    synonyms=("自然坡度",),
    width=6,
    valid=Range(0, 60),
)
CREST_LOAD = RangeColumn(
    "crest_load",
    T("Crest load"),
    T("Optional. On all the ground behind the crest, for a slope that is given by its height."),
    "kPa",
    synonyms=("Surcharge", "Crest surcharge", "坡顶超载", "坡顶堆载", "地面超载", "超载"),
    width=6,
    valid=PRESSURES,
    usual=USUAL_PRESSURES,
    open_ended=False,
)
SOIL_COLUMNS = tuple(_ranged(replace(column, required=False)) for column in LAYERS.columns[1:-1])
WATER_WORD = replace(
    GROUNDWATER, help=T("A slope that is more than damp is not passed until ru or a water table is given.")
)
PLACE_KEYS = ("name", FROM.key, TO.key)
OWN_SETTINGS = tuple(
    replace(column, default=None, width=8) for column in SETTINGS.columns if column.key not in PLACE_KEYS
)

SLOPES = TableSpec(
    "slopes",
    T("Slopes"),
    (NAME, FROM, TO, *SHAPE, *SOIL_COLUMNS, WATER_WORD, ABOVE, GRADIENT, FACES, LIFT, CREST_LOAD, TUBE, *OWN_SETTINGS),
    help=T(
        "One row for each slope: by height, angle and soil, or drawn in the other tables. A blank setting is Settings'."
    ),
    essential=True,
    row_key=(NAME.key, FROM.key),
    telltale=lambda keys: (HEIGHT.key in keys and len(keys) > 2) or {NAME.key, FROM.key, "required"} <= keys,
)
_WORSE_WHEN_LOW = ("cohesion", "friction", "bench_width", GRADIENT.key)


def at_worse_ends(record: Mapping[str, Cell]) -> dict[str, Cell]:
    """A row with one value in place of each range."""
    worse: dict[str, Cell] = {
        key: ends[0 if key in _WORSE_WHEN_LOW else 1]
        for key, cell in record.items()
        if isinstance(column := SLOPES.by_key.get(key), RangeColumn) and (ends := column.ends(cell))
    }
    return {**record, **worse}
