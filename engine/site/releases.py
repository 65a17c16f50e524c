"""What a person has decided: that a stop is lifted, or that a hazard does not apply."""

import datetime
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial

from engine.base.i18n import T, Text, spellings
from engine.base.memo import by_identity
from engine.base.problems import Level, Problem
from engine.site.alignment import Alignment, Unplaced
from engine.site.ground_table import START
from engine.site.hazards import INRUSH, KINDS, WATER
from engine.site.places import Place
from engine.tables.columns import Cell, Choice, ChoiceColumn, Column
from engine.tables.dates import DateColumn, date_of
from engine.tables.identity import fingerprints
from engine.tables.numbers import plain
from engine.tables.spec import HIDDEN, TO, TUBE, TableSpec, was_hidden
from engine.tables.table import EXTRA, Table

_NOTHING = re.compile(r"[-/\\?×x.…\s]+|n/?a|none|tbd|tbc|无|暂无|待定|待补", re.IGNORECASE)
_REFUSED = re.compile(
    r"[未不待](?:予|经)?(?:审?批|同意|签|审核)|驳回|暂[不缓]复工|不[得予准]复工|pending|rejected|refused|not approved",
    re.IGNORECASE,
)


def refusals(record: Mapping[str, Cell]) -> Iterator[tuple[str | None, Text]]:
    """A sheet of applications also lists those that are still waiting, or were turned down."""
    for key, cell in record.items():
        is_extra, text = key.startswith(EXTRA), plain(str(cell))
        if (key in ("measures", "approved") and _NOTHING.fullmatch(text)) or (
            (is_extra or key == "approved") and _REFUSED.search(text)
        ):
            yield None if is_extra else key, T("“{text}” is no approval, so the row lifts nothing.", text=text[:40])


_HAZARD = ChoiceColumn(
    "hazard",
    T("Hazard"),
    T("Each hazard needs its own row. Other hazard is for one that is listed under a name of your own."),
    required=True,
    synonyms=("灾害", "灾害类型", "风险类型", "风险类别"),
    choices=(
        Choice(WATER.key, WATER.name, (*WATER.synonyms, *spellings(INRUSH.name), *INRUSH.synonyms)),
        *(Choice(kind.key, kind.name, kind.synonyms) for kind in KINDS.values() if kind not in (WATER, INRUSH)),
    ),
)
_START = replace(START, required=True)
_END = replace(TO, help=T("The chainage where it ends. It holds for this stretch alone."))
_APPROVER = Column(
    "approved",
    T("Approved by"),
    T("Who answers for it."),
    required=True,
    synonyms=("批准", "批准人", "审批人", "签发人"),
)

RELEASES = TableSpec(
    "releases",
    T("Releases"),
    (
        DateColumn(
            "date",
            T("Date"),
            T("When it was approved."),
            required=True,
            synonyms=("解除日期", "批准日期", "复工日期"),
            width=10,
        ),
        _START,
        _END,
        _HAZARD,
        Column(
            "measures",
            T("Measures"),
            T("What was done. It is printed on the notice."),
            required=True,
            synonyms=("Measures taken", "措施", "处理措施", "已采取措施"),
            width=28,
        ),
        _APPROVER,
        TUBE,
        HIDDEN,
    ),
    help=T("A release lifts the stops of one hazard on a stretch. It lapses when anything there gets worse."),
    essential=True,
    row_key=(),
    telltale=lambda keys: {"hazard", "measures"} <= keys and bool(keys & {"date", "approved"}),
)
EXEMPTIONS = TableSpec(
    "exemptions",
    T("Does not apply"),
    (
        _START,
        _END,
        _HAZARD,
        Column(
            "reason",
            T("Reason"),
            T("Why not. It is printed on the notice."),
            required=True,
            synonyms=("原因", "不适用理由"),
            width=28,
        ),
        replace(_APPROVER, required=False),
        TUBE,
        HIDDEN,
    ),
    help=T("Where a hazard need not be assessed, as water in a dry tunnel. It lifts no stop."),
    essential=True,
    row_key=(),
    telltale=lambda keys: {"hazard", "reason"} <= keys and "measures" not in keys,
)


@dataclass(frozen=True)
class Ruling:
    """A row of either table."""

    mark: str  # another date, stretch or hazard makes it another ruling
    place: Place
    hazard: str
    grounds: str  # the measures, or the reason
    approved: str
    date: datetime.datetime | None


_Read = tuple[list[Ruling], list[Problem]]


@by_identity
def _read_by_day(spec: TableSpec, table: Table, alignment: Alignment) -> Callable[[datetime.date, float], _Read]:
    return cache(partial(_read, spec, table, alignment))


def read_rulings(spec: TableSpec, table: Table, alignment: Alignment, today: datetime.date, longest: float) -> _Read:
    return _read_by_day(spec, table, alignment)(today, longest)


def _read(spec: TableSpec, table: Table, alignment: Alignment, today: datetime.date, longest: float) -> _Read:
    """A row with any fault counts for nothing."""
    problems = [replace(one, level=Level.ERROR) for one in spec.check(table) if one.column not in (START.key, TO.key)]
    rulings, marks = [], fingerprints(table, ("measures", _APPROVER.key, HIDDEN.key))
    for row, record in table.records():
        place, date = alignment.locate(*map(record.get, (START.key, TO.key, TUBE.key))), date_of(record.get("date"))
        if isinstance(place, Unplaced):
            problems.append(spec.problem(row, TO.key if place.at_end else START.key, place.reason))
        elif date and date.date() > today:
            problems.append(spec.problem(row, "date", T("it is in the future, so the release does not count yet.")))
        elif spec is RELEASES and (refusal := next(refusals(record), None)):
            problems.append(spec.problem(row, *refusal))
        elif (length := alignment.length(place)) > longest:
            message = T("{length:g} m is too long for one release. Mend the chainage, or split the row.", length=length)
            problems.append(spec.problem(row, TO.key, message))
        elif was_hidden(record.get(HIDDEN.key)):
            problems.append(spec.problem(row, HIDDEN.key, T("the row counts for nothing until this cell is cleared.")))
        elif all(one.row != row for one in problems):
            grounds, approved = record.get("measures") or record["reason"], record.get("approved", "")
            rulings.append(Ruling(marks[row], place, str(record["hazard"]), str(grounds), str(approved), date))
    return rulings, problems
