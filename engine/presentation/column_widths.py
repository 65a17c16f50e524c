"""The widths of a result table's columns on paper, in pixels of a drawing."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from engine.presentation.blocks import ResultTable

_SAMPLE_ROWS = 400
_LONGEST_WORD = 110
_BLANK = 56  # room to write in by hand
_SHORT_TEXT = 125  # a column no wider than this is better not wrapped
_Measure = Callable[[str], float]


def _share_width(tiers: Sequence[Sequence[float]], room: float) -> list[float]:
    """Each tier is a wider wish for every column. The room goes to one tier after the other."""
    for low, high in pairwise(tiers):
        if sum(low) < room < sum(high):
            needs = [wish - has for has, wish in zip(low, high, strict=True)]
            # The columns that need little are satisfied first, so that one long text does not starve the others.
            spare, cap = room - sum(low), 0.0
            for served, need in enumerate(sorted(needs)):
                cap = spare / (len(needs) - served)
                if need >= cap:
                    break
                spare -= need
            return [has + min(need, cap) for has, need in zip(low, needs, strict=True)]
    widths = tiers[0] if sum(tiers[0]) >= room else tiers[-1]
    return [width * room / sum(widths) for width in widths]


def _longest_word(measure: _Measure, texts: Iterable[str]) -> float:
    words = {word for text in texts for word in re.findall(r"[\u2e80-\uffef]{1,2}|[^\s\u2e80-\uffef]+", text)}
    return min(max(map(measure, words), default=0), _LONGEST_WORD)


def column_widths(table: ResultTable, room: float, plain: _Measure, bold: _Measure, slack: float) -> list[float]:
    sample = range(0, table.length, table.length // _SAMPLE_ROWS + 1)
    titles = [str(field.title) for field in table.fields]
    cells = [{field.text(row) for row in sample} for field in table.fields]
    texts = [max(map(plain, column), default=0) for column in cells]
    words = [max(_longest_word(bold, [t]), _longest_word(plain, c)) for t, c in zip(titles, cells, strict=True)]
    short = [max(word, min(text or _BLANK, _SHORT_TEXT)) for word, text in zip(words, texts, strict=True)]
    whole = [max(least, text) for least, text in zip(short, texts, strict=True)]
    titled = [max(least, bold(title)) for least, title in zip(whole, titles, strict=True)]
    return _share_width([[width + slack for width in tier] for tier in (words, short, whole, titled)], room)
