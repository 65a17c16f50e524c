# The offline folder, for PyInstaller. packaging/build.py runs it.
import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files

ROOT = Path(SPECPATH).parent
UNUSED_SCIPY = "cluster constants datasets fft fftpack integrate interpolate io ndimage odr optimize signal spatial stats"
UNUSED_QT = "Network Qml Quick QuickWidgets Sql Test Xml Concurrent Designer Help UiTools"
UNUSED_OTHERS = "tkinter matplotlib pandas PIL pytest setuptools ssl _ssl numba IPython pyqtgraph.examples pyqtgraph.opengl"
UNUSED_FILES = re.compile(
    r"Qt6?(Network|Qml|Quick|Pdf|VirtualKeyboard|Wayland|WlShell|EglFS|EglFs)"
    r"|plugins/(egldeviceintegrations|generic|networkinformation|tls|wayland|platformthemes)"
    r"|plugins/platforms/(lib)?q(?!xcb|offscreen|windows|cocoa)"
    r"|plugins/imageformats/(lib)?q(?!jpeg|svg|ico)"
    r"|translations/(?!qtbase_zh_CN)|opengl32sw"
)

resources = [path for path in (ROOT / "resources").rglob("*") if path.suffix in (".svg", ".png", ".ttf", ".txt", ".mo", ".md")]
analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    datas=[(str(path), str(path.parent.relative_to(ROOT))) for path in resources] + collect_data_files("docx", include_py_files=True),
    excludes=[
        *(f"scipy.{name}" for name in UNUSED_SCIPY.split()),
        *(f"PySide6.Qt{name}" for name in UNUSED_QT.split()),
        *UNUSED_OTHERS.split(),
    ],
)


def used(entries):
    # A USB stick's file system has no links, and on Linux the libraries find one another without them.
    kept = [entry for entry in entries if entry[2] != "SYMLINK" or sys.platform != "linux"]
    return [entry for entry in kept if not UNUSED_FILES.search(Path(entry[0]).as_posix())]


code = PYZ(analysis.pure)
options = {"exclude_binaries": True, "icon": str(ROOT / "build" / "icon.ico") if sys.platform == "win32" else None}
# On Windows a program either always has a console or never has one.
programs = [EXE(code, analysis.scripts, name="tunnelrisk", **options)]
if sys.platform == "win32":
    programs.append(EXE(code, analysis.scripts, name="tunnelrisk-window", console=False, **options))
COLLECT(*programs, used(analysis.binaries), used(analysis.datas), name="TunnelRisk")
