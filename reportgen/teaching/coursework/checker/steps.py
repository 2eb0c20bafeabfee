"""The ways to each answer from earlier ones: the guide's, and those that a slip puts in their place."""

import math
from collections.abc import Callable, Mapping
from functools import cache, partial
from operator import add, sub

from reportgen.hydraulics import formulas
from reportgen.teaching.coursework.checker.drawing import FLOW_STEP, HEAD_STEP, Estimate
from reportgen.teaching.coursework.checker.losses import LITRE
from reportgen.teaching.coursework.checker.replay import Curve, Replay, Way
from reportgen.teaching.coursework.slips import FLOW_IN_POWER, Cause, Causes, Distortion, Reading, Slip

Ways = Mapping[str, tuple[Way, ...]]
_POINTS = "A", "A1", "A2", "A3"
_NEW_POINTS = _POINTS[1:]
_KILO = 1000.0
_POWER_FACTORS = {
    Cause(Slip.WATTS_FOR_KW): _KILO,
    FLOW_IN_POWER: _KILO,
    Cause(Slip.ETA_IN_PERCENT): 1 / 100,
    Cause(Slip.G_OMITTED_IN_POWER): 1 / formulas.GRAVITY,
}
IN_POWERS = [*_POWER_FACTORS, Cause(Slip.ETA_OMITTED)]


def _same_as(key: str) -> Way:
    return lambda v: v[key]


def _worked(formula: Callable[..., float], *keys: str) -> Way:
    return lambda v: v.worked(formula, *(v[key] for key in keys))


def _as_read(way: Way, step: float) -> Way:
    """A value that may be worked out, or be read from the drawing to `step`."""

    def read(v: Replay) -> Estimate:
        value, slack = way(v)
        return Estimate(value, slack + step / 2)

    return read


def _on_pump(flow: str) -> Way:
    return lambda v: v.read(v.machine.head, v[flow])


def _on_pipeline(flow: str) -> Way:
    return lambda v: v.read(v.needed, v[flow])


def _efficiency(flow: Way) -> Way:
    return lambda v: v.efficiency(flow(v))


def _piezometric(factor: float) -> Way:
    def head(v: Replay) -> Estimate:
        task = v.task
        weight = task.density * formulas.GRAVITY
        return Estimate(factor * formulas.piezometric_head(task.outlet_pressure, task.inlet_pressure, weight))

    return head


def _power(flow: Way, head: Way, efficiency: Way) -> Way:
    def power(v: Replay) -> Estimate:
        factor = math.prod(factor for cause, factor in _POWER_FACTORS.items() if cause in v.causes)

        def formula(flow: float, head: float, efficiency: float) -> float:
            return factor * formulas.shaft_power(flow * LITRE, head, v.task.density, formulas.GRAVITY, efficiency)

        divisor = Estimate(1.0) if Cause(Slip.ETA_OMITTED) in v.causes else efficiency(v)
        return v.worked(formula, flow(v), head(v), divisor)

    return power


def _power_at(point: str) -> Way:
    return _power(_same_as(f"Q_{point}"), _same_as(f"H_{point}"), _same_as(f"eta_{point}"))


def _branch_by_flow(index: int, v: Replay) -> Estimate:
    return v.read(lambda flow: v.losses.branch(index, v.losses.drawn.pressure_side(flow)), v["Q_A"], FLOW_STEP)


def _branch_by_head(index: int, v: Replay) -> Estimate:
    loss = v["H_A"].value - v["H_st"].value - v.losses.drawn.suction(v["Q_A"].value)
    return v.read(partial(v.losses.branch, index), Estimate(loss, HEAD_STEP / 2), FLOW_STEP)


def _new_flow(change: Callable[[float], float]) -> Way:
    """`change` turns the variant's signed m into the one that was used."""
    return lambda v: v.worked(lambda flow: formulas.raised_flow(flow, change(v.task.change)), v["Q_A"])


