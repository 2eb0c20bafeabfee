"""New variants, and questions for Moodle."""

from collections.abc import Sequence
from pathlib import Path

from reportgen.errors import InputError
from reportgen.jobs.journal import Journal
from reportgen.jobs.solving import tell_warnings
from reportgen.render.files import refuse_existing
from reportgen.render.formats import Bundle
from reportgen.teaching.coursework import variant_files
from reportgen.teaching.coursework.generate import generate
from reportgen.teaching.coursework.task_sheet import task_sheet
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.course import NO_COURSE, Course
from reportgen.works.coursework.solve import solve
from reportgen.works.loading import Entry


def new_variants(
    count: int, seed: int, path: Path, engine: str | None, journal: Journal, course: Course = NO_COURSE
) -> Bundle:
    """Generate variants. Return their table, for `path`, and the task sheet, for a PDF beside it."""
    suffix, printed = path.suffix.lower(), path.with_suffix(".pdf") if path.name else path
    if suffix not in variant_files.SUFFIXES:
        raise InputError(f"{path}: имя таблицы должно оканчиваться на .xlsx, .csv или .yaml.")
    journal.remark(course.notices)
    if course.pumps:
        journal.remark(
            [f"{course.files[0]}: новые варианты составлены для семи обычных насосов, а не для насосов кафедры."]
        )
    generated = generate(count, seed)
    table = variant_files.as_table(generated.tasks, suffix)
    if not (path.is_file() and path.read_bytes() == table):  # another table may be one that a class is working from
        refuse_existing(path, printed)
    if generated.distinct < count:
        warning = (
            f"Предупреждение. Семь насосов не дают столько вариантов с различимыми ответами: у вариантов "
            f"1–{generated.distinct} они различны, а у остальных Q_A и N_A могут совпасть с чужими в пределах допуска."
        )
        journal.tell([warning])
    return Bundle({path: table}).add(printed, *task_sheet(generated.tasks, course), engine=engine)


def moodle_questions(entries: Sequence[Entry], tolerances: Tolerances, journal: Journal) -> bytes | None:
    """Return the question bank as Moodle XML, or None if no variant can be solved."""
    from reportgen.teaching.coursework.moodle import to_moodle  # it loads matplotlib

    results = []
    journal.remark(notice for entry in entries for notice in entry.notices)
    for result in journal.each(lambda entry: solve(entry.coursework()), entries):
        journal.remark(result.task.notices)
        tell_warnings(result, journal)
        results.append(result)
    return to_moodle(results, tolerances) if results else None
