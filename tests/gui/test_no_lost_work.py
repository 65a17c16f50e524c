import logging
import shutil

from engine.project.project import Project
from engine.project.storage import load_project, save_project
from gui.app import start_log
from gui.dialogs import Button


def test_a_half_typed_cell_is_offered_after_a_crash_but_not_while_its_window_lives(example, tmp_path):
    window = example.window
    example.go_to(0, 3)
    example.type("12x")
    window.recovery.keep()
    example.wait()
    (copy,) = (tmp_path / "recovery").glob("*.trisk")
    example.answer(Button.Discard)
    window.recovery.offer()
    shutil.copy(copy, copy.with_name("crashed.trisk"))
    window.commands.project.new()
    example.answer(Button.Open)
    window.recovery.offer()
    assert window.document.modified and example.editor.cells.grid.text(0, 3) == "12x"
    example.answer(Button.Discard)
    window.close()
    example.qtbot.waitUntil(window.isHidden)
    assert list((tmp_path / "recovery").iterdir()) == []


def test_another_windows_save_is_not_overwritten_unasked(example, tmp_path):
    example.choose(example.window.menus.save, path := tmp_path / "a.trisk")
    example.choose(example.window.menus.save)  # its own save asks nothing
    save_project(Project(), path)
    example.answer(Button.No)
    example.choose(example.window.menus.save, tmp_path / "b.trisk")
    assert (load_project(path), example.window.document.path.name) == (Project(), "b.trisk")


def test_a_save_that_fails_says_what_to_do_and_leaves_the_work_unsaved(example, tmp_path):
    example.choose(example.window.menus.save, tmp_path / "pulled stick" / "a.trisk")
    assert "Save to another place" in example.messages()[0] and example.window.isWindowModified()


def test_an_unexpected_error_is_logged_and_the_work_stays(example):
    start_log(log := example.window.bench.preferences.log_file)
    example.window.tasks.start("lane", "", lambda _: 1 / 0, print)
    example.wait()
    logging.getLogger("gui").handlers.pop().close()
    assert "Your work is still open" in example.messages()[0] and len(example.overview("Grade")) == 7
    assert "ZeroDivisionError" in log.read_text(encoding="utf-8")


def test_a_panic_in_a_library_ends_its_task(example):
    class Panic(BaseException):
        pass

    def work(_):
        raise Panic

    example.window.tasks.start("lane", "", work, print)
    example.wait()
    assert "Your work is still open" in example.messages()[0]
