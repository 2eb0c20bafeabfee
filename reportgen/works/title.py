"""The title page, and the keys that every kind of work shares."""

from dataclasses import asdict, dataclass, replace

from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form


def _text(key: str, title: str, *aliases: str) -> Field:
    return Field(key, title, aliases=aliases, descriptive=True)


STUDENT = _text("student", "студент", "ФИО", "фамилия", "ФИО студента", "фамилия и инициалы", "фамилия И. О.")
GROUP = _text("group", "группа")
TITLE_FIELDS = Schema(
    _text("university", "учебное заведение", "вуз", "университет"),
    _text("department", "кафедра"),
    _text("work", "вид работы", "работа"),
    _text("topic", "тема"),
    _text("subject", "дисциплина", "предмет"),
    STUDENT,
    GROUP,
    _text("teacher", "преподаватель"),
    _text("city", "город"),
    _text("year", "год"),
)
_VARIANT_NAMES = "вариант", "варианты", "№", "№ варианта", "№ вар.", "вар.", "N варианта", "номера вариантов"
KIND = Field("kind", "вид расчёта", "coursework", descriptive=True)
VARIANT = Field("variant", "номер варианта", "12", (*_VARIANT_NAMES, "вариант задания", "вариант №", "№ вариантов"))
SOURCE = _text("source", "источник данных", "источник")
TITLE = Field("title", "титульный лист", "{student: …, group: …}", descriptive=True)
COMMON = (KIND, VARIANT, SOURCE, TITLE)


@dataclass(frozen=True, slots=True)
class TitlePage:
    """What is not given is printed as a line to fill in by hand."""

    university: str = ""
    department: str = ""
    work: str = ""
    topic: str = ""
    subject: str = ""
    student: str = ""
    group: str = ""
    teacher: str = ""
    city: str = ""
    year: str = ""

    def over(self, base: "TitlePage") -> "TitlePage":
        """This page, with its gaps filled from `base`."""
        return replace(base, **{key: text for key, text in asdict(self).items() if text})


def read_title(form: Form | None) -> TitlePage:
    return TitlePage(**{field.key: form.text(field) for field in TITLE_FIELDS.fields}) if form else TitlePage()
