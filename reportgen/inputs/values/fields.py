"""Descriptions of the values that a file may hold, and finding them by the names that users write."""

import difflib
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice

from reportgen.inputs.nodes import Cell
from reportgen.inputs.values.names import fold
from reportgen.inputs.values.units import PURE, Measure, bare, is_unit


@dataclass(frozen=True, eq=False)
class Field:
    """One named value.

    `unit` is the unit of a bare number, or None where one must be written. `limits` bound the value and
    `usual` bounds a bare number, past which the unit was probably mistaken; both are in base units.
    A `nested` one may hold a record, which a table writes in braces in one cell.
    """

    key: str
    title: str
    example: str = ""
    aliases: tuple[str, ...] = ()
    measure: Measure = PURE
    unit: str | None = ""
    limits: tuple[float, float] = (-1e12, 1e12)
    usual: tuple[float, float] | None = None
    whole: bool = False
    nested: bool = False


@dataclass(frozen=True, slots=True)
class Named:
    """A field, and the unit that stood in its name."""

    field: Field
    unit: str = ""


class Schema:
    """The fields of one kind of record.

    In a table, `key` numbers the records, and a row that names its `owner` is a record even with no number in it.
    """

    def __init__(self, *fields: Field, key: Field | None = None, owner: Field | None = None) -> None:
        self.fields, self.key, self.owner = fields, key, owner
        self.numeric = any(field.measure is not PURE for field in fields)
        self.find = lru_cache(maxsize=1024)(self._find)
        self.nearest = lru_cache(maxsize=1024)(self._nearest)

    def count_in(self, line: Mapping[int, Cell]) -> int:
        """How many different fields a line of a table names."""
        names = (cell.text for cell in islice(line.values(), 300) if not cell.text[0].isdigit())
        return len({named.field for name in names if (named := self.find(name))})

    @cached_property
    def _by_name(self) -> dict[str, Field]:
        names = {fold(name): field for field in self.fields for name in (field.title, *field.aliases)}
        return names | {fold(field.key): field for field in self.fields}

    def _field(self, name: str) -> Field | None:
        """The field called `name`, which may be led by its description: «Длина участка l1»."""
        if field := self._by_name.get(fold(name)):
            return field
        words = name.replace(",", " ").split()
        for count in (1, 2):
            field = self._by_name.get(fold("".join(words[-count:]))) if len(words) > count else None
            if field and any(len(word) > 2 and fold(word)[:4] in fold(field.title) for word in words[:-count]):
                return field
        return None

    def _find(self, name: str) -> Named | None:
        """Read a key or a header such as `d1, мм`, `d1 (мм)` or `Диаметр d1 мм`."""
        if len(name) > 120:
            return None
        if field := self._by_name.get(fold(name)):
            return Named(field)
        strange = None
        for cut in re.finditer(r"\s*[,(\[]\s*|[\s_/]+|(?=%)", name):
            unit = bare(name[cut.end() :])
            if field := self._field(name[: cut.start()]):
                if is_unit(unit) or field.measure.size(unit) or unit in ("", "-", "–", "—"):
                    return Named(field, unit.strip("-–—"))
                if cut[0].strip(" _/") and field.measure is not PURE:
                    strange = strange or Named(field, unit)
        return Named(field) if (field := self._field(name)) else strange

    def _nearest(self, name: str, likeness: float = 0.6) -> Field | None:
        """The field that a misspelt name most likely means."""
        stem = fold(re.split(r"[,(\[]", name[:120])[0])
        stem = re.sub(r"^[i1|](?=\d)", "l", stem)
        close = difflib.get_close_matches(stem, self._by_name, n=1, cutoff=likeness)
        return self._by_name[close[0]] if close else None
