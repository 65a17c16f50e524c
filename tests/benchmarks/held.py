"""How much of a real tunnel each rule holds: python -m tests.benchmarks.held FOLDER_OF_THE_LAOYING_SHEETS"""

import sys
from collections import defaultdict
from pathlib import Path

from engine.base.progress import Progress
from engine.importing.importer import Search, Source
from engine.importing.placing import Mode
from engine.importing.plan import plan_import
from engine.project.project import Project
from engine.project.topics import TUNNEL
from tests.support import SOUND_PRACTICE, entries_of, site_with

SHEETS = ("seismic-forecast.csv", "radar-forecast.csv", "face-sketches.csv")
METHOD_OF_CLASS = ("全断面", "全断面", "全断面", "台阶法", "CD", "双侧壁")
SPAN = 12


def well_run(folder):
    sources = [Source.at(folder / name, Progress()) for name in SHEETS]
    project = plan_import(sources, Project(), Search(), Progress(), Mode.ADD).after
    classes = project.site.inputs["classes"].with_cells({"method": dict(enumerate(METHOD_OF_CLASS))})
    practice = {**SOUND_PRACTICE, "span": SPAN, "precipitation": None}
    return site_with(project=project.with_table(TUNNEL, "classes", classes), whole=practice)


def held(project):
    """Metres by hazard and rule, and the whole length."""
    site, places = project.site, defaultdict(set)
    for entry in (entry for entry in entries_of(project) if entry.place and entry.section is not None):
        for reason in entry.verdict.reasons:
            places[entry.kind.key, reason.rule].add(entry.place)
            places[entry.kind.key, "any"].add(entry.place)
            if reason.rule != "unknown" or entry.kind.key != "water":
                places["both", "any but unknown water"].add(entry.place)
        if entry.stops:
            places["both", "stop"].add(entry.place)
    metres = {key: sum(map(site.alignment.length, own)) for key, own in places.items()}
    return metres, sum(site.alignment.length(one.place) for one in site.stretches)


if __name__ == "__main__":
    metres, total = held(well_run(Path(sys.argv[1])))
    print(f"{total:.0f} m in all")
    for (hazard, rule), length in sorted(metres.items()):
        print(f"{hazard:9} {rule:22} {length:6.0f} m {length / total:6.1%}")
