"""The declaration of an input table, which drives editor, template, importer and checks alike."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from engine.base.i18n import T, Text, Words, joined
from engine.base.problems import Level, Problem
from engine.tables.columns import Cell, ChainageColumn, Choice, ChoiceColumn, Column
from engine.tables.table import EXTRA, Table

FORM_NAME = Column("name", T("Setting"), required=True, synonyms=("Option", "设置", "选项", "参数名"))
FORM_VALUE = Column("value", T("Value"), required=True, synonyms=("值", "数值", "内容"))
YES_OR_NO = (Choice("yes", T("yes"), ("y", "true", "1")), Choice("no", T("no"), ("n", "false", "0")))


@dataclass(frozen=True)
class TableSpec:
    key: str
    title: Text
    columns: tuple[Column, ...]
    help: Words = ""
    essential: bool = False  # nothing is assessed without it
    derived: bool = False  # its columns follow from the method's other tables
    open_ended: bool = False  # its header is one row of the user's own names, which may be numbers
    # The columns that tell one row from another. An import can add to such a table; with none, whole rows are compared.
    row_key: tuple[str, ...] | None = None
    hallmarks: tuple[str, ...] = ()  # a header with one of these columns is no other table's
    printed: bool = True  # among the inputs of the report
    # A form is a table of one row, laid out with a line for each column under this heading and "Value".
    form_heading: Column | None = None
    # Whether a header with these columns is this table's. By default, half of the required ones tell it.
    telltale: Callable[[set[str]], bool] | None = field(default=None, compare=False)

    @cached_property
    def by_key(self) -> dict[str, Column]:
        return {column.key: column for column in self.columns}

    def all_columns(self, table: Table) -> tuple[Column, ...]:
        """The declared columns, then those of the table's own that are only kept."""
        kept = T("This column is kept with the data, but is not assessed.")
        extra = [Column(key, key.removeprefix(EXTRA), kept) for key in table.columns if key not in self.by_key]
        return (*self.columns, *extra)

    def blank_form(self) -> Table:
        return Table({column.key: (column.default,) for column in self.columns})

    def setting(self, table: Table, key: str) -> Cell:
        cell = table.cell(0, key)
        return self.by_key[key].default if cell is None else cell

    def settings(self, table: Table) -> dict[str, Cell]:
        return {column.key: self.setting(table, column.key) for column in self.columns}

    def problem(self, row: int | None, key: str | None, message: Words, level: Level = Level.ERROR) -> Problem:
        about = joined((self.by_key[key].name, message), ": ") if key else message
        return Problem(self.key, row, key, about, level)

    def check(self, table: Table) -> list[Problem]:
        """The faults of single cells, by row. Rows that are wholly blank are passed over."""
        filled = set(table.filled_rows())
        problems = [
            self.problem(row, column.key, message, level)
            for column in self.columns
            for row, (message, level) in column.faults(table.column(column.key))
            if row in filled
        ]
        return sorted(problems, key=lambda problem: problem.row or 0)

    def all_or_none(self, table: Table, key: str) -> list[Problem]:
        blank = [row for row in table.filled_rows() if table.cell(row, key) is None]
        message = T("fill in this column in every row, or in none.")
        return [self.problem(row, key, message) for row in blank if len(blank) < len(table.filled_rows())]

    def repeats(self, table: Table, key: str, level: Level = Level.ERROR) -> list[Problem]:
        """A problem for each cell of a column that repeats one above it."""
        seen: set[Cell] = set()
        problems = []
        for row, cell in enumerate(table.column(key)):
            if cell is not None and cell in seen:
                message = T("“{name}” is used twice. Give each row its own.", name=self.by_key[key].words(cell))
                problems.append(self.problem(row, key, message, level))
            seen.add(cell)
        return problems


SECTION = Column(
    "section",
    T("Section"),
    T("A name for the stretch of tunnel."),
    synonyms=(
        *("Section name", "Section ID", "Section No", "Name", "Stretch", "Tunnel", "Tunnel name", "Segment"),
        *("区段名称", "区段编号", "段落", "洞段", "断面", "名称", "隧道", "隧道名称", "岩溶隧道名称"),
    ),
    width=12,
)
FROM = ChainageColumn(
    "from",
    T("From"),
    T("Optional. The chainage where the section starts, such as K12+850."),
    synonyms=(
        *("Start", "Start chainage", "From chainage", "Chainage from", "Chainage", "Chainage range", "Station"),
        *("起点", "起始里程", "起点桩号", "起始桩号", "里程", "桩号", "里程桩号", "起讫里程", "起止里程", "里程范围"),
        "起",
    ),
    width=10,
    end_key="to",
)
TUBE = Column(
    "tube",
    T("Tube"),
    T("Optional. Left or right, if the chainages do not say so with ZK and YK."),
    synonyms=("Bore", "Line", "线别", "左右洞", "左右线", "幅别", "洞别"),
    width=6,
)
TO = ChainageColumn(
    "to",
    T("To"),
    T("Optional. The chainage where the section ends."),
    synonyms=(
        "End",
        "End chainage",
        "To chainage",
        "Chainage to",
        "终点",
        "终止里程",
        "结束里程",
        "终点桩号",
        "止",
        "讫",
    ),
    width=10,
)
HIDDEN = ChoiceColumn(
    "hidden",
    T("Hidden in the file"),
    T("Set on import for a hidden or filtered row. Such a row lifts no stop until this cell is cleared."),
    choices=YES_OR_NO,
    width=6,
    printed=False,
)


def was_hidden(cell: Cell) -> bool:
    return cell not in (None, "no")
