"""The input tables of the thickness method."""

from dataclasses import dataclass

from engine.base.i18n import T, Text, spellings
from engine.methods.thickness.inputs.sizes import SizeColumn
from engine.tables.columns import (
    NOT_NEGATIVE,
    POSITIVE,
    Cell,
    Choice,
    ChoiceColumn,
    Column,
    Heading,
    NumberColumn,
    Range,
)
from engine.tables.numbers import fold
from engine.tables.ranges import RangeColumn
from engine.tables.spec import FORM_NAME, FROM, SECTION, TO, TUBE, TableSpec
from engine.uncertainty.formula import normal_spelling

PAPER_FORMULA = "cbrt(3*a^3*(1-mu)*q/(40*E))"


@dataclass(frozen=True)
class StockParameter:
    name: Text
    unit: str  # of the two ranges
    valid: Range
    usual: Range
    synonyms: tuple[str, ...]


STOCK = {
    "E": StockParameter(T("Elastic modulus"), "GPa", POSITIVE, Range(0.05, 150), ("Young's modulus", "变形模量")),
    "mu": StockParameter(T("Poisson's ratio"), "", Range(0, 0.5), Range(0.05, 0.45), ("Poisson ratio",)),
    "a": StockParameter(T("Tunnel radius"), "m", POSITIVE, Range(1, 12), ("Radius", "半径")),
    "q": StockParameter(T("Water pressure"), "MPa", NOT_NEGATIVE, Range(0, 20), ("水压", "水压差")),
}
_SYMBOL_OF = {
    fold(name): symbol for symbol, stock in STOCK.items() for name in (*spellings(stock.name), *stock.synonyms)
}


@dataclass(frozen=True)
class SymbolColumn(Column):
    def _accept_text(self, text: str, heading: Heading) -> Cell:
        return _SYMBOL_OF.get(fold(text)) or normal_spelling(text)


WALL = RangeColumn(
    "wall",
    T("Wall thickness"),
    T("The least thickness of sound rock between the face and the water or cavity. A range counts by its low end."),
    "m",
    required=True,
    synonyms=(
        "Thickness",
        "Measured thickness",
        "厚度",
        "实测厚度",
        "岩墙厚度",
        "岩盘厚度",
        "防突层厚度",
        "隔水岩体厚度",
    ),
    valid=NOT_NEGATIVE,
    usual=Range(high=50),
    open_ended=False,
)


def _own(key: str, name: Text, about: Text, unit: str, valid: Range, usual: Range, *synonyms: str) -> RangeColumn:
    return RangeColumn(key, name, about, unit, synonyms=synonyms, width=8, valid=valid, usual=usual, open_ended=False)


_OF_THE_MASS = T("Of the jointed rock mass, which is far below a core's. A value, or a range such as 0.5~1.")
RADIUS = _own(
    "radius",
    T("Radius"),
    T("Of the wall. Blank is the greater of a under Parameters and half the span. A wider cavity counts instead."),
    "m",
    POSITIVE,
    Range(0.5, 15),
    "Tunnel radius",
    "隧道半径",
)
PRESSURE = _own(
    "pressure",
    T("Water pressure"),
    T("Behind the wall. A value, or a range such as 0.5~1."),
    "MPa",
    NOT_NEGATIVE,
    Range(0, 20),
    "Pressure",
    "水压",
    *("溶洞水压", "溶洞水压力", "溶腔水压", "溶腔水压力", "实测水压", "水头压力", "静水压力"),
)
HEAD = _own(
    "head",
    T("Head of water"),
    T("Optional. It is turned into a pressure, and the greater of the two counts."),
    "m",
    NOT_NEGATIVE,
    Range(0, 2000),
    *("Head", "Water head", "Hydraulic head", "Pressure head", "水头", "水头高度", "水头差", "压力水头", "溶洞水头"),
)
TENSILE = _own("tensile", T("Tensile strength"), _OF_THE_MASS, "MPa", POSITIVE, Range(0, 5), "岩体抗拉强度")
SHEAR = _own("shear", T("Shear strength"), _OF_THE_MASS, "MPa", POSITIVE, Range(0, 8), "岩体抗剪强度")
_CAVES = ("溶洞", "溶腔", "空腔", "空洞")
_MEASURES = ("直径", "洞径", "尺寸", "大小", "宽度", "宽", "跨度", "跨径", "高度", "高", "尺寸长宽高", "尺寸宽高")
CAVITY = SizeColumn(
    "cavity",
    T("Cavity diameter"),
    T("Optional. Or its measures, as 12×8. Half the greatest is the radius, unless that is greater."),
    "m",
    synonyms=(
        *("Diameter", "Size", "洞径", "直径", "尺寸"),
        *(cave + measure for cave in _CAVES for measure in _MEASURES),
        *(
            f"{cave} {measure}"
            for cave in ("Cavity", "Cave")
            for measure in ("diameter", "size", "width", "span", "height")
        ),
    ),
    width=8,
    gathers=True,
    valid=POSITIVE,
    usual=Range(0, 100),
    open_ended=False,
)
CAVITY_RADIUS = _own(
    "cavity_radius",
    T("Cavity radius"),
    T("Optional. It is the radius, unless that is greater."),
    "m",
    POSITIVE,
    Range(0, 50),
    "Cave radius",
    *(cave + "半径" for cave in _CAVES),
)
SAFETY = _own(
    "safety",
    T("Safety factor K"),
    T("Optional. It counts where it is greater than the one under Settings."),
    "",
    Range(1, 20),
    Range(),
    *("Safety factor", "Factor of safety", "Required factor of safety", "安全系数", "设计安全系数", "要求的安全系数"),
)
# By each column, the symbols that stand for it under Parameters; a formula's is the first.
SYMBOLS = {RADIUS: ("a",), PRESSURE: ("q", "p"), TENSILE: ("st", "sigma"), SHEAR: ("tau",)}
STRENGTH_SYMBOLS = frozenset((*SYMBOLS[TENSILE], *SYMBOLS[SHEAR]))

