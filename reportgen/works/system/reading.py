"""The keys of an installation."""

import math
import re
from dataclasses import replace

from reportgen.hydraulics import water
from reportgen.hydraulics.friction import ZONE_LIMITS, Law, ZoneLimits
from reportgen.hydraulics.piston import Piston
from reportgen.hydraulics.stations import Station
from reportgen.inputs.nodes import Cell, Record
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form
from reportgen.notation.quantity import Symbol
from reportgen.notation.units import FLOW_UNITS, MASS_FLOW_UNITS, Unit
from reportgen.works.common import keys, pumps
from reportgen.works.common.keys import FRICTION, TEMPERATURE
from reportgen.works.common.motor import MOTOR_FIELDS, MotorData
from reportgen.works.common.pumps import EXTRAPOLATE
from reportgen.works.common.regulation import CHANGE, DIRECTION, read_change
from reportgen.works.common.suction import NPSH, VAPOUR
from reportgen.works.course import Course
from reportgen.works.system.layout_reading import (
    DELIVERY,
    FORK,
    LEVEL,
    SUCTION,
    SUPPLY,
    TANK,
    LayoutReader,
    read_supply,
)
from reportgen.works.system.pump_reading import EFFICIENCY, SPEED, PumpReader
from reportgen.works.system.task import GivenFlow, Installation, Liquid, open_line
from reportgen.works.title import COMMON

_LAWS = keys.LAWS | {"blasius|Блазиус|Блазиуса": Law.BLASIUS, "colebrook|Колбрук|Колбрука": Law.COLEBROOK}
_LIQUID = Field("liquid", "жидкость", "{t: 20}")
_LIQUID_NAME = Field("name", "название жидкости", "масло", ("название",))
_DENSITY, _VISCOSITY = (
    replace(keys.DENSITY, assumed=None),
    replace(keys.VISCOSITY, limits=(1e-8, 1), usual=(1e-8, 1e-2)),
)
_DYNAMIC = Field("mu", "динамическая вязкость", "20 сП", ("μ",), units.DYNAMIC_VISCOSITY, None, (1e-5, 1e3))
_LIQUID_KEYS = Schema(_LIQUID_NAME, TEMPERATURE, _DENSITY, _VISCOSITY, _DYNAMIC, VAPOUR)
_FLOW_UNIT = Field("flow_unit", "единица расхода", "л/мин")
_LIMITS = Field("zone_limits", "границы зон сопротивления", "[10, 500]", limits=(1, 1e4))
_PUMP_LEVEL = replace(LEVEL, key="z_pump", title="отметка оси насоса", example="3 м", aliases=())
_FLOW = Field("Q", "заданный расход", "20 л/с", ("расход",), units.FLOW, "л/с", (1e-7, 100))
_MASS_FLOW = replace(_FLOW, example="72 т/ч", measure=units.MASS_FLOW, limits=(1e-4, 1e5))
_OF_A_PUMP = (SUCTION, _PUMP_LEVEL, EFFICIENCY, SPEED, NPSH, CHANGE, *MOTOR_FIELDS)
SCHEMA = Schema(
    *COMMON,
    *(_FLOW_UNIT, _LIQUID, FRICTION, _LIMITS, keys.ROUGHNESS),
    *(SUPPLY, SUCTION, DELIVERY, TANK, FORK),
    *(pumps.PUMP, _PUMP_LEVEL, _FLOW, EFFICIENCY, SPEED, NPSH, EXTRAPOLATE),
    *(CHANGE, DIRECTION, *MOTOR_FIELDS),
)
SCHEMAS = {"system": SCHEMA}
_WATER_NAME = re.compile(r"\b(?:вода|water)\b", re.IGNORECASE)
_HOT_NAME = re.compile(r"горяч|т[её]пл|грет|кип|сетев|hot|warm|boil|\d", re.IGNORECASE)
_DENSITY_SPREAD, _VISCOSITY_SPREAD = 0.05, 0.35  # how far from water's a liquid with no name may be, as shares


def _liquid(parent: Form) -> Liquid:
    """Water takes from its table whatever is not given. With no `t`, only cold water has a vapour pressure."""
    form = parent.nested(_LIQUID, _LIQUID_KEYS) or Form(Record((), parent.record.place), _LIQUID_KEYS, parent)
    name, stated, vapour = form.text(_LIQUID_NAME), form.optional(TEMPERATURE), form.optional(VAPOUR)
    table = water.water_at(water.USUAL_TEMPERATURE if stated is None or math.isnan(stated) else stated)
    density, viscosity = form.number(_DENSITY, table.density), form.number(_VISCOSITY, table.viscosity)
    if dynamic := form.optional(_DYNAMIC):
        viscosity = dynamic / density
        if form.has(_VISCOSITY):
            form.refuse(_DYNAMIC, "задана ещё и кинематическая вязкость nu. Оставьте одну из двух.")
    has_viscosity = form.has(_VISCOSITY) or form.has(_DYNAMIC)
    liquid = Liquid(name, False, stated, density, viscosity, vapour, dynamic_viscosity=dynamic)
    is_cold = water.is_cold_water(density, viscosity) and not _HOT_NAME.search(name)
    is_near = abs(density / table.density - 1) <= _DENSITY_SPREAD
    is_near &= abs(viscosity / table.viscosity - 1) <= _VISCOSITY_SPREAD
    if not (_WATER_NAME.search(name) if name else is_near or (is_cold and stated is None)):
        form.require(_DENSITY)
        return liquid if has_viscosity else replace(liquid, viscosity=None)
    missing = (*([] if form.has(_DENSITY) else [_DENSITY.key]), *([] if has_viscosity else [_VISCOSITY.key]))
    if stated is not None or is_cold:
        from_table = (*missing, VAPOUR.key) if vapour is None else missing
        vapour = form.number(VAPOUR, table.vapour_pressure)
        return replace(liquid, is_water=True, vapour_pressure=vapour, from_table=from_table)
    if missing:
        parent.remarks.append(
            f"{form.record.place}: температура t не задана, а жидкость не похожа на холодную воду. "
            f"Для {' и '.join(missing)} взято значение воды при 20 °C; если это не так, впишите t или само значение."
        )
    return replace(liquid, is_water=bool(name), from_table=missing)


