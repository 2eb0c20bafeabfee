"""Units as they are printed. Reading the units that users type is in `inputs.units`."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Unit:
    """A printed unit. A value is held in the base unit and shown in one 10**`power`/`per` times as large.

    Where a user may choose the unit of a report, the JSON keeps to `in_json`.
    """

    text: str
    power: int = 0
    places: int = 99  # the most decimals that a computed value is worth
    figures: int = 4  # more for what later steps would magnify the rounding of
    per: float = 1  # seconds in the unit of time of a flow
    in_json: "Unit | None" = None

    @property
    def size(self) -> float:
        return 10.0**self.power / self.per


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
FLOW_UNITS = (
    LITRES_A_SECOND,
    Unit("л/мин", -3, per=60, in_json=LITRES_A_SECOND),
    Unit("л/ч", -3, per=3600, in_json=LITRES_A_SECOND),
    Unit("м³/с", in_json=LITRES_A_SECOND),
    Unit("м³/мин", per=60, in_json=LITRES_A_SECOND),
    Unit("м³/ч", per=3600, in_json=LITRES_A_SECOND),
)
MASS_FLOW_UNITS = Unit("кг/с"), Unit("кг/мин", per=60), Unit("кг/ч", per=3600), Unit("т/ч", 3, per=3600)


def head_per_square(flow: Unit) -> Unit:
    """The unit of C in H = C·Q², such as м/(л/с)²."""
    return Unit(f"м/({flow.text})²", -2 * flow.power, per=flow.per**-2)
