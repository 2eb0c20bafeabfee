"""A user's file to its records."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.formats.assignments import ASSIGNED_NAME, looks_like_assignments, read_assignments
from reportgen.inputs.formats.delimited import has_header_line, read_delimited
from reportgen.inputs.formats.documents import read_document
from reportgen.inputs.formats.grid import Content, Paragraph
from reportgen.inputs.formats.text import decode, read_bytes
from reportgen.inputs.formats.yaml_file import parse_yaml
from reportgen.inputs.nodes import MAX_RECORDS, Cell, Contents, Items, Node, Place, Record, is_blank, too_many
from reportgen.inputs.values.fields import Schema
from reportgen.inputs.values.form import typed_values
from reportgen.inputs.values.numbers import THOUSANDS_OR_FRACTION, decimal_marks

_LISTS = {"variants", "варианты", "students", "студенты"}
_YAML_SUFFIXES = (".yaml", ".yml", ".json")
_YAML_LINE = re.compile(r"\s*(?:- +)?[^\s:;#][^:;\t]{0,60}:(?!.*=.*=)|\s*[\[{]|\s*- |---")
_ROW_OF_NUMBERS = re.compile(r"\d\W{1,9}\d+\W{1,9}\d+\W{1,9}\d")
_YAML_SHARE = 0.6  # of a text's first lines
_LONGEST_PROBLEM = 1000  # paragraphs and cells
_OPENING = 5000  # characters


def _yaml_records(node: Node, schema: Schema, place: Place) -> list[Record]:
    """One record; a list of them, perhaps under `variants` beside keys that all share; or records by number."""
    if isinstance(node, Items):
        return [record for item in node.nodes for record in _yaml_records(item, schema, item.place)]
    if isinstance(node, Cell):
        raise node.place.error("здесь нет имени. Пишите «имя: значение», по одному в строке.")
    lists = [value for name, value in node.entries if name.text.casefold() in _LISTS]
    if len(lists) == 1:
        shared = [entry for entry in node.entries if entry[1] is not lists[0]]
        return [_with_shared(record, shared, schema) for record in _yaml_records(lists[0], schema, place)]
    numbered = [
        (name, value) for name, value in node.entries if isinstance(value, Record) and not schema.find(name.text)
    ]
    if schema.key and len(numbered) == len(node.entries) > 0:
        key = schema.key.key
        return [Record(((Cell(key, name.place), name), *value.entries), name.place) for name, value in numbered]
    return [Record(node.entries, place)]


def _with_shared(record: Record, shared: list[tuple[Cell, Node]], schema: Schema) -> Record:
    own = {named.field for name, _ in record.entries if (named := schema.find(name.text))}
    kept = [entry for entry in shared if not (named := schema.find(entry[0].text)) or named.field not in own]
    return Record((*kept, *record.entries), record.place)


def _looks_like_yaml(text: str, schema: Schema, place: Place) -> bool:
    lines = [line for line in text[:_OPENING].splitlines() if line.strip() and not line.lstrip().startswith("#")]
    with_colons = sum(bool(_YAML_LINE.match(line)) for line in lines)
    return with_colons > _YAML_SHARE * len(lines) and not has_header_line(text, schema, place)


def _no_table(content: Content, schema: Schema) -> InputError:
    lines = (line for grid in content.grids if not grid.is_hidden for line in grid.rows.values())
    if any(schema.count_in(line) > 1 for line in lines):
        text = "под найденными заголовками нет данных. Каждой величине нужен свой столбец или строка с её именем."
    else:
        names = ", ".join(field.key for field in schema.fields if field.measure.units or not schema.numeric)
        text = f"не найдена таблица с заголовками. Назовите столбцы или строки: {names[:70].rpartition(',')[0]}…"
    return InputError("\n".join([f"{content.place}: {text}", *content.notices]))


def _texts(content: Content) -> Iterator[Cell]:
    """The paragraphs, and those cells that hold a problem's text."""
    for block in content.blocks:
        if isinstance(block, Paragraph):
            yield block.cell
        elif not block.is_hidden:
            cells = (cell for line in block.rows.values() for cell in line.values())
            yield from dict.fromkeys(cell for cell in cells if re.search(r"\d", cell.text))


