"""Made-up readings, which end today."""

import datetime
from collections.abc import Iterable, Sequence

from engine.base.clock import today
from engine.base.i18n import tr
from engine.methods.monitoring.inputs.tables import (
    ALLOWED,
    CHAINAGE,
    CONVERGENCE,
    CROWN,
    DATE,
    DISPLACEMENT,
    KIND,
    POINT,
)
from engine.tables.table import Table

_SETTLING = (0, 4.1, 7.3, 9.6, 11.2, 12.3, 13, 13.4, 13.6, 13.7)
_SLOWING = (0, 9.5, 17.2, 23.4, 28.3, 32, 34.6, 36.4, 37.5, 38.2)
_RUNNING_AWAY = (0, 14, 25.5, 34.2, 41, 46.3, 51.8, 58.9, 68.4, 81)


def _table(points: Iterable[tuple[str, str, Sequence[float]]]) -> Table:
    rows = [
        (tr("Illustrative {number}", number=number), at, str(today() - datetime.timedelta(age)), size, 100, kind)
        for number, (at, kind, sizes) in enumerate(points, 1)
        for age, size in zip(reversed(range(len(sizes))), sizes, strict=True)
    ]
    return Table.from_rows([column.key for column in (POINT, CHAINAGE, DATE, DISPLACEMENT, ALLOWED, KIND)], rows)


def one_of_each_level() -> Table:
    return _table(
        [("ZK12+340", CROWN, _SETTLING), ("ZK12+355", CONVERGENCE, _SLOWING), ("ZK12+370", CONVERGENCE, _RUNNING_AWAY)]
    )


def with_no_alarm() -> Table:
    return _table([("ZK12+340", CROWN, _SETTLING), ("ZK12+355", CONVERGENCE, _SLOWING)])
