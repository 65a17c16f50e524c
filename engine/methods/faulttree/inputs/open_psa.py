"""Fault trees in the Open-PSA Model Exchange Format, as far as gates and point probabilities go."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from engine.base.i18n import T, Words
from engine.base.problems import FileError, FileProblem
from engine.methods.common.identifiers import identifiers
from engine.methods.faulttree.inputs.model import Model
from engine.methods.faulttree.inputs.open_psa_scopes import COMMENTS, Definition, Names, Scope, definitions
from engine.methods.faulttree.inputs.tables import DESCRIPTION, EVENT, EVENTS
from engine.methods.faulttree.maths.tree import Gate
from engine.sheets.xml_reader import parse_xml
from engine.tables.columns import Cell
from engine.tables.numbers import parse_number
from engine.tables.table import Inputs, Table

_REFERENCES = ("gate", "basic-event", "house-event", "event")
_KINDS = {"and": "AND", "or": "OR", "not": "NOT", "xor": "XOR", "atleast": "VOTE"}
_NEGATED = {"nand": "AND", "nor": "OR"}
_GATE, _PARAMETER, _HOUSE = "define-gate", "define-parameter", "define-house-event"
_EVENTS = ("define-basic-event", _HOUSE)
_VALUES = ("float", "int", "constant")


class _Reader:
    def __init__(self, name: str, root: Element) -> None:
        self._file, self._root, self._defined = name, root, list(definitions(root))
        self._names = Names([one for one in self._defined if one.element.tag != _PARAMETER])
        self._parameters = Names([one for one in self._defined if one.element.tag == _PARAMETER])
        self._taken = {element.get("name") for element in root.iter()}
        self._gates: list[tuple[Cell, ...]] = []
        self._constants: list[tuple[Cell, ...]] = []

    def _refusal(self, place: Words, tag: str) -> FileError:
        message = T(
            "{place} uses <{tag}>, which is not supported. Give gates and plain probabilities.",
            place=place,
            tag=tag.rpartition("}")[2],  # without its namespace
        )
        return FileError(FileProblem(self._file, None, message))

    def _content(self, one: Definition) -> Element | None:
        parts = [child for child in one.element if child.tag not in COMMENTS]
        if len(parts) > 1:
            raise self._refusal(one.name, parts[1].tag)
        return parts[0] if parts else None

    def _leaf(self, owner: str, element: Element) -> Element:
        if len(element):
            raise self._refusal(owner, element[0].tag)
        return element

    def read(self) -> Inputs:
        if self._root.tag != "opsa-mef":
            raise FileError(T("{name} is not an Open-PSA file.", name=self._file))
        events = list[tuple[Cell, ...]]()
        for one in self._defined:
            tag, name = one.element.tag, self._names.in_tables(one)
            if tag == _GATE:
                formula = self._content(one)
                self._add_gate(name, Element("or") if formula is None else formula, one.scope, _label(one.element))
            elif tag in _EVENTS:
                events.append((name, self._probability(one), _label(one.element)))
            elif tag == _PARAMETER:
                self._probability(one)
            else:  # passing over it could give a wrong probability
                raise self._refusal(one.name or self._file, tag)
        if not self._gates:
            raise FileError(T("{name} has no <define-gate>, so it holds no fault tree.", name=self._file))
        return {
            "events": Table.from_rows((EVENT.key, "probability", DESCRIPTION.key), [*events, *self._constants]),
            "gates": Table.from_rows(("gate", "type", "inputs", "k", DESCRIPTION.key), self._gates),
        }

    def _probability(self, one: Definition) -> Cell:
        holder, value, followed = one, self._content(one), {one}
        while value is not None and value.tag == "parameter":
            if (found := self._parameters.find(self._leaf(one.name, value), holder.scope)) is None or found in followed:
                message = T(
                    "{place} uses the parameter {name}, which has no value there.",
                    place=one.name,
                    name=value.get("name"),
                )
                raise FileError(FileProblem(self._file, None, message))
            followed.add(found)
            holder, value = found, self._content(found)
        if value is None:
            return 0.0 if one.element.tag == _HOUSE else None
        if value.tag not in _VALUES:
            raise self._refusal(one.name, value.tag)
        return _value(self._leaf(one.name, value))

    def _fresh(self, owner: str) -> str:
        name = next(
            name for number in range(1, len(self._taken) + 2) if (name := f"{owner}_{number}") not in self._taken
        )
        self._taken.add(name)
        return name

    def _argument(self, owner: str, element: Element, scope: Scope) -> str:
        if element.tag in _REFERENCES:
            found = self._names.find(self._leaf(owner, element), scope)
            if not found and (private := self._names.out_of_reach(element, scope)):
                message = T(
                    "{place} uses {name}, which is private. Call it {path}, or make it public.",
                    place=owner,
                    name=private.name,
                    path=private.path,
                )
                raise FileError(FileProblem(self._file, None, message))
            return self._names.in_tables(found) if found else element.get("name", "")
        name = self._fresh(owner)
        if element.tag == "constant":
            self._constants.append((name, _value(self._leaf(owner, element)), None))
        else:
            self._add_gate(name, element, scope, None)
        return name

    def _add_gate(self, name: str, formula: Element, scope: Scope, label: Cell) -> None:
        if formula.tag in (*_REFERENCES, "constant"):
            self._gates.append((name, "OR", self._argument(name, formula, scope), None, label))
            return
        if formula.tag not in (*_KINDS, *_NEGATED, "iff"):
            raise self._refusal(name, formula.tag)
        inputs = ", ".join(self._argument(name, child, scope) for child in formula) or None
        # A chain of iff is associative, and each link negates the parity once.
        if formula.tag in _NEGATED or (formula.tag == "iff" and len(formula) % 2 == 0):
            inner, kind = self._fresh(name), _NEGATED.get(formula.tag, "XOR")
            self._gates += [(name, "NOT", inner, None, label), (inner, kind, inputs, None, None)]
        else:
            kind = _KINDS.get(formula.tag, "XOR")
            self._gates.append((name, kind, inputs, parse_number(formula.get("min", "")), label))


def _value(element: Element) -> Cell:
    text = element.get("value", "")
    return EVENTS.by_key["probability"].accept({"true": "1", "false": "0"}.get(text, text))


def _label(definition: Element) -> Cell:
    return DESCRIPTION.accept(definition.findtext("label"))


def read_open_psa(name: str, content: bytes) -> Inputs:
    return _Reader(name, parse_xml(name, content)).read()


def as_open_psa(model: Model) -> str:
    """Judged events go out with their crisp probabilities."""
    gates = dict(model.tree.gates)
    for name, gate in model.tree.gates.items():
        while gate.kind == "XOR" and len(gate.inputs) > 2:  # other programs take only two
            gates[pair := f"{name},{len(gate.inputs)}"] = Gate("XOR", gate.inputs[:2])
            gates[name] = gate = Gate("XOR", (pair, *gate.inputs[2:]))
    names = [*gates, *model.events]
    ids = dict(zip(names, identifiers(names), strict=True))
    root = Element("opsa-mef")
    tree, data = SubElement(root, "define-fault-tree", name=ids[model.tree.top]), SubElement(root, "model-data")
    for name in names:
        definition = SubElement(
            *((tree, "define-gate") if name in gates else (data, "define-basic-event")), name=ids[name]
        )
        if label := " ".join(str(model.descriptions.get(name, "") if ids[name] == name else model.title(name)).split()):
            SubElement(definition, "label").text = label
        if name not in gates:
            SubElement(definition, "float", value=repr(model.probabilities[name]))
            continue
        gate, inputs = gates[name], dict.fromkeys(gates[name].inputs)
        tag = {1: "or", len(inputs): "and"}.get(gate.least, "atleast") if gate.kind == "VOTE" else gate.kind.lower()
        formula = definition if len(inputs) == 1 and tag != "not" else SubElement(definition, tag)
        if tag == "atleast":
            formula.set("min", str(gate.least))
        for part in inputs:
            SubElement(formula, "gate" if part in gates else "basic-event", name=ids[part])
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, encoding="unicode") + "\n"
