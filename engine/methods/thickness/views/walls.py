"""The measured walls, each against its own requirement."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.i18n import T, Text, Words, sentences
from engine.methods.common.graded import GradedRows
from engine.methods.common.signs import Signs
from engine.methods.thickness.inputs.tables import RADIUS, WALL
from engine.methods.thickness.inputs.walls import Requirement
from engine.methods.thickness.maths.margins import rounded_up
from engine.methods.thickness.views import plots
from engine.presentation.blocks import Block, Caution, Finding, Paragraph, ResultTable
from engine.presentation.figures import Rule
from engine.presentation.severity import Grade, Severity
from engine.tables.columns import Cell
from engine.tables.ranges import show_ends
from engine.uncertainty.arrays import Array

ENOUGH, POSSIBLY_NOT, NOT_ENOUGH = "enough", "possibly_not_enough", "not_enough"
MODEL_NAMES = {
    "punching": T("punching"),
    "clamped": T("clamped plate"),
    "supported": T("simply supported plate"),
    "beam": T("fixed beam"),
    "pillar": T("coal-mine pillar"),
}
_STRAINED = T(
    "The wall would be as thick as it is wide, where plate theory is strained. Have it checked by other means."
)


@dataclass(frozen=True)
class Walls(GradedRows):
    requirements: Sequence[Requirement]  # by section

    @cached_property
    def thickness(self) -> Array:
        """The thinner end of a range."""
        return np.array([(WALL.ends(self.entered(section)) or (0.0,))[0] for section in range(len(self.items))])

    def entered(self, section: int) -> Cell:
        return self.table.cell(self.rows[self.items[section]], WALL.key)

    @cached_property
    def _found(self) -> Array:
        """By section: the necessity and the possibility that it is too thin, and the most that may be required."""
        found = np.zeros((len(self.items), 3))
        sharing: dict[int, list[int]] = {}
        for section, requirement in enumerate(self.requirements):
            sharing.setdefault(id(requirement), []).append(section)
        for sections in sharing.values():
            for stairs in self.requirements[sections[0]].staircases:
                own = np.column_stack(
                    [*stairs.above(self.thickness[sections]), np.full(len(sections), rounded_up(stairs.high[0]))]
                )
                found[sections] = np.maximum(found[sections], own)
        return found

    @property
    def necessity(self) -> Array:
        return self._found[:, 0]

    @property
    def possibility(self) -> Array:
        return self._found[:, 1]

    @property
    def _most_required(self) -> Array:
        return self._found[:, 2]

    @cached_property
    def order(self) -> Array:
        """Lowest for the worst: those that fail, those that are not decided, and the others, each by its margin."""
        kinds = np.where(self.possibility > 0, 0, [1 + one.can_pass for one in self.requirements])
        return np.asarray(4 * kinds - self.necessity + np.arctan(self.thickness - self._most_required) / 2)

    def verdict(self, section: int) -> str | None:
        """None while it is not decided."""
        if self.possibility[section] == 0:
            return ENOUGH if self.requirements[section].can_pass else None
        return NOT_ENOUGH if self.necessity[section] == 1 else POSSIBLY_NOT

    def required(self, section: int) -> tuple[float, float] | None:
        return self.requirements[section].ends if self.verdict(section) else None

    def margin(self, section: int) -> float | None:
        return float(self.thickness[section] - self._most_required[section]) if self.verdict(section) else None

    def grade(self, section: int) -> Grade | Text:
        if not (verdict := self.verdict(section)):
            return T("not decided")
        possibly = T("possibly not enough (Π = {possibility:.3g})", possibility=self.possibility[section])
        return {
            ENOUGH: Grade("", T("certainly enough"), Severity.LOW),
            POSSIBLY_NOT: Grade("", possibly, Severity.HIGH),
            NOT_ENOUGH: Grade("", T("certainly not enough"), Severity.EXTREME),
        }[verdict]

    def governing(self, section: int) -> Words:
        own = self.requirements[section]
        if not self.verdict(section):
            return ""
        if own.strength and own.strength.required.high[0] == own.ends[1]:
            return MODEL_NAMES[own.strength.governing]
        return T("the site's formula") if own.model and own.model.is_sites_own else T("the paper's formula")

    def advice(self, section: int) -> Text:
        texts = {
            ENOUGH: T(
                "Keep probing ahead, and stop well before the wall is down to {certain:.3f} m.",
                certain=self._most_required[section],
            ),
            POSSIBLY_NOT: T("Do not advance. Lower the water pressure or grout, or measure to narrow the answer."),
            NOT_ENOUGH: T("Stop, and withdraw the crew from the face. Build a plug wall, then drain and grout."),
        }
        return sentences(texts.get(self.verdict(section) or "", ""), self.requirements[section].wanted)

    def finding(self, section: int) -> Finding:
        grade, required = self.grade(section), self.required(section)
        text = T(
            "{name}: a wall of {wall:g} m is {verdict}.",
            name=self.full_name(section),
            wall=self.thickness[section],
            verdict=grade.label if isinstance(grade, Grade) else grade,
        )
        if required:
            needs = T(
                "It needs {range} m; {model} governs.",
                range=show_ends(*map(rounded_up, required)),
                model=self.governing(section),
            )
            text = sentences(text, needs)
        return Finding(text, grade.severity if isinstance(grade, Grade) else None, self.advice(section))

    def cautions(self, section: int) -> list[Caution]:
        own = self.requirements[section]
        return (
            [Caution(_STRAINED)] if own.strength and own.strength.required.high[0] >= 2 * own.values[RADIUS][0] else []
        )

    def signs(self, section: int) -> Signs:
        """A face must not come nearer to a wall that fails than that wall needs to be thick."""
        own = self.requirements[section]
        reach = own.ends[1] if own.staircases else 0
        verdict = self.verdict(section)
        by_advice = own.unread and not verdict  # it says to rename the column, where the rule would say to enter it
        unknowns = "" if own.can_pass or by_advice else own.missing
        spare = (float(self.thickness[section]), self.margin(section) or 0) if verdict == ENOUGH else None
        return Signs(unknowns=unknowns, extreme=verdict == NOT_ENOUGH, reach=reach, wall_to_spare=spare)

    def wall_rule(self, section: int) -> Rule:
        return Rule(T("the wall, {wall:g} m", wall=self.thickness[section]), float(self.thickness[section]))

    def strength_blocks(self, section: int) -> list[Block]:
        own = self.requirements[section]
        if not (strength := own.strength):
            return []
        rows = [(column.title, show_ends(*ends), own.origins[column]) for column, ends in own.values.items()]
        values = ResultTable.of("", [T("Parameter"), T("Value"), T("Source")], rows)
        if not self.verdict(section):  # bars that end short of the wall would look like a pass
            bound = T(
                "What is known calls for {least:g} m. That is only a lower bound: the wall may need more.",
                least=self._most_required[section],
            )
            return [Paragraph(bound), values]
        whole = strength.complete and not own.unread
        governing = strength.governing if whole and strength.required.high[0] == own.ends[1] else None
        names = {
            key: T("{model} (governs)", model=name) if key == governing else name for key, name in MODEL_NAMES.items()
        }
        total = T("required") if governing else T("required (lower bound)")
        stairs = {names[key]: one for key, one in strength.models.items()} | {total: strength.required}
        return [
            plots.side_by_side(stairs, self.wall_rule(section)),
            Paragraph(
                T("Required is the governing model plus the blast-damaged zone, and at least the least thickness.")
            ),
            values,
        ]
