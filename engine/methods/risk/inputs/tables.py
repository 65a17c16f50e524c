"""The tables of the risk tab."""

import re
from dataclasses import dataclass, replace

from engine.base.i18n import T, Text, Words, spellings
from engine.base.problems import Level
from engine.methods.risk.inputs import presets, stock_measures
from engine.presentation.severity import Severity
from engine.site import hazards
from engine.tables.columns import (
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
from engine.tables.dates import DateColumn
from engine.tables.numbers import plain
from engine.tables.spec import FROM, TO, TUBE, TableSpec

_AN_END = re.compile(r"(\d*\.?\d+(?:e-?\d+)?|10\^-\d)\s*(%?)", re.IGNORECASE)
_ONLY_AN_UPPER_END = re.compile(r"^\W*p?\w?\s*(?:[<≤]|小于|低于|below|under)|以下$", re.IGNORECASE)
_NAMES = tuple(kind.name for kind in hazards.KINDS.values() if isinstance(kind.name, Text))


@dataclass(frozen=True)
class LowerEndColumn(NumberColumn):
    """Contracts give a class's probability as a range, of which the lower end is kept."""

    def _accept_text(self, text: str, heading: Heading) -> Cell:
        written = plain(text)
        ends = _AN_END.findall(written)
        if not ends or (len(ends) == 1 and _ONLY_AN_UPPER_END.search(written)):
            return 0.0 if ends else text
        share = 100 if "%" in written or heading.unit == "%" else 1
        return min(10.0 ** int(end[3:]) if "^" in end else float(end) for end, _ in ends) / share

    def heading_fault(self, heading: Heading) -> Fault | None:
        return None


@dataclass(frozen=True)
class StretchEnd(ChainageColumn):
    """A hazard that cannot be placed may be anywhere, so here a doubt is an error."""

    def _fault(self, cell: float | str) -> Fault | None:
        fault = super()._fault(cell)
        return (fault[0], Level.ERROR) if fault else None


def _end(column: ChainageColumn, about: Words, *synonyms: str) -> StretchEnd:
    names = (*column.synonyms, *synonyms)
    return StretchEnd(column.key, column.name, about, "", column is FROM, names, width=11, end_key=column.end_key)


_A_CLASS = T("A class of the matrix, by its name or its number.")
_OF_LIKELIHOOD = ("Likelihood class", "Probability class", "概率等级", "可能性等级", "发生可能性", "发生概率等级")
_OF_LOSS = ("Consequence", "Loss class", "Consequence class", "后果等级", "损失等级", "后果", "严重程度等级")
HAZARD = Column(
    "hazard",
    T("Hazard"),
    T("Pick one, or type any name."),
    synonyms=("Risk event", "风险事件", "风险类型", "风险类别", "风险名称", "灾害", "灾害类型", "风险源", "典型风险"),
    stock=_NAMES,
    offers_stock=True,
)
LIKELIHOOD = Column(
    "likelihood",
    T("Likelihood"),
    _A_CLASS,
    synonyms=(*_OF_LIKELIHOOD, "初始概率等级", "初始风险概率等级", "可能性"),
    stock=presets.LIKELIHOODS,
)
LOSS = Column(
    "loss", T("Loss"), _A_CLASS, synonyms=(*_OF_LOSS, "初始后果等级", "初始风险后果等级", "损失"), stock=presets.LOSSES
)
LEVEL = Column(
    "level",
    T("Risk level"),
    T("As the contract names it."),
    required=True,
    synonyms=("Level", "风险级别", "等级"),
    stock=tuple(one.words for one in Severity),
)
SEVERITY = ChoiceColumn(
    "severity",
    T("Severity"),
    T("Its place on the program's one scale, which orders and colours the levels."),
    choices=tuple(Choice(one.key, one.words) for one in Severity),
)
GROUNDS = Column(
    "grounds",
    T("Grounds"),
    T("What the rating rests on."),
    synonyms=("Reason", "Basis", "Description", "依据", "理由", "风险因素", "主要风险因素", "成因", "风险描述", "原因"),
    gathers=True,
    width=30,
)
_OF_MEASURES = ("措施", "处置措施", "控制措施", "应对措施", "对策措施", "风险控制措施", "风险处理措施", "处理措施")


def _first_of_two(column: Column, required: bool) -> Column:
    """A site's list often repeats its headers for the residual risk, further right."""
    return replace(column, required=required, fallbacks=(*column.synonyms, *spellings(column.name)))


STATED_LEVEL = replace(
    _first_of_two(LEVEL, required=False),
    help=T("Optional. If your list has one, it is checked against the matrix."),
    synonyms=("Initial risk", "初始风险", "初始风险等级"),
)
HAZARDS = TableSpec(
    "hazards",
    T("Listed hazards"),
    (
        replace(HAZARD, required=True),
        _end(FROM, T("The chainage where it starts, such as K12+850."), "段落", "里程段落", "段落里程"),
        _end(TO, T("The chainage where it ends.")),
        *(_first_of_two(column, required=True) for column in (LIKELIHOOD, LOSS)),
        GROUNDS,
        STATED_LEVEL,
        Column(
            "measures", T("Measures"), T("Blank takes the library's."), synonyms=_OF_MEASURES, gathers=True, width=30
        ),
        Column("responsible", T("Responsible"), T("Who sees to the measures."), synonyms=("Owner", "责任部门")),
        Column("by", T("Rated by"), T("Who answers for the rating."), synonyms=("Assessor", "评估人员"), width=10),
        TUBE,
    ),
    help=T("Any hazard that no method grades, with its stretch and your own rating."),
    essential=True,
    row_key=(HAZARD.key, FROM.key, TO.key, TUBE.key),
    hallmarks=(LIKELIHOOD.key, LOSS.key),
    telltale=lambda keys: {HAZARD.key, FROM.key} <= keys and bool(keys & {LIKELIHOOD.key, LOSS.key}),
)
MATRIX = TableSpec(
    "matrix",
    T("Risk matrix"),
    (
        replace(LIKELIHOOD, help=T("A class of likelihood."), required=True),
        replace(LOSS, help=T("A class of loss."), required=True),
        LEVEL,
    ),
    help=T("A row for each cell. Ours is a placeholder: import the grid from your contract."),
    hallmarks=(LEVEL.key,),
    printed=False,
    telltale=lambda keys: {LIKELIHOOD.key, LOSS.key, LEVEL.key} <= keys,
)
GOES_ON = "goes_on"
LEVELS = TableSpec(
    "levels",
    T("Risk levels"),
    (
        LEVEL,
        SEVERITY,
        Column(
            "acceptance",
            T("Acceptance"),
            T("In a word."),
            synonyms=("Acceptance criterion", "接受准则", "风险接受准则", "接受程度", "可接受程度"),
            stock=presets.ACCEPTANCES,
        ),
        Column(
            "requires",
            T("It requires"),
            T("What must be done at this level."),
            synonyms=(
                "Action",
                "Required action",
                "处理措施",
                "处置原则",
                "控制对策",
                "应对措施",
                "处理原则",
                "控制方案",
            ),
            stock=presets.REQUIREMENTS,
            gathers=True,
            width=40,
        ),
        ChoiceColumn(
            "at_face",
            T("At a face, once an engineer has rated it"),
            T("What an engineer's rating at this level does. Blank is a stop if extreme, and not cleared if high."),
            choices=(
                Choice(presets.STOP, T("stop")),
                Choice(presets.NOT_CLEARED, T("not cleared")),
                Choice(GOES_ON, T("work goes on")),
            ),
        ),
    ),
    help=T("The acceptance rules: a row for each level of the matrix."),
    hallmarks=("acceptance",),
    printed=False,
    telltale=lambda keys: LEVEL.key in keys and bool(keys & {"acceptance", "requires"}),
)
_MEANING = Column(
    "meaning",
    T("Meaning"),
    T("It is printed in the report."),
    synonyms=("Description", "Definition", "描述", "定性描述", "说明", "判断标准", "定性判断标准"),
    gathers=True,
    width=40,
)
LIKELIHOODS = TableSpec(
    "likelihoods",
    T("Likelihood classes"),
    (
        Column("class", T("Likelihood class"), _A_CLASS, "", True, _OF_LIKELIHOOD, stock=presets.LIKELIHOODS),
        replace(_MEANING, synonyms=(*_MEANING.synonyms, "概率等级描述", "概率描述"), stock=presets.LIKELIHOOD_MEANINGS),
        LowerEndColumn(
            "probability",
            T("From probability"),
            T("The least probability of this class. It puts an inrush panel's result into a class."),
            synonyms=("Probability range", "Probability", "概率范围", "概率区间", "概率值", "区间概率", "概率"),
            valid=Range(0, 1),
        ),
    ),
    help=T("Optional. What the matrix's classes of likelihood mean."),
    printed=False,
    telltale=lambda keys: "class" in keys and len(keys) > 1,
)
LOSSES = TableSpec(
    "losses",
    T("Loss classes"),
    (
        Column("class", T("Loss class"), _A_CLASS, "", True, _OF_LOSS, stock=presets.LOSSES),
        replace(
            _MEANING,
            synonyms=(*_MEANING.synonyms, "后果定性描述", "后果描述", "后果等级描述"),
            stock=presets.LOSS_MEANINGS,
        ),
    ),
    help=T("Optional. What the matrix's classes of loss mean. Further columns, such as cost, are printed too."),
    printed=False,
    telltale=lambda keys: "class" in keys,
)
_ANY_HAZARD = replace(HAZARD, help=T("Blank is any hazard that has no row of its own."))
RESULT = ChoiceColumn(
    "result",
    T("Method's result"),
    T("Its severity, or what the rules say of the row. Blank is any."),
    choices=(*SEVERITY.choices, Choice(presets.NOT_CLEARED, T("not cleared")), Choice(presets.STOP, T("stop"))),
)
PROPOSALS = TableSpec(
    "proposals",
    T("Proposals"),
    (_ANY_HAZARD, RESULT, LIKELIHOOD, LOSS),
    help=T("The classes that a method's result proposes. The presets are ours, and go by rank on another matrix."),
    hallmarks=(RESULT.key,),
    telltale=lambda keys: RESULT.key in keys and len(keys) > 1,
)


def _and_above(severity: Severity) -> tuple[str, ...]:
    return tuple(name + end for name in spellings(severity.words) for end in ("及以上", "以上", "风险", " and above"))


LIBRARY = TableSpec(
    "library",
    T("Library of measures"),
    (
        _ANY_HAZARD,
        replace(
            SEVERITY,
            name=T("From level"),
            help=T("It is proposed from this level up to the next that has a measure."),
            synonyms=("Risk level", "Level", "风险等级", "等级"),
            choices=tuple(Choice(one.key, one.words, _and_above(one)) for one in Severity),
        ),
        Column(
            "cause",
            T("Cause"),
            T("In place of a level: an event of the inrush panel, by its code or its description."),
            stock=tuple(stock_measures.CAUSES),
        ),
        Column(
            "measure",
            T("Measure"),
            T("What to do."),
            required=True,
            synonyms=("Measures", *_OF_MEASURES),
            stock=stock_measures.MEASURES,
            width=50,
        ),
        Column(
            "owner",
            T("Usual owner"),
            T("A post or a name."),
            synonyms=("Owner", "Responsible", "责任人", "责任部门"),
            stock=stock_measures.OWNERS,
        ),
    ),
    help=T("What the register proposes. The presets are ours, and replace no design."),
    printed=False,
    telltale=lambda keys: {HAZARD.key, "measure"} <= keys and bool(keys & {SEVERITY.key, "cause"}),
)
REVISIONS = TableSpec(
    "revisions",
    T("Revisions"),
    (
        Column(
            "revision", T("Revision"), T("Such as A or 1."), required=True, synonyms=("Rev", "版本", "版本号"), width=8
        ),
        DateColumn("date", T("Date"), T("When it was issued."), synonyms=("修订日期",)),
        Column("change", T("What changed"), T("Since the one before."), synonyms=("修改内容", "修订说明"), width=40),
        Column("by", T("Revised by"), T("Who made it.")),
    ),
    help=T("The report's issues, the latest last."),
    printed=False,
    telltale=lambda keys: {"revision", "change"} <= keys,
)
DOCUMENTS, DESCRIPTION, CONCLUSION = WRITTEN = (
    Column("documents", T("Documents that it rests on"), T("One on each line."), width=60),
    Column("description", T("Description of the tunnel"), T("Blank prints the program's draft."), width=60),
    Column("conclusion", T("Conclusion and advice"), T("Blank prints the program's draft."), width=60),
)
MATRIX_SOURCE = Column("source", T("Source of the matrix"), T("The contract or document that gives it."), width=60)
WRITTEN_ON = Column("written_on", T("Results that it was written on"), T("Set by the program with the conclusion."))
TEXTS = TableSpec(
    "texts",
    T("Report text"),
    (*WRITTEN, MATRIX_SOURCE, WRITTEN_ON),
    help=T("Report > Report text has more room for these, and a draft to start from."),
    printed=False,
    form_heading=Column("name", T("Part of the report"), required=True),
)
SPECS = (HAZARDS, MATRIX, LEVELS, LIKELIHOODS, LOSSES, PROPOSALS, LIBRARY, REVISIONS, TEXTS)
