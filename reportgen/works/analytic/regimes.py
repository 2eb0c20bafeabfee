"""One model of one pump on the system: its operating point, and each way of bringing it to the duty."""

from collections.abc import Callable
from dataclasses import dataclass

from reportgen.hydraulics import formulas, friction, parabolas
from reportgen.notation import units
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.works import symbols as s
from reportgen.works.analytic.models import Model
from reportgen.works.analytic.system import System
from reportgen.works.analytic.task import CataloguePump
from reportgen.works.base import Point

CLOSE_ENOUGH = 10.0  # per cent from the duty within which no regulation is needed


@dataclass(frozen=True, slots=True)
class Operating:
    point: Point
    flow_excess: Step
    head_excess: Step

    @property
    def needs_regulation(self) -> bool:
        return max(abs(self.flow_excess.value), abs(self.head_excess.value)) > CLOSE_ENOUGH


@dataclass(frozen=True, slots=True)
class Throttle:
    """The velocity and ζ are there where the bore is known."""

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


@dataclass(frozen=True, slots=True)
class Regimes:
    """None stands for what the curves do not allow."""

    pump: CataloguePump
    model: Model
    head_at_duty: Step
    operating: Operating | None
    throttle: Throttle | None
    bypass: Bypass | None
    similar: Similar | None

    @property
    def powers(self) -> dict[str, Step | None]:
        """On the shaft, by method."""
        points = {"A": self.operating, "throttle": self.throttle, "bypass": self.bypass}
        speed = self.similar.power if self.similar else None
        trim = speed if self.similar and self.similar.diameter else None
        return {name: part.point.power if part else None for name, part in points.items()} | {
            "speed": speed,
            "trim": trim,
        }


def trimmed_share(old: float, new: float) -> float:
    return (old - new) / old * 100


@dataclass(frozen=True)
class _Solver:
    pump: CataloguePump
    model: Model
    system: System

    def _crossing(self, index: str, formula: Callable[..., float], *load: Quantity, square: float) -> Step | None:
        """`square` is the load's factor of Q²."""
        a0, a1, a2 = self.model.terms
        try:
            if abs(a2.value - square) > 1e-9 * abs(square):
                flow = s.FLOW.at(index).by(formula, a0, a1, a2, *load)
            else:
                level = s.HEAD.given(0) if formula is parabolas.similar_flow else load[0]
                flow = s.FLOW.at(index).by(parabolas.flow_on_line, a0, a1, level)
                return flow if flow.value > 0 > a1.value else None
        except (ValueError, ZeroDivisionError):
            return None
        return flow if flow.value > 0 else None

    def _power(self, index: str, flow: Quantity, head: Quantity, efficiency: Quantity | None) -> Step | None:
        operands = flow, head, self.system.density, s.G
        return s.POWER.at(index).by(formulas.shaft_power, *operands, efficiency, si=True) if efficiency else None

    def _point(self, index: str, flow: Quantity, head: Quantity, power: str) -> Point:
        efficiency = s.EFFICIENCY.at(index)(value) if (value := self.pump.efficiency_at(flow.value)) else None
        return Point(flow, head, efficiency, self._power(power, flow, head, efficiency))

    def operating(self) -> Operating | None:
        system = self.system
        flow = self._crossing("A", parabolas.flow_on_system, system.static, system.factor, square=system.factor.value)
        if flow is None or self.model.head(flow.value) <= 0:
            return None
        head = s.HEAD.at("A").by(parabolas.system_head, system.static, system.factor, flow)
        by_flow = s.PERCENT.at("Q").by(formulas.percent_change, flow, system.flow)
        by_head = s.PERCENT.at("H").by(formulas.percent_change, head, system.head)
        return Operating(self._point("A", flow, head, "A"), by_flow, by_head)

    def throttle(self, head: Step, bore: float | None) -> Throttle | None:
        loss = Symbol("h_др", units.METRE).by(formulas.difference, head, self.system.head).without_noise(head.value)
        if loss.value < 0:
            return None
        point = self._point("C", self.system.flow, head, "др")
        if bore is None:
            return Throttle(point, loss)
        velocity = s.VELOCITY.by(formulas.velocity, point.flow, s.DIAMETER.given(bore), si=True)
        return Throttle(point, loss, velocity, Symbol("ζ_др").by(friction.loss_coefficient, loss, velocity, s.G))

    def bypass(self) -> Bypass | None:
        flow = self._crossing("D", parabolas.flow_at_head, self.system.head, square=0.0)
        if flow is None:
            return None
        spilled = s.FLOW.at("пер").by(formulas.difference, flow, self.system.flow).without_noise(flow.value)
        return Bypass(self._point("D", flow, self.system.head, "пер"), spilled) if spilled.value >= 0 else None

    def similar(self) -> Similar | None:
        system, constant = self.system, self.system.similarity
        flow = self._crossing("E", parabolas.similar_flow, constant, square=constant.value)
        if flow is None:
            return None
        point = self._point("E", flow, s.HEAD.at("E").by(formulas.parabola, constant, flow), "E")
        speed = s.SPEED.at("x").by(formulas.scaled, s.SPEED.given(self.pump.speed), system.flow, flow)
        power = self._power("об", system.flow, system.head, point.efficiency)
        if self.pump.diameter is None or system.flow.value > flow.value * (1 + 1e-9):
            return Similar(point, speed, power, None, None)
        old = Symbol("D_к", units.MILLIMETRE).given(self.pump.diameter)
        new = Symbol("D_x", units.MILLIMETRE).by(formulas.scaled, old, system.flow, flow)
        return Similar(point, speed, power, new, s.PERCENT.at("обт").by(trimmed_share, old, new))


def regimes(pump: CataloguePump, model: Model, system: System, bore: float | None) -> Regimes:
    solver = _Solver(pump, model, system)
    head = s.HEAD.at("C").by(parabolas.pump_head, *model.terms, system.flow)
    return Regimes(
        pump, model, head, solver.operating(), solver.throttle(head, bore), solver.bypass(), solver.similar()
    )
