"""The thickness method, as the frame sees it."""

from collections.abc import Sequence
from typing import Any

from engine.base.i18n import T, tr
from engine.base.progress import Progress
from engine.methods.common.graded import GradedRows, sound_items
from engine.methods.common.method import Assessment, Method
from engine.methods.common.sections import unnamed
from engine.methods.thickness.inputs.model import formula_problem, read_model
from engine.methods.thickness.inputs.tables import BOUNDS, PARAMETERS, SECTIONS, SETTINGS, WALL
from engine.methods.thickness.views.result import ThicknessResult
from engine.site import hazards
from engine.tables.spec import SECTION, TableSpec
from engine.tables.table import Inputs, Table
from engine.uncertainty.formula import FormulaError


class Thickness(Method):
    key = "thickness"
    question = T("Is the rock wall thick enough?")
    name = T("Possibility and margins")
    report_title = T("Rock wall thickness assessment")
    hazard = hazards.WALL
    introduction = T(
        "From ranges for the rock and the water, finds how thick the rock between the face and a water-filled cavity "
        "must be, and says whether a measured wall is certainly, possibly not or certainly not enough."
    )

    def tables(self, inputs: Inputs) -> Sequence[TableSpec]:
        return SECTIONS, PARAMETERS, BOUNDS, SETTINGS

    def blank(self) -> Inputs:
        return {"sections": Table(), "parameters": Table(), "bounds": Table(), "settings": SETTINGS.blank_form()}

    def without_data(self, inputs: Inputs) -> Inputs:
        symbols = Table.from_rows(("symbol", "unit"), [("E", "GPa"), ("mu", None), ("a", "m"), ("q", "MPa")])
        blank = super().without_data(inputs)
        return {**blank, "parameters": symbols} if inputs["settings"] == SETTINGS.blank_form() else blank

    def example(self) -> Inputs:
        """The parameters and bounds are the paper's, with q in GPa as it is printed. The walls are made up."""
        parameters = [("E", "GPa", 1.8, 3.2), ("mu", None, 0.22, 0.28), ("a", "m", 4.7, 5.3), ("q", "GPa", 2.2, 3.8)]
        walls = [(tr("Illustrative wall {number}", number=n), metres) for n, metres in enumerate((3.2, 2.6, 2.2), 1)]
        return {
            **self.blank(),
            "sections": Table.from_rows((SECTION.key, WALL.key), walls),
            "parameters": Table.from_rows(("symbol", "unit", "min", "max"), parameters),
            "bounds": Table.from_rows(
                ("bound", "kind"), [(1.55, "lower"), (1.75, "lower"), (2.4, "upper"), (2.6, "upper")]
            ),
        }

    def empty_json(self) -> dict[str, Any]:
        return {"cuts": [], "bounds": [], "sections": []}

    def assess(self, inputs: Inputs, progress: Progress) -> Assessment:
        model, problems = read_model(inputs)
        table = inputs["sections"]
        rows, faults = table.filled_rows(), SECTIONS.check(table)
        problems += [*faults, *unnamed(SECTIONS, table, rows)]
        try:
            result = (
                ThicknessResult(model, GradedRows(table, rows, sound_items(rows, faults)), progress) if model else None
            )
        except FormulaError as error:
            return Assessment(inputs, [*problems, formula_problem(error.reason)], None)
        if result and rows and result.least_required < 0:
            message = T("it can give a thickness below 0, so no wall is judged by it. Check it and the units.")
            return Assessment(inputs, [*problems, formula_problem(message)], None)
        return Assessment(inputs, problems, result)
