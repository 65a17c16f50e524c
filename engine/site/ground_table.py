"""The ground table: what design, forecasts and face sketches say of each stretch."""

from dataclasses import dataclass, replace

from engine.base.i18n import T
from engine.base.problems import Level
from engine.site import stock_words
from engine.site.practice import PRACTICES
from engine.site.rock_class import ClassColumn
from engine.site.water_indicators import WATER_INDICATORS
from engine.tables.columns import (
    NOT_NEGATIVE,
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
    spreadsheet_fault,
)
from engine.tables.dates import DateColumn
from engine.tables.ranges import RangeColumn, says_nothing
from engine.tables.spec import FROM, HIDDEN, SECTION, TO, TUBE, TableSpec

DESIGN, FORECAST, FACE = "design", "forecast", "face"
_SLOWEST_IN_M_S = 100
_TYPED = Heading()


@dataclass(frozen=True)
class WaveSpeedColumn(RangeColumn):
    """Forecasts give m/s and name no unit. No rock carries 100 km/s, so the size of a value tells."""

    def heading_fault(self, heading: Heading) -> Fault | None:
        by_size = T("no unit is given, so values from 100 up are taken as m/s, and others as km/s."), Level.NOTE
        return by_size if heading.unit is None else super().heading_fault(heading)

    def accept(self, raw: Cell, heading: Heading = _TYPED) -> Cell:
        cell = super().accept(raw, heading)
        if heading.unit is not None or not (ends := self.ends(cell)):
            return cell
        low, high = ends
        size = low or high  # a limit such as <3000 starts at 0
        return super().accept(raw, replace(heading, unit="m/s")) if size >= _SLOWEST_IN_M_S else cell


@dataclass(frozen=True)
class WordColumn(Column):
    """A word or a sentence, which the site's Words table turns into a state."""

    def _accept_text(self, text: str, heading: Heading) -> Cell:
        return None if says_nothing(text) else super()._accept_text(text, heading)

    def _fault(self, cell: float | str) -> Fault | None:
        return (fault, Level.ERROR) if (fault := spreadsheet_fault(str(cell))) else None


