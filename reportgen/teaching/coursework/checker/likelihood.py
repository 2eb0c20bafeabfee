"""Scoring a hypothesis (some causes and a drawing) against all of a student's values at once.

A cost is a negative log-probability: costs add, and a hypothesis that costs 3 more is twenty times less likely.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from reportgen.hydraulics.curves import Pchip
from reportgen.teaching.coursework.checker import drawing, error_model
from reportgen.teaching.coursework.checker.drawing import EXACT, DrawingMethod, Interpolation
from reportgen.teaching.coursework.checker.error_model import LITRE, Alternative, Cause, Causes, Distortion, Points
from reportgen.teaching.coursework.checker.replay import CHANGED_RULES, NO_FIT, NO_SUCH_POINT, Replay, Residual
from reportgen.teaching.coursework.hints import RARE_SLIPS, Slip
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.common.named_pumps import built_in_pumps
from reportgen.works.coursework.task import Coursework

NO_TABLES: tuple[Points, ...] = (), (), ()
_FRICTION_ROUNDING = 0.015  # the share of a loss that the rounding of λ may move
_MOST_PUMP_DISTORTION = 0.25
# Prior probabilities: rough guesses at how often each thing happens in a class.
_P_MISREAD = 0.012  # of any one value
_P_SLIP, _P_RARE_SLIP, _P_ALTERNATIVE = 0.015, 0.012, 0.015
_P_STEEPER, _P_OTHER_DISTORTION = 0.04, 0.015
_P_EXACT_CURVES = 0.25
_P_MIXED_INTERPOLATION = 0.1  # the pump's points joined in one way and the pipeline's in another
# A reading's error follows Student's t with 4 degrees of freedom; a `Residual.error` is 2.2 of its scale.
_SCALES_IN_ERROR, _FREEDOM, _PEAK_DENSITY = 2.2, 4, 0.375
_MISREADING_SCALE = 0.25  # a misread value follows Cauchy's law in log(given / expected), with this scale
_PARAMETER_COST = 2.9  # of each number that a distortion fits to the student's points
_STEEPNESS_COST, _STEEPNESS_COST_WITH_TABLES = 0.6, 1.8  # of each factor of e by which a distortion scales the losses
_AS_LIKELY, _HOPELESS = 2.0, 7.0  # costs above the best interpolation's
_SCREENING_VALUES, _SHORTLIST = 2, 16  # all drawings are scored on two values, and only the best 16 on the others

# The answers that are read from the pipeline's curves, the most informative first.
ON_THE_PIPELINE = "Q_A", "H_A3", "Q_A2", "H_A2", "H_A", "h_throttle", "Q_2", "Q_3", "H_A1"
# Any other answer does not depend on those curves if its operands are given. One not listed here needs point A3.
_OPERANDS = {
    **{key: set[str]() for key in ("H_p", "H_st")},
    **{key: {"Q_A"} for key in ("eta_A", "Q_A1", "Q_A3", "eta_A1", "eta_A3")},
    **{key: {"Q_A2", "H_A2"} for key in ("eta_A2", "N_A2", "Q_valve", "N_A2_shaft")},
    "N_A": {"Q_A", "H_A"},
    "N_A1": {"Q_A1", "H_A1"},
}
# Causes that move only the pipeline's curves, and those that move nothing read from them. Leaving out a cause that
# cannot matter lets hypotheses share their cached costs.
_IN_CURVES = {*error_model.LOSS_SLIPS, *error_model.LAYOUT_SLIPS, *map(Cause, error_model.PIPELINE_DISTORTIONS)}
_LAST_STEPS = {"eta_A1", "eta_A2", "eta_A3", "N_A2", "Q_B", "H_B", "n_x"}
_AFTER_CURVES = {Cause(kind) for kind, rules in CHANGED_RULES.items() if rules.keys() <= _LAST_STEPS}
_AFTER_CURVES.update(error_model.POWER_SLIPS)
# Papers of one variant share these curves.
_drawn_pump = lru_cache(maxsize=1024)(drawing.DrawnPump)
_plotter = lru_cache(maxsize=64)(drawing.PipelinePlotter)


class Drawing(NamedTuple):
    """How the pipeline's curves and the pump's were drawn."""

    pipeline: DrawingMethod
    pump: Interpolation


EXACT_DRAWING = Drawing(EXACT, Interpolation.PCHIP)


def _distorted(replay: Replay, distortion: Distortion) -> Replay:
    """Fit the required head's curve to the student's point A; with two parameters, to their A3 as well."""
    loss, gap = replay.loss_and_gap(replay.own_flow())
    if distortion is Distortion.HIGHER:
        return replace(replay, shift=gap)
    growth = gap / loss
    if distortion is Distortion.STEEPER_AND_HIGHER:
        if not replay.values.keys() >= {"Q_A3", "H_A3", "Q_A2"}:
            raise ValueError("there is no third point to test the fitted curve on")
        other_loss, other_gap = replay.loss_and_gap(replay.values["Q_A3"], replay.values["H_A3"])
        growth = (gap - other_gap) / (loss - other_loss)
    if growth <= -1:
        raise ValueError("losses cannot fall as the flow grows")
    return replace(replay, scale=1 + growth, shift=gap - growth * loss)


@dataclass(frozen=True)
class Evidence:
    """One paper's numbers, from which a `Replay` is built for any causes and drawing."""

    task: Coursework
    values: Mapping[str, float]
    tables: tuple[Points, ...]  # each section's losses against the flow
    tolerances: Tolerances
    _plotters: dict[tuple[Causes, bool], drawing.PipelinePlotter] = field(default_factory=dict, init=False)

    @cached_property
    def wrong_pumps(self) -> dict[Cause, Coursework]:
        """The task with each other pump of its pump's list, with that pump's valve and with the variant's."""
        task, found = self.task, {}
        listed = built_in_pumps() if task.pump_number else task.course.pumps if task.pump_name else ()
        for other in listed:
            if other.name != (task.pump_name or str(task.pump_number)):
                found[Cause(Slip.WRONG_PUMP, other.name)] = replace(task, pump=other.pump, valve=other.valve)
                found[Cause(Slip.WRONG_PUMP, f"{other.name} but for the valve")] = replace(task, pump=other.pump)
        return found

    @cached_property
    def _arithmetic_error(self) -> float:
        """The uncertain share of a loss: the rounding of λ or, without tables, the placing of the bends."""
        system, flow = self.task.system, self.task.pump.flows[-1]
        if all(self.tables) or not self.task.has_usual_bends:
            return _FRICTION_ROUNDING
        flows = zip(system.pipes, system.flows(flow), strict=True)
        suction, *branches = (pipe.loss(own) - replace(pipe, zeta=0.0).loss(own) for pipe, own in flows)
        return max(_FRICTION_ROUNDING, (suction + min(branches)) / system.loss(flow))

    def _pump(self, causes: Causes, how: Interpolation) -> drawing.DrawnPump:
        task = next((self.wrong_pumps[cause] for cause in causes if cause.kind is Slip.WRONG_PUMP), self.task)
        head = task.pump.head
        if Cause(Distortion.PUMP_HIGHER) in causes:
            if not self.values.keys() >= {"Q_A", "H_A"}:
                raise ValueError("the student gave no point A")
            factor = self.values["H_A"] / head(self.values["Q_A"] * LITRE)
            if abs(factor - 1) > _MOST_PUMP_DISTORTION:
                raise ValueError("this is another pump altogether")
            head = Pchip(head.xs, tuple(factor * value for value in head.ys))
        return _drawn_pump(head, task.pump.efficiency, task.valve, how)

    def _pipeline(self, causes: Causes, method: DrawingMethod, pump: drawing.DrawnPump) -> drawing.DrawnPipeline:
        key = causes, method.own_losses
        if key not in self._plotters:
            pipes, tables = self.task.system.pipes, self.tables if method.own_losses else NO_TABLES
            slipped = (formulas for cause, formulas in error_model.LOSS_SLIPS.items() if cause in causes)
            formulas = next(slipped, error_model.RIGHT_FORMULAS)
            in_series = next((branches for cause, branches in error_model.LAYOUT_SLIPS.items() if cause in causes), ())
            self._plotters[key] = _plotter(pipes, tables, formulas, in_series, pump.head.flows, pump.highest_head)
        draw = self._plotters[key].draw
        return drawing.DrawnPipeline(draw(method), draw(EXACT), self._arithmetic_error)

    def replay(self, causes: Causes, drawn: Drawing = EXACT_DRAWING) -> Replay | None:
        """Return the calculation under these causes, or None if its curves cannot be drawn."""
        values = self.values
        if error_model.FLOW_IN_ANSWERS in causes:
            values = {key: value / LITRE if key[0] == "Q" else value for key, value in values.items()}
        try:
            pump = self._pump(causes, drawn.pump)
            pipeline = self._pipeline(causes, drawn.pipeline, pump)
            replay = Replay(self.task, values, self.tolerances, causes, pump, pipeline)
            for kind, _ in causes:
                if isinstance(kind, Distortion) and kind in error_model.PIPELINE_DISTORTIONS:
                    return _distorted(replay, kind)
        except NO_SUCH_POINT:
            return None
        return replay


