"""What a rule holds against a place."""

import datetime
from dataclasses import dataclass
from enum import Enum, auto

from engine.base.i18n import T, Words, joined
from engine.methods.common.signs import Decision, Reason
from engine.site.hazards import HazardKind
from engine.site.places import Place
from engine.site.rules_table import NOT_CLEARED, STOP
from engine.site.site import Site
from engine.tables.dates import show_date

RELEASE_IT = T("After treatment, enter a release.")


class Lifted(Enum):
    """By what, besides a change of the inputs."""

    BY_RELEASE = auto()
    BY_EXEMPTION = auto()  # what is not known cannot be released, but the hazard may not apply
    NEVER = auto()


@dataclass(frozen=True, slots=True)
class Objection:
    rule: str
    decision: Decision
    hazard: HazardKind
    finding: Words  # with the value
    remedy: Words
    lifted: Lifted = Lifted.BY_RELEASE
    place: Place | None = None
    name: Words = ""  # of its row, where it has no place
    date: datetime.datetime | None = None
    seen: bool = False  # at a face, so it still counts just behind the present one
    extreme: bool = False  # it holds the other tube too
    blocks_way: bool = False  # it counts anywhere on the way out
    outlasts_releases: bool = False  # those from before its date, as an incident does
    reach: float = 0  # for a wall: how near a face may come

    def reason(self, site: Site, note: Words = "") -> Reason:
        where = site.alignment.show(self.place) if self.place else self.name
        about = joined((self.hazard.name, where, show_date(self.date) if self.date else T("undated"), note), " · ")
        return Reason(self.rule, T("{about}: {finding}", about=about, finding=self.finding), self.remedy, self.finding)


def bad_input(kind: HazardKind, name: Words = "") -> Objection:
    finding, remedy = T("not assessed, because a cell is missing or wrong."), T("Mend the cells listed as problems.")
    return Objection("bad_input", Decision.NOT_CLEARED, kind, finding, remedy, Lifted.NEVER, name=name)


def guard(site: Site, key: str) -> Decision:
    """What the site has set a guard to."""
    return {STOP: Decision.STOP, NOT_CLEARED: Decision.NOT_CLEARED}.get(str(site.rules[key]), Decision.PROCEED)
