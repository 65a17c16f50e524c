"""Our placeholder for a contract's matrix. It is taken from no standard, and every part of it can be replaced."""

from engine.base.i18n import T, render
from engine.presentation.severity import Severity
from engine.site import hazards
from engine.tables.columns import Cell
from engine.tables.table import Table

LIKELIHOODS = (T("rare"), T("unlikely"), T("occasional"), T("likely"), T("very likely"))
LOSSES = (T("minor"), T("considerable"), T("serious"), T("very serious"), T("disastrous"))
FROM_PROBABILITY = (0, 0.0003, 0.003, 0.03, 0.3)
LIKELIHOOD_MEANINGS = (
    T("Not expected in such ground"),
    T("Known to happen in such ground, but not expected here"),
    T("May happen on this stretch"),
    T("Expected unless something is done"),
    T("Almost certain unless something is done"),
)
LOSS_MEANINGS = (
    T("Nobody is hurt, and less than a day is lost"),
    T("Light injuries, or days are lost"),
    T("A grave injury, or weeks are lost"),
    T("A death, or months are lost"),
    T("Several deaths, or the heading is lost"),
)
LEVELS = (Severity.LOW, Severity.MODERATE, Severity.HIGH, Severity.EXTREME)
ACCEPTANCES = (T("negligible"), T("acceptable"), T("unwanted"), T("unacceptable"))
REQUIREMENTS = (
    T("Routine work and inspection."),
    T("Watch it, and keep the usual measures in place."),
    T("Lower it by measures with an owner and a date, and monitor it closely."),
    T("No work there until it is lowered and the chief engineer has released it."),
)
_TOP_SCORES = (4, 9, 16, 25)  # of each level, where the classes count from 1 and are multiplied
STOP, NOT_CLEARED = "stop", "not_cleared"
PROPOSED_LIKELIHOODS = {"slight": 0, "low": 0, "moderate": 1, "high": 3, "extreme": 4, NOT_CLEARED: 2, STOP: 3}
PROPOSED_LOSS = 3
_PROPOSED_LOSSES = dict.fromkeys(hazards.OF_THE_METHODS, PROPOSED_LOSS) | {hazards.WALL: 4}


def matrix() -> Table:
    def level(score: int) -> str:
        return next(one.words.message for one, top in zip(LEVELS, _TOP_SCORES, strict=True) if score <= top)

    rows = [
        (likelihood.message, loss.message, level(down * across))
        for down, likelihood in enumerate(LIKELIHOODS, 1)
        for across, loss in enumerate(LOSSES, 1)
    ]
    return Table.from_rows(("likelihood", "loss", "level"), rows)


def level_cells(severity: Severity) -> dict[str, Cell]:
    at = LEVELS.index(max(severity, Severity.LOW))
    return {"severity": severity.key, "acceptance": ACCEPTANCES[at].message, "requires": REQUIREMENTS[at].message}


def levels() -> Table:
    rows = [(one.words.message, *level_cells(one).values()) for one in LEVELS]
    return Table.from_rows(("level", *level_cells(Severity.LOW)), rows)


def likelihoods() -> Table:
    rows = zip(LIKELIHOODS, LIKELIHOOD_MEANINGS, FROM_PROBABILITY, strict=True)
    return Table.from_rows(("class", "meaning", "probability"), [(a.message, b.message, p) for a, b, p in rows])


def losses() -> Table:
    rows = zip(LOSSES, LOSS_MEANINGS, strict=True)
    return Table.from_rows(("class", "meaning"), [(name.message, meaning.message) for name, meaning in rows])


def proposals() -> Table:
    rows: list[tuple[Cell, ...]] = [
        (None, result, LIKELIHOODS[at].message, None) for result, at in PROPOSED_LIKELIHOODS.items()
    ]
    rows += [(render(kind.name, "en"), None, None, LOSSES[at].message) for kind, at in _PROPOSED_LOSSES.items()]
    # Leakage, or a small collapse, costs less than the event that these hazards are feared for.
    rows += [(render(kind.name, "en"), "moderate", None, LOSSES[2].message) for kind in hazards.EVERYWHERE]
    return Table.from_rows(("hazard", "result", "likelihood", "loss"), rows)
