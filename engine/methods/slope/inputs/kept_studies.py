"""A study is kept by the inputs that it rests on, so that it is made only once."""

from engine.base import cache
from engine.methods.slope.maths.study import ClassOutcome, Plan, Study
from engine.tables.table import Inputs


def _fingerprint(inputs: Inputs) -> str:
    """A blank column is the same as none, as it is after saving and opening."""
    columns = (
        (name, key, cells)
        for name, table in inputs.items()
        for key, cells in table.trimmed().columns.items()
        if any(cell is not None for cell in cells)
    )
    return "slope study " + "\n".join(sorted(map(repr, columns)))


def _restored(factors: cache.Arrays, plan: Plan, has_storm: bool) -> Study | None:
    rows = (plan.runs, 1) if has_storm else (1,)
    if [one.shape for one in factors] != [(count, len(soil.points)) for count in rows for soil in plan.classes]:
        return None
    count = len(plan.classes)
    outcomes = [*map(ClassOutcome, plan.classes, factors[:count])]
    if not has_storm:
        return Study(outcomes, sampled=False)
    dry = Study([*map(ClassOutcome, plan.classes, factors[count:])], sampled=False)
    return Study(outcomes, sampled=True, without_storm=dry)


class KeptStudies:
    """On the disk, and in memory too, since the disk may refuse them."""

    def __init__(self) -> None:
        self._recent: dict[str, Study] = {}

    def recall(self, inputs: Inputs, plan: Plan, has_storm: bool) -> Study | None:
        if not cache.is_in_use():
            return None
        key = _fingerprint(inputs)
        if study := self._recent.get(key):
            return study
        return _restored(factors, plan, has_storm) if (factors := cache.recall(key)) else None

    def keep(self, inputs: Inputs, study: Study) -> None:
        if cache.is_in_use():
            key, parts = _fingerprint(inputs), filter(None, (study, study.without_storm))
            self._recent = dict([*self._recent.items(), (key, study)][-cache.MOST_FILES :])
            cache.keep(key, [outcome.factors for part in parts for outcome in part.outcomes])
