"""The settings of the slope method."""

from dataclasses import replace

from engine.base.i18n import T, Words
from engine.methods.slope.inputs.action_tables import ANCHOR_ANGLES
from engine.methods.slope.inputs.tables import COORDINATES
from engine.methods.slope.maths.case import Solver
from engine.tables.columns import Choice, ChoiceColumn, Column, NumberColumn, Range
from engine.tables.spec import FORM_NAME, FROM, TO, YES_OR_NO, TableSpec
from engine.uncertainty.random_sets import AVERAGE, INTERSECTION, UNION


def _setting(
    key: str, name: Words, about: Words, unit: str, valid: Range, default: float | None = None, *synonyms: str
) -> NumberColumn:
    return NumberColumn(key, name, about, unit, valid=valid, default=default, synonyms=synonyms)


SOLVER_NAMES = {
    Solver.BISHOP: T("Bishop"),
    Solver.SPENCER: T("Spencer"),
    Solver.MORGENSTERN_PRICE: T("Morgenstern–Price"),
}
_CIRCLE = T("Optional. Give all three to check one circle in place of the search.")
_AS_NORMAL = T("Set it by your design code. Blank is the normal one.")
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
                "No slip goes below it, and no water through it. Blank is one slope height below the toe and all "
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
            "天然工况安全系数要求",
            "正常工况安全系数要求",
            "设计安全系数",
            "Required FoS",
            "Fst",
        ),
        _setting(
            "required_storm", T("Required in a storm"), _AS_NORMAL, "", Range(1, 10), None, "暴雨工况安全系数要求"
        ),
        _setting(
            "required_earthquake",
            T("Required in an earthquake"),
            _AS_NORMAL,
            "",
            Range(1, 10),
            None,
            "地震工况安全系数要求",
        ),
        _setting(
            "accepted",
            T("Accepted probability of failure"),
            T("For this storm. The preset value is illustrative."),
            "%",
            Range(0, 100),
            5.0,
        ),
        NumberColumn(
            "seismic",
            T("Seismic coefficient"),
            T("Optional. The share of the weight that acts level, out of the slope. Take it from your design code."),
            valid=Range(0, 1),
            usual=Range(0, 0.4),
            synonyms=(
                "kh",
                "Horizontal seismic coefficient",
                "Seismic coefficient kh",
                "地震系数",
                "综合水平地震系数",
                "水平地震力系数",
            ),
        ),
        _setting(
            "crack",
            T("Crack depth"),
            T("Optional. A tension crack this deep is tried at the top of every slip."),
            "m",
            Range(0, 200),
            None,
            *("Tension crack depth", "张裂缝深度", "拉裂缝深度", "后缘裂缝深度"),
        ),
        _setting(
            "crack_water",
            T("Crack water depth"),
            T("Blank is a crack that is dry, but full in a storm."),
            "m",
            Range(0, 200),
            None,
            *("Water in crack", "裂缝水深", "裂缝充水高度"),
        ),
        ChoiceColumn(
            "crack_uplift",
            T("Crack water lifts the slip"),
            T(
                "With yes, its pressure falls evenly from the crack to the toe, as along an open joint. Blank is no, "
                "but a slope that would then fall short is not passed."
            ),
            choices=YES_OR_NO,
            synonyms=("Uplift from the crack", "计入扬压力", "滑面扬压力"),
        ),
        ChoiceColumn(
            "solver",
            T("Method of slices"),
            T("It is used beside Bishop's on every shape, and the lesser factor counts."),
            choices=tuple(Choice(one.value, SOLVER_NAMES[one]) for one in (Solver.SPENCER, Solver.MORGENSTERN_PRICE)),
            default=Solver.SPENCER.value,
        ),
        ChoiceColumn(
            "shapes",
            T("Slips searched"),
            T("Circles alone serve to check another calculation. They pass no slope."),
            choices=(Choice("any", T("any shape")), Choice("circles", T("circles only"))),
            default="any",
        ),
        _setting("least_depth", T("Least slip depth"), T("Shallower slips are not tried."), "m", Range(0.05, 100), 0.5),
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
            "rely_on_pond",
            T("Rely on standing water"),
            T("With no, a slope must reach the required factor just after the water has drained away, as well."),
            choices=YES_OR_NO,
            default="no",
        ),
        _setting(
            "anchor_angle",
            T("Angle of proposed anchors"),
            T("Below level, for What to do. The preset is ours."),
            "deg",
            ANCHOR_ANGLES,
            20.0,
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
