"""The keys of a pump: a name or a guide's number, a table, a group of pumps, or a piston pump."""

import math
import re
from dataclasses import dataclass, replace

from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.piston import Piston
from reportgen.hydraulics.stations import InParallel, InSeries, Station
from reportgen.inputs.nodes import Cell, Items, Node, Record
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form
from reportgen.works.common import keys, pumps
from reportgen.works.common.named_pumps import LONGEST_NAME, pump_called, read_called_pump
from reportgen.works.common.suction import NPSH
from reportgen.works.course import Course
from reportgen.works.system.equations import efficiency_equation, head_equation, is_equation
from reportgen.works.system.task import MAX_PUMPS, Centrifugal

SPEED = keys.speed("n", "частота вращения")
EFFICIENCY = Field("eta", "КПД", "0,7", ("η",), units.SHARE, None, (0.01, 1))
_NAME = Field("name", "марка насоса", "К 20/30", ("марка",))
_PARALLEL = Field("parallel", "параллельно включённые насосы", "[2, 3]", ("параллельно",))
_SERIES = Field("series", "последовательно включённые насосы", "[2, 3]", ("последовательно",))
_PISTON = Field("piston", "поршневой насос", "{D: 150 мм, S: 300 мм, n: 60, acting: 2, eta_v: 0,95, eta: 0,8}")
_BORE, _STROKE = keys.diameter("D", "диаметр поршня"), keys.diameter("S", "ход поршня")
_ROD = replace(keys.diameter("d_rod", "диаметр штока"), example="40 мм", limits=(0, 10))
_STROKES = replace(SPEED, example="60 об/мин", limits=(0.1, 1e4), usual=(5, 5000))
_ACTING = Field("acting", "кратность действия", "2", limits=(1, 2), whole=True)
_VOLUMETRIC = replace(EFFICIENCY, key="eta_v", title="объёмный КПД", example="0,95", aliases=("ηоб", "ηv"))
_CYLINDERS = Field("cylinders", "число цилиндров", "2", ("цилиндры",), units.COUNT, limits=(1, 12), whole=True)
_PISTON_KEYS = Schema(_BORE, _STROKE, _STROKES, _ACTING, _ROD, _VOLUMETRIC, EFFICIENCY, _CYLINDERS)
_TYPE = Field("type", "тип насоса", "6", ("тип",), whole=True)
# One key, read as a speed or as a share of the table's, by its unit.
_SPEED_OR_SHARE = units.Measure({**units.SPEED.units, "%|проц|процентов": 0.01})
_WORKING_SPEED = Field("speed", "рабочие обороты", "90 %", (), _SPEED_OR_SHARE, "об/мин", (1e-3, 1e5), (100, 30_000))
_RATIOS = 0.1, 3.0
_TABLE_FIELDS = (*pumps.PUMP_TABLE.fields, SPEED, NPSH, _NAME, _TYPE, _WORKING_SPEED)
_PUMP = Schema(*_TABLE_FIELDS, _PARALLEL, _SERIES, _PISTON)


def _piston(form: Form) -> Piston:
    bore, rod, acting = form.number(_BORE), form.number(_ROD, 0), form.number(_ACTING, 1)
    volumetric, efficiency = form.number(_VOLUMETRIC, 1), form.optional(EFFICIENCY)
    if rod >= bore:
        form.refuse(_ROD, "шток должен быть тоньше поршня. Проверьте числа и единицы.")
    if efficiency and efficiency > volumetric:
        form.refuse(EFFICIENCY, "полный КПД включает объёмный и не может быть больше eta_v. Перемножьте их.")
    sides, cylinders = (1 if math.isnan(count) else int(count) for count in (acting, form.number(_CYLINDERS, 1)))
    return Piston(bore, form.number(_STROKE), form.number(_STROKES), sides, rod, volumetric, efficiency, cylinders)


