"""The structural model, as the frame sees it."""

from collections.abc import Sequence
from typing import Any

from engine.base.i18n import T
from engine.base.problems import FileError
from engine.base.progress import Progress
from engine.methods.common.commands import Command, Rewrite
from engine.methods.common.method import Assessment, Method
from engine.methods.factors.inputs import matrix, tables
from engine.methods.factors.inputs.example import FACTORS
from engine.methods.factors.inputs.structure import read_structure
from engine.methods.factors.inputs.tables import CODE, FACTOR, codes_of, influence_key
from engine.methods.factors.views.result import FactorResult
from engine.methods.faulttree.inputs.events import with_basic_events
from engine.sheets.layouts import Layouts
from engine.site.site import Site
from engine.tables.derived import is_one_cell_edit
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table


class Factors(Method):
    key = "factors"
    report_title = T("Causes of water and mud inrush")
    layouts = Layouts((tables.PAIRS,), matrix.name_the_corner, matrix.complete)
    introduction = T(
        "List the factors and mark which affects which. They are sorted into levels from direct causes to root causes, "
        "and the core ones can go on to the fault tree."
    )

    def tables(self, inputs: Inputs) -> Sequence[TableSpec]:
        return tables.FACTOR_TABLE, tables.relation_spec(inputs["factors"]), tables.SETTINGS

    def blank(self) -> Inputs:
        return {"factors": Table(), "relations": Table(), "settings": tables.SETTINGS.blank_form()}

    def example(self) -> Inputs:
        factors = [
            (factor.code, factor.name.message, factor.event.message if factor.event else None) for factor in FACTORS
        ]
        relations = [
            (row.code, *(1 if column.number in row.affects else None for column in FACTORS)) for row in FACTORS
        ]
        return {
            **self.blank(),
            "factors": Table.from_rows((CODE.key, "name", "event"), factors),
            "relations": Table.from_rows((FACTOR.key, *(influence_key(factor.code) for factor in FACTORS)), relations),
        }

    def reconcile(self, before: Inputs, after: Inputs) -> Inputs:
        old, new, relations = before["factors"], after["factors"], after["relations"]
        if old is new and relations is not before["relations"]:
            # A code that is typed on a new row of the matrix is a new factor.
            typed = Table({FACTOR.key: relations.column(FACTOR.key)[len(before["relations"]) :]})
            return super().reconcile(
                before, {**after, "factors": matrix.with_codes(new, CODE.key, codes_of(typed, FACTOR.key))}
            )
        inputs = super().reconcile(before, after)
        if old is new or relations is not before["relations"]:
            return inputs
        relations = matrix.follow_factors(inputs["relations"], old, new, is_one_cell_edit(before, after))
        # A deleted factor's column goes with its row.
        keys = self.tables(after)[1].by_key.keys() | before["relations"].columns.keys()
        return {**inputs, "relations": Table({key: cells for key, cells in relations.columns.items() if key in keys})}

    def empty_json(self) -> dict[str, Any]:
        return {"levels": [], "core": []}

    def commands(self) -> Sequence[Command]:
        return (Rewrite(T("Send the core factors to the fault tree"), "faulttree", "judgements", self._to_fault_tree),)

    def _to_fault_tree(self, inputs: Inputs, tree: Inputs) -> Inputs:
        structure, problems = read_structure(inputs)
        if structure is None:
            raise self.refusal(inputs, problems)
        if not structure.core:
            raise FileError(structure.why_no_core)
        table, rows = inputs["factors"], structure.rows
        return with_basic_events(
            tree,
            {structure.codes[f]: table.cell(rows[f], "event") or table.cell(rows[f], "name") for f in structure.core},
        )

    def assess(self, inputs: Inputs, site: Site, progress: Progress) -> Assessment:
        structure, problems = read_structure(inputs)
        return Assessment(inputs, problems, FactorResult(structure) if structure else None)
