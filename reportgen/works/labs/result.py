"""What a laboratory work finds, as frozen data. A verdict of None means that the readings allow none."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from reportgen.hydraulics.curves import HeadCurve, Pchip
from reportgen.notation.quantity import Quantity, Step
from reportgen.works.base import Result
from reportgen.works.labs.equation import Equation
from reportgen.works.labs.measured import Measured, Reading, Series
from reportgen.works.labs.precision import ByHand
from reportgen.works.labs.task import NAMES, Lab

Row = Mapping[str, Quantity]


@dataclass(frozen=True, slots=True)
class Compared:
    """A reading against a curve at its own flow. There is no `percent` of a value that is not positive."""

    reading: Reading
    measured: Quantity
    expected: Quantity
    gap: Step
    percent: Step | None


@dataclass(frozen=True, slots=True)
class Deviation:
    """The readings that a curve reaches, with the mean and the largest size of their deviations in per cent."""

    rows: tuple[Compared, ...]
    mean: Quantity | None
    largest: Quantity | None


class Verdict(NamedTuple):
    """The mean `gap` of the sound readings against its `error`, and those further off than their own errors.

    `steps` work out the parts of the error, where the curve has errors too.
    """

    gap: ByHand
    steps: tuple[Step, ...]
    error: Step
    outside: tuple[int, ...]
    is_biased: bool
    is_misshapen: bool

    @property
    def distance(self) -> Quantity:
        """The size of the gap."""
        return replace(self.gap, value=abs(self.gap.value), typed=abs(self.gap.typed))

    @property
    def holds(self) -> bool:
        return not self.is_biased and not self.is_misshapen


@dataclass(frozen=True, slots=True)
class Comparison:
    """`judged` counts the sound readings among the deviation's."""

    deviation: Deviation
    judged: int
    verdict: Verdict | None

    @property
    def holds(self) -> bool | None:
        return self.verdict.holds if self.verdict else None


@dataclass(frozen=True, slots=True)
class Trend:
    """A fitted curve at its least and its largest flow. `direction` is 1, −1, or 0 within the `error`."""

    flows: tuple[Quantity, Quantity]
    start: Quantity
    end: Quantity
    error: Quantity
    direction: int


@dataclass(frozen=True, slots=True)
class Maker:
    """The readings against the maker's curves. One that `is_maximum` says nothing of the controlled range.

    `points` are the catalogue's, as they were given.
    """

    points: tuple[Row, ...]
    curves: Mapping[str, Pchip]
    comparisons: Mapping[str, Comparison]
    is_maximum: bool


@dataclass(frozen=True, slots=True)
class Curves:
    """Work 1: the best point of the fitted curves, and the flows whose η is within the error of the best.

    That error is the one of the `nearest` reading.
    """

    flow: Quantity
    head: Quantity
    power: Quantity
    efficiency: Quantity
    nearest: Measured
    as_good: tuple[Quantity, Quantity]
    at_the_edge: bool
    trends: Mapping[str, Trend]
    maker: Maker | None


@dataclass(frozen=True, slots=True)
class Resistance:
    """A network's mean S over the readings that have a flow, the valve's own S, and its share in per cent."""

    mean: Step
    equation: Equation
    error: Step
    is_square: bool | None
    valve: Quantity | None
    valve_share: Step | None
    valve_exceeds: bool


@dataclass(frozen=True, slots=True)
class Network:
    """Work 2. `direction` is how throttling changed S: 1, −1, or 0 within the errors."""

    open: Resistance
    throttled: Resistance
    direction: int
    growth: Step | None


@dataclass(frozen=True, slots=True)
class Similarity:
    """Work 3. `rows` are the first series' readings carried to the second speed, and `equations` its curves."""

    speeds: tuple[Quantity, Quantity]
    rows: tuple[Row, ...]
    equations: Mapping[str, Equation]
    head: Comparison
    power: Comparison
    efficiency: Deviation
    law: bool | None


@dataclass(frozen=True, slots=True)
class Harm:
    """The weaker of two pumps in series as a resistance, from `flow` on; None where it is one at every flow read."""

    pump: int
    flow: Quantity | None
    flow_error: Quantity | None
    largest_flow: Quantity
    loss: Quantity


@dataclass(frozen=True, slots=True)
class Joint:
    """Works 4–6. `head` is the joint run against the summed `curve`, and `likeness` the `shorter` curve's readings
    against the other pump's curve.

    In series, `own` holds each pump's own head in the joint run against its curve alone; `idle` is the pump whose own
    head falls to nothing within the error, and `harm` is where it falls further.
    """

    curve: HeadCurve | None
    rows: tuple[Row, ...]
    head: Comparison
    own: tuple[Comparison, ...]
    shorter: Series
    likeness: Comparison
    idle: int | None
    harm: Harm | None
    law: bool | None


@dataclass(frozen=True, slots=True)
class SetHead:
    """The law's head against the one set on the pump.

    A rising line is `unreached` where it may meet the set head past the readings, and `agrees` then.
    """

    head: Quantity
    deviation: Step
    error: Step
    agrees: bool
    unreached: bool


@dataclass(frozen=True, slots=True)
class Control:
    """Works 7 and 8: the head law over the controlled readings. `top` is its head at `limit`, their largest flow.

    `next_flow` is the least flow on the maximum curve, and `shortfall` how far below the law that curve ends.
    `line` is the sloping line that tests the level one of work 7.
    """

    start: Quantity
    slope: Quantity | None
    line: Equation | None
    limit: Quantity
    top: Quantity
    scatter: Quantity
    is_steady: bool
    next_flow: Quantity | None
    shortfall: Step | None
    trends: Mapping[str, Trend]
    has_its_shape: bool | None
    set_head: SetHead | None
    maker: Maker | None
    law: bool | None


Study = Curves | Network | Similarity | Joint | Control


@dataclass(frozen=True, slots=True)
class Instrument:
    """`division` is `assumed` where it was taken from the readings."""

    division: Quantity
    assumed: bool


@dataclass(frozen=True, kw_only=True)
class LabResult(Result):
    """`instruments` go by the keys `p`, `Q` and `N`, and `speeds` as the task's do."""

    task: Lab
    instruments: Mapping[str, Instrument]
    speeds: Mapping[int, Quantity]
    series: tuple[Series, ...]
    study: Study

    @property
    def names(self) -> Mapping[str, str]:
        return NAMES
