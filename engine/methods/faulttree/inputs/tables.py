"""The input tables of the fault tree."""

import re
from dataclasses import dataclass, replace

from engine.base.i18n import T, Words, spellings
from engine.methods.common.panel import EXPERT, EXPERT_WEIGHT, expert_columns
from engine.methods.factors.inputs.example import FACTORS
from engine.tables.columns import (
    NOT_NEGATIVE,
    POSITIVE,
    Cell,
    Choice,
    ChoiceColumn,
    Column,
    Heading,
    NumberColumn,
    Range,
)
from engine.tables.numbers import fold, plain
from engine.tables.spec import FORM_NAME, FROM, TO, TUBE, TableSpec
from engine.tables.table import Table

CORNERS = ("a", "b", "c", "d")
TOP_EVENT = T("Water and mud inrush")
_TERMS = (
    ("VL", T("very low"), 0, 0, 0.1, 0.2),
    ("L", T("low"), 0.1, 0.2, 0.2, 0.3),
    ("ML", T("medium low"), 0.2, 0.3, 0.4, 0.5),
    ("M", T("medium"), 0.4, 0.5, 0.5, 0.6),
    ("MH", T("medium high"), 0.5, 0.6, 0.7, 0.8),
    ("H", T("high"), 0.7, 0.8, 0.8, 0.9),
    ("VH", T("very high"), 0.8, 0.9, 1, 1),
)
_SYNONYMS = {
    "very low": ("非常低", "极低"),
    "medium": ("中", "一般"),
    "medium low": ("偏低",),
    "medium high": ("偏高",),
    "very high": ("非常高", "极高"),
}
_ABSTENTIONS = {"-", "--", "/", "abstain", "abstains", "弃权"}
# Illustrative, since the paper's table of scores is missing.
_POSITIONS = (T("professor or chief engineer"), T("project manager"), T("supervisor"), T("engineer"), T("technician"))
_DEGREES = (T("doctorate"), T("master's degree"), T("bachelor's degree"), T("college diploma"), T("school"))
# Titles with no score of their own count as these, unless the site's table lists them.
COUNTS_AS = {
    T("professorate senior engineer"): _POSITIONS[0].message,
    T("senior engineer"): _POSITIONS[1].message,
    T("assistant engineer"): _POSITIONS[4].message,
}
_USUAL_NAMES = {
    "professor or chief engineer": ("professor", "chief engineer", "教授", "研究员", "总工", "总工程师", "项目总工"),
    "professorate senior engineer": ("教授级高工", "教授级高级工程师", "正高级工程师", "正高", "正高级", "教高"),
    "senior engineer": ("associate professor", "高工", "副高", "副高级", "副教授", "副研究员", "副总工", "副总工程师"),
    "supervisor": ("监理", "监理工程师", "总监", "总监理工程师"),
    "engineer": ("lecturer", "中级", "中级工程师", "讲师", "地质工程师"),
    "assistant engineer": ("助工", "初级", "助理"),
    "doctorate": ("PhD", "doctor", "博士", "博士研究生"),
    "master's degree": ("master", "MSc", "硕士", "研究生", "硕士研究生"),
    "bachelor's degree": ("bachelor", "BSc", "本科", "学士", "大学", "大学本科"),
    "college diploma": ("大专", "专科"),
    "school": ("中专", "高中"),
}
_YEARS = ("30", "20", "10", "5", "0")


@dataclass(frozen=True)
class TermColumn(ChoiceColumn):
    def _accept_text(self, text: str, heading: Heading) -> Cell:
        return None if plain(text).casefold() in _ABSTENTIONS else super()._accept_text(text, heading)


@dataclass(frozen=True)
class ProfileColumn(ChoiceColumn):
    def _accept_text(self, text: str, heading: Heading) -> Cell:
        """Of a post and a title, as in 总工/教授级高工, the first that is known."""
        readings = (
            ChoiceColumn._accept_text(self, part, heading) for part in (text, *re.split(r"[/,、;()\s]+", plain(text)))
        )
        return next((cell for cell in readings if cell and not self.fault(cell)), text)


