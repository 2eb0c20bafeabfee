"""`check`."""

from functools import partial
from pathlib import Path

from reportgen.cli import console
from reportgen.errors import ReportError
from reportgen.inputs.files import read_records
from reportgen.notation.markup import to_plain
from reportgen.render.files import refuse_replacing, write_files
from reportgen.teaching.checking import judge
from reportgen.teaching.checking.reading import SCHEMA, read_paper, student_of
from reportgen.teaching.checking.verdicts import Checked, Mark
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.loading import Sources, safe_name


def _first_fault(checked: Checked) -> str:
    if checked.first_wrong is None:
        return "Ошибок не найдено."
    verdict = checked.verdicts[checked.first_wrong]
    right = f", а должно быть {verdict.expected.amount}" if verdict.expected else ""
    comment = f"; {verdict.comment}" if verdict.comment else ""
    return to_plain(f"Первая ошибка – {verdict.title}: {verdict.given}{right}{comment}.")


def _show(checked: Checked) -> None:
    rows = [("Величина", "Ваш ответ", "Эталон", "Отличие", "Оценка")]
    for key, verdict in sorted(checked.verdicts.items(), key=lambda item: item[0] != checked.first_wrong):
        name = f"{key}: ${verdict.given.symbol.name}$" if verdict.rows and verdict.given else key
        given, expected = (value.number if value else "–" for value in (verdict.given, verdict.expected))
        word = verdict.mark.word.upper() if verdict.mark is Mark.WRONG else verdict.mark.word
        rows.append(
            (name, given, expected, verdict.deviation, word + (f": {verdict.comment}" if verdict.comment else ""))
        )
    plain = [list(map(to_plain, row)) for row in rows]
    widths = [max(len(row[column]) for row in plain) for column in range(4)]
    for name, *numbers, word in plain:
        console.say("  ".join(["", name.ljust(widths[0]), *map(str.rjust, numbers, widths[1:]), word]))
    if checked.count(Mark.CARRIED):
        console.say("Следствие – значение, верно полученное из ваших предыдущих.")


def _write(
    papers: list[Checked], stem: str, out: Path, engine: str | None, complaints: console.Complaints
) -> list[Path]:
    from reportgen.jobs.pool import write_all
    from reportgen.teaching.checking.sheet import pdf_file

    names = [f"{number}-{safe_name(checked.paper.student)}".strip("-_") for number, checked in enumerate(papers, 1)]
    paths = [out / f"check-{name}.pdf" for name in (names if len(papers) > 1 else [stem])]
    return write_all([partial(pdf_file, *pair, engine) for pair in zip(papers, paths, strict=True)], None, complaints)


def check(
    answers: Path,
    variant: str | None,
    table: Path | None,
    as_json: bool,
    out: Path | None,
    engine: str | None,
    tolerances: Tolerances,
) -> int:
    sources, contents = Sources(table), read_records(answers, SCHEMA)
    given = sources.one(variant) if variant else None
    console.remark([*sources.notices, *contents.notices])
    complaints, papers, unread = console.Complaints(), [], []
    is_class = len(contents.records) > 1 or (contents.records[0].from_table and bool(student_of(contents.records[0])))
    for record in contents.records:
        try:
            papers.append(checked := judge.check(read_paper(record, sources, given), tolerances))
        except ReportError as error:
            complaints.add(error)
            unread.append((student_of(record), str(error)))
            continue
        if as_json:
            console.say_json(checked.to_json())
            continue
        paper = checked.paper
        console.say(
            " – ".join(filter(None, (paper.student, paper.task.heading))), "  " * is_class + _first_fault(checked)
        )
        if len(contents.records) == 1:
            _show(checked)
    written = []
    if is_class and papers:
        from reportgen.teaching.checking.gradebook import gradebook

        written.append((out or Path("output")) / "gradebook.xlsx")
        refuse_replacing(written, [answers, table])
        write_files({written[0]: gradebook(papers, unread)})
    if out and papers:
        written += _write(papers, answers.stem, out, engine, complaints)
    (console.tell if as_json else console.say)(*written)
    mistakes = int(any(checked.first_wrong for checked in papers))
    return max(complaints.exit_code(len(contents.records)), mistakes)
