"""A Word document. It is parsed as a stream: python-docx holds the whole of it, and drops equations."""

import re
from collections.abc import Iterator
from itertools import count, pairwise
from xml.etree.ElementTree import Element

from reportgen.inputs.formats.archive import Archive
from reportgen.inputs.formats.grid import Content, Grid
from reportgen.inputs.formats.rich_text import PLAIN, Charset, Font, RichText, charset_of, is_white

_SIGNS = {"noBreakHyphen": "-", "br": "\n", "tab": "\n", "cr": "\n"}
_NOT_SHOWN = {"del", "moveFrom", "pPr", "rPr", "tcPr", "sdtPr", "Fallback", "tbl"}  # an inner table is read by itself
_PICTURES = {"object", "drawing", "pict"}
_CONTINUES = ("on", "continue")
_NOTES = {"footnote": "сноска", "endnote": "сноска", "comment": "примечание на полях"}
_REFERENCES = {f"{kind}Reference": kind for kind in _NOTES}
_ON = ("on", "1", "true")
_INDEX_OFFSET = 4  # half-points off the baseline from which text reads as an index
_LEVELS = 9
# What an equation (Office Math) draws before a part, or between its `e` children, but does not keep as text.
_MATH_BEFORE = {"den": "/", "rad": "√", "nary": "∫", "lim": "_", "sPre": "_", "mr": "\n"}
_MATH_BETWEEN = {"d": "|", "mr": "\n", "eqArr": "\n", "oMathPara": "\n"}
_MATH_DECORATIONS = {"acc", "bar", "groupChr", "phant"}  # on a digit they change the number: 0,3 with a bar is 1/3
Settings = dict[str, str]


def _setting(element: Element | None, path: str, default: str = "") -> str:
    """The `val` of a property; one that is present without it reads as `on`."""
    found = None if element is None else element.find(path)
    return default if found is None else found.get("val", "on")


def _own_settings(holder: Element) -> Settings:
    """The font and numbering properties set directly on a run, a paragraph or a style."""
    properties = *holder.iterfind("rPr/*"), *holder.iterfind("pPr/numPr/*")
    settings = {entry.tag: entry.get("val", "on") for entry in properties if entry.tag != "rFonts"}
    for fonts in holder.iterfind("rPr/rFonts"):
        if name := fonts.get("ascii") or fonts.get("asciiTheme"):
            settings["font"] = name
    return settings


class _Styles:
    def __init__(self, styles: Element) -> None:
        self._styles = {style.get("styleId", ""): style for style in styles.iter("style")}
        self._resolved: dict[str, Settings] = {}

    def _of_style(self, name: str) -> Settings:
        if name not in self._resolved:
            self._resolved[name] = {}  # a style may be based on itself
            if (style := self._styles.get(name)) is not None:
                self._resolved[name] = self._of_style(_setting(style, "basedOn")) | _own_settings(style)
        return self._resolved[name]

    def of_paragraph(self, paragraph: Element) -> Settings:
        if paragraph.find("pPr") is None:
            return {}
        return self._of_style(_setting(paragraph, "pPr/pStyle")) | _own_settings(paragraph)

    def font(self, run: Element, paragraph: Settings) -> Font:
        settings = paragraph
        if run.find("rPr") is not None:
            settings = paragraph | self._of_style(_setting(run, "rPr/rStyle")) | _own_settings(run)
        position, alignment = settings.get("position", ""), settings.get("vertAlign")
        height = int(position) if position.removeprefix("-").isdecimal() else 0
        return Font(
            hidden=any(settings.get(name) in _ON for name in ("strike", "dstrike", "vanish")),
            superscript=alignment == "superscript" or height >= _INDEX_OFFSET,
            charset=charset_of(settings.get("font", "")),
            subscript=alignment == "subscript" or height <= -_INDEX_OFFSET,
            white=is_white(settings.get("color", "")),
        )


