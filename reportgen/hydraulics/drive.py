"""The motor and the suction height. Power is in kW, the rest in SI."""

from reportgen.hydraulics.formulas import GRAVITY
from reportgen.notation.expression import Named

MOTORS = (
    *(0.12, 0.18, 0.25, 0.37, 0.55, 0.75, 1.1, 1.5, 2.2, 3, 4, 5.5, 7.5, 11, 15, 18.5, 22, 30, 37, 45, 55, 75, 90),
    *(110, 132, 160, 200, 250),
)
_TWO_THIRDS = Named(2 / 3, "2/3")


def useful_power(flow: float, head: float, density: float, gravity: float) -> float:
    return flow * head * density * gravity / 1000


def motor_input(pump_input: float, transmission: float, motor: float) -> float:
    return pump_input / (transmission * motor)


def reserve_factor(motor_input: float) -> float:
    """β: a small motor needs more in hand for starting."""
    return next((factor for below, factor in ((1, 2.0), (5, 1.5), (50, 1.2)) if motor_input < below), 1.1)


def standard_motor(installed: float) -> float | None:
    """The least standard rating that is enough; None past the largest."""
    return next((rating for rating in MOTORS if rating >= installed * (1 - 1e-12)), None)


def per_second(rpm: float) -> float:
    return rpm / 60


def cavitation_reserve(flow: float, speed: float) -> float:
    """An estimate for a centrifugal pump, with the speed in s⁻¹."""
    reserve: float = 0.3 * (flow * speed**2) ** _TWO_THIRDS
    return reserve


def inertia_reserve(column: float, gravity: float, area_ratio: float, velocity: float, radius: float) -> float:
    return 1.2 * (column / gravity) * area_ratio * (velocity**2 / radius)


def piston_pump_reserve(column: float, area_ratio: float, crank_velocity: float, crank_radius: float) -> float:
    """The head, m, that a piston pump needs in hand so that the liquid does not part from the piston.

    h = 1.2·(L/g)·(f_piston/f_pipe)·v²/r. `column` is the height L of liquid in the suction pipe, m; `area_ratio` is
    the piston's area over the pipe's; `crank_velocity`, m/s, and `crank_radius`, m, are the crank pin's.

    >>> round(piston_pump_reserve(column=4, area_ratio=2, crank_velocity=0.6, crank_radius=0.1), 3)
    3.523
    """
    return inertia_reserve(column, GRAVITY, area_ratio, crank_velocity, crank_radius)


def available_head(
    pressure: float, vapour: float, density: float, gravity: float, velocity: float, loss: float
) -> float:
    """What is left for the height and the reserve together. The pressures are absolute."""
    return (pressure - vapour) / (density * gravity) - velocity**2 / (2 * gravity) - loss


def suction_height(
    pressure: float, vapour: float, density: float, gravity: float, velocity: float, loss: float, reserve: float
) -> float:
    """How high above the liquid the pump may stand. The pressures are absolute."""
    return available_head(pressure, vapour, density, gravity, velocity, loss) - reserve


def suction_height_by_npsh(
    pressure: float, vapour: float, density: float, gravity: float, loss: float, npsh: float
) -> float:
    """The same from the maker's NPSH, which already holds the velocity head."""
    return (pressure - vapour) / (density * gravity) - loss - npsh


def height_with_own_column(
    available: float, gravity: float, area_ratio: float, velocity: float, radius: float
) -> float:
    """The height of a piston pump that, with the reserve for a column so high, uses up the `available` head."""
    return available / (1 + 1.2 * area_ratio * velocity**2 / (gravity * radius))


def port_pressure(pressure: float, density: float, gravity: float, head: float, velocity: float) -> float:
    """The static pressure, in kPa, in a pipe whose full head over its axis is `head` more than that of `pressure`."""
    return (pressure + density * gravity * head - density * velocity**2 / 2) / 1000
