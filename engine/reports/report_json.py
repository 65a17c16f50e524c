"""The decisions and the register as JSON. docs/command-line.md describes it."""

from typing import Any

from engine.base.i18n import render
from engine.clearance.decisions import Clearance, FaceDecision
from engine.clearance.entries import Entry
from engine.methods.common.signs import reasons_json
from engine.presentation.severity import Severity
from engine.site.hazards import MONITORING
from engine.site.site import Site

EMPTY: dict[str, Any] = {"faces": [], "register": [], "readings": [], "loosened": []}


def _face(one: FaceDecision) -> dict[str, Any]:
    return {
        "name": one.face.name or one.face.chainage,
        "chainage": one.face.chainage,
        "decision": one.decision.key,
        "limit": next(iter(one.limits), None),
        "limits": list(one.limits),
        "holds_to": list(one.holds_to),
        "holds_until": one.term.until.isoformat() if one.term and one.holds_to else None,
        "reasons": reasons_json(one.reasons),
        "lifted": [render(words, "en") for words in one.lifted],
        "cautions": [render(words, "en") for words in one.cautions],
    }


def _entry(site: Site, entry: Entry) -> dict[str, Any]:
    start, end, line = site.alignment.cells(entry.place) if entry.place else (None, None, None)
    # A script that filters by severity must not miss a stop at a mild grade.
    severity = max(entry.severity or Severity.HIGH, Severity.HIGH) if entry.stops else entry.severity
    return {
        "hazard": entry.kind.key,
        "name": render(entry.name, "en"),
        "from": start,
        "to": end,
        "line": line,
        "grade": render(entry.grade_words, "en"),
        "severity": None if severity is None else severity.name.lower(),
        "decision": entry.verdict.decision.key,
        "initial_risk": None,
        "residual_risk": None,
    }


def _readings(clearance: Clearance) -> list[dict[str, Any]]:
    assessment = clearance.assessments.get("monitoring")
    points = assessment.result.to_json()["readings"] if assessment and assessment.result else []
    decisions = {entry.item: entry.verdict.decision for entry in clearance.entries if entry.kind is MONITORING}
    return [{**point, "decision": decisions[item].key} for item, point in enumerate(points)]


def report_json(clearance: Clearance) -> dict[str, Any]:
    return {
        **EMPTY,
        "date": clearance.site.today.isoformat(),
        "faces": [*map(_face, clearance.faces)],
        "register": [_entry(clearance.site, entry) for entry in clearance.entries],
        "readings": _readings(clearance),
        "loosened": [render(words, "en") for words in clearance.loosened],
    }
