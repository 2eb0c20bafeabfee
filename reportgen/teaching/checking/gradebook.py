"""A class's verdicts as a workbook."""

from collections.abc import Sequence

from reportgen.notation.markup import to_plain
from reportgen.notation.quantity import shown
from reportgen.render.workbook import GREEN, RED, YELLOW, Sheet, Value, to_xlsx
from reportgen.teaching.checking.verdicts import Checked, Mark
from reportgen.works.coursework.summary import ANSWERS

_COLOURS = {Mark.CORRECT: GREEN, Mark.CARRIED: YELLOW, Mark.WRONG: RED}
_HEAD = "Студент", "Группа", "Вариант", "Верно", "Следствий", "Ошибок", "Первая ошибка", "Пояснение"
_DETAILS = "Студент", "Вариант", "Ключ", "Величина", "Ответ", "Эталон", "Оценка", "Пояснение"
_HEADINGS = {f"table{number}": f"Таблица {number}" for number in (1, 2, 3)}
_HEADINGS |= {key: to_plain(answer.symbol.heading) for key, answer in ANSWERS.items()}


def gradebook(papers: Sequence[Checked], unread: Sequence[tuple[str, str]]) -> bytes:
    """`unread` are the students whose row could not be checked, each with the reason."""
    keys = [key for key in _HEADINGS if any(key in checked.verdicts for checked in papers)]
    rows: list[list[Value]] = []
    details: list[list[Value]] = []
    fills, detail_fills = {}, {}
    for checked in papers:
        paper, first = checked.paper, checked.first_wrong
        variant = int(name) if (name := paper.task.name).isdecimal() else name
        fault = [_HEADINGS[first], to_plain(checked.verdicts[first].comment)] if first else ["", ""]
        row: list[Value] = [paper.student, paper.group, variant, *map(checked.count, Mark), *fault]
        for key in keys:
            if verdict := checked.verdicts.get(key):
                given, expected = shown(verdict.given), shown(verdict.expected)
                fills[len(rows), len(row)] = detail_fills[len(details), 6] = _COLOURS[verdict.mark]
                words = verdict.mark.word, to_plain(verdict.comment)
                details.append([paper.student, variant, key, to_plain(verdict.title), given, expected, *words])
            row.append((verdict.mark.word if verdict.rows else given) if verdict else None)
        rows.append(row)
    rows += [[student, *[None] * 5, "не проверено", reason, *[None] * len(keys)] for student, reason in unread]
    return to_xlsx(
        Sheet("Ведомость", [*_HEAD, *map(_HEADINGS.__getitem__, keys)], rows, fills=fills),
        Sheet("Подробно", _DETAILS, details, {5: "0.000"}, detail_fills),
    )
