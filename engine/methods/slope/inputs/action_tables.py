"""The tables of what stands on a slope, and of what holds it."""

from engine.base.i18n import T
from engine.methods.slope.inputs.tables import COORDINATES, OWNER
from engine.tables.columns import Choice, ChoiceColumn, NumberColumn, Range
from engine.tables.spec import YES_OR_NO, TableSpec

PRESSURES, USUAL_PRESSURES = Range(0, 1e5), Range(0, 500)
ANCHOR_ANGLES, USUAL_ANCHOR_ANGLES = Range(-15, 80), Range(0, 45)
_LENGTHS = Range(0, 300, low_excluded=True)

LOADS = TableSpec(
    "loads",
    T("Loads"),
    (
        NumberColumn(
            "start",
            T("From x"),
            T("Where the loaded strip starts."),
            "m",
            required=True,
            valid=COORDINATES,
            synonyms=("Start x", "x1", "起始x", "荷载起点", "From", "Start", "起点", "起点坐标", "起点位置"),
            width=7,
        ),
        NumberColumn(
            "end",
            T("To x"),
            T("Where it ends."),
            "m",
            required=True,
            valid=COORDINATES,
            synonyms=("End x", "x2", "终止x", "荷载终点", "To", "End", "终点", "终点坐标", "终点位置"),
            width=7,
        ),
        NumberColumn(
            "load",
            T("Load"),
            T("The upright pressure on the ground."),
            "kPa",
            required=True,
            valid=PRESSURES,
            usual=USUAL_PRESSURES,
            synonyms=("Surcharge", "Pressure", "q", "超载", "堆载", "均布荷载", "荷载值", "荷载大小"),
            width=7,
        ),
        NumberColumn(
            "end_load",
            T("Load at the end"),
            T("Optional, for a load that changes along the strip."),
            "kPa",
            valid=PRESSURES,
            usual=USUAL_PRESSURES,
            synonyms=("q2",),
            width=7,
        ),
        ChoiceColumn(
            "permanent",
            T("Permanent"),
            T("Only a permanent load may hold a slip back. Any other is tried both on and off."),
            choices=YES_OR_NO,
            synonyms=("是否永久", "恒载"),
            width=7,
        ),
        OWNER,
    ),
    help=T("Optional. Strips of load on the ground, such as a road, plant or a spoil heap."),
    essential=True,
    telltale=lambda keys: "load" in keys and bool(keys & {"start", "end"}),
)
_INSTALLED = (
    *("y", "true", "1", "installed", "in place", "stressed", "tensioned", "locked off", "built", "as built"),
    *("done", "complete", "completed", "existing", "in service", "是", "已施工", "已施作", "已张拉", "已锁定"),
    *("已张拉锁定", "已安装", "已完成", "已完工", "已实施", "已验收", "完成", "施工完成", "张拉完成", "验收合格"),
    *("既有", "有效", "正常", "完好"),
)
_NOT_INSTALLED = (
    *("n", "false", "0", "planned", "proposed", "pending", "not installed", "not yet installed", "to be installed"),
    *("not stressed", "unstressed", "in progress", "failed", "broken", "damaged", "removed", "cancelled", "否"),
    *("未施工", "未施作", "未张拉", "未锁定", "未注浆", "未安装", "未完成", "未实施", "尚未施工", "已施工未张拉"),
    *("待施工", "待张拉", "施工中", "正在施工", "拟", "拟建", "拟设", "拟施工", "拟增设", "计划", "失效", "已失效"),
    *("损坏", "已损坏", "松弛", "不合格", "拆除", "已拆除", "取消"),
)
IN_PLACE = ChoiceColumn(
    "in_place",
    T("In place"),
    T("Optional. With no, as for a row that is planned, not yet stressed or has failed, it is not counted."),
    choices=(Choice("yes", T("yes"), _INSTALLED), Choice("no", T("no"), _NOT_INSTALLED)),
    synonyms=(
        *("Status", "State", "Installed", "状态", "施工状态", "张拉状态", "工作状态", "锚索状态", "施工情况"),
        *("完成情况", "是否施工", "是否已施工", "是否张拉"),
    ),
    width=7,
)
ANCHORS = TableSpec(
    "anchors",
    T("Anchors"),
    (
        ChoiceColumn(
            "kind",
            T("Kind of support"),
            T("An anchor is prestressed, and lessens what drives a slip. A nail is not, and adds to what resists it."),
            required=True,
            choices=(
                Choice(
                    "anchor", T("anchor"), ("tieback", "cable", "active", "锚索", "预应力锚索", "预应力锚杆", "主动")
                ),
                Choice(
                    "nail",
                    T("nail"),
                    (
                        "soil nail",
                        "bolt",
                        "rock bolt",
                        "dowel",
                        "passive",
                        "土钉",
                        "锚杆",
                        "砂浆锚杆",
                        "中空锚杆",
                        "被动",
                    ),
                ),
            ),
            synonyms=("Kind", "Type", "类型", "支护形式", "锚固类型"),
            width=8,
        ),
        NumberColumn(
            "head_x",
            T("Head x"),
            T("Where the head is. Give this or its level."),
            "m",
            valid=COORDINATES,
            synonyms=("x", "孔口x"),
            width=7,
        ),
        NumberColumn(
            "head_level",
            T("Head level"),
            T("The elevation of the head, on the face."),
            "m",
            valid=COORDINATES,
            synonyms=("Elevation", "Level", "锚头标高", "孔口高程", "孔口标高", "高程", "标高"),
            width=7,
        ),
        NumberColumn(
            "dip",
            T("Angle below level"),
            T("It runs into the slope at this angle."),
            "deg",
            required=True,
            valid=ANCHOR_ANGLES,
            usual=USUAL_ANCHOR_ANGLES,
            synonyms=("Angle", "Inclination", "Dip", "倾角", "入射角", "俯角", "角度"),
            width=7,
        ),
        NumberColumn(
            "length",
            T("Total length"),
            T("From the head to the far end."),
            "m",
            required=True,
            valid=_LENGTHS,
            synonyms=("Length", "长度", "总长", "锚索长度", "锚杆长度", "锚索总长", "土钉长度"),
            width=7,
        ),
        NumberColumn(
            "bond",
            T("Bond length"),
            T("The part at the far end that grips. Blank, for a nail, is all of it."),
            "m",
            valid=_LENGTHS,
            synonyms=("Bonded length", "Fixed length", "锚固段", "锚固长度", "锚固段长"),
            width=7,
        ),
        NumberColumn(
            "force",
            T("Design force"),
            T("What each one may be relied on for, with its whole bond behind the slip. Not its breaking load."),
            "kN",
            required=True,
            valid=Range(0, 1e5),
            usual=Range(0, 3000),
            synonyms=("Force", "Working load", "Design load", "锚固力", "设计拉力", "设计荷载", "设计抗拔力", "抗拔力"),
            width=7,
        ),
        NumberColumn(
            "spacing",
            T("Level spacing"),
            T("Between neighbours in the row, along the slope."),
            "m",
            required=True,
            valid=Range(0.1, 50),
            usual=Range(0.5, 10),
            synonyms=("Spacing", "Horizontal spacing", "间距", "横向间距"),
            width=7,
        ),
        IN_PLACE,
        OWNER,
    ),
    help=T("Optional. One row for each row of anchors or nails that is in place."),
    essential=True,
    telltale=lambda keys: "force" in keys and bool(keys & {"length", "bond", "dip", "spacing"}),
)
