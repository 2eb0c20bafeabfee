"""Replaying the calculation on one drawing: each value is recomputed from the student's own earlier values.

A rule is a function of a `Replay` that gives one value. `_GUIDE_RULES` holds the guide's, and `CHANGED_RULES` those
that each cause puts in their place.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from operator import add, itemgetter, sub
from typing import NamedTuple

from reportgen.hydraulics import formulas
from reportgen.teaching.coursework.checker import error_model
from reportgen.teaching.coursework.checker.drawing import DrawnPipeline, DrawnPump, Estimate
from reportgen.teaching.coursework.checker.error_model import LITRE, Alternative, Cause, Causes, Distortion
from reportgen.teaching.coursework.hints import Slip
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.coursework.task import Coursework

Curve = Callable[[float], Estimate]
Rule = Callable[["Replay"], Estimate]
Rules = Mapping[str, tuple[Rule, ...]]  # the ways to get each answer; the first is the usual one
NO_SUCH_POINT = ArithmeticError, ValueError  # what a rule raises where its point does not exist
_FLOW_STEP, _HEAD_STEP, _EFFICIENCY_STEP = 0.1, 0.5, 0.01  # to which a drawing is read
_READING_SHARE = 1 / 3  # the share of a tolerance that is allowed for misreading a known drawing
_POWER_SHARE = 1 / 5  # the same for a power, which is only arithmetic
_MOST_ROUNDING = 0.25  # of a flow: a very small flow is read more finely than `_FLOW_STEP`
_TINY = 1e-30
_POINTS = "A", "A1", "A2", "A3"


class Residual(NamedTuple):
    """How far a student's value is from the `expected` one that a replay gives."""

    in_errors: float  # in units of `error`
    in_tolerances: float  # in units of the answer's tolerance, or of `error` if that is larger
    expected: float
    error: float  # what reading and rounding may account for


NO_FIT = Residual(math.inf, math.inf, 0.0, math.inf)


def _flow_error(flow: Estimate) -> float:
    return flow.error + min(_FLOW_STEP / 2, _MOST_ROUNDING * abs(flow.value)) + _TINY


def _propagate(formula: Callable[..., float], *operands: Estimate) -> Estimate:
    """Return a formula's value, with its operands' errors added in quadrature."""
    numbers = [operand.value for operand in operands]
    value, squares = formula(*numbers), 0.0
    for index, (number, error) in enumerate(operands):
        if error:
            squares += (formula(*numbers[:index], number + error, *numbers[index + 1 :]) - value) ** 2
    return Estimate(value, math.sqrt(squares))


def _read(curve: Curve, flow: Estimate, step: float = _HEAD_STEP) -> Estimate:
    """Read a curve to `step`, allowing for the error of the flow at which it is read."""
    value, error = curve(flow.value)
    return Estimate(value, error + abs(curve(flow.value - _flow_error(flow)).value - value) + step / 2)


def _rounded(estimate: Estimate, step: float) -> Estimate:
    """Add the error of rounding to `step`."""
    return Estimate(estimate.value, estimate.error + step / 2)


