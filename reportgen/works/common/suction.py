"""How high above the liquid a pump may stand."""

from dataclasses import dataclass, replace

from reportgen.hydraulics import drive, formulas
from reportgen.inputs.values import units as measures
from reportgen.inputs.values.fields import Field
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import METRE, Unit
from reportgen.works.base import Caution
from reportgen.works.common import symbols
from reportgen.works.common.keys import ATMOSPHERE

NPSH = Field("npsh_required", "требуемый кавитационный запас", "3 м", ("NPSH",), measures.HEAD, "м", (0, 100))
VAPOUR = Field("Pv", "давление насыщенных паров", "2339 Па", ("Pt",), measures.PRESSURE, None, (0, 1e8))
RESERVE, HEIGHT, VAPOUR_PRESSURE = Symbol("h_доп", METRE), symbols.HEAD.at("вс"), symbols.PRESSURE.at("t")
_ATMOSPHERE = symbols.PRESSURE.at("атм").given(ATMOSPHERE)


@dataclass(frozen=True, slots=True)
class Reserve:
    """The cavitation reserve, and the `steps` that work it out; the maker's figure has none."""

    head: Quantity
    steps: tuple[Step, ...] = ()


def absolute(pressure: Quantity, symbol: Symbol) -> Step:
    """A gauge pressure as an absolute one."""
    return replace(symbol.by(formulas.total, pressure, _ATMOSPHERE), exact=True)


def gauge(pressure: Quantity, symbol: Symbol) -> Step:
    """An absolute pressure as a gauge one."""
    return replace(symbol.by(formulas.difference, pressure, _ATMOSPHERE), exact=True)


def makers_reserve(npsh: float) -> Reserve:
    return Reserve(RESERVE.given(npsh))


def estimated_reserve(pump_flow: Quantity, speed: Quantity, suffix: str = "") -> Reserve:
    """A centrifugal pump's estimated reserve. `suffix` tells the symbol of one regime from another's."""
    revolutions = Symbol("n_с", Unit("об/с")).by(drive.per_second, speed)
    head = RESERVE.at(suffix).by(drive.cavitation_reserve, pump_flow, revolutions, si=True)
    return Reserve(head, (revolutions, head))


def allowed_height(
    pressure: Quantity,
    vapour: Quantity,
    density: Quantity,
    velocity: Quantity,
    loss: Quantity,
    reserve: Reserve,
    suffix: str = "",
) -> Step:
    """The allowed suction height, from absolute pressures. The maker's reserve holds the velocity head."""
    liquid = pressure, vapour, density, symbols.G
    if reserve.steps:
        return HEIGHT.at(suffix).by(drive.suction_height, *liquid, velocity, loss, reserve.head, si=True)
    return HEIGHT.at(suffix).by(drive.suction_height_by_npsh, *liquid, loss, reserve.head, si=True)


def negative_height(height: Quantity, when: str = "") -> Caution:
    text = f"Допустимая высота всасывания{when} отрицательна ({height}): насос нужно ставить ниже уровня жидкости"
    return Caution("negative_suction", f"{text}, иначе будет кавитация.", at="suction")


def no_vapour_pressure(where: str) -> Caution:
    """The warning that no suction height was found. `where` names the place for the missing value."""
    text = "Давление насыщенных паров этой жидкости неизвестно, поэтому высота всасывания не найдена."
    advice = f"Впишите {where} температуру, если это вода («t: 60»), или само давление («Pv: 500 Па»)."
    return Caution("no_vapour_pressure", text, advice, "suction")
