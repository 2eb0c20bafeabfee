"""Warnings of readings that look wrong. Every reading stays in the tables as it was written down."""

from collections.abc import Iterator, Sequence

from reportgen.notation.numbers import listed, plural
from reportgen.works.base import Caution
from reportgen.works.labs.measured import Doubt, Series
from reportgen.works.labs.result import Control, Joint, Network, Similarity, Study
from reportgen.works.labs.task import FEWEST_READINGS, NAMES

_FAR = "отстоит от кривой по остальным точкам дальше, чем объясняет погрешность: проверьте запись, в том числе расход."
_DOUBTS = {
    Doubt.SWAPPED_GAUGES: "давление за насосом ниже, чем перед ним: не перепутаны ли манометры?",
    Doubt.STRAY_FLOW: "расход не согласуется с остальными измерениями: проверьте запись.",
    Doubt.STRAY_HEAD: f"напор {_FAR}",
    Doubt.STRAY_RISE: f"перепад давления {_FAR}",
    Doubt.STRAY_INLET: f"давление перед насосом {_FAR}",
    Doubt.STRAY_POWER: f"мощность {_FAR}",
}
_STRAY_LINK = "давление на всасывании или между насосами не согласуется с остальными показаниями: проверьте запись."
_NO_OVERLAP = "Ни одно измерение не попало в диапазон расходов теоретической кривой, поэтому сравнить их нельзя."


def _about(series: Series, numbers: Sequence[int], text: str) -> str:
    noun = "измерении" if len(numbers) == 1 else "измерениях"
    name = f" серии {NAMES[series.name]}" if series.name in NAMES else ""
    return f"В {noun} {listed(numbers)}{name} {text}"


def of_series(series: Series) -> Iterator[Caution]:
    count = len(series.readings)
    if count < FEWEST_READINGS:
        name = f" {NAMES[series.name]}" if series.name in NAMES else ""
        readings = plural(count, "измерение", "измерения", "измерений")
        yield Caution("few_readings", f"В серии{name} {count} {readings}, а нужно не менее восьми.")
    for doubt, numbers in series.screening.doubts.items():
        code = "pressure_falls" if doubt is Doubt.SWAPPED_GAUGES else "stray_reading"
        is_link = doubt is Doubt.STRAY_INLET and "H1" in series.traces
        yield Caution(code, _about(series, numbers, _STRAY_LINK if is_link else _DOUBTS[doubt]))
    impossible = [each.reading.number for each in series.efficiencies if each.value.value > 1]
    if impossible:
        text = "КПД больше единицы: проверьте показания и их единицы."
        yield Caution("efficiency_above_one", _about(series, impossible, text))


def of_study(study: Study) -> Iterator[Caution]:
    match study:
        case Network(direction=-1):
            yield Caution("series_swapped", "С прикрытым клапаном сопротивление вышло меньше: не перепутаны ли серии?")
        case Similarity() if not study.head.deviation.rows:
            yield Caution("no_overlap", _NO_OVERLAP)
        case Joint() if not any(each.deviation.rows for each in (study.head, *study.own)):
            yield Caution("no_overlap", _NO_OVERLAP)
        case Control(has_its_shape=False, slope=None):
            yield Caution("law_not_followed", "Напор меняется вместе с расходом: проверьте режим работы насоса.")
        case Control(has_its_shape=False):
            yield Caution(
                "law_not_followed", "С уменьшением расхода напор не снижается: проверьте режим работы насоса."
            )