@dataclass(slots=True)
class Replay:
    """A paper's calculation under some causes, on one drawing."""

    task: Coursework
    values: Mapping[str, float]  # the student's
    tolerances: Tolerances
    causes: Causes
    pump: DrawnPump
    pipeline: DrawnPipeline
    scale: float = 1.0  # a `Distortion` multiplies the losses by this
    shift: float = 0.0  # and adds this to the static head
    _derived: dict[str, Estimate] = field(default_factory=dict, init=False)

    def __getitem__(self, key: str) -> Estimate:
        """Return the student's value or, if they left it out, the one that follows from their others."""
        if key in self.values:
            return Estimate(self.values[key])
        if key not in self._derived:
            value, error = _rules_under(self.causes)[key][0](self)
            reading = _READING_SHARE * self.tolerances.graph * abs(value) if error else 0.0
            self._derived[key] = Estimate(value, math.hypot(error, reading))
        return self._derived[key]

    def get(self, key: str) -> float | None:
        try:
            return self[key].value
        except NO_SUCH_POINT:
            return None

    def required_head(self, flow: float) -> Estimate:
        loss, static = self.pipeline.loss(flow), self["H_st"]
        return Estimate(static.value + self.shift + self.scale * loss.value, self.scale * loss.error)

    def crossing(self, supply: Curve, demand: Curve, key: str = "") -> Estimate:
        """Return the flow where two curves meet. If the student gave it as `key`, take one Newton step from theirs."""
        if key in self.values:
            flow = self.values[key]
        else:
            flow = self.pump.crossing(lambda flow: supply(flow).value - demand(flow).value)
        error = _flow_error(Estimate(flow))
        given, needed = supply(flow), demand(flow)
        gap = given.value - needed.value
        slope = (supply(flow - error).value - demand(flow - error).value - gap) / error
        if slope <= 0:
            raise ValueError("no stable crossing is near")
        return Estimate(flow + gap / slope, error + math.hypot(given.error, needed.error) / slope)

    def own_flow(self) -> float:
        """Return the flow at the student's own point A, from Q_A, the changed flow or H_A."""
        if "Q_A" in self.values:
            return self.values["Q_A"]
        if changed := self.values.get("Q_A1") or self.values.get("Q_A3"):
            return changed / (1 + self.task.change / 100)
        if "H_A" in self.values:
            return self.pump.crossing(lambda flow: self.pump.head.at(flow) - self.values["H_A"])
        raise ValueError("the student gave no point A")

    def loss_and_gap(self, flow: float, head: float | None = None) -> tuple[float, float]:
        """Return the loss at a flow, and how far a head (by default the pump's) is above the required one."""
        head = self.pump.head(flow).value if head is None else head
        return self.pipeline.loss(flow).value, head - self.required_head(flow).value

    def residuals(self, key: str) -> Iterator[Residual]:
        """Yield the residual of a student's value under each rule that can give it."""
        given = self.values[key]
        share = _POWER_SHARE if key[0] == "N" else _READING_SHARE
        for rule in _rules_under(self.causes)[key]:
            try:
                value, error = rule(self)
            except NO_SUCH_POINT:
                continue
            if not error and key != "n_x":  # a speed's final zeros are significant
                error = error_model.rounding_error(given)
            tolerance = self.tolerances.allowed(key, value, self.get)
            error = error + share * tolerance + _TINY
            distance = abs(given - value)
            yield Residual(distance / error, distance / max(error, tolerance), value, error)

    def residual(self, key: str) -> Residual:
        return min(self.residuals(key), default=NO_FIT)


def _formula(formula: Callable[..., float], *keys: str) -> Rule:
    return lambda r: _propagate(formula, *(r[key] for key in keys))


def _or_read(rule: Rule, step: float = _FLOW_STEP) -> Rule:
    """Allow for a computed value having been read from the drawing instead."""
    return lambda r: _rounded(rule(r), step)


def _on_pump(flow: str) -> Rule:
    return lambda r: _read(r.pump.head, r[flow])


def _on_pipeline(flow: str) -> Rule:
    return lambda r: _read(r.required_head, r[flow])


def _efficiency(flow: Rule) -> Rule:
    return lambda r: _read(r.pump.efficiency, flow(r), _EFFICIENCY_STEP)


def _piezometric(factor: float, r: Replay) -> Estimate:
    weight = r.task.density * formulas.GRAVITY
    return Estimate(factor * formulas.piezometric_head(r.task.outlet_pressure, r.task.inlet_pressure, weight))


def _power(flow: Rule, head: str, efficiency: Rule, r: Replay) -> Estimate:
    factor = math.prod(factor for cause, factor in error_model.POWER_FACTORS.items() if cause in r.causes)

    def formula(flow: float, head: float, efficiency: float) -> float:
        return factor * formulas.shaft_power(flow * LITRE, head, r.task.density, formulas.GRAVITY, efficiency)

    divisor = Estimate(1.0) if Cause(Slip.ETA_OMITTED) in r.causes else efficiency(r)
    return _propagate(formula, flow(r), r[head], divisor)


def _power_at(point: str) -> Rule:
    return partial(_power, itemgetter(f"Q_{point}"), f"H_{point}", itemgetter(f"eta_{point}"))


def _branch_by_flow(index: int, r: Replay) -> Estimate:
    return _read(lambda flow: r.pipeline.branch_flow(index, r.pipeline.drawn.pressure_side(flow)), r["Q_A"], _FLOW_STEP)


