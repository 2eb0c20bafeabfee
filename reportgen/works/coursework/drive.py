"""The coursework's optional section: the motor, the yearly energy and the suction height."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.errors import InputError
from reportgen.hydraulics import drive, formulas
from reportgen.hydraulics.water import water_at
from reportgen.notation import units
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.notation.units import Unit
from reportgen.works import symbols
from reportgen.works.base import Notice, Point
from reportgen.works.coursework import pipework
from reportgen.works.coursework.result import Drive, Similar, Solution, Spill, Suction, Yearly
from reportgen.works.coursework.task import Coursework
from reportgen.works.keys import ATMOSPHERE

MOTOR_EFFICIENCY = 0.88
HOURS = 4000
_DEEP_VACUUM = 50e3  # an absolute pressure below this was more likely meant as a gauge one
_GAUGE = "Если давления избыточные, добавьте в файл варианта «pressure: gauge»."


def _yearly(result: Solution) -> Iterator[Yearly]:
    data = result.task.drive
    transmission = symbols.EFFICIENCY.at("пер").given(data.eta_drive or 1)
    motor = symbols.EFFICIENCY.at("дв").given(data.eta_motor or MOTOR_EFFICIENCY)
    hours = Symbol("T", Unit("ч")).given(data.hours or HOURS)
    tariff = Symbol("c", Unit("руб./(кВт·ч)")).given(data.tariff) if data.tariff else None
    for method in result.methods:
        if method.shaft_power:
            shaft = method.shaft_power.named(symbols.POWER.at("вал"))
            taken = symbols.POWER.at("дв").by(drive.motor_input, shaft, transmission, motor)
            energy = Symbol("W", Unit("кВт·ч")).by(formulas.product, taken, hours)
            cost = Symbol("S", Unit("руб.")).by(formulas.product, tariff, energy) if tariff else None
            yield Yearly(method.name, shaft, taken, energy, cost)


def _vapour(task: Coursework) -> Quantity | None:
    """Water's serves for water alone."""
    symbol = symbols.PRESSURE.at("t")
    if task.drive.Pv is not None:
        return symbol.given(task.drive.Pv)
    return symbol.given(water_at(task.water_temperature).vapour_pressure) if task.is_water else None


def _pressures(result: Solution) -> tuple[Quantity, Quantity | None]:
    """In the supply tank and of the vapour, both absolute."""
    task, pressure, vapour = result.task, result.given.inlet_pressure, _vapour(result.task)
    if task.drive.pressure == "gauge":
        atmosphere = symbols.PRESSURE.at("атм").given(ATMOSPHERE)
        pressure = replace(symbols.PRESSURE.at("абс").by(formulas.total, pressure, atmosphere), exact=True)
    if vapour and (pressure.value < vapour.value or pressure.value <= 0):
        cure = "Проверьте P1 и Pv." if task.drive.pressure == "gauge" else _GAUGE
        text = f"давление {pressure} не может быть абсолютным: оно ниже давления насыщенных паров {vapour}. {cure}"
        raise InputError(str(task.unsolvable(text)))
    return pressure, vapour


def _suction(result: Solution, flow: Quantity, pump_flow: Quantity, speed: Quantity) -> Suction:
    section, npsh = result.sections[0], result.task.drive.npsh_required
    velocity = symbols.VELOCITY.at("1").by(formulas.velocity, flow, section.diameter, si=True)
    loss = pipework.column(section, flow, result.given).loss
    margin = Symbol("h_доп", units.METRE)
    revolutions = Symbol("n_с", Unit("об/с")).by(drive.per_second, speed) if npsh is None else None
    reserve = (
        margin.by(drive.cavitation_reserve, pump_flow, revolutions, si=True) if revolutions else margin.given(npsh or 0)
    )
    pressure, vapour = _pressures(result)
    height = None
    if vapour:
        formula, terms = (drive.suction_height, [velocity]) if revolutions else (drive.suction_height_by_npsh, [])
        operands = pressure, vapour, result.given.density, symbols.G, *terms, loss, reserve
        height = symbols.HEAD.at("вс").by(formula, *operands, si=True)
    return Suction(flow, pump_flow, velocity, loss, revolutions, reserve, height)


def _suctions(result: Solution) -> tuple[Suction, Suction | None]:
    flow, speed, similar, valve = result.operating.point.flow, result.given.speed, result.speed.similar, result.valve
    if result.task.change > 0 and isinstance(similar, Similar):
        flow, speed = result.speed.point.flow, similar.by_flow
    largest = _suction(result, flow, flow, speed)
    if not isinstance(valve, Spill):
        return largest, None
    # The spill returns past the suction line, which then carries less, but the pump itself carries more.
    spilling = _suction(result, valve.point.flow, valve.pump.flow, result.given.speed)
    is_stricter = spilling.height and largest.height and spilling.height.value < largest.height.value - 1e-9
    return largest, spilling if is_stricter else None


def _pump_regime(result: Solution, method: str) -> Point:
    """The pump's own flow and head."""
    if isinstance(spill := {"valve": result.valve, "bypass": result.bypass}.get(method), Spill):
        return spill.pump
    return next(row.point for row in result.methods if row.name == method)


def _warnings(result: Solution, found: Drive) -> Iterator[Notice]:
    if found.motor is None:
        text = f"Установочная мощность {found.installed} больше любой в ряду стандартных двигателей."
        yield Notice("no_motor", text, at="motor")
    if result.task.drive.pressure is None and found.pressure.value < _DEEP_VACUUM:
        text = f"Как абсолютное, давление {found.pressure} означает глубокий вакуум."
        yield Notice("low_pressure", text, _GAUGE, "suction")
    height = (found.spilling or found.suction).height
    if height is None:
        text = "Жидкость – не вода, а давление её насыщенных паров не задано, поэтому высота всасывания не найдена."
        yield Notice("no_vapour_pressure", text, "Впишите его в файл варианта, например «Pv: 500 Па».", "suction")
    elif height.value < 0:
        when = " при открытом клапане" if found.spilling else ""
        text = f"Допустимая высота всасывания{when} отрицательна ({height}): насос нужно ставить ниже уровня жидкости"
        yield Notice("negative_suction", f"{text}, иначе будет кавитация.", at="suction")


def with_drive(result: Solution) -> Solution:
    yearly = tuple(_yearly(result))
    heaviest = max(yearly, key=lambda row: row.shaft.value)
    point = _pump_regime(result, heaviest.method)
    useful = symbols.POWER.at("п").by(
        drive.useful_power, point.flow, point.head, result.given.density, symbols.G, si=True
    )
    reserve = Symbol("β").given(result.task.drive.beta or drive.reserve_factor(heaviest.motor_input.value))
    installed = symbols.POWER.at("уст").by(formulas.product, reserve, heaviest.motor_input)
    rating = drive.standard_motor(installed.value)
    motor = symbols.POWER.given(rating) if rating else None
    found = Drive(heaviest, useful, installed, motor, yearly, *_pressures(result), *_suctions(result))
    return replace(result, drive=found, warnings=(*result.warnings, *_warnings(result, found)))
