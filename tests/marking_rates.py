"""How the checker marks simulated students. Run by hand for the table of docs/validation.md:

python tests/marking_rates.py [PAPERS_OF_EACH_SORT_A_VARIANT [SEED]]
"""

import random
import sys
from collections import defaultdict

from graph_paper import CODED_SLIPS, UNCODED_SLIPS, Habits, Student
from samples import bundled

import reportgen
from reportgen.teaching.coursework.checker import marking
from reportgen.teaching.coursework.paper import Paper
from reportgen.teaching.tolerances import Tolerances

HONEST_WRONG, HONEST_DOUBTFUL = "Honest papers with a `wrong` that is not doubtful", "Honest papers with a doubtful one"
CLEARED = "Papers with Q_A over 10 % off and no `wrong` at it or before it"
FALSE_HINT, FALSE_REMARK = "Papers with a false hint", "A false remark"
FOUND, NAMED, COUNTED_ONCE = "Slips found, with a code or not", "Slips that get their code", "Found slips counted once"
DOUBT_BESIDE, DOUBT_ALONE = "Found slips with a doubtful value besides", "Found slips with only a doubtful value"
MEASURES = HONEST_WRONG, HONEST_DOUBTFUL, CLEARED, FALSE_HINT, FALSE_REMARK, FOUND, NAMED, COUNTED_ONCE
MEASURES += DOUBT_BESIDE, DOUBT_ALONE
PASS, GROSS = 50, 0.1
COPIED = f"Another variant's answers that score {PASS} or more"
TOLERANCES = {"Q": 0.03, "H": 0.03, "e": 0.05, "N": 0.05, "n": 0.02}


def checked_on(task, answers):
    tables = {number: tuple(answers[f"table{number}"]) for number in (1, 2, 3) if f"table{number}" in answers}
    values = {key: value for key, value in answers.items() if not key.startswith("table")}
    return marking.check(Paper(task, "", "", values, tables), Tolerances())


def verdicts_on(task, answers):
    return checked_on(task, answers).to_json()["verdicts"]


def shows(paper, honest, model):
    """Whether a slip moves some value by over its tolerance, both from the student's honest one and from the model."""
    for key, value in paper.items():
        if key.startswith("table"):
            for row, own in zip(value, honest[key], strict=False):
                ratio = row["hW"] / own["hW"] * (own["Q"] / row["Q"]) ** 2
                if abs(ratio - 1) > (0.03 if row["Q"] == own["Q"] else 0.15):
                    return True
        elif key[0] in TOLERANCES and key not in ("Q_2", "Q_3", "Q_valve") and honest.get(key) and model[key]:
            moved = min(abs(value / honest[key] - 1), abs(value / model[key] - 1))
            if moved > TOLERANCES[key[0]]:
                return True
    return False


def is_false_hint(hints, slip, habits):
    if hints in ([], ["coarse_drawing"]):
        return False
    return habits.join != "trend" if hints == ["trend_line"] else slip not in hints


def is_false_remark(remark, habits):
    truths = {
        "действительный режим": habits.shaft,
        "повороты распределены": habits.bends != (2, 2, 2),
        "принято ν": habits.viscosity != 1.01e-6,
        "расход взят в м³/с": False,
    }
    return any(words in (remark or "") and not is_true for words, is_true in truths.items())


def outcomes(verdicts, slip, habits):
    wrong = [verdict for verdict in verdicts.values() if verdict["verdict"] == "wrong"]
    definite = [verdict for verdict in wrong if not verdict["doubtful"]]
    if "Q_A" in verdicts and abs(verdicts["Q_A"]["given"] / verdicts["Q_A"]["expected"] - 1) > GROSS:
        so_far = list(verdicts.values())[: list(verdicts).index("Q_A") + 1]
        yield CLEARED, all(verdict["verdict"] != "wrong" for verdict in so_far)
    yield FALSE_HINT, any(is_false_hint(verdict["hints"], slip, habits) for verdict in verdicts.values())
    yield FALSE_REMARK, any(is_false_remark(verdict["remark"], habits) for verdict in verdicts.values())
    if slip:
        yield FOUND, bool(wrong)
    else:
        yield HONEST_WRONG, bool(definite)
        yield HONEST_DOUBTFUL, len(wrong) > len(definite)
    if slip in CODED_SLIPS:
        yield NAMED, any(slip in verdict["hints"] for verdict in wrong)
    if slip and wrong:
        yield COUNTED_ONCE, len(definite) <= 1
        yield DOUBT_BESIDE, 0 < len(definite) < len(wrong)
        yield DOUBT_ALONE, not definite


def papers(count, seed):
    """For each variant, `count` honest students and `count` who slip; each hands in with tables and without."""
    chance, slips = random.Random(seed), CODED_SLIPS + UNCODED_SLIPS
    for number in range(1, 31):
        model = bundled(number).to_json()
        for slip in [None] * count + chance.sample(slips, count):
            habits = Habits.drawn_by(chance)
            honest, student = Student(model["input"], habits), Student(model["input"], habits, slip)
            for with_tables in (True, False):
                paper = student.paper(with_tables)
                if not slip or shows(paper, honest.answers, model["answers"]):
                    yield number, habits, slip, with_tables, paper


def measure(count, seed):
    """For each measure, with tables and without: what came of every paper that it concerns."""
    results, tasks = defaultdict(list), {number: reportgen.load(number) for number in range(1, 31)}
    for number, habits, slip, with_tables, paper in papers(count, seed):
        for name, outcome in outcomes(verdicts_on(tasks[number], paper), slip, habits):
            results[name, with_tables].append(outcome)
    return results


def copied_marks(with_tables, seed):
    """For each variant, the marks of honest papers of two others: one with the same pump, and one with another."""
    chance, inputs = random.Random(seed), {number: bundled(number).to_json()["input"] for number in range(1, 31)}
    for number, own in inputs.items():
        for is_same in (True, False):
            others = [each for each in inputs.values() if each is not own and (each["pump"] == own["pump"]) == is_same]
            paper = Student(chance.choice(others), Habits.drawn_by(chance)).paper(with_tables)
            yield checked_on(reportgen.load(number), paper).score


def main(count=20, seed=21):
    results = measure(count, seed)
    print("| | With tables | Final answers only |\n|---|---|---|")
    for name in MEASURES:
        cells = (results[name, with_tables] for with_tables in (True, False))
        print(f"| {name} |", *(f"{100 * sum(each) / len(each):.1f} % of {len(each)} |" for each in cells))
    marks = (list(copied_marks(with_tables, seed)) for with_tables in (True, False))
    print(f"| {COPIED} |", *(f"{sum(mark >= PASS for mark in each)} of {len(each)} |" for each in marks))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
