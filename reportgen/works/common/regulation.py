"""The change of flow, m, and the worked steps of a pump's regimes and of their regulation."""

from reportgen.hydraulics import drive, formulas
from reportgen.hydraulics.pump import Missing
from reportgen.inputs.nodes import Cell
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field
from reportgen.inputs.values.form import Form
from reportgen.inputs.values.numbers import parse_number
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import head_per_square
from reportgen.works.base import Caution, Point
from reportgen.works.common import symbols

CHANGE = Field("m", "изменение расхода", "15 %", (), units.SHARE, "%", (-10, 10), (0.01, 10), signed=True)
THROTTLE_LOSS = Symbol("h_др", symbols.HEAD.unit)
DIRECTION = Field("direction", "направление", "down", ("направление изменения", "направление изменения расхода"))
_DIRECTIONS = {"down|уменьшение|уменьшить|снижение|вниз": -1, "up|увеличение|увеличить|повышение|вверх": 1}


def written_sign(form: Form) -> str | None:
    """The sign typed before a non-zero m, which may be none; None where there is no such number."""
    cell = form.node(CHANGE)
    typed = parse_number(cell.text) if isinstance(cell, Cell) else None
    return typed.sign if typed and typed.value else None


def read_change(form: Form) -> float:
    """The signed m, per cent: a reduction, unless a plus or `direction` says otherwise."""
    size = float(f"{abs(form.number(CHANGE)) * 100:.12g}")
    written = {"+": 1, "-": -1}.get(written_sign(form) or "")
    direction = form.choice(DIRECTION, _DIRECTIONS)
    in_words = form.qualifiers(CHANGE).direction
    direction = direction or in_words
    if written and direction and written != direction:
        form.refuse(CHANGE, "знак противоречит направлению (direction). Уберите знак или исправьте направление.")
    elif in_words and in_words != direction:
        form.refuse(CHANGE, "направление в тексте противоречит значению direction. Оставьте одно.")
    change = size * (written or direction or -1) + 0.0
    if change <= -100:
        form.refuse(CHANGE, "расход нельзя уменьшить на 100 % и более. Укажите меньшее число, например «15 %».")
    return change


def no_throttling(reason: Missing) -> Caution:
    """Why there is no point A1, where that is not for want of the pump's table."""
    if reason is Missing.FLOW_RAISED:
        text = "Расход требуется увеличить, а дроссель может его только уменьшить: точки $A_1$ нет."
        return Caution("flow_raised", text)
    return Caution("throttle_impossible", "При новом расходе напор насоса меньше потребного: точки $A_1$ нет.")


def change_size(change: float) -> Quantity:
    return Symbol("m", symbols.PERCENT.unit).given(abs(change))


def changed_flow(flow: Quantity, change: float) -> Step:
    formula = formulas.raised_flow if change > 0 else formulas.lowered_flow
    return Symbol("Q_m", flow.symbol.unit).by(formula, flow, change_size(change))


def useful_power(index: str, flow: Quantity, head: Quantity, density: Quantity) -> Step:
    return symbols.POWER.at(index).by(drive.useful_power, flow, head, density, symbols.G, si=True)


def shaft_power(index: str, flow: Quantity, head: Quantity, density: Quantity, efficiency: Quantity) -> Step:
    return symbols.POWER.at(index).by(formulas.shaft_power, flow, head, density, symbols.G, efficiency, si=True)


def regime(
    index: str, flow: Quantity, head: Quantity, density: Quantity, efficiency: float | None, power_index: str = ""
) -> Point:
    """A point with its η and shaft power, where η is known."""
    if efficiency is None:
        return Point(flow, head)
    known = symbols.EFFICIENCY.at(index)(efficiency)
    return Point(flow, head, known, shaft_power(power_index or index, flow, head, density, known))


def throttle_loss(pump_head: Quantity, needed: Quantity) -> Step:
    return THROTTLE_LOSS.by(formulas.difference, pump_head, needed)


def similarity_constant(flow: Quantity, head: Quantity) -> Step:
    """The constant C of the parabola of similar regimes through a point."""
    return Symbol("C", head_per_square(flow.symbol.unit)).by(formulas.parabola_constant, head, flow)


def new_speed(speed: Quantity, flow: Quantity, similar_flow: Quantity, index: str = "x") -> Step:
    """The speed at which a pump gives `flow`, if at `speed` it gives `similar_flow` in a similar regime."""
    return symbols.SPEED.at(index).by(formulas.scaled, speed, flow, similar_flow)


def specific_energy(power: Quantity, flow: Quantity) -> Step:
    return symbols.ENERGY.by(formulas.specific_energy, power, flow, si=True)
