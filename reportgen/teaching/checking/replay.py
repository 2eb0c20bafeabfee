"""The calculation replayed as a student may have done it: from their own earlier values, and with given slips.

Values are in the answers' units, so flows are in l/s.
"""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

from reportgen.hydraulics import formulas, regulation
from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.pipes import Parallel, Pipe
from reportgen.hydraulics.pump import Missing, meet
from reportgen.teaching.checking import slips
from reportgen.teaching.checking.slips import Slip
from reportgen.works.coursework.task import Coursework

Way = Callable[[], float]
_LITRE = 1e-3


@dataclass(frozen=True, slots=True)
class _Redrawn(Pipe):
    """A section whose curve is ours times a factor, which may vary with the flow."""

    factors: Pchip

    def loss(self, flow: float) -> float:
        return Pipe.loss(self, flow) * self.factors(min(max(flow, self.factors.xs[0]), self.factors.xs[-1]))


def _rounder(curve: Pchip, x: float) -> float:
    """The cubic through the four points of a table that are nearest to `x`."""
    points = sorted(zip(curve.xs, curve.ys, strict=True), key=lambda point: abs(point[0] - x))[:4]
    return sum(y * math.prod((x - other) / (at - other) for other, _ in points if other != at) for at, y in points)


def _found(flow: float | Missing) -> float:
    if isinstance(flow, Missing):
        raise ValueError(flow)
    return flow / _LITRE


