"""The readings and their limits."""

import re
from dataclasses import dataclass, replace

from engine.base.i18n import T, Words, sentences
from engine.base.problems import Level
from engine.tables.columns import (
    POSITIVE,
    Cell,
    ChainageColumn,
    Choice,
    ChoiceColumn,
    Column,
    Fault,
    Heading,
    NumberColumn,
    Range,
)
from engine.tables.dates import WITHOUT_YEAR, DateColumn
from engine.tables.numbers import parse_number, plain
from engine.tables.spec import FORM_NAME, FROM, TUBE, TableSpec

MINUTES_A_DAY = 24 * 60
NOT_READ = re.compile(r"[-/\\]+|未测|缺测|停测")  # what sites put where nobody took a reading
_CLOCK = re.compile(r"(?:\d{4}-\d\d-\d\d )?(\d\d?)[:时点](?:(\d\d)(?:[:分][\d.]*秒?)?)?\s*([ap]m)?", re.IGNORECASE)


def minutes_of(cell: Cell) -> int | None:
    """Since midnight, from 8:30 or from a spreadsheet's share of a day."""
    text = plain(str(cell))
    if match := _CLOCK.fullmatch(text):
        hour, minute = int(match[1]), int(match[2] or 0)
        hour = hour % 12 + 12 * (match[3].lower() == "pm") if match[3] else hour
        return 60 * hour + minute if hour < 24 and minute < 60 else None
    share = parse_number(text)
    return min(round(MINUTES_A_DAY * share), MINUTES_A_DAY - 1) if share is not None and 0 <= share < 1 else None


@dataclass(frozen=True)
class TimeColumn(Column):
    def _accept_text(self, text: str, heading: Heading) -> Cell:
        minutes = minutes_of(text)
        return text if minutes is None else f"{minutes // 60:02}:{minutes % 60:02}"

    def _fault(self, cell: float | str) -> Fault | None:
        unknown = T("“{text}” is not a time of day. Write it as 14:30.", text=cell)
        return (unknown, Level.WARNING) if minutes_of(cell) is None else None


@dataclass(frozen=True)
class MomentColumn(DateColumn):
    """A reading with no date has no place in its series, so here a doubt is an error."""

    def _fault(self, cell: float | str) -> Fault | None:
        fault = super()._fault(cell)
        hint = T("A year in the sheet's title serves for all its days.") if WITHOUT_YEAR.fullmatch(str(cell)) else ""
        return (sentences(fault[0], hint), Level.ERROR) if fault else None


@dataclass(frozen=True)
class ReadingColumn(NumberColumn):
    def _accept_text(self, text: str, heading: Heading) -> Cell:
        return None if NOT_READ.fullmatch(plain(text)) else super()._accept_text(text, heading)


_MOVEMENTS = (
    "位移",
    "沉降",
    "下沉",
    "收敛",
    "变形",
    "变化",
    "拱顶下沉",
    "拱顶沉降",
    "周边收敛",
    "水平收敛",
    "地表沉降",
)
_IN_CHINESE = tuple(f"{word}{end}" for word in _MOVEMENTS for end in ("", "量", "值"))
_IN_ENGLISH = ("displacement", "settlement", "convergence", "deformation", "movement")
_DATE_OR_TIME = ("Time", "时间", "量测时间", "观测时间", "监测时间", "测量时间")

