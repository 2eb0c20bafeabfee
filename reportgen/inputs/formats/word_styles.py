"""What a Word document keeps apart from its text: the looks of its styles, and its automatic numbering."""

import re
from xml.etree.ElementTree import Element

from reportgen.inputs.formats.seen import Look, is_symbol_font, is_white

_ON = ("on", "1", "true")
_RAISED_BY = 4  # half-points off the baseline from which text reads as an index
_LEVELS = 9
Settings = dict[str, str]


def setting(element: Element | None, path: str, default: str = "") -> str:
    """The `val` of a property; one that is present without it reads as `on`."""
    found = None if element is None else element.find(path)
    return default if found is None else found.get("val", "on")


def _own_settings(holder: Element) -> Settings:
    """What a run, a paragraph or a style says itself of its font and its numbering."""
    properties = *holder.iterfind("rPr/*"), *holder.iterfind("pPr/numPr/*")
    settings = {entry.tag: entry.get("val", "on") for entry in properties if entry.tag != "rFonts"}
    for fonts in holder.iterfind("rPr/rFonts"):
        if name := fonts.get("ascii") or fonts.get("asciiTheme"):
            settings["font"] = name
    return settings


class Styles:
    def __init__(self, styles: Element) -> None:
        self._styles = {style.get("styleId", ""): style for style in styles.iter("style")}
        self._resolved: dict[str, Settings] = {}

    def _of_style(self, name: str) -> Settings:
        if name not in self._resolved:
            self._resolved[name] = {}  # a style may be based on itself
            if (style := self._styles.get(name)) is not None:
                self._resolved[name] = self._of_style(setting(style, "basedOn")) | _own_settings(style)
        return self._resolved[name]

    def of_paragraph(self, paragraph: Element) -> Settings:
        if paragraph.find("pPr") is None:
            return {}
        return self._of_style(setting(paragraph, "pPr/pStyle")) | _own_settings(paragraph)

    def look(self, run: Element, paragraph: Settings) -> Look:
        settings = paragraph
        if run.find("rPr") is not None:
            settings = paragraph | self._of_style(setting(run, "rPr/rStyle")) | _own_settings(run)
        position, alignment = settings.get("position", ""), settings.get("vertAlign")
        height = int(position) if position.removeprefix("-").isdecimal() else 0
        return Look(
            unseen=any(settings.get(name) in _ON for name in ("strike", "dstrike", "vanish")),
            raised=alignment == "superscript" or height >= _RAISED_BY,
            symbol=is_symbol_font(settings.get("font", "")),
            lowered=alignment == "subscript" or height <= -_RAISED_BY,
            white=is_white(settings.get("color", "")),
        )


class Numbering:
    """Counts numbered paragraphs in the order in which they are met."""

    def __init__(self, numbering: Element) -> None:
        self._lists = {entry.get("numId"): entry for entry in numbering.iterfind("num")}
        self._shapes = {entry.get("abstractNumId", ""): entry for entry in numbering.iterfind("abstractNum")}
        self._counts: dict[str, dict[int, int]] = {}  # lists of one shape share their count
        self._begun: set[tuple[str, int]] = set()

    def _level(self, entry: Element, depth: int) -> Element | None:
        own = entry.find(f"lvlOverride[@ilvl='{depth}']/lvl")
        shape = self._shapes.get(setting(entry, "abstractNumId"))
        return own if own is not None or shape is None else shape.find(f"lvl[@ilvl='{depth}']")

    def next_number(self, paragraph: Settings) -> str:
        """What stands before a paragraph, where that is a number in figures."""
        name, depth = paragraph.get("numId", ""), min(int(paragraph.get("ilvl", 0)), _LEVELS)
        entry = self._lists.get(name)
        level = None if entry is None else self._level(entry, depth)
        if entry is None or level is None:
            return ""
        counts = self._counts.setdefault(setting(entry, "abstractNumId"), {})
        restart = setting(entry, f"lvlOverride[@ilvl='{depth}']/startOverride")
        if restart and (name, depth) not in self._begun:
            counts[depth] = int(restart)
        else:
            counts[depth] = counts[depth] + 1 if depth in counts else int(setting(level, "start", "0"))
        self._begun.add((name, depth))
        for deeper in [other for other in counts if other > depth]:
            del counts[deeper]
        if not setting(level, "numFmt", "decimal").startswith("decimal"):
            return ""
        text = re.sub(r"%(\d)", lambda match: str(counts.get(int(match[1]) - 1, 1)), setting(level, "lvlText"))
        return text.strip("().")
