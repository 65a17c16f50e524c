"""The risk tab, as the frame sees it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from engine.base.i18n import T, tr
from engine.base.progress import Progress
from engine.methods.common.method import Assessment, Method
from engine.methods.risk.inputs import contract, tables
from engine.methods.risk.inputs.grids import with_grid_laid_out
from engine.methods.risk.inputs.listed import conditions, read_listed, with_numbers_pinned
from engine.methods.risk.inputs.register_columns import REGISTER_SHEET, with_classes
from engine.methods.risk.inputs.scheme import BLANK, KEY, scheme_of
from engine.methods.risk.views.result import RiskResult
from engine.sheets.layouts import Layouts
from engine.site import hazards
from engine.site.conditions import Condition
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table


class Risk(Method):
    key = KEY
    report_title = T("Listed hazards and the risk matrix")
    hazard = hazards.OTHER
    identified = (tables.HAZARDS.key,)
    layouts = Layouts(prepare=with_grid_laid_out, complete=contract.complete, of_the_project=(REGISTER_SHEET,))
    introduction = T(
        "Risk is likelihood × loss. Import your contract's matrix in place of our placeholder, and list any hazard "
        "that no other tab grades, such as gas, with your own rating. The Overview's register rates every row on this "
        "matrix."
    )

    def tables(self, inputs: Inputs) -> Sequence[TableSpec]:
        matrix = scheme_of(inputs).matrix
        listed = replace(tables.HAZARDS, columns=with_classes(tables.HAZARDS.columns, matrix))
        return listed, *tables.SPECS[1:]

    def blank(self) -> Inputs:
        return BLANK

    def has_data(self, inputs: Inputs) -> bool:
        return any(inputs[key] is not table and inputs[key] != table for key, table in BLANK.items())

    def reconcile(self, before: Inputs, after: Inputs) -> Inputs:
        listed, (old, new) = after[tables.HAZARDS.key], (scheme_of(one).matrix for one in (before, after))
        if not (old and new and listed is before[tables.HAZARDS.key]):
            return after
        return {**after, tables.HAZARDS.key: with_numbers_pinned(listed, old, new)}

    def example(self) -> Inputs:
        rows = [
            ("Gas", "K12+600", "K12+680", "occasional", "very serious", tr("Illustrative: a coal seam in a borehole")),
            (
                "Squeezing",
                "K12+470",
                "K12+520",
                "occasional",
                "serious",
                tr("Illustrative: soft shale under deep cover"),
            ),
        ]
        return {**BLANK, "hazards": Table.from_rows(("hazard", "from", "to", "likelihood", "loss", "grounds"), rows)}

    def empty_json(self) -> dict[str, Any]:
        return {"hazards": []}

    def conditions(self, inputs: Inputs, site: Site, matters: Callable[[Place], bool]) -> Iterable[Condition]:
        table = inputs[tables.HAZARDS.key]
        return conditions(read_listed(table, scheme_of(inputs))[0], site, matters) if table else ()

    def assess(self, inputs: Inputs, site: Site, progress: Progress) -> Assessment:
        if not self.has_data(inputs):
            return Assessment(inputs, [], None)
        scheme = scheme_of(inputs)
        listed, problems = read_listed(inputs[tables.HAZARDS.key], scheme)
        problems += [*scheme.problems, *tables.REVISIONS.check(inputs[tables.REVISIONS.key])]
        return Assessment(inputs, problems, RiskResult(listed))