def _at_working_speed(form: Form, pump: Centrifugal) -> Centrifugal:
    """The pump with its curves carried to `speed` by the laws of similarity, if that is given."""
    value = form.optional(_WORKING_SPEED)
    if value is None or math.isnan(value):
        return pump
    is_share = units.SHARE.size(form.unit(_WORKING_SPEED)) is not None
    if not is_share and not pump.speed:
        form.refuse(_WORKING_SPEED, "неизвестны обороты, при которых снята характеристика. Впишите n или долю: «90 %».")
        return pump
    ratio = value if is_share else value / (pump.speed or 1)
    if not _RATIOS[0] <= ratio <= _RATIOS[1]:
        form.refuse(_WORKING_SPEED, "законы подобия применимы от 10 до 300 % номинальных оборотов. Проверьте число.")
        return pump
    if ratio == 1:
        return pump
    carried = replace(pump, head=pump.head.scaled(ratio, ratio**2), efficiency=pump.efficiency.scaled(ratio, 1))
    speed = pump.speed and float(f"{pump.speed * ratio:.12g}")
    return replace(carried, speed=speed, rated=pump, speed_ratio=ratio, is_ratio_given=is_share)


def _by_equations(form: Form) -> tuple[Pchip, Pchip | None] | None:
    """The curves of a pump whose H, η or both are equations. Any list beside them goes with the list of Q."""
    lists = [key for key in (pumps.HEADS, pumps.EFFICIENCIES) if form.has(key) and not is_equation(form, key)]
    lone = form.numbers(pumps.EFFICIENCIES, leading_dash=True) if pumps.EFFICIENCIES in lists else ()
    lists = [key for key in lists if key is pumps.HEADS or len(lone) > 1]
    columns = pumps.read_points(form, pumps.FLOWS, *lists) if lists or form.has(pumps.FLOWS) else [()]
    if columns is None or not form.require(pumps.HEADS):
        return None
    head = Pchip(*columns) if pumps.HEADS in lists else head_equation(form, pumps.HEADS, columns[0])
    if head is None:
        return None
    if is_equation(form, pumps.EFFICIENCIES):
        efficiency = efficiency_equation(form, pumps.EFFICIENCIES, head.xs[0], head.xs[-1])
        return (head, efficiency) if efficiency else None
    if len(lone) > 1:
        return head, Pchip(*columns)
    return head, Pchip(head.xs, lone * len(head.xs)) if lone else None


def _by_table(form: Form) -> tuple[Pchip, Pchip | None] | None:
    """The curves of a pump given by its table. A lone η serves the whole table."""
    efficiencies = form.numbers(pumps.EFFICIENCIES, leading_dash=True) if form.has(pumps.EFFICIENCIES) else ()
    is_a_column = len(efficiencies) > 1
    columns = pumps.read_points(form, pumps.FLOWS, pumps.HEADS, *([pumps.EFFICIENCIES] if is_a_column else []))
    if columns is None:
        return None
    efficiencies = columns[2] if is_a_column else efficiencies * len(columns[0])
    return Pchip(columns[0], columns[1]), Pchip(columns[0], efficiencies) if efficiencies else None


def _members(node: Node | None, course: Course) -> list[Node]:
    if isinstance(node, Cell):  # a comma with no space parts two numbers, unless it is in a name such as «1,5К-6»
        parts = re.split(r"\s*(?:;|,\s)\s*", node.text.strip("[]"))
        names = (name for part in parts for name in ([part] if pump_called(part, course) else part.split(",")))
        return [Cell(name.strip(), node.place) for name in names]
    return list(node.nodes) if isinstance(node, Items) else []


