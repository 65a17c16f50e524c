"""The collapse method, as the frame sees it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from engine.base.disk import write_text
from engine.base.i18n import T, tr
from engine.base.problems import Level, Problem, has_errors
from engine.base.progress import Progress
from engine.methods.collapse.inputs import exchange, tables
from engine.methods.collapse.inputs.conditions import conditions
from engine.methods.collapse.inputs.evidence import Evidence, read_evidence
from engine.methods.collapse.inputs.ground import unread_subjects, with_site
from engine.methods.collapse.inputs.history import History
from engine.methods.collapse.inputs.judgements import is_judgement, with_rows_to_judge
from engine.methods.collapse.inputs.matrices import matrices_as_list
from engine.methods.collapse.inputs.model import Model, read_model, read_structure
from engine.methods.collapse.inputs.tables import OBSERVED, SCHEME, state_key
from engine.methods.collapse.maths.network import forward
from engine.methods.collapse.views.detail import IMPOSSIBLE_BELOW
from engine.methods.collapse.views.result import CollapseResult
from engine.methods.collapse.views.survey import Survey
from engine.methods.common.commands import Command, Export, Rewrite
from engine.methods.common.coverage import Coverage
from engine.methods.common.graded import sound_items
from engine.methods.common.method import Assessment, Method
from engine.methods.common.panel import add_experts_from_header, experts_or_three
from engine.methods.common.sections import unnamed
from engine.sheets.layouts import Layouts
from engine.site.conditions import Condition
from engine.site.hazards import COLLAPSE
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.dates import date_of
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table
from engine.uncertainty.arrays import Array


class Collapse(Method):
    key = "collapse"
    report_title = T("Collapse risk assessment")
    hazard = COLLAPSE
    identified = ("sections",)
    reads_site = reads_ground = True
    layouts = Layouts(prepare=matrices_as_list, complete=partial(add_experts_from_header, is_judgement=is_judgement))
    introduction = T(
        "Weighs geology, design, exploration and site practice in a drill-and-blast tunnel. It ranks schemes before "
        "work starts, says whether to stop or proceed during it, and ranks the likely causes after a collapse."
    )

    def tables(self, inputs: Inputs) -> Sequence[TableSpec]:
        sections, judgements = tables.section_spec(inputs["network"]), tables.judgement_spec(inputs["experts"])
        return sections, tables.NETWORK, tables.EXPERTS, judgements, tables.GRADES, tables.SETTINGS

    def blank(self) -> Inputs:
        return {
            **{key: Table() for key in ("sections", "experts", "judgements")},
            "network": tables.default_network(),
            "grades": tables.default_grades(),
            "settings": tables.SETTINGS.blank_form(),
        }

    def example(self) -> Inputs:
        """The schemes are the paper's Table 5. The other rows are made up."""
        planned, face, fallen = tr("Paper's schemes"), tr("Illustrative face"), tr("Illustrative fall")
        rows = [
            (face, "2026-05-10", None, "2232231221222", None),
            (face, "2026-05-12", None, "3333332223443", None),
            (fallen, "2026-04-02", None, "3333332  4", "III"),
            (planned, None, "A", "4232232", None),
            (planned, None, "B", "3233231", None),
            (planned, None, "C", "4132131", None),
        ]
        states = {"1": "I", "2": "II", "3": "III", "4": "IV", " ": None}
        keys = ["section", "date", "scheme", OBSERVED, *(state_key(f"X{number}") for number in range(1, 14))]
        cells = [(*start, observed, *map(states.get, digits.ljust(13))) for *start, digits, observed in rows]
        return {**self.blank(), "sections": Table.from_rows(keys, cells)}

    def empty_json(self) -> dict[str, Any]:
        return {"sections": [], "stretches": []}

    def commands(self) -> Sequence[Command]:
        return (
            Rewrite(T("List the factors for the experts to score"), self.key, "judgements", partial(self._list, False)),
            Rewrite(T("List the pairs for the experts to compare"), self.key, "judgements", partial(self._list, True)),
            Export(T("Export the network for GeNIe (XDSL)"), ".xdsl", partial(self._export, exchange.as_xdsl)),
            Export(T("Export the network as BIF"), ".bif", partial(self._export, exchange.as_bif)),
        )

    def _list(self, pairwise: bool, inputs: Inputs, _: Inputs) -> Inputs:
        members, problems = read_structure(inputs["network"])
        if has_errors(problems):
            raise self.refusal(inputs, problems)
        experts = experts_or_three(inputs)
        return {**inputs, "experts": experts, "judgements": with_rows_to_judge(inputs["judgements"], members, pairwise)}

    def _export(self, render: Callable[[Model], str], inputs: Inputs, path: Path) -> None:
        model, problems = read_model(inputs)
        if model is None:
            raise self.refusal(inputs, problems)
        write_text(path, render(model))

    def conditions(self, inputs: Inputs, site: Site, matters: Callable[[Place], bool]) -> Iterable[Condition]:
        return conditions(inputs, site, matters)

    def assess(self, inputs: Inputs, site: Site, progress: Progress) -> Assessment:
        model, problems = read_model(inputs)
        if model is None:
            return Assessment(inputs, problems, None)
        spec, table = tables.section_spec(inputs["network"]), inputs["sections"]
        rows = table.filled_rows()
        if not rows and not site.ground_rows.table.filled_rows():
            return Assessment(inputs, [*problems, spec.problem(None, None, T("There are no sections yet."))], None)
        own, faults = read_evidence(model, spec, table)
        faults += [*spec.check(table), *_check_plans(spec, table, rows, own)]
        history = History(table, rows, sound_items(rows, faults), site.today)
        standing = [history.row(s) for s in np.flatnonzero(history.current).tolist()] if site.has_ground else []
        coverage = Coverage.of(site, table, standing)
        evidence = with_site(model, own, coverage)
        beliefs = forward(model.network, evidence.factors, progress)
        listed = [*rows, *coverage.added_rows]
        items = np.append(history.items, len(rows) + np.arange(len(coverage.stretches)))
        sound = np.array(listed)[items]
        survey = Survey(
            coverage.table, listed, items, site.today, coverage, own, model, evidence.of(sound), beliefs[sound]
        )
        faults += [*_check_collapses(spec, evidence, beliefs), *_check_dates(spec, table, site)]
        faults += unnamed(spec, table, [row for row in rows if not table.cell(row, SCHEME.key)])
        problems += [*unread_subjects(model, coverage), *sorted(faults, key=lambda fault: fault.row or 0)]
        return Assessment(inputs, problems, CollapseResult(survey))


