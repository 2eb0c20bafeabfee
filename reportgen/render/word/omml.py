"""Our MathML as Word's own equations."""

import re
from collections.abc import Iterable
from html import escape
from xml.etree.ElementTree import Element

from reportgen.render.word.text import type_size

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_SCRIPTS = {"msub": ("sSub", "sub"), "msup": ("sSup", "sup"), "msubsup": ("sSubSup", "sub", "sup")}


def _run(text: str, plain: bool) -> str:
    """Plain text is upright and unparsed. A number is one run, so its comma is taken for a decimal one."""
    return f'<m:r>{"<m:rPr><m:nor/></m:rPr>" * plain}{_FONT}<m:t xml:space="preserve">{escape(text)}</m:t></m:r>'


def _tag(name: str, content: str) -> str:
    return f"<m:{name}>{content}</m:{name}>"


def _row(nodes: Iterable[Element]) -> str:
    """A pair of brackets becomes one delimiter, which grows with what it holds."""
    levels = [""]
    for node in nodes:
        if node.tag == "mo" and node.text == "(":
            levels.append("")
            continue
        closed = _tag("d", _tag("e", levels.pop())) if node.tag == "mo" and node.text == ")" else _convert(node)
        levels[-1] += closed
    return "".join(levels)


def _convert(node: Element) -> str:
    if node.tag in ("mrow", "msqrt"):
        row = _row(node)
        return (
            row
            if node.tag == "mrow"
            else _tag("rad", '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>' + _tag("e", row))
        )
    parts = [_convert(child) for child in node]
    if node.tag == "mfrac":
        return _tag("f", _tag("num", parts[0]) + _tag("den", parts[1]))
    if node.tag in _SCRIPTS:
        name, *places = _SCRIPTS[node.tag]
        return _tag(name, "".join(map(_tag, ("e", *places), parts)))
    text = node.text or ""
    if node.tag == "mn" and text.startswith("−"):
        return _run("-", plain=False) + _run(text[1:], plain="\u00a0" in text)
    if re.fullmatch("[α-ω]", text):  # LibreOffice sets a fraction's part flush left when it starts with plain text
        return _run(text, plain=False).replace("<m:r>", '<m:r><m:rPr><m:sty m:val="p"/></m:rPr>')
    plain = node.tag == "mtext" or "mathvariant" in node.attrib or "\u00a0" in text
    return _run("-" if text == "−" else text, plain)


def to_omml(math: Element, size: float) -> str:
    """One line of a formula. Each run states its `size`, since not every reader takes that from the paragraph.

    An «=» at a line's end has nothing to join, and LibreOffice flags it unless it is text.
    """
    content, equals = _row(math), _run("=", plain=False)
    if content.startswith(equals):
        content = _run("= ", plain=True) + content.removeprefix(equals)
    if content.endswith(equals):
        content = content.removesuffix(equals) + _run(" =", plain=True)
    return _tag("oMath", content.replace("</w:rPr>", f"{type_size(size)}</w:rPr>"))
