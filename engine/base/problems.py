"""What is wrong with an input, and where."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum

from engine.base.i18n import T, Words, joined


class Level(IntEnum):
    NOTE = 0  # something was passed over, as the user would expect
    WARNING = 1  # assessed, but worth a look
    ERROR = 2  # not assessed


LEVEL_NAMES = {Level.NOTE: T("Note"), Level.WARNING: T("Warning"), Level.ERROR: T("Error")}


@dataclass(frozen=True)
class Problem:
    """A problem in an input table. Without a column it is about a row; without a row, about the table."""

    table: str
    row: int | None
    column: str | None
    message: Words
    level: Level = Level.ERROR


@dataclass(frozen=True)
class FileProblem:
    """A problem at its place in a file."""

    sheet: str | None
    cell: str | None
    message: Words
    level: Level = Level.ERROR

    @property
    def place(self) -> str:
        return "!".join(filter(None, (self.sheet, self.cell)))

    @property
    def description(self) -> Words:
        return joined((self.place, self.message), ": ")


class FileError(Exception):
    """A file cannot be read or written at all."""

    def __init__(self, *problems: FileProblem | Words) -> None:
        self.problems = tuple(p if isinstance(p, FileProblem) else FileProblem(None, None, p) for p in problems)
        super().__init__()

    def __str__(self) -> str:
        return "\n".join(str(problem.description) for problem in self.problems)


def has_errors(problems: Iterable[Problem | FileProblem]) -> bool:
    return any(problem.level is Level.ERROR for problem in problems)
