"""A result's value named by its JSON key: `Q_A`, `pipes.1.v`, `points.гребень.p`."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from reportgen.inputs.nodes import Cell, Node, Record
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form
from reportgen.inputs.values.qualifiers import Pressure
from reportgen.notation import units as printed
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.notation.units import Unit
from reportgen.works.common.keys import ATMOSPHERE


class _Dimension(NamedTuple):
    """What the keys with one leading letter hold: its name, symbol, units as they are typed, and the JSON's unit."""

    title: str
    letter: str
    measure: units.Measure
    unit: Unit


_DIMENSIONS = {
    "Q": _Dimension("расход", "Q", units.FLOW, printed.LITRES_A_SECOND),
    "H": _Dimension("напор", "H", units.HEAD, printed.METRE),
    "h": _Dimension("потери напора", "h", units.HEAD, printed.METRE),
    "hW": _Dimension("потери напора", "h_W", units.HEAD, printed.METRE),
    "v": _Dimension("скорость", "v", units.VELOCITY, printed.METRES_A_SECOND),
    "N": _Dimension("мощность", "N", units.POWER, Unit("кВт", 3)),
    "n": _Dimension("число оборотов", "n", units.SPEED, printed.RPM),
    "p": _Dimension("избыточное давление", "P", units.PRESSURE, printed.KILOPASCAL),
    "D": _Dimension("диаметр", "D", units.LENGTH, printed.MILLIMETRE),
    "eta": _Dimension("КПД", "η", units.SHARE, printed.NONE),
    "Re": _Dimension("число Рейнольдса", "Re", units.PURE, printed.NONE),
    "lambda": _Dimension("коэффициент трения", "λ", units.PURE, printed.NONE),
}
_OTHER = _Dimension("величина", "y", units.PURE, printed.NONE)
_SUBSCRIPTS = {
    **{
        "useful": "п",
        "inlet": "вх",
        "outlet": "вых",
        "suction": "вс",
        "limit": "пред",
        "throttle": "др",
        "valve": "КЛ",
    },
    **{"bypass": "пер", "shaft": "вал", "speed": "об", "trim": "обт", "req": "потр", "st": "ст", "p": "П"},
}
_OWNERS = {"pipes": "на участке", "points": "в точке", "pumps": "у насоса"}
_NOT_RESULTS = ("schema", "input")


def _leaves(node: Any, path: str) -> Iterator[tuple[str, float | None]]:
    if isinstance(node, Mapping | list):
        for key, value in node.items() if isinstance(node, Mapping) else enumerate(node, 1):
            yield from _leaves(value, f"{path}.{key}")
    elif node is None or isinstance(node, int | float):
        yield path, node


def values_in(data: Mapping[str, Any]) -> dict[str, float | None]:
    """Every number of a result's JSON by its key. An answer needs no prefix, and a list's items count from 1."""
    others = (leaf for key, node in data.items() if key not in _NOT_RESULTS for leaf in _leaves(node, key))
    return {**data["answers"], **dict(others)}


class Target(NamedTuple):
    """A value of the result by its `key`, what to call it in a sentence, and what it must be."""

    key: Cell
    title: str
    wanted: Quantity
    json_unit: Unit

    def read_from(self, number: float) -> Quantity:
        """The value, from its number in the JSON."""
        return self.wanted.symbol(number * self.json_unit.size)


def read_target(parent: Form, key: Cell, value: Node, flow_unit: Unit) -> Target:
    """A bare number is in the JSON's unit, or for a flow in `flow_unit`."""
    group, _, rest = key.text.partition(".")
    owner, _, name = rest.rpartition(".") if rest else ("", "", group)
    letter, *words = name.split("_")
    dimension = _DIMENSIONS.get(letter, _OTHER)
    unit = flow_unit if dimension.measure is units.FLOW else dimension.unit
    bare = None if dimension.measure is units.SHARE else unit.text
    field = Field("so_that", dimension.title, f"10 {unit.text}".strip(), (), dimension.measure, bare)
    form = Form(Record(((replace(key, text=field.key), value),), key.place), Schema(field), parent)
    wanted = form.number(field) - (ATMOSPHERE if form.qualifiers(field).pressure is Pressure.ABSOLUTE else 0)
    index = ".".join(filter(None, [*(_SUBSCRIPTS.get(word, word) for word in words), re.sub(r"[\W_]", "", owner)[:8]]))
    symbol = Symbol(dimension.letter, unit).at(index)
    title = f"{dimension.title} {_OWNERS[group]} «{owner}»" if group in _OWNERS else dimension.title
    return Target(key, title, symbol.given(wanted), dimension.unit)
