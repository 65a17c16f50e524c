"""The widths of a result table's columns on paper, in pixels of a drawing."""

import re
from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from engine.presentation.blocks import ResultTable

_SAMPLE_ROWS = 400
_LONGEST_WORD = 110
_BLANK = 56  # room to write in by hand
_SHORT_TEXT = 140  # a column no wider than this is better not wrapped
_STEP = 6
Array = NDArray[np.float64]
_Measure = Callable[[str], float]


def _longest_word(measure: _Measure, texts: Iterable[str]) -> float:
    words = {word for text in texts for word in re.findall(r"[\u2e80-\uffef]{1,2}|[^\s\u2e80-\uffef]+", text)}
    return min(max(map(measure, words), default=0), _LONGEST_WORD)


def _between(low: Array, high: Array, room: float) -> Array:
    """The columns that need little are satisfied first."""
    needs = np.sort(high - low)
    caps = (room - low.sum() - np.cumsum(needs) + needs) / np.arange(len(needs), 0, -1)
    return np.asarray(low + np.minimum(high - low, caps.max()))


def _shortest(widths: Array, most: Array, lengths: Array, room: float) -> Array:
    """Gives the room, step by step, to the column that makes the table least tall. `lengths` is by row and column."""
    widths = widths.copy()
    while (step := min(_STEP, room - widths.sum())) > 1e-6:
        lines = np.maximum(lengths / (widths + step * np.eye(len(widths)))[:, None], 1)
        heights = np.linalg.norm(lines, 6, axis=2).sum(axis=1)  # a smooth stand-in for each row's tallest cell
        widths[np.where(widths < most, heights, np.inf).argmin()] += step
    return widths


def column_widths(table: ResultTable, room: float, plain: _Measure, bold: _Measure, slack: float) -> list[float]:
    if table.even:
        return [room / len(table.fields)] * len(table.fields)
    sample = range(0, table.length, table.length // _SAMPLE_ROWS + 1)
    titles = [str(field.title) for field in table.fields]
    cells = [[field.text(row) for row in sample] for field in table.fields]
    widest = {text: max(map(plain, text.split("\n"))) for column in cells for text in {*column}}
    texts = np.array([max(map(widest.__getitem__, column), default=0) or _BLANK for column in cells])
    words = np.array(
        [max(_longest_word(bold, [t]), _longest_word(plain, {*c})) for t, c in zip(titles, cells, strict=True)]
    )
    lengths = np.array([[*map(widest.__getitem__, column)] or [0] for column in cells])
    usual = np.where(texts <= _SHORT_TEXT, texts, np.percentile(lengths, 80, axis=1))
    # From `words` on, each set of widths is roomier: short texts on one line, then every cell, then the titles too.
    short = np.maximum(words, np.where(usual <= _SHORT_TEXT, usual, _BLANK))
    whole = np.maximum(words, texts)
    titled = np.maximum(whole, [*map(bold, titles)])
    free = room - slack * len(titles)
    if not words.sum() < free < titled.sum():
        widths = (words if free <= words.sum() else titled) + slack
        return list((widths * room / widths.sum()).tolist())
    if free <= short.sum():
        found = _between(words, short, free)
    elif free < whole.sum():
        found = _shortest(short, whole, lengths.T, free)
    else:
        found = _between(whole, titled, free)
    return list((found + slack).tolist())
