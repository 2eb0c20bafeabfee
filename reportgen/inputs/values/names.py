"""Comparing names the way that people see them: case, spaces and the alphabet of a letter do not count."""

import re
import unicodedata
from functools import lru_cache

_ALIKE = str.maketrans("авекмнорстухё∆ɳƞηυѵϱ", "abekmhopctyxeδηηηννρ")


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """`Нг`, `H_г` and `h г.` all give one string."""
    name = unicodedata.normalize("NFKC", name).casefold().translate(_ALIKE)
    return re.sub(r"[\s._^{}$:*·\-–]", "", name)
