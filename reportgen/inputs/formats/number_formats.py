"""A spreadsheet's stored number as text: the sign, scale and unit that its cell shows, with all of its digits."""

import re
from datetime import datetime, timedelta
from functools import lru_cache

from reportgen.inputs.nodes import Stored
from reportgen.inputs.values.numbers import parse_number
from reportgen.inputs.values.qualifiers import split_qualifiers
from reportgen.inputs.values.units import is_unit

UNCALCULATED = "=…"
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')  # also colours, conditions and padding, which print nothing
_SECTION = re.compile(r'(?:^|;)((?:"[^"]*"|[\\_*].|[^;])*)')
_CONDITION = re.compile(r"\[([<>=]+)\s*([-+]?\d*\.?\d+)\]")
_DIGITS = re.compile(r"general|@|[.,]?[0#?](?:.*[0#?])?[.,]*", re.IGNORECASE)
_THOUSANDS = re.compile(r"[0#](,+)(?![0#,?])")  # each comma after the digits shows the number a thousand times smaller
_PRINTED = re.compile(r"(\D*)(\d(?:[\d\s.,/]*\d)?)(E[-+]?\d+)?(.*)", re.DOTALL)
_MEANINGFUL = re.compile(r"[\d±<>≤≥↑↓▲▼]")  # in a literal: it changes what the number says
_DAY_ZERO = datetime(1899, 12, 30)
_LAST_DAY = 2_958_465


def _with_literals(value: float, before: str, after: str, is_unsigned: bool) -> str:
    """The number with its sign and unit. `is_unsigned` says that the format hides a negative number's minus."""
    number = f"{abs(value):.15g}".replace(".", ",")
    if _MEANINGFUL.search(before + after):
        return f"{'-' * (value < 0 and not re.search('[-−–]', before))}{before}{number}{after}"
    is_negative = (value < 0 and not is_unsigned) or re.fullmatch(r"\W*[-−–]\W*", before)
    sign = "-" if is_negative else "+" if "+" in before else ""
    unit = after.strip(" \xa0)") if "(" in before else after.strip()
    rest = split_qualifiers(unit)[0].strip()
    return f"{sign * bool(value)}{number} {unit if is_unit(rest) or not rest else ''}"


def _section(value: float, number_format: str) -> tuple[str, bool]:
    """The section that applies to a value, and whether it is for negative numbers only, which then get no minus."""
    sections = [section for section in _SECTION.findall(number_format)[:3] if "@" not in section] or ["@"]
    defaults = [[], [(">=", "0"), ("<", "0")], [(">", "0"), ("<", "0")]][len(sections) - 1]
    for section, default in zip(sections, defaults, strict=False):
        relation, bound = next(iter(_CONDITION.findall(section)), default)
        if ("<" if value < float(bound) else ">" if value > float(bound) else "=") in relation:
            return section, relation == "<" and float(bound) <= 0
    return sections[-1], False


@lru_cache(maxsize=4096)
def excel_text(value: float, number_format: str) -> tuple[str, Stored, bool]:
    """A number under an Excel format: its text, whether it is a number or a date, and whether the format hides it."""
    section, is_for_negatives = _section(value, number_format)
    code = _LITERAL.sub("", section)
    if re.search("[dmhys]", code, re.IGNORECASE) and not re.search("[0#]|general", code.split(".")[0], re.IGNORECASE):
        return f"{_DAY_ZERO + timedelta(min(abs(value), _LAST_DAY)):%d.%m.%Y}", Stored.DATE, False
    value *= 100 ** code.count("%") / 1000 ** len("".join(_THOUSANDS.findall(code)))
    digits = _DIGITS.search(_LITERAL.sub(lambda match: "x" * len(match[0]), section))
    if digits is None:
        words = _LITERAL.sub(r"\1\2", section).strip()
        is_hidden = bool(value) and not words and ";" in number_format
        return words if value and words else _with_literals(value, "", "", False), Stored.NUMBER, is_hidden
    before, after = (_LITERAL.sub(r"\1\2", part) for part in (section[: digits.start()], section[digits.end() :]))
    if re.search(r'(?:\\|"\s*)[\d.,]', section[slice(*digits.span())]):  # `0\.0` shows 22 as 2.2
        return f"{value:g} в формате {section}", Stored.TEXT, False
    positive = _section(abs(value), number_format)[0]
    is_unsigned = is_for_negatives and ("+" in before or section == positive)
    return _with_literals(value, before, after, is_unsigned), Stored.NUMBER, False


def opendocument_text(value: float, printed: str) -> str:
    """The same for an OpenDocument cell, which keeps the `printed` text beside its value."""
    parts = _PRINTED.fullmatch(printed)
    if parts is None:
        return printed if value and printed else _with_literals(value, "", "", False)
    before, digits, exponent, after = parts.groups()
    shown = None if exponent or re.search(r"[.,]\d{3}$|^[.,]", before[-1:] + digits) else parse_number(digits)
    if shown and abs(shown.value - abs(value)) > 1:  # more than rounding: the format scales it or adds digits
        return printed
    return _with_literals(value, before, after, is_unsigned="+" in before)
