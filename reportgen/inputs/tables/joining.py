"""Stage 4: reading the rows of the selected parts, and joining them into one record for each variant."""

import string
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from reportgen.errors import InputError
from reportgen.inputs.formats.yaml_file import parse_yaml
from reportgen.inputs.nodes import (
    MAX_RECORDS,
    Cell,
    Node,
    Notices,
    Place,
    Record,
    Topic,
    is_blank,
    quoted,
    quoted_cells,
    too_many,
)
from reportgen.inputs.tables.finding import Row
from reportgen.inputs.tables.header import Digit
from reportgen.inputs.tables.lines import FOR_ALL, bare_unit, is_ditto, is_number
from reportgen.inputs.tables.selecting import Part, is_common, row_for_row_with
from reportgen.inputs.values.fields import Field, Heading, Named, Schema
from reportgen.inputs.values.names import without_note_mark

_TEN_WITH_A_MARK = "10¹", "10²"  # nobody writes a hundred so
Entry = tuple[Cell, Node]
_TENS = Digit.LAST_BUT_ONE, Digit.FIRST


def field_of(entry: Entry) -> Field | None:
    return entry[0].named.field if isinstance(entry[0], Heading) else None


@dataclass(eq=False)
class Draft:
    """A record that is being put together. `rows` are those that it came from."""

    key: str
    place: Place
    entries: list[Entry] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)

    def value_of(self, wanted: Field) -> Node | None:
        values = (entry[1] for entry in self.entries if field_of(entry) is wanted)
        return next((value for value in values if not is_blank(value)), None)

    def add(self, entry: Entry) -> None:
        """A value fills a blank, and is dropped where it repeats one. Two that differ are both kept, to be refused."""
        name, value = entry
        wanted = field_of(entry)
        own = self.value_of(wanted) if wanted else None
        if wanted and own is None:
            self.entries = [other for other in self.entries if field_of(other) is not wanted]
        is_repeat = isinstance(own, Cell) and isinstance(value, Cell) and own.text == value.text
        if own is None or not (is_repeat or is_blank(value)):
            self.entries.append((name, value))

    def drop_spare_blanks(self) -> None:
        """Drop the blank of a field that has two columns, such as «уменьшение» and «увеличение»."""
        filled = {field_of(entry) for entry in self.entries if not is_blank(entry[1])} - {None}
        self.entries = [entry for entry in self.entries if not is_blank(entry[1]) or field_of(entry) not in filled]

    def merge(self, other: "Draft", without: Field | None) -> None:
        for entry in other.entries:
            if without is None or field_of(entry) is not without:
                self.add(entry)
        self.faults += other.faults
        self.rows += other.rows

    def renumbered(self, key: str, numbering: Field) -> "Draft":
        """A copy for one variant."""
        entries = [entry for entry in self.entries if field_of(entry) is not numbering]
        name, value = next(entry for entry in self.entries if field_of(entry) is numbering)
        return Draft(key, self.place, [(name, Cell(key, value.place)), *entries], list(self.faults), list(self.rows))

    def record(self) -> Record:
        return Record(tuple(self.entries), self.place, from_table=True, faults=tuple(self.faults))


