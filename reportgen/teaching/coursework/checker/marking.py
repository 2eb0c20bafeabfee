"""Turning a paper's likeliest hypothesis into a verdict on each value. `_Marker._verdict` has the order of tests."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, lru_cache

from reportgen.errors import NoSolutionError
from reportgen.teaching.coursework import hints
from reportgen.teaching.coursework.checker import drawing, search
from reportgen.teaching.coursework.checker.error_model import FLOW_IN_ANSWERS, LITRE, Alternative, Cause
from reportgen.teaching.coursework.checker.likelihood import NO_TABLES, Evidence, Hypothesis, Scorer
from reportgen.teaching.coursework.checker.replay import Replay
from reportgen.teaching.coursework.checker.tables import TableCheck, own_losses
from reportgen.teaching.coursework.hints import DrawingFault, Slip
from reportgen.teaching.coursework.paper import Paper
from reportgen.teaching.coursework.verdicts import MOST_DRAWING_ERROR, Checked, Mark, Verdict
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.coursework.solve import solve
from reportgen.works.coursework.summary import ANSWERS, answers, quantities
from reportgen.works.coursework.task import Coursework

_THROTTLED = "Q_A1", "H_A1", "eta_A1", "N_A1", "h_throttle"
_WITH_A_VALVE = "Q_A2", "H_A2", "eta_A2", "N_A2", "Q_valve", "N_A2_shaft", "Q_bypass", "N_bypass_shaft"
_COMPUTED = "H_p", "H_st", "Q_A1", "Q_A3", "C", "n_x"  # as are the powers; the rest is read from the drawing
_GIVE_POINT_A = "Q_A", "Q_A1", "Q_A3"  # the last two are Q_A changed by m
# The answers through which the variant's data enter: its pressures, its lift, its pipes and pump, and its m.
_FROM_THE_DATA = {"H_p"}, {"H_st"}, {"Q_A"}, {"Q_A1", "Q_A3"}
_LEAST_DEPARTURES = 2  # from the data, for a paper to be unfounded; a single one is an ordinary slip
_HEAD_DECIMALS = 1  # to which H_П and H_ст may be rounded
_ROUND_CONSTANTS = 0.04  # the share by which ρ = 1000 and g = 10 may move H_П
_SAME_FACTOR = 0.04  # two values that are off by factors this close have one cause
_SI_CONSTANT = 1e4  # a parabola's constant that is so many times the model's was found from m³/s
_solve = lru_cache(maxsize=512)(solve)


def _quantity(key: str) -> str:
    """Return `N` for `N_A1`, `eta` for `eta_A`, and so on."""
    return key.split("_")[0]


def _gives(replay: Replay | None, key: str) -> bool:
    """True if a replay gives the student's value within its tolerance."""
    return replay is not None and replay.residual(key).in_tolerances <= 1


