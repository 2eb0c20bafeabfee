"""Choosing a motor for a pump's shaft power."""

from collections.abc import Iterator
from dataclasses import dataclass

from reportgen.hydraulics import drive, formulas
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.works.base import Caution
from reportgen.works.common import symbols

MOTOR_EFFICIENCY = 0.88
MOTOR_FIELDS = (
    Field("eta_motor", "КПД двигателя", "0,88", ("ηдв",), units.SHARE, None, (0.1, 1)),
    Field("eta_drive", "КПД передачи", "0,95", ("ηпер",), units.SHARE, None, (0.1, 1)),
    Field("beta", "коэффициент запаса мощности", "1,2", ("β",), limits=(1, 5)),
)


@dataclass(frozen=True, slots=True)
class MotorData:
    """The motor's inputs, named as the file's keys. None stands for the default."""

    eta_motor: float | None = None
    eta_drive: float | None = None
    beta: float | None = None


@dataclass(frozen=True, slots=True)
class Motor:
    """A motor's input and installed power, and its `rating`, which is None past the largest standard one."""

    taken: Step
    installed: Step
    rating: Quantity | None

    def warnings(self) -> Iterator[Caution]:
        if self.rating is None:
            text = f"Установочная мощность {self.installed} больше любой в ряду стандартных двигателей."
            yield Caution("no_motor", text, at="motor")


def taken_power(shaft: Quantity, data: MotorData, suffix: str = "") -> Step:
    """What the motor takes from the mains."""
    transmission = symbols.EFFICIENCY.at("пер").given(data.eta_drive or 1)
    motor = symbols.EFFICIENCY.at("дв").given(data.eta_motor or MOTOR_EFFICIENCY)
    return symbols.POWER.at(f"дв{suffix}").by(drive.motor_input, shaft, transmission, motor)


def choose_motor(shaft: Quantity, data: MotorData, suffix: str = "") -> Motor:
    """The standard motor for a shaft power. `suffix` tells the symbols of one pump's motor from another's."""
    taken = taken_power(shaft, data, suffix)
    reserve = Symbol("β").at(suffix.lstrip(".")).given(data.beta or drive.reserve_factor(taken.value))
    installed = symbols.POWER.at(f"уст{suffix}").by(formulas.product, reserve, taken)
    rating = drive.standard_motor(installed.value)
    return Motor(taken, installed, symbols.POWER.given(rating) if rating else None)
