"""What a laboratory work finds, as frozen data: the worked readings, their curves, and each work's conclusions.

A verdict of None means that the readings allow none. A `direction` is 1 for a rise, −1 for a fall, and 0 for a change
within the error. Readings are numbered from 1.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto

from reportgen.hydraulics.curves import HeadCurve, Pchip
from reportgen.hydraulics.formulas import GRAVITY
from reportgen.hydraulics.roots import Function
from reportgen.notation import numbers
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.stats.fitting import XY, Fit
from reportgen.works.base import Result
from reportgen.works.labs import rig
from reportgen.works.labs.quantities import Recomputed
from reportgen.works.labs.task import NAMES, Lab

Row = Mapping[str, Quantity]


@dataclass(frozen=True, slots=True)
class Valve:
    """The balancing valve's setting. Below the first setting of its table it has no `capacity` and no `drop`."""

    turns: Quantity
    capacity: Quantity | None
    drop: Step | None


@dataclass(frozen=True, slots=True)
class Reading:
    """One reading, worked by the practicum's formulas. What its series does not measure is None."""

    number: int
    flow: Quantity
    pressures: tuple[Quantity, ...]
    rise: Quantity
    head_steps: tuple[Step, ...]  # from the gauges to the head
    own_steps: tuple[tuple[Step, ...], ...]  # the same for each of two pumps in series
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


class Fault(Enum):
    """Why a reading is left out of curves, errors and verdicts."""

    SWAPPED_GAUGES = auto()
    STRAY_FLOW = auto()
    STRAY_HEAD = auto()
    STRAY_RISE = auto()
    STRAY_INLET = auto()
    STRAY_POWER = auto()


@dataclass(frozen=True, slots=True)
class Screening:
    """The numbers of a series' faulty readings, and of those on the maximum curve of a controlled pump."""

    faults: Mapping[Fault, tuple[int, ...]]
    uncontrolled: tuple[int, ...]

    @property
    def rejected(self) -> set[int]:
        return {number for numbers in self.faults.values() for number in numbers}


@dataclass(frozen=True, slots=True)
class Equation:
    """A polynomial in the flow with rounded coefficients, so that a calculator gives every value printed from it."""

    symbol: Symbol
    exact: HeadCurve  # the unrounded curve, with its range of flows
    terms: tuple[float, ...]  # the printed coefficients, from the constant up

    @classmethod
    def of(cls, symbol: Symbol, exact: HeadCurve, terms: Iterable[float]) -> "Equation":
        """Round each coefficient so that its term keeps one decimal more than `symbol` at the largest flow."""
        places, decades = symbol.unit.places + 1, math.log10(exact.high or 1)
        rounded = (numbers.round_places(term, places + math.ceil(power * decades)) for power, term in enumerate(terms))
        return cls(symbol, exact, tuple(float(numbers.round_given(float(term))) for term in rounded))

    def __call__(self, flow: float) -> float:
        """Evaluate the rounded polynomial, in a way that `notation` prints with no zero terms and no «+ −»."""

        def term(coefficient: float, power: int) -> float:
            return coefficient * (flow**power if power > 1 else flow) if power else coefficient

        first, *others = [(each, power) for power, each in enumerate(self.terms) if each] or [(0.0, 0)]
        total = term(*first)
        for coefficient, power in others:
            total = total + term(coefficient, power) if coefficient > 0 else total - term(-coefficient, power)
        return total

    @property
    def printed(self) -> HeadCurve:
        return HeadCurve(self, self.exact.low, self.exact.high)

    def at(self, flow: Quantity, symbol: Symbol | None = None) -> Step:
        """The curve's value: exact for the JSON, and printed as the rounded equation gives it."""
        return Step(symbol or self.symbol, self.exact.head(flow.value), function=self, operands=(flow,), si=False)


@dataclass(frozen=True, slots=True)
class Measurement:
    """One quantity of one reading, with its total error."""

    reading: Reading
    value: Quantity
    error: Quantity

    @property
    def point(self) -> XY:
        return self.reading.flow.value, self.value.value


