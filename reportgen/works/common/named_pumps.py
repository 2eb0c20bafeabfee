"""A department's own pumps: reading them from its file or from a table, and finding one by its name."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.files import read_records
from reportgen.inputs.nodes import Cell, Items, Node, Record, is_blank, listing, quoted
from reportgen.inputs.values.fields import Field, Heading, Named, Schema
from reportgen.inputs.values.form import Form
from reportgen.inputs.values.names import fold
from reportgen.works.common import keys, pumps
from reportgen.works.course import NO_COURSE, Course, NamedPump

LONGEST_NAME = 30
PUMPS = Field("pumps", "насосы кафедры", "{К 20/30: {Q: […], H: […], eta: […]}}", ("насосы",), nested=True)
_NAME = Field("name", "марка насоса", "К 20/30", ("марка", "насос", "тип насоса", "название", "pump"), descriptive=True)
_SPEED = replace(keys.speed("n", "частота вращения"), aliases=("число оборотов",))
_PUMP = Schema(*pumps.PUMP_TABLE.fields, _SPEED, pumps.VALVE)
# A table's columns for the valve's two points, and what each is inside `valve`.
_OF_THE_VALVE = {
    replace(pumps.FLOWS, key="Q_valve", title="расход через клапан", aliases=("Qкл",)): pumps.FLOWS,
    replace(pumps.HEADS, key="H_valve", title="напор клапана", aliases=("Hкл",)): pumps.HEADS,
}
_POWER = re.compile(r"Вт|\bk?W\b")  # a catalogue's column «N, кВт» is not n
_TABLE = Schema(_NAME, *_PUMP.fields, *_OF_THE_VALVE, required=(_NAME, *pumps.PUMP_TABLE.fields), ignored=_POWER)


def _key(name: str) -> str:
    """The same for «К 20/30» and «k20/30», or «Тип 03» and «3»; but what parts two numbers counts, as in «1.5К-6»."""
    name = name.casefold().removeprefix("тип").removeprefix("насос").strip(" №") or name
    name = re.sub(r"^0*(\d+)(?:[.,]0+)?$", r"\1", name)
    name = re.sub(r"(?<=\d)\.(?=\d)", ",", name)
    return fold(re.sub(r"(?<=\d)[\s_:*·\-–]+(?=\d)", "|", name))


def _column(rows: Sequence[Form], field: Field) -> list[tuple[Cell, Named, Node]]:
    """Each row's heading for a field, the heading's meaning, and the value under it."""
    entries = ((name, _TABLE.meaning(name), value) for row in rows for name, value in row.record.entries)
    return [(name, named, value) for name, named, value in entries if named and named.field is field]


def _listed(values: Sequence[Node]) -> Node:
    """A lone cell may hold a whole list."""
    return values[0] if len(values) == 1 else Items(tuple(values), values[0].place)


def _joined(rows: Sequence[Form]) -> Record:
    """One pump's rows as the record that YAML would give."""
    first = rows[0].record
    entries: list[tuple[Cell, Node]] = []
    valve: list[tuple[Cell, Node]] = []
    for field in pumps.PUMP_TABLE.fields:
        if column := _column(rows, field):
            entries.append((column[0][0], _listed([value for *_, value in column])))
    for field in (_SPEED, pumps.VALVE):
        filled = [(name, value) for name, _, value in _column(rows, field) if not is_blank(value)]
        entries += filled[:1]
        if others := [value for _, value in filled if _written(value) != _written(filled[0][1])]:
            cure = "Впишите его один раз, а другому насосу дайте свою марку."
            rows[0].refuse(field, f"в строках этого насоса значение разное. {cure}", others[0])
    for field, inner in _OF_THE_VALVE.items():
        if column := [each for each in _column(rows, field) if not is_blank(each[2])]:
            name, named, _ = column[0]
            valve.append((Heading.of(replace(named, field=inner), name), _listed([value for *_, value in column])))
    if valve:
        entries.append((Cell(pumps.VALVE.key, first.place), replace(first, entries=tuple(valve))))
    return replace(first, entries=tuple(entries))


def _written(node: Node) -> object:
    """A value without its place."""
    if isinstance(node, Cell):
        return node.text
    return tuple(map(_written, node.nodes if isinstance(node, Items) else (value for _, value in node.entries)))


def _check_rising(rows: Sequence[Form]) -> None:
    """A flow that falls back is more likely another pump's, whose name was left out."""
    for above, row in pairwise(rows):
        if row.number(pumps.FLOWS) < above.number(pumps.FLOWS):
            cure = "Впишите марку, если здесь начинается другой насос, или расставьте точки по возрастанию подачи."
            row.refuse(pumps.FLOWS, f"подача меньше, чем в предыдущей точке. {cure}")


