"""A class's verdicts as a workbook."""

from collections.abc import Iterator, Sequence

from reportgen.notation.markup import to_plain
from reportgen.notation.quantity import shown
from reportgen.render.workbook import GREEN, RED, YELLOW, Sheet, Value, to_xlsx
from reportgen.teaching.coursework.verdicts import FULL_SCORE, MOST_DRAWING_ERROR, PENALTY, WEIGHTS, Checked, Mark
from reportgen.works.coursework.summary import ANSWERS

_COLOURS = {Mark.CORRECT: GREEN, Mark.CARRIED: YELLOW, Mark.WRONG: RED}
_FLAGS, _FIRST_FAULT, _COMMENT, _MARK, _MODEL = "Обратить внимание", "Первая ошибка", "Пояснение", "Оценка", "Эталон"
_HEAD = "Студент", "Группа", "Вариант", "Балл", "Верно", "Следствий", "Ошибок", "Нет ответа"
_DETAILS = "Студент", "Вариант", "Ключ", "Величина", "Ответ", _MODEL, _MARK, _COMMENT
_HEADINGS = {f"table{number}": f"Таблица {number}" for number in (1, 2, 3)}
_HEADINGS |= {key: to_plain(answer.symbol.heading) for key, answer in ANSWERS.items()}
_UNFOUNDED = "расчёт не по данным варианта: следствия не засчитаны"
_DOUBTFUL = (
    f"Расход в точке A отличается от верного более чем на {100 * MOST_DRAWING_ERROR:.0f} %, и без таблиц участков "
    "грубый чертёж не отличить от ошибки. Ответ считается ошибкой, пока таблицы его не подтвердят."
)
_MEANINGS = {
    Mark.CORRECT: "Совпадает с эталоном в пределах допуска. Приносит свою долю балла.",
    Mark.CARRIED: "Получено верно из чертежа или прежних значений студента либо повторяет ошибку. Приносит свою долю.",
    Mark.WRONG: "Не объясняется ни чертежом, ни прежними значениями. Балла не приносит.",
}


def _variant(checked: Checked) -> Value:
    name = checked.paper.task.name
    return int(name) if name.isdecimal() else name


def _answer(checked: Checked, key: str) -> Value:
    verdict = checked.verdicts.get(key)
    if verdict is None:
        return None
    return verdict.mark.word if verdict.rows else shown(verdict.given)


def _fault(checked: Checked) -> list[Value]:
    """Return the cells for the first mistake and for its comment."""
    first = checked.first_wrong
    if first is None:
        hints = (verdict.comment for verdict in checked.verdicts.values() if verdict.advice)
        return ["", to_plain(checked.drawing_note() or next(hints, ""))]
    return [_HEADINGS[first], _UNFOUNDED if checked.unfounded else to_plain(checked.verdicts[first].comment)]


def _marks(papers: Sequence[Checked], flags: Sequence[Sequence[str]], unread: Sequence[tuple[str, str]]) -> Sheet:
    keys = [key for key in _HEADINGS if any(key in checked.verdicts for checked in papers)]
    head = [*_HEAD, _FLAGS, _FIRST_FAULT, _COMMENT, *map(_HEADINGS.__getitem__, keys)]
    rows: list[list[Value]] = []
    fills: dict[tuple[int, int], str] = {}
    for index, (checked, raised) in enumerate(zip(papers, flags, strict=True)):
        paper, verdicts = checked.paper, checked.verdicts
        counts = *map(checked.count, Mark), len(checked.missing)
        row = [paper.student, paper.group, _variant(checked), checked.score, *counts, "; ".join(raised)]
        rows.append([*row, *_fault(checked), *(_answer(checked, key) for key in keys)])
        fills |= {(index, head.index(_HEADINGS[key])): _COLOURS[verdict.mark] for key, verdict in verdicts.items()}
    for student, reason in unread:
        cells = {_HEAD[0]: student, _FIRST_FAULT: "не проверено", _COMMENT: reason}
        rows.append([cells.get(heading) for heading in head])
    return Sheet("Ведомость", head, rows, fills=fills)


def _details(papers: Sequence[Checked]) -> Sheet:
    rows: list[list[Value]] = []
    fills = {}
    for checked in papers:
        for key, verdict in checked.verdicts.items():
            fills[len(rows), _DETAILS.index(_MARK)] = _COLOURS[verdict.mark]
            numbers = shown(verdict.given), shown(verdict.expected)
            words = verdict.mark.word, to_plain(verdict.comment)
            rows.append([checked.paper.student, _variant(checked), key, to_plain(verdict.title), *numbers, *words])
    return Sheet("Подробно", _DETAILS, rows, {_DETAILS.index(_MODEL): "0.000"}, fills)


def _legend_rows() -> Iterator[Sequence[Value]]:
    yield from ([mark.word, meaning] for mark, meaning in _MEANINGS.items())
    yield ["пустая клетка", "Ответа нет. Балла не приносит."]
    yield ["Балл", f"От 0 до {FULL_SCORE}: сумма долей, указанных ниже, за верные ответы и следствия."]
    yield [None, f"За ошибку в таблице или в величине, у которой доли нет, снимается по {PENALTY} балла."]
    yield [None, "Если какой-то точки в варианте нет, остальные доли пропорционально увеличиваются."]
    yield [None, "Если расчёт необъяснимо расходится с данными варианта в двух местах и более, следствия не в счёт."]
    yield ["Нет ответа", "Сколько величин, у которых есть доля, студент не указал."]
    yield [_FLAGS, "Повтор студента, одинаковые ответы, ответы другого варианта. На балл это не влияет."]
    yield ["под вопросом", _DOUBTFUL]
    for key, weight in WEIGHTS.items():
        yield [_HEADINGS[key], f"Доля {weight}: {to_plain(ANSWERS[key].title)}."]


def gradebook(papers: Sequence[Checked], flags: Sequence[Sequence[str]], unread: Sequence[tuple[str, str]]) -> bytes:
    """Return the .xlsx file. `flags` go with `papers`; `unread` has a student and a reason for each unchecked paper."""
    fills = {(row, 0): _COLOURS[mark] for row, mark in enumerate(_MEANINGS)}
    legend = Sheet("Обозначения", ("Обозначение", "Что оно значит"), list(_legend_rows()), fills=fills)
    return to_xlsx(_marks(papers, flags, unread), _details(papers), legend)
