"""Words beside a name that change what its numbers mean. To pass over them would be a silent misread."""

import re
from collections.abc import Iterable

from reportgen.inputs.nodes import Cell, quoted
from reportgen.inputs.values.fields import Field
from reportgen.inputs.values.units import PRESSURE, SHARE

MULTIPLIER = re.compile(r"(?<!\d)10\s?(?:\^|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]|[-−–]\d\b)|[·×*]\s?10")
_BY_MEASURE = (
    (PRESSURE, "вакуум|разреж", "Запишите вакуум как избыточное давление со знаком минус и уберите это слово."),
    (SHARE, "увелич|повыш", "Назовите величину «m», а направление задайте отдельно: direction со словом «увеличение»."),
)


def objection(names: Iterable[tuple[Cell, Field | None]]) -> str:
    """The first fault among the texts that stand over or beside fields; nothing if there is none."""
    kinds: dict[str, Cell] = {}
    for cell, field in names:
        text, lead = cell.text.casefold(), f"{cell.place}: {quoted(cell.text)}:"
        if field and field.measure.units and MULTIPLIER.search(text):
            cure = "Укажите единицу без множителя (10⁵ Па – это бар, 10⁻³ м – мм) или пишите его в самих числах."
            return f"{lead} множитель в заголовке можно понять двояко. {cure}"
        for measure, words, cure in _BY_MEASURE:
            if field and field.measure is measure and re.search(words, text):
                return f"{lead} такое название меняет смысл чисел. {cure}"
        if field and field.measure is PRESSURE and len(found := re.findall("абсол|избыт", text)) == 1:
            kinds[found[0]] = cell
        if len(kinds) > 1:
            return f"{lead} одно давление абсолютное, а другое избыточное. Приведите их к одному виду."
    return ""
