"""What the program remembers between runs."""

from pathlib import Path

from PySide6.QtCore import QSettings

from engine.base.i18n import LANGUAGES, system_language
from engine.sheets import corrections
from engine.sheets.corrections import Corrections

_MAX_RECENT = 8


class Preferences:
    def __init__(self, file: Path | None = None) -> None:
        ini = QSettings.Format.IniFormat
        own = (ini, QSettings.Scope.UserScope, "TunnelRisk", "TunnelRisk")
        self._settings = QSettings(str(file), ini) if file else QSettings(*own)

    @property
    def data_folder(self) -> Path:
        return Path(self._settings.fileName()).parent

    @property
    def log_file(self) -> Path:
        return self.data_folder / "tunnelrisk.log"

    def corrections(self, method: str) -> Corrections:
        return corrections.from_text(self._text(f"corrections/{method}"))

    def remember_corrections(self, method: str, made: Corrections) -> None:
        self._settings.setValue(f"corrections/{method}", corrections.as_text(made))

    def _text(self, key: str) -> str:
        return str(self._settings.value(key, ""))

    @property
    def language(self) -> str:
        return chosen if (chosen := self._text("language")) in LANGUAGES else system_language()

    @language.setter
    def language(self, language: str) -> None:
        self._settings.setValue("language", language)

    @property
    def recent(self) -> list[Path]:
        return [Path(line) for line in self._text("recent").split("\n") if line]

    @property
    def folder(self) -> Path:
        return Path(self._text("folder") or Path.home())

    def remember_folder(self, file: Path) -> None:
        self._settings.setValue("folder", str(file.absolute().parent))

    def remember(self, file: Path) -> None:
        self.remember_folder(file)
        recent = list(dict.fromkeys([file.absolute(), *self.recent]))[:_MAX_RECENT]
        self._settings.setValue("recent", "\n".join(map(str, recent)))
