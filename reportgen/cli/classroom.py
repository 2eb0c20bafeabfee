"""`generate` and `moodle`."""

from pathlib import Path

from reportgen.cli import console
from reportgen.errors import InputError
from reportgen.jobs.classroom import moodle_questions, new_variants
from reportgen.render.files import write_files
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.course_reading import load_course
from reportgen.works.loading import Sources


def generate(count: int, seed: int, out: Path, course: Path | None, engine: str | None) -> int:
    terminal = console.Terminal()
    return terminal.deliver(new_variants(count, seed, out, engine, terminal, load_course(course)))


def moodle(table: Path | None, course: Path | None, out: Path, extrapolate: bool, tolerances: Tolerances) -> int:
    if out.suffix.lower() != ".xml":
        raise InputError(f"{out}: имя файла для Moodle должно оканчиваться на .xml.")
    terminal = console.Terminal()
    entries = Sources(table, extrapolate, load_course(course)).everything()
    if questions := moodle_questions(entries, tolerances, terminal):
        write_files({out: questions})
        console.say(out)
    return terminal.exit_code(len(entries))
