"""Stage 6: applying the notes. One that is understood is obeyed; any other is refused if it matters, or else quoted."""

import math
from collections.abc import Sequence
from dataclasses import replace

from reportgen.errors import InputError
from reportgen.inputs.nodes import Cell, Node, Notices, Topic, listing, quoted
from reportgen.inputs.tables.joining import Draft, field_of
from reportgen.inputs.tables.notes import Distance, Note
from reportgen.inputs.values.fields import Field, Heading, Named, Schema
from reportgen.inputs.values.numbers import parse_number
from reportgen.inputs.values.qualifiers import Pressure
from reportgen.inputs.values.quantities import number_or_nan
from reportgen.inputs.values.statements import AT_A_TEMPERATURE, Statement, is_explanation
from reportgen.inputs.values.units import TEMPERATURE


def _has_value(draft: Draft, field: Field, number: float) -> bool:
    own = ((name, value) for name, value in draft.entries if isinstance(name, Heading) and name.named.field is field)
    return any(math.isclose(number_or_nan(value, name.named), number) for name, value in own)


def _has_a_sign(value: Node | None) -> bool:
    typed = parse_number(value.text) if isinstance(value, Cell) else None
    return bool(typed and typed.sign)


def _refusal(note: Note, why: str, cure: str = "Перенесите это в саму таблицу или уберите.") -> InputError:
    return note.place.error(f"{note.quote}: {why}. {cure}")


def _cure(statement: Statement) -> str:
    """What to write in the table in place of a note that is not understood."""
    named, key = statement.named, statement.named.field.key
    if statement.value:
        advice = f"Впишите значения в столбец «{key}» ({named.field.title})"
    elif named.qualifiers.direction:
        advice = "Добавьте столбец «direction» со словами «уменьшение» или «увеличение»"
    else:
        advice = f"Допишите в заголовки {'единицы' if named.unit else 'вид давления'}: «{key}, {named.unit or 'изб.'}»"
    return f"{advice}, а это примечание уберите."


def _amended(named: Named, statement: Statement, note: Note) -> Named:
    """A column's name with the unit and the qualifiers that a note adds to it."""
    said, field = statement.named, named.field
    if said.unit and named.unit and field.measure.size(said.unit) != field.measure.size(named.unit):
        if statement.weak or (statement.vague and "размер" in note.text.casefold()):
            return named
        raise _refusal(note, f"в заголовке у {field.key} другая единица, {quoted(named.unit)}")
    if said.qualifiers.direction * named.qualifiers.direction < 0:
        raise _refusal(note, f"неясно, увеличение {field.key} или уменьшение")
    if statement.vague and said.qualifiers.pressure:
        if named.qualifiers.pressure:
            return named
        if said.qualifiers.pressure is Pressure.VACUUM:
            raise _refusal(note, "неясно, какое из давлений – вакуум")
    return replace(named, unit=named.unit or said.unit, qualifiers=named.qualifiers.over(said.qualifiers))


def _whose(note: Note) -> str:
    if note.drafts is None:
        return "всех вариантов"
    numbers = listing([draft.key for draft in note.drafts], most=10)
    return f"{'варианта' if len(note.drafts) == 1 else 'вариантов'} {numbers}" if numbers else "своей строки"


