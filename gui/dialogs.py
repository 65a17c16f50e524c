"""Questions and messages that wait for the user."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from engine.base.i18n import T, Words, current_language, system_language, tr

Button = QMessageBox.StandardButton
CHANGED_MEANWHILE = T("The inputs changed meanwhile, so nothing was done. Try again.")
_MAX_LINES = 8


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str, buttons: Button) -> QMessageBox:
    box = QMessageBox(icon, "TunnelRisk", "", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def tell(parent: QWidget, lines: Sequence[Words], icon: QMessageBox.Icon = QMessageBox.Icon.Warning) -> None:
    box = _box(parent, icon, "\n\n".join(map(str, lines[:_MAX_LINES])), Button.Ok)
    if len(lines) > _MAX_LINES:
        box.setDetailedText("\n".join(map(str, lines)))
    box.open()


def ask(parent: QWidget, question: Words, buttons: Button) -> Button:
    return Button(_box(parent, QMessageBox.Icon.Question, str(question), buttons).exec())


def _file_dialog(parent: QWidget, title: Words, start: Path, kinds: Sequence[str]) -> QFileDialog:
    dialog = QFileDialog(parent, str(title), str(start))
    dialog.setNameFilters(list(kinds))
    # The system's own dialog speaks only the system's language.
    dialog.setOption(QFileDialog.Option.DontUseNativeDialog, current_language() != system_language())
    # Qt's own Chinese lacks these two.
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, tr("Look in:"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, tr("Files of type:"))
    return dialog


def _chosen(dialog: QFileDialog) -> list[Path]:
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    return paths


def _kind_or_any(kind: Words, patterns: str) -> list[str]:
    return [f"{kind} ({patterns})", tr("All files") + " (*)"]


def file_to_open(parent: QWidget, title: Words, folder: Path, kind: Words, patterns: str) -> Path | None:
    dialog = _file_dialog(parent, title, folder, _kind_or_any(kind, patterns))
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return next(iter(_chosen(dialog)), None)


def files_to_open(parent: QWidget, title: Words, folder: Path, kind: Words, patterns: str) -> list[Path]:
    dialog = _file_dialog(parent, title, folder, _kind_or_any(kind, patterns))
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    return _chosen(dialog)


def folder_to_write(parent: QWidget, title: Words, start: Path) -> Path | None:
    dialog = _file_dialog(parent, title, start, [])
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    return next(iter(_chosen(dialog)), None)


def file_to_write(parent: QWidget, title: Words, suggestion: Path, kind: Words) -> Path | None:
    """The answer always ends as the suggestion does."""
    suffix = suggestion.suffix
    dialog = _file_dialog(parent, title, suggestion.parent, [f"{kind} (*{suffix})"])
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(suggestion.name)
    path = next(iter(_chosen(dialog)), None)
    if path is None or path.suffix.lower() == suffix:
        return path
    path = path.with_name(path.name + suffix)  # "K12+850.5" has a suffix in Qt's eyes
    question = tr("{name} is already there. Replace it?", name=path.name)
    return path if not path.exists() or ask(parent, question, Button.Yes | Button.No) == Button.Yes else None
