import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from engine.methods.catalogue import METHODS
from main import main
from tests.support import FLOOD_HEADER, TUNNELS, pdf_holds, workbook

ROOT = Path(__file__).parents[1]


def python(*arguments):
    environment = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    environment["PYTHONIOENCODING"] = "utf-8"
    return subprocess.run(
        [sys.executable, *arguments], cwd=ROOT, env=environment, capture_output=True, encoding="utf-8"
    )


def test_a_chinese_report_with_no_display(tmp_path):
    survey = workbook(tmp_path / "调查.xlsx", [FLOOD_HEADER, *TUNNELS])
    done = python("main.py", "run", "flood", survey, "--lang", "zh", "--pdf", tmp_path / "报告.pdf")
    assert done.returncode == 0 and "7 个区段中有 3 个" in done.stdout
    assert pdf_holds(tmp_path / "报告.pdf", "水害危险性评估")


@pytest.mark.parametrize("method", METHODS)
def test_json_is_the_same_in_both_languages_and_a_blank_template_is_not_usable(run, short_study, tmp_path, method):
    assert main(["template", method, str(tmp_path / "example.xlsx"), "--example"]) == 0
    assert main(["template", method, str(tmp_path / "blank.xlsx")]) == 0
    status, content = run(method, tmp_path / "example.xlsx")
    assert (status, content) == (0, run(method, tmp_path / "example.xlsx", "--lang", "zh")[1])
    assert run(method, tmp_path / "blank.xlsx")[0] == 2


def test_the_input_is_never_overwritten(run, tmp_path):
    survey = workbook(tmp_path / "a.xlsx", [FLOOD_HEADER, *TUNNELS])
    before = survey.read_bytes()
    assert (run("flood", survey, "--xlsx", survey)[0], survey.read_bytes()) == (2, before)


def test_the_engine_needs_no_qt():
    modules = [".".join(path.relative_to(ROOT).with_suffix("").parts) for path in ROOT.glob("engine/**/[!_]*.py")]
    assert python("-c", f"import sys, {', '.join(modules)}; print('PySide6' in sys.modules)").stdout == "False\n"


def test_start_up_loads_no_slow_library():
    slow = {"scipy", "openpyxl", "xlsxwriter", "pyqtgraph", "ezdxf", "engine.methods.slope"}
    check = f"import sys, main, gui.app; print({slow} & set(sys.modules))"
    assert python("-c", check).stdout == "set()\n"


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_a_closed_pipe_ends_the_command_quietly(tmp_path, options):
    survey = workbook(tmp_path / "a.xlsx", [FLOOD_HEADER, *TUNNELS])
    command = [sys.executable, "main.py", "run", "flood", survey, *options]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 130)


def report_with_resources_in(folder, tmp_path):
    survey = workbook(tmp_path / "a.xlsx", [FLOOD_HEADER, *TUNNELS])
    moved = "import sys, pathlib, resources, main; resources.FOLDER = pathlib.Path(sys.argv.pop()); exit(main.main())"
    return python("-c", moved, "run", "flood", survey, "--lang", "zh", "--pdf", tmp_path / "a.pdf", folder)


def test_a_report_finds_its_font_in_a_folder_of_any_name(tmp_path):
    done = report_with_resources_in(shutil.copytree(ROOT / "resources", tmp_path / "张工 ü"), tmp_path)
    assert (done.returncode, done.stderr) == (0, "") and pdf_holds(tmp_path / "a.pdf", "水害危险性评估")


def test_a_report_with_no_font_is_an_error(tmp_path):
    damaged = shutil.copytree(ROOT / "resources", tmp_path / "resources")
    for font in damaged.glob("fonts/*.ttf"):
        font.write_bytes(b"")
    done = report_with_resources_in(damaged, tmp_path)
    assert done.returncode == 2 and "字体" in done.stderr and not (tmp_path / "a.pdf").exists()
