"""What a method gives the frame: its tables, and an assessment that can present itself."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from engine.base.i18n import Text
from engine.base.problems import Problem
from engine.base.progress import Progress
from engine.methods.common.commands import Command
from engine.methods.common.hazard import Hazard
from engine.methods.common.signs import Verdict
from engine.methods.common.titles import TITLES
from engine.presentation.blocks import Block, Caution, Finding, Page, ResultTable
from engine.sheets.layouts import Layouts
from engine.site.conditions import Condition
from engine.site.hazards import HazardKind
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.table import Inputs
from engine.tables.topic import Topic


class Result(ABC):
    """What a method found. An item is a row of its overview, such as a section."""

    @abstractmethod
    def conclusion(self) -> Sequence[Finding | Caution]:
        """The answer in a sentence, with what to do, and then any reasons for care."""

    @abstractmethod
    def overview(self) -> ResultTable: ...

    @abstractmethod
    def input_rows(self) -> Sequence[int]:
        """The items' rows in the method's first table, rising. Items past the end of it have no row there."""

    @abstractmethod
    def worst_item(self) -> int: ...

    @abstractmethod
    def pages(self, item: int) -> Sequence[Page]: ...

    @abstractmethod
    def measures(self) -> Sequence[Block]:
        """What to do, for the report."""

    @abstractmethod
    def evidence(self, item: int | None, progress: Progress) -> Sequence[Block]:
        """The report's tables and figures, with the detail of the worst item and of the one given."""

    @abstractmethod
    def basis(self) -> Sequence[Block]:
        """The method and its limits, for the report."""

    @abstractmethod
    def sheets(self) -> Sequence[ResultTable]:
        """The result sheets of an exported workbook."""

    @abstractmethod
    def to_json(self) -> dict[str, Any]: ...

    def work_out_measures(self, progress: Progress) -> None:  # noqa: B027 - most methods have none that are slow
        """Whatever is slow in `measures` and `sheets`, so that it can be followed and cancelled."""

    def hazard(self) -> Hazard | None:
        return None

    def judged(self, verdicts: Mapping[int, Verdict]) -> "Result":
        """With the rules' verdicts, by item, for a method that shows them."""
        return self

    def uses_example_weights(self) -> bool:
        return False

    def all_graded(self) -> bool:
        """False where an item has no grade although none of its cells is wrong."""
        return True


def item_at(input_rows: Sequence[int], row: int) -> int | None:
    item = bisect_left(input_rows, row)
    return item if item < len(input_rows) and input_rows[item] == row else None


@dataclass(frozen=True)
class Assessment:
    inputs: Inputs
    problems: Sequence[Problem]
    result: Result | None  # None where the inputs are not usable
    sketch: Sequence[Block] = ()  # what can be shown of them even then
    basis: Sequence[object] = ()  # what else it rests on, to tell whether it is current


class Method(Topic):
    introduction: Text
    report_title: Text
    hazard: HazardKind | None = None  # without one, the method is not listed in the register
    layouts = Layouts()
    reads_site = False  # it is assessed again when the site changes
    reads_ground = False  # it has something to say of every stretch of ground
    rests_on = ""  # the key of another topic, whose inputs `informed` is given

    @property
    def question(self) -> Text:
        return TITLES[self.key].question

    @property
    def name(self) -> Text:
        return TITLES[self.key].name

    @abstractmethod
    def example(self) -> Inputs: ...

    def first_example(self) -> Inputs:
        """The one that the tab opens on, where the paper's would mislead."""
        return self.example()

    @abstractmethod
    def assess(self, inputs: Inputs, site: Site, progress: Progress) -> Assessment: ...

    @abstractmethod
    def empty_json(self) -> dict[str, Any]:
        """The keys of the JSON when nothing could be assessed."""

    def informed(self, assessment: Assessment, inputs: Inputs) -> Assessment:
        return assessment

    def further_work(self, assessment: Assessment) -> Text | None:
        """The name of any work that is too long to start at every edit."""
        return None

    def work_further(self, assessment: Assessment, progress: Progress) -> Assessment:
        return assessment

    def conditions(self, inputs: Inputs, site: Site, matters: Callable[[Place], bool]) -> Iterable[Condition]:
        """The inputs whose worsening ends a release, at the places that matter."""
        return ()

    def commands(self) -> Sequence[Command]:
        return ()
