"""Shows how the files' tables, columns and units were recognised, and lets the user correct that."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QPlainTextEdit,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from engine.base.i18n import T, Words, joined, tr
from engine.base.problems import LEVEL_NAMES, Level
from engine.base.progress import Progress
from engine.importing.placing import Mode
from engine.importing.plan import Modes, Part, Plan
from engine.project.topics import TOPICS
from engine.sheets.arrangement import likely_header
from engine.sheets.blocks import Block
from engine.sheets.corrections import LEFT_OUT, Correction, TopicCorrections, overlaid, signature, without
from engine.sheets.sheet import Sheet
from gui.commands.import_choice import Choice, position
from gui.commands.import_columns import ColumnsTable
from gui.commands.import_parts import PartsTable
from gui.tasks import Tasks
from gui.widgets import label, ok_and_cancel

_MAX_LINES = 200


@dataclass(frozen=True)
class _Place:
    part: Part
    sheet: Sheet
    top: int
    block: Block | None

    @property
    def signature(self) -> str:
        return signature(self.sheet.rows[self.top])

    @property
    def key(self) -> tuple[int, str, int, str]:
        """From the coarse to the fine. Only their headers tell tables apart that stand side by side."""
        return self.part.number, self.sheet.name, self.top, self.signature

    def likeness(self, other: "_Place") -> list[bool]:
        return [own == theirs for own, theirs in zip(self.key, other.key, strict=True)]

    @property
    def title(self) -> str:
        table = self.block.spec.title if self.block else T("not read")
        return f"{self.sheet.name}!{self.sheet.address(self.top, 0)} → {table}"


def _places_of(part: Part) -> list[_Place]:
    reading = part.reading
    used = {block.sheet.name for block in reading.blocks}
    unread = (sheet for sheet in reading.sheets if sheet.rows and sheet.name not in used)
    found = [_Place(part, block.sheet, block.top, block) for block in reading.blocks]
    return [*found, *(_Place(part, sheet, likely_header(sheet) or 0, None) for sheet in unread)]


def _lines(plan: Plan) -> list[Words]:
    problems = sorted((problem for part in plan.parts for problem in part.problems), key=lambda one: -one.level)
    lines: list[Words] = [joined((LEVEL_NAMES[one.level], one.description), ": ") for one in problems[:_MAX_LINES]]
    if count := sum(fault.level is Level.ERROR for part in plan.parts for fault in part.faults):
        lines.insert(
            0, T("Cells that are empty or cannot be read: {count}. They will be marked for you to mend.", count=count)
        )
    return lines


class ImportPreview(QDialog):
    def __init__(
        self,
        plan: Plan,
        corrections: TopicCorrections,
        replan: Callable[[TopicCorrections, Modes, Progress], Plan],
        tasks: Tasks,
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.plan, self._replan, self._tasks = plan, replan, tasks
        self.corrections = corrections
        self._was_reset = False  # which is worth an OK even if the file can then no longer be read
        self._modes: dict[tuple[int, str], Mode] = {}
        self._places: list[_Place] = []
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Import"))
        self.resize(min(1000, parent.width() - 20), min(660, parent.height() - 20))
        self.parts = PartsTable()
        self.place, self.header_row, self.table = Choice(), QSpinBox(), Choice()
        self.columns, self.outcome = ColumnsTable(), QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.header_row.setKeyboardTracking(False)
        self.header_row.setMinimum(1)
        self.remember = QCheckBox(tr("Remember my corrections for the next sheet with this header"))
        self.remember.setChecked(True)
        self.buttons = ok_and_cancel(self)
        self.buttons.addButton(QDialogButtonBox.StandardButton.Reset).clicked.connect(self._forget)
        self._lay_out()
        self.finished.connect(self._stop)
        self.place.activated.connect(self._show_place)
        self.table.activated.connect(self._choose_table)
        self.header_row.valueChanged.connect(self._move_header)
        self.parts.mode_chosen.connect(self._choose_mode)
        self.columns.corrected.connect(self._correct_column)
        self._show(plan)

    def _lay_out(self) -> None:
        choices, layout = QHBoxLayout(), QVBoxLayout(self)
        for words, widget in (
            (T("Table in the file"), self.place),
            (T("Header row"), self.header_row),
            (T("Read as"), self.table),
        ):
            widget.setAccessibleName(str(words))
            caption = label(words)
            caption.setWordWrap(False)
            caption.setMinimumWidth(caption.sizeHint().width())
            choices.addWidget(caption)
            choices.addWidget(widget, int(widget is not self.header_row))
        layout.addWidget(self.parts)
        layout.addLayout(choices)
        layout.addWidget(self.columns, 5)
        layout.addWidget(self.outcome, 3)
        layout.addWidget(self.remember)
        layout.addWidget(self.buttons)

    @property
    def _current(self) -> _Place:
        return self._places[self.place.currentIndex()]

    @property
    def _correction(self) -> Correction | None:
        header = self._current.signature
        return next((own[header] for own in self.corrections.values() if header in own), None)

    @property
    def _chosen_table(self) -> tuple[str, str]:
        """The topic's key and the table's. They are ahead of the plan while the files are being read again."""
        topic, _, table = self.table.currentData().partition(" ")
        return topic or self._current.part.topic.key, table

    @property
    def _can_accept(self) -> bool:
        return (self.plan.imports_anything or self._was_reset) and not self._tasks.is_running(self)

    def _show(self, plan: Plan) -> None:
        before, self.plan = self._current if self._places else None, plan
        self.parts.show_parts(plan.parts)
        self._places = places = [place for part in plan.parts for place in _places_of(part)]
        nearest = max(range(len(places)), key=lambda at: places[at].likeness(before) if before else [], default=-1)
        self.place.offer([(place.title, str(place.part.number)) for place in places], nearest)
        scrolled = self.outcome.verticalScrollBar().value()
        self.outcome.setPlainText("\n".join(map(str, _lines(plan))))
        self.outcome.verticalScrollBar().setValue(scrolled)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(self._can_accept)
        for widget in (self.place, self.header_row, self.table, self.columns):
            widget.setEnabled(bool(places))
        if places:
            self._show_place()

    def _choose_mode(self, part: Part, mode: Mode) -> None:
        self._modes[part.number, part.topic.key] = mode
        self._read_again()

    def _show_place(self) -> None:
        place, block = self._current, self._current.block
        self._show_header_row(place)
        tables = [(tr("leave out"), LEFT_OUT)]
        for topic in dict.fromkeys((place.part.topic, *TOPICS.values())):
            own = (
                place.part.reading.specs if topic is place.part.topic else topic.tables(self.plan.before.inputs(topic))
            )
            tables += [(f"{spec.title} · {topic.question}", f"{topic.key} {spec.key}") for spec in own]
        self.table.offer(tables, position(tables, f"{place.part.topic.key} {block.spec.key}" if block else LEFT_OUT))
        by_header = block is not None and block.spec in place.part.topic.layouts.other_tables
        self.columns.show_cells(place.key, place.sheet, place.top, block.body.start if block else place.top + 1)
        self.columns.show_reading(block, self._correction, by_header)
        for earlier, later in pairwise([self.table, *self.columns.fields, self.outcome]):
            self.setTabOrder(earlier, later)

    def _show_header_row(self, place: _Place) -> None:
        # Setting the same number again would wipe one that is half typed.
        if (self.header_row.value(), self.header_row.maximum()) != (place.top + 1, len(place.sheet.rows)):
            self.header_row.blockSignals(True)
            self.header_row.setMaximum(len(place.sheet.rows))
            self.header_row.setValue(place.top + 1)
            self.header_row.blockSignals(False)

    def _correct_column(self, index: int, key: str, unit: str) -> None:
        correction = self._correction or Correction(self._chosen_table[1])
        self._correct(replace(correction, columns={**correction.columns, index: (key, unit)}))

    def _choose_table(self) -> None:
        # A list also reports its old line when it is closed with Enter, and that must not undo the columns.
        correction, (topic, table) = self._correction, self._chosen_table
        if not (
            correction and correction.table == table and self._current.signature in self.corrections.get(topic, {})
        ):
            self._correct(Correction(table))

    def _move_header(self, number: int) -> None:
        old, table = self._current, self._chosen_table[1]
        onward = range(number - 1, len(old.sheet.rows)) if number > old.top else range(number - 1, -1, -1)
        top = next((row for row in onward if signature(old.sheet.rows[row])), old.top)  # an empty row heads nothing
        if top == old.top:
            self._show_header_row(old)
            return
        is_read = old.block is not None or self._correction is not None
        self.corrections = without(self.corrections, {old.signature})
        self._places[self.place.currentIndex()] = _Place(old.part, old.sheet, top, None)
        if is_read:
            self._show_header_row(self._current)
            self._correct(Correction(table))
        else:
            self._show_place()

    def _forget(self) -> None:
        headers = {place.signature for place in self._places}
        headers |= {header for part in self.plan.parts for header in part.corrections}
        self._was_reset |= any(header in own for own in self.corrections.values() for header in headers)
        self.corrections = without(self.corrections, headers)
        self._modes.clear()
        self._read_again()

    def _correct(self, correction: Correction) -> None:
        if header := self._current.signature:
            self.corrections = overlaid(self.corrections, {self._chosen_table[0]: {header: correction}})
            self._was_reset = False
            self._read_again()

    def _read_again(self) -> None:
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(False)
        self._tasks.start(self, T("Importing"), partial(self._replan, self.corrections, dict(self._modes)), self._show)

    def _stop(self) -> None:
        # A field that loses the focus as the dialog closes would start a reading with nowhere to show it.
        for field in (self.columns, self.header_row):
            field.blockSignals(True)
        self._tasks.cancel(self)

    def accept(self) -> None:
        self.columns.finish_typing()
        if self._can_accept:
            super().accept()
