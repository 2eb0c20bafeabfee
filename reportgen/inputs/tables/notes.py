"""The text around a table, cut into sentences, with the variants that each speaks of."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from reportgen.inputs.nodes import Cell, Place
from reportgen.inputs.tables.rows import Draft
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.statements import Statement, is_an_aside, statements
from reportgen.inputs.values.variant_numbers import listed_numbers

_WHICH_VARIANTS = r"(?:вариант|(?:не)?ч[её]тн|остальн|\d[^;]{0,30}вариант)"
_OF_OTHER_VARIANTS = re.compile(rf"(?:в|для)\s+{_WHICH_VARIANTS}")
_SENTENCE_END = re.compile(rf"(?<=[.!?])(?<!тыс\.)\s+(?=[А-ЯЁ][а-яё ])|[;,]\s*(?:а\s+)?(?=для\s|в\s+{_WHICH_VARIANTS})")
_FOR_ALL = re.compile(r"\b(?:все|всех|каждо\w+|любо\w+)\s+вариант|общие\s+(?:исходные\s+)?данные", re.IGNORECASE)
_OF_VARIANTS = re.compile(r"\bвар(?:иант|\.)", re.IGNORECASE)
_LIST = r"(?:с\s+)?\d(?:[\d\s,;–—…-]|\bи\b|\bпо\b)*"
_LIST_AFTER = re.compile(rf"\bвар(?:иант\w*|\.)\s*(?:№+\s*)?({_LIST})", re.IGNORECASE)
_LIST_BEFORE = re.compile(rf"\b(?:для|в|во)\s+({_LIST})вариант", re.IGNORECASE)
_ORDINAL_ENDING = re.compile(r"(?<=\d)-?(?:о?го|о?м|ы?й)\b")
_PARITY = re.compile(r"\b(не)?ч[её]тн", re.IGNORECASE)
_SOME_UNLISTED = re.compile(
    r"остальн|кроме|исключени|прочих|других|некотор|начиная|\b(?:до|после|с|перв\w+|последн\w+)\s+(?:\w+\s+)?вариант",
    re.IGNORECASE,
)
_TELLS_OF_A_TABLE = re.compile("дан|указан|привед")


class Reach(Enum):
    """What a sentence is taken to speak of."""

    ALL = auto()
    SOME = auto()  # the variants that it lists, or that its place ties it to
    UNCLEAR = auto()  # some variants, but we cannot tell which
    OTHER = auto()  # perhaps not of our table at all


class Distance(Enum):
    INSIDE = auto()  # between the table's rows
    NEAR = auto()
    OTHER_SHEET = auto()
    FAR = auto()


@dataclass(frozen=True, eq=False)
class Piece:
    """A paragraph, or a line that is no data. Its place may tie it to some `drafts`, and to a `subject` in them."""

    cell: Cell
    distance: Distance
    drafts: Sequence[Draft] | None = None
    subject: Sequence[Field] = ()

    @property
    def is_close(self) -> bool:
        return self.distance in (Distance.INSIDE, Distance.NEAR)


@dataclass(frozen=True, eq=False)
class Note:
    """A sentence of a piece. An `outright` one says itself that it is for all variants."""

    text: str
    piece: Piece
    statements: tuple[Statement, ...]
    reach: Reach
    drafts: Sequence[Draft]
    outright: bool

    @property
    def place(self) -> Place:
        return self.piece.cell.place


class NoteReader:
    def __init__(self, schema: Schema, drafts: Sequence[Draft]) -> None:
        self.schema, self.drafts = schema, drafts
        self._by_number = {draft.key.lstrip("0"): draft for draft in drafts if draft.key.isdecimal()}

    def _listed_in(self, text: str, said: Sequence[Statement]) -> list[Draft] | Reach | None:
        """The variants that a sentence names; None where it names none."""
        for value in {each.value for each in said if each.value}:  # «в варианте 7 – 900 кг/м³» is no range
            text = "=".join(text.rsplit(value, 1))
        text = _ORDINAL_ENDING.sub("", text)
        lists = [*_LIST_AFTER.findall(text), *_LIST_BEFORE.findall(text)]
        parities = {int(bool(match[1])) for match in _PARITY.finditer(text)}
        if len(lists) + len(parities) > 1 or _SOME_UNLISTED.search(text):
            return Reach.UNCLEAR
        if parities:
            return [draft for draft in self._by_number.values() if int(draft.key[-1]) % 2 in parities]
        if not lists:
            return None
        numbers = listed_numbers(re.sub(r"[\s,;–—-]+$", "", lists[0]))
        if numbers is None:
            return Reach.UNCLEAR
        return [draft for number in numbers if (draft := self._by_number.get(number.lstrip("0")))]

    def _reach(self, text: str, piece: Piece, said: Sequence[Statement]) -> list[Draft] | Reach:
        """Its own words count first, then its place."""
        if self.schema.owner and any(each.value for each in said):
            return Reach.OTHER  # no note answers for a student
        if any(each.doubtful for each in said):
            return Reach.OTHER
        is_outright = _FOR_ALL.search(text)
        names_variants = _OF_VARIANTS.search(text) or _OF_VARIANTS.search(piece.cell.text)
        may_be_ours = is_outright or piece.distance is not Distance.FAR
        listed = self._listed_in(text, said) if names_variants and may_be_ours else None
        if listed is not None:
            return listed
        if is_outright:
            return Reach.ALL
        if piece.drafts is not None:
            return list(piece.drafts)
        if piece.distance is Distance.INSIDE:
            return Reach.UNCLEAR
        gives_values = piece.distance is Distance.OTHER_SHEET and any(each.value for each in said)
        return Reach.ALL if (piece.is_close or gives_values) and not is_an_aside(text, said) else Reach.OTHER

    def _statements(self, sentence: str, piece: Piece, before: Sequence[Statement]) -> list[Statement]:
        """«…, а в нечётных – уменьшить» speaks of the same thing as the words before it."""
        subject = piece.subject
        if before and _OF_OTHER_VARIANTS.match(sentence):
            subject = list(dict.fromkeys(each.named.field for each in before))
        said = statements(sentence, self.schema, subject)
        if piece.is_close or _TELLS_OF_A_TABLE.search(sentence) or _FOR_ALL.search(sentence):
            return said
        return [each for each in said if not each.vague]

    def _note(self, sentence: str, lead: str, piece: Piece, before: Sequence[Statement]) -> Note:
        said, text = self._statements(sentence, piece, before), f"{lead} {sentence}".strip()
        reach = self._reach(text, piece, said) if said else Reach.OTHER
        is_outright = _FOR_ALL.search(text) is not None
        if isinstance(reach, list):
            return Note(text, piece, tuple(said), Reach.SOME, reach, is_outright)
        return Note(text, piece, tuple(said), reach, self.drafts if reach is Reach.ALL else (), is_outright)

    def notes_in(self, pieces: Iterable[Piece]) -> Iterator[Note]:
        """A piece that ends in a colon leads those after it, for as long as they say something."""
        lead = ""
        for piece in pieces:
            sentences = _SENTENCE_END.split(piece.cell.text)
            notes: list[Note] = []
            for sentence in sentences:
                notes.append(self._note(sentence, lead, piece, notes[-1].statements if notes else ()))
            yield from notes
            if piece.cell.text.endswith(":"):
                lead = sentences[-1]
            elif not any(note.statements for note in notes):
                lead = ""
