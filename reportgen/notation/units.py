"""Units as they are printed. Reading the units that users type is in `inputs.units`."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Unit:
    """A printed unit. A value is held in the base unit and shown in one 10**`power` times as large."""

    text: str
    power: int = 0
    places: int = 99  # the most decimals that a computed value is worth
    figures: int = 4  # more for what later steps would magnify the rounding of


NONE = Unit("")
PERCENT = Unit("%", -2)
METRE = Unit("м")
MILLIMETRE = Unit("мм", -3)
LITRES_A_SECOND = Unit("л/с", -3)
METRES_A_SECOND = Unit("м/с")
PASCAL = Unit("Па")
KILOPASCAL = Unit("кПа", 3)
WATT = Unit("Вт")
KILOWATT = Unit("кВт")  # the guide's formulas give kilowatts, so those are held
RPM = Unit("об/мин")
HEAD_PER_FLOW = Unit("м/(л/с)", 3)
HEAD_PER_FLOW_SQUARED = Unit("м/(л/с)²", 6)
