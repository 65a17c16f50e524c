"""Takes a survey or a fault tree through the window, in a process of its own, and times each step and its stalls."""

import json
import subprocess
import sys
import tempfile
import threading
import time
from functools import partial
from itertools import pairwise
from pathlib import Path

import psutil


def in_a_window(file):
    return json.loads(subprocess.run([sys.executable, "-m", __name__, file], stdout=subprocess.PIPE, check=True).stdout)


def work_on(file, folder):
    from PySide6.QtCore import QEventLoop, QTimer

    from engine.methods.catalogue import METHODS
    from gui import dialogs
    from gui.app import load_the_rest, open_window, share_the_interpreter
    from gui.commands.import_preview import ImportPreview
    from gui.preferences import Preferences
    from gui.report.headless import hidden_application

    share_the_interpreter(application := hidden_application())
    window = open_window(application, Preferences(folder / "preferences.ini"), "en")
    load_the_rest(window)
    window.showNormal()
    window.resize(1366, 705)
    is_tree, found = file.suffix == ".xml", {"seconds": {}, "stalls": {}, "memory": 0}
    dialogs.file_to_write = lambda *_: folder / "out.xlsx"

    def watch():
        while True:
            found["memory"] = max(found["memory"], psutil.Process().memory_info().rss)
            time.sleep(0.1)

    def measure(name, start):
        """The table is scrolled all the while, so that each beat has a whole view to paint."""
        beats, loop, timer = [time.perf_counter()], QEventLoop(), QTimer(interval=10)

        def beat():
            beats.append(time.perf_counter())
            if len(beats) % 20 == 0 and window.deck.tab:
                window.deck.tab.inputs.editor.verticalScrollBar().setValue(len(beats))
            if len(beats) > 5 and not window.tasks.running:
                loop.quit()

        timer.timeout.connect(beat)
        timer.start()
        QTimer.singleShot(0, start)
        loop.exec()
        if name:
            found["seconds"][name], found["stalls"][name] = beats[-1] - beats[0], max(b - a for a, b in pairwise(beats))

    def edit():
        editor = tab.inputs.pane("events" if is_tree else "sections").table
        place = editor.cells.grid.place_of(5, "probability") if is_tree else (5, 3)
        editor.cells.setData(editor.cells.index(*place), "0.02" if is_tree else "900")

    threading.Thread(target=watch, daemon=True).start()
    measure("", lambda: None)  # the first painting belongs to the start-up
    measure("open the tab", lambda: window.deck.show_method(METHODS["faulttree" if is_tree else "flood"]))
    tab = window.deck.tab
    measure("import", lambda: window.commands.open_files(file))
    measure("assess", lambda: window.findChild(ImportPreview).accept())
    measure("edit", edit)
    if is_tree:
        for page in range(1, tab.results.page_bar.count()):
            measure(tab.results.page_bar.tabText(page), partial(tab.results.page_bar.setCurrentIndex, page))
    else:
        measure("sort", lambda: tab.inputs.main_pane.bar.sort_by.setCurrentIndex(1))
    measure("export", window.commands.workbooks.export)
    assert (folder / "out.xlsx").exists() and tab.assessment.result
    window.tasks.shut_down()
    return found


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(json.dumps(work_on(Path(sys.argv[1]), Path(scratch))))
