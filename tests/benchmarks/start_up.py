"""From the start of the process to a painted window, beside a bare window with one pyqtgraph plot."""

import compileall
import os
import subprocess
import sys

from tests.benchmarks.measure import report, seconds

BARE = """
from PySide6.QtWidgets import QApplication, QMainWindow
import pyqtgraph
app = QApplication([])
window = QMainWindow()
window.setCentralWidget(plot := pyqtgraph.PlotWidget())
plot.plot([1, 3, 2])
window.show()
"""
OURS = """
import main
from PySide6.QtWidgets import QApplication
from gui.app import Preferences, open_window
app = QApplication([])
window = open_window(app, Preferences(), "zh")
"""
WITH_EXAMPLE = """
window.deck.show_method(main.METHODS["flood"])
window.commands.workbooks.open_example()
while window.tasks.running:
    app.processEvents()
"""
PAINT = """
app.processEvents()
window.grab()
__import__("os")._exit(0)
"""


def start(script):
    headless = sys.platform == "linux" and "DISPLAY" not in os.environ
    environment = {**os.environ, **({"QT_QPA_PLATFORM": "offscreen"} if headless else {})}
    return seconds(lambda: subprocess.run([sys.executable, "-c", script + PAINT], env=environment, check=True), 7)


def run():
    for folder in ("engine", "gui"):  # as an installation does, and as the peer's libraries are
        compileall.compile_dir(folder, quiet=1)
    bare = start(BARE)
    print(f"(start-up, and then the example graded and plotted: ratio {start(OURS + WITH_EXAMPLE) / bare:.3g})")
    return report("start-up", start(OURS), "bare window", bare, 1.5)
