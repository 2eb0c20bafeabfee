"""Worked Russian reports for pump-and-pipeline coursework.

    >>> import reportgen
    >>> result = reportgen.solve(reportgen.load(12))
    >>> sorted(result.to_json())
    ['answers', 'input', 'kind', 'notices', 'schema', 'tables', 'variant', 'warnings']

The names in `__all__` are the whole public interface, and keep working from release to release. So do a
result's `answers`, `warnings` (each with `code` and `message`), `notices` and `to_json()`. All else is internal.
"""

import warnings
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.errors import InputError, MachineError, NoSolutionError, ReportError
from reportgen.hydraulics.drive import piston_pump_reserve

if TYPE_CHECKING:
    from reportgen.works.base import Task
    from reportgen.works.solved import Solved

__version__ = "1.0.0"
__all__ = [
    "InputError",
    "MachineError",
    "NoSolutionError",
    "ReportError",
    "load",
    "piston_pump_reserve",
    "solve",
    "write",
]


_File = str | PathLike[str]


def load(source: int | _File, *, table: _File | None = None, course: _File | None = None) -> "Task":
    """Read a task: a variant's number (bundled, or of `table`) or a file. Raises `InputError`.

    `course` is a department's file, which gives the task its pumps and the report its layout.

    Whatever the reader had to say, such as a column that it did not understand, is raised as a `UserWarning`,
    and is kept in the result's `notices`.
    """
    from reportgen.works.course_reading import load_course
    from reportgen.works.loading import Sources

    name = Path(source) if isinstance(source, PathLike) else str(source)
    rules = load_course(None if course is None else Path(course))
    task = Sources(None if table is None else Path(table), course=rules).one(name).task()
    for notice in task.notices:
        warnings.warn(notice, stacklevel=2)
    return task


def solve(task: "Task", *, extended: bool = False) -> "Solved":
    """Work a task out into an immutable result; `extended` adds the coursework's drive and suction height.

    Raises `NoSolutionError` where it has no operating point.
    """
    from reportgen.works import solved

    return solved.solve(task.extended() if extended else task)


def write(
    result: "Solved", path: _File, *, engine: str | None = None, course: _File | None = None, brief: bool = False
) -> Path:
    """Write a report, whole or not at all, in the format that the path's suffix names. Raises `MachineError`.

    `engine` is what prints a PDF: `weasyprint` or `typst`. By default it is the first of them that works.
    `course` is a department's file, in place of the one given to `load`. `brief` writes «Дано», «Решение», «Ответ».
    Letters that the PDF's typeface lacks are named in a `UserWarning`.
    """
    from reportgen.render.formats import write_report
    from reportgen.works.course_reading import load_course

    rules = result.task.course if course is None else load_course(Path(course))
    for notice in () if course is None else rules.notices:
        warnings.warn(notice, stacklevel=2)
    write_report(result.with_task(course=rules, is_brief=brief), Path(path), engine)
    return Path(path)
