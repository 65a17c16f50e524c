"""The input tables of the structural model."""

from dataclasses import dataclass

from engine.base.i18n import T, spellings
from engine.base.problems import Level
from engine.methods.factors.inputs.example import FACTORS
from engine.tables.columns import Cell, Column, Fault, Heading, NumberColumn, Range, spreadsheet_fault
from engine.tables.numbers import parse_number, plain
from engine.tables.spec import FORM_NAME, TableSpec
from engine.tables.table import Table

MAX_FACTORS = 300
# What a letter says of row → column and of column → row; None is nothing.
LETTERS = {
    "V": (True, False),
    "A": (False, True),
    "X": (True, True),
    "O": (False, False),
    "R": (True, None),
    "C": (None, True),
}
LETTERS |= {"CR": (True, True), "RC": (True, True)}
_TICKS, _DASHES = {"√", "✓", "✔", "Y", "YES", "是", "TRUE"}, {"-", "--", "/", "×", "✗", "\\", "否", "NO", "FALSE"}


@dataclass(frozen=True)
class InfluenceColumn(Column):
    def _accept_text(self, text: str, heading: Heading) -> Cell:
        mark = plain(text).upper()
        if mark in _TICKS or mark in _DASHES:
            return float(mark in _TICKS)
        if (letters := mark.replace("/", "").replace(",", "")) in LETTERS:
            return letters
        return text if (value := parse_number(mark)) is None else value

    def _fault(self, cell: float | str) -> Fault | None:
        message = T("“{text}” is not an influence. Use 1 or 0; V, A, X or O; or R or C.", text=self.words(cell))
        return None if cell in (0, 1) or cell in LETTERS else (spreadsheet_fault(str(cell)) or message, Level.ERROR)


CODE = Column("code", T("Code"), T("A short code, such as N21."), required=True, synonyms=("编号", "符号"), width=6)
FACTOR_TABLE = TableSpec(
    "factors",
    T("Factors"),
    (
        CODE,
        Column(
            "name",
            T("Factor name"),
            T("What the code stands for."),
            synonyms=("Name", "名称"),
            stock=tuple(f.name for f in FACTORS),
            width=29,
        ),
        Column(
            "event",
            T("Basic event"),
            T("Optional. What to call it in the fault tree, if it is a core factor."),
            stock=tuple(factor.event for factor in FACTORS if factor.event),
            width=29,
        ),
    ),
    help=T("One row for each factor. Each gets a row and a column under Relations."),
    essential=True,
    telltale=lambda keys: CODE.key in keys and len(keys) > 1,
)
FACTOR = Column(
    "factor", T("Factor"), T("The code of the factor that acts."), required=True, synonyms=("风险因素",), width=6
)
PAIRS = TableSpec(
    "pairs",
    T("Pairs"),
    (
        Column("cause", T("Cause"), required=True, synonyms=("From", "Source", "原因因素", "影响因素")),
        Column("effect", T("Effect"), required=True, synonyms=("To", "Target", "Affects", "结果因素", "被影响因素")),
    ),
)
SETTINGS = TableSpec(
    "settings",
    T("Settings"),
    (
        NumberColumn(
            "core",
            T("Core factors from level"),
            T("Level 1 holds the direct causes. This level and the deeper ones are the core."),
            valid=Range(1, MAX_FACTORS),
            whole=True,
            default=3.0,
        ),
    ),
    form_heading=FORM_NAME,
)


def influence_key(code: Cell) -> str:
    return f"on:{code}"


def codes_of(table: Table, key: str = CODE.key) -> list[str]:
    return list(dict.fromkeys(str(cell) for cell in table.column(key) if cell is not None))


def relation_spec(factors: Table) -> TableSpec:
    columns = []
    for code, name in dict(zip(factors.column(CODE.key), factors.column("name"), strict=True)).items():
        if code is not None:
            about = T(
                "1 if the row's factor directly affects {factor}. A click switches it.",
                factor=FACTOR_TABLE.by_key["name"].words(name or code),
            )
            columns.append(
                InfluenceColumn(
                    influence_key(code),
                    str(code),
                    about,
                    synonyms=tuple(spellings(FACTOR_TABLE.by_key["name"].words(name))) if name else (),
                    width=3,
                    toggles=True,
                    brief=str(code),
                )
            )
    return TableSpec(
        "relations",
        T("Relations"),
        (FACTOR, *columns),
        help=T(
            "Click a cell where the row's factor directly affects the column's. Or type V (row affects column), A "
            "(the reverse) or X (both)."
        ),
        essential=True,
        derived=True,
        open_ended=True,
        telltale=lambda keys: FACTOR.key in keys,
    )
