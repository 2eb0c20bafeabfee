"""Paragraphs, runs, fields and bookmarks, as WordprocessingML."""

import re
from collections.abc import Set
from dataclasses import dataclass, field
from html import escape
from xml.etree.ElementTree import Element

TAB = "<w:r><w:tab/></w:r>"
_LOOKS = {
    "b": "<w:b/>",
    "i": "<w:i/>",
    "caps": "<w:caps/>",
    "sub": '<w:vertAlign w:val="subscript"/>',
    "sup": '<w:vertAlign w:val="superscript"/>',
}
_PROPERTIES = "keepNext", "pageBreakBefore", "framePr", "spacing", "ind", "jc"


def twips(points: float) -> int:
    """Word's unit of length, a twentieth of a point."""
    return round(20 * points)


def run(text: str | None, looks: Set[str] = frozenset(), size: float | None = None) -> str:
    style = "".join(xml for name, xml in _LOOKS.items() if name in looks)
    style += f'<w:sz w:val="{2 * size:.0f}"/>' if size else ""
    return (
        f'<w:r>{style and f"<w:rPr>{style}</w:rPr>"}<w:t xml:space="preserve">{escape(text)}</w:t></w:r>'
        if text
        else ""
    )


def paragraph(style: str, content: str, **properties: str | None) -> str:
    """Each property is the attributes of its element; None leaves it out."""
    own = "".join(f"<w:{name} {properties[name]}/>" for name in _PROPERTIES if properties.get(name) is not None)
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{own}</w:pPr>{content}</w:p>'


def field_start(code: str) -> str:
    begin, separate = (f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate"))
    return f'{begin}<w:r><w:instrText xml:space="preserve"> {code} </w:instrText></w:r>{separate}'


FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


def field_of(code: str, shown: str) -> str:
    return field_start(code) + run(shown) + FIELD_END


@dataclass
class Text:
    """Turns inline HTML into runs, and its anchors into bookmarks."""

    _anchors: dict[str, int] = field(default_factory=dict)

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

    def caption(self, node: Element, anchor: str | None) -> str:
        """A caption whose number Word keeps in step with the others, and with the references to it."""
        match = re.match(r"(\w+)\u00a0(\d+)", node.text or "")
        if not (anchor and match):
            return self.runs(node)
        node.text = match.string[match.end() :]
        number = self.bookmarked(anchor, field_of(f"SEQ {match[1]} \\* ARABIC", match[2]))
        return run(f"{match[1]}\u00a0") + number + self.runs(node)
