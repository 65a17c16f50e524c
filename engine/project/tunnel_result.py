"""What the site's tables come to: for each row of the ground table, what counts there and where it came from."""

from collections.abc import Iterator, Sequence
from typing import Any

from engine.base.i18n import T, Text, Words, joined, sentences
from engine.base.progress import Progress
from engine.methods.common.coverage import with_origin
from engine.methods.common.method import Result
from engine.methods.common.sections import chainage_of, some_names
from engine.presentation.blocks import Block, Caution, Field, Finding, Heading, Page, Paragraph, ResultTable
from engine.site import ground_table as ground
from engine.site.facts import DESCRIBED, METHOD_CREDIT, ROCK_CLASS, ROCK_STATE, WATER_SUBJECTS, Fact, worse_of
from engine.site.practice import PRACTICES, STATE_NUMERALS
from engine.site.rock_class import show_classes
from engine.site.site import Site
from engine.site.stretches import Stretch
from engine.site.water_indicators import PRECIPITATION

_MAX_SHOWN_STRETCHES = 12
_INTEGRITY = (ground.INTEGRITY.key, DESCRIBED[ground.INTEGRITY.key])
# What is shown under one name, and whether it holds states.
_SUBJECTS: tuple[tuple[Words, Sequence[str], bool], ...] = (
    (ground.ROCK_CLASS.name, (ROCK_STATE,), True),
    (ground.INTEGRITY.name, _INTEGRITY, True),
    (ground.GROUNDWATER.name, WATER_SUBJECTS, True),
    (ground.METHOD.name, (ground.METHOD.key,), True),
    *((column.name, (column.key,), False) for column in ground.RANGES),
    *((practice.name, (practice.key,), True) for practice in PRACTICES),
)


def _states(facts: Sequence[Fact]) -> Words:
    ends = worse_of(facts)
    known = " ~ ".join(dict.fromkeys(STATE_NUMERALS[int(end)] for end in ends)) if ends else ""
    return known + "?" * any(fact.vague for fact in facts)


