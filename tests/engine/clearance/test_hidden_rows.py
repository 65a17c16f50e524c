"""A row that a filter hides may stop a face, but never clears one."""

import io

import openpyxl
import pytest

from engine.base.progress import Progress
from engine.importing.importer import Search, Source
from engine.importing.placing import Mode
from engine.importing.plan import plan_import
from tests.engine.clearance.sites import assessed, days_ago, decision, gushing, tunnel

SKETCH = ["来源", "日期", "里程", "围岩级别", "地下水"]
FACTORS = [f"X{number}" for number in range(1, 14)]
LIFTS = {
    "a dry sketch": (
        lambda: tunnel(gushing("K1+499", "K1+500")),
        [SKETCH, ["素描", days_ago(0), "K1+490~K1+500", "Ⅲ", "干燥"]],
    ),
    "a look": (lambda: tunnel(look=[]), [SKETCH, ["素描", days_ago(0), "K1+500", "Ⅲ", "干燥"]]),
    "a release": (
        lambda: tunnel(gushing("K1+500", "K1+520")),
        [["日期", "里程", "灾害类型", "措施", "批准人"], [days_ago(1), "K1+490~K1+520", "涌水", "注浆", "总工"]],
    ),
    "a better assessment": (
        lambda: assessed(tunnel(), "K1+490", "K1+520", **{f"state:{code}": "III" for code in FACTORS}),
        [["起点", "终点", "日期", "实际塌方", *FACTORS], ["K1+490", "K1+520", days_ago(1), None, *["I"] * 13]],
    ),
}


def imported(project, rows, hidden):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.active.row_dimensions[2].hidden = hidden
    book.save(content := io.BytesIO())
    source = Source.of("log.xlsx", content.getvalue(), Progress())
    return plan_import([source], project, Search(), Progress(), Mode.ADD).after


@pytest.mark.parametrize("kind", LIFTS)
def test_a_hidden_row_lifts_nothing_until_a_file_shows_it(kind):
    make, rows = LIFTS[kind]
    held = imported(make(), rows, hidden=True)
    assert decision(held) == decision(make()) != "proceed"
    shown = imported(held, rows, hidden=False)
    assert decision(shown) == decision(imported(shown, rows, hidden=True)) == "proceed"


def test_a_hidden_row_still_stops():
    assert decision(imported(tunnel(), [SKETCH, ["预报", days_ago(0), "K1+500~K1+520", "Ⅲ", "涌水"]], True)) == "stop"
