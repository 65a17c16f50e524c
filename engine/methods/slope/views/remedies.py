"""The presentation of what would bring a slope up to its required factors."""

import math
from collections.abc import Iterator

from engine.base.i18n import T, Words, sentences
from engine.methods.slope.maths.case import Case
from engine.methods.slope.maths.remedies import Remedies, Remedy
from engine.methods.slope.views.plots import FACTOR
from engine.methods.slope.views.verdict import case_name, shown_factor
from engine.presentation.blocks import Block, Paragraph, ResultTable, Value

TITLE = T("What to do")
NOT_NEEDED = T("The required factors of safety are reached, so no remedy is worked out.")
_ABOUT = T(
    "Each remedy acts alone, on the slope as it is entered, and was checked by a full search in every load case. They "
    "are sizes to start a design from, with single values of the soil. Enter the design, and assess it again."
)


def _anchors(remedy: Remedy, dip: float) -> Words:
    if not remedy.check.is_met:
        return T("Anchors on the face are not enough, even with {force:g} kN/m.", force=remedy.amount)
    figures = {"force": remedy.amount, "dip": dip, "free": remedy.free_length}
    if math.isnan(remedy.free_length):
        return T(
            "Add anchors of {force:g} kN for each metre of slope, spread over the face at {dip:g}° below level, and "
            "bonded beyond the deepest slips.",
            **figures,
        )
    return T(
        "Add anchors of {force:g} kN for each metre of slope, spread over the face at {dip:g}° below level, and bonded "
        "beyond {free:g} m.",
        **figures,
    )


def _angle(remedy: Remedy, now: float, case: Case) -> Words:
    figures = {"angle": remedy.amount, "run": 1 / math.tan(math.radians(remedy.amount)), "now": now}
    if not remedy.check.is_met:
        return T("Cutting back is not enough at {angle:g}°, the flattest that fits the profile.", **figures)
    return sentences(
        T("Cut the face back from its toe to {angle:g}° overall (1:{run:.2f}), from {now:.0f}°.", **figures),
        T("Anchors whose heads are dug away are not counted.") if case.actions.anchors else "",
    )


def _drainage(remedy: Remedy) -> Words:
    if remedy.check.is_met:
        return T("Lower the whole water table by {depth:g} m.", depth=remedy.amount)
    return T("Lowering the water table is not enough, even to the base.")


def _described(found: Remedies, case: Case, dip: float) -> Iterator[tuple[Words, Remedy]]:
    if found.anchors:
        yield _anchors(found.anchors, dip), found.anchors
    if found.angle and found.face:
        yield _angle(found.angle, found.face.angle, case), found.angle
    if found.drainage:
        yield _drainage(found.drainage), found.drainage


def remedy_table(found: Remedies, case: Case, dip: float) -> ResultTable:
    rows: list[tuple[Value, ...]] = [
        (words, shown_factor(remedy.check), remedy.check.required, case_name(remedy.check))
        for words, remedy in _described(found, case, dip)
    ]
    return ResultTable.of(TITLE, [T("Remedy"), FACTOR, (T("Required"), ""), T("Tightest load case")], rows)


def remedy_blocks(found: Remedies, case: Case, dip: float) -> list[Block]:
    def outcome(remedy: Remedy) -> Words:
        check = remedy.check
        figures = {"factor": shown_factor(check), "when": case_name(check), "required": check.required}
        return T("That gives {factor:.3f} {when}, where {required:g} is required.", **figures)

    options: list[Block] = [Paragraph(sentences(words, outcome(one))) for words, one in _described(found, case, dip)]
    return [*options, Paragraph(_ABOUT if options else T("No remedy could be worked out for this slope."))]
