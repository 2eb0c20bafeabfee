"""How high above the liquid a pump may stand."""

from dataclasses import dataclass, replace

from reportgen.hydraulics import drive, formulas
from reportgen.inputs.values import units as measures
from reportgen.inputs.values.fields import Field
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import METRE, Unit
from reportgen.works import symbols
from reportgen.works.base import Notice
from reportgen.works.keys import ATMOSPHERE

NPSH = Field("npsh_required", "требуемый кавитационный запас", "3 м", ("NPSH",), measures.HEAD, "м", (0, 100))
VAPOUR = Field("Pv", "давление насыщенных паров", "2339 Па", ("Pt",), measures.PRESSURE, None, (0, 1e8))
RESERVE, HEIGHT, VAPOUR_PRESSURE = Symbol("h_доп", METRE), symbols.HEAD.at("вс"), symbols.PRESSURE.at("t")


@dataclass(frozen=True, slots=True)
class Reserve:
    """The head to keep in hand against boiling. `steps` work it out; the maker's has none."""

    head: Quantity
    steps: tuple[Step, ...] = ()


def absolute(gauge: Quantity) -> Step:
    atmosphere = symbols.PRESSURE.at("атм").given(ATMOSPHERE)
    return replace(symbols.PRESSURE.at("абс").by(formulas.total, gauge, atmosphere), exact=True)


def makers_reserve(npsh: float) -> Reserve:
    return Reserve(RESERVE.given(npsh))


def estimated_reserve(pump_flow: Quantity, speed: Quantity) -> Reserve:
    """For a centrifugal pump."""
    revolutions = Symbol("n_с", Unit("об/с")).by(drive.per_second, speed)
    head = RESERVE.by(drive.cavitation_reserve, pump_flow, revolutions, si=True)
    return Reserve(head, (revolutions, head))


def allowed_height(
    pressure: Quantity, vapour: Quantity, density: Quantity, velocity: Quantity, loss: Quantity, reserve: Reserve
) -> Step:
    """The pressures are absolute. The maker's reserve already holds the velocity head."""
    liquid = pressure, vapour, density, symbols.G
    if reserve.steps:
        return HEIGHT.by(drive.suction_height, *liquid, velocity, loss, reserve.head, si=True)
    return HEIGHT.by(drive.suction_height_by_npsh, *liquid, loss, reserve.head, si=True)


def negative_height(height: Quantity, when: str = "") -> Notice:
    text = f"Допустимая высота всасывания{when} отрицательна ({height}): насос нужно ставить ниже уровня жидкости"
    return Notice("negative_suction", f"{text}, иначе будет кавитация.", at="suction")


def no_vapour_pressure(advice: str) -> Notice:
    text = "Жидкость – не вода, а давление её насыщенных паров не задано, поэтому высота всасывания не найдена."
    return Notice("no_vapour_pressure", text, advice, "suction")
