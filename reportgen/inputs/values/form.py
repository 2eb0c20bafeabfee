"""Reading a record's fields, and gathering every fault before any is reported."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from reportgen.errors import InputError
from reportgen.inputs.nodes import Cell, Items, Node, Place, Prose, Record, Stored, is_blank, quoted
from reportgen.inputs.values.fields import Field, Named, Schema
from reportgen.inputs.values.names import fold
from reportgen.inputs.values.numbers import decimal_marks, parse_number, split_list
from reportgen.inputs.values.qualifiers import NONE, Qualifiers
from reportgen.inputs.values.quantities import Unreadable, own_qualifiers, read_number
from reportgen.inputs.values.units import SHARE, Measure

T = TypeVar("T")
MAX_TEXT, _MAX_PROSE = 300, 20_000
_YES_OR_NO = {"да|true|yes|on|1|истина": True, "нет|false|no|off|0|ложь": False}


class _Entry(NamedTuple):
    name: Cell
    value: Node
    named: Named


def typed_values(node: Node, schema: Schema) -> Iterator[str]:
    """The texts that were typed as values: not a spreadsheet's own numbers, labels, or columns that we do not read."""
    if isinstance(node, Cell):
        yield from (node.text,) if node.stored is Stored.TEXT else ()
    elif isinstance(node, Items):
        yield from (text for item in node.nodes for text in typed_values(item, schema))
    else:
        for name, value in node.entries:
            named = schema.meaning(name)
            if not (named.field.descriptive or named.field is schema.key if named else node.from_table):
                yield from typed_values(value, schema)


def _texts(node: Node | None) -> Sequence[str | None]:
    """None for what is no text. YAML takes a text with one colon, as in «М.: Наука», for a name and its value."""
    if isinstance(node, Record) and len(node.entries) == 1 and isinstance(value := node.entries[0][1], Cell):
        return [f"{node.entries[0][0].text}: {value.text}"]
    if isinstance(node, Cell):
        return node.paragraphs if isinstance(node, Prose) else [node.text]
    return [] if node is None else [None]


