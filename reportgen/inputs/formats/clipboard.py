"""Mending a table whose lines the clipboard has broken. Every line keeps its number, for the messages."""

import re
from collections.abc import Sequence

from reportgen.inputs.nodes import Cell, Place
from reportgen.inputs.values.fields import Schema
from reportgen.inputs.values.units import is_unit

_FIRST_ROW = re.compile(r"^[ \t]*\d+(?:[ \t]+\d|\t| *$)", re.MULTILINE)
_ONE_VALUE = re.compile(r"\S*(?: \S+)?")  # perhaps with its unit
_LONGEST_HEADER = 2000  # characters
_FEWEST_NAMES = 4


def _names_in(cells: Sequence[str], schema: Schema) -> int:
    return schema.count_in({position: Cell(text.strip(), Place("")) for position, text in enumerate(cells)})


def _with_header_joined(head: list[str], body: list[str], schema: Schema) -> list[str] | None:
    """Word breaks the line wherever a cell has two. Together those lines have just the cells of a row."""
    for start in range(len(head) - 1):
        cells = " ".join(head[start:]).split("\t")
        if len(cells) != len(body[0].split("\t")):
            continue
        if _names_in(cells, schema) > max(_names_in(line.split("\t"), schema) for line in head[start:]):
            return [*head[:start], *[""] * (len(head) - start - 1), "\t".join(cells), *body]
    return None


def _with_rows_gathered(head: list[str], body: list[str], schema: Schema) -> list[str] | None:
    """Some viewers give each cell a line. Unless they make whole rows, one was lost, and nothing is done."""
    names: list[str] = []
    for line in filter(None, map(str.strip, head)):
        names.append(f"{names.pop()} {line}" if names and line != "m" and is_unit(line) else line)
    if _names_in(names, schema) < _FEWEST_NAMES or len(body) % len(names):
        return None
    if not all(_ONE_VALUE.fullmatch(line.strip()) for line in body):
        return None
    lines = [*[""] * (len(head) - 1), "\t".join(names)]
    for start in range(0, len(body), len(names)):
        lines += ["\t".join(body[start : start + len(names)]), *[""] * (len(names) - 1)]
    return lines


def _mended_lines(head: list[str], body: list[str], schema: Schema) -> list[str] | None:
    if "\t" in body[0]:
        return _with_header_joined(head, body, schema)
    if any("\t" in line for line in body):
        return None
    if _names_in(head[-1].split("\t"), schema) >= _FEWEST_NAMES:  # the header was copied, and the rows typed
        return [*(line.replace("\t", " ") for line in head), *body]
    return _with_rows_gathered(head, body, schema)


def mended(text: str, schema: Schema) -> str:
    """Any other text stays as it is."""
    first_row = _FIRST_ROW.search(text)
    if first_row is None or not 0 < first_row.start() < _LONGEST_HEADER or '"' in text[: first_row.start()]:
        return text
    head, body = text[: first_row.start() - 1].split("\n"), text[first_row.start() :].rstrip("\n").split("\n")
    lines = _mended_lines(head, body, schema)
    return "\n".join(lines) if lines else text
