"""Checks the gates and events against one another, and turns them into a tree with probabilities."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError

from engine.base.i18n import T, Text, Words, joined
from engine.base.problems import Level, Problem, has_errors
from engine.methods.common.sections import some_names
from engine.methods.faulttree.inputs.events import TOP
from engine.methods.faulttree.inputs.panel import Panel, read_panel
from engine.methods.faulttree.inputs.tables import DESCRIPTION, EVENT, EVENTS, GATES, SETTINGS, TOP_EVENT, split_inputs
from engine.methods.faulttree.maths.aggregation import Consensus
from engine.methods.faulttree.maths.tree import Gate, Tree
from engine.tables.columns import Cell, number
from engine.tables.table import Inputs

_Places = Mapping[str, tuple[str, int]]  # each name's table and row


@dataclass(frozen=True)
class Model:
    tree: Tree
    panel: Panel
    events: Sequence[str]  # those in the tree, the judged first
    rows: Sequence[int]  # of the judged ones
    consensus: Mapping[str, Consensus]
    probabilities: Mapping[str, float]
    descriptions: Mapping[str, Words]
    listed: int

    def title(self, name: str) -> Text:
        return joined((name, self.descriptions.get(name, "")), " ")


def read_model(inputs: Inputs) -> tuple[Model | None, list[Problem]]:
    panel, problems = read_panel(inputs)
    events, gates = inputs["events"], inputs["gates"]
    problems += [
        *EVENTS.check(events),
        *EVENTS.repeats(events, EVENT.key),
        *GATES.check(gates),
        *GATES.repeats(gates, "gate"),
    ]
    if panel is None or has_errors(problems):
        return None, problems
    places: dict[str, tuple[str, int]] = {}
    descriptions: dict[str, Words] = {}
    for table, key in (("judgements", EVENT.key), ("events", EVENT.key), ("gates", "gate")):
        for row, record in inputs[table].records():
            name = str(record[key])
            if table != "gates":
                places.setdefault(name, (table, row))
            descriptions[name] = descriptions.get(name) or DESCRIPTION.words(record.get(DESCRIPTION.key))
    if not places and not gates:
        return None, [*problems, Problem("judgements", None, None, T("There are no events yet."))]
    tree, faults = _read_tree(inputs, places)
    if tree is None:
        return None, problems + faults
    if not gates:
        descriptions[tree.top] = TOP_EVENT
    known = {str(r[EVENT.key]): number(r, "probability") for _, r in events.records() if "probability" in r}
    used = [name for name in places if name in tree.signs]
    problems += _check_events(places, tree, panel, known)
    if has_errors(problems):
        return None, problems
    consensus = {name: panel.consensus(name) for name in used if name not in known}
    probabilities = {name: known[name] if name in known else consensus[name].probability for name in used}
    rows = [places[name][1] for name in used if places[name][0] == "judgements"]
    listed = int(number(SETTINGS.settings(inputs["settings"]), "listed"))
    return Model(tree, panel, used, rows, consensus, probabilities, descriptions, listed), problems


def _check_events(places: _Places, tree: Tree, panel: Panel, known: Mapping[str, float]) -> Iterator[Problem]:
    if unused := [name for name in places if name not in tree.signs]:
        message = T(
            "No gate has these events as inputs, so they do not count: {names}.",
            names=some_names(unused[:5], len(unused)),
        )
        yield Problem(*places[unused[0]], EVENT.key, message, Level.WARNING)
    for name in (name for name in places if name in tree.signs):
        if name not in known and not panel.votes.get(name):
            yield Problem(*places[name], EVENT.key, T("“{name}” has neither a judgement nor a probability.", name=name))
        elif name in known and panel.votes.get(name):
            message = T("“{name}” has a probability under Events, so its judgements are not used.", name=name)
            yield Problem(*places[name], EVENT.key, message, Level.WARNING)


def _read_tree(inputs: Inputs, events: _Places) -> tuple[Tree | None, list[Problem]]:
    records = {str(record["gate"]): (row, record) for row, record in inputs["gates"].records()}
    if not records:
        top = TOP
        while top in events:
            top += "_"
        return Tree({top: Gate("OR", tuple(events))}, top), []
    gates = {
        name: Gate(str(r["type"]), tuple(split_inputs(r["inputs"])), int(number(r, "k", 0)))
        for name, (_, r) in records.items()
    }
    problems = [
        GATES.problem(records[name][0], key, joined((name, message), ": "))
        for name, gate in gates.items()
        for key, message in _gate_faults(name, gate, gates, events)
    ]
    used = {part for gate in gates.values() for part in gate.inputs}
    tops = [name for name in gates if name not in used]
    tree = Tree(gates, tops[0] if tops else "")
    try:
        tree.bottom_up  # noqa: B018
    except CycleError as error:
        loop = error.args[1][::-1]
        message = T("these form a loop: {loop}.", loop=" → ".join(loop))
        problems.append(GATES.problem(min(records[name][0] for name in loop), "inputs", message))
    for name in tops[1:]:
        message = T(
            "“{name}” is the input of no gate, and neither is “{top}”. A tree has one top event.",
            name=name,
            top=tops[0],
        )
        problems.append(GATES.problem(records[name][0], "gate", message))
    return None if problems else tree, problems


def _gate_faults(name: Cell, gate: Gate, gates: Mapping[str, Gate], events: _Places) -> Iterator[tuple[str, Text]]:
    if name in events:
        yield "gate", T("an event has this name too.")
    for part in gate.inputs:
        if part not in gates and part not in events:
            yield "inputs", T("“{name}” is neither a gate nor an event.", name=part)
    if not gate.inputs or (gate.kind == "NOT" and len(gate.inputs) > 1):
        yield "inputs", T("a gate needs an input, and NOT takes just one.")
    if gate.kind in ("VOTE", "XOR") and len(set(gate.inputs)) < len(gate.inputs):
        yield "inputs", T("an input is listed twice.")
    if gate.kind == "VOTE" and not 1 <= gate.least <= len(gate.inputs):
        yield "k", T("VOTE needs a K from 1 to its number of inputs, {count}.", count=len(gate.inputs))
    if gate.kind != "VOTE" and gate.least:
        yield "k", T("only VOTE takes a K.")
