"""One row of a part as names and values."""

from dataclasses import dataclass, field, replace

from reportgen.errors import InputError
from reportgen.inputs.formats.yaml_file import parse_yaml
from reportgen.inputs.nodes import Cell, Node, Place, Record, is_blank, quoted
from reportgen.inputs.tables.ledger import Ledger, Topic
from reportgen.inputs.tables.lines import bare_unit, is_ditto, is_number
from reportgen.inputs.tables.parts import Part
from reportgen.inputs.tables.sections import Row
from reportgen.inputs.values.fields import Field, Heading, Named
from reportgen.inputs.values.names import without_note_mark

_TEN_WITH_A_MARK = "10¹", "10²"  # nobody writes a hundred so
Entry = tuple[Cell, Node]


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
        """A value may stand in either of two columns, such as «уменьшение» and «увеличение»."""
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

    def __init__(self, part: Part, ledger: Ledger, last: dict[Named | None, Cell]) -> None:
        self.part, self.ledger, self._last = part, ledger, last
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
        self.ledger.tell(Topic.UNDERSTOOD, cell.place, notice)
        return replace(cell, text=text)

    def _value(self, row: Row, position: int) -> Cell:
        cell = row.cells.get(position) or Cell("", row.place(position))
        named = self.part.columns[position].named
        if not cell.text:
            self._last.pop(named, None)
            return cell
        self.ledger.use([cell])
        if is_ditto(cell) and named in self._last:
            return replace(self._last[named], place=cell.place)
        cell = self._unmarked(cell)
        beside, next_column = row.cells.get(position + 1), self.part.columns.get(position + 1)
        if beside and bare_unit(beside) and not (next_column and next_column.field):
            self.ledger.use([beside])
            cell = replace(cell, text=f"{cell.text} {beside.text}")
        self._last[named] = cell
        return cell

    def _is_under_a_merged_name(self, row: Row, position: int) -> bool:
        before = self.part.columns.get(position - 1)
        is_merged = before is not None and before.name is self.part.columns[position].name
        return is_merged and row.cells.get(position) in (None, row.cells.get(position - 1))

    def _foreign_entries(self, row: Row, position: int) -> list[Entry]:
        """Of a column that we do not read: another kind of work may know its name."""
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
