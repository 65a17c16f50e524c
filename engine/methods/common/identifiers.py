"""Plain identifiers, for exchange formats that cannot take the user's names."""

import re
from collections.abc import Sequence

_KEYWORDS = ("network", "variable", "probability", "property", "type", "discrete", "default", "table")  # BIF's


def identifiers(names: Sequence[str]) -> list[str]:
    """A distinct one for each name; a name that is already plain stays as it is, whatever its place."""
    wanted = [re.sub(r"[^A-Za-z0-9_]+", "_", name).strip("_") for name in names]
    wanted = [text if text[:1].isalpha() else f"N{text}" for text in wanted]
    wanted = [re.sub("|".join(_KEYWORDS), lambda word: word[0].upper(), text) for text in wanted]
    plain, used, result = {text.lower() for name, text in zip(names, wanted, strict=True) if name == text}, set(), []
    for name, text in zip(names, wanted, strict=True):
        candidate, number = text, 1
        while candidate.lower() in used or (candidate != name and candidate.lower() in plain):
            number += 1
            candidate = f"{text}_{number}"
        used.add(candidate.lower())
        result.append(candidate)
    return result