@dataclass(frozen=True)
class Replay:
    """`values` are the student's. `factors` turn our sections' curves into theirs; `scale` and `shift`, the sum.

    A slip may lead to the far ends of the pump's table, where smooth curves through the same points part by more
    than the tolerance. A `freehand` replay reads the pump's values from a rounder curve than ours.
    """

    task: Coursework
    values: Mapping[str, float] = field(default_factory=dict)
    slips: frozenset[Slip] = frozenset()
    factors: Mapping[int, Pchip] = field(default_factory=dict)
    scale: float = 1.0
    shift: float = 0.0
    freehand: bool = False
    _derived: dict[str, float] = field(default_factory=dict, init=False)

    def slipping(self, slip: Slip) -> "Replay":
        return replace(self, slips=self.slips | {slip})

    def __getitem__(self, key: str) -> float:
        """The student's value, or the one that follows from their others."""
        if key in self.values:
            return self.values[key]
        if key not in self._derived:
            self._derived[key] = self._ways(key)[0]()
        return self._derived[key]

    def get(self, key: str) -> float | None:
        with suppress(ArithmeticError, ValueError):
            return self[key]
        return None

    def candidates(self, key: str) -> list[tuple[float, str]]:
        """Every value that the step may rightly give, with a remark where it departs from the guide."""
        found = []
        for way, remark in (*((way, "") for way in self._ways(key)), *self._other_readings(key)):
            with suppress(ArithmeticError, ValueError):
                found.append((way(), remark))
        return found

    @cached_property
    def _pipes(self) -> list[Pipe]:
        pipes = []
        for number, pipe in enumerate(self.task.system.pipes, 1):
            factors = self.factors.get(number)
            if factors is None and Slip.DIAMETER_NOT_CONVERTED in self.slips:
                pipe = replace(pipe, diameter=pipe.diameter * 1e3, roughness=pipe.roughness * 1e3)
            elif factors is None and Slip.ROUGHNESS_NOT_CONVERTED in self.slips:
                pipe = replace(pipe, roughness=pipe.roughness * 1e3)
            sizes = pipe.length, pipe.diameter, pipe.roughness, pipe.zeta, pipe.viscosity
            pipes.append(_Redrawn(*sizes, factors) if factors else pipe)
        return pipes

    def loss(self, flow: float) -> float:
        suction, second, third = self._pipes
        flow *= _LITRE
        if Slip.BRANCHES_IN_SERIES in self.slips:
            return suction.loss(flow) + second.loss(flow) + third.loss(flow)
        return suction.loss(flow) + Parallel(second, third).loss(flow)

    def needed(self, flow: float) -> float:
        static = self._static() if self.slips & {Slip.NO_PIEZOMETRIC_HEAD, Slip.NO_GEOMETRIC_HEAD} else self["H_st"]
        return static + self.shift + self.scale * self.loss(flow)

    def _static(self) -> float:
        lift = 0.0 if Slip.NO_GEOMETRIC_HEAD in self.slips else self.task.lift
        return lift + (0.0 if Slip.NO_PIEZOMETRIC_HEAD in self.slips else self["H_p"])

    def _system(self, flow: float) -> float:
        return self.needed(flow / _LITRE)

    def _read(self, curve: Pchip, flow: float) -> float:
        if not self.task.pump.covers(flow * _LITRE):
            raise ValueError(Missing.PAST_TABLE)
        return _rounder(curve, flow * _LITRE) if self.freehand else curve(flow * _LITRE)

    def head(self, flow: float) -> float:
        return self._read(self.task.pump.head, flow)

    def _efficiency(self, flow: float) -> float:
        return self._read(self.task.pump.efficiency, flow)

    def flow_at(self, head: float) -> float:
        return _found(regulation.flow_at_head(self.task.pump, head))

    def _power(self, flow: float, head: float, efficiency: float) -> float:
        flow *= 1 if Slip.FLOW_NOT_CONVERTED in self.slips else _LITRE
        efficiency = (
            1 if Slip.ETA_OMITTED in self.slips else efficiency * (100 if Slip.ETA_IN_PERCENT in self.slips else 1)
        )
        return formulas.shaft_power(flow, head, self.task.density, formulas.GRAVITY, efficiency)

    def _shaft(self, flow: float, head: float) -> float:
        return self._power(flow, head, self._efficiency(flow))

    def _piezometric(self) -> float:
        factors = {Slip.NO_PIEZOMETRIC_HEAD: 0.0, Slip.PRESSURE_NOT_CONVERTED: 1e-3, Slip.PRESSURES_SWAPPED: -1.0}
        factor = next((factor for slip, factor in factors.items() if slip in self.slips), 1.0)
        return factor * (self.task.system.static_head - self.task.lift)

    def _branch(self, index: int) -> float:
        if Slip.BRANCHES_IN_SERIES in self.slips:
            return self["Q_A"]
        return Parallel(*self._pipes[1:]).split(self["Q_A"] * _LITRE)[index] / _LITRE

    def _new_flow(self, throttled: bool) -> float:
        change = -self.task.change if Slip.CHANGE_REVERSED in self.slips else self.task.change
        if throttled and self.task.change > 0 and change > 0:
            raise ValueError(Missing.FLOW_RAISED)
        return formulas.raised_flow(self["Q_A"], change)

    def _spill(self, head: float) -> float:
        return self.task.valve.flow_at(head) / _LITRE

    def _valve_flow(self) -> float:
        whole = _found(regulation.with_valve(self.task.pump, self.task.valve, self._system))
        return whole - self._spill(self.head(whole))

    def _valve_head(self) -> float:
        """On the curve "pump minus valve", at the student's own flow."""
        delivered, valve = self["Q_A2"] * _LITRE, self.task.valve
        (_, flow), (opening, head) = valve.flows, valve.heads
        load = meet(self.task.pump, lambda whole: opening + (head - opening) * (whole - delivered) / flow)
        return self.head(max(_found(load.flow), self["Q_A2"]))

    def _speed(self, name: str) -> float:
        rooted = (name == "H") != (Slip.SPEED_ROOT_MISPLACED in self.slips)
        formula = formulas.scaled_by_root if rooted else formulas.scaled
        pair = self[f"{name}_A3"], self[f"{name}_A" if Slip.POINT_A_FOR_B in self.slips else f"{name}_B"]
        return formula(self.task.speed, *(pair[::-1] if Slip.SPEED_RATIO_INVERTED in self.slips else pair))

    def _ways(self, key: str) -> list[Way]:
        """The ways to one value from earlier ones. The first is the guide's."""
        v, pump = self, self.task.pump
        name, _, point = key.partition("_")
        if Slip.POINT_A_FOR_B in v.slips and point == "B":
            return [lambda: v[f"{name}_A"]]
        if name == "eta":
            return [lambda: v._efficiency(v[f"Q_{point}"])]
        if name == "N" and "shaft" not in point:
            return [lambda: v._power(v[f"Q_{point}"], v[f"H_{point}"], v[f"eta_{point}"])]
        ways: dict[str, list[Way]] = {
            "H_p": [v._piezometric],
            "H_st": [v._static],
            "Q_A": [lambda: _found(meet(pump, v._system).flow)],
            "H_A": [lambda: v.head(v["Q_A"]), lambda: v.needed(v["Q_A"])],
            "Q_2": [lambda: v._branch(0)],
            "Q_3": [lambda: v._branch(1), lambda: v["Q_A"] - v["Q_2"]],
            "Q_A1": [lambda: v._new_flow(throttled=True)],
            "H_A1": [lambda: v.head(v["Q_A1"])],
            "h_throttle": [lambda: v["H_A1"] - v.needed(v["Q_A1"])],
            "Q_A2": [v._valve_flow],
            "H_A2": [lambda: v.needed(v["Q_A2"]), v._valve_head],
            "Q_valve": [lambda: v._spill(v["H_A2"]), lambda: v.flow_at(v["H_A2"]) - v["Q_A2"]],
            "N_A2_shaft": [lambda: v._shaft(v["Q_A2"] + v["Q_valve"], v["H_A2"])],
            "Q_A3": [lambda: v.values.get("Q_A1") or v._new_flow(False), lambda: v._new_flow(False)],
            "H_A3": [lambda: v.needed(v["Q_A3"])],
            "C": [lambda: formulas.parabola_constant(v["H_A3"], v["Q_A3"])],
            "Q_B": [
                lambda: _found(regulation.similar_flow(pump, v["C"] / _LITRE**2)),
                lambda: _found(regulation.similar_flow(pump, v["H_A3"] / (v["Q_A3"] * _LITRE) ** 2)),
            ],
            "H_B": [lambda: v.head(v["Q_B"]), lambda: formulas.parabola(v["C"], v["Q_B"])],
            "n_x": [lambda: v._speed("Q"), lambda: v._speed("H")],
            "N_A3_shaft": [lambda: v._power(v["Q_A3"], v["H_A3"], v._efficiency(v["Q_B"]))],
            "Q_bypass": [lambda: v.flow_at(v["H_A3"]) - v["Q_A3"]],
            "N_bypass_shaft": [lambda: v._shaft(v["Q_A3"] + v["Q_bypass"], v["H_A3"])],
        }
        return ways[key]

    def _other_readings(self, key: str) -> list[tuple[Way, str]]:
        v = self
        readings: dict[str, tuple[Way, str]] = {
            "eta_A2": (lambda: v._efficiency(v["Q_A2"] + v["Q_valve"]), slips.SHAFT),
            "N_A2": (v._ways("N_A2_shaft")[0], slips.SHAFT),
            "eta_A3": (lambda: v._efficiency(v["Q_B"]), slips.SHAFT),
            "N_A3": (v._ways("N_A3_shaft")[0], slips.SHAFT),
            "C": (lambda: v._ways("C")[0]() / _LITRE**2, slips.SI_UNITS),
        }
        return [readings[key]] if key in readings else []
