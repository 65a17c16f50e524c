"""From the start of the process to a painted window, beside a bare window with one pyqtgraph plot."""

import compileall
import os
import subprocess
import sys
from functools import partial

from tests.benchmarks.measure import report, side_by_side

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
from engine.methods.catalogue import METHODS
window.deck.show_method(METHODS["flood"])
window.commands.workbooks.open_example()
while window.tasks.running:
    app.processEvents()
"""
PAINT = """
app.processEvents()
window.grab()
__import__("os")._exit(0)
"""


def in_a_process(script):
    """Gives what it prints."""
    headless = sys.platform == "linux" and "DISPLAY" not in os.environ
    environment = {**os.environ, **({"QT_QPA_PLATFORM": "offscreen"} if headless else {})}
    return subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, check=True).stdout


def starts(*scripts):
    return side_by_side([partial(in_a_process, script + PAINT) for script in scripts], 9)


def compile_the_program():
    """As an installation does, and as the peer's libraries are."""
    for folder in ("engine", "gui"):
        compileall.compile_dir(folder, quiet=1)


def run():
    compile_the_program()
    bare, ours, with_example = starts(BARE, OURS, OURS + WITH_EXAMPLE)
    print(f"(start-up, and then the example graded and plotted: ratio {with_example / bare:.3g})")
    return report("start-up", ours, "bare window", bare, 1.2)