START = replace(
    FROM,
    help=T("The chainage where the stretch starts, such as ZK12+850. A whole range may be typed here."),
    synonyms=(
        *FROM.synonyms,
        "Range",
        "桩号区间",
        "里程区间",
        "里程段",
        "段落里程",
        "起止桩号",
        "起讫桩号",
        "桩号范围",
        "预报里程",
        "预报范围",
        "分段里程",
    ),
)
SOURCE = ChoiceColumn(
    "source",
    T("Known from"),
    T("A face sketch replaces the other two at its place. Before that, the worse counts. Blank is design."),
    synonyms=("Source", "Data source", "来源", "数据来源", "资料类型"),
    choices=(
        Choice(DESIGN, T("design"), ("设计资料", "勘察", "地勘", "survey")),
        Choice(
            FORECAST,
            T("forecast"),
            (
                "超前预报",
                "超前地质预报",
                "地质预报",
                "TSP",
                "雷达",
                "地质雷达",
                "超前钻孔",
                "超前钻探",
                "radar",
                "GPR",
                "probe",
                "probe hole",
            ),
        ),
        Choice(FACE, T("face sketch"), ("掌子面", "素描", "地质素描", "实际", "揭露", "sketch", "face log")),
    ),
    width=8,
)
DATE = DateColumn(
    "date",
    T("Date"),
    T("When it was seen or forecast. A later sketch replaces an earlier one."),
    synonyms=("预报日期", "素描日期", "记录日期", "探测日期", "时间"),
    width=10,
)
ROCK_CLASS = ClassColumn(
    "rock_class",
    T("Rock class"),
    T("Ⅰ to Ⅵ, or a range such as Ⅳ～Ⅴ."),
    synonyms=(
        *("Class", "Rock grade", "Rock mass class", "Forecast class", "Forecast rock class", "Actual class"),
        *("围岩级别", "围岩等级", "围岩分级", "围岩", "推测围岩级别", "预报围岩级别", "预测围岩级别", "推断围岩级别"),
        *("建议围岩级别", "实际围岩级别", "揭露围岩级别", "判定围岩级别", "预报级别", "实际级别"),
    ),
    width=5,
)
DESIGN_CLASS = ClassColumn(
    "design_class",
    T("Design class"),
    T("Optional. The design's class, where a forecast or a sketch gives it beside its own."),
    synonyms=("Design rock class", "设计围岩级别", "设计级别", "原设计围岩级别", "设计围岩等级", "设计围岩"),
    width=5,
)
DEPTH = RangeColumn(
    "depth",
    T("Depth"),
    T("The cover over the tunnel: a value, or a range such as 5~28."),
    "m",
    synonyms=("Overburden", "Cover", "Tunnel depth", "隧道埋深", "覆盖层厚度", "埋深范围", "最小埋深"),
    width=7,
    valid=NOT_NEGATIVE,
    usual=Range(high=3000),
)
WAVE_SPEED = WaveSpeedColumn(
    "wave_speed",
    T("Wave speed"),
    T("Of the P wave. Where it and the rock class disagree, the worse counts."),
    "km/s",
    synonyms=("Vp", "P-wave velocity", "Wave velocity", "波速", "纵波波速", "弹性纵波速度"),
    width=10,
    valid=Range(0, 10, True),
    usual=Range(0.2, 7),
)
INTEGRITY = WordColumn(
    stock_words.INTEGRITY,
    T("Integrity"),
    T("A word from the Words table, or a sentence that holds some; the worst counts."),
    synonyms=("Rock integrity", "岩体完整性", "完整程度", "岩体完整程度", "完整性对应等级", "完整性描述", "破碎程度"),
    stock=stock_words.offered(stock_words.INTEGRITY),
    offers_stock=True,
    gathers=True,
    width=10,
)
KV = RangeColumn(
    "kv",
    T("Integrity index Kv"),
    T("From 0 to 1."),
    synonyms=("Kv", "Integrity index", "完整性系数", "完整性指数", "岩体完整性系数", "岩体完整性指数"),
    width=6,
    valid=Range(0, 1),
)
GROUNDWATER = replace(
    INTEGRITY,
    key=stock_words.GROUNDWATER,
    name=T("Groundwater"),
    synonyms=(
        *(
            "Water",
            "Water condition",
            "Seepage",
            "地下水状态",
            "地下水状态描述",
            "地下水对应等级",
            "地下水情况",
            "地下水描述",
        ),
        *("地下水发育情况", "地下水发育程度", "出水状态", "出水情况", "涌水情况", "渗水情况", "含水情况"),
    ),
    stock=stock_words.offered(stock_words.GROUNDWATER),
)
INFLOW = RangeColumn(
    "inflow",
    T("Inflow"),
    T("Into the whole stretch. It gives the state of the groundwater by the limits under Rules."),
    "m3/d",
    synonyms=(
        *(
            "Water inflow",
            "Predicted inflow",
            "Expected inflow",
            "预测涌水量",
            "预计涌水量",
            "正常涌水量",
            "实测涌水量",
        ),
        *("预测正常涌水量", "出水量", "单孔涌水量", "探孔涌水量"),
    ),
    width=7,
    valid=NOT_NEGATIVE,
)
PEAK_INFLOW = replace(
    INFLOW,
    key="peak_inflow",
    name=T("Peak inflow"),
    synonyms=("Maximum inflow", "Max inflow", "预测最大涌水量", "雨季涌水量"),
)
METHOD = replace(
    INTEGRITY,
    key=stock_words.METHOD,
    name=T("Excavation method"),
    help=T("A word from the Words table. Blank is the method for the stretch's class, under Rock classes."),
    synonyms=("Method", "Excavation", "Construction method", "开挖工法", "施工方法", "施工工法", "工法", "开挖方式"),
    stock=stock_words.offered(stock_words.METHOD),
)
SPAN = RangeColumn(
    "span",
    T("Span"),
    T("The width that is dug. Blank is the whole tunnel's."),
    "m",
    synonyms=("Width", "Excavation span", "开挖宽度", "开挖跨度"),
    width=6,
    valid=POSITIVE,
    usual=Range(2, 40),
)
DESCRIPTION = WordColumn(
    "description",
    T("Description"),
    T("Any text. Words for water and integrity in it are taken into account, and shown as inferred."),
    synonyms=(
        *(
            "Geology",
            "Geological description",
            "预报结果描述",
            "预报结果",
            "预报结论",
            "特殊地质情况",
            "地质描述",
            "围岩描述",
        ),
        *("地质情况", "工程地质特征", "地质构造", "不良地质", "地质雷达描述", "掌子面描述", "水文地质"),
        *("探测结果推断", "探测结果", "水文地质特征", "水文地质条件"),
    ),
    gathers=True,
    printed=False,
    width=24,
)
FACE_AT = ChainageColumn(
    "face_at",
    T("Seen from the face at"),
    T("Optional. Where the face stood. What a sketch says of the ground ahead of it counts as a forecast."),
    synonyms=("Face chainage", "Face position", "掌子面桩号", "掌子面里程"),
    width=10,
)
LENGTH = NumberColumn(
    "length",
    T("Length"),
    T("Optional. It is checked against the chainages."),
    "m",
    synonyms=("段长", "段落长度"),
    width=6,
)
TECHNIQUE = Column(
    "technique",
    T("Technique"),
    T("Optional. TSP, radar or probe holes. It sets how far the next forecast must overlap this one."),
    synonyms=("Forecast method", "预报方法", "探测方法", "预报手段"),
    gathers=True,
    width=8,
)
DOCUMENT = Column("document", T("Document"), T("The file or the report that the row comes from."), width=16)

RANGES = (DEPTH, WAVE_SPEED, KV, SPAN, *WATER_INDICATORS)  # those that count as they are given
_TELLTALE = {
    column.key
    for column in (
        SOURCE,
        ROCK_CLASS,
        DESIGN_CLASS,
        DEPTH,
        WAVE_SPEED,
        INTEGRITY,
        KV,
        GROUNDWATER,
        INFLOW,
        PEAK_INFLOW,
        METHOD,
    )
}

GROUND = TableSpec(
    "ground",
    T("Ground"),
    (
        START,
        replace(TO, help=T("The chainage where it ends. Blank for a sketch of one face.")),
        *(SOURCE, DATE, ROCK_CLASS, INTEGRITY, GROUNDWATER, METHOD, DEPTH, WAVE_SPEED, KV, INFLOW, PEAK_INFLOW, SPAN),
        *(*WATER_INDICATORS, DESIGN_CLASS, DESCRIPTION, SECTION, TUBE, FACE_AT, LENGTH, TECHNIQUE),
        *(replace(one.column, help=T("Optional. Blank is the site's usual practice.")) for one in PRACTICES),
        *(DOCUMENT, HIDDEN),
    ),
    help=T(
        "One row for each stretch of the design, each forecast and each face sketch. Leave blank what is not known."
    ),
    essential=True,
    row_key=(),
    hallmarks=(SOURCE.key, DESIGN_CLASS.key),
    telltale=lambda keys: (
        bool(keys & {START.key, FACE_AT.key}) and (bool(keys & _TELLTALE) or {DATE.key, DESCRIPTION.key} <= keys)
    ),
)
