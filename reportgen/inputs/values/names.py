"""Comparing names the way that people see them: case, spaces and the alphabet of a letter do not count."""

import re
import unicodedata
from functools import lru_cache

_ALIKE = str.maketrans("авекмнорстухё∆ɳƞηυѵϱø⌀∅", "abekmhopctyxeδηηηννρddd")
_NOTE_MARK = re.compile(r"\s?(?:\*+\)?|⁽?[⁰¹²³⁴-⁹]+[⁾)]?)(?=,|\s|$)")
_RAISED_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
# A raised digit after a metre or a ten is a power.
_MARK_ON_A_CELL = re.compile(r"(\*+|(?<!.[мm])(?<![⁻⁰¹²³⁴-⁹])(?<![ ·×(]10)[⁰¹²³⁴-⁹]+)[⁾)]?(?=,|\s|$)")
_MARK_OF_A_NOTE = re.compile(r"(?:примечани[ея][.:]?\s*)?⁽?(\*+|[⁰¹²³⁴-⁹]+|\d(?=[.)]?\s*[^\W\d]))", re.IGNORECASE)


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """`Нг`, `H_г` and `h г.` all give one string."""
    name = unicodedata.normalize("NFKC", name).casefold().translate(_ALIKE)
    return re.sub(r"[\s._^{}$:*·±\-–]", "", name)


def mark_on(text: str) -> str:
    """The stars or the number by which a cell leads to a note."""
    match = _MARK_ON_A_CELL.search(text)
    return match[1].translate(_RAISED_DIGITS) if match else ""


def mark_before(text: str) -> str:
    """The same as it opens the note."""
    match = _MARK_OF_A_NOTE.match(text)
    return match[1].translate(_RAISED_DIGITS) if match else ""


def without_note_mark(text: str) -> str:
    """Without the stars or the raised number that lead to a footnote: `22¹`, `l1*, м`."""
    return _NOTE_MARK.sub("", text, count=1).strip()
