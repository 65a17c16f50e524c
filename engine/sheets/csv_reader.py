"""Reads delimited text, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from engine.base.i18n import T
from engine.base.problems import FileError, FileProblem
from engine.base.progress import Progress
from engine.sheets.sheet import Sheet, address, check_size
from engine.tables.columns import Cell

_MARKS = ((codecs.BOM_UTF8, "utf-8-sig"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_SAMPLE_BYTES = 100_000
_PADDING = re.compile(r'(?<!\0)\0+(?=[\t;,|，"\r\n]|\Z)')  # exports of fixed width fill their cells with NUL


def _encodings(content: bytes) -> list[str]:
    """The encodings to try, in order."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    sample = content[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if even + odd > len(sample) / 10 and b"\0\0\0" not in sample.rstrip(b"\0") and abs(even - odd) > min(even, odd):
        return ["utf-16-le" if odd > even else "utf-16-be"]
    # Common Chinese characters are pairs of high bytes in GBK; accented letters mostly stand alone.
    runs = re.findall(rb"[\x80-\xff]+", content)
    paired = sum(len(run) for run in runs if len(run) > 1)
    chinese = paired > sum(map(len, runs)) / 2
    return ["utf-8", "gb18030", "cp1252"] if chinese else ["utf-8", "cp1252", "gb18030"]


def decode(name: str, content: bytes) -> tuple[str, str]:
    """The text, and the encoding if it is not Unicode, and so a guess."""
    for encoding in _encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" in text:
            text = _PADDING.sub("", text)
        if "\0" not in text:
            return text.rstrip("\x1a"), "" if encoding.startswith("utf") else encoding.upper()
    raise FileError(T("{name} is neither a workbook nor a text file. Save it from Excel as .xlsx.", name=name))


def _separator(text: str) -> str:
    def regularity(separator: str) -> int:
        lines = islice(text[:_SAMPLE_BYTES].splitlines(), 60)
        counts = Counter(re.sub(r'"[^"]*"', "", line).count(separator) for line in lines)
        return max((count * lines for count, lines in counts.items()), default=0)

    return max("\t;,|，", key=regularity)


def read_csv(name: str, content: bytes, progress: Progress) -> Sheet:
    text, guessed = decode(name, content)
    declared = re.match(r"sep=(.)[\r\n]", text)
    separator = declared[1] if declared else _separator(text)
    check_size(name, text.count("\n"), text.count(separator))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True)
    rows: list[list[Cell]] = []
    try:
        for row in progress.track(reader, text.count("\n") + 1):
            rows.append([cell if cell.strip() else None for cell in row])
    except csv.Error as error:
        message = T("A quotation mark in this row is not closed, or stands in the middle of a cell.")
        raise FileError(FileProblem(name, address(len(rows), 0), message)) from error
    return Sheet(name, rows[1:] if declared else rows, delimited=True, guessed_encoding=guessed)
