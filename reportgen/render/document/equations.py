"""Displayed formulas, for templates."""

from collections.abc import Callable, Sequence
from functools import partial

from markupsafe import Markup, escape

from reportgen.notation import mathml
from reportgen.notation.expression import Leaf, trace
from reportgen.notation.quantity import Step, Symbol

_NUMBER = 5.0  # what a number at the margin takes from a centred formula, em


def side(function: Callable[..., float], *names: str) -> mathml.Box:
    """A formula in symbols: the function that computes it, and a name for each of its arguments."""
    return mathml.symbolic(trace(function, len(names)), map(Symbol, names))


def _display(width: float, sides: Sequence[mathml.Box], number: str, end: str) -> Markup:
    limit = width - (_NUMBER if number else 0)
    lines = mathml.lines(sides, limit, end)
    fit = limit / max(line.width for line in lines)
    style = f' style="font-size:{fit:.0%}"' if fit < 1 else ""
    kind = "equation leading" if end == "," else "equation"  # «где» stays on the page of its formula
    label = f'<span class="number">({escape(number)})</span>' if number else ""
    return Markup(f'<div class="{kind}"><div{style}>{"".join(line.xml for line in lines)}</div>{label}</div>')


def _equation(width: float, *sides: str | mathml.Box, number: int | str = "", end: str = ".") -> Markup:
    boxes = [mathml.symbolic(Leaf(0), [Symbol(part)]) if isinstance(part, str) else part for part in sides]
    return _display(width, boxes, str(number), end)


def _step(width: float, sides_of: Callable[[Step], Sequence[mathml.Box]], step: Step, end: str = ".") -> Markup:
    return _display(width, sides_of(step), "", end)


def displays(width: float) -> dict[str, Callable[..., Markup]]:
    """The templates' functions for formulas whose lines are `width` em long. Each takes its closing mark as `end`."""
    return {
        "equation": partial(_equation, width),  # sides joined by «=»; a string is a lone symbol
        "worked": partial(_step, width, mathml.worked),  # symbols = the numbers put in = the result
        "in_symbols": partial(_step, width, mathml.definition),  # with none of the numbers
        "in_numbers": partial(_step, width, mathml.in_numbers),  # after a numbered formula, which has the symbols
    }