def _from_problem_text(content: Content, schema: Schema) -> Contents | None:
    """The values in a document's text; None unless it gives most of what is required."""
    texts = list(_texts(content))
    if content.grids and (len(texts) > _LONGEST_PROBLEM or not any("=" in cell.text for cell in texts)):
        return None
    contents = read_assignments(texts, schema, content.place)
    given = {named.field for name, _ in contents.records[0].entries if (named := schema.meaning(name))}
    return contents if len(given) > len(schema.required) / 2 else None


def _from_document(content: Content, schema: Schema) -> Contents:
    """From its tables; where it has none of ours, from its text."""
    from reportgen.inputs.tables.outline import Outline
    from reportgen.inputs.tables.reading import read_tables
    from reportgen.inputs.tables.selecting import find_parts

    outline = Outline(content)
    parts = find_parts(outline, schema)
    has_our_table = any(part.fields & schema.required or not schema.required for part in parts)
    if not has_our_table and (contents := _from_problem_text(content, schema)):
        return contents
    if not parts:
        raise _no_table(content, schema)
    return read_tables(outline, parts, schema)


def _is_a_problem(text: str, schema: Schema, place: Place) -> bool:
    """Whether a text assigns most of the values with «=», whatever sentences follow, and holds no table."""
    lines = [line for line in text.split("\n") if not line.lstrip().startswith("#")]
    if len(lines) > _LONGEST_PROBLEM or "=" not in text:
        return False
    assigned = {named.field for name in ASSIGNED_NAME.findall("\n".join(lines)) if (named := schema.find_exactly(name))}
    if len(assigned) <= max(1, len(schema.required) / 2):
        return False
    others = [line for line in lines if "=" not in line]
    has_rows = any(map(_ROW_OF_NUMBERS.search, others))
    return not (has_rows and any(has_header_line(line, schema, place) for line in others))


def _from_text(text: str, schema: Schema, place: Place) -> Contents:
    is_named_yaml = place.file.lower().endswith(_YAML_SUFFIXES)
    is_a_problem = not is_named_yaml and _is_a_problem(text, schema, place)
    if is_named_yaml or (not is_a_problem and _looks_like_yaml(text, schema, place)):
        records = _yaml_records(parse_yaml(text, place.file), schema, place)
        return Contents(tuple(record for record in records if len(records) == 1 or not is_blank(record)))
    if is_a_problem or (looks_like_assignments(text) and not has_header_line(text, schema, place)):
        lines = (Cell(line, Place(place.file, f"строка {number}")) for number, line in enumerate(text.split("\n"), 1))
        return read_assignments(lines, schema, place)
    return _from_document(read_delimited(text, schema, place), schema)


def _with_decimal_marks(contents: Contents, schema: Schema) -> Contents:
    """Tell each record the decimal marks of the whole file, if any value is like «1,200» and so needs them."""
    values = (value for record in contents.records for _, value in record.entries)
    if not any(not isinstance(value, Cell) or THOUSANDS_OR_FRACTION.search(value.text) for value in values):
        return contents
    marks = decimal_marks(text for record in contents.records for text in typed_values(record, schema))
    return replace(contents, records=tuple(replace(record, decimal_marks=marks) for record in contents.records))


def records_in(data: bytes, schema: Schema, place: Place) -> Contents:
    """At least one record, or an `InputError`."""
    content = read_document(data, place)
    contents = _from_document(content, schema) if content else _from_text(decode(data, place), schema, place)
    if not contents.records:
        raise place.error("в файле нет данных. Впишите значения или укажите другой файл.")
    if len(contents.records) > MAX_RECORDS:
        raise too_many(place)
    return contents if schema.owner else _with_decimal_marks(contents, schema)  # each student has their own habit


def read_records(path: Path, schema: Schema) -> Contents:
    return records_in(read_bytes(path), schema, Place(str(path)))
