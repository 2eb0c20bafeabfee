"""The printable task for generated variants, with no answers."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.notation import numbers
from reportgen.render.document.model import Document
from reportgen.render.document.rendering import sheet
from reportgen.teaching.coursework.variant_files import UNITS
from reportgen.works.course import NO_COURSE, Course
from reportgen.works.coursework import pipework
from reportgen.works.coursework.scheme import lettered_scheme
from reportgen.works.coursework.solve import solve
from reportgen.works.coursework.summary import given_cells, inputs
from reportgen.works.coursework.task import Coursework

_PART = 200  # rows of the table that are laid out at a time


def _row(task: Coursework) -> list[str]:
    values = inputs(task)
    return [task.variant, *(numbers.given(abs(values[key])) for key in ("pump", *UNITS))]


def task_sheet(tasks: Sequence[Coursework], course: Course = NO_COURSE) -> list[Document]:
    sample = solve(tasks[0])
    by_pump = {task.pump_number or 0: task for task in tasks}
    machines = {number: pipework.given(by_pump[number]) for number in sorted(by_pump)}
    figure = lettered_scheme()
    head = ["№", *(symbol.heading.replace("\u00a0", " ") for symbol, _ in given_cells(sample))]
    rows = list(map(_row, tasks))
    context = {"sample": sample, "machines": machines, "head": head, "task": replace(sample.task, course=course)}
    return [
        sheet("teaching/task_sheet.html", {"scheme": figure}, variants=rows[at : at + _PART], first=not at, **context)
        for at in range(0, len(rows), _PART)
    ]
