"""Formulas as MathML, with an estimate of their width so that long ones can be broken at «=»."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from html import escape
from typing import NamedTuple
from xml.etree.ElementTree import Element

from reportgen.notation import markup, numbers
from reportgen.notation.expression import Constant, Expression, Leaf, Named, Operation, Unary
from reportgen.notation.quantity import Quantity, Step, Symbol

SUM, PRODUCT, POWER, ATOM = range(4)
_SCRIPT = 0.7  # size of a subscript relative to its base
_NARROW = dict.fromkeys(",. \u00a0·lijtfr/", 0.28) | dict.fromkeys("()²³", 0.34)
_JOINING_SIGNS = {"mfrac": "/", "msub": "_", "msup": "^", "msubsup": "_^"}


class Box(NamedTuple):
    """A piece of MathML: its width in em, how tightly it binds, and whether it holds a fraction."""

    xml: str
    width: float
    binding: int = ATOM
    tall: bool = False
    negative: bool = False
    single: bool = True


def _width(text: str) -> float:
    return sum(_NARROW.get(char) or (0.72 if char.isupper() or char in "−+=%мжшщю" else 0.5) for char in text)


@lru_cache(maxsize=4096)
def _token(tag: str, text: str, attributes: str = "", spacing: float = 0.0) -> Box:
    return Box(f"<{tag}{attributes}>{escape(text)}</{tag}>", _width(text) + spacing)


def _operator(sign: str) -> Box:
    if sign in "+−=":
        return _token("mo", sign, spacing=0.5)
    return _token("mo", sign, ' class="tight"' + ("" if sign == "·" else ' stretchy="false"'), 0.2)


def _row(boxes: Sequence[Box], binding: int = ATOM) -> Box:
    xml = "".join(box.xml for box in boxes)
    tall = any(box.tall for box in boxes)
    single = len(boxes) == 1 and boxes[0].single
    return Box(xml, sum(box.width for box in boxes), binding, tall, boxes[0].negative, single)


def _grouped(box: Box) -> str:
    return box.xml if box.single else f"<mrow>{box.xml}</mrow>"


def _word(span: markup.Span) -> Box:
    if span.text.isdigit():
        return _token("mn", span.text)
    return _token("mi", span.text, "" if span.italic else ' mathvariant="normal"')


@lru_cache(maxsize=1024)
def _name(symbol: Symbol, exponent: Box | None = None) -> Box:
    spans = markup.spans(f"${symbol.name}$")
    base = _row([_word(span) for span in spans if not span.level])
    lower = [_word(span) for span in spans if span.level]
    if not lower:
        return _power(base, exponent) if exponent else base
    index = _row(lower)
    below = _SCRIPT * index.width
    if exponent is None:
        return Box(f"<msub>{_grouped(base)}{_grouped(index)}</msub>", base.width + below)
    parts = _grouped(base) + _grouped(index) + _grouped(exponent)
    return Box(f"<msubsup>{parts}</msubsup>", base.width + below, POWER)


def _power(base: Box, exponent: Box) -> Box:
    kind = ' class="tall"' if base.tall else ""
    xml = f"<msup{kind}>{_grouped(base)}{_grouped(exponent)}</msup>"
    return Box(xml, base.width + _SCRIPT * exponent.width, POWER, base.tall)


def _fenced(box: Box) -> Box:
    if box.tall:
        return Box(f'<mrow class="fence"><mo>(</mo>{box.xml}<mo>)</mo></mrow>', box.width + 1.1, tall=True)
    left, right = (f'<mo class="bracket" stretchy="false">{sign}</mo>' for sign in "()")
    return Box(left + box.xml + right, box.width + 0.68, single=False)


def _number(mantissa: Decimal, power: int = 0) -> Box:
    box = _token("mn", numbers.digits(mantissa))
    if power and mantissa:
        box = _row([box, _operator("·"), _power(_token("mn", "10"), _number(Decimal(power)))], PRODUCT)
    return Box(box.xml, box.width, box.binding, negative=mantissa < 0, single=box.single)


def _value(quantity: Quantity, si: bool) -> Box:
    """The printed number; in base units it keeps its figures and gains a power of ten."""
    power, per = (quantity.symbol.unit.power, quantity.symbol.unit.per) if si else (0, 1)
    if per != 1:
        return _fenced(_row([_number(quantity.printed, power), _operator("/"), _number(numbers.round_given(per))]))
    if power and not (quantity.exact and quantity.symbol.unit.text == "мм"):
        return _number(quantity.printed, power)
    return _number(*numbers.split_power(quantity.printed.scaleb(power)))


@dataclass(frozen=True)
class _Printer:
    """Lays a tree out, with either symbols or numbers at its leaves."""

    leaves: Sequence[Symbol | Box]

    def box(self, node: Expression, nested: bool = False) -> Box:
        """Inside a fraction (`nested`) division is a slash, which keeps a formula two storeys high."""
        match node:
            case Leaf(index):
                leaf = self.leaves[index]
                return _name(leaf) if isinstance(leaf, Symbol) else leaf
            case Constant(Named() as constant):
                return _token("mi", constant.name, ' mathvariant="normal"')
            case Constant(value):
                return _number(numbers.round_given(value))
            case Unary("√", operand):
                inner = self.box(operand, nested)
                return Box(f"<msqrt>{inner.xml}</msqrt>", inner.width + 1.1, POWER, inner.tall)
            case Unary(_, operand):
                row = _row([_token("mo", "−", ' class="bracket"'), self._operand(operand, PRODUCT, nested)])
                return Box(row.xml, row.width, PRODUCT, row.tall, negative=True, single=False)
            case Operation():
                return self._operation(node, nested)
        raise TypeError(node)

    def _operand(self, node: Expression, binding: int, nested: bool, first: bool = False) -> Box:
        box = self.box(node, nested)
        return _fenced(box) if box.binding < binding or (box.negative and not first) else box

    def _operation(self, node: Operation, nested: bool) -> Box:
        sign, left, right = node.sign, node.left, node.right
        if sign == "^":
            exponent = self.box(right, nested=True)
            if isinstance(left, Leaf) and isinstance(leaf := self.leaves[left.index], Symbol):
                return _name(leaf, exponent)
            return _power(self._operand(left, ATOM, nested), exponent)
        if sign == "/" and not nested:
            above, below = self.box(left, nested=True), self.box(right, nested=True)
            xml = f"<mfrac>{_grouped(above)}{_grouped(below)}</mfrac>"
            return Box(xml, max(above.width, below.width) + 0.5, POWER, tall=True)
        binding = SUM if sign in "+−" else PRODUCT
        after = binding + 1 if sign in "−/" else binding
        parts = [self._operand(left, binding, nested, first=True), _operator(sign), self._operand(right, after, nested)]
        return _row(parts, binding)


def symbolic(expression: Expression, symbols: Iterable[Symbol]) -> Box:
    """A tree with symbols at its leaves."""
    return _Printer(list(symbols)).box(expression)


def definition(step: Step) -> list[Box]:
    """The sides of a formula in symbols alone."""
    return [_name(step.symbol), symbolic(step.expression, (operand.symbol for operand in step.operands))]


def worked(step: Step) -> list[Box]:
    """The sides of a step: its symbol, the formula, the numbers put in, and the result with its unit."""
    substitution = _Printer([_value(operand, step.si) for operand in step.operands]).box(step.expression)
    result = [_value(step, si=False)]
    if step.symbol.unit.text:
        result.append(_token("mtext", numbers.NBSP + step.symbol.unit.text))
    return [*definition(step), substitution, _row(result)]


def in_numbers(step: Step) -> list[Box]:
    """The same without the formula, which stands just above."""
    name, _, *rest = worked(step)
    return [name, *rest]


def lines(sides: Sequence[Box], limit: float, punctuation: str = "") -> list[Box]:
    """Join sides by «=» into `math` elements about `limit` em wide. A break repeats the sign on both lines."""
    equals = _operator("=")
    rows: list[list[Box]] = [[sides[0]]]
    pieces = [_row([equals, side]) for side in sides[1:]]
    ending = sum(piece.width for piece in pieces[-2:])
    for number, piece in enumerate(pieces):
        # A result goes on the line of its substitution wherever the two fit on one.
        width = ending if number == len(pieces) - 2 and ending <= limit else piece.width
        if number and sum(box.width for box in rows[-1]) + width + equals.width * (piece is not pieces[-1]) > limit:
            rows[-1].append(equals)
            rows.append([])
        rows[-1].append(piece)
    if punctuation and not sides[-1].xml.endswith(f"{punctuation}</mtext>"):
        rows[-1][-1] = _row([rows[-1][-1], _token("mtext", punctuation)])
    return [
        Box(f'<math display="block">{"".join(map(_grouped, row))}</math>', sum(box.width for box in row))
        for row in rows
    ]


def in_one_line(node: Element) -> str:
    """Our MathML as plain text, such as `Re = (4·Q)/(π·ν·d)`."""
    text = node.text or ""
    if node.tag == "mo" and text == "=":
        return " = "
    if node.tag in _JOINING_SIGNS:
        first, *others = map(_as_operand, node)
        return first + "".join(sign + part for sign, part in zip(_JOINING_SIGNS[node.tag], others, strict=True))
    inner = text + "".join(map(in_one_line, node))
    return f"√({inner})" if node.tag == "msqrt" else inner


def _as_operand(node: Element) -> str:
    has_operator = node.tag == "mrow" and node.get("class") != "fence" and node.find("mo") is not None
    return f"({in_one_line(node)})" if has_operator else in_one_line(node)