POINT = Column(
    "point",
    T("Point"),
    T("The name of the point or measuring line. The same name at another chainage is another point."),
    required=True,
    synonyms=(
        *("Point ID", "Point name", "Point No", "Monitoring point", "Target", "Measuring line"),
        *("测点", "测点编号", "测点名称", "测点号", "监测点", "监测点号", "点号", "点名"),
    ),
    fallbacks=("Line", "测线", "测线编号", "测点位置"),
    width=8,
)
CHAINAGE = ChainageColumn(
    FROM.key,
    T("Chainage"),
    T("Where the point is, such as ZK12+850."),
    required=True,
    synonyms=("Station", "Section chainage", "里程", "桩号", "里程桩号", "断面里程", "断面桩号", "测点里程"),
    fallbacks=("Section", "断面", "监测断面", "量测断面", "断面名称"),
    width=10,
)
DATE = MomentColumn(
    "date",
    T("Date"),
    T("When it was read. A time of day may follow."),
    required=True,
    synonyms=("Reading date", "Date and time", "Timestamp", "日期时间", "量测日期", "观测日期", "监测日期", "测量日期"),
    fallbacks=(*_DATE_OR_TIME, "测点/日期", "日期/测点", "Point/Date", "Date/Point"),
    width=10,
)
DISPLACEMENT = ReadingColumn(
    "displacement",
    T("Cumulative displacement"),
    T("All that the point has moved since its first reading. The sign does not count."),
    "mm",
    synonyms=(
        *("Cumulative", "累计", "累计值", "累计量"),
        *(f"{total} {word}" for total in ("cumulative", "accumulated", "total") for word in _IN_ENGLISH),
        *(f"{total}{word}" for total in ("累计", "累积", "总") for word in _IN_CHINESE),
    ),
    fallbacks=(*_IN_ENGLISH, *_IN_CHINESE),
    usual=Range(-2000, 2000),
)
ALLOWED = ReadingColumn(
    "allowed",
    T("Allowed"),
    T("The displacement that the design allows, U₀. It holds for the point until another is given."),
    "mm",
    synonyms=(
        *("Allowed displacement", "Allowable", "Allowable displacement", "U0", "允许值", "容许值", "允许位移"),
        *("允许位移值", "容许位移", "允许变形", "允许变形量", "极限位移", "极限位移值"),
    ),
    fallbacks=("Limit", "预留变形量", "设计预留变形量", "控制值"),
    valid=POSITIVE,
    usual=Range(3, 1500),
    width=8,
)
CONVERGENCE, CROWN, SURFACE = "convergence", "crown", "surface"
KIND = ChoiceColumn(
    "kind",
    T("Measured"),
    T("Optional. It tells apart two points of one name at one chainage."),
    synonyms=("Kind", "Type", "监测项目", "量测项目", "监测类型", "测点类型", "类型", "测项"),
    choices=(
        Choice(CONVERGENCE, T("convergence"), ("周边收敛", "收敛", "水平收敛", "净空收敛", "净空变化", "周边位移")),
        Choice(CROWN, T("crown settlement"), ("拱顶下沉", "拱顶沉降", "拱顶")),
        Choice(SURFACE, T("surface settlement"), ("地表沉降", "地表下沉", "地表")),
    ),
)
TIME = TimeColumn(
    "time",
    T("Time of day"),
    T("Optional, for a point that is read more than once a day."),
    synonyms=("时刻", *_DATE_OR_TIME),
    width=6,
)
# In metres: were a level with no unit taken for millimetres, the point would seem to stand still.
RAW = ReadingColumn(
    "raw",
    T("Raw reading"),
    T("In place of the displacement: a level or a length, which is set against the first one."),
    "m",
    synonyms=(
        *("Elevation", "Line length", "Measured value", "原始读数", "高程", "标高", "实测高程", "本次高程", "测点高程"),
        *("测线长度", "实测值", "观测值", "测量值", "量测值", "本次测值", "本次读数", "本次观测值"),
    ),
    fallbacks=("Reading", "Level", "Length", "读数", "测值"),
)
INITIAL = ReadingColumn(
    "initial",
    T("First reading"),
    T("Optional. What the raw readings are set against, if not the earliest of them."),
    "m",
    synonyms=(
        "Initial",
        "Initial reading",
        "Initial value",
        "初始读数",
        "初始值",
        "初值",
        "初读数",
        "初始高程",
        "初测值",
    ),
)
INCREMENT = ReadingColumn(
    "increment",
    T("Increment"),
    T("In place of the displacement: the movement since the reading before. Increments are added up."),
    "mm",
    synonyms=(
        *("Change", "本次", "增量"),
        *(f"{step} {word}" for step in ("incremental", "daily") for word in _IN_ENGLISH),
        *(f"{step}{word}" for step in ("本次", "单次", "当日", "日") for word in _IN_CHINESE),
    ),
    valid=Range(-1e6, 1e6),
    usual=Range(-500, 500),
)
CLOSED = ChoiceColumn(
    "closed",
    T("Reading ended"),
    T("Yes on a point's last row, once it is lined over. It is then never overdue, but its alarm stays."),
    synonyms=("Closed", "Lined", "Lined over", "已停测", "停测", "是否停测", "已封闭", "已衬砌"),
    choices=(
        Choice("yes", T("yes"), ("y", "true", "1", "closed", "停测", "已停测", "已封闭", "已衬砌")),
        Choice("no", T("no"), ("n", "false", "0", "在测")),
    ),
    width=6,
)
MEASURES = (DISPLACEMENT, RAW, INCREMENT)  # the first that a row gives counts


