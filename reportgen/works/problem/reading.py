"""The keys `parameters`, `cases` and `find`."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from reportgen.errors import InputError
from reportgen.inputs.nodes import Cell, Items, Node, Record, is_blank, quoted
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form
from reportgen.inputs.values.numbers import parse_number, split_list
from reportgen.inputs.values.qualifiers import split_pressure
from reportgen.notation.quantity import Symbol
from reportgen.notation.units import Unit
from reportgen.works.base import Task
from reportgen.works.course import NO_COURSE, Course
from reportgen.works.problem.parameters import (
    Argument,
    Substitution,
    Values,
    declared_in,
    in_declared_unit,
    unit_of,
    unknown_name,
)
from reportgen.works.problem.targets import read_target
from reportgen.works.problem.task import Case, Problem, Unknown
from reportgen.works.registry import read_kind

MAX_CASES, MAX_SIZES, _LONGEST_NAME = 8, 100, 60
_PARAMETERS = Field("parameters", "параметры", "{L: 185 м, D: 180 мм}")
_CASES = Field("cases", "случаи", "[{name: труба шире, D: 200 мм}]", ("расчётные случаи",))
_FIND = Field("find", "найти", "{parameter: D, between: [50 мм, 500 мм], so_that: {Q_A: 25 л/с}}")
_OWN_KEYS = Schema(_PARAMETERS, _CASES, _FIND)
_UNKNOWN = Field("parameter", "искомый параметр", "D", ("параметр",))
_BETWEEN = Field("between", "границы поиска", "[50 мм, 500 мм]", ("между",))
_SO_THAT = Field("so_that", "условие", "{Q_A: 25 л/с}", ("чтобы",))
_SIZES = Field("round_up_to", "стандартные значения", "[300 мм, 350 мм, 400 мм]", ("округлить до",))
_FIND_KEYS = Schema(_UNKNOWN, _BETWEEN, _SO_THAT, _SIZES)
_CASE_NAME = Schema(Field("name", "название", "труба шире", ("имя",)))
FACTOR = re.compile(r"[×xх] ?(\d+(?:[.,]\d+)?)")


def _numbers(form: Form, key: Field, field: Field, declared: Cell) -> list[float]:
    """A list of values of the unknown, in its declared unit. `field` is the kind's own for that value."""
    node = form.node(key)
    texts = split_list(node.text) or [node.text] if isinstance(node, Cell) else []
    items = node.nodes if isinstance(node, Items) else [Cell(text, form.place(key)) for text in texts]
    unit, words = split_pressure(unit_of(declared))
    numbers = []
    for item in items:
        typed = parse_number(item.text) if isinstance(item, Cell) else None
        own_unit, own_words = split_pressure(typed.unit) if typed and typed.unit else (unit, words)
        sizes = [field.measure.size(each or field.unit or "") for each in (own_unit, unit)]
        if typed is None:
            form.refuse(key, f"здесь нужен список чисел, например {key.example}.", item)
        elif own_words != words or (own_unit != unit and None in sizes):
            form.refuse(
                key, f"единица не подходит: параметр ({field.title}) объявлен как {quoted(declared.text)}.", item
            )
        else:
            numbers.append(float(f"{typed.value * (sizes[0] or 1) / (sizes[1] or 1):.12g}"))
    return sorted(numbers)


def _symbol(name: str, unit: str) -> Symbol:
    """A name such as `D1` or `d_вс` is printed with a subscript, and a word as it stands."""
    match = re.fullmatch(r"([^\W\d_])_?(\d+)|([^\W_]+)_([^\W_]+)", name)
    return Symbol("_".join(filter(None, match.groups())) if match else name.replace("_", ""), Unit(unit))


def _unknown(node: Node, values: Values, fields: dict[str, Field], task: Task, used: set[str]) -> Unknown:
    if not isinstance(node, Record):
        raise node.place.error(f"find (найти) записывается так: {_FIND.example}.")
    named = Form(node, _FIND_KEYS)
    name = named.text(_UNKNOWN).removeprefix("$") if named.require(_UNKNOWN) else ""
    named.close()
    if name not in values:
        raise unknown_name(Cell(name, named.place(_UNKNOWN)), values)
    substitution = Substitution(values, used)
    form = Form(substitution.applied_to(node), _FIND_KEYS)
    declared, field = values[name], fields.get(name)
    if not (field and isinstance(declared, Cell)) or field.whole:
        cure = f"Искать можно непрерывную величину, на место которой в задаче вписано «${name}»."
        raise form.place(_UNKNOWN).error(f"параметр {name} нельзя подобрать. {cure}")
    ends = _numbers(form, _BETWEEN, field, declared) if form.require(_BETWEEN) else []
    if not form.faults and (len(ends) != 2 or ends[0] == ends[1] or not all(map(math.isfinite, ends))):
        form.refuse(_BETWEEN, f"нужны два разных числа, например {_BETWEEN.example}.")
    if len(sizes := _numbers(form, _SIZES, field, declared)) > MAX_SIZES:
        form.refuse(_SIZES, f"значений больше {MAX_SIZES}. Оставьте нужные.")
    condition = form.node(_SO_THAT) if form.require(_SO_THAT) else None
    entries = condition.entries if isinstance(condition, Record) else ()
    if condition and len(entries) != 1:
        form.refuse(_SO_THAT, f"нужно ровно одно условие, например {_SO_THAT.example}.")
    targets = [read_target(form, *entry, task.flow_unit) for entry in entries]
    form.close()
    symbol = _symbol(name, unit_of(declared) or task.flow_unit.text * (field.unit == "л/с") or field.unit or "")
    return Unknown(name, field.title, symbol, unit_of(declared), ends[0], ends[1], targets[0], tuple(sizes), node.place)


