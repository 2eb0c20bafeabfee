"""A Word document. It is parsed as a stream: python-docx holds the whole of it, and drops equations."""

from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from reportgen.inputs.formats.archive import Archive
from reportgen.inputs.formats.grid import Content, Grid
from reportgen.inputs.formats.seen import PLAIN, Look, Seen
from reportgen.inputs.formats.word_styles import Numbering, Settings, Styles, setting

_SIGNS = {"noBreakHyphen": "-", "br": "\n", "tab": "\n", "cr": "\n"}
_NOT_SHOWN = {"del", "moveFrom", "pPr", "rPr", "tcPr", "sdtPr", "Fallback", "tbl"}  # an inner table is read by itself
_PICTURES = {"object", "drawing", "pict"}
_CONTINUES = ("on", "continue")
_NOTES = {"footnote": "сноска", "endnote": "сноска", "comment": "примечание на полях"}
_REFERENCES = {f"{kind}Reference": kind for kind in _NOTES}


def _cells(row: Element) -> Iterator[Element]:
    """A row's cells in their order, whatever controls they are wrapped in."""
    for child in row:
        if child.tag == "tc":
            yield child
        else:
            yield from _cells(child)


@dataclass
class _OpenTable:
    grid: Grid
    row: int = 0


class _Reader:
    def __init__(self, archive: Archive, main: str, content: Content) -> None:
        self.archive, self.content = archive, content
        self.styles = Styles(archive.linked_tree(main, "styles"))
        self.numbering = Numbering(archive.linked_tree(main, "numbering"))

    def _gather(self, element: Element, seen: Seen, paragraph: Settings, look: Look) -> None:
        tag = element.tag
        if tag == "t":
            seen.add(element.text, look)
        elif tag == "sym":
            code = int(element.get("char", "20"), 16)
            seen.add(chr(0xF000 | code if code < 0x100 else code), look)
        elif tag in _SIGNS:
            seen.add(_SIGNS[tag], look)
        elif tag in _REFERENCES:
            seen.marks.append(f"{_REFERENCES[tag]} {element.get('id')}")
        elif tag == "p":
            self._gather_paragraph(element, seen)
        elif tag in _PICTURES and element.find(".//txbxContent") is None:
            if not look.unseen:
                seen.add_object()
        elif tag not in _NOT_SHOWN and element.find("sdtPr/showingPlcHdr") is None:
            if tag == "r":
                own = self.styles.look(element, paragraph)
                look = own._replace(raised=own.raised or look.raised, lowered=own.lowered or look.lowered)
            elif tag == "sup":  # this and the next three are parts of an equation
                look = look._replace(raised=True)
            elif tag == "sub":
                look = look._replace(lowered=True)
            seen.add({"den": "/", "rad": "√"}.get(tag), look)
            for child in element:
                self._gather(child, seen, paragraph, look)

    def _gather_paragraph(self, element: Element, seen: Seen) -> None:
        """Its automatic number counts where it is all that the paragraph shows."""
        settings, before = self.styles.of_paragraph(element), len(seen.runs)
        number = self.numbering.next_number(settings) if "numId" in settings else ""
        for child in element:
            self._gather(child, seen, settings, PLAIN)
        if not any(text.strip() for text, _ in seen.runs[before:]):
            mark = element.find("pPr")
            seen.add(number, PLAIN if mark is None else self.styles.look(mark, settings))
        seen.add("\n")

    def seen(self, element: Element) -> Seen:
        seen = Seen()
        self._gather(element, seen, {}, PLAIN)
        return seen

    def _read_row(self, grid: Grid, row: int, element: Element) -> None:
        column = start = int(setting(element, "trPr/gridBefore", "0"))
        for cell in _cells(element):
            width = int(setting(cell, "tcPr/gridSpan", "1"))
            if setting(cell, "tcPr/vMerge") in _CONTINUES:
                grid.merge(row - 1, column, 2, width)
            elif setting(cell, "tcPr/hMerge") in _CONTINUES:
                grid.merge(row, start, 1, column + width - start)
            else:
                start = column
                grid.put_seen(row, column, self.seen(cell))
                grid.merge(row, column, 1, width)
            column += width

    def read_body(self, main: str) -> None:
        opened: list[_OpenTable] = []
        tables = paragraphs = fallbacks = 0
        for event, element in self.archive.events(main):
            starts = event == "start"
            if element.tag == "Fallback":  # a second copy of a text box, for old programs
                fallbacks += 1 if starts else -1
            elif fallbacks:
                continue
            elif element.tag == "tbl" and starts:
                tables += 1
                opened.append(_OpenTable(self.content.add_grid(f"таблица {tables}")))
            elif starts:
                continue
            elif element.tag == "tbl":
                opened.pop()
            elif element.tag == "tr" and opened:
                if not setting(element, "trPr/del"):
                    self._read_row(opened[-1].grid, opened[-1].row, element)
                opened[-1].row += 1
                element.clear()
            elif element.tag == "p" and not opened:
                paragraphs += 1
                self.content.add_paragraph(self.seen(element), f"абзац {paragraphs}")
                element.clear()
            elif element.tag == "altChunk":
                cure = "Откройте файл в Word и сохраните заново."
                self.content.notices.append(f"{self.content.place}: вставленный в него документ не прочитан. {cure}")


def read_word(archive: Archive, main: str, content: Content) -> None:
    """A table inside another is a table of its own."""
    reader = _Reader(archive, main, content)
    reader.read_body(main)
    for kind, name in _NOTES.items():
        for note in archive.linked_tree(main, f"{kind}s"):
            content.attach(reader.seen(note), name, content.anchors.get(f"{kind} {note.get('id')}"))
    for part in archive.linked(main, "header", "footer"):
        content.attach(reader.seen(archive.tree(part)), "колонтитул")
