"""One model of one pump on the system: its operating point, and each way of bringing it to the duty."""

from collections.abc import Callable
from dataclasses import dataclass

from reportgen.hydraulics import formulas, friction, parabolas
from reportgen.notation import units
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.works.analytic.result import Bypass, Model, Operating, Regimes, Similar, System, Throttle
from reportgen.works.analytic.task import CataloguePump
from reportgen.works.base import Point
from reportgen.works.common import regulation as steps
from reportgen.works.common import symbols

_NOISE = 1e-9  # numbers that differ by a smaller share are taken for equal


def trimmed_share(old: float, new: float) -> float:
    return (old - new) / old * 100


@dataclass(frozen=True)
class _Solver:
    pump: CataloguePump
    model: Model
    system: System

    def _crossing(self, index: str, formula: Callable[..., float], *load: Quantity, square: float) -> Step | None:
        """The flow where the pump meets a load whose factor of Q² is `square`; None if there is none."""
        a0, a1, a2 = self.model.terms
        try:
            if abs(a2.value - square) > _NOISE * abs(square):
                flow = symbols.FLOW.at(index).by(formula, a0, a1, a2, *load)
            else:
                level = symbols.HEAD.given(0) if formula is parabolas.similar_flow else load[0]
                flow = symbols.FLOW.at(index).by(parabolas.flow_on_line, a0, a1, level)
                return flow if flow.value > 0 > a1.value else None
        except (ValueError, ZeroDivisionError):
            return None
        return flow if flow.value > 0 else None

    def _point(self, index: str, flow: Quantity, head: Quantity, power_index: str) -> Point:
        return steps.regime(index, flow, head, self.system.density, self.pump.efficiency_at(flow.value), power_index)

    def operating(self) -> Operating | None:
        system = self.system
        flow = self._crossing("A", parabolas.flow_on_system, system.static, system.factor, square=system.factor.value)
        if flow is None or self.model.head(flow.value) <= 0:
            return None
        head = symbols.HEAD.at("A").by(parabolas.system_head, system.static, system.factor, flow)
        by_flow = symbols.PERCENT.at("Q").by(formulas.percent_change, flow, system.flow)
        by_head = symbols.PERCENT.at("H").by(formulas.percent_change, head, system.head)
        return Operating(self._point("A", flow, head, "A"), by_flow, by_head)

    def throttle(self, head: Step, bore: float | None) -> Throttle | None:
        loss = steps.throttle_loss(head, self.system.head).without_noise(head.value)
        if loss.value < 0:
            return None
        point = self._point("C", self.system.flow, head, "др")
        if bore is None:
            return Throttle(point, loss)
        velocity = symbols.VELOCITY.by(formulas.velocity, point.flow, symbols.DIAMETER.given(bore), si=True)
        return Throttle(point, loss, velocity, Symbol("ζ_др").by(friction.loss_coefficient, loss, velocity, symbols.G))

    def bypass(self) -> Bypass | None:
        flow = self._crossing("D", parabolas.flow_at_head, self.system.head, square=0.0)
        if flow is None:
            return None
        spilled = symbols.FLOW.at("пер").by(formulas.difference, flow, self.system.flow).without_noise(flow.value)
        return Bypass(self._point("D", flow, self.system.head, "пер"), spilled) if spilled.value >= 0 else None

    def similar(self) -> Similar | None:
        system, constant = self.system, self.system.similarity
        flow = self._crossing("E", parabolas.similar_flow, constant, square=constant.value)
        if flow is None:
            return None
        point = self._point("E", flow, symbols.HEAD.at("E").by(formulas.parabola, constant, flow), "E")
        speed = steps.new_speed(symbols.SPEED.given(self.pump.speed), system.flow, flow)
        efficiency = point.efficiency
        power = steps.shaft_power("об", system.flow, system.head, system.density, efficiency) if efficiency else None
        if self.pump.diameter is None or system.flow.value > flow.value * (1 + _NOISE):
            return Similar(point, speed, power, None, None)
        old = Symbol("D_к", units.MILLIMETRE).given(self.pump.diameter)
        new = Symbol("D_x", units.MILLIMETRE).by(formulas.scaled, old, system.flow, flow)
        return Similar(point, speed, power, new, symbols.PERCENT.at("обт").by(trimmed_share, old, new))


def regimes(pump: CataloguePump, model: Model, system: System, bore: float | None) -> Regimes:
    solver = _Solver(pump, model, system)
    head = symbols.HEAD.at("C").by(parabolas.pump_head, *model.terms, system.flow)
    return Regimes(
        pump, model, head, solver.operating(), solver.throttle(head, bore), solver.bypass(), solver.similar()
    )
