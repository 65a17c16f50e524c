"""Cuts the bundled font from Noto Sans SC: python packaging/subset_font.py REGULAR.ttf BOLD.ttf"""

import sys
from pathlib import Path

from fontTools import subset
from fontTools.pens.transformPen import TransformPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

FONTS = Path(__file__).resolve().parents[1] / "resources" / "fonts"
# Its own name, so that it never hides a complete Noto Sans SC on the user's machine.
FAMILY = "TunnelRisk Sans"
LATIN_GREEK_SYMBOLS = [(0x20, 0x17F), (0x391, 0x3C9), (0x2010, 0x22FF), (0x25A0, 0x25CF), (0x2713, 0x2713)]
# Noto Sans SC lacks most of these, and units such as cm·s⁻¹ need them: (characters, drawn from, height).
SCRIPTS = [("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789−+", 370), ("₀₁₂₃₄₅₆₇₈₉", "0123456789", -120)]
SCRIPT_SCALE = 0.62
# Drawn a full character wide, which tears holes in English text.
QUOTES, QUOTE_MARGIN = "‘’“”", 60


def wanted_characters() -> set[int]:
    pairs = (bytes([row, cell]) for row in range(0xA1, 0xF8) for cell in range(0xA1, 0xFF))
    chinese = "".join(pair.decode("gb2312", errors="ignore") for pair in pairs)
    return set(map(ord, chinese)).union(*(range(first, last + 1) for first, last in LATIN_GREEK_SYMBOLS))


def add_scripts(font: TTFont) -> None:
    glyph_of, glyphs = dict(font.getBestCmap()), font.getGlyphSet()
    for characters, sources, height in SCRIPTS:
        for character, source in zip(characters, sources, strict=True):
            name, original = f"script{ord(character):04X}", glyph_of[ord(source)]
            pen = TTGlyphPen(None)
            glyphs[original].draw(TransformPen(pen, (SCRIPT_SCALE, 0, 0, SCRIPT_SCALE, 0, height)))
            font["glyf"][name] = pen.glyph()
            font["hmtx"][name] = tuple(round(size * SCRIPT_SCALE) for size in font["hmtx"][original])
            for table in font["cmap"].tables:
                if table.format in (4, 12):
                    table.cmap[ord(character)] = name
    font.setGlyphOrder(font["glyf"].glyphOrder)


def narrow_quotes(font: TTFont) -> None:
    for name in (font.getBestCmap()[ord(quote)] for quote in QUOTES):
        glyph = font["glyf"][name]
        font["hmtx"][name] = (glyph.xMax - glyph.xMin + 2 * QUOTE_MARGIN, QUOTE_MARGIN)
        glyph.coordinates.translate((QUOTE_MARGIN - glyph.xMin, 0))


def cut(source: Path, style: str) -> None:
    font = TTFont(source)
    # Without layout features each glyph has one character, which keeps PDF text searchable.
    options = subset.Options(layout_features=[], hinting=False, name_IDs=[0, 1, 2, 4, 5, 6, 13, 14])
    options.drop_tables += ["vhea", "vmtx", "BASE", "STAT"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=wanted_characters())
    subsetter.subset(font)
    add_scripts(font)
    narrow_quotes(font)
    file_stem = f"{FAMILY.replace(' ', '')}-{style}"
    for name_id, name in {1: FAMILY, 2: style, 4: f"{FAMILY} {style}", 6: file_stem}.items():
        font["name"].setName(name, name_id, 3, 1, 0x409)
    font.save(FONTS / f"{file_stem}.ttf")


if __name__ == "__main__":
    cut(Path(sys.argv[1]), "Regular")
    cut(Path(sys.argv[2]), "Bold")
