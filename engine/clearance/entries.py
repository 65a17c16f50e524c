"""What every method has found, place by place and worst first."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from engine.base.i18n import T, Words
from engine.base.progress import Progress
from engine.methods.catalogue import METHODS
from engine.methods.common.hazard import Hazard
from engine.methods.common.method import Assessment, Method
from engine.methods.common.sections import chainage_of, name_of
from engine.presentation.severity import Grade, Severity
from engine.site.hazards import HazardKind
from engine.site.places import Place, place_of
from engine.tables.spec import FROM, SECTION, TO, TUBE

Assessments = Mapping[str, Assessment]  # by method, for those that have data
NOT_ASSESSED = T("not assessed")


@dataclass(frozen=True, slots=True)
class Entry:
    method: Method
    hazard: Hazard | None  # None where the method's inputs give no result at all
    row: int
    section: int | None  # None where the row has no grade
    grade: Grade | Words
    place: Place | None
    identity: tuple[object, ...]  # what the user's entries are filed under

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
        return max(self.severity, Severity.HIGH) + 0.25 if self.stops else self.severity

    @property
    def name(self) -> Words:
        return (self.hazard.name or name_of(self.hazard.rows.table, self.row)) if self.hazard else T("all")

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


def _entries_of(method: Method, assessment: Assessment, progress: Progress) -> Iterator[Entry]:
    if not assessment.result:
        yield Entry(method, None, 0, None, NOT_ASSESSED, None, (method.key,))
        return
    if not (hazard := assessment.result.hazard()):
        return
    left_out, seen, table = set(hazard.left_out), Counter[object](), hazard.rows.table
    for item, row in enumerate(progress.track(hazard.rows.rows, len(hazard.rows.rows))):
        if item not in left_out:
            name, *where = (table.cell(row, column.key) for column in (SECTION, FROM, TO, TUBE))
            place, section = place_of(*where), hazard.rows.section_of(item)
            identity = (method.key, name, *((place.tube, place.start, place.end) if place else where))
            seen[identity] += 1
            grade = NOT_ASSESSED if section is None else hazard.grade(section)
            yield Entry(method, hazard, row, section, grade, place, (*identity, seen[identity]))


def list_entries(assessments: Assessments, progress: Progress) -> list[Entry]:
    found = [
        entry
        for key, one in assessments.items()
        if METHODS[key].hazard
        for entry in _entries_of(METHODS[key], one, progress)
    ]
    return sorted(found, key=lambda entry: -entry.rank)