def _changes(node: Node | None, declared: Values) -> Iterator[tuple[str, dict[str, Node]]]:
    """Each case's name, and its values as they were typed."""
    items = [] if node is None else node.nodes if isinstance(node, Items) else [node]
    if node and len(items) > MAX_CASES:
        raise node.place.error(f"случаев больше {MAX_CASES}. Разделите их на несколько файлов.")
    names: set[str] = set()
    for number, item in enumerate(items, 1):
        if not isinstance(item, Record):
            raise item.place.error(f"cases (случаи) записываются так: {_CASES.example}.")
        name, values = str(number), dict[str, Node]()
        for key, value in item.entries:
            if key.text in values:
                raise key.place.error(f"параметр {key.text} задан в этом случае дважды. Оставьте одно значение.")
            if key.text in declared:
                values[key.text] = value
            elif _CASE_NAME.meaning(key) and isinstance(value, Cell):
                name = name if is_blank(value) else value.text
            else:
                raise unknown_name(key, declared)
        if not values:
            raise item.place.error(f"в случае {quoted(name)} ничего не меняется. Впишите в него значение параметра.")
        if name in names or len(name) > _LONGEST_NAME:
            raise item.place.error(
                f"название {quoted(name)} уже занято или длиннее {_LONGEST_NAME} знаков. Смените его."
            )
        names.add(name)
        yield name, values


def _read_with(record: Record, values: Values, used: set[str], course: Course) -> tuple[Task, dict[str, Field]]:
    """The kind's task for these values, and the field as which each numeric parameter was read."""
    task, form = read_kind(Substitution(values, used).applied_to(record), course)
    arguments = ((cell, field) for cell, field in form.read_as.items() if isinstance(cell, Argument))
    return task, {name: field for cell, field in arguments for name in cell.parameters}


def sets_a_problem(record: Record) -> bool:
    """Whether the record has parameters, cases or an unknown."""
    return not record.from_table and any(
        _OWN_KEYS.meaning(name) and not is_blank(value) for name, value in record.entries
    )


def read_task(record: Record, course: Course = NO_COURSE) -> Task:
    """The task in a record, or an `InputError`. It is a `Problem` only if it has cases or an unknown."""
    is_a_problem, entries = sets_a_problem(record), record.entries
    if not record.from_table:
        record = replace(record, entries=tuple(entry for entry in entries if not _OWN_KEYS.meaning(entry[0])))
    if not is_a_problem:
        return read_kind(record, course)[0]
    form = Form(Record(tuple(entry for entry in entries if _OWN_KEYS.meaning(entry[0])), record.place), _OWN_KEYS)
    form.close()
    own = {key: node for key in _OWN_KEYS.fields if (node := form.node(key))}
    declared, used = declared_in(own[_PARAMETERS]) if _PARAMETERS in own else {}, set[str]()
    plain, fields = _read_with(record, declared, used, course)
    cases: list[Case] = []
    notices = list(plain.notices)
    for name, typed in [("", {}), *_changes(own.get(_CASES), declared)]:
        factors = {
            key: value for key, value in typed.items() if isinstance(value, Cell) and FACTOR.fullmatch(value.text)
        }
        values = {key: in_declared_unit(value, declared[key]) for key, value in typed.items() if key not in factors}
        for key, factor in factors.items():
            if key not in fields:
                raise factor.place.error(f"параметр {key} – не число, и умножить его нельзя. Впишите новое значение.")
        task, own_fields = _read_with(record, declared | values, used, course) if values else (plain, fields)
        notices += task.notices
        unknown = None
        if _FIND in own and not (cases and cases[0].unknown and cases[0].unknown.name in typed):
            unknown = _unknown(own[_FIND], declared | values, own_fields, task, used)
        cases.append(Case(name, values, factors, unknown, task))
    if unused := [name for name in declared if name not in used]:
        cure = "Впишите «${0}» на место значения или уберите параметр."
        raise InputError(
            "\n".join(
                f"{declared[name].place}: параметр {name} нигде не использован. {cure.format(name)}" for name in unused
            )
        )
    if len(cases) == 1 and not cases[0].unknown:
        return plain
    return Problem(
        kind=plain.kind,
        source=plain.source,
        notices=tuple(dict.fromkeys(notices)),
        title=plain.title,
        course=course,
        record=record,
        parameters=declared,
        titles={name: field.title for name, field in fields.items()},
        cases=tuple(cases),
    )
