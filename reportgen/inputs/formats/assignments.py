"""Values as they are copied from a problem's text: `Дано: l1 = 22 м; d1 = 80 мм`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from reportgen.inputs.formats.text import tidy
from reportgen.inputs.nodes import MAX_RECORDS, Cell, Contents, Notices, Place, Record, Topic, quoted, too_many
from reportgen.inputs.values.fields import Heading, Schema
from reportgen.inputs.values.qualifiers import Pressure
from reportgen.inputs.values.statements import Statement, find_statements, is_explanation
from reportgen.inputs.values.vocabulary import is_independent, unknown_words

ASSIGNED_NAME = re.compile(r"(?<!\w)(\w{1,20})\.? *= *[-+−–]?\d")
_BETWEEN = re.compile(r"(?:;|,(?=\s)|(?<=\d)\.(?=\s))(?=[^=;]{1,60}=)|(?<=\w\w|.[\d%³мсCС)])\.\s+(?=[А-ЯЁ][а-яё])")
_LEAD = re.compile(r"^(?:дано|исходные данные|условие)\s*[:.]?\s*", re.IGNORECASE)
_VARIANT = re.compile(
    r"""\(?\b(?:(?:вариант|вар\.|(?:для\s|по\s)?вариант[ау](?=[\s№\d]+[:)]))\s*[№:]?\s*(\d+)|(\d+)(?:-?й)?\sвариант)\b
        (?![.,–-]?\d|,\s\d)\)?\s*[:.,;–—]?""",
    re.IGNORECASE | re.VERBOSE,
)
_NUMBERED = re.compile(r"(\D{3,30}?)[\s:№–-]+(\d{1,9})")
_OPENING = 5000  # characters by which a text is told
_QUOTE = 160
Entry = tuple[Cell, Cell]


def looks_like_assignments(text: str) -> bool:
    """Half of its lines start with a name and «=», or it has several of those signs to a line."""
    lines = [line for line in text[:_OPENING].splitlines() if line.strip()]
    lines = [line for line in lines if not line.lower().startswith(("sep=", '"sep='))]
    assigning = sum(bool(re.match(r'[^=;\t"]{1,60}=', line)) for line in lines)
    signs = sum(len(ASSIGNED_NAME.findall(line)) for line in lines)
    return bool(lines) and (assigning >= len(lines) / 2 or (signs >= 2 * len(lines) and "\t" not in text))


def _phrases(line: str) -> list[str]:
    """A line cut between its assignments and its sentences. «Вариант 7» is cut out and put first."""
    phrases = []
    if (match := _VARIANT.search(line)) and "=" not in line[: match.start()]:
        phrases, line = [f"Вариант {match[1] or match[2]}"], f"{line[: match.start()]} {line[match.end() :]}"
    phrases += (_LEAD.sub("", tidy(phrase)).rstrip(";,") for phrase in _BETWEEN.split(line))
    return list(filter(None, phrases))


class _Phrase:
    """`entries` are the values that it gives, and `remarks` what it says of units, directions and pressures."""

    def __init__(self, text: str, place: Place, schema: Schema) -> None:
        self.text = text
        self.said, rest = find_statements(text, schema)
        values = [each for each in self.said if each.value]
        self.entries = self._plain_entry(values, place, schema)
        self.is_plain = bool(self.entries)
        self.remarks = [] if self.is_plain else [each for each in self.said if not each.value and not each.weak]
        self.unknown = [] if self.is_plain else unknown_words(rest, self.said)
        is_some_vacuum = any(each.vague and each.named.qualifiers.pressure is Pressure.VACUUM for each in self.remarks)
        if is_some_vacuum or (self.unknown and is_explanation(text, self.said)):
            self.remarks = []
        if not self.is_plain:
            self.entries = [(Heading.of(each.named, Cell("", place)), Cell(each.value, place)) for each in values]

    def _plain_entry(self, values: list[Statement], place: Place, schema: Schema) -> list[Entry]:
        """Of a phrase that is only «name = value» or «Вариант 12». A misspelt name is kept, to be refused."""
        name, sign, value = self.text.partition("=")
        if not sign and (match := _NUMBERED.fullmatch(self.text.rstrip("."))):
            name, value = match.groups()
        is_list = re.search(r"\d[,;]? +\d", value)
        goes_on = values and len(value.split()) > len(values[0].value.split()) + 1 and not is_list
        is_known = schema.find_exactly(name.strip()) and not goes_on
        is_misspelt = sign and not values and len(name.split()) == 1
        is_plain = (sign or value) and "=" not in value and (is_known or is_misspelt)
        return [(Cell(name.strip(), place), Cell(value.strip(), place))] if is_plain else []

    def changes_a_default(self, schema: Schema) -> bool:
        """Whether it gives an optional value, or a remark other than the usual decrease."""
        optional = (each for each in self.said if each.value and each.named.field not in schema.required)
        remarks = (each for each in self.remarks if each.named.qualifiers.direction >= 0)
        return bool(schema.required) and (any(not each.is_default for each in optional) or any(remarks))

    def notice(self) -> str:
        """Empty where all of it was taken."""
        quote = quoted(self.text, _QUOTE)
        if not self.entries:
            return f"{quote} – {'учтено' if self.remarks else 'не данные; пропущено'}."
        if self.is_plain or not (self.unknown or re.search(r"[^\W\d]{4}", self.text)):
            return ""
        taken = "; ".join(f"{name.text} = {value.text}" for name, value in self.entries)
        return f"из {quote} взято {'' if self.remarks else 'только '}{taken}."


@dataclass
class _Variant:
    entries: list[Entry] = field(default_factory=list)
    remarks: dict[Statement, None] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    is_numbered: bool = False

    def _qualified(self, name: Cell, schema: Schema) -> Cell:
        named = schema.meaning(name)
        for said in (remark.named for remark in self.remarks):
            if named and said.field is named.field:
                named = replace(named, unit=named.unit or said.unit, qualifiers=named.qualifiers.over(said.qualifiers))
                name = Heading.of(named, name)
        return name

    def record(self, schema: Schema, place: Place) -> Record:
        entries = tuple((self._qualified(name, schema), value) for name, value in self.entries)
        return Record(entries, place, faults=tuple(self.faults))


def _fault(phrase: _Phrase, neighbours: Iterable[_Phrase], schema: Schema) -> str:
    """A default is changed only in plain words, and with no «если насос старый» just before or after them."""
    if not phrase.changes_a_default(schema):
        return ""
    bare = (other.text for other in neighbours if not other.entries and not other.remarks)
    unclear = " ".join(phrase.unknown) or next((text for text in bare if not is_independent(text, schema)), "")
    cure = "Запишите это отдельной строкой, без других слов, например «ρ = 850 кг/м³» или «m = +10 %», либо уберите."
    return f"{quoted(phrase.text, _QUOTE)}: не понято {quoted(unclear)}. {cure}" if unclear else ""


def read_assignments(lines: Iterable[Cell], schema: Schema, file: Place) -> Contents:
    """A record for each variant that is named. What is not plainly a name and its value is quoted."""
    variants, notices, count, lead = [_Variant()], Notices(file), 0, list[_Phrase]()
    for line in lines:
        texts = _phrases(line.text)
        if (count := count + len(texts)) > MAX_RECORDS:
            raise too_many(file)
        phrases = [_Phrase(text, line.place, schema) for text in texts]
        for index, phrase in enumerate(phrases):
            if any((named := schema.meaning(name)) and named.field is schema.key for name, _ in phrase.entries):
                if variants[-1].is_numbered:
                    variants.append(_Variant())
                variants[-1].is_numbered = True
            variants[-1].entries += phrase.entries
            variants[-1].remarks |= dict.fromkeys(phrase.remarks)
            before = phrases[index - 1 : index] if index else lead
            if fault := _fault(phrase, [*before, *phrases[index + 1 : index + 2]], schema):
                variants[-1].faults.append(f"{line.place}: {fault}")
            elif notice := phrase.notice():
                notices.add(Topic.UNUSED_TEXT, line.place, notice)
        lead = phrases[-1:] if line.text.rstrip().endswith((":", ",")) else []
    places = [file] if len(variants) == 1 else [variant.entries[0][0].place for variant in variants]
    records = (variant.record(schema, place) for variant, place in zip(variants, places, strict=True))
    return Contents(tuple(records), notices.texts())
