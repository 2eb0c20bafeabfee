"""The coursework's answers under their public keys, as JSON, as lines for the terminal and as a row of the key."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any, NamedTuple

from reportgen.hydraulics.friction import Law
from reportgen.hydraulics.pump import Missing
from reportgen.hydraulics.water import water_at
from reportgen.notation import numbers
from reportgen.notation.markup import literal
from reportgen.notation.quantity import Quantity, Symbol, scaled, scaled_list, shown
from reportgen.works.base import KeyCells, Point
from reportgen.works.common import symbols
from reportgen.works.common.keys import DENSITY, TEMPERATURE, VISCOSITY
from reportgen.works.common.pumps import GUIDE_SPEED
from reportgen.works.common.regulation import THROTTLE_LOSS
from reportgen.works.coursework.reading import DRIVE, FLOWS, SPEED
from reportgen.works.coursework.result import Drive, Solution
from reportgen.works.coursework.task import BEND_ZETA, BENDS, Coursework


class Answer(NamedTuple):
    symbol: Symbol
    title: str


def _regime(name: str, where: str) -> dict[str, Answer]:
    return {
        f"Q_{name}": Answer(symbols.FLOW.at(name), f"расход {where}"),
        f"H_{name}": Answer(symbols.HEAD.at(name), f"напор {where}"),
        f"eta_{name}": Answer(symbols.EFFICIENCY.at(name), f"КПД {where}"),
        f"N_{name}": Answer(symbols.POWER.at(name), f"мощность {where}"),
    }


# In the order of the calculation.
ANSWERS = {
    "H_p": Answer(symbols.HEAD.at("П"), "пьезометрический напор"),
    "H_st": Answer(symbols.HEAD.at("ст"), "статический напор"),
    **_regime("A", "в рабочей точке"),
    "Q_2": Answer(symbols.FLOW.at("2"), "расход на участке 2"),
    "Q_3": Answer(symbols.FLOW.at("3"), "расход на участке 3"),
    **_regime("A1", "с дросселем"),
    "h_throttle": Answer(THROTTLE_LOSS, "потери в дросселе"),
    **_regime("A2", "с клапаном"),
    "Q_valve": Answer(symbols.FLOW.at("КЛ"), "расход через клапан"),
    "N_A2_shaft": Answer(symbols.POWER.at("вал2"), "мощность на валу с клапаном"),
    **_regime("A3", "при новых оборотах"),
    "C": Answer(symbols.SIMILARITY, "постоянная параболы"),
    "Q_B": Answer(symbols.FLOW.at("B"), "расход в точке B"),
    "H_B": Answer(symbols.HEAD.at("B"), "напор в точке B"),
    "n_x": Answer(symbols.SPEED.at("x"), "новое число оборотов"),
    "N_A3_shaft": Answer(symbols.POWER.at("вал3"), "мощность на валу при новых оборотах"),
    "Q_bypass": Answer(symbols.FLOW.at("п"), "перепускаемый расход"),
    "N_bypass_shaft": Answer(symbols.POWER.at("вал.п"), "мощность на валу при перепуске"),
}
_KEY_PARTS = {
    "Рабочая точка и дросселирование": "H_p H_st Q_A H_A eta_A N_A Q_2 Q_3 Q_A1 H_A1 eta_A1 N_A1",
    "Регулирование клапаном и числом оборотов": (
        "Q_A2 H_A2 eta_A2 N_A2 N_A2_shaft Q_A3 H_A3 eta_A3 N_A3 N_A3_shaft C Q_B H_B n_x"
    ),
}
_WITHOUT_A_VALVE = "Клапан: не задан, и этот способ не рассчитывается"
Rows = list[dict[str, float | None]]


def _point(name: str, point: Point) -> dict[str, Quantity | None]:
    return {f"Q_{name}": point.flow, f"H_{name}": point.head, f"eta_{name}": point.efficiency, f"N_{name}": point.power}


def quantities(result: Solution) -> dict[str, Quantity | None]:
    """Every key of `ANSWERS`, in its order."""
    throttle, valve, similar, bypass = result.throttle, result.valve, result.speed.similar, result.bypass
    _, second, third = result.operating.sections
    values: dict[str, Quantity | None] = dict.fromkeys(ANSWERS)
    values |= {"H_p": result.statics.piezometric, "H_st": result.statics.head}
    values |= _point("A", result.operating.point) | {"Q_2": second.flow, "Q_3": third.flow}
    values |= _point("A3", result.speed.point) | {"C": result.speed.constant}
    if not isinstance(throttle, Missing):
        values |= _point("A1", throttle.point) | {"h_throttle": throttle.loss}
    if not isinstance(valve, Missing):
        values |= _point("A2", valve.point) | {"Q_valve": valve.spilled, "N_A2_shaft": valve.pump.power}
    if not isinstance(similar, Missing):
        values |= {"Q_B": similar.point.flow, "H_B": similar.point.head}
        values |= {"n_x": similar.by_flow, "N_A3_shaft": similar.shaft_power}
    if not isinstance(bypass, Missing):
        values |= {"Q_bypass": bypass.spilled, "N_bypass_shaft": bypass.pump.power}
    return values


def answers(result: Solution) -> dict[str, float | None]:
    return {key: shown(quantity) for key, quantity in quantities(result).items()}


def _optional_inputs(task: Coursework) -> dict[str, Any]:
    """The optional keys that are not at their defaults, with their values."""
    drive = asdict(task.drive) | {"Pv": task.drive.Pv and task.drive.Pv / 1e3}
    water = water_at(task.water_temperature)
    values_and_defaults: dict[str, tuple[object, object]] = {
        **{f"bends{number}": (section.bends, BENDS) for number, section in enumerate(task.sections, 1)},
        "zeta": (task.bend_zeta, BEND_ZETA),
        "t": (task.temperature, None),
        "rho": (task.density, water.density),
        "nu": (task.viscosity, water.viscosity),
        "friction": (task.law.value, Law.ALTSHUL),
        "n": (task.speed, GUIDE_SPEED),
        "flows": (scaled_list(1e3, *task.flows), []),
        "extrapolate": (task.pump.extrapolate, False),
        **{key: (value, None) for key, value in drive.items()},
    }
    return {key: value for key, (value, default) in values_and_defaults.items() if value != default}


def inputs(task: Coursework) -> dict[str, Any]:
    """The JSON `input`: m, mm, kPa, l/s, with `m` signed."""
    own_pump = {
        "Q": scaled_list(1e3, *task.pump.flows),
        "H": list(task.pump.head.ys),
        "eta": scaled_list(100, *task.pump.efficiency.ys),
    }
    values: dict[str, Any] = {"pump": task.pump_number or own_pump}
    for number, section in enumerate(task.sections, 1):
        values |= {f"l{number}": section.length, f"d{number}": scaled(1e3, section.diameter)}
    values |= {
        "delta": scaled(1e3, task.roughness),
        "Hg": task.lift,
        "P1": scaled(1e-3, task.inlet_pressure),
        "P2": scaled(1e-3, task.outlet_pressure),
        "m": task.change,
    }
    if task.valve and not task.guide_valve:
        values["valve"] = {"Q": scaled_list(1e3, *task.valve.flows), "H": list(task.valve.heads)}
    return values | _optional_inputs(task)


def _rows(items: Iterable[object], attributes: dict[str, str]) -> Rows:
    """A table for JSON. `attributes` gives, for each of its keys, the attribute of an item that holds the value."""
    return [{key: shown(getattr(item, name)) for key, name in attributes.items()} for item in items]


def _tables(result: Solution) -> dict[str, Rows]:
    of_a_section = {"Q": "flow", "Re": "reynolds", "lambda": "friction", "hW": "loss"}
    of_the_system = {"Q": "flow", "hW1": "suction", "hW23": "branches", "hW": "total", "h_eq": "needed", "H": "pump"}
    return {
        **{f"table{section.number}": _rows(section.columns, of_a_section) for section in result.sections},
        "parallel": _rows(result.parallel, {"hW": "loss", "Q_2": "second", "Q_3": "third", "Q": "both"}),
        "system": _rows(result.sums, of_the_system),
        "valve": _rows(result.valve_table, {"H": "head", "Q_pump": "pump", "Q_valve": "valve", "Q": "net"}),
        "parabola": [{"Q": flow.shown, "H": head.shown} for flow, head in result.speed.parabola],
    }


def _drive(drive: Drive) -> dict[str, Any]:
    stricter = {spill.method: spill.height for spill in drive.spills}
    values = {
        "N_useful": drive.useful,
        "N_shaft": drive.heaviest.shaft,
        "N_motor_input": drive.heaviest.motor_input,
        "beta": drive.installed.operands[0],
        "N_installed": drive.installed,
        "N_motor": drive.motor,
        "Q_suction": drive.suction.flow,
        "h_reserve": drive.suction.reserve,
        "H_suction": drive.suction.height,
        "H_suction_valve": stricter.get("valve"),
        "H_suction_bypass": stricter.get("bypass"),
    }
    return {
        **{key: shown(value) for key, value in values.items()},
        "energy": {row.method: row.energy.shown for row in drive.yearly},
        "cost": {row.method: shown(row.cost) for row in drive.yearly},
    }


def details(result: Solution) -> dict[str, Any]:
    extended = {"drive": _drive(result.drive)} if result.drive else {}
    named = {"pump": result.task.pump_name} if result.task.pump_name else {}
    return {"input": inputs(result.task), **named, "tables": _tables(result), **extended}


def _own_machines(result: Solution) -> list[str]:
    task, given = result.task, result.given
    tables: dict[str, Iterable[Iterable[Quantity]]] = {} if task.pump_number else {"Насос": given.pump}
    tables |= {} if task.guide_valve else {"Клапан": given.valve}
    return [
        f"{name}: " + ("; ".join(" / ".join(value.amount for value in point) for point in table) or "не задан")
        for name, table in tables.items()
    ]


def understood(result: Solution) -> list[str]:
    task, given = result.task, result.given
    called = task.pump_number or literal(task.pump_name)
    pump = f"насос {called}" if called else "свой насос"
    sizes = "; ".join(f"{section.length}, {section.diameter}" for section in result.sections)
    scale = {"gauge": " (избыточные)", "absolute": " (абсолютные)"}.get(task.drive.pressure or "", "")
    change = given.change.symbol.given(task.change)
    units = {field.key: field.unit or "" for field in (*DRIVE, FLOWS, DENSITY, VISCOSITY, SPEED, TEMPERATURE)} | {
        "Pv": "кПа"
    }
    optional = [
        f"{literal(key)} = {_in_words(value)} {units.get(key, '')}".strip()
        for key, value in _optional_inputs(task).items()
        if key != "pressure"
    ]
    return [
        f"{pump}; {sizes}",
        f"{given.roughness}; {given.lift}; {given.inlet_pressure}, {given.outlet_pressure}{scale}; {change}",
        *(["; ".join(optional)] if optional else []),
        *_own_machines(result),
    ]


def _in_words(value: object) -> str:
    if isinstance(value, list):
        return "; ".join(map(_in_words, value))
    if isinstance(value, bool):
        return "да"
    return numbers.given(value) if isinstance(value, int | float) else str(value)


def _change_line(result: Solution) -> str:
    if not result.task.change:
        return "Расход не изменяется: m = 0"
    verb = "уменьшается" if result.task.change < 0 else "увеличивается"
    return f"Расход {verb} на {result.given.change.amount}"


def _drive_lines(drive: Drive) -> list[str]:
    motor = f"; двигатель {drive.motor.amount}" if drive.motor else ""
    height = drive.strictest.height or "не найдена (см. предупреждение)"
    return [f"Привод: {drive.installed}{motor}", f"Допустимая высота всасывания: {height}"]


def lines(result: Solution) -> list[str]:
    values = quantities(result)

    def line(title: str, *keys: str) -> str:
        statements = [quantity.statement for key in keys if (quantity := values[key])]
        return f"{title}: {'; '.join(statements) or 'точки нет (см. предупреждение)'}"

    return [
        line("Статический напор", "H_p", "H_st"),
        line("Рабочая точка", "Q_A", "H_A", "eta_A", "N_A"),
        _change_line(result),
        line("Дроссель", "Q_A1", "H_A1", "eta_A1", "N_A1"),
        line("Клапан", "Q_A2", "H_A2", "eta_A2", "N_A2") if result.task.valve else _WITHOUT_A_VALVE,
        line("Обороты", "Q_A3", "H_A3", "eta_A3", "N_A3", "n_x"),
        *(_drive_lines(result.drive) if result.drive else ()),
    ]


def given_cells(result: Solution) -> KeyCells:
    """The variant's row. As on a task sheet, m is a reduction unless it has a plus."""
    given, task = result.given, result.task
    pump = Symbol("Насос")
    sizes = [size for section in result.sections for size in (section.length, section.diameter)]
    values = [*sizes, given.roughness, given.lift, given.inlet_pressure, given.outlet_pressure]
    return [
        (pump, pump.given(task.pump_number) if task.pump_number else task.pump_name or "свой"),
        *((value.symbol, value) for value in values),
        (given.change.symbol, f"+{given.change.number}" if task.change > 0 else given.change),
    ]


def key_row(result: Solution) -> dict[str, KeyCells]:
    values = quantities(result)
    parts = {"Исходные данные": given_cells(result)}
    for title, keys in _KEY_PARTS.items():
        parts[title] = [(ANSWERS[key].symbol, values[key]) for key in keys.split()]
    return parts
