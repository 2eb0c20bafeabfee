"""The kinds of work, and reading a record as a task of the kind that it names."""

from dataclasses import replace
from functools import cache
from importlib import import_module

from reportgen.inputs.nodes import Record
from reportgen.inputs.values.fields import Schema
from reportgen.inputs.values.form import Form
from reportgen.works.base import Kind, Task
from reportgen.works.course import Course
from reportgen.works.title import KIND, SOURCE, TITLE, TITLE_FIELDS, VARIANT, read_title

PACKAGES = ["coursework", "analytic", "system", "labs"]  # under `works`
DEFAULT_KIND = "coursework"
_KIND_ONLY = Schema(KIND)


@cache
def kinds() -> dict[str, Kind]:
    """By the name that a file gives under `kind`."""
    return {kind.name: kind for package in PACKAGES for kind in import_module(f"reportgen.works.{package}").KINDS}


@cache
def schema_of(name: str, is_table: bool = False) -> Schema:
    """A kind's fields. A table has no nesting, so there the title page's keys are columns of their own."""
    own: Schema = kinds()[name].module("reading").SCHEMAS[name]
    return Schema(*own.fields, *TITLE_FIELDS.fields, key=VARIANT, required=tuple(own.required)) if is_table else own


def kind_in(record: Record) -> str:
    entries = tuple((name, value) for name, value in record.entries if _KIND_ONLY.find(name.text))
    form = Form(Record(entries, record.place), _KIND_ONLY)
    name = form.choice(KIND, {name: name for name in kinds()})
    form.close()
    return name or DEFAULT_KIND


def read_kind(record: Record, course: Course) -> tuple[Task, Form]:
    """The task in a record with no parameters, and the form that read it; or an `InputError` with all its faults."""
    name = kind_in(record)
    form = Form(record, schema_of(name, record.from_table))
    source, title = form.text(SOURCE), read_title(form.nested(TITLE, TITLE_FIELDS)).over(read_title(form))
    task: Task = kinds()[name].module("reading").read(form, name, course)
    return replace(task, source=source, title=title, course=course, notices=tuple(form.remarks)), form
