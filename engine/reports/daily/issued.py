"""A notice word for word, so that it reprints the same whatever becomes of the inputs."""

from collections.abc import Callable, Mapping
from typing import Any

from engine.base.i18n import LANGUAGES, T, current_language
from engine.base.problems import FileError
from engine.presentation.blocks import Banner, Block, Caution, Field, Finding, Heading, Paragraph, ResultTable, Value
from engine.presentation.severity import Grade, Severity
from engine.project.journal import NOTICE, Record, records
from engine.project.project import Project
from engine.reports.report import Report

_OF_TEXT: dict[str, Callable[[str], Block]] = {
    "heading": Heading,
    "paragraph": Paragraph,
    "caution": Caution,
    "finding": lambda text: Finding(text, None),
}


def _cell(field: Field, row: int) -> list[str]:
    value = field.value(row)
    return [field.text(row), value.severity.name if isinstance(value, Grade) else ""]


def _stored(block: Block) -> dict[str, Any]:
    if isinstance(block, ResultTable):
        rows = [[_cell(field, row) for field in block.fields] for row in range(block.length)]
        return {"kind": "table", "headers": [str(field.title) for field in block.fields], "rows": rows}
    if isinstance(block, Banner):
        return {"kind": "banner", "text": str(block.text), "severity": block.severity.name}
    assert isinstance(block, Heading | Paragraph | Caution | Finding)
    return {"kind": type(block).__name__.lower(), "text": str(block.text)}


def as_issued(report: Report) -> dict[str, Any]:
    """In the present language."""
    return {
        "language": current_language(),
        **{key: str(getattr(report, key)) for key in ("title", "header", "footer")},
        **{key: [[*map(str, pair)] for pair in getattr(report, key)] for key in ("details", "signatories")},
        "blocks": [*map(_stored, report.blocks)],
    }


def _value(text: str, severity: str) -> Value:
    return Grade("", str(text), Severity[severity]) if severity else str(text)


def _block(data: Mapping[str, Any]) -> Block:
    if data["kind"] == "table":
        headers = [*map(str, data["headers"])]
        rows = [[_value(*cell) for cell, _ in zip(row, headers, strict=True)] for row in data["rows"]]
        return ResultTable.of("", headers, rows)
    if data["kind"] == "banner":
        return Banner(str(data["text"]), Severity[data["severity"]])
    return _OF_TEXT[data["kind"]](str(data["text"]))


def issued_report(data: Mapping[str, Any]) -> Report:
    details, signatories = ([(str(one), str(other)) for one, other in data[key]] for key in ("details", "signatories"))
    if data["language"] not in LANGUAGES or not signatories:
        raise ValueError(data["language"])
    title, header, footer = (str(data[key]) for key in ("title", "header", "footer"))
    blocks = [*map(_block, data["blocks"])]
    return Report(title, header, footer, details, blocks, signatories, posted=True, language=data["language"])


def reprint(record: Record) -> Report:
    try:
        return issued_report(record.content["notice"])
    except (KeyError, TypeError, ValueError) as error:
        raise FileError(T("The notice of {time} is damaged in the project's file.", time=record.time)) from error


def issued_at(project: Project, time: str) -> list[Report]:
    """The notices of a day or of a minute, the oldest first."""
    issued = list(records(project.journal, NOTICE))
    if found := [reprint(one) for one in reversed(issued) if one.time.startswith(time)]:
        return found
    times = ", ".join(list(dict.fromkeys(one.time for one in issued))[:5]) or "—"
    raise FileError(T("No notice was issued at {time}. The latest are of: {times}", time=time, times=times))