def _from_table(path: Path, course: Form) -> Iterator[tuple[Cell, Node]]:
    """Each pump's name and record. A row with no name, or with the name above it, is that pump's next point."""
    contents = read_records(path, _TABLE)
    course.remarks += contents.notices
    groups: list[list[Form]] = []
    for record in contents.records:
        course.faults += record.faults
        row = Form(record, _TABLE, course)
        if groups and row.text(_NAME) in ("", groups[-1][0].text(_NAME)):
            groups[-1].append(row)
        elif row.require(_NAME):
            groups.append([row])
        else:
            return
    for rows in groups:
        _check_rising(rows)
        yield Cell(rows[0].text(_NAME), rows[0].place(_NAME)), _joined(rows)


def _read_all(entries: Sequence[tuple[Cell, Node]], course: Form) -> Iterator[NamedPump]:
    seen: dict[str, Cell] = {}
    for name, node in entries:
        first, called = seen.setdefault(_key(name.text), name), f"насос {quoted(name.text)}"
        if not _key(name.text) or len(name.text) > LONGEST_NAME:
            course.fault(name.place, f"{called}: нужна марка длиной от 1 до {LONGEST_NAME} знаков. Исправьте её.")
        elif first is not name:
            twin = f"{quoted(first.text)} ({first.place.where})"
            course.fault(name.place, f"{called} не отличить от {twin}. Дайте им разные марки или оставьте один.")
        elif not isinstance(node, Record):
            course.fault(name.place, f"{called}: нужна его таблица, {{Q: […], H: […], eta: […], n: 2900}}.")
        else:
            form = Form(node, _PUMP, course)
            pump, speed, valve = pumps.read_pump(form), form.optional(_SPEED), pumps.read_valve(form)
            text = re.sub(r"(?<=\d), (?=\d)", ",", name.text)  # in braces, YAML parts «1,5К-6» at its comma
            yield from [NamedPump(text, pump, speed, valve)] if pump else []


def read_named_pumps(course: Form, folder: Path) -> tuple[tuple[NamedPump, ...], tuple[str, ...]]:
    """Those under `pumps`, and the path of their table if they have one. A path starts from `folder`."""
    node = course.node(PUMPS)
    if isinstance(node, Record):
        return tuple(_read_all(node.entries, course)), ()
    if isinstance(node, Cell) and node.text[0] not in "{[":
        path = folder / node.text.replace("\\", "/")
        try:
            return tuple(_read_all(list(_from_table(path, course)), course)), (str(path),)
        except InputError as error:
            course.fault(node.place, f"таблица насосов: {error}")
    elif node:
        course.refuse(PUMPS, "нужно имя файла с таблицей или по строке на насос: «К 20/30: {Q: […], H: […], …}».")
    return (), ()


def built_in_pumps() -> list[NamedPump]:
    guides = pumps.guide_pumps().values()
    return [NamedPump(str(each.number), each.pump, pumps.GUIDE_SPEED, each.valve, each.number) for each in guides]


def pump_called(name: str, course: Course) -> NamedPump | None:
    """The department's pump of this name, or else the built-in one of this number."""
    key = _key(name)
    return next((each for each in (*course.pumps, *built_in_pumps()) if _key(each.name) == key), None)


def _known(course: Course) -> str:
    if course.pumps:
        names = listing([quoted(each.name) for each in course.pumps])
        return f"такого насоса нет. В файле кафедры есть {names}; встроенные насосы имеют номера от 1 до 7."
    cure = "Укажите номер или таблицу своего насоса."
    if course == NO_COURSE:
        return f"в методических указаниях есть насосы от 1 до 7. {cure} Марки насосов задаёт файл кафедры (--course)."
    return f"встроенные насосы имеют номера от 1 до 7, а в файле кафедры насосов (pumps) нет. {cure}"


def read_called_pump(form: Form, course: Course) -> NamedPump | None:
    """The pump whose name or number stands under `pump`."""
    found = pump_called(form.text(pumps.PUMP), course)
    if found is None:
        form.refuse(pumps.PUMP, _known(course))
    return found


def speed_of(pump: NamedPump, form: Form) -> float:
    """The speed of a pump's table, for a work that cannot do without it."""
    if pump.speed is None:
        text = f"у насоса {quoted(pump.name)} не задана частота вращения. Впишите ему n в файле кафедры."
        form.fault(form.place(pumps.PUMP), text)
    return pump.speed or pumps.GUIDE_SPEED
