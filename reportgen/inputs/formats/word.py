"""The tables of a Word document. It is parsed as a stream: python-docx holds the whole of it, and drops equations."""

from collections.abc import Iterator
from typing import Any

from reportgen.inputs.formats.archive import Archive
from reportgen.inputs.formats.grid import Budget, Grid, raised

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_SIGNS = {_W + "noBreakHyphen": "-", _W + "br": "\n", _W + "tab": "\n", _W + "cr": "\n"}
_SYMBOL_FONT = str.maketrans("Ddhlnrzx\xd7\xb4", "Δδηλνρζξ·×")


def _setting(element: Any, path: str, default: str = "") -> str:
    """The `w:val` of a property; one that is present without it reads as `on`."""
    found = element.find("/".join(_W + step for step in path.split("/")))
    return default if found is None else str(found.get(_W + "val", "on"))


def _is_struck(run: Any) -> bool:
    return any(_setting(run, f"rPr/{name}") in ("on", "1", "true") for name in ("vanish", "strike", "dstrike"))


def _text(element: Any) -> str:
    if element.tag in (_W + "t", _M + "t"):
        return element.text or ""
    if element.tag == _W + "sym":
        return chr(int(element.get(_W + "char"), 16) & 0xFF).translate(_SYMBOL_FONT)
    if element.tag in (_W + "del", _W + "moveFrom", _W + "pPr") or (element.tag == _W + "r" and _is_struck(element)):
        return ""
    text = _SIGNS.get(element.tag) or "".join(map(_text, element))
    if element.tag == _M + "sup" or _setting(element, "rPr/vertAlign") == "superscript":
        return raised(text)
    if element.tag == _M + "den":
        return f"/{text}"
    return f"{text}\n" if element.tag == _W + "p" else text


def _read_row(grid: Grid, row: int, element: Any) -> None:
    column = int(_setting(element, "trPr/gridBefore", "0"))
    for cell in (*element.findall(_W + "tc"), *element.findall(f"{_W}sdt/{_W}sdtContent/{_W}tc")):
        width = int(_setting(cell, "tcPr/gridSpan", "1"))
        if _setting(cell, "tcPr/vMerge") in ("on", "continue"):
            grid.merge(row - 1, column, 2, width)
        else:
            grid.put(row, column, _text(cell))
            grid.merge(row, column, 1, width)
        column += width


def read_word(archive: Archive) -> Iterator[Grid]:
    """A table inside another is a table of its own."""
    budget, count = Budget(archive.place), 0
    opened: list[tuple[Grid, int]] = []
    for event, element in archive.elements("word/document.xml", _W + "tbl", _W + "tr"):
        if element.tag == _W + "tbl" and event == "start":
            count += 1
            opened.append((Grid(budget, f"таблица {count}"), 0))
        elif element.tag == _W + "tbl":
            yield opened.pop()[0]
        elif event == "end":
            grid, row = opened.pop()
            if not _setting(element, "trPr/del"):
                _read_row(grid, row, element)
            opened.append((grid, row + 1))
            element.clear()
