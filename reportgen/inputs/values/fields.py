"""Descriptions of the values that a file may hold, and finding them by the names that users write."""

import difflib
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import islice

from reportgen.inputs.nodes import Cell
from reportgen.inputs.values.names import (
    fold,
    gist,
    plain,
    without_filler,
    without_idle_remark,
    without_label,
    without_note_mark,
)
from reportgen.inputs.values.qualifiers import NONE, Qualifiers, split_pressure, split_qualifiers
from reportgen.inputs.values.units import PRESSURE, PURE, Measure, bare, is_unit

UNBOUNDED = 1e12
_LONGEST_NAME = 120
_LONGEST_QUESTION = 300
_WIDEST_HEADER = 300
_BEFORE_A_UNIT = re.compile(r"\s*[,;(\[]\s*|\s+в\s+|[\s_/]+|(?=%)|(?<=\d)(?=[мскМ])")
_OF_ITS_KIND = re.compile(r"(?:вид|тип|род|характер|единиц\w+)\s", re.IGNORECASE)  # «Вид давления P1» is not P1
_NUMBER = re.compile(r"[-+−]?\d[\d\s.,]*\S{0,4}")
_GIVES_A_VALUE = re.compile(r"=\s*[-+−]?\d")
_ONE_LETTER = re.compile(r"\w\b(?!°)")
_NO_UNIT = ("", "-", "–", "—")


@dataclass(frozen=True, eq=False)
class Field:
    """One named value.

    `unit` is the unit of a bare number, or None where one must be written. `limits` bound the value and
    `usual` bounds a bare number, past which the unit was probably mistaken; both are in base units, as is `assumed`,
    which stands where the value is not given. A `nested` one may hold a record, which a table writes in braces in one
    cell. A `signed` one may be called a rise or a fall. A `descriptive` one is text that takes no part in calculation.
    One that `shares_letter` with other quantities, as t does with time, is told from them by its unit.
    """

    key: str
    title: str
    example: str = ""
    aliases: tuple[str, ...] = ()
    measure: Measure = PURE
    unit: str | None = ""
    limits: tuple[float, float] = (-UNBOUNDED, UNBOUNDED)
    usual: tuple[float, float] | None = None
    assumed: float | None = None
    whole: bool = False
    nested: bool = False
    signed: bool = False
    descriptive: bool = False
    shares_letter: bool = False

    def fitting(self, qualifiers: Qualifiers) -> Qualifiers:
        """Those of the qualifiers that can be said of this field."""
        return replace(
            qualifiers,
            pressure=qualifiers.pressure if self.measure is PRESSURE else None,
            direction=qualifiers.direction if self.signed else 0,
            power=qualifiers.power if self.measure.units else 0,
        )


@dataclass(frozen=True, slots=True)
class Named:
    """A field, and what stood beside its name. One that is `guessed` was told from a description in words.

    A `last_resort` stands for the field only where no other column does, as an e-mail address does for a name.
    """

    field: Field
    unit: str = ""
    qualifiers: Qualifiers = NONE
    guessed: bool = False
    last_resort: bool = False

    @property
    def has_sound_unit(self) -> bool:
        """Whether its unit, if it has any, is one of its field's."""
        return not self.unit or self.field.measure.size(self.unit) is not None

    def may_be_a_namesake(self, name: str) -> bool:
        """Whether the name is a letter that other quantities have too, with no unit of this field's: «t, с»."""
        is_a_letter = self.field.shares_letter and _ONE_LETTER.match(name) is not None
        return is_a_letter and self.field.measure.size(self.unit) is None


@dataclass(frozen=True, slots=True, kw_only=True)
class Heading(Cell):
    """A name whose meaning was put together from several cells."""

    named: Named

    @classmethod
    def of(cls, named: Named, cell: Cell) -> "Heading":
        text = f"{named.field.key}, {named.unit}" if named.unit else named.field.key
        return cls(text, cell.place, named=named)


