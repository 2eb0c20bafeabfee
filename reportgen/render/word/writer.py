"""The document's blocks in Word's styles, and the package around them."""

import io
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any
from xml.etree.ElementTree import Element

import docx
from docx.shared import Pt

from reportgen.drawing.png import to_png
from reportgen.render.document.model import Document, classes
from reportgen.render.files import without_dates
from reportgen.render.layout.tables import cut_tables
from reportgen.render.pdf.engines import load
from reportgen.render.style import REPORT
from reportgen.render.word.omml import to_omml
from reportgen.render.word.pages import set_pages
from reportgen.render.word.styles import set_styles
from reportgen.render.word.tables import numbered_formula, table
from reportgen.render.word.text import (
    FIELD_END,
    HAIRLINE,
    TAB,
    Text,
    field_of,
    field_start,
    paragraph,
    parsed,
    run,
    spacer,
    twips,
)
from reportgen.render.word.title_page import title_page

_DPI = 300
_STYLES = {"where": "Where", "caution": "Caution", "note": "Note", "legend": "Legend", "li": "ListBullet"}
_KEPT_AT_THE_END = 3  # blocks
_KEEPING = {"p": "lead", "div": "leading"}


def _keep_endings(main: Element) -> None:
    """Tie the last blocks of each section together, so that no page holds just one line or formula."""
    starts = [index for index, node in enumerate(main) if node.tag == "h1"]
    for start, stop in pairwise([*starts, len(main)]):
        for node in main[start:stop][-_KEPT_AT_THE_END:-1]:
            if node.tag in _KEEPING:
                node.set("class", " ".join([*classes(node), _KEEPING[node.tag]]))


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document, self.style, self.text = document, document.style, Text()
        self.width = twips(self.style.text_width)
        self.package: Any = docx.Document()
        self._has_own_rules = self.style != REPORT
        self._pictures: list[Any] = []
        self._first_anchor = next((heading.anchor for heading in document.outline.headings), None)
        left = twips(self.style.in_word().blocks["where"].left)
        self._hanging = f'w:left="{left}" w:hanging="{left}"'

    def _title_page(self, node: Element) -> Iterator[str]:
        yield from title_page(node, self.style)
        if self.document.frame:
            yield spacer(HAIRLINE, sectPr="")

    def _task_page(self, node: Element) -> Iterator[str]:
        heading, *lines = node
        yield paragraph("TOCHeading", self.text.runs(heading))
        yield from self._blocks(lines)

    def _contents(self, node: Element) -> Iterator[str]:
        """The page numbers are fields, filled in beforehand: in Protected View Word never offers to update them."""
        heading, *lines = node
        yield paragraph("TOCHeading", self.text.runs(heading))
        typst = load("typst")
        pages = typst.heading_pages(self.document) if typst else [""] * len(lines)
        for line, page in zip(lines, pages, strict=True):
            name = self.text.name(line[0].attrib["href"][1:])
            entry = run(line[0].text) + TAB + field_of(f"PAGEREF {name} \\h", str(page))
            entry = f'<w:hyperlink w:anchor="{name}">{entry}</w:hyperlink>'
            start = field_start('TOC \\o "1-2" \\h \\z') * (line is lines[0])
            yield paragraph(f"TOC{line.attrib['class'][-1]}", start + entry + FIELD_END * (line is lines[-1]))

    def _heading(self, node: Element) -> str:
        centred = "unnumbered" in classes(node)
        content = self.text.runs(node, {"caps"} if centred else set())
        if anchor := node.get("id"):
            content = self.text.bookmarked(anchor, content)
        place = {"ind": 'w:firstLine="0"', "jc": 'w:val="center"'} if centred else {}
        if self.style.sections_run_on and anchor and anchor == self._first_anchor:
            place |= {"pageBreakBefore": "", "spacing": 'w:before="0"'}
        return paragraph(f"Heading{node.tag[1]}", content, **place)

    def _equation(self, node: Element) -> Iterator[str]:
        *first, last = (f"<m:oMathPara>{to_omml(line, self.style.size)}</m:oMathPara>" for line in node.iter("math"))
        keep = "" if "leading" in classes(node) else None
        lines = [
            *(paragraph("Formula", line, keepNext="") for line in first),
            paragraph("Formula", last, keepNext=keep),
        ]
        if number := node.findtext("span"):
            label = paragraph("Formula", run(number), keepNext=keep, jc='w:val="right"')
            yield numbered_formula("".join(lines), label, self.width, keep if self._has_own_rules else None)
        else:
            yield from lines

    def _figure(self, node: Element) -> Iterator[str]:
        figure = self.document.outline.figures[node.attrib["id"].removeprefix("figure-")]
        picture = self.package.part.new_pic_inline(io.BytesIO(to_png(figure, _DPI)), Pt(figure.size[0]), None)
        picture.attrib.update({"distL": "0", "distR": "0"})  # or LibreOffice pushes it into the right margin
        self._pictures.append(picture)
        picture.docPr.id, picture.docPr.name = len(self._pictures), f"Рисунок {len(self._pictures)}"
        picture.docPr.set("descr", node[0][0].attrib["aria-label"])
        yield paragraph("Figure", "<w:r><w:drawing/></w:r>")
        yield from (self._paragraph(legend, None) for legend in node.findall("p"))
        yield paragraph("Caption", self.text.caption(node[-1], node.get("id")))

    def _table(self, node: Element) -> Iterator[str]:
        kinds, bands = classes(node), list(node.iter("table"))
        caption = self.text.caption(node[0], node.get("id"))
        yield paragraph("TableCaption", caption, pageBreakBefore="" if "fresh" in kinds else None)
        for band in bands:
            if band is not bands[0]:
                yield paragraph("Spacer", "", keepNext="")
            yield table(band, kinds, self.text, self.style, keeps_with_next=band is not bands[-1])

    def _paragraph(self, node: Element, before: Element | None) -> str:
        kinds = [node.tag, *classes(node)]
        style = next((_STYLES[kind] for kind in kinds if kind in _STYLES), "BodyText")
        indent = 'w:firstLine="0"' if "flush" in kinds else self._hanging if "first" in kinds else None
        gap = 'w:before="240"' if before is not None and "table" in classes(before) else None
        return paragraph(style, self.text.runs(node), keepNext="" if "lead" in kinds else None, spacing=gap, ind=indent)

    def _blocks(self, parent: Element | list[Element]) -> Iterator[str]:
        for before, node in zip([None, *parent], parent, strict=False):
            if node.tag in ("p", "li"):
                yield self._paragraph(node, before)
            elif node.tag in ("h1", "h2"):
                yield self._heading(node)
            elif "equation" in classes(node):
                yield from self._equation(node)
            elif "table" in classes(node):
                yield from self._table(node)
            elif "task" in classes(node):
                yield from self._task_page(node)
            else:
                parts = {"header": self._title_page, "nav": self._contents, "figure": self._figure}
                yield from parts.get(node.tag, self._blocks)(node)

    def _set_up(self) -> None:
        package, about = self.package, self.package.core_properties
        set_styles(package, self.style)
        # The blank package that python-docx starts from has a picture of itself, and a second copy of its styles.
        for relationships in (package.part.rels, package.part.package.rels):
            for key in [key for key, link in relationships.items() if link.reltype.endswith(("thumbnail", "Effects"))]:
                del relationships[key]
        about.title, about.language, about.author, about.comments = self.document.title[:255], "ru-RU", "", ""

    def write(self) -> bytes:
        self._set_up()
        body = self.package.element.body
        tree = self.document.tree()
        flow = replace(self.style.in_word(), sections_run_on=not self.style.sections_start_pages)
        cut_tables(tree, self.document, flow)
        if self._has_own_rules and self.style.sections_start_pages:
            _keep_endings(next(tree.iter("main"), tree))
        body[:0] = parsed("".join(self._blocks(tree)))
        for place, picture in zip(body.xpath(".//w:drawing"), self._pictures, strict=True):
            place.append(picture)
        set_pages(self.package, self.style, self.document.frame)
        buffer = io.BytesIO()
        self.package.save(buffer)
        return without_dates(buffer.getvalue())


def to_docx(document: Document) -> bytes:
    return _Writer(document).write()
