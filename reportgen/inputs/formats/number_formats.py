"""A spreadsheet's stored number as text: what its cell shows, but with all of its digits."""

import re
from datetime import datetime, timedelta

from reportgen.inputs.nodes import Stored
from reportgen.inputs.values.units import is_unit

UNCALCULATED = "=…"
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')
_THOUSANDS = re.compile(r"[0#](,+)(?![0#,?])")  # each comma after the digits shows the number a thousand times smaller
_DAY_ZERO = datetime(1899, 12, 30)
_LAST_DAY = 2_958_465


def typed_out(value: float, percent: bool = False, plus: bool = False, unit: str = "") -> str:
    """A number with what stands beside it: a plus, and a per-cent sign or a known unit."""
    number = f"{value * 100 if percent else value:.15g}".replace(".", ",")
    after = "%" if percent else unit if is_unit(unit) else ""
    return f"{'+' if plus else ''}{number} {after}"


def as_seen(value: float, number_format: str) -> tuple[str, Stored]:
    """By one of Excel's number formats."""
    shown = number_format.partition(";")[0]
    code = _LITERAL.sub("", shown)
    if re.search("[dmhys]", code, re.IGNORECASE) and not re.search("[0#]|general", code.split(".")[0], re.IGNORECASE):
        day = _DAY_ZERO + timedelta(min(abs(value), _LAST_DAY))
        return f"{day:%d.%m.%Y}", Stored.DATE
    if scaled := _THOUSANDS.search(code):
        value /= 1000 ** len(scaled[1])
    words = "".join(quoted or escaped for quoted, escaped in _LITERAL.findall(shown))
    plus = value > 0 and bool(re.match(r'["\\]?\+', shown))
    return typed_out(value, "%" in code, plus, words.strip("+ ")), Stored.NUMBER
