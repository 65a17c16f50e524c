"""What an engineer adds to the assessment: a risk's rating, and the report's own text."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from engine.base.i18n import T, joined, sentences
from engine.base.problems import Problem
from engine.base.progress import Progress
from engine.clearance.assessing import assess_all
from engine.clearance.decisions import Clearance
from engine.clearance.ratings import faults_of
from engine.clearance.register import Edit, Register
from engine.methods.risk.inputs.register_columns import INITIAL, MEASURES, RESPONSIBLE
from engine.methods.risk.inputs.tables import TEXTS
from engine.project.topics import RISK
from engine.reports.assessment.subject import Subject
from engine.tables.columns import Cell
from gui import dialogs
from gui.commands.face_dialogs import RowDialog
from gui.commands.text_dialog import TextDialog
from gui.workbench import Workbench


class RiskCommands:
    def __init__(self, bench: Workbench, window: QWidget) -> None:
        self._bench, self._window, self._document = bench, window, bench.document

    def _enter(self, register: Register, edits: Sequence[Edit]) -> None:
        if edits and register.stored is self._document.project.register:
            self._document.apply(T("rating"), replace(self._document.project, register=register.with_own(*edits)))

    def confirm(self, register: Register, lines: Sequence[int]) -> None:
        if not lines:
            dialogs.tell(self._window, [T("Select rows of the register first.")])
        self._enter(register, register.confirming(lines))

    def rate(self, register: Register, lines: Sequence[int]) -> None:
        """The form opens on the proposal, so that OK confirms it."""
        if not lines or lines[0] >= len(register.entries):
            dialogs.tell(self._window, [T("Select rows of the register first.")])
            return
        line, columns = lines[0], register.own_columns
        entry, rating = register.entries[line], register.rating(line)

        def read(typed: Mapping[str, str]) -> tuple[dict[str, Cell], list[Problem]]:
            cells = {column.key: column.accept(typed[column.key]) for column in columns}
            return cells, faults_of(register.scheme, entry, cells)

        def enter() -> None:
            again = {column.key for column in INITIAL}  # entering them again renews a rating that has lapsed
            changed = (c for c in columns if c.key in again or dialog.cells[c.key] != register.own(line, c.key))
            self._enter(register, [(line, column, dialog.cells[column.key]) for column in changed])

        name = joined((entry.kind.name, entry.short_name, entry.chainage, entry.grade_words), " · ")
        proposed = T("Proposed: {classes}.", classes=rating.words(rating.proposed)) if rating else ""
        about = joined((name, sentences(proposed, register.proposed_measures(line))), "\n")
        dialog = RowDialog(T("Rate the risk"), about, columns, read, self._window)
        confirmed = {column.key: cell for _, column, cell in register.confirming([line])}
        dialog.fields.fill(dialog.fields.texts_of({**register.record(line), **confirmed}))
        dialog.fields.lines[MEASURES.key].setPlaceholderText(str(T("as proposed")))
        dialog.fields.lines[RESPONSIBLE.key].setPlaceholderText(str(register.owner(line)))
        dialog.accepted.connect(enter)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def write_text(self) -> None:
        project, known = self._document.project, dict(self._bench.assessments)

        def draft(progress: Progress) -> Subject:
            subject = Subject(project, Clearance(project, assess_all(project, known, progress, fully=True), progress))
            subject.mark  # noqa: B018 - it is worked out here, and not on the window's thread
            return subject

        def ask(subject: Subject) -> None:
            self._bench.take_assessments(subject.clearance.assessments)
            dialog = TextDialog(subject, self._window)

            def keep() -> None:
                table = self._document.project.inputs(RISK)[TEXTS.key]
                self._document.edit_table(TEXTS.title, RISK, TEXTS.key, table.with_cells(dialog.cells()))

            dialog.accepted.connect(keep)
            dialog.finished.connect(dialog.deleteLater)
            dialog.open()

        self._bench.tasks.start(self, T("Assessing"), draft, ask)
