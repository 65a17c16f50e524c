"""How a site rates a risk: its matrix, the classes that a result proposes, and the measures that a level does."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from engine.base.i18n import T, Words, as_sentence, spellings
from engine.base.memo import by_identity
from engine.base.problems import Problem, has_errors
from engine.methods.risk.inputs import presets, stock_measures, tables
from engine.methods.risk.inputs.matrix import Axis, Matrix, read_matrix
from engine.methods.risk.inputs.tables import HAZARD, LIBRARY, LIKELIHOODS, PROPOSALS, RESULT
from engine.presentation.severity import Severity
from engine.site.hazards import HazardKind, listed_kind
from engine.tables.columns import Cell
from engine.tables.numbers import fold
from engine.tables.table import Inputs, Table

KEY = "risk"  # of the topic
BLANK: Inputs = {
    **{spec.key: spec.blank_form() if spec.form_heading else Table() for spec in tables.SPECS},
    tables.MATRIX.key: presets.matrix(),
    tables.LEVELS.key: presets.levels(),
    LIKELIHOODS.key: presets.likelihoods(),
    tables.LOSSES.key: presets.losses(),
    PROPOSALS.key: presets.proposals(),
    LIBRARY.key: stock_measures.library(),
}
PLACEHOLDER = T(
    "The risk matrix is this program's placeholder, and is taken from no standard. Import the contract's own before "
    "the report is submitted."
)
_Record = Mapping[str, Cell]


@dataclass(frozen=True)
class Measure:
    text: Words
    owner: Words


def _is_of(record: _Record, kind: HazardKind) -> bool:
    own = listed_kind(record.get(HAZARD.key))
    return HAZARD.key in record and own.key == kind.key and fold(str(own.name)) == fold(str(kind.name))


def _measures(records: Sequence[_Record]) -> list[Measure]:
    text, owner = (LIBRARY.by_key[key] for key in ("measure", "owner"))
    return [Measure(as_sentence(text.words(one.get(text.key))), owner.words(one.get(owner.key))) for one in records]


class Scheme:
    """With a fault in the matrix it rates nothing, so that no level is shown that may be wrong."""

    def __init__(self, inputs: Inputs) -> None:
        matrix, self.problems = read_matrix(inputs)
        self.is_placeholder = inputs[tables.MATRIX.key] == BLANK[tables.MATRIX.key]
        self._proposals = [record for _, record in inputs[PROPOSALS.key].records()]
        self.problems += PROPOSALS.check(inputs[PROPOSALS.key])
        if matrix:
            self.problems += [*self._unknown_classes(matrix, inputs[PROPOSALS.key]), *_falling(matrix.likelihood)]
        self.matrix = None if has_errors(self.problems) else matrix
        self.problems += (faults := LIBRARY.check(inputs[LIBRARY.key]))
        faulty = {one.row for one in faults}
        self._library = [record for row, record in inputs[LIBRARY.key].records() if row not in faulty]
        self.proposed, self.measures = cache(self._proposed), cache(self._measures_for)

    def _class(self, axis: Axis, cell: Cell) -> int | None:
        """A site's matrix may have one of our words at another rank, so ours go by name only if it has them all."""
        ours = [own for one in self._proposals if axis.by_rank(own := one.get(axis.column.key)) is not None]
        return axis.by_rank(cell) if cell in ours and None in map(axis.find, ours) else axis.find(cell)

    def _unknown_classes(self, matrix: Matrix, table: Table) -> Iterator[Problem]:
        for row, record in table.records():
            for axis in (matrix.likelihood, matrix.loss):
                if (cell := record.get(axis.column.key)) and self._class(axis, cell) is None:
                    yield PROPOSALS.problem(row, axis.column.key, axis.fault(cell))

    def _proposed_on(self, axis: Axis, kind: HazardKind, result: str, preset: int) -> int:
        """By the rows that say most of the hazard and the result; of several, the worst."""
        found = [
            (HAZARD.key in one, RESULT.key in one, self._class(axis, one[axis.column.key]))
            for one in self._proposals
            if axis.column.key in one and one.get(RESULT.key) in (None, result)
            if HAZARD.key not in one or _is_of(one, kind)
        ]
        return (max(found)[2] if found else axis.by_rank(axis.column.stock[preset].message)) or 0

    def _proposed(self, kind: HazardKind, results: tuple[str, ...]) -> tuple[int, int]:
        """The likelihood and the loss, by the worst of a row's results."""
        assert self.matrix
        down, across = self.matrix.likelihood, self.matrix.loss
        return (
            max((self._proposed_on(down, kind, one, presets.PROPOSED_LIKELIHOODS[one]) for one in results), default=0),
            max(self._proposed_on(across, kind, one, presets.PROPOSED_LOSS) for one in results or ("",)),
        )

    def likelihood_of(self, probability: float) -> int:
        """By the site's limits if it gives them all, and otherwise by ours."""
        assert self.matrix
        axis = self.matrix.likelihood
        if limits := _limits(axis):
            return bisect_right(limits[1:], probability)
        return axis.by_rank(presets.LIKELIHOODS[bisect_right(presets.FROM_PROBABILITY[1:], probability)].message) or 0

    def _measures_for(self, kind: HazardKind, severity: Severity) -> list[Measure]:
        """Those of the highest level that it reaches. There, the hazard's own take the place of the general ones."""
        fitting = [
            ((Severity[str(one.get("severity", "slight")).upper()], HAZARD.key in one), one)
            for one in self._library
            if "cause" not in one and (HAZARD.key not in one or _is_of(one, kind))
        ]
        ranks = [rank for rank, _ in fitting if rank[0] <= severity]
        best = {max(own) for own in (ranks, [rank for rank in ranks if rank[1]]) if own}
        return _measures([one for rank, one in fitting if rank in best])

    def against(self, *names: Words) -> list[Measure]:
        """The measures for a cause, by any of its names."""
        known, column = {fold(one) for name in names for one in spellings(name)} - {""}, LIBRARY.by_key["cause"]
        return _measures([r for r in self._library if known & {*map(fold, spellings(column.words(r.get("cause"))))}])


def _limits(axis: Axis) -> list[float]:
    limits = [cell for one in axis.records if isinstance(cell := one.get("probability"), float)]
    return limits if len(limits) == len(axis) else []


def _falling(axis: Axis) -> Iterator[Problem]:
    if any(high <= low for low, high in pairwise(_limits(axis))):
        yield LIKELIHOODS.problem(0, "probability", T("it must rise with the classes of the matrix."))


@by_identity
def scheme_of(inputs: Inputs) -> Scheme:
    return Scheme(inputs)
