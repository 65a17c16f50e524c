"""One thing that is known of a stretch, and where it came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from engine.base.i18n import Words

# The subjects that are not simply a column's key. ROCK_CLASS holds a class, and INFLOW_RATE a measure.
ROCK_CLASS, ROCK_STATE = "rock_class", "rock_state"
DESCRIBED = {"groundwater": "described_water", "integrity": "described_integrity"}  # only in the Description
WATER_SUBJECTS = ("groundwater", "inflow", DESCRIBED["groundwater"])
INFLOW_RATE = "inflow_rate"  # L/min in 10 m
METHOD_CREDIT = "method_credit"  # a method that only follows from the class, as far as it may count in its favour


@dataclass(frozen=True, slots=True)
class Fact:
    """A value or a range: a class or a state from 0, or a measure in its column's unit."""

    low: float
    high: float
    given: Words  # as it was written
    origin: Words
    inferred: bool = False  # from a sentence
    vague: bool = False  # something was said, but not what: it may be anything, and replaces nothing
    alarming: bool = False  # a word that stops the work wherever it stands
    foreseen: bool = False  # named only as what may happen


Facts = Mapping[str, Sequence[Fact]]  # by subject; of several, the worse counts


def worse_of(facts: Sequence[Fact]) -> tuple[float, float] | None:
    """For classes and states: the range of the worst of the facts that are clear."""
    clear = [fact for fact in facts if not fact.vague]
    return (max(fact.low for fact in clear), max(fact.high for fact in clear)) if clear else None


def worst_class(facts: Facts) -> int | None:
    return int(ends[1]) if (ends := worse_of(facts.get(ROCK_CLASS, ()))) else None
