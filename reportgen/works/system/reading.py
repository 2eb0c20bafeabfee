"""The keys of an installation."""

import math
import re
from dataclasses import replace

from reportgen.hydraulics import water
from reportgen.hydraulics.friction import ZONE_LIMITS, Law, ZoneLimits
from reportgen.hydraulics.piston import Piston
from reportgen.hydraulics.stations import Station
from reportgen.inputs.nodes import Record
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form
from reportgen.works.common import keys, pumps
from reportgen.works.common.keys import FRICTION, TEMPERATURE
from reportgen.works.common.motor import MOTOR_FIELDS, MotorData
from reportgen.works.common.pumps import EXTRAPOLATE
from reportgen.works.common.regulation import CHANGE, DIRECTION, read_change
from reportgen.works.common.suction import NPSH, VAPOUR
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
from reportgen.works.system.task import GivenFlow, Installation, Liquid
from reportgen.works.title import COMMON

_LAWS = keys.LAWS | {"blasius|Блазиус|Блазиуса": Law.BLASIUS, "colebrook|Колбрук|Колбрука": Law.COLEBROOK}
_LIQUID = Field("liquid", "жидкость", "{t: 20}")
_LIQUID_NAME = Field("name", "название жидкости", "масло", ("название",))
_DENSITY, _VISCOSITY = (
    replace(keys.DENSITY, assumed=None),
    replace(keys.VISCOSITY, limits=(1e-8, 1), usual=(1e-8, 1e-2)),
)
_LIQUID_KEYS = Schema(_LIQUID_NAME, TEMPERATURE, _DENSITY, _VISCOSITY, VAPOUR)
_LIMITS = Field("zone_limits", "границы зон сопротивления", "[10, 500]", limits=(1, 1e4))
_PUMP_LEVEL = replace(LEVEL, key="z_pump", title="отметка оси насоса", example="3 м", aliases=())
_FLOW = Field("Q", "заданный расход", "20 л/с", ("расход",), units.FLOW, "л/с", (1e-7, 100))
SCHEMA = Schema(
    *COMMON,
    *(_LIQUID, FRICTION, _LIMITS, keys.ROUGHNESS),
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
    is_cold = water.is_cold_water(density, viscosity) and not _HOT_NAME.search(name)
    is_near = abs(density / table.density - 1) <= _DENSITY_SPREAD
    is_near &= abs(viscosity / table.viscosity - 1) <= _VISCOSITY_SPREAD
    if not (_WATER_NAME.search(name) if name else is_near or (is_cold and stated is None)):
        form.require(_DENSITY)
        return Liquid(name, False, stated, density, viscosity if form.has(_VISCOSITY) else None, vapour)
    missing = tuple(field.key for field in (_DENSITY, _VISCOSITY) if not form.has(field))
    if stated is not None or is_cold:
        from_table = (*missing, VAPOUR.key) if vapour is None else missing
        return Liquid(name, True, stated, density, viscosity, form.number(VAPOUR, table.vapour_pressure), from_table)
    if missing:
        parent.remarks.append(
            f"{form.record.place}: температура t не задана, а жидкость не похожа на холодную воду. "
            f"Для {' и '.join(missing)} взято значение воды при 20 °C; если это не так, впишите t или само значение."
        )
    return Liquid(name, bool(name), None, density, viscosity, vapour, missing)


def _zone_limits(form: Form) -> ZoneLimits:
    limits = form.numbers(_LIMITS) if form.has(_LIMITS) else ZONE_LIMITS
    if len(limits) != 2 or limits[0] >= limits[1]:
        form.refuse(_LIMITS, f"нужны два числа, меньшее и большее, например {_LIMITS.example}.")
        return ZONE_LIMITS
    return limits[0], limits[1]


def _pump(form: Form) -> Station | Piston | GivenFlow | None:
    extrapolate = form.flag(EXTRAPOLATE)
    if form.has(_FLOW) and form.has(pumps.PUMP):
        cure = "Оставьте pump, чтобы найти рабочую точку, или Q, чтобы найти потребный напор."
        form.refuse(_FLOW, f"задан ещё и насос pump, а он сам определяет расход. {cure}")
    elif form.has(_FLOW):
        return GivenFlow(form.number(_FLOW), form.optional(EFFICIENCY), form.optional(SPEED))
    elif form.has(pumps.PUMP):
        for key in filter(form.has, (EFFICIENCY, SPEED)):
            form.refuse(key, "здесь это пишется только при заданном расходе Q. Перенесите значение внутрь pump.")
        return PumpReader(form, extrapolate).read()
    else:
        form.fault(
            form.place(pumps.PUMP), "не заданы ни насос, ни расход. Впишите, например, «pump: 2» или «Q: 20 л/с»."
        )
    return None


def read(form: Form, kind: str) -> Installation:
    liquid, supply, pump = _liquid(form), read_supply(form), _pump(form)
    law, limits = form.choice(FRICTION, _LAWS) or Law.ZONES, _zone_limits(form)
    flow = pump.flow if isinstance(pump, GivenFlow) else None
    suction, delivery = LayoutReader(form, liquid, law, limits, supply, form.optional(keys.ROUGHNESS), flow).read()
    level, npsh = form.optional(_PUMP_LEVEL), form.optional(NPSH)
    change = read_change(form) if form.has(CHANGE) else None
    motor = MotorData(*map(form.optional, MOTOR_FIELDS))
    form.close()
    assert pump
    return Installation(
        kind=kind,
        liquid=liquid,
        law=law,
        zone_limits=limits,
        supply=supply,
        suction=suction,
        delivery=delivery,
        pump=pump,
        pump_level=level,
        npsh=npsh,
        change=change or None,
        motor=motor,
        forbids_extrapolation=form.has(EXTRAPOLATE) and not form.flag(EXTRAPOLATE),
    )