def _branch_by_head(index: int, r: Replay) -> Estimate:
    loss = r["H_A"].value - r["H_st"].value - r.pipeline.drawn.suction(r["Q_A"].value)
    return _read(partial(r.pipeline.branch_flow, index), Estimate(loss, _HEAD_STEP / 2), _FLOW_STEP)


def _new_flows(change: Callable[[float], float]) -> Rules:
    """Return the rules for Q_A1 and Q_A3. `change` turns the variant's signed m into the one that the student used."""

    def changed(r: Replay) -> Estimate:
        return _propagate(lambda flow: formulas.raised_flow(flow, change(r.task.change)), r["Q_A"])

    return {"Q_A1": (changed,), "Q_A3": (lambda r: r["Q_A1"] if "Q_A1" in r.values else changed(r), changed)}


def _valve_point(sign: int) -> Rules:
    """Return the rules for point A2, with the valve's flow taken off the pump's (-1) or added to it (1)."""

    def with_valve(r: Replay) -> Curve:
        own_flow = r.pump.own_flow(sign)
        return lambda flow: r.pump.head(max(own_flow(flow), 0.0))

    return {
        "Q_A2": (lambda r: r.crossing(with_valve(r), r.required_head, "Q_A2"),),
        "H_A2": (_on_pipeline("Q_A2"), lambda r: _read(with_valve(r), r["Q_A2"])),
    }


def _surplus_flow(point: str, r: Replay) -> Estimate:
    """Return the pump's flow at a point's head, less the point's own flow."""
    head = _rounded(r[f"H_{point}"], _HEAD_STEP)
    return _propagate(sub, r.crossing(r.pump.head, lambda _: head), r[f"Q_{point}"])


def _similar_flow(constant: Rule, r: Replay) -> Estimate:
    """Return Q_B, where the parabola H = CQ² meets the pump's curve."""
    value, error = constant(r)
    return r.crossing(r.pump.head, lambda flow: Estimate(value * flow**2, error * flow**2), "Q_B")


def _speeds(point: str, inverted: bool = False, root_misplaced: bool = False) -> tuple[Rule, ...]:
    """Return the rules for n_x from A3 and a point at the old speed: by flows (formula 16) and by heads (17)."""

    def speed(name: str, r: Replay) -> Estimate:
        formula = formulas.scaled_by_root if (name == "H") != root_misplaced else formulas.scaled
        pair = r[f"{name}_A3"], r[f"{name}_{point}"]
        return _propagate(partial(formula, r.task.speed), *(pair[::-1] if inverted else pair))

    return partial(speed, "Q"), partial(speed, "H")


