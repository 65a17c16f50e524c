"""The input tables of the collapse method."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from engine.base.i18n import T, Text, Words, joined, render, spellings
from engine.methods.collapse.inputs.columns import MeasuredColumn, RatioColumn, StateColumn
from engine.methods.collapse.inputs.defaults import MEASURES, NODES, STOCK, STOCK_QUANTITIES
from engine.methods.collapse.maths.network import STATES
from engine.methods.common.panel import EXPERT, EXPERT_WEIGHT, expert_columns
from engine.presentation.severity import NUMERALS
from engine.tables.columns import Cell, Choice, ChoiceColumn, Column, NumberColumn, Range
from engine.tables.dates import DateColumn
from engine.tables.spec import FORM_NAME, FROM, HIDDEN, SECTION, TO, TUBE, YES_OR_NO, TableSpec
from engine.tables.table import Table
from engine.tables.units import conversion_factor

Record = Mapping[str, Cell]
STATE_KEYS = tuple(f"state{state + 1}" for state in range(STATES))
PRIOR_KEYS = tuple(f"prior{state + 1}" for state in range(STATES))
LIMIT_KEYS = tuple(f"limit{state + 1}" for state in range(STATES - 1))
OBSERVED = "observed"
SCALE, OFF_SCALE = Range(0.11, 9), T("a comparison must be from 1/9 to 9.")  # a ninth may be typed as 0.11
_STOCK_STATES = tuple(
    dict.fromkeys(state for node in NODES for state in (*node.states, *node.former_states) if isinstance(state, Text))
)

DATE = DateColumn(
    "date",
    T("Date"),
    T("Optional. Rows with one name and chainage but different dates are that section's history; the latest counts."),
    synonyms=("Assessment date", "Survey date", "Time", "评估日期", "调查日期", "时间"),
    width=11,
)
SCHEME = Column(
    "scheme",
    T("Scheme"),
    T("Optional. Rows with a scheme's name are plans, and are ranked against the other plans for their section."),
    synonyms=("Option", "Alternative", "方案名称"),
    width=7,
)

NETWORK = TableSpec(
    "network",
    T("Network"),
    (
        Column("code", T("Code"), T("A short code, such as X14."), required=True, synonyms=("Node", "节点"), width=5),
        Column("name", T("Factor name"), T("What the code stands for."), stock=tuple(n.name for n in NODES), width=22),
        Column(
            "group",
            T("Part of"),
            T("The code of the group that it feeds. Only the top event has none."),
            synonyms=("Group", "Parent"),
            width=5,
        ),
        NumberColumn(
            "weight",
            T("Weight"),
            T("Its share in its group; a group's weights add up to 1. Judgements by experts take their place."),
            valid=Range(0, 1),
            width=7,
        ),
        ChoiceColumn(
            "controlled", T("Crew controls"), T("Whether a correction may change it."), choices=YES_OR_NO, width=5
        ),
        *(
            Column(
                key,
                T("State {numeral}", numeral=numeral),
                T("What this state looks like; IV is the worst."),
                stock=_STOCK_STATES,
            )
            for key, numeral in zip(STATE_KEYS, NUMERALS, strict=False)
        ),
        Column(
            "quantity",
            T("Measured as"),
            T("Optional. The name of a measured value that gives the state."),
            stock=tuple(quantity.name for quantity in STOCK_QUANTITIES.values()),
        ),
        Column(
            "unit",
            T("Unit"),
            T("The unit of the limits and the values. Changing it converts the values, but not the limits."),
            width=6,
        ),
        *(
            NumberColumn(
                key,
                T("Limit {severer}/{safer}", severer=NUMERALS[state], safer=NUMERALS[state + 1]),
                T("The measured value between two states. On it, the more severe counts. Mend the states' words too."),
                width=6,
            )
            for state, key in enumerate(LIMIT_KEYS)
        ),
        *(
            NumberColumn(
                key,
                T("Prior {numeral}", numeral=numeral),
                T("The probability of this state where the factor is unknown. If all four are blank, they are equal."),
                valid=Range(0, 1),
                width=6,
            )
            for key, numeral in zip(PRIOR_KEYS, NUMERALS, strict=False)
        ),
    ),
    help=T("One row for the top event, each group and each factor. Add, delete or regroup rows as the site needs."),
    telltale=lambda keys: {"code", "group"} <= keys,
)

EXPERTS = TableSpec(
    "experts",
    T("Experts"),
    (EXPERT, EXPERT_WEIGHT),
    help=T("Optional. The experts who set the weights. Each gets a column under Judgements."),
    telltale=lambda keys: len(keys) == 2,
)
FACTOR = Column(
    "factor", T("Factor"), T("The code of a factor or a group."), required=True, synonyms=("Factor A", "因素A"), width=7
)
VERSUS = Column(
    "versus",
    T("Compared with"),
    T("For a pairwise comparison, another code of the same group. Blank for a direct score."),
    synonyms=("Versus", "Factor B", "因素B"),
    width=7,
)
JUDGEMENT = RatioColumn(
    "",
    "",
    T("A score of importance; or, from 1/9 to 9, how many times more important the factor is than the other."),
    valid=Range(0, 1e6),
    width=7,
)

GRADES = TableSpec(
    "grades",
    T("Grades"),
    (
        ChoiceColumn(
            "grade",
            T("Grade"),
            T("From I to IV, the most dangerous."),
            required=True,
            choices=tuple(Choice(numeral, numeral) for numeral in NUMERALS[:STATES]),
            width=5,
        ),
        Column(
            "measures",
            T("Grade measures"),
            T("What to do. It is printed in the report."),
            required=True,
            stock=MEASURES,
            width=70,
        ),
    ),
    help=T("One row for each grade. Put the measures in your site's words."),
    printed=False,
)

SENSITIVITY_OUTCOMES = {
    "III+": (0, 0, 1, 1),
    "II+": (0, 1, 1, 1),
    "IV": (0, 0, 0, 1),
    "III": (0, 0, 1, 0),
    "II": (0, 1, 0, 0),
}
SETTINGS = TableSpec(
    "settings",
    T("Settings"),
    (
        ChoiceColumn(
            "resume",
            T("Work resumes at"),
            T("Grades III and IV stop the work. This is the grade that a stopped section must get back to."),
            choices=(Choice("II", T("II or better")), Choice("I", "I")),
            default="II",
        ),
        ChoiceColumn(
            "outcome",
            T("Sensitivity of"),
            T("The outcome whose probability the sensitivity ranking looks at."),
            choices=(
                Choice("III+", T("III or worse")),
                Choice("II+", T("II or worse")),
                *(Choice(numeral, numeral) for numeral in ("IV", "III", "II")),
            ),
            default="III+",
        ),
        NumberColumn(
            "close_call",
            T("Warn from"),
            T("A section that may proceed is flagged if III or worse is at least this likely."),
            unit="%",
            valid=Range(0, 50),
            default=20.0,
        ),
        NumberColumn(
            "en",
            T("Entropy En"),
            T("The spread of the cloud that turns a weighted score into probabilities, in states."),
            synonyms=("En",),
            valid=Range(0.01, 1),
            default=0.12,
        ),
        NumberColumn(
            "he",
            T("Hyper-entropy He"),
            T("The spread of En; at most a quarter of it."),
            synonyms=("He",),
            valid=Range(0, 0.25),
            default=0.01,
        ),
    ),
    form_heading=FORM_NAME,
)


def state_key(code: Cell) -> str:
    return f"state:{code}"


def value_key(code: Cell) -> str:
    return f"value:{code}"


def node_words(record: Record, key: str) -> Words:
    return NETWORK.by_key[key].words(record.get(key))


def state_column(record: Record) -> StateColumn:
    code, name, stock = str(record["code"]), node_words(record, "name"), STOCK.get(str(record.get("name")))
    names = [*spellings(name), *(stock.synonyms if stock else ())] if name else []
    about = T("Pick a state, split as “II 60%, III 40%”, or leave it blank if unknown. IV is the worst.")
    column = StateColumn(
        state_key(code),
        joined((code, name), " "),
        about,
        synonyms=(code, *names, *(code + other for other in names)),
        width=10,
        brief=code,
        states=(states := tuple(node_words(record, key) for key in STATE_KEYS)),
        also=stock.wordings if stock and states in stock.wordings else (),
    )
    return replace(column, measured=measured_column(record, column).title) if "quantity" in record else column


def measured_column(record: Record, state: StateColumn) -> MeasuredColumn:
    name, unit = node_words(record, "quantity"), str(record.get("unit", ""))
    about = T("Optional. A measured value, which gives the state of {factor}.", factor=state.name)
    column = MeasuredColumn(value_key(record["code"]), name, about, unit, width=7, factor_names=state.names)
    stock = STOCK_QUANTITIES.get(str(record["quantity"]))
    names = [*spellings(name), *(stock.synonyms if stock else ())]
    column = replace(column, synonyms=(*names, *(f"{record['code']}{other}" for other in names)))
    same_unit = stock and conversion_factor(unit, stock.unit) == 1
    return replace(column, valid=stock.valid, usual=stock.usual) if stock and same_unit else column


def _evidence_columns(network: Table) -> Iterator[Column]:
    records = {record["code"]: record for _, record in network.records() if "code" in record}
    groups = {record.get("group") for record in records.values()}
    for record in (record for code, record in records.items() if code not in groups):
        yield (state := state_column(record))
        if "quantity" in record:
            yield measured_column(record, state)
    top = next((record for record in records.values() if "group" not in record), {})
    yield StateColumn(
        OBSERVED,
        T("Collapse that happened"),
        T("Only after a collapse: its size. The likely causes are then ranked."),
        synonyms=("Observed collapse", "Collapse size", "实际坍塌", "实际塌方", "坍塌规模", "塌方规模"),
        states=tuple(node_words(top, key) for key in STATE_KEYS),
        first=1,
    )


def _is_section_header(keys: set[str]) -> bool:
    evidence = sum(":" in key for key in keys)
    return evidence >= (1 if keys & {SECTION.key, FROM.key, SCHEME.key} else 3)


def section_spec(network: Table) -> TableSpec:
    return TableSpec(
        "sections",
        T("Sections"),
        (SECTION, FROM, TO, DATE, SCHEME, *_evidence_columns(network), TUBE, HIDDEN),
        help=T(
            "Optional beside the Tunnel tab's ground. One row for each assessment of a stretch, or for each scheme."
        ),
        essential=True,
        derived=True,
        row_key=(SECTION.key, FROM.key, TO.key, TUBE.key, DATE.key, SCHEME.key, HIDDEN.key),
        hallmarks=(OBSERVED, SCHEME.key),
        telltale=_is_section_header,
    )


def judgement_spec(experts: Table) -> TableSpec:
    return TableSpec(
        "judgements",
        T("Judgements"),
        (FACTOR, VERSUS, *expert_columns(experts, JUDGEMENT)),
        help=T("Optional. The experts' scores or pairwise comparisons. Tools lists the rows to fill in."),
        derived=True,
        open_ended=True,
        telltale=lambda keys: FACTOR.key in keys,
    )


def default_network() -> Table:
    keys = ("code", "name", "group", "weight", "controlled", *STATE_KEYS, "quantity", "unit", *LIMIT_KEYS)
    rows = []
    for node in NODES:
        measured = node.quantity
        rest = (measured.name.message, measured.unit or None, *measured.limits) if measured else (None,) * 5
        controlled = None if node.code[0] != "X" else "yes" if node.controlled else "no"
        states = (render(state, "en") for state in node.states)
        rows.append((node.code, node.name.message, node.group, node.weight, controlled, *states, *rest))
    return Table.from_rows(keys, rows)


def default_grades() -> Table:
    return Table.from_rows(("grade", "measures"), zip(NUMERALS, (text.message for text in MEASURES), strict=False))
