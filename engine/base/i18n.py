"""Messages that are translated when they are shown, so that one result serves both languages."""

import gettext
import locale
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache

import resources

LANGUAGES = {"en": "English", "zh": "中文"}
_WINDOWS_CHINESE = 0x04
_current = "en"
_override = ContextVar("language", default="")


def set_language(language: str) -> None:
    global _current
    _current = language


def current_language() -> str:
    return _override.get() or _current


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Another language, for this thread only."""
    token = _override.set(language)
    try:
        yield
    finally:
        _override.reset(token)


def system_language() -> str:
    if sys.platform == "win32":
        import ctypes

        return "zh" if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0xFF == _WINDOWS_CHINESE else "en"
    settings = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, settings), locale.getlocale()[0] or "")
    return "zh" if name.lower().startswith("zh") else "en"


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    return gettext.translation("tunnelrisk", resources.FOLDER / "locale", [language], fallback=language == "en")


@dataclass(frozen=True)
class Text:
    """A message in English, with the values for its {placeholders}. `str()` gives the current language."""

    message: str
    values: Mapping[str, object] = field(default_factory=dict, hash=False)

    def render(self, language: str) -> str:
        values = {name: v.render(language) if isinstance(v, Text) else v for name, v in self.values.items()}
        return _catalogue(language).gettext(self.message).format(**values)

    def __str__(self) -> str:
        return self.render(current_language())


# A plain string is the user's own text, and is never translated.
Words = Text | str


@dataclass(frozen=True)
class _Joined(Text):
    parts: tuple[Words, ...] = ()

    def render(self, language: str) -> str:
        separator = (_CHINESE_SEPARATORS if language == "zh" else _ENGLISH_SEPARATORS).get(self.message, self.message)
        return separator.join(render(part, language) for part in self.parts)


_BETWEEN_SENTENCES = "sentences"
_ENGLISH_SEPARATORS = {_BETWEEN_SENTENCES: " "}
_CHINESE_SEPARATORS = {", ": "、", _BETWEEN_SENTENCES: "", "; ": "；", ": ": "："}


@dataclass(frozen=True)
class _Translated(Text):
    chinese: str = ""

    def render(self, language: str) -> str:
        return self.chinese if language == "zh" else self.message


def already_translated(english: str, chinese: str) -> Text:
    return _Translated(english, chinese=chinese)


def T(message: str, /, **values: object) -> Text:
    """Marks a message for translation later."""
    return Text(message, values)


def tr(message: str, /, **values: object) -> str:
    """Translates a message now."""
    return str(Text(message, values))


def joined(parts: Iterable[Words], separator: str = ", ") -> Text:
    return _Joined(separator, parts=tuple(part for part in parts if part))


def sentences(*parts: Words) -> Text:
    return _Joined(_BETWEEN_SENTENCES, parts=tuple(part for part in parts if part))


def render(words: Words, language: str) -> str:
    return words.render(language) if isinstance(words, Text) else words


def spellings(words: Words) -> list[str]:
    """The words in every language."""
    return [render(words, language) for language in LANGUAGES]


def as_sentence(words: Words) -> Words:
    """The user's text with a full stop, so that it does not run into the next."""
    if isinstance(words, Text) or not words or words[-1] in ".。!！?？;；":
        return words
    return words + ("." if words[-1].isascii() else "。")
