"""Stage 5: collecting the text in and around a table, and reading it as notes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from itertools import pairwise

from reportgen.inputs.formats.grid import Grid, Paragraph
from reportgen.inputs.nodes import Cell, Place, quoted
from reportgen.inputs.tables.finding import Row
from reportgen.inputs.tables.joining import Draft
from reportgen.inputs.tables.lines import distinct, has_numbers, is_numeric
from reportgen.inputs.tables.outline import Outline, Position, caption_number
from reportgen.inputs.tables.selecting import Part
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.names import mark_before, mark_on
from reportgen.inputs.values.statements import Statement, find_statements, named_by_symbols
from reportgen.inputs.values.variant_numbers import listed_numbers
from reportgen.inputs.values.vocabulary import is_independent, unknown_words

_SHORT_DOCUMENT = 8  # paragraphs: in a document of no more, all are about its table
_WIDEST_GAP = 100  # rows between two of one table
_SHORT_REMARK = 2  # words: «увеличить» in a row needs no more to be about its flow
_NO_HEADING = re.compile(r"^(?:примеч|\*)|\.$", re.IGNORECASE)
_WHICH_VARIANTS = r"(?:вариант|(?:не)?ч[её]тн|остальн|\d[^;]{0,30}вариант)"
_OF_OTHER_VARIANTS = re.compile(rf"(?:в|для)\s+{_WHICH_VARIANTS}")
_SENTENCE_END = re.compile(
    r"(?<=[.!?])(?<!тыс\.)\s+(?=[А-ЯЁ][а-яё ])|(?<=[а-яё]{5}\.)\s+(?=[A-Za-zΑ-ω])"
    rf"|[;,]\s*(?:а\s+)?(?=для\s|в\s+{_WHICH_VARIANTS})"
)
_OPENS_A_CONDITION = re.compile(r"(?:для|если|только|при|в случае|в вариант\w+)\b[^.]*$", re.IGNORECASE)
_REFERS_BACK = re.compile(r"Только|Кроме|Эт\w+ (?:значени|для|не)|Не \w+\W*$|Для \w+\.$")
_FOR = r"\b(?:(?:для|во?|к|по)\s+)?"
_FOR_ALL = re.compile(
    rf"{_FOR}(?:все[хм]?|каждо\w+|любо\w+)\s+вариант\w*|общие\s+(?:исходные\s+)?данные|for all variants", re.I
)
_FOR_THE_REST = re.compile(rf"{_FOR}(?:всех\s+)?остальных(?:\s+вариант\w+)?", re.IGNORECASE)
_LIST = r"(?:(?:с|от)\s+)?\d(?:[\d\s,;–—…№-]|\b(?:и|по|до)\b)*"
_FOR_SOME = re.compile(
    rf"""{_FOR}(?:(?:всех\s+)?вар(?:иант\w*|\.)\s*(?:№+\s*)?(?P<after>{_LIST})
      |(?<=\s)(?P<before>{_LIST})вариант\w*
      |(?:всех\s+)?(?:вариант\w+\s+с\s+)?(?P<parity>(?:не)?ч[её]тн)\w+(?:\s+номер\w+)?(?:\s+вариант\w*)?)""",
    re.IGNORECASE | re.VERBOSE,
)
_ORDINAL_ENDING = re.compile(r"(?<=\d)-?(?:о?го|о?м|ы?й)\b")
_TELLS_OF_A_TABLE = re.compile("дан|указан|привед")


class Distance(Enum):
    INSIDE = auto()  # between the table's rows
    NEAR = auto()
    OTHER_SHEET = auto()
    FAR = auto()


@dataclass(frozen=True, eq=False)
class Passage:
    """A paragraph, a remark in a row, or the cells of a line that are no data.

    A footnote's mark or a caption may tie it to some `drafts`, and to the fields that are its `subject`.
    """

    cell: Cell
    distance: Distance
    position: Position | None = None
    drafts: Sequence[Draft] | None = None
    subject: Sequence[Field] = ()
    cells: Sequence[Cell] = ()

    @property
    def is_close(self) -> bool:
        return self.distance in (Distance.INSIDE, Distance.NEAR)

    def follows(self, other: "Passage") -> bool:
        """Whether it stands just under the other."""
        if not self.position or not other.position:
            return False
        (block, row), (other_block, other_row) = self.position, other.position
        return 0 <= row - other_row <= 2 if block == other_block else block == other_block + 1 and row <= 1

    def continues(self, other: "Passage") -> bool:
        """Whether it is the next line of the other's sentence."""
        is_wrapped = re.search(r"[^.;:!]$", other.cell.text) and re.match(r"\(?[а-яё]{2}", self.cell.text)
        is_joined = is_wrapped or other.cell.text.endswith(",") or _REFERS_BACK.match(self.cell.text)
        return self.follows(other) and len(self.cells) < 2 and bool(is_joined)


