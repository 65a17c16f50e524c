"""The cells that are kept but not read, and that may say that a slope is weaker than was worked out."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from engine.base.i18n import T, Words, joined
from engine.methods.slope.inputs.action_tables import ANCHORS, IN_PLACE, LOADS
from engine.methods.slope.inputs.list_table import SLOPES
from engine.methods.slope.inputs.soil_tables import SOILS
from engine.methods.slope.inputs.tables import BOUNDARIES, LAYERS, RAIN, SLIP, WATER
from engine.methods.slope.inputs.unread_table import SAID, SETTLED, UNREAD, WHERE
from engine.methods.slope.inputs.wording import (
    BEDDING,
    BUILDINGS,
    MANTLE,
    SEEPAGE,
    SLIDING,
    SPOIL,
    reports_a_danger,
    reports_idle_support,
    tells,
)
from engine.tables.columns import Cell
from engine.tables.numbers import parse_quantity, plain
from engine.tables.spec import TableSpec
from engine.tables.table import EXTRA, Inputs, Table

MODELLED = {  # a remark there only says what the row is
    LOADS.key: (SPOIL, BUILDINGS),
    WATER.key: (SEEPAGE,),
    LAYERS.key: (MANTLE,),
    BOUNDARIES.key: (MANTLE, BEDDING),
    SLIP.key: (BEDDING, SLIDING),
}
# Headers that only say again, in other words, what their table's own columns give.
_OWN_WORDS = {
    LOADS.key: r"名称|类[型别]|种类|来源|描述|位置|宽度|范围|name|type|kind|source|description|width",
    ANCHORS.key: r"(?:锁定|张拉|试验|验收|极限|破断|标准)荷载|(?:lock.?off|test|proof|ultimate|breaking) load",
    WATER.key: r"^(?:地下水位?|稳定水位|水位)(?:埋深|类型)|^depth to water",
    RAIN.key: r"雨|rain",
    SLIP.key: r"^滑动?面(?:埋深|深度|名称|倾角)|^slip (?:depth|name)",
    SOILS.key: r"水|渗|water|conductiv",
}
_FORCE = re.compile(r"力|重量|force|weight|\((?:kn|kpa|t)\b")
_Record = Mapping[str, Cell]


@dataclass(frozen=True)
class Unread:
    label: str
    cell: Cell
    reservation: Words


def _is_telling(spec: TableSpec, header: str, cell: Cell) -> bool:
    name = plain(header).casefold()
    if spec is LOADS and _FORCE.search(name) and any(parse_quantity(str(cell))[0]):
        return True
    return tells(header, cell) and not (spec.key in _OWN_WORDS and re.search(_OWN_WORDS[spec.key], name))


def _reservation(spec: TableSpec, header: str, cell: Cell) -> Words | None:
    about = {"header": header, "table": spec.title, "text": str(cell)[:80]}
    if spec is ANCHORS and reports_idle_support(cell):
        return T(
            "An anchor was counted, but its “{header}” says “{text}”. Set {column} to no, or clear that cell.",
            column=IN_PLACE.name,
            header=header,
            text=about["text"],
        )
    if _is_telling(spec, header, cell):
        if spec is SLOPES:
            return T(
                "The column “{header}” was not used, and the slope may be weaker for it. Allow for it, then clear it.",
                header=header,
            )
        return T(
            "The column “{header}” under {table} was not used, and the slope may be weaker for it. Allow for it, then "
            "clear it.",
            header=header,
            table=spec.title,
        )
    if reports_a_danger(cell, MODELLED.get(spec.key, ())):
        return T("Under {table}, “{header}” says “{text}”, which was not used. Allow for it, then clear it.", **about)
    return None


def _in_row(spec: TableSpec, record: _Record) -> Iterator[Unread]:
    if spec is ANCHORS and record.get(IN_PLACE.key) == "no":
        return
    for key, cell in record.items():
        if key.startswith(EXTRA) and (why := _reservation(spec, key.removeprefix(EXTRA), cell)):
            yield Unread(key.removeprefix(EXTRA), cell, why)


def unread_of(record: _Record, drawn: Iterable[TableSpec], inputs: Inputs, passed_over: Table) -> Iterator[Unread]:
    """Of one slope: in its row under Slopes, in its other tables, and in its file."""
    yield from _in_row(SLOPES, record)
    for spec in drawn:
        for _, own in inputs[spec.key].records():
            yield from _in_row(spec, own)
    for _, own in passed_over.records():
        where, said = str(own.get(WHERE.key, "")), own.get(SAID.key)
        why = T(
            "The import passed over what may weaken the slope: {what}. Allow for it, then set {column} to yes under "
            "{table}.",
            what=joined((where, T("“{text}”", text=SAID.words(said))), " "),
            column=SETTLED.name,
            table=UNREAD.title,
        )
        yield Unread(where, said, why)
