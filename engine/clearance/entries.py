"""What every method has found, place by place and worst first."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from engine.base.i18n import T, Words
from engine.base.progress import Progress
from engine.clearance.assessing import Assessments
from engine.methods.common.hazard import Hazard
from engine.methods.common.method import Assessment, Method
from engine.methods.common.sections import chainage_of, name_of
from engine.presentation.severity import Grade, Severity
from engine.project.topics import TOPICS
from engine.site.hazards import HazardKind
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.columns import Cell
from engine.tables.spec import FROM, SECTION, TO, TUBE

NOT_ASSESSED = T("not assessed")


@dataclass(frozen=True, slots=True)
class Entry:
    method: Method
    hazard: Hazard | None  # None where the method's inputs give no result at all
    item: int
    section: int | None  # None where the row has no grade
    grade: Grade | Words
    place: Place | None

    @property
    def row(self) -> int:
        return self.hazard.rows.rows[self.item] if self.hazard else 0

    @property
    def identity(self) -> str | None:
        return self.hazard.rows.table.id_of(self.row) if self.hazard else None

    @property
    def own_name(self) -> Cell:
        return self.hazard.rows.table.cell(self.row, SECTION.key) if self.hazard else None

    @property
    def is_stretch(self) -> bool:
        return (
            self.hazard is not None and self.hazard.first_stretch is not None and self.row >= self.hazard.first_stretch
        )

    @property
    def order(self) -> tuple[float, float]:
        """Lowest for the worst. Methods order their own sections each in its way."""
        return -self.rank, self.hazard.order(self.section) if self.hazard and self.section is not None else 0

    @property
    def kind(self) -> HazardKind:
        assert self.method.hazard
        return self.method.hazard

    @property
    def severity(self) -> Severity | None:
        return self.grade.severity if isinstance(self.grade, Grade) else None

    @property
    def rank(self) -> float:
        """What is not assessed may be the worst of all, so only an extreme grade comes before it."""
        if self.section is None:
            return Severity.EXTREME - 0.5
        if self.severity is None:
            return Severity.MODERATE - 0.5
        if not self.decided and not self.stops:
            return self.severity - 0.1
        return max(self.severity, Severity.HIGH) + 0.25 if self.stops else self.severity

    @property
    def name(self) -> Words:
        return (self.hazard.name or name_of(self.hazard.rows.table, self.row)) if self.hazard else T("all")

    @property
    def short_name(self) -> Words:
        """Beside the chainage."""
        return "" if self.name == self.chainage else self.name

    @property
    def chainage(self) -> str:
        return chainage_of(self.hazard.rows.table, self.row) if self.hazard else ""

    @property
    def grade_words(self) -> Words:
        return self.grade.label if isinstance(self.grade, Grade) else self.grade

    @property
    def stops(self) -> bool:
        return self.hazard is not None and self.section is not None and self.hazard.stop(self.section)

    @property
    def decided(self) -> bool:
        return self.hazard is not None and self.section is not None and self.hazard.decided(self.section)

    @property
    def decision(self) -> Words:
        return T("stop") if self.stops else "" if self.decided else T("not decided")

    def _told(self, part: Callable[[Hazard], Callable[[int], Words]], otherwise: Words = "") -> Words:
        return part(self.hazard)(self.section) if self.hazard and self.section is not None else otherwise

    @property
    def drivers(self) -> Words:
        return self._told(lambda hazard: hazard.drivers)

    @property
    def warnings(self) -> Words:
        return self._told(lambda hazard: hazard.warnings)

    @property
    def measures(self) -> Words:
        return self._told(lambda hazard: hazard.measures, T("Mend the cells listed as problems."))


def _entries_of(method: Method, assessment: Assessment, site: Site, progress: Progress) -> Iterator[Entry]:
    if not assessment.result:
        yield Entry(method, None, 0, None, NOT_ASSESSED, None)
        return
    if not (hazard := assessment.result.hazard()):
        return
    left_out, table = set(hazard.left_out), hazard.rows.table
    for item, row in enumerate(progress.track(hazard.rows.rows, len(hazard.rows.rows))):
        if item not in left_out:
            place = site.alignment.place(*(table.cell(row, column.key) for column in (FROM, TO, TUBE)))
            section = hazard.rows.section_of(item)
            yield Entry(
                method, hazard, item, section, NOT_ASSESSED if section is None else hazard.grade(section), place
            )


def list_entries(site: Site, assessments: Assessments, progress: Progress) -> list[Entry]:
    found = [
        entry
        for key, one in assessments.items()
        if TOPICS[key].hazard
        for entry in sorted(_entries_of(TOPICS[key], one, site, progress), key=lambda entry: entry.order)
    ]
    return sorted(found, key=lambda entry: -entry.rank)
