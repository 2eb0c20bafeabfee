"""Numbers as people type them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

_SIGNS = str.maketrans("−–—‐‑‒⁻⁺", "-------+")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_NUMBER = re.compile(
    r"""(?P<sign>[+-])?\s*
    (?:(?P<bare>10(?=\^))|
       (?P<digits>[1-9]\d{0,2}(?:[ ']\d{3})+(?:[.,]\d+)?     # 101 325,5
                 |[1-9]\d{0,2}(?:,\d{3})+\.\d+|[1-9]\d{0,2}(?:,\d{3}){2,}     # 101,325.5
                 |[1-9]\d{0,2}(?:\.\d{3})+,\d+|[1-9]\d{0,2}(?:\.\d{3}){2,}    # 101.325,5
                 |\d+(?:[.,]\d*)?|[.,]\d+))
    (?:[eEеЕ](?P<e>[+-]?\d{1,3})
      |(?(bare)|\s*[·⋅∙•×xхX*]\s*10)\s*(?:\^|\*\*|(?=-))\s*[({]?(?P<power>[+-]?\d{1,3})[)}]?)?
    \s*(?P<unit>(?:[^\d\s.,;+\-/^*·×].*|1/\D+)?)""",
    re.VERBOSE | re.ASCII,
)
_RAISED_POWER = re.compile(r"(?<=10)(?!⁰ ?[CС])[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")  # a raised zero may be a degree
THOUSANDS_OR_FRACTION = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_FRACTION = re.compile(r"(?<![\d.,])(\d+([.,])\d+)(?![.,]?\d)")
_OPENS_WITH_A_NUMBER = re.compile(r"[\[≈~+−–\s-]*\d")
_MONTHS = "янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_DATE = re.compile(rf"\d\d?[. -]({_MONTHS})\w*|({_MONTHS})\w*[. -]\d\d|\d{{1,4}}([./-])\d\d?\3\d{{2,4}}\b.*", re.I)


@dataclass(frozen=True, slots=True)
class Typed:
    """A number, the sign written before it, and the text after it.

    `doubtful_mark` is the comma of «1,200» or the point of «1.200», which may also part thousands.
    """

    value: float
    sign: str
    unit: str
    doubtful_mark: str


def parse_number(text: str) -> Typed | None:
    """Read `−1 250,5 мм` or `1,01·10⁻⁶`; None if the text does not start with one number."""
    if len(text) > 80:
        return None
    text = _RAISED_POWER.sub(lambda match: "^" + match[0].translate(_RAISED), text).translate(_SIGNS)
    match = _NUMBER.fullmatch(text.lstrip("'"))
    if match is None:
        return None
    digits = re.sub("[ ']", "", match["digits"] or "1")
    marks = re.findall("[.,]", digits)
    if len(marks) > 1:
        digits = digits.replace(marks[0], "")
    digits = digits.replace(",", ".")
    sign = match["sign"] or ""
    value = float(f"{sign}{digits}e{match['e'] or match['power'] or 0}")
    is_doubtful = THOUSANDS_OR_FRACTION.fullmatch(match["digits"] or "") and not (match["e"] or match["power"])
    return Typed(value, sign, match["unit"].strip(), marks[0] if is_doubtful else "")


def decimal_marks(texts: Iterable[str]) -> frozenset[str]:
    """The marks that are certainly decimal in these values: the point of «0.2», but not the comma of «1,200»."""
    numbers = _FRACTION.findall("\n".join(text for text in set(texts) if _OPENS_WITH_A_NUMBER.match(text)))
    return frozenset(mark for number, mark in numbers if not THOUSANDS_OR_FRACTION.fullmatch(number))


def looks_like_date(text: str) -> bool:
    """Whether this is what Excel makes of `1.5` on a Russian system: `01.май`."""
    return len(text) < 40 and _DATE.fullmatch(text) is not None


def split_list(text: str) -> list[str] | None:
    """The items of a list written on one line; None where its commas can be read in two ways."""
    bracketed = text.startswith("[") and text.endswith("]")
    text = text[1:-1].strip() if bracketed else text
    if ";" in text:
        return [item.strip() for item in text.rstrip("; ").split(";")]
    if ", " in text:
        return [item.strip() for item in text.split(", ")]
    items = re.split(r" (?=[+−-]?\d)", text)
    if len(items) > 1 or "," not in text:
        return items
    return text.split(",") if re.search(r"\d\.\d", text) else None
