"""What the program remembers between runs."""

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QSplitter

from engine.base.i18n import LANGUAGES, system_language
from engine.project.topics import TOPICS
from engine.sheets.corrections import TopicCorrections, as_text, changed_headers, from_text, overlaid, without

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

    @property
    def corrections(self) -> TopicCorrections:
        return {topic: from_text(self._text(f"corrections/{topic}")) for topic in TOPICS}

    def remember_corrections(self, before: TopicCorrections, after: TopicCorrections) -> None:
        """Only what the user has changed: those that came with a project are not to follow them to other sites."""
        changed = changed_headers(before, after)
        made = {topic: {header: own[header] for header in own if header in changed} for topic, own in after.items()}
        remembered = overlaid(without(self.corrections, changed), made)
        for topic in TOPICS:
            self._settings.setValue(f"corrections/{topic}", as_text(remembered.get(topic, {})))

    def _text(self, key: str) -> str:
        return str(self._settings.value(key, ""))

    @property
    def language(self) -> str:
        return chosen if (chosen := self._text("language")) in LANGUAGES else system_language()

    @language.setter
    def language(self, language: str) -> None:
        self._settings.setValue("language", language)

    @property
    def is_dark(self) -> bool:
        return self._text("theme") == "dark"

    @is_dark.setter
    def is_dark(self, is_dark: bool) -> None:
        self._settings.setValue("theme", "dark" if is_dark else "light")

    @property
    def user(self) -> str:
        """Who last put their name to an entry or a correction here."""
        return self._text("user")

    @user.setter
    def user(self, name: str) -> None:
        self._settings.setValue("user", name)

    def keep_sizes(self, splitter: QSplitter, name: str) -> None:
        """Gives its panes the sizes that they were last dragged to. One that was dragged shut opens again."""
        key = f"panes/{name}"
        sizes = [int(word) for word in self._text(key).split() if word.isdecimal()]
        if len(sizes) == splitter.count() and all(0 < size < 2**16 for size in sizes):
            splitter.setSizes(sizes)
        splitter.splitterMoved.connect(lambda: self._settings.setValue(key, " ".join(map(str, splitter.sizes()))))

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
