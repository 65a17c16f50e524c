"""Shows how the files' tables, columns and units were recognised, and lets the user correct that."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QSpinBox,
    QTableWidget,
    QTableWidgetItem,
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
from engine.sheets.corrections import LEFT_OUT, Correction, Corrections, signature
from engine.sheets.finder import Block, header_columns
from engine.sheets.sheet import Sheet
from engine.tables.columns import Column, Heading, NumberColumn
from gui.commands.import_parts import PartsTable
from gui.tasks import Tasks
from gui.widgets import label, ok_and_cancel

_SAMPLES, _MAX_COLUMNS, _MAX_LINES = 3, 120, 200
_TEXT = Column("", "")
HEADER, VALUES, READ_AS, UNIT = range(4)


@dataclass(frozen=True)
class _Place:
    part: Part
    sheet: Sheet
    top: int
    block: Block | None

    @property
    def signature(self) -> str:
        return signature(self.sheet.rows[self.top])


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
        corrections: Mapping[str, Corrections],
        replan: Callable[[Mapping[str, Corrections], Modes, Progress], Plan],
        tasks: Tasks,
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.plan, self._replan, self._tasks = plan, replan, tasks
        self.corrections = {topic: dict(own) for topic, own in corrections.items()}
        self._modes: dict[tuple[int, str], Mode] = {}
        self._places: list[_Place] = []
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Import"))
        self.resize(min(1000, parent.width() - 20), min(660, parent.height() - 20))
        self.parts = PartsTable()
        self.place, self.header_row, self.table = QComboBox(), QSpinBox(), QComboBox()
        self.columns, self.outcome = QTableWidget(0, 4), QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.columns.setHorizontalHeaderLabels(
            [tr("Header in the file"), tr("First values"), tr("Read as"), tr("Unit in the file")]
        )
        self.columns.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.columns.setTabKeyNavigation(False)
        self.columns.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for index, width in enumerate((220, 230, 260, 110)):
            self.columns.setColumnWidth(index, width)
        self.header_row.setKeyboardTracking(False)
        self.remember = QCheckBox(tr("Remember my corrections for the next sheet with this header"))
        self.remember.setChecked(True)
        self.buttons = ok_and_cancel(self)
        self.buttons.addButton(QDialogButtonBox.StandardButton.Reset).clicked.connect(self._forget)
        self._lay_out()
        self.finished.connect(lambda: tasks.cancel(self))
        self.place.activated.connect(self._show_place)
        self.table.activated.connect(self._choose_table)
        self.header_row.valueChanged.connect(self._move_header)
        self.parts.mode_chosen.connect(self._choose_mode)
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
    def _own_corrections(self) -> dict[str, Correction]:
        return self.corrections[self._current.part.topic.key]

    def _show(self, plan: Plan) -> None:
        def key(place: _Place) -> tuple[int, str, int]:
            return place.part.number, place.sheet.name, place.top

        before, self.plan = key(self._current) if self._places else None, plan
        self.parts.show_parts(plan.parts)
        self._places = [place for part in plan.parts for place in _places_of(part)]
        self.place.clear()
        for place in self._places:
            title = place.block.spec.title if place.block else T("not read")
            self.place.addItem(f"{place.sheet.name}!{place.sheet.address(place.top, 0)} → {title}")
        keys = [*map(key, self._places)]
        self.place.setCurrentIndex(keys.index(before) if before in keys else 0)
        self.outcome.setPlainText("\n".join(map(str, _lines(plan))))
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(plan.imports_anything)
        for widget in (self.place, self.header_row, self.table, self.columns):
            widget.setEnabled(bool(self._places))
        if self._places:
            self._show_place()

    def _choose_mode(self, part: Part, mode: Mode) -> None:
        self._modes[part.number, part.topic.key] = mode
        self._read_again()

    def _show_place(self) -> None:
        place = self._current
        self.header_row.blockSignals(True)
        self.header_row.setRange(1, len(place.sheet.rows))
        self.header_row.setValue(place.top + 1)
        self.header_row.blockSignals(False)
        self.table.clear()
        self.table.addItem(tr("leave out"), LEFT_OUT)
        for topic in dict.fromkeys((place.part.topic, *TOPICS.values())):
            own = (
                place.part.reading.specs if topic is place.part.topic else topic.tables(self.plan.before.inputs(topic))
            )
            for spec in own:
                self.table.addItem(f"{spec.title} · {topic.question}", f"{topic.key} {spec.key}")
        chosen = f"{place.part.topic.key} {place.block.spec.key}" if place.block else LEFT_OUT
        self.table.setCurrentIndex(max(0, self.table.findData(chosen)))
        first = place.block.body.start if place.block else place.top + 1
        rows = range(place.top, min(first + _SAMPLES, len(place.sheet.rows)))
        width = min(max(len(place.sheet.rows[row]) for row in rows), _MAX_COLUMNS)
        indices = [index for index in range(width) if any(place.sheet.cell(row, index) is not None for row in rows)]
        self.columns.setRowCount(0)
        self.columns.setRowCount(len(indices))
        self.columns.setVerticalHeaderLabels([place.sheet.address(place.top, index) for index in indices])
        for line, index in enumerate(indices):
            texts = [" ".join(str(_TEXT.accept(place.sheet.cell(row, index)) or "").split()) for row in rows]
            self.columns.setItem(line, HEADER, QTableWidgetItem(" ".join(texts[: first - place.top]).strip()))
            self.columns.setItem(line, VALUES, QTableWidgetItem(" | ".join(texts[first - place.top :])))
            if place.block and place.block.spec.key != LEFT_OUT:
                self._offer_column(place.block, line, index)
        cells = (self.columns.cellWidget(line, column) for line in range(len(indices)) for column in (READ_AS, UNIT))
        for earlier, later in pairwise([self.table, *filter(None, cells), self.outcome]):
            self.setTabOrder(earlier, later)

    def _offer_column(self, block: Block, line: int, index: int) -> None:
        match = next((match for match in block.matches if match.index == index), None)
        choice, unit = QComboBox(), QLineEdit((match and match.heading.unit) or "")
        by_header = block.spec in self._current.part.topic.layouts.other_tables
        choice.addItem(tr("as its header says") if by_header else tr("keep, but do not assess"), None)
        choice.addItem(tr("leave out"), LEFT_OUT)
        for column in header_columns(block.spec):
            choice.addItem(str(column.title), column.key)
        choice.setCurrentIndex(
            max(0, choice.findData(match.column.key if match else LEFT_OUT if index in block.left_out else None))
        )
        unit.setEnabled(match is not None and isinstance(match.column, NumberColumn))
        if match and (fault := match.column.heading_fault(Heading())) and fault[1] is Level.WARNING:
            unit.setPlaceholderText(tr("{unit} assumed", unit=match.column.unit))
        choice.activated.connect(partial(self._correct_column, index, choice, unit))
        unit.editingFinished.connect(lambda: unit.isModified() and self._correct_column(index, choice, unit))
        self.columns.setCellWidget(line, READ_AS, choice)
        self.columns.setCellWidget(line, UNIT, unit)

    def _correct_column(self, index: int, choice: QComboBox, unit: QLineEdit, *_: object) -> bool:
        unit.setModified(False)
        correction = self._own_corrections.get(self._current.signature) or Correction(
            self.table.currentData().partition(" ")[2]
        )
        # No column has this key, so the cells are only kept.
        chosen = ("?" if choice.currentData() is None else choice.currentData(), unit.text().strip())
        self._correct(replace(correction, columns={**correction.columns, index: chosen}))
        return True

    def _choose_table(self) -> None:
        topic, _, table = self.table.currentData().partition(" ")
        self._correct(Correction(table), topic)

    def _move_header(self, number: int) -> None:
        old = self._current
        self._drop(old.signature)
        self._places[self.place.currentIndex()] = _Place(old.part, old.sheet, number - 1, None)
        if old.block:
            self._correct(Correction(old.block.spec.key))
        else:
            self._show_place()

    def _drop(self, header: str) -> None:
        for own in self.corrections.values():
            own.pop(header, None)

    def _forget(self) -> None:
        for place in self._places:
            self._drop(place.signature)
        self._modes.clear()
        self._read_again()

    def _correct(self, correction: Correction, topic: str = "") -> None:
        if header := self._current.signature:
            self._drop(header)
            (self.corrections[topic] if topic else self._own_corrections)[header] = correction
            self._read_again()

    def _read_again(self) -> None:
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(False)
        corrections = {topic: dict(own) for topic, own in self.corrections.items()}
        self._tasks.start(self, T("Importing"), partial(self._replan, corrections, dict(self._modes)), self._show)

    def accept(self) -> None:
        if self.plan.imports_anything and not self._tasks.is_running(self):
            super().accept()
