"""A row's place on the risk matrix: as its method's result proposes it, and as the engineer has rated it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from engine.base.i18n import T, Words, joined
from engine.base.problems import Problem
from engine.clearance.entries import Entry
from engine.methods.risk.inputs.labels import label_of
from engine.methods.risk.inputs.matrix import Matrix, RiskLevel
from engine.methods.risk.inputs.register_columns import (
    CLOSE_OUT,
    CLOSED,
    DUE,
    INITIAL,
    REASON,
    REGISTER_SHEET,
    RESIDUAL,
    STATUS,
)
from engine.methods.risk.inputs.scheme import Scheme
from engine.presentation.severity import Severity
from engine.project.register_table import PROPOSED_THEN, RATED_FROM, RATED_ON, RATED_TO
from engine.site.places import Place
from engine.tables.columns import Cell, Column, number

Classes = tuple[int, int]  # of likelihood and loss
_Own = Mapping[str, Cell]
_STALE = T("result, stretch or matrix has changed since this was rated, so no lower class counts. Rate it again")
_FORMER = T("this number was given on another matrix")
_SLACK = 1  # m, by which a stretch may grow and keep its rating
_NO_REASON = T("a class below the proposed one counts only with a reason")
_NO_CLOSE_OUT = T("closed counts only with a close-out")


@dataclass(frozen=True, slots=True)
class Rating:
    matrix: Matrix
    proposed: Classes
    initial: Classes
    residual: Classes
    by_engineer: bool = False
    is_closed: bool = False
    is_readable: bool = True
    notes: Sequence[Words] = ()

    @property
    def before(self) -> RiskLevel:
        return self.matrix.level(*self.initial)

    @property
    def after(self) -> RiskLevel:
        return self.matrix.level(*self.residual)

    @property
    def worst(self) -> RiskLevel:
        return max(self.before, self.after, key=self.matrix.levels.index)

    @property
    def standing(self) -> RiskLevel:
        """Measures that are only planned lower nothing."""
        return self.after if self.is_closed else self.worst

    @property
    def is_raised(self) -> bool:
        """Above what was proposed."""
        return self.worst.severity > self.matrix.level(*self.proposed).severity

    def words(self, classes: Classes) -> Words:
        return joined((self.matrix.likelihood.name(classes[0]), self.matrix.loss.name(classes[1])), " × ")


def _results(entry: Entry) -> tuple[str, ...]:
    """A release does not change what the ground was like before the measures."""
    verdict = entry.unrated or entry.verdict
    held = max(verdict.decision, verdict.released)
    severity = Severity.SLIGHT if entry.severity is None else entry.severity
    return (severity.key, held.key) if held else (severity.key,)


def proposal(scheme: Scheme, entry: Entry) -> Classes | None:
    if not (scheme.matrix and entry.hazard) or entry.section is None:
        return None
    if entry.hazard.classes:
        return entry.hazard.classes(entry.section)
    if entry.hazard.probability:
        return scheme.likelihood_of(entry.hazard.probability(entry.section)), scheme.proposed(entry.kind, ())[1]
    return scheme.proposed(entry.kind, _results(entry))


def has_classes(own: _Own) -> bool:
    return any(own.get(column.key) for column in (*INITIAL, *RESIDUAL))


class _Reader:
    def __init__(self, matrix: Matrix, own: _Own) -> None:
        self._is_of_another_matrix = own.get(RATED_ON) not in (None, matrix.mark)
        self._axes, self._own = (matrix.likelihood, matrix.loss), own
        self.faults: list[Words] = []
        self.refused = False  # a class was given that is lower than it may be

    def classes(self, columns: Sequence[Column], otherwise: Classes, may_lower: bool) -> Classes:
        found = []
        for axis, column, usual in zip(self._axes, columns, otherwise, strict=True):
            given = axis.find(cell := self._own.get(column.key))
            if self._is_of_another_matrix and cell and not label_of(cell).words:
                given = None  # its number may run the other way
            if given is None and cell is not None:
                self.faults.append(
                    joined((column.name, _FORMER if axis.find(cell) is not None else axis.fault(cell)), ": ")
                )
            is_refused = given is not None and given < usual and not may_lower
            self.refused |= is_refused
            found.append(usual if given is None or is_refused else given)
        return found[0], found[1]

    def has_lapsed(self, proposed: Classes, place: Place | None) -> bool:
        start, end = (number(self._own, key, side * math.inf) for key, side in ((RATED_FROM, -1), (RATED_TO, 1)))
        if self._is_of_another_matrix or (place and (place.start < start - _SLACK or place.end > end + _SLACK)):
            return True
        then = ((axis, self._own.get(key)) for axis, key in zip(self._axes, PROPOSED_THEN, strict=True))
        found = [axis.find(cell) if cell else now for (axis, cell), now in zip(then, proposed, strict=True)]
        return any(old is None or old < now for old, now in zip(found, proposed, strict=True))


def rate(scheme: Scheme, entry: Entry, own: _Own) -> Rating | None:
    """None for a row that was not assessed: it may be the worst of all."""
    if (proposed := proposal(scheme, entry)) is None or scheme.matrix is None:
        return None
    if not own:
        return Rating(scheme.matrix, proposed, proposed, proposed, entry.is_listed)
    return _rated(scheme.matrix, proposed, own, entry.place, entry.is_listed)


def rate_alone(matrix: Matrix, own: _Own) -> Rating:
    """An entry whose row has gone, by what was proposed then."""
    axes = zip((matrix.likelihood, matrix.loss), PROPOSED_THEN, strict=True)
    likelihood, loss = (axis.find(own.get(key)) or 0 for axis, key in axes)
    return _rated(matrix, (likelihood, loss), own, None, False)


def _rated(matrix: Matrix, proposed: Classes, own: _Own, place: Place | None, is_listed: bool) -> Rating:
    reader = _Reader(matrix, own)
    is_stale = has_classes(own) and reader.has_lapsed(proposed, place)
    says_closed, has_close_out = own.get(STATUS.key) == CLOSED, bool(own.get(CLOSE_OUT.key))
    initial = reader.classes(INITIAL, proposed, may_lower=bool(own.get(REASON.key)) and not is_stale)
    notes: list[Words] = []
    if is_stale:
        notes.append(_STALE)
    elif reader.refused:
        notes.append(_NO_REASON)
    residual = reader.classes(RESIDUAL, initial, may_lower=not is_stale)
    if says_closed and not has_close_out:
        notes.append(_NO_CLOSE_OUT)
    return Rating(
        matrix,
        proposed,
        initial,
        residual,
        by_engineer=is_listed or has_classes(own),
        is_closed=says_closed and has_close_out and not is_stale,
        is_readable=not reader.faults,
        notes=[*notes, *reader.faults],
    )


def class_faults(matrix: Matrix | None, own: _Own, row: int = 0) -> list[Problem]:
    axes = (matrix.likelihood, matrix.loss) * 2 if matrix else ()
    return [
        REGISTER_SHEET.problem(row, column.key, axis.fault(cell))
        for column, axis in zip((*INITIAL, *RESIDUAL), axes, strict=False)
        if (cell := own.get(column.key)) and axis.find(cell) is None
    ]


def faults_of(scheme: Scheme, entry: Entry, own: _Own) -> list[Problem]:
    """A form takes nothing that the register would only warn of."""
    problems = [REGISTER_SHEET.problem(0, c.key, fault[0]) for c in (DUE, STATUS) if (fault := c.fault(own.get(c.key)))]
    notes = rating.notes if (rating := rate(scheme, entry, own)) else ()
    needed = ((REASON, _NO_REASON), (CLOSE_OUT, _NO_CLOSE_OUT))
    problems += [REGISTER_SHEET.problem(0, column.key, note) for column, note in needed if note in notes]
    return [*class_faults(scheme.matrix, own), *problems]