class RowReader:
    """Reads a part's rows in order, since a ditto mark stands for the value before it.

    `last` holds those values, and is shared with the parts that go on with this one.
    """

    def __init__(self, part: Part, notices: Notices, last: dict[Named | None, Cell]) -> None:
        self.part, self.notices, self._last = part, notices, last
        self._names = {
            position: Heading.of(column.named, column.name) if column.named else column.name
            for position, column in part.columns.items()
        }

    def _unmarked(self, cell: Cell) -> Cell:
        if cell.text.isdecimal() or (is_number(cell.text) and cell.text not in _TEN_WITH_A_MARK):
            return cell
        if not is_number(text := without_note_mark(cell.text)):
            return cell
        notice = f"в {quoted(cell.text)} верхний индекс принят за знак сноски; прочитано {text}."
        self.notices.add(Topic.UNDERSTOOD, cell.place, notice)
        return replace(cell, text=text)

    def _value(self, row: Row, position: int) -> Cell:
        cell = row.cells.get(position) or Cell("", row.place(position))
        named = self.part.columns[position].named
        if not cell.text:
            self._last.pop(named, None)
            return cell
        self.notices.mark_used([cell])
        if is_ditto(cell) and named in self._last:
            return replace(self._last[named], place=cell.place)
        cell = self._unmarked(cell)
        beside, next_column = row.cells.get(position + 1), self.part.columns.get(position + 1)
        if beside and bare_unit(beside) and not (next_column and next_column.field):
            self.notices.mark_used([beside])
            cell = replace(cell, text=f"{cell.text} {beside.text}")
        self._last[named] = cell
        return cell

    def _is_under_a_merged_name(self, row: Row, position: int) -> bool:
        before = self.part.columns.get(position - 1)
        is_merged = before is not None and before.name is self.part.columns[position].name
        return is_merged and row.cells.get(position) in (None, row.cells.get(position - 1))

    def _foreign_entries(self, row: Row, position: int) -> list[Entry]:
        """The entry of a column that we do not read, kept because another kind of work may know its name."""
        name = self._names[position]
        if self.part.schema.find_exactly(name.text):
            return []
        return [(name, row.cells.get(position) or Cell("", name.place))]

    def _entries(self, row: Row, position: int, key: str) -> list[Entry]:
        column, identity = self.part.columns[position], self.part.identity
        if column.named is None:
            return self._foreign_entries(row, position)
        cell = self._value(row, position)
        if position in identity and len(identity) > 1:  # a surname and a name make one entry
            return [(self._names[position], replace(cell, text=key))] if position == identity[0] else []
        is_nested = column.named.field.nested and cell.text.startswith(("{", "[{"))
        value = parse_yaml(cell.text, str(cell.place)) if is_nested else cell
        twins = (Heading.of(named, column.name) for named in column.names[1:])
        return [(name, value) for name in (self._names[position], *twins)]

    def draft(self, row: Row) -> Draft:
        fault = self.part.width_fault(row)
        draft = Draft(self.part.keys[row][0], row.place(), faults=[fault] if fault else [], rows=[row])
        for position in self.part.columns:
            if self._is_under_a_merged_name(row, position):
                continue
            try:
                draft.entries += self._entries(row, position, draft.key)
            except InputError as error:
                draft.faults.append(str(error))
        if len(self.part.names) > len(self.part.fields):
            draft.drop_spare_blanks()
        return draft


class _Records:
    """Records by their numbers. A row adds columns to a record, or else is a record of its own."""

    def __init__(self, identity: Field | None) -> None:
        self.identity = identity
        self.drafts: list[Draft] = []
        self._by_key: dict[str, tuple[Draft, set[Field]]] = {}

    def has(self, key: str) -> bool:
        return key in self._by_key

    def add(self, draft: Draft, values: frozenset[Field]) -> None:
        known, covered = self._by_key.get(draft.key, (None, set()))
        if known and draft.key and len(values & covered) <= len(values) / 2 and (values or covered):
            known.merge(draft, without=self.identity)
            covered |= values
        else:
            self.drafts.append(draft)
            self._by_key.setdefault(draft.key, (draft, set(values)))


