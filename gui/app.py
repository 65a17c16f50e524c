"""Starts the window."""

import os
import sys
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication

from engine.i18n import tr
from gui import theme
from gui.main_window import MainWindow
from gui.preferences import Preferences
from gui.tasks import GarbageCollector

_DISPLAY_SETTINGS = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")


def open_window(application: QApplication, preferences: Preferences, language: str | None) -> MainWindow:
    theme.dress(application)
    theme.speak(language or preferences.language)
    window = MainWindow(preferences)
    room = application.primaryScreen().availableGeometry()
    if room.width() <= 1440 or room.height() <= 800:
        window.resize(room.size())
        window.showMaximized()
    else:
        window.show()
    return window


def run_window(file: Path | None, language: str | None) -> int:
    if sys.platform == "linux" and not any(map(os.environ.get, _DISPLAY_SETTINGS)):
        print(tr("There is no display for the window. See: tunnelrisk run --help"), file=sys.stderr)
        return 2
    # Each cell that Qt paints waits this long for the interpreter while a worker is busy.
    sys.setswitchinterval(1e-4)
    application = QApplication(["tunnelrisk"])
    GarbageCollector(application)
    window = open_window(application, Preferences(), language)

    def show_error(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        sys.__excepthook__(kind, error, trace)
        window.show_error(error)

    sys.excepthook = show_error
    if file:
        window.open_file(file)
    return application.exec()
