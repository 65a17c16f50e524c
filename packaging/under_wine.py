"""Runs the tests, the build and the built program's daily job on a Windows Python, under Wine.

python packaging/under_wine.py [tests] [build] [job] [-- pytest's arguments]

On Debian 12 it needs: apt install wine wine64 binutils-mingw-w64-x86-64 xvfb xauth, and micromamba. It keeps a Windows
in build/wine. That has empty stand-ins for two of Windows' libraries, so what it builds is only for testing.
"""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HOME = ROOT / "build" / "wine"
DRIVE, WHEELS = HOME / "prefix" / "drive_c", HOME / "wheels"
PYTHON, SYSTEM, SOURCE = DRIVE / "python", DRIVE / "windows" / "system32", DRIVE / "source"
PACKAGES = PYTHON / "Lib" / "site-packages"
USERS_FOLDER = Path("用户", "张工")  # outside the Western code page
FOR_WINDOWS = ("--platform", "win_amd64", "--python-version", "3.11", "--only-binary", ":all:")
ONLY_ON_WINDOWS = ("pefile", "pywin32-ctypes", "tzdata")  # pip weighs such conditions for the system that it runs on
JOB = """
import ctypes, runpy
assert ctypes.windll.kernel32.GetACP() == 1252
ctypes.windll.user32.GetDesktopWindow()  # or the program starts Wine's desktop, which keeps its pipes open
runpy.run_path("packaging/daily_job.py", run_name="__main__")
"""
ENVIRONMENT = {
    **{name: value for name, value in os.environ.items() if not name.startswith(("PIP_", "PYTHON", "QT_"))},
    "LC_ALL": "C.UTF-8",  # of which Wine makes an English Windows
    "WINEPREFIX": str(DRIVE.parent),
    "WINEDEBUG": "-all",
    "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=;ucrtbase,mscms=n,b",
    "WINEPATH": r"C:\python;C:\python\Library\bin",
    "PIP_NO_INDEX": "1",
    "PIP_FIND_LINKS": f"Z:{WHEELS}",
}


def run(*command: str | Path, text: str | None = None) -> str:
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


def on_windows(*command: str | Path) -> None:
    """Through pipes, since under Wine 8 Python cannot start with its streams on Unix files."""
    pipe, wine = subprocess.PIPE, ("xvfb-run", "-a", "-s", "-screen 0 1366x768x24", "wine")
    with subprocess.Popen(
        [*wine, *command], cwd=SOURCE, env=ENVIRONMENT, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT
    ) as process:
        assert process.stdin and process.stdout
        process.stdin.close()
        while chunk := os.read(process.stdout.fileno(), 4096):
            print(chunk.decode(errors="replace"), end="", flush=True)
    if process.returncode:
        sys.exit(f"Failed under Wine: {' '.join(map(str, command))}")


def write_library(name: str, definition: Path) -> None:
    run("x86_64-w64-mingw32-ld", "--shared", "--entry=0", "--export-all-symbols", "-o", SYSTEM / name, definition)


def write_stand_in(name: str, user: Path) -> None:
    """Each function that `user` takes from it does nothing, and returns 0."""
    imports = run("x86_64-w64-mingw32-objdump", "-p", user).split(f"DLL Name: {name}")[1].split("\n\n")[0]
    functions = re.findall(r"^\s*[0-9a-f]+\s+\d+\s+(\w+)$", imports, re.MULTILINE)
    labels = "".join(f".globl {function}\n{function}:\n" for function in functions)
    run("x86_64-w64-mingw32-as", "-o", HOME / "stand-in.o", text=f"{labels}xor %eax, %eax\nret\n")
    write_library(name, HOME / "stand-in.o")


def supply_what_wine_lacks() -> None:
    """numpy needs Microsoft's C runtime, OxiDD its random numbers, and Qt links to two that it can do without."""
    for name in ("ucrtbase.dll", "mscms.dll"):
        (SYSTEM / name).unlink(missing_ok=True)
    shutil.copy(PYTHON / "ucrtbase.dll", SYSTEM)
    (forward := HOME / "forward.def").write_text("EXPORTS\nProcessPrng = advapi32.SystemFunction036\n", "ascii")
    write_library("bcryptprimitives.dll", forward)
    write_stand_in("icuuc.dll", PACKAGES / "PySide6" / "Qt6Core.dll")
    write_stand_in("mscms.dll", PACKAGES / "PySide6" / "plugins" / "platforms" / "qwindows.dll")


def set_up() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pinned, stamp = ROOT / "packaging" / "pinned.txt", HOME / "installed.txt"
    wanted = [*project["optional-dependencies"]["test"], "pytest-xdist", *ONLY_ON_WINDOWS]
    contents = pinned.read_text(encoding="utf-8") + "\n".join(wanted)
    if stamp.exists() and stamp.read_text(encoding="utf-8") == contents:
        return
    shutil.rmtree(HOME, ignore_errors=True)
    HOME.mkdir(parents=True)
    for command in (("wineboot", "--init"), ("wine", "winecfg", "-v", "win10"), ("wineserver", "--wait")):
        subprocess.run(command, env=ENVIRONMENT, capture_output=True, check=True)
    channel = ("--channel", "conda-forge", "--override-channels", "--platform", "win-64")
    run("micromamba", "create", "--yes", "--always-copy", "--prefix", PYTHON, *channel, "python=3.11", "ucrt")
    pip = (sys.executable, "-m", "pip", "--quiet", "--quiet")
    run(*pip, "download", "--dest", WHEELS, *FOR_WINDOWS, "--requirement", pinned, *wanted)
    run(*pip, "install", "--no-deps", "--upgrade", "--target", PACKAGES, *FOR_WINDOWS, *WHEELS.glob("*.whl"))
    supply_what_wine_lacks()
    stamp.write_text(contents, encoding="utf-8")


def copy_source() -> None:
    """The files that git knows, as they now are."""
    for entry in SOURCE.glob("*"):
        if entry.is_dir() and entry.name != "dist":
            shutil.rmtree(entry)
    for name in run("git", "-C", ROOT, "ls-files", "-z").split("\0")[:-1]:
        (SOURCE / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, SOURCE / name)
    if (ROOT.parent / "shared").is_dir() and not (DRIVE / "shared").exists():
        (DRIVE / "shared").symlink_to(ROOT.parent / "shared")


def do_the_job() -> None:
    shutil.rmtree(DRIVE / USERS_FOLDER, ignore_errors=True)
    shutil.copytree(SOURCE / "dist" / "TunnelRisk", DRIVE / USERS_FOLDER / "TunnelRisk")
    folder = "/" / USERS_FOLDER
    on_windows("python", "-c", JOB, f"C:{folder}/工地", f"C:{folder}/TunnelRisk/tunnelrisk.exe")
    print(f"Look at the PDFs in {DRIVE / USERS_FOLDER / '工地'}")


def main(arguments: list[str]) -> None:
    at = arguments.index("--") if "--" in arguments else len(arguments)
    steps = {
        "tests": lambda: on_windows("python", "-m", "pytest", "-n", "2", *arguments[at + 1 :]),
        "build": lambda: on_windows("python", "packaging/build.py"),
        "job": do_the_job,
    }
    if not {*arguments[:at]} <= steps.keys():
        sys.exit(__doc__)
    set_up()
    copy_source()
    for name in arguments[:at] or steps:
        steps[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
