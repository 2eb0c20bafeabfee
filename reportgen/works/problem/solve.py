"""Solving each case of a problem as a plain task of its kind."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.errors import NoSolutionError
from reportgen.inputs.formats.uploads import only_uploads
from reportgen.inputs.nodes import Cell, Node, Place, Stored, quoted
from reportgen.inputs.values.numbers import parse_number
from reportgen.notation import numbers
from reportgen.notation.markup import literal
from reportgen.works.base import Caution, Result
from reportgen.works.problem.parameters import Substitution, Values, unit_of
from reportgen.works.problem.reading import FACTOR
from reportgen.works.problem.search import Searcher
from reportgen.works.problem.targets import values_in
from reportgen.works.problem.task import Case, Problem, Search, SolvedCase
from reportgen.works.registry import kinds, read_kind

_FLAGS = {"true": "да", "false": "нет"}
_LONGEST_VALUE = 24  # characters; a longer value is not quoted


def _number(value: float, unit: str, place: Place) -> Cell:
    return Cell(f"{value:.14e} {unit}".strip(), place, Stored.NUMBER)


def _result(problem: Problem, case: Case, values: Values) -> Result:
    """The result for these values. No file is opened again: a worker may do this outside the form's guard."""
    task = case.task
    if case.unknown or case.factors:
        with only_uploads({}):
            task = read_kind(Substitution(values).applied_to(problem.record), problem.course)[0]
    origin = ", ".join(filter(None, (problem.origin, case.name and f"случай {quoted(case.name)}")))
    task = replace(task, variant=problem.variant, stem=problem.stem, origin=origin)
    task = replace(task, title=problem.title, notices=problem.notices, is_brief=problem.is_brief)
    task = task.extended() if problem.is_extended else task
    result: Result = kinds()[task.kind].module("solve").solve(task.extrapolated() if problem.is_extrapolated else task)
    return result


def _search(problem: Problem, case: Case, values: Values) -> Search | None:
    unknown, summary = case.unknown, kinds()[problem.kind].module("summary")
    if unknown is None:
        return None

    def values_at(value: float) -> dict[str, float | None]:
        result = _result(problem, case, {**values, unknown.name: _number(value, unknown.typed_unit, unknown.place)})
        return values_in({"answers": summary.answers(result), **summary.details(result)})

    try:
        return Searcher(unknown, values_at).search()
    except NoSolutionError as error:
        raise NoSolutionError(f"Случай {quoted(case.name)}: {error}" if case.name else str(error)) from None


def _multiplied(factor: Cell, value: Node) -> Cell:
    """`value` is a number, since the kind has read it as one."""
    match, typed = FACTOR.fullmatch(factor.text), parse_number(value.text) if isinstance(value, Cell) else None
    assert match and typed
    return _number(typed.value * float(match[1].replace(",", ".")), typed.unit, factor.place)


def _in_words(value: Node) -> str:
    """Markup for a parameter's value in a sentence, or an empty text if it is too large for that."""
    if isinstance(value, Cell) and (typed := parse_number(value.text)):
        sign = "+" if typed.sign == "+" else ""
        return f"{sign}{numbers.given(typed.value)}{numbers.NBSP}{literal(unit_of(value))}".strip()
    if not isinstance(value, Cell) or len(value.text) > _LONGEST_VALUE or value.text.startswith(("$", "[")):
        return ""
    return f"«{literal(_FLAGS.get(value.text.casefold(), value.text))}»"


def _solved(problem: Problem, case: Case, main: Values) -> tuple[SolvedCase, Values]:
    """A case, and all of its values. `main` are those of the main case, with its unknown found."""
    values = {**problem.parameters, **case.values}
    values |= {name: _multiplied(factor, main[name]) for name, factor in case.factors.items()}
    if search := _search(problem, case, values):
        values[search.unknown.name] = _number(search.taken.value, search.unknown.typed_unit, search.unknown.place)
    result = _result(problem, case, values)
    if search and search.is_at_a_jump:
        text = (
            f"При {search.root} величина ${search.unknown.target.wanted.symbol.name}$ меняется скачком и минует "
            "заданное значение, поэтому условие выполняется лишь приближённо."
        )
        result = replace(result, warnings=(*result.warnings, Caution("found_at_a_jump", text, at="search")))
    changed = (name for name in problem.parameters if name in case.values or name in case.factors)
    changes = tuple(
        (name, problem.titles.get(name, ""), _in_words(main[name]), _in_words(values[name])) for name in changed
    )
    return SolvedCase(case.name, result, search, changes), values


def solve_cases(problem: Problem) -> Iterator[SolvedCase]:
    """The main case, and then each other. Raises `NoSolutionError` if any of them has no solution."""
    main, values = _solved(problem, problem.cases[0], problem.parameters)
    yield main
    for case in problem.cases[1:]:
        yield _solved(problem, case, values)[0]