def _new_flows(change: Callable[[float], float]) -> Ways:
    worked = _new_flow(change)

    def as_with_throttle(v: Replay) -> Estimate:
        return v["Q_A1"] if "Q_A1" in v.values else worked(v)

    return {"Q_A1": (worked,), "Q_A3": (as_with_throttle, worked)}


def _with_valve(v: Replay, added: bool) -> Curve:
    whole = v.machine.plus_valve if added else v.machine.less_valve
    return lambda flow: v.machine.head(max(whole(flow), 0.0))


def _valve_point(added: bool) -> Ways:
    return {
        "Q_A2": (lambda v: v.crossing(_with_valve(v, added), v.needed, "Q_A2"),),
        "H_A2": (_on_pipeline("Q_A2"), lambda v: v.read(_with_valve(v, added), v["Q_A2"])),
    }


def _spill(v: Replay) -> Estimate:
    head = v["H_A2"]
    return v.worked(v.machine.spill, Estimate(head.value, head.slack + HEAD_STEP / 2))


def _excess(point: str) -> Way:
    """What the pump gives at a point's head, over the point's flow."""

    def excess(v: Replay) -> Estimate:
        head = v[f"H_{point}"]
        whole = v.crossing(v.machine.head, lambda _: Estimate(head.value, head.slack + HEAD_STEP / 2))
        return v.worked(sub, whole, v[f"Q_{point}"])

    return excess


def _similar_flow(constant: Way) -> Way:
    def flow(v: Replay) -> Estimate:
        value, slack = constant(v)
        return v.crossing(v.machine.head, lambda flow: Estimate(value * flow**2, slack * flow**2), "Q_B")

    return flow


def _speeds(old: str, inverted: bool = False, root_misplaced: bool = False) -> tuple[Way, ...]:
    """Formulas 16 and 17, from point `old`."""

    def speed(name: str, v: Replay) -> Estimate:
        formula = formulas.scaled_by_root if (name == "H") != root_misplaced else formulas.scaled
        pair = v[f"{name}_A3"], v[f"{name}_{old}"]
        return v.worked(partial(formula, v.task.speed), *(pair[::-1] if inverted else pair))

    return partial(speed, "Q"), partial(speed, "H")


def _shaft_power(flow: Way, head: str) -> Way:
    return _power(flow, _same_as(head), _efficiency(flow))


