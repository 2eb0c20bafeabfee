"""Cutting a sheet that holds several tables, one under another, so that each may run its own way."""

from collections.abc import Iterator

from reportgen.inputs.formats.grid import Line
from reportgen.inputs.nodes import Cell
from reportgen.inputs.tables import lines as kinds
from reportgen.inputs.tables.digits import speaks_of_digits
from reportgen.inputs.values.fields import Schema
from reportgen.inputs.values.variant_numbers import listed_numbers

Rows = dict[int, Line]


def _names_the_key(text: str, schema: Schema) -> bool:
    named = schema.find_exactly(text)
    return schema.key is not None and (named.field is schema.key if named else speaks_of_digits(text))


def _are_rising_numbers(cells: list[Cell]) -> bool:
    numbers = [int(listed[0]) for cell in cells if (listed := listed_numbers(cell.text))]
    rising = [number for number in numbers if number]  # a digit 0 may stand last
    return len(numbers) == len(cells) > 1 and rising == sorted(set(rising))


def _is_row_of_numbers(line: Line, schema: Schema) -> bool:
    """«Вариант | 5 | 6 | 7» opens a table that runs across."""
    first, *others = kinds.distinct(line)
    return not kinds.is_numeric(first) and _names_the_key(first.text, schema) and _are_rising_numbers(others)


def _stands_over_numbers(line: Line, following: Line, schema: Schema) -> bool:
    """So does «Вариант» merged over them."""
    cells = kinds.distinct(line)
    if kinds.has_numbers(line) or not _are_rising_numbers(
        [cell for cell in kinds.distinct(following) if cell not in cells]
    ):
        return False
    return schema.count_in(line) < 2 and _names_the_key(cells[-1].text, schema)


def _is_row_of_names(line: Line, following: Line, schema: Schema) -> bool:
    """The top of a header, whether or not we know its names."""
    cells = kinds.distinct(line)
    if len(cells) < 2 or kinds.has_numbers(line) or kinds.starts_notes(line) or not following:
        return False
    if schema.count_in(line) > 1:
        return True
    are_units = sum(bool(kinds.bare_unit(cell)) for cell in cells) > len(cells) / 2
    runs_across = schema.find_exactly(kinds.first_cell(following).text) is not None
    return following.keys() <= line.keys() and not (are_units or runs_across or schema.owner)


def bands_of(rows: Rows, schema: Schema) -> Iterator[Rows]:
    """A table starts after an empty row or a caption; one that runs across, also at new numbers of variants."""
    band: Rows = {}
    has_numbers = has_key = False
    for index, line in rows.items():
        before, following = rows.get(index - 1), rows.get(index + 1, {})
        after_a_caption = before is not None and len(kinds.distinct(before)) == 1 and not kinds.has_numbers(before)
        after_a_gap = before is None or after_a_caption
        if has_numbers and (
            ((after_a_gap or has_key) and _is_row_of_numbers(line, schema))
            or (after_a_gap and _is_row_of_names(line, following, schema))
            or _stands_over_numbers(line, following, schema)
        ):
            caption = {index - 1: band.pop(index - 1)} if after_a_caption else {}
            yield band
            band, has_numbers, has_key = caption, False, False
        band[index] = line
        has_numbers = has_numbers or kinds.has_numbers(line)
        has_key = has_key or _names_the_key(kinds.first_cell(line).text, schema)
    yield band