_CONSTANT = _formula(formulas.parabola_constant, "H_A3", "Q_A3")
_FLOW_WITH_VALVE = _or_read(_formula(add, "Q_A2", "Q_valve"), 2 * _FLOW_STEP)
_FLOW_WITH_BYPASS = _formula(add, "Q_A3", "Q_bypass")
_EFFICIENCY_AT_B = _efficiency(itemgetter("Q_B"))
_VALVE_FLOW = _or_read(lambda r: _propagate(r.pump.valve_flow, _rounded(r["H_A2"], _HEAD_STEP)))
_GUIDE_RULES: Rules = {
    "H_p": (partial(_piezometric, 1.0),),
    "H_st": (lambda r: Estimate(r.task.lift + r["H_p"].value),),
    "Q_A": (lambda r: r.crossing(r.pump.head, r.required_head, "Q_A"),),
    "H_A": (_on_pump("Q_A"), _on_pipeline("Q_A")),
    "Q_2": (partial(_branch_by_flow, 0), partial(_branch_by_head, 0)),
    "Q_3": (partial(_branch_by_flow, 1), partial(_branch_by_head, 1), _or_read(_formula(sub, "Q_A", "Q_2"))),
    **{f"eta_{point}": (_efficiency(itemgetter(f"Q_{point}")),) for point in _POINTS},
    **{f"N_{point}": (_power_at(point),) for point in _POINTS},
    **_new_flows(lambda change: change),
    "H_A1": (_on_pump("Q_A1"),),
    "h_throttle": (lambda r: _propagate(sub, r["H_A1"], _on_pipeline("Q_A1")(r)), _formula(sub, "H_A1", "H_A3")),
    **_valve_point(-1),
    "Q_valve": (_VALVE_FLOW, partial(_surplus_flow, "A2")),
    "N_A2_shaft": (partial(_power, _FLOW_WITH_VALVE, "H_A2", _efficiency(_FLOW_WITH_VALVE)),),
    "H_A3": (_on_pipeline("Q_A3"),),
    "C": (_CONSTANT,),
    "Q_B": (partial(_similar_flow, itemgetter("C")), partial(_similar_flow, _CONSTANT)),
    "H_B": (_on_pump("Q_B"), lambda r: _read(lambda flow: Estimate(r["C"].value * flow**2), r["Q_B"])),
    "n_x": _speeds("B"),
    "N_A3_shaft": (partial(_power, itemgetter("Q_A3"), "H_A3", _EFFICIENCY_AT_B),),
    "Q_bypass": (partial(_surplus_flow, "A3"),),
    "N_bypass_shaft": (partial(_power, _FLOW_WITH_BYPASS, "H_A3", _efficiency(_FLOW_WITH_BYPASS)),),
}
_ANY_SPLIT: Rules = {"Q_2": (*_GUIDE_RULES["Q_2"], _or_read(_formula(sub, "Q_A", "Q_3")))}
_ALL_OR_NO_FLOW: tuple[Rule, ...] = itemgetter("Q_A"), lambda _: Estimate(0.0)
# A cause that changes only a curve or a power needs no rules of its own.
CHANGED_RULES: Mapping[Slip | Alternative | Distortion, Rules] = {
    Slip.NO_PIEZOMETRIC_HEAD: {
        "H_p": (partial(_piezometric, 1.0), partial(_piezometric, 0.0)),
        "H_st": (lambda r: Estimate(r.task.lift),),
    },
    Slip.NO_GEOMETRIC_HEAD: {"H_st": (itemgetter("H_p"),)},
    Slip.PRESSURE_NOT_CONVERTED: {"H_p": (partial(_piezometric, 1e-3), partial(_piezometric, 1e-6))},  # kPa, MPa
    Slip.PRESSURES_SWAPPED: {"H_p": (partial(_piezometric, -1.0),)},
    Slip.BRANCHES_IN_SERIES: {key: (itemgetter("Q_A"), *_GUIDE_RULES[key]) for key in ("Q_2", "Q_3")},
    Slip.ONE_BRANCH_ONLY: {key: (*_ALL_OR_NO_FLOW, *_GUIDE_RULES[key]) for key in ("Q_2", "Q_3")},
    Slip.ETA_OF_A_REUSED: {
        "eta_A1": (itemgetter("eta_A"),),
        "eta_A2": (itemgetter("eta_A"), *_GUIDE_RULES["eta_A2"]),
        "eta_A3": (itemgetter("eta_A"),),
    },
    Slip.CHANGE_REVERSED: _new_flows(lambda change: -change),
    Slip.M_IS_THE_REMAINDER: _new_flows(lambda change: abs(change) - 100),
    Slip.A1_ON_PIPELINE: {"H_A1": (_on_pipeline("Q_A1"),)},
    Slip.VALVE_ADDED: _valve_point(1),
    Slip.A3_ON_PUMP: {"H_A3": (_on_pump("Q_A3"),)},
    Slip.SPEED_RATIO_INVERTED: {"n_x": _speeds("B", inverted=True)},
    Slip.SPEED_ROOT_MISPLACED: {"n_x": _speeds("B", root_misplaced=True)},
    Slip.POINT_A_FOR_B: {
        "Q_B": (itemgetter("Q_A"), *_GUIDE_RULES["Q_B"]),
        "H_B": (itemgetter("H_A"), *_GUIDE_RULES["H_B"]),
        "n_x": _speeds("A"),
    },
    Alternative.SHAFT_WITH_VALVE: {
        "eta_A2": (_efficiency(_FLOW_WITH_VALVE),),
        "N_A2": (partial(_power, _FLOW_WITH_VALVE, "H_A2", itemgetter("eta_A2")), _power_at("A2")),
    },
    Alternative.SHAFT_AT_NEW_SPEED: {"eta_A3": (_EFFICIENCY_AT_B,)},
    Distortion.STEEPER: _ANY_SPLIT,
    Distortion.STEEPER_AND_HIGHER: _ANY_SPLIT,
}


@cache
def _rules_under(causes: Causes) -> Rules:
    rules = dict(_GUIDE_RULES)
    for kind, changed in CHANGED_RULES.items():
        if any(cause.kind is kind for cause in causes):
            rules |= changed
    return rules
