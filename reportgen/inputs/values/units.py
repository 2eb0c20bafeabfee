"""The units that users may write, in Russian or Latin."""

from dataclasses import dataclass
from functools import cached_property

from reportgen.inputs.values.names import fold


@dataclass(frozen=True, eq=False)
class Measure:
    """A kind of quantity. Each unit is its spellings, parted by `|`, with its size in base units."""

    units: dict[str, float]

    @cached_property
    def _sizes(self) -> dict[str, float]:
        return {fold(spelling): size for spellings, size in self.units.items() for spelling in spellings.split("|")}

    def size(self, unit: str) -> float | None:
        return self._sizes.get(fold(unit))

    @property
    def choices(self) -> str:
        return ", ".join(spellings.split("|")[0] for spellings in self.units)


_METRES_OF_WATER = "м вод. ст.|м в. ст.|м.в.с.|mH2O|mwc"
# A question mark is what Excel leaves of «²» and «³» when it saves CSV in cp1251.
LENGTH = Measure({"м|m|метр|метра|метров": 1, "см|cm": 1e-2, "мм|mm": 1e-3, "мкм|μm|um": 1e-6, "км|km": 1e3})
HEAD = Measure({**LENGTH.units, _METRES_OF_WATER: 1})
PRESSURE = Measure(
    {
        "Па|Pa|Н/м2|N/m2": 1,
        "кПа|kPa|кН/м2": 1e3,
        "МПа|MPa": 1e6,
        "бар|bar": 1e5,
        "атм|atm": 101_325,
        "ат|at": 98_066.5,
        "кгс/см²|кг/см2|kgf/cm2|кгс/см?": 98_066.5,
        "мм рт. ст.|mmHg": 133.322_387,
        _METRES_OF_WATER: 9_806.65,
    }
)
FLOW = Measure(
    {
        "л/с|л/сек|l/s|дм3/с": 1e-3,
        "м³/ч|м3/час|m3/h|м?/ч|куб. м/ч": 1 / 3600,
        "м³/с|м3/сек|m3/s|м?/с": 1,
        "л/мин|l/min": 1e-3 / 60,
        "л/ч|l/h": 1e-3 / 3600,
    }
)
SHARE = Measure({"%|проц|процентов": 0.01, "доля|доли|доли ед.": 1})
DENSITY = Measure({"кг/м³|kg/m3|кг/м?": 1, "г/см³|g/cm3|т/м3": 1e3})
VISCOSITY = Measure({"м²/с|m2/s|м?/с": 1, "мм²/с|mm2/s|сСт|cSt": 1e-6, "см²/с|cm2/s|Ст|St": 1e-4})
SPEED = Measure({"об/мин|rpm|1/мин|мин-1|мин−1|min-1|min−1|1/min": 1, "об/с|1/с|с-1|с−1|1/s": 60})
POWER = Measure({"Вт|W": 1, "кВт|kW": 1e3})
COUNT = Measure({"шт.|шт": 1})
PURE = Measure({})

_ALL = (HEAD, PRESSURE, FLOW, SHARE, DENSITY, VISCOSITY, SPEED, POWER, COUNT)


def bare(text: str) -> str:
    """A unit without the brackets and commas around it."""
    text = text.strip(" ,[]")
    text = text.removeprefix("(")
    return (text.removesuffix(")") if text.count(")") > text.count("(") else text).strip()


def is_unit(text: str) -> bool:
    """Whether `text` is a unit of any kind."""
    return len(text) < 30 and any(measure.size(text) is not None for measure in _ALL)