@dataclass(frozen=True, slots=True)
class MeasuredCurve:
    """One quantity against the flow through a series, with its fit and the two parts of its error."""

    all: tuple[Measurement, ...]
    fitted: tuple[Measurement, ...]  # those that the fit was made to
    fit: Fit
    equation: Equation
    instrument: Quantity  # the instrument's error
    scatter: Quantity  # the standard deviation of a reading of average size

    @property
    def error(self) -> Quantity:
        """The largest error of a fitted reading."""
        return max((each.error for each in self.fitted), key=lambda error: error.value)

    def of(self, reading: Reading) -> Measurement:
        return self.all[reading.number - 1]


@dataclass(frozen=True, slots=True)
class Series:
    """A series of readings with its fitted curves."""

    name: str
    index: str  # the subscript of its symbols
    readings: tuple[Reading, ...]
    screening: Screening
    reliable: bool  # false if so many readings are faulty that the curves had to be fitted to them too
    curves: Mapping[str, MeasuredCurve]  # by the keys of `Reading.values`
    efficiencies: tuple[Measurement, ...]

    @property
    def head(self) -> MeasuredCurve:
        return self.curves["H"]

    @property
    def power(self) -> MeasuredCurve:
        return self.curves["N"]

    @property
    def sample(self) -> Reading:
        """The reading that the report works in full: a fitted one of middling flow, and not at zero flow."""
        fitted = [each.reading for each in self.head.fitted if each.reading.flow.value]
        flowing = fitted or [reading for reading in self.readings if reading.flow.value]
        return sorted(flowing, key=lambda reading: reading.flow.value)[len(flowing) // 2]

    def smoothed(self, key: str) -> Function:
        return self.efficiency if key == "eta" else self.curves[key].fit

    def efficiency(self, flow: float) -> float:
        """η from the fitted head and power, so that the three curves agree."""
        power = self.power.fit(flow)
        return rig.useful_power(rig.DENSITY, GRAVITY, flow, self.head.fit(flow)) / power if power > 0 else 0.0


@dataclass(frozen=True, slots=True)
class ComparedReading:
    """A reading against a curve at the same flow. There is no `percent` unless `expected` is positive."""

    reading: Reading
    measured: Quantity
    expected: Quantity
    gap: Step
    percent: Step | None


@dataclass(frozen=True, slots=True)
class Verdict:
    """Whether readings agree with a curve."""

    gap: Recomputed  # their mean difference from it
    steps: tuple[Step, ...]  # the parts of `error`, where the curve has errors too
    error: Step
    outside: tuple[int, ...]  # the readings that are further off than their own errors
    is_biased: bool  # the gap exceeds its error
    holds: bool  # there is no bias, and few readings are outside

    @property
    def distance(self) -> Quantity:
        """The gap's absolute value."""
        return replace(self.gap, value=abs(self.gap.value), from_printed=abs(self.gap.from_printed))


@dataclass(frozen=True, slots=True)
class Comparison:
    """The readings within a curve's range of flows, with their mean and largest absolute deviations in per cent."""

    rows: tuple[ComparedReading, ...]
    mean: Quantity | None
    largest: Quantity | None
    judged: int = 0  # how many of the rows count towards the verdict
    verdict: Verdict | None = None

    @property
    def holds(self) -> bool | None:
        return self.verdict.holds if self.verdict else None


@dataclass(frozen=True, slots=True)
class Trend:
    """A fitted curve's values at its least and its largest flow."""

    flows: tuple[Quantity, Quantity]
    start: Quantity
    end: Quantity
    error: Quantity
    direction: int


@dataclass(frozen=True, slots=True)
class CatalogueCheck:
    """The readings against the maker's curves, which are drawn through the given `points`."""

    points: tuple[Row, ...]
    curves: Mapping[str, Pchip]
    comparisons: Mapping[str, Comparison]
    is_maximum: bool  # it is a controlled pump's maximum curve, so only the readings on that curve are compared


@dataclass(frozen=True, slots=True)
class PumpCurves:
    """Work 1: the best efficiency point of the fitted curves."""

    flow: Quantity
    head: Quantity
    power: Quantity
    efficiency: Quantity
    nearest: Measurement  # the η read nearest to that flow, whose error is taken for the best η's
    best_range: tuple[Quantity, Quantity]  # the flows whose η is within that error of the best
    at_the_edge: bool
    trends: Mapping[str, Trend]
    catalogue: CatalogueCheck | None


@dataclass(frozen=True, slots=True)
class Resistance:
    """A network's mean S over the readings that have a flow, the valve's own S, and its share in per cent."""

    mean: Step
    equation: Equation
    error: Step
    is_square: bool | None  # the losses are proportional to Q²
    valve: Quantity | None
    valve_share: Step | None
    valve_exceeds: bool


@dataclass(frozen=True, slots=True)
class Network:
    """Work 2: the network's resistance, and how throttling changed it. `growth` is the ratio of the two."""

    open: Resistance
    throttled: Resistance
    direction: int
    growth: Step | None


@dataclass(frozen=True, slots=True)
class Similarity:
    """Work 3. `rows` are the first series' readings scaled to the second speed, and `equations` its scaled curves."""

    rows: tuple[Row, ...]
    equations: Mapping[str, Equation]
    head: Comparison
    power: Comparison
    efficiency: Comparison
    law: bool | None


@dataclass(frozen=True, slots=True)
class NegativeHead:
    """The weaker of two pumps in series acts as a resistance above `flow`, or at every flow read if that is None."""

    pump: int
    flow: Quantity | None
    flow_error: Quantity | None
    largest_flow: Quantity
    loss: Quantity  # the head lost in it at the largest flow


@dataclass(frozen=True, slots=True)
class Joint:
    """Works 4–6: two pumps together, against the sum of their curves."""

    curve: HeadCurve | None  # the sum, if the two curves overlap
    rows: tuple[Row, ...]  # its table
    head: Comparison  # the joint run against it
    own: tuple[Comparison, ...]  # in series: each pump's head in the joint run against its curve alone
    shorter: Series  # the pump whose curve ends at the lower flow
    between_pumps: Comparison  # its readings against the other pump's curve
    zero_head_pump: int | None  # in series: a pump whose head falls to zero within the error, or lower
    negative_head: NegativeHead | None
    law: bool | None


@dataclass(frozen=True, slots=True)
class SetHead:
    """The controlled head against the `head` that was set on the pump."""

    head: Quantity
    deviation: Step
    error: Step
    agrees: bool
    unreached: bool  # a rising line may meet the set head past the readings, which counts as agreeing


@dataclass(frozen=True, slots=True)
class Control:
    """Works 7 and 8: the control law H = start + slope·Q, fitted to the controlled readings. Work 7 has no slope."""

    start: Quantity
    slope: Quantity | None
    line: Equation | None  # in work 7: the sloping line that tests whether the head is level
    limit: Quantity  # the largest controlled flow
    top: Quantity  # the law's head there
    scatter: Quantity
    is_steady: bool
    next_flow: Quantity | None  # the least flow on the maximum curve
    shortfall: Step | None  # how far below the law that curve ends
    trends: Mapping[str, Trend]
    has_its_shape: bool | None  # the head is level in work 7, and rises in work 8
    set_head: SetHead | None
    catalogue: CatalogueCheck | None
    law: bool | None


Study = PumpCurves | Network | Similarity | Joint | Control


@dataclass(frozen=True, kw_only=True)
class LabResult(Result):
    """`divisions` and `speeds` are the task's, as they are printed."""

    task: Lab
    divisions: Mapping[str, Quantity]
    speeds: Mapping[int, Quantity]
    series: tuple[Series, ...]
    study: Study
    names = NAMES  # this and `formulas` are for the templates
    formulas = rig