PANEL = Column(
    "panel",
    T("Panel"),
    T("Its name under Panels. Blank is the first."),
    synonyms=("Panel name", "评估组", "专家组名称"),
    width=10,
)
PANELS = TableSpec(
    "panels",
    T("Panels"),
    (replace(PANEL, help=T("A name for it, such as that of a fault."), required=True), FROM, TO, TUBE),
    help=T("The stretch that each panel judges. With none, the judgements are of the whole tunnel, and hold no face."),
    row_key=(PANEL.key,),
    telltale=lambda keys: {PANEL.key, FROM.key} <= keys,
)
EVENT = Column(
    "event",
    T("Event"),
    T("The code or name of a basic event, as the gates call it."),
    required=True,
    synonyms=("Basic event", "Events", "基本事件", "底事件", "事件编号", "事件名称"),
    width=7,
)
DESCRIPTION = Column(
    "description",
    T("Description"),
    T("Optional. What it is, in words."),
    synonyms=("Label", "事件描述", "说明", "事件名称"),
    stock=(TOP_EVENT, *(text for factor in FACTORS for text in (factor.event, factor.name) if text)),
    width=23,
)
EVENTS = TableSpec(
    "events",
    T("Events"),
    (
        EVENT,
        NumberColumn("probability", T("Probability"), T("From 0 to 1."), valid=Range(0, 1), synonyms=("发生概率",)),
        DESCRIPTION,
    ),
    help=T("Optional. The events whose probability is known, and need no judging."),
    essential=True,
    telltale=lambda keys: {EVENT.key, "probability"} <= keys,
)
GATES = TableSpec(
    "gates",
    T("Gates"),
    (
        Column(
            "gate",
            T("Gate"),
            T("The code or name of the gate's output event."),
            required=True,
            synonyms=("Node", "中间事件", "上级事件", "输出事件"),
            width=8,
        ),
        ChoiceColumn(
            "type",
            T("Type"),
            T("VOTE needs at least K of its inputs, NOT takes one input, and XOR needs an odd number of them."),
            synonyms=("Logic", "Gate type", "Gate", "逻辑门", "逻辑关系", "门类型"),
            required=True,
            choices=(
                Choice("AND", "AND", ("与", "与门")),
                Choice("OR", "OR", ("或", "或门")),
                Choice("VOTE", "VOTE", ("atleast", "k-of-n", "k/n", "表决", "表决门")),
                Choice("NOT", "NOT", ("非", "非门")),
                Choice("XOR", "XOR", ("异或", "异或门")),
            ),
            width=6,
        ),
        Column(
            "inputs",
            T("Gate inputs"),
            T("Events and gates, with commas between."),
            required=True,
            synonyms=("Inputs", "Children", "输入", "下级事件"),
            width=32,
        ),
        NumberColumn("k", "K", T("Only for VOTE."), valid=Range(1, 1e6), whole=True, width=4),
        DESCRIPTION,
    ),
    help=T("Optional. With no gates, any one event is enough for the top event."),
    essential=True,
)
SCALE = TableSpec(
    "scale",
    T("Terms"),
    (
        Column("term", T("Term"), T("A short code for the term."), required=True, width=6),
        Column(
            "words",
            T("In words"),
            T("Either may be typed as a judgement."),
            stock=tuple(term[1] for term in _TERMS),
            width=14,
        ),
        *(
            NumberColumn(
                key,
                key,
                T("The corners of its trapezoid, from left to right."),
                required=True,
                valid=Range(0, 1),
                width=6,
            )
            for key in CORNERS
        ),
    ),
    help=T("The linguistic scale: one row for each term that the experts may use."),
    telltale=lambda keys: {"term", "a"} <= keys,
)
_CRITERIA = (
    Choice("position", T("Job title")),
    Choice("experience", T("Experience")),
    Choice("education", T("Education")),
)
SCORES = TableSpec(
    "scores",
    T("Profile scores"),
    (
        ChoiceColumn("criterion", T("Criterion"), T("What is scored."), required=True, choices=_CRITERIA),
        Column(
            "class",
            T("Class"),
            T("For experience, the least number of years."),
            required=True,
            stock=(*_POSITIONS, *_DEGREES),
            width=26,
        ),
        NumberColumn(
            "score", T("Score"), T("An expert's weight is the sum of the three scores."), required=True, valid=POSITIVE
        ),
    ),
    help=T("Used where the experts have no given weights. The built-in scores are illustrative."),
    printed=False,
)
SETTINGS = TableSpec(
    "settings",
    T("Settings"),
    (
        NumberColumn(
            "beta",
            T("Relaxation β"),
            T("At 1 only an expert's weight counts, and at 0 only agreement with the others."),
            synonyms=("beta", "β"),
            valid=Range(0, 1),
            default=0.5,
        ),
        NumberColumn(
            "listed",
            T("Cut sets to list"),
            T("The most probable come first."),
            valid=Range(1, 100_000),
            whole=True,
            default=100.0,
        ),
    ),
    form_heading=FORM_NAME,
)


