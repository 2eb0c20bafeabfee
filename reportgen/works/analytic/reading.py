"""The keys of the analytic method."""

from dataclasses import replace

from reportgen.hydraulics.pipes import Pipe
from reportgen.inputs.nodes import Cell
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form
from reportgen.works.analytic.task import CataloguePump, Duty
from reportgen.works.common import keys, pumps
from reportgen.works.common.named_pumps import built_in_pumps, read_called_pump, speed_of
from reportgen.works.course import Course, NamedPump
from reportgen.works.title import COMMON

MAX_ITEMS = 30
STATIC = Field("H_st", "статический напор", "18 м", ("Hст",), units.HEAD, "м", (-5e3, 5e3))
FLOW = Field("Q_req", "заданный расход", "8,69 л/с", ("Qз",), units.FLOW, "л/с", (1e-7, 100), (2e-5, 100))
HEAD = Field("H_req", "потребный напор", "40,73 м", ("Hнеоб", "Hпотр"), units.HEAD, "м", (1e-3, 1e4))
PIPES = Field("pipes", "участки трубопровода", "[{l: 450 м, d: 100 мм, delta: 0,5 мм, zeta: 3}]", ("участки",))
PUMPS = Field("pumps", "каталог насосов", "[{name: А, n: 2900, Q: [7.7, 11.1], H: [47, 44.5]}]", ("насосы",))
BORE = keys.diameter("d_throttle", "диаметр задвижки")
SCHEMAS = {
    "analytic": Schema(*COMMON, STATIC, FLOW, HEAD, PIPES, pumps.PUMP, PUMPS, BORE, keys.DENSITY, keys.VISCOSITY)
}

_LENGTH, _DIAMETER = keys.length("l", "длина участка"), keys.diameter("d", "диаметр участка")
_ZETA = Field("zeta", "сумма коэффициентов местных сопротивлений", "3", ("ζ", "Σζ"), limits=(0, 1e6))
_PIPE = Schema(_LENGTH, _DIAMETER, keys.ROUGHNESS, _ZETA)
_NAME, _SPEED = Field("name", "марка насоса", "3К-6А", ("марка",)), keys.speed("n", "частота вращения")
_IMPELLER = replace(keys.diameter("D", "диаметр рабочего колеса"), example="192 мм")
_PUMP = Schema(_NAME, _SPEED, _IMPELLER, *pumps.PUMP_TABLE.fields)


def _pipe(form: Form, viscosity: float) -> Pipe:
    pipe = Pipe(
        form.number(_LENGTH), form.number(_DIAMETER), form.number(keys.ROUGHNESS), form.number(_ZETA, 0), viscosity
    )
    keys.check_roughness(form, pipe.roughness, [pipe.diameter])
    return pipe


def _from_named(named: NamedPump, form: Form) -> CataloguePump:
    name, pump = f"№ {named.number}" if named.number else named.name, named.pump
    points = pump.flows, pump.head.ys, pump.efficiency.ys
    return CataloguePump(name, speed_of(named, form), None, *points, named.number, is_departments=not named.number)


def _own_pump(form: Form, default_name: str) -> CataloguePump | None:
    name, speed, diameter = form.text(_NAME) or default_name, form.number(_SPEED), form.optional(_IMPELLER)
    has_efficiency = form.has(pumps.EFFICIENCIES)
    fields = [pumps.FLOWS, pumps.HEADS, *([pumps.EFFICIENCIES] if has_efficiency else [])]
    columns = pumps.read_points(form, *fields)
    if columns is None:
        return None
    return CataloguePump(name, speed, diameter, columns[0], columns[1], columns[2] if has_efficiency else ())


def _catalogue(form: Form, course: Course) -> list[CataloguePump | None]:
    if form.has(pumps.PUMP) and form.has(PUMPS):
        form.refuse(PUMPS, "задан ещё и pump. Оставьте либо один насос, либо каталог.")
    if isinstance(form.node(pumps.PUMP), Cell):
        return [_from_named(named, form) if (named := read_called_pump(form, course)) else None]
    if one := form.nested(pumps.PUMP, _PUMP):
        return [_own_pump(one, "")]
    several = [_own_pump(each, f"№ {number}") for number, each in enumerate(form.nested_list(PUMPS, _PUMP), 1)]
    return several or [_from_named(named, form) for named in course.pumps or built_in_pumps()]


def read(form: Form, kind: str, course: Course) -> Duty:
    static, flow, head = form.number(STATIC), form.number(FLOW), form.optional(HEAD)
    density, viscosity = (
        form.number(keys.DENSITY, keys.WATER_DENSITY),
        form.number(keys.VISCOSITY, keys.WATER_VISCOSITY),
    )
    pipes, catalogue = [_pipe(pipe, viscosity) for pipe in form.nested_list(PIPES, _PIPE)], _catalogue(form, course)
    if form.has(HEAD) == form.has(PIPES):
        form.fault(form.place(HEAD), "задайте что-то одно: потребный напор H_req или участки трубопровода pipes.")
    if head is not None and head < static:
        form.refuse(HEAD, "потребный напор включает статический и не может быть меньше него. Проверьте H_st.")
    for field, items in ((PIPES, pipes), (PUMPS, catalogue)):
        if form.has(field) and len(items) > MAX_ITEMS:
            form.refuse(field, f"записей больше {MAX_ITEMS}. Оставьте нужные.")
    bore = form.optional(BORE)
    form.close()
    return Duty(
        kind=kind,
        static_head=static,
        flow=flow,
        head=head,
        pipes=tuple(pipes),
        pumps=tuple(filter(None, catalogue)),
        throttle_bore=bore,
        density=density,
        viscosity=viscosity,
    )
