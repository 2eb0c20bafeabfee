"""Finding a parameter's value by trials, as the books do."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from reportgen.errors import InputError, NoSolutionError, ReportError
from reportgen.hydraulics.roots import root, spaced
from reportgen.inputs.nodes import quoted
from reportgen.notation.markup import to_plain
from reportgen.notation.quantity import Quantity
from reportgen.works.common.tabulating import round_step
from reportgen.works.problem.task import Search, Unknown

_SCANNED = 13  # values across the range, between which roots are looked for
_TRIALS = 5
_EDGE_STEPS = 12  # of bisection, towards the place where the task stops having a solution
_TRIAL_STEP, _LEAST_TRIAL_STEP = 0.15, 0.02  # shares of the root and of the range
_CLOSE = 1e-9  # the share of the target's size within which it is reached
_SAME_SIZE = 1e-7  # the share by which a root may pass a standard value and still take it
_JUMP = 1e-4  # a root that misses by this share is a step of the curve


class _Undefined(Exception):
    """The task has no solution between two values at which it has one."""


@dataclass
class Searcher:
    """`values_at` solves the task for a value of the unknown, and gives the result's numbers by their keys."""

    unknown: Unknown
    values_at: Callable[[float], dict[str, float | None]]
    _gaps: dict[float, float | None] = field(default_factory=dict)
    _failure: ReportError | None = None

    def gap(self, value: float) -> float | None:
        """How far the target's value is from the wanted one, in base units; None where it does not exist."""
        if value not in self._gaps:
            self._gaps[value] = self._gap(value)
        return self._gaps[value]

    def _gap(self, value: float) -> float | None:
        target = self.unknown.target
        try:
            values = self.values_at(value)
        except (InputError, NoSolutionError) as error:
            self._failure = self._failure or error
            return None
        if target.key.text not in values:
            own = [
                key
                for key, number in values.items()
                if number is not None and not key.startswith(("answers.", "tables."))
            ]
            raise target.key.place.error(
                f"величины {quoted(target.key.text)} в ответах нет. Есть: {', '.join(own[:40])}."
            )
        number = values[target.key.text]
        return None if number is None else target.read_from(number).value - target.wanted.value

    def _scanned(self) -> list[float]:
        """A range of more than one order of magnitude is scanned in equal ratios."""
        low, high = self.unknown.low, self.unknown.high
        if low <= 0 or high < 10 * low:
            return spaced(low, high, _SCANNED)
        return [low, *map(math.exp, spaced(math.log(low), math.log(high), _SCANNED)[1:-1]), high]

    def _approach_edge(self, inside: float, outside: float) -> None:
        """A root may lie just before the solution ends, so bisect towards that place while the gap shrinks."""
        for _ in range(_EDGE_STEPS):
            middle = (inside + outside) / 2
            if (gap := self.gap(middle)) is None:
                outside = middle
            elif abs(gap) > abs(self.gap(inside) or 0.0):
                return
            else:
                inside = middle

    def _scan(self) -> None:
        for low, high in pairwise(self._scanned()):
            has_low, has_high = self.gap(low) is not None, self.gap(high) is not None
            if has_low != has_high:
                self._approach_edge(*((low, high) if has_low else (high, low)))

    @property
    def _size(self) -> float:
        """Of the target; where that is zero, of its typical distance from zero."""
        gaps = sorted(abs(gap) for gap in self._gaps.values() if gap)
        return abs(self.unknown.target.wanted.value) or (gaps[len(gaps) // 2] if gaps else 1.0)

    def _roots(self) -> Iterator[float]:
        noise = _CLOSE * self._size

        def gap(value: float) -> float:
            if (found := self.gap(value)) is None:
                raise _Undefined
            return found if abs(found) > noise else 0.0

        tried = [(value, None if self.gap(value) is None else gap(value)) for value in sorted(self._gaps)]
        yield from (value for value, found in tried if found == 0)
        for (low, before), (high, after) in pairwise(tried):
            if before and after and before * after < 0:
                try:
                    yield root(gap, low, high)
                except _Undefined:
                    continue

    def _stated(self, value: float) -> str:
        target, gap = self.unknown.target, self.gap(value)
        outcome = "решения нет" if gap is None else str(target.wanted.symbol(target.wanted.value + gap))
        is_typed = value in (self.unknown.low, self.unknown.high)
        return f"при {Quantity(self.unknown.symbol, value, exact=is_typed)} {outcome}"

    def _refusal(self, text: str) -> ReportError:
        return NoSolutionError(f"{self.unknown.place}: {to_plain(text)}")

    def _only_root(self) -> float:
        unknown, wanted = self.unknown, self.unknown.target.wanted
        self._scan()
        known = [value for value, gap in sorted(self._gaps.items()) if gap is not None]
        if not known:
            why = f"\n{self._failure}" if self._failure else " Выберите для so_that другую величину."
            raise NoSolutionError(
                f"{unknown.place}: {unknown.target.key.text} нельзя найти ни при каком значении из between.{why}"
            )
        roots = sorted(self._roots())
        if not roots:
            ends = "; ".join(map(self._stated, sorted({unknown.low, known[0], known[-1], unknown.high})))
            raise self._refusal(
                f"в заданных границах условие {wanted} не выполняется: {ends}. Расширьте between или проверьте условие."
            )
        if len(roots) > 1:
            values = "; ".join(str(unknown.symbol(each)) for each in roots[:_TRIALS]) + (
                "; …" if roots[_TRIALS:] else ""
            )
            raise self._refusal(
                f"условие {wanted} выполняется при нескольких значениях: {values}. Сузьте between до одного из них."
            )
        return roots[0]

    def _trial_values(self, found: float) -> list[float]:
        """Five round values about the root, at all of which the task has a solution."""
        low, high = self.unknown.low, self.unknown.high
        rough = min(
            (high - low) / _TRIALS,
            max(_TRIAL_STEP * abs(found), _LEAST_TRIAL_STEP * min(high - low, 100 * abs(found) or math.inf)),
        )
        for halvings in range(_EDGE_STEPS):
            step = round_step(rough / 2**halvings)
            for shift in (2, 1, 3, 0, 4):
                first = round(found / step) - shift
                values = [float(f"{(first + count) * step:.12g}") for count in range(_TRIALS)]
                if low <= values[0] <= found <= values[-1] <= high and None not in map(self.gap, values):
                    return values
        nearest = sorted(
            (value for value, gap in self._gaps.items() if gap is not None), key=lambda value: abs(value - found)
        )
        return sorted(nearest[:: max(len(nearest) // _TRIALS, 1)][:_TRIALS])

    def _rounded_up(self, found: float) -> float:
        unknown = self.unknown
        larger = [size for size in unknown.sizes if size >= found - _SAME_SIZE * abs(found)]
        if unknown.sizes and not larger:
            raise self._refusal(
                f"найдено {unknown.symbol(found)}, а это больше всех значений round_up_to. Дополните их ряд."
            )
        return larger[0] if larger else found

    def search(self) -> Search:
        """Raises `NoSolutionError` unless the range holds exactly one root."""
        symbol, wanted, found = self.unknown.symbol, self.unknown.target.wanted, self._only_root()
        taken = self._rounded_up(found)

        def reached(value: float) -> float:
            gap = self.gap(value) or 0.0
            return wanted.value + (gap if abs(gap) > _CLOSE * self._size else 0.0)

        trials = tuple((symbol.given(value), wanted.symbol(reached(value))) for value in self._trial_values(found))
        is_at_a_jump = abs(self.gap(found) or 0.0) > _JUMP * self._size
        outcome = None if self.gap(taken) is None else wanted.symbol(reached(taken))
        own = symbol.at("пр") if self.unknown.sizes else symbol
        return Search(self.unknown, trials, symbol.given(found), own.given(taken), outcome, is_at_a_jump)
