"""Tables whose rows are chosen by the digits of a student's record book."""

import re
from collections.abc import Iterable
from enum import Enum, auto


class Digit(Enum):
    LAST = auto()
    LAST_BUT_ONE = auto()
    LAST_TWO = auto()
    FIRST = auto()  # this and the next are those of a number of two digits
    SECOND = auto()


_OF_DIGITS = re.compile(r"цифр|шифр|зач[её]т", re.IGNORECASE)
_HYPHEN = re.compile(r"(?<=[а-я])-\s?(?=[а-я])", re.IGNORECASE)
_WORDS = {
    Digit.LAST_TWO: re.compile(r"\b(?:дв\w+|2)[\s-]*послед|послед\w*\s+(?:дв|2\b)", re.IGNORECASE),
    Digit.LAST_BUT_ONE: re.compile(r"\bпред\s*посл|втор\w+\s+(?:цифр\w\s+)?с\s+конца", re.IGNORECASE),
    Digit.LAST: re.compile(r"(?<!пред )\bпосл(?:ед|\.)", re.IGNORECASE),
    Digit.FIRST: re.compile(r"\b(?:перв\w+|1-?[а-я]{1,2})\s+цифр", re.IGNORECASE),
    Digit.SECOND: re.compile(r"\b(?:втор\w+|2-?[а-я]{1,2})\s+цифр(?!\w\s+с\s+конца)", re.IGNORECASE),
}
_TABLE = re.compile(r"\bтабл(?:иц\w+|\.)\s*№?\s*((?:\w\.?)?\d+(?:\.\d+)*)", re.IGNORECASE)
_CLAUSE_END = re.compile(r"[,;]|\sа\s|\.\s+(?=[А-ЯЁ][а-яё])")
_LONGEST_HEADING = 120


def speaks_of_digits(text: str) -> bool:
    return len(text) < _LONGEST_HEADING and _OF_DIGITS.search(_HYPHEN.sub("", text)) is not None


def digits_named(text: str) -> list[Digit]:
    """None where it is their sum that counts: that is a variant's number like any other."""
    text = _HYPHEN.sub("", text)
    return [] if "сумм" in text.casefold() else [digit for digit, words in _WORDS.items() if words.search(text)]


def digit_in(text: str) -> Digit | None:
    """The one digit that a heading or a caption names."""
    if not _OF_DIGITS.search(text) and len(text.split()) > 2:
        return None
    named = digits_named(text)
    return named[0] if len(named) == 1 or Digit.LAST_TWO in named else None


def digits_of_tables(texts: Iterable[str]) -> dict[str, Digit]:
    """By the tables' numbers, from «таблицу 1 берут по последней цифре, а таблицу 2 – по предпоследней»."""
    digits = {}
    for text in filter(_OF_DIGITS.search, texts):
        for clause in _CLAUSE_END.split(text):
            tables, named = _TABLE.findall(clause), digits_named(clause)
            if len(tables) == len(named) == 1:
                digits[tables[0]] = named[0]
    return digits
