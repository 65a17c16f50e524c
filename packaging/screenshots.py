"""Takes a picture of each tab. With no options they are the manual's, in docs/images."""

import argparse
import os
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_TITLE_AND_TASK_BARS = 63


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lang", default="en")
    parser.add_argument("--scale", type=float, default=1, help="of the display, on the same 1366 × 768 screen")
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--to", type=Path, default=ROOT / "docs" / "images")
    options = parser.parse_args()
    options.to.mkdir(parents=True, exist_ok=True)
    os.environ["QT_SCALE_FACTOR"] = str(options.scale)
    from engine.base import cache
    from engine.project.topics import TOPICS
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
        window.resize(round(1366 / options.scale), round(768 / options.scale) - _TITLE_AND_TASK_BARS)
        window.commands.project.open_example()
        for index, name in enumerate(("today", "overview", *TOPICS)):
            window.deck.setCurrentIndex(index)
            quiet = 0
            while quiet < 20:
                application.processEvents()
                quiet = 0 if window.tasks.running else quiet + 1
                time.sleep(0.01)
            window.grab().save(str(options.to / f"{name}.png"), quality=0)
        window.close()


if __name__ == "__main__":
    sys.path.insert(0, str(ROOT))
    main()