class _Numbering:
    """Counts numbered paragraphs in the order in which they are met."""

    def __init__(self, numbering: Element) -> None:
        self._lists = {entry.get("numId"): entry for entry in numbering.iterfind("num")}
        self._shapes = {entry.get("abstractNumId", ""): entry for entry in numbering.iterfind("abstractNum")}
        self._counts: dict[str, dict[int, int]] = {}  # lists of one shape share their count
        self._begun: set[tuple[str, int]] = set()

    def _level(self, entry: Element, depth: int) -> Element | None:
        own = entry.find(f"lvlOverride[@ilvl='{depth}']/lvl")
        shape = self._shapes.get(_setting(entry, "abstractNumId"))
        return own if own is not None or shape is None else shape.find(f"lvl[@ilvl='{depth}']")

    def next_number(self, paragraph: Settings) -> str:
        """Count a list paragraph and return its number; empty for a bullet, a letter or a Roman numeral."""
        name, depth = paragraph.get("numId", ""), min(int(paragraph.get("ilvl", 0)), _LEVELS)
        entry = self._lists.get(name)
        level = None if entry is None else self._level(entry, depth)
        if entry is None or level is None:
            return ""
        counts = self._counts.setdefault(_setting(entry, "abstractNumId"), {})
        restart = _setting(entry, f"lvlOverride[@ilvl='{depth}']/startOverride")
        if restart and (name, depth) not in self._begun:
            counts[depth] = int(restart)
        else:
            counts[depth] = counts[depth] + 1 if depth in counts else int(_setting(level, "start", "0"))
        self._begun.add((name, depth))
        for deeper in [other for other in counts if other > depth]:
            del counts[deeper]
        if not _setting(level, "numFmt", "decimal").startswith("decimal"):
            return ""
        text = re.sub(r"%(\d)", lambda match: str(counts.get(int(match[1]) - 1, 1)), _setting(level, "lvlText"))
        return text.strip("().")


def _indexed(font: Font, superscript: bool, subscript: bool) -> Font:
    return font._replace(superscript=font.superscript or superscript, subscript=font.subscript or subscript)


def _cells(row: Element) -> Iterator[Element]:
    """A row's cells in their order, whatever controls they are wrapped in."""
    for child in row:
        if child.tag == "tc":
            yield child
        else:
            yield from _cells(child)