@dataclass(frozen=True, eq=False)
class Note:
    """One sentence of a passage.

    `drafts` are the variants that it is for, or None for all. `names_variants` if it says so itself.
    `doubt` is the reason why it cannot be obeyed, if there is one.
    """

    text: str
    passage: Passage
    statements: Sequence[Statement]
    drafts: Sequence[Draft] | None
    names_variants: bool
    doubt: str = ""

    @property
    def place(self) -> Place:
        return self.passage.cell.place

    @property
    def quote(self) -> str:
        return quoted(self.text, 160)

    @property
    def is_a_lead(self) -> bool:
        """Whether it introduces what stands under it: «Примечания:», «Для вариантов 1–10»."""
        return self.text.endswith(":") or bool(not self.statements and _OPENS_A_CONDITION.match(self.text))


def as_sentence(cells: Sequence[Cell]) -> Cell:
    """Cells such as «ρ, кг/м³ | 850», as one would read them out."""
    text = cells[0].text
    for cell in cells[1:]:
        is_value = is_numeric(cell) and not text.endswith(("=", ":"))
        text += f" = {cell.text}" if is_value else f" {cell.text}"
    return Cell(text, cells[0].place)


@dataclass
class _Marked:
    """The variants and the fields of the cells that bear one footnote's mark. A mark in the header is for all."""

    drafts: list[Draft] = field(default_factory=list)
    fields: dict[Field, None] = field(default_factory=dict)
    in_header: bool = False

    def passage(self, cell: Cell) -> Passage:
        return Passage(cell, Distance.NEAR, drafts=None if self.in_header else self.drafts, subject=tuple(self.fields))


