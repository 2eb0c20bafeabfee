"""What was measured, as frozen data: readings worked by the practicum's formulas, their errors and their curves."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum

from reportgen.hydraulics import rig
from reportgen.hydraulics.curves import HeadCurve
from reportgen.hydraulics.fitting import XY, Fit
from reportgen.hydraulics.formulas import GRAVITY
from reportgen.hydraulics.roots import Function
from reportgen.notation.quantity import Quantity, Step
from reportgen.works.labs.equation import Equation


@dataclass(frozen=True, slots=True)
class Valve:
    """The balancing valve's setting. Below the first setting of its table it has no `capacity` and no `drop`."""

    turns: Quantity
    capacity: Quantity | None
    drop: Step | None


@dataclass(frozen=True, slots=True)
class Reading:
    """`head_steps` lead from the gauges to the head. What the series does not measure is None.

    Of two pumps in series, `own_steps` lead likewise to each one's own head.
    """

    number: int
    flow: Quantity
    pressures: tuple[Quantity, ...]
    rise: Quantity
    head_steps: tuple[Step, ...]
    own_steps: tuple[tuple[Step, ...], ...]
    power: Quantity | None
    useful: Step | None
    efficiency: Step | None
    resistance: Step | None
    valve: Valve | None

    @property
    def head(self) -> Step:
        return self.head_steps[-1]

    @property
    def values(self) -> dict[str, Quantity]:
        """What is plotted against the flow, by its JSON key."""
        own = {f"H{pump}": steps[-1] for pump, steps in enumerate(self.own_steps, 1)}
        values = {"H": self.head, **own, "dp": self.rise, "N": self.power, "eta": self.efficiency}
        return {key: value for key, value in values.items() if value}


class Doubt(Enum):
    """Why a reading takes no part in curves, errors and verdicts."""

    SWAPPED_GAUGES = "pressure_falls"
    STRAY_FLOW = "Q"
    STRAY_HEAD = "H"
    STRAY_RISE = "dp"
    STRAY_INLET = "p"
    STRAY_POWER = "N"


@dataclass(frozen=True, slots=True)
class Screening:
    """Which readings, by their numbers, are doubtful, and which lie on the maximum curve of a controlled pump."""

    doubts: Mapping[Doubt, tuple[int, ...]]
    beyond: tuple[int, ...] = ()

    @property
    def doubtful(self) -> set[int]:
        return {number for numbers in self.doubts.values() for number in numbers}


@dataclass(frozen=True, slots=True)
class Measured:
    """One reading of one quantity. `error` is worked from the instrument's share and the scatter."""

    reading: Reading
    value: Quantity
    error: Quantity

    @property
    def point(self) -> XY:
        return self.reading.flow.value, self.value.value


@dataclass(frozen=True, slots=True)
class Trace:
    """One quantity through a series: `all` its readings, those `fitted` by the `curve`, and their errors' two parts.

    `equation` is the curve as it is printed. `scatter` is the standard deviation of a reading of the usual size.
    """

    all: tuple[Measured, ...]
    fitted: tuple[Measured, ...]
    curve: Fit
    equation: Equation
    instrument: Quantity
    scatter: Quantity

    @property
    def error(self) -> Quantity:
        """The largest error of a fitted reading."""
        return max((each.error for each in self.fitted), key=lambda error: error.value)

    def of(self, reading: Reading) -> Measured:
        return self.all[reading.number - 1]


@dataclass(frozen=True, slots=True)
class Series:
    """`traces` go by the keys of `Reading.values`. `index` is the subscript of its symbols.

    A series is not `reliable` where so many readings are doubtful that its curves had to take them too.
    """

    name: str
    index: str
    readings: tuple[Reading, ...]
    screening: Screening
    reliable: bool
    traces: Mapping[str, Trace]
    efficiencies: tuple[Measured, ...]

    @property
    def head(self) -> Trace:
        return self.traces["H"]

    @property
    def power(self) -> Trace:
        return self.traces["N"]

    @property
    def curve(self) -> HeadCurve:
        return self.head.equation.exact

    @property
    def sample(self) -> Reading:
        """The reading that is worked in full: a middle one, sound and not at zero flow."""
        fitted = [each.reading for each in self.head.fitted if each.reading.flow.value]
        flowing = fitted or [reading for reading in self.readings if reading.flow.value]
        return sorted(flowing, key=lambda reading: reading.flow.value)[len(flowing) // 2]

    def smoothed(self, key: str) -> Function:
        """The fitted curve of the value with this key in `Reading.values`."""
        return self.efficiency if key == "eta" else self.traces[key].curve

    def efficiency(self, flow: float) -> float:
        """η from the fitted head and power, so that the three curves agree."""
        power = self.power.curve(flow)
        return rig.useful_power(rig.DENSITY, GRAVITY, flow, self.head.curve(flow)) / power if power > 0 else 0.0
