"""Writes the network as GeNIe's XDSL and as BIF. Both want plain identifiers, so names go into labels."""

import re
from collections.abc import Iterable
from itertools import product
from xml.etree import ElementTree

from engine.methods.collapse.inputs.model import Model
from engine.methods.collapse.maths.network import STATES
from engine.methods.common.identifiers import identifiers
from engine.presentation.severity import NUMERALS

_STATES = NUMERALS[:STATES]


def _numbers(values: Iterable[float], separator: str = " ") -> str:
    return separator.join(repr(float(value)) for value in values)


def as_xdsl(model: Model) -> str:
    ids, count, add = identifiers([node.code for node in model.nodes]), len(model.factors), ElementTree.SubElement
    root = ElementTree.Element("smile", version="1.0", id="TunnelRisk")
    nodes = add(root, "nodes")
    genie = add(add(root, "extensions"), "genie", version="1.0", app="TunnelRisk", name=str(model.top.title))
    places = [(0, 50.0 * index) for index in range(count)]
    for index, node in enumerate(model.nodes):
        cpt = add(nodes, "cpt", id=ids[index])
        for state in _STATES:
            add(cpt, "state", id=state)
        table: Iterable[float] = node.prior
        if index >= count:
            parents, table = model.network.groups[index - count].parents, model.network.tables[index - count].flat
            add(cpt, "parents").text = " ".join(ids[parent] for parent in parents)
            places.append((max(places[p][0] for p in parents) + 260, sum(places[p][1] for p in parents) / len(parents)))
        add(cpt, "probabilities").text = _numbers(table)
        shown, (x, y) = add(genie, "node", id=ids[index]), places[index]
        add(shown, "name").text = str(node.title)
        add(shown, "interior", color="e6ebf1")
        add(shown, "outline", color="000000")
        add(shown, "font", color="000000", name="Arial", size="8")
        add(shown, "position").text = f"{x + 20} {y + 20:.0f} {x + 200} {y + 60:.0f}"
        add(shown, "comment").text = "; ".join(node.column.options())
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, encoding="unicode") + "\n"


def as_bif(model: Model) -> str:
    ids = identifiers([node.code for node in model.nodes])
    lines = ["network TunnelRisk {", "}"]
    for name, node in zip(ids, model.nodes, strict=True):
        # BIF has no escapes, and its readers find blocks by their keywords even inside a property.
        label = re.sub(r'[";{}/\\\s]+', " ", str(node.title))
        label = re.sub(r"variable|probability|network|property|type", lambda word: word[0].capitalize(), label)
        lines += [f"variable {name} {{", f"  type discrete [ {STATES} ] {{ {', '.join(_STATES)} }};"]
        lines += [f'  property label = "{label}";', "}"]
    for name, node in zip(ids, model.factors, strict=False):
        lines += [f"probability ( {name} ) {{", f"  table {_numbers(node.prior, ', ')};", "}"]
    for name, (_, group, table) in zip(ids[len(model.factors) :], model.groups(), strict=True):
        lines.append(f"probability ( {name} | {', '.join(ids[parent] for parent in group.parents)} ) {{")
        rows = zip(product(_STATES, repeat=len(group.parents)), table, strict=True)
        lines += [*(f"  ({', '.join(states)}) {_numbers(row, ', ')};" for states, row in rows), "}"]
    return "\n".join(lines) + "\n"
