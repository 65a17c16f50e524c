"""What a method gives the frame: its tables, and an assessment that can present itself."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from engine.base.i18n import T, Text, Words
from engine.base.problems import FileError, Problem
from engine.base.progress import Progress
from engine.methods.common.commands import Command
from engine.methods.common.hazard import Hazard
from engine.presentation.blocks import Block, Caution, Finding, Page, ResultTable
from engine.sheets.origin import Found
from engine.sheets.sheet import Sheet
from engine.tables.derived import follow_columns, is_one_cell_edit
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table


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

    def hazard(self) -> Hazard | None:
        return None

    def uses_example_weights(self) -> bool:
        return False


@dataclass(frozen=True)
class Assessment:
    inputs: Inputs
    problems: Sequence[Problem]
    result: Result | None  # None where the inputs are not usable
    sketch: Sequence[Block] = ()  # what can be shown of them even then


class Method(ABC):
    key: str
    question: Text
    name: Text
    introduction: Text
    report_title: Text
    hazard_name: Words = ""  # in the register; without one, the method is not listed there
    along_tunnel = False  # it has a band in the profile
    at_portal = False  # everyone passes it, whichever their face
    covers_tunnel = False  # its sections are meant to follow on from one another

    @abstractmethod
    def tables(self, inputs: Inputs) -> Sequence[TableSpec]:
        """The input tables, the main one first. Their columns may follow from the inputs, however faulty."""

    @abstractmethod
    def blank(self) -> Inputs: ...

    @abstractmethod
    def example(self) -> Inputs: ...

    @abstractmethod
    def assess(self, inputs: Inputs, progress: Progress) -> Assessment: ...

    @abstractmethod
    def empty_json(self) -> dict[str, Any]:
        """The keys of the JSON when nothing could be assessed."""

    def further_work(self, assessment: Assessment) -> Text | None:
        """The name of any work that is too long to start at every edit."""
        return None

    def work_further(self, assessment: Assessment, progress: Progress) -> Assessment:
        return assessment

    def commands(self) -> Sequence[Command]:
        return ()

    def other_layouts(self) -> Sequence[TableSpec]:
        """Tables that only files have. `complete` turns them into the method's own."""
        return ()

    def prepare(self, sheet: Sheet) -> Sheet:
        """Mends what would keep a sheet's tables from being found."""
        return sheet

    def complete(self, inputs: Inputs, found: Found) -> None:  # noqa: B027
        """Adds to a file's tables those that follow from them, such as the experts that a header names."""

    def read_xml(self, name: str, content: bytes) -> Inputs:
        raise FileError(T("{name} is neither a workbook nor a text file. Save it from Excel as .xlsx.", name=name))

    def has_data(self, inputs: Inputs) -> bool:
        return any(len(inputs[spec.key]) for spec in self.tables(inputs) if spec.essential)

    def without_data(self, inputs: Inputs) -> Inputs:
        return {spec.key: Table() if spec.essential else inputs[spec.key] for spec in self.tables(inputs)}

    def reconcile(self, before: Inputs, after: Inputs) -> Inputs:
        """Keeps data with its column when an edit renames, removes or restores the row that defines it."""
        reconciled = dict(after)
        for old, new in zip(self.tables(before), self.tables(after), strict=True):
            if new.derived and [(c.key, c.unit) for c in old.columns] != [(c.key, c.unit) for c in new.columns]:
                reconciled[new.key] = follow_columns(after[new.key], old, new, is_one_cell_edit(before, after))
        return reconciled
