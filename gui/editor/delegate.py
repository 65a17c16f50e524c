"""Draws and edits one cell."""

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import QApplication, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gui.editor.model import GridModel, Index
from gui.theme import FAINT_INK, LEVEL_INKS

ARROW_WIDTH = 16
_ARROWS = (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down)


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: GridModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model
        self.began_by_typing = False

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if isinstance(self._model.grid.cell(index.row(), index.column()), float):
            option.textElideMode = Qt.TextElideMode.ElideMiddle
        elif self._model.column_at(index).has_options:
            room = option.rect.width() - ARROW_WIDTH - 2
            option.text = option.fontMetrics.elidedText(option.text, Qt.TextElideMode.ElideRight, room)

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

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """As in Excel, an arrow ends an entry that began by typing; after F2 it moves the caret."""
        arrow = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _ARROWS
        if arrow and isinstance(editor, QWidget) and self.began_by_typing:
            self.commitData.emit(editor)
            self.closeEditor.emit(editor)
            QApplication.sendEvent(self.parent() or editor, event)
            return True
        return super().eventFilter(editor, event)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if not editor.property("filled"):  # a result that arrives meanwhile must not wipe what is being typed
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)
