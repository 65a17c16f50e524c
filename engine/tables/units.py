"""Units of length, time and force, in the spellings of Chinese and English survey sheets."""

import math
import re
from functools import lru_cache

from engine.tables.numbers import plain

_Dimension = tuple[int, int, int, int]  # powers of length, time, force and angle
_LENGTH, _TIME, _PRESSURE, _NONE = (1, 0, 0, 0), (0, 1, 0, 0), (-2, 0, 1, 0), (0, 0, 0, 0)
_DEFINITIONS: list[tuple[str, float, _Dimension]] = [
    ("mm 毫米", 1e-3, _LENGTH),
    ("cm 厘米", 1e-2, _LENGTH),
    ("m 米 metre meter metres meters", 1, _LENGTH),
    ("km 千米 公里", 1e3, _LENGTH),
    ("in inch inches", 0.0254, _LENGTH),
    ("ft", 0.3048, _LENGTH),
    ("平方米", 1, (2, 0, 0, 0)),
    ("亩", 1e4 / 15, (2, 0, 0, 0)),
    ("ha 公顷 hectare hectares", 1e4, (2, 0, 0, 0)),
    ("hm", 100, _LENGTH),
    ("平方公里 平方千米", 1e6, (2, 0, 0, 0)),
    ("l 升", 1e-3, (3, 0, 0, 0)),
    ("立方米", 1, (3, 0, 0, 0)),
    ("s sec 秒", 1, _TIME),
    ("min 分 分钟", 60, _TIME),
    ("h hr 时 小时", 3600, _TIME),
    ("d day 天 日", 86400, _TIME),
    ("a y yr year years 年", 365.25 * 86400, _TIME),
    ("n", 1, (0, 0, 1, 0)),
    ("kn", 1e3, (0, 0, 1, 0)),
    ("pa", 1, _PRESSURE),
    ("kpa 千帕", 1e3, _PRESSURE),
    ("mpa 兆帕", 1e6, _PRESSURE),
    ("gpa", 1e9, _PRESSURE),
    ("deg degree degrees ° 度", 1, (0, 0, 0, 1)),
    ("rad", 180 / math.pi, (0, 0, 0, 1)),
    ("% percent", 1e-2, _NONE),
    ("‰", 1e-3, _NONE),
]
_UNITS = {name: (size, dimension) for names, size, dimension in _DEFINITIONS for name in names.split()}
_NO_UNIT = {"", "-", "--", "/", "1", "无量纲", "dimensionless", "fraction"}
_TERM = re.compile(r"([^\d^-]+)\^?(-?[1-4])?")
_MULTIPLIER = re.compile(r"[×x*]?\s*(?:10\^|10(?=-)|1e)(-?\d{1,2})\s*")


@lru_cache(maxsize=1024)
def _parse(unit: str) -> tuple[float, tuple[int, ...]] | None:
    text = plain(unit).casefold()
    size, dimension = 1.0, [0, 0, 0, 0]
    if multiplier := _MULTIPLIER.match(text):
        size, text = 10.0 ** int(multiplier[1]), text[multiplier.end() :]
    if text in _NO_UNIT:
        return size, _NONE
    # Everything after the first stroke divides: sites write L/s·m for L/(s·m).
    above, _, below = text.replace("每", "/").partition("/")
    for part, sign in ((above, 1), (below, -1)):
        for term in filter(None, re.split(r"[\s·•⋅∙・.*×/()]+", "" if part == "1" else part)):
            match = _TERM.fullmatch(term)
            if not match or match[1] not in _UNITS:
                return None
            term_size, term_dimension = _UNITS[match[1]]
            power = sign * int(match[2] or 1)
            size *= term_size**power
            dimension = [total + power * own for total, own in zip(dimension, term_dimension, strict=True)]
    return size, tuple(dimension)


def in_base_units(unit: str) -> tuple[float, tuple[int, ...]]:
    """The size of a known unit in m, s, N and degrees, and their powers."""
    found = _parse(unit)
    assert found, unit
    return found


def is_unit(text: str) -> bool:
    return _parse(text) is not None


@lru_cache(maxsize=1024)
def conversion_factor(source: str, target: str) -> float | None:
    """What turns a number in `source` into one in `target`; None if they do not measure the same thing."""
    if plain(source).casefold() == plain(target).casefold():
        return 1.0
    given, wanted = _parse(source), _parse(target)
    if given is None or wanted is None or given[1] != wanted[1]:
        return None
    return given[0] / wanted[0]


def convert(value: float, factor: float) -> float:
    # Rounded, so that 0.864 m/d lands on the threshold 0.001 cm/s and not a hair to its safe side.
    return value if factor == 1 else float(f"{value * factor:.13g}")


def show_unit(unit: str) -> str:
    return re.sub(r"(?<=m)[23]\b", lambda match: "²" if match[0] == "2" else "³", unit)
