"""The sentences that open a check in the terminal, on a sheet and in the form. All return markup."""

from collections.abc import Iterable

from reportgen.notation.numbers import NBSP
from reportgen.teaching.coursework.verdicts import Checked, Mark
from reportgen.teaching.tolerances import SUPPOSED_DRAWING
from reportgen.works.coursework.summary import ANSWERS

_BANDS = SUPPOSED_DRAWING, 0.25, 0.5  # with the student's own Q_A, an exact share would give the model's away


def listed(keys: Iterable[str]) -> str:
    """Answers by their symbols, and tables by their sections."""
    return ", ".join(f"${ANSWERS[key].symbol.name}$" if key in ANSWERS else f"таблица{NBSP}{key[-1]}" for key in keys)


def _percent(share: float) -> str:
    return f"{100 * abs(share):.0f}{NBSP}%"


def drawing_error(checked: Checked, withheld: bool = False) -> str:
    """How far the drawing moved Q_A, or nothing if it did not. `withheld` gives a band in place of the figure."""
    share = checked.drawing_error
    if share is None:
        return ""
    if not withheld:
        amount = f"{'завышен' if share > 0 else 'занижен'} на {_percent(share)}"
    elif passed := [band for band in _BANDS if abs(share) > band]:
        amount = f"отличается от верного более чем на {_percent(passed[-1])}"
    else:
        amount = f"отличается от верного, хотя и не более чем на {_percent(_BANDS[0])}"
    return f"Расход $Q_A$ {amount}: похоже, из-за неточного чертежа."


def _progress(checked: Checked) -> list[str]:
    """What is right so far in an unfinished paper."""
    leads = {Mark.CORRECT: "Пока верно", Mark.CARRIED: "Засчитано как следствие"}
    found = {mark: [key for key, each in checked.verdicts.items() if each.mark is mark] for mark in checked.earning}
    sentences = [f"{leads[mark]}: {listed(keys)}." for mark, keys in found.items() if keys]
    return [*sentences, "Работа не закончена."]


def headline(checked: Checked, withheld: bool = False) -> str:
    """What stands before the first fault and the mark. It may be empty in a finished paper with a fault."""
    sentences = _progress(checked) if checked.missing else []
    moved = drawing_error(checked, withheld)
    if moved:
        sentences.append(moved)
    if checked.first_wrong:
        return " ".join(sentences)
    if moved:
        return " ".join([*sentences, "В остальном расчёт верен."])
    return " ".join([*sentences, "Среди данных ответов неверных нет." if checked.missing else "Ошибок не найдено."])
