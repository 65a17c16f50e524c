"""What every method has found, place by place and worst first."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from engine.base.i18n import T, Words, render, sentences
from engine.base.progress import Progress
from engine.clearance.judge import Judge
from engine.methods.common.hazard import Hazard
from engine.methods.common.method import Method
from engine.methods.common.sections import chainage_of, name_of
from engine.methods.common.signs import Decision, Verdict
from engine.presentation.drawing import Jump
from engine.presentation.severity import Grade, Severity
from engine.site.hazards import HazardKind
from engine.site.places import Place
from engine.tables.columns import Cell
from engine.tables.spec import SECTION

NOT_ASSESSED = T("not assessed")


@dataclass(frozen=True, slots=True)
class Entry:
    method: Method
    hazard: Hazard | None  # None where the method's inputs give no result at all
    item: int
    section: int | None  # None where the row has no grade
    grade: Grade | Words
    place: Place | None
    verdict: Verdict
    unrated: Verdict | None = None  # the verdict before the rule on ratings, where that has changed it
    joined_chainage: str = ""  # of a line of the register that stands for several stretches

    @property
    def row(self) -> int:
        return self.hazard.rows.rows[self.item] if self.hazard else 0

    @property
    def identity(self) -> str | None:
        return self.hazard.rows.table.id_of(self.row) if self.hazard else None

    @property
    def own_name(self) -> Cell:
        if self.hazard and self.hazard.kind:
            return render(self.kind.name, "en")
        return self.hazard.rows.table.cell(self.row, SECTION.key) if self.hazard else None

    @property
    def is_stretch(self) -> bool:
        return (
            self.hazard is not None and self.hazard.first_stretch is not None and self.row >= self.hazard.first_stretch
        )

    @property
    def is_past(self) -> bool:
        return bool(self.section is not None and self.hazard and self.hazard.is_past(self.section))

    @property
    def order(self) -> tuple[float, float]:
        """Lowest for the worst. Methods order their own sections each in its way."""
        return -self.rank, self.hazard.order(self.section) if self.hazard and self.section is not None else 0

    @property
    def kind(self) -> HazardKind:
        assert self.method.hazard
        return self.hazard.kind(self.row) if self.hazard and self.hazard.kind else self.method.hazard

    @property
    def severity(self) -> Severity | None:
        return self.grade.severity if isinstance(self.grade, Grade) else None

    @property
    def rank(self) -> float:
        """What is not assessed may be the worst of all, so only an extreme grade comes before it."""
        if self.section is None:
            return Severity.EXTREME - 0.5
        if self.stops:
            return max(self.severity or 0, Severity.HIGH) + 0.25
        if self.severity is None:
            return Severity.MODERATE - (0.5 if self.verdict.decision or not self.verdict.lifted else 2)
        return self.severity if self.decided else max(self.severity, Severity.MODERATE) + 0.1

    @property
    def name(self) -> Words:
        if self.hazard and self.hazard.kind:
            return self.kind.name
        if self.joined_chainage and not self.own_name:
            return self.joined_chainage
        return (self.hazard.name or name_of(self.hazard.rows.table, self.row)) if self.hazard else T("all")

    @property
    def short_name(self) -> Words:
        """Beside the chainage."""
        return "" if self.name in (self.chainage, self.kind.name) else self.name

    @property
    def chainage(self) -> str:
        return self.joined_chainage or (chainage_of(self.hazard.rows.table, self.row) if self.hazard else "")

    @property
    def grade_words(self) -> Words:
        return self.grade.label if isinstance(self.grade, Grade) else self.grade

    @property
    def in_words(self) -> Grade | Words:
        """Without the method's numeral, which runs one way for water and the other for collapse."""
        return replace(self.grade, numeral="") if isinstance(self.grade, Grade) else self.grade

    @property
    def is_listed(self) -> bool:
        """By the engineer, with a rating and no method behind it."""
        return bool(self.hazard and self.hazard.classes)

    @property
    def jump(self) -> Jump:
        return Jump(self.method.key, self.hazard.item_in_tab(self.item) if self.hazard else 0)

    @property
    def stops(self) -> bool:
        return self.verdict.decision is Decision.STOP

    @property
    def decided(self) -> bool:
        return self.verdict.decision is not Decision.NOT_CLEARED

    @property
    def decision(self) -> Words:
        if self.stops:
            return T("stop")
        if not self.decided:
            return T("not cleared")
        return T("lifted") if self.verdict.lifted else ""

    def _told(self, part: Callable[[Hazard], Callable[[int], Words]], otherwise: Words = "") -> Words:
        return part(self.hazard)(self.section) if self.hazard and self.section is not None else otherwise

    @property
    def drivers(self) -> Words:
        return self._told(lambda hazard: hazard.drivers)

    @property
    def warnings(self) -> Words:
        """The rules' reasons, but for those that the grade says, and then the method's own."""
        reasons = [one.message for one in self.verdict.reasons if one.rule not in ("grade", "unknown", "bad_input")]
        return sentences(*reasons, self.verdict.lifted, self._told(lambda hazard: hazard.warnings))

    @property
    def measures(self) -> Words:
        return self._told(lambda hazard: hazard.measures, T("Mend the cells listed as problems."))


_UNUSABLE = Verdict(Decision.NOT_CLEARED)


def entries_of(method: Method, judge: Judge | None, progress: Progress) -> Iterator[Entry]:
    """With no judge, the method's inputs gave no result at all."""
    if judge is None:
        yield Entry(method, None, 0, None, NOT_ASSESSED, None, _UNUSABLE)
        return
    for item in progress.track(judge.items, len(judge.items)):
        section = judge.hazard.rows.section_of(item)
        grade = NOT_ASSESSED if section is None else judge.hazard.grade(section)
        yield Entry(method, judge.hazard, item, section, grade, judge.place(item), judge.verdict(item))
