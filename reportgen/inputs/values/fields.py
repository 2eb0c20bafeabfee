"""Descriptions of the values that a file may hold, and finding them by the names that users write."""

import difflib
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import islice

from reportgen.inputs.nodes import Cell
from reportgen.inputs.values.names import fold, without_note_mark
from reportgen.inputs.values.qualifiers import NONE, Qualifiers, split_qualifiers
from reportgen.inputs.values.units import PRESSURE, PURE, Measure, bare, is_unit

_LONGEST_NAME = 120
_LONGEST_QUESTION = 300
_WIDEST_HEADER = 300
_BEFORE_A_UNIT = re.compile(r"\s*[,(\[]\s*|[\s_/]+|(?=%)")
_NUMBER = re.compile(r"[-+−]?\d[\d\s.,]*\S{0,4}")
_NO_UNIT = ("", "-", "–", "—")


@dataclass(frozen=True, eq=False)
class Field:
    """One named value.

    `unit` is the unit of a bare number, or None where one must be written. `limits` bound the value and
    `usual` bounds a bare number, past which the unit was probably mistaken; both are in base units, as is `assumed`,
    which stands where the value is not given. A `nested` one may hold a record, which a table writes in braces in one
    cell. A `signed` one may be called a rise or a fall. A `descriptive` one is text that takes no part in calculation.
    """

    key: str
    title: str
    example: str = ""
    aliases: tuple[str, ...] = ()
    measure: Measure = PURE
    unit: str | None = ""
    limits: tuple[float, float] = (-1e12, 1e12)
    usual: tuple[float, float] | None = None
    assumed: float | None = None
    whole: bool = False
    nested: bool = False
    signed: bool = False
    descriptive: bool = False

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
    """A field, and what stood beside its name. One that is `guessed` was told from a description in words."""

    field: Field
    unit: str = ""
    qualifiers: Qualifiers = NONE
    guessed: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Heading(Cell):
    """A name whose meaning was put together from several cells."""

    named: Named

    @classmethod
    def of(cls, named: Named, cell: Cell) -> "Heading":
        text = f"{named.field.key}, {named.unit}" if named.unit else named.field.key
        return cls(text, cell.place, named=named)


class Schema:
    """The fields of one kind of record.

    In a table, `key` numbers the records, and a row that names its `owner` is a record even with no number in it.
    `required` tells the table that we want from others. `guess` may know a name that is a whole question.
    """

    def __init__(
        self,
        *fields: Field,
        key: Field | None = None,
        owner: Field | None = None,
        required: tuple[Field, ...] = (),
        guess: Callable[[str], Named | None] | None = None,
    ) -> None:
        self.fields, self.key, self.owner = fields, key, owner
        self.required, self._guess = frozenset(required), guess
        self.numeric = any(field.measure is not PURE for field in fields)
        self.find_exactly = lru_cache(maxsize=4096)(self._find_exactly)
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

    def called(self, name: str) -> Field | None:
        """The field whose key, title or alias this is."""
        return self._by_name.get(fold(name))

    def _described(self, name: str) -> Field | None:
        """Likewise, but the name may be led by its description: «Длина участка l1»."""
        if field := self.called(name):
            return field
        words = name.replace(",", " ").split()
        for count in (1, 2):
            description, symbol = words[:-count], "".join(words[-count:])
            field = self.called(symbol) if description else None
            if field and any(len(word) > 2 and fold(word)[:4] in fold(field.title) for word in description):
                return field
        return None

    def _with_unit(self, name: str) -> Named | None:
        """Read `d1, мм`, `d1 (мм)` or `Диаметр d1 мм`. What follows a comma is taken for a unit even if unknown."""
        if field := self.called(name):
            return Named(field)
        strange = None
        for cut in _BEFORE_A_UNIT.finditer(name):
            field, unit = self._described(name[: cut.start()]), bare(name[cut.end() :])
            if field and (is_unit(unit) or field.measure.size(unit) or unit in _NO_UNIT):
                return Named(field, unit.strip("-–—"))
            if field and cut[0].strip(" _/") and field.measure is not PURE:
                strange = strange or Named(field, unit)
        field = self._described(name)
        return Named(field) if field else strange

    def _qualified(self, name: str) -> Named | None:
        for stand_in in ("", "изменение"):
            plain, qualifiers = split_qualifiers(name, stand_in)
            named = self._with_unit(plain) if qualifiers != NONE else None
            if named and named.field.fitting(qualifiers) == qualifiers:
                return replace(named, qualifiers=qualifiers)
        return None

    def _find_exactly(self, name: str) -> Named | None:
        if len(name) > _LONGEST_NAME:
            return None
        if field := self.called(name):
            return Named(field)
        named = self._qualified(name) or self._with_unit(name)
        is_sound = named and (not named.unit or named.field.measure.size(named.unit))
        if not is_sound and (unmarked := without_note_mark(name)) != name:
            return self._with_unit(unmarked) or named
        return named

    def _find(self, name: str) -> Named | None:
        named = self.find_exactly(name)
        is_sound = named and (not named.unit or named.field.measure.size(named.unit))
        if is_sound or not self._guess or len(name) > _LONGEST_QUESTION:
            return named
        return self._guess(name)

    def _nearest(self, name: str, likeness: float = 0.6) -> Field | None:
        """The field that a misspelt name most likely means."""
        stem = fold(re.split(r"[,(\[]", name[:_LONGEST_NAME])[0])
        stem = re.sub(r"^[i1|](?=\d)", "l", stem)
        close = difflib.get_close_matches(stem, self._by_name, n=1, cutoff=likeness)
        return self._by_name[close[0]] if close else None
