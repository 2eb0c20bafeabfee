"""The kinds of work by their `kind`. A kind's package is imported only when a file asks for it."""

from importlib import import_module

from reportgen.inputs.nodes import Record
from reportgen.inputs.values.fields import Schema
from reportgen.inputs.values.form import Form
from reportgen.works.base import Task
from reportgen.works.title import KIND

KINDS = {
    "coursework": "coursework",
    "analytic": "analytic",
    **{f"lab{number}": "labs" for number in range(1, 9)},
}
_KIND_ONLY = Schema(KIND)


def kind_of(record: Record) -> str:
    entries = tuple(entry for entry in record.entries if _KIND_ONLY.find(entry[0].text))
    form = Form(Record(entries, record.place), _KIND_ONLY)
    kind = form.choice(KIND, {kind: kind for kind in KINDS})
    form.close()
    return kind or "coursework"


def read_task(record: Record) -> Task:
    """The task in a record, or an `InputError` that lists all of its faults."""
    kind = kind_of(record)
    task: Task = import_module(f"reportgen.works.{KINDS[kind]}.reading").read(record, kind)
    return task
