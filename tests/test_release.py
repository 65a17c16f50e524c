import re
import subprocess
import sys
import tomllib
from pathlib import Path

from engine.terminal.selftest import CHECKS, Check

ROOT = Path(__file__).parents[1]
WITHOUT_NETWORK = """
import os, sys
sys.addaudithook(lambda event, _: event in ("socket.connect", "socket.getaddrinfo", "socket.sendto") and os._exit(9))
import main
status = main.main(["selftest"])
sys.exit(status or "PySide6.QtNetwork" in sys.modules)
"""


def versions(lines, sign):
    return dict(re.findall(rf"^([\w-]+){sign}([\d.]+)", "\n".join(lines), re.MULTILINE))


def test_the_self_test_passes_and_opens_no_connection():
    done = subprocess.run([sys.executable, "-c", WITHOUT_NETWORK], cwd=ROOT, capture_output=True, errors="replace")
    assert done.returncode == 0 and done.stdout.count("passed") > 20, done.stdout + done.stderr


def test_a_wrong_value_fails_its_check():
    assert not any(Check("", *values).passed for values in ((1, 1.2, 0.1), (1, float("nan"), 9), ("I", "II")))


def test_the_validation_page_has_a_command_for_each_check():
    page = (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
    assert [name for name in CHECKS if f"selftest {name}`" not in page] == []


def test_every_dependency_has_a_tested_lower_bound_and_a_pin():
    wanted = versions(
        tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"], ">="
    )
    oldest, pinned = (
        versions([(ROOT / "packaging" / name).read_text(encoding="utf-8")], "==")
        for name in ("oldest.txt", "pinned.txt")
    )
    assert wanted == oldest and wanted.keys() <= pinned.keys()


def test_the_manuals_links_lead_somewhere():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("resources/guide/*.md")]
    links = [
        page.parent / link for page in pages for link in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    ]
    assert links and [link for link in links if not link.exists()] == []
