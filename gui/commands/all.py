"""The commands of one window."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from engine.project.storage import is_project_file
from gui.commands.importing import ImportCommands
from gui.commands.project import ProjectCommands
from gui.commands.reports import ReportCommands
from gui.commands.risks import RiskCommands
from gui.commands.shift import ShiftCommands
from gui.commands.workbooks import WorkbookCommands
from gui.workbench import Workbench


class Commands:
    def __init__(self, bench: Workbench, window: QWidget) -> None:
        """`window` is only the parent of their dialogs."""
        self.project = ProjectCommands(bench, window)
        self.workbooks, self.shift = WorkbookCommands(bench, window), ShiftCommands(bench, window, self.project)
        self.risks = RiskCommands(bench, window)
        self.imports = ImportCommands(bench, window, self.shift.merge)
        self.reports = ReportCommands(bench, window, lambda issued: self.shift.put_on_record(issued, save=True))

    def open_files(self, *paths: Path) -> None:
        """A project among them is opened, and the others are then left alone."""
        if project := next(filter(is_project_file, paths), None):
            self.project.open(project)
        else:
            self.imports.import_from(*paths)
