"""The Chinese that earlier versions gave to columns and choices. Users' workbooks still have it."""

from engine.base.i18n import Text, Words, spellings

_FORMER = {
    "Approved by": "批准",
    "Decision": "决策",
    "Geological prospecting": "地质探测",
    "Hazard": "灾害",
    "Illustrative portal cut": "示意洞口边坡",
    "Job title": "岗位",
    "Most suction counted": "计入的吸力上限",
    "Portal slope": "洞口边坡",
    "Unit inflow": "单位涌水量",
    "extreme hazard": "极高危险",
    "high hazard": "高危险",
    "low hazard": "低危险",
    "moderate hazard": "中等危险",
    "not cleared": "暂不放行",
    "very low hazard": "极低危险",
}


def all_names(words: Words) -> list[str]:
    """In every language, and as they once were."""
    former = _FORMER.get(words.message) if isinstance(words, Text) else None
    return [*spellings(words), *filter(None, [former])]
