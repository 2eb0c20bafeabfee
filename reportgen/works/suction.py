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
class SuctionLine:
    """The line at one flow. The pressures, in the supply tank and of the vapour, are absolute."""

    pressure: Quantity
    vapour: Quantity
    density: Quantity
    flow: Quantity
    velocity: Quantity
    loss: Quantity

    @property
    def terms(self) -> tuple[Quantity, ...]:
        """What every formula for the height begins with."""
        return self.pressure, self.vapour, self.density, symbols.G


@dataclass(frozen=True, slots=True)
class Suction:
    """One regime. `steps` work the reserve out, where the maker's is not given."""

    line: SuctionLine
    pump_flow: Quantity
    steps: tuple[Step, ...]
    reserve: Quantity
    height: Step


def absolute(gauge: Quantity) -> Step:
    atmosphere = symbols.PRESSURE.at("атм").given(ATMOSPHERE)
    return replace(symbols.PRESSURE.at("абс").by(formulas.total, gauge, atmosphere), exact=True)


def by_npsh(line: SuctionLine, pump_flow: Quantity, npsh: float) -> Suction:
    reserve = RESERVE.given(npsh)
    height = HEIGHT.by(drive.suction_height_by_npsh, *line.terms, line.loss, reserve, si=True)
    return Suction(line, pump_flow, (), reserve, height)


def with_reserve(line: SuctionLine, pump_flow: Quantity, *steps: Step) -> Suction:
    """The last of the steps gives the reserve."""
    height = HEIGHT.by(drive.suction_height, *line.terms, line.velocity, line.loss, steps[-1], si=True)
    return Suction(line, pump_flow, steps, steps[-1], height)


def estimated(line: SuctionLine, pump_flow: Quantity, speed: Quantity) -> Suction:
    """For a centrifugal pump."""
    revolutions = Symbol("n_с", Unit("об/с")).by(drive.per_second, speed)
    return with_reserve(
        line, pump_flow, revolutions, RESERVE.by(drive.cavitation_reserve, pump_flow, revolutions, si=True)
    )


def negative_height(height: Quantity, when: str = "") -> Notice:
    text = f"Допустимая высота всасывания{when} отрицательна ({height})"
    return Notice("negative_suction", f"{text}: насос нужно ставить ниже уровня жидкости, иначе будет кавитация.")