class _Marker:
    """Marks one paper. The search runs only if some verdict needs `_best`, which a correct paper does not."""

    def __init__(self, paper: Paper, tolerances: Tolerances) -> None:
        self.paper, self.task, self.tolerances = paper, paper.task, tolerances
        self.model = _solve(paper.task)
        self.answers, self.expected = answers(self.model), quantities(self.model)
        self.tables = TableCheck(paper, self.model, tolerances.arithmetic)
        self.verdicts = self.tables.verdicts()
        self.has_wrong_tables = bool(self._wrong())
        self.values = {key: paper.values[key] for key in ANSWERS if key in paper.values}
        self.has_si_constant = paper.values.get("C", 0.0) > _SI_CONSTANT * (self.answers["C"] or 1.0)
        if self.has_si_constant:
            self.values["C"] *= LITRE**2
        self.off_the_model = [key for key in self.values if not self._agrees(key, self.answers)]

    def _wrong(self) -> list[str]:
        """Return the keys that have been marked wrong so far."""
        return [key for key, verdict in self.verdicts.items() if verdict.mark is Mark.WRONG]

    def _agrees(self, key: str, model: Mapping[str, float | None]) -> bool:
        given, right = self.values[key], model[key]
        if right is None:
            return False
        is_rounded = key in ("H_p", "H_st") and given == round(right, _HEAD_DECIMALS)
        return is_rounded or abs(given - right) <= self.tolerances.allowed(key, right, model.get)

    def _is_right_for(self, task: Coursework, *keys: str) -> bool:
        try:
            model = answers(_solve(task))
        except NoSolutionError:
            return False
        return all(self._agrees(key, model) for key in keys)

    @cached_property
    def _scorer(self) -> Scorer:
        """It uses the student's tables, unless no curve can be drawn through them."""
        evidence = Evidence(self.task, self.values, own_losses(self.paper), self.tolerances)
        scorer = Scorer(evidence, self.tables.causes, self.has_wrong_tables)
        if scorer.hypothesis(scorer.known):
            return scorer
        return Scorer(replace(evidence, tables=NO_TABLES), frozenset(), has_wrong_tables=False)

    @cached_property
    def _best(self) -> Hypothesis:
        return search.likeliest(self._scorer, self.off_the_model)

    @cached_property
    def _exact(self) -> Replay | None:
        """The replay of the likeliest causes on an exact drawing."""
        return self._scorer.evidence.replay(self._best.causes)

    @cached_property
    def _has_other_bends(self) -> bool:
        """True if the tables show another placing of the bends, and all the values are right under it."""
        if not (bends := self.tables.other_bends):
            return False
        sections = tuple(replace(pipe, bends=count) for pipe, count in zip(self.task.sections, bends, strict=True))
        return self._is_right_for(replace(self.task, sections=sections), *self.values)

    def _is_extrapolated(self, key: str) -> bool:
        """True if the model has no such value, but it is right once the pump's curves are extended past their table."""
        if self.answers[key] is not None:
            return False
        return self._is_right_for(replace(self.task, pump=replace(self.task.pump, extrapolate=True)), key)

    def _explained_by(self, cause: Cause) -> list[str]:
        """Return the values that differ from the model answer, and that only this cause accounts for."""
        moved = [key for key in search.moved_by(self._scorer, self._best, cause) if key in self.off_the_model]
        evidence, rest = self._scorer.evidence, self._best.causes - {cause}
        exact, drawn = evidence.replay(rest), evidence.replay(rest, self._best.drawing)
        if cause == FLOW_IN_ANSWERS or not (exact and drawn):
            return moved
        return [key for key in moved if not _gives(exact, key) and drawn.residual(key).in_errors > 1]

    @cached_property
    def _causes(self) -> dict[str, tuple[Cause, str]]:
        """For each value that a cause accounts for: that cause, and the key of the value where it first shows."""
        found: dict[str, tuple[Cause, str]] = {}
        for cause in sorted(self._best.causes - self._scorer.known):
            keys = self._explained_by(cause)
            found |= {key: (cause, keys[0]) for key in keys if key not in found or key == keys[0]}
        return found

    def _by_cause(self, key: str, verdict: Verdict) -> Verdict | None:
        """Mark a value that a cause moves. Return None if it does not move it to where the student has it."""
        cause, first = self._causes[key]
        if key != first and not _gives(self._best.replay, key):
            return None
        if isinstance(cause.kind, Alternative):
            if search.names(self._scorer, self._best, cause) != [cause.kind]:
                return replace(verdict, mark=Mark.WRONG if key == first else Mark.CARRIED)
            _, point = key.split("_", 1)
            is_point_off = f"Q_{point}" in self.off_the_model or f"H_{point}" in self.off_the_model
            return replace(verdict, mark=Mark.CARRIED if is_point_off else Mark.CORRECT, remark=hints.SHAFT)
        if key == first:
            names = search.names(self._scorer, self._best, cause)
            slips = tuple(name for name in names if isinstance(name, Slip))
            return replace(verdict, mark=Mark.WRONG, hints=slips if len(slips) == len(names) else ())
        quantity = _quantity(key)
        is_repeated = quantity == _quantity(first) and (quantity in ("N", "eta") or cause == FLOW_IN_ANSWERS)
        return replace(verdict, mark=Mark.CARRIED, remark=hints.REPEATED if is_repeated else "")

    def _factors(self, key: str) -> list[float]:
        """Return given / expected; for a power, also as it would be with η left out, or multiplied by."""
        expected = self._best.residuals[key].expected
        if not expected:
            return []
        efficiency = self._best.replay.get(f"eta{key[1:]}") if key[0] == "N" and "shaft" not in key else None
        divisors = [1.0, efficiency, efficiency**2] if efficiency else [1.0]
        return [self.values[key] / expected / divisor for divisor in divisors]

    def _repeats_a_mistake(self, key: str) -> bool:
        """True if an earlier value of the same quantity is wrong by the same factor."""
        for other in self._wrong():
            if _quantity(other) == _quantity(key):
                residuals = self._best.residuals[key], self._best.residuals[other]
                spread = max(_SAME_FACTOR, sum(each.error / abs(each.expected) for each in residuals if each.expected))
                pairs = zip(self._factors(key), self._factors(other), strict=False)
                if any(math.isclose(*pair, rel_tol=spread) for pair in pairs):
                    return True
        return False

    def _follows_a_miscopied_value(self, key: str) -> bool:
        """True if the student wrote an earlier value down wrongly, but went on from the right one."""
        miscopied = [other for other in self._wrong() if other in self.values and other not in self._causes]
        if not miscopied or (key not in self._causes and _gives(self._best.replay, key)):
            return False
        kept = {other: value for other, value in self.values.items() if other not in miscopied}
        causes = self._best.causes - {cause for cause, first in self._causes.values() if first == key}
        return _gives(replace(self._scorer.evidence, values=kept).replay(causes, self._best.drawing), key)

    def _drawing_hints(self, key: str) -> tuple[DrawingFault, ...]:
        """Return a hint about the drawing, if that and not an earlier value is why a carried value is off."""
        if any(_quantity(other) != "N" for other in self._wrong()):
            return ()  # an earlier mistake matters more; a wrong power does not count, as nothing is found from it
        is_first = all(verdict.mark is Mark.CORRECT for verdict in self.verdicts.values())
        is_read = key not in _COMPUTED and key[0] != "N"
        needs_the_drawing = not _gives(self._exact, key)
        if not ((is_read or needs_the_drawing) if is_first else (is_read and needs_the_drawing)):
            return ()
        may_be_trend = key.startswith("eta") or self._best.drawing.pipeline.interpolation in (None, *drawing.TRENDS)
        is_trend = may_be_trend and self._best.trend_probability >= search.CONFIDENCE
        return (DrawingFault.TREND_LINE if is_trend else DrawingFault.COARSE_DRAWING,)

    def _verdict(self, key: str) -> Verdict:
        """Mark one value, given the verdicts on those before it."""
        symbol, title = ANSWERS[key]
        given = symbol.given(self.paper.values[key] * 10.0**symbol.unit.power)
        remark = hints.SI_UNITS if key == "C" and self.has_si_constant else ""
        verdict = Verdict(Mark.CORRECT, title, given, self.expected[key], remark=remark)
        if key not in self.off_the_model:
            return verdict
        if key in _WITH_A_VALVE and self.task.valve is None:
            return replace(verdict, mark=Mark.WRONG, remark=hints.NO_POINT)
        if self._has_other_bends:
            return replace(verdict, remark=hints.BENDS)
        if self._is_extrapolated(key):
            return replace(verdict, remark=hints.EXTRAPOLATED)
        if self._follows_a_miscopied_value(key):
            return replace(verdict, mark=Mark.CARRIED)
        if key in self._causes and (by_cause := self._by_cause(key, verdict)):
            return by_cause
        is_throttled_up = key in _THROTTLED and self.task.change > 0 and key not in self._causes
        if is_throttled_up and set(_THROTTLED).isdisjoint(self._wrong()):
            return replace(verdict, mark=Mark.WRONG, remark=hints.NO_POINT)
        if _gives(self._best.replay, key) or _gives(self._exact, key):
            return replace(verdict, mark=Mark.CARRIED, hints=self._drawing_hints(key))
        if self._repeats_a_mistake(key):
            return replace(verdict, mark=Mark.CARRIED, remark=hints.REPEATED)
        return replace(verdict, mark=Mark.WRONG, remark=hints.NO_POINT if self.answers[key] is None else "")

    def _is_unfounded(self) -> bool:
        """True if the paper departs from the variant's data in several places that no slip accounts for."""
        unexplained = {key for key in self._wrong() if self.verdicts[key].hint in (None, Slip.WRONG_PUMP)}
        if math.isclose(self.values.get("H_p", 0), self.answers["H_p"] or 0, rel_tol=_ROUND_CONSTANTS):
            unexplained.discard("H_p")
        departures = sum(not keys.isdisjoint(unexplained) for keys in _FROM_THE_DATA)
        has_other_pump = unexplained >= {"Q_A", "H_A"}  # a head that is off by itself is only misread
        return departures + self.tables.has_other_pipes + has_other_pump >= _LEAST_DEPARTURES

    def _flow_from_wrong_start(self) -> float | None:
        """Return Q_A on an exact drawing from the student's tables and static head, if one of those is wrong."""
        statics = {key: value for key, value in self.values.items() if key in ("H_p", "H_st")}
        if not (self.has_wrong_tables or statics.keys() & self._wrong()):
            return None
        replay = replace(self._scorer.evidence, values=statics).replay(self._scorer.known)
        return replay.get("Q_A") if replay else None

    def _shift_of_point_a(self) -> tuple[str, float] | None:
        """Return the first value that shows a misplaced point A, and the share of Q_A that no slip accounts for."""
        if "Q_A" not in self.values and self._causes.keys() & {"H_A", "eta_A"}:
            return None  # the wrong curve has been counted there
        carried = [key for key in self.off_the_model if self.verdicts[key].mark is Mark.CARRIED]
        shown_by = [key for key in carried if not _gives(self._exact, key)]
        flow_key = next((key for key in _GIVE_POINT_A if key in self.values), None)
        if flow_key is None:
            if not (shown_by and self._exact):
                return None
            flow, right_flows = self._best.replay.get("Q_A"), [self._exact.get("Q_A")]
        else:
            verdict = self.verdicts[flow_key]
            is_of_earlier_cause = flow_key in self._causes and flow_key in carried
            if verdict.mark is Mark.CORRECT or isinstance(verdict.hint, Slip) or is_of_earlier_cause:
                return None
            flow = replace(self._best.replay, values=self.values).own_flow()
            right_flows = [self.answers["Q_A"], self._flow_from_wrong_start()]
        if flow is None or not 0 < flow <= drawing.REACH * self.task.pump.flows[-1] / LITRE:
            return None  # no drawing has room for such a point
        first = next(key for key in self.values if key == flow_key or key in shown_by)
        return first, min((flow / right - 1 for right in right_flows if right), key=abs, default=0.0)

    def _make_doubtful(self, key: str) -> None:
        """Mark a value wrong and doubtful. The later ones stay carried, but lose their hint of a coarse drawing."""
        for other, verdict in self.verdicts.items():
            if other == key:
                self.verdicts[key] = replace(verdict, mark=Mark.WRONG, hints=(), remark=hints.DOUBT, doubtful=True)
            elif verdict.hint is DrawingFault.COARSE_DRAWING:
                self.verdicts[other] = replace(verdict, hints=())

    def run(self) -> Checked:
        for key in self.values:
            self.verdicts[key] = self._verdict(key)
        is_unfounded = self._is_unfounded()  # found first, since a doubt is no departure from the data
        drawing_error = None
        if shift := self._shift_of_point_a():
            key, share = shift
            is_in_tables = drawing.are_complete(self._scorer.evidence.tables) and self._best.drawing.pipeline.own_losses
            if abs(share) > MOST_DRAWING_ERROR and not is_in_tables:
                self._make_doubtful(key)
            elif isinstance(self.verdicts[key].hint, DrawingFault) and abs(share) > self.tolerances.graph:
                drawing_error = share
        has_own_guide = bool(self.task.course.guide)
        verdicts = {key: replace(verdict, has_own_guide=has_own_guide) for key, verdict in self.verdicts.items()}
        return Checked(self.paper, self.model, verdicts, is_unfounded, drawing_error)


def check(paper: Paper, tolerances: Tolerances) -> Checked:
    """Give a verdict on each value and table of a paper. Raises `NoSolutionError` if its variant has no solution."""
    return _Marker(paper, tolerances).run()