@dataclass
class PumpReader:
    form: Form
    extrapolate: bool
    course: Course
    _count: int = 0

    def read(self) -> Station | Piston | None:
        """The pump, the group or the piston pump; None after a fault."""
        node = self.form.node(pumps.PUMP)
        assert node is not None
        if isinstance(node, Record) and (form := Form(node, _PUMP, self.form)).has(_PISTON):
            self._stands_alone(form, _PISTON)
            sizes = form.nested(_PISTON, _PISTON_KEYS)
            return _piston(sizes) if sizes else None
        station = self._station(node)
        if self._count > MAX_PUMPS:
            self.form.refuse(pumps.PUMP, f"насосов больше {MAX_PUMPS}. Замените часть из них одним, с общей таблицей.")
        return replace(station, index="Н") if isinstance(station, Centrifugal) else station

    def _stands_alone(self, form: Form, key: Field) -> None:
        if others := [other.key for other in _PUMP.fields if other is not key and form.has(other)]:
            form.refuse(key, f"рядом стоит ещё {', '.join(others)}. Данные каждого насоса пишутся в его скобках.")

    def _station(self, node: Node) -> Station | None:
        if isinstance(node, Items):
            cure = "Напишите «{parallel: […]}» или «{series: […]}»."
            self.form.refuse(pumps.PUMP, f"не сказано, как соединены насосы. {cure}", node)
            return None
        if isinstance(node, Cell):
            return self._called(node)
        form = Form(node, _PUMP, self.form)
        if form.has(_PISTON):
            form.refuse(_PISTON, "он рассчитывается только один. Уберите parallel и series или задайте общий расход Q.")
            return None
        key = next((key for key in (_PARALLEL, _SERIES) if form.has(key)), None)
        if key:
            return self._group(form, key)
        pump = self._of_a_type(form) if form.has(_TYPE) else self._own(form)
        return pump and _at_working_speed(form, pump)

    def _group(self, form: Form, key: Field) -> Station | None:
        self._stands_alone(form, key)
        read = [self._station(member) for member in _members(form.node(key), self.course)]
        if len(read) < 2:
            form.refuse(key, f"нужен список из двух насосов или более, например {key.example}.")
        if len(read) < 2 or None in read:
            return None
        kind = InParallel if key is _PARALLEL else InSeries
        members = (each.members if isinstance(each, kind) else (each,) for each in read if each)
        group = kind(tuple(member for several in members for member in several))
        if self._count <= MAX_PUMPS and group.span[0] >= group.span[1]:
            form.refuse(key, "у таблиц этих насосов нет общих режимов. Дополните таблицы или проверьте единицы.")
            return None
        return group

    def _numbered(self, head: Pchip, efficiency: Pchip | None, form: Form | None = None) -> Centrifugal:
        self._count += 1
        return Centrifugal(
            head,
            efficiency or Pchip(head.xs, (1.0,) * len(head.xs)),
            self.extrapolate,
            index=f"Н{self._count}",
            name=form.text(_NAME) if form else "",
            number=None,
            speed=form.optional(SPEED) if form else None,
            npsh=form.optional(NPSH) if form else None,
            has_efficiency=efficiency is not None,
        )

    def _called(self, cell: Cell) -> Centrifugal | None:
        record = Record(((Cell(pumps.PUMP.key, cell.place), cell),), cell.place)
        named = read_called_pump(Form(record, Schema(pumps.PUMP), self.form), self.course)
        if named is None:
            return None
        pump = replace(self._numbered(named.pump.head, named.pump.efficiency), number=named.number, speed=named.speed)
        return pump if named.number else replace(pump, name=named.name, is_departments=True)

    def _of_a_type(self, form: Form) -> Centrifugal | None:
        for key in filter(form.has, (*pumps.PUMP_TABLE.fields, SPEED, _NAME)):
            form.refuse(key, "это уже задано типом насоса. Оставьте type или таблицу; другие обороты задаёт speed.")
        pump = self._called(Cell(form.text(_TYPE), form.place(_TYPE)))
        return pump and replace(pump, npsh=form.optional(NPSH))

    def _own(self, form: Form) -> Centrifugal | None:
        has_equation = is_equation(form, pumps.HEADS) or is_equation(form, pumps.EFFICIENCIES)
        curves = _by_equations(form) if has_equation else _by_table(form)
        if len(form.text(_NAME)) > LONGEST_NAME:
            form.refuse(_NAME, f"текст длиннее {LONGEST_NAME} знаков. Сократите его.")
        if curves and curves[1] and not any(curves[1].ys):
            form.refuse(pumps.EFFICIENCIES, "КПД везде равен нулю. Если он неизвестен, уберите эту строку.")
        return self._numbered(*curves, form) if curves else None