def _heads_readings(keys: set[str]) -> bool:
    """A point and a level alone are as likely a survey of the ground."""
    telling = keys & {POINT.key, DATE.key}
    return len(telling) >= (1 if keys & {DISPLACEMENT.key, INCREMENT.key} else 2) and any(
        column.key in keys for column in MEASURES
    )


READINGS = TableSpec(
    "readings",
    T("Readings"),
    (POINT, CHAINAGE, DATE, DISPLACEMENT, ALLOWED, KIND, TIME, RAW, INITIAL, INCREMENT, CLOSED, TUBE),
    help=T("A row for each reading of a point. Give its displacement, its raw reading or its increment."),
    essential=True,
    row_key=(POINT.key, CHAINAGE.key, TUBE.key, KIND.key, DATE.key, TIME.key),
    hallmarks=tuple(column.key for column in MEASURES),
    printed=False,  # they would fill thousands of pages
    telltale=_heads_readings,
)

_SEEN = T("The preset was seen in a public source, second-hand.")
_OURS = T("The preset is ours.")
_DIVISOR, _DAYS = Range(1, 100), Range(0.01, 366)


def _limit(key: str, name: Words, origin: Words, unit: str, default: float, valid: Range = POSITIVE) -> NumberColumn:
    return NumberColumn(key, name, origin, unit, valid=valid, default=float(default))


LIMITS = TableSpec(
    "limits",
    T("Monitoring limits"),
    (
        replace(
            ALLOWED,
            name=T("Allowed, where a point has none"),
            help=T("From the design. There is no preset."),
            synonyms=(),
            fallbacks=(),
        ),
        _limit("warning_divisor", T("Warning from Allowed divided by"), _SEEN, "", 3, _DIVISOR),
        _limit("alarm_divisor", T("Alarm beyond Allowed divided by"), _SEEN, "", 1.5, _DIVISOR),
        _limit("rapid", T("Rapid above"), _SEEN, "mm/d", 1),
        _limit("stable", T("Stable below"), _SEEN, "mm/d", 0.2),
        _limit("gain", T("Gain in rate that is speeding up"), _OURS, "mm/d", 0.5),
        _limit("window", T("Least days over which a rate is taken"), _OURS, "", 0.8, _DAYS),
        _limit("rapid_interval", T("Days between readings, if rapid"), _OURS, "", 1, _DAYS),
        _limit("moving_interval", T("Days between readings, if moving"), _OURS, "", 3, _DAYS),
        _limit("stable_interval", T("Days between readings, if stable"), _OURS, "", 7, _DAYS),
        _limit("relapse", T("Further share of Allowed that ends a release"), _OURS, "%", 5, Range(0, 100)),
        _limit("unjudged", T("Most displacement with no allowed value"), _OURS, "mm", 30),
    ),
    help=T("The levels and the two rates were seen in public sources. The other presets are ours."),
    form_heading=replace(FORM_NAME, name=T("Monitoring limit"), synonyms=()),
)
LOOSER_WHEN_LESS = ("warning_divisor", "alarm_divisor")
