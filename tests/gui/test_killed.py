"""The process dies with no warning, just after Enter."""

import subprocess
import sys
from pathlib import Path

import pytest

from engine.project.storage import save_project
from gui.dialogs import Button
from tests.engine.clearance.sites import entry, logged

SHIFT = """
import sys, time
from pathlib import Path
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from engine.project.storage import load_project
from gui.app import Preferences, open_window

folder, how = Path(sys.argv[1]), sys.argv[2]
app = QApplication([])
window = open_window(app, Preferences(folder / "preferences.ini"), "en")

def wait():
    while window.tasks.running:
        app.processEvents()
        time.sleep(0.002)

def enter(advance):
    wait()
    QTest.keyClicks(window.deck.today.form.fields.lines["from"], advance)
    QTest.keyClick(window.deck.today.form.fields.lines["from"], "\\r")

path = folder / "site.trisk"
if how == "with a file":
    window.commands.project.open(path)
else:
    window.document.reset(load_project(path), None)
    window.bench.show_today()
enter("1")
if how == "with an older copy":
    window.recovery.keep()
enter("2")
print("entered", flush=True)
time.sleep(60)  # the window's thread never runs again
"""


@pytest.mark.parametrize("how", ["with a file", "with no file", "with an older copy"])
def test_no_entry_is_lost(user, tmp_path, how):
    save_project(logged(entry("K1+500", 30)), tmp_path / "site.trisk")
    command = [sys.executable, "-c", SHIFT, str(tmp_path), how]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=Path(__file__).parents[2]) as process:
        said = process.stdout.readline()
        process.kill()
    user.answer(Button.Open)
    assert said == "entered\n" and user.window.recovery.offer()
    document = user.window.document
    assert document.project.site.inputs["log"].column("from") == ("K1+500", "K1+501", "K1+503")
    assert document.project.site.inputs["ground"] and bool(document.path) == (how == "with a file")
