"""The keys of a pipeline: pipes, lumped losses, parallel branches, forks and tanks."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from reportgen.hydraulics import formulas
from reportgen.hydraulics.friction import Law, ZoneLimits
from reportgen.hydraulics.pipes import Element, Fork, Parallel, Series
from reportgen.inputs.nodes import Cell, Items, Node, Place, Record, is_blank, quoted
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form
from reportgen.inputs.values.qualifiers import Pressure
from reportgen.works.common import keys
from reportgen.works.system.equations import equation_unit
from reportgen.works.system.fittings import FITTINGS, read_fittings
from reportgen.works.system.task import (
    MAX_NESTING,
    MAX_PIPES,
    ONE_WAY,
    Device,
    Liquid,
    SystemPipe,
    Vessel,
    Waypoint,
    open_line,
    valve_kind,
)

_PIPE_EXAMPLE = "{l: 300 м, d: 120 мм, delta: 0,2 мм}"
SUCTION = Field("suction", "всасывающая линия", f"[{_PIPE_EXAMPLE}]", ("всасывание",))
DELIVERY = Field("delivery", "напорная линия", f"[{_PIPE_EXAMPLE}]", ("нагнетание", "трубопровод"))
SUPPLY = Field("supply", "питающий резервуар", "{z: 0 м, P: 0 кПа}")
TANK = Field("tank", "приёмный резервуар", "{z: 15 м, P: 50 кПа}", ("бак",))
FORK = Field("fork", "разветвление", "[{pipes: […], tank: {z: 10 м}}, {pipes: […], tank: {z: 15 м}}]")
LEVEL = Field("z", "отметка уровня", "15 м", ("отметка",), units.LENGTH, "м", (-9e3, 9e3))
_PRESSURE = keys.pressure("P", "давление над уровнем")
_PARALLEL = Field("parallel", "параллельные ветви", "[[{…}], [{…}]]", ("параллельно",))
_PIPES = Field("pipes", "участки ветви", f"[{_PIPE_EXAMPLE}]", ("участки",))
_NAME = Field("name", "название", "вс", ("имя",))
_LENGTH = replace(keys.length("l", "длина", "ℓ"), limits=(0, 1e6), usual=None)
_DIAMETER = keys.diameter("d", "диаметр")
_FRICTION = Field("lambda", "коэффициент трения", "0,02", ("λ",), limits=(0, 10))
_ZETA = Field("zeta", "сумма коэффициентов местных сопротивлений", "3", ("ζ", "Σζ", "ξ"), limits=(0, 1e6))
_EQUIVALENT = replace(_LENGTH, key="l_eq", title="эквивалентная длина", aliases=("lэкв",))
_LOCAL = Field("local", "доля местных потерь", "10 %", (), units.SHARE, None, (0, 10))
_LOSS = Field("h", "потери напора", "2 м", (), units.HEAD, "м", (0, 5e3))
_AT = Field("at", "расход, при котором заданы потери", "10 л/с", ("при",), units.FLOW, "л/с", (1e-7, 100))
_CONSTANT = Field("S", "сопротивление в формуле h = S·Q²", "5206", limits=(0, 1e15))
_WALL = replace(_DIAMETER, key="wall", title="толщина стенки", example="4 мм", limits=(1e-5, 1), usual=(1e-4, 0.1))
_CLOSED = Field("closed", "участок перекрыт", "true", ("закрыт", "перекрыт"))
_PIPE = Schema(
    _NAME, _LENGTH, _DIAMETER, _WALL, keys.ROUGHNESS, _FRICTION, _ZETA, FITTINGS, _EQUIVALENT, _LOCAL, _CLOSED
)
_RESISTANCE, _WAYPOINT = Schema(_NAME, _CONSTANT), Schema(_NAME, LEVEL)
_OUTER_BY_WALL = re.compile(r"[ø⌀Ø]? ?(\d[\d.,]*) ?[×xхXХ*] ?(\d[\d.,]*)( ?[^\W\d_]*)")
_DEVICE, _VESSEL, _BRANCH = Schema(_NAME, _LOSS, _AT), Schema(LEVEL, _PRESSURE), Schema(_PIPES, TANK, FORK)
# The keys that tell one kind of element from another.
_TELLING = Schema(DELIVERY, _PIPES, _PARALLEL, FORK, _LOSS, _AT, _CONSTANT, _NAME, TANK, LEVEL, _LENGTH)
_LONGEST_NAME = 30
_SUBSCRIPT = re.compile(r"[0-9A-Za-zА-Яа-яЁё]{1,4}")
_TAKEN_SUBSCRIPTS = re.compile(r"[ABАВ][13]?|[mx]|[НБ]\d?|ст|потр|др")  # by the report's own symbols


def _value(record: Record, wanted: Field) -> Node | None:
    """What stands under a key, even if it is blank."""
    values = (value for name, value in record.entries if (named := _TELLING.meaning(name)) and named.field is wanted)
    return next(values, None)


def _items(node: Node | None) -> list[Node]:
    """The items of a list that are not blank. A lone value counts as a list of one."""
    items = [] if node is None else node.nodes if isinstance(node, Items) else [node]
    return [item for item in items if not is_blank(item) or (isinstance(item, Record) and _is_group(item))]


def _is_group(record: Record) -> bool:
    return _value(record, _PARALLEL) is not None or _value(record, FORK) is not None


def _names_in(node: Node) -> Iterator[str]:
    if isinstance(node, Record) and isinstance(name := _value(node, _NAME), Cell):
        yield name.text
    if not isinstance(node, Cell):
        for child in node.nodes if isinstance(node, Items) else (value for _, value in node.entries):
            yield from _names_in(child)


def _tagged(node: Node, tag: str) -> Node:
    """The node with an element's name in all of its places, so that every message about it names it."""
    place = Place(node.place.file, ", ".join(filter(None, (node.place.where, tag))))
    if isinstance(node, Cell):
        return replace(node, place=place)
    if isinstance(node, Items):
        return Items(tuple(_tagged(item, tag) for item in node.nodes), place)
    return Record(tuple((replace(name, place=place), _tagged(value, tag)) for name, value in node.entries), place)


