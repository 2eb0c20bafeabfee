"""An installation's answers as JSON, as lines for the terminal and as a row of the key."""

from collections.abc import Sequence
from typing import Any

from reportgen.hydraulics.pipes import Element, Fork, Parallel, Series
from reportgen.hydraulics.piston import Piston
from reportgen.hydraulics.stations import InParallel, InSeries, Station
from reportgen.hydraulics.water import USUAL_TEMPERATURE
from reportgen.notation import numbers
from reportgen.notation.markup import literal
from reportgen.notation.quantity import Quantity, Symbol, scaled, scaled_list, shown
from reportgen.works.base import KeyCells, Point
from reportgen.works.common import suction, symbols
from reportgen.works.common.regulation import THROTTLE_LOSS
from reportgen.works.system.result import Gauged, SectionTable, Solution, SpeedControl, ThrottleControl
from reportgen.works.system.task import Centrifugal, Device, GivenFlow, Installation, SystemPipe, Vessel, Waypoint

_OPERATING = {
    "Q_A": symbols.FLOW.at("A"),
    "H_A": symbols.HEAD.at("A"),
    "N_useful": symbols.POWER.at("п"),
    "eta_A": symbols.EFFICIENCY.at("A"),
    "N_A": symbols.POWER.at("A"),
}
_SUCTION = {"p_inlet": symbols.PRESSURE.at("вх"), "p_outlet": symbols.PRESSURE.at("вых"), "H_suction": suction.HEIGHT}
_THROTTLE = {
    "Q_A1": symbols.FLOW.at("A1"),
    "H_A1": symbols.HEAD.at("A1"),
    "N_A1": symbols.POWER.at("A1"),
    "h_throttle": THROTTLE_LOSS,
}
_SPEED = {"H_A3": symbols.HEAD.at("A3"), "N_A3": symbols.POWER.at("A3"), "n_x": symbols.SPEED.at("x")}
_KEY_COLUMNS = 10
_LINES = {"Рабочая точка": _OPERATING, "Вход и выход насоса": _SUCTION, "Дроссель": _THROTTLE, "Обороты": _SPEED}


def _quantities(result: Solution) -> dict[str, Quantity | None]:
    point, regulation = result.operating.point, result.regulation
    found: dict[str, Quantity | None] = dict.fromkeys(key for keys in _LINES.values() for key in keys)
    found |= zip(
        _OPERATING, (point.flow, point.head, result.operating.useful, point.efficiency, point.power), strict=True
    )
    if result.task.pump is None:
        found["H_A"] = None
    found |= zip(_SUCTION, (port.pressure for port in result.ports), strict=False)
    found["H_suction"] = result.intake.height if result.intake else None
    if regulation is None:
        return found
    found["H_A3"] = regulation.point.head
    if isinstance(throttle := regulation.throttle, ThrottleControl):
        point = throttle.regime.point
        found |= zip(_THROTTLE, (point.flow, point.head, point.power, throttle.loss), strict=True)
    if isinstance(speed := regulation.speed, SpeedControl):
        found["N_A3"] = speed.power
        found["n_x"] = speed.speed
    return found


def answers(result: Solution) -> dict[str, float | None]:
    return {key: shown(value) for key, value in _quantities(result).items()}


