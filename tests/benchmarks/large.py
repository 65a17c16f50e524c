"""100,000 sections through the window: its longest stall, and time and memory beside 10,000."""

import json
import subprocess
import sys
import tempfile
import threading
import time
from itertools import pairwise
from pathlib import Path

import psutil

from tests.benchmarks.flood import write_survey
from tests.benchmarks.measure import report

LONGEST_STALL = 0.1


def through_the_window(survey):
    from PySide6.QtCore import QEventLoop, QTimer

    from engine.methods.catalogue import METHODS
    from gui import dialogs
    from gui.app import open_window, share_the_interpreter
    from gui.commands.import_preview import ImportPreview
    from gui.preferences import Preferences
    from gui.report.headless import hidden_application

    share_the_interpreter(application := hidden_application())
    window = open_window(application, Preferences(survey.with_suffix(".ini")), "en")
    window.showNormal()
    window.resize(1366, 705)
    tab, memory, found = window.deck.show_method(METHODS["flood"]), [0], {}
    dialogs.file_to_write = lambda *_: survey.with_name("out.xlsx")

    def watch():
        while True:
            memory[0] = max(memory[0], psutil.Process().memory_info().rss)
            time.sleep(0.1)

    def measure(name, start):
        """The table is scrolled all the while, so that each beat has a whole view to paint."""
        beats, loop, timer = [time.perf_counter()], QEventLoop(), QTimer(interval=10)

        def beat():
            beats.append(time.perf_counter())
            if len(beats) % 20 == 0:
                tab.inputs.editor.verticalScrollBar().setValue(len(beats))
            if len(beats) > 5 and not window.tasks.running:
                loop.quit()

        timer.timeout.connect(beat)
        timer.start()
        QTimer.singleShot(0, start)
        loop.exec()
        found[name] = beats[-1] - beats[0], max(b - a for a, b in pairwise(beats))

    threading.Thread(target=watch, daemon=True).start()
    measure("start", lambda: None)
    measure("import", lambda: window.commands.open_files(survey))
    measure("grade", lambda: window.findChild(ImportPreview).accept())
    measure("edit", lambda: tab.inputs.editor.cells.setData(tab.inputs.editor.cells.index(5, 3), "900"))
    measure("export", window.commands.workbooks.export)
    del found["start"]
    assert survey.with_name("out.xlsx").exists() and tab.assessment.result
    print(json.dumps([found, memory[0]]))
    window.tasks.shut_down()


def run():
    runs = []
    for count in (10_000, 100_000):
        with tempfile.TemporaryDirectory() as folder:
            command = [sys.executable, "-m", __name__, write_survey(Path(folder) / "survey.xlsx", count)]
            runs.append(json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout))
    (small, _), (large, memory) = runs
    for name, (taken, stall) in large.items():
        verdict = "met" if stall <= LONGEST_STALL else "MISSED"
        print(f"{name}: {taken:.1f} s, longest stall {1000 * stall:.0f} ms: {verdict}")
    print(f"memory: {memory >> 20} MB: {'met' if memory < 2**30 else 'MISSED'}")
    totals = [sum(taken for taken, _ in one.values()) for one in (large, small)]
    scales = report("100,000 sections", totals[0], "10,000", totals[1], 12)
    return scales and memory < 2**30 and all(stall <= LONGEST_STALL for _, stall in large.values())


if __name__ == "__main__":
    through_the_window(Path(sys.argv[1]))
