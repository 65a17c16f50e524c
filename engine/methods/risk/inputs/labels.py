"""The names that contracts give to classes and levels: a number, words, or both. Numbers run either way."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from engine.base.i18n import spellings
from engine.methods.risk.inputs import presets
from engine.presentation.severity import Severity
from engine.tables.columns import Cell, Column
from engine.tables.numbers import fold, plain

_CODE = re.compile(r"(?<![A-Za-z\d])(?:[LPC](?=\d))?(\d|IV|VI?|I{1,3}|[A-F]|[一二三四五](?=级))级?(?![A-Za-z\d])")
_NUMERALS = {
    numeral: str(number)
    for numerals in (("I", "II", "III", "IV", "V", "VI"), "一二三四五")
    for number, numeral in enumerate(numerals, 1)
}
_PADDING = re.compile(r"的|风险|risk|class|level|等级")
_STOCK = Column("", "", stock=(*presets.LIKELIHOODS, *presets.LOSSES, *(one.words for one in Severity)))
# The first that fits counts, since 不可接受 holds 可接受.
_SEVERITY_WORDS = (
    (Severity.EXTREME, "不可接受|不能接受|unacceptable|intolerable|极高|很高|特别重大|^重大|红|extreme|veryhigh|^red"),
    (Severity.HIGH, "不期望|不愿接受|不希望|unwanted|undesirable|高|较大|橙|high|orange"),
    (Severity.LOW, "可忽略|negligible|低|较小|蓝|绿|low(?<!yellow)|blue|green"),
    (Severity.MODERATE, "可接受|acceptable|tolerable|中|一般|黄|moderate|medium|yellow"),
)
_GREATEST = re.compile("灾难|很可能|极可能|频繁|几乎肯定|特大|特别|catastroph|disastrous|verylikely|frequent|certain")
_LEAST = re.compile("轻微|可忽略|不太?可能|罕见|极少|negligible|insignificant|minor|rare|unlikely|improbable")
OF_LIKELIHOOD = re.compile("概率|可能|频繁|偶[然尔]|罕见|likel|probab|frequen|rare|possible|occasional", re.IGNORECASE)
OF_LOSS = re.compile("后果|损失|灾难|严重|轻微|loss|consequence|impact|serious|severe|catastroph|minor", re.IGNORECASE)


class Label(NamedTuple):
    code: str
    words: frozenset[str]  # folded, in every language

    def names(self, other: "Label") -> bool:
        if self.words and other.words:
            return bool(self.words & other.words)
        return bool(self.code) and self.code == other.code


@lru_cache(maxsize=1024)
def label_of(cell: Cell) -> Label:
    text = plain(str(cell or ""))
    code = None if "?" in text else _CODE.search(text)  # a number that is in doubt names nothing
    rest = _CODE.sub("", text, count=1).strip(" ()-:.,")
    words = (_PADDING.sub("", fold(one)) for one in spellings(_STOCK.words(_STOCK.accept(rest))))
    return Label(_NUMERALS.get(code[1], code[1]) if code else "", frozenset(filter(None, words)))


def find(cell: Cell, names: Sequence[Sequence[Cell]]) -> int | None:
    """The only one that a cell names, of things that have several names each."""
    exact = [at for at, own in enumerate(names) if cell in own]
    found = exact or [at for at, own in enumerate(names) if any(label_of(cell).names(label_of(one)) for one in own)]
    return found[0] if len(found) == 1 else None


def severity_named(*cells: Cell) -> Severity | None:
    """By the first of these cells that has a word for one."""
    texts = (fold(str(cell)) for cell in cells if cell)
    return next((one for text in texts for one, words in _SEVERITY_WORDS if re.search(words, text)), None)


def direction(names: Sequence[Cell]) -> int:
    """1 if their words run from the least to the greatest, -1 if the other way, and 0 if they do not tell."""
    first, last = (fold(str(names[end])) for end in (0, -1))
    first_weight, last_weight = (
        -1 if _LEAST.search(end) else int(bool(_GREATEST.search(end))) for end in (first, last)
    )
    return (last_weight > first_weight) - (last_weight < first_weight)
