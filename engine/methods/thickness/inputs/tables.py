"""The input tables of the thickness method."""

from dataclasses import dataclass

from engine.base.i18n import T, Text, spellings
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


WALL = NumberColumn(
    "wall",
    T("Wall thickness"),
    T("The least thickness of sound rock measured between the face and the water or cavity."),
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
)
SECTIONS = TableSpec(
    "sections",
    T("Sections"),
    (SECTION, FROM, TO, WALL, TUBE),
    help=T("One row for each measurement ahead of the face. The rock and the water are described under Parameters."),
    essential=True,
)
PARAMETERS = TableSpec(
    "parameters",
    T("Parameters"),
    (
        SymbolColumn(
            "symbol",
            T("Symbol"),
            T(
                "E: elastic modulus; mu: Poisson's ratio; a: tunnel radius; q: water pressure; or one of your own "
                "formula."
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
    ),
    form_heading=FORM_NAME,
)
