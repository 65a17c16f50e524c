"""What a method tells the rules beyond its grade, and what the rules tell it back."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum

from engine.base.i18n import T, Text, Words, joined, render, sentences
from engine.presentation.blocks import Finding
from engine.presentation.severity import Severity
from engine.site.stretches import Stretch


@dataclass(frozen=True, slots=True)
class Signs:
    """Of one section. Words name a value, and are empty where there is nothing to say."""

    stretch: Stretch | None = None
    date: datetime.datetime | None = None
    unknowns: Words = ""  # blanks that at their worst call for a stop
    extreme: bool = False  # these values, or milder ones, are in the worst grade
    milder_stops: bool = False  # milder values get a grade that calls for a stop
    reach: float = 0  # how far away it still counts, where that is farther than the rules say
    wall_to_spare: tuple[float, float] | None = None  # of a wall that passes: its thickness, and its margin
    worst_inflow: Words = ""
    rock_unknown: bool = False
    rock_may_be_weak: bool = False  # in its worst state by something other than a class, so perhaps Ⅴ or Ⅵ
    full_face: bool | None = False  # None where the method is not known
    wet: bool = False  # in one of the two worse states
    water_not_understood: bool = False
    geology_worst: bool | None = False  # None where only blanks could make it so
    worst_practice: Words = ""
    alarm: Words = ""  # of a monitoring point; `date` is then when it was last raised
    caution: Words = ""  # it holds no face, but the crew should know


@dataclass(frozen=True, slots=True)
class Record:
    """What somebody saw or did, by a row of a method's own table. It stands even after a later row."""

    item: int
    history: Sequence[int]  # the items of the same section
    date: datetime.datetime | None
    is_look: bool  # it says something of the ground
    collapse: Words = ""
    gushing: bool = False
    full_face_in_worst_geology: bool = False  # on a row that is no longer the latest


class Decision(IntEnum):
    PROCEED = 0
    NOT_CLEARED = 1
    STOP = 2

    @property
    def key(self) -> str:
        return self.name.lower()


@dataclass(frozen=True, slots=True)
class Reason:
    rule: str
    message: Words
    remedy: Words
    finding: Words = ""  # the message without its place and date


@dataclass(frozen=True, slots=True)
class Verdict:
    """On a row. Only a face is ever told to proceed, since that rests on more than any row."""

    decision: Decision = Decision.PROCEED
    explain: Callable[[], Sequence[Reason]] = tuple  # called late, since a long table's reasons would fill the memory
    lifted: Words = ""  # by whom or why, where objections no longer count
    released: Decision = Decision.PROCEED  # the worst that a release has lifted

    @property
    def reasons(self) -> Sequence[Reason]:
        return self.explain() if self.decision else ()

    @property
    def words(self) -> Text:
        if self.decision is Decision.PROCEED:
            return T("Lifted") if self.lifted else T("No objection")
        return T("Stop and correct") if self.decision is Decision.STOP else T("Not cleared")

    @property
    def remedy(self) -> Words:
        return sentences(*dict.fromkeys(reason.remedy for reason in self.reasons))

    def findings(self) -> list[Finding]:
        severity = {Decision.STOP: Severity.EXTREME, Decision.NOT_CLEARED: Severity.HIGH}.get(self.decision)
        text = joined((self.words, sentences(*(reason.message for reason in self.reasons), self.lifted)), ": ")
        return [Finding(text, severity, self.remedy)] if self.reasons or self.lifted else []

    def reasons_json(self) -> list[dict[str, str]]:
        return reasons_json(self.reasons)


def reasons_json(reasons: Sequence[Reason]) -> list[dict[str, str]]:
    return [{"rule": one.rule, "message": render(sentences(one.message, one.remedy), "en")} for one in reasons]
