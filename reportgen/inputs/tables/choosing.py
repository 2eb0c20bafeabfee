"""Which of a file's parts make up the table that we want. A guide also has the tables of other problems."""

import re
from collections.abc import Sequence

from reportgen.inputs.tables.parts import Part
from reportgen.inputs.values.fields import Field
from reportgen.inputs.values.units import TEMPERATURE

_COMMON = re.compile(r"общие|исходные|вариант", re.IGNORECASE)
_ALIKE = 0.7  # of a part's names: one that shows more of them goes on with it
_MOSTLY = 0.5  # of a part's columns: where we know fewer, it is about something else


def _rank(part: Part) -> tuple[int, int, bool]:
    return len(part.fields & part.schema.required), len(part.fields), bool(part.identity)


def is_common(part: Part) -> bool:
    """Whether it is one set of values with no number of its own."""
    return not part.identity and len(part.rows) == 1


def _goes_on_with(part: Part, other: Part) -> bool:
    """The same columns for more rows. A lone row with no number beside a numbered table is a worked example."""
    is_example = is_common(part) and bool(other.identity)
    shared = part.fields & other.fields
    shares_values = bool(shared & other.values) or not other.values
    return len(shared) > _ALIKE * len(other.fields) and shares_values and not is_example


def row_for_row_with(part: Part, chosen: Sequence[Part]) -> Part | None:
    """The numbered part whose rows an unnumbered one goes on with, in more columns."""
    earlier = (other for other in reversed(chosen) if other.identity and not other.values & part.values)
    return next((other for other in earlier if len(other.rows) == len(part.rows) > 1), None)


def _is_of_another_problem(part: Part, main: Part) -> bool:
    """It stands under another problem's heading; or it numbers variants, and gives them sizes that are not ours."""
    has_other_sizes = bool(part.identity) and part.has_foreign_measures
    return part.problem != main.problem or has_other_sizes or part.may_have_namesakes


def _is_a_handbook_table(part: Part) -> bool:
    """Water's properties by its temperature, which may have just as many rows as there are variants."""
    has_temperature = any(field.measure is TEMPERATURE for field in part.values)
    return has_temperature and len(part.values) > 1 and len(part.rows) > 1 and not part.is_numbered_by_name


def _is_in_another_appendix(part: Part, main: Part) -> bool:
    """There one set of values is for reference, unless the heading calls them common."""
    return part.appendix is not None and part.appendix != main.appendix and not _COMMON.search(part.appendix.text)


def _adds_columns(part: Part, chosen: Sequence[Part], covered: set[Field]) -> bool:
    new, repeated = part.values - covered, part.values & covered
    is_needed = bool(new & part.schema.required)
    if not new or len(repeated) > len(new) or (repeated and not is_needed):
        return False
    if not is_needed and (_is_of_another_problem(part, chosen[0]) or _is_a_handbook_table(part)):
        return False
    if is_common(part):
        looks_like_ours = part.section.grid.is_sheet or part.known_share >= _MOSTLY
        return is_needed or (looks_like_ours and not _is_in_another_appendix(part, chosen[0]))
    if not part.identity:
        return (is_needed or part.known_share == 1) and row_for_row_with(part, chosen) is not None
    if is_needed:
        return True
    keys = {key for other in chosen for key in other.all_keys}
    same_variants = bool(part.all_keys & keys) if part.is_numbered_by_name else part.all_keys == keys
    return part.known_share >= _MOSTLY and same_variants


def _is_a_class_list(part: Part, chosen: Sequence[Part]) -> bool:
    """Students with answers; or with their variants, where the answers came without."""
    schema = part.schema
    if schema.owner not in part.fields:
        return False
    return bool(part.values) or (schema.key in part.fields and all(schema.key not in other.fields for other in chosen))


def choose(parts: Sequence[Part]) -> list[Part]:
    """In the order in which they stand."""
    ranked = sorted(parts, key=_rank, reverse=True)
    chosen, covered = ranked[:1], set(ranked[0].values)
    shapes = {ranked[0].fields: ranked[0]}  # one chosen part for each set of columns
    for part in ranked[1:]:
        goes_on = any(_goes_on_with(part, other) for other in shapes.values())
        if goes_on or _is_a_class_list(part, chosen) or _adds_columns(part, chosen, covered):
            chosen.append(part)
            covered |= part.values
            shapes.setdefault(part.fields, part)
    return list(filter(set(chosen).__contains__, parts))
