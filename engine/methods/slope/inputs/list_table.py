"""The list of slopes. A row may describe its slope whole, by height, angle and one soil."""

import math
import re
from dataclasses import dataclass, replace

from engine.base.i18n import T
from engine.methods.slope.inputs.settings import SETTINGS
from engine.methods.slope.inputs.tables import LAYERS
from engine.site.ground_table import GROUNDWATER
from engine.tables.columns import Cell, Heading, NumberColumn, Range
from engine.tables.numbers import plain
from engine.tables.spec import FROM, SECTION, TO, TUBE, TableSpec


def _run_of(text: str) -> float | None:
    match = re.fullmatch(r"1\s*[:∶]\s*(\d+(?:\.\d+)?)", plain(text))
    return float(match[1]) if match else None


def angle_of(run: float) -> float:
    return round(math.degrees(math.atan2(1, run)), 4)


@dataclass(frozen=True)
class AngleColumn(NumberColumn):
    """It takes a gradient such as 1:0.75 too."""

    def _accept_text(self, text: str, heading: Heading) -> Cell:
        return super()._accept_text(text, heading) if (run := _run_of(text)) is None else angle_of(run)


@dataclass(frozen=True)
class GradientColumn(NumberColumn):
    def _accept_text(self, text: str, heading: Heading) -> Cell:
        return super()._accept_text(text, heading) if (run := _run_of(text)) is None else run


NAME = replace(
    SECTION,
    name=T("Slope name"),
    help=T("Which slope it is. Rows of the other tables that carry this name draw it."),
    synonyms=("Slope", "Name", "Location", "Portal", "名称", "部位", "边坡", "位置", "工点", "边坡部位"),
    width=16,
)
HEIGHT = NumberColumn(
    "height",
    T("Slope height"),
    T("From toe to crest. Leave it blank for a slope that is drawn under Surface."),
    "m",
    synonyms=("Height", "高度", "边坡高度"),
    width=6,
    valid=Range(0.5, 1000),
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
    NumberColumn(
        "bench_width",
        T("Bench width"),
        T("Of each berm."),
        "m",
        synonyms=("Berm width", "平台宽", "马道宽度"),
        width=5,
        valid=Range(0, 100, True),
    ),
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
SOIL_COLUMNS = tuple(replace(column, required=False) for column in LAYERS.columns[1:-1])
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
    (NAME, FROM, TO, *SHAPE, *SOIL_COLUMNS, WATER_WORD, ABOVE, GRADIENT, TUBE, *OWN_SETTINGS),
    help=T(
        "One row for each slope: by height, angle and soil, or drawn in the other tables. A blank setting is Settings'."
    ),
    essential=True,
    row_key=(NAME.key, FROM.key),
    telltale=lambda keys: (HEIGHT.key in keys and len(keys) > 2) or {NAME.key, FROM.key, "required"} <= keys,
)
