"""Decides which topic each table of a file belongs to."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from engine.base.i18n import spellings
from engine.base.problems import FileError, Level
from engine.base.progress import Progress
from engine.sheets.block_reader import BlockReader
from engine.sheets.blocks import Block
from engine.sheets.reading import Wanted, read_tables
from engine.sheets.sheet import Sheet
from engine.tables.details import DETAILS
from engine.tables.headers import match_header
from engine.tables.numbers import fold

_SAMPLE_ROWS = 1500  # of each sheet; the topics need not all read a long one


@dataclass(frozen=True)
class Claim:
    topic: str
    block: Block
    corrected: bool  # by the user
    gives_data: bool  # the topic finds something to assess in the file

    @cached_property
    def sound_columns(self) -> int:
        """Those that hold no wrong cell; in a form, the lines that it knows."""
        block = self.block
        try:
            cells, _ = BlockReader(block, [], Level.NOTE).read(0, Progress())
        except FileError:
            return 0
        if block.spec.form_heading:
            return sum(bool(match_header(str(name), block.spec.columns)) for name in cells.get("name", ()))
        faults = (match.column.faults([c for c in cells[match.column.key] if c is not None]) for match in block.matches)
        return sum(all(level is not Level.ERROR for _, (_, level) in own) for own in faults)

    def strength(self, favoured: str | None) -> tuple[int, ...]:
        """`favoured` keeps a table that it reads without fault, whatever another topic could make of it."""
        block = self.block
        hallmarked = any(match.column.key in block.spec.hallmarks for match in block.matches)
        faultless = self.topic == favoured and self.sound_columns >= len(block.matches)
        upright = not block.sheet.turned and self.sound_columns > 1  # any list of names reads as a header on its side
        weight = self.sound_columns + len(block.matches)
        return self.corrected, block.complete, upright, hallmarked and block.complete, faultless, weight

    @property
    def columns(self) -> range:
        indices = [match.index for match in self.block.matches] or [0]
        return range(min(indices), max(indices) + 1)

    def rivals(self, other: "Claim") -> bool:
        """They cannot both be tables. One under another is only if a blank line or a title sets it off."""
        upper, lower = sorted((self.block, other.block), key=lambda block: block.top)
        if any(block.sheet.turned or block.sheet.made for block in (upper, lower)):
            return True
        if self.columns.stop <= other.columns.start or other.columns.stop <= self.columns.start:
            start, stop = min(self.columns.stop, other.columns.stop), max(self.columns.start, other.columns.start)
            return all(upper.sheet.cell(upper.top, index) is not None for index in range(start, stop))
        above = lower.sheet.rows[lower.top - 1]
        return lower.top <= upper.body.start or not lower.complete or sum(cell is not None for cell in above) > 1


def _claims(sheets: Sequence[Sheet], wanted: Sequence[Wanted], progress: Progress) -> dict[str, list[Claim]]:
    samples, claims = [replace(sheet, rows=sheet.rows[:_SAMPLE_ROWS]) for sheet in sheets], defaultdict(list)
    for one in progress.track(wanted, len(wanted)):
        reading = read_tables(samples, one, progress.part(0, 0))
        tables = reading.imported.tables if reading.imported else {}
        gives_data = any(tables.get(spec.key) for spec in reading.specs if spec.essential)
        for block in (block for block in reading.blocks if block.spec.key != DETAILS.key):
            corrected = block.signature in one.corrections
            claims[block.sheet.name].append(Claim(one.topic.key, block, corrected, gives_data))
    return claims


def claimed_sheets(sheets: Sequence[Sheet], wanted: Sequence[Wanted], progress: Progress) -> set[str]:
    """Those on which one of these topics reads a table that is plainly its own."""

    def is_plain(claim: Claim) -> bool:
        block = claim.block
        is_titled = fold(block.sheet.name) in map(fold, spellings(block.spec.title))
        is_borne_out = claim.sound_columns > 1 and (claim.gives_data or block.spec.form_heading is not None)
        return block.complete and (is_borne_out or is_titled)

    return {name for name, claims in _claims(sheets, wanted, progress).items() if any(map(is_plain, claims))}


def _upheld(ranked: Sequence[Claim]) -> list[Claim]:
    upheld: list[Claim] = []
    for claim in ranked:
        if not any(other.topic != claim.topic and claim.rivals(other) for other in upheld):
            upheld.append(claim)
    return upheld


def share_out(
    sheets: Sequence[Sheet], wanted: Sequence[Wanted], first: str, favour: bool, progress: Progress
) -> dict[str, list[Sheet]]:
    """Each topic's sheets. The topic that has most also gets those that nobody claims, to say that they were not read.

    Tables such as Settings and Experts fit several topics equally. They go to the one whose data come before them.
    """
    claims = _claims(sheets, wanted, progress)
    favoured = first if favour else None
    weights = Counter[str]()  # by topic, the columns of the essential tables that are plainly its own
    for own in claims.values():
        ranked = sorted(own, key=lambda claim: (claim.strength(favoured), claim.topic == first), reverse=True)
        for claim in _upheld(ranked):
            tied = any(
                c.topic != claim.topic and c.rivals(claim) and c.strength(favoured) == claim.strength(favoured)
                for c in own
            )
            weights[claim.topic] += len(claim.block.matches) * (claim.block.spec.essential and not tied)
    present = {topic for topic, weight in weights.items() if weight}
    shares, previous = dict[str, dict[str, Sheet]](), ""
    for sheet in sheets:
        ranked = sorted(
            (claim for claim in claims[sheet.name] if _is_credible(claim, present, first)),
            key=lambda c: (c.strength(favoured), c.topic == previous, weights[c.topic], c.topic == first, c.gives_data),
            reverse=True,
        )
        upheld = _upheld(ranked)
        for topic in dict.fromkeys(claim.topic for claim in upheld):
            shares.setdefault(topic, {})[sheet.name] = _part_of(sheet, topic, upheld)
            previous = topic if weights[topic] else previous
    main = first if favour or not shares else max(shares, key=lambda topic: (topic == first, weights[topic]))
    claimed = {name for own in shares.values() for name in own}
    shares.setdefault(main, {}).update({sheet.name: sheet for sheet in sheets if sheet.name not in claimed})
    return {topic: [own[sheet.name] for sheet in sheets if sheet.name in own] for topic, own in shares.items() if own}


def _is_credible(claim: Claim, present: Collection[str], first: str) -> bool:
    """One word that happens to be a column's name does not make a table."""
    return claim.corrected or claim.gives_data or claim.topic in (*present, first) or len(claim.block.matches) > 1


def _part_of(sheet: Sheet, topic: str, upheld: Sequence[Claim]) -> Sheet:
    """The sheet with other topics' tables blank. Each cell is of the nearest header above it."""
    if all(claim.topic == topic for claim in upheld):
        return sheet

    def owner(row: int, index: int) -> str:
        def distance(claim: Claim) -> tuple[int, ...]:
            beside = max(claim.columns.start - index, index - claim.columns.stop + 1, 0) if is_split else 0
            return claim.block.top > row, beside, abs(row - claim.block.top)

        return min(upheld, key=distance).topic

    is_split = any(a.columns.stop <= b.columns.start for a in upheld for b in upheld)
    rows = [
        [cell if owner(row, index) == topic else None for index, cell in enumerate(cells)]
        for row, cells in enumerate(sheet.rows)
    ]
    for claim in (claim for claim in upheld if claim.topic != topic and claim.block.top and not is_split):
        rows[claim.block.top - 1] = []  # its title
    return replace(sheet, rows=rows)
