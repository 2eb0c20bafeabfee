"""The variant that a submission sets, by its fields, its number, a file or pasted text."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from reportgen.errors import InputError, NoSolutionError, ReportError
from reportgen.inputs.formats.uploads import base_name, only_uploads
from reportgen.inputs.nodes import quoted
from reportgen.inputs.values.numbers import parse_number
from reportgen.inputs.values.variant_numbers import variant_id
from reportgen.jobs.journal import Journal
from reportgen.jobs.solving import Settings, read_entry
from reportgen.web import fields
from reportgen.web.exchange import Submission, Upload
from reportgen.web.site import Site
from reportgen.works.base import Task
from reportgen.works.coursework.reading import EXTRAPOLATE, REQUIRED, SCHEMA
from reportgen.works.loading import Catalogue, Entry, listed, safe_name
from reportgen.works.pumps import EXTRAPOLATION_HELPS
from reportgen.works.registry import kind_in
from reportgen.works.title import SOURCE, TITLE_FIELDS, VARIANT

TEXT, ROW, FILE, EXTENDED = "text", "row", "file", "extended"
_FILLED = "filled"  # the number of the variant whose values were put into the fields
TITLE_KEYS = frozenset(field.key for field in TITLE_FIELDS.fields)
_CONTROLS = {TEXT, ROW, FILE, EXTENDED, EXTRAPOLATE.key, VARIANT.key, _FILLED, "format", "page"}
_CONTROLS |= {*fields.UNIT_FIELDS.values()}
_PASTED = {TEXT: "Текст.yaml", ROW: "Вставленный текст"}
_OWN_FILES = ".yaml", ".yml", ".json"
_NO = "false", "no", "off", "0", "нет"
_WITHHELD = "У этого варианта нет рабочей точки. Проверьте исходные данные."


def _bare_row(text: str) -> dict[str, str] | None:
    """A row of numbers with no header, taken in the order of the fields, with or without the variant's number."""
    cells = [cell.strip() for cell in re.split(r"[\t;|]" if re.search(r"[\t;|]", text) else r",?\s+", text.strip())]
    cells = list(filter(None, cells))
    names = [VARIANT.key, *(field.key for field in REQUIRED)]
    if len(cells) not in (len(names), len(REQUIRED)) or not all(map(parse_number, cells)):
        return None
    return dict(zip(names[-len(cells) :], cells, strict=True))