def _zone_limits(form: Form) -> ZoneLimits:
    limits = form.numbers(_LIMITS) if form.has(_LIMITS) else ZONE_LIMITS
    if len(limits) != 2 or limits[0] >= limits[1]:
        form.refuse(_LIMITS, f"нужны два числа, меньшее и большее, например {_LIMITS.example}.")
        return ZONE_LIMITS
    return limits[0], limits[1]


def _flow_unit(form: Form) -> Unit:
    """The unit of the report. If the file names one, its bare flows are read in it too."""
    text = form.text(_FLOW_UNIT)
    size = units.FLOW.size(text) or 0.0
    unit = next((unit for unit in FLOW_UNITS if math.isclose(unit.size, size)), None)
    if text:
        form.bare_units[units.FLOW] = (unit or FLOW_UNITS[0]).text
    if text and not unit:
        form.refuse(_FLOW_UNIT, f"допустимы: {', '.join(unit.text for unit in FLOW_UNITS)}.")
    return unit or FLOW_UNITS[0]


def _given_flow(form: Form, density: float) -> GivenFlow:
    node, unit, pump = form.node(_FLOW), form.unit(_FLOW), (form.optional(EFFICIENCY), form.optional(SPEED))
    if node is None or units.MASS_FLOW.size(unit) is None:
        return GivenFlow(form.number(_FLOW), *pump)
    entry = Cell(f"{_FLOW.key}, {unit}", node.place), node
    mass = Form(Record((entry,), node.place), Schema(_MASS_FLOW), form).number(_MASS_FLOW)
    shown = next(each for each in MASS_FLOW_UNITS if math.isclose(each.size, units.MASS_FLOW.size(unit) or 0.0))
    return GivenFlow(mass / density, *pump, Symbol("G", shown).given(mass))


def _pump(form: Form, liquid: Liquid, course: Course) -> Station | Piston | GivenFlow | None:
    extrapolate = form.flag(EXTRAPOLATE)
    if form.has(_FLOW) and form.has(pumps.PUMP):
        cure = "Оставьте pump, чтобы найти рабочую точку, или Q, чтобы найти потребный напор."
        form.refuse(_FLOW, f"задан ещё и насос pump, а он сам определяет расход. {cure}")
    elif form.has(_FLOW):
        return _given_flow(form, liquid.density)
    elif form.has(pumps.PUMP):
        for key in filter(form.has, (EFFICIENCY, SPEED)):
            form.refuse(key, "здесь это пишется только при заданном расходе Q. Перенесите значение внутрь pump.")
        return PumpReader(form, extrapolate, course).read()
    else:
        for key in filter(form.has, _OF_A_PUMP):
            cure = "Впишите, например, «pump: 2» или «Q: 20 л/с»; а для самотёка уберите это, оставив трубы в delivery."
            form.refuse(key, f"это относится к насосу, но не заданы ни насос, ни расход. {cure}")
    return None


def read(form: Form, kind: str, course: Course) -> Installation:
    flow_unit, liquid, supply = _flow_unit(form), _liquid(form), read_supply(form)
    pump = _pump(form, liquid, course)
    law, limits = form.choice(FRICTION, _LAWS) or Law.ZONES, _zone_limits(form)
    flow = pump.flow if isinstance(pump, GivenFlow) else None
    written = LayoutReader(form, liquid, law, limits, supply, form.optional(keys.ROUGHNESS), flow).read()
    suction, delivery = map(open_line, written)
    if not form.faults and (suction is None or delivery is None):
        form.fault(form.place(DELIVERY), "перекрыты все пути к резервуарам. Уберите closed хотя бы на одном из них.")
    level, npsh = form.optional(_PUMP_LEVEL), form.optional(NPSH)
    change = read_change(form) if form.has(CHANGE) else None
    motor = MotorData(*map(form.optional, MOTOR_FIELDS))
    form.close()
    return Installation(
        kind=kind,
        liquid=liquid,
        law=law,
        zone_limits=limits,
        supply=supply,
        flow_unit=flow_unit,
        suction=tuple(suction or ()),
        delivery=tuple(delivery or ()),
        written=written,
        pump=pump,
        pump_level=level,
        npsh=npsh,
        change=change or None,
        motor=motor,
        forbids_extrapolation=form.has(EXTRAPOLATE) and not form.flag(EXTRAPOLATE),
    )
