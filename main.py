"""Opens the window, or runs one command. docs/command-line.md describes the commands."""

import argparse
import io
import json
import multiprocessing
import sys
from collections.abc import Sequence
from pathlib import Path

from engine import VERSION, console
from engine.commands import Export
from engine.files.importer import import_file
from engine.files.origin import locate
from engine.files.project_file import is_project_file, load_project
from engine.i18n import LANGUAGES, T, joined, set_language, system_language, tr
from engine.method import Assessment, Method
from engine.methods import METHODS
from engine.problems import FileError, FileProblem, has_errors
from engine.progress import Progress
from engine.project import Project
from engine.report import compose, in_tables

ALL_ASSESSED, NOT_USABLE, SOME_NOT_ASSESSED, INTERRUPTED = 0, 2, 3, 130
COMMANDS = ("run", "template")


def _language_option() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="tunnelrisk", add_help=False)
    parser.add_argument("--lang", choices=LANGUAGES, help=tr("the language; by default the system's"))
    return parser


def _command_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="tunnelrisk", parents=[_language_option()])
    commands = parser.add_subparsers(required=True)
    run = commands.add_parser("run", parents=[_language_option()], description=tr("Assess a file, with no window."))
    run.add_argument("method", choices=METHODS)
    run.add_argument("file", type=Path, help=tr("a workbook, a CSV file or a project"))
    run.add_argument("--json", action="store_true", help=tr("print one JSON object in place of the summary"))
    run.add_argument("--xlsx", type=Path, metavar="OUT", help=tr("write the inputs and results to a workbook"))
    run.add_argument("--pdf", type=Path, metavar="OUT", help=tr("write the report"))
    run.add_argument("--export", type=Path, metavar="OUT", help=tr("write the model in the format that OUT ends in"))
    run.set_defaults(command=_run)
    template = commands.add_parser(
        "template", parents=[_language_option()], description=tr("Write a workbook to fill in.")
    )
    template.add_argument("method", choices=METHODS)
    template.add_argument("out", type=Path, metavar="OUT.xlsx")
    template.add_argument("--example", action="store_true", help=tr("fill it with the example"))
    template.set_defaults(command=_template)
    return parser


def _window_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tunnelrisk",
        parents=[_language_option()],
        description=tr("Open the window."),
        epilog=tr("For work with no window, see: tunnelrisk run --help, tunnelrisk template --help."),
    )
    parser.add_argument("file", type=Path, nargs="?", help=tr("a workbook, a CSV file or a project"))
    parser.add_argument("--version", action="version", version=f"TunnelRisk {VERSION}")
    return parser


def _assess(method: Method, path: Path) -> tuple[Project, Assessment, list[FileProblem]]:
    if is_project_file(path):
        project = load_project(path)
        assessment = console.assess_fully(method, project.inputs(method))
        return project, assessment, in_tables(method, assessment)
    imported = import_file(path, method, Project(), Progress())
    project = imported.applied_to(Project(), method)
    assessment = console.assess_fully(method, project.inputs(method))
    return project, assessment, [*imported.problems, *locate(assessment.problems, imported.origins)]


def _write_outputs(
    arguments: argparse.Namespace, project: Project, assessment: Assessment, problems: Sequence[FileProblem]
) -> None:
    method = METHODS[arguments.method]
    for out in filter(None, (arguments.xlsx, arguments.pdf, arguments.export)):
        if out.exists() and out.samefile(arguments.file):
            raise FileError(T("{path} is the input file. Choose another name for the output.", path=str(out)))
    if arguments.export:
        formats = {c.suffix: c for c in method.commands() if isinstance(c, Export) and c.suffix}
        if (suffix := arguments.export.suffix.lower()) not in formats:
            raise FileError(T("This method exports to: {formats}", formats=joined(formats) if formats else "—"))
        formats[suffix].write(assessment.inputs, arguments.export)
    if arguments.xlsx:
        from engine.files.workbook_writer import write_workbook

        write_workbook(arguments.xlsx, method, project, assessment, Progress())
    if arguments.pdf and assessment.result:
        from gui.report.headless import write_pdf_without_display

        report = compose(method, project, assessment.result, problems, None, Progress())
        for warning in write_pdf_without_display(report, arguments.pdf):
            print(warning, file=sys.stderr)


def _run(arguments: argparse.Namespace) -> int:
    method = METHODS[arguments.method]
    result, problems, status = None, list[FileProblem](), NOT_USABLE
    try:
        project, assessment, problems = _assess(method, arguments.file)
        if result := assessment.result:
            _write_outputs(arguments, project, assessment, problems)
            status = SOME_NOT_ASSESSED if has_errors(problems) else ALL_ASSESSED
    except FileError as error:
        problems += error.problems
    for problem in problems:
        print(console.problem_line(problem), file=sys.stderr)
    if arguments.json:
        # ASCII only, so that it reads the same through any code page.
        print(json.dumps(console.as_json(method, result, problems), allow_nan=False))
    elif result:
        print("\n".join(console.summary_lines(method, result)))
    return status


def _template(arguments: argparse.Namespace) -> int:
    from engine.files.workbook_writer import write_workbook

    method = METHODS[arguments.method]
    project = Project().with_inputs(method, method.example() if arguments.example else method.blank())
    try:
        write_workbook(arguments.out, method, project, None, Progress())
    except FileError as error:
        print(error, file=sys.stderr)
        return NOT_USABLE
    return ALL_ASSESSED


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Western code page has no Chinese
    set_language(system_language())
    options, rest = _language_option().parse_known_args(argv)
    set_language(options.lang or system_language())
    if rest and rest[0] in COMMANDS:
        arguments = _command_parser().parse_args(rest)
        try:
            return int(arguments.command(arguments))
        except KeyboardInterrupt:
            return INTERRUPTED
    file = _window_parser().parse_args(rest).file
    from gui.app import run_window

    return run_window(file, options.lang)


if __name__ == "__main__":
    multiprocessing.freeze_support()
    sys.exit(main())
