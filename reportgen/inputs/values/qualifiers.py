"""Words beside a name or a number that change what it means. To pass over them would be a silent misread."""

import math
import re
from dataclasses import dataclass, replace
from enum import Enum


class Pressure(Enum):
    ABSOLUTE = "абсолютное"
    GAUGE = "избыточное"
    VACUUM = "вакуум"
    UNCLEAR = "неясно какое"


_NO_LETTER_BEFORE = r"(?<![а-яёa-z]{2})"  # so that «Pвак» counts, and the middle of a word does not
_PRESSURE_WORDS = {
    Pressure.GAUGE: r"мановакуум\w*|избыт\w*|манометрич\w*|(?:изб|ман|gauge)(?![а-яa-z])\.?|(?<=\bат)и\b",
    Pressure.VACUUM: r"вакуум\w*|разр[еяё]жен\w*|(?:вак|vac|vacuum)(?![а-яa-z])\.?",
    Pressure.ABSOLUTE: r"абсол\w*|(?:абс|abs|absolute)(?![а-яa-z])\.?|(?<=\bат)а\b",
}
_PRESSURES = {
    kind: re.compile(rf"(?:{_NO_LETTER_BEFORE}|(?<=\bат))(?:{words})", re.IGNORECASE)
    for kind, words in _PRESSURE_WORDS.items()
}
_DIRECTIONS = {
    1: re.compile(r"\b(?:увел|повы[шс]|возраст|прирост|рост\b|поднят)\w*\.?|↑", re.IGNORECASE),
    -1: re.compile(r"\b(?:умен|сни[жз]|пони[жз]|сокра[щт])\w*\.?|↓", re.IGNORECASE),
}
_PARTING_COMMAS = re.compile(r"(?!(?<=\d),\d)\s*,[\s,]*")  # and not a decimal one
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺−–", "0123456789-+--")
_MULTIPLIER = re.compile(
    r"""(?P<times>[·⋅∙•×*]\s?|(?<![^\W\d])[xх]\s?)?(?<!\d)10\s?
        (?:\^[({]?(?P<caret>[-+−–]?\d\d?)[)}]?|(?P<raised>[⁻⁺]?[⁰¹²³⁴-⁹]{1,2})|(?P<minus>[-−–]\d)\b
          |(?(times)(?:(?P<zeros>0{0,5})|(?P<flat>[1-9]))\b|(?!)))
      |\b(?:в\s)?(?:(?P<thousands>тыс(?:яч\w*|\b\.?))|(?P<millions>млн\b\.?))""",
    re.VERBOSE | re.IGNORECASE,
)
# «P1, 100 кПа», «P1, 0,1 МПа», «P1 (1E5 Па)»
_PLAIN_MULTIPLIER = re.compile(r"(?:(?<=, )|(?<=\())(?:10+|0[.,]0*1|1[eE][-+]?\d)(?= [^\W\d_]|[а-яА-Я])")
# «P1, 105 Па» is what copying as plain text leaves of «10⁵»
_FLATTENED_POWER = re.compile(r"(?:(?<=, )|(?<=\())10([3-6])(?= ?[^\W\d_])")


@dataclass(frozen=True, slots=True)
class Qualifiers:
    """A kind of pressure, a direction, and a multiplier's power of ten, which is `definite` only before a unit."""

    pressure: Pressure | None = None
    direction: int = 0
    power: int = 0
    definite: bool = False

    def over(self, other: "Qualifiers") -> "Qualifiers":
        """These, with their gaps filled from `other`. Two kinds of pressure make it unclear."""
        multiplier = self if self.power else other
        kinds = {self.pressure, other.pressure} - {None}
        pressure = Pressure.UNCLEAR if len(kinds) > 1 else self.pressure or other.pressure
        return Qualifiers(pressure, self.direction or other.direction, multiplier.power, multiplier.definite)


NONE = Qualifiers()


def _mended(text: str) -> str:
    """Without the empty brackets and the spare commas that cutting out a word leaves."""
    text = re.sub(r"[(\[][\s,]*[)\]]", "", text)
    return _PARTING_COMMAS.sub(", ", text).strip(" ,_")


def split_pressure(text: str) -> tuple[str, Pressure | None]:
    """The text without its words for the kind of pressure, and that kind."""
    kinds = set()
    for kind, pattern in _PRESSURES.items():
        if pattern.search(text):
            text = _mended(pattern.sub("", text))
            kinds.add(kind)
    if len(kinds) > 1:
        return text, Pressure.UNCLEAR if Pressure.VACUUM in kinds else None
    return text, next(iter(kinds), None)


def names_a_direction(text: str) -> bool:
    return any(pattern.search(text) for pattern in _DIRECTIONS.values())


def split_direction(text: str, stand_in: str = "") -> tuple[str, int]:
    """The text without its words for a direction, and 1 for a rise or −1 for a fall; 0 if it has both or neither."""
    signs = [sign for sign, pattern in _DIRECTIONS.items() if pattern.search(text)]
    if len(signs) != 1:
        return text, 0
    return _mended(_DIRECTIONS[signs[0]].sub(stand_in, text)), signs[0]


def _as_a_power(match: re.Match[str]) -> str:
    return f"10^{round(math.log10(float(match[0].replace(',', '.'))))}"


def split_multiplier(text: str) -> tuple[str, Qualifiers]:
    match = _MULTIPLIER.search(text)
    if match is None:
        return text, NONE
    before, after = text[: match.start()], text[match.end() :]
    rest = _mended(f"{before} {after.lstrip(' ·⋅×*')}")
    if match["thousands"] or match["millions"]:
        return rest, Qualifiers(power=3 if match["thousands"] else 6, definite=True)
    written = match["caret"] or match["raised"] or match["minus"] or match["flat"]
    power = int(written.translate(_RAISED)) if written else 1 + len(match["zeros"])
    leads_a_unit = bool(re.match(r"[\s·⋅×*]*[^\W\d]", after)) and before.rstrip()[-1:] in ("", ",", "(", "[")
    return rest, Qualifiers(power=power, definite=leads_a_unit)


def split_qualifiers(text: str, stand_in: str = "") -> tuple[str, Qualifiers]:
    """The text without its qualifiers, and those. `stand_in` takes the place of a word for a direction."""
    text = _FLATTENED_POWER.sub(r"10^\1", text)
    text, multiplier = split_multiplier(_PLAIN_MULTIPLIER.sub(_as_a_power, text))
    text, pressure = split_pressure(text)
    text, direction = split_direction(text, stand_in)
    return text, replace(multiplier, pressure=pressure, direction=direction)