class NoteApplier:
    """Changes `drafts` as the notes say. `columns` are the names of the table's own columns."""

    def __init__(self, schema: Schema, drafts: Sequence[Draft], columns: dict[Field, Named], notices: Notices) -> None:
        self.schema, self.drafts, self.columns, self.notices = schema, drafts, columns, notices
        self._exceptions: set[tuple[Draft, Field]] = set()  # what a note for some variants has settled
        self._changed: set[Field] = set()  # the fields whose defaults may not hold

    def _is_for_our_table(self, note: Note) -> bool:
        gives_values = any(each.value for each in note.statements)
        if self.schema.owner and gives_values:
            return False  # no note answers for a student
        is_on_another_sheet = note.passage.distance is Distance.OTHER_SHEET
        return note.names_variants or note.passage.is_close or (gives_values and is_on_another_sheet)

    def _differs(self, statement: Statement) -> bool:
        """True if the statement differs from the table's header and from the defaults."""
        said, field = statement.named, statement.named.field
        if statement.value:
            return field in self.columns or not statement.is_default
        own = self.columns.get(field)
        if own is None:
            return bool(said.qualifiers.direction) and not statement.vague
        if said.unit:
            return field.measure.size(own.unit or field.unit or "") != field.measure.size(said.unit)
        if said.qualifiers.direction < 0:
            return own.qualifiers.direction > 0
        return said.qualifiers.over(own.qualifiers) != own.qualifiers

    def _fills(self, field: Field | None, drafts: Sequence[Draft]) -> bool:
        return field in self.columns and all(field and draft.value_of(field) is not None for draft in drafts)

    def _is_settled(self, statement: Statement, note: Note) -> bool:
        """True if the table itself answers what a doubtful note speaks of, so that the note need not be refused."""
        said, drafts = statement.named, note.drafts or self.drafts
        if statement.value:
            may_correct = note.names_variants or note.drafts is not None
            agrees = not may_correct or any(_has_value(draft, said.field, statement.number) for draft in drafts)
            return self._fills(said.field, drafts) and agrees
        if said.qualifiers.direction:
            has_signs = all(_has_a_sign(draft.value_of(said.field)) for draft in drafts)
            return has_signs or self._fills(self.schema.called("direction"), drafts)
        own = self.columns.get(said.field)
        return own is None or bool(own.unit and statement.weak if said.unit else own.qualifiers.pressure)

    def _doubt(self, note: Note) -> str:
        """Plain words make a condition where they name a column's value: «Насос 2: n = 1450», «при 20 °C»."""
        if note.doubt or note.drafts is not None:
            return note.doubt
        values = {each.named.field: each.number for each in note.statements if each.value}
        for field in self.columns:
            if field in values and len(note.statements) > 1 and not note.names_variants:
                is_same = all(_has_value(draft, field, values[field]) for draft in self.drafts)
                is_condition = self._fills(field, self.drafts) and not is_same
            else:
                is_condition = field.measure is TEMPERATURE and bool(AT_A_TEMPERATURE.search(note.text))
            if is_condition:
                return f"{field.key} есть в таблице, и неясно, условие это или новое значение"
        return ""

    def _give_value(self, drafts: Sequence[Draft], statement: Statement, note: Note) -> bool:
        """A value fills the gaps. Where there are none it must agree with the table, if it is meant for it at all."""
        field, value = statement.named.field, Cell(statement.value, note.place)
        empty = [draft for draft in drafts if draft.value_of(field) is None]
        only_fills = field in self.columns and note.drafts is None and (empty or not note.names_variants)
        number = statement.number
        for draft in empty if only_fills else drafts:
            if not _has_value(draft, field, number):
                draft.add((Heading.of(statement.named, value), value))
        return bool(empty) or not only_fills

    def _amend_names(self, drafts: Sequence[Draft], statement: Statement, note: Note) -> bool:
        has_changed = False
        for draft in drafts:
            for index, (name, value) in enumerate(draft.entries):
                gives_way = statement.weak and statement.named.qualifiers.direction and _has_a_sign(value)
                if isinstance(name, Heading) and field_of((name, value)) is statement.named.field and not gives_way:
                    try:
                        named = _amended(name.named, statement, note)
                    except InputError as error:
                        self._refuse(error, note, [draft])
                    else:
                        has_changed |= named != name.named
                        draft.entries[index] = Heading.of(named, name), value
        return has_changed

    def _refuse(self, error: InputError, note: Note, drafts: Sequence[Draft]) -> None:
        """A fault in a note for some variants stops no others."""
        if note.drafts is None:
            raise error
        for draft in drafts:
            draft.faults.append(str(error))

    def _obey(self, statement: Statement, note: Note) -> bool:
        """Returns whether it took effect. A note for all variants leaves alone those that have one of their own."""
        field, drafts = statement.named.field, note.drafts
        if drafts is None:
            drafts = [draft for draft in self.drafts if (draft, field) not in self._exceptions]
        elif statement.value or statement.named.qualifiers.direction:
            self._exceptions.update((draft, field) for draft in drafts)
        obey = self._give_value if statement.value else self._amend_names
        return bool(drafts) and obey(drafts, statement, note)

    def _apply(self, note: Note) -> bool:
        """Obey or refuse a note. Returns False if it is left to be quoted."""
        news = [each for each in note.statements if self._differs(each) or each.named.field in self._changed]
        if not self._is_for_our_table(note):
            return False
        if doubt := self._doubt(note):
            is_theory = is_explanation(note.text, note.statements, note.names_variants)
            if not is_theory and (open_ones := [each for each in news if not self._is_settled(each, note)]):
                self._refuse(_refusal(note, doubt, _cure(open_ones[0])), note, note.drafts or ())
                return True
            return False
        said = [each for each in note.statements if each in news or note.drafts is not None or not each.value]
        obeyed = [each for each in said if self._obey(each, note)]
        if obeyed:
            values = ", ".join(f"{each.named.field.key} = {each.value}" for each in obeyed if each.value)
            text = f"{note.quote} – учтено для {_whose(note)}{': ' * bool(values)}{values}."
            self.notices.add(Topic.UNDERSTOOD, note.place, text)
        return bool(obeyed) or not any(each.value or note.drafts == [] for each in news)

    def apply(self, notes: Sequence[Note]) -> list[Note]:
        """Returns the notes that were neither obeyed nor refused, without those far away that say nothing new."""
        for note in filter(self._is_for_our_table, notes):
            self._changed.update(each.named.field for each in note.statements if self._differs(each))
        if any(field.measure is TEMPERATURE for field in (*self.columns, *self._changed)):
            self._changed.update(field for field in self.schema.fields if field.assumed is not None)
        speaking = sorted((note for note in notes if note.statements), key=lambda note: note.drafts is None)
        done = set(filter(self._apply, speaking))
        return [note for note in notes if note not in done and self._is_worth_quoting(note)]

    def _is_worth_quoting(self, note: Note) -> bool:
        differs = any(self._differs(each) for each in note.statements)
        return differs or note.passage.is_close or note.names_variants
