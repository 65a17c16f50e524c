"""The fault tree, as the frame sees it."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from engine.base.disk import write_text
from engine.base.i18n import T
from engine.base.progress import Progress
from engine.methods.common.commands import Command, Export, Gather
from engine.methods.common.method import Assessment, Method
from engine.methods.common.panel import EXPERT, expert_key
from engine.methods.factors.inputs.example import FACTORS
from engine.methods.faulttree.inputs import events, forms, open_psa, tables
from engine.methods.faulttree.inputs.model import read_model
from engine.methods.faulttree.maths import bdd
from engine.methods.faulttree.views.analysis import Analysis
from engine.methods.faulttree.views.result import FaultTreeResult
from engine.sheets.layouts import Layouts
from engine.site.hazards import INRUSH
from engine.site.site import Site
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
    question = T("How likely is an inrush?")
    name = T("Fuzzy fault tree")
    report_title = T("Likelihood of water and mud inrush")
    hazard = INRUSH
    layouts = Layouts(prepare=events.inputs_in_one_column, complete=events.complete, read_xml=open_psa.read_open_psa)
    introduction = T(
        "Turns a panel's judgements, and any known probabilities, into the probability of the top event, and ranks the "
        "events that lead to it. It also reads Open-PSA files."
    )

    def tables(self, inputs: Inputs) -> Sequence[TableSpec]:
        judgements = tables.judgement_spec(inputs["experts"], inputs["scale"])
        experts = tables.expert_spec(inputs["scores"])
        return judgements, experts, tables.EVENTS, tables.GATES, tables.SCALE, tables.SCORES, tables.SETTINGS

    def blank(self) -> Inputs:
        return {
            **{key: Table() for key in ("judgements", "experts", "events", "gates")},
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
        return events.with_renamed_inputs(before, inputs) if is_one_cell_edit(before, after) else inputs

    def empty_json(self) -> dict[str, Any]:
        return {"top_probability": None, "events": []}

    def commands(self) -> Sequence[Command]:
        return (
            Export(T("Save a scoring form for each expert"), None, forms.write_forms),
            Gather(T("Import the returned forms"), "judgements", partial(forms.read_forms, self, self.layouts)),
            Export(T("Export the tree as Open-PSA"), ".xml", self._export),
        )

    def _export(self, inputs: Inputs, path: Path) -> None:
        model, problems = read_model(inputs)
        if model is None:
            raise self.refusal(inputs, problems)
        write_text(path, open_psa.as_open_psa(model))

    def assess(self, inputs: Inputs, site: Site, progress: Progress) -> Assessment:
        model, problems = read_model(inputs)
        if model is None:
            return Assessment(inputs, problems, None)
        try:
            analysis = Analysis.of(model, progress.part(0, 0.9))
        except bdd.TooLarge:
            message = T(
                "The tree is too large for memory: its decision diagram passes {count} nodes. Assess independent "
                "branches on their own, and enter each as an event.",
                count=f"{bdd.MAX_NODES:,}",
            )
            return Assessment(inputs, [*problems, tables.GATES.problem(None, None, message)], None)
        return Assessment(inputs, problems, FaultTreeResult(analysis, progress.part(0.9, 1)))
