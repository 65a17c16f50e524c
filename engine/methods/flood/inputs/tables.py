"""The input tables of the water-hazard method."""

import math
from collections.abc import Mapping
from dataclasses import replace

from engine.base.i18n import T, Text
from engine.methods.flood.inputs.defaults import GRADE_WORDING, INDICATORS, SEVERITIES, STOCK_COLUMNS
from engine.presentation.severity import NUMERALS
from engine.tables.columns import Cell, Choice, ChoiceColumn, Column, NumberColumn, Range, number
from engine.tables.spec import FORM_NAME, FROM, SECTION, TO, TUBE, TableSpec
from engine.tables.table import Table
from engine.tables.units import conversion_factor

LIMIT_KEYS = ("limit1", "limit2", "limit3", "limit4")


def _limit_column(index: int) -> NumberColumn:
    grades = {"severer": NUMERALS[index], "safer": NUMERALS[index + 1]}
    required = index < 2
    about = T("The value between grades {severer} and {safer}. On it, the more severe grade counts.", **grades)
    if not required:
        about = T("The value between grades {severer} and {safer}. Leave it blank for fewer grades.", **grades)
    return NumberColumn(LIMIT_KEYS[index], T("Limit {severer}/{safer}", **grades), about, required=required, width=7)


INDICATOR_TABLE = TableSpec(
    "indicators",
    T("Indicators"),
    (
        Column(
            "name",
            T("Indicator"),
            T("The name of the indicator, which is also the header of its column under Sections."),
            required=True,
            synonyms=("评价指标", "指标名称"),
            stock=tuple(Text(name) for name in STOCK_COLUMNS),
            width=20,
        ),
        Column(
            "unit",
            T("Unit"),
            T("The unit of the limits and the values. Changing it converts the values, but not the limits."),
            width=7,
        ),
        ChoiceColumn(
            "direction",
            T("Danger"),
            T("Whether the danger rises or falls as the value grows. If blank, the order of the limits tells."),
            synonyms=("Direction", "方向"),
            choices=(
                Choice("rising", T("rises"), ("increasing", "正向", "递增")),
                Choice("falling", T("falls"), ("decreasing", "负向", "逆向", "递减")),
            ),
            width=9,
        ),
        ChoiceColumn(
            "scale",
            T("Scale"),
            T("Logarithmic suits a value that spans powers of ten. Blank is linear."),
            choices=(Choice("linear", T("linear")), Choice("logarithmic", T("logarithmic"), ("log",))),
        ),
        *map(_limit_column, range(len(LIMIT_KEYS))),
        NumberColumn("minimum", T("Least valid"), T("A smaller value is refused as a mistake."), width=7),
        NumberColumn("maximum", T("Most valid"), T("A larger value is refused as a mistake."), width=7),
        NumberColumn(
            "weight",
            T("Fixed weight"),
            T("For the cross-check. Give all or none; they are scaled to sum to 1. If blank, all are equal."),
            valid=Range(0, 1e9),
            width=7,
        ),
        NumberColumn(
            "error",
            T("Measurement error"),
            T("One standard deviation; 100 on a logarithmic scale is a factor of 2. The given ones are illustrative."),
            unit="%",
            valid=Range(0, 10_000),
        ),
    ),
    help=T("One row for each indicator. Two, three or four limits make three, four or five grades."),
)

GRADE_TABLE = TableSpec(
    "grades",
    T("Grades"),
    tuple(
        Column(key, name, about, required=True, stock=tuple(w[index] for w in GRADE_WORDING.values()), width=width)
        for index, (key, name, about, width) in enumerate(
            (
                ("name", T("Grade name"), T("A few words, shown beside the grade's numeral."), 15),
                ("description", T("Grade description"), T("What the grade means for the tunnel."), 31),
                ("measures", T("Grade measures"), T("What to do. It is printed in the report."), 40),
            )
        )
    ),
    help=T("One row for each grade, from grade I, the most dangerous. Put the measures in your site's words."),
    printed=False,
)

SETTINGS = TableSpec(
    "settings",
    T("Settings"),
    (
        NumberColumn(
            "theta",
            T("Discount θ"),
            T("Above 0 and at most 1. The smaller, the less an indicator counts that disagrees with the rest."),
            synonyms=("theta", "θ"),
            valid=Range(1e-6, 1),
            default=0.5,
        ),
        ChoiceColumn(
            "ends",
            T("End clouds centred on"),
            T("“Inner limit” is closer to the paper's own figures, and moves results toward the two end grades."),
            choices=(Choice("middle", T("middle of the grade")), Choice("threshold", T("inner limit"))),
            default="middle",
        ),
        NumberColumn(
            "he",
            T("Hyper-entropy He"),
            T("The thickness of the drawn clouds. It changes no grade."),
            synonyms=("He",),
            valid=Range(0, 0.1),
            default=0.01,
        ),
    ),
    form_heading=FORM_NAME,
)


def indicator_key(name: Cell) -> str:
    return f"indicator:{name}"


def indicator_column(record: Mapping[str, Cell]) -> NumberColumn:
    """The column of the Sections table that a row of the Indicators table calls for."""
    name, unit = str(record["name"]), str(record.get("unit", ""))
    valid = Range(number(record, "minimum", -math.inf), number(record, "maximum", math.inf))
    if record.get("scale") == "logarithmic" and valid.low <= 0:
        valid = replace(valid, low=0, low_excluded=True)
    about = T("The section's value of this indicator.")
    column = NumberColumn(indicator_key(name), name, about, unit, required=True, valid=valid, width=10)
    if stock := STOCK_COLUMNS.get(name):
        column = replace(column, name=stock.name, help=stock.help, synonyms=stock.synonyms)
        if conversion_factor(unit, stock.unit) == 1:
            column = replace(column, usual=stock.usual, equivalent_unit=stock.equivalent_unit)
    return column


def section_spec(indicators: Table) -> TableSpec:
    columns = {record["name"]: indicator_column(record) for _, record in indicators.records() if "name" in record}
    return TableSpec(
        "sections",
        T("Sections"),
        (SECTION, FROM, TO, *columns.values(), TUBE),
        help=T("Optional beside the Tunnel tab's ground. One row for each stretch; type here, or paste from Excel."),
        essential=True,
        derived=True,
        row_key=(SECTION.key, FROM.key, TO.key, TUBE.key),
    )


def default_indicators() -> Table:
    keys = ("name", "unit", "direction", "scale", *LIMIT_KEYS[:3], "minimum", "maximum", "error")
    rows = [
        (name, i.column.unit or None, "rising", i.scale, *i.thresholds, 0, i.maximum, i.error_percent)
        for name, i in zip(STOCK_COLUMNS, INDICATORS, strict=True)
    ]
    return Table.from_rows(keys, rows)


def default_grades(count: int) -> Table:
    rows = [[text.message for text in GRADE_WORDING[severity]] for severity in SEVERITIES[count]]
    return Table.from_rows([column.key for column in GRADE_TABLE.columns], rows)


def limit_count(record: Mapping[str, Cell]) -> int:
    return max((index + 1 for index, key in enumerate(LIMIT_KEYS) if key in record), default=0)