class Joiner:
    def __init__(self, parts: Sequence[Part], schema: Schema, notices: Notices) -> None:
        self.parts, self.schema, self.notices = parts, schema, notices
        self.common: list[Draft] = []
        self._last_values: dict[Named | None, Cell] = {}
        self._count = 0

    def _drafts(self, part: Part) -> Iterator[Draft]:
        """One for each variant that a row stands for."""
        reader = RowReader(part, self.notices, self._last_values)
        partner = None if part.identity or len(part.rows) == 1 else row_for_row_with(part, self.parts)
        if partner:
            self.notices.add(
                Topic.UNDERSTOOD, part.place, "номеров здесь нет, и значения отнесены к вариантам по порядку."
            )
        for order, row in enumerate(part.rows):
            draft = reader.draft(row)
            keys = partner.keys[partner.rows[order]] if partner else part.keys[row]
            self._count += len(keys)
            if self._count > MAX_RECORDS * len(self.parts):
                raise too_many(self.notices.place)
            if partner:
                yield from (Draft(key, draft.place, draft.entries, draft.faults, draft.rows) for key in keys)
            elif len(keys) > 1 and self.schema.key:
                yield from (draft.renumbered(key, self.schema.key) for key in keys)
            elif FOR_ALL.fullmatch(draft.key):
                self.common.append(draft)
            else:
                yield draft

    def _is_optional(self, part: Part) -> bool:
        return bool(self.schema.required) and not part.values & self.schema.required

    def _merged(self, parts: Sequence[Part]) -> list[Draft]:
        records = _Records(self.schema.owner or self.schema.key)
        for part in sorted(parts, key=lambda part: (self._is_optional(part), not part.identity, not part.values)):
            only_adds = bool(records.drafts) and (self._is_optional(part) or not part.values)
            if only_adds and part.values:
                names = ", ".join(sorted(field.key for field in part.values))
                self.notices.add(Topic.UNDERSTOOD, part.place, f"отсюда по номерам вариантов взято: {names}.")
            for draft in self._drafts(part):
                if only_adds and not records.has(draft.key):
                    cells = quoted_cells(draft.rows[0].cells.values())
                    self.notices.add(Topic.UNUSED_TEXT, draft.place, f"{cells}: в основной таблице такого нет.")
                else:
                    records.add(draft, part.values)
        return records.drafts

    def _by_two_digits(self, numbered: Sequence[Part], key: Field) -> list[Draft]:
        tens = self._merged([part for part in numbered if part.digit in _TENS])
        ones = self._merged([part for part in numbered if part.digit not in _TENS])
        for draft in (*tens, *ones):
            draft.key = "0" if draft.key == "10" else draft.key
            if len(draft.key) != 1 or draft.key not in string.digits:
                raise draft.place.error("здесь нужна одна цифра шифра, от 0 до 9. Исправьте её или заголовок.")
        if max(len(tens), len(ones)) > len(string.digits):
            raise self.notices.place.error("цифры шифра в таблице повторяются. Оставьте по строке на цифру.")
        pairs = []
        for first in tens:
            for second in ones or [Draft(digit, first.place) for digit in string.digits]:
                pairs.append(first.renumbered(first.key + second.key, key))
                pairs[-1].merge(second, without=key)
        return sorted(pairs, key=lambda draft: draft.key)

    def _share(self, drafts: Sequence[Draft]) -> None:
        for common in self.common:
            told = [cell for row in common.rows for cell in row.cells.values()]
            names = ", ".join(name.text for name, _ in common.entries if self.schema.meaning(name))
            self.notices.add(
                Topic.UNDERSTOOD, common.place, f"для всех вариантов приняты {names}: {quoted_cells(told)}."
            )
            for draft in drafts:
                draft.merge(Draft("", common.place, common.entries, common.faults), without=self.schema.key)

    def _numbered(self, parts: Sequence[Part]) -> tuple[list[Draft], int]:
        digits = {part.digit for part in parts if part.identity}
        if self.schema.key and (Digit.LAST_BUT_ONE in digits or digits == {Digit.FIRST, Digit.SECOND}):
            return self._by_two_digits(parts, self.schema.key), 2
        if len(digits) > 1 and digits & {Digit.FIRST, Digit.SECOND}:
            cure = "Выбирайте данные по последней и предпоследней цифрам."
            raise self.notices.place.error(f"неясно, как из этих цифр шифра составить номер варианта. {cure}")
        count = 2 if Digit.LAST_TWO in digits else 1 if Digit.LAST in digits else 0
        return self._merged(parts), count

    def join(self) -> tuple[list[Draft], int]:
        """A record for each variant, and how many of a record book's last digits make a variant's number, if any."""
        fullest = max(self.parts, key=lambda part: (not is_common(part), len(part.values)))
        numbered = []
        for part in self.parts:
            if is_common(part) and part is not fullest and not part.values & fullest.values:
                self.common += self._drafts(part)
            else:
                numbered.append(part)
        drafts, digits = self._numbered(numbered)
        self._share(drafts)
        return drafts, digits