class Form:
    """A record read against a schema. A faulty value reads as absent or NaN; `close` then refuses the record."""

    def __init__(self, record: Record, schema: Schema, parent: "Form | None" = None) -> None:
        """A form inside a `parent` shares its faults, and its `remarks` on how the values were understood."""
        self.record, self._schema, self._parent = record, schema, parent
        self._marks: frozenset[str] | None = None
        self.faults: list[str] = parent.faults if parent else []
        self.remarks: list[str] = parent.remarks if parent else []
        self.bare_units: dict[Measure, str] = parent.bare_units if parent else {}  # in place of the fields' own
        self.read_as: dict[Node, Field] = parent.read_as if parent else {}  # each number that was read
        self._entries: dict[Field, _Entry] = {}
        self._misspelt: dict[Field, Cell] = {}
        for name, value in record.entries:
            named = schema.meaning(name)
            if named is None:
                self._unknown(name, schema)
            elif named.field in self._entries:
                first = self._entries[named.field].name.place.where
                self.fault(name.place, f"{named.field.key} задано второй раз (первый раз – {first}). Оставьте одно.")
            else:
                self._entries[named.field] = _Entry(name, value, named)

    def _unknown(self, name: Cell, schema: Schema) -> None:
        nearest = schema.nearest(name.text) if name.text else None
        if nearest:
            self._misspelt[nearest] = name
        if not self.record.from_table:
            keys = ", ".join(field.key for field in schema.fields)
            cure = f"Возможно, имелось в виду «{nearest.key}»." if nearest else f"Допустимы: {keys}."
            self.fault(name.place, f"неизвестное имя {quoted(name.text)}. {cure}")

    def fault(self, place: Place, text: str) -> None:
        self.faults.append(f"{place}: {text}")

    def refuse(self, field: Field, text: str, node: Node | None = None) -> None:
        """Record a fault in a field's value, or in one item of it."""
        node = node or self.node(field)
        value = f" = {quoted(node.text)}" if isinstance(node, Cell) else ""
        self.fault(node.place if node else self.record.place, f"{field.key}{value} ({field.title}): {text}")

    def close(self) -> None:
        if faults := self.record.faults or self.faults:
            raise InputError("\n".join(dict.fromkeys(faults)))

    def node(self, field: Field) -> Node | None:
        """A field's raw value, unless it is absent or left blank."""
        entry = self._entries.get(field)
        return None if entry is None or is_blank(entry.value) else entry.value

    def place(self, field: Field) -> Place:
        return self._entries[field].value.place if field in self._entries else self.record.place

    def has(self, field: Field) -> bool:
        return self.node(field) is not None

    def require(self, field: Field) -> bool:
        """Whether the field is there; a fault if not."""
        if self.has(field):
            return True
        text = f"не задано значение {field.key} ({field.title})."
        if field in self._entries:
            self.fault(self.place(field), f"{text} Впишите его, например «{field.example}».")
        elif field not in self._misspelt:
            what = f"столбец «{field.key}»" if self.record.from_table else f"строку «{field.key}: {field.example}»"
            place = Place(self.record.place.file) if self.record.from_table else self.record.place
            self.fault(place, f"{text} Добавьте {what}.")
        elif self.record.from_table:
            name = self._misspelt[field]
            self.fault(name.place, f"{text} Возможно, это столбец {quoted(name.text)}: назовите его «{field.key}».")
        return False

    def qualifiers(self, field: Field) -> Qualifiers:
        """What the words beside a field's name and value say."""
        if not self.has(field):
            return NONE
        _, value, named = self._entries[field]
        return own_qualifiers(value, field)[1].over(named.qualifiers) if isinstance(value, Cell) else named.qualifiers

    def _decimal_marks(self) -> frozenset[str]:
        """Those of this record's numbers; if they show none, those of the record that holds it, or of its file."""
        if self._marks is None:
            self._marks = decimal_marks(typed_values(self.record, self._schema))
        if not self._marks and self._parent and not self.record.from_table:
            return self._parent._decimal_marks()
        return self._marks or self.record.decimal_marks

    def _number(self, node: Node, named: Named) -> float:
        field = self.read_as[node] = named.field
        if not named.unit and field.measure in self.bare_units:
            named = replace(named, unit=self.bare_units[field.measure])
        try:
            if not isinstance(node, Cell):
                raise Unreadable("здесь нужно одно число, без скобок и вложенных строк.")
            value = read_number(node, named, self._decimal_marks)
        except Unreadable as problem:
            self.refuse(field, str(problem), node)
            return math.nan
        if named.unit and field.measure.size(named.unit) is None:
            place = self._entries[field].name.place
            self.remarks.append(f"{place}: слова {quoted(named.unit)} в имени {field.key} не поняты и не учтены.")
        return value

    def unit(self, field: Field) -> str:
        """The unit that was written with a field's value, or else in its name; empty if there is none."""
        node = self.node(field)
        typed = parse_number(node.text) if isinstance(node, Cell) else None
        return (typed.unit if typed else "") or (self._entries[field].named.unit if node else "")

    def optional(self, field: Field) -> float | None:
        node = self.node(field)
        return None if node is None else self._number(node, self._entries[field].named)

    def number(self, field: Field, default: float | None = None) -> float:
        """A number in base units. With no default, and none that its field assumes, it is required."""
        default = field.assumed if default is None else default
        if default is None and not self.require(field):
            return math.nan
        value = self.optional(field)
        return value if value is not None else default or 0.0

    def _cells(self, field: Field, node: Node) -> Sequence[Node]:
        if isinstance(node, Items):
            return node.nodes
        if not isinstance(node, Cell) or node.stored is not Stored.TEXT:
            return [node]
        items = split_list(node.text)
        if items is None:
            self.refuse(
                field,
                "неясно, разделяет запятая числа или отделяет дробную часть. "
                "Ставьте между числами запятую с пробелом или точку с запятой: «0, 10» или «1,5; 2,5».",
            )
        return [Cell(item, node.place) for item in items or ()]

    def numbers(self, field: Field, leading_dash: bool = False) -> tuple[float, ...]:
        """A required list of numbers. A unit after the last alone serves them all; a `leading_dash` is a zero."""
        if not self.require(field):
            return ()
        _, node, named = self._entries[field]
        unit = named.unit
        cells = self._cells(field, node)
        if leading_dash and cells and is_blank(cells[0]):
            cells = [Cell("0", node.place), *cells[1:]]
        typed = [parse_number(cell.text) if isinstance(cell, Cell) else None for cell in cells]
        if typed and typed[-1] and not any(item and item.unit for item in typed[:-1]):
            unit = typed[-1].unit or unit
        if not unit and field.unit is None and field.measure is SHARE:
            unit = "%" if any(item and not item.unit and item.value > 1 for item in typed) else "доля"
        if cells and not unit and field.unit is None and not any(item and item.unit for item in typed):
            cure = f"Напишите её в имени: «{field.key}, {field.example.split()[-1]}»."
            self.fault(self._entries[field].name.place, f"{field.key} ({field.title}): не указана единица. {cure}")
            return (math.nan,) * len(cells)
        return tuple(self._number(cell, replace(named, unit=unit)) for cell in cells)

    def text(self, field: Field) -> str:
        node = self.node(field)
        if node is None:
            return ""
        if not isinstance(node, Cell):
            self.refuse(field, "здесь нужен текст. Если в нём есть скобки или двоеточие, заключите его в кавычки.")
            return ""
        if node.stored is Stored.OBJECT:
            self.refuse(field, "здесь вставлен объект (формула или рисунок). Наберите значение текстом.")
        if len(node.text) > MAX_TEXT:
            self.refuse(field, f"текст длиннее {MAX_TEXT} знаков. Сократите его.")
        return node.text

    def paragraphs(self, field: Field) -> tuple[str, ...]:
        """A text of any length, or a list of texts."""
        node = self.node(field)
        if isinstance(node, Cell) and node.text[0] + node.text[-1] == "[]":
            node = replace(node, text=node.text[1:-1])
        texts = [text for item in (node.nodes if isinstance(node, Items) else [node]) for text in _texts(item)]
        if None in texts:
            self.refuse(field, "здесь нужен текст или список текстов. Текст с двоеточием заключите в кавычки.")
        elif sum(len(text or "") for text in texts) > _MAX_PROSE:
            self.refuse(field, f"текст длиннее {_MAX_PROSE} знаков. Сократите его.", Items((), self.place(field)))
        return tuple(filter(None, texts))

    def choice(self, field: Field, options: Mapping[str, T]) -> T | None:
        """One of `options`, whose keys are spellings parted by `|`."""
        text = self.text(field)
        for spellings, value in options.items():
            if text and fold(text) in map(fold, spellings.split("|")):
                return value
        if text:
            self.refuse(field, f"допустимы: {', '.join(spellings.split('|')[0] for spellings in options)}.")
        return None

    def flag(self, field: Field) -> bool:
        return bool(self.choice(field, _YES_OR_NO))

    def nested(self, field: Field, schema: Schema) -> "Form | None":
        """The form of a record inside this one. Its faults are this form's."""
        node = self.node(field)
        if isinstance(node, Record):
            return Form(node, schema, self)
        if node is not None:
            self.refuse(field, f"здесь нужны вложенные значения: {field.example}.")
        return None

    def nested_list(self, field: Field, schema: Schema) -> list["Form"]:
        """The forms of a list of records, without those left blank."""
        node = self.node(field)
        items = [] if node is None else node.nodes if isinstance(node, Items) else [node]
        records = [item for item in items if isinstance(item, Record)]
        if len(records) < len(items):
            self.refuse(field, f"здесь нужен список записей, например {field.example}.")
        return [Form(record, schema, self) for record in records if not is_blank(record)]

    def same_length(self, columns: Mapping[Field, Sequence[float]]) -> bool:
        """Whether the columns are all there, equally long and free of faults; unequal lengths are a fault."""
        if not all(columns.values()):
            return False
        if len({len(column) for column in columns.values()}) > 1:
            counts = ", ".join(f"{field.key} – {len(column)}" for field, column in columns.items())
            self.fault(self.record.place, f"в столбцах разное число значений: {counts}. Допишите пропущенные.")
            return False
        return not any(math.isnan(value) for column in columns.values() for value in column)
