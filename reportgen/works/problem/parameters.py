"""Named parameters, and a record with their values put in."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from reportgen.errors import InputError
from reportgen.inputs.nodes import MAX_DEPTH, Cell, Items, Node, Record, is_blank, quoted
from reportgen.inputs.values.numbers import parse_number

MAX_PARAMETERS = 100
MAX_VALUES = 20_000  # in a record with its parameters put in: many times the largest task of any kind
_NAME = re.compile(r"[^\W\d]\w{0,19}")
_REFERENCE = re.compile(r"\$(\w+)")
# YAML leaves a short list on one line as text: «[$A]», «[0, $B, 1,5]».
_LIST_ITEM = re.compile(r", |; ?")

Values = Mapping[str, Node]


def declared_in(node: Node) -> dict[str, Node]:
    """The values under `parameters`, by name."""
    if not isinstance(node, Record):
        raise node.place.error("parameters (параметры) записываются так: {L: 185 м, D: 180 мм}.")
    values: dict[str, Node] = {}
    faults = []
    for name, value in node.entries:
        twin = next((other for other in values if other.casefold() == name.text.casefold()), None)
        if not _NAME.fullmatch(name.text):
            cure = "Имя начинается с буквы и содержит до 20 букв, цифр и знаков «_»; единица пишется при значении."
            faults.append(f"{name.place}: {quoted(name.text)} не годится в имена параметров. {cure}")
        elif twin:
            faults.append(
                f"{name.place}: параметр {quoted(twin)} уже есть, а регистр букв не в счёт. Переименуйте один."
            )
        elif is_blank(value) and isinstance(value, Cell):
            faults.append(f"{name.place}: у параметра {name.text} нет значения. Впишите любое допустимое, с единицей.")
        values[name.text] = value
    if len(values) > MAX_PARAMETERS:
        faults.append(f"{node.place}: параметров больше {MAX_PARAMETERS}. Впишите постоянные значения на их места.")
    if faults:
        raise InputError("\n".join(faults))
    return values


def unit_of(node: Node) -> str:
    """What follows the number in a parameter's value, such as «мм» or «МПа (абс.)»."""
    typed = parse_number(node.text) if isinstance(node, Cell) else None
    return typed.unit if typed else ""


def in_declared_unit(value: Node, declared: Node) -> Node:
    """A bare number takes the unit in which its parameter was declared."""
    typed, unit = parse_number(value.text) if isinstance(value, Cell) else None, unit_of(declared)
    if isinstance(value, Cell) and typed and not typed.unit and unit:
        return replace(value, text=f"{value.text} {unit}")
    return value


def unknown_name(name: Cell, values: Values) -> InputError:
    """The error for a name that is not among the parameters."""
    known = ", ".join(values) or "ни одного"
    return name.place.error(
        f"параметр {quoted(name.text.lstrip('$'))} не объявлен. Впишите его в parameters; там есть: {known}."
    )


@dataclass(frozen=True, slots=True, kw_only=True)
class Argument(Cell):
    """A value that was put in for these `parameters`, of which each refers to the next."""

    parameters: tuple[str, ...]


@dataclass
class Substitution:
    """Puts values in place of references. `used` gathers the names that it met."""

    values: Values
    used: set[str] = field(default_factory=set)
    _count: int = 0

    def applied_to(self, record: Record) -> Record:
        filled = self._filled(record, (), 0)
        assert isinstance(filled, Record)
        return filled

    def _value(self, reference: Cell, through: tuple[str, ...], depth: int) -> Node:
        name = reference.text.removeprefix("$")
        if name not in self.values:
            raise unknown_name(reference, self.values)
        if name in through:
            circle = " → ".join((*through[through.index(name) :], name))
            raise reference.place.error(f"параметр {name} ссылается сам на себя ({circle}). Впишите здесь значение.")
        self.used.add(name)
        value = self._filled(self.values[name], (*through, name), depth)
        if not isinstance(value, Cell):
            return value
        inner = value.parameters if isinstance(value, Argument) else ()
        return Argument(value.text, value.place, value.stored, parameters=(name, *inner))

    def _filled(self, node: Node, through: tuple[str, ...], depth: int) -> Node:
        """`through` are the parameters whose values hold this node."""
        self._count += 1
        if self._count > MAX_VALUES or depth >= MAX_DEPTH:
            raise node.place.error("параметры слишком сильно размножают данные. Запишите значения явно.")
        if isinstance(node, Record):
            entries = ((name, self._filled(value, through, depth + 1)) for name, value in node.entries)
            return replace(node, entries=tuple(entries))
        if isinstance(node, Items):
            return replace(node, nodes=tuple(self._filled(each, through, depth + 1) for each in node.nodes))
        if _REFERENCE.fullmatch(node.text):
            return self._value(node, through, depth)
        texts = _LIST_ITEM.split(node.text[1:-1]) if node.text[:1] + node.text[-1:] == "[]" else []
        if any(map(_REFERENCE.fullmatch, texts)):
            return self._filled(Items(tuple(Cell(text, node.place) for text in texts), node.place), through, depth)
        return node
