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
from engine.site.stock_words import CLASS_STATES, GROUNDWATER
from engine.site.tables import CLASS_TABLE, WORDS
from engine.tables.columns import Cell
from engine.tables.numbers import plain
from engine.tables.table import Table

WORST_STATE = len(STATE_NUMERALS) - 1
_NUMERAL = re.compile(r"(iv|i{1,3}|[1-4])\s*级?")
_CLAUSE_END = re.compile(r"[,;.!\n]|但|\bbut\b")
_NEGATOR = r"[不无未非欠]|没有?|严禁|禁止|\b(?:no|not|without|never)\b"
# Only what stands right before a word denies it: 未见明显涌水 does, and 不排除涌水 does not.
_DENIAL = re.compile(
    rf"(?:{_NEGATOR})(?:见|有|发现|出现|发生|会|存在|明显|较?大的?|太|够|甚"
    r"|得|宜|可|易|采用|[\s]|signs? of|risk of|any|visible|very)*$"
)
_BELITTLED = re.compile(r"[突涌水泥、和及]*的?(?:风险|可能性|概率)(?:较|很|极)?(?:低|小|不大)| is unlikely")
_ADVICE = re.compile(r"防|避免|警惕|\b(?:prevent|guard against|beware)")
_MAYBE = re.compile(r"易|可能|风险|会|将|倾向|[如若]|推测|\b(?:may|might|could|risk|prone|likely|possible)")
# Strong words beside water that the table lacks. A mild word in the same sentence must not decide.
_MUCH_WATER = re.compile(
    r"(?:大量|承压|喷).{0,3}水|水.{0,3}(?:喷|[较很极]大|严重)|(?:heavy|strong|large) \w*(?:water|flow)"
)
_SAME_LIST = re.compile(r"状?(?:[、或和及\s]|or|nor)*")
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


def _normal(text: str) -> str:
    return " ".join(plain(text).casefold().split())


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
        self._known: dict[tuple[str, str], Meaning] = {}
        self.class_methods: dict[int, Cell] = {}
        states = [STATE_NUMERALS.index(state) for state in CLASS_STATES]
        self.problems += self._read_classes(classes, states)
        self.class_states = list(accumulate(states, max))

    def _add(self, record: dict[str, Cell]) -> None:
        own, state = self._states.setdefault(str(record.get("subject")), {}), STATE_NUMERALS.index(str(record["state"]))
        others = re.split("[,，、;；]", str(record.get("also", "")))
        for word in filter(None, map(_normal, (*spellings(WORDS.by_key["word"].words(record.get("word"))), *others))):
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
            self._known[subject, text] = self._meaning(subject, _normal(text))
        return self._known[subject, text]

    def _meaning(self, subject: str, text: str) -> Meaning:
        own = self._states.get(subject, {})
        for word in (text, text.removesuffix("法"), *(["地下水" + text] if subject == GROUNDWATER else [])):
            if word in own:
                return Meaning(own[word], text, alarming=word in self._alarming)
        if numeral := _NUMERAL.fullmatch(text):
            return Meaning(int(numeral[1]) - 1 if numeral[1].isdigit() else STATE_NUMERALS.index(numeral[1].upper()))
        return self.named_in(subject, text)

    def _named(self, subject: str, clause: str) -> Iterator[str | None]:
        """The words that are not denied. None stands for a good word that is."""
        denied, end = False, 0
        for match in self._patterns[subject].finditer(clause):
            before, state = clause[end : match.start()], self._states[subject][match[0]]
            denied = bool(_DENIAL.search(before) or (denied and _SAME_LIST.fullmatch(before)))
            if state == 0 and (denied or re.search(_NEGATOR, before)):
                yield None
            elif not denied and not (state and _BELITTLED.match(clause, match.end()) and "不排除" not in clause):
                yield match[0]
            end = match.end()

    def named_in(self, subject: str, sentence: str) -> Meaning:
        named, doubtful = list[_Mention](), False
        for clause in _CLAUSE_END.split(_normal(sentence)) if subject in self._patterns else ():
            words, advised = list(self._named(subject, clause)), bool(_ADVICE.search(clause))
            seen, states = not (advised or _MAYBE.search(clause)), self._states[subject]
            own = [_Mention(states[w], w in self._alarming and not advised, seen, w) for w in words if w]
            unknown = subject == GROUNDWATER and _MUCH_WATER.search(clause) and not re.search(_NEGATOR, clause)
            doubtful |= None in words or bool(unknown and all(one.state < WORST_STATE - 1 for one in own))
            named += own
        if not named:
            return Meaning(None, "", True, doubtful)
        worst, alarming = max(named), [one for one in named if one.alarming]
        seen = any(one.seen for one in named if one.state == worst.state)
        return Meaning(worst.state, max(alarming or named).word, True, doubtful, bool(alarming), not seen)
