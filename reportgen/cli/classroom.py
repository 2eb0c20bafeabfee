"""`generate` and `moodle`."""

from pathlib import Path

from reportgen.cli import console
from reportgen.errors import InputError
from reportgen.render.files import refuse_existing, write_files
from reportgen.teaching.tolerances import Tolerances


def generate(count: int, seed: int, out: Path, engine: str | None) -> int:
    from reportgen.render.formats import Bundle
    from reportgen.teaching import generate, variant_files
    from reportgen.teaching.task_sheet import task_sheet

    if out.suffix.lower() not in variant_files.SUFFIXES:
        raise InputError(f"{out}: имя таблицы должно оканчиваться на .xlsx, .csv или .yaml.")
    generated = generate.generate(count, seed)
    table, printed = variant_files.as_table(generated.tasks, out.suffix.lower()), out.with_suffix(".pdf")
    if not (out.is_file() and out.read_bytes() == table):  # another table may be one that a class is working from
        refuse_existing(out, printed)
    if generated.distinct < count:
        console.tell(
            f"Предупреждение. Семь насосов не дают столько вариантов с различимыми ответами: у вариантов "
            f"1–{generated.distinct} они различны, а у остальных Q_A и N_A могут совпасть с чужими в пределах допуска."
        )
    return console.deliver(Bundle({out: table}).add(printed, *task_sheet(generated.tasks), engine=engine))


def moodle(table: Path | None, out: Path, tolerances: Tolerances) -> int:
    from reportgen.cli.reports import select, warn
    from reportgen.teaching.moodle import to_moodle

    if out.suffix.lower() != ".xml":
        raise InputError(f"{out}: имя файла для Moodle должно оканчиваться на .xml.")
    entries, complaints, results = select((), table), console.Complaints(), []
    for result in complaints.each(lambda entry: entry.coursework().solve(), entries):
        warn(result)
        results.append(result)
    if results:
        write_files({out: to_moodle(results, tolerances)})
        console.say(out)
    return complaints.exit_code(len(entries))
