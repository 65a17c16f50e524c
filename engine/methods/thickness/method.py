"""The thickness method, as the frame sees it."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from engine.base.i18n import T, tr
from engine.base.problems import Problem, has_errors
from engine.base.progress import Progress
from engine.methods.common.commands import Command, Rewrite
from engine.methods.common.graded import sound_items
from engine.methods.common.method import Assessment, Method
from engine.methods.common.sections import unnamed
from engine.methods.thickness.inputs.conditions import conditions
from engine.methods.thickness.inputs.model import BELOW_ZERO, formula_problem, read_model
from engine.methods.thickness.inputs.tables import BOUNDS, PARAMETERS, SECTIONS, SETTINGS, SYMBOLS, WALL
from engine.methods.thickness.inputs.walls import Requirements, check_names, has_own_values, parameters_for
from engine.methods.thickness.views.formula_view import FormulaView
from engine.methods.thickness.views.result import ThicknessResult
from engine.methods.thickness.views.walls import Walls
from engine.sheets.layouts import Layouts
from engine.sheets.origin import Found
from engine.site import hazards
from engine.site.conditions import Condition
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.numbers import fold
from engine.tables.spec import SECTION, TableSpec
from engine.tables.table import EXTRA, Inputs, Table
from engine.uncertainty.formula import FormulaError


def _name_by_number(inputs: Inputs, found: Found) -> None:
    """Lists of cavities number them, and give no name."""
    table = found.tables.get(SECTIONS.key, Table())
    key = next(
        (key for key in table.columns if fold(key.removeprefix(EXTRA)) in ("编号", "溶洞编号", "no", "id")), None
    )
    if key and SECTION.key not in table.columns:
        found.tables[SECTIONS.key] = Table({SECTION.key if own == key else own: c for own, c in table.columns.items()})
        run = found.origins[SECTIONS.key].runs[0]
        cell = run.sheet.address(run.top, run.columns.get(key, -1))
        found.problems[:] = [one for one in found.problems if (one.sheet, one.cell) != (run.sheet.name, cell)]


class Thickness(Method):
    key = "thickness"
    report_title = T("Rock wall thickness assessment")
    hazard = hazards.WALL
    layouts = Layouts(complete=_name_by_number)
    identified = ("sections",)
    reads_site = True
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

    def first_example(self) -> Inputs:
        """Made up."""
        walls = [
            (tr("Illustrative wall {number}", number=1), 12, 6, "0.4~0.6", "0.8~1.2", "1~1.5"),
            (tr("Illustrative wall {number}", number=2), 7.5, 6, "0.5~0.8", "0.8~1.2", "1~1.5"),
            (tr("Illustrative wall {number}", number=3), 4, 6, "1~1.4", "0.5~0.8", "0.6~1"),
        ]
        keys = (SECTION.key, WALL.key, *(column.key for column in SYMBOLS))
        return {**self.blank(), "sections": Table.from_rows(keys, walls)}

    def commands(self) -> Sequence[Command]:
        return (
            Rewrite(T("Replace the inputs by the paper's example"), self.key, "parameters", lambda *_: self.example()),
        )

    def empty_json(self) -> dict[str, Any]:
        return {"cuts": [], "bounds": [], "sections": []}

    def conditions(self, inputs: Inputs, site: Site, matters: Callable[[Place], bool]) -> Iterable[Condition]:
        return conditions(inputs, site, matters)

    def assess(self, inputs: Inputs, site: Site, progress: Progress) -> Assessment:
        table = inputs["sections"]
        rows, faults = table.filled_rows(), SECTIONS.check(table)
        formula, problems = _shared_formula(inputs, progress)
        problems += [*check_names(inputs), *unnamed(SECTIONS, table, rows)]
        if has_errors(problems):
            return Assessment(inputs, problems + faults, None)
        requirements, sound = Requirements(inputs, site, progress), sound_items(rows, faults).tolist()
        found = {item: requirements.of(rows[item]) for item in progress.track(sound, len(sound))}
        faults += [one for one in found.values() if isinstance(one, Problem)]
        own = {item: one for item, one in found.items() if not isinstance(one, Problem)}
        walls = Walls(table, rows, np.array(list(own), dtype=np.intp), list(own.values()))
        return Assessment(inputs, problems + faults, ThicknessResult(formula, walls))


def _shared_formula(inputs: Inputs, progress: Progress) -> tuple[FormulaView | None, list[Problem]]:
    """None, and no problem, where its parameters are incomplete because the walls bring their own or need none."""
    parameters, has_walls = parameters_for(inputs, None), bool(inputs["sections"].filled_rows())
    model, problems = read_model({**inputs, "parameters": parameters})
    if model is None:
        optional = has_own_values(inputs) or (has_walls and not parameters)
        return None, [one for one in problems if not (optional and one.table == PARAMETERS.key and one.row is None)]
    try:
        view = FormulaView(model, progress)
    except FormulaError as error:
        return None, [*problems, formula_problem(error.reason)]
    if has_walls and view.least_required < 0:
        return None, [*problems, formula_problem(BELOW_ZERO)]
    return view, problems
