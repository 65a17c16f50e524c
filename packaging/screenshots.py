"""Makes the manual's screenshots, in docs/images: python packaging/screenshots.py"""

import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def main() -> None:
    from engine.project.topics import TOPICS
    from gui.app import open_window
    from gui.preferences import Preferences
    from gui.report.headless import hidden_application

    application = hidden_application()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        window = open_window(application, Preferences(Path(folder) / "preferences.ini"), "en")
        window.showNormal()
        window.resize(1366, 705)
        window.commands.project.open_example()
        for index, name in enumerate(("today", "overview", *TOPICS)):
            window.deck.setCurrentIndex(index)
            quiet = 0
            while quiet < 20:
                application.processEvents()
                quiet = 0 if window.tasks.running else quiet + 1
                time.sleep(0.01)
            window.grab().save(str(ROOT / "docs" / "images" / f"{name}.png"), quality=0)
        window.close()


if __name__ == "__main__":
    sys.path.insert(0, str(ROOT))
    main()
