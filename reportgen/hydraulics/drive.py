"""The motor and the suction height. Power is in kW, the rest in SI."""

from reportgen.hydraulics.formulas import GRAVITY
from reportgen.notation.expression import Named

MOTORS = (
    *(0.12, 0.18, 0.25, 0.37, 0.55, 0.75, 1.1, 1.5, 2.2, 3, 4, 5.5, 7.5, 11, 15, 18.5, 22, 30, 37, 45, 55, 75, 90),
    *(110, 132, 160, 200, 250),
)
_TWO_THIRDS = Named(2 / 3, "2/3")


def useful_power(flow: float, head: float, density: float, gravity: float) -> float:
    """The power that the liquid gains, N = Q·H·ρ·g/1000, kW (lecture); all else in SI.

    >>> round(useful_power(0.01, 20, 1000, 9.81), 3)
    1.962
    """
    return flow * head * density * gravity / 1000


def motor_input(pump_input: float, transmission: float, motor: float) -> float:
    """The power that a motor takes, N/(η_пер·η_дв), kW (lecture), with both efficiencies in (0, 1].

    >>> motor_input(4, 1, 0.8)
    5.0
    """
    return pump_input / (transmission * motor)


def reserve_factor(motor_input: float) -> float:
    """The motor's reserve factor β for its input in kW. The lecture gives its range, 2 to 1.1; the steps are ours.

    >>> reserve_factor(3)
    1.5
    """
    return next((factor for below, factor in ((1, 2.0), (5, 1.5), (50, 1.2)) if motor_input < below), 1.1)


def standard_motor(installed: float) -> float | None:
    """The least standard rating that is enough; None past the largest."""
    return next((rating for rating in MOTORS if rating >= installed * (1 - 1e-12)), None)


def per_second(rpm: float) -> float:
    """A speed in s⁻¹ from one in rpm, n/60.

    >>> per_second(1500)
    25.0
    """
    return rpm / 60


def cavitation_reserve(flow: float, speed: float) -> float:
    """A centrifugal pump's cavitation reserve, h = 0.3·(Q·n²)^(2/3), m (lecture): Q in m³/s, n in s⁻¹.

    An estimate for a pump near its best η, used only where the maker's figure is unknown.

    >>> round(cavitation_reserve(0.0128, 25), 3)
    1.2
    """
    reserve: float = 0.3 * (flow * speed**2) ** _TWO_THIRDS
    return reserve


def inertia_reserve(column: float, gravity: float, area_ratio: float, velocity: float, radius: float) -> float:
    """`piston_pump_reserve` as it is printed, h = 1.2·(L/g)·φ·v²/r, m (lecture), for a pump with no air vessel.

    >>> round(inertia_reserve(5, 10, 2, 0.5, 0.1), 3)
    3.0
    """
    return 1.2 * (column / gravity) * area_ratio * (velocity**2 / radius)


def piston_pump_reserve(column: float, area_ratio: float, crank_velocity: float, crank_radius: float) -> float:
    """The head, m, that a piston pump must have in reserve so that the liquid does not part from the piston.

    h = 1.2·(L/g)·(f_piston/f_pipe)·v²/r. `column` is the height L of liquid in the suction pipe, m; `area_ratio` is
    the piston's area over the pipe's; `crank_velocity`, m/s, and `crank_radius`, m, are the crank pin's.

    >>> round(piston_pump_reserve(column=4, area_ratio=2, crank_velocity=0.6, crank_radius=0.1), 3)
    3.523
    """
    return inertia_reserve(column, GRAVITY, area_ratio, crank_velocity, crank_radius)


def available_head(
    pressure: float, vapour: float, density: float, gravity: float, velocity: float, loss: float
) -> float:
    """The head for the height and the reserve together, (P − P_t)/(ρ·g) − v²/(2·g) − h_W, m (lecture).

    All in SI, with absolute pressures and P ≥ P_t.

    >>> round(available_head(102_000, 2000, 1000, 10, 2, 0.8), 3)
    9.0
    """
    return (pressure - vapour) / (density * gravity) - velocity**2 / (2 * gravity) - loss


def suction_height(
    pressure: float, vapour: float, density: float, gravity: float, velocity: float, loss: float, reserve: float
) -> float:
    """How high above the liquid a pump may stand: `available_head` − h_доп, m (lecture). Negative is below it.

    >>> round(suction_height(102_000, 2000, 1000, 10, 2, 0.8, 3), 3)
    6.0
    """
    return available_head(pressure, vapour, density, gravity, velocity, loss) - reserve


def suction_height_by_npsh(
    pressure: float, vapour: float, density: float, gravity: float, loss: float, npsh: float
) -> float:
    """The same from the maker's NPSH, which holds the velocity head: (P − P_t)/(ρ·g) − h_W − NPSH, m.

    >>> round(suction_height_by_npsh(102_000, 2000, 1000, 10, 0.8, 3), 3)
    6.2
    """
    return (pressure - vapour) / (density * gravity) - loss - npsh


def height_with_own_column(
    available: float, gravity: float, area_ratio: float, velocity: float, radius: float
) -> float:
    """The highest that a piston pump may stand, H/(1 + 1.2·φ·v²/(g·r)), m, for an available head H > 0; all in SI.

    It is the L at which L and `inertia_reserve` together use up H.

    >>> round(height_with_own_column(8, 10, 2, 0.5, 0.1), 3)
    5.0
    """
    return available / (1 + 1.2 * area_ratio * velocity**2 / (gravity * radius))


def port_pressure(pressure: float, density: float, gravity: float, head: float, velocity: float) -> float:
    """The static pressure in a pipe by Bernoulli's equation, (P + ρ·g·H − ρ·v²/2)/1000, kPa; all else in SI.

    P is the supply's pressure, and H the head gained since the supply, less the pipe's height over it.

    >>> port_pressure(0, 1000, 10, -3, 2)
    -32.0
    """
    return (pressure + density * gravity * head - density * velocity**2 / 2) / 1000
