"""The hints and remarks that go with a verdict. None holds a model value, so all may be shown to a class."""

from enum import StrEnum, auto
from typing import Self


class Hint(StrEnum):
    """A likely reason for a value that is off. Its value is the JSON's code, and `text` follows «Похоже, …»."""

    text: str

    def __new__(cls, code: str, text: str = "") -> Self:
        hint = str.__new__(cls, code)
        hint._value_, hint.text = code, text
        return hint


class Slip(Hint):
    """A typical mistake in the calculation."""

    NO_PIEZOMETRIC_HEAD = auto(), "не учтён пьезометрический напор $H_П$"
    NO_GEOMETRIC_HEAD = auto(), "не учтён геометрический напор $H_Г$"
    PRESSURE_NOT_CONVERTED = auto(), "давления не переведены в паскали"
    PRESSURES_SWAPPED = auto(), "в формуле (2) переставлены $P_1$ и $P_2$"
    FLOW_NOT_CONVERTED = auto(), "перепутаны единицы расхода: в формулы идут м³/с, а в ответы – л/с"
    DIAMETER_NOT_CONVERTED = auto(), "диаметр не переведён из миллиметров в метры"
    RADIUS_FOR_DIAMETER = auto(), "вместо диаметра трубы подставлен радиус"
    EXPONENT_DROPPED = auto(), "в формуле (4) скобка не возведена в степень 0,25"
    BLASIUS = auto(), "λ найден по формуле Блазиуса, без учёта шероховатости"
    SHIFRINSON = auto(), "λ найден по формуле Шифринсона, без слагаемого 68/Re"
    ROUGHNESS_NOT_CONVERTED = auto(), "в формуле (4) шероховатость и диаметр взяты в разных единицах"
    POWERS_SWAPPED = auto(), "в формуле (3) переставлены $d$^{5} и $d$^{4}"
    NO_BENDS = auto(), "не учтены потери в поворотах"
    BRANCHES_IN_SERIES = auto(), "участки 2 и 3 сложены как последовательные; у параллельных складывают расходы"
    ONE_BRANCH_ONLY = auto(), "из двух параллельных участков учтён только один"
    WRONG_PUMP = auto(), "взята характеристика другого насоса"
    ETA_IN_PERCENT = auto(), "КПД подставлен в процентах, а нужны доли единицы"
    ETA_OMITTED = auto(), "мощность не разделена на КПД"
    WATTS_FOR_KW = auto(), "мощность записана в ваттах, а нужны киловатты"
    G_OMITTED_IN_POWER = auto(), "в формуле мощности пропущено ускорение свободного падения $g$"
    ETA_OF_A_REUSED = "eta_of_A_reused", "взят КПД точки $A$, а при новом расходе он другой"
    CHANGE_REVERSED = auto(), "расход изменён не в ту сторону"
    M_IS_THE_REMAINDER = auto(), "взято $m$ процентов от расхода, а его нужно изменить на $m$ процентов"
    A1_ON_PIPELINE = "A1_on_pipeline", "точка $A_1$ взята на кривой $h_экв$, а она лежит на характеристике насоса"
    VALVE_ADDED = auto(), "расход клапана прибавлен к расходу насоса, а по формуле (8) его вычитают"
    A3_ON_PUMP = "A3_on_pump", "точка $A_3$ взята на характеристике насоса, а она лежит на кривой $h_экв$"
    SPEED_RATIO_INVERTED = auto(), "в формуле (16) или (17) перевёрнута дробь"
    SPEED_ROOT_MISPLACED = auto(), "перепутаны формулы (16) и (17): корень нужен только при отношении напоров"
    POINT_A_FOR_B = "point_A_for_B", "вместо точки $B$ взята точка $A$, а она не лежит на параболе подобных режимов"


class DrawingFault(Hint):
    """An imprecision of the drawing, which costs no marks."""

    COARSE_DRAWING = auto(), "сказалась неточность чертежа"
    TREND_LINE = auto(), "значение снято с линии тренда"


ADVICE: dict[Hint | None, str] = {
    DrawingFault.COARSE_DRAWING: (
        "Чертёж выйдет точнее, если для каждой ветви взять свои расходы, при которых потери не выше напора "
        "насоса, соединить точки плавной кривой и выбрать масштаб крупнее."
    ),
    DrawingFault.TREND_LINE: "Линия тренда проходит мимо точек таблицы: проведите плавную кривую через сами точки.",
}
# Where one of these rarer slips gives the same numbers as a common one, the common one is named first.
RARE_SLIPS = {
    Slip.NO_GEOMETRIC_HEAD,
    Slip.PRESSURE_NOT_CONVERTED,
    Slip.PRESSURES_SWAPPED,
    Slip.FLOW_NOT_CONVERTED,
    Slip.ROUGHNESS_NOT_CONVERTED,
    Slip.ONE_BRANCH_ONLY,
    Slip.ETA_OMITTED,
    Slip.SPEED_ROOT_MISPLACED,
}
MOST_HINTS = 2  # for one value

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
UNFOUNDED = (
    "Расчёт расходится с исходными данными варианта сразу в нескольких местах, поэтому следствия баллов не приносят. "
    "Сверьте исходные данные и номер варианта."
)
# What only the Vitebsk guide has, and the words for it where a department has another.
_OF_ANY_GUIDE = {
    "формуле (2)": "формуле пьезометрического напора",
    "формуле (3)": "формуле потерь напора",
    "формуле (4)": "формуле Альтшуля",
    "по формуле (8) ": "",
    "(16) или (17)": "для $n_x$",
    "(16) и (17)": "для $n_x$",
    "значение по методическим указаниям": "значение по расходу в трубопроводе",
}


def for_any_guide(text: str) -> str:
    for own, general in _OF_ANY_GUIDE.items():
        text = text.replace(own, general)
    return text
