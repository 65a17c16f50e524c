"""The presentation of a study: its bounds, where their width comes from, and what to test."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.i18n import T, Text, Words, joined, sentences
from engine.methods.slope.inputs.tables import SOIL, STRENGTHS
from engine.methods.slope.maths.study import FAILURE, ClassOutcome, Plan, Study, band_width, failure_bounds
from engine.methods.slope.views import plots
from engine.presentation.blocks import Block, Caution, Header, Paragraph, ResultTable, Selector, Value, show_share
from engine.presentation.figures import Figure, Rule
from engine.tables.units import show_unit
from engine.uncertainty.random_sets import RandomSet

_TESTS = (
    T("density tests on saturated samples"),
    T("density tests on site"),
    T("drained triaxial or shear tests at low stress, for the cohesion"),
    T("drained triaxial or shear tests, for the friction angle"),
)
_TURNS = 2  # its place among the directions


class _Test(NamedTuple):
    """What would be left if a parameter were known."""

    parameter: int  # its place in STRENGTHS
    width: float  # of the band
    bounds: tuple[float, float]


def between(bounds: tuple[float, float]) -> Text:
    return T("{low} to {high}", low=show_share(bounds[0]), high=show_share(bounds[1]))


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value


def _is_imprecise(given: RandomSet) -> bool:
    return bool(given.high.max() > given.low.min())


def input_sets(plan: Plan) -> list[Selector]:
    names = [SOIL.words(soil.key) for soil in plan.classes]
    return [Selector(T("Soil class"), names, lambda index: set_figures(plan.classes[index].sets))]


def set_figures(sets: Sequence[RandomSet]) -> list[Figure]:
    pairs = reversed(list(zip(STRENGTHS, sets, strict=True)))
    return [plots.band(column.name, column.title, one, height=160) for column, one in pairs if _is_imprecise(one)]


class StudyView:
    def __init__(self, study: Study) -> None:
        self.study = study

    @cached_property
    def tests(self) -> list[_Test]:
        """For each parameter that is imprecise; the best first."""
        found = []
        for index in range(len(STRENGTHS)):
            if any(_is_imprecise(outcome.soil.sets[index]) for outcome in self.study.outcomes):
                ranges = self.study.ranges(index)
                found.append(_Test(index, band_width(ranges), failure_bounds(ranges)))
        return sorted(found, key=lambda test: test.width)

    def advice(self) -> Words:
        return T("To narrow the bounds most: {test}.", test=_TESTS[self.tests[0].parameter]) if self.tests else ""

    def settling_test(self, accepted: float) -> Words:
        """For bounds that lie on both sides of what is accepted."""
        for index, _, (low, high) in self.tests:
            if high <= accepted or low > accepted:
                column, soils = STRENGTHS[index], [outcome.soil for outcome in self.study.outcomes]
                value = f"{sum(soil.share * soil.middle(index) for soil in soils):.3g} {show_unit(column.unit)}"
                return T(
                    "To settle it: {test}. A result of {value} would give {bounds}.",
                    test=_TESTS[index],
                    value=value.replace(" deg", "°"),
                    bounds=between((low, high)),
                )
        if not self.tests:
            return ""
        return sentences(T("No one test is likely to settle it."), self.advice())

    def cautions(self) -> list[Caution]:
        outcomes, cautions = self.study.outcomes, []
        if unknown := sum(outcome.unknown for outcome in outcomes):
            cautions.append(
                T(
                    "Runs whose seepage did not converge: {count}. They count as unknown, which widens the bounds.",
                    count=unknown,
                )
            )
        if self.study.sampled and self.study.bounds[1] == 0:
            most = show_share(self.study.with_sampling_error(outcomes)[1])
            cautions.append(T("No run failed, but so few runs cannot rule out a probability of {share}.", share=most))
        return [Caution(text) for text in cautions]

    def bounds_table(self) -> ResultTable:
        study = self.study

        def row(name: Words, outcomes: Sequence[ClassOutcome], bounds: tuple[float, float]) -> tuple[Value, ...]:
            share = sum(outcome.soil.share for outcome in outcomes)
            unknown = sum(outcome.unknown for outcome in outcomes)
            runs = sum(len(outcome.factors) for outcome in outcomes)
            return name, share, *bounds, between(study.with_sampling_error(outcomes)), runs, unknown

        rows = [row(T("all classes"), study.outcomes, study.bounds)]
        rows += [
            row(SOIL.words(outcome.soil.key), [outcome], failure_bounds(outcome.ranges())) for outcome in study.outcomes
        ]
        shares = ((title, ".1%") for title in (T("Share of samples"), T("Failure, at least"), T("Failure, at most")))
        headers: list[Header] = [
            T("Soil class"),
            *shares,
            T("With sampling error (95%)"),
            (T("Runs"), ""),
            (T("Not converged"), ""),
        ]
        return ResultTable.of(T("Probability of failure"), headers, rows)

    def band(self, index: int = 0) -> Figure:
        source = self.study.outcomes[index - 1] if index else self.study
        return plots.band(
            T("The storm's lowest factor of safety"), plots.FACTOR, source.ranges(), [Rule(T("failure"), FAILURE)]
        )

    def bands(self) -> list[Block]:
        names: list[Words] = [T("all classes"), *(SOIL.words(outcome.soil.key) for outcome in self.study.outcomes)]
        return [Selector(T("Soil class"), names, lambda index: [self.band(index)]), self.bounds_table()]

    def test_table(self) -> ResultTable:
        study, whole = self.study, band_width(self.study.ranges())
        rows: list[tuple[Value, ...]] = [(T("no test"), _known(whole), between(study.bounds))]
        rows += [(_TESTS[index], _known(width), between(bounds)) for index, width, bounds in self.tests]
        headers = T("If the test found the middle value"), T("Width of the band"), T("Probability of failure")
        return ResultTable.of(T("What to test"), headers, rows)

    def next_steps(self) -> list[Block]:
        study = self.study
        imprecise, random = band_width(study.ranges()), study.random_width()
        if not imprecise + random > 0:
            return [self.test_table()]
        split = T(
            "Of the spread in the factor of safety, {share:.0%} is imprecision (a mean band {imprecise:.3f} wide) and"
            " the rest randomness (a 5% to 95% range of {random:.3f}). Tests of strength narrow the first; more soil "
            "samples and infiltration tests, the second.",
            share=imprecise / (imprecise + random),
            imprecise=imprecise,
            random=random,
        )
        return [
            Paragraph(split),
            self.test_table(),
            Paragraph(T("Enter a test's result under Intervals, as one more source.")),
        ]

    def monotonicity(self) -> list[Block]:
        counts = np.sum([outcome.directions() for outcome in self.study.outcomes], axis=0)
        headers: list[Header] = [
            T("Parameter"),
            *((title, "") for title in (T("Rises"), T("Falls"), T("Turns"), T("Hardly changes"))),
        ]
        rows = [(column.name, *row) for column, row in zip(STRENGTHS, counts.tolist(), strict=True)]
        about = T("Both ends of each unit weight are tried in every box, so no direction is assumed.")
        blocks: list[Block] = [
            ResultTable.of(T("Runs in which the factor of safety, as the parameter grows…"), headers, rows),
            Paragraph(about),
        ]
        if turning := [column.name for column, row in zip(STRENGTHS, counts, strict=True) if row[_TURNS]]:
            text = T(
                "The factor peaks inside the range of {names}, so the lower bound on failure may be a little high.",
                names=joined(turning),
            )
            blocks.append(Caution(text))
        return blocks
