"""Doing what the notes say: each is applied, or quoted as not applied, or refused as ambiguous."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from reportgen.errors import InputError
from reportgen.inputs.nodes import Cell, Node, quoted
from reportgen.inputs.tables.ledger import Ledger, Topic
from reportgen.inputs.tables.notes import Note, Reach
from reportgen.inputs.tables.rows import Draft, field_of
from reportgen.inputs.values.fields import Field, Heading, Named
from reportgen.inputs.values.numbers import parse_number
from reportgen.inputs.values.qualifiers import Pressure
from reportgen.inputs.values.quantities import Unreadable, read_number
from reportgen.inputs.values.statements import Statement, has_spare_numbers
from reportgen.inputs.values.units import TEMPERATURE

_QUOTE = 160
_MOST_QUOTED_TOGETHER = 4
_MOST_LISTED = 10


def _number(value: Node | None, named: Named) -> float | None:
    if isinstance(value, Cell):
        with suppress(Unreadable):
            return read_number(value, named)
    return None


def _are_equal(one: float | None, other: float | None) -> bool:
    return one is not None and other is not None and math.isclose(one, other, rel_tol=1e-9)


def _is_assumed(statement: Statement, note: Note) -> bool:
    return _are_equal(_number(Cell(statement.value, note.place), statement.named), statement.named.field.assumed)


def _sets_temperature(note: Note) -> bool:
    said = (each for each in note.statements if each.value and each.named.field.measure is TEMPERATURE)
    return bool(note.drafts) and not all(_is_assumed(each, note) for each in said)


def _ambiguous(note: Note, why: str) -> InputError:
    cure = "Перенесите это в саму таблицу или уберите."
    return note.place.error(f"{quoted(note.text, _QUOTE)}: {why}. {cure}")


def _amended(named: Named, statement: Statement, note: Note) -> Named:
    """A column's name with what a note adds to it."""
    said, field = statement.named, named.field
    if said.unit and named.unit and field.measure.size(said.unit) != field.measure.size(named.unit):
        if statement.yields or (statement.vague and "размер" in note.text.casefold()):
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


def _has_a_sign(value: Node) -> bool:
    typed = parse_number(value.text) if isinstance(value, Cell) else None
    return bool(typed and typed.sign)


def _qualify(draft: Draft, statement: Statement, note: Note) -> bool:
    """Returns whether anything changed."""
    has_changed = False
    for index, (name, value) in enumerate(draft.entries):
        if not isinstance(name, Heading) or name.named.field is not statement.named.field:
            continue
        if statement.yields and statement.named.qualifiers.direction and _has_a_sign(value):
            continue
        named = _amended(name.named, statement, note)
        has_changed = has_changed or named != name.named
        draft.entries[index] = Heading.of(named, name), value
    return has_changed


def _has_value(draft: Draft, field: Field, number: float | None) -> bool:
    own = next((entry for entry in draft.entries if field_of(entry) is field), None)
    return own is not None and isinstance(own[0], Heading) and _are_equal(_number(own[1], own[0].named), number)


def _quoted_together(notes: Sequence[Note]) -> str:
    texts = list(dict.fromkeys(note.text for note in notes))
    more = f" и ещё {len(texts) - _MOST_QUOTED_TOGETHER}" if len(texts) > _MOST_QUOTED_TOGETHER else ""
    return ", ".join(quoted(text, _QUOTE) for text in texts[:_MOST_QUOTED_TOGETHER]) + more


def _whose(note: Note) -> str:
    if note.reach is Reach.ALL:
        return "всех вариантов"
    numbers = ", ".join(draft.key for draft in note.drafts[:_MOST_LISTED]) + "…" * (len(note.drafts) > _MOST_LISTED)
    return f"{'варианта' if len(note.drafts) == 1 else 'вариантов'} {numbers}" if numbers else "своей строки"


def _what_was_taken(note: Note) -> str:
    """Where a sentence has other numbers too."""
    values = ", ".join(f"{each.named.field.key} = {each.value}" for each in note.statements if each.value)
    return f": {values}" if values and has_spare_numbers(note.text, note.statements) else ""


