"""A PDF keeps only letters and their places. This puts them back into lines and words."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from reportgen.inputs.formats.seen import Look, Seen, is_symbol_font

_STAND_INS_FOR_SYMBOL = re.compile(r"OpenSymbol|StandardSym\w+")  # where that font is not installed
_WHITES = (1,), (1, 1, 1), (0, 0, 0, 0)  # in grey, RGB and CMYK
# All in shares of the size of the type.
_SAME_LINE = 0.62
_WORD_GAP = 0.17
_CELL_GAP = 0.5
_SMALL = 0.9  # an index is smaller than this
_RAISED = 0.15
_LOWERED = 0.05
_STRIKE = 0.12, 0.55  # the heights above the baseline between which a line strikes a letter out


@dataclass(frozen=True, slots=True)
class Letter:
    """`start`, `end` and `baseline` are measured along its own line and down across it, however that is turned."""

    text: str
    start: float
    end: float
    baseline: float
    size: float
    middle: tuple[float, float]  # on the page
    is_struck: bool
    is_symbol: bool
    is_white: bool


def _is_struck(char: dict[str, Any], baseline: float, rules: Sequence[dict[str, Any]]) -> bool:
    middle = (char["x0"] + char["x1"]) / 2
    highest, lowest = (baseline - share * char["size"] for share in reversed(_STRIKE))
    return any(rule["x0"] < middle < rule["x1"] and highest < rule["top"] < lowest for rule in rules)


def letter_of(char: dict[str, Any], rules: Sequence[dict[str, Any]]) -> Letter:
    """From one of pdfplumber's characters. `rules` are the level lines near it."""
    along_x, along_y, _, _, origin_x, origin_y = char["matrix"]
    left, top, right, bottom = char["x0"], char["top"], char["x1"], char["bottom"]
    is_struck = False
    if abs(along_x) >= abs(along_y):
        start, end, size, baseline = left, right, bottom - top, bottom - (origin_y - char["y0"])
        is_struck = _is_struck(char, baseline, rules)
    elif along_y > 0:  # it reads upwards
        start, end, size, baseline = -bottom, -top, right - left, origin_x
    else:
        start, end, size, baseline = top, bottom, right - left, -origin_x
    middle = (left + right) / 2, (top + bottom) / 2
    is_symbol = is_symbol_font(_STAND_INS_FOR_SYMBOL.sub("Symbol", char["fontname"]))
    is_white = char.get("non_stroking_color") in _WHITES
    return Letter(char["text"], start, end, baseline, size, middle, is_struck, is_symbol, is_white)


@dataclass
class TextLine:
    baseline: float
    size: float
    letters: list[Letter]

    def _look(self, letter: Letter) -> Look:
        is_small, height = letter.size < _SMALL * self.size, self.baseline - letter.baseline
        return Look(
            unseen=letter.is_struck,
            raised=is_small and height > _RAISED * self.size,
            symbol=letter.is_symbol and letter.text.isascii(),
            lowered=is_small and -height > _LOWERED * self.size,
            white=letter.is_white,
        )

    def seen(self, into: Seen | None = None) -> Seen:
        seen = into or Seen()
        for before, letter in pairwise([self.letters[0], *self.letters]):
            if letter.start - before.end > _WORD_GAP * self.size:
                seen.add(" ")
            if letter.text.startswith("(cid:"):  # its font does not say what letter it is
                seen.add_object()
            else:
                seen.add(letter.text, self._look(letter))
        return seen

    def pieces(self) -> list["TextLine"]:
        """The line cut wherever a gap is wider than a space."""
        pieces = [[self.letters[0]]]
        for before, letter in pairwise(self.letters):
            if letter.start - before.end > _CELL_GAP * self.size:
                pieces.append([])
            pieces[-1].append(letter)
        return [TextLine(self.baseline, self.size, letters) for letters in pieces]

    @property
    def extent(self) -> tuple[float, float]:
        return self.letters[0].start, self.letters[-1].end


def text_lines(letters: Iterable[Letter]) -> list[TextLine]:
    """From the top. The largest letters set the lines, and indices join the nearest."""
    lines: list[TextLine] = []
    for letter in sorted(letters, key=lambda letter: -round(letter.size)):
        nearest = min(lines, key=lambda line: abs(line.baseline - letter.baseline), default=None)
        if nearest and abs(nearest.baseline - letter.baseline) < _SAME_LINE * nearest.size:
            nearest.letters.append(letter)
        else:
            lines.append(TextLine(letter.baseline, letter.size, [letter]))
    for line in lines:
        line.letters.sort(key=lambda letter: letter.start)
    return sorted(lines, key=lambda line: line.baseline)


def seen_in(lines: Iterable[TextLine]) -> Seen:
    seen = Seen()
    for line in lines:
        line.seen(seen).add("\n")
    return seen
