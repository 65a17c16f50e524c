"""The columns of the risk register that are the engineer's, in the window and in the sheet that comes back."""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import lru_cache

from engine.base.i18n import T, Words
from engine.methods.risk.inputs import tables
from engine.methods.risk.inputs.matrix import Matrix
from engine.methods.risk.inputs.stock_measures import OWNERS
from engine.tables.columns import Cell, Choice, ChoiceColumn, Column
from engine.tables.dates import DateColumn
from engine.tables.spec import TableSpec

LIKELIHOOD = replace(tables.LIKELIHOOD, help=T("The proposed class confirms it. Another one needs a reason."))
LOSS = replace(tables.LOSS, help=LIKELIHOOD.help)
REASON = Column(
    "reason", T("Reason for the rating"), T("A class below the proposed one counts only with this."), width=24
)
MEASURES = Column("measures", T("Measures"), T("Blank takes the proposed ones."), width=36)
RESPONSIBLE = Column("responsible", T("Responsible"), T("Who sees to the measures."), stock=OWNERS)
DUE = DateColumn("due", T("Due"), T("The day by which they are to be in place."), width=11)
CLOSED = "closed"
STATUS = ChoiceColumn(
    "status",
    T("Status"),
    T("Closed means that the measures are in place, and needs a close-out."),
    choices=(
        Choice("open", T("open")),
        Choice("treating", T("being treated")),
        Choice(CLOSED, T("closed"), ("done", "已完成", "已落实", "已关闭", "已销号")),
    ),
)
CLOSE_OUT = Column("close_out", T("Close-out"), T("Who checked the measures, when, and what they found."), width=24)
_AFTERWARDS = T("With the measures in place. Blank is as before them.")
RESIDUAL_LIKELIHOOD = Column("residual_likelihood", T("Residual likelihood"), _AFTERWARDS, stock=LIKELIHOOD.stock)
RESIDUAL_LOSS = Column("residual_loss", T("Residual loss"), _AFTERWARDS, stock=LOSS.stock)
AFTER = Column("after", T("Grade after treatment"))  # of format 1, and shown only where a project has it
INITIAL, RESIDUAL = (LIKELIHOOD, LOSS), (RESIDUAL_LIKELIHOOD, RESIDUAL_LOSS)
OWN_COLUMNS = (*INITIAL, REASON, MEASURES, RESPONSIBLE, DUE, *RESIDUAL, STATUS, CLOSE_OUT, AFTER)

HAZARD, SECTION, CHAINAGE, GRADE, PROPOSED = _TELLING = (
    Column("hazard", T("Hazard"), required=True),
    Column("section", T("Section")),
    Column("chainage", T("Chainage"), required=True),
    Column("grade", T("Grade")),
    Column("proposed", T("Proposed rating")),
)
LEVELS_SHOWN = Column("initial_risk", T("Initial risk")), Column("residual_risk", T("Residual risk"))
CHECK = Column("check", T("Check code"))
_FOR_READING = (
    *(T("No."), T("Decision"), T("It requires")),
    *(T("Most adverse"), T("Warnings"), T("Proposed measures")),
)
REGISTER_SHEET = TableSpec(
    "register",
    T("Risk register"),
    (
        *_TELLING,
        *OWN_COLUMNS,
        *LEVELS_SHOWN,
        CHECK,
        *(Column(f"shown{at}", name) for at, name in enumerate(_FOR_READING)),
    ),
    hallmarks=(PROPOSED.key,),
    telltale=lambda keys: {HAZARD.key, PROPOSED.key} <= keys,
)


_CHECKED, _CHECK_LENGTH = (*OWN_COLUMNS, *LEVELS_SHOWN), 4


@lru_cache(maxsize=1024)
def check_of(cell: Cell) -> str:
    return f"{zlib.crc32(str(cell).encode()):08x}"[:_CHECK_LENGTH] if cell else ""


def check_code(cells: Mapping[str, Cell]) -> str:
    """What a row's cells were when it was exported, so that only what someone has changed is read back."""
    return "c" + "-".join(check_of(cells.get(column.key)) for column in _CHECKED)


def checks_in(code: Cell) -> dict[str, str]:
    return dict(zip((column.key for column in _CHECKED), str(code or "c")[1:].split("-"), strict=False))


@dataclass(frozen=True)
class ClassColumn(Column):
    """It offers the classes of the site's matrix, and keeps whatever is typed."""

    classes: tuple[Words, ...] = ()

    def options(self) -> list[str]:
        return [*map(str, self.classes)]


def with_classes(columns: Sequence[Column], matrix: Matrix | None) -> tuple[Column, ...]:
    axes = (matrix.likelihood, matrix.loss) if matrix else ()

    def offering(column: Column) -> Column:
        axis = next((one for one in axes if one.column.stock == column.stock), None)
        if axis is None:
            return column
        given = {field.name: getattr(column, field.name) for field in fields(Column)}
        return ClassColumn(**given, classes=tuple(map(axis.name, reversed(range(len(axis))))))

    return tuple(map(offering, columns))
