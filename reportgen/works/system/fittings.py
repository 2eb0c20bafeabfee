"""Fittings by name. Books differ in their ζ, so the report prints those that it used, and a file may give its own."""

import math
from collections import Counter

from reportgen.inputs.nodes import Cell, Items, Node, Record, quoted
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form
from reportgen.inputs.values.names import fold
from reportgen.works.system.task import Fitting

FITTINGS = Field("fittings", "местные сопротивления", "{вход: 1, поворот: 2}", ("арматура",))
_COUNT = Field("count", "число", "2", ("количество",), units.COUNT, limits=(0, 1000), whole=True)
_ZETA = Field("zeta", "коэффициент сопротивления", "0,25", ("ζ", "ξ"), limits=(0, 1e6))
_FITTING = Schema(_COUNT, _ZETA)
_MOST_KINDS, _LONGEST_NAME = 12, 40
# By their spellings, of which the first is printed.
_USUAL = {
    "вход|вход в трубу|entrance|inlet": 0.5,
    "выход|выход из трубы|вход в резервуар|exit|outlet": 1.0,
    "поворот|повороты|плавный поворот|колено|отвод|bend|elbow": 0.33,
    "задвижка|задвижки|gate valve": 0.15,
    "вентиль|вентили|globe valve": 4.0,
    "обратный клапан|клапан обратный|check valve": 2.0,
    "приёмный клапан|приёмный клапан с сеткой|всасывающий клапан|сетка с клапаном|foot valve": 6.0,
    "тройник|тройники|tee": 1.5,
}
_BY_SPELLING = {
    fold(spelling): (spellings.split("|")[0], zeta)
    for spellings, zeta in _USUAL.items()
    for spelling in spellings.split("|")
}


def _entries(form: Form, node: Node) -> list[tuple[Cell, Node]]:
    """The fittings as pairs of a name and a value. In a list, a name counts as often as it stands there."""
    if isinstance(node, Record):
        return list(node.entries)
    items = node.nodes if isinstance(node, Items) else [node]
    names = Counter(item.text.strip("[]") for item in items if isinstance(item, Cell))
    if names.total() < len(items):
        form.refuse(FITTINGS, f"перечислите их так: {FITTINGS.example}.")
    return [(Cell(name, node.place), Cell(str(count), node.place)) for name, count in names.items()]


def _fitting(parent: Form, name: Cell, value: Node) -> Fitting:
    record = value if isinstance(value, Record) else Record(((Cell(_COUNT.key, name.place), value),), name.place)
    form = Form(record, _FITTING, parent)
    count, own = form.number(_COUNT, 1), form.optional(_ZETA)
    title, usual = _BY_SPELLING.get(fold(name.text), (name.text, None))
    if len(title) > _LONGEST_NAME:
        form.fault(name.place, f"название {quoted(title)} длиннее {_LONGEST_NAME} знаков. Сократите его.")
    elif own is None and usual is None:
        known = ", ".join(spellings.split("|")[0] for spellings in _USUAL)
        cure = f"Известны: {known}. Для другого укажите коэффициент: «{title}: {{count: 1, zeta: 2}}»."
        form.fault(name.place, f"неизвестное местное сопротивление {quoted(title)}. {cure}")
    zeta = own if own is not None else usual or 0.0
    return Fitting(title, 0 if math.isnan(count) else int(count), zeta, is_own=own is not None)


def read_fittings(form: Form) -> tuple[Fitting, ...]:
    node = form.node(FITTINGS)
    fittings = [_fitting(form, name, value) for name, value in (_entries(form, node) if node else ())]
    if len(fittings) > _MOST_KINDS:
        form.refuse(FITTINGS, f"на одном участке их больше {_MOST_KINDS} видов. Сложите часть из них в zeta.")
    return tuple(fitting for fitting in fittings if fitting.count)
