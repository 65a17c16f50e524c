"""Reruns the published examples. docs/validation.md lists the same values."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from engine.base import cache
from engine.base.progress import Progress
from engine.methods.catalogue import METHODS
from engine.site.site import site_of
from engine.tables.columns import Cell
from engine.tables.table import Inputs, Table


@dataclass(frozen=True)
class Check:
    name: str
    published: float | str
    ours: float | str
    tolerance: float = 0

    @property
    def passed(self) -> bool:
        if isinstance(self.published, str) or isinstance(self.ours, str):
            return self.published == self.ours
        return abs(self.ours - self.published) <= self.tolerance


def _json(key: str, inputs: Inputs) -> dict[str, Any]:
    method = METHODS[key]
    with cache.bypassed():
        first = method.assess({**method.blank(), **inputs}, site_of(), Progress())
        result = method.work_further(first, Progress()).result
    assert result, key
    return result.to_json()


def _flood() -> Iterator[Check]:
    sections = _json("flood", METHODS["flood"].example())["sections"]
    yield Check("Grades of the seven tunnels", "I I II II III IV I", " ".join(section["grade"] for section in sections))
    for section, risk in zip(sections, (0.150, 0.165, 0.390, 0.398, 0.742, 0.939, 0.241), strict=True):
        yield Check(f"U of {section['name']}, recomputed", risk, section["risk_value"], 0.002)


def _collapse() -> Iterator[Check]:
    keys = ("section", *(f"state:X{number}" for number in range(1, 5)))
    (row,) = _json("collapse", {"sections": Table.from_rows(keys, [("Table 4", "I", "I", "IV", "IV")])})["sections"]
    yield Check("Table 4: P(B1 = III) for I, I, IV, IV", 0.73, row["probabilities"]["B1"][2], 0.10)
    schemes = _json("collapse", METHODS["collapse"].example())["sections"][-3:]
    for scheme, share in zip(schemes, (0.5101, 0.5777, 0.8293), strict=True):
        yield Check(f"P(T = II) of scheme {scheme['scheme']}, by pyAgrum", share, scheme["probabilities"]["T"][1], 1e-4)


def _factors() -> Iterator[Check]:
    rows: list[tuple[Cell, ...]] = [
        (code, *map(int, marks))
        for code, marks in zip("12345", ("11111", "01111", "00100", "01111", "01101"), strict=True)
    ]
    relations = Table.from_rows(("factor", *(f"on:{code}" for code in "12345")), rows)
    levels = _json("factors", {"factors": Table({"code": tuple("12345")}), "relations": relations})["levels"]
    yield Check("Levels of the R package ISM's example", "3; 2 4 5; 1", "; ".join(map(" ".join, levels)))


def _faulttree() -> Iterator[Check]:
    experts = Table.from_rows(("expert", "weight"), zip("ABC", (0.43, 0.33, 0.24), strict=True))
    judgements = Table.from_rows(("event", "expert:A", "expert:B", "expert:C"), [("e", "H", "L", "ML")])
    found = _json("faulttree", {"experts": experts, "judgements": judgements})
    yield Check("Possibility of H, L, ML, recomputed", 0.4553, found["events"][0]["possibility"], 5e-5)
    yield Check("Its probability, recomputed", 0.003609, found["top_probability"], 5e-7)


def _thickness() -> Iterator[Check]:
    found = _json("thickness", METHODS["thickness"].example())
    yield Check("Least required thickness (m), recomputed", 1.5679, found["cuts"][0]["low"], 5e-5)
    yield Check("Most required thickness (m), recomputed", 2.6394, found["cuts"][0]["high"], 5e-5)
    yield Check("Possibility that 2.6 m is too thin, recomputed", 0.25, found["bounds"][3]["possibility_violated"])


def _slope() -> Iterator[Check]:
    keys = ("layer", "weight", "cohesion", "friction")
    layers = Table.from_rows(keys, [("fill", 20, 3, 19.6)])
    acads = {"surface": Table.from_rows(("x", "y"), [(20, 25), (30, 25), (50, 35), (70, 35)]), "layers": layers}
    yield Check("ACADS 1(a), by xslope", 0.986, _json("slope", acads)["factor_of_safety"], 0.003)
    layers = Table.from_rows(keys, [("a", 18.84, 28.5, 20), ("seam", 18.84, 0, 10), ("b", 18.84, 28.5, 20)])
    seam = {
        "surface": Table.from_rows(("x", "y"), [(20, 27.75), (43, 27.75), (67.5, 40), (84, 40)]),
        "layers": layers,
        "boundaries": Table.from_rows(("layer", "x", "top"), [("seam", 20, 27), ("b", 20, 26.5)]),
    }
    yield Check("ACADS 3(a), by its referees", 1.26, _json("slope", seam)["governing"]["factor_of_safety"], 0.038)
    example = METHODS["slope"].example()
    found = _json("slope", {**example, "settings": example["settings"].with_cells({"runs": {0: 2.0}})})
    yield Check("Error of the example's water balance", 0, found["water_balance_error"], 0.001)
    yield Check(
        "Runs of a parallel study that did not converge", 0, sum(one["not_converged"] for one in found["classes"])
    )


CHECKS: dict[str, Callable[[], Iterator[Check]]] = {
    "flood": _flood,
    "collapse": _collapse,
    "factors": _factors,
    "faulttree": _faulttree,
    "thickness": _thickness,
    "slope": _slope,
}
