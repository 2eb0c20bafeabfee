"""A name in the user's own words, reduced to what tells it from other names."""

import re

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


def _replaced(text: str, replacements: dict[str, str]) -> str:
    for pattern, replacement in replacements.items():
        text = re.sub(pattern, replacement, text, flags=re.IGNORECASE)
    return text


def plain(name: str) -> str:
    """Without a reference such as «(прил. Б)», and with short forms and idle indices undone: «ρж» is ρ."""
    return _replaced(_REFERENCE.sub("", name), _SHORT_FORMS)


def without_idle_remark(name: str) -> str:
    """A bore is inner anyway: «d1, мм (внутр.)»."""
    return re.sub(r"\s*\(внутр\w*\.?\)", "", name, flags=re.IGNORECASE)


def without_label(name: str) -> str:
    """«Марка насоса» and «Насос №» are both «насос»."""
    return re.sub(r"(?<=\w{4})а$", "", _LABEL.sub("", name).strip())


def without_filler(name: str) -> str:
    """«Шероховатость труб» is «шероховатость»."""
    return _FILLER.sub("", name)


def gist(name: str) -> frozenset[str]:
    """The same for «Длина первой трубы» and «длина участка 1»."""
    words = re.findall(r"\w+", _replaced(without_filler(name).casefold(), _SAME_WORDS))
    return frozenset(word[:_STEM] for word in words)