class PassageFinder:
    """Makes passages of a document's text, telling from their places how near they are and whose."""

    def __init__(self, outline: Outline, parts: Sequence[Part], drafts: Sequence[Draft]) -> None:
        self.outline, self._count = outline, len(drafts)
        self._drafts_of: dict[Row, list[Draft]] = {}
        for draft in drafts:
            for row in draft.rows:
                self._drafts_of.setdefault(row, []).append(draft)
        self._paragraphs = [block for block in outline.content.blocks if isinstance(block, Paragraph)]
        self._anchors = {paragraph.anchor for paragraph in self._paragraphs if paragraph.anchor}
        self._marked: dict[str | Cell, _Marked] = {}
        self._under_caption: dict[str | None, list[Row]] = {}
        self._under_heading: dict[Position, list[Row]] = {}
        self._between_rows: set[Position] = set()
        for part in parts:
            self._index_marks(part)
            self._index_rows(part, is_first=part.table is parts[0].table)

    def _drafts(self, rows: Iterable[Row]) -> list[Draft]:
        return list(dict.fromkeys(draft for row in rows for draft in self._drafts_of.get(row, ())))

    def _index_marks(self, part: Part) -> None:
        """A typed mark is known by its sign, and a footnote's or a comment's by the cell itself."""
        lines = [*((line, None) for line in part.table.header.stack), *((row.cells, row) for row in part.rows)]
        for line, row in lines:
            for position in line.keys() & part.columns.keys():
                cell, own = line[position], part.columns[position].field
                if cell.text.isdecimal() and not self._anchors:
                    continue
                typed = mark_on(cell.text)
                marks: list[str | Cell] = [typed] if typed else []
                for mark in [*marks, cell] if self._anchors and cell in self._anchors else marks:
                    marked = self._marked.setdefault(mark, _Marked())
                    marked.fields |= {own: None} if own and own.measure.units else {}
                    marked.drafts += self._drafts([row] if row else [])
                    marked.in_header |= row is None

    def _index_rows(self, part: Part, is_first: bool) -> None:
        """Remember the caption and the heading that each row stands under, and the lines between rows."""
        table, outline = part.table, self.outline
        for row in part.rows:
            caption = outline.captions.number_over(outline.position(row.grid, table.level_of(row)))
            self._under_caption.setdefault(caption, []).append(row)
        for upper, lower in pairwise([] if table.turned else part.rows):
            between = range(upper.index + 1, lower.index)[-_WIDEST_GAP:] if upper.grid is lower.grid else ()
            self._between_rows.update(outline.position(lower.grid, index) for index in between)
        if not is_first:
            above = [position for position, _ in outline.lines_over(table.grid, table.top)]
            upper_rows = () if table.turned else range(table.top, table.start)
            for position in (*above[:1], *(outline.position(table.grid, index) for index in upper_rows)):
                self._under_heading.setdefault(position, []).extend(part.rows)

    def _passage(self, cell: Cell, position: Position, distance: Distance) -> Passage:
        """A footnote is for the marked cells; a caption, or a heading over a later part, for the rows under it."""
        if distance is not Distance.FAR and (marked := self._marked.get(mark_before(cell.text))):
            return replace(marked.passage(cell), position=position)
        if number := caption_number(cell.text):
            drafts = self._drafts(self._under_caption.get(number, ()))
            distance = Distance.NEAR if drafts else Distance.FAR
        else:
            drafts = [] if _NO_HEADING.search(cell.text) else self._drafts(self._under_heading.get(position, ()))
        return Passage(cell, distance, position, drafts if 0 < len(drafts) < self._count else None)

    def in_column(self, part: Part, position: int) -> Iterator[Passage]:
        """A remark in a column that we do not read is for the variants of its row."""
        rows_by_text: dict[str, list[Row]] = {}
        for row in part.rows:
            if (cell := row.cells.get(position)) and not is_numeric(cell):
                rows_by_text.setdefault(cell.text, []).append(row)
        subject = named_by_symbols(part.columns[position].name.text, part.schema)
        signed = [field for field in part.schema.fields if field.signed]
        for text, rows in rows_by_text.items():
            own_subject = subject + signed if len(text.split()) <= _SHORT_REMARK else subject
            yield Passage(rows[0].cells[position], Distance.NEAR, drafts=self._drafts(rows), subject=own_subject)

    def in_line(self, grid: Grid, row: int, cells: Sequence[Cell]) -> Passage:
        """From those cells of a row that are no data."""
        position = self.outline.position(grid, row)
        is_inside = position in self._between_rows and len(cells) == len(set(grid.rows[row].values()))
        passage = self._passage(as_sentence(cells), position, Distance.INSIDE if is_inside else Distance.NEAR)
        return replace(passage, cells=cells)

    def outside(self, grids: set[Grid]) -> Iterator[Passage]:
        """All the text that is not in these grids, but for the rows of numbers of other tables."""
        paragraphs = self._paragraphs
        if len(paragraphs) > _SHORT_DOCUMENT:
            before, after = self.outline.paragraphs_before, self.outline.paragraphs_after
            paragraphs = [block for grid in grids for block in (*before(grid), *after(grid))]
        near = {paragraph.cell for paragraph in paragraphs if not paragraph.attached}
        if self._anchors:
            near.update(cell for grid in grids for line in grid.rows.values() for cell in line.values())
        for block in self.outline.content.blocks:
            if isinstance(block, Grid):
                yield from () if block in grids or block.is_hidden else self._in_other_grid(block)
            elif block.anchor and (marked := self._marked.get(block.anchor)):
                yield marked.passage(block.cell)
            else:
                mark = mark_before(block.cell.text)
                is_near = (block.anchor or block.cell) in near or (mark.startswith("*") and mark in self._marked)
                distance = Distance.NEAR if is_near else Distance.FAR
                yield self._passage(block.cell, self.outline.position(block), distance)

    def _in_other_grid(self, grid: Grid) -> Iterator[Passage]:
        distance = Distance.OTHER_SHEET if grid.is_sheet else Distance.FAR
        for row, line in grid.rows.items():
            for cell in () if has_numbers(line) else distinct(line):
                yield self._passage(cell, self.outline.position(grid, row), distance)


