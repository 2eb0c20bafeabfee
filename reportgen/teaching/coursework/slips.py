"""What may stand behind a value that is off the model answer, and the words for it.

No text here holds a number of the model answer, so all of them may be shown to a class.
"""

from enum import StrEnum, auto
from typing import NamedTuple


class Slip(StrEnum):
    """The values are the JSON's hint codes."""

    NO_PIEZOMETRIC_HEAD = auto()
    NO_GEOMETRIC_HEAD = auto()
    PRESSURE_NOT_CONVERTED = auto()
    PRESSURES_SWAPPED = auto()
    FLOW_NOT_CONVERTED = auto()
    DIAMETER_NOT_CONVERTED = auto()
    RADIUS_FOR_DIAMETER = auto()
    EXPONENT_DROPPED = auto()
    BLASIUS = auto()
    SHIFRINSON = auto()
    ROUGHNESS_NOT_CONVERTED = auto()
    POWERS_SWAPPED = auto()
    NO_BENDS = auto()
    BRANCHES_IN_SERIES = auto()
    ONE_BRANCH_ONLY = auto()
    WRONG_PUMP = auto()
    ETA_IN_PERCENT = auto()
    ETA_OMITTED = auto()
    WATTS_FOR_KW = auto()
    G_OMITTED_IN_POWER = auto()
    ETA_OF_A_REUSED = "eta_of_A_reused"
    CHANGE_REVERSED = auto()
    M_IS_THE_REMAINDER = auto()
    A1_ON_PIPELINE = "A1_on_pipeline"
    VALVE_ADDED = auto()
    A3_ON_PUMP = "A3_on_pump"
    SPEED_RATIO_INVERTED = auto()
    SPEED_ROOT_MISPLACED = auto()
    POINT_A_FOR_B = "point_A_for_B"

    @property
    def text(self) -> str:
        """Markup that follows «Похоже, …»."""
        return _TEXTS[self]


class Inexact(StrEnum):
    """What an honest drawing may be faulted for. The values are hint codes too."""

    COARSE_DRAWING = auto()
    TREND_LINE = auto()

    @property
    def text(self) -> str:
        if self is Inexact.TREND_LINE:
            return "значение снято с линии тренда"
        return "сказалась неточность чертежа"

    @property
    def advice(self) -> str:
        if self is Inexact.TREND_LINE:
            return "Линия тренда проходит мимо точек таблицы: проведите плавную кривую через сами точки."
        return (
            "Чертёж выйдет точнее, если для каждой ветви взять свои расходы, при которых потери не выше напора "
            "насоса, соединить точки плавной кривой и выбрать масштаб крупнее."
        )


class Reading(StrEnum):
    """Ways that depart from the guide and are no slip: the pump's true regime at a point."""

    SHAFT_WITH_VALVE = auto()
    SHAFT_AT_NEW_SPEED = auto()


class Distortion(StrEnum):
    """A curve that is wrong for a reason that has no name. It is bent to pass through the student's own points."""

    STEEPER = "the losses are scaled"
    HIGHER = "the static head is shifted"
    STEEPER_AND_HIGHER = "the losses are scaled and the static head is shifted"
    PUMP_HIGHER = "the pump's head is scaled"

    @property
    def bends_the_pipeline(self) -> bool:
        return self is not Distortion.PUMP_HIGHER


class Cause(NamedTuple):
    """`form` tells apart the ways of making one slip, such as which branch was kept."""

    kind: Slip | Reading | Distortion
    form: str = ""


Causes = frozenset[Cause]
FLOW_IN_ANSWERS = Cause(Slip.FLOW_NOT_CONVERTED, "answers")
FLOW_IN_POWER = Cause(Slip.FLOW_NOT_CONVERTED, "power")

