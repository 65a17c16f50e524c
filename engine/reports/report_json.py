"""The decisions and the register as JSON. docs/command-line.md describes it."""

from typing import Any

from engine.base.i18n import render
from engine.clearance.decisions import Clearance, FaceDecision
from engine.clearance.register import Register
from engine.methods.common.signs import reasons_json
from engine.methods.risk.inputs.register_columns import DUE, STATUS
from engine.presentation.severity import Severity
from engine.site.hazards import MONITORING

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


def _risk(register: Register, line: int) -> dict[str, Any]:
    keys = ("initial_risk", "residual_risk", "initial_level", "residual_level", "likelihood", "loss", "requires")
    if not (rating := register.rating(line)):
        return {**dict.fromkeys(keys), "confirmed": False, "closed": False}
    levels, matrix = (rating.before, rating.after), rating.matrix
    words = (
        *(level.severity.key for level in levels),
        *(level.name for level in levels),
        *(matrix.likelihood.name(rating.initial[0]), matrix.loss.name(rating.initial[1]), rating.standing.requires),
    )
    told = {key: render(one, "en") for key, one in zip(keys, words, strict=True)}
    return {**told, "confirmed": rating.by_engineer, "closed": rating.is_closed}


def _line(register: Register, line: int) -> dict[str, Any]:
    entry = register.entries[line]
    start, end, tube = register.site.alignment.cells(entry.place) if entry.place else (None, None, None)
    # A script that filters by severity must not miss a stop at a mild grade.
    severity = max(entry.severity or Severity.HIGH, Severity.HIGH) if entry.stops else entry.severity
    return {
        "number": line + 1,
        "hazard": entry.kind.key,
        "name": render(entry.name, "en"),
        "from": start,
        "to": end,
        "line": tube,
        "grade": render(entry.grade_words, "en"),
        "severity": None if severity is None else severity.key,
        "decision": entry.verdict.decision.key,
        **_risk(register, line),
        "measures": render(register.measures(line), "en"),
        "responsible": render(register.owner(line), "en") or None,
        **{column.key: register.own(line, column.key) for column in (DUE, STATUS)},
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
        "register": [_line(clearance.register, line) for line in range(len(clearance.register.entries))],
        "readings": _readings(clearance),
        "loosened": [render(words, "en") for words in clearance.loosened],
    }
