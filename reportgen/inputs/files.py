"""A user's file to its records. The format is told by the contents, since a file's suffix often lies."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from reportgen.inputs.formats.assignments import looks_like_assignments, read_assignments
from reportgen.inputs.formats.grid import Grid
from reportgen.inputs.formats.text import decode, read_bytes
from reportgen.inputs.formats.yaml_file import parse_yaml
from reportgen.inputs.nodes import MAX_RECORDS, Cell, Items, Node, Place, Record, is_blank, skipped_notice, too_many
from reportgen.inputs.values.fields import Schema

_LISTS = {"variants", "варианты", "students", "студенты"}
_YAML_LINE = re.compile(r"\s*(?:- +)?[^\s:;#][^:;\t]{0,60}:|\s*[\[{]|\s*- |---")
_FOREIGN = {
    b"%PDF": "это PDF. Скопируйте таблицу из него в Блокнот или Excel и сохраните.",
    b"{\\rtf": "это документ RTF. Сохраните его в Word как DOCX.",
    b"<": "это веб-страница или XML. Откройте файл в Excel и сохраните как XLSX.",
}
_MAX_NOTICES = 12


@dataclass(frozen=True)
class Contents:
    """A file's records, and what the user should know about how it was read."""

    records: tuple[Record, ...]
    notices: tuple[str, ...] = ()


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


def _is_yaml(text: str, path: Path) -> bool:
    if path.suffix.lower() in (".yaml", ".yml", ".json"):
        return True
    lines = [line for line in text[:5000].splitlines() if line.strip() and not line.lstrip().startswith("#")]
    return sum(bool(_YAML_LINE.match(line)) for line in lines) > 0.6 * len(lines)


def _office_grids(data: bytes, place: Place) -> list[Grid]:
    from reportgen.inputs.formats import archive, excel, opendocument, word

    with archive.damage_reported(place):
        if not data.startswith(b"PK"):
            if "WordDocument".encode("utf-16-le") in data:
                raise place.error("это документ старого Word (DOC). Сохраните его как DOCX.")
            return list(excel.read_xls(data, place))
        zipped = archive.Archive(data, place)
        if "word/document.xml" in zipped.names:
            return list(word.read_word(zipped))
        if "content.xml" in zipped.names:
            return list(opendocument.read_opendocument(zipped))
        if "xl/workbook.xml" in zipped.names:
            return list(excel.read_xlsx(data, zipped))
    raise place.error("это архив или книга в неподдерживаемом формате. Распакуйте его или сохраните таблицу как XLSX.")


def _table_contents(grids: Iterable[Grid], schema: Schema, place: Place) -> Contents:
    """The records of the table that shows the most names, and of every other that is much like it."""
    from reportgen.inputs.tables.table import Table

    tables = [Table.of(grid, schema) for grid in grids if grid.rows]
    best = max((table.score for table in tables), default=0)
    if not best:
        names = ", ".join(field.key for field in schema.fields if field.measure.units or not schema.numeric)
        raise place.error(
            f"не найдена таблица с заголовками. Назовите столбцы или строки: {names[:70].rpartition(',')[0]}…"
        )
    chosen: list[Table] = []
    notices = []
    for table in tables:
        grid = table.view.grid
        if table.score > 0.7 * best:
            chosen.append(table)
        elif not (chosen and not grid.lettered and chosen[-1].continue_with(grid)) and table.score > 2:
            notices.append(f"{grid.place()}: здесь есть лишь часть нужных заголовков; эти данные не прочитаны.")
    records = [record for table in chosen for record in table.records()]
    notices += dict.fromkeys(notice for table in chosen for notice in table.notices)
    if len(notices) > _MAX_NOTICES:
        notices[_MAX_NOTICES:] = [f"{place}: подобных замечаний ещё {len(notices) - _MAX_NOTICES}."]
    return Contents(tuple(records), tuple(notices))


def _read(path: Path, schema: Schema, place: Place) -> Contents:
    data = read_bytes(path)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _table_contents(_office_grids(data, place), schema, place)
    for start, cure in _FOREIGN.items():
        if data.removeprefix(b"\xef\xbb\xbf").startswith(start) and not data.startswith(b"<<"):
            raise place.error(cure)
    text = decode(data, place)
    if _is_yaml(text, path):
        records = _yaml_records(parse_yaml(text, place.file), schema, place)
        return Contents(tuple(record for record in records if len(records) == 1 or not is_blank(record)))
    if looks_like_assignments(text):
        record, skipped = read_assignments(text, place.file)
        return Contents((record,), tuple(map(skipped_notice, skipped[:_MAX_NOTICES])))
    from reportgen.inputs.formats.delimited import read_delimited

    return _table_contents([read_delimited(text, schema, place)], schema, place)


def read_records(path: Path, schema: Schema) -> Contents:
    """At least one record, or an `InputError`."""
    place = Place(str(path))
    contents = _read(path, schema, place)
    if not contents.records:
        raise place.error(
            "под найденными заголовками нет данных. Каждой величине нужен свой столбец или строка с её именем."
        )
    if len(contents.records) > MAX_RECORDS:
        raise too_many(place)
    return contents
