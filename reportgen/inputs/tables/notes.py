"""The text around a table, cut into sentences, with the variants that each speaks of."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from reportgen.inputs.formats.grid import Content, Grid, Paragraph
from reportgen.inputs.nodes import Cell, Place
from reportgen.inputs.tables.lines import is_numeric
from reportgen.inputs.values.fields import Schema
from reportgen.inputs.values.statements import Statement, statements
from reportgen.inputs.values.variant_numbers import listed_numbers

_BEFORE, _AFTER = 3, 6  # paragraphs around a table that may be its caption and its notes
_NEW_SUBJECT = re.compile(r"приложение|таблица\s|задача|задание\s*№?\s*\d|пример\b|раздел|список|литератур", re.I)
_SENTENCE_END = re.compile(r"(?<=[.!?])\s+(?=[А-ЯЁ][а-яё ])|[;,]\s*(?:а\s+)?(?=для\s|в\s+вариант)")
_FOR_ALL = re.compile(r"\b(?:все|всех|каждо\w+|любо\w+)\s+вариант|общие\s+(?:исходные\s+)?данные", re.IGNORECASE)
_FOR_SOME = re.compile(r"\bвар(?:иант\w*|\.)\s*(?:№+\s*)?((?:с\s+)?\d(?:[\d\s,;–—…-]|\bи\b|\bпо\b)*)", re.IGNORECASE)
_PARITY = re.compile(r"\b(не)?ч[её]тн", re.IGNORECASE)
_EXCEPTION = re.compile(r"остальн|кроме|исключени|прочих|других|некотор", re.IGNORECASE)
_CONDITION = re.compile(
    r"\bесли\b|пример|\bдля\s+(?!вс[её]х|расч[её]т|вод|жидк|труб|каждо|поворот|насос|участк|вариант)|формул|подстав|перев[ео]"
    r"|\bгде\b|\bили\b",
    re.IGNORECASE,
)


class Reach(Enum):
    """What a sentence is taken to speak of."""

    ALL = auto()
    SOME = auto()  # the variants that it lists
    UNCLEAR = auto()  # some variants, but we cannot tell which
    OTHER = auto()  # perhaps not of our table at all


class Distance(Enum):
    INSIDE = auto()  # between the table's rows
    NEAR = auto()
    OTHER_SHEET = auto()
    FAR = auto()


@dataclass(frozen=True)
class Note:
    """An `outright` one says itself that it is for all variants."""

    text: str
    place: Place
    statements: tuple[Statement, ...]
    reach: Reach
    variants: frozenset[str] = frozenset()
    outright: bool = False


def _variants_in(text: str, keys: set[str]) -> frozenset[str] | None:
    """Those that a sentence lists; an empty set where it is not clear which."""
    lists = _FOR_SOME.findall(text)
    parities = {bool(match[1]) for match in _PARITY.finditer(text)} if "вариант" in text.casefold() else set()
    if not lists and not parities:
        return frozenset() if _EXCEPTION.search(text) and "вариант" in text.casefold() else None
    if len(lists) + len(parities) > 1 or _EXCEPTION.search(text):
        return frozenset()
    if parities:
        return frozenset(key for key in keys if key.isdecimal() and int(key) % 2 in parities)
    return frozenset(listed_numbers(re.sub(r"[\s,;–—-]+$", "", lists[0])) or ())


def _note(sentence: str, lead: str, place: Place, distance: Distance, schema: Schema, keys: set[str]) -> Note | None:
    said = statements(sentence, schema)
    if distance is not Distance.NEAR and distance is not Distance.INSIDE:
        said = [each for each in said if each.value or not each.vague or re.search("дан|указан|привед", sentence)]
    if not said:
        return None
    text = f"{lead} {sentence}".strip()
    variants, outright = _variants_in(text, keys), bool(_FOR_ALL.search(text))
    is_close = distance is Distance.NEAR or (distance is Distance.OTHER_SHEET and any(each.value for each in said))
    if variants is not None and (distance is not Distance.FAR or outright):
        reach = Reach.SOME if variants else Reach.UNCLEAR
    elif outright or (is_close and not _CONDITION.search(text)):
        reach = Reach.ALL
    else:
        reach = Reach.UNCLEAR if distance is Distance.INSIDE else Reach.OTHER
    return Note(text, place, tuple(said), reach, variants or frozenset(), outright)


def notes_in(pieces: Sequence[tuple[Cell, Distance]], schema: Schema, keys: set[str]) -> Iterator[Note]:
    """A piece that ends in a colon leads those after it, for as long as they say something."""
    lead = ""
    for cell, distance in pieces:
        sentences = _SENTENCE_END.split(cell.text)
        notes = [note for sentence in sentences if (note := _note(sentence, lead, cell.place, distance, schema, keys))]
        yield from notes
        if cell.text.endswith(":"):
            lead = sentences[-1]
        elif not notes:
            lead = ""


def as_sentence(cells: Sequence[Cell]) -> Cell:
    """Cells such as «ρ, кг/м³ | 850», as one would read them out."""
    text = cells[0].text
    for cell in cells[1:]:
        is_value = is_numeric(cell) and not text.endswith(("=", ":"))
        text += f" = {cell.text}" if is_value else f" {cell.text}"
    return Cell(text, cells[0].place)


def paragraphs_before(content: Content, grid: Grid) -> list[Paragraph]:
    """From the nearest, back to the table's own caption or the heading over it."""
    index = content.blocks.index(grid)
    before = []
    for block in reversed(content.blocks[max(0, index - _BEFORE) : index]):
        if isinstance(block, Grid):
            break
        before.append(block)
        if re.match("приложение", block.cell.text, re.IGNORECASE):
            break
    return before


def paragraphs_near(content: Content, grids: Sequence[Grid]) -> set[Paragraph]:
    near = set()
    for grid in grids:
        near.update(paragraphs_before(content, grid))
        index = content.blocks.index(grid)
        for block in content.blocks[index + 1 : index + 1 + _AFTER]:
            if isinstance(block, Grid) or _NEW_SUBJECT.match(block.cell.text):
                break
            near.add(block)
    return near
