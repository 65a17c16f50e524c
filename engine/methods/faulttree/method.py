"""The fault tree, as the frame sees it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from engine.base.disk import write_text
from engine.base.i18n import T
from engine.base.memo import by_identity
from engine.base.problems import Problem, has_errors
from engine.base.progress import Progress
from engine.methods.common.commands import Command, Export, Forms, Gather, Rewrite
from engine.methods.common.coverage import placed_rows
from engine.methods.common.method import Assessment, Method
from engine.methods.common.panel import EXPERT, expert_key
from engine.methods.factors.inputs.example import FACTORS
from engine.methods.faulttree.inputs import events, forms, open_psa, stretches, tables
from engine.methods.faulttree.inputs.model import read_model
from engine.methods.faulttree.maths import bdd
from engine.methods.faulttree.views.analysis import Analysis
from engine.methods.faulttree.views.panels import PanelsResult
from engine.methods.faulttree.views.result import FaultTreeResult
from engine.methods.risk.inputs.presets import FROM_PROBABILITY
from engine.methods.risk.inputs.scheme import KEY, scheme_of
from engine.sheets.layouts import Layouts
from engine.site.conditions import Condition
from engine.site.hazards import INRUSH
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.columns import Cell
from engine.tables.derived import is_one_cell_edit
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table

# Made up, for the core factors of the structural model's example.
_EXAMPLE_TERMS = {
    "E1": "MH ML H  MH M  ML MH VH M  ML L",
    "E2": "M  ML MH H  M  L  H  H  MH M  ML",
    "E3": "MH M  H  MH ML ML MH H  L  ML L",
    "E4": "M  L  MH MH M  M  M  VH MH L  ML",
}


class FaultTree(Method):
    key = "faulttree"
    report_title = T("Likelihood of water and mud inrush")
    hazard = INRUSH
    identified = (tables.PANELS.key,)
    rests_on = KEY
    layouts = Layouts(prepare=events.inputs_in_one_column, complete=events.complete, read_xml=open_psa.read_open_psa)
    introduction = T(
        "Turns a panel's judgements, and any known probabilities, into the probability of the top event, and ranks the "
        "events that lead to it. It also reads Open-PSA files."
    )

    def tables(self, inputs: Inputs) -> Sequence[TableSpec]:
        judgements = tables.judgement_spec(inputs["experts"], inputs["scale"], inputs[tables.PANELS.key])
        experts = tables.expert_spec(inputs["scores"])
        settings = (tables.SCALE, tables.SCORES, tables.SETTINGS)
        return judgements, experts, tables.PANELS, tables.EVENTS, tables.GATES, *settings

    def blank(self) -> Inputs:
        return {
            **{key: Table() for key in ("judgements", "experts", "panels", "events", "gates")},
            "scale": tables.default_scale(),
            "scores": tables.default_scores(),
            "settings": tables.SETTINGS.blank_form(),
        }

    def example(self) -> Inputs:
        profiles = [
            ("E1", "professor or chief engineer", 28, "doctorate"),
            ("E2", "project manager", 21, "master's degree"),
            ("E3", "supervisor", 14, "bachelor's degree"),
            ("E4", "engineer", 7, "master's degree"),
        ]
        blank = {
            **self.blank(),
            "experts": Table.from_rows((EXPERT.key, "position", "experience", "education"), profiles),
        }
        inputs = events.with_basic_events(
            blank, {factor.code: factor.event.message for factor in FACTORS if factor.event}
        )
        terms = {expert_key(name): dict(enumerate(row.split())) for name, row in _EXAMPLE_TERMS.items()}
        return {**inputs, "judgements": inputs["judgements"].with_cells(terms)}

    def reconcile(self, before: Inputs, after: Inputs) -> Inputs:
        inputs = super().reconcile(before, after)
        if not is_one_cell_edit(before, after):
            return inputs
        return stretches.with_renamed_panel(before, events.with_renamed_inputs(before, inputs))

    def empty_json(self) -> dict[str, Any]:
        return {"top_probability": None, "events": [], "likelihood": None, "causes": [], "panels": []}

    def commands(self) -> Sequence[Command]:
        return (
            Rewrite(T("List the events for each panel"), self.key, "judgements", stretches.with_events_for_each_panel),
            Forms(T("Save a scoring form for each expert"), forms.write_forms),
            Gather(T("Import the returned forms"), "judgements", partial(forms.read_forms, self, self.layouts)),
            Export(T("Export the tree as Open-PSA"), ".xml", self._export),
        )

    def _export(self, inputs: Inputs, path: Path) -> None:
        model, problems = read_model(stretches.of_one_panel(inputs, stretches.panel_names(inputs)[0]))
        if model is None:
            raise self.refusal(inputs, problems)
        write_text(path, open_psa.as_open_psa(model))

    def assess(self, inputs: Inputs, site: Site, progress: Progress) -> Assessment:
        panels, names = inputs[tables.PANELS.key], stretches.panel_names(inputs)
        problems = stretches.panel_problems(inputs)
        results: list[FaultTreeResult | None] = [None] * len(names)
        for at, name in enumerate(names) if not has_errors(problems) else ():
            share = progress.part(at / len(names), (at + 1) / len(names))
            results[at], own = _assess_panel(stretches.of_one_panel(inputs, name), share)
            problems += [one for one in own if one not in problems] if at else own
        return Assessment(inputs, problems, PanelsResult(panels, results) if panels or results[0] else None)

    def conditions(self, inputs: Inputs, site: Site, matters: Callable[[Place], bool]) -> Iterator[Condition]:
        panels = inputs[tables.PANELS.key]
        for row, place in placed_rows(site, panels, matters):
            name = panels.cell(row, tables.PANEL.key)
            if result := _result_of(inputs, name):
                is_notable = result.probability >= FROM_PROBABILITY[-2]
                yield Condition(f"panel {panels.id_of(row)}", place, result.probability, is_notable, str(name))

    def informed(self, assessment: Assessment, inputs: Inputs) -> Assessment:
        result = assessment.result
        return (
            replace(assessment, result=replace(result, scheme=scheme_of(inputs)))
            if isinstance(result, PanelsResult)
            else assessment
        )


@by_identity
def _result_of(inputs: Inputs, panel: Cell) -> FaultTreeResult | None:
    return _assess_panel(stretches.of_one_panel(inputs, panel), Progress())[0]


def _assess_panel(inputs: Inputs, progress: Progress) -> tuple[FaultTreeResult | None, list[Problem]]:
    model, problems = read_model(inputs)
    if model is None:
        return None, problems
    try:
        analysis = Analysis.of(model, progress.part(0, 0.9))
    except bdd.TooLarge:
        message = T(
            "The tree is too large for memory: its decision diagram passes {count} nodes. Assess independent "
            "branches on their own, and enter each as an event.",
            count=f"{bdd.MAX_NODES:,}",
        )
        return None, [*problems, tables.GATES.problem(None, None, message)]
    return FaultTreeResult(analysis, progress.part(0.9, 1)), problems
