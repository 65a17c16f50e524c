"""The commands of one window. Those that need the methods are loaded when first used, to keep start-up short."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from engine.project.storage import is_project_file
from gui.commands.project import ProjectCommands
from gui.workbench import Workbench

if TYPE_CHECKING:
    from gui.commands.importing import ImportCommands
    from gui.commands.reports import ReportCommands
    from gui.commands.risks import RiskCommands
    from gui.commands.shift import ShiftCommands
    from gui.commands.workbooks import WorkbookCommands


class Commands:
    def __init__(self, bench: Workbench, window: QWidget) -> None:
        """`window` is only the parent of their dialogs."""
        self._bench, self._window, self.project = bench, window, ProjectCommands(bench, window)

    @cached_property
    def workbooks(self) -> "WorkbookCommands":
        from gui.commands.workbooks import WorkbookCommands

        return WorkbookCommands(self._bench, self._window)

    @cached_property
    def shift(self) -> "ShiftCommands":
        from gui.commands.shift import ShiftCommands

        return ShiftCommands(self._bench, self._window, self.project)

    @cached_property
    def risks(self) -> "RiskCommands":
        from gui.commands.risks import RiskCommands

        return RiskCommands(self._bench, self._window)

    @cached_property
    def imports(self) -> "ImportCommands":
        from gui.commands.importing import ImportCommands

        return ImportCommands(self._bench, self._window, self.shift.merge)

    @cached_property
    def reports(self) -> "ReportCommands":
        from gui.commands.reports import ReportCommands

        return ReportCommands(self._bench, self._window, lambda issued: self.shift.put_on_record(issued, save=True))

    def open_files(self, *paths: Path) -> None:
        """A project among them is opened, and the others are then left alone."""
        if project := next(filter(is_project_file, paths), None):
            self.project.open(project)
        else:
            self.imports.import_from(*paths)
