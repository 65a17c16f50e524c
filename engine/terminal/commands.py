"""What each command does. What needs Qt comes with the arguments: `write_reports` and `window_checks`."""

import argparse
import errno
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from engine.base.clock import set_today
from engine.base.i18n import T, joined, sentences
from engine.base.problems import FileError, FileProblem, has_errors
from engine.base.progress import Progress
from engine.clearance.assessing import assess_all
from engine.clearance.decisions import Clearance
from engine.importing.importer import Search, Source, file_as_project
from engine.importing.placing import Mode
from engine.importing.plan import plan_import
from engine.methods.catalogue import METHODS
from engine.methods.common.commands import Export
from engine.methods.common.method import Assessment, Method
from engine.project import photos
from engine.project.amendments import login_name, with_amendments
from engine.project.journal import with_records
from engine.project.merging import merge
from engine.project.project import Project
from engine.project.storage import is_project_file, load_project, save_project
from engine.project.topics import TOPICS, TUNNEL
from engine.reports import summary
from engine.reports.daily.issued import issued_at
from engine.reports.full_report import full_report
from engine.reports.notice import draft_notices
from engine.reports.register_workbook import write_register
from engine.reports.report import compose
from engine.reports.report_json import EMPTY, report_json
from engine.sheets.origin import locate
from engine.terminal import console
from engine.terminal.json_output import only_json

ALL_ASSESSED, NOT_USABLE, SOME_NOT_ASSESSED, INTERRUPTED = 0, 2, 3, 130


def _assess(method: Method, path: Path) -> tuple[Project, Assessment, list[FileProblem]]:
    read = None if is_project_file(path) else file_as_project(path, method, Progress())
    project = read.project if read else load_project(path)
    assessment, problems = console.assess_fully(project, method), list(read.problems if read else ())
    # Of the site's problems, those of the faces change no method's result.
    of_site = [one for one in project.site.problems if one.table != "faces"] if method.reads_ground else []
    for topic, own in ((TUNNEL, of_site), (method, assessment.problems)):
        problems += locate(own, read.origins.get(topic.key, {})) if read else topic.located(project.inputs(topic), own)
    return project, assessment, problems


def _keep_input(file: Path, *outputs: Path | None) -> None:
    for out in filter(None, outputs):
        if out.exists() and file.exists() and out.samefile(file):
            raise FileError(T("{path} is the input file. Choose another name for the output.", path=str(out)))


def _write_outputs(
    arguments: argparse.Namespace, project: Project, assessment: Assessment, problems: Sequence[FileProblem]
) -> None:
    method = METHODS[arguments.method]
    _keep_input(arguments.file, arguments.xlsx, arguments.pdf, arguments.export)
    if arguments.export:
        formats = {c.suffix: c for c in method.commands() if isinstance(c, Export)}
        if (suffix := arguments.export.suffix.lower()) not in formats:
            raise FileError(T("This method exports to: {formats}", formats=joined(formats) if formats else "—"))
        formats[suffix].write(assessment.inputs, arguments.export)
    if arguments.xlsx:
        from engine.reports.workbook_writer import write_workbook

        write_workbook(arguments.xlsx, method, project, assessment, Progress())
    if arguments.pdf and assessment.result:
        arguments.write_reports(
            [compose(method, project, assessment.result, problems, None, Progress())], arguments.pdf
        )


def _run(arguments: argparse.Namespace) -> int:
    method = METHODS[arguments.method]
    result, problems, status = None, list[FileProblem](), NOT_USABLE
    try:
        project, assessment, problems = _assess(method, arguments.file)
        if result := assessment.result:
            _write_outputs(arguments, project, assessment, problems)
            status = SOME_NOT_ASSESSED if has_errors(problems) or not result.all_graded() else ALL_ASSESSED
    except FileError as error:
        problems += error.problems
    for problem in problems:
        print(console.problem_line(problem), file=sys.stderr)
    if arguments.json:
        arguments.print_json(console.as_json(method, result, problems))
    elif result:
        print("\n".join(console.summary_lines(method, result)))
    return status


def _import(arguments: argparse.Namespace) -> int:
    path = arguments.project
    if not is_project_file(path):
        raise FileError(T("The project comes first, and its name ends in .trisk. {path} does not.", path=str(path)))
    project = before = load_project(path) if path.exists() else Project()
    others, merges = [*filter(is_project_file, arguments.files)], []
    for other in others:
        merges.append(merge(project, load_project(other)))
        project = merges[-1].project
    sources = [Source.at(file, Progress()) for file in arguments.files if file not in others]
    plan = plan_import(sources, project, Search(), Progress(), Mode.REPLACE if arguments.replace else Mode.ADD)
    problems = [problem for part in plan.parts for problem in part.problems]
    for problem in problems:
        print(console.problem_line(problem), file=sys.stderr)
    if {part.number for part in plan.parts if part.reading.imported} != set(range(len(sources))):
        raise FileError(T("A file holds no table that can be read, so the project was not changed."))
    if plan.after != before or not path.exists():
        save_project(with_amendments(project, plan.after, login_name()), path)
    photos.gather(plan.after, photos.folder_beside(path), [*map(photos.folder_beside, others)])
    for other, merged in zip(others, merges, strict=True):
        print(f"{other.name} → {sentences(*merged.changes) if merged.changes else T('Nothing new.')}")
        for conflict in merged.conflicts:
            print(T("Conflict: {text}", text=conflict), file=sys.stderr)
    for part in plan.parts:
        print(f"{part.file} → {joined((part.topic.report_title, part.outcome), ': ')}")
    if has_errors(problems):
        print(T("The rows with errors were saved too. Mend them in the window, or import again."), file=sys.stderr)
    return SOME_NOT_ASSESSED if has_errors(problems) or any(one.conflicts for one in merges) else ALL_ASSESSED


