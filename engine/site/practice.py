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
    former_states: tuple[Text, ...] = ()  # as older projects and workbooks have them

    def names_of(self, state: int) -> list[str]:
        names = [name for own in (self.states, self.former_states) if own for name in spellings(own[state])]
        return [*names, *(f"{STATE_NUMERALS[state]} {name}" for name in names)]

    @property
    def column(self) -> ChoiceColumn:
        choices = tuple(
            Choice(
                numeral,
                joined((numeral, self.states[state]), " "),
                (*self.names_of(state), f"{numeral}级", str(state + 1)),
            )
            for state, numeral in enumerate(STATE_NUMERALS)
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
    ("地质探测", "地质勘探"),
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
    (T("draining freely"), T("draining well enough"), T("standing water"), T("much standing water")),
    ("Untimely drainage", "排水不及时", "排水"),
    (T("dry"), T("almost dry"), T("standing water"), T("much standing water")),
)
SUPPORT = Practice(
    "support",
    T("Support timing"),
    (T("timely"), T("almost timely"), T("late"), T("far too late")),
    ("Untimely support", "支护不及时", "支护时机"),
    _JUDGED,
)
QUALITY = Practice(
    "quality",
    T("Construction quality"),
    (T("up to standard"), T("almost up to standard"), T("below standard"), T("far below standard")),
    (),
    _JUDGED,
)
PRACTICES = (BLASTING, PROSPECTING, MONITORING, OVERBREAK, DRAINAGE, SUPPORT, QUALITY)
