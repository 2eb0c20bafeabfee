"""Rich text: runs in different fonts, reduced to the plain string that a reader of the page would take from them."""

import re
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

OBJECT = "[объект]"  # stands in the text for a picture or an embedded equation

_SUPERSCRIPTS = str.maketrans("0123456789-−–+()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺⁽⁾")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_DIGIT = re.compile("[0-9]")
_SYMBOL_FONT = str.maketrans(
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ¢£²³´¸»¾×å\xad¯Æ¹¼½º¥Ö®¬",
    "αβχδεφγηιϕκλμνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ′≤″≥×÷≈—·Σ↑↓∅≠…|≡∞√→←",
)
_PRIVATE_CODES = re.compile("[\uf020-\uf0ff]")  # where Word keeps the characters of symbol fonts


class Charset(Enum):
    """What a font draws for the codes of Latin letters and digits."""

    TEXT = auto()
    SYMBOL = auto()  # Greek letters and mathematical signs
    DINGBATS = auto()  # pictures, as in Wingdings


class Font(NamedTuple):
    hidden: bool = False  # or struck out
    superscript: bool = False
    subscript: bool = False
    charset: Charset = Charset.TEXT
    white: bool = False


PLAIN = Font()


def charset_of(family: str) -> Charset:
    if re.search("wingdings|webdings|dingbats|marlett|sorts|mt.?extra|bookshelf", family, re.IGNORECASE):
        return Charset.DINGBATS
    is_symbol = re.fullmatch(r"(\w+\+)?'?symbol ?(mt)?([,-].*)?'?", family.strip(), re.IGNORECASE)
    return Charset.SYMBOL if is_symbol else Charset.TEXT


def is_white(colour: str) -> bool:
    """True for white by name, or in hexadecimal with or without its opacity."""
    return re.fullmatch(r"white|#?(fff|([0-9a-f]{2})?ffffff)", colour, re.IGNORECASE) is not None


def _joined(runs: list[tuple[str, Font]]) -> str:
    """Join runs. A subscript that touches a number stays one, so that 22₁ is not 221; after a letter it is plain."""
    groups = [("".join(text for text, _ in own), low) for low, own in groupby(runs, lambda run: run[1].subscript)]
    whole = ""
    for (text, is_subscript), (following, _) in zip(groups, [*groups[1:], ("", False)], strict=True):
        touches_a_number = _DIGIT.match(whole[-1:]) or _DIGIT.match(following)
        whole += text.translate(_SUBSCRIPTS) if is_subscript and touches_a_number else text
    return whole


@dataclass
class RichText:
    """One cell or paragraph. `marks` identify the footnotes and comments that it refers to."""

    runs: list[tuple[str, Font]] = field(default_factory=list)
    has_object: bool = False
    marks: list[str] = field(default_factory=list)
    _hidden: str = ""
    _is_plain: bool = True

    def add(self, text: str | None, font: Font = PLAIN) -> "RichText":
        if not text:
            return self
        if font.charset is Charset.SYMBOL:
            text = text.translate(_SYMBOL_FONT)
        elif font.charset is Charset.DINGBATS:
            text = re.sub("[!-~¡-ÿ\uf021-\uf0ff]", "▪", text)
        text = _PRIVATE_CODES.sub(lambda match: chr(ord(match[0]) & 0xFF).translate(_SYMBOL_FONT), text)
        if font.hidden:
            self._hidden += text
        else:
            self.runs.append((text, font))
            self._is_plain = self._is_plain and font == PLAIN
        return self

    def add_object(self) -> "RichText":
        self.has_object = True
        return self.add(OBJECT)

    @property
    def _hides_white(self) -> bool:
        """Beside a dark number, white text is on white paper. By itself it is rather a header on a dark fill."""
        return not self._is_plain and any(_DIGIT.search(text) for text, font in self.runs if not font.white)

    @property
    def skipped(self) -> str:
        """The struck, hidden and invisible text, which `text` leaves out."""
        white = (text for text, font in self.runs if font.white)
        return self._hidden + "".join(white) if self._hides_white else self._hidden

    @property
    def text(self) -> str:
        """The visible text. Superscript digits stay raised, so that 10⁵ is not 105, unless all of it is raised."""
        if self._is_plain:
            return "".join(text for text, _ in self.runs)
        runs = self.runs
        if self._hides_white:
            runs = [(text, font) for text, font in runs if not font.white or text.isspace()]
        if not all(font.superscript for text, font in runs if text.strip()):
            runs = [(text.translate(_SUPERSCRIPTS) if font.superscript else text, font) for text, font in runs]
        return _joined(runs)
