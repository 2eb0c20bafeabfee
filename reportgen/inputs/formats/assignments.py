"""Values as they are copied from a problem's text: `Дано: l1 = 22 м; d1 = 80 мм`."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from reportgen.inputs.formats.text import tidy
from reportgen.inputs.nodes import MAX_RECORDS, Cell, Contents, Place, Record, quoted, too_many
from reportgen.inputs.values.fields import Heading, Schema
from reportgen.inputs.values.qualifiers import Pressure
from reportgen.inputs.values.statements import Statement, is_an_aside, statements

_BETWEEN = re.compile(r"(?:;|,(?=\s)|(?<=\d)\.(?=\s))(?=[^=;]{1,60}=)|(?<=[\d%])\.\s+(?=[А-ЯЁ])|(?<=\d)\s+(?=Дано)")
_LEAD = re.compile(r"^(?:дано|исходные данные|условие)\s*[:.]?\s*", re.IGNORECASE)
_NUMBERED = re.compile(r"(\D{3,30}?)[\s:№–-]+(\d{1,9})")
_OPENING = 5000  # characters by which a text is told
_WORD = re.compile(r"[^\W\d]{4}")
_FIGURES = re.compile(r"(?<![\w.,])\d+")
_QUOTE = 160
_MOST_NOTICES = 12
Entry = tuple[Cell, Cell]


def looks_like_assignments(text: str) -> bool:
    """Half of its lines start with a name and «=», or it has several of those signs to a line."""
    lines = [line for line in text[:_OPENING].splitlines() if line.strip()]
    lines = [line for line in lines if not line.lower().startswith(("sep=", '"sep='))]
    assigning = sum(bool(re.match(r'[^=;\t"]{1,60}=', line)) for line in lines)
    signs = sum(len(re.findall(r"\w ?= ?[-+−]?\d", line)) for line in lines)
    return bool(lines) and (assigning >= len(lines) / 2 or (signs >= 2 * len(lines) and "\t" not in text))


def _goes_on_in_words(value: str, said: list[Statement]) -> bool:
    """Whether more follows the first number than its unit, one word, or the other numbers of a list."""
    is_list = re.search(r"\d[,;]? +\d", value) is not None
    return bool(said) and len(value.split()) > len(said[0].value.split()) + 1 and not is_list


def _entries(piece: str, place: Place, schema: Schema) -> list[Entry]:
    """A piece such as «Вариант 12» needs no sign."""
    name, sign, value = piece.partition("=")
    if not sign and (match := _NUMBERED.fullmatch(piece.rstrip("."))):
        name, value = match.groups()
    said = [statement for statement in statements(piece, schema) if statement.value]
    if (sign or value) and "=" not in value:
        is_known = schema.find_exactly(name.strip()) and not _goes_on_in_words(value, said)
        is_misspelt = sign and not said and len(name.split()) == 1
        if is_known or is_misspelt:
            return [(Cell(name.strip(), place), Cell(value.strip(), place))]
    return [(Heading.of(statement.named, Cell("", place)), Cell(statement.value, place)) for statement in said]


def _pieces(lines: Iterable[Cell]) -> Iterator[tuple[str, Place]]:
    for line in lines:
        for piece in _BETWEEN.split(line.text):
            if piece := _LEAD.sub("", tidy(piece)).rstrip(";,"):
                yield piece, line.place


@dataclass
class _Variant:
    """`remarks` tell of the units, directions and kinds of pressure of its entries."""

    entries: list[Entry] = field(default_factory=list)
    remarks: list[Statement] = field(default_factory=list)
    is_numbered: bool = False

    def _qualified(self, name: Cell, schema: Schema) -> Cell:
        named = schema.meaning(name)
        for said in (remark.named for remark in self.remarks):
            if named and said.field is named.field:
                named = replace(named, unit=named.unit or said.unit, qualifiers=named.qualifiers.over(said.qualifiers))
                name = Heading.of(named, name)
        return name

    def record(self, schema: Schema, place: Place) -> Record:
        return Record(tuple((self._qualified(name, schema), value) for name, value in self.entries), place)


def _remarks(piece: str, schema: Schema) -> list[Statement]:
    """A vacuum that is not said to be of one pressure, or a legend of signs, is only quoted."""
    said = [each for each in statements(piece, schema) if not each.value and not each.yields]
    is_unclear = any(each.vague and each.named.qualifiers.pressure is Pressure.VACUUM for each in said)
    return [] if is_unclear or is_an_aside(piece, said) else list(dict.fromkeys(said))


def _notice(piece: str, entries: list[Entry], remarks: list[Statement]) -> str | None:
    """None where all of a piece was taken."""
    if not entries:
        return f"{quoted(piece, _QUOTE)} – {'учтено' if remarks else 'не данные; пропущено'}."
    has_more = _WORD.search(piece) or len(_FIGURES.findall(piece)) > len(entries)
    if not isinstance(entries[0][0], Heading) or not has_more:
        return None
    taken = "; ".join(f"{name.text} = {value.text}" for name, value in entries)
    return f"из {quoted(piece, _QUOTE)} взято {'' if remarks else 'только '}{taken}."


def read_assignments(lines: Iterable[Cell], schema: Schema, file: Place) -> Contents:
    """A record for each variant that is named. What is not plainly a name and its value is quoted."""
    variants, notices = [_Variant()], []
    for count, (piece, place) in enumerate(_pieces(lines)):
        if count > MAX_RECORDS:
            raise too_many(file)
        entries = _entries(piece, place, schema)
        remarks = _remarks(piece, schema) if not entries or isinstance(entries[0][0], Heading) else []
        if any((named := schema.meaning(name)) and named.field is schema.key for name, _ in entries):
            if variants[-1].is_numbered:
                variants.append(_Variant())
            variants[-1].is_numbered = True
        variants[-1].entries += entries
        variants[-1].remarks += [remark for remark in remarks if remark not in variants[-1].remarks]
        if notice := _notice(piece, entries, remarks):
            notices.append(f"{place}: {notice}")
    if len(notices) > _MOST_NOTICES:
        notices[_MOST_NOTICES:] = [f"{file}: подобных замечаний ещё {len(notices) - _MOST_NOTICES}."]
    places = [file] if len(variants) == 1 else [variant.entries[0][0].place for variant in variants]
    records = (variant.record(schema, place) for variant, place in zip(variants, places, strict=True))
    return Contents(tuple(records), tuple(notices))