_TEXTS = {
    Slip.NO_PIEZOMETRIC_HEAD: "не учтён пьезометрический напор $H_П$",
    Slip.NO_GEOMETRIC_HEAD: "не учтён геометрический напор $H_Г$",
    Slip.PRESSURE_NOT_CONVERTED: "давления не переведены в паскали",
    Slip.PRESSURES_SWAPPED: "в формуле (2) переставлены $P_1$ и $P_2$",
    Slip.FLOW_NOT_CONVERTED: "перепутаны единицы расхода: в формулы идут м³/с, а в ответы – л/с",
    Slip.DIAMETER_NOT_CONVERTED: "диаметр не переведён из миллиметров в метры",
    Slip.RADIUS_FOR_DIAMETER: "вместо диаметра трубы подставлен радиус",
    Slip.EXPONENT_DROPPED: "в формуле (4) скобка не возведена в степень 0,25",
    Slip.BLASIUS: "λ найден по формуле Блазиуса, без учёта шероховатости",
    Slip.SHIFRINSON: "λ найден по формуле Шифринсона, без слагаемого 68/Re",
    Slip.ROUGHNESS_NOT_CONVERTED: "в формуле (4) шероховатость и диаметр взяты в разных единицах",
    Slip.POWERS_SWAPPED: "в формуле (3) переставлены $d$^{5} и $d$^{4}",
    Slip.NO_BENDS: "не учтены потери в поворотах",
    Slip.BRANCHES_IN_SERIES: "участки 2 и 3 сложены как последовательные; у параллельных складывают расходы",
    Slip.ONE_BRANCH_ONLY: "из двух параллельных участков учтён только один",
    Slip.WRONG_PUMP: "взята характеристика другого насоса",
    Slip.ETA_IN_PERCENT: "КПД подставлен в процентах, а нужны доли единицы",
    Slip.ETA_OMITTED: "мощность не разделена на КПД",
    Slip.WATTS_FOR_KW: "мощность записана в ваттах, а нужны киловатты",
    Slip.G_OMITTED_IN_POWER: "в формуле мощности пропущено ускорение свободного падения $g$",
    Slip.ETA_OF_A_REUSED: "взят КПД точки $A$, а при новом расходе он другой",
    Slip.CHANGE_REVERSED: "расход изменён не в ту сторону",
    Slip.M_IS_THE_REMAINDER: "взято $m$ процентов от расхода, а его нужно изменить на $m$ процентов",
    Slip.A1_ON_PIPELINE: "точка $A_1$ взята на кривой $h_экв$, а она лежит на характеристике насоса",
    Slip.VALVE_ADDED: "расход клапана прибавлен к расходу насоса, а по формуле (8) его вычитают",
    Slip.A3_ON_PUMP: "точка $A_3$ взята на характеристике насоса, а она лежит на кривой $h_экв$",
    Slip.SPEED_RATIO_INVERTED: "в формуле (16) или (17) перевёрнута дробь",
    Slip.SPEED_ROOT_MISPLACED: "перепутаны формулы (16) и (17): корень нужен только при отношении напоров",
    Slip.POINT_A_FOR_B: "вместо точки $B$ взята точка $A$, а она не лежит на параболе подобных режимов",
}
# Where one of these rarer slips gives the same numbers as a common one, the common one is named first.
RARE = {
    Slip.NO_GEOMETRIC_HEAD,
    Slip.PRESSURE_NOT_CONVERTED,
    Slip.PRESSURES_SWAPPED,
    Slip.FLOW_NOT_CONVERTED,
    Slip.ROUGHNESS_NOT_CONVERTED,
    Slip.ONE_BRANCH_ONLY,
    Slip.ETA_OMITTED,
    Slip.SPEED_ROOT_MISPLACED,
}
MOST_HINTS = 2

SHAFT = "взят действительный режим насоса, а не значение по методическим указаниям; это допустимо"
BENDS = "повороты распределены по участкам иначе; это допустимо"
VISCOSITY = "принято ν = 1,0·10^{−6} м²/с; это допустимо"
EXTRAPOLATED = "характеристика насоса продлена за пределы таблицы; это допустимо"
SI_UNITS = "расход взят в м³/с; это допустимо"
REPEATED = "повторена та же ошибка"
DOUBT = "точка $A$ далека от верной, и причиной может быть как грубый чертёж, так и ошибка в расчёте"
TABLES_WANTED = (
    "Впишите таблицы потерь всех трёх участков, по которым построен чертёж, не менее трёх точек в каждой: "
    "ответ будет засчитан, если они его подтвердят."
)
NO_POINT = "в этом варианте такой точки нет"
