"""The title page, and the keys that every kind of work shares."""

from dataclasses import asdict, dataclass, replace

from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form

TITLE_FIELDS = Schema(
    Field("university", "учебное заведение", aliases=("вуз", "университет")),
    Field("department", "кафедра"),
    Field("work", "вид работы", aliases=("работа",)),
    Field("topic", "тема"),
    Field("subject", "дисциплина", aliases=("предмет",)),
    Field("student", "студент", aliases=("ФИО", "фамилия", "ФИО студента")),
    Field("group", "группа"),
    Field("teacher", "преподаватель"),
    Field("city", "город"),
    Field("year", "год"),
)
KIND = Field("kind", "вид расчёта", "coursework")
VARIANT = Field("variant", "номер варианта", "12", ("вариант", "№", "№ варианта", "№ вар.", "вар.", "N варианта"))
SOURCE = Field("source", "источник данных", aliases=("источник",))
TITLE = Field("title", "титульный лист", "{student: …, group: …}")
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
