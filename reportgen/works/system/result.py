"""Every number of an installation's report."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cached_property

from reportgen.hydraulics.friction import Zone
from reportgen.hydraulics.pipes import Element, State
from reportgen.hydraulics.pump import Missing
from reportgen.hydraulics.stations import Station
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.works.base import Point, Result
from reportgen.works.common.motor import Motor
from reportgen.works.common.suction import Reserve
from reportgen.works.system.task import Centrifugal, Device, Installation, SystemPipe, Vessel, Waypoint


class Joining(StrEnum):
    SERIES = auto()
    PARALLEL = auto()
    FORK = auto()


@dataclass(frozen=True, slots=True)
class TankLevel:
    """A tank. The supply has no `static` head, since the others' are counted from it.

    The gauge `pressure` is a step where an absolute one was given.
    """

    tank: Vessel
    level: Quantity
    pressure: Quantity
    static: Step | None = None


@dataclass(frozen=True, slots=True)
class Given:
    """The inputs as they are printed. `pump_height` is that of the pump's axis over the supply's level."""

    density: Quantity
    viscosity: Quantity | None
    vapour: Quantity | None
    supply: TankLevel
    tanks: tuple[TankLevel, ...]
    pump_level: Quantity | None
    pump_height: Quantity | None
    change: Quantity | None
    flow: Symbol
    cut_off: tuple[TankLevel, ...] = ()  # tanks behind closed pipes


@dataclass(frozen=True, slots=True)
class Friction:
    """λ by the formula of a `zone`, with the zones' `limits` where they decide it.

    Colebrook's equation has no zone. Its root is `checked` by the argument of its logarithm, and the λ that this gives.
    """

    zone: Zone | None
    factor: Quantity
    limits: tuple[Step, ...] = ()
    checked: tuple[Step, Quantity] | None = None


@dataclass(frozen=True, slots=True)
class Column:
    """A pipe or a lumped loss at one flow, whichever way that runs. `law` works λ out, where it is not given."""

    flow: Quantity
    loss: Quantity
    velocity: Quantity | None = None
    reynolds: Quantity | None = None
    friction: Quantity | None = None
    law: Friction | None = None
    is_at_a_jump: bool = False


@dataclass(frozen=True, slots=True)
class Sizes:
    """A pipe's inputs. `full_length` and `zeta` are steps where they have several terms."""

    length: Quantity
    diameter: Quantity
    roughness: Quantity
    friction: Quantity | None
    full_length: Quantity
    zeta: Quantity


@dataclass(frozen=True)
class Tables:
    """Each section's table and each addition. They are built on first use, since the answers need none of them."""

    build: Callable[[], tuple[Mapping[Element, tuple[Column, ...]], tuple["Addition", ...]]]

    @cached_property
    def built(self) -> tuple[Mapping[Element, tuple[Column, ...]], tuple["Addition", ...]]:
        return self.build()


@dataclass(frozen=True, slots=True)
class SectionTable:
    """A section's table. `actual` and the signed `flow` and `loss` are at point A."""

    element: SystemPipe | Device
    sizes: Sizes | None
    actual: Column
    flow: Quantity
    loss: Quantity
    tables: Tables
    is_flow_known: bool = False

    @property
    def columns(self) -> tuple[Column, ...]:
        return self.tables.built[0].get(self.element, ())

    @property
    def worked(self) -> Column:
        """The column that is shown in full: at its own flow if that is known beforehand, or else the nearest."""
        if self.is_flow_known and self.actual.flow.value:
            return self.actual
        return min(self.columns[1:], key=lambda each: abs(each.flow.value - self.actual.flow.value))

    @property
    def laws(self) -> list[Friction]:
        """How λ was found at each flow of the table and at point A, where a formula gave it."""
        return [column.law for column in (*self.columns, self.actual) if column.law]


@dataclass(frozen=True, slots=True)
class Term:
    """A curve in a sum: whose it is, and the symbols of its flow and its head."""

    owner: Element | Station
    flow: Symbol
    head: Symbol


