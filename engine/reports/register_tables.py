"""The register as a table: whole for the window and the workbook, and drawn together for paper."""

from collections.abc import Callable, Sequence

from engine.base.i18n import T, Words, joined
from engine.clearance.filing import stored_place
from engine.clearance.ratings import Rating
from engine.clearance.register import Register
from engine.methods.risk.inputs import register_columns as columns
from engine.presentation.blocks import Field, ResultTable, Value
from engine.presentation.severity import Grade
from engine.project.register_table import HAZARD, NAME
from engine.site.hazards import KINDS
from engine.tables.columns import Column

NOT_RATED = T("not rated")
UNCONFIRMED = T("A star marks a rating that the program has proposed, and no engineer has confirmed.")
_Value = Callable[[int], Value]


def _classes_after(rating: Rating) -> Words:
    return T("unchanged") if rating.residual == rating.initial else rating.words(rating.residual)


class RegisterFields:
    """Of some lines, or of all. A line's number is its place in the whole register."""

    def __init__(self, register: Register, lines: Sequence[int] | None = None) -> None:
        self._register, self._found = register, register.entries
        self._lines = range(len(register)) if lines is None else lines
        found = self._found
        self.number = Field(T("No."), lambda row: self._lines[row] + 1, "")
        self.section = self._field(columns.SECTION.name, lambda line: found[line].short_name, self._former_name)
        self.chainage = self._field(columns.CHAINAGE.name, lambda line: found[line].chainage, self._former_chainage)
        self.hazard = self._field(columns.HAZARD.name, lambda line: found[line].kind.name, self._former_hazard)
        gone = T("no longer in the inputs")
        self.grade = self._field(columns.GRADE.name, lambda line: found[line].in_words, lambda _: gone)
        self.decision = self._field(T("Decision"), lambda line: found[line].decision)
        self.initial = self._rated(T("Initial risk"), lambda rating: rating.before.grade, NOT_RATED)
        self.residual = self._rated(T("Residual risk"), lambda rating: rating.after.grade, NOT_RATED)
        self.result = self._field(T("Method's result"), self._result, lambda _: gone)
        self.drivers = self._field(T("Most adverse"), lambda line: found[line].drivers)
        self.place = Field(T("Stretch"), lambda row: joined((self.chainage.text(row), self.section.text(row)), " "))
        self.measures = Field(columns.MEASURES.name, lambda row: register.measures(self._lines[row]))
        self.owner = Field(columns.RESPONSIBLE.name, lambda row: register.owner(self._lines[row]))
        self.due, self.close_out = self.own(columns.DUE), self.own(columns.CLOSE_OUT)
        self.status = Field(columns.STATUS.name, lambda row: self._status(self._lines[row]))
        self.classes = self._field(T("Likelihood × loss"), self._classes)
        self.classes_after = self._rated(T("After the measures"), _classes_after)

    def table(self, title: Words, *fields: Field) -> ResultTable:
        return ResultTable(title, fields, len(self._lines))

    def _field(self, title: Words, of_entry: _Value, of_orphan: _Value = lambda _: "") -> Field:
        return Field(
            title, lambda row: (of_entry if self._lines[row] < len(self._found) else of_orphan)(self._lines[row])
        )

    def _rated(self, title: Words, value: Callable[[Rating], Grade | Words], blank: Words = "") -> Field:
        return self._field(title, lambda line: value(rating) if (rating := self._register.rating(line)) else blank)

    def own(self, column: Column) -> Field:
        return Field(column.name, lambda row: column.words(self._register.own(self._lines[row], column.key)))

    def _former_name(self, line: int) -> Words:
        return str(self._register.own(line, NAME) or "")

    def _former_chainage(self, line: int) -> str:
        place = stored_place(self._register.stored, self._register.rows[line])
        return self._register.site.alignment.show(place) if place else ""

    def _former_hazard(self, line: int) -> Words:
        return kind.name if (kind := KINDS.get(str(self._register.own(line, HAZARD)))) else ""

    def _result(self, line: int) -> Words:
        """On the one scale. A method's own words may hold its numerals."""
        entry = self._found[line]
        is_plain = entry.section is None or (entry.hazard and entry.hazard.probability)
        words = entry.grade_words if is_plain else T("not known") if entry.severity is None else entry.severity.words
        return joined((T("listed") if entry.is_listed and not is_plain else words, entry.decision), " · ")

    def _warnings(self, line: int) -> Words:
        return joined((*self._register.notes(line), *filter(str, [self._found[line].warnings])), "; ")

    def _classes(self, line: int) -> Words:
        rating = self._register.rating(line)
        return joined((rating.words(rating.initial), "" if rating.by_engineer else "*"), " ") if rating else ""

    def _status(self, line: int) -> Words:
        status = columns.STATUS.words(self._register.own(line, columns.STATUS.key))
        return joined((status, T("overdue") if self._register.is_overdue(line) else ""))

    def _remarks(self, line: int) -> Words:
        register = self._register
        own = (c for c in (columns.REASON, columns.CLOSE_OUT, columns.AFTER) if register.own(line, c.key))
        return joined(
            [*(joined((c.name, c.words(register.own(line, c.key))), ": ") for c in own), *register.notes(line)], "\n"
        )

    def whole(self) -> tuple[ResultTable, dict[int, Column]]:
        """And by their places, the columns that the engineer fills in."""
        register = self._register
        proposed = self._rated(columns.PROPOSED.name, lambda rating: rating.words(rating.proposed))
        before = [self.number, self.section, self.chainage, self.hazard, self.grade, self.decision]
        before += [self.initial, self.residual, proposed]
        after = [
            self._field(T("Proposed measures"), register.proposed_measures),
            self._rated(T("It requires"), lambda rating: rating.standing.requires),
            self.drivers,
            self._field(T("Warnings"), self._warnings),
        ]
        own = register.own_columns
        return self.table(T("Risk register"), *before, *map(self.own, own), *after), dict(enumerate(own, len(before)))

    def check(self) -> Field:
        def code(row: int) -> str:
            shown = (field.text(row) for field in (self.initial, self.residual))
            levels = {column.key: text for column, text in zip(columns.LEVELS_SHOWN, shown, strict=True)}
            return columns.check_code({**self._register.record(self._lines[row]), **levels})

        return Field(columns.CHECK.name, code)

    def printed(self) -> ResultTable:
        texts, firsts = [*map(self.measures.text, range(len(self._lines)))], dict[str, int]()
        for line, text in zip(self._lines, texts, strict=True):
            firsts.setdefault(text, line)

        def measures(row: int) -> Words:
            first = firsts[texts[row]]
            own = texts[row] if first == self._lines[row] or not texts[row] else T("As No. {number}.", number=first + 1)
            return joined((own, str(self._remarks(self._lines[row]))), "\n")

        def follow_up(row: int) -> Words:
            return joined((field.text(row) for field in (self.owner, self.due, self.status)), " · ")

        return self.table(
            T("Risk register"),
            *(self.number, self.place, self.hazard, self.result, self.classes, self.initial),
            *(Field(self.measures.title, measures), Field(T("Responsible, due, status"), follow_up)),
            *(self.classes_after, self.residual),
        )


def register_table(register: Register) -> ResultTable:
    return RegisterFields(register).whole()[0]
