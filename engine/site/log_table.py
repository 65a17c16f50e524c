"""The face log: one entry for each look at a face, with where the face stood and what happened there."""

import re
from dataclasses import dataclass, replace

from engine.base.i18n import T, Text
from engine.site import ground_table as ground
from engine.site.practice import PRACTICES
from engine.site.sentences import Use, clauses, uses
from engine.site.tables import FACES
from engine.site.water_indicators import WATER_INDICATORS
from engine.tables.columns import NOT_NEGATIVE, Cell, ChainageColumn, Column, Heading, NumberColumn
from engine.tables.numbers import plain
from engine.tables.spec import FROM, HIDDEN, TO, TUBE, TableSpec

A_COLLAPSE, A_FALL, AN_INRUSH = T("collapse"), T("fall of ground"), T("inrush")
_MISHAP = r"(?:异常|险情|事故|[突涌][水泥]|[塌坍]方|坍塌|掉块|[、及和或])"
_NO_INCIDENT = re.compile(
    r"[-/\\0×x]*|n/?a|no(?:ne|thing| incidents?)?|nil|normal|ok|否|安全|(?:一切|施工|情况)?正常(?:施工|掘进)?"
    rf"|[暂均]?(?:[无没]有?|未(?:发生|见|发现)){_MISHAP}*(?:情况|发生|现象)?"
)
_NO_CHAINAGE = re.compile(r"[-/\\]+|停工|停挖|暂停|未(?:开挖|施工|施作)|无")
_OF_WATER = re.compile(r"[突涌透][水泥涌砂]|[流冒][砂泥]|inrush|inflow|flood|water|gush|mud")
_OF_GROUND = re.compile(r"[塌坍垮]方?|冒顶|掉块|落石|岩爆|collapse|fall|fell|cave")


def _stated(words: re.Pattern[str], text: str) -> list[bool]:
    return [use is not Use.DENIED for clause in clauses(text) for _, use, _ in uses(clause, words)]


def incident_kinds(text: str) -> tuple[bool, bool]:
    """Whether it is of the ground, and whether of water. Words that we do not know count as of the ground."""
    of_water = any(_stated(_OF_WATER, text))
    return any(_stated(_OF_GROUND, text)) or not of_water, of_water


@dataclass(frozen=True)
class IncidentColumn(Column):
    def _accept_text(self, text: str, heading: Heading) -> Cell:
        is_none = all(_NO_INCIDENT.fullmatch(clause.strip("。 ")) for clause in clauses(text))
        return None if is_none else super()._accept_text(text, heading)


@dataclass(frozen=True)
class ReachedColumn(ChainageColumn):
    """Sites write a stroke or a word where nothing has moved."""

    def _accept_text(self, text: str, heading: Heading) -> Cell:
        return None if _NO_CHAINAGE.fullmatch(plain(text)) else super()._accept_text(text, heading)


def _reached(key: str, name: Text, synonyms: tuple[str, ...]) -> ChainageColumn:
    about = T("Optional. The chainage that it has reached. Blank is where it last was.")
    return ReachedColumn(key, name, about, synonyms=synonyms, width=12)


def _behind(key: str, name: Text, *works: str) -> NumberColumn:
    about = T("Optional. On import it gives the chainage that has been reached.")
    ends = ("步距", "安全步距", "距离", "距掌子面", "距掌子面距离", "至掌子面距离", "距开挖面距离")
    return NumberColumn(
        key, name, about, "m", synonyms=tuple(w + end for w in works for end in ends), valid=NOT_NEGATIVE
    )


