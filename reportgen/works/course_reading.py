"""Reading a department's file."""

from pathlib import Path

from reportgen.inputs.formats.text import decode, read_bytes
from reportgen.inputs.formats.yaml_file import parse_yaml
from reportgen.inputs.nodes import Place, Record, is_blank
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form
from reportgen.works.common.named_pumps import PUMPS, read_named_pumps
from reportgen.works.course import NO_COURSE, Course, Rig
from reportgen.works.page_rules import PAGE, read_page_rules
from reportgen.works.title import TITLE, TITLE_FIELDS, read_title


def _text(key: str, title: str, *aliases: str) -> Field:
    return Field(key, title, aliases=aliases, descriptive=True)


_TASK_PAGE = Field("task_page", "лист задания", "true")
_INTRODUCTION = _text("introduction", "введение")
_GUIDE = _text("guide", "методические указания", "пособие")
_RIG = Field("rig", "лабораторный стенд", "{description: …, instruments: […]}", ("стенд",), nested=True)
_DESCRIPTION, _INSTRUMENTS = _text("description", "описание"), _text("instruments", "приборы")
_MARKS = Field("marks", "оценивание", nested=True)
_SCHEMA = Schema(TITLE, PAGE, _TASK_PAGE, _INTRODUCTION, _GUIDE, PUMPS, _RIG, _MARKS)


def _rig(course: Form) -> Rig | None:
    form = course.nested(_RIG, Schema(_DESCRIPTION, _INSTRUMENTS))
    return Rig(form.paragraphs(_DESCRIPTION), form.paragraphs(_INSTRUMENTS)) if form else None


def load_course(path: Path | None) -> Course:
    """Raises `InputError` with all of the file's faults."""
    if path is None:
        return NO_COURSE
    place = Place(str(path))
    record = parse_yaml(decode(read_bytes(path), place), place.file)
    if not isinstance(record, Record):
        if is_blank(record):
            return NO_COURSE
        raise record.place.error("здесь нужны строки «имя: значение». Заготовку создаёт «reportgen new course».")
    form = Form(record, _SCHEMA)
    if form.has(_MARKS):
        form.remarks.append(f"{form.place(_MARKS)}: marks не учитывается; веса и допуски остаются обычными.")
    pumps, tables = read_named_pumps(form, path.parent)
    course = Course(
        title=read_title(form.nested(TITLE, TITLE_FIELDS)),
        page=read_page_rules(form),
        has_task_page=form.flag(_TASK_PAGE),
        introduction=form.paragraphs(_INTRODUCTION),
        guide=" ".join(form.paragraphs(_GUIDE)),
        pumps=pumps,
        rig=_rig(form),
        notices=tuple(form.remarks),
        files=(place.file, *tables),
    )
    form.close()
    return course
