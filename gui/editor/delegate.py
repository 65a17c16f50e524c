"""Draws and edits one cell."""

from PySide6.QtCore import QAbstractItemModel, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QComboBox, QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gui.editor.model import GridModel, Index, Role
from gui.theme import FAINT_INK, LEVEL_INKS

ARROW_WIDTH = 16
_LONGEST_TEXT = 32_767  # what a workbook's cell holds


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: GridModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        rect: QRect = option.rect
        painter.save()
        painter.setPen(Qt.PenStyle.NoPen)
        if fault := self._model.fault(index):  # a corner as well as a colour, which a selection would hide
            painter.setBrush(QColor(LEVEL_INKS[fault[1]]))
            painter.drawPolygon([rect.topLeft(), rect.topLeft() + QPoint(9, 0), rect.topLeft() + QPoint(0, 9)])
        if index.row() <= self._model.grid.height and self._model.column_at(index).has_options:
            tip = QPoint(rect.right() - ARROW_WIDTH // 2 + 2, rect.center().y() + 3)
            painter.setBrush(QColor(FAINT_INK))
            painter.drawPolygon([tip, tip + QPoint(-4, -4), tip + QPoint(4, -4)])
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QPen(QColor("#1c5fa8"), 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(rect.adjusted(1, 1, -1, -1))
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self._model.column_at(index)
        if not column.has_options:
            line = QLineEdit(parent)
            line.setMaxLength(_LONGEST_TEXT)
            return line
        box = QComboBox(parent)
        box.setEditable(True)
        box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        box.setCompleter(None)  # type: ignore[arg-type]  # it would turn a typed "I" into "II"
        box.addItems(column.options())
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 2 * ARROW_WIDTH)
        box.view().pressed.connect(lambda: box.activated.connect(self._picked))
        return box

    def _picked(self) -> None:
        if isinstance(box := self.sender(), QComboBox):
            self.commitData.emit(box)
            self.closeEditor.emit(box)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if editor.property("filled"):  # a result that arrives meanwhile must not wipe what is being typed
            return
        editor.setProperty("filled", True)
        text = index.data(Role.EditRole)
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findText(text))
        line = _line_of(editor)
        line.setText(text)
        line.selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, _line_of(editor).text())


def _line_of(editor: QWidget) -> QLineEdit:
    line = editor.lineEdit() if isinstance(editor, QComboBox) else editor
    assert isinstance(line, QLineEdit)
    return line
