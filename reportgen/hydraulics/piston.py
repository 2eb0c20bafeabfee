"""A piston pump. Its delivery is set by its size and speed, and hardly by the head."""

from dataclasses import dataclass

from reportgen.notation.expression import PI


def area(diameter: float) -> float:
    """The area of a piston, a rod or a pipe, f = π·D²/4, m², with D in m.

    >>> round(area(0.2), 5)
    0.03142
    """
    return PI * diameter**2 / 4


def single_acting(piston_area: float, stroke: float, rpm: float) -> float:
    """A single-acting pump's theoretical delivery, Q = f·S·n/60, m³/s (lecture): f in m², S in m, n in rpm.

    >>> round(single_acting(0.02, 0.3, 60), 4)
    0.006
    """
    return piston_area * stroke * rpm / 60


def double_acting(piston_area: float, stroke: float, rpm: float) -> float:
    """A double-acting pump's, with its rod neglected: Q = 2·f·S·n/60 (lecture), in the same units.

    >>> round(double_acting(0.02, 0.3, 60), 4)
    0.012
    """
    return 2 * piston_area * stroke * rpm / 60


def double_acting_with_rod(piston_area: float, rod_area: float, stroke: float, rpm: float) -> float:
    """A double-acting pump's, with a rod of area f_шт < f: Q = (2·f − f_шт)·S·n/60 (lecture), in the same units.

    >>> round(double_acting_with_rod(0.02, 0.002, 0.3, 60), 4)
    0.0114
    """
    return (2 * piston_area - rod_area) * stroke * rpm / 60


def crank_radius(stroke: float) -> float:
    """The radius of a central crank, r = S/2, in the unit of the stroke.

    >>> crank_radius(0.3)
    0.15
    """
    return stroke / 2


def crank_velocity(radius: float, rpm: float) -> float:
    """The crank pin's velocity at a steady speed, v = π·r·n/30, m/s: r in m, n in rpm.

    >>> round(crank_velocity(0.1, 60), 4)
    0.6283
    """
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
    cylinders: int = 1
