"""Tables that have a column for each expert."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from engine.base.i18n import T
from engine.base.problems import Problem
from engine.sheets.origin import Found, Origin
from engine.tables.columns import POSITIVE, Cell, Column, NumberColumn
from engine.tables.headers import is_aside
from engine.tables.spec import TableSpec
from engine.tables.table import EXTRA, Inputs, Table

EXPERT = Column(
    "expert",
    T("Expert"),
    T("A name or a code, which also heads the expert's column of judgements."),
    required=True,
    synonyms=("Experts", "Expert name", "专家姓名", "专家编号", "姓名", "评委"),
    width=14,
)
EXPERT_WEIGHT = NumberColumn("weight", T("Weight"), T("Give all or none; they are scaled to sum to 1."), valid=POSITIVE)


def experts_or_three(inputs: Inputs) -> Table:
    return inputs["experts"] or Table({EXPERT.key: ("E1", "E2", "E3")})


def expert_key(name: Cell) -> str:
    return f"expert:{name}"


def expert_columns(experts: Table, kind: Column) -> tuple[Column, ...]:
    names = dict.fromkeys(str(name) for name in experts.column(EXPERT.key) if name is not None)
    return tuple(replace(kind, key=expert_key(name), name=name) for name in names)


def strangers(judgements: Table, is_judgement: Callable[[Cell], bool]) -> list[str]:
    """The headers of columns that are only kept, although they hold judgements."""
    found = []
    for key, cells in judgements.columns.items():
        name = key.removeprefix(EXTRA)
        if key != name and not is_aside(name) and any(cell is not None and is_judgement(cell) for cell in cells):
            found.append(name)
    return found


def stranger_problems(spec: TableSpec, judgements: Table, is_judgement: Callable[[Cell], bool]) -> Iterator[Problem]:
    for name in strangers(judgements, is_judgement):
        message = T("“{name}” has judgements but is not under Experts. Add the expert, or clear the column.", name=name)
        yield Problem(spec.key, judgements.filled_rows()[0], EXTRA + name, message)


def _with_namesakes_kept(judgements: Table, origin: Origin, is_judgement: Callable[[Cell], bool]) -> Table:
    """A column of ours for text, such as Description, that holds only judgements is an expert of that name."""
    run, columns = origin.runs[0], {}
    first = next(iter(judgements.columns.values()))
    for key, cells in sorted(judgements.columns.items(), key=lambda pair: run.columns.get(pair[0], 0)):
        is_ours = ":" not in key and key in run.columns and any(cells)
        if is_ours and all(cell is None or (is_judgement(cell) and cell not in first) for cell in cells):
            key = EXTRA + str(run.sheet.cell(run.top, run.columns[key]))
        columns[key] = cells
    return Table(columns)


def add_experts_from_header(inputs: Inputs, found: Found, is_judgement: Callable[[Cell], bool]) -> None:
    """A sheet of judgements that comes alone names its experts in its header. Known ones keep their weights."""
    judgements, experts = found.tables.get("judgements", Table()), inputs["experts"]
    if "experts" in found.tables or not judgements:
        return
    if new := strangers(_with_namesakes_kept(judgements, found.origins["judgements"], is_judgement), is_judgement):
        absent = [row for row, r in experts.records() if expert_key(r.get(EXPERT.key)) not in judgements.columns]
        experts = experts.without_rows(absent)
        found.tables["experts"] = experts.with_cells({EXPERT.key: dict(enumerate(new, len(experts)))})
