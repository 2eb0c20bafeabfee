"""The analytic method's result."""

from dataclasses import dataclass
from enum import StrEnum, auto
from itertools import groupby
from typing import NamedTuple

from reportgen.hydraulics import parabolas
from reportgen.hydraulics.friction import Zone
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.works.analytic.task import CataloguePump, Duty
from reportgen.works.base import Point, Result

CLOSE_ENOUGH = 10.0  # per cent from the duty within which no regulation is needed
DEEPEST_TRIM = 20.0  # per cent of the impeller's diameter


@dataclass(frozen=True, slots=True)
class SectionLoss:
    """One pipe at the duty's flow. A pipe with no roughness has no `limits` between the turbulent zones."""

    number: str
    sizes: tuple[Quantity, Quantity, Quantity, Quantity]  # length, diameter, roughness, Σζ
    velocity: Step
    reynolds: Step
    limits: tuple[Step, ...]
    zone: Zone
    friction: Step
    loss: Step


@dataclass(frozen=True, slots=True)
class System:
    static: Quantity
    flow: Quantity
    density: Quantity
    viscosity: Quantity
    sections: tuple[SectionLoss, ...]
    head: Quantity
    factor: Step
    similarity: Step


@dataclass(frozen=True, slots=True)
class Model:
    """A pump's parabola. `steps` find it from the catalogue's points `through`; least squares have none."""

    terms: tuple[Quantity, Quantity, Quantity]
    steps: tuple[Step, ...] = ()
    through: tuple[int, ...] = ()

    def head(self, flow: float) -> float:
        a0, a1, a2 = (term.value for term in self.terms)
        return parabolas.pump_head(a0, a1, a2, flow)


@dataclass(frozen=True, slots=True)
class Operating:
    point: Point
    flow_excess: Step
    head_excess: Step

    @property
    def too_far(self) -> list[Step]:
        """The deviations that call for regulation, as they are printed."""
        return [excess for excess in (self.flow_excess, self.head_excess) if abs(excess.printed) > CLOSE_ENOUGH]


@dataclass(frozen=True, slots=True)
class Throttle:
    """The throttled regime. The velocity and ζ are there where the bore is known."""

    point: Point
    loss: Step
    velocity: Step | None = None
    zeta: Step | None = None


@dataclass(frozen=True, slots=True)
class Bypass:
    point: Point
    spilled: Step


@dataclass(frozen=True, slots=True)
class Similar:
    """The regime at the old speed that is similar to the duty. Only a smaller `diameter` can be had by trimming."""

    point: Point
    speed: Step
    power: Step | None
    diameter: Step | None
    trim: Step | None

    @property
    def is_trimmed_too_deep(self) -> bool:
        return self.trim is not None and self.trim.printed > DEEPEST_TRIM


@dataclass(frozen=True, slots=True)
class Regimes:
    """One model of one pump in each regime; None where the curves do not allow that regime."""

    pump: CataloguePump
    model: Model
    head_at_duty: Step
    operating: Operating | None
    throttle: Throttle | None
    bypass: Bypass | None
    similar: Similar | None

    def covers(self, flow: float) -> bool:
        """Whether the pump can be throttled to the duty at this flow, within its catalogue."""
        return bool(self.operating and self.throttle and self.pump.lists(flow))

    @property
    def methods(self) -> list[str]:
        """The methods of regulation that give the duty."""
        trimmed = self.similar and self.similar.diameter
        found = {"throttle": self.throttle, "bypass": self.bypass, "speed": self.similar, "trim": trimmed}
        return [method for method, regime in found.items() if regime]

    @property
    def powers(self) -> dict[str, Quantity | None]:
        """The shaft power by method. Trimming is taken to keep η, so it ties with a change of speed."""
        by_speed = self.similar.power if self.similar else None
        return {
            "A": self.operating.point.power if self.operating else None,
            "throttle": self.throttle.point.power if self.throttle else None,
            "bypass": self.bypass.point.power if self.bypass else None,
            "speed": by_speed,
            "trim": by_speed.named(Symbol("N_обт", by_speed.symbol.unit))
            if by_speed and "trim" in self.methods
            else None,
        }


class Choice(StrEnum):
    """How a pump was chosen from several."""

    BY_POWER = auto()
    BY_HEAD = auto()  # some η is unknown
    NEAREST = auto()  # none covers the duty


class CataloguePoint(NamedTuple):
    """A point of the chosen pump's table, with the heads that its two models give there."""

    number: int
    flow: Quantity
    head: Quantity
    efficiency: Quantity | None
    by_main: Quantity
    by_simple: Quantity


class Difference(NamedTuple):
    """An answer by both models."""

    symbol: Symbol
    main: Quantity | None
    simple: Quantity | None
    percent: Quantity | None


class Rank(NamedTuple):
    """The methods that need one shaft power, as it is printed."""

    methods: list[str]
    power: Quantity


@dataclass(frozen=True, kw_only=True)
class Analysis(Result):
    """The result. `main` is the chosen pump by its three-term model, and `simple` by its two-term one."""

    task: Duty
    system: System
    candidates: tuple[Regimes, ...]
    choice: Choice | None
    main: Regimes
    simple: Regimes
    catalogue: tuple[CataloguePoint, ...]
    differences: tuple[Difference, ...]

    @property
    def covering(self) -> list[Regimes]:
        return [each for each in self.candidates if each.covers(self.task.flow)]

    @property
    def allowed(self) -> list[str]:
        """The methods that give the duty, but for a trim that is too deep."""
        similar = self.main.similar
        return [each for each in self.main.methods if not (each == "trim" and similar and similar.is_trimmed_too_deep)]

    @property
    def ranking(self) -> list[Rank]:
        """The allowed methods whose shaft power is known, from the least. Those that tie share a rank."""
        powers = {method: power for method in self.allowed if (power := self.main.powers[method])}
        ordered = sorted(powers, key=lambda method: powers[method].printed)
        ties = (list(methods) for _, methods in groupby(ordered, key=lambda method: powers[method].printed))
        return [Rank(methods, powers[methods[0]]) for methods in ties]
