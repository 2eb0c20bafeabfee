"""The coursework's optional section: the motor, the yearly energy and the suction height."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.errors import InputError
from reportgen.hydraulics import formulas
from reportgen.hydraulics.water import water_at
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.notation.units import Unit
from reportgen.works.base import Caution, Point
from reportgen.works.common import suction, symbols
from reportgen.works.common.motor import choose_motor, taken_power
from reportgen.works.common.pipe_steps import velocity_in
from reportgen.works.common.regulation import useful_power
from reportgen.works.coursework import pipework
from reportgen.works.coursework.result import Drive, Similar, Solution, Spill, Suction, Yearly
from reportgen.works.coursework.task import Coursework

HOURS = 4000
_DEEP_VACUUM = 50e3  # an absolute pressure below this was more likely meant as a gauge one
_SUFFIXES = {"valve": ".КЛ", "bypass": ".п"}  # of the symbols in the regimes with a spill
_GAUGE = "Если давления избыточные, добавьте в файл варианта «pressure: gauge»."


def _yearly(result: Solution) -> Iterator[Yearly]:
    data = result.task.drive
    hours = Symbol("T", Unit("ч")).given(data.hours or HOURS)
    tariff = Symbol("c", Unit("руб./(кВт·ч)")).given(data.tariff) if data.tariff else None
    for method in result.methods:
        if method.shaft_power:
            shaft = method.shaft_power.named(symbols.POWER.at("вал"))
            taken = taken_power(shaft, data)
            energy = Symbol("W", Unit("кВт·ч")).by(formulas.product, taken, hours)
            cost = Symbol("S", Unit("руб.")).by(formulas.product, tariff, energy) if tariff else None
            yield Yearly(method.name, shaft, taken, energy, cost)


def _vapour(task: Coursework) -> Quantity | None:
    """The vapour pressure: the given one, else water's, or None for another liquid."""
    if task.drive.Pv is not None:
        return suction.VAPOUR_PRESSURE.given(task.drive.Pv)
    return suction.VAPOUR_PRESSURE.given(water_at(task.water_temperature).vapour_pressure) if task.is_water else None


def _pressures(result: Solution) -> tuple[Quantity, Quantity | None]:
    """The absolute pressure in the supply tank, and the vapour pressure."""
    task, pressure, vapour = result.task, result.given.inlet_pressure, _vapour(result.task)
    if task.drive.pressure == "gauge":
        pressure = suction.absolute(pressure, symbols.PRESSURE.at("абс"))
    if vapour and (pressure.value < vapour.value or pressure.value <= 0):
        cure = "Проверьте P1 и Pv." if task.drive.pressure == "gauge" else _GAUGE
        text = f"давление {pressure} не может быть абсолютным: оно ниже давления насыщенных паров {vapour}. {cure}"
        raise InputError(str(task.unsolvable(text)))
    return pressure, vapour


def _suction(result: Solution, method: str, flow: Quantity, pump_flow: Quantity, speed: Quantity) -> Suction:
    section, npsh, suffix = result.sections[0], result.task.drive.npsh_required, _SUFFIXES.get(method, "")
    velocity = velocity_in(f"1{suffix}", flow, section.diameter)
    loss = pipework.column(section, flow, result.given).loss.named(symbols.LOSS.at(f".вс{suffix}"))
    reserve = suction.estimated_reserve(pump_flow, speed, suffix) if npsh is None else suction.makers_reserve(npsh)
    pressure, vapour = _pressures(result)
    terms = result.given.density, velocity, loss, reserve, suffix
    height = suction.allowed_height(pressure, vapour, *terms) if vapour else None
    return Suction(method, flow, pump_flow, velocity, loss, next(iter(reserve.steps), None), reserve.head, height)


def _suctions(result: Solution) -> tuple[Suction, tuple[Suction, ...]]:
    """At the largest flow in the suction line, and in each regime with a spill that allows less height than that.

    A spill returns past the suction line, which then carries less, but the pump itself carries more.
    """
    method, flow, speed, similar = "none", result.operating.point.flow, result.given.speed, result.speed.similar
    if result.task.change > 0 and isinstance(similar, Similar):
        method, flow, speed = "speed", result.speed.point.flow, similar.by_flow
    largest, stricter = _suction(result, method, flow, flow, speed), []
    for method, spill in (("valve", result.valve), ("bypass", result.bypass)):
        if isinstance(spill, Spill):
            own = _suction(result, method, spill.point.flow, spill.pump.flow, result.given.speed)
            if own.height and largest.height and own.height.value < largest.height.value - 1e-9:
                stricter.append(own)
    return largest, tuple(stricter)


def _pump_regime(result: Solution, method: str) -> Point:
    """The pump's own flow and head."""
    if isinstance(spill := {"valve": result.valve, "bypass": result.bypass}.get(method), Spill):
        return spill.pump
    return next(row.point for row in result.methods if row.name == method)


def _warnings(result: Solution, found: Drive) -> Iterator[Caution]:
    if result.task.drive.pressure is None and found.pressure.value < _DEEP_VACUUM:
        text = f"Как абсолютное, давление {found.pressure} означает глубокий вакуум."
        yield Caution("low_pressure", text, _GAUGE, "suction")
    height = found.strictest.height
    if height is None:
        yield suction.no_vapour_pressure("в файл варианта")
    elif height.value < 0:
        yield suction.negative_height(height, " при перепуске" if found.spills else "")


def with_drive(result: Solution) -> Solution:
    yearly = tuple(_yearly(result))
    heaviest = max(yearly, key=lambda row: row.shaft.value)
    point = _pump_regime(result, heaviest.method)
    useful = useful_power("п", point.flow, point.head, result.given.density)
    motor = choose_motor(heaviest.shaft, result.task.drive)
    found = Drive(heaviest, useful, motor.installed, motor.rating, yearly, *_pressures(result), *_suctions(result))
    return replace(result, drive=found, warnings=(*result.warnings, *motor.warnings(), *_warnings(result, found)))