class TunnelResult(Result):
    def __init__(self, site: Site) -> None:
        self._site, self._table = site, site.ground_rows.table
        self._rows, self._under = site.inputs["ground"].filled_rows(), dict[int, list[Stretch]]()
        for stretch in site.stretches:
            for observation in stretch.observations:
                self._under.setdefault(observation.row, []).append(stretch)

    def input_rows(self) -> Sequence[int]:
        return self._rows

    def worst_item(self) -> int:
        return next((item for item, row in enumerate(self._rows) if row in self._site.ground.refused), 0)

    def _still_to_enter(self) -> Iterator[Text]:
        site = self._site

        def lacking(subject: str) -> bool:
            return any(subject not in one.facts and subject not in site.usual(one) for one in site.stretches)

        if not site.faces:
            yield T("the faces, under Faces")
        whole = [column.name for column in (PRECIPITATION, ground.SPAN) if lacking(column.key)]
        whole += [T("usual practice")] if any(lacking(practice.key) for practice in PRACTICES) else []
        if whole:
            yield T("{values}, under Whole tunnel", values=joined(whole))
        if lacking(ground.METHOD.key):
            yield T("the method for each class, under Rock classes")

    def conclusion(self) -> Sequence[Finding | Caution]:
        site = self._site
        lines = dict.fromkeys(stretch.place.line for stretch in site.stretches)
        text = T(
            "Ground is known for {length:,.0f} m, in {count} stretches, on: {lines}.",
            length=sum(site.alignment.length(stretch.place) for stretch in site.stretches),
            count=len(site.stretches),
            lines=some_names([site.alignment.name(line) for line in list(lines)[:6]], len(lines)),
        )
        wanted = list(self._still_to_enter())
        advice = T("For a narrower answer, enter: {values}.", values=joined(wanted, "; ")) if wanted else ""
        blocks: list[Finding | Caution] = [Finding(text if lines else T("No ground is entered yet."), None, advice)]
        if refused := list(site.ground.refused):
            names = some_names([self._name(row) for row in refused[:3]], len(refused))
            blocks.append(Caution(T("Not graded because of bad cells, and possibly worse: {names}.", names=names)))
        return blocks

    def _name(self, row: int) -> Words:
        return chainage_of(self._table, row) or T("Unnamed {number}", number=row + 1)

    def _facts(self, stretches: Sequence[Stretch], subjects: Sequence[str]) -> list[Fact]:
        """On each stretch, what the ground table says, or else what is usual."""
        return [
            fact
            for stretch in stretches
            for fact in [f for subject in subjects for f in stretch.facts.get(subject, ())]
            or self._site.usual(stretch).get(subjects[0], ())
        ]

    def _counted(self, under: Sequence[Sequence[Stretch]]) -> list[Field]:
        def states(title: Words, subjects: Sequence[str]) -> Field:
            return Field(title, lambda item: _states(self._facts(under[item], subjects)))

        def rock_class(item: int) -> Words:
            ends = worse_of(self._facts(under[item], (ROCK_CLASS,)))
            return show_classes(*ends) if ends else ""

        return [
            Field(T("Class that counts"), rock_class),
            states(T("State of integrity"), _INTEGRITY),
            states(T("State of water"), WATER_SUBJECTS),
            states(T("State of method"), (ground.METHOD.key,)),
        ]

    def overview(self) -> ResultTable:
        rows, under = self._rows, [self._under.get(row, []) for row in self._rows]

        def source(item: int) -> Words:
            return (
                ground.SOURCE.words(self._table.cell(rows[item], "source") or ground.DESIGN)
                if under[item]
                else T("not read")
            )

        fields = [Field(T("Chainage"), lambda item: self._name(rows[item])), Field(ground.SOURCE.name, source)]
        return ResultTable(T("Results"), [*fields, *self._counted(under)], len(rows))

    def _origins(self, stretch: Stretch) -> ResultTable:
        rows = []
        for name, subjects, holds_states in _SUBJECTS:
            facts = self._facts([stretch], subjects)
            if subjects == (ground.METHOD.key,) and ground.METHOD.key not in stretch.facts:
                facts = list(self._site.usual(stretch).get(METHOD_CREDIT, ()))
            gone = [T("replaced: {fact}", fact=with_origin(f)) for s in subjects for f in stretch.replaced.get(s, ())]
            if facts or gone:
                rows.append(
                    (name, _states(facts) if holds_states else "", joined([*map(with_origin, facts), *gone], "\n"))
                )
        return ResultTable.of(
            self._site.alignment.show(stretch.place),
            [T("Subject"), T("State in the collapse model, I to IV"), T("Where it comes from")],
            rows,
        )

    def pages(self, item: int) -> Sequence[Page]:
        stretches = self._under.get(self._rows[item], []) if self._rows else []
        unread = [
            Caution(T("This row is not read, because a cell in it is missing or wrong. That does not make it safe."))
        ]
        shown = stretches[:_MAX_SHOWN_STRETCHES]
        return [Page(T("Where from"), lambda _: [*map(self._origins, shown)] or (unread if self._rows else []))]

    def measures(self) -> Sequence[Block]:
        return []

    def _stretch_table(self) -> ResultTable:
        stretches, alignment = self._site.stretches, self._site.alignment

        def sources(item: int) -> Words:
            return joined(map(ground.SOURCE.words, dict.fromkeys(one.source for one in stretches[item].observations)))

        fields = [
            Field(T("Chainage"), lambda item: alignment.show(stretches[item].place)),
            Field(ground.LENGTH.title, lambda item: alignment.length(stretches[item].place), ".0f"),
            Field(ground.SOURCE.name, sources),
        ]
        return ResultTable(T("Stretches"), [*fields, *self._counted([[one] for one in stretches])], len(stretches))

    def evidence(self, item: int | None, progress: Progress) -> Sequence[Block]:
        site = self._site
        faces: list[Block] = [Heading(T("Faces")), Paragraph(joined(map(site.face_name, site.faces), "; "))]
        return [*(faces if site.faces else []), *([self._stretch_table()] if site.stretches else [])]

    def basis(self) -> Sequence[Block]:
        counting = T(
            "The tunnel is cut wherever what is known of it changes. A face sketch replaces design and forecast at its "
            "place; elsewhere the worse of them counts, and so does the worse end of a range."
        )
        words = T(
            "The tables that turn classes, words and inflows into states I to IV are ours, and follow no standard."
        )
        return [Paragraph(sentences(counting, words))]

    def sheets(self) -> Sequence[ResultTable]:
        return [self._stretch_table()]

    def to_json(self) -> dict[str, Any]:
        return {}
