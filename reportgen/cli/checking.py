"""`check`."""

from collections.abc import Sequence
from pathlib import Path

from reportgen.cli import console
from reportgen.jobs.checking import GRADEBOOK, Marking
from reportgen.notation.markup import to_plain
from reportgen.render.files import refuse_replacing, write_files
from reportgen.teaching.coursework.verdicts import FULL_SCORE, Checked, Mark
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.course_reading import load_course
from reportgen.works.loading import Sources


def _first_fault(checked: Checked) -> str:
    if checked.first_wrong is None:
        return ""
    verdict = checked.verdicts[checked.first_wrong]
    right = f", а должно быть {verdict.expected.amount}" if verdict.expected else ""
    comment = f"; {verdict.comment}" if verdict.comment else ""
    doubt = " (под вопросом)" if verdict.doubtful else ""
    return f"Первая ошибка{doubt} – {verdict.title}: {verdict.given}{right}{comment}."


def _score(checked: Checked) -> str:
    missing = f" Нет ответов: {', '.join(checked.missing)}." if checked.missing else ""
    return f"Балл: {checked.score} из {FULL_SCORE}.{missing}"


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
        console.say("Следствие – значение, верно полученное из вашего чертежа или из ваших предыдущих значений.")
    console.say(*checked.advice)


def check(
    answers: Sequence[Path],
    variant: str | None,
    table: Path | None,
    course: Path | None,
    as_json: bool,
    out: Path | None,
    engine: str | None,
    extrapolate: bool,
    tolerances: Tolerances,
) -> int:
    terminal = console.Terminal()
    marking = Marking.of(answers, variant, Sources(table, extrapolate, load_course(course)), terminal)
    for checked in marking.check(tolerances, terminal):
        if as_json:
            console.say_json(checked.to_json())
            continue
        console.say(" – ".join(filter(None, (checked.paper.student, checked.paper.task.heading))))
        indent = "  " if marking.is_class else ""
        console.say(indent + to_plain(f"{checked.headline()} {_first_fault(checked)}".strip()))
        if marking.total == 1:
            _show(checked)
        console.say(indent + _score(checked))
    written = []
    if marking.is_class and marking.papers:
        path = (out or Path("output")) / GRADEBOOK
        refuse_replacing([path], [*marking.files, table])
        write_files({path: marking.gradebook(tolerances, terminal)})
        written.append(path)
    if out and marking.papers:
        from reportgen.jobs.batch import pool_for, write_all

        with pool_for(len(marking.papers)) as pool:
            written += write_all(marking.sheets(out, engine), pool, terminal)
    (console.tell if as_json else console.say)(*written)
    has_mistakes = any(checked.first_wrong for checked in marking.papers)
    return max(terminal.exit_code(marking.total), int(has_mistakes))
