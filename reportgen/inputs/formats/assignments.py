"""Values as they are copied from a problem's text: `l1 = 22 м; d1 = 80 мм`."""

import re

from reportgen.inputs.formats.text import tidy
from reportgen.inputs.nodes import MAX_RECORDS, Cell, Place, Record, too_many

_BETWEEN = re.compile(r"(?:;|,(?=\s))(?=[^=;]{1,60}=)")
_NUMBERED = re.compile(r"(\D{3,30}?)[\s:–-]+(\d{1,9})")


def looks_like_assignments(text: str) -> bool:
    lines = [
        line for line in text[:5000].splitlines() if line.strip() and not line.lower().startswith(("sep=", '"sep='))
    ]
    return sum(bool(re.match(r'[^=;\t"]{1,60}=', line)) for line in lines) >= len(lines) / 2 > 0


def read_assignments(text: str, file: str) -> tuple[Record, list[Cell]]:
    """The record, and the pieces that give no value. A line such as «Вариант 12» needs no sign."""
    entries, skipped = [], []
    if text.count("\n") + text.count("=") > MAX_RECORDS:
        raise too_many(Place(file))
    for number, line in enumerate(text.split("\n"), 1):
        place = Place(file, f"строка {number}")
        for piece in filter(None, (tidy(piece).rstrip(";,") for piece in _BETWEEN.split(line))):
            name, sign, value = piece.partition("=")
            if not sign and (match := _NUMBERED.fullmatch(piece.rstrip("."))):
                name, value = match.groups()
            if sign or value:
                entries.append((Cell(name.strip(), place), Cell(value.strip(), place)))
            else:
                skipped.append(Cell(piece, place))
    return Record(tuple(entries), Place(file)), skipped
