"""A piston pump. Its delivery is set by its size and speed, and hardly by the head."""

from dataclasses import dataclass

from reportgen.notation.expression import PI


def area(diameter: float) -> float:
    return PI * diameter**2 / 4


def single_acting(piston_area: float, stroke: float, rpm: float) -> float:
    """The volume swept in a second."""
    return piston_area * stroke * rpm / 60


def double_acting(piston_area: float, stroke: float, rpm: float) -> float:
    return 2 * piston_area * stroke * rpm / 60


def double_acting_with_rod(piston_area: float, rod_area: float, stroke: float, rpm: float) -> float:
    return (2 * piston_area - rod_area) * stroke * rpm / 60


def crank_radius(stroke: float) -> float:
    return stroke / 2


def crank_velocity(radius: float, rpm: float) -> float:
    return PI * radius * rpm / 30


@dataclass(frozen=True, slots=True)
class Piston:
    """Sizes in m, the speed in rpm. `efficiency` is the whole one, which includes the `volumetric`."""

    bore: float
    stroke: float
    speed: float
    acting: int
    rod: float
    volumetric: float
    efficiency: float | None