class Amender:
    """`tabulated` are the names of the table's own columns."""

    def __init__(self, tabulated: Mapping[Field, Named], ledger: Ledger) -> None:
        self._tabulated, self.ledger = tabulated, ledger
        self._exceptions: set[tuple[Draft, Field]] = set()  # what a note for some variants has settled
        self._left: list[Note] = []
        self._has_temperature = any(field.measure is TEMPERATURE for field in tabulated)  # it changes what is assumed

    def _is_news(self, statement: Statement, note: Note) -> bool:
        """Whether it says anything but what we would take anyway."""
        said = statement.named
        if statement.value:
            may_override = note.reach is Reach.SOME or (note.reach is Reach.ALL and self._has_temperature)
            return said.field in self._tabulated or may_override or not _is_assumed(statement, note)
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
        entry, number = (Heading.of(statement.named, value), value), _number(value, statement.named)
        empty = [draft for draft in drafts if draft.value_of(field) is None]
        only_fills = field in self._tabulated and note.reach is Reach.ALL and (empty or not note.outright)
        for draft in empty if only_fills else drafts:
            if not _has_value(draft, field, number):
                draft.add(entry)
        return bool(empty) or not only_fills

    def _qualify_all(self, drafts: Sequence[Draft], statement: Statement, note: Note) -> bool:
        """What is ambiguous in a note for some variants stops no others."""
        has_changed = False
        for draft in drafts:
            try:
                has_changed |= _qualify(draft, statement, note)
            except InputError as error:
                if note.reach is Reach.ALL:
                    raise
                draft.faults.append(str(error))
        return has_changed

    def _carry_out(self, statement: Statement, note: Note) -> bool:
        """Returns whether it took effect. A note for all variants leaves alone those that have one of their own."""
        field = statement.named.field
        if note.reach is Reach.SOME:
            drafts = note.drafts
            is_of_the_value = statement.value or statement.named.qualifiers.direction
            self._exceptions.update((draft, field) for draft in drafts if is_of_the_value)
        else:
            drafts = [draft for draft in note.drafts if (draft, field) not in self._exceptions]
        carry_out = self._give_value if statement.value else self._qualify_all
        return bool(drafts) and carry_out(drafts, statement, note)

    def _take(self, note: Note) -> bool:
        """Returns whether the user is told of it."""
        news = tuple(statement for statement in note.statements if self._is_news(statement, note))
        if not news:
            return False
        if note.reach is Reach.UNCLEAR:
            raise _ambiguous(note, "неясно, к каким вариантам это относится")
        effects = [self._carry_out(statement, note) for statement in news]
        if any(effects):
            text = f"{quoted(note.text, _QUOTE)} – учтено для {_whose(note)}{_what_was_taken(note)}."
            self.ledger.tell(Topic.UNDERSTOOD, note.place, text)
        elif not note.drafts or any(statement.value for statement in news):
            self._left.append(replace(note, statements=news))
        else:
            return False
        return True

    def _is_of_an_example(self, note: Note) -> bool:
        return all(statement.value and statement.named.field in self._tabulated for statement in note.statements)

    def _tell_of_left(self) -> None:
        """Values for what the table itself gives are those of worked examples."""
        examples = [note for note in self._left if self._is_of_an_example(note)]
        others = [note for note in self._left if not self._is_of_an_example(note)]
        for start in range(0, len(others), _MOST_QUOTED_TOGETHER):
            notes = others[start : start + _MOST_QUOTED_TOGETHER]
            cure = "Если это относится к вариантам, перенесите в таблицу."
            self.ledger.tell(Topic.UNUSED_STATEMENT, notes[0].place, f"{_quoted_together(notes)} – не учтено. {cure}")
        if examples:
            text = f"{_quoted_together(examples)} – не учтено: взяты числа таблицы."
            self.ledger.tell(Topic.UNUSED_STATEMENT, examples[0].place, text)

    def apply(self, notes: Sequence[Note]) -> set[Note]:
        """Those for some variants go first. Returns the notes that the user is told of."""
        self._has_temperature |= any(map(_sets_temperature, notes))
        told = set(filter(self._take, sorted(notes, key=lambda note: note.reach is not Reach.SOME)))
        self._tell_of_left()
        return told