def _report_on(arguments: argparse.Namespace, problems: list[FileProblem]) -> dict[str, Any]:
    _keep_input(arguments.file, arguments.pdf, arguments.docx, arguments.xlsx, arguments.notice)
    project = load_project(arguments.file)
    if (arguments.issue is not None or arguments.reprint) and (not arguments.notice or arguments.date):
        raise FileError(T("--issue and --reprint need --notice, and take no --date."))
    if arguments.reprint:
        arguments.write_reports(issued_at(project, arguments.reprint), arguments.notice)
        return EMPTY
    assessments = assess_all(project, {}, console.ShownProgress(T("Assessing")), fully=True)
    problems += [
        problem for key, one in assessments.items() for problem in TOPICS[key].located(one.inputs, one.problems)
    ]
    if not any(one.result for one in assessments.values()):
        raise FileError(T("Nothing can be assessed yet."))
    clearance, cautions = Clearance(project, assessments, Progress()), summary.provenance_cautions(project, assessments)
    if not arguments.json:
        conclusion = console.conclusion_lines([*summary.conclusion(clearance), *cautions])
        print("\n".join([*conclusion, *console.reason_lines(clearance)]))
    if arguments.pdf or arguments.docx:
        arguments.write_reports(
            [full_report(project, assessments, arguments.chapters, Progress())], arguments.pdf, arguments.docx
        )
    if arguments.xlsx:
        write_register(arguments.xlsx, project, assessments, Progress())
    if arguments.notice:
        drafts = draft_notices(project, clearance, cautions, arguments.issue or "")
        arguments.write_reports([one.report for one in drafts], arguments.notice)
        if arguments.issue is not None:  # read again, since the window may have saved meanwhile
            save_project(with_records(load_project(arguments.file), (one.record for one in drafts)), arguments.file)
    return report_json(clearance) if arguments.json else {}


def _report(arguments: argparse.Namespace) -> int:
    content, problems, status = EMPTY, list[FileProblem](), NOT_USABLE
    try:
        content = _report_on(arguments, problems)
        status = SOME_NOT_ASSESSED if has_errors(problems) else ALL_ASSESSED
    except FileError as error:
        problems += error.problems
    for problem in problems:
        print(console.problem_line(problem), file=sys.stderr)
    if arguments.json:
        arguments.print_json({**content, **console.problems_json(problems)})
    return status


def _template(arguments: argparse.Namespace) -> int:
    from engine.reports.workbook_writer import write_workbook

    method = TOPICS[arguments.method]
    project = Project().with_inputs(method, method.example() if arguments.example else method.blank())
    write_workbook(arguments.out, method, project, None, Progress())
    return ALL_ASSESSED


def _selftest(arguments: argparse.Namespace) -> int:
    from engine.terminal.selftest import CHECKS

    failed = False
    for part, checks in {**CHECKS, "window": arguments.window_checks}.items():
        for check in checks() if arguments.part in (None, part) else ():
            ours = check.ours if isinstance(check.ours, str) else f"{check.ours:.5g}"
            verdict = "passed" if check.passed else "FAILED"
            print(f"{verdict}  {part}: {check.name}: expected {check.published}, got {ours}")
            failed |= not check.passed
    return int(failed)


COMMANDS = {"run": _run, "import": _import, "template": _template, "report": _report, "selftest": _selftest}


def _is_closed_pipe(error: OSError) -> bool:
    """The reader, such as head, has had enough. Windows calls that an invalid argument."""
    return isinstance(error, BrokenPipeError) or (error.errno == errno.EINVAL and error.filename is None)


def run_command(arguments: argparse.Namespace, owns_the_process: bool) -> int:
    set_today(getattr(arguments, "date", None))
    try:
        with only_json(until_exit=owns_the_process) if getattr(arguments, "json", False) else nullcontext() as printer:
            arguments.print_json = printer
            status = COMMANDS[arguments.command](arguments)
        if sys.stdout:
            sys.stdout.flush()  # here, where a closed pipe is seen to
        return status
    except FileError as error:
        print(error, file=sys.stderr)
        return NOT_USABLE
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        if not _is_closed_pipe(error):
            raise
        for stream in filter(None, (sys.stdout, sys.stderr)):  # or what is left in them fails again at the exit
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        return INTERRUPTED
    finally:
        set_today(None)