@dataclass(frozen=True)
class Hypothesis:
    causes: Causes
    cost: float  # over all drawings, with the causes' priors
    drawing: Drawing  # the likeliest one
    replay: Replay  # on that drawing
    trend_probability: float  # that the pump's curves were trend lines

    @cached_property
    def residuals(self) -> dict[str, Residual]:
        return {key: self.replay.residual(key) for key in self.replay.values}


def _residual_cost(given: float, residual: Residual) -> float:
    """Return the cost of one value, which was either read with the usual error or misread."""
    size = max(abs(given), abs(residual.expected), 1e-9)
    scale = residual.error / _SCALES_IN_ERROR / size
    tail = 1 + min(_SCALES_IN_ERROR * residual.in_errors, 1e6) ** 2 / _FREEDOM
    read = _PEAK_DENSITY / scale * tail ** (-(_FREEDOM + 1) / 2)
    log_ratio = abs(math.log(given / residual.expected)) if given * residual.expected > 0 else 1.0
    misread = 1 / (math.pi * _MISREADING_SCALE * (1 + (min(log_ratio, 1.0) / _MISREADING_SCALE) ** 2))
    return -math.log(read + _P_MISREAD * misread)


def _value_cost(replay: Replay, key: str) -> float:
    return min(_residual_cost(replay.values[key], each) for each in list(replay.residuals(key)) or [NO_FIT])


