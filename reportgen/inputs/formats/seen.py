"""Text as a person sees it, gathered from runs that each have a look of their own."""

import re
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

OBJECT = "[объект]"  # stands in the text for a picture or an embedded equation

_RAISED = str.maketrans("0123456789-−–+()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺⁽⁾")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_DIGIT = re.compile("[0-9]")
# The Symbol font draws Greek letters and signs in the places of Latin ones.
_SYMBOL_FONT = str.maketrans(
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ\xa2\xa3\xb2\xb3\xb4\xb8\xbb\xbe\xd7\xe5\xad\xaf\xc6",
    "αβχδεφγηιϕκλμνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ′≤″≥×÷≈—·Σ↑↓∅",
)
_PRIVATE_CODES = re.compile("[\uf020-\uf0ff]")  # where Word keeps that font's characters


class Look(NamedTuple):
    """`unseen` text is struck out or hidden."""

    unseen: bool = False
    raised: bool = False
    symbol: bool = False
    lowered: bool = False
    white: bool = False


PLAIN = Look()


def is_symbol_font(name: str) -> bool:
    return re.fullmatch(r"(\w+\+)?'?symbol ?(mt)?([,-].*)?'?", name.strip(), re.IGNORECASE) is not None


def is_white(colour: str) -> bool:
    """By its name, or in hexadecimal with or without its opacity."""
    return re.fullmatch(r"white|#?(fff|([0-9a-f]{2})?ffffff)", colour, re.IGNORECASE) is not None


Run = tuple[str, Look]


def _with_indices_apart(runs: list[Run]) -> str:
    """A lowered digit that touches a number stays lowered, so that 22₁ is not 221. After a letter it is plain: l1."""
    stretches = [
        ("".join(text for text, _ in own), lowered) for lowered, own in groupby(runs, lambda run: run[1].lowered)
    ]
    whole = ""
    for (text, lowered), (following, _) in zip(stretches, [*stretches[1:], ("", False)], strict=True):
        touches_a_number = _DIGIT.match(whole[-1:]) or _DIGIT.match(following)
        whole += text.translate(_LOWERED) if lowered and touches_a_number else text
    return whole


@dataclass
class Seen:
    """One cell or paragraph. `marks` name the footnotes and comments that it leads to."""

    runs: list[Run] = field(default_factory=list)
    has_object: bool = False
    marks: list[str] = field(default_factory=list)
    _unseen: str = ""
    _is_plain: bool = True

    def add(self, text: str | None, look: Look = PLAIN) -> "Seen":
        if not text:
            return self
        if look.symbol:
            text = text.translate(_SYMBOL_FONT)
        text = _PRIVATE_CODES.sub(lambda match: chr(ord(match[0]) & 0xFF).translate(_SYMBOL_FONT), text)
        if look.unseen:
            self._unseen += text
        else:
            self.runs.append((text, look))
            self._is_plain = self._is_plain and look == PLAIN
        return self

    def add_object(self) -> None:
        self.has_object = True
        self.runs.append((OBJECT, PLAIN))

    @property
    def _hides_white(self) -> bool:
        """Beside a dark number, white text is on white paper. By itself it is rather a header on a dark fill."""
        return not self._is_plain and any(_DIGIT.search(text) for text, look in self.runs if not look.white)

    @property
    def skipped(self) -> str:
        white = (text for text, look in self.runs if look.white)
        return self._unseen + "".join(white) if self._hides_white else self._unseen

    @property
    def text(self) -> str:
        """Raised digits stay raised, so that 10⁵ is not 105; text that is raised as a whole is ordinary."""
        if self._is_plain:
            return "".join(text for text, _ in self.runs)
        runs = self.runs
        if self._hides_white:
            runs = [(text, look) for text, look in runs if not look.white or text.isspace()]
        if not all(look.raised for text, look in runs if text.strip()):
            runs = [(text.translate(_RAISED) if look.raised else text, look) for text, look in runs]
        return _with_indices_apart(runs)
