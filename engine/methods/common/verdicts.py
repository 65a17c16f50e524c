"""The rules' verdicts on the rows of a method that covers the tunnel."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.base.i18n import T, Words, joined
from engine.methods.common.graded import GradedRows
from engine.methods.common.signs import Decision, Verdict
from engine.presentation.blocks import Finding
from engine.presentation.severity import Severity
from engine.uncertainty.arrays import Array, Indices, Mask


def worst_first(findings: Iterable[Finding]) -> list[Finding]:
    """One with no severity, such as of what is not decided, goes between the high and the moderate."""
    return sorted(findings, key=lambda one: -(Severity.MODERATE + 0.5 if one.severity is None else one.severity))


@dataclass(frozen=True)
class JudgedRows(GradedRows):
    verdicts: Mapping[int, Verdict] = field(default_factory=dict, kw_only=True)  # by item; none until they are judged

    def verdict(self, section: int) -> Verdict | None:
        return self.verdicts.get(int(self.items[section]))

    @cached_property
    def decisions(self) -> Indices:
        """By section; −1 for one that is not judged."""
        found = (self.verdicts.get(item) for item in self.items.tolist())
        return np.array([-1 if verdict is None else verdict.decision for verdict in found], dtype=np.intp)

    @cached_property
    def lifted(self) -> Mask:
        found = (self.verdicts.get(item) for item in self.items.tolist())
        return np.array([bool(v and v.lifted and v.decision is Decision.PROCEED) for v in found], dtype=np.bool_)

    def rule_findings(self, stopped: Mask, undecided: Mask, order: Array) -> list[Finding]:
        """Where the rules go further than the method's own stops and doubts, and where those are lifted."""
        findings = []
        for decision, known, text, severity in (
            (Decision.STOP, stopped, T("The rules stop the work, whatever the grade"), Severity.EXTREME),
            (Decision.NOT_CLEARED, stopped | undecided, T("The rules do not clear, whatever the grade"), Severity.HIGH),
        ):
            if (sections := np.flatnonzero((self.decisions == decision) & ~known)).size:
                first = self.verdicts[int(self.items[sections[order[sections].argmin()]])]
                findings.append(Finding(joined((text, self.names(sections, order)), ": "), severity, first.remedy))
        if (sections := np.flatnonzero(self.lifted)).size:
            findings.append(
                Finding(T("Lifted by a person's decision: {names}.", names=self.names(sections, order)), None)
            )
        return findings

    def overruled(self, section: int, own: Words, is_held: bool) -> Words:
        """The method's measures, unless they would let work go on that the rules hold."""
        verdict = self.verdict(section)
        return verdict.remedy if verdict and verdict.decision and not is_held else own
