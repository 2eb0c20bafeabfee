"""Displayed formulas, for templates."""

from collections.abc import Callable, Sequence

from markupsafe import Markup, escape

from reportgen.notation import mathml
from reportgen.notation.expression import Leaf, trace
from reportgen.notation.quantity import Quantity, Step, Symbol

_LINE = 32.5  # the text's width, em
_NUMBER = 5.0  # what a number at the margin takes from a centred formula, em


def _display(sides: Sequence[mathml.Box], number: str, end: str) -> Markup:
    limit = _LINE - (_NUMBER if number else 0)
    lines = mathml.lines(sides, limit, end)
    fit = limit / max(line.width for line in lines)
    style = f' style="font-size:{fit:.0%}"' if fit < 1 else ""
    kind = "equation leading" if end == "," else "equation"  # «где» stays on the page of its formula
    label = f'<span class="number">({escape(number)})</span>' if number else ""
    return Markup(f'<div class="{kind}"><div{style}>{"".join(line.xml for line in lines)}</div>{label}</div>')


def side(function: Callable[..., float], *names: str) -> mathml.Box:
    """A formula in symbols: the function that computes it, and a name for each of its arguments."""
    return mathml.symbolic(trace(function, len(names)), map(Symbol, names))


def equation(*sides: str | mathml.Box, number: int | str = "", end: str = ".") -> Markup:
    """Sides joined by «=». A string is a lone symbol."""
    boxes = [mathml.symbolic(Leaf(0), [Symbol(part)]) if isinstance(part, str) else part for part in sides]
    return _display(boxes, str(number), end)


def worked(step: Quantity, end: str = ".") -> Markup:
    """Symbols = the numbers put in = the result with its unit."""
    assert isinstance(step, Step)
    return _display(mathml.worked(step), "", end)


def in_symbols(step: Quantity, end: str = ".") -> Markup:
    """A step's formula, with none of its numbers."""
    assert isinstance(step, Step)
    return _display(mathml.definition(step), "", end)


def in_numbers(step: Quantity, end: str = ".") -> Markup:
    """The same for a step that follows its numbered formula, whose symbols need not be printed again."""
    assert isinstance(step, Step)
    return _display(mathml.in_numbers(step), "", end)
