"""The slips that the checker can name, and the readings of the guide that it does not count as slips."""

from enum import StrEnum, auto


class Slip(StrEnum):
    """The values are the JSON's hint codes."""

    NO_PIEZOMETRIC_HEAD = auto()
    NO_GEOMETRIC_HEAD = auto()
    PRESSURE_NOT_CONVERTED = auto()
    PRESSURES_SWAPPED = auto()
    BRANCHES_IN_SERIES = auto()
    FLOW_NOT_CONVERTED = auto()
    DIAMETER_NOT_CONVERTED = auto()
    ROUGHNESS_NOT_CONVERTED = auto()
    ETA_IN_PERCENT = auto()
    ETA_OMITTED = auto()
    CHANGE_REVERSED = auto()
    SPEED_RATIO_INVERTED = auto()
    SPEED_ROOT_MISPLACED = auto()
    POINT_A_FOR_B = "point_A_for_B"

    @property
    def text(self) -> str:
        """Markup that follows «Похоже, …»."""
        return _TEXTS[self]


_TEXTS = {
    Slip.NO_PIEZOMETRIC_HEAD: "не учтён пьезометрический напор $H_П$",
    Slip.NO_GEOMETRIC_HEAD: "не учтён геометрический напор $H_Г$",
    Slip.ETA_OMITTED: "мощность не разделена на КПД",
    Slip.SPEED_ROOT_MISPLACED: "перепутаны формулы (16) и (17): корень нужен только при отношении напоров",
    Slip.PRESSURE_NOT_CONVERTED: "давления не переведены в паскали",
    Slip.PRESSURES_SWAPPED: "в формуле (2) переставлены $P_1$ и $P_2$",
    Slip.BRANCHES_IN_SERIES: "участки 2 и 3 сложены как последовательные; у параллельных складывают расходы",
    Slip.FLOW_NOT_CONVERTED: "перепутаны единицы расхода: в формулы идут м³/с, а в ответы – л/с",
    Slip.DIAMETER_NOT_CONVERTED: "диаметр не переведён из миллиметров в метры",
    Slip.ROUGHNESS_NOT_CONVERTED: "в формуле (4) шероховатость и диаметр взяты в разных единицах",
    Slip.ETA_IN_PERCENT: "КПД подставлен в процентах, а нужны доли единицы",
    Slip.CHANGE_REVERSED: "расход изменён не в ту сторону",
    Slip.SPEED_RATIO_INVERTED: "в формуле (16) или (17) перевёрнута дробь",
    Slip.POINT_A_FOR_B: "вместо точки $B$ взята точка $A$, а она не лежит на параболе подобных режимов",
}
# Where one of these rarer slips gives the same number as a common one, the common one is named first.
RARE = {
    Slip.NO_GEOMETRIC_HEAD,
    Slip.PRESSURES_SWAPPED,
    Slip.ETA_OMITTED,
    Slip.SPEED_ROOT_MISPLACED,
    Slip.ROUGHNESS_NOT_CONVERTED,
}

IN_WATTS = "мощность записана в ваттах"
SHAFT = "взят действительный режим насоса, а не значение по методическим указаниям; это допустимо"
BENDS = "повороты распределены по участкам иначе; это допустимо"
VISCOSITY = "принято ν = 1,0·10^{−6} м²/с; это допустимо"
EXTRAPOLATED = "характеристика насоса продлена за пределы таблицы; это допустимо"
SI_UNITS = "расход взят в м³/с; это допустимо"
REPEATED = "повторена та же ошибка"
NO_POINT = "в этом варианте такой точки нет"
