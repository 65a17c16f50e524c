"""Experts, factors, indicators, layers and sections may be called anything, our own headers included."""

import random

import pytest

from engine.base.i18n import spellings
from engine.base.progress import Progress
from engine.importing.importer import Search, Source, read_source
from engine.project.project import Project
from engine.project.topics import TOPICS
from engine.sheets.blocks import header_columns
from engine.sheets.sheet import Sheet
from engine.tables.headers import is_aside
from engine.tables.numbers import fold

EVERYDAY = ["1", "A", "I", "m", "单位", "注：甲"]
ASIDES = ["Total", "合计", "平均", "备注", "Note", "Date", "No", "Weight", "结果"]
ENDINGS = ["", "", "", " A", "B", " 1", "2", " (m)"]


def experts(names):
    votes = [["Fault", "H", "M", "L"], ["Cave", "VH", "ML", "H"]]
    sheets = [[["Event", *names], *votes]]
    return sheets, {"experts": {"expert": names}, "judgements": {f"expert:{names[1]}": ["M", "ML"]}}


def weighted_experts(names):
    sheets, expected = experts(names)
    expected["experts"]["weight"] = [1, 2, 3]
    return [*sheets, [["Expert", "Weight"], *zip(names, [1.0, 2.0, 3.0], strict=True)]], expected


def scoring_experts(names):
    sheets = [[["Factor", *names], ["X1", 9.0, 8.0, 7.0], ["X2", 5.0, 6.0, 4.0]], sections_by_state(["S1"] * 3)[0][0]]
    return sheets, {"experts": {"expert": names}, "judgements": {f"expert:{names[1]}": [8, 6]}}


def events(names):
    return [[["Event", "Wang", "Li"], *([name, "H", "M"] for name in names)]], {"judgements": {"event": names}}


def factors(names):
    sheets = [[["Factor", *names], [names[0], 0.0, 1.0, 0.0], [names[1], 0.0, 0.0, 1.0], [names[2], 0.0, 0.0, 0.0]]]
    return sheets, {"factors": {"code": names}, "relations": {"factor": names, f"on:{names[1]}": [1, 0, 0]}}


def named_factors(names):
    codes = ["F1", "F2", "F3"]
    pairs = [["Cause", "Effect"], [names[0], "F2"], ["F2", names[2]]]
    sheets = [[["Code", "Factor name"], *zip(codes, names, strict=True)], pairs]
    return sheets, {"factors": {"code": codes, "name": names}, "relations": {"on:F3": [None, 1, None]}}


def indicators(names):
    header = ["Indicator", "Limit I/II", "Limit II/III", "Limit III/IV"]
    sheets = [[header, *([name, 30.0, 20.0, 10.0] for name in names)], [["Section", *names], ["S1", 5.0, 15.0, 25.0]]]
    values = {f"indicator:{name}": [value] for name, value in zip(names, (5, 15, 25), strict=True)}
    return sheets, {"indicators": {"name": names}, "sections": {"section": ["S1"], **values}}


def layers(names):
    header = ["Layer", "Unit weight (kN/m3)", "Cohesion (kPa)", "Friction angle (deg)"]
    tops = [[name, x, level] for name, level in zip(names[1:], (6.0, 3.0), strict=True) for x in (0.0, 30.0)]
    sheets = [[header, *([name, 19.0, 10.0, 25.0] for name in names)], [["Layer", "x (m)", "Top level (m)"], *tops]]
    return sheets, {"layers": {"layer": names}, "boundaries": {"top": [6, 6, 3, 3]}}


def sections(names):
    header = ["Section", "From", "Precipitation (mm)", "Infiltration coefficient", "Catchment area (km2)"]
    rows = ([name, "K1+100", 900.0, 0.3, 2.0, 1e-5, 0.5] for name in names)
    return [[[*header, "Permeability (cm/s)", "Unit inflow (L/s/m)"], *rows]], {"sections": {"section": names}}


def sections_by_state(names):
    rows = ([name, "K1+100", "II", "III", "I"] for name in names)
    return [[["Section", "From", "X1", "X2", "X3"], *rows]], {"sections": {"section": names}}


CASES = [
    *(("faulttree", one) for one in (experts, weighted_experts, events)),
    *(("collapse", one) for one in (scoring_experts, sections_by_state)),
    *(("factors", one) for one in (factors, named_factors)),
    *(("flood", one) for one in (indicators, sections)),
    ("slope", layers),
]


def our_words(topic):
    columns = [
        one for spec in (*topic.tables(topic.blank()), *topic.layouts.other_tables) for one in header_columns(spec)
    ]
    fixed = (one for one in columns if ":" not in one.key)  # a stock indicator's name does mean that indicator
    return [word for one in fixed for word in (*spellings(one.name), *one.synonyms[:3])] + EVERYDAY


def misread(key, make, names):
    grids, expected = make(names)
    source = Source("a.xlsx", [Sheet(f"Sheet{number}", rows) for number, rows in enumerate(grids)])
    reading = read_source(source, Project(), Search(TOPICS[key], alone=True), Progress()).get(key)
    tables = reading.imported.tables if reading and reading.imported else {}
    return any(
        table not in tables or list(tables[table].column(column)) != list(cells)
        for table, columns in expected.items()
        for column, cells in columns.items()
    )


@pytest.mark.parametrize(("key", "make"), CASES, ids=[make.__name__ for _, make in CASES])
def test_no_name_is_taken_for_a_header(key, make):
    assert [names for names in trials(key, make, 40) if misread(key, make, names)] == []


def trials(key, make, count):
    """Only the list of experts can tell an expert called Total from a column of totals."""
    rng, words, trials = random.Random(count), our_words(TOPICS[key]), []
    words += ASIDES * (make in (sections, sections_by_state))
    words += ASIDES[3:] * (make is weighted_experts)
    for _ in range(count):
        word, others = rng.choice(words), [rng.choice(words) + rng.choice(ENDINGS), "Zhang"]
        trials.append([word + end for end in rng.choice([" A| B| C", "1|2|3", "A|B|C"]).split("|")])
        trials.append(rng.sample([word, *others], 3))
    unlisted = make in (experts, scoring_experts)
    return [names for names in trials if len({*map(fold, names)}) == 3 and not (unlisted and any(map(is_aside, names)))]


def listed_factors(rows):
    sheets = [
        Sheet("a", [["Code", "Factor name", "Basic event"], *rows]),
        Sheet("b", [["Cause", "Effect"], ["F1", "F2"]]),
    ]
    reading = read_source(Source("a.xlsx", sheets), Project(), Search(TOPICS["factors"], alone=True), Progress())
    return list(reading["factors"].imported.tables["factors"].column("code"))


@pytest.mark.parametrize("name", ["Total", "合计", "备注", "Date", "Source"])
@pytest.mark.parametrize("place", range(3))
def test_a_listed_factor_may_be_called_like_a_sum_or_a_remark(name, place):
    codes = ["F1", "F2"]
    codes.insert(place, name)
    assert listed_factors([[code, f"Rock {at}", f"Fall {at}"] for at, code in enumerate(codes)]) == codes


@pytest.mark.parametrize(
    "below",
    [[["备注", "按设计"]], [["制表", "王工"], ["审核", "李工"]], [["制表", "王工", "审核：李工"]]],
    ids=range(3),
)
def test_remarks_under_a_list_of_factors_are_still_remarks(below):
    assert listed_factors([["F1", "Rain"], ["F2", "Karst"], *below]) == ["F1", "F2"]
