"""Chooses a line of a drawing, how to scale it, and where it goes. Importing this loads pyqtgraph."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from engine.base.i18n import T, Words, joined, tr
from engine.methods.common.cad.lines import CadDrawing, CadLine
from engine.methods.common.cad.preview import preview_of
from engine.methods.common.cad.profile import Placement, Profile, profile_of
from engine.methods.common.commands import ImportLine, LineOwner, LineSlot
from engine.tables.numbers import show_number
from engine.tables.table import Inputs
from gui import theme
from gui.commands.placement_form import PlacementForm
from gui.results.blocks import BlockList
from gui.widgets import label, ok_and_cancel

_LISTED = 100  # lines of a layer; hatching can have thousands
_LINE = Qt.ItemDataRole.UserRole


def _description(line: CadLine) -> Words:
    width, height, depth = np.ptp(line.points, axis=0)
    size = " × ".join(show_number(side, 4) for side in (width, height, depth)[: 2 if line.is_flat else 3])
    marks = T("closed outline") if line.is_closed else "", T("hidden") if line.hidden else ""
    return joined((size, T("{count} points", count=len(line.points)), *marks))


def _choice(names: Sequence[Words] = ()) -> QComboBox:
    box = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.addItems([str(name) for name in names])
    return box


class LineDialog(QDialog):
    def __init__(
        self,
        command: ImportLine,
        drawing: CadDrawing,
        owners: Sequence[LineOwner],
        item: int | None,
        earlier: Placement | None,
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(str(joined((command.title, drawing.name), ": ")))
        self.resize(1040, 620)
        self._lines = drawing.likeliest_first
        self._owners, self._profile = owners, Profile(np.empty((0, 2)))
        self.tree, self.preview = self._make_tree(), BlockList()
        self.owner, self.role = _choice([owner.name for owner in owners]), _choice()
        self.owner.setCurrentIndex(next((at for at, owner in enumerate(owners) if owner.item == (item or 0)), 0))
        self.form = PlacementForm(drawing.metres_per_unit, earlier)
        buttons = ok_and_cancel(self)
        self.ok_button = buttons.button(QDialogButtonBox.StandardButton.Ok)
        destination, left, right, layout = QFormLayout(), QVBoxLayout(), QVBoxLayout(), QHBoxLayout(self)
        destination.addRow(str(command.owner_title), self.owner)
        destination.addRow(tr("Import as"), self.role)
        left.addWidget(self.tree, 1)
        left.addWidget(label(T("Ctrl+click joins several lines into one."), colour=theme.screen.faint_ink))
        if drawing.unread_layers:
            unread = T("Faulty splines were left out, on: {layers}.", layers=joined(drawing.unread_layers[:10]))
            left.addWidget(label(unread, bold=True))
        left.addLayout(destination)
        left.addWidget(label(command.hint, colour=theme.screen.faint_ink))
        right.addWidget(self.preview, 1)
        right.addWidget(self.form)
        right.addWidget(buttons)
        layout.addLayout(left, 1)
        layout.addLayout(right, 2)
        self._list_roles()
        self._follow_lines()
        self.tree.itemSelectionChanged.connect(self._follow_lines)
        self.owner.currentIndexChanged.connect(self._list_roles)
        self.role.currentIndexChanged.connect(self._show)
        self.form.changed.connect(self._show)

    def _make_tree(self) -> QTreeWidget:
        """The likeliest line comes first, and is chosen."""
        tree, by_layer = QTreeWidget(), defaultdict(list)
        tree.setHeaderLabel(tr("Lines by layer, in the drawing's units"))
        tree.setAccessibleName(tree.headerItem().text(0))
        tree.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        for at, line in enumerate(self._lines):
            by_layer[line.layer].append(at)
        for layer, own in by_layer.items():
            count = T("{listed} of {count} are listed", listed=_LISTED, count=len(own))
            branch = QTreeWidgetItem(tree, [f"{layer} ({count if len(own) > _LISTED else len(own)})"])
            branch.setFlags(Qt.ItemFlag.ItemIsEnabled)
            for at in own[:_LISTED]:
                leaf = QTreeWidgetItem(branch, [str(_description(self._lines[at]))])
                leaf.setData(0, _LINE, at)
                if at == 0:
                    tree.setCurrentItem(leaf)
            branch.setExpanded(len(own) <= 5 or own[0] == 0)
        return tree

    @property
    def _chosen(self) -> list[CadLine]:
        return [self._lines[leaf.data(0, _LINE)] for leaf in self.tree.selectedItems()]

    @property
    def slot(self) -> LineSlot:
        return self._owners[self.owner.currentIndex()].slots[self.role.currentIndex()]

    def _list_roles(self) -> None:
        wanted = self.role.currentText()
        self.role.blockSignals(True)
        self.role.clear()
        self.role.addItems([str(slot.name) for slot in self._owners[self.owner.currentIndex()].slots])
        self.role.setCurrentIndex(max(self.role.findText(wanted), 0))
        self.role.blockSignals(False)
        self._show()

    def _follow_lines(self) -> None:
        self.form.suit(self._chosen)
        self._show()

    def _show(self) -> None:
        lines = self._chosen
        if lines:
            self._profile = profile_of(lines, self.form.placement)
        self.form.show_left_end(self._profile.points[0].tolist() if lines else None)
        slots = self._owners[self.owner.currentIndex()].slots
        self.preview.show_blocks(preview_of(self._profile if lines else None, self.slot, slots))
        self.ok_button.setEnabled(bool(lines) and not self._profile.refusal)

    def accept(self) -> None:
        self.form.finish_editing()
        if self.ok_button.isEnabled():
            super().accept()

    def edited(self) -> Inputs:
        return self.slot.filled([(x, level) for x, level in self._profile.points.tolist()])
