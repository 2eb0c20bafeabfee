"""A pasted row of numbers with no header, which is taken in the order of the fields."""

import re

from reportgen.inputs.nodes import Cell, is_blank
from reportgen.inputs.values.numbers import parse_number
from reportgen.inputs.values.variant_numbers import is_variant_number
from reportgen.web import fields
from reportgen.works.coursework.reading import REQUIRED
from reportgen.works.title import VARIANT

ROW = "row"
_NAMES = VARIANT.key, *(field.key for field in REQUIRED)
_BORDER = re.compile(r"[\t;|]")
_SPACE_BEFORE_A_NUMBER = re.compile(r"(?<![№\s])(?<!ариант),?\s+(?=[-+−–]?\d)")  # a unit stays with its number


def _cells(text: str) -> list[str]:
    """The cells of a pasted row. An empty cell between two others keeps its place."""
    text = text.strip(" \t\r\n;|")
    if _BORDER.search(text):
        return [cell.strip() for line in text.splitlines() for cell in _BORDER.split(line)]
    return _SPACE_BEFORE_A_NUMBER.split(text) if len(text.split()) > 1 else text.split(",")


def _is_a_value(text: str) -> bool:
    return bool(parse_number(text)) or is_variant_number(text) or is_blank(Cell(text, fields.place_of(ROW)))


def values_in(text: str) -> dict[str, str] | None:
    """A pasted row's values by their fields' names, or None where the text has words of its own."""
    cells = _cells(text)
    if not all(map(_is_a_value, cells)):
        return None
    if len(cells) not in (len(_NAMES), len(REQUIRED)):
        raise fields.place_of(ROW).error(
            f"значений здесь {len(cells)}, а в строке варианта их {len(REQUIRED)}, не считая номера. "
            "Вставьте одну строку целиком, лучше вместе с заголовками."
        )
    return dict(zip(_NAMES[-len(cells) :], cells, strict=True))
