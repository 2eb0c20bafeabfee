"""A user's file to its records, whatever its format."""

from dataclasses import dataclass
from pathlib import Path

from reportgen.inputs.fields import Schema
from reportgen.inputs.nodes import Place, Record
from reportgen.inputs.text import decode, read_bytes
from reportgen.inputs.yaml_file import parse_yaml


@dataclass(frozen=True)
class Contents:
    """A file's records, and what the user should know about how it was read."""

    records: tuple[Record, ...]
    notices: tuple[str, ...] = ()


def read_records(path: Path, schema: Schema) -> Contents:
    place = Place(str(path))
    node = parse_yaml(decode(read_bytes(path), place), place.file)
    if not isinstance(node, Record):
        raise place.error("ожидались строки вида «имя: значение».")
    return Contents((Record(node.entries, place),))
