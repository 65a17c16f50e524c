"""What an import of a line would give, beside the lines that are there."""

from collections.abc import Sequence

import numpy as np

from engine.base.i18n import T, joined, sentences
from engine.methods.common.cad.profile import Profile, lies_apart
from engine.methods.common.commands import LineSlot
from engine.presentation.blocks import Block, Caution, Finding, Paragraph
from engine.presentation.figures import Axis, Figure, Series, Style, padded
from engine.presentation.severity import Severity
from engine.uncertainty.arrays import Array


def _figure(points: Array, beside: Sequence[LineSlot]) -> Figure:
    """It frames the new line, which would be a dot beside lines that lie far off."""
    near = [slot for slot in beside if not lies_apart(points, np.array(slot.points))]
    x, levels = np.concatenate([points, *(slot.points for slot in near)]).T
    series = [
        *(Series(T("{line}, now", line=slot.name), Style.LINE, *np.array(slot.points).T) for slot in near),
        Series(T("from the drawing"), Style.LINE, points[:, 0], points[:, 1], Severity.EXTREME),
    ]
    axes = Axis("x (m)", padded(x, 0.02)), Axis(T("Level (m)"), padded(levels))
    return Figure("", *axes, series, height=250, to_scale=True)


def preview_of(profile: Profile | None, slot: LineSlot, slots: Sequence[LineSlot]) -> list[Block]:
    if profile is None:
        return [Paragraph(T("Choose a line in the list."))]
    points = profile.points
    if profile.refusal:
        return [Finding(profile.refusal, Severity.HIGH), _figure(points, ())]
    present, cautions = [one for one in slots if one.points], list(profile.cautions)
    if apart := [one.name for one in present if one is not slot and lies_apart(points, np.array(one.points))]:
        cautions.append(
            T("The line lies far from: {lines}. Check the unit and where its left end is.", lines=joined(apart))
        )
    extent = T(
        "{count} points, with x from {left:.2f} to {right:.2f} m and levels from {low:.2f} to {high:.2f} m.",
        count=len(points),
        left=points[0, 0],
        right=points[-1, 0],
        low=points[:, 1].min(),
        high=points[:, 1].max(),
    )
    summary = Finding(extent, None)
    notes = [Paragraph(sentences(*profile.notes, slot.loss))] if profile.notes or slot.loss else []
    return [summary, *map(Caution, cautions), *notes, _figure(points, present)]
