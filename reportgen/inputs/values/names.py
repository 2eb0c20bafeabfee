"""Comparing names as people do: case, spaces, alphabet, footnote marks and filler words do not count."""

import re
import unicodedata
from functools import lru_cache

_RAISED_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_ALIKE = str.maketrans("авекмнорстухё∆ɳƞηυѵϱø⌀∅", "abekmhopctyxeδηηηννρddd")
_NOTE_MARK = re.compile(r"\s?(?:\*+\)?|⁽?[⁰¹²³⁴-⁹]+[⁾)]?)(?=,|\s|$)")
# A raised digit after a metre or a ten is a power.
_MARK_ON_A_CELL = re.compile(r"(\*+|(?<!.[мm])(?<![⁻⁰¹²³⁴-⁹])(?<![ ·×(]10)[⁰¹²³⁴-⁹]+)[⁾)]?(?=,|\s|$)")
_MARK_OF_A_NOTE = re.compile(r"(?:примечани[ея][.:]?\s*)?⁽?(\*+|[⁰¹²³⁴-⁹]+|\d(?=[.)]?\s*[^\W\d]))", re.IGNORECASE)
_REFERENCE = re.compile(r"\(?\s*\b(?:см\.\s*|по\s+|из\s+)?(?:прил|табл|рис)[а-я]*\.?\s*[\w.]{1,4}\s*\)?", re.IGNORECASE)
_LABEL = re.compile(r"\b(?:типа?|вид|марк[аи]|номер)\b|№", re.IGNORECASE)
_FILLER = re.compile(
    r"\b(?:труб\w*|участ\w+|ветв\w+|лини[ияй]|насос\w*|жидкост\w+|воды|внутренн\w+|кажд\w+|одного|в|во|на|из|у)\b|№",
    re.IGNORECASE,
)
_SAME_WORDS = {
    r"\bперв\w+": "1",
    r"\bвтор\w+": "2",
    r"\bтреть?\w+": "3",
    r"(?<=\d)-?[а-я]{1,3}\b": "",  # «1-го»
    r"\b(?:подач|производительност)\w*": "расход",
    r"\b(?:бак|[её]мкост)\w*": "резервуар",
    r"\bгеодезическ\w+": "геометрический",
    "ё": "е",
}
_SHORT_FORMS = {r"\bвар-т\w*": "вариант", r"(?<=k)экв": "э", r"(?<=[ρν])ж\b": "", r"(?<=[ζξ])(?:пов|п)\b": ""}
_STEM = 4  # letters by which a word is known in any of its cases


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
    """The stars or the number with which a footnote opens."""
    match = _MARK_OF_A_NOTE.match(text)
    return match[1].translate(_RAISED_DIGITS) if match else ""


def without_note_mark(text: str) -> str:
    """Without the stars or the raised number that lead to a footnote: `22¹`, `l1*, м`."""
    return _NOTE_MARK.sub("", text, count=1).strip()


def _replaced(text: str, replacements: dict[str, str]) -> str:
    for pattern, replacement in replacements.items():
        text = re.sub(pattern, replacement, text, flags=re.IGNORECASE)
    return text


def plain(name: str) -> str:
    """Without a reference such as «(прил. Б)», and with short forms and idle indices undone: «ρж» is ρ."""
    return _replaced(_REFERENCE.sub("", name), _SHORT_FORMS)


def without_idle_remark(name: str) -> str:
    """Drop «(внутр.)» from «d1, мм (внутр.)», since a bore is inner anyway."""
    return re.sub(r"\s*\(внутр\w*\.?\)", "", name, flags=re.IGNORECASE)


def without_label(name: str) -> str:
    """«Марка насоса» and «Насос №» are both «насос»."""
    return re.sub(r"(?<=\w{4})а$", "", _LABEL.sub("", name).strip())


def without_filler(name: str) -> str:
    """«Шероховатость труб» is «шероховатость»."""
    return _FILLER.sub("", name)


def standard_words(text: str) -> str:
    """With one word for each group of synonyms: «подача» becomes «расход», and «первой» becomes «1»."""
    return _replaced(text, _SAME_WORDS)


def gist(name: str) -> frozenset[str]:
    """The same for «Длина первой трубы» and «длина участка 1»."""
    words = re.findall(r"\w+", standard_words(without_filler(name).casefold()))
    return frozenset(word[:_STEM] for word in words)
