"""The coursework's answers under their public keys, and as lines for the terminal."""

from typing import TYPE_CHECKING, NamedTuple

from reportgen.hydraulics.pump import Missing
from reportgen.notation.quantity import Quantity, Symbol, shown
from reportgen.notation.units import METRE
from reportgen.works import symbols as s
from reportgen.works.base import KeyCells, Point

if TYPE_CHECKING:
    from reportgen.works.coursework.result import Solution


class Answer(NamedTuple):
    symbol: Symbol
    title: str


def _regime(name: str, where: str) -> dict[str, Answer]:
    parts = ("Q", s.FLOW, "расход"), ("H", s.HEAD, "напор"), ("eta", s.EFFICIENCY, "КПД"), ("N", s.POWER, "мощность")
    return {f"{key}_{name}": Answer(symbol.at(name), f"{title} {where}") for key, symbol, title in parts}


# In the order of the calculation.
ANSWERS = {
    "H_p": Answer(s.HEAD.at("П"), "пьезометрический напор"),
    "H_st": Answer(s.HEAD.at("ст"), "статический напор"),
    **_regime("A", "в рабочей точке"),
    "Q_2": Answer(s.FLOW.at("2"), "расход на участке 2"),
    "Q_3": Answer(s.FLOW.at("3"), "расход на участке 3"),
    **_regime("A1", "с дросселем"),
    "h_throttle": Answer(Symbol("h_др", METRE), "потери в дросселе"),
    **_regime("A2", "с клапаном"),
    "Q_valve": Answer(s.FLOW.at("КЛ"), "расход через клапан"),
    "N_A2_shaft": Answer(s.POWER.at("вал2"), "мощность на валу с клапаном"),
    **_regime("A3", "при новых оборотах"),
    "C": Answer(s.SIMILARITY, "постоянная параболы"),
    "Q_B": Answer(s.FLOW.at("B"), "расход в точке B"),
    "H_B": Answer(s.HEAD.at("B"), "напор в точке B"),
    "n_x": Answer(s.SPEED.at("x"), "новое число оборотов"),
    "N_A3_shaft": Answer(s.POWER.at("вал3"), "мощность на валу при новых оборотах"),
    "Q_bypass": Answer(s.FLOW.at("п"), "перепускаемый расход"),
    "N_bypass_shaft": Answer(s.POWER.at("вал.п"), "мощность на валу при перепуске"),
}
_KEY_PARTS = {
    "Рабочая точка и дросселирование": "H_p H_st Q_A H_A eta_A N_A Q_2 Q_3 Q_A1 H_A1 eta_A1 N_A1",
    "Регулирование клапаном и числом оборотов": "Q_A2 H_A2 eta_A2 N_A2 Q_A3 H_A3 eta_A3 N_A3 C Q_B H_B n_x",
}
Rows = list[dict[str, float | None]]


def _point(name: str, point: Point) -> dict[str, Quantity | None]:
    return {f"Q_{name}": point.flow, f"H_{name}": point.head, f"eta_{name}": point.efficiency, f"N_{name}": point.power}


def quantities(result: "Solution") -> dict[str, Quantity | None]:
    found: dict[str, Quantity | None] = dict.fromkeys(ANSWERS)
    _, second, third = result.operating.sections
    found |= {"H_p": result.statics.piezometric, "H_st": result.statics.head, "Q_2": second.flow, "Q_3": third.flow}
    found |= _point("A", result.operating.point) | _point("A3", result.speed.point) | {"C": result.speed.constant}
    if not isinstance(throttle := result.throttle, Missing):
        found |= _point("A1", throttle.point) | {"h_throttle": throttle.loss}
    if not isinstance(valve := result.valve, Missing):
        found |= _point("A2", valve.point) | {"Q_valve": valve.spilled, "N_A2_shaft": valve.pump.power}
    if not isinstance(similar := result.speed.similar, Missing):
        found |= {"Q_B": similar.point.flow, "H_B": similar.point.head}
        found |= {"n_x": similar.by_flow, "N_A3_shaft": similar.shaft_power}
    if not isinstance(bypass := result.bypass, Missing):
        found |= {"Q_bypass": bypass.spilled, "N_bypass_shaft": bypass.pump.power}
    return found


def tables(result: "Solution") -> dict[str, Rows]:
    def row(**cells: Quantity | None) -> dict[str, float | None]:
        return {key.rstrip("_"): shown(cell) for key, cell in cells.items()}

    found = {
        f"table{section.number}": [row(Q=c.flow, Re=c.reynolds, lambda_=c.friction, hW=c.loss) for c in section.columns]
        for section in result.sections
    }
    return found | {
        "parallel": [row(hW=c.loss, Q_2=c.second, Q_3=c.third, Q=c.both) for c in result.parallel],
        "system": [
            row(Q=c.flow, hW1=c.suction, hW23=c.branches, hW=c.total, h_eq=c.needed, H=c.pump) for c in result.sums
        ],
        "valve": [row(H=c.head, Q_pump=c.pump, Q_valve=c.valve, Q=c.net) for c in result.valve_table],
        "parabola": [row(Q=flow, H=head) for flow, head in result.speed.parabola],
    }


def summary(result: "Solution") -> list[str]:
    found = result.quantities

    def line(title: str, *keys: str) -> str:
        values = [quantity.statement for key in keys if (quantity := found[key])]
        return f"{title}: {'; '.join(values) or 'точки нет (см. предупреждение)'}"

    change = result.task.change
    verb = "уменьшается" if change < 0 else "увеличивается"
    return [
        line("Статический напор", "H_p", "H_st"),
        line("Рабочая точка", "Q_A", "H_A", "eta_A", "N_A"),
        f"Расход {verb} на {result.given.change.amount}" if change else "Расход не изменяется: m = 0",
        line("Дроссель", "Q_A1", "H_A1", "eta_A1", "N_A1"),
        line("Клапан", "Q_A2", "H_A2", "eta_A2", "N_A2"),
        line("Обороты", "Q_A3", "H_A3", "eta_A3", "N_A3", "n_x"),
    ]


def given_cells(result: "Solution") -> KeyCells:
    """The variant's row, with m signed."""
    given, task = result.given, result.task
    sizes = [size for section in result.sections for size in (section.length, section.diameter)]
    change = given.change.symbol.given(task.change)
    values = [*sizes, given.roughness, given.lift, given.inlet_pressure, given.outlet_pressure, change]
    pump = Symbol("Насос")
    return [(pump, pump.given(task.pump_number) if task.pump_number else "свой"), *((v.symbol, v) for v in values)]


def key_row(result: "Solution") -> dict[str, KeyCells]:
    found = result.quantities
    parts = {"Исходные данные": given_cells(result)}
    return parts | {
        title: [(ANSWERS[key].symbol, found[key]) for key in keys.split()] for title, keys in _KEY_PARTS.items()
    }