def _with_wall(record: Record) -> Record:
    """A pipe's record in which «d: 108×4 мм» has become `d`, the outer diameter, and `wall`."""
    entries: list[tuple[Cell, Node]] = []
    for name, value in record.entries:
        named = _PIPE.meaning(name)
        if (
            named
            and named.field is _DIAMETER
            and isinstance(value, Cell)
            and (sizes := _OUTER_BY_WALL.fullmatch(value.text))
        ):
            unit = sizes[3].strip() or named.unit or "мм"
            entries.append((name, Cell(f"{sizes[1]} {unit}", value.place)))
            entries.append((Cell(_WALL.key, name.place), Cell(f"{sizes[2]} {unit}", value.place)))
        else:
            entries.append((name, value))
    return replace(record, entries=tuple(entries))


def _joined(parts: Sequence[Element]) -> Element:
    return parts[0] if len(parts) == 1 else Series(*parts)


def _resists(element: Element) -> bool:
    if isinstance(element, SystemPipe):
        return bool(element.zeta or (element.full_length and element.given_friction != 0))
    return bool(element.rated_loss) if isinstance(element, Device) else any(map(_resists, element.parts))


def _vessel(form: Form | None, index: str, default_level: float | None = None) -> Vessel:
    """A tank, with no static head yet."""
    if form is None:
        return Vessel(0.0, index=index, level=0.0, pressure=0.0)
    is_zero = isinstance(cell := form.node(_PRESSURE), Cell) and cell.text == "0"  # which needs no unit
    pressure = 0.0 if is_zero else form.number(_PRESSURE, 0)
    if is_absolute := form.qualifiers(_PRESSURE).pressure is Pressure.ABSOLUTE:
        pressure -= keys.ATMOSPHERE
    if pressure < -keys.ATMOSPHERE:
        form.refuse(_PRESSURE, "вакуум не может быть глубже атмосферного давления. Проверьте число и единицу.")
    return Vessel(
        0.0, index=index, level=form.number(LEVEL, default_level), pressure=pressure, was_absolute=is_absolute
    )


def read_supply(form: Form) -> Vessel:
    return _vessel(form.nested(SUPPLY, _VESSEL), "0", default_level=0)