SECTIONS = TableSpec(
    "sections",
    T("Sections"),
    (SECTION, FROM, TO, WALL, RADIUS, PRESSURE, TENSILE, SHEAR, CAVITY, TUBE, CAVITY_RADIUS, HEAD, SAFETY),
    help=T("One row for each wall, with its own pressure and strengths. A blank is taken from Parameters."),
    essential=True,
    row_key=(SECTION.key, FROM.key, TUBE.key),
    telltale=lambda keys: WALL.key in keys and len(keys) > 1,
)

PARAMETERS = TableSpec(
    "parameters",
    T("Parameters"),
    (
        SymbolColumn(
            "symbol",
            T("Symbol"),
            T(
                "a: radius; q: water pressure; st and tau: tensile and shear strength; E: elastic modulus; mu: "
                "Poisson's ratio; or one of your own formula."
            ),
            required=True,
            synonyms=("Parameter", "参数"),
            width=7,
        ),
        Column("unit", T("Unit"), T("Such as GPa, MPa, m or deg. Blank for a plain number."), width=7),
        NumberColumn(
            "min",
            T("Min"),
            T("The least value. For an exact value, give it as both Min and Max."),
            required=True,
            synonyms=("Minimum", "Low", "下限"),
            width=8,
        ),
        NumberColumn(
            "max", T("Max"), T("The greatest value."), required=True, synonyms=("Maximum", "High", "上限"), width=8
        ),
        NumberColumn(
            "peak",
            T("Likeliest"),
            T("Optional. It makes the range a triangle."),
            synonyms=("Peak", "Most likely"),
            width=8,
        ),
        NumberColumn(
            "peak_end", T("Likeliest up to"), T("Optional. With Likeliest, it makes the range a trapezoid."), width=8
        ),
        Column("meaning", T("Meaning"), T("Optional. What a symbol of your own formula stands for."), width=18),
        Column("source", T("Source"), T("Optional. The expert or the borehole."), width=20),
        Column("only_for", T("Only for the wall"), T("Optional. The name of the one wall that this row is for.")),
    ),
    help=T("One row for each parameter. Several rows with one symbol are intervals from several experts or boreholes."),
    essential=True,
)
BOUNDS = TableSpec(
    "bounds",
    T("Bounds"),
    (
        NumberColumn(
            "bound",
            T("Bound"),
            T("A value to compare the required thickness with."),
            "m",
            required=True,
            valid=POSITIVE,
        ),
        ChoiceColumn(
            "kind",
            T("Kind"),
            T("The required thickness should stay above a lower bound, and below an upper one."),
            required=True,
            synonyms=("Type", "类型"),
            choices=(Choice("lower", T("lower"), ("下限",)), Choice("upper", T("upper"), ("上限",))),
        ),
    ),
    help=T("Optional. Each bound gets its margins."),
)
SETTINGS = TableSpec(
    "settings",
    T("Settings"),
    (
        Column(
            "formula",
            T("Formula"),
            T("The required thickness in metres, from the symbols under Parameters. Blank is the paper's formula."),
            default=PAPER_FORMULA,
        ),
        ChoiceColumn(
            "units",
            T("The formula takes values"),
            T("An empirical formula may expect certain units: enter the parameters in those. Angles become radians."),
            choices=(Choice("si", T("converted to m, N and s")), Choice("entered", T("as entered"))),
            default="si",
        ),
        NumberColumn(
            "safety",
            T("Safety factor K"),
            T("For the models of strength. The preset is ours."),
            valid=Range(1, 20),
            default=2.0,
        ),
        ChoiceColumn(
            "models",
            T("Models that count"),
            T("The greatest of them governs; the others are only shown. The preset is ours."),
            choices=(
                Choice("clamped", T("punching and the clamped plate")),
                Choice("supported", T("those and the simply supported plate")),
                Choice("beam", T("those and the fixed beam")),
                Choice("pillar", T("all five")),
            ),
            default="clamped",
        ),
        NumberColumn(
            "damaged",
            T("Blast-damaged zone"),
            T("It is added to the governing model. The preset is ours."),
            "m",
            valid=Range(0, 20),
            default=1.0,
        ),
        NumberColumn(
            "least",
            T("Least thickness"),
            T("No thinner wall passes by strength. The preset is ours."),
            "m",
            valid=Range(0, 100),
            default=2.0,
        ),
        NumberColumn(
            "poisson",
            T("Poisson's ratio of the plate"),
            T("For the simply supported plate. The preset is ours."),
            valid=Range(0, 0.5),
            default=0.25,
        ),
        NumberColumn(
            "height",
            T("Height of the opening"),
            T("For the pillar rule. Blank is twice the radius."),
            "m",
            valid=POSITIVE,
        ),
    ),
    form_heading=FORM_NAME,
)
