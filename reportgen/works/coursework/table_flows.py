"""The round values at which the coursework's tables are worked, chosen so that their points lie inside figure 2."""

from reportgen.hydraulics.pipes import Pipe
from reportgen.hydraulics.roots import root
from reportgen.works.common.tabulating import ROUND, STEPS, steps_around
from reportgen.works.coursework.task import Coursework

_FAIRLY_ROUND = sorted({*ROUND, 1.2, 1.6, 1.8, 3.5, 4.5, 7})
_ABOVE_THE_PUMP = 1.1  # how far over the pump's highest head a point may stand
_NOISE = 1e-9


def _step_within(end: float) -> float:
    return max(step for step in steps_around(end / STEPS, _FAIRLY_ROUND) if STEPS * step <= end * (1 + _NOISE))


def _step_reaching(end: float) -> float:
    return min(step for step in steps_around(end / STEPS, _FAIRLY_ROUND) if STEPS * step >= end * (1 - _NOISE))


def multiples(step: float) -> list[float]:
    return [float(f"{step * count:.9g}") for count in range(STEPS + 1)]


def flow_that_loses(task: Coursework, loss: float) -> float:
    """In the whole pipeline."""
    system = task.system
    return root(lambda flow: system.loss(flow) - loss, 0.0, 2 * system.pipes[0].flow_at(loss))


def _ceiling(task: Coursework, operating_flow: float) -> float:
    return _ABOVE_THE_PUMP * max(*task.pump.head.ys, task.system.loss(operating_flow))


def _whole_flows(task: Coursework, operating_flow: float) -> list[float]:
    """As far as the pump's table goes and the losses stay in the frame, and always past point A."""
    end = min(task.pump.flows[-1], flow_that_loses(task, _ceiling(task, operating_flow)))
    return multiples(max(_step_within(end), _step_reaching(operating_flow)))


def _branch_flows(pipe: Pipe, carried: float, at_point: float, ceiling: float) -> list[float]:
    step = min(_step_reaching(carried), _step_within(pipe.flow_at(ceiling)))
    return multiples(max(step, _step_reaching(at_point)))


def _chosen(task: Coursework, operating_flow: float) -> list[list[float]]:
    system, whole = task.system, _whole_flows(task, operating_flow)
    branches = zip(system.pipes[1:], system.flows(whole[-1])[1:], system.flows(operating_flow)[1:], strict=True)
    ceiling = _ceiling(task, operating_flow)
    return [whole, *(_branch_flows(pipe, carried, at_point, ceiling) for pipe, carried, at_point in branches)]


def for_sections(task: Coursework, operating_flow: float) -> list[list[float]]:
    """Zero and the user's flows; or zero and five round ones, spread over what each section carries."""
    return [[0.0, *task.flows]] * len(task.sections) if task.flows else _chosen(task, operating_flow)


def parallel_losses(task: Coursework, operating_flow: float) -> list[float]:
    """Within the curves of both branches, and past their loss at point A."""
    system = task.system
    ends = zip(system.pipes[1:], _chosen(task, operating_flow)[1:], strict=True)
    drawn = min(pipe.loss(flows[-1]) for pipe, flows in ends)
    return multiples(max(_step_within(drawn), _step_reaching(system.branch_loss(operating_flow))))
