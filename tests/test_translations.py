import gettext
import re
import runpy
from pathlib import Path

import pytest
from babel.messages.pofile import read_po
from fontTools.ttLib import TTFont

import resources

TOOL = runpy.run_path(str(Path(__file__).parents[1] / "packaging" / "translations.py"))
with TOOL["CATALOGUE"].open("rb") as file:
    CHINESE = {message.id: message.string for message in read_po(file) if message.id}


def test_every_message_of_the_source_is_translated_and_no_other():
    assert {message.id for message in TOOL["source_messages"]() if message.id} == {k for k, v in CHINESE.items() if v}


def test_translations_keep_their_placeholders():
    def placeholders(text):
        return set(re.findall(r"\{.*?\}", text))

    assert [english for english, chinese in CHINESE.items() if placeholders(english) != placeholders(chinese)] == []


def test_the_compiled_catalogue_is_current():
    compiled = gettext.translation("tunnelrisk", resources.FOLDER / "locale", ["zh"])
    assert {english: compiled.gettext(english) for english in CHINESE} == CHINESE


@pytest.mark.parametrize("style", ["Regular", "Bold"])
def test_the_bundled_font_has_every_character_of_the_messages(style):
    characters = TTFont(resources.FOLDER / "fonts" / f"TunnelRiskSans-{style}.ttf").getBestCmap()
    assert {c for text in (*CHINESE, *CHINESE.values()) for c in text if ord(c) not in characters} == set()
