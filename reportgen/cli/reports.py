"""`report`, `batch` and `solve`."""

from collections.abc import Sequence
from pathlib import Path

from reportgen.cli import console
from reportgen.jobs.solving import Settings, select, solve_entry, tell_warnings
from reportgen.notation.markup import to_plain
from reportgen.notation.numbers import plural
from reportgen.render.files import refuse_replacing
from reportgen.render.formats import format_names, report_bundle
from reportgen.works.course_reading import load_course
from reportgen.works.loading import Entry, Sources
from reportgen.works.solved import Solved


def _show(solved: Solved, entry: Entry) -> None:
    """Of a user's own file, what was read comes first, so that a misreading is seen at once."""
    console.say(solved.task.heading)
    if not entry.is_bundled:
        console.say("  Прочитано:", *(f"    {to_plain(line)}" for line in solved.understood()))
    console.say(*(f"  {to_plain(line)}" for line in solved.lines()))


def report(
    source: str,
    table: Path | None,
    formats: str,
    engine: str | None,
    out: Path,
    title: Path | None,
    course: Path | None,
    brief: bool,
    extended: bool,
    extrapolate: bool,
) -> int:
    terminal, suffixes = console.Terminal(), format_names(formats)
    entry = Sources(table, extrapolate, load_course(course)).one(source)
    paths = [out / f"{entry.stem}.{suffix}" for suffix in suffixes]
    refuse_replacing(paths, [entry.record.place.file, title, *entry.course.files])
    solved = solve_entry(entry, Settings.of(title, extended, brief), terminal)
    _show(solved, entry)
    tell_warnings(solved, terminal)
    return terminal.deliver(report_bundle(solved, paths, engine))


def batch(
    sources: Sequence[str],
    table: Path | None,
    formats: str,
    engine: str | None,
    out: Path,
    title: Path | None,
    course: Path | None,
    brief: bool,
    extended: bool,
    extrapolate: bool,
    jobs: int | None,
) -> int:
    from reportgen.jobs.batch import KEY_STEM, plan_batch, pool_for, write_all

    terminal, suffixes = console.Terminal(), format_names(formats)
    entries = select(sources, Sources(table, extrapolate, load_course(course)))
    with pool_for(len(entries) + 1, jobs) as pool:  # the workers start up while this process solves
        plan = plan_batch(entries, Settings.of(title, extended, brief), suffixes, engine, out, terminal)
        refuse_replacing(plan.outputs, {title, course, *(entry.record.place.file for entry in entries)})
        written = write_all(plan.jobs, pool, terminal)
    if plan.jobs:
        console.say(*sorted(written, key=lambda path: (len(path.stem), path)))
        done = len({path.stem for path in written} - {KEY_STEM})
        sentence = plural(done, "Готов {} отчёт", "Готовы {} отчёта", "Готово {} отчётов")
        console.tell(f"{sentence.format(done)} из {len(entries)}.")
    return terminal.exit_code(len(entries))


def solve(
    sources: Sequence[str], table: Path | None, course: Path | None, as_json: bool, extended: bool, extrapolate: bool
) -> int:
    terminal = console.Terminal()
    entries = select(sources, Sources(table, extrapolate, load_course(course)))
    settings = Settings(extended=extended)
    for entry, solved in terminal.each(lambda entry: (entry, solve_entry(entry, settings, terminal)), entries):
        if as_json:
            console.say_json(solved.to_json())
        else:
            _show(solved, entry)
        tell_warnings(solved, terminal)
    return terminal.exit_code(len(entries))
