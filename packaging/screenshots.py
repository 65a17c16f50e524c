"""Takes a picture of each tab. With no options they are the manual's, in docs/images; with --guide, the guide's."""

import argparse
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QApplication, QWidget

if TYPE_CHECKING:
    from gui.main_window import MainWindow

ROOT = Path(__file__).resolve().parents[1]
_SCREEN, _TITLE_AND_TASK_BARS, _GUIDE_SIZE = (1366, 768), 63, (920, 500)
_Scenes = Iterator[tuple[str, QWidget]]  # each is taken once the window has come to rest


def _tabs(window: "MainWindow") -> _Scenes:
    from engine.project.topics import TOPICS

    window.commands.project.open_example()
    for index, name in enumerate(("today", "overview", *TOPICS)):
        window.deck.setCurrentIndex(index)
        yield name, window


def _jobs(window: "MainWindow", language: str) -> _Scenes:
    yield f"start-{language}", window
    window.commands.project.open_example()
    window.bench.show_today()
    yield f"shift-{language}", window
    window.menus.release.trigger()
    dialog = QApplication.activeModalWidget()
    assert dialog
    yield f"release-{language}", dialog
    dialog.close()
    window.deck.setCurrentWidget(window.deck.overview)
    window.deck.overview.board.show_register()
    yield f"register-{language}", window


def _let_it_rest(window: "MainWindow") -> None:
    quiet = 0
    while quiet < 20:
        QApplication.processEvents()
        quiet = 0 if window.tasks.running else quiet + 1
        time.sleep(0.01)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lang", default="en")
    parser.add_argument("--scale", type=float, default=1, help="of the display, on the same 1366 × 768 screen")
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--guide", action="store_true")
    parser.add_argument("--to", type=Path)
    options = parser.parse_args()
    target = options.to or ROOT / ("resources/guide" if options.guide else "docs/images")
    target.mkdir(parents=True, exist_ok=True)
    os.environ["QT_SCALE_FACTOR"] = str(options.scale)
    from engine.base import cache
    from gui.app import open_window
    from gui.preferences import Preferences
    from gui.report.headless import hidden_application

    application = hidden_application()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ[cache.FOLDER_SETTING] = folder
        window = open_window(application, Preferences(Path(folder) / "preferences.ini"), options.lang)
        if options.dark:
            window.switch_theme()
        window.showNormal()
        width, height = (round(side / options.scale) for side in _SCREEN)
        window.resize(*_GUIDE_SIZE if options.guide else (width, height - _TITLE_AND_TASK_BARS))
        for name, widget in _jobs(window, options.lang) if options.guide else _tabs(window):
            _let_it_rest(window)
            widget.grab().save(str(target / f"{name}.png"), quality=0)
        window.close()


if __name__ == "__main__":
    sys.path.insert(0, str(ROOT))
    main()
