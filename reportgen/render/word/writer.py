"""The document's blocks in Word's styles, and the package around them."""

import io
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt

from reportgen.drawing.png import to_png
from reportgen.render.document.model import Document, classes
from reportgen.render.files import without_dates
from reportgen.render.pdf.engines import load
from reportgen.render.pdf.flow import cut_tables
from reportgen.render.pdf.heights import WORD
from reportgen.render.pdf.title_page import LEADING, fit_title
from reportgen.render.word.omml import to_omml
from reportgen.render.word.tables import numbered_formula, table
from reportgen.render.word.text import FIELD_END, TAB, Text, field_of, field_start, paragraph, run
from reportgen.resources import TEMPLATES

_DPI = 300
_STYLES = {"where": "Where", "caution": "Caution", "note": "Note", "legend": "Legend", "li": "ListBullet"}
_TITLE_STYLES = {"hint": "TitleHint", "kind": "Subtitle", "topic": "Title", "people": "TitlePeople"}
_HAIRLINE = 'w:line="20" w:lineRule="exact"'
_AT_THE_FOOT = 'w:w="9354" w:wrap="around" w:vAnchor="margin" w:hAnchor="margin" w:xAlign="center" w:yAlign="bottom"'


def _parsed(xml: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w', 'm')}>{xml}</w:body>"))


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document, self.text = document, Text()
        self.package: Any = docx.Document()
        self._pictures: list[Any] = []

    def _title_page(self, node: Element) -> Iterator[str]:
        """Lines have exact heights, so that the page is filled as `fit_title` reckons."""
        *blocks, _ = fitted = fit_title(node, WORD)
        bottom = below = 0.0
        for part, block in zip(node, fitted, strict=True):
            frame = None if block in blocks else _AT_THE_FOOT
            gap = 0.0 if frame else block.top - bottom
            for line in block.lines:
                style = _TITLE_STYLES.get(line.node.get("class", part.attrib["class"]), "TitlePage")
                before, pitch = max(gap + below + line.above, 0), LEADING * line.size
                spacing = f'w:before="{20 * before:.0f}" w:line="{20 * pitch:.0f}" w:lineRule="exact"'
                text = run("".join(line.node.itertext()), size=line.size)
                yield paragraph(style, text, spacing=spacing, framePr=frame)
                gap, below = 0.0, line.below
            bottom = block.top + block.height
        yield paragraph("Spacer", "", spacing=_HAIRLINE)  # a frame stands on the page of the paragraph after it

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
        content = self.text.bookmarked(node.attrib["id"], self.text.runs(node, {"caps"} if centred else set()))
        place = {"ind": 'w:firstLine="0"', "jc": 'w:val="center"'} if centred else {}
        return paragraph(f"Heading{node.tag[1]}", content, **place)

    def _equation(self, node: Element) -> Iterator[str]:
        *first, last = (f"<m:oMathPara>{to_omml(line)}</m:oMathPara>" for line in node.iter("math"))
        keep = "" if "leading" in classes(node) else None
        lines = [
            *(paragraph("Formula", line, keepNext="") for line in first),
            paragraph("Formula", last, keepNext=keep),
        ]
        if number := node.findtext("span"):
            yield numbered_formula("".join(lines), paragraph("Formula", run(number), keepNext=keep, jc='w:val="right"'))
        else:
            yield from lines

    def _figure(self, node: Element) -> Iterator[str]:
        figure = self.document.outline.figures[node.attrib["id"].removeprefix("figure-")]
        picture = self.package.part.new_pic_inline(io.BytesIO(to_png(figure, _DPI)), Pt(figure.width), None)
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
            yield table(band, kinds, self.text, holds_on=band is not bands[-1])

    def _paragraph(self, node: Element, before: Element | None) -> str:
        kinds = [node.tag, *classes(node)]
        style = next((_STYLES[kind] for kind in kinds if kind in _STYLES), "BodyText")
        indent = 'w:firstLine="0"' if "flush" in kinds else 'w:left="454" w:hanging="454"' if "first" in kinds else None
        gap = 'w:before="240"' if before is not None and "table" in classes(before) else None
        return paragraph(style, self.text.runs(node), keepNext="" if "lead" in kinds else None, spacing=gap, ind=indent)

    def _blocks(self, parent: Element) -> Iterator[str]:
        for before, node in zip([None, *parent], parent, strict=False):
            if node.tag in ("p", "li"):
                yield self._paragraph(node, before)
            elif node.tag in ("h1", "h2"):
                yield self._heading(node)
            elif "equation" in classes(node):
                yield from self._equation(node)
            elif "table" in classes(node):
                yield from self._table(node)
            else:
                parts = {"header": self._title_page, "nav": self._contents, "figure": self._figure}
                yield from parts.get(node.tag, self._blocks)(node)

    def _set_up(self) -> None:
        package = self.package
        own = parse_xml((TEMPLATES / "styles" / "word.xml").read_bytes())
        parts = package.styles.element, package.part.numbering_part.element, package.settings.element
        for part, children in zip(parts, own, strict=True):
            part[:] = list(children)
        # The blank package that python-docx starts from has a picture of itself, and a second copy of its styles.
        for relationships in (package.part.rels, package.part.package.rels):
            for key in [key for key, link in relationships.items() if link.reltype.endswith(("thumbnail", "Effects"))]:
                del relationships[key]
        section, about = package.sections[0], package.core_properties
        section.page_width, section.page_height, section.footer_distance = Mm(210), Mm(297), Mm(10)
        section.left_margin, section.right_margin = Mm(30), Mm(15)
        section.top_margin = section.bottom_margin = Mm(20)
        section.different_first_page_header_footer = True
        section.footer.part.element[:] = _parsed(paragraph("Footer", field_of("PAGE", "2")))
        about.title, about.language, about.author, about.comments = self.document.title[:255], "ru-RU", "", ""

    def write(self) -> bytes:
        self._set_up()
        body = self.package.element.body
        tree = self.document.tree()
        cut_tables(tree, self.document, WORD)
        body[:0] = _parsed("".join(self._blocks(tree)))
        for place, picture in zip(body.xpath(".//w:drawing"), self._pictures, strict=True):
            place.append(picture)
        buffer = io.BytesIO()
        self.package.save(buffer)
        return without_dates(buffer.getvalue())


def to_docx(document: Document) -> bytes:
    return _Writer(document).write()
