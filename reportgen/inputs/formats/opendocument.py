"""The tables of an OpenDocument file. It is parsed as a stream, since its rows and cells may repeat a million times."""

import re
from collections.abc import Iterator
from typing import Any

from reportgen.inputs.formats.archive import Archive
from reportgen.inputs.formats.grid import Budget, Grid, raised, typed_out
from reportgen.inputs.nodes import Stored
from reportgen.inputs.values.numbers import parse_number

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)
_SIGNS = {_TEXT + "s": " ", _TEXT + "tab": "\n", _TEXT + "line-break": "\n"}


def _text(element: Any, superscripts: set[str]) -> str:
    inner = "".join(_text(child, superscripts) + (child.tail or "") for child in element)
    text = _SIGNS.get(element.tag) or (element.text or "") + inner
    return raised(text) if element.get(_TEXT + "style-name") in superscripts else text


def _content(cell: Any, superscripts: set[str]) -> tuple[str, Stored]:
    text = "\n".join(_text(paragraph, superscripts) for paragraph in cell.findall(_TEXT + "p"))
    kind = cell.get(_OFFICE + "value-type")
    if kind in ("date", "time"):
        return text or "дата", Stored.DATE
    if kind not in ("float", "percentage") or text.startswith(("#", "Err:")):
        return ("=…", Stored.FORMULA) if cell.get(_TABLE + "formula") and not kind else (text, Stored.TEXT)
    value, seen = float(cell.get(_OFFICE + "value")), parse_number(text)
    return typed_out(value, kind == "percentage", text.startswith("+"), seen.unit if seen else ""), Stored.NUMBER


def _count(element: Any, name: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{name}", 1)))


def _read_row(grid: Grid, row: int, element: Any, superscripts: set[str]) -> None:
    column = 0
    for cell in element:
        text, stored = _content(cell, superscripts)
        repeats = _count(cell, "columns-repeated")
        if text.strip() and cell.tag == _TABLE + "table-cell":
            lines = _count(element, "rows-repeated")
            grid.budget.spend(lines * repeats - 1)
            for index in range(lines * repeats):
                grid.put(row + index // repeats, column + index % repeats, text, stored)
            grid.merge(row, column, _count(cell, "rows-spanned"), _count(cell, "columns-spanned"))
        column += repeats


def read_opendocument(archive: Archive) -> Iterator[Grid]:
    budget, superscripts, hidden = Budget(archive.place), set[str](), set[str]()
    grid, row = Grid(budget), 0
    for event, element in archive.elements("content.xml", _STYLE + "style", _TABLE + "table", _TABLE + "table-row"):
        if element.tag == _TABLE + "table":
            if event == "start":
                grid, row = Grid(budget, f"лист «{element.get(_TABLE + 'name', '')}»", lettered=True), 0
            elif element.get(_TABLE + "style-name") not in hidden:
                yield grid
        elif event == "end" and element.tag == _STYLE + "style":
            if any(re.match("super|[1-9]", part.get(_STYLE + "text-position", "")) for part in element):
                superscripts.add(element.get(_STYLE + "name"))
            if any(part.get(_TABLE + "display") == "false" for part in element):
                hidden.add(element.get(_STYLE + "name"))
        elif event == "end":
            _read_row(grid, row, element, superscripts)
            row += _count(element, "rows-repeated")
            element.clear()
