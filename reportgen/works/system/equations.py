"""A pump's curve typed as a polynomial in Q, such as `7.46 - 0.0453*Q^2`. It is parsed, and never run as code."""

import math
import re
from functools import partial

from reportgen.hydraulics.curves import Polynomial, polynomial
from reportgen.hydraulics.roots import argmax, root
from reportgen.inputs.nodes import Cell
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field
from reportgen.inputs.values.form import Form

_PLAIN = str.maketrans({"−": "-", "–": "-", ",": ".", "q": "Q", "²": "^2", "³": "^3", "⁴": "^4", " ": ""})
_RAISED_POWER = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TERM = re.compile(
    r"""(?P<sign>[+-]?)
    (?:(?P<number>\d+\.?\d*|\.\d+)(?:(?:[eEеЕ]|\*10\^)\(?(?P<exponent>[+-]?\d\d?)\)?)?(?:\*(?=Q))?)?
    (?:(?P<flow>Q)(?:\^(?P<power>[0-6]))?)?(?=[+-]|$)""",
    re.VERBOSE | re.ASCII,
)
_LEAST_FLOW, _LARGEST_FLOW, _GROWTH = 1e-8, 100.0, 1.05  # m³/s; the steps of the search for a curve's end


def parse_polynomial(text: str) -> tuple[float, ...] | None:
    """The coefficients from the constant up, or None if the text is no polynomial in Q of degree 6 or less.

    >>> parse_polynomial("H = 7,46 − 4.53·10⁻² Q²"), parse_polynomial("30 - Q^1.5")
    ((7.46, 0.0, -0.0453), None)
    """
    text = re.sub(r"^\s*\w+\s*=", "", text)
    text = re.sub(r"(?<=10)[⁻⁰¹²³⁴-⁹]+", lambda match: "^" + match[0].translate(_RAISED_POWER), text)
    if re.search(r"\d\s+\d", text):
        return None
    text = re.sub("[·⋅∙×]", "*", text.replace("**", "^")).translate(_PLAIN)
    terms: dict[int, float] = {}
    position = 0
    while position < len(text):
        match = _TERM.match(text, position)
        if not match or not (match["number"] or match["flow"]):
            return None
        power = int(match["power"] or 1) if match["flow"] else 0
        terms[power] = terms.get(power, 0.0) + float(f"{match['sign']}{match['number'] or 1}e{match['exponent'] or 0}")
        position = match.end()
    return tuple(terms.get(power, 0.0) for power in range(max(terms, default=0) + 1))


def is_equation(form: Form, field: Field) -> bool:
    node = form.node(field)
    return isinstance(node, Cell) and re.search("[Qq]", node.text) is not None


def equation_unit(form: Form, field: Field) -> float:
    """The size of the unit in which Q enters a field's equation, m³/s. NaN, with a fault, if the file names none."""
    if size := units.FLOW.size(form.bare_units.get(units.FLOW, "")):
        return size
    form.refuse(field, "не сказано, в каких единицах здесь расход Q. Добавьте строку вида «flow_unit: л/с».")
    return math.nan


def read_terms(form: Form, field: Field) -> tuple[tuple[float, ...], float] | None:
    """An equation's coefficients and its unit of flow. None after a fault."""
    terms, unit = parse_polynomial(form.text(field)), equation_unit(form, field)
    if terms is None:
        example = "«7,46 - 0,0453*Q^2»"
        form.refuse(field, f"это не многочлен от Q. Пишите без скобок, с целыми степенями до 6, например {example}.")
    elif field.unit and field.measure.size(form.unit(field) or field.unit) != 1:
        form.refuse(field, f"уравнение должно давать величину в единицах «{field.unit}». Уберите единицу из имени.")
    elif not math.isnan(unit):
        return terms, unit
    return None


def head_equation(form: Form, field: Field, flows: tuple[float, ...]) -> Polynomial | None:
    """Over the given flows, or else from no flow to where the head falls to zero or stops falling."""
    if (read := read_terms(form, field)) is None:
        return None
    terms, unit = read
    head = partial(polynomial, terms)
    if flows:
        return Polynomial.between(terms, unit, flows[0], flows[-1])
    before, flow = 0.0, _LEAST_FLOW / unit
    while head(0.0) > 0 and flow * unit < _LARGEST_FLOW:
        if head(flow) <= 0:
            return Polynomial.between(terms, unit, 0.0, root(head, before, flow) * unit)
        if head(before) < min(head(flow), head(0.0)):
            lowest = argmax(lambda at: -head(at), before / _GROWTH, flow)
            return Polynomial.between(terms, unit, 0.0, lowest * unit)
        before, flow = flow, flow * _GROWTH
    form.refuse(field, "напор насоса должен быть положителен при Q = 0 и падать с ростом Q. Проверьте знаки.")
    return None


def efficiency_equation(form: Form, field: Field, low: float, high: float) -> Polynomial | None:
    """η as a fraction between two flows. An equation that passes 1 there is in per cent."""
    if (read := read_terms(form, field)) is None:
        return None
    curve = Polynomial.between(*read, low, high)
    if not 0 < max(curve.ys) <= 100:
        form.refuse(field, "по этому уравнению КПД выходит за пределы 0–100 %. Проверьте коэффициенты и flow_unit.")
        return None
    return curve.scaled(1, 0.01) if max(curve.ys) > 1 or form.unit(field) == "%" else curve
