"""The forms for a new face, a correction, a rating and a release."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from engine.base.i18n import T, Words, sentences
from engine.base.problems import Level, Problem
from engine.clearance.decisions import FaceDecision
from engine.clearance.to_release import stretches_to_release
from engine.project.shift import read_release
from engine.site.hazards import released_as
from engine.site.releases import RELEASES
from engine.site.site import Site
from engine.tables.columns import Cell, Column
from gui import theme
from gui.fields import Fields
from gui.widgets import label, ok_and_cancel, without_mnemonic

Reader = Callable[[Mapping[str, str]], tuple[dict[str, Cell], list[Problem]]]


class _Dialog(QDialog):
    def __init__(self, title: Words, about: Words, parts: Sequence[QWidget], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(str(title))
        content, scroll, self.complaint = QWidget(), QScrollArea(), label(colour=theme.screen.level_inks[Level.ERROR])
        inner, layout = QVBoxLayout(content), QVBoxLayout(self)
        for part in (label(about, colour=theme.screen.faint_ink), *parts):
            inner.addWidget(part)
        inner.addStretch()
        scroll.setWidget(content)
        scroll.setWidgetResizable(True)
        scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for part in (scroll, self.complaint, ok_and_cancel(self)):
            layout.addWidget(part)
        self.resize(640, min(inner.totalHeightForWidth(600) + 100, parent.height() - 20))


class RowDialog(_Dialog):
    """It closes only once its fields can be read."""

    def __init__(self, title: Words, about: Words, columns: Sequence[Column], read: Reader, parent: QWidget) -> None:
        self.fields, self._read, self.cells = Fields(columns), read, dict[str, Cell]()
        super().__init__(title, about, [self.fields], parent)
        self.fields.focus(columns[0].key)

    def accept(self) -> None:
        self.cells, problems = self._read(self.fields.typed())
        self.complaint.setText(str(self.fields.mark(problems)))
        if not problems:
            super().accept()


class _Stretch(QWidget):
    def __init__(self, cells: Mapping[str, Cell], findings: Words, chosen: bool) -> None:
        super().__init__()
        self.cells = cells
        self.chosen = QCheckBox(without_mnemonic(RELEASES.by_key["hazard"].words(cells["hazard"])))
        self.chosen.setChecked(chosen)
        self.ends = [Fields([RELEASES.by_key[key]]) for key in ("from", "to")]
        layout, row = QVBoxLayout(self), QHBoxLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        self.chosen.setMinimumWidth(130)
        row.addWidget(self.chosen)
        for end in self.ends:
            end.fill(end.texts_of(cells))
            row.addWidget(end, 1)
        layout.addLayout(row)
        layout.addWidget(label(findings))

    def typed(self) -> dict[str, str]:
        rest = {key: str(self.cells[key] or "") for key in ("hazard", "tube")}
        return rest | self.ends[0].typed() | self.ends[1].typed()


class ReleaseDialog(_Dialog):
    """Of several stretches none is ticked: one treatment seldom answers for all."""

    def __init__(self, site: Site, decided: FaceDecision, parent: QWidget) -> None:
        self._site = site
        self.rows: list[dict[str, Cell]] = []
        self.stretches: list[_Stretch] = []
        found = stretches_to_release(site, decided)
        for kind, place, lifted in found:
            start, end, tube = site.alignment.cells(place)
            cells = {"hazard": released_as(kind), "from": start, "to": end, "tube": tube}
            findings = sentences(*dict.fromkeys(str(one.finding) for one in lifted))
            self.stretches.append(_Stretch(cells, findings, chosen=len(found) == 1))
        date = replace(RELEASES.by_key["date"], required=False)
        self.fields = Fields([RELEASES.by_key["measures"], RELEASES.by_key["approved"], date])
        self.fields.lines["date"].setPlaceholderText(str(T("now")))
        about = T("Tick only what has been treated. A release lapses when anything on its stretch gets worse.")
        super().__init__(T("Release"), about, [*self.stretches, self.fields], parent)
        if len(found) == 1:
            self.fields.focus("measures")
        else:
            self.stretches[0].chosen.setFocus()

    def accept(self) -> None:
        self.rows, said = [], list[Words]()
        for stretch in (one for one in self.stretches if one.chosen.isChecked()):
            cells, problems = read_release(self._site, stretch.typed() | self.fields.typed())
            self.rows.append(cells)
            for part in (self.fields, *stretch.ends):
                own = [one for one in problems if one.column in part.columns]
                if complaint := str(part.mark(own)):
                    said.append(complaint)
        if not self.rows:
            said.append(T("Tick at least one stretch."))
        self.complaint.setText("\n".join(dict.fromkeys(map(str, said))))
        if not said:
            super().accept()
