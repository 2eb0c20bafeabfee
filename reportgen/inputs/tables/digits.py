"""Tables whose rows are chosen by the digits of a student's record book."""

import re
from enum import Enum


class Digit(Enum):
    LAST = "последней цифре"
    LAST_BUT_ONE = "предпоследней цифре"
    LAST_TWO = "двум последним цифрам"


_OF_DIGITS = re.compile(r"цифр|шифр|зач[её]т", re.IGNORECASE)
_WORDS = {
    Digit.LAST_TWO: re.compile(r"\b(?:дв\w+|2)[\s-]*послед|послед\w*\s+(?:дв|2\b)", re.IGNORECASE),
    Digit.LAST_BUT_ONE: re.compile(r"\bпред[\s-]*посл|вторая\s+(?:цифра\s+)?с\s+конца", re.IGNORECASE),
    Digit.LAST: re.compile(r"(?<!пред-)(?<!пред- )\bпосл[е.-]", re.IGNORECASE),
}


def speaks_of_digits(text: str) -> bool:
    return len(text) < 120 and _OF_DIGITS.search(text) is not None


def digit_in(text: str) -> Digit | None:
    """The one digit that a heading or a caption names."""
    if not _OF_DIGITS.search(text) and len(text.split()) > 2:
        return None
    named = [digit for digit, words in _WORDS.items() if words.search(text)]
    return named[0] if len(named) == 1 or Digit.LAST_TWO in named else None
