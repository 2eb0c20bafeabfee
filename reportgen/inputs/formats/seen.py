"""Text as a person sees it, gathered from runs that each have a look of their own."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

OBJECT = "[объект]"  # stands in the text for a picture or an embedded equation

_RAISED = str.maketrans("0123456789-−–+()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺⁽⁾")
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


PLAIN = Look()


def is_symbol_font(name: str) -> bool:
    return re.fullmatch(r"(\w+\+)?'?symbol ?(mt)?([,-].*)?'?", name.strip(), re.IGNORECASE) is not None


@dataclass
class Seen:
    """One cell or paragraph. `marks` name the footnotes and comments that it leads to."""

    runs: list[tuple[str, bool]] = field(default_factory=list)  # each with whether it is raised
    skipped: str = ""
    has_object: bool = False
    marks: list[str] = field(default_factory=list)

    def add(self, text: str | None, look: Look = PLAIN) -> "Seen":
        if not text:
            return self
        if look.symbol:
            text = text.translate(_SYMBOL_FONT)
        text = _PRIVATE_CODES.sub(lambda match: chr(ord(match[0]) & 0xFF).translate(_SYMBOL_FONT), text)
        if look.unseen:
            self.skipped += text
        else:
            self.runs.append((text, look.raised))
        return self

    def add_object(self) -> None:
        self.has_object = True
        self.runs.append((OBJECT, False))

    @property
    def text(self) -> str:
        """Raised digits stay raised, so that 10⁵ is not 105; text that is raised as a whole is ordinary."""
        if all(raised for text, raised in self.runs if text.strip()):
            return "".join(text for text, _ in self.runs)
        return "".join(text.translate(_RAISED) if raised else text for text, raised in self.runs)
