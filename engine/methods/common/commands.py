"""What a method can do beyond import, export and report. The window lists these beside its tables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from engine.base.i18n import Text, Words
from engine.base.problems import FileProblem
from engine.presentation.drawing import Point
from engine.tables.table import Inputs


@dataclass(frozen=True)
class Export:
    title: Text
    suffix: str
    write: Callable[[Inputs, Path], None]


@dataclass(frozen=True)
class Forms:
    """Writes into a folder. It is also given the tunnel's name."""

    title: Text
    write: Callable[[Inputs, Path, Words], None]


@dataclass(frozen=True)
class Rewrite:
    """Makes new inputs for the method `target` from this method's inputs and the target's own."""

    title: Text
    target: str
    table: str  # the one to show afterwards
    apply: Callable[[Inputs, Inputs], Inputs]


@dataclass(frozen=True)
class Gather:
    """Adds what several workbooks hold to the inputs."""

    title: Text
    table: str
    read: Callable[[Inputs, Sequence[Path]], tuple[Inputs, Sequence[FileProblem]]]


@dataclass(frozen=True)
class LineSlot:
    """A line of the inputs that one from a drawing can replace."""

    name: Words
    table: str
    points: Sequence[Point]  # as it is now
    loss: Words  # what filling it takes away
    filled: Callable[[Sequence[Point]], Inputs]


@dataclass(frozen=True)
class LineOwner:
    name: Words
    item: int | None  # in the method's result
    slots: Sequence[LineSlot]


@dataclass(frozen=True)
class ImportLine:
    """Takes a line from a CAD drawing."""

    title: Text
    owner_title: Text
    hint: Text
    owners: Callable[[Inputs], Sequence[LineOwner]]


Command = Export | Forms | Rewrite | Gather | ImportLine
