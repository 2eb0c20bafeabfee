"""The answer key: a row a variant, for Excel and for print."""

from dataclasses import dataclass, field
from pathlib import Path

from reportgen.notation.markup import literal, to_plain
from reportgen.notation.quantity import Quantity
from reportgen.render.formats import Bundle
from reportgen.render.style import WIDE_SHEET
from reportgen.render.workbook import Sheet, Value, to_csv, to_xlsx
from reportgen.works.solved import Solved

_PART = 30  # variants whose tables fill a page each


@dataclass
class _Printed:
    """A part of the printed key. `tables` holds rows of markup by their title and head."""

    tables: dict[tuple[str, tuple[str, ...]], list[list[str]]] = field(default_factory=dict)
    notes: list[tuple[str, str]] = field(default_factory=list)
    sources: set[str] = field(default_factory=set)


@dataclass
class Key:
    """The key, built a result at a time. It keeps only the printed cells, so a large batch needs little memory."""

    rows: list[dict[str, Value]] = field(default_factory=list)
    formats: dict[str, str] = field(default_factory=dict)
    parts: list[_Printed] = field(default_factory=list)

    def add(self, result: Solved) -> None:
        if len(self.rows) % _PART == 0:
            self.parts.append(_Printed())
        task, part = result.task, self.parts[-1]
        name = task.name
        row: dict[str, Value] = {"Вариант": int(name) if name.isdecimal() else name}
        if task.title.student:
            row["Студент"] = task.title.student
        for title, cells in result.key_row().items():
            head = tuple(symbol.heading for symbol, _ in cells)
            printed = [value.number if isinstance(value, Quantity) else literal(value or "–") for _, value in cells]
            part.tables.setdefault((title, head), []).append([literal(name), *printed])
            for heading, (_, value) in zip(map(to_plain, head), cells, strict=True):
                row[heading] = float(value.printed) if isinstance(value, Quantity) else value
                if isinstance(value, Quantity) and not value.exact:
                    places = -int(value.printed.as_tuple().exponent)
                    self.formats.setdefault(heading, "0." + "0" * places if places > 0 else "0")
        warnings = " ".join(to_plain(notice.text) for notice in result.warnings)
        self.rows.append(row | {"Источник": task.source or None, "Предупреждения": warnings or None})
        part.notes += [(name, notice.text) for notice in result.warnings]
        part.sources.add(task.source)

    def _sheet(self) -> Sheet:
        first, last = ("Вариант", "Студент"), ("Источник", "Предупреждения")
        head = sorted(
            dict.fromkeys(name for row in self.rows for name in row), key=lambda n: (n in last) - (n in first)
        )
        formats = {index: self.formats[name] for index, name in enumerate(head) if name in self.formats}
        return Sheet("Ответы", head, [[row.get(name) for name in head] for row in self.rows], formats)

    def bundle(self, folder: Path, engine: str | None) -> Bundle:
        from reportgen.render.document.rendering import sheet

        table = self._sheet()
        bundle = Bundle({folder / "key.xlsx": to_xlsx(table), folder / "key.csv": to_csv(table)})
        parts = (sheet("teaching/key.html", {}, WIDE_SHEET, key=part) for part in self.parts)
        return bundle.add(folder / "key.pdf", *parts, engine=engine)
