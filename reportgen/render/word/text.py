"""Paragraphs, runs, fields and bookmarks, as WordprocessingML."""

import re
from collections.abc import Set
from dataclasses import dataclass, field
from html import escape
from typing import Any
from xml.etree.ElementTree import Element

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

HAIRLINE = 1.0  # points: the height of a paragraph that Word needs, and the page does not
TAB = "<w:r><w:tab/></w:r>"
_LOOKS = {
    "b": "<w:b/>",
    "i": "<w:i/>",
    "caps": "<w:caps/>",
    "sub": '<w:vertAlign w:val="subscript"/>',
    "sup": '<w:vertAlign w:val="superscript"/>',
}
_PROPERTIES = "keepNext", "pageBreakBefore", "framePr", "spacing", "ind", "jc", "sectPr"


def parsed(xml: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w', 'm')}>{xml}</w:body>"))


def twips(points: float) -> int:
    """Word's unit of length, a twentieth of a point."""
    return round(20 * points)


def type_size(points: float) -> str:
    return f'<w:sz w:val="{2 * points:.0f}"/>'


def run(text: str | None, looks: Set[str] = frozenset(), size: float | None = None) -> str:
    style = "".join(xml for name, xml in _LOOKS.items() if name in looks)
    style += type_size(size) if size else ""
    return (
        f'<w:r>{style and f"<w:rPr>{style}</w:rPr>"}<w:t xml:space="preserve">{escape(text)}</w:t></w:r>'
        if text
        else ""
    )


def paragraph(style: str, content: str, **properties: str | None) -> str:
    """Each property is the attributes of its element; None leaves it out."""
    own = "".join(f"<w:{name} {properties[name]}/>" for name in _PROPERTIES if properties.get(name) is not None)
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{own}</w:pPr>{content}</w:p>'


def exactly(points: float) -> str:
    """The `spacing` of lines that are just so high."""
    return f'w:line="{twips(points)}" w:lineRule="exact"'


def spacer(points: float, content: str = "", **properties: str | None) -> str:
    return paragraph("Spacer", content, spacing=exactly(points), **properties)


def _sized(size: float | None) -> str:
    return f"<w:rPr>{type_size(size)}</w:rPr>" if size else ""


def _mark(kind: str, size: float | None = None) -> str:
    return f'<w:r>{_sized(size)}<w:fldChar w:fldCharType="{kind}"/></w:r>'


def field_start(code: str, size: float | None = None) -> str:
    """Every run of a field has its `size`: Word and LibreOffice take a new value's from different ones."""
    instruction = f'<w:r>{_sized(size)}<w:instrText xml:space="preserve"> {code} </w:instrText></w:r>'
    return _mark("begin", size) + instruction + _mark("separate", size)


FIELD_END = _mark("end")


def field_of(code: str, shown: str, size: float | None = None) -> str:
    return field_start(code, size) + run(shown, size=size) + _mark("end", size)


@dataclass
class Text:
    """Turns inline HTML into runs, and its anchors into bookmarks."""

    _anchors: dict[str, int] = field(default_factory=dict)
    _counts: dict[str, int] = field(default_factory=dict)  # the last number of each kind of caption

    def name(self, anchor: str) -> str:
        number = self._anchors.setdefault(anchor, len(self._anchors) + 1)
        return f"_{'Toc' if anchor.startswith('section') else 'Ref'}{100_000 + number}"

    def bookmarked(self, anchor: str, content: str) -> str:
        name, number = self.name(anchor), self._anchors[anchor]
        return f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>{content}<w:bookmarkEnd w:id="{number}"/>'

    def runs(self, node: Element, looks: Set[str] = frozenset()) -> str:
        if node.tag == "a":
            return field_of(f"REF {self.name(node.attrib['href'][1:])} \\h", node.text or "")
        looks = {*looks, node.tag}
        return run(node.text, looks) + "".join(self.runs(child, looks) + run(child.tail, looks) for child in node)

    def _next(self, kind: str, shown: str) -> str:
        """A field that counts on from the last of its kind, or starts again where the document does."""
        restart = "" if int(shown) == self._counts.get(kind, 0) + 1 else f" \\r {shown}"
        self._counts[kind] = int(shown)
        return field_of(f"SEQ {kind} \\* ARABIC{restart}", shown)

    def caption(self, node: Element, anchor: str | None) -> str:
        """A caption whose number Word keeps in step with the others, and with the references to it.

        A section's number is plain text here, as it is in its heading.
        """
        match = re.match(r"(\w+)\u00a0(\w+\.)?(\d+)", node.text or "")
        if not (anchor and match):
            return self.runs(node)
        node.text = match.string[match.end() :]
        number = self.bookmarked(anchor, run(match[2]) + self._next(match[1], match[3]))
        return run(f"{match[1]}\u00a0") + number + self.runs(node)
