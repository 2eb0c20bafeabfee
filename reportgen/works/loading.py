"""From what the user names (a number, a file, a row of a table) to tasks."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.files import read_records, records_in
from reportgen.inputs.nodes import Place, Record, quoted
from reportgen.inputs.values.fields import Schema
from reportgen.inputs.values.form import Form
from reportgen.inputs.values.names import fold
from reportgen.inputs.values.variant_numbers import is_variant_number, variant_id
from reportgen.resources import VARIANTS
from reportgen.works.base import Task
from reportgen.works.course import NO_COURSE, Course
from reportgen.works.coursework.reading import check_signs
from reportgen.works.coursework.task import Coursework
from reportgen.works.problem.reading import read_task
from reportgen.works.registry import DEFAULT_KIND, schema_of
from reportgen.works.title import TITLE, TITLE_FIELDS, VARIANT, TitlePage, read_title

TABLE_SCHEMA = schema_of(DEFAULT_KIND, is_table=True)
_RECORD_BOOK = re.compile(r"[^./\\]*?([0-9]+)")
_TITLE_FILE = Schema(*TITLE_FIELDS.fields, TITLE)


def safe_name(text: str) -> str:
    """Users' text as part of a file name that stays in its folder on any system."""
    return re.sub(r"[^\w-]+", "_", text)[:60].strip("_") or "_"


def _key(variant: str) -> str:
    return fold(variant) if any(char.isalpha() for char in variant) else variant


@dataclass(frozen=True)
class Entry:
    """A task that is found but not read yet, so that its faults stop no other. `notices` are on its file."""

    record: Record
    variant: str
    stem: str
    origin: str
    notices: tuple[str, ...] = ()
    is_bundled: bool = False
    extrapolate: bool = False
    course: Course = NO_COURSE

    def task(self) -> Task:
        task = read_task(self.record, self.course)
        notices = *self.notices, *task.notices, *self.course.notices
        task = replace(task, variant=self.variant, stem=self.stem, origin=self.origin, notices=notices)
        return task.extrapolated() if self.extrapolate else task

    def coursework(self) -> Coursework:
        task = self.task()
        if task.kind == DEFAULT_KIND and not isinstance(task, Coursework):
            raise InputError(f"{self.origin}: здесь нужен один вариант РГР. Уберите из файла cases и find.")
        if not isinstance(task, Coursework):
            raise InputError(f"{self.origin}: это расчёт вида {task.kind}, а здесь нужен вариант РГР (coursework).")
        return task


class Catalogue:
    """The variants of one file."""

    def __init__(self, path: Path) -> None:
        contents = read_records(path, TABLE_SCHEMA)
        self.path, self.notices, self._digits = path, tuple(contents.notices), contents.digits
        forms = [Form(record, TABLE_SCHEMA) for record in contents.records]
        if len(forms) > 1 and not any(form.has(VARIANT) for form in forms):
            raise Place(str(path)).error("у вариантов нет номеров. Добавьте столбец «variant» или «№ варианта».")
        self._entries: dict[str, Entry] = {}
        sign_faults = check_signs(forms)
        for form in forms:
            self._add(form, sign_faults.get(form, ""), alone=len(forms) == 1)

    def _add(self, form: Form, fault: str, alone: bool) -> None:
        """A row with a fault, such as a missing or a repeated number, is kept with it, so that it stops no other."""
        variant, place, record = variant_id(form.text(VARIANT)), form.place(VARIANT), form.record
        variant = variant.zfill(self._digits) if variant.isdecimal() else variant
        key = _key(variant) if variant else str(place)
        if first := self._entries.get(key):
            record = first.record
            fault = f"{place}: вариант {quoted(variant)} уже есть ({record.place.where}). Дайте им разные номера."
        elif not variant and not alone:
            fault = f"{place}: не указан номер варианта. Впишите его."
        stem = f"variant-{safe_name(variant)}" if variant else self.path.stem
        origin = f"{self.path}, вариант {variant}" if variant else str(self.path)
        record = replace(record, faults=(*record.faults, fault)) if fault else record
        self._entries[key] = Entry(record, variant, stem, origin, self.notices)

    @property
    def entries(self) -> list[Entry]:
        return list(self._entries.values())

    def get(self, variant: str) -> Entry | None:
        """Where the table goes by a record book's digits, the book's whole number will do."""
        variant = variant_id(variant)
        if self._digits and (book := _RECORD_BOOK.fullmatch(variant)):
            digits = book[1].zfill(self._digits)[-self._digits :]
            return self._entries.get(digits) or self._entries.get(str(10**self._digits) if not int(digits) else "")
        return self._entries.get(_key(variant))

    def find(self, variant: str) -> Entry:
        if entry := self.get(variant):
            return entry
        known = listed([entry.variant for entry in self.entries if entry.variant])
        cure = f"Есть варианты: {known}." if known else "Номеров вариантов в файле нет: укажите его без --table."
        raise Place(str(self.path)).error(f"варианта {quoted(variant)} нет. {cure}")