_CONSTANT = _worked(formulas.parabola_constant, "H_A3", "Q_A3")
_THROUGH_THE_PUMP = _as_read(_worked(add, "Q_A2", "Q_valve"), 2 * FLOW_STEP)
_AT_B = _efficiency(_same_as("Q_B"))
_GUIDE: Ways = {
    "H_p": (_piezometric(1.0),),
    "H_st": (lambda v: Estimate(v.task.lift + v["H_p"].value),),
    "Q_A": (lambda v: v.crossing(v.machine.head, v.needed, "Q_A"),),
    "H_A": (_on_pump("Q_A"), _on_pipeline("Q_A")),
    "Q_2": (partial(_branch_by_flow, 0), partial(_branch_by_head, 0)),
    "Q_3": (partial(_branch_by_flow, 1), partial(_branch_by_head, 1), _as_read(_worked(sub, "Q_A", "Q_2"), FLOW_STEP)),
    **{f"eta_{point}": (_efficiency(_same_as(f"Q_{point}")),) for point in _POINTS},
    **{f"N_{point}": (_power_at(point),) for point in _POINTS},
    **_new_flows(lambda change: change),
    "H_A1": (_on_pump("Q_A1"),),
    "h_throttle": (lambda v: v.worked(sub, v["H_A1"], v.read(v.needed, v["Q_A1"])), _worked(sub, "H_A1", "H_A3")),
    **_valve_point(added=False),
    "Q_valve": (_as_read(_spill, FLOW_STEP), _excess("A2")),
    "N_A2_shaft": (_shaft_power(_THROUGH_THE_PUMP, "H_A2"),),
    "H_A3": (_on_pipeline("Q_A3"),),
    "C": (_CONSTANT,),
    "Q_B": (_similar_flow(_same_as("C")), _similar_flow(_CONSTANT)),
    "H_B": (_on_pump("Q_B"), lambda v: v.read(lambda flow: Estimate(v["C"].value * flow**2), v["Q_B"])),
    "n_x": _speeds("B"),
    "N_A3_shaft": (_power(_same_as("Q_A3"), _same_as("H_A3"), _AT_B),),
    "Q_bypass": (_excess("A3"),),
    "N_bypass_shaft": (_shaft_power(_worked(add, "Q_A3", "Q_bypass"), "H_A3"),),
}
_ANY_SPLIT: Ways = {"Q_2": (*_GUIDE["Q_2"], _as_read(_worked(sub, "Q_A", "Q_3"), FLOW_STEP))}
_WHOLE_OR_NONE = _same_as("Q_A"), lambda _: Estimate(0.0)
# What each cause puts in place of the guide's ways. Those that change a curve or a power have no need to be here.
CHANGED: Mapping[Slip | Reading | Distortion, Ways] = {
    Slip.NO_PIEZOMETRIC_HEAD: {
        "H_p": (_piezometric(1.0), _piezometric(0.0)),
        "H_st": (lambda v: Estimate(v.task.lift),),
    },
    Slip.NO_GEOMETRIC_HEAD: {"H_st": (_same_as("H_p"),)},
    Slip.PRESSURE_NOT_CONVERTED: {"H_p": (_piezometric(1 / _KILO), _piezometric(1 / _KILO**2))},
    Slip.PRESSURES_SWAPPED: {"H_p": (_piezometric(-1.0),)},
    Slip.BRANCHES_IN_SERIES: {key: (_same_as("Q_A"), *_GUIDE[key]) for key in ("Q_2", "Q_3")},
    Slip.ONE_BRANCH_ONLY: {key: (*_WHOLE_OR_NONE, *_GUIDE[key]) for key in ("Q_2", "Q_3")},
    Slip.ETA_OF_A_REUSED: {
        **{f"eta_{point}": (_same_as("eta_A"),) for point in _NEW_POINTS},
        "eta_A2": (_same_as("eta_A"), *_GUIDE["eta_A2"]),
    },
    Slip.CHANGE_REVERSED: _new_flows(lambda change: -change),
    Slip.M_IS_THE_REMAINDER: _new_flows(lambda change: abs(change) - 100),
    Slip.A1_ON_PIPELINE: {"H_A1": (_on_pipeline("Q_A1"),)},
    Slip.VALVE_ADDED: _valve_point(added=True),
    Slip.A3_ON_PUMP: {"H_A3": (_on_pump("Q_A3"),)},
    Slip.SPEED_RATIO_INVERTED: {"n_x": _speeds("B", inverted=True)},
    Slip.SPEED_ROOT_MISPLACED: {"n_x": _speeds("B", root_misplaced=True)},
    Slip.POINT_A_FOR_B: {
        **{f"{name}_B": (_same_as(f"{name}_A"), *_GUIDE[f"{name}_B"]) for name in "QH"},
        "n_x": _speeds("A"),
    },
    Reading.SHAFT_WITH_VALVE: {
        "eta_A2": (_efficiency(_THROUGH_THE_PUMP),),
        "N_A2": (_power(_THROUGH_THE_PUMP, _same_as("H_A2"), _same_as("eta_A2")), _power_at("A2")),
    },
    Reading.SHAFT_AT_NEW_SPEED: {"eta_A3": (_AT_B,)},
    Distortion.STEEPER: _ANY_SPLIT,
    Distortion.STEEPER_AND_HIGHER: _ANY_SPLIT,
}


@cache
def ways_under(causes: Causes) -> Ways:
    kinds = {cause.kind for cause in causes}
    ways = dict(_GUIDE)
    for kind, changed in CHANGED.items():
        if kind in kinds:
            ways |= changed
    return ways
