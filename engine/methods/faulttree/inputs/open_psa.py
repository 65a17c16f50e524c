"""Fault trees in the Open-PSA Model Exchange Format, as far as gates and point probabilities go."""

from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from engine.base.i18n import T, Words
from engine.base.problems import FileError, FileProblem
from engine.methods.common.identifiers import identifiers
from engine.methods.faulttree.inputs.model import Model
from engine.methods.faulttree.inputs.tables import DESCRIPTION, EVENT, EVENTS
from engine.methods.faulttree.maths.tree import Gate
from engine.sheets.xml_reader import parse_xml
from engine.tables.columns import Cell
from engine.tables.numbers import parse_number
from engine.tables.table import Inputs, Table

_REFERENCES = ("gate", "basic-event", "house-event", "event")
_KINDS = {"and": "AND", "or": "OR", "not": "NOT", "xor": "XOR", "atleast": "VOTE"}
_NEGATED = {"nand": "AND", "nor": "OR", "iff": "XOR"}
# Passing over these would give a wrong probability.
_REFUSED = ("define-CCF-group", "define-substitution", "include")


class _Reader:
    def __init__(self, name: str, root: Element) -> None:
        self._file, self._root = name, root
        self._parameters = {element.get("name"): element for element in root.iter("define-parameter")}
        self._taken = {element.get("name") for element in root.iter()}
        self.gates: list[tuple[Cell, ...]] = []

    def _refusal(self, place: Words, tag: str) -> FileError:
        message = T(
            "{place} uses <{tag}>, which is not supported. Give gates and plain probabilities.", place=place, tag=tag
        )
        return FileError(FileProblem(self._file, None, message))

    def _content(self, definition: Element) -> Element | None:
        parts = [child for child in definition if child.tag not in ("label", "attributes")]
        if len(parts) > 1:
            raise self._refusal(definition.get("name", ""), parts[1].tag)
        return parts[0] if parts else None

    def read(self) -> Inputs:
        if self._root.tag != "opsa-mef":
            raise FileError(T("{name} is not an Open-PSA file.", name=self._file))
        for element in (element for tag in _REFUSED for element in self._root.iter(tag)):
            raise self._refusal(element.get("name") or self._file, element.tag)
        for definition in self._root.iter("define-gate"):
            name, formula = definition.get("name", ""), self._content(definition)
            self._add_gate(name, Element("or") if formula is None else formula, _label(definition))
        events = Table.from_rows((EVENT.key, "probability", DESCRIPTION.key), self._events())
        return {
            "events": events,
            "gates": Table.from_rows(("gate", "type", "inputs", "k", DESCRIPTION.key), self.gates),
        }

    def _events(self) -> Iterator[tuple[Cell, ...]]:
        for definition in (*self._root.iter("define-basic-event"), *self._root.iter("define-house-event")):
            name, value = definition.get("name"), self._content(definition)
            for _ in range(len(self._parameters)):
                if value is not None and value.tag == "parameter" and value.get("name") in self._parameters:
                    value = self._content(self._parameters[value.get("name")])
            if value is not None and value.tag not in ("float", "int", "constant"):
                raise self._refusal(name or "", value.tag)
            text = ("0" if definition.tag == "define-house-event" else "") if value is None else value.get("value", "")
            yield (
                name,
                EVENTS.by_key["probability"].accept({"true": "1", "false": "0"}.get(text, text)),
                _label(definition),
            )

    def _fresh(self, owner: str) -> str:
        name = next(
            name for number in range(1, len(self._taken) + 2) if (name := f"{owner}_{number}") not in self._taken
        )
        self._taken.add(name)
        return name

    def _argument(self, owner: str, element: Element) -> str:
        if element.tag in _REFERENCES:
            return element.get("name", "")
        self._add_gate(name := self._fresh(owner), element, None)
        return name

    def _add_gate(self, name: str, formula: Element, label: Cell) -> None:
        if formula.tag in _REFERENCES:
            self.gates.append((name, "OR", formula.get("name"), None, label))
            return
        if formula.tag not in (*_KINDS, *_NEGATED):
            raise self._refusal(name, formula.tag)
        inputs = ", ".join(self._argument(name, child) for child in formula) or None
        if formula.tag in _NEGATED:
            inner = self._fresh(name)
            self.gates += [(name, "NOT", inner, None, label), (inner, _NEGATED[formula.tag], inputs, None, None)]
        else:
            self.gates.append((name, _KINDS[formula.tag], inputs, parse_number(formula.get("min", "")), label))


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
