"""`report`, `batch` and `solve`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, count
from pathlib import Path

from reportgen.cli import console
from reportgen.notation.markup import to_plain
from reportgen.notation.numbers import plural
from reportgen.render.files import refuse_replacing
from reportgen.render.formats import Bundle, format_names, report_bundle
from reportgen.works.base import Result, Task
from reportgen.works.loading import Entry, Sources, load_title
from reportgen.works.title import TitlePage


def warn(result: Result) -> None:
    console.tell(*(f"{result.task.origin}: предупреждение. {notice.message}" for notice in result.warnings))


def _show(result: Result) -> None:
    console.say(result.task.heading, *(f"  {to_plain(line)}" for line in result.summary()))


def select(sources: Sequence[str], table: Path | None) -> list[Entry]:
    found = Sources(table)
    entries = [entry for source in sources for entry in found.find(source)] if sources else found.everything()
    console.remark(found.notices)
    return entries


@dataclass(frozen=True)
class _Solver:
    title: TitlePage
    extended: bool

    @classmethod
    def of(cls, title: Path | None, extended: bool) -> "_Solver":
        return cls(load_title(title) if title else TitlePage(), extended)

    def one(self, entry: Entry) -> Result:
        task = entry.task()
        console.remark(task.remarks)
        if self.extended and task.extended() is task:
            console.remark([f"{task.origin}: --extended относится только к расчётно-графической работе."])
        return replace(task.extended() if self.extended else task, title=task.title.over(self.title)).solve()


def report(
    source: str, table: Path | None, formats: str, engine: str | None, out: Path, title: Path | None, extended: bool
) -> int:
    names, sources = format_names(formats), Sources(table)
    entry = sources.one(source)
    console.remark(sources.notices)
    paths = [out / f"{entry.stem}.{name}" for name in names]
    refuse_replacing(paths, [entry.record.place.file, title])
    result = _Solver.of(title, extended).one(entry)
    _show(result)
    warn(result)
    return console.deliver(report_bundle(result, paths, engine))


def _report_job(task: Task, paths: list[Path], engine: str | None) -> Bundle:
    """A task is far smaller to keep and to send than its result, and takes a moment to solve again."""
    return report_bundle(task.solve(), paths, engine)


def _free_stem(stem: str, taken: set[str]) -> str:
    """Two sources may share a name, also where only letter case parts them."""
    names = chain([stem], (f"{stem}-{number}" for number in count(2)))
    free = next(name for name in names if name.casefold() not in taken)
    taken.add(free.casefold())
    return free


def batch(
    sources: Sequence[str],
    table: Path | None,
    formats: str,
    engine: str | None,
    out: Path,
    title: Path | None,
    extended: bool,
    jobs: int | None,
) -> int:
    from reportgen.jobs.pool import Job, write_all
    from reportgen.teaching.key import Key

    names, entries = format_names(formats), select(sources, table)
    complaints, key, stems = console.Complaints(), Key(), {"key"}
    work: list[Job] = []
    outputs = [out / "key.xlsx", out / "key.csv"]
    for result in complaints.each(_Solver.of(title, extended).one, entries):
        warn(result)
        key.add(result)
        stem = _free_stem(result.task.stem, stems)
        outputs += (paths := [out / f"{stem}.{name}" for name in names])
        work.append(partial(_report_job, result.task, paths, engine))
    refuse_replacing(outputs, {title, *(entry.record.place.file for entry in entries)})
    if not work:
        return complaints.exit_code(len(entries))
    written = write_all([partial(key.bundle, out, engine), *work], jobs, complaints)
    done = len({path.stem for path in written} - {"key"})
    console.say(*sorted(written, key=lambda path: (len(path.stem), path)))
    noun = plural(done, "Готов {} отчёт", "Готовы {} отчёта", "Готово {} отчётов")
    console.tell(f"{noun.format(done)} из {len(entries)}.")
    return complaints.exit_code(len(entries))


def solve(sources: Sequence[str], table: Path | None, as_json: bool, extended: bool) -> int:
    entries, complaints = select(sources, table), console.Complaints()
    for result in complaints.each(_Solver.of(None, extended).one, entries):
        if as_json:
            console.say_json(result.to_json())
        else:
            _show(result)
        warn(result)
    return complaints.exit_code(len(entries))
