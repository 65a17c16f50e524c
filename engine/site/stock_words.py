"""The sites' words for water, integrity and method, with the states that we give them. No standard is behind these."""

from engine.base.i18n import T, Text

GROUNDWATER, INTEGRITY, METHOD, FALL = "groundwater", "integrity", "method", "fall"
INRUSH = "inrush"  # only an entry's Incident says so

# Subject, the word that drop-downs offer, its state, and other words for the same.
STOCK_WORDS: tuple[tuple[str, Text, str, str], ...] = (
    (GROUNDWATER, T("dry"), "I", "无水, 无地下水, 地下水不发育, 未见地下水, 贫水, no water, no groundwater"),
    (GROUNDWATER, T("damp"), "I", "湿润, 稍湿, moist"),
    (
        GROUNDWATER,
        T("dripping"),
        "II",
        "点滴, 滴状, 微渗, 地下水弱发育, 地下水少量, 弱富水, 富水性弱, "
        " 渗水, 渗滴, 出水, 地下水较发育, 少量裂隙水, 少量基岩裂隙水, wet, drips, seeping, seepage",
    ),
    (
        GROUNDWATER,
        T("rain-like"),
        "III",
        "淋雨, 淋水, 雨淋, 线状, 线流, 富水, 地下水发育, 地下水很发育, 地下水丰富, 地下水较丰富, raining, flowing",
    ),
    (
        GROUNDWATER,
        T("in jets"),
        "IV",
        "股流, 股水, 成股, 管状出水, 大量出水, jet, jets, streams, streaming, heavy inflow",
    ),
    (
        GROUNDWATER,
        T("gushing"),
        "IV",
        "突水, 突泥, 涌泥, 涌流, 涌出, 涌砂, 喷水, 喷涌, 喷射状, 大股, 地下水极发育, 水喷出, 高压水, 充水溶洞, "
        "充水溶腔, 突涌, 流砂, 冒泥, 暗河, pouring, filled with water, gushes, inrush, water-filled cavity",
    ),
    (INTEGRITY, T("intact"), "I", "完整性好, massive"),
    (INTEGRITY, T("fairly intact"), "II", "基本完整, 完整性较好, slightly jointed"),
    (INTEGRITY, T("fairly broken"), "III", "完整性较差, 完整性一般"),
    (INTEGRITY, T("broken"), "III", "完整性差, 碎裂, 正面掉块, 随时间松弛, fractured, sheared"),
    (
        INTEGRITY,
        T("very broken"),
        "IV",
        "很破碎, 非常破碎, 极其破碎, 完整性极差, 散体, 自稳困难, 难以自稳, "
        "extremely broken, highly fractured, crushed, shattered",
    ),
    (METHOD, T("full face"), "IV", "全断面, full-face"),
    (METHOD, T("bench"), "III", "台阶, 上下台阶, 两台阶, benches, benching"),
    (METHOD, T("three benches"), "III", "三台阶"),
    (METHOD, T("ring cut"), "III", "预留核心土, 留核心土"),
    (METHOD, T("CD method"), "II", "CD, 中隔壁, 单侧壁"),
    (METHOD, T("CRD method"), "I", "CRD, 交叉中隔壁"),
    (METHOD, T("double side drift"), "I", "双侧壁, double side drifts"),
    (
        FALL,
        T("a collapse"),
        "IV",
        "塌方, 坍塌, 坍方, 垮塌, 冒顶, 塌落, 坍落, 溜塌, 滑塌, 崩塌, 塌陷, 塌腔, 初支开裂, "
        "钢架扭曲, 掌子面失稳, 初支侵限, 掉块严重, 严重掉块, 大面积掉块, 人员已撤离, 紧急撤离, 瓦斯超限, "
        "发生岩爆, 不能自稳, 无法自稳, 正面挤出, 掌子面挤出, 掌子面不稳, 正面不稳, "
        "塌了, 持续掉块, 人员撤出, 拱架变形, 钢架变形, 混凝土开裂, 喷层开裂, 停工令, "
        "face unstable, face is unstable, unstable face, face extruding, collapse, collapsed, "
        "collapsing, caved in, cave-in, fell in, roof fall, running ground",
    ),
)
ALARMING = "gushing"  # even a forecast's passing mention of it stops the work
CLASS_STATES = ("I", "II", "III", "IV", "IV", "IV")  # of classes Ⅰ to Ⅵ


def offered(subject: str) -> tuple[Text, ...]:
    return tuple(word for own, word, _, _ in STOCK_WORDS if own == subject)
