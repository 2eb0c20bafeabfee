"""`report` and `solve`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from reportgen.cli import console
from reportgen.errors import ReportError
from reportgen.notation.markup import to_plain
from reportgen.render.formats import check_format, write_report
from reportgen.works.base import Result
from reportgen.works.loading import Entry, Sources, load_title


def _warn(result: Result) -> None:
    console.tell(*(f"{result.task.origin}: предупреждение. {notice.message}" for notice in result.warnings))


def _show(result: Result) -> None:
    task = result.task
    console.say(task.origin + (f" ({task.source})" if task.source else ""))
    console.say(*(f"  {to_plain(line)}" for line in result.summary()))


def _select(sources: Sequence[str], table: Path | None) -> list[Entry]:
    found = Sources(table)
    entries = [entry for source in sources for entry in found.find(source)] if sources else found.everything()
    console.remark(found.notices)
    return entries


def report(source: str, table: Path | None, formats: str, out: Path, title: Path | None) -> int:
    names = dict.fromkeys(check_format(name.strip(" .").lower()) for name in formats.split(","))
    sources = Sources(table)
    entry = sources.one(source)
    console.remark(sources.notices)
    task = entry.task()
    result = (replace(task, title=task.title.over(load_title(title))) if title else task).solve()
    paths = [out / f"{task.stem}.{name}" for name in names]
    write_report(result, paths)
    _show(result)
    _warn(result)
    console.say(*paths)
    return 0


def solve(sources: Sequence[str], table: Path | None, as_json: bool) -> int:
    entries, complaints = _select(sources, table), console.Complaints()
    for entry in entries:
        try:
            result = entry.task().solve()
        except ReportError as error:
            complaints.add(error)
            continue
        if as_json:
            console.say_json(result.to_json())
        else:
            _show(result)
        _warn(result)
    return complaints.exit_code(len(entries))
