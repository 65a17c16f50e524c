"""A wall's radius and pressure, where other cells than their own say that they are greater."""

from collections.abc import Iterator, Mapping

from engine.base.i18n import T, Text
from engine.methods.thickness.inputs.tables import CAVITY, CAVITY_RADIUS, HEAD, PRESSURE, RADIUS
from engine.tables.ranges import RangeColumn

Ends = tuple[float, float]
_MPA_PER_METRE = 0.00981


def implied(column: RangeColumn, own: Mapping[RangeColumn, Ends], span: float) -> Iterator[tuple[Ends, Text]]:
    """Each value that follows for the column, with where it comes from."""
    if column is PRESSURE and HEAD in own:
        yield (own[HEAD][0] * _MPA_PER_METRE, own[HEAD][1] * _MPA_PER_METRE), T("the head of water")
    if column is not RADIUS:
        return
    if span and RADIUS not in own:
        yield (span / 2, span / 2), T("half the tunnel's span")
    if CAVITY in own:
        yield (own[CAVITY][1] / 2, own[CAVITY][1] / 2), T("half the cavity's size")
    if CAVITY_RADIUS in own:
        yield (own[CAVITY_RADIUS][1], own[CAVITY_RADIUS][1]), T("the cavity's radius")