DATE = replace(
    ground.DATE,
    help=T("When the face was looked at. Add the time where there are several shifts a day."),
    required=True,
    synonyms=("Date and time", "记录日期", "记录时间", "施工日期", "开挖日期", "素描日期", "日期时间"),
    fallbacks=("Time", "时间"),
    width=15,
)
NAME = replace(
    FACES.by_key["name"],
    help=T("Its name under Faces. A new name makes a new face. Blank is the nearest face on that line."),
    synonyms=(*FACES.by_key["name"].synonyms, "工作面名称", "开挖面"),
    fallbacks=("工点", "洞口", "施工部位", "部位"),
    width=12,
)
CHAINAGE = ReachedColumn(
    FROM.key,
    T("Chainage"),
    T("Where the face stood, such as ZK12+380."),
    synonyms=("Face chainage", "掌子面里程", "掌子面桩号", "当前里程", "当前桩号", "开挖里程", "上台阶里程"),
    fallbacks=("From", *FROM.synonyms),
    width=12,
    end_key=TO.key,
)
DUG_TO = replace(TO, help=T("Optional. Where the round ended, if the entry is of a whole round."))
ADVANCE = NumberColumn(
    "advance",
    T("Advance"),
    T("Optional. On import it gives a blank chainage, from the entry before."),
    "m",
    synonyms=("Pull", "Round length", "本班进尺", "当班进尺", "循环进尺", "开挖进尺"),
    fallbacks=("日进尺", "当日进尺", "今日进尺", "本日进尺"),
    valid=NOT_NEGATIVE,
    width=6,
)
DIRECTION = replace(FACES.by_key["direction"], help=T("Optional. It counts where Faces does not say."), width=8)
ROCK_CLASS = replace(
    ground.ROCK_CLASS,
    synonyms=tuple(one for one in ground.ROCK_CLASS.synonyms if not re.search("Forecast|预[报测]|推[测断]|建议", one)),
)
INVERT = _reached("invert", T("Invert at"), ("Invert", "Invert chainage", "仰拱", "仰拱桩号", "仰拱位置"))
LINING = _reached(
    "lining",
    T("Lining at"),
    ("Lining", "Lining chainage", "二衬", "二衬桩号", "二衬位置", "衬砌里程", "衬砌桩号", "二次衬砌里程"),
)
LAGS = {
    INVERT.key: _behind("invert_lag", T("Invert behind the face"), "仰拱"),
    LINING.key: _behind("lining_lag", T("Lining behind the face"), "二衬", "衬砌", "二次衬砌"),
}
INCIDENT = IncidentColumn(
    "incident",
    T("Incident"),
    T("A collapse, a fall of ground or an inrush. Whatever is written here stops the work until it is released."),
    synonyms=(
        *("Incidents", "Accident", "突发事件"),
        *(word + end for word in ("险情", "事故") for end in ("", "记录", "类型", "情况", "描述", "及处理", "及处置")),
        *("有无险情", "险情及处理措施", "险情及处理情况"),
    ),
    stock=(A_COLLAPSE, A_FALL, AN_INRUSH),
    offers_stock=True,
    gathers=True,
)
INCIDENT_AT = ChainageColumn(
    "incident_at",
    T("Incident at"),
    T("Optional. Its chainage, if it was not at the face."),
    synonyms=("Incident chainage", "险情桩号", "险情位置", "事故里程"),
    width=10,
)
REMARKS = replace(
    ground.DESCRIPTION,
    name=T("Remarks"),
    help=T("Any text. Words for water, broken rock or a collapse in it are taken into account."),
    synonyms=(
        *("Remark", "Note", "Notes", "Comment", "Comments", "Description", "说明", "描述", "异常情况", "施工情况"),
        *(one for one in ground.DESCRIPTION.synonyms if not re.search("预报|雷达|探测", one)),
    ),
)
RECORDED_BY = Column(
    "recorded_by",
    T("Recorded by"),
    T("Who looked at the face."),
    synonyms=("Recorder", "Logged by", "记录", "记录员", "记录者", "填表人", "素描人"),
    fallbacks=("Engineer", "Geologist", "值班技术员", "技术员", "值班人", "地质工程师"),
    width=8,
)
PHOTOS = Column(
    "photos", T("Photographs"), T("The names of their files."), synonyms=("Photo", "Photos", "照片编号"), printed=False
)
PRACTICE_COLUMNS = tuple(ground.GROUND.by_key[one.key] for one in PRACTICES)
GROUND_COLUMNS = (ROCK_CLASS, ground.INTEGRITY, ground.GROUNDWATER, ground.INFLOW, ground.METHOD)
# What a shift finds as the last one left it, unless somebody says otherwise.
CARRIED = (*GROUND_COLUMNS, *PRACTICE_COLUMNS)
_MEASURES = (ground.DEPTH, ground.WAVE_SPEED, ground.KV, ground.PEAK_INFLOW, ground.SPAN, *WATER_INDICATORS)
_OF_A_SHIFT = {ADVANCE.key, INVERT.key, LINING.key, INCIDENT.key, *(one.key for one in LAGS.values())}


def _is_a_log(keys: set[str]) -> bool:
    """Forecasts have dates, faces and stretches too."""
    at_a_face = {NAME.key, CHAINAGE.key} <= keys and DUG_TO.key not in keys
    return DATE.key in keys and (at_a_face or (bool(keys & _OF_A_SHIFT) and bool(keys & {NAME.key, CHAINAGE.key})))


LOG = TableSpec(
    "log",
    T("Face log"),
    (
        *(DATE, NAME, CHAINAGE, *GROUND_COLUMNS, INVERT, LINING, INCIDENT, INCIDENT_AT, REMARKS, RECORDED_BY),
        *(*PRACTICE_COLUMNS, DUG_TO, ADVANCE, *LAGS.values(), DIRECTION, TUBE, ground.DESIGN_CLASS, *_MEASURES),
        *(PHOTOS, ground.DOCUMENT, HIDDEN),
    ),
    help=T("One row for each look at a face. The latest moves the face. The Today tab fills this table."),
    essential=True,
    row_key=(),
    hallmarks=(*_OF_A_SHIFT, RECORDED_BY.key),
    printed=False,
    telltale=_is_a_log,
)
