"""Small parts that show text as text, whatever markup it seems to hold."""

import html
import re
from collections.abc import Callable, Sequence

from PySide6.QtCore import QItemSelectionModel, QModelIndex, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QLayout, QMenu, QPushButton, QTableView, QWidget

from engine.base.i18n import Words

Shortcut = QKeySequence.StandardKey | str


def label(words: Words = "", bold: bool = False, colour: str = "") -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(str(words))
    widget.setWordWrap(True)
    widget.setMinimumWidth(1)  # or one long word would widen the window
    widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    widget.setStyleSheet(("font-weight: bold;" if bold else "") + (f"color: {colour};" if colour else ""))
    return widget


def tooltip(words: Words) -> str | None:
    return f'<p style="white-space: pre-wrap">{html.escape(text)}</p>' if (text := str(words)) else None


def without_mnemonic(words: Words) -> str:
    return str(words).replace("&", "&&")


def without_marks(words: Words) -> str:
    """A menu's text for a button. Chinese puts the mnemonic in brackets."""
    return re.sub(r"\(&.\)|[&…]", "", str(words))


def button(words: Words, run: Callable[[], object]) -> QPushButton:
    widget = QPushButton(str(words))
    widget.clicked.connect(lambda: run())
    return widget


def ok_and_cancel(dialog: QDialog) -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def action(parent: QWidget, words: Words, run: Callable[[], object], *shortcuts: Shortcut) -> QAction:
    made = QAction(str(words), parent)
    bindings = ([QKeySequence(s)] if isinstance(s, str) else QKeySequence.keyBindings(s) for s in shortcuts)
    made.setShortcuts(list({key.toString(): key for keys in bindings for key in keys}.values()))
    made.triggered.connect(lambda: run())
    return made


def popup_menu(parent: QWidget) -> QMenu:
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return menu


def make_current(view: QTableView, index: QModelIndex) -> None:
    """Selects just this cell, or its row. `setCurrentIndex` would add to the selection while Ctrl is down."""
    flags = QItemSelectionModel.SelectionFlag.ClearAndSelect
    if view.selectionBehavior() == view.SelectionBehavior.SelectRows:
        flags |= QItemSelectionModel.SelectionFlag.Rows
    view.selectionModel().setCurrentIndex(index, flags)


def empty(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def focus_next(panes: Sequence[QWidget]) -> None:
    shown = [pane for pane in panes if pane.isVisible()]
    here = next((index for index, pane in enumerate(shown) if pane.hasFocus()), -1)
    shown[(here + 1) % len(shown)].setFocus()