def _stated(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _tank_input(tank: Vessel) -> dict[str, float]:
    return {"z": tank.level, "P": scaled(1e-3, tank.pressure)}


def _pipe_input(pipe: SystemPipe) -> dict[str, Any]:
    return _stated(
        name=pipe.name,
        l=pipe.length,
        d=scaled(1e3, pipe.diameter),
        delta=scaled(1e3, pipe.roughness) if pipe.has_roughness else None,
        zeta=pipe.own_zeta,
        fittings={each.name: {"count": each.count, "zeta": each.zeta} for each in pipe.fittings} or None,
        l_eq=pipe.equivalent_length or None,
        local=scaled(100, pipe.local_share) or None,
        closed=pipe.closed or None,
        **{"lambda": pipe.given_friction},
    )


def _parts(branch: Element) -> Sequence[Element]:
    return branch.parts if isinstance(branch, Series) else [branch]


def _element_input(element: Element) -> dict[str, Any]:
    if isinstance(element, SystemPipe):
        return _pipe_input(element)
    if isinstance(element, Waypoint):
        return {"name": element.name, "z": element.level}
    if isinstance(element, Device):
        return {"name": element.name, "h": element.rated_loss, "at": scaled(1e3, element.rated_flow)}
    if isinstance(element, Parallel):
        return {"parallel": [list(map(_element_input, _parts(branch))) for branch in element.parts]}
    assert isinstance(element, Fork)
    return {"fork": [_line_input("pipes", _parts(branch)) for branch in element.parts]}


def _line_input(key: str, parts: Sequence[Element]) -> dict[str, Any]:
    if isinstance(end := parts[-1], Vessel):
        return {key: list(map(_element_input, parts[:-1])), "tank": _tank_input(end)}
    return {key: list(map(_element_input, parts))}


def _station_input(station: Station) -> Any:
    if isinstance(station, InSeries | InParallel):
        return {"series" if isinstance(station, InSeries) else "parallel": list(map(_station_input, station.members))}
    assert isinstance(station, Centrifugal)
    rated = station.rated or station
    own = _stated(speed=station.rated and f"{scaled(100, station.speed_ratio):g} %", npsh_required=station.npsh)
    if station.number:
        return {"type": station.number, **own} if own else station.number
    efficiencies = scaled_list(100, *map(rated.efficiency, rated.flows)) if station.has_efficiency else None
    table = {"Q": scaled_list(1e3, *rated.flows), "H": list(rated.head.ys), "eta": efficiencies}
    return _stated(name=station.name or None, **table, n=rated.speed) | own


def _pump_input(pump: Station | Piston | GivenFlow | None) -> dict[str, Any]:
    if pump is None:
        return {}
    if isinstance(pump, GivenFlow):
        return _stated(Q=scaled(1e3, pump.flow), eta=pump.efficiency, n=pump.speed)
    if isinstance(pump, Piston):
        bore, stroke, rod = scaled_list(1e3, pump.bore, pump.stroke, pump.rod)
        sizes = _stated(D=bore, S=stroke, n=pump.speed, acting=pump.acting, d_rod=rod)
        sizes |= {"cylinders": pump.cylinders} if pump.cylinders > 1 else {}
        return {"pump": {"piston": sizes | _stated(eta_v=pump.volumetric, eta=pump.efficiency)}}
    return {"pump": _station_input(pump)}


def _inputs(task: Installation) -> dict[str, Any]:
    liquid, vapour = task.liquid, task.liquid.vapour_pressure
    temperature = USUAL_TEMPERATURE if liquid.is_taken_as_cold else liquid.temperature
    properties = {"rho": liquid.density, "nu": liquid.viscosity, "Pv": vapour and scaled(1e-3, vapour)}
    return _stated(
        liquid=_stated(name=liquid.name or None, t=temperature, **properties),
        friction=task.law,
        zone_limits=list(task.zone_limits),
        supply=_tank_input(task.supply),
        suction=list(map(_element_input, task.written[0])),
        z_pump=task.pump_level,
        **_pump_input(task.pump),
        npsh_required=task.npsh,
        **_line_input("delivery", task.written[1]),
        m=task.change,
    )


def _pipe_row(section: SectionTable) -> dict[str, float | None]:
    actual = section.actual
    values = section.flow, actual.velocity, actual.reynolds, actual.friction, actual.loss
    return dict(zip(("Q", "v", "Re", "lambda", "hW"), map(shown, values), strict=True))


def _pump_row(point: Point, shut: bool = False) -> dict[str, float | None]:
    power = 0.0 if shut else shown(point.power)
    return {"Q": shown(point.flow), "H": point.head.shown, "eta": shown(point.efficiency), "N": power}


def _point_row(gauged: Gauged) -> dict[str, float | None]:
    return {"z": gauged.point.level, "p": shown(gauged.state.pressure) if gauged.state else None}


def details(result: Solution) -> dict[str, Any]:
    pumps = [_pump_row(each.point, each.shut) for each in result.operating.pumps]
    return {
        "input": _inputs(result.task),
        "pipes": {section.element.name: _pipe_row(section) for section in result.pipework.all_sections},
        "points": {each.point.name: _point_row(each) for each in result.points},
        "pumps": pumps or ([_pump_row(result.operating.point)] if result.task.pump else []),
        "H_suction_limit": shown(result.intake.limit) if result.intake else None,
        "motors": {index: shown(drive.motor.rating) for drive in result.drives for index in drive.indices},
    }


def _joined(*values: object) -> str:
    return "; ".join(str(value) for value in values if value)


def _understood_section(section: SectionTable, flow: Symbol) -> str:
    element, sizes = section.element, section.sizes
    if isinstance(element, Device):
        values = f"{symbols.LOSS.given(element.rated_loss)} при {flow.given(element.rated_flow)}"
    else:
        assert sizes
        friction = sizes.friction or (element.has_roughness and sizes.roughness)
        longer = sizes.full_length is not sizes.length and sizes.full_length
        values = _joined(sizes.length, sizes.diameter, friction, sizes.zeta, longer, element.closed and "перекрыт")
    return f"участок {literal(element.name)}: {values}"


def _understood_pumps(result: Solution) -> list[str]:
    if delivery := result.delivery:
        sizes = (area.operands[0] for area in delivery.areas)
        return [f"поршневой насос: {_joined(*sizes, delivery.stroke, delivery.speed, delivery.flow.operands[0])}"]
    lines = []
    for pump in (each.pump for each in result.operating.pumps):
        points = next(table.points for table in result.pump_tables if pump in table.pumps)
        table = _joined(*(f"{flow.amount} / {head.amount}" for flow, head, _ in points if flow and head))
        speed = f"; обороты {numbers.given(100 * pump.speed_ratio)} % номинальных" if pump.rated else ""
        name = f" ({literal(pump.name)})" if pump.is_departments else ""
        lines.append(f"насос {pump.index}{name}: " + (f"тип {pump.number}" if pump.number else table) + speed)
    if result.task.pump is None:
        return ["насос и расход не заданы: жидкость идёт самотёком"]
    return lines or [f"заданный расход {result.operating.point.flow.amount}"]


def understood(result: Solution) -> list[str]:
    given, change = result.given, result.task.change
    levels = (value for tank in (given.supply, *given.tanks, *given.cut_off) for value in (tank.level, tank.pressure))
    way = (
        [f"{'увеличение' if change > 0 else 'уменьшение'} расхода на {numbers.given(abs(change))} %"] if change else []
    )
    return [
        _joined(given.density, given.viscosity, given.vapour)
        + (" (принята холодная вода, 20 °C)" if result.task.liquid.is_taken_as_cold else ""),
        _joined(*levels, given.pump_level) + " (давления избыточные)",
        *(_understood_section(each, given.flow) for each in result.pipework.all_sections),
        *(f"точка {literal(each.point.name)}: {each.level}" for each in result.points),
        *_understood_pumps(result),
        *way,
    ]


def _branch_flows(result: Solution) -> list[Quantity]:
    """Of the sections that stand in a branch, closed ones included."""
    main_line = [element for line in result.task.written for element in line]
    return [each.flow for each in result.pipework.all_sections if each.element not in main_line]


def lines(result: Solution) -> list[str]:
    values, pumps = _quantities(result) | {"H_suction": None}, result.operating.pumps
    written = {title: _joined(*(values[key] for key in keys)) for title, keys in _LINES.items()}
    if result.regulation and isinstance(speed := result.regulation.speed, SpeedControl) and not speed.speed:
        written["Отношение новых оборотов к прежним"] = speed.ratio.number
        written["Новые обороты насосов"] = _joined(*speed.speeds.values())
    if result.task.pump is None:
        written = {"Расход самотёком": written["Рабочая точка"]}
    written["Расходы в ветвях"] = _joined(*_branch_flows(result))
    for gauged in result.points:
        written[f"Точка {literal(gauged.point.name)}"] = _joined(gauged.state and gauged.state.pressure)
    for each in pumps if len(pumps) > 1 else ():
        written[f"Насос {each.pump.index}"] = _joined(each.point.flow, each.point.head, each.point.power)
    written["Допустимая высота всасывания"] = _joined(result.intake and result.intake.allowed)
    for drive in result.drives:
        whose = f" ({', '.join(drive.indices)})" if len(pumps) > 1 else ""
        written[f"Двигатель{whose}"] = _joined(drive.motor.rating)
    return [f"{title}: {text}" for title, text in written.items() if text]


def key_row(result: Solution) -> dict[str, KeyCells]:
    values = _quantities(result) | {"H_suction": result.intake.allowed if result.intake else None}
    parts = (
        {"Установка: рабочая точка": _OPERATING | _SUCTION} if result.task.pump else {"Самотёк": {"Q_A": symbols.FLOW}}
    )
    if result.regulation:
        parts["Установка: регулирование"] = _THROTTLE | _SPEED
    symbols_in_use = {key: result.task.flow.at(key[2:]) for key in ("Q_A", "Q_A1")}
    row: dict[str, KeyCells] = {
        title: [(symbols_in_use.get(key, symbol), values[key]) for key, symbol in keys.items()]
        for title, keys in parts.items()
    }
    pumps = [each.pump for each in result.operating.pumps]
    if any(pump.is_departments for pump in pumps):
        names = "; ".join(pump.name or str(pump.number or "свой") for pump in pumps)
        row["Установка: рабочая точка"].insert(0, (Symbol("Насос"), names))
    others = [*_branch_flows(result), *(each.state.pressure for each in result.points if each.state)]
    for start in range(0, len(others), _KEY_COLUMNS):
        title = "Ветви и точки" + (f", часть {start // _KEY_COLUMNS + 1}" if start else "")
        row[title] = [(each.symbol, each) for each in others[start : start + _KEY_COLUMNS]]
    return row
