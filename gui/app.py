"""Starts the window."""

import gc
import importlib
import logging
import os
import sys
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from engine import VERSION
from engine.base.i18n import tr
from engine.base.progress import Progress
from gui import theme
from gui.main_window import MainWindow
from gui.preferences import Preferences
from gui.tasks import GarbageCollector

_DISPLAY_SETTINGS = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
_LOADED_LATER = (
    "gui.commands.importing",
    "gui.tabs.today.tab",
    "gui.tabs.overview.board",
    "gui.commands.reports",
    "gui.commands.tools",
    "gui.tabs.method_tab",
)


def open_window(
    application: QApplication, preferences: Preferences, language: str | None, unseen: bool = False
) -> MainWindow:
    theme.dress(application, preferences.is_dark)
    theme.speak(language or preferences.language)
    window = MainWindow(preferences)
    window.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen, unseen)
    room = application.primaryScreen().availableGeometry()
    if room.width() <= 1440 or room.height() <= 800:
        window.resize(room.size())
        window.showMaximized()
    else:
        window.show()
    return window


def share_the_interpreter(application: QApplication) -> None:
    """Between the window and its workers."""
    sys.setswitchinterval(1e-4)  # each cell that Qt paints waits this long while a worker is busy
    gc.freeze()  # the modules live as long as the program, and are slow to look through
    GarbageCollector(application)


def load_the_rest(window: MainWindow) -> None:
    """While the first screen is being read, so that the first click has nothing to wait for."""

    def load(_: Progress) -> None:
        for name in _LOADED_LATER:
            importlib.import_module(name)

    window.tasks.start(load_the_rest, "", load, lambda _: gc.freeze())


def start_log(file: Path) -> None:
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(file, maxBytes=2**20, backupCount=1, encoding="utf-8")
        handler.setFormatter(logging.Formatter(f"%(asctime)s TunnelRisk {VERSION} %(levelname)s %(message)s"))
        logging.getLogger("gui").addHandler(handler)


def run_window(file: Path | None, language: str | None) -> int:
    if sys.platform == "linux" and not any(map(os.environ.get, _DISPLAY_SETTINGS)):
        print(tr("There is no display for the window. See: tunnelrisk run --help"), file=sys.stderr)
        return 2
    application = QApplication(["tunnelrisk"])
    share_the_interpreter(application)
    preferences = Preferences()
    start_log(preferences.log_file)
    window = open_window(application, preferences, language)

    def show_error(kind: type[BaseException], error: BaseException, _: TracebackType | None) -> None:
        window.show_error(error)

    sys.excepthook = show_error
    load_the_rest(window)
    if not window.recovery.offer() and file:
        window.commands.open_files(file)
    return application.exec()
