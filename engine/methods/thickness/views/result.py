"""The presentation of the walls, and of the formula beside them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.base.i18n import T, Words, render, sentences
from engine.base.progress import Progress
from engine.methods.common.graded import NOT_GRADED_PAGE, NOTHING_GRADED
from engine.methods.common.hazard import Hazard
from engine.methods.common.method import Result
from engine.methods.common.sections import name_of
from engine.methods.thickness.inputs.tables import WALL
from engine.methods.thickness.maths.margins import rounded_up
from engine.methods.thickness.views import plots
from engine.methods.thickness.views.formula_view import FormulaView
from engine.methods.thickness.views.walls import ENOUGH, NOT_ENOUGH, POSSIBLY_NOT, Walls
from engine.presentation.blocks import Block, Caution, Finding, Heading, Page, Paragraph, ResultTable, pinned
from engine.presentation.figures import Rule
from engine.tables.ranges import show_ends
from engine.tables.spec import FROM, TO
from engine.uncertainty.arrays import Indices

_MAX_PRINTED_WALLS = 6
NO_FORMULA: dict[str, Any] = {"cuts": [], "bounds": [], "certain_thickness": None, "narrowing": {}}


class ThicknessResult(Result):
    def __init__(self, formula: FormulaView | None, walls: Walls) -> None:
        self._formula, self._walls = formula, walls
        self._worst = int(walls.order.argmin()) if len(walls.items) else None

    def input_rows(self) -> Sequence[int]:
        return self._walls.rows

    def worst_item(self) -> int:
        return 0 if self._worst is None else int(self._walls.items[self._worst])

    def conclusion(self) -> Sequence[Finding | Caution]:
        walls, formula = self._walls, self._formula
        blocks: list[Finding | Caution] = [Finding(formula.requirement(), None)] if formula else []
        if self._worst is not None:
            worst, short = walls.finding(self._worst), int((walls.possibility > 0).sum())
            count = T("Sections that may be too thin: {count} of {total}.", count=short, total=len(walls.rows))
            blocks.insert(0, Finding(sentences(worst.text, count if short > 1 else ""), worst.severity, worst.advice))
            blocks += walls.cautions(self._worst)
            undecided = self._with_verdict(None)
            if (undecided != self._worst).any():
                blocks.append(
                    Caution(T("Not decided, and possibly worse: {names}.", names=walls.names(undecided, walls.order)))
                )
        return [*(blocks or [NOTHING_GRADED]), *walls.ungraded_caution(), *(formula.cautions() if formula else [])]

    def _with_verdict(self, verdict: str | None) -> Indices:
        return np.flatnonzero([self._walls.verdict(s) == verdict for s in range(len(self._walls.items))])

    def overview(self) -> ResultTable:
        walls = self._walls
        if self._formula and not walls.rows:
            return self._formula.cut_table()
        fields = [
            walls.numbers(WALL.title, walls.thickness, ""),
            pinned(walls.field(T("Verdict"), walls.grade, walls.order, T("not graded"))),
            walls.field(T("Required (m)"), lambda s: (ends := walls.required(s)) and show_ends(*map(rounded_up, ends))),
            walls.field(T("Governed by"), walls.governing),
            walls.field(T("Least margin (m)"), walls.margin, walls.order),
        ]
        return walls.result_table(T("Results"), fields)

    def _rules(self, section: int | None) -> list[Rule]:
        return [] if section is None else [self._walls.wall_rule(section)]

    def _answer(self, section: int | None) -> list[Block]:
        walls = self._walls
        if section is None:
            return self._formula.answer([]) if self._formula else []
        own, blocks = walls.requirements[section], walls.strength_blocks(section)
        if own.by_formula and own.model and not own.unread and (own.model.is_sites_own or not blocks):
            blocks.append(
                plots.distribution(T("The required thickness"), plots.REQUIRED, own.by_formula, self._rules(section))
            )
        if section == self._worst and blocks:  # the conclusion has its finding already
            return blocks
        return [walls.finding(section), *walls.cautions(section), *blocks]

    def pages(self, item: int) -> Sequence[Page]:
        section = self._walls.section_of(item) if self._walls.rows else None
        answer = Page(T("Answer"), lambda _: self._answer(section))
        first = NOT_GRADED_PAGE if self._walls.rows and section is None else answer
        return [first, *(self._formula.pages(self._rules(section)) if self._formula else [])]

    def measures(self) -> Sequence[Block]:
        walls, rows = self._walls, []
        for verdict in (NOT_ENOUGH, POSSIBLY_NOT, None, ENOUGH):
            if (sections := self._with_verdict(verdict)).size:
                worst = int(sections[walls.order[sections].argmin()])
                rows.append((walls.grade(worst), walls.names(sections, walls.order, 8), walls.advice(worst)))
        table = ResultTable.of("", [T("Verdict"), T("Sections"), T("What to do")], rows)
        return [*([table] if rows else []), *([self._formula.gain_table()] if self._formula else [])]

    def evidence(self, item: int | None, progress: Progress) -> Sequence[Block]:
        walls = self._walls
        blocks: list[Block] = [self.overview()] if walls.rows else []
        for section in np.argsort(walls.order, kind="stable")[:_MAX_PRINTED_WALLS].tolist():
            if models := walls.strength_blocks(section):
                blocks += [Heading(T("In detail: {name}", name=walls.name(section))), walls.finding(section), *models]
        return [*blocks, *(self._formula.evidence(self._rules(self._worst), progress) if self._formula else [])]

    def basis(self) -> Sequence[Block]:
        method = T(
            "After Hao et al. (2020). Each parameter is a possibility distribution, and the required thickness is "
            "found over each α-cut. Unlike in the paper, the ends of a cut are exact and not sampled. Π is how far "
            "the data leave a statement open, and N how far they compel it; neither is a probability."
        )
        strength = T(
            "A wall passes by its strength, or by a formula of the site's own. Punching needs K p a / 2τ; a clamped "
            "plate a √(3 K p / 4σ); a simply supported one a √(3 (3 + μ) K p / 8σ); a fixed beam 2a √(K p / 2σ); and "
            "the coal-mine pillar 0.5 K M √(3p / σ). Which of them count is a setting, and ours."
        )
        limits = T(
            "“Certainly” holds only if the model suits the rock and every value is inside its range. Plate theory is "
            "strained where a wall is as thick as it is wide. No safety factor is added to a formula."
        )
        formula: list[Words] = [self._formula.formula] if self._formula else []
        return [Paragraph(method), *map(Paragraph, formula), Paragraph(strength), Paragraph(limits)]

    def sheets(self) -> Sequence[ResultTable]:
        return [*([self.overview()] if self._walls.rows else []), *(self._formula.sheets() if self._formula else [])]

    def hazard(self) -> Hazard:
        walls, shared = self._walls, self._formula.cautions() if self._formula else []
        return Hazard(
            walls,
            walls.grade,
            walls.governing,
            lambda section: sentences(*(caution.text for caution in (*walls.cautions(section), *shared))),
            walls.advice,
            lambda section: bool(walls.possibility[section] > 0),
            decided=lambda section: walls.verdict(section) is not None,
            order=lambda section: float(walls.order[section]),
            signs=walls.signs,
        )

    def to_json(self) -> dict[str, Any]:
        walls = self._walls

        def judged(section: int) -> dict[str, Any]:
            own = walls.requirements[section]
            # For an undecided wall 0 reads as a pass. Scripts rely on it only for a plain thickness and one formula.
            told = walls.verdict(section) or (self._formula and isinstance(walls.entered(section), float))
            return {
                "grade": walls.verdict(section),
                "necessity_too_thin": float(walls.necessity[section]) if told else None,
                "possibility_too_thin": float(walls.possibility[section]) if told else None,
                "required": walls.required(section),
                "unread": [render(header, "en") for header in own.unread],
                "models": {
                    key: [one.low[0], one.high[0]] for key, one in (own.strength.models if own.strength else {}).items()
                },
            }

        unjudged = dict.fromkeys(
            ("grade", "necessity_too_thin", "possibility_too_thin", "required", "unread", "models")
        )
        sections = [
            {
                "name": render(name_of(walls.table, row), "en"),
                **{column.key: walls.table.cell(row, column.key) for column in (FROM, TO)},
                **(unjudged if (section := walls.section_of(item)) is None else judged(section)),
            }
            for item, row in enumerate(walls.rows)
        ]
        return {**(self._formula.to_json() if self._formula else NO_FORMULA), "sections": sections}