class _Reader:
    def __init__(self, archive: Archive, main: str, content: Content) -> None:
        self.archive, self.content = archive, content
        self.styles = _Styles(archive.linked_tree(main, "styles"))
        self.numbering = _Numbering(archive.linked_tree(main, "numbering"))

    def _collect(self, element: Element, rich: RichText, paragraph: Settings, font: Font) -> None:
        tag = element.tag
        if tag == "t":
            rich.add(element.text, font)
        elif tag == "sym":
            code = int(element.get("char", "20"), 16)
            charset = charset_of(element.get("font", "Symbol"))
            is_picture = code >= 0xF000 and charset is Charset.TEXT
            rich.add(chr(code), font._replace(charset=Charset.DINGBATS if is_picture else charset))
        elif tag in _SIGNS:
            rich.add(_SIGNS[tag], font)
        elif tag in _REFERENCES:
            rich.marks.append(f"{_REFERENCES[tag]} {element.get('id')}")
        elif tag == "p":
            self._collect_paragraph(element, rich)
        elif tag in _PICTURES and element.find(".//txbxContent") is None:
            if not font.hidden:
                rich.add_object()
        elif tag == "r":
            own = _indexed(self.styles.font(element, paragraph), font.superscript, font.subscript)
            for child in element:
                self._collect(child, rich, paragraph, own)
        elif tag not in _NOT_SHOWN and element.find("sdtPr/showingPlcHdr") is None:
            self._collect_group(element, rich, paragraph, font)

    def _collect_group(self, element: Element, rich: RichText, paragraph: Settings, font: Font) -> None:
        """Add an element's children. A part of an equation is written on one line, with the signs that it draws."""
        tag, digits = element.tag, re.match(r"[-−+]?\d", element.findtext(".//t", ""))
        if digits and (tag in _MATH_DECORATIONS or element.find("borderBoxPr/*") is not None):
            rich.add_object()
        if tag == "sup" and digits and re.search(r"\d(?<!\b10)$", rich.text):  # 5² is a power, not a footnote's mark
            rich.add("^")
        font = _indexed(font, tag == "sup", tag == "sub")
        rich.add(_setting(element, "dPr/begChr", "(") if tag == "d" else _MATH_BEFORE.get(tag), font)
        for before, child in pairwise([element, *element]):
            if before.tag == child.tag and child.tag in ("e", "oMath") and before is not element:
                rich.add(_setting(element, "dPr/sepChr", _MATH_BETWEEN.get(tag, "")), font)
            self._collect(child, rich, paragraph, font)
        rich.add(_setting(element, "dPr/endChr", ")") if tag == "d" else "\n" * (tag in _MATH_BETWEEN), font)

    def _collect_paragraph(self, element: Element, rich: RichText) -> None:
        """Add a paragraph's text; if it has none, its automatic number."""
        settings, before = self.styles.of_paragraph(element), len(rich.runs)
        number = self.numbering.next_number(settings) if "numId" in settings else ""
        for child in element:
            self._collect(child, rich, settings, PLAIN)
        if not any(text.strip() for text, _ in rich.runs[before:]):
            mark = element.find("pPr")
            rich.add(number, PLAIN if mark is None else self.styles.font(mark, settings))
        rich.add("\n")

    def text_of(self, element: Element) -> RichText:
        rich = RichText()
        self._collect(element, rich, {}, PLAIN)
        return rich

    def _read_row(self, grid: Grid, row: int, element: Element) -> None:
        column = start = int(_setting(element, "trPr/gridBefore", "0"))
        for cell in _cells(element):
            width = int(_setting(cell, "tcPr/gridSpan", "1"))
            if _setting(cell, "tcPr/vMerge") in _CONTINUES:
                grid.merge(row - 1, column, 2, width)
            elif _setting(cell, "tcPr/hMerge") in _CONTINUES:
                grid.merge(row, start, 1, column + width - start)
            else:
                start = column
                grid.put_rich(row, column, self.text_of(cell))
                grid.merge(row, column, 1, width)
            column += width

    def read_body(self, main: str) -> None:
        opened: list[tuple[Grid, Iterator[int]]] = []  # each with its row numbers
        tables = paragraphs = fallbacks = 0
        for event, element in self.archive.events(main):
            starts = event == "start"
            if element.tag == "Fallback":  # a second copy of a text box, for old programs
                fallbacks += 1 if starts else -1
            elif fallbacks:
                continue
            elif element.tag == "tbl" and starts:
                tables += 1
                opened.append((self.content.add_grid(f"таблица {tables}"), count()))
            elif starts:
                continue
            elif element.tag == "tbl":
                opened.pop()
            elif element.tag == "tr" and opened:
                grid, row = opened[-1][0], next(opened[-1][1])
                if not _setting(element, "trPr/del"):
                    self._read_row(grid, row, element)
                element.clear()
            elif element.tag == "p" and not opened:
                paragraphs += 1
                self.content.add_paragraph(self.text_of(element), f"абзац {paragraphs}")
                element.clear()
            elif element.tag == "altChunk":
                cure = "Откройте файл в Word и сохраните заново."
                self.content.notices.append(f"{self.content.place}: вставленный в него документ не прочитан. {cure}")


def read_word(archive: Archive, main: str, content: Content) -> None:
    """Add the body, notes, comments, headers and footers to `content`. A nested table becomes a grid of its own."""
    reader = _Reader(archive, main, content)
    reader.read_body(main)
    for kind, name in _NOTES.items():
        for note in archive.linked_tree(main, f"{kind}s"):
            content.attach(reader.text_of(note), name, content.anchors.get(f"{kind} {note.get('id')}"))
    for part in archive.linked(main, "header", "footer"):
        content.attach(reader.text_of(archive.tree(part)), "колонтитул")
