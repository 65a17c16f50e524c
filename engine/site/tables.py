"""The site's smaller tables: lines, breaks, faces, what holds everywhere, and what its words mean."""

from dataclasses import replace

from engine.base.i18n import T, Text
from engine.site import stock_words
from engine.site.ground_table import METHOD, SPAN
from engine.site.practice import PRACTICES, STATE_NUMERALS
from engine.site.rock_class import CLASSES, ClassColumn
from engine.site.water_indicators import PRECIPITATION
from engine.tables.columns import ChainageColumn, Choice, ChoiceColumn, Column
from engine.tables.spec import FROM, TO, TUBE, YES_OR_NO, TableSpec
from engine.tables.table import Table

RISING, FALLING = "rising", "falling"
SIDES = {RISING: 1, FALLING: -1}
_OURS = T("ours, from no standard")

LINES = TableSpec(
    "lines",
    T("Lines"),
    (
        Column(
            "name",
            T("Line name"),
            T("Such as Left tube, or Adit 1."),
            required=True,
            synonyms=("Line", "Name", "线别", "名称"),
            width=14,
        ),
        ChoiceColumn(
            "kind",
            T("Kind"),
            T("Plain K means every tube, and never an adit or a shaft."),
            synonyms=("Type", "类型"),
            choices=(
                Choice("tube", T("tube"), ("主洞", "main")),
                Choice("adit", T("adit"), ("斜井", "横洞", "平导", "横通道")),
                Choice("shaft", T("shaft")),
            ),
            width=8,
        ),
        Column(
            "prefix",
            T("Chainage prefix"),
            T("Such as XJK. With plain K, give From and To."),
            synonyms=("Prefix", "冠号", "前缀"),
            width=8,
        ),
        replace(FROM, help=T("Where plain K is this line's from."), synonyms=("Start", "起点", "起点桩号", "起讫里程")),
        replace(TO, help=T("Where plain K is this line's up to.")),
        ChainageColumn(
            "joins",
            T("Joins the main line at"),
            T("For an adit or a shaft. It ends the way out of the faces that are reached by it."),
            synonyms=("交点里程", "交叉口里程"),
        ),
    ),
    help=T("Optional. ZK and YK are the two tubes, and any other prefix is a line of its own, without being listed."),
    row_key=("name", "from"),
    telltale=lambda keys: {"name", "prefix"} <= keys,
)
BREAKS = TableSpec(
    "breaks",
    T("Breaks"),
    (
        ChainageColumn(
            "back",
            T("Back"),
            T("The point's chainage, counted from behind."),
            required=True,
            synonyms=("Back chainage", "断前里程", "断前桩号", "断链前", "断链前桩号"),
        ),
        ChainageColumn(
            "ahead",
            T("Ahead"),
            T("The same point's chainage, from which the count goes on."),
            required=True,
            synonyms=("Ahead chainage", "断后里程", "断后桩号", "断链后", "断链后桩号"),
        ),
        TUBE,
    ),
    help=T("Optional. One row for each break in the chainage, such as K12+300 = K12+400."),
    essential=True,
    row_key=("back", TUBE.key),
    telltale=lambda keys: {"back", "ahead"} <= keys,
)
FACES = TableSpec(
    "faces",
    T("Faces"),
    (
        Column(
            "name",
            T("Face"),
            T("Optional. A name, such as Left tube from the west."),
            synonyms=("Face name", "Heading", "掌子面名称", "工作面", "作业面"),
            width=16,
        ),
        ChainageColumn(
            "chainage",
            T("Chainage"),
            T("Where the face stands, such as ZK12+380. Entries of the face log move it on from here."),
            required=True,
            synonyms=("Face chainage", "Station", "桩号", "掌子面里程", "掌子面桩号", "当前里程", "当前桩号"),
        ),
        ChoiceColumn(
            "direction",
            T("Direction"),
            T("Which way it is driven. If blank, both sides count as ahead."),
            synonyms=("方向", "开挖方向", "施工方向"),
            choices=(
                Choice(
                    RISING,
                    T("to rising chainage"),
                    (
                        "up",
                        "increasing",
                        "大里程",
                        "大桩号",
                        "向大桩号",
                        "大里程方向",
                        "往大里程",
                        "递增",
                        "正向",
                        "增大",
                    ),
                ),
                Choice(
                    FALLING,
                    T("to falling chainage"),
                    (
                        "down",
                        "decreasing",
                        "小里程",
                        "小桩号",
                        "向小桩号",
                        "小里程方向",
                        "往小里程",
                        "递减",
                        "反向",
                        "减小",
                    ),
                ),
            ),
            width=18,
        ),
        Column(
            "access",
            T("Reached by"),
            T("Optional. The adit or shaft under Lines that is this face's way out."),
            synonyms=("Access", "Way out", "施工通道", "辅助坑道"),
        ),
        TUBE,
        ChoiceColumn(
            "finished",
            T("Finished"),
            T("A face that has broken through gets no more decisions. Its entries stay."),
            synonyms=("贯通", "是否贯通"),
            choices=YES_OR_NO,
            width=6,
        ),
    ),
    help=T("One row for each face that is being worked."),
    essential=True,
    row_key=("name",),
    telltale=lambda keys: "chainage" in keys and bool(keys & {"direction", "name"}),
)
WHOLE = TableSpec(
    "whole",
    T("Whole tunnel"),
    (
        PRECIPITATION,
        replace(SPAN, help=T("The width that is dug, where the ground table gives none.")),
        *(practice.column for practice in PRACTICES),
    ),
    help=T("What holds for every stretch that does not say otherwise."),
    form_heading=Column("name", T("For the whole tunnel"), required=True, synonyms=("Item", "项目", "参数")),
)
_STATE = ChoiceColumn(
    "state",
    T("State"),
    T("The state in the collapse network. IV is the worst."),
    required=True,
    choices=tuple(Choice(numeral, numeral, (str(number),)) for number, numeral in enumerate(STATE_NUMERALS, 1)),
    width=5,
)
_ORIGIN = Column("origin", T("Origin"), T("Who says so. It is printed in the report."), stock=(_OURS,), width=20)
CLASS_TABLE = TableSpec(
    "classes",
    T("Rock classes"),
    (
        ClassColumn(
            "class", T("Rock class"), T("One row for each of Ⅰ to Ⅵ."), required=True, synonyms=("围岩级别",), width=6
        ),
        replace(METHOD, help=T("How this class is dug, where the ground table does not say."), width=16),
        replace(_STATE, required=False),
        _ORIGIN,
    ),
    help=T("How each class is usually dug, and which state of the surrounding rock it is."),
    row_key=("class",),
    telltale=lambda keys: "class" in keys and bool(keys & {METHOD.key, _STATE.key}),
)
WORDS = TableSpec(
    "words",
    T("Words"),
    (
        ChoiceColumn(
            "subject",
            T("Subject"),
            T("What the word describes."),
            required=True,
            choices=(
                Choice(stock_words.GROUNDWATER, T("Groundwater")),
                Choice(stock_words.INTEGRITY, T("Integrity")),
                Choice(stock_words.METHOD, T("Excavation method")),
                Choice(stock_words.FALL, T("Collapse, in a sketch")),
            ),
            width=14,
        ),
        Column(
            "word",
            T("Word"),
            T("As the site's sheets have it."),
            required=True,
            stock=tuple(row[1] for row in stock_words.STOCK_WORDS),
            width=14,
        ),
        _STATE,
        ChoiceColumn(
            "alarming",
            T("Stops wherever named"),
            T("For water. Other words of state IV stop the work too, but not from a forecast's Description alone."),
            choices=YES_OR_NO,
            width=6,
        ),
        Column("also", T("Also written"), T("Other words for the same, with commas between."), width=29, printed=False),
        _ORIGIN,
    ),
    help=T("What the words in the ground table mean. Change them, or add the site's own."),
    row_key=("subject", "word"),
    telltale=lambda keys: {"subject", "word"} <= keys,
)


def default_classes() -> Table:
    rows = [(name, state, _OURS.message) for name, state in zip(CLASSES, stock_words.CLASS_STATES, strict=True)]
    return Table.from_rows(("class", "state", "origin"), rows)


def default_words() -> Table:
    def row(subject: str, word: Text, state: str, also: str) -> tuple[str | None, ...]:
        return (
            subject,
            word.message,
            state,
            "yes" if word.message == stock_words.ALARMING else None,
            also,
            _OURS.message,
        )

    return Table.from_rows([column.key for column in WORDS.columns], [row(*one) for one in stock_words.STOCK_WORDS])
