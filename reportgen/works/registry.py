"""The kinds of work by their `kind`. A kind's package is imported only when a file asks for it."""

from importlib import import_module
from typing import Any

from reportgen.inputs.nodes import Record
from reportgen.inputs.values.fields import Schema
from reportgen.inputs.values.form import Form
from reportgen.works.base import Task
from reportgen.works.kind import Kind
from reportgen.works.title import KIND

# The package under `works` that does each kind.
PACKAGES = {
    "coursework": "coursework",
    "analytic": "analytic",
    "system": "system",
    **{f"lab{number}": "labs" for number in range(1, 9)},
}
_DEFAULT = "coursework"
_KIND_ONLY = Schema(KIND)


def kind_named(name: str) -> Kind[Any, Any]:
    kind: Kind[Any, Any] = import_module(f"reportgen.works.{PACKAGES[name]}.kind").KIND
    return kind


def kind_in(record: Record) -> str:
    entries = tuple((name, value) for name, value in record.entries if _KIND_ONLY.find(name.text))
    form = Form(Record(entries, record.place), _KIND_ONLY)
    name = form.choice(KIND, {name: name for name in PACKAGES})
    form.close()
    return name or _DEFAULT


def read_task(record: Record) -> Task:
    """The task in a record, or an `InputError` that lists all of its faults."""
    name = kind_in(record)
    task: Task = kind_named(name).read(record, name)
    return task
