"""Draws and edits one cell."""

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import QApplication, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gui import theme
from gui.editor.model import NUMBER_ALIGNMENT, GridModel, Index

ARROW_WIDTH = 16
_SELECTED, _FOCUSED = QStyle.StateFlag.State_Selected, QStyle.StateFlag.State_HasFocus
_WRAPS = QStyleOptionViewItem.ViewItemFeature.WrapText
_CUTS = (Qt.TextElideMode.ElideRight, Qt.TextElideMode.ElideMiddle)
_TEXT_FLAGS = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap
_ARROWS = (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down)


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: GridModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model, self._ink = model, QColor(theme.screen.ink)
        self.began_by_typing = False

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """By hand, since Qt's own painting calls back into Python some ten times for each cell."""
        model, rect, state = self._model, option.rect, option.state
        fault, cell = model.fault(index), model.grid.cell(index.row(), index.column())
        offers = index.row() <= model.grid.height and model.column_at(index).has_options
        painter.save()
        if model.grid.is_locked(model.column_at(index)):
            painter.fillRect(rect, QColor(theme.screen.window))
        if state & _SELECTED or fault:
            painter.fillRect(
                rect,
                option.palette.highlight()
                if state & _SELECTED or not fault
                else QColor(theme.screen.level_fills[fault[1]]),
            )
        if colours := model.grid.colours(index.row(), index.column()):
            painter.fillRect(rect.adjusted(*(3, 3, -3, -3) if state & _SELECTED else (0, 0, 0, 0)), QColor(colours[0]))
        if cell is not None:
            room, text = rect.adjusted(3, 0, -3 - offers * (ARROW_WIDTH - 5), 0), model.shown_text(index)
            number = isinstance(cell, float)
            if number or not option.features & _WRAPS:
                # A number is cut in the middle, to keep its exponent.
                text = option.fontMetrics.elidedText(text.replace("\n", " "), _CUTS[number], room.width())
            painter.setPen(QColor(colours[1]) if colours else self._ink)
            painter.drawText(room, NUMBER_ALIGNMENT if number and not model.grid.is_form else _TEXT_FLAGS, text)
        painter.setPen(Qt.PenStyle.NoPen)
        if fault:  # a corner as well as a colour, which a selection would hide
            painter.setBrush(QColor(theme.screen.level_inks[fault[1]]))
            painter.drawPolygon([rect.topLeft(), rect.topLeft() + QPoint(9, 0), rect.topLeft() + QPoint(0, 9)])
        if offers:
            tip = QPoint(rect.right() - ARROW_WIDTH // 2 + 2, rect.center().y() + 3)
            painter.setBrush(QColor(theme.screen.faint_ink))
            painter.drawPolygon([tip, tip + QPoint(-4, -4), tip + QPoint(4, -4)])
        if state & _FOCUSED:
            painter.setPen(QPen(QColor(theme.screen.focus), 2))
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
