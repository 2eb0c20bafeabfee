"""YAML read as text with places.

PyYAML's own loaders would make `012` ten, let a repeated key win and split `[1,5, 2,5]` at its
decimal commas, so only its parser is used.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import yaml

from reportgen.inputs.formats.text import tidy
from reportgen.inputs.nodes import MAX_DEPTH, MAX_RECORDS, MAX_VALUES, Cell, Items, Node, Place, Prose, Record, too_many
from reportgen.inputs.nodes import quoted as quote

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_TOO_DEEP = f"вложенность достигает {MAX_DEPTH} уровней. Проверьте скобки и отступы."
_NULLS = {"~", "null", "Null", "NULL"}
_UNSPACED = re.compile(r"^( *(?:- +)?[^\W\d][\w, /%³]*:)(?=[\w+−\[{-])", re.MULTILINE)


@dataclass(frozen=True, slots=True)
class _Parsed:
    """A node, how many values it stands for, and the extent of an unquoted scalar."""

    node: Node
    size: int = 1
    start: tuple[int, int] | None = None
    end: tuple[int, int] | None = None

    @property
    def text(self) -> str:
        return self.node.text if isinstance(self.node, Cell) else ""

    def touches(self, after: "_Parsed") -> bool:
        """Whether only a comma parts this scalar from the next."""
        return self.end is not None and after.start == (self.end[0], self.end[1] + 1)

    def joined(self, separator: str, after: "_Parsed") -> "_Parsed":
        return _Parsed(Cell(self.text + separator + after.text, self.node.place), 1, self.start, after.end)


class _Composer:
    def __init__(self, events: Iterator[Any], file: str) -> None:
        self.events = events
        self.file = file
        self.anchors: dict[str, _Parsed] = {}
        self.size = 0

    def compose(self, event: Any, depth: int) -> _Parsed:
        place = Place(self.file, f"строка {event.start_mark.line + 1}")
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event, place)
        if event.tag and not event.tag.startswith("tag:yaml.org"):
            raise place.error("значение начинается со знака «!». Заключите его в кавычки.")
        before = self.size
        self.size += 1
        if self.size > MAX_VALUES:
            raise too_many(place)
        if isinstance(event, yaml.ScalarEvent):
            parsed = _scalar(event, place)
        else:
            parsed = _Parsed(self._collection(event, place, depth + 1), self.size - before)
        if event.anchor:
            self.anchors[event.anchor] = parsed
        return parsed

    def _alias(self, event: Any, place: Place) -> _Parsed:
        if event.anchor not in self.anchors:
            raise place.error(
                f"ссылка *{event.anchor} ни на что не указывает. Если это текст, заключите его в кавычки."
            )
        parsed = self.anchors[event.anchor]
        self.size += parsed.size
        if self.size > MAX_VALUES or _depth(parsed.node) >= MAX_DEPTH:
            raise place.error("ссылки YAML (*) слишком сильно размножают данные. Запишите значения явно.")
        return _Parsed(parsed.node, parsed.size)

    def _collection(self, start: Any, place: Place, depth: int) -> Node:
        if depth >= MAX_DEPTH:
            raise place.error(_TOO_DEEP)
        is_list = isinstance(start, yaml.SequenceStartEvent)
        children: list[_Parsed] = []
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            children.append(self.compose(event, depth))
            if len(children) > MAX_RECORDS * (1 if is_list else 2):
                raise too_many(place)
        if is_list:
            return _flow_list(children, place) if start.flow_style else Items(tuple(c.node for c in children), place)
        pairs = list(zip(children[::2], children[1::2], strict=True))
        return _record(_mend_pairs(pairs) if start.flow_style else pairs, place)


def _depth(node: Node) -> int:
    if isinstance(node, Cell):
        return 0
    children = node.nodes if isinstance(node, Items) else (value for _, value in node.entries)
    return 1 + max(map(_depth, children), default=0)


def _paragraphs(text: str, is_literal: bool) -> tuple[str, ...]:
    """Under «|» lines may be wrapped: a blank line ends a paragraph, and failing those a sentence at a line's end."""
    ends = r"\n" if not is_literal else r"\n\s*\n" if re.search(r"\n\s*\n", text) else r"(?<=[.!?:;]) *\n"
    return tuple(filter(None, (tidy(part.replace("\n", " ")) for part in re.split(ends, text))))


