"""The commands and their arguments. docs/command-line.md describes them."""

import argparse
import datetime
from pathlib import Path

from engine import VERSION
from engine.base.i18n import LANGUAGES, tr


def language_option() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="tunnelrisk", add_help=False)
    parser.add_argument("--lang", choices=LANGUAGES, help=tr("the language; by default the system's"))
    return parser


def command_parser() -> argparse.ArgumentParser:
    # These load every method, which the window's start must not.
    from engine.methods.catalogue import METHODS
    from engine.project.amendments import login_name
    from engine.project.topics import TOPICS
    from engine.reports.full_report import CHAPTERS

    parser = argparse.ArgumentParser(prog="tunnelrisk", parents=[language_option()])
    commands = parser.add_subparsers(dest="command", required=True)
    run = commands.add_parser("run", parents=[language_option()], description=tr("Assess a file, with no window."))
    run.add_argument("method", choices=METHODS)
    run.add_argument("file", type=Path, help=tr("a workbook, a CSV file or a project"))
    run.add_argument("--json", action="store_true", help=tr("print one JSON object in place of the summary"))
    run.add_argument("--xlsx", type=Path, metavar="OUT", help=tr("write the inputs and results to a workbook"))
    run.add_argument("--pdf", type=Path, metavar="OUT", help=tr("write the report"))
    run.add_argument("--export", type=Path, metavar="OUT", help=tr("write the model in the format that OUT ends in"))
    importing = commands.add_parser(
        "import",
        parents=[language_option()],
        description=tr("Create or update a project from every table in the files."),
    )
    importing.add_argument("project", type=Path, metavar="PROJECT")
    importing.add_argument("files", type=Path, nargs="+", metavar="FILE")
    importing.add_argument(
        "--replace", action="store_true", help=tr("replace the project's tables, and do not add to them")
    )

    template = commands.add_parser(
        "template", parents=[language_option()], description=tr("Write a workbook to fill in.")
    )
    template.add_argument("method", choices=TOPICS)
    template.add_argument("out", type=Path, metavar="OUT.xlsx")
    template.add_argument("--example", action="store_true", help=tr("fill it with the example"))
    report = commands.add_parser("report", parents=[language_option()], description=tr("Report on a whole project."))
    report.add_argument("file", type=Path, metavar="PROJECT")
    report.add_argument("--pdf", type=Path, metavar="OUT", help=tr("write the report"))
    report.add_argument("--docx", type=Path, metavar="OUT", help=tr("write the report for Word"))
    report.add_argument("--xlsx", type=Path, metavar="OUT", help=tr("write the risk register"))
    report.add_argument("--notice", type=Path, metavar="OUT", help=tr("write the notice for each face, as PDF"))
    issuing = report.add_mutually_exclusive_group()
    issuing.add_argument(
        "--issue", nargs="?", const=login_name(), metavar="NAME", help=tr("keep the notices on record in the project")
    )
    issuing.add_argument(
        "--reprint", metavar="TIME", help=tr("write the notices that were issued on that day or minute")
    )
    report.add_argument("--chapters", nargs="+", choices=CHAPTERS, default=list(CHAPTERS))
    report.add_argument("--json", action="store_true", help=tr("print one JSON object in place of the summary"))
    for command in (run, report):
        command.add_argument(
            "--date", type=datetime.date.fromisoformat, metavar="YYYY-MM-DD", help=tr("the date that stands for today")
        )
    selftest = commands.add_parser(
        "selftest", parents=[language_option()], description=tr("Rerun the published examples.")
    )
    selftest.add_argument("part", nargs="?", choices=[*METHODS, "window"])
    return parser


def window_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tunnelrisk",
        parents=[language_option()],
        description=tr("Open the window."),
        epilog=tr(
            "For work with no window, see: tunnelrisk run --help, and likewise import, template, report and selftest."
        ),
    )
    parser.add_argument("file", type=Path, nargs="?", help=tr("a workbook, a CSV file or a project"))
    parser.add_argument("--version", action="version", version=f"TunnelRisk {VERSION}")
    return parser
