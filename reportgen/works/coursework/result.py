"""The solved coursework: every number that its report prints. A point that does not exist is a `Missing`."""

from dataclasses import dataclass

from reportgen.hydraulics.friction import Law, Zone
from reportgen.hydraulics.pump import Missing
from reportgen.notation.quantity import Quantity, Step
from reportgen.works.base import Point, Result
from reportgen.works.coursework.task import Coursework

_EQUAL_FLOW_METHODS = ("throttle", "bypass", "speed")


@dataclass(frozen=True, slots=True)
class Column:
    """One flow in a section's table. At zero flow there is no friction factor."""

    flow: Quantity
    reynolds: Quantity
    friction: Step | None
    loss: Quantity
    zone: Zone | None = None  # where λ goes by the zone


@dataclass(frozen=True, slots=True)
class SectionTable:
    """A section's sizes, and its table."""

    number: int
    length: Quantity
    diameter: Quantity
    zeta: Quantity
    law: Law
    columns: tuple[Column, ...] = ()


@dataclass(frozen=True, slots=True)
class Given:
    """The variant's values as they are printed. A gauge pressure beside an absolute one is a step that converts it."""

    roughness: Quantity
    lift: Quantity
    inlet_pressure: Quantity
    outlet_pressure: Quantity
    change: Quantity
    density: Quantity
    viscosity: Quantity
    speed: Quantity
    bend_zeta: Quantity
    pump: tuple[tuple[Quantity, Quantity, Quantity], ...]
    valve: tuple[tuple[Quantity, Quantity], ...]


@dataclass(frozen=True, slots=True)
class Statics:
    """The static head and its terms. `gravity` is the flow that a negative one would drive with no pump."""

    weight: Step
    piezometric: Step
    head: Step
    gravity: Quantity | None


@dataclass(frozen=True, slots=True)
class ParallelColumn:
    """The two branches at one loss."""

    loss: Quantity
    second: Quantity
    third: Quantity
    both: Step


@dataclass(frozen=True, slots=True)
class SumColumn:
    """The whole system at one flow."""

    flow: Quantity
    suction: Quantity
    branches: Quantity
    total: Step
    needed: Step
    pump: Quantity | None


@dataclass(frozen=True, slots=True)
class Operating:
    """Point A, each section at its flow there, and the sums that check it."""

    point: Point
    sections: tuple[Column, ...]
    flow_check: Step
    head_check: Step


@dataclass(frozen=True, slots=True)
class ThrottleControl:
    """Point A1. Each row of `curve` is a flow, the open system's head, the throttle's loss, and their sum."""

    point: Point
    needed: Quantity
    loss: Step
    curve: tuple[tuple[Quantity, Quantity, Step, Step], ...]


@dataclass(frozen=True, slots=True)
class Spill:
    """The system's point, the flow that returns to the inlet, and the pump's own point."""

    point: Point
    spilled: Quantity
    pump: Point
    change: Step | None = None


@dataclass(frozen=True, slots=True)
class ValveColumn:
    """The pump and the valve at one head; `net` is None where the valve would take more than the pump gives."""

    head: Quantity
    pump: Quantity
    valve: Quantity
    net: Step | None


@dataclass(frozen=True, slots=True)
class Similar:
    """Point B, the new speed both ways, and the pump's table carried to that speed."""

    point: Point
    by_flow: Step
    by_head: Step
    shaft_power: Step
    curve: tuple[tuple[Step, Step], ...]


@dataclass(frozen=True, slots=True)
class SpeedControl:
    """Regulation by speed: A3, the parabola through it, and what the parabola leads to."""

    point: Point
    constant: Step | None
    parabola: tuple[tuple[Quantity, Step], ...]
    similar: Similar | Missing


@dataclass(frozen=True, slots=True)
class Method:
    """A row of the comparison. `efficiency` and `power` are the guide's; `shaft_power` is the physical one."""

    name: str
    point: Point
    shaft_power: Quantity | None
    energy: Step | None
    saving: Step | None


@dataclass(frozen=True, slots=True)
class Yearly:
    method: str
    shaft: Quantity
    motor_input: Step
    energy: Step
    cost: Step | None


@dataclass(frozen=True, slots=True)
class Suction:
    """The regime of one `method`.

    `revolutions` is there only where the reserve is estimated, and `height` where the vapour pressure is known.
    """

    method: str
    flow: Quantity
    pump_flow: Quantity
    velocity: Step
    loss: Quantity
    revolutions: Step | None
    reserve: Quantity
    height: Step | None


@dataclass(frozen=True, slots=True)
class Drive:
    """`suction` is at the largest flow; `spills` are the regimes with a valve open that allow less height."""

    heaviest: Yearly
    useful: Step
    installed: Step
    motor: Quantity | None
    yearly: tuple[Yearly, ...]
    pressure: Quantity
    vapour: Quantity | None
    suction: Suction
    spills: tuple[Suction, ...]

    @property
    def strictest(self) -> Suction:
        return min(self.spills, key=lambda each: each.height.value if each.height else 0.0, default=self.suction)


@dataclass(frozen=True, kw_only=True)
class Solution(Result):
    task: Coursework
    given: Given
    sections: tuple[SectionTable, ...]
    statics: Statics
    parallel: tuple[ParallelColumn, ...]
    sums: tuple[SumColumn, ...]
    operating: Operating
    new_flow: Step
    throttle: ThrottleControl | Missing
    valve_table: tuple[ValveColumn, ...]
    valve: Spill | Missing
    bypass: Spill | Missing
    speed: SpeedControl
    methods: tuple[Method, ...]
    drive: Drive | None = None

    @property
    def sample(self) -> int:
        """The column of the tables that is worked in full."""
        return (len(self.sums) + 1) // 2 if len(self.sums) > 2 else 1

    @property
    def ranking(self) -> list[Method]:
        """The methods that give exactly the asked flow, from the least shaft power."""
        powers = {method.name: method.shaft_power.value for method in self.methods if method.shaft_power}
        ranked = [method for method in self.methods if method.name in _EQUAL_FLOW_METHODS and method.name in powers]
        return sorted(ranked, key=lambda method: powers[method.name])
