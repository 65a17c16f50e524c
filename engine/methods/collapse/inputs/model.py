"""Checks the network's rows against one another, and turns them into a model."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from engine.base.i18n import T, Text, Words, joined
from engine.base.problems import Level, Problem, has_errors
from engine.methods.collapse.inputs import tables
from engine.methods.collapse.inputs.columns import StateColumn
from engine.methods.collapse.inputs.defaults import NODES
from engine.methods.collapse.inputs.judgements import Members, Opinion, Panel, pooled
from engine.methods.collapse.inputs.tables import GRADES, LIMIT_KEYS, NETWORK, PRIOR_KEYS, SETTINGS, Record
from engine.methods.collapse.maths.network import MAX_PARENTS, STATES, Group, Network
from engine.presentation.blocks import show_share
from engine.presentation.severity import NUMERALS, Grade, Severity
from engine.tables.columns import number
from engine.tables.table import Inputs, Table
from engine.uncertainty.arrays import Array

SEVERITIES = (Severity.LOW, Severity.MODERATE, Severity.HIGH, Severity.EXTREME)
STOP = 2  # grade III
_SUM_TOLERANCE = 0.0101  # thirds may be typed as 0.33
_Rows = Mapping[str, tuple[int, Record]]


@dataclass(frozen=True)
class Node:
    code: str
    name: Words
    column: StateColumn
    prior: tuple[float, ...]
    limits: tuple[float, ...]  # of its measured value, if it has one
    controlled: bool
    unit: str = ""  # of its limits

    @property
    def title(self) -> Words:
        return self.column.name

    def grade(self, state: int) -> Grade:
        return Grade(
            NUMERALS[state],
            self.column.states[state] or T("state {numeral}", numeral=NUMERALS[state]),
            SEVERITIES[state],
        )


@dataclass(frozen=True)
class Model:
    network: Network
    nodes: Sequence[Node]  # in the network's order
    opinions: Mapping[str, Sequence[Opinion]]  # by group
    example_groups: Sequence[str]  # those that still have the example's weights
    measures: Sequence[Words]
    resume: int
    outcome: Array  # for the sensitivity
    outcome_name: Words
    close_call: float

    @property
    def share_format(self) -> str:
        """Example weights bear no tenths of a percent."""
        return ".0%" if self.example_groups else ".1%"

    def show_share(self, share: float) -> str:
        return show_share(share, self.share_format)

    @property
    def factors(self) -> Sequence[Node]:
        return self.nodes[: self.network.factor_count]

    @property
    def top(self) -> Node:
        return self.nodes[-1]

    def groups(self) -> Iterator[tuple[Node, Group, Array]]:
        return zip(self.nodes[self.network.factor_count :], self.network.groups, self.network.tables, strict=True)


def read_structure(network: Table) -> tuple[Members, list[Problem]]:
    """Each group's members, with every group after those that feed it."""
    problems = [*NETWORK.check(network), *NETWORK.repeats(network, "code")]
    if has_errors(problems):
        return {}, problems
    rows = {str(record["code"]): (row, record) for row, record in network.records()}
    members: dict[str, list[str]] = {}
    for code, (row, record) in rows.items():
        if "group" in record and record["group"] not in rows:
            problems.append(NETWORK.problem(row, "group", T("no row has the code “{name}”.", name=record["group"])))
        elif "group" in record:
            members.setdefault(str(record["group"]), []).append(code)
    try:
        order = [code for code in TopologicalSorter(members).static_order() if code in members]
    except CycleError as error:
        cycle = error.args[1]
        message = T("these form a loop: {loop}.", loop=" → ".join(cycle))
        return {}, [*problems, NETWORK.problem(min(rows[code][0] for code in cycle), "group", message)]
    tops = sorted((code for code, (_, record) in rows.items() if "group" not in record), key=lambda c: c not in members)
    for code in tops[1:]:
        message = T("name its group. Only the top event, {top}, has none.", top=tops[0])
        problems.append(NETWORK.problem(rows[code][0], "group", message))
    if not members and not problems:
        problems.append(NETWORK.problem(None, None, T("The network needs a top event and at least one factor.")))
    for group, codes in members.items():
        if len(codes) > MAX_PARENTS:
            message = T(
                "{group} has {count} members, too many for its table. Split it into groups of at most {most}.",
                group=group,
                count=len(codes),
                most=MAX_PARENTS,
            )
            problems.append(NETWORK.problem(rows[codes[MAX_PARENTS]][0], "group", message))
    return {group: members[group] for group in order}, problems


