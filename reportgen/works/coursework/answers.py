"""The coursework's answers under their public keys, and as lines for the terminal."""

from typing import TYPE_CHECKING

from reportgen.hydraulics.pump import Missing
from reportgen.notation.quantity import Quantity, shown

if TYPE_CHECKING:
    from reportgen.works.coursework.result import Point, Solution

KEYS = (
    *("H_p", "H_st", "Q_A", "H_A", "eta_A", "N_A", "Q_2", "Q_3"),
    *("Q_A1", "H_A1", "eta_A1", "N_A1", "h_throttle"),
    *("Q_A2", "H_A2", "eta_A2", "N_A2", "Q_valve", "N_A2_shaft"),
    *("Q_A3", "H_A3", "eta_A3", "N_A3", "N_A3_shaft", "C", "Q_B", "H_B", "n_x", "Q_bypass", "N_bypass_shaft"),
)
Rows = list[dict[str, float | None]]


def _point(name: str, point: "Point") -> dict[str, Quantity | None]:
    return {f"Q_{name}": point.flow, f"H_{name}": point.head, f"eta_{name}": point.efficiency, f"N_{name}": point.power}


def quantities(result: "Solution") -> dict[str, Quantity | None]:
    found: dict[str, Quantity | None] = dict.fromkeys(KEYS)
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
