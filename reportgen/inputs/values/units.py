"""The units that users may write, in Russian or Latin."""

import re
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from reportgen.inputs.values.names import fold


@dataclass(frozen=True, eq=False)
class Measure:
    """A kind of quantity. Each unit is its spellings, parted by `|`, with its size in base units.

    `capitals` are spellings in which the case counts: «С» is a degree, and «с» a second.
    """

    units: dict[str, float]
    capitals: dict[str, float] = field(default_factory=dict)

    @cached_property
    def _sizes(self) -> dict[str, float]:
        return {fold(spelling): size for spellings, size in self.units.items() for spelling in spellings.split("|")}

    def size(self, unit: str) -> float | None:
        return self.capitals.get(unit) or self._sizes.get(fold(unit))

    @property
    def choices(self) -> str:
        return ", ".join(spellings.split("|")[0] for spellings in self.units)


_METRES_OF_WATER = "м вод. ст.|м в. ст.|м.в.с.|mH2O|mwc"
# A question mark is what Excel leaves of «²» and «³» when it saves CSV in cp1251.
LENGTH = Measure(
    {"м|m|метр|метра|метров": 1, "см|cm": 1e-2, "мм|mm": 1e-3, "мкм|μm|um": 1e-6, "км|km": 1e3, "дм|dm": 0.1}
)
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
_VOLUME = Measure({"л|l|дм3|dm3": 1e-3, "м³|m3|м?|куб. м": 1})
_TIME = Measure({"с|сек|s": 1, "мин|min": 60, "ч|час|h": 3600, "сут|сутки": 86_400})


class _Flow(Measure):
    """Besides those listed, any volume over any time: «дм³/мин», «м³ за 5 мин»."""

    def size(self, unit: str) -> float | None:
        if (size := super().size(unit)) or not (match := re.fullmatch(r"(.+?)(?:/| за )([1-9]\d{0,5})? ?(\D+)", unit)):
            return size
        volume, time = _VOLUME.size(match[1]), _TIME.size(match[3])
        return volume / (time * int(match[2] or 1)) if volume and time else None


FLOW = _Flow({"л/с": 1e-3, "м³/ч": 1 / 3600, "м³/с": 1, "л/мин": 1e-3 / 60, "л/ч": 1e-3 / 3600})
MASS_FLOW = Measure(
    {"кг/с|kg/s": 1, "т/ч|т/час|t/h": 1e3 / 3600, "кг/ч|кг/час|kg/h": 1 / 3600, "кг/мин|kg/min": 1 / 60}
)
VELOCITY = Measure({"м/с|м/сек|m/s": 1})
DYNAMIC_VISCOSITY = Measure({"Па·с|Па×с|Pa·s|Н·с/м2": 1, "мПа·с|mPa·s": 1e-3, "сП|сПз|cP": 1e-3, "П|Пз|пуаз": 0.1})
SHARE = Measure({"%|проц|процентов": 0.01, "доля|доли|доли ед.": 1})
DENSITY = Measure({"кг/м³|kg/m3|кг/м?": 1, "г/см³|g/cm3|т/м3": 1e3})
VISCOSITY = Measure({"м²/с|m2/s|м?/с": 1, "мм²/с|mm2/s|сСт|cSt": 1e-6, "см²/с|cm2/s|Ст|St": 1e-4})
SPEED = Measure({"об/мин|rpm|1/мин|мин-1|мин−1|min-1|min−1|1/min": 1, "об/с|1/с|с-1|с−1|1/s": 60})
POWER = Measure({"Вт|W": 1, "кВт|kW": 1e3})
TEMPERATURE = Measure(
    {"°C|°|ºC|˚C|0C|oC|град.|град. C|градус|градуса|градусов": 1},
    capitals={"C": 1, "\N{CYRILLIC CAPITAL LETTER ES}": 1},
)
COUNT = Measure({"шт.|шт": 1})
PURE = Measure({})

_ALL = (HEAD, PRESSURE, FLOW, SHARE, DENSITY, VISCOSITY, SPEED, POWER, TEMPERATURE, COUNT)
_CUBIC_METRES = r"(?:кубометр\w*|куб\w*\.? ?метр\w*|метр\w* куб\w*)"
_SPELT_OUT = {
    rf"{_CUBIC_METRES} в час": "м³/ч",
    rf"{_CUBIC_METRES} в сек": "м³/с",
    r"литр\w* в сек": "л/с",
    r"литр\w* в мин": "л/мин",
    r"оборот\w* в мин": "об/мин",
    r"оборот\w* в сек": "об/с",
    r"миллиметр\w* рт": "мм рт. ст.",
    r"метр\w* вод": "м вод. ст.",
    "миллиметр": "мм",
    "сантиметр": "см",
    "дециметр": "дм",
    "километр": "км",
    "микрометр": "мкм",
    "метр": "м",
    "дюйм": "дюйм",
    r"тыс\w*\.? (?:Па\b|паскал)": "кПа",
    "паскал": "Па",
    "килопаскал": "кПа",
    "мегапаскал": "МПа",
    "барах": "бар",
    "атмосферах": "атм",
    "ватт": "Вт",
    "киловатт": "кВт",
    "градус": "°C",
    "процент": "%",
    "долях": "доля",
}
_SPELT_OUT_UNIT = re.compile(rf"\b(?:{'|'.join(_SPELT_OUT)})\w*(?:\.? (?:столба|ст\.|Цельсия|единицы))?", re.IGNORECASE)


def bare(text: str) -> str:
    """A unit without the brackets and commas around it."""
    text = text.strip(" ,[]")
    text = text.removeprefix("(")
    return (text.removesuffix(")") if text.count(")") > text.count("(") else text).strip()


def spelt_out_unit(text: str) -> str:
    """The unit that a text opens with in words: «литрах в секунду» is «л/с»."""
    return next((unit for words, unit in _SPELT_OUT.items() if re.match(words, text, re.IGNORECASE)), "")


def abbreviate_units(text: str) -> str:
    """A text with symbols for the units that it spells out: «60 градусов Цельсия» becomes «60 °C»."""
    return _SPELT_OUT_UNIT.sub(lambda match: spelt_out_unit(match[0]), text)


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Whether `text` is a unit of any kind."""
    return len(text) < 30 and any(measure.size(text) is not None for measure in _ALL)
