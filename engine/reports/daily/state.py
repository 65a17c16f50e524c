"""How a face stood when a decision was shown, as it is kept on record."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from engine.base.i18n import Words, already_translated, spellings
from engine.clearance.decisions import Clearance, FaceDecision
from engine.presentation.severity import Severity
from engine.project.journal import DECISION, NOTICE, Owner, Record, records
from engine.project.project import Project
from engine.project.shift import as_it_was_left
from engine.site.faces import Face
from engine.site.log_table import DATE, LOG, RECORDED_BY
from engine.site.releases import RELEASES
from engine.site.site import Site
from engine.tables.columns import Cell
from engine.tables.dates import show_date

_OF_THE_FACE_ITSELF = ("look", "position")


@dataclass(frozen=True)
class State:
    words: Words
    severity: Severity
    chainage: str
    looked: str
    seen: Mapping[str, Cell]
    holds: Mapping[str, Words] = field(compare=False)  # the findings that hold it, by rule and hazard
    after: str = field(compare=False)  # the date of the latest entry or release that was known

    def is_like(self, other: "State") -> bool:
        return self == other and self.holds.keys() == other.holds.keys()

    def as_data(self) -> dict[str, Any]:
        holds = {key: spellings(words) for key, words in self.holds.items()}
        return {**vars(self), "words": spellings(self.words), "severity": self.severity.name, "holds": holds}


def state_in(record: Record) -> State | None:
    try:
        data = record.content["state"]
        return State(
            already_translated(*map(str, data["words"])),
            Severity[data["severity"]],
            str(data["chainage"]),
            str(data["looked"]),
            {key: cell for key, cell in data["seen"].items() if isinstance(cell, str | float)},
            {key: already_translated(*map(str, pair)) for key, pair in data["holds"].items()},
            str(data["after"]),
        )
    except (KeyError, TypeError, AttributeError):
        return None


def state_of(site: Site, decided: FaceDecision) -> State:
    seen = as_it_was_left(site, decided.face)
    holds = {f"{one.rule} {one.hazard.key}": one.finding for one in reversed(decided.held_by)}
    holds |= {one.rule: one.message for one in decided.reasons if one.rule in _OF_THE_FACE_ITSELF}
    lately = [str(cell) for key in (LOG.key, RELEASES.key) for cell in site.inputs[key].column(DATE.key)[-1:] if cell]
    return State(
        already_translated(*spellings(decided.words)),
        decided.severity,
        decided.face.chainage,
        show_date(decided.term.looked) if decided.term else "",
        {key: cell for key, cell in seen.items() if cell is not None and key != RECORDED_BY.key},
        holds,
        max((date for date in lately if date.startswith(site.today.isoformat())), default=""),
    )


def states_on_record(project: Project, face: Face, *kinds: str) -> Iterator[tuple[Record, State]]:
    """The latest first."""
    site = project.site
    owner = Owner(site, face)
    for record in filter(owner.owns, records(project.journal, *kinds)):
        if state := state_in(record):
            yield record, state


def record_of(kind: str, by: str, face: Face, state: State, **more: object) -> Record:
    return Record.made(kind, by, face.name, face.place, face.side, {"state": state.as_data(), **more})


def new_decisions(project: Project, clearance: Clearance, by: str) -> list[Record]:
    """For each face that stands otherwise than the record last has it."""
    made = []
    for decided in (one for one in clearance.faces if one.face.place):
        state = state_of(clearance.site, decided)
        last = next(states_on_record(project, decided.face, DECISION, NOTICE), None)
        made += [] if last and last[1].is_like(state) else [record_of(DECISION, by, decided.face, state)]
    return made
