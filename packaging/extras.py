"""What the offline folder carries beside the program. build.py runs this in the build's own environment."""

import re
import shutil
import sys
import sysconfig
from importlib.metadata import distributions
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD_TOOLS = {"pip", "setuptools", "altgraph", "packaging", "pefile", "pywin32-ctypes", "macholib"}


def write_icon(path: Path) -> None:
    from PySide6.QtGui import QImage

    if not QImage(str(ROOT / "resources" / "icon.svg")).scaled(256, 256).save(str(path)):
        sys.exit("The icon could not be written.")


def write_examples(folder: Path) -> None:
    from engine.base.i18n import LANGUAGES, speaking
    from engine.base.progress import Progress
    from engine.methods.catalogue import METHODS
    from engine.project.example import example_tunnel
    from engine.project.project import Project
    from engine.project.storage import save_project
    from engine.reports.workbook_writer import write_workbook

    for language in LANGUAGES:
        (folder / language).mkdir(parents=True)
        with speaking(language):
            save_project(example_tunnel(), folder / language / "tunnel.trisk")
            for key, method in METHODS.items():
                project = Project().with_inputs(method, method.example())
                write_workbook(folder / language / f"{key}.xlsx", method, project, None, Progress())


def write_licences(folder: Path) -> None:
    shutil.copytree(ROOT / "packaging" / "licences", folder)
    shutil.copy(ROOT / "resources" / "fonts" / "OFL.txt", folder / "Noto-Sans-SC-OFL.txt")
    shutil.copy(ROOT / "resources" / "icons" / "LICENSE.txt", folder / "Lucide.txt")
    places = (Path(sys.base_prefix), Path(sysconfig.get_path("stdlib")))
    shutil.copy(next(path for place in places for path in place.glob("LICENSE*.txt")), folder / "Python.txt")
    lines = []
    for library in (one for one in distributions() if one.name.lower() not in BUILD_TOOLS):
        about = library.metadata.json
        licence = str(about.get("license_expression") or about.get("license") or "see its folder").splitlines()[0]
        lines.append(f"{library.name} {library.version}: {licence}")
        for file in library.files or ():
            if re.match(r"(?i)licen[cs]e|copying|notice", file.name) and Path(str(file.locate())).is_file():
                (folder / library.name).mkdir(exist_ok=True)
                shutil.copy(str(file.locate()), folder / library.name / "-".join(file.parts[-3:]))
    (folder / "libraries.txt").write_text("\n".join(sorted(lines, key=str.lower)) + "\n", encoding="utf-8")


def fill(folder: Path) -> None:
    write_examples(folder / "examples")
    write_licences(folder / "licences")
    shutil.copytree(ROOT / "docs", folder / "manual" / "docs")
    shutil.copytree(ROOT / "resources" / "guide", folder / "manual" / "resources" / "guide")
    shutil.copy(ROOT / "README.md", folder / "manual")


if __name__ == "__main__":
    sys.path.insert(0, str(ROOT))
    {"icon": write_icon, "folder": fill}[sys.argv[1]](Path(sys.argv[2]))