def _scalar(event: Any, place: Place) -> _Parsed:
    if "\n" in (text := event.value.strip()):
        return _Parsed(Prose(tidy(text), place, paragraphs=_paragraphs(text, event.style == "|")))
    if event.style:
        return _Parsed(Cell(tidy(event.value), place))
    start, end = event.start_mark, event.end_mark
    text = "" if event.value in _NULLS else tidy(event.value)
    return _Parsed(Cell(text, place), 1, (start.line, start.column), (end.line, end.column))


def _flow_list(children: list[_Parsed], place: Place) -> Node:
    """A list in brackets. Where a comma stands between digits, the text goes on whole to `numbers.split_list`."""
    tight = [a.touches(b) and a.text[-1:].isdigit() and b.text[:1].isdigit() for a, b in pairwise(children)]
    if all(isinstance(child.node, Cell) for child in children) and (any(tight) or len(children) == 1):
        text = children[0].text
        for touching, child in zip(tight, children[1:], strict=True):
            text += ("," if touching else ", ") + child.text
        return Cell(f"[{text}]", place)
    return Items(tuple(child.node for child in children), place)


def _mend_pairs(pairs: list[tuple[_Parsed, _Parsed]]) -> list[tuple[_Parsed, _Parsed]]:
    """Undo the splits inside braces: of `{delta: 0,5 мм}` in the value, and of `{d1, мм: 80}` in the key."""
    mended: list[tuple[_Parsed, _Parsed]] = []
    for key, value in pairs:
        last_key, last_value = mended[-1] if mended else (None, None)
        if last_key is None or last_value is None:
            mended.append((key, value))
        elif last_value.touches(key) and key.text[:1].isdigit() and _is_absent(value):
            mended[-1] = last_key, last_value.joined(",", key)
        elif _is_absent(last_value) and last_key.start and key.start and not _had_colon(last_key, last_value, key):
            mended[-1] = last_key.joined(", ", key), value
        else:
            mended.append((key, value))
    return mended


def _is_absent(value: _Parsed) -> bool:
    return value.start is not None and value.start == value.end


def _had_colon(key: _Parsed, value: _Parsed, next_key: _Parsed) -> bool:
    """Whether an empty value was written as `key: ,` and not as a bare `key,`."""
    return value.start not in (key.end, next_key.start)


def _record(pairs: list[tuple[_Parsed, _Parsed]], place: Place) -> Record:
    entries: list[tuple[Cell, Node]] = []
    merged: list[tuple[Cell, Node]] = []
    for key, value in pairs:
        if not isinstance(key.node, Cell):
            raise key.node.place.error("на месте имени стоят скобки. Если это текст, заключите его в кавычки.")
        if key.text == "<<" and isinstance(value.node, Record):
            merged += value.node.entries
        else:
            entries.append((key.node, value.node))
    own = {name.text for name, _ in entries}
    return Record((*(entry for entry in merged if entry[0].text not in own), *entries), place)


def parse_yaml(text: str, file: str) -> Node:
    """The file's document; several documents come back as a list."""
    # Word leaves no-break spaces and typists leave tabs, or no space after the colon.
    text = _UNSPACED.sub(r"\1 ", re.sub("[\u00a0\u2009\u202f]", " ", text).replace("\t", "    "))
    composer = _Composer(iter(yaml.parse(text, _LOADER)), file)
    documents: list[Node] = []
    try:
        for event in composer.events:
            if isinstance(event, yaml.NodeEvent):
                node = composer.compose(event, 0).node
                if not isinstance(node, Cell) or node.text:
                    documents.append(node)
    except yaml.YAMLError as error:
        raise _syntax_error(error, text, file) from None
    if not documents:
        raise Place(file).error("в файле нет данных, одни комментарии. Впишите значения в виде «имя: значение».")
    if len(documents) > MAX_RECORDS:
        raise too_many(Place(file))
    return documents[0] if len(documents) == 1 else Items(tuple(documents), Place(file))


def _syntax_error(error: yaml.YAMLError, text: str, file: str) -> Exception:
    context = getattr(error, "context", None) or ""
    unfinished = any(word in context for word in ("simple key", "flow", "quoted"))
    mark = getattr(error, "context_mark" if unfinished else "problem_mark", None)
    lines = text.split("\n")
    line = min(mark.line, len(lines) - 1) if mark else 0
    if "nesting depth" in str(error):  # libyaml looks ahead, and may meet its own limit first
        return Place(file, f"строка {line + 1}").error(_TOO_DEEP)
    return Place(file, f"строка {line + 1}").error(
        f"не удаётся разобрать запись {quote(lines[line])}. Пишите «имя: значение», по одному в строке; проверьте "
        "отступы и скобки здесь и строкой выше. Текст с двоеточием или особыми знаками заключите в кавычки."
    )
