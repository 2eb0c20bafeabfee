"""One row of a part as names and values."""

from dataclasses import dataclass, field, replace

from reportgen.errors import InputError
from reportgen.inputs.formats.yaml_file import parse_yaml
from reportgen.inputs.nodes import Cell, Node, Place, Record, is_blank, quoted
from reportgen.inputs.tables.ledger import Ledger, Topic
from reportgen.inputs.tables.lines import bare_unit, is_ditto, is_number
from reportgen.inputs.tables.parts import Part
from reportgen.inputs.tables.sections import Row
from reportgen.inputs.values.fields import Field, Heading
from reportgen.inputs.values.names import without_note_mark

Entry = tuple[Cell, Node]


def field_of(entry: Entry) -> Field | None:
    return entry[0].named.field if isinstance(entry[0], Heading) else None


@dataclass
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
    """Reads a part's rows in order, since a ditto mark stands for the value before it."""

    def __init__(self, part: Part, ledger: Ledger) -> None:
        self.part, self.ledger = part, ledger
        self._last: dict[int, Cell] = {}
        self._names = {
            position: Heading.of(column.named, column.name) if column.named else column.name
            for position, column in part.columns.items()
        }

    def _unmarked(self, cell: Cell) -> Cell:
        if cell.text.isdecimal() or is_number(cell.text) or not is_number(text := without_note_mark(cell.text)):
            return cell
        notice = f"в {quoted(cell.text)} верхний индекс принят за знак сноски; прочитано {text}."
        self.ledger.tell(Topic.UNDERSTOOD, cell.place, notice)
        return replace(cell, text=text)

    def _value(self, row: Row, position: int) -> Cell:
        cell = row.cells.get(position) or Cell("", row.place(position))
        if not cell.text:
            self._last.pop(position, None)
            return cell
        self.ledger.use([cell])
        if is_ditto(cell) and position in self._last:
            return replace(self._last[position], place=cell.place)
        cell = self._unmarked(cell)
        beside, next_column = row.cells.get(position + 1), self.part.columns.get(position + 1)
        if beside and bare_unit(beside) and not (next_column and next_column.field):
            self.ledger.use([beside])
            cell = replace(cell, text=f"{cell.text} {beside.text}")
        self._last[position] = cell
        return cell

    def _is_under_a_merged_name(self, row: Row, position: int) -> bool:
        before = self.part.columns.get(position - 1)
        is_merged = before is not None and before.name is self.part.columns[position].name
        return is_merged and row.cells.get(position) in (None, row.cells.get(position - 1))

    def draft(self, row: Row) -> Draft:
        fault = self.part.width_fault(row)
        draft = Draft(self.part.keys[row][0], row.place(), faults=[fault] if fault else [], rows=[row])
        for position, column in self.part.columns.items():
            name = self._names[position]
            if self._is_under_a_merged_name(row, position):
                continue
            if column.field is None:
                # Another kind of work may know this name.
                is_foreign = self.part.schema.find_exactly(name.text) is None
                draft.entries += [(name, row.cells.get(position) or Cell("", name.place))] if is_foreign else []
                continue
            value = self._value(row, position)
            if position in self.part.identity[1:]:
                continue
            if position in self.part.identity and len(self.part.identity) > 1:
                value = replace(value, text=draft.key)
            try:
                is_nested = column.field.nested and value.text.startswith(("{", "[{"))
                draft.entries.append((name, parse_yaml(value.text, str(value.place)) if is_nested else value))
            except InputError as error:
                draft.faults.append(str(error))
        return draft