class Draft:
    """`values` and `kept` are what the next page shows and carries, whether or not the work goes well."""

    def __init__(self, site: Site, submission: Submission) -> None:
        self.site, self.submission, self.journal = site, submission, Journal()
        self.values = dict(submission.values)
        self.kept = list(submission.uploads)
        self.answer_names: set[str] = set()
        self.is_numbered = False  # its number alone gives it

    def is_set(self, name: str) -> bool:
        return self.values.get(name, "no").casefold() not in _NO

    @property
    def names(self) -> list[str]:
        """Of the fields that hold the variant's values. One that we do not know is among them, and gets its fault."""
        others = _CONTROLS | TITLE_KEYS | self.answer_names
        return [name for name in self.values if name not in others]

    @property
    def is_typed(self) -> bool:
        return any((named := SCHEMA.find(name)) and named.field in REQUIRED for name in self.names)

    @property
    def may_extrapolate(self) -> bool:
        return any(EXTRAPOLATION_HELPS in message for message in self.journal.messages)

    def _pasted(self) -> list[Upload]:
        return [Upload(own, name, self.values[own].encode()) for own, name in _PASTED.items() if own in self.values]

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Inside, only the uploads can be read. A fault goes to the journal, and ends the block."""
        try:
            with only_uploads({upload.name: upload.data for upload in (*self.kept, *self._pasted())}):
                yield
        except NoSolutionError as error:
            advice = f" {EXTRAPOLATION_HELPS}" * (EXTRAPOLATION_HELPS in str(error))
            self.journal.fail(NoSolutionError(_WITHHELD + advice) if self.site.check_only else error)
        except ReportError as error:
            self.journal.fail(error)

    def _named_file(self) -> Upload | None:
        """The upload whose name stands in place of the variant's number."""
        name = base_name(self.values.get(VARIANT.key, "")).casefold()
        return next((upload for upload in self.kept if upload.name.casefold() == name), None)

    def source(self) -> Upload | None:
        """The file that sets the work. Among several it is the YAML one, and the rest are its tables."""
        files = [upload for upload in self.kept if upload.field == FILE]
        own = [upload for upload in files if upload.name.lower().endswith(_OWN_FILES)]
        texts = [upload for upload in self._pasted() if upload.field == TEXT]
        choices = [self._named_file()] if self._named_file() else own or texts or files or self._pasted()
        if len(choices) > 1:
            raise InputError("Приложено несколько файлов с данными. Оставьте один и те таблицы, которые он называет.")
        return choices[0] if choices else None

    def _from_file(self, source: Upload) -> Entry:
        if self._named_file():
            del self.values[VARIANT.key]
        catalogue, number = Catalogue(source.path), self.values.get(VARIANT.key, "")
        self.journal.remark(catalogue.notices)
        first, *others = catalogue.entries
        if others and not number:
            known = listed([entry.variant for entry in catalogue.entries if entry.variant])
            raise fields.place_of(VARIANT.key).error(f"в {quoted(source.name)} есть варианты {known}. Впишите номер.")
        if others or (number and first.variant and not self.is_typed):
            return catalogue.find(number)
        stem = first.stem if source.field in _PASTED and first.variant else safe_name(source.path.stem)
        return replace(first, variant=first.variant or variant_id(number), stem=stem, origin=source.name)

    def _typed(self) -> Entry:
        number = self.values.get(VARIANT.key, "")
        record = fields.variant_record([VARIANT.key, *self.names], self.values)
        number = variant_id(number)
        stem, origin = (f"variant-{safe_name(number)}", f"Вариант {number}") if number else ("variant", "Ваш вариант")
        return Entry(record, number, stem, origin)

    def _take_bare_row(self, row: dict[str, str]) -> None:
        """Its pressures have no unit until the user chooses one."""
        for name in (ROW, SOURCE.key, _FILLED):
            self.values.pop(name, None)
        self.values |= row | dict.fromkeys(fields.UNIT_FIELDS.values(), "")
        self.journal.remark([f"В строке нет заголовков, поэтому числа взяты по порядку: {', '.join(row)}. Сверьте их."])

    def _take(self, entry: Entry, source: Upload | None) -> Entry:
        """Put a variant's values into the fields. Further keys that were typed beside its number or file stay."""
        further = {} if self.is_typed else {name: self.values[name] for name in self.names}
        for name in (*self.names, ROW, VARIANT.key, _FILLED):
            self.values.pop(name, None)
        self.values |= fields.understood(entry.record) | further
        self.values |= dict.fromkeys((VARIANT.key, _FILLED), entry.variant) if entry.variant else {}
        self.kept = [upload for upload in self.kept if upload != source]
        task = entry.task()
        self.journal.remark(task.remarks)
        self.values = fields.title_texts(task.title) | self.values
        self.is_numbered = not source and not further
        return self._typed() if further else entry

    def _asks_for_another(self, number: str) -> bool:
        """Whether the number was changed over values that an earlier number gave. Other values it only names."""
        before = self.values.get(_FILLED, number)
        if variant_id(before) == variant_id(number):
            return False
        with suppress(InputError):
            given = fields.understood(self.site.sources().numbered(before).record)
            if all(self.values.get(field.key) == given.get(field.key) for field in REQUIRED):
                return True
        del self.values[_FILLED]
        self.journal.remark([f"Номер изменён, а значения в полях были взяты из варианта {before}. Сверьте их."])
        return False

    def entry(self, refill: bool = False) -> Entry:
        """With `refill`, a number takes the place of what is in the fields; otherwise it only names it."""
        source, number = self.source(), self.values.get(VARIANT.key)
        if source and source.field == ROW and (row := _bare_row(self.values[ROW])):
            self._take_bare_row(row)
            entry = self._typed()
        elif source:
            if self.is_typed and not refill:
                self.journal.remark([f"Данные взяты из {quoted(source.name)}, а не из полей."])
            entry = self._from_file(source)
            entry = self._take(entry, source) if kind_in(entry.record) == "coursework" else entry
        elif number and (refill or not self.is_typed or self._asks_for_another(number)):
            entry = self._take(self._by_number(number), None)
        elif refill:
            raise fields.place_of(VARIANT.key).error("впишите номер варианта, выберите файл или вставьте строку.")
        else:
            entry = self._typed()
        return replace(entry, extrapolate=self.is_set(EXTRAPOLATE.key))

    def _by_number(self, number: str) -> Entry:
        try:
            return self.site.sources().numbered(number)
        except InputError as error:
            raise fields.place_of(VARIANT.key).error(str(error)) from None

    def task(self, entry: Entry) -> Task:
        """The title page that was typed goes over the file's, and that over the site's."""
        try:
            title = fields.typed_title(self.values)
        except InputError as error:
            self.journal.fail(error)
            entry.task()  # for its own faults, since all are shown at once
            raise
        task = read_entry(entry, Settings(self.site.title, self.is_set(EXTENDED)), self.journal)
        return replace(task, title=title.over(task.title))
