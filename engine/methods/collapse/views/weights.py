"""Shows the weights, where they come from, and the conditional tables that they give."""

from engine.base.i18n import T, Words, joined
from engine.methods.collapse.inputs.model import Model, Node
from engine.methods.collapse.maths.network import STATES, Group
from engine.presentation.blocks import Block, Caution, Field, ResultTable, Selector, Value
from engine.presentation.severity import NUMERALS
from engine.uncertainty.arrays import Array


def weight_cautions(model: Model) -> list[Caution]:
    cautions = []
    if model.example_groups:
        cautions.append(
            T("The weights in {groups} are examples, not this site's.", groups=joined(model.example_groups))
        )
    if shaky := dict.fromkeys(o.expert for opinions in model.opinions.values() for o in opinions if o.inconsistent):
        cautions.append(T("The weights rest on inconsistent comparisons by: {experts}.", experts=joined(shaky)))
    return [Caution(text) for text in cautions]


def weight_tables(model: Model) -> list[ResultTable]:
    weights: list[tuple[Value, ...]] = []
    opinions: list[tuple[Value, ...]] = []
    for node, group, _ in model.groups():
        origin = T("example") if node.code in model.example_groups else T("typed in")
        origin = T("from the experts") if node.code in model.opinions else origin
        members = [model.nodes[parent] for parent in group.parents]
        weights += [
            (node.title, member.title, weight, origin) for member, weight in zip(members, group.weights, strict=True)
        ]
        for opinion in model.opinions.get(node.code, ()):
            own = joined(f"{member.code} {weight:.3f}" for member, weight in zip(members, opinion.weights, strict=True))
            ratio = T("direct scores") if opinion.consistency_ratio is None else opinion.consistency_ratio
            opinions.append((node.code, opinion.expert, own, ratio, opinion.least_consistent))
    headers = [T("Group"), T("Expert"), T("Weights"), T("Consistency ratio"), T("Least consistent")]
    return [
        *([ResultTable.of(T("Each expert's weights"), headers, opinions)] if opinions else []),
        ResultTable.of(T("Weights used"), [T("Group"), T("Factor"), T("Weight"), T("Origin")], weights),
    ]


def conditional_table(model: Model, node: Node, group: Group, table: Array) -> ResultTable:
    def state(place: int, parent: int) -> Field:
        stride = STATES ** (len(group.parents) - 1 - place)
        return Field(model.nodes[parent].code, lambda row: NUMERALS[row // stride % STATES])

    def share(column: int) -> Field:
        return Field(f"P({node.code} = {NUMERALS[column]})", lambda row: float(table[row, column]), ".4f")

    fields = [*(state(*pair) for pair in enumerate(group.parents)), *map(share, range(STATES))]
    return ResultTable(T("Table of {code}", code=node.code), fields, len(table))


def table_browser(model: Model) -> Block:
    groups = list(model.groups())
    titles: list[Words] = [node.title for node, _, _ in groups]
    return Selector(T("Conditional table of"), titles, lambda index: [conditional_table(model, *groups[index])])
