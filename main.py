"""Opens the window, or runs one command. docs/command-line.md describes the commands."""

import io
import multiprocessing
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from engine.base.i18n import set_language, system_language
from engine.terminal.arguments import command_parser, language_option, window_parser

if TYPE_CHECKING:
    from engine.reports.report import Report
    from engine.terminal.selftest import Check

COMMAND_NAMES = ("run", "import", "template", "report", "selftest")


def _write_reports(reports: "Sequence[Report]", pdf: Path | None, word: Path | None = None) -> None:
    from gui.report.headless import write_without_display  # loads Qt

    for warning in write_without_display(reports, pdf, word):
        print(warning, file=sys.stderr)


def _window_checks() -> "Iterator[Check]":
    from gui.selftest import window_checks

    return window_checks()


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Western code page has no Chinese
    set_language(system_language())
    options, rest = language_option().parse_known_args(argv)
    set_language(options.lang or system_language())
    if rest and rest[0] in COMMAND_NAMES:
        from engine.terminal.commands import run_command  # loads every method, which the window does later

        arguments = command_parser().parse_args(rest)
        arguments.write_reports, arguments.window_checks = _write_reports, _window_checks
        return run_command(arguments, owns_the_process=argv is None)
    file = window_parser().parse_args(rest).file
    from gui.app import run_window

    return run_window(file, options.lang)


if __name__ == "__main__":
    multiprocessing.freeze_support()
    sys.exit(main())
