"""The chapters that set the scene: basis, the tunnel, procedure, and grades."""

from collections.abc import Iterator

from engine import VERSION
from engine.base.i18n import T, Words
from engine.methods.risk.inputs.scheme import PLACEHOLDER
from engine.methods.risk.inputs.tables import DESCRIPTION, DOCUMENTS, MATRIX, MATRIX_SOURCE
from engine.methods.risk.views.result import NO_MATRIX
from engine.methods.risk.views.tables import class_tables, level_table, matrix_table
from engine.presentation.blocks import Block, Caution, Header, Heading, Paragraph, ResultTable, Value
from engine.project.topics import TOPICS, TUNNEL
from engine.reports.assessment.drafts import class_lengths
from engine.reports.assessment.numbering import headed
from engine.reports.assessment.subject import Subject
from engine.site.ground_table import DESIGN, SOURCE
from engine.site.log_table import LOG
from engine.site.releases import RELEASES
from engine.site.rock_class import show_classes
from engine.tables.dates import date_of
from engine.tables.table import Table

# fmt: off
_IN_PLAIN_WORDS = {
    "flood": (T("Rainfall, infiltration, catchment, permeability and borehole yield give a grade for each stretch."),
              T("It was tried on few karst tunnels, and does not replace probing ahead.")),
    "collapse": (T("Ground, design, exploration and site practice give the likely size of a collapse."),
                 T("Its weights are judgements, and not counted cases.")),
    "factors": (T("It orders the factors of an inrush from the deepest to the most direct."),
                T("It says nothing of how likely they are.")),
    "faulttree": (T("Experts judge each cause on a stretch, and their judgements are pooled."),
                  T("The probability ranks causes and stretches, and is no measured frequency.")),
    "thickness": (T("The rock between tunnel and cavity is set against what the water pressure requires."),
                  T("It holds only for the ranges of strength and pressure that were entered.")),
    "slope": (T("The factor of safety is found in each load case, and in a storm if one is given."),
              T("It covers sliding in one section, and no rockfall or toppling.")),
    "monitoring": (T("Each point's movement is set against the allowed value."),
                   T("It knows only of the sections that are read.")),
    "risk": (T("The engineer rates each hazard that no method grades."),
             T("A hazard that nobody has listed is not assessed.")),
}
# fmt: on


def _counted(name: Words, table: Table) -> Iterator[tuple[Value, ...]]:
    if count := len(table.filled_rows()):
        latest = max(filter(None, map(date_of, set(table.column("date")))), default=None)
        yield name, count, latest.date().isoformat() if latest else ""


def _data(it: Subject) -> Iterator[tuple[Value, ...]]:
    site = it.project.site
    ground = site.inputs["ground"]
    for source in SOURCE.choices:
        rows = [row for row in ground.filled_rows() if (ground.cell(row, SOURCE.key) or DESIGN) == source.key]
        yield from _counted(T("Ground: {source}", source=source.label), ground.only(rows))
    for spec in (LOG, RELEASES):
        yield from _counted(spec.title, site.inputs[spec.key])
    for key, one in it.clearance.assessments.items():
        tables = (
            one.inputs[spec.key] for spec in TOPICS[key].tables(one.inputs) if spec.essential and key != TUNNEL.key
        )
        yield from _counted(TOPICS[key].report_title, next(filter(None, tables), Table()))


def basis(it: Subject) -> list[Block]:
    limits = T(
        "The results were worked out with TunnelRisk {version}. They support an engineer's judgement, and the program "
        "claims conformity to no standard. The fingerprint in the footer changes with any input.",
        version=VERSION,
    )
    return [
        Heading(T("Documents")),
        *(it.paragraphs(DOCUMENTS) or [Paragraph(T("(To be added by the engineer.)"))]),
        Heading(T("Data")),
        Paragraph(limits),
        ResultTable.of(T("The data that were used"), [T("Data"), (T("Rows"), ""), T("Latest")], list(_data(it))),
    ]


def the_tunnel(it: Subject) -> list[Block]:
    site, lengths = it.project.site, class_lengths(it.project.site)
    classes = sorted({rock for own in lengths.values() for rock in own}, key=lambda rock: (rock is None, rock))
    names = (T("not known") if rock is None else T("class {name}", name=show_classes(rock, rock)) for rock in classes)
    headers: list[Header] = [T("Line"), *((name, "") for name in (*names, T("Total")))]
    rows: list[list[Value]] = [
        [site.alignment.name(line), *(round(own.get(rock, 0), 1) for rock in classes), round(sum(own.values()), 1)]
        for line, own in lengths.items()
    ]
    title = T("Length of each rock class, by the worse of what is known (m)")
    return [*it.paragraphs(DESCRIPTION), *([ResultTable.of(title, headers, rows, even=True)] if rows else [])]


def procedure(it: Subject) -> list[Block]:
    steps = (
        T("The tunnel is cut into stretches wherever what is known changes, and each hazard is graded."),
        T("Each result proposes a likelihood and a loss, which the engineer confirms or overrides with a reason."),
        T("The matrix gives the initial risk. Measures follow from it, and the engineer rates what remains."),
        T("Each face is decided by rules of its own. A high rating can hold it, but a low one never frees it."),
    )
    rows = [
        (TOPICS[key].report_title, TOPICS[key].name, *words)
        for key, words in _IN_PLAIN_WORDS.items()
        if key in it.clearance.assessments
    ]
    headers = [T("Subject"), T("Method"), T("What it does"), T("Its limit")]
    return [
        Heading(T("Procedure")),
        *(Paragraph(T("({number}) {step}", number=number, step=step)) for number, step in enumerate(steps, 1)),
        *headed(T("Methods"), rows, ResultTable.of(T("The methods that were used"), headers, rows)),
    ]


def grades(it: Subject) -> list[Block]:
    scheme, source = it.clearance.register.scheme, it.written(MATRIX_SOURCE)
    if not scheme.matrix:
        return [Caution(NO_MATRIX)]
    origin = T("The matrix is from: {source}", source=source) if source else T("The matrix is the site's own.")
    classes = class_tables(scheme.matrix)
    return [
        Paragraph(
            T("Risk is likelihood × loss. Each pair of classes has a level, and each level says what must be done.")
        ),
        Caution(PLACEHOLDER) if scheme.is_placeholder else Paragraph(origin),
        *headed(T("Likelihood and loss"), classes, *classes),
        Heading(T("Levels and acceptance")),
        matrix_table(MATRIX.title, scheme.matrix),
        level_table(scheme.matrix),
    ]
