"""Doing what the notes say: each is applied, or quoted as not applied, or refused as ambiguous."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from reportgen.errors import InputError
from reportgen.inputs.nodes import Cell, Node, quoted
from reportgen.inputs.tables.header import Column
from reportgen.inputs.tables.ledger import Ledger, Topic
from reportgen.inputs.tables.notes import Note, Reach
from reportgen.inputs.tables.rows import Draft, field_of
from reportgen.inputs.values.fields import Heading, Named
from reportgen.inputs.values.qualifiers import Pressure
from reportgen.inputs.values.quantities import Unreadable, read_number
from reportgen.inputs.values.statements import Statement

_QUOTE = 160
_MOST_QUOTED_TOGETHER = 4


def _number(value: Node | None, named: Named) -> float | None:
    if isinstance(value, Cell):
        with suppress(Unreadable):
            return read_number(value, named)
    return None


def _are_equal(one: float | None, other: float | None) -> bool:
    return one is not None and other is not None and math.isclose(one, other, rel_tol=1e-9)


def _ambiguous(note: Note, why: str) -> InputError:
    cure = "Перенесите это в саму таблицу или уберите."
    return note.place.error(f"{quoted(note.text, _QUOTE)}: {why}. {cure}")


def _amended(named: Named, statement: Statement, note: Note) -> Named:
    """A column's name with what a note adds to it."""
    said, field = statement.named, named.field
    if said.unit and named.unit and field.measure.size(said.unit) != field.measure.size(named.unit):
        if statement.vague and "размер" in note.text.casefold():
            return named
        raise _ambiguous(note, f"в заголовке у {field.key} другая единица, {quoted(named.unit)}")
    if said.qualifiers.direction * named.qualifiers.direction < 0:
        raise _ambiguous(note, f"неясно, увеличение {field.key} или уменьшение")
    if statement.vague and said.qualifiers.pressure:
        if named.qualifiers.pressure:
            return named
        if said.qualifiers.pressure is Pressure.VACUUM:
            raise _ambiguous(note, "неясно, какое из давлений – вакуум")
    return replace(named, unit=named.unit or said.unit, qualifiers=named.qualifiers.over(said.qualifiers))


class Amender:
    def __init__(self, drafts: Sequence[Draft], columns: Sequence[Column], ledger: Ledger) -> None:
        self.drafts, self.ledger = drafts, ledger
        self._tabulated = {column.field: column.named for column in columns if column.named}
        self._of_examples: list[Note] = []

    def _is_news(self, statement: Statement, note: Note) -> bool:
        """Whether it says anything but what we would take anyway."""
        said = statement.named
        if statement.value:
            is_assumed = _are_equal(_number(Cell(statement.value, note.place), said), said.field.assumed)
            return said.field in self._tabulated or not is_assumed
        own = self._tabulated.get(said.field)
        if own is None:
            return bool(said.qualifiers.direction) and not statement.vague
        if said.unit:
            return not own.unit or (note.reach is not Reach.OTHER and own.unit != said.unit)
        if said.qualifiers.direction < 0 and note.reach is Reach.OTHER:
            return own.qualifiers.direction > 0
        return said.qualifiers.over(own.qualifiers) != own.qualifiers

    def _give_value(self, drafts: Sequence[Draft], statement: Statement, note: Note) -> bool:
        """A value fills the gaps. Where there are none it must agree with the table, if it is meant for it at all."""
        field, value = statement.named.field, Cell(statement.value, note.place)
        entry = Heading.of(statement.named, value), value
        empty = [draft for draft in drafts if draft.value_of(field) is None]
        only_fills = field in self._tabulated and note.reach is Reach.ALL and (empty or not note.outright)
        for draft in empty if only_fills else drafts:
            own = next((pair for pair in draft.entries if field_of(pair) is field), None)
            said = _number(value, statement.named)
            if not (own and isinstance(own[0], Heading) and _are_equal(_number(own[1], own[0].named), said)):
                draft.add(entry)
        return bool(empty) or not only_fills

    def _qualify(self, drafts: Sequence[Draft], statement: Statement, note: Note) -> bool:
        changed = False
        for draft in drafts:
            for index, (name, value) in enumerate(draft.entries):
                if isinstance(name, Heading) and name.named.field is statement.named.field:
                    named = _amended(name.named, statement, note)
                    changed = changed or named != name.named
                    draft.entries[index] = Heading.of(named, name), value
        return changed

    def _leave(self, note: Note) -> None:
        if all(statement.value and statement.named.field in self._tabulated for statement in note.statements):
            self._of_examples.append(note)
        else:
            cure = "Если это относится к вариантам, перенесите в таблицу."
            self.ledger.tell(Topic.UNUSED_STATEMENT, note.place, f"{quoted(note.text, _QUOTE)} – не учтено. {cure}")

    def take(self, note: Note, drafts: Sequence[Draft] | None = None) -> bool:
        """Apply a note to the variants that it speaks of, or to `drafts`. Returns whether it was quoted."""
        news = tuple(statement for statement in note.statements if self._is_news(statement, note))
        if not news:
            return False
        if note.reach is Reach.UNCLEAR:
            raise _ambiguous(note, "неясно, к каким вариантам это относится")
        if drafts is None:
            drafts = [draft for draft in self.drafts if note.reach is Reach.ALL or draft.key in note.variants]
        applied = [
            (self._give_value if statement.value else self._qualify)(drafts, statement, note) for statement in news
        ]
        if drafts and any(applied):
            which = "всех вариантов" if note.reach is Reach.ALL else "своих вариантов"
            self.ledger.tell(Topic.UNDERSTOOD, note.place, f"{quoted(note.text, _QUOTE)} – учтено для {which}.")
        elif not drafts or any(statement.value for statement in news):
            self._leave(replace(note, statements=news))
        else:
            return False
        return True

    def close(self) -> None:
        """Values for what the table itself gives are those of worked examples, and are told together."""
        if notes := self._of_examples:
            quotes = ", ".join(quoted(note.text, _QUOTE) for note in notes[:_MOST_QUOTED_TOGETHER])
            more = f" и ещё {len(notes) - _MOST_QUOTED_TOGETHER}" if len(notes) > _MOST_QUOTED_TOGETHER else ""
            self.ledger.tell(
                Topic.UNUSED_STATEMENT, notes[0].place, f"{quotes}{more} – не учтено: взяты числа таблицы."
            )
