"""Finding the parts of tables in a document, and what the text around says of how they are numbered."""

import re
from collections import deque
from collections.abc import Sequence

from reportgen.errors import InputError
from reportgen.inputs.formats.grid import Grid
from reportgen.inputs.tables.digits import Digit, digit_in, digits_of_tables
from reportgen.inputs.tables.header import Column
from reportgen.inputs.tables.outline import Outline
from reportgen.inputs.tables.parts import Part, parts_of
from reportgen.inputs.tables.sections import Section, sections_of
from reportgen.inputs.values.fields import Field, Named, Schema

_TRIED_FOR_CONTINUATION = 3  # the latest sections: a table split by columns has two
_BEFORE_THE_FIRST_COLUMN = -1
_DIGITS = 10


def _takes_in(section: Section, grid: Grid, outline: Outline) -> bool:
    """Under another caption, bare numbers are another table. A list of people tells itself by their names."""
    last = section.rows[-1] if section.rows else None
    end = outline.position(last.grid, section.level_of(last)) if last else outline.position(section.grid, section.top)
    if not section.header.schema.owner and outline.starts_anew(grid, since=end):
        return False
    return section.go_on_in(grid)


def _sections(outline: Outline, schema: Schema) -> list[Section]:
    """A table that cannot be made out is refused only if it may be the one that we want."""
    grids = outline.content.grids
    sections: list[Section] = []
    latest: deque[Section] = deque(maxlen=_TRIED_FOR_CONTINUATION)
    refusals: list[tuple[int, InputError]] = []
    for grid in grids:
        if grid.is_hidden or any(_takes_in(section, grid, outline) for section in reversed(latest)):
            continue
        try:
            own = sections_of(grid, schema)
        except InputError as error:
            refusals.append((max(map(schema.count_in, grid.rows.values())), error))
        else:
            sections += own
            latest += (section for section in own if len(section.fields) > 1)
    most = max((len(section.fields) for section in sections), default=0)
    for names, refusal in refusals:
        if 2 * names > most or len(grids) == 1 or not sections:
            raise refusal
    return sections


def _number_by_headings(sections: Sequence[Section], outline: Outline, key: Field) -> None:
    """Where each variant has a small table of its own, under the heading «Вариант 7»."""
    rows = [(section, row) for section in sections if len(section.fields) > 1 for row in section.rows]
    headings = [outline.variants.cell_over(outline.position(row.grid, section.level_of(row))) for section, row in rows]
    if len(set(map(id, filter(None, headings)))) < len(rows):
        return
    for (section, row), heading in zip(rows, filter(None, headings), strict=True):
        row.cells[_BEFORE_THE_FIRST_COLUMN] = heading
        section.columns[_BEFORE_THE_FIRST_COLUMN] = Column(heading, Named(key))


def _digit_by_text(part: Part, outline: Outline, by_table: dict[str, Digit]) -> Digit | None:
    """From the lines over a part, or from a sentence anywhere that names its table."""
    section = part.section
    level = min(part.identity) if section.turned else section.start
    lines = (cell.text for _, cell in outline.lines_over(section.grid, level))
    nearest = next((digit_in(text) for text in lines if re.search("цифр", text, re.IGNORECASE)), None)
    digit = by_table.get(outline.captions.number_over(outline.position(section.grid, level)) or "") or nearest
    return digit if digit is Digit.LAST_TWO or len(part.all_keys) <= _DIGITS else None


def find_parts(outline: Outline, schema: Schema) -> list[Part]:
    sections = _sections(outline, schema)
    if schema.key and not schema.owner and all(schema.key not in section.fields.values() for section in sections):
        _number_by_headings(sections, outline, schema.key)
    parts = [part for section in sections for part in parts_of(section)]
    by_table = digits_of_tables(cell.text for _, cell in outline.lone_lines)
    for part in parts:
        position = outline.position(part.section.grid, part.section.top)
        part.problem, part.appendix = outline.problems.number_over(position), outline.appendices.cell_over(position)
        has_short_numbers = part.identity and all(len(key) <= 2 for key in part.all_keys)
        if has_short_numbers and not part.digit and not schema.owner:
            part.digit = _digit_by_text(part, outline, by_table)
    return parts