@dataclass
class LayoutReader:
    """Reads the pipeline. `roughness` is the pipes' default, and `flow` the main line's default for `at`."""

    form: Form
    liquid: Liquid
    law: Law
    zone_limits: ZoneLimits
    supply: Vessel
    roughness: float | None
    flow: float | None
    _written: set[str] = field(default_factory=set)
    _places: dict[str, Place] = field(default_factory=dict)
    _pipes: int = 0
    _devices: int = 0
    _tanks: int = 0
    _waypoints: int = 0

    def read(self) -> tuple[tuple[Element, ...], tuple[Element, ...]]:
        """Return the suction line, and the delivery line with its tank or fork."""
        lines = [self.form.node(line) for line in (SUCTION, DELIVERY, FORK)]
        self._written = {name for line in lines if line for name in _names_in(line)}
        suction = self._line(_items(lines[0]), 0)
        return tuple(suction), tuple(self._to_the_end(self.form, DELIVERY, 0))

    def _identity(self, record: Record, prefix: str, number: int) -> tuple[str, str]:
        """An element's name and subscript. Where its name will not do, its number or the next free one serves."""
        cell = _value(record, _NAME)
        name = cell.text if isinstance(cell, Cell) and not is_blank(cell) else ""
        if len(name) > _LONGEST_NAME:
            self.form.fault(record.place, f"название {quoted(name)} длиннее {_LONGEST_NAME} знаков. Сократите его.")
        if name in self._places:
            first = self._places[name].where
            self.form.fault(record.place, f"название {quoted(name)} уже занято ({first}). Дайте участкам разные.")
        index = name
        if not _SUBSCRIPT.fullmatch(name) or _TAKEN_SUBSCRIPTS.fullmatch(name):
            index = next(free for later in count(number) if (free := f"{prefix}{later}") not in self._written)
            self._written.add(index)
        self._places.setdefault(name or index, record.place)
        return name or index, index

    def _own_form(self, record: Record, schema: Schema, name: str, number: int) -> Form:
        tagged = _tagged(record, f"{'точка' if schema is _WAYPOINT else 'участок'} {quoted(name)}")
        assert isinstance(tagged, Record)
        if number == MAX_PIPES + 1:
            self.form.fault(tagged.place, f"участков больше {MAX_PIPES}. Объедините участки одного диаметра.")
        form = Form(tagged, schema, self.form)
        form.text(_NAME)
        return form

    def _pipe(self, record: Record) -> SystemPipe:
        self._pipes += 1
        name, index = self._identity(record, "", self._pipes)
        form = self._own_form(_with_wall(record), _PIPE, name, self._pipes)
        length, diameter, own_zeta = form.number(_LENGTH), form.number(_DIAMETER), form.number(_ZETA, 0)
        if wall := form.optional(_WALL):
            diameter = float(f"{diameter - 2 * wall:.12g}")
            if diameter <= 0:
                form.refuse(_WALL, "стенка толще радиуса трубы. Пишите наружный диаметр и стенку так: «108×4 мм».")
        roughness = form.number(keys.ROUGHNESS) if form.has(keys.ROUGHNESS) else self.roughness
        keys.check_roughness(form, roughness or 0.0, [diameter])
        fittings = read_fittings(form)
        pipe = SystemPipe(
            length,
            diameter,
            roughness or 0.0,
            own_zeta + sum(fitting.count * fitting.zeta for fitting in fittings),
            self.liquid.viscosity or keys.WATER_VISCOSITY,
            law=self.law,
            zone_limits=self.zone_limits,
            given_friction=form.optional(_FRICTION),
            equivalent_length=form.number(_EQUIVALENT, 0),
            local_share=form.number(_LOCAL, 0),
            one_way=any(valve_kind(title) in ONE_WAY for title in (name, *(each.name for each in fittings))),
            name=name,
            index=index,
            place=str(form.record.place),
            has_roughness=roughness is not None,
            own_zeta=own_zeta,
            fittings=fittings,
            wall=wall,
            closed=form.flag(_CLOSED),
        )
        if self.liquid.viscosity is None and pipe.given_friction is None and pipe.full_length:
            cure = "Добавьте вязкость nu в liquid или задайте участку lambda."
            form.fault(form.record.place, f"коэффициент трения нельзя найти без вязкости жидкости. {cure}")
        return pipe

    def _device(self, record: Record, depth: int) -> Device:
        self._devices += 1
        name, index = self._identity(record, "м", self._devices)
        is_constant = _value(record, _CONSTANT) is not None
        form = self._own_form(record, _RESISTANCE if is_constant else _DEVICE, name, self._devices)
        if is_constant:
            loss, flow = form.number(_CONSTANT), equation_unit(form, _CONSTANT)
        else:
            loss, flow = form.number(_LOSS), form.number(_AT, None if depth else self.flow)
        return Device(loss, flow, one_way=valve_kind(name) in ONE_WAY, name=name, index=index, is_constant=is_constant)

    def _waypoint(self, record: Record) -> Waypoint:
        self._waypoints += 1
        name, index = self._identity(record, "т", self._waypoints)
        form = self._own_form(record, _WAYPOINT, name, self._waypoints)
        return Waypoint(name=name, index=index, level=form.number(LEVEL))

    def _tank(self, form: Form, depth: int) -> Vessel:
        self._tanks += 1
        tank = _vessel(form.nested(TANK, _VESSEL), f"Б{self._tanks}" if depth else "Б")
        weight = self.liquid.density * formulas.GRAVITY
        pressure_head = formulas.piezometric_head(tank.pressure, self.supply.pressure, weight)
        return replace(tank, static_head=tank.level - self.supply.level + pressure_head)

    def _branches(self, node: Node, key: Field, depth: int) -> Sequence[Node]:
        """The branches of a `parallel` or a `fork`; none, with a fault, if they lie too deep."""
        branches = node.nodes if isinstance(node, Items) else ()
        if depth > MAX_NESTING:
            text = f"ветви вложены друг в друга глубже {MAX_NESTING} уровней. Упростите схему."
            self.form.fault(node.place, f"{key.key} ({key.title}): {text}")
            return ()
        if len(branches) < 2:
            self.form.fault(
                node.place, f"{key.key} ({key.title}): нужен список из двух ветвей или более: {key.example}."
            )
        return branches

    def _check_branch(self, parts: Sequence[Element], place: Place, which: str) -> None:
        cut_off = open_line(parts[-1:]) if open_line(parts) is None else None
        if cut_off and len({each.static_head for each in Series(*cut_off).walk() if isinstance(each, Vessel)}) > 1:
            why = "перекрыта, но резервуары за нею соединены друг с другом, а такой переток не рассчитывается"
            self.form.fault(place, f"{which} {why}. Перекройте и ветви к ним.")
        if all(isinstance(part, Vessel | Waypoint) for part in parts):
            self.form.fault(place, f"{which} пуста. Впишите в неё участок, например {_PIPE_EXAMPLE}, или уберите её.")
        elif not self.form.faults and not any(map(_resists, parts)):
            self.form.fault(place, f"{which} не имеет сопротивления. Задайте её участку длину или zeta.")

    def _parallel(self, record: Record, node: Node, depth: int) -> Parallel:
        Form(record, Schema(_PARALLEL), self.form)  # to refuse any other key
        branches = []
        for number, branch in enumerate(self._branches(node, _PARALLEL, depth), 1):
            parts = self._line(_items(branch), depth)
            if parts or not _items(branch):
                self._check_branch(parts, branch.place, f"ветвь {number} в parallel")
            branches.append(_joined(parts))
        return Parallel(*branches)

    def _fork(self, node: Node, depth: int) -> Fork:
        branches = []
        for number, branch in enumerate(self._branches(node, FORK, depth), 1):
            which = f"ветвь {number} в fork"
            if is_blank(branch):
                self._check_branch((), branch.place, which)
            elif not isinstance(branch, Record):
                self.form.fault(
                    branch.place, f"{which} записывается так: {{pipes: {_PIPES.example}, tank: {{z: 10}}}}."
                )
            else:
                parts = self._to_the_end(Form(branch, _BRANCH, self.form), _PIPES, depth)
                self._check_branch(parts, branch.place, which)
                branches.append(_joined(parts))
        return Fork(*branches)

    def _line(self, items: Sequence[Node], depth: int) -> list[Element]:
        parts: list[Element] = []
        for item in items:
            if not isinstance(item, Record):
                self.form.fault(item.place, f"здесь нужен участок в фигурных скобках, например {_PIPE_EXAMPLE}.")
            elif _value(item, FORK) is not None:
                rule = "может стоять только последним в напорной линии или в ветви другого разветвления"
                cure = "Перенесите следующие за ним участки в его ветви; для сходящихся ветвей есть parallel."
                self.form.fault(item.place, f"fork (разветвление) {rule}. {cure}")
            elif _value(item, TANK) is not None:
                self.form.fault(item.place, "tank (приёмный резервуар) пишется не в списке участков, а после него.")
            elif (branches := _value(item, _PARALLEL)) is not None:
                parts.append(self._parallel(item, branches, depth + 1))
            elif any(_value(item, key) is not None for key in (_LOSS, _AT, _CONSTANT)):
                parts.append(self._device(item, depth))
            elif _value(item, LEVEL) is not None and _value(item, _LENGTH) is None:
                parts.append(self._waypoint(item))
            else:
                parts.append(self._pipe(item))
        return parts

    def _to_the_end(self, form: Form, line: Field, depth: int) -> list[Element]:
        """A line's elements, and then its tank or its fork."""
        items, fork = _items(_value(form.record, line)), None
        records = [item for item in items if isinstance(item, Record)]
        if records and records[-1] is items[-1] and (fork := _value(records[-1], FORK)) is not None:
            Form(records[-1], Schema(FORK), form)  # to refuse any other key
            items.pop()
        parts, fork = self._line(items, depth), fork or form.node(FORK)
        if fork is not None:
            if form.has(TANK):
                form.refuse(
                    TANK, "линия кончается разветвлением fork, и резервуары задаются в его ветвях. Уберите tank."
                )
            return [*parts, self._fork(fork, depth + 1)]
        if all(_value(record, FORK) is None for record in records):
            form.require(TANK)
        return [*parts, self._tank(form, depth)]