def listed(variants: Sequence[str]) -> str:
    """`1–30, 32, «12а»`: runs of numbers are joined, and a long list is cut."""
    runs: list[list[str]] = []
    for variant in variants:
        if runs and runs[-1][-1].isdecimal() and variant.isdecimal() and int(variant) == int(runs[-1][-1]) + 1:
            runs[-1][1:] = [variant]
        else:
            runs.append([variant if variant.isdecimal() else quoted(variant)])
    return ", ".join("–".join(run) for run in runs[:40]) + ("…" if len(runs) > 40 else "")


def bundled_numbers() -> list[str]:
    return [variant_id(path.stem) for path in sorted(VARIANTS.glob("[0-9][0-9].yaml"))]


def bundled(variant: str) -> Entry:
    number, known = variant_id(variant), bundled_numbers()
    if number not in known:
        raise InputError(
            f"Встроенного варианта {quoted(variant)} нет. Есть варианты: {listed(known)}. Свой вариант задайте "
            "файлом (заготовка: «reportgen new coursework») или таблицей (--table)."
        )
    path = VARIANTS / f"{int(number):02}.yaml"
    (record,) = records_in(path.read_bytes(), TABLE_SCHEMA, Place(path.name)).records
    return Entry(record, number, f"variant-{number}", f"Вариант {number}", is_bundled=True)


class Sources:
    """Finds tasks by what the command line calls SOURCE."""

    def __init__(self, table: Path | None = None, extrapolate: bool = False, course: Course = NO_COURSE) -> None:
        self.extrapolate, self.course = extrapolate, course
        self.table = Catalogue(table) if table else None
        self.table_notices = self.table.notices if self.table else ()

    @classmethod
    def of(cls, table: Catalogue | None, extrapolate: bool, course: Course = NO_COURSE) -> "Sources":
        """With a table that has been read already, and whose notices have been told."""
        sources = cls(extrapolate=extrapolate, course=course)
        sources.table = table
        return sources

    def _with_options(self, entry: Entry) -> Entry:
        return replace(entry, extrapolate=self.extrapolate, course=self.course)

    def _listed(self, entries: Iterable[Entry]) -> list[Entry]:
        """Entries of the table, or bundled ones, with the options applied."""
        return [replace(self._with_options(each), notices=self.table_notices) for each in entries]

    def everything(self) -> list[Entry]:
        return self._listed(self.table.entries if self.table else map(bundled, bundled_numbers()))

    def numbered(self, variant: str) -> Entry:
        return self._listed([self.table.find(variant) if self.table else bundled(variant)])[0]

    def find(self, source: str | Path) -> list[Entry]:
        """The variant of that number, or all the variants of that file."""
        if isinstance(source, str):
            like_file = bool(re.search(r"[/\\]|\.[A-Za-z]{2,4}$", source))
            if is_variant_number(source) or (self.table and (self.table.get(source) or not like_file)):
                return [self.numbered(source)]
        catalogue = Catalogue(Path(source))
        entries = list(map(self._with_options, catalogue.entries))
        return entries if len(entries) > 1 else [replace(entries[0], stem=catalogue.path.stem, origin=str(source))]

    def one(self, source: str | Path) -> Entry:
        entries = self.find(source)
        if len(entries) > 1:
            raise Place(str(source)).error(
                f"в файле несколько вариантов ({listed([entry.variant for entry in entries])}). Укажите номер, а файл "
                f"передайте как таблицу: «{entries[0].variant} --table {source}». Все отчёты сразу делает batch."
            )
        return entries[0]


def load_title(path: Path) -> tuple[TitlePage, tuple[str, ...]]:
    """A title page's keys, bare or under `title`, and the reader's notices."""
    contents = read_records(path, _TITLE_FILE)
    record, *others = contents.records
    if others:
        raise others[0].place.error("здесь начинается второй титульный лист. Оставьте в файле один.")
    form = Form(record, _TITLE_FILE)
    title = read_title(form.nested(TITLE, TITLE_FIELDS)).over(read_title(form))
    form.close()
    return title, (*contents.notices, *form.remarks)
