"""The factors of a crew's practice, after Meng et al. (2022), Table 3. State IV is the worst."""

from dataclasses import dataclass

from engine.base.i18n import T, Text, joined, spellings
from engine.tables.columns import Choice, ChoiceColumn

STATE_NUMERALS = ("I", "II", "III", "IV")
_JUDGED = (T("reasonable"), T("almost reasonable"), T("unreasonable"), T("extremely unreasonable"))


@dataclass(frozen=True)
class Practice:
    key: str
    name: Text
    states: tuple[Text, Text, Text, Text]
    synonyms: tuple[str, ...] = ()

    @property
    def column(self) -> ChoiceColumn:
        choices = tuple(
            Choice(numeral, joined((numeral, words), " "), (*spellings(words), f"{numeral}级", str(number)))
            for number, (numeral, words) in enumerate(zip(STATE_NUMERALS, self.states, strict=True), 1)
        )
        about = T("The site's usual practice. A row of the ground table can say otherwise.")
        return ChoiceColumn(self.key, self.name, about, synonyms=self.synonyms, choices=choices)


BLASTING = Practice(
    "blasting",
    T("Blast design"),
    (
        T("tubes far beyond the safe blasting distance"),
        T("tubes beyond the safe blasting distance"),
        T("tubes at the safe blasting distance"),
        T("tubes within the safe blasting distance"),
    ),
    ("Explosive design",),
)
PROSPECTING = Practice(
    "prospecting",
    T("Geological prospecting"),
    (T("accurate"), T("almost accurate"), T("inaccurate"), T("extremely inaccurate")),
    ("超前地质预报", "地质勘探"),
)
MONITORING = Practice("monitoring", T("Monitoring"), _JUDGED, ("Monitoring measurement",))
OVERBREAK = Practice(
    "overbreak",
    T("Overbreak control"),
    (T("normal"), T("underbreak"), T("overbreak"), T("severe overbreak")),
    ("Overbreak and underbreak control", "超欠挖"),
)
DRAINAGE = Practice(
    "drainage",
    T("Drainage"),
    (T("dry"), T("almost dry"), T("standing water"), T("much standing water")),
    ("Untimely drainage", "排水不及时", "排水"),
)
SUPPORT = Practice("support", T("Support timing"), _JUDGED, ("Untimely support", "支护不及时", "支护时机"))
QUALITY = Practice("quality", T("Construction quality"), _JUDGED)
PRACTICES = (BLASTING, PROSPECTING, MONITORING, OVERBREAK, DRAINAGE, SUPPORT, QUALITY)
