"""Setting up a replay: the drawing that a student would have made in some manner, under some causes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.pipes import Pipe
from reportgen.hydraulics.pump import Pump, Valve
from reportgen.teaching.coursework.checker import pipeline
from reportgen.teaching.coursework.checker.drawing import Losses, Machine, machine
from reportgen.teaching.coursework.checker.lines import Join, Points
from reportgen.teaching.coursework.checker.losses import LITRE, working_of
from reportgen.teaching.coursework.checker.pipeline import EXACT, Manner, PipeSize
from reportgen.teaching.coursework.checker.replay import Replay
from reportgen.teaching.coursework.checker.steps import ways_under
from reportgen.teaching.coursework.slips import FLOW_IN_ANSWERS, Cause, Causes, Distortion, Slip
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.coursework.task import Coursework
from reportgen.works.pumps import guide_pumps

# The indexes of the branches that a slip puts one after another.
LAYOUTS = {
    Cause(Slip.BRANCHES_IN_SERIES): (1, 2),
    Cause(Slip.ONE_BRANCH_ONLY, "second"): (1,),
    Cause(Slip.ONE_BRANCH_ONLY, "third"): (2,),
}
_ARITHMETIC = 0.015  # the share of a loss that the rounding of λ may move
_MOST_PUMP_DISTORTION = 0.25
NO_TABLES: tuple[Points, ...] = (), (), ()


def _other_pumps(task: Coursework) -> dict[Cause, tuple[Pump, Valve]]:
    """Each of the guide's other pumps, with its own valve and with the variant's."""
    found = {}
    for number, other in guide_pumps().items():
        if task.pump_number not in (None, number):
            found[Cause(Slip.WRONG_PUMP, f"{number}")] = other.pump, other.valve
            found[Cause(Slip.WRONG_PUMP, f"{number} but for the valve")] = other.pump, task.valve
    return found


def own_flow(replay: Replay) -> float:
    """The flow at the student's own point A."""
    values = replay.values
    if "Q_A" in values:
        return values["Q_A"]
    if changed := values.get("Q_A1") or values.get("Q_A3"):
        return changed / (1 + replay.task.change / 100)
    if "H_A" in values:
        return replay.machine.crossing(lambda flow: replay.machine.head.at(flow) - values["H_A"])
    raise ValueError("the student gave no point A")


def _excess(replay: Replay, flow: float, head: float) -> tuple[float, float]:
    """The replay's loss at a flow, and how far a head stands above its curve there."""
    return replay.losses.total(flow).value, head - replay.needed(flow).value


def steepening(replay: Replay) -> float:
    """By what factor the losses must grow for the curves to cross at the student's own point A."""
    flow = own_flow(replay)
    loss, excess = _excess(replay, flow, replay.machine.head(flow).value)
    return 1 + excess / loss


def _bent(replay: Replay, distortion: Distortion) -> Replay:
    flow = own_flow(replay)
    loss, excess = _excess(replay, flow, replay.machine.head(flow).value)
    if distortion is Distortion.HIGHER:
        return replace(replay, shift=excess)
    growth = excess / loss
    if distortion is Distortion.STEEPER_AND_HIGHER:
        if not replay.values.keys() >= {"Q_A3", "H_A3", "Q_A2"}:
            raise ValueError("no third point would bear the curve out")
        other_loss, other_excess = _excess(replay, replay.values["Q_A3"], replay.values["H_A3"])
        growth = (excess - other_excess) / (loss - other_loss)
    if growth <= -1:
        raise ValueError("losses cannot fall as the flow grows")
    return replace(replay, scale=1 + growth, shift=excess - growth * loss)


@dataclass(frozen=True)
class Desk:
    """One paper's data. `tables` hold each section's own losses against the flow."""

    task: Coursework
    values: Mapping[str, float]
    tables: tuple[Points, ...]
    tolerances: Tolerances
    _sheets: dict[tuple[Causes, bool], pipeline.Sheet] = field(default_factory=dict, init=False)

    @cached_property
    def other_pumps(self) -> dict[Cause, tuple[Pump, Valve]]:
        return _other_pumps(self.task)

    @cached_property
    def _doubt(self) -> float:
        """Without the tables we know neither how λ was rounded, nor where the bends were put."""
        system, flow = self.task.system, self.task.pump.flows[-1]
        if all(self.tables) or not self.task.has_usual_bends:
            return _ARITHMETIC
        flows = zip(system.pipes, system.flows(flow), strict=True)
        suction, *branches = (pipe.loss(own) - replace(pipe, zeta=0.0).loss(own) for pipe, own in flows)
        return max(_ARITHMETIC, (suction + min(branches)) / system.loss(flow))

    def _raised(self, head: Pchip) -> Pchip:
        """The pump's curve through the student's own point A."""
        if not self.values.keys() >= {"Q_A", "H_A"}:
            raise ValueError("the student gave no point A")
        factor = self.values["H_A"] / head(self.values["Q_A"] * LITRE)
        if abs(factor - 1) > _MOST_PUMP_DISTORTION:
            raise ValueError("this is another pump altogether")
        return Pchip(head.xs, tuple(factor * value for value in head.ys))

    def _machine(self, causes: Causes, join: Join) -> Machine:
        others = (self.other_pumps[cause] for cause in causes if cause.kind is Slip.WRONG_PUMP)
        pump, valve = next(others, (self.task.pump, self.task.valve))
        head = self._raised(pump.head) if Cause(Distortion.PUMP_HIGHER) in causes else pump.head
        return machine(head, pump.efficiency, valve, join)

    @cached_property
    def _pipes(self) -> tuple[Pipe, ...]:
        return self.task.system.pipes

    def _losses(self, causes: Causes, manner: Manner, frame: pipeline.Frame) -> Losses:
        if (causes, manner.own) not in self._sheets:
            tables = zip(self._pipes, self.tables if manner.own else NO_TABLES, strict=True)
            sections = tuple(PipeSize(pipe, working_of(causes), table) for pipe, table in tables)
            layout = next((branches for cause, branches in LAYOUTS.items() if cause in causes), ())
            self._sheets[causes, manner.own] = pipeline.sheet(sections, frame, layout)
        sheet = self._sheets[causes, manner.own]
        return Losses(sheet.drawn(manner), sheet.drawn(EXACT), self._doubt)

    def replay(self, causes: Causes, manner: Manner = EXACT, join: Join = Join.CAREFUL) -> Replay:
        """`join` is how the pump's points are joined. It raises one of `CANNOT` where there is no such drawing."""
        values = self.values
        if FLOW_IN_ANSWERS in causes:
            values = {key: value / LITRE if key[0] == "Q" else value for key, value in values.items()}
        pump = self._machine(causes, join)
        losses = self._losses(causes, manner, pump.frame)
        replay = Replay(self.task, values, self.tolerances, causes, ways_under(causes), pump, losses)
        for kind, _ in causes:
            if isinstance(kind, Distortion) and kind.bends_the_pipeline:
                return _bent(replay, kind)
        return replay
