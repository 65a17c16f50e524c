"""What the site's words, sentences and rock classes are taken to mean."""

import pytest

from engine.project.topics import TUNNEL
from engine.site.facts import worse_of
from engine.site.ground_table import ROCK_CLASS, WAVE_SPEED
from engine.site.sentences import greatest_flow
from engine.site.site import site_of
from engine.tables.columns import Heading
from tests.support import site_with, stretch

VOCABULARY = site_with().site.vocabulary


def numeral(subject, text):
    meaning = VOCABULARY.meaning(subject, text)
    return None if meaning.state is None or meaning.doubtful else ("I", "II", "III", "IV")[meaning.state]


@pytest.mark.parametrize(
    ("subject", "words", "states"),
    [
        ("integrity", "完整 较完整 较破碎 破碎 极破碎", "I II III III IV"),
        ("groundwater", "干燥 潮湿 滴水 淋雨状 股状 涌水", "I I II III IV IV"),
        ("method", "全断面 台阶法 上下台阶 三台阶 环形开挖 CD CRD 双侧壁", "IV III III III III II I I"),
        ("method", "ＣＤ法 CRD法 交叉中隔壁法 三台阶七步法 Bench", "II I I III III"),
    ],
)
def test_the_sites_words(subject, words, states):
    assert [numeral(subject, word) for word in words.split()] == states.split()


@pytest.mark.parametrize(
    ("subject", "sentence", "state"),
    [
        ("integrity", "岩体较破碎～较完整，局部极破碎", "IV"),
        ("integrity", "围岩的完整性和稳定性差", None),
        ("integrity", "岩体完整性差", "III"),
        ("integrity", "岩体不完整，局部较完整", None),
        ("groundwater", "呈潮湿～点滴状出水，局部小股状", "IV"),
        ("groundwater", "掌子面潮湿，未见明显涌水、股状出水", "I"),
        ("groundwater", "潮湿，不排除涌水的可能", "IV"),
        ("groundwater", "无滴水，但拱顶呈淋雨状", "III"),
        ("groundwater", "无涌水", None),
        ("groundwater", "地下水不发育", "I"),
        ("groundwater", "涌水量待测", None),
        ("groundwater", "Damp, no sign of gushing", "I"),
        ("groundwater", "not dry", None),
        ("method", "严禁全断面，采用CD法", "II"),
    ],
)
def test_a_sentence_means_the_worst_that_it_does_not_deny(subject, sentence, state):
    assert numeral(subject, sentence) == state


@pytest.mark.parametrize(
    ("written", "stored"),
    [
        ("Ⅴ", "V"),
        ("iv级", "IV"),
        ("Ⅳ～Ⅴ", "IV~V"),
        ("Ⅳ、Ⅲ", "III~IV"),
        (5.0, "V"),
        ("Ⅳb", "IV"),
        ("Ⅴ级加强", "V"),
        ("四级", "IV"),
        ("无", None),
    ],
)
def test_rock_classes(written, stored):
    assert ROCK_CLASS.accept(written) == stored and ROCK_CLASS.fault(stored) is None


@pytest.mark.parametrize("written", ["Ⅶ", "Ⅱ类", "Ⅲ(局部Ⅶ)", "4.5"])
def test_what_may_hide_a_worse_class_is_refused(written):
    assert "not a rock class" in str(ROCK_CLASS.fault(ROCK_CLASS.accept(written))[0])


def test_a_wave_speed_with_no_unit_is_told_by_its_size():
    assert [WAVE_SPEED.accept(text) for text in ("2425~2699", "2.4", 3100.0)] == ["2.425~2.699", 2.4, 3.1]
    assert WAVE_SPEED.fault(WAVE_SPEED.accept("2425", Heading(unit="km/s")))


def test_inflow_is_taken_for_each_ten_metres():
    # 144 m³/d is 100 L/min, so 10, 25 and 125 L/min in 10 m are 144, 360 and 1800 m³/d in 100 m.
    rows = [stretch(f"K{n}+000", f"K{n}+100", inflow=q) for n, q in enumerate((143, 144, "359~360", 1800))]
    assert [worse_of(one.facts["inflow"]) for one in site_with(*rows).site.stretches] == [
        (0, 0),
        (1, 1),
        (1, 2),
        (3, 3),
    ]


def test_the_site_can_add_a_word_and_change_one():
    project = site_with(words=[{"subject": "地下水", "word": "水很大", "state": "IV"}])
    words = project.inputs(TUNNEL)["words"]
    project = project.with_table(
        TUNNEL, "words", words.with_cells({"state": {words.column("word").index("damp"): "II"}})
    )
    assert [project.site.vocabulary.meaning("groundwater", text).state for text in ("拱顶水很大", "潮湿")] == [3, 1]


def test_a_worse_class_cannot_be_given_a_better_state():
    classes = TUNNEL.blank()["classes"].with_cells({"state": {4: "II"}})
    site = site_with().with_table(TUNNEL, "classes", classes).site
    assert (site.problems[0].row, site.vocabulary.class_states[4]) == (4, 3)


@pytest.mark.parametrize(
    ("subject", "text", "happened"),
    [
        ("groundwater", "1、掌子面突水\n2、注意防排水", True),
        ("groundwater", "掌子面涌水冲毁防水板", True),
        ("groundwater", "突水将洞内淹没", True),
        ("groundwater", "pumps could not prevent inrush", True),
        ("groundwater", "无支护、涌水", True),
        ("fall", "掌子面发生坍塌可能继续扩大", True),
        ("fall", "掌子面失稳，溜塌约30方", True),
        ("fall", "face collapsed and may extend", True),
        ("fall", "无掉块、坍塌现象", False),
        ("fall", "no rockfall or collapse", False),
        ("fall", "拱部无支护时可产生小坍塌", False),
        ("fall", "建议及时支护，以免坍塌", False),
        ("groundwater", "未发生塌方和突水", False),
        ("groundwater", "未见明显的涌水", False),
        ("groundwater", "未见突涌水", False),
        ("groundwater", "未发现大型溶洞及突水突泥异常", False),
        ("groundwater", "突水突泥风险等级低", False),
        ("groundwater", "建议做好涌水应急预案", False),
        ("groundwater", "☑干燥 □滴水 □股状 □涌水", False),
    ],
)
def test_a_sentence_may_tell_of_an_event_or_only_name_it(subject, text, happened):
    told = site_of().vocabulary.named_in(subject, text)
    assert (told.state == 3 and not told.foreseen) == happened


@pytest.mark.parametrize(("text", "flow"), [("涌水量约200m³/h", 4800), ("wet, 50 L/s", 4320), ("1.2万方/天", 12000)])
def test_a_flow_in_a_sentence_is_an_inflow(text, flow):
    assert greatest_flow(text) == pytest.approx(flow)


def test_ground_that_does_not_even_seep_is_dry():
    assert [site_of().vocabulary.meaning("groundwater", text).state for text in ("无渗水", "未见涌水")] == [0, None]


@pytest.mark.parametrize(
    "text",
    [
        *("12,000m³/d", "12 000 m3/d", "1.2×10⁴m³/d", "1.2e4 m3/d", "12000立方米/天", "1.2万余方/日", "500吨/小时"),
        *("孔深30，500m³/h", "K1+100 500m³/h"),
    ],
)
def test_a_flow_is_read_however_its_number_is_written(text):
    assert greatest_flow(f"涌水量{text}") == pytest.approx(12_000)
