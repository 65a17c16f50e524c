"""A long tunnel in the window: opening it beside an empty start, a new entry, and what photographs cost."""

import os
import statistics
import tempfile
from pathlib import Path

from engine.project import photos
from engine.project.storage import load_project, save_project
from engine.project.topics import TUNNEL
from tests.benchmarks.long_tunnel import long_tunnel, with_readings, with_record
from tests.benchmarks.measure import report, side_by_side
from tests.benchmarks.start_up import compile_the_program, in_a_process, starts

WINDOW = """
import main, pathlib, time
from PySide6.QtWidgets import QApplication
from gui.app import Preferences, open_window, share_the_interpreter
share_the_interpreter(app := QApplication([]))
path = pathlib.Path({path!r})
window = open_window(app, Preferences(path.with_suffix(".ini")), "zh")

def wait(until):
    while not until():
        app.processEvents()
        time.sleep(0.002)

def is_decided():
    return window.deck.today and window.deck.today.decided and window.deck.today.answer.page.blocks
"""
OPEN = """
window.commands.open_files(path)
wait(is_decided)
assert len(window.deck.today.decided.face.entries) == 1000
"""
ENTER = """
for _ in range(7):
    wait(lambda: not window.tasks.running)
    app.processEvents()
    window.deck.today.form.fields.lines["from"].setText("0.5")
    began = time.perf_counter()
    window.deck.today.form.save_asked.emit()
    wait(is_decided)
    window.repaint()
    print(time.perf_counter() - began, flush=True)
wait(lambda: not window.tasks.running)
assert len(window.deck.today.decided.face.entries) == 1007
__import__("os")._exit(0)
"""


def with_photographs(project, folder):
    """One for each entry. Links to a few files of 1 MB cost a copy or a checksum as much as real ones, and no room."""
    log = project.site.inputs["log"]
    names = {row: f"{row:016x}.jpg" for row in range(len(log))}
    folder.mkdir()
    for row, name in names.items():
        if row % 500:  # Windows allows 1,023 links to a file
            os.link(folder / names[row - row % 500], folder / name)
        else:
            (folder / name).write_bytes(bytes(1 << 20))
    return project.with_table(TUNNEL, "log", log.with_cells({"photos": names}))


def saving(path):
    project, folder = load_project(path), photos.folder_beside(path)
    return lambda: (save_project(project, path), photos.gather(project, folder, [folder]))


def run():
    compile_the_program()
    project = with_record(with_readings(long_tunnel()))
    with tempfile.TemporaryDirectory() as name:
        plain, pictured = Path(name) / "plain.trisk", Path(name) / "pictured.trisk"
        save_project(project, plain)
        save_project(with_photographs(project, photos.folder_beside(pictured)), pictured)
        window, other = (WINDOW.format(path=str(path)) for path in (plain, pictured))
        empty, opened, with_photos = starts(window, window + OPEN, other + OPEN)
        saved, saved_with_photos = side_by_side([saving(plain), saving(pictured)], 15)
        met = [
            report("opening to the decisions", opened, "an empty start", empty, 3),
            report("opening with photographs", with_photos, "without", opened, 1.1),
            report("saving with photographs", saved_with_photos, "without", saved, 1.1),
        ]
        times = [*map(float, in_a_process(window + OPEN + ENTER).split())]
        print(f"(new entries: {', '.join(f'{1000 * one:.0f}' for one in times)} ms)")
        return all([*met, report("a new entry", statistics.median(times), "the target", 0.2, 1)])
