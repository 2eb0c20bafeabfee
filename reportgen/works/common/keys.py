"""Fields that several kinds of work share, with the bounds of what is believable."""

from collections.abc import Iterable

from reportgen.hydraulics.friction import Law
from reportgen.hydraulics.water import TEMPERATURES, USUAL_TEMPERATURE, water_at
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field
from reportgen.inputs.values.form import Form

ATMOSPHERE = 101_325.0
WATER_DENSITY, WATER_VISCOSITY, _ = water_at(USUAL_TEMPERATURE)
_ROUGHNESS_NAMES = ("Δ", "Δэкв", "Δэ", "Δe", "Δekv", "?", "?экв", "Dэкв", "дельта", "kэ", "шероховатость", "roughness")

ROUGHNESS = Field(
    "delta", "эквивалентная шероховатость", "0,2 мм", _ROUGHNESS_NAMES, units.LENGTH, "мм", (0, 0.05), (1e-6, 5e-3)
)
DENSITY = Field(
    "rho",
    "плотность",
    "998 кг/м³",
    ("ρ", "плотность жидкости", "плотность воды"),
    units.DENSITY,
    "кг/м³",
    limits=(300, 20_000),
    usual=(300, 20_000),
    assumed=WATER_DENSITY,
)
VISCOSITY = Field(
    "nu",
    "кинематическая вязкость",
    "1,01·10⁻⁶ м²/с",
    ("ν", "вязкость", "вязкость жидкости"),
    units.VISCOSITY,
    "м²/с",
    limits=(1e-8, 1e-2),
    assumed=WATER_VISCOSITY,
)
TEMPERATURE = Field(
    "t",
    "температура воды",
    "20 °C",
    ("температура", "температура жидкости", "t°", "tв", "tж"),
    units.TEMPERATURE,
    "°C",
    limits=TEMPERATURES,
    assumed=USUAL_TEMPERATURE,
    shares_letter=True,
)
FRICTION = Field("friction", "закон трения", "zones", ("трение",))
LAWS = {"altshul|Альтшуль|Альтшуля": Law.ALTSHUL, "zones|зоны|по зонам": Law.ZONES}


def check_roughness(form: Form, roughness: float, diameters: Iterable[float]) -> None:
    if any(roughness >= diameter / 2 for diameter in diameters):
        form.refuse(ROUGHNESS, "шероховатость не может быть больше радиуса трубы. Проверьте единицы.")


def length(key: str, title: str, *aliases: str) -> Field:
    return Field(key, title, "22 м", aliases, units.LENGTH, "м", (1e-3, 1e6), (0.1, 20_000))


def diameter(key: str, title: str, *aliases: str) -> Field:
    return Field(key, title, "80 мм", aliases, units.LENGTH, "мм", (1e-3, 10), (5e-3, 2))


def pressure(key: str, title: str, *aliases: str) -> Field:
    """A field for a pressure, absolute or gauge, so that a vacuum may be negative."""
    return Field(key, title, "90 кПа", aliases, units.PRESSURE, None, (-1.1e5, 1e8), (20, 1e8))


def speed(key: str, title: str) -> Field:
    return Field(key, title, "1250 об/мин", (), units.SPEED, "об/мин", (10, 1e5), (100, 30_000))
