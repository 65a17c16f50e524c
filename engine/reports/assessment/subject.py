"""All that the chapters are written from."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from engine.base.i18n import Words
from engine.clearance.decisions import Clearance
from engine.methods.risk.inputs.tables import CONCLUSION, DESCRIPTION, TEXTS
from engine.presentation.blocks import Paragraph
from engine.project.project import Project
from engine.project.topics import RISK
from engine.reports.assessment import drafts
from engine.reports.tally import Tally
from engine.tables.columns import Column


@dataclass(frozen=True)
class Subject:
    project: Project
    clearance: Clearance

    @cached_property
    def before(self) -> Tally:
        return Tally(self.clearance.register, after=False)

    @cached_property
    def after(self) -> Tally:
        return Tally(self.clearance.register, after=True)

    @cached_property
    def drafts(self) -> dict[str, Sequence[Words]]:
        return {
            DESCRIPTION.key: drafts.description(self.project),
            CONCLUSION.key: drafts.conclusion(self.before, self.after),
        }

    @cached_property
    def mark(self) -> str:
        return drafts.mark_of(self.drafts[CONCLUSION.key], self.before, self.after)

    def written(self, part: Column) -> str:
        return str(self.project.inputs(RISK)[TEXTS.key].cell(0, part.key) or "")

    def paragraphs(self, part: Column) -> list[Paragraph]:
        """The engineer's, or else the draft's."""
        own: Sequence[Words] = [line for line in self.written(part).splitlines() if line.strip()]
        return [*map(Paragraph, own or self.drafts.get(part.key, ()))]