Lookup = Callable[[str], Field | None]


def _describes(words: list[str], field: Field) -> bool:
    """Whether any of the words is one of the field's title."""
    return any(len(word) > 2 and fold(word)[:4] in fold(field.title) for word in words)


class Schema:
    """The fields of one kind of record.

    In a table, `key` numbers the records, and a row that names its `owner` is a record even with no number in it.
    `required` tells the table that we want from others. `guess` may know a name that is a whole question.
    A name in which `ignored` is found is no field's, whatever else it holds.
    """

    def __init__(
        self,
        *fields: Field,
        key: Field | None = None,
        owner: Field | None = None,
        required: tuple[Field, ...] = (),
        guess: Callable[[str], Named | None] | None = None,
        ignored: re.Pattern[str] | None = None,
    ) -> None:
        self.fields, self.key, self.owner = fields, key, owner
        self.required, self._guess, self._ignored = frozenset(required), guess, ignored
        self.numeric = any(field.measure is not PURE for field in fields)
        self.find_exactly = lru_cache(maxsize=4096)(self._find_exactly)
        self.find_in_words = lru_cache(maxsize=4096)(self._find_in_words)
        self.find = lru_cache(maxsize=4096)(self._find)
        self.nearest = lru_cache(maxsize=1024)(self._nearest)

    def count_in(self, line: Mapping[int, Cell]) -> int:
        """How many different fields a line of a table names."""
        texts = (cell.text for cell in islice(line.values(), _WIDEST_HEADER))
        names = (text for text in texts if not _NUMBER.fullmatch(text))
        return len({named.field for name in names if (named := self.find(name))})

    def meaning(self, name: Cell) -> Named | None:
        if isinstance(name, Heading) and name.named.field in self.fields:
            return name.named
        return self.find_exactly(name.text)

    @cached_property
    def _by_name(self) -> dict[str, Field]:
        names = {fold(name): field for field in self.fields for name in (field.title, *field.aliases)}
        return names | {fold(field.key): field for field in self.fields}

    @cached_property
    def _by_gist(self) -> dict[frozenset[str], Field]:
        """A gist of one word is too little to go by."""
        gists = ((gist(name), field) for field in self.fields for name in (field.title, *field.aliases))
        return {stems: field for stems, field in gists if len(stems) > 1}

    @cached_property
    def nouns(self) -> dict[Field, list[str]]:
        """The first words of each measured field's title, folded."""
        measured = (field for field in self.fields if field.measure is not PURE)
        return {field: [fold(word) for word in field.title.split()[:2]] for field in measured}

    def called(self, name: str) -> Field | None:
        """The field whose key, title or alias this is."""
        return self._by_name.get(fold(name))

    def _described(self, name: str) -> Field | None:
        """The field of a name that may be led by its description: «Длина участка l1»."""
        if field := self.called(name):
            return field
        words = name.replace(",", " ").split()
        for count in (1, 2):
            description, symbol = words[:-count], "".join(words[-count:])
            field = self.called(symbol) if description else None
            if field and _describes(description, field):
                return None if field.measure is not PURE and _OF_ITS_KIND.match(name) else field
        return None

    def _paraphrased(self, name: str) -> Field | None:
        """The field of a name in other words: «Диаметр первой трубы», «Марка насоса», «l1 – длина»."""
        if name.count("(") != name.count(")"):
            return None
        name = plain(name)
        if field := self._described(name) or self._by_gist.get(gist(name)):
            return field
        if (field := self.called(without_label(name))) and field.whole:
            return field
        if (field := self.called(without_filler(name))) and field.measure is not PURE:
            return field
        symbol, *description = re.findall(r"\w+", name) or [""]
        field = self.called(symbol) if re.match(r"\w+\s*[–—(-]", name) else None
        return field if field and _describes(description, field) else None

    def _closing_symbol(self, name: str) -> Field | None:
        """The field of a symbol after any words: «Показание манометра p1», «Высота Hг»."""
        match = re.fullmatch(r"[А-ЯЁа-яё ]+ (\w{1,3}\d|[A-ZА-ЯΔ]\w{1,4}|[Δρν])", name)
        return self.called(match[1]) if match else None

    def _with_unit(self, name: str, lookup: Lookup) -> Named | None:
        """Read `d1, мм`, `d1 (мм)` or `Диаметр d1 мм`. What follows a comma is taken for a unit even if unknown."""
        if field := self.called(name):
            return Named(field)
        strange = None
        for cut in _BEFORE_A_UNIT.finditer(name):
            field, unit = lookup(name[: cut.start()]), bare(name[cut.end() :])
            if field and (is_unit(unit) or field.measure.size(unit) or unit in _NO_UNIT):
                return Named(field, unit.strip("-–—"))
            if field and cut[0].strip(" _/в") and field.measure is not PURE:
                strange = strange or Named(field, unit)
        field = lookup(name)
        return Named(field) if field else strange

    def _qualified(self, name: str, lookup: Lookup) -> Named | None:
        for stand_in in ("", "изменение"):
            rest, qualifiers = split_qualifiers(name, stand_in)
            named = self._with_unit(rest, lookup) if qualifiers != NONE else None
            if named and named.field.fitting(qualifiers) == qualifiers:
                return replace(named, qualifiers=qualifiers)
        return None

    def _read_name(self, name: str, lookup: Lookup) -> Named | None:
        """A name with whatever stands beside it: a unit, qualifiers, the mark of a note."""
        if len(name) > _LONGEST_NAME or (self._ignored and self._ignored.search(name)):
            return None
        name = without_idle_remark(name).rstrip("= ")
        named = self._with_kind_in_alias(name) or self._qualified(name, lookup) or self._with_unit(name, lookup)
        if not (named and named.has_sound_unit) and (unmarked := without_note_mark(name)) != name:
            named = self._with_unit(unmarked, lookup) or named
        return None if named and named.unit and named.may_be_a_namesake(name) else named

    def _with_kind_in_alias(self, name: str) -> Named | None:
        """An alias such as «pвак» says the kind of its pressure itself."""
        kind = split_pressure(name)[1]
        named = self._with_unit(name, self.called) if kind else None
        if named and named.has_sound_unit:
            return replace(named, qualifiers=named.field.fitting(Qualifiers(pressure=kind)))
        return None

    def _find_exactly(self, name: str) -> Named | None:
        field = self.called(name) if len(name) <= _LONGEST_NAME else None
        if field and field.measure is not PRESSURE:
            return Named(field)
        return self._read_name(name, self._described)

    def _find_in_words(self, name: str) -> Named | None:
        exact = self.find_exactly(name)
        if (exact and exact.has_sound_unit) or _GIVES_A_VALUE.search(name):
            return exact
        named = self._read_name(name, self._paraphrased)
        return replace(named, guessed=True) if named and named.has_sound_unit else exact

    def _find(self, name: str) -> Named | None:
        """The meaning of a column's name, which may be a guess that the user is told of."""
        named = self.find_exactly(name) if self._guess else self.find_in_words(name)
        if (named and named.has_sound_unit) or len(name) > _LONGEST_QUESTION:
            return named
        if self._guess:
            return self._guess(name)
        by_symbol = self._read_name(name, self._closing_symbol)
        return replace(by_symbol, guessed=True) if by_symbol and by_symbol.unit and by_symbol.has_sound_unit else named

    def _nearest(self, name: str, likeness: float = 0.6) -> Field | None:
        """The field that a misspelt name most likely means."""
        stem = fold(re.split(r"[,(\[]", name[:_LONGEST_NAME])[0])
        stem = re.sub(r"^[i1|](?=\d)", "l", stem)
        close = difflib.get_close_matches(stem, self._by_name, n=1, cutoff=likeness)
        return self._by_name[close[0]] if close else None