def _prior_cost(cause: Cause) -> float:
    if isinstance(cause.kind, Distortion):
        parameters = 2 if cause.kind is Distortion.STEEPER_AND_HIGHER else 1
        prior = _P_STEEPER if cause.kind is Distortion.STEEPER else _P_OTHER_DISTORTION
        return parameters * _PARAMETER_COST - math.log(prior)
    if isinstance(cause.kind, Alternative):
        return -math.log(_P_ALTERNATIVE)
    return -math.log(_P_RARE_SLIP if cause.kind in RARE_SLIPS else _P_SLIP)


def cost_of_any(costs: Sequence[float]) -> float:
    """Return the cost of "one of these is true", by adding their probabilities."""
    least = min(costs)
    return least - math.log(sum(math.exp(least - cost) for cost in costs))


def _is_basic(method: DrawingMethod) -> bool:
    return method.levels is drawing.Levels.EVERYWHERE and not method.rounded


class Scorer:
    """Scores hypotheses about one paper. `known` are the causes that its tables have shown, which cost nothing."""

    def __init__(self, evidence: Evidence, known: Causes, has_wrong_tables: bool) -> None:
        self.evidence, self.known = evidence, known
        self.hypothesis = cache(self._hypothesis)
        self._cost = cache(self._cost_of_values)
        given = evidence.values.keys()
        others = [key for key in given if key not in ON_THE_PIPELINE]
        self._independent_keys = tuple(key for key in others if given >= _OPERANDS.get(key, {"Q_A3", "H_A3"}))
        self._gapped_keys = tuple(key for key in others if key not in self._independent_keys)
        self.pipeline_keys = tuple(key for key in ON_THE_PIPELINE if key in given) + self._gapped_keys
        self._methods = list(drawing.drawing_methods(evidence.tables))
        if self._gapped_keys:  # a paper with gaps cannot tell the finer methods apart, and each gap is slow to fill
            self._methods = list(filter(_is_basic, self._methods))
        if has_wrong_tables and not known and any(evidence.tables):  # the tables may only have been miscopied
            basic = filter(_is_basic, drawing.drawing_methods(NO_TABLES))
            self._methods += [method._replace(own_losses=False) for method in basic]

    def _cost_of_values(self, keys: tuple[str, ...], causes: Causes, drawn: Drawing) -> float:
        replay = self.evidence.replay(causes, drawn)
        return sum(_value_cost(replay, key) for key in keys) if replay else math.inf

    def _drawings(self, pump_costs: dict[Interpolation, float]) -> Iterator[tuple[Drawing, float]]:
        """Yield the drawings worth trying, each with its prior, given the cost of each way to draw the pump."""
        best = min(pump_costs, key=pump_costs.__getitem__)
        likely = [how for how in Interpolation if pump_costs[how] < pump_costs[best] + _HOPELESS]
        prior = (1 - _P_EXACT_CURVES) / len(self._methods)
        for method in self._methods:
            if method.interpolation is None:
                yield from ((Drawing(method, how), _P_EXACT_CURVES / len(Interpolation)) for how in likely)
            elif pump_costs[method.interpolation] < pump_costs[best] + _AS_LIKELY:
                yield Drawing(method, method.interpolation), prior
            else:
                yield Drawing(method, best), prior * _P_MIXED_INTERPOLATION

    def _costs_by_drawing(self, causes: Causes) -> dict[Drawing, float]:
        of_pump = causes - _IN_CURVES
        of_pipeline = causes if self._gapped_keys else causes - _AFTER_CURVES
        pump_costs = {how: self._cost(self._independent_keys, of_pump, Drawing(EXACT, how)) for how in Interpolation}
        screening, others = self.pipeline_keys[:_SCREENING_VALUES], self.pipeline_keys[_SCREENING_VALUES:]
        first = {
            drawn: pump_costs[drawn.pump] - math.log(prior) + self._cost(screening, of_pipeline, drawn)
            for drawn, prior in self._drawings(pump_costs)
        }
        shortlist = sorted(first, key=first.__getitem__)[:_SHORTLIST]
        shortlist += [drawn for drawn in first if drawn.pipeline.interpolation is None]
        return {drawn: first[drawn] + self._cost(others, of_pipeline, drawn) for drawn in shortlist}

    def _hypothesis(self, causes: Causes) -> Hypothesis | None:
        """Score some causes over all drawings. Return None if no drawing is possible under them."""
        costs = self._costs_by_drawing(causes)
        if min(costs.values(), default=math.inf) == math.inf:
            return None
        best, total = min(costs, key=costs.__getitem__), cost_of_any(list(costs.values()))
        trend = sum(math.exp(total - cost) for drawn, cost in costs.items() if drawn.pump in drawing.TRENDS)
        replay = self.evidence.replay(causes, best)
        assert replay
        total += sum(map(_prior_cost, causes - self.known))
        steepness_cost = _STEEPNESS_COST_WITH_TABLES if all(self.evidence.tables) else _STEEPNESS_COST
        return Hypothesis(causes, total + steepness_cost * abs(math.log(replay.scale)), best, replay, trend)
