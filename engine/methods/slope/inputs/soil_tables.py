"""The tables of soil classes and intervals, and the published values that fill them."""

from dataclasses import replace
from itertools import combinations

from engine.base.i18n import T
from engine.methods.slope.inputs.site_names import SHARED_NAMES, published_class
from engine.methods.slope.inputs.tables import OWNER, SOIL, STRENGTHS
from engine.tables.columns import NOT_NEGATIVE, Cell, Choice, ChoiceColumn, Column, NumberColumn, Range
from engine.tables.spec import TableSpec
from engine.tables.table import Table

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
_STOCK_PAIRS = list(combinations((0, 1, 3, 4), 2))  # none is published for θs
_VALUES = (*HYDRAULICS, *SPREADS, *PAIRS.values())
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
        *_VALUES,
        OWNER,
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
        OWNER,
    ),
    help=T("Optional. What each source says of the studied layer. Add a site test as one more row."),
)


def with_stock_values(soils: Table, rows: list[int]) -> Table:
    """These rows with the published values of their classes; a spread that is not published is left blank."""
    changes: dict[str, dict[int, float | str | None]] = {}
    for row in rows:
        if stock := published_class(soils.cell(row, SOIL.key)):
            values = dict(
                zip((column.key for column in (*HYDRAULICS, *SPREADS)), (*stock.means, *stock.spreads), strict=False)
            )
            values |= dict(zip((PAIRS[pair].key for pair in _STOCK_PAIRS), stock.correlations, strict=False))
            for column in _VALUES:
                changes.setdefault(column.key, {})[row] = float(values[column.key]) if column.key in values else None
    return soils.with_cells(changes)


def _new_row(soils: Table, name: Cell) -> Table:
    """A word that is also a class's Chinese name starts from that class's row, which the user may have edited."""
    twin = SHARED_NAMES.get(str(name))
    rows = (record for _, record in soils.records() if twin and record.get(SOIL.key) == twin)
    values = next((record for record in rows if OWNER.key not in record), {})
    return Table({**{key: (cell,) for key, cell in values.items() if key != "samples"}, SOIL.key: (name,)})


def completed_soils(soils: Table, layers: Table, before: Table) -> Table:
    """A published class that a layer names gets a row. A row gets its class's values unless it has the user's own."""
    named = [
        name
        for name in dict.fromkeys(layers.column(SOIL.key))
        if published_class(name) and name not in soils.column(SOIL.key)
    ]
    for name in named:
        soils = soils.followed_by(_new_row(soils, name))

    def values(table: Table, row: int) -> list[float | str | None]:
        return [table.cell(row, column.key) for column in _VALUES]

    published = with_stock_values(before, list(range(len(before))))
    renamed = len(before) == len(soils) and before.column(SOIL.key) != soils.column(SOIL.key)

    def takes_stock_values(row: int) -> bool:
        if not any(values(soils, row)):
            return True
        was_published = renamed and published_class(before.cell(row, SOIL.key)) is not None
        return was_published and values(soils, row) == values(published, row)

    return with_stock_values(soils, [row for row in range(len(soils)) if takes_stock_values(row)])
