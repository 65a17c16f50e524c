import pytest
from PySide6.QtGui import QColor

from engine.base.problems import Level
from gui import theme


def contrast(*colours):
    """By WCAG 2."""

    def luminance(colour):
        linear = (v / 12.92 if v <= 0.04045 else ((v + 0.055) / 1.055) ** 2.4 for v in QColor(colour).getRgbF())
        return sum(weight * v for weight, v in zip((0.2126, 0.7152, 0.0722), linear, strict=False))

    darker, lighter = sorted(map(luminance, colours))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("own", [theme.LIGHT, theme.DARK])
def test_text_can_be_read_on_every_fill(own):
    fills = (own.base, own.window, own.header_fill, own.highlight, *own.level_fills.values())
    assert min(contrast(own.ink, fill) for fill in fills) >= 7
    assert min(contrast(own.level_inks[level], own.window) for level in Level) >= 4.5


def test_the_dark_theme_is_remembered_and_keeps_the_work(example):
    window, grades = example.window, example.overview("Grade")
    example.choose(window.menus.dark)
    assert window.bench.preferences.is_dark and window.menus.dark.isChecked() and example.overview("Grade") == grades
    assert example.editor.palette().base().color().lightness() < 64 and not window.menus.save.icon().isNull()
    example.choose(window.menus.dark)
    assert example.editor.palette().base().color() == QColor("white")
