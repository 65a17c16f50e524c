"""Turns the site's words and rock classes into states, which count from 0, the best."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from engine.base.i18n import T, spellings
from engine.base.problems import Problem
from engine.site.practice import STATE_NUMERALS
from engine.site.rock_class import CLASSES, class_ends
from engine.site.sentences import FLOW, MUCH_WATER, NEGATOR, Use, clauses, normal, uses
from engine.site.stock_words import CLASS_STATES, GROUNDWATER
from engine.site.tables import CLASS_TABLE, WORDS
from engine.tables.columns import Cell
from engine.tables.table import Table

WORST_STATE = len(STATE_NUMERALS) - 1
_NUMERAL = re.compile(r"(iv|i{1,3}|[1-4])\s*级?")
_NAMES_A_MEASURE = r"(?!性|程度|系数|指数|量)"  # 完整性 and 涌水量 say nothing by themselves


@dataclass(frozen=True)
class Meaning:
    state: int | None  # the worst that is named
    word: str = ""  # that names it
    inferred: bool = False  # from a sentence
    doubtful: bool = False  # a good word is denied, so it may be worse by any amount
    alarming: bool = False  # it names a word that stops the work wherever it stands
    foreseen: bool = False  # the worst is named only as what may happen


class _Mention(NamedTuple):
    state: int
    alarming: bool
    seen: bool
    word: str


def _pattern(word: str) -> str:
    before, after = ("(?<![a-z])" if word[0].isascii() else ""), ("(?![a-z])" if word[-1].isascii() else "")
    return before + re.escape(word) + after


class Vocabulary:
    def __init__(self, words: Table, classes: Table) -> None:
        self.problems = [*WORDS.check(words), *CLASS_TABLE.check(classes), *CLASS_TABLE.repeats(classes, "class")]
        self._alarming: set[str] = set()
        self._states: dict[str, dict[str, int]] = {}
        for _, record in words.records():
            if record.get("state") in STATE_NUMERALS:
                self._add(record)
        self._patterns = {
            subject: re.compile(f"(?:{'|'.join(map(_pattern, sorted(own, key=len, reverse=True)))}){_NAMES_A_MEASURE}")
            for subject, own in self._states.items()
            if own
        }
        worst = (
            w
            for own in self._states.values()
            for w, state in own.items()
            if state == WORST_STATE or w in self._alarming
        )
        self._worst_words = re.compile("|".join([*map(re.escape, worst), FLOW.pattern]))
        self._known: dict[tuple[str, str], Meaning] = {}
        self._named: dict[tuple[str, str], Meaning] = {}
        self.class_methods: dict[int, Cell] = {}
        states = [STATE_NUMERALS.index(state) for state in CLASS_STATES]
        self.problems += self._read_classes(classes, states)
        self.class_states = list(accumulate(states, max))

    def _add(self, record: dict[str, Cell]) -> None:
        own, state = self._states.setdefault(str(record.get("subject")), {}), STATE_NUMERALS.index(str(record["state"]))
        others = re.split("[,，、;；]", str(record.get("also", "")))
        for word in filter(None, map(normal, (*spellings(WORDS.by_key["word"].words(record.get("word"))), *others))):
            own[word] = max(state, own.get(word, 0))
            self._alarming |= {word} if record.get("alarming") == "yes" else set()

    def _read_classes(self, classes: Table, states: list[int]) -> Iterator[Problem]:
        rows: dict[int, int] = {}
        for row, record in classes.records():
            best, worst = class_ends(record.get("class")) or (0, -1)
            for index in range(best, worst + 1):
                rows[index] = row
                if record.get("state") in STATE_NUMERALS:
                    states[index] = STATE_NUMERALS.index(str(record["state"]))
                if "method" in record:
                    self.class_methods[index] = record["method"]
            if "method" in record and self.meaning("method", str(record["method"])).state is None:
                yield CLASS_TABLE.problem(row, "method", T("“{name}” is not under Words.", name=record["method"]))
        for index in range(1, len(CLASSES)):
            if states[index] < states[index - 1]:
                message = T("a worse class cannot have a better state than the class before it.")
                yield CLASS_TABLE.problem(rows.get(index, rows.get(index - 1)), "state", message)

    def meaning(self, subject: str, text: str) -> Meaning:
        """Of a cell in the subject's own column, which may also be a state's numeral."""
        if (subject, text) not in self._known:
            self._known[subject, text] = self._meaning(subject, text)
        return self._known[subject, text]

    def _meaning(self, subject: str, written: str) -> Meaning:
        own, text = self._states.get(subject, {}), normal(written)
        for word in (text, text.removesuffix("法"), *(["地下水" + text] if subject == GROUNDWATER else [])):
            if word in own:
                return Meaning(own[word], text, alarming=word in self._alarming)
        if numeral := _NUMERAL.fullmatch(text):
            return Meaning(int(numeral[1]) - 1 if numeral[1].isdigit() else STATE_NUMERALS.index(numeral[1].upper()))
        named = self.named_in(subject, written)
        if (
            subject == GROUNDWATER
            and named.state is None
            and own.get(re.sub("^(?:无|未见)(?:明显)?|现象$", "", text)) == 1
        ):
            return Meaning(0, text)  # it does not even drip
        return named

    def may_tell_of_the_worst(self, sentence: str) -> bool:
        """A quick test, which errs only toward yes."""
        return bool(self._worst_words.search(normal(sentence)))

    def named_in(self, subject: str, sentence: str) -> Meaning:
        if (subject, sentence) not in self._named:
            self._named[subject, sentence] = self._named_in(subject, sentence)
        return self._named[subject, sentence]

    def _named_in(self, subject: str, sentence: str) -> Meaning:
        named, doubtful = list[_Mention](), False
        for clause in clauses(sentence) if subject in self._patterns else ():
            own = list[_Mention]()
            for word, use, gap in uses(clause, self._patterns[subject]):
                state, alarms = self._states[subject][word], word in self._alarming and use is not Use.ADVISED_AGAINST
                if state == 0 and (use is Use.DENIED or NEGATOR.search(gap)):
                    doubtful = True
                elif use is not Use.DENIED:
                    own.append(_Mention(state, alarms, use is Use.STATED, word))
            if subject == GROUNDWATER and MUCH_WATER.search(clause) and not NEGATOR.search(clause):
                doubtful |= all(one.state < WORST_STATE - 1 for one in own)
            named += own
        if not named:
            return Meaning(None, inferred=True, doubtful=doubtful)
        worst, alarming = max(named), [one for one in named if one.alarming]
        seen = any(one.seen for one in named if one.state == worst.state)
        word = max(alarming or named).word
        return Meaning(worst.state, word, inferred=True, doubtful=doubtful, alarming=bool(alarming), foreseen=not seen)
