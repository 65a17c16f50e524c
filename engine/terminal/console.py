"""An assessment as text for a terminal, and as JSON."""

import sys
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

from engine.base.i18n import Words, joined, render, sentences, tr
from engine.base.problems import LEVEL_NAMES, FileProblem, Level
from engine.base.progress import Progress
from engine.clearance.assessing import assess
from engine.clearance.decisions import Clearance
from engine.methods.common.method import Assessment, Method, Result
from engine.presentation.blocks import Caution, Finding, ResultTable
from engine.project.project import Project


class ShownProgress(Progress):
    def __init__(self, name: Words) -> None:
        super().__init__()
        self._name = name

    def report(self, fraction: float) -> None:
        if int(10 * fraction) > int(10 * self.fraction):
            print(f"{self._name}: {fraction:.0%}", file=sys.stderr, flush=True)
        super().report(fraction)


def assess_fully(project: Project, method: Method) -> Assessment:
    first = assess(project, method, Progress())
    return method.work_further(first, ShownProgress(method.further_work(first) or ""))


def problems_json(problems: Sequence[FileProblem]) -> dict[str, Any]:
    def entry(problem: FileProblem) -> dict[str, Any]:
        message = render(problem.message, "en")
        return {"sheet": problem.sheet, "cell": problem.cell, "message": message, "level": problem.level.name.lower()}

    return {
        "problems": [entry(problem) for problem in problems if problem.level > Level.NOTE],
        "notes": [entry(problem) for problem in problems if problem.level is Level.NOTE],
    }


def as_json(method: Method, result: Result | None, problems: Sequence[FileProblem]) -> dict[str, Any]:
    return {
        "method": method.key,
        **method.empty_json(),
        **(result.to_json() if result else {}),
        **problems_json(problems),
    }


def reason_lines(clearance: Clearance) -> Iterator[str]:
    for one in (one for one in clearance.faces if one.reasons or one.lifted or one.cautions):
        yield from ("", str(joined((one.name, one.words), ": ")))
        said = (*(sentences(reason.message, reason.remedy) for reason in one.reasons), *one.lifted, *one.cautions)
        yield from (f"  {_one_line(str(words))}" for words in said)


def problem_line(problem: FileProblem) -> str:
    return _one_line(str(joined((LEVEL_NAMES[problem.level], problem.description), ": ")))


def summary_lines(method: Method, result: Result) -> Iterator[str]:
    yield str(joined((method.report_title, method.name), " · "))
    yield ""
    yield from conclusion_lines(result.conclusion())
    yield ""
    yield from _table_lines(result.overview())


def conclusion_lines(blocks: Sequence[Finding | Caution]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Finding):
            yield _one_line(str(block.text))
            if block.advice:
                yield _one_line(tr("What to do: {advice}", advice=block.advice))
        else:
            yield _one_line(tr("Caution: {text}", text=block.text))


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _width(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def _table_lines(table: ResultTable) -> Iterator[str]:
    rows = [[str(field.title) for field in table.fields]]
    rows += [[_one_line(field.text(row)) for field in table.fields] for row in range(table.length)]
    widths = [min(40, max(map(_width, column))) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(text + " " * (width - _width(text)) for text, width in zip(row, widths, strict=True)).rstrip()