def split_inputs(cell: Cell) -> list[str]:
    return [name for part in re.split(r"[,，;；、\n]", str(cell or "")) if (name := part.strip())]


def _classes(scores: Table, criterion: str) -> tuple[Choice, ...]:
    cells = (record.get("class") for _, record in scores.records() if record.get("criterion") == criterion)
    own: dict[str, Words] = {str(cell): SCORES.by_key["class"].words(cell) for cell in cells if cell}
    taken = {fold(name) for words in own.values() for name in spellings(words)}
    own |= {
        text.message: text
        for text, like in COUNTS_AS.items()
        if like in own and taken.isdisjoint(map(fold, spellings(text)))
    }
    return tuple(
        Choice(key, words, tuple(name for name in _USUAL_NAMES.get(key, ()) if fold(name) not in taken))
        for key, words in own.items()
    )


def expert_spec(scores: Table) -> TableSpec:
    about = T("Used if no weights are given; see Profile scores.")
    return TableSpec(
        "experts",
        T("Experts"),
        (
            EXPERT,
            replace(EXPERT_WEIGHT, width=7),
            ProfileColumn(
                "position",
                T("Job title"),
                about,
                synonyms=("Position", "Title", "职称", "职务", "岗位", "技术职称", "职务/职称"),
                choices=_classes(scores, "position"),
                width=24,
            ),
            NumberColumn(
                "experience",
                T("Experience"),
                about,
                "years",
                synonyms=("工龄", "工作年限"),
                valid=NOT_NEGATIVE,
                width=7,
            ),
            ProfileColumn("education", T("Education"), about, choices=_classes(scores, "education"), width=16),
        ),
        help=T("One row for each expert. With neither weights nor profiles, all count equally."),
        open_ended=True,
        telltale=lambda keys: EXPERT.key in keys,
    )


def term_column(scale: Table) -> TermColumn:
    choices = []
    for _, record in scale.records():
        if "term" in record:
            code, words = str(record["term"]), SCALE.by_key["words"].words(record.get("words"))
            label: Words = words or code
            both = (f"{code} {spelling}" for spelling in spellings(words))
            choices.append(Choice(code, label, (*both, *_SYNONYMS.get(str(record.get("words")), ()))))
    return TermColumn(
        "", "", T("How likely the event is. Leave it blank to abstain."), choices=tuple(choices), width=12
    )


def judgement_spec(experts: Table, scale: Table, panels: Table | None = None) -> TableSpec:
    return TableSpec(
        "judgements",
        T("Judgements"),
        (EVENT, DESCRIPTION, *expert_columns(experts, term_column(scale)), *([PANEL] if panels else [])),
        help=T("One row for each judged event, and a column for each expert."),
        essential=True,
        derived=True,
        open_ended=True,
        telltale=lambda keys: EVENT.key in keys,
    )


def default_scale() -> Table:
    return Table.from_rows(("term", "words", *CORNERS), [(code, words.message, *rest) for code, words, *rest in _TERMS])


def default_scores() -> Table:
    classes = [text.message for text in _POSITIONS], _YEARS, [text.message for text in _DEGREES]
    rows = [
        (c.key, name, 5 - rank) for c, names in zip(_CRITERIA, classes, strict=True) for rank, name in enumerate(names)
    ]
    return Table.from_rows(("criterion", "class", "score"), rows)
