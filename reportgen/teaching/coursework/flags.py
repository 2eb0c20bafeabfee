"""Flags for the instructor: repeated students, identical answers, another variant's answers. They change no score."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace

from reportgen.errors import ReportError
from reportgen.hydraulics import formulas
from reportgen.teaching.coursework.checker.error_model import LITRE
from reportgen.teaching.coursework.checker.marking import check
from reportgen.teaching.coursework.paper import Paper
from reportgen.teaching.coursework.verdicts import Checked, Mark
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.coursework.task import Coursework, System

_LEAST_ANSWERS = 4  # fewer answers may be the same by chance
_MANY_ANSWERS = 8  # with so many, even an inexact fit to another variant is no accident
_NAMES_SHOWN = 3
_TRIED = 3  # only so many variants, the nearest to the student's point A, are checked in full
_NEAR_PUMP, _NEAR_PIPELINE, _NEAR_PRESSURE, _NEAR_CHANGE = 0.08, 0.3, 0.03, 0.035


def _name(paper: Paper) -> Hashable:
    letters = "".join(filter(str.isalnum, paper.student.casefold().replace("ё", "е")))
    return (letters, paper.group.casefold()) if letters else None


def _answers(paper: Paper) -> Hashable:
    return frozenset(paper.values.items()) if len(paper.values) >= _LEAST_ANSWERS else None


def _alike(papers: Sequence[Paper], trait: Callable[[Paper], Hashable]) -> list[list[int]]:
    """Return, for each paper, the indexes of all the papers with the same trait. A trait of None matches no other."""
    traits, groups = list(map(trait, papers)), defaultdict(list)
    for index, each in enumerate(traits):
        groups[each].append(index)
    return [[index] if each is None else groups[each] for index, each in enumerate(traits)]


def _distance(paper: Paper, task: Coursework, system: System) -> float | None:
    """Return how far the student's point A is from a variant's, as a share of the head, or None if it is far."""
    values = paper.values
    piezometric = system.static_head - task.lift
    if "Q_A" not in values or abs(values.get("H_p", piezometric) - piezometric) > _NEAR_PRESSURE * abs(piezometric):
        return None
    changed = formulas.raised_flow(values["Q_A"], task.change)
    if abs(values.get("Q_A3", changed) - changed) > _NEAR_CHANGE * changed:
        return None
    flow = values["Q_A"] * LITRE
    head = task.pump.head(flow)
    if not task.pump.covers(flow) or abs(values.get("H_A", head) / head - 1) > _NEAR_PUMP:
        return None
    distance = abs(system.head(flow) / head - 1)
    return distance if distance < _NEAR_PIPELINE else None


def _is_exact(checked: Checked) -> bool:
    return checked.count(Mark.CORRECT) == len(checked.verdicts)


def _fits_better(own: Checked, task: Coursework, tolerances: Tolerances) -> bool:
    try:
        other = check(replace(own.paper, task=task), tolerances)
    except ReportError:
        return False
    is_long = len(own.paper.values) >= _MANY_ANSWERS
    if own.count(Mark.WRONG) > bool(own.doubtful):
        return _is_exact(other) or (is_long and not other.first_wrong)
    # A coarse drawing may pass for a close variant's answers, so the fit must be exact.
    return _is_exact(other) and (is_long or bool(own.doubtful))


def _other_variant(checked: Checked, systems: Mapping[Coursework, System], tolerances: Tolerances) -> Coursework | None:
    paper = checked.paper
    if _is_exact(checked) or len(paper.values) < _LEAST_ANSWERS:
        return None
    distances = ((_distance(paper, task, system), task) for task, system in systems.items() if task != paper.task)
    near = sorted(((distance, task) for distance, task in distances if distance is not None), key=lambda pair: pair[0])
    return next((task for _, task in near[:_TRIED] if _fits_better(checked, task, tolerances)), None)


def _listed(papers: Sequence[Paper], indexes: Sequence[int], own: int) -> str:
    others = [index for index in indexes[: _NAMES_SHOWN + 1] if index != own][:_NAMES_SHOWN]
    names = ", ".join(papers[index].student or f"работа {index + 1}" for index in others)
    return names + (" и другие" if len(indexes) > _NAMES_SHOWN + 1 else "")


def flags(results: Sequence[Checked], tasks: Sequence[Coursework], tolerances: Tolerances) -> Iterator[list[str]]:
    """Yield each paper's flags as plain text. `tasks` are the variants that answers might have been taken from."""
    papers = [checked.paper for checked in results]
    systems = {task: task.system for task in [*tasks, *(paper.task for paper in papers)]}
    same_name, same_answers = _alike(papers, _name), _alike(papers, _answers)
    for index, checked in enumerate(results):
        found = []
        if (count := len(same_name[index])) > 1:
            found.append("студент указан дважды" if count == 2 else "студент указан несколько раз")
        if len(same_answers[index]) > 1:
            found.append(f"те же ответы: {_listed(papers, same_answers[index], index)}")
        if other := _other_variant(checked, systems, tolerances):
            found.append(f"ответы подходят к варианту {other.name}")
        if checked.doubtful:
            found.append(f"{checked.doubtful} под вопросом: грубый чертёж или ошибка, нужны таблицы")
        yield found