def read_model(inputs: Inputs) -> tuple[Model | None, list[Problem]]:
    members, problems = read_structure(inputs["network"])
    problems += _check_wording_and_settings(inputs)
    if has_errors(problems):
        return None, problems
    rows = {str(record["code"]): (row, record) for row, record in inputs["network"].records()}
    panel = Panel(inputs, members)
    problems += [*panel.problems, *_check_names(inputs["network"], rows)]
    problems += [problem for code in rows for problem in _check_node(*rows[code], is_group=code in members)]
    if not has_errors(panel.problems):
        problems += [
            p for group in members if group not in panel.opinions for p in _check_weights(group, members, rows)
        ]
    if has_errors(problems):
        return None, problems
    codes = [*(code for code in rows if code not in members), *members]
    weights = {}
    for group, own in members.items():
        typed = np.array([number(rows[code][1], "weight") for code in own])
        weights[group] = tuple(
            (pooled(panel.opinions[group]) if group in panel.opinions else typed / typed.sum()).tolist()
        )
        if group in panel.opinions and not np.isnan(typed).all() and not _is_example(own, typed.tolist()):
            message = T(
                "the experts' judgements set the weights in {group}, so those typed here are not used.", group=group
            )
            problems.append(NETWORK.problem(rows[own[0]][0], "weight", message, Level.WARNING))
    setting = SETTINGS.settings(inputs["settings"])
    groups = tuple(Group(tuple(map(codes.index, members[group])), weights[group]) for group in members)
    measures = {record["grade"]: record["measures"] for _, record in inputs["grades"].records()}
    model = Model(
        Network(len(codes) - len(members), groups, number(setting, "en"), number(setting, "he")),
        [_node(rows[code][1]) for code in codes],
        panel.opinions,
        [group for group in members if group not in panel.opinions and _is_example(members[group], weights[group])],
        [GRADES.by_key["measures"].words(measures[numeral]) for numeral in NUMERALS[:STATES]],
        NUMERALS.index(setting["resume"]),
        np.array(tables.SENSITIVITY_OUTCOMES[str(setting["outcome"])], dtype=np.float64),
        SETTINGS.by_key["outcome"].words(setting["outcome"]),
        number(setting, "close_call") / 100,
    )
    return model, problems


def _is_example(codes: Sequence[str], weights: Sequence[float]) -> bool:
    """Judged by the numbers, so that renaming a code does not pass them off as the site's."""
    examples = ([node.weight or 0 for node in NODES if node.group == group.code] for group in NODES)
    return any(len(example) == len(codes) and np.allclose(sorted(example), sorted(weights)) for example in examples)


def _node(record: Record) -> Node:
    prior = [number(record, key, 0) for key in PRIOR_KEYS] if record.keys() & PRIOR_KEYS else [1.0] * STATES
    return Node(
        str(record["code"]),
        tables.node_words(record, "name"),
        tables.state_column(record),
        tuple(share / sum(prior) for share in prior),
        tuple(number(record, key) for key in LIMIT_KEYS) if "quantity" in record else (),
        record.get("controlled") == "yes",
        str(record.get("unit", "")),
    )


def _check_wording_and_settings(inputs: Inputs) -> Iterator[Problem]:
    grades, settings = inputs["grades"], inputs["settings"]
    yield from (*GRADES.check(grades), *GRADES.repeats(grades, "grade"), *SETTINGS.check(settings))
    if missing := [numeral for numeral in NUMERALS[:STATES] if numeral not in grades.column("grade")]:
        yield GRADES.problem(None, None, T("There is no row for: {grades}.", grades=joined(missing)))
    setting = SETTINGS.settings(settings)
    if number(setting, "he") > number(setting, "en") / 4:
        yield SETTINGS.problem(0, "he", T("it must be at most a quarter of En."))


def _check_names(network: Table, rows: _Rows) -> Iterator[Problem]:
    taken: set[str] = set()
    for column in tables.section_spec(network).columns:
        code = column.key.partition(":")[2]
        if column.own_names & taken and code in rows:
            key = "quantity" if column.key == tables.value_key(code) else "code"
            yield NETWORK.problem(
                rows[code][0], key, T("another column already has the name “{name}”.", name=column.name)
            )
        taken |= column.own_names


def _off_one(shares: Sequence[float], about: Words) -> Text | None:
    message = T("{about} add up to {total:.4g}. They must add up to 1.", about=about, total=sum(shares))
    return message if abs(sum(shares) - 1) > _SUM_TOLERANCE else None


def _check_node(row: int, record: Record, is_group: bool) -> Iterator[Problem]:
    priors = [key for key in PRIOR_KEYS if key in record]
    if is_group:
        for key in [*priors, *({"quantity"} & record.keys())][:1]:
            yield NETWORK.problem(row, key, T("a group follows from its members, so leave this blank."))
        return
    if priors and (fault := _off_one([number(record, key) for key in priors], T("the priors"))):
        yield NETWORK.problem(row, priors[0], fault)
    if "quantity" in record:
        limits = [number(record, key) for key in LIMIT_KEYS]
        if missing := [key for key, limit in zip(LIMIT_KEYS, limits, strict=True) if math.isnan(limit)]:
            yield NETWORK.problem(row, missing[0], T("the cell is empty. Enter a value."))
        elif not (all(a < b for a, b in pairwise(limits)) or all(a > b for a, b in pairwise(limits))):
            yield NETWORK.problem(
                row, LIMIT_KEYS[1], T("the limits must all fall or all rise, and no two may be equal.")
            )


def _check_weights(group: str, members: Members, rows: _Rows) -> Iterator[Problem]:
    own = [rows[code] for code in members[group]]
    if blank := [row for row, record in own if "weight" not in record]:
        yield from (NETWORK.problem(row, "weight", T("the cell is empty. Enter a value.")) for row in blank)
    elif fault := _off_one([number(record, "weight") for _, record in own], T("the weights in {group}", group=group)):
        yield NETWORK.problem(own[-1][0], "weight", fault)
