"""Comparing names the way that people see them: case, spaces and the alphabet of a letter do not count."""

import re
import unicodedata
from functools import lru_cache

_ALIKE = str.maketrans("авекмнорстухё∆ɳƞηυѵϱ", "abekmhopctyxeδηηηννρ")
_NOTE_MARK = re.compile(r"\s?(?:\*+\)?|⁽?[⁰¹²³⁴-⁹]+[⁾)]?)(?=,|\s|$)")


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """`Нг`, `H_г` and `h г.` all give one string."""
    name = unicodedata.normalize("NFKC", name).casefold().translate(_ALIKE)
    return re.sub(r"[\s._^{}$:*·\-–]", "", name)


def without_note_mark(text: str) -> str:
    """Without the stars or the raised number that lead to a footnote: `22¹`, `l1*, м`."""
    return _NOTE_MARK.sub("", text, count=1).strip()