class NoteReader:
    """Cuts passages into sentences, and finds for each what it says, of which variants, and whether it is plain."""

    def __init__(self, schema: Schema, drafts: Sequence[Draft]) -> None:
        self.schema = schema
        self._by_number = {draft.key.lstrip("0"): draft for draft in drafts if draft.key.isdecimal()}

    def _listed(self, match: re.Match[str]) -> list[Draft] | None:
        """The variants of «в вариантах 1–10» or «для чётных»; None if the list cannot be read."""
        if match["parity"]:
            remainder = int(match["parity"].casefold().startswith("не"))
            return [draft for draft in self._by_number.values() if int(draft.key[-1]) % 2 == remainder]
        numbers = listed_numbers((match["after"] or match["before"]).rstrip(" ,;–—-"))
        if numbers is None:
            return None
        return [draft for number in numbers if (draft := self._by_number.get(number.lstrip("0")))]

    def _note(self, sentence: str, lead: str, passage: Passage, previous: Note | None) -> Note:
        """`lead` is the line such as «Примечания:» over the sentence, and `previous` the sentence before it."""
        text, subject = f"{lead} {sentence}".strip(), passage.subject
        if previous and _OF_OTHER_VARIANTS.match(sentence):  # «…, а в нечётных – уменьшить»
            subject = list(dict.fromkeys(each.named.field for each in previous.statements)) or subject
        said, rest = find_statements(sentence, self.schema, subject)
        rest, for_all = _FOR_ALL.subn(" ", f"{lead} {rest}".strip())
        if not (passage.is_close or for_all or _TELLS_OF_A_TABLE.search(sentence)):
            said = [each for each in said if not each.vague]
        if not said:
            return Note(text, passage, said, passage.drafts, bool(for_all))
        if previous and previous.names_variants and _FOR_THE_REST.search(rest):
            rest, for_all = _FOR_THE_REST.subn(" ", rest)
        lists = []
        if "вар" in f"{lead} {passage.cell.text}".casefold() and (for_all or passage.distance is not Distance.FAR):
            rest = _ORDINAL_ENDING.sub("", rest)
            lists, rest = list(map(self._listed, _FOR_SOME.finditer(rest))), _FOR_SOME.sub(" ", rest)
        drafts = lists[0] if lists else None if for_all else passage.drafts
        unknown = unknown_words(rest, said)
        doubts = [f"здесь не понято {quoted(' '.join(unknown))}"] if unknown else []
        names_variants = bool(for_all or lists or (passage.is_close and "вар" in " ".join(unknown).casefold()))
        is_between_rows = passage.distance is Distance.INSIDE and drafts is None and not for_all
        if len(lists) > 1 or None in lists or is_between_rows or (unknown and names_variants and not for_all):
            doubts.append("неясно, к каким вариантам это относится")
        return Note(text, passage, said, passage.drafts if doubts else drafts, names_variants, ", и ".join(doubts))

    def may_limit(self, note: Note) -> bool:
        """Whether a sentence may limit or cancel those beside it, as «Только для заочников» does."""
        return bool(note.doubt) if note.statements else not is_independent(_FOR_ALL.sub(" ", note.text), self.schema)

    def _with_shared_doubt(self, notes: list[Note]) -> list[Note]:
        """A paragraph is obeyed whole or not at all."""
        unclear = next(filter(self.may_limit, notes), None) if any(note.statements for note in notes) else None
        if unclear is None:
            return notes
        doubt = f"рядом не понято {unclear.quote}"
        return [note if note.doubt else replace(note, doubt=doubt, drafts=note.passage.drafts) for note in notes]

    def read(self, passages: Iterable[Passage]) -> list[Note]:
        """A line such as «Для вариантов 1–10:» leads those under it, for as long as they say something."""
        paragraphs: list[list[Note]] = []
        lead, last = "", None
        for passage in passages:
            lead = lead if last and passage.follows(last) else ""
            sentences, notes = _SENTENCE_END.split(passage.cell.text), list[Note]()
            for sentence in sentences:
                notes.append(self._note(sentence, lead, passage, notes[-1] if notes else None))
            if last and passage.continues(last):
                paragraphs[-1] += notes
            else:
                paragraphs.append(notes)
            if replace(notes[-1], text=sentences[-1]).is_a_lead:
                lead = sentences[-1]
            elif not any(note.statements for note in notes):
                lead = ""
            last = passage
        return [note for notes in paragraphs for note in self._with_shared_doubt(notes)]
