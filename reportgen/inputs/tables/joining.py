"""Putting the chosen parts together into one record for each variant, as a reader would."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reportgen.inputs.nodes import MAX_RECORDS, Cell, too_many
from reportgen.inputs.tables.choosing import is_common, row_for_row_with
from reportgen.inputs.tables.digits import Digit
from reportgen.inputs.tables.ledger import Ledger, Topic, quoted_cells
from reportgen.inputs.tables.lines import FOR_ALL
from reportgen.inputs.tables.parts import Part
from reportgen.inputs.tables.rows import Draft, RowReader
from reportgen.inputs.values.fields import Field, Named, Schema

_DIGITS = "0123456789"
_TENS = Digit.LAST_BUT_ONE, Digit.FIRST


@dataclass(frozen=True)
class Joined:
    """`digits` is how many of a record book's last digits make a variant's number, where any do."""

    drafts: list[Draft]
    digits: int = 0


class _Pile:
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


class _Joiner:
    def __init__(self, parts: Sequence[Part], schema: Schema, ledger: Ledger) -> None:
        self.parts, self.schema, self.ledger = parts, schema, ledger
        self.common: list[Draft] = []
        self._last_values: dict[Named | None, Cell] = {}
        self._count = 0

    def _drafts(self, part: Part) -> Iterator[Draft]:
        """One for each variant that a row stands for."""
        reader = RowReader(part, self.ledger, self._last_values)
        partner = None if part.identity or len(part.rows) == 1 else row_for_row_with(part, self.parts)
        if partner:
            self.ledger.tell(
                Topic.UNDERSTOOD, part.place, "номеров здесь нет, и значения отнесены к вариантам по порядку."
            )
        for order, row in enumerate(part.rows):
            draft = reader.draft(row)
            keys = partner.keys[partner.rows[order]] if partner else part.keys[row]
            self._count += len(keys)
            if self._count > MAX_RECORDS * len(self.parts):
                raise too_many(self.ledger.place)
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

    def _pile(self, parts: Sequence[Part]) -> list[Draft]:
        pile = _Pile(self.schema.owner or self.schema.key)
        for part in sorted(parts, key=lambda part: (self._is_optional(part), not part.identity, not part.values)):
            only_adds = bool(pile.drafts) and (self._is_optional(part) or not part.values)
            if only_adds and part.values:
                names = ", ".join(sorted(field.key for field in part.values))
                self.ledger.tell(Topic.UNDERSTOOD, part.place, f"отсюда по номерам вариантов взято: {names}.")
            for draft in self._drafts(part):
                if only_adds and not pile.has(draft.key):
                    cells = quoted_cells(draft.rows[0].cells.values())
                    self.ledger.tell(Topic.UNUSED_LINE, draft.place, f"{cells}: в основной таблице такого нет.")
                else:
                    pile.add(draft, part.values)
        return pile.drafts

    def _by_two_digits(self, numbered: Sequence[Part], key: Field) -> list[Draft]:
        tens = self._pile([part for part in numbered if part.digit in _TENS])
        ones = self._pile([part for part in numbered if part.digit not in _TENS])
        for draft in (*tens, *ones):
            draft.key = "0" if draft.key == "10" else draft.key
            if len(draft.key) != 1 or draft.key not in _DIGITS:
                raise draft.place.error("здесь нужна одна цифра шифра, от 0 до 9. Исправьте её или заголовок.")
        if max(len(tens), len(ones)) > len(_DIGITS):
            raise self.ledger.place.error("цифры шифра в таблице повторяются. Оставьте по строке на цифру.")
        pairs = []
        for first in tens:
            for second in ones or [Draft(digit, first.place) for digit in _DIGITS]:
                pairs.append(first.renumbered(first.key + second.key, key))
                pairs[-1].merge(second, without=key)
        return sorted(pairs, key=lambda draft: draft.key)

    def _share(self, drafts: Sequence[Draft]) -> None:
        for common in self.common:
            told = [cell for row in common.rows for cell in row.cells.values()]
            names = ", ".join(name.text for name, _ in common.entries if self.schema.meaning(name))
            self.ledger.tell(
                Topic.UNDERSTOOD, common.place, f"для всех вариантов приняты {names}: {quoted_cells(told)}."
            )
            for draft in drafts:
                draft.merge(Draft("", common.place, common.entries, common.faults), without=self.schema.key)

    def _numbered(self, parts: Sequence[Part]) -> Joined:
        digits = {part.digit for part in parts if part.identity}
        if self.schema.key and (Digit.LAST_BUT_ONE in digits or digits == {Digit.FIRST, Digit.SECOND}):
            return Joined(self._by_two_digits(parts, self.schema.key), digits=2)
        if len(digits) > 1 and digits & {Digit.FIRST, Digit.SECOND}:
            cure = "Выбирайте данные по последней и предпоследней цифрам."
            raise self.ledger.place.error(f"неясно, как из этих цифр шифра составить номер варианта. {cure}")
        count = 2 if Digit.LAST_TWO in digits else 1 if Digit.LAST in digits else 0
        return Joined(self._pile(parts), count)

    def join(self) -> Joined:
        fullest = max(self.parts, key=lambda part: (not is_common(part), len(part.values)))
        numbered = []
        for part in self.parts:
            if is_common(part) and part is not fullest and not part.values & fullest.values:
                self.common += self._drafts(part)
            else:
                numbered.append(part)
        joined = self._numbered(numbered)
        self._share(joined.drafts)
        return joined


def join(parts: Sequence[Part], schema: Schema, ledger: Ledger) -> Joined:
    return _Joiner(parts, schema, ledger).join()