@dataclass(frozen=True, slots=True)
class SumColumn:
    """The `common` flow or head, what each term has there, and their sum."""

    common: Quantity
    terms: tuple[Quantity, ...]
    total: Quantity


@dataclass(frozen=True, slots=True)
class Addition:
    """Curves of pipes or of pumps added into one. `key` names its table and its figure."""

    key: str
    joining: Joining
    terms: tuple[Term, ...]
    total: Term
    columns: tuple[SumColumn, ...]

    @property
    def example(self) -> SumColumn:
        return self.columns[len(self.columns) * 2 // 3]

    @property
    def is_drawn(self) -> bool:
        """Whether it has a figure. One curve raised by a tank's constant head needs none."""
        return sum(not isinstance(term.owner, Vessel) for term in self.terms) > 1


@dataclass(frozen=True, slots=True)
class Balance:
    """A group at point A. The `total` is of its parts' heads in series, and otherwise of their flows.

    Of branches, `heads` are those of the open ones, and `shut` the heads behind the check valves of the others.
    """

    joining: Joining
    heads: tuple[Quantity, ...]
    total: Step
    shut: tuple[Quantity, ...] = ()


@dataclass(frozen=True, slots=True)
class Pipework:
    """At point A: the `heads` of all the elements, and what flows into each tank.

    `sections` are those that are open; `all_sections` hold the closed ones too, in the order of the file.
    """

    state: State
    sections: tuple[SectionTable, ...]
    all_sections: tuple[SectionTable, ...]
    tables: Tables
    balances: tuple[Balance, ...]
    heads: Mapping[Element, Quantity]
    inflows: Mapping[Vessel, Quantity]

    @property
    def additions(self) -> tuple[Addition, ...]:
        return self.tables.built[1]

    @property
    def needed(self) -> Quantity:
        return self.heads[self.state.element]


@dataclass(frozen=True, slots=True)
class PumpTable:
    """The flows, heads and efficiencies of one or more like pumps. Of `equations`, one point is worked in full."""

    pumps: tuple[Centrifugal, ...]
    points: tuple[tuple[Quantity | None, ...], ...]
    equations: tuple[Step, ...]


@dataclass(frozen=True, slots=True)
class Rescaling:
    """Like pumps' table carried to their working speed. That `speed` is a step where only the `ratio` was given."""

    pumps: tuple[Centrifugal, ...]
    ratio: Quantity
    speed: Step | None
    points: tuple[tuple[Quantity | None, ...], ...]


@dataclass(frozen=True, slots=True)
class PumpPoint:
    pump: Centrifugal
    point: Point
    shut: bool = False


@dataclass(frozen=True, slots=True)
class Regime:
    """All the pumps together, and each centrifugal one. With no pump there is no `useful` power, and the head is 0."""

    point: Point
    useful: Step | None
    pumps: tuple[PumpPoint, ...] = ()


@dataclass(frozen=True, slots=True)
class SinglePump:
    """One of some like `pumps` by itself, at the point of this `name`. `gain` is what the group adds to its flow."""

    pumps: tuple[Centrifugal, ...]
    name: str
    point: Point | Missing
    gain: Step | None


@dataclass(frozen=True, slots=True)
class Delivery:
    """A piston pump's delivery. `areas` are the piston's and perhaps the rod's; `swept` is `volume` in l/s."""

    areas: tuple[Step, ...]
    stroke: Quantity
    speed: Quantity
    volume: Step
    swept: Quantity
    flow: Step


@dataclass(frozen=True, slots=True)
class ThrottleControl:
    regime: Regime
    loss: Step


@dataclass(frozen=True, slots=True)
class SpeedControl:
    """Regulation by speed. `similar` is point B, which a piston pump does not have.

    `speeds` are the new ones by the pump's index, where the old one is known; `speed` is that of all, if they have one.
    """

    constant: Step | None
    similar: Regime | None
    ratio: Step
    speeds: Mapping[str, Step]
    speed: Step | None
    power: Step | None


@dataclass(frozen=True, slots=True)
class Cost:
    """A regime whose shaft power is known, and its `energy` for each cubic metre."""

    way: str
    point: Point
    energy: Step


@dataclass(frozen=True, slots=True)
class Regulation:
    """At the new flow the open pipeline has this `state`, needs this head, and so is at `point` A3.

    A way of regulating is None where it does not apply to such a pump.
    """

    flow: Step
    needed: Quantity
    point: Point
    state: State
    throttle: ThrottleControl | Missing | None
    speed: SpeedControl | Missing | None
    costs: tuple[Cost, ...]


@dataclass(frozen=True, slots=True)
class Port:
    """A pump's inlet or outlet. `head` is over its axis, less the supply's pressure; `pipes` adjoin it."""

    pipes: tuple[str, ...]
    head: Step
    velocity: Quantity
    pressure: Step


@dataclass(frozen=True, slots=True)
class Gauged:
    """A waypoint. Its `state` is unknown behind a closed pipe or valve; `loss` is that on the way to it."""

    point: Waypoint
    level: Quantity
    loss: Quantity | None = None
    state: Port | None = None
    absolute: Step | None = None


@dataclass(frozen=True, slots=True)
class Reach:
    """A section of a line with no branches: where it ends, its losses, and the heads at its end."""

    index: str
    distance: Quantity
    friction_loss: Quantity | None
    local_loss: Quantity | None
    velocity_head: Quantity | None
    energy: Step
    piezometric: Step | None


@dataclass(frozen=True, slots=True)
class Profile:
    """The energy and piezometric lines. Each corner is a distance, the energy head, and the velocity head there."""

    start: Quantity
    reaches: tuple[Reach, ...]
    corners: tuple[tuple[float, float, float], ...]
    waypoints: tuple[tuple[float, Waypoint], ...]


@dataclass(frozen=True, slots=True)
class Duty:
    """One pump at one of the report's points, such as `A_1`. `line_flow` is what the pipeline carries there.

    `npsh` is the maker's cavitation reserve. Of pumps in series, only the first `draws` from the suction line.
    """

    point: str
    index: str
    line_flow: Quantity
    flow: Quantity
    speed: Quantity | None
    power: Quantity | None
    npsh: float | None
    draws: bool = True


@dataclass(frozen=True, slots=True)
class SuctionLine:
    """The suction line at one duty's flow. The `pressure` in the supply tank is absolute."""

    pressure: Quantity
    pipes: tuple[str, ...]
    velocity: Quantity
    loss: Quantity


@dataclass(frozen=True, slots=True)
class Intake:
    """The height at which a pump may stand in one duty.

    A piston pump's reserve grows as it is raised, until at its `limit` the two use up the `available` head.
    """

    duty: Duty
    line: SuctionLine
    reserve: Reserve
    height: Step
    available: Step | None = None
    limit: Step | None = None

    @property
    def allowed(self) -> Step:
        """The lower of the two heights."""
        return self.limit if self.limit and self.limit.value < self.height.value else self.height


@dataclass(frozen=True, slots=True)
class Drive:
    """The motor of each of the pumps with these `indices`, for the `duty` with the largest power."""

    indices: tuple[str, ...]
    duty: Duty
    motor: Motor


@dataclass(frozen=True, kw_only=True)
class Solution(Result):
    task: Installation
    given: Given
    pipework: Pipework
    operating: Regime
    delivery: Delivery | None = None
    pump_tables: tuple[PumpTable, ...] = ()
    rescalings: tuple[Rescaling, ...] = ()
    pump_sums: tuple[Addition, ...] = ()
    alone: tuple[SinglePump, ...] = ()
    regulation: Regulation | None = None
    duties: tuple[Duty, ...] = ()
    ports: tuple[Port, ...] = ()
    points: tuple[Gauged, ...] = ()
    profile: Profile | None = None
    intakes: tuple[Intake, ...] = ()
    drives: tuple[Drive, ...] = ()

    @property
    def intake(self) -> Intake | None:
        """The duty that allows the least height."""
        return min(self.intakes, key=lambda each: each.allowed.value, default=None)