def _check_plans(spec: TableSpec, table: Table, rows: Sequence[int], evidence: Evidence) -> Iterator[Problem]:
    for row in (row for row in rows if table.cell(row, SCHEME.key)):
        if evidence.observed[row]:
            yield spec.problem(row, OBSERVED, T("a scheme is only a plan. Clear this cell or the scheme's name."))
        if table.cell(row, tables.DATE.key):
            message = T(
                "this makes the row a plan, although it has a date. Clear it if the row is a face being worked."
            )
            yield spec.problem(row, SCHEME.key, message, Level.WARNING)


def _check_collapses(spec: TableSpec, evidence: Evidence, beliefs: Array) -> Iterator[Problem]:
    chance = beliefs[np.arange(len(beliefs)), -1, evidence.observed]
    impossible = T(
        "with this row's factors the model holds such a collapse to be impossible. Check them, or blank the "
        "doubtful ones."
    )
    for row in np.flatnonzero((evidence.observed > 0) & (chance < IMPOSSIBLE_BELOW)).tolist():
        yield spec.problem(row, OBSERVED, impossible, Level.WARNING)


def _check_dates(spec: TableSpec, table: Table, site: Site) -> Iterator[Problem]:
    """Such a row is still graded, since it may hold a stop."""
    cells = table.column(tables.DATE.key)
    future = {cell for cell in set(cells) if (date := date_of(cell)) and date.date() > site.today}
    for row in (row for row, cell in enumerate(cells) if cell in future and not table.cell(row, SCHEME.key)):
        yield spec.problem(row, tables.DATE.key, T("it is in the future, so the row replaces nothing. Mend it."))
