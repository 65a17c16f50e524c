"""The notice for each face, to post at the portal."""

from collections.abc import Sequence

from engine.base.i18n import T, Words, joined, sentences
from engine.base.problems import FileError
from engine.clearance.decisions import Clearance, FaceDecision
from engine.clearance.entries import NOT_ASSESSED, Entry
from engine.clearance.face_rules import Standpoint
from engine.methods.common.signs import Decision, Reason
from engine.presentation.blocks import Banner, Block, Caution, Heading, Paragraph, ResultTable, Value
from engine.project.project import Project
from engine.reports.report import Report, framed
from engine.reports.summary import loosened_caution, numeral_note
from engine.site.hazards import BANDS

_LONGEST = 300  # characters, so that the notice keeps to one page


def _shortened(words: Words, longest: int = _LONGEST) -> str:
    return text if len(text := " ".join(str(words).split())) <= longest else text[:longest] + "…"


def notices(project: Project, clearance: Clearance, cautions: Sequence[Caution]) -> list[Report]:
    if not clearance.faces:
        raise FileError(T("Enter each face's chainage under Faces in the Tunnel tab first, as in ZK12+850."))
    return [framed(project, T("Notice for the face"), _blocks(clearance, one, cautions)) for one in clearance.faces]


def _reason_table(reasons: Sequence[Reason]) -> ResultTable:
    """Each rule once for each remedy, where it is worst and nearest. A remedy is printed once."""
    groups: dict[tuple[str, str], list[Reason]] = {}
    for reason in reasons:
        groups.setdefault((reason.rule, str(reason.remedy)), []).append(reason)
    rows, said = [], set()
    for (_, remedy), (first, *more) in groups.items():
        others = T("Likewise in {count} more places.", count=len(more)) if more else ""
        rows.append(
            (
                sentences(_shortened(first.message), others),
                T("As above.") if remedy in said else _shortened(remedy, 2 * _LONGEST),
            )
        )
        said.add(remedy)
    return ResultTable.of("", [T("Reason"), T("What would clear it")], rows)


def _at_face(clearance: Clearance, decided: FaceDecision) -> list[Entry]:
    """Worst first."""
    if (place := decided.face.place) is None:
        return []
    here, share = Standpoint(clearance.site, decided.face, place), clearance.site.alignment.share
    return [
        entry
        for entry in clearance.entries
        if entry.place
        and share(entry.place.line, place.line)
        and here.distance(entry.place) <= (0 if entry.kind.covers_tunnel else here.look_ahead)
    ]


def _grade_table(here: Sequence[Entry], may_proceed: bool) -> ResultTable:
    """A grade's own measures are left out at a face that is held, where they could be read as leave to work."""
    rows: list[tuple[Value, ...]] = []
    for kind in BANDS:
        if worst := next((entry for entry in here if entry.kind is kind), None):
            advice = (
                _shortened(worst.measures) if not (worst.verdict.reasons or worst.verdict.lifted) else worst.decision
            )
            rows.append(
                (kind.name, joined((_shortened(worst.short_name, 60), worst.chainage), " "), worst.grade, advice)
            )
        elif kind.covers_tunnel:
            rows.append((kind.name, "", NOT_ASSESSED, ""))
    headers = [T("Hazard"), T("Section"), T("Grade"), T("What to do")]
    return ResultTable.of("", headers[: 3 + may_proceed], rows)


def _blocks(clearance: Clearance, decided: FaceDecision, cautions: Sequence[Caution]) -> list[Block]:
    here = _at_face(clearance, decided)
    warned = [*map(_shortened, decided.cautions[:3]), *(one.text for one in cautions)]
    return [
        Heading(decided.name),
        Banner(decided.words, decided.severity),
        *([_reason_table(decided.reasons)] if decided.reasons else []),
        _grade_table(here, decided.decision is Decision.PROCEED),
        *([Paragraph(sentences(*map(_shortened, decided.lifted)))] if decided.lifted else []),
        *loosened_caution(clearance),
        *([Caution(sentences(*warned))] if warned else []),
        Paragraph(
            sentences(
                *(note.text for note in numeral_note(here)),
                T("This notice holds for this chainage only. Stop and report if water, ground or support changes."),
            )
        ),
    ]
