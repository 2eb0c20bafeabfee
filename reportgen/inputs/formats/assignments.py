"""Values as they are copied from a problem's text: `Дано: l1 = 22 м; d1 = 80 мм`."""

import re
from collections.abc import Iterable, Iterator

from reportgen.inputs.formats.text import tidy
from reportgen.inputs.nodes import MAX_RECORDS, Cell, Contents, Place, Record, quoted, too_many
from reportgen.inputs.values.fields import Heading, Schema
from reportgen.inputs.values.statements import statements

_BETWEEN = re.compile(r"(?:;|,(?=\s)|(?<=\d)\.(?=\s))(?=[^=;]{1,60}=)|(?<=[\d%])\.\s+(?=[А-ЯЁ])")
_LEAD = re.compile(r"^(?:дано|исходные данные|условие)\s*[:.]?\s*", re.IGNORECASE)
_NUMBERED = re.compile(r"(\D{3,30}?)[\s:№–-]+(\d{1,9})")
_OPENING = 5000  # characters by which a text is told
_MOST_NOTICES = 12
Entry = tuple[Cell, Cell]


def looks_like_assignments(text: str) -> bool:
    """Half of its lines start with a name and «=», or it has several of those signs to a line."""
    lines = [line for line in text[:_OPENING].splitlines() if line.strip()]
    lines = [line for line in lines if not line.lower().startswith(("sep=", '"sep='))]
    assigning = sum(bool(re.match(r'[^=;\t"]{1,60}=', line)) for line in lines)
    signs = sum(len(re.findall(r"\w ?= ?[-+−]?\d", line)) for line in lines)
    return bool(lines) and (assigning >= len(lines) / 2 or (signs >= 2 * len(lines) and "\t" not in text))


def _entries(piece: str, place: Place, schema: Schema) -> list[Entry]:
    """A piece such as «Вариант 12» needs no sign."""
    name, sign, value = piece.partition("=")
    if not sign and (match := _NUMBERED.fullmatch(piece.rstrip("."))):
        name, value = match.groups()
    is_plain = bool(sign or value) and "=" not in value
    named = schema.find_exactly(name.strip()) if is_plain else None
    said = [statement for statement in statements(piece, schema) if statement.value]
    goes_on_in_words = (
        said and len(value.split()) > len(said[0].value.split()) + 1 and not re.search(r"\d[,;]? +\d", value)
    )
    if (named and not goes_on_in_words) or (is_plain and sign and not said and len(name.split()) == 1):
        return [(Cell(name.strip(), place), Cell(value.strip(), place))]
    return [(Heading.of(statement.named, Cell("", place)), Cell(statement.value, place)) for statement in said]


def _pieces(lines: Iterable[Cell]) -> Iterator[tuple[str, Place]]:
    for line in lines:
        for piece in _BETWEEN.split(line.text):
            if piece := _LEAD.sub("", tidy(piece)).rstrip(";,"):
                yield piece, line.place


def read_assignments(lines: Iterable[Cell], schema: Schema, file: Place) -> Contents:
    """A record for each variant that is named. What is not plainly a name and its value is quoted."""
    records: list[list[Entry]] = [[]]
    notices, is_numbered = [], False
    for count, (piece, place) in enumerate(_pieces(lines)):
        if count > MAX_RECORDS:
            raise too_many(file)
        entries = _entries(piece, place, schema)
        if any((named := schema.meaning(name)) and named.field is schema.key for name, _ in entries):
            records += [[]] if is_numbered else []
            is_numbered = True
        records[-1] += entries
        if not entries:
            notices.append(f"{place}: {quoted(piece, 160)} – не данные; пропущено.")
        elif isinstance(entries[0][0], Heading):
            taken = "; ".join(f"{name.text} = {value.text}" for name, value in entries)
            notices.append(f"{place}: из {quoted(piece, 160)} взято только {taken}.")
    if len(notices) > _MOST_NOTICES:
        notices[_MOST_NOTICES:] = [f"{file}: подобных замечаний ещё {len(notices) - _MOST_NOTICES}."]
    places = [file] if len(records) == 1 else [entries[0][0].place for entries in records]
    return Contents(
        tuple(Record(tuple(entries), place) for entries, place in zip(records, places, strict=True)), tuple(notices)
    )
