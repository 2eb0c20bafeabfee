"""The order in which an installation's curves are added, and what each of the sums is called."""

import math
from collections.abc import Sequence

from reportgen.hydraulics.pipes import Element, Fork, Group, Parallel, Series
from reportgen.notation.quantity import Symbol
from reportgen.works.common import symbols
from reportgen.works.system.result import Joining, Term
from reportgen.works.system.task import Device, Installation, SystemPipe, Vessel

NEEDED = symbols.HEAD.at("потр")
_MOST_TERMS = 4  # curves that are added on one figure, a tank apart


def _in_stages(kind: type[Group], parts: Sequence[Element]) -> list[Element]:
    """The parts, put into groups of even size if there are too many to add on one figure."""
    if len(parts) <= _MOST_TERMS:
        return list(parts)
    count = math.ceil(len(parts) / _MOST_TERMS)
    lots = (parts[len(parts) * lot // count : len(parts) * (lot + 1) // count] for lot in range(count))
    return _in_stages(kind, [kind(*lot) for lot in lots])


def _staged(element: Element) -> Element:
    if not isinstance(element, Group):
        return element
    parts = list(map(_staged, element.parts))
    end = [parts.pop()] if isinstance(element, Series) and leads_to_a_tank(element) else []
    return type(element)(*_in_stages(type(element), parts), *end)


def whole_pipeline(task: Installation) -> Series:
    """The suction and delivery lines as one series, grouped for adding. Any suction line is its first part."""
    suction = [_staged(Series(*task.suction))] if len(task.suction) > 1 else map(_staged, task.suction)
    *delivery, end = _staged(Series(*task.delivery)).parts
    if task.suction and len(delivery) == _MOST_TERMS:
        delivery = [Series(*delivery)]
    return Series(*suction, *delivery, end)


def leads_to_a_tank(element: Element) -> bool:
    return any(isinstance(part, Vessel) for part in element.walk())


def joining(group: Element) -> Joining:
    return (
        Joining.FORK if isinstance(group, Fork) else Joining.PARALLEL if isinstance(group, Parallel) else Joining.SERIES
    )


def index_of(element: Element) -> str:
    """The subscript of a group's symbols: `2`, `2+3`, or the first and the last of more, `2–5`."""
    indices = [part.index for part in element.walk() if isinstance(part, SystemPipe | Device)]
    return "+".join(indices) if len(indices) < 3 else f"{indices[0]}–{indices[-1]}"


def term(element: Element, whole: Element, flow: Symbol) -> Term:
    """An element's symbols. One that ends in a tank needs a head, H; any other only loses one, h."""
    if element is whole or (isinstance(element, Fork) and whole.parts == (element,)):
        return Term(element, flow, NEEDED)
    if isinstance(element, Vessel):
        return Term(element, flow, symbols.HEAD.at("ст" if element.index == "Б" else f"ст.{element.index}"))
    head = symbols.HEAD if leads_to_a_tank(element) else symbols.LOSS
    return Term(element, flow.at(index_of(element)), head.at(index_of(element)))
