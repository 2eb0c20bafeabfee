"""Giving each of a student's values its verdict.

A value is `correct` if it agrees with the model answer. Otherwise it is `carried` if the paper's likeliest story
gives it, and `wrong` if that does not, or if it is where one of the story's causes first shows.
A drawing that the student's tables do not show is only supposed, and excuses no more than `SUPPOSED_DRAWING` of Q_A.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, lru_cache

from reportgen.errors import NoSolutionError
from reportgen.teaching.coursework import score, slips
from reportgen.teaching.coursework.checker import search
from reportgen.teaching.coursework.checker.desk import NO_TABLES, Desk, own_flow
from reportgen.teaching.coursework.checker.losses import LITRE, with_bends
from reportgen.teaching.coursework.checker.pipeline import REACH, are_complete
from reportgen.teaching.coursework.checker.replay import CANNOT, NOWHERE, Miss, Replay
from reportgen.teaching.coursework.checker.tables import Tables, own_losses
from reportgen.teaching.coursework.checker.weighing import SURE, Scales, Story
from reportgen.teaching.coursework.reading import Paper
from reportgen.teaching.coursework.slips import FLOW_IN_ANSWERS, Cause, Inexact, Reading, Slip
from reportgen.teaching.coursework.verdicts import Checked, Mark, Verdict
from reportgen.teaching.tolerances import SUPPOSED_DRAWING, Tolerances
from reportgen.works.coursework.result import Solution
from reportgen.works.coursework.solve import solve
from reportgen.works.coursework.summary import ANSWERS, answers, quantities
from reportgen.works.coursework.task import Coursework

Answers = Mapping[str, float | None]
_THROTTLED = "Q_A1", "H_A1", "eta_A1", "N_A1", "h_throttle"
_WORKED_OUT = "H_p", "H_st", "Q_A1", "Q_A3", "C", "n_x"  # and the powers; the rest is read from the drawing
_GIVE_POINT_A = "Q_A", "Q_A1", "Q_A3"  # the last two are Q_A changed by m
_HEAD_DECIMALS = 1  # to which H_П may be rounded
_ROUND_WEIGHT = 0.04  # the share by which H_П may be off with the right pressures, from ρ = 1000 and g = 10
_SAME_RATIO = 0.04  # two values that are off by factors this close have one cause
_SI_CONSTANT = 1e4  # a parabola's constant that is so many times the model's was found from m³/s


@lru_cache(maxsize=512)
def model_of(task: Coursework) -> Solution:
    return solve(task)


def _answers_of(task: Coursework) -> Answers:
    try:
        return answers(model_of(task))
    except NoSolutionError:
        return dict.fromkeys(ANSWERS)


def _sort(key: str) -> str:
    """Such as `N` or `eta`."""
    return key.split("_")[0]


def _miss(replay: Replay | None, key: str) -> Miss:
    return replay.miss(key) if replay else NOWHERE


class _Judge:
    def __init__(self, paper: Paper, tolerances: Tolerances) -> None:
        self.paper, self.tolerances, self.model = paper, tolerances, model_of(paper.task)
        self.answers, self.expected = answers(self.model), quantities(self.model)
        self.tables = Tables(paper, self.model, tolerances.arithmetic)
        self.verdicts = self.tables.verdicts()
        self.values = {key: paper.values[key] for key in ANSWERS if key in paper.values}
        if self._has_si_constant:
            self.values["C"] *= LITRE**2
        self.off = [key for key in self.values if not self._agrees(key, self.answers)]
        self._has_wrong_tables = any(verdict.mark is Mark.WRONG for verdict in self.verdicts.values())

    @property
    def _has_si_constant(self) -> bool:
        return self.paper.values.get("C", 0.0) > _SI_CONSTANT * (self.answers["C"] or 1.0)

    def _agrees(self, key: str, model: Answers) -> bool:
        given, right = self.values[key], model[key]
        if right is None:
            return False
        is_rounded = key in ("H_p", "H_st") and given == round(right, _HEAD_DECIMALS)
        return is_rounded or abs(given - right) <= self.tolerances.allowed(key, right, model.get)

    @cached_property
    def _scales(self) -> Scales:
        """With the student's own losses, unless no curve can be drawn through those."""
        desk = Desk(self.paper.task, self.values, own_losses(self.paper), self.tolerances)
        scales = Scales(desk, self.tables.causes, faulty=self._has_wrong_tables)
        return scales if scales.story(scales.known) else Scales(replace(desk, tables=NO_TABLES), frozenset(), False)

    @cached_property
    def _story(self) -> Story:
        return search.likeliest(self._scales, self.off)

    @cached_property
    def _careful(self) -> Replay | None:
        """The story on a faultless drawing."""
        try:
            return self._scales.desk.replay(self._story.causes)
        except CANNOT:
            return None

    @cached_property
    def _has_other_bends(self) -> bool:
        """Whether the tables show another placing of the bends, under which all the values are right."""
        bends = self.tables.bends
        if bends is None:
            return False
        model = _answers_of(with_bends(self.paper.task, bends))
        return all(self._agrees(key, model) for key in self.values)

    def _is_drawn_on(self, key: str) -> bool:
        """Whether a value lies past the pump's table, where the model has none."""
        task = self.paper.task
        if self.answers[key] is not None:
            return False
        return self._agrees(key, _answers_of(replace(task, pump=replace(task.pump, extrapolate=True))))

    def _explained_by(self, cause: Cause) -> list[str]:
        """The values that are off the model answer, and that nothing but this cause accounts for."""
        story = self._story
        moved = [key for key in search.moved_by(self._scales, story, cause) if key in self.off]
        if cause == FLOW_IN_ANSWERS:
            return moved
        rest = story.causes - {cause}
        try:
            careful, drawn = self._scales.desk.replay(rest), self._scales.desk.replay(rest, *story.drawing)
        except CANNOT:
            return moved
        return [key for key in moved if careful.miss(key).loosely > 1 and drawn.miss(key).closely > 1]

    @cached_property
    def _causes(self) -> dict[str, tuple[Cause, list[str]]]:
        """For each value that a cause accounts for: that cause, and all the values that it accounts for."""
        found: dict[str, tuple[Cause, list[str]]] = {}
        for cause in sorted(self._story.causes - self._scales.known):
            keys = self._explained_by(cause)
            found |= {key: (cause, keys) for key in keys if key not in found or key == keys[0]}
        return found

    def _by_reading(self, key: str, verdict: Verdict) -> Verdict:
        cause, keys = self._causes[key]
        if search.names(self._scales, self._story, cause) != [cause.kind]:
            return replace(verdict, mark=Mark.WRONG if key == keys[0] else Mark.CARRIED)
        _, point = key.split("_", 1)
        is_astray = f"Q_{point}" in self.off or f"H_{point}" in self.off
        return replace(verdict, mark=Mark.CARRIED if is_astray else Mark.CORRECT, remark=slips.SHAFT)

    def _by_cause(self, key: str, verdict: Verdict) -> Verdict | None:
        """None where the cause moves the value, but not to where the student has it."""
        cause, keys = self._causes[key]
        if key != keys[0] and self._story.misses[key].loosely > 1:
            return None
        if isinstance(cause.kind, Reading):
            return self._by_reading(key, verdict)
        if key == keys[0]:
            names = search.names(self._scales, self._story, cause)
            hints = tuple(name for name in names if isinstance(name, Slip))
            return replace(verdict, mark=Mark.WRONG, hints=hints if len(hints) == len(names) else ())
        is_repeated = _sort(key) == _sort(keys[0]) and (_sort(key) in ("N", "eta") or cause == FLOW_IN_ANSWERS)
        return replace(verdict, mark=Mark.CARRIED, remark=slips.REPEATED if is_repeated else "")

    def _factors(self, key: str) -> list[float]:
        """By what a value is off. For a power, also after allowing for η left out or put above the line."""
        expected = self._story.misses[key].expected
        if not expected:
            return []
        efficiency = self._story.replay.get(f"eta{key[1:]}") if key[0] == "N" and "shaft" not in key else None
        divisors = [1.0, efficiency, efficiency**2] if efficiency else [1.0]
        return [self.values[key] / expected / divisor for divisor in divisors]

    def _repeats_a_fault(self, key: str) -> bool:
        """Whether an earlier value of the same sort is wrong by the same factor."""
        earlier = (other for other, verdict in self.verdicts.items() if verdict.mark is Mark.WRONG)
        for other in (other for other in earlier if _sort(other) == _sort(key) and other in self.values):
            misses = self._story.misses[key], self._story.misses[other]
            spread = max(_SAME_RATIO, sum(miss.reading_error / abs(miss.expected) for miss in misses if miss.expected))
            pairs = zip(self._factors(key), self._factors(other), strict=False)
            if any(math.isclose(*pair, rel_tol=spread) for pair in pairs):
                return True
        return False

    def _follows_a_miscopied_value(self, key: str) -> bool:
        """Whether the student wrote an earlier value down wrongly, and went on from the one on their drawing."""
        wrong = {other for other, verdict in self.verdicts.items() if verdict.mark is Mark.WRONG}
        miscopied = wrong & self.values.keys() - self._causes.keys()
        if not miscopied:
            return False
        kept = {other: value for other, value in self.values.items() if other not in miscopied}
        causes = self._story.causes - {cause for cause, keys in self._causes.values() if keys[0] == key}
        try:
            replay = replace(self._scales.desk, values=kept).replay(causes, *self._story.drawing)
        except CANNOT:
            return False
        is_explained = key not in self._causes and self._story.misses[key].loosely <= 1
        return not is_explained and replay.miss(key).loosely <= 1

    def _inexactness(self, key: str) -> tuple[Inexact, ...]:
        """Why a value is off, where the student's earlier values do not account for it."""
        if any(verdict.mark is Mark.WRONG and _sort(other) != "N" for other, verdict in self.verdicts.items()):
            return ()  # beside a slip, the drawing is a trifle; but nothing is read from a power
        is_first = all(verdict.mark is Mark.CORRECT for verdict in self.verdicts.values())
        is_read = key not in _WORKED_OUT and key[0] != "N"
        needs_the_drawing = _miss(self._careful, key).loosely > 1
        is_from_drawing = (is_read or needs_the_drawing) if is_first else (is_read and needs_the_drawing)
        if not is_from_drawing:
            return ()
        join = self._story.drawing.manner.join
        is_from_trend = self._story.trend >= SURE and (key.startswith("eta") or join is None or join.is_trend)
        return (Inexact.TREND_LINE if is_from_trend else Inexact.COARSE_DRAWING,)

    def _verdict(self, key: str) -> Verdict:
        symbol, title = ANSWERS[key]
        given = symbol.given(self.paper.values[key] * 10.0**symbol.unit.power)
        verdict = Verdict(Mark.CORRECT, title, given, self.expected[key])
        if key == "C" and self._has_si_constant:
            verdict = replace(verdict, remark=slips.SI_UNITS)
        if key not in self.off:
            return verdict
        if self._has_other_bends:
            return replace(verdict, remark=slips.BENDS)
        if self._is_drawn_on(key):
            return replace(verdict, remark=slips.EXTRAPOLATED)
        if self._follows_a_miscopied_value(key):
            return replace(verdict, mark=Mark.CARRIED)
        if key in self._causes and (by_cause := self._by_cause(key, verdict)):
            return by_cause
        is_impossible = key in _THROTTLED and self.paper.task.change > 0 and key not in self._causes
        if is_impossible and not self._has_gone_wrong_with_throttle:
            return replace(verdict, mark=Mark.WRONG, remark=slips.NO_POINT)
        if min(self._story.misses[key].loosely, _miss(self._careful, key).loosely) <= 1:
            return replace(verdict, mark=Mark.CARRIED, hints=self._inexactness(key))
        if self._repeats_a_fault(key):
            return replace(verdict, mark=Mark.CARRIED, remark=slips.REPEATED)
        return replace(verdict, mark=Mark.WRONG, remark=slips.NO_POINT if self.answers[key] is None else "")

    @property
    def _has_gone_wrong_with_throttle(self) -> bool:
        return any(self.verdicts[key].mark is Mark.WRONG for key in _THROTTLED if key in self.verdicts)

    @property
    def _is_unfounded(self) -> bool:
        """Whether the paper departs from the variant's data in several places, and no slip accounts for that."""
        wrong = {key: verdict for key, verdict in self.verdicts.items() if verdict.mark is Mark.WRONG}
        unexplained = {key for key, verdict in wrong.items() if verdict.hint in (None, Slip.WRONG_PUMP)}
        if "H_p" in unexplained and math.isclose(self.values["H_p"], self.answers["H_p"] or 0, rel_tol=_ROUND_WEIGHT):
            unexplained.remove("H_p")
        return score.is_unfounded(unexplained, self.tables.are_of_other_pipes)

    def _flow_from_faulty_start(self) -> float | None:
        """Q_A on a faultless drawing from the student's own tables and static head, where one of those is wrong."""
        statics = {key: value for key, value in self.values.items() if key in ("H_p", "H_st")}
        if not (self._has_wrong_tables or any(self.verdicts[key].mark is Mark.WRONG for key in statics)):
            return None
        try:
            return replace(self._scales.desk, values=statics).replay(self._scales.known).get("Q_A")
        except CANNOT:
            return None

    def _shift_of_point_a(self) -> tuple[str, float] | None:
        """The first value that shows a misplaced point A, and the share of Q_A that no slip accounts for."""
        if "Q_A" not in self.values and self._causes.keys() & {"H_A", "eta_A"}:
            return None  # the wrong curve has been counted there
        carried = [key for key in self.off if self.verdicts[key].mark is Mark.CARRIED]
        shown_by = [key for key in carried if _miss(self._careful, key).loosely > 1]
        witness = next((key for key in _GIVE_POINT_A if key in self.values), None)
        if witness is None:
            if not (shown_by and self._careful):
                return None
            flow, right_flows = self._story.replay.get("Q_A"), [self._careful.get("Q_A")]
        else:
            verdict = self.verdicts[witness]
            is_of_earlier_cause = witness in self._causes and witness in carried
            if verdict.mark is Mark.CORRECT or isinstance(verdict.hint, Slip) or is_of_earlier_cause:
                return None
            flow = own_flow(replace(self._story.replay, values=self.values))
            right_flows = [self.answers["Q_A"], self._flow_from_faulty_start()]
        if flow is None or not 0 < flow <= REACH * self.paper.task.pump.flows[-1] / LITRE:
            return None  # no drawing has room for such a point
        first = next(key for key in self.values if key == witness or key in shown_by)
        return first, min((flow / right - 1 for right in right_flows if right), key=abs, default=0.0)

    @property
    def _tables_show_the_drawing(self) -> bool:
        return are_complete(self._scales.desk.tables) and self._story.drawing.manner.own

    def _doubt(self, key: str) -> None:
        """Make a value doubtful. The later ones stay carried, but are no longer put down to the drawing."""
        for other, verdict in self.verdicts.items():
            if other == key:
                self.verdicts[key] = replace(verdict, mark=Mark.WRONG, hints=(), remark=slips.DOUBT, doubtful=True)
            elif verdict.hint is Inexact.COARSE_DRAWING:
                self.verdicts[other] = replace(verdict, hints=())

    def run(self) -> Checked:
        for key in self.values:
            self.verdicts[key] = self._verdict(key)
        is_unfounded, drawing_error = self._is_unfounded, None  # a doubt alone is no departure from the data
        if shift := self._shift_of_point_a():
            key, share = shift
            if abs(share) > SUPPOSED_DRAWING and not self._tables_show_the_drawing:
                self._doubt(key)
            elif isinstance(self.verdicts[key].hint, Inexact) and abs(share) > self.tolerances.graph:
                drawing_error = share
        return Checked(self.paper, self.model, self.verdicts, is_unfounded, drawing_error)


def check(paper: Paper, tolerances: Tolerances) -> Checked:
    return _Judge(paper, tolerances).run()
