"""The variant that a submission sets, by its fields, its number, a file or pasted text."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from reportgen.errors import InputError, NoSolutionError, ReportError
from reportgen.inputs.formats.uploads import base_name, only_uploads, was_opened
from reportgen.inputs.nodes import quoted
from reportgen.inputs.values.variant_numbers import variant_id
from reportgen.jobs.journal import Journal
from reportgen.jobs.solving import Settings, read_entry
from reportgen.web import bare_row, fields
from reportgen.web.bare_row import ROW
from reportgen.web.exchange import Site, Submission, Upload
from reportgen.works.base import Task
from reportgen.works.common.pumps import EXTRAPOLATION_HELPS
from reportgen.works.course import Course
from reportgen.works.course_reading import load_course
from reportgen.works.coursework.reading import EXTRAPOLATE, REQUIRED, SCHEMA
from reportgen.works.loading import Catalogue, Entry, Sources, listed, safe_name
from reportgen.works.problem.reading import sets_a_problem
from reportgen.works.registry import kind_in
from reportgen.works.title import SOURCE, TITLE_FIELDS, VARIANT, TitlePage

TEXT, FILE, TABLE, EXTENDED = "text", "file", "table", "extended"
COURSE, BRIEF = "course", "brief"
TEXT_NAME = "text_name"  # of the file that was opened in the editor
_FILLED = "filled"  # the number of the variant whose values were put into the fields
_FILLED_FROM = "filled_from"  # the file of several variants that it came from
TITLE_KEYS = frozenset(field.key for field in TITLE_FIELDS.fields)
SWITCHES = EXTRAPOLATE.key, EXTENDED, BRIEF
_CONTROLS = {TEXT, TEXT_NAME, ROW, FILE, COURSE, VARIANT.key, _FILLED, _FILLED_FROM, "format", "page"}
_CONTROLS |= {*SWITCHES, *fields.UNIT_FIELDS.values()}
_PASTED = {TEXT: "Текст.yaml", ROW: "Вставленный текст"}
OWN_FILES = ".yaml", ".yml", ".json"
_YES, _NO = ("true", "yes", "on", "1", "да", "истина"), ("false", "no", "off", "0", "нет", "ложь")
_WITHHELD = "У этого варианта нет рабочей точки. Проверьте исходные данные."


class Draft:
    """One request's work on the form. The next page shows `values` and carries `kept`, even after a fault."""

    def __init__(self, site: Site, submission: Submission) -> None:
        self.site, self.submission, self.journal = site, submission, Journal()
        self.values = dict(submission.values)
        self.kept = list(submission.uploads)
        self.format = self.values.pop("format", "").lower()  # none for a page
        self.answer_names: set[str] = set()
        self.is_numbered = False  # its number alone gives it
        self.is_another_kind = False  # of work, which has no fields

    def restore(self) -> None:
        """Go back to what was sent."""
        self.values, self.kept = dict(self.submission.values), list(self.submission.uploads)

    def is_set(self, name: str) -> bool:
        return self.values.get(name, "").casefold() in _YES

    def refuse_unclear(self, switches: tuple[str, ...]) -> None:
        for name in switches:
            if name in self.values and self.values[name].casefold() not in (*_YES, *_NO):
                raise fields.place_of(name).error(f"{quoted(self.values[name])} не понято. Допустимы: да, нет.")

    def pass_over(self, what: str) -> None:
        """Tell of something that was sent and is not used. A download cannot show that, and so is refused."""
        if self.format:
            raise InputError(f"{what} Оставьте что-то одно.")
        self.journal.remark([what])

    @property
    def names(self) -> list[str]:
        """The names of the fields that hold the variant's values, unknown ones included, which get their faults."""
        others = _CONTROLS | TITLE_KEYS | self.answer_names
        return [name for name in self.values if name not in others]

    @property
    def is_typed(self) -> bool:
        return any((named := SCHEMA.find(name)) and named.field in REQUIRED for name in self.names)

    @property
    def may_extrapolate(self) -> bool:
        return any(EXTRAPOLATION_HELPS in message for message in self.journal.messages)

    @property
    def text_name(self) -> str:
        """What messages call the editor's text."""
        return base_name(self.values.get(TEXT_NAME, "")) or _PASTED[TEXT]

    def _pasted(self) -> list[Upload]:
        names = _PASTED | {TEXT: self.text_name}
        return [Upload(own, name, self.values[own].encode()) for own, name in names.items() if own in self.values]

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Inside, only the uploads can be read. A fault goes to the journal, and ends the block."""
        try:
            with only_uploads({upload.name: upload.data for upload in (*self._pasted(), *self.kept)}):
                yield
        except NoSolutionError as error:
            advice = f" {EXTRAPOLATION_HELPS}" * (EXTRAPOLATION_HELPS in str(error))
            self.journal.fail(NoSolutionError(_WITHHELD + advice) if self.site.check_only else error)
        except ReportError as error:
            self.journal.fail(error)

    @cached_property
    def course(self) -> Course:
        """The one that was sent, or else the site's. Of several files it is the YAML one; the rest are its tables."""
        if COURSE in self.values:
            raise fields.place_of(COURSE).error("вместо файла пришёл текст. Приложите сам файл.")
        files = self.submission.files(COURSE)
        own = [upload for upload in files if upload.name.lower().endswith(OWN_FILES)] or files
        if len(own) > 1:
            raise fields.place_of(COURSE).error("приложите один файл кафедры .yaml и таблицу насосов, названную в нём.")
        return load_course(own[0].path) if own else self.site.course

    def sources(self, table: Path | None = None) -> Sources:
        """The variants of a `table` that was sent, or else the site's."""
        catalogue = Catalogue(table) if table else self.site.catalogue
        sources = Sources.of(catalogue, self.is_set(EXTRAPOLATE.key), self.course)
        sources.table_notices = catalogue.notices if catalogue and table else ()
        return sources

    def settings(self, title: TitlePage) -> Settings:
        return Settings(title, self.is_set(EXTENDED), brief=self.is_set(BRIEF))

    def _named_file(self) -> Upload | None:
        """The upload whose name stands in place of the variant's number."""
        name = base_name(self.values.get(VARIANT.key, "")).casefold()
        return next((upload for upload in self.kept if upload.name.casefold() == name), None)

    def source(self) -> Upload | None:
        """The file that sets the work. Among several it is the YAML one, and the rest are its tables."""
        if named := self._named_file():
            return named
        files = [upload for upload in self.kept if upload.field in (FILE, TABLE)]
        own = [upload for upload in files if upload.name.lower().endswith(OWN_FILES)]
        texts = [upload for upload in self._pasted() if upload.field == TEXT]
        choices = own or texts or files or self._pasted()
        if len(choices) > 1:
            raise InputError("Приложено несколько файлов с данными. Оставьте один и те таблицы, которые он называет.")
        return choices[0] if choices else None

    def _refuse_rivals_of(self, source: Upload | None) -> None:
        if FILE in self.values:
            raise fields.place_of(FILE).error("вместо файла пришёл текст. Приложите сам файл.")
        if source and source.field != ROW and ROW in self.values:
            raise fields.place_of(ROW).error(f"заданы и строка, и {quoted(source.name)}. Оставьте что-то одно.")

    def account_for_files(self) -> None:
        """Tell of uploads that nothing has read. Spare tables beside a work's own file are only mentioned."""
        sent = (*self.submission.uploads, *self._pasted())
        is_from_a_file = any(was_opened(upload.name) for upload in sent if upload.field != COURSE)
        for upload in [upload for upload in self.kept if not was_opened(upload.name)]:
            what = f"Файл {quoted(upload.name)} не использован: данные взяты не из него."
            if is_from_a_file:
                self.journal.remark([what])
            else:
                self.pass_over(what)
            self.kept.remove(upload)

    def _from_file(self, source: Upload) -> Entry:
        if self._named_file():
            del self.values[VARIANT.key]
        catalogue, number = Catalogue(source.path), self.values.get(VARIANT.key, "")
        self.journal.remark(catalogue.notices)
        first, *others = catalogue.entries
        self.values.pop(_FILLED_FROM, None)
        if others and not number:
            known = listed([entry.variant for entry in catalogue.entries if entry.variant])
            raise fields.place_of(VARIANT.key).error(f"в {quoted(source.name)} есть варианты {known}. Впишите номер.")
        if others:
            entry = catalogue.find(number)
            self.values[_FILLED_FROM] = source.name
            return entry
        if number == self.values.get(_FILLED):  # it is left from other data
            number = ""
        if number and first.variant and not self.is_typed:
            return catalogue.find(number)
        is_nameless = source.name in _PASTED.values()
        stem = first.stem if is_nameless and first.variant else safe_name(source.path.stem)
        return replace(first, variant=first.variant or variant_id(number), stem=stem, origin=source.name)

    def _typed(self) -> Entry:
        number = self.values.get(VARIANT.key, "")
        record = fields.variant_record([VARIANT.key, *self.names], self.values)
        number = variant_id(number)
        stem, origin = (f"variant-{safe_name(number)}", f"Вариант {number}") if number else ("variant", "Ваш вариант")
        return Entry(record, number, stem, origin)

    def _take_bare_row(self, row: dict[str, str]) -> None:
        """Put a pasted row into the fields. Its pressures have no unit until the user chooses one."""
        for name in (ROW, SOURCE.key, _FILLED, _FILLED_FROM):
            self.values.pop(name, None)
        self.values |= row | dict.fromkeys(fields.UNIT_FIELDS.values(), "")
        self.journal.remark([f"В строке нет заголовков, поэтому числа взяты по порядку: {', '.join(row)}. Сверьте их."])

    def _clear_for(self, texts: dict[str, str]) -> None:
        """Empty the fields, and tell of those optional values that nothing takes the place of."""
        lost = [field.key for field in fields.OPTIONAL if field.key in self.values and field.key not in texts]
        if lost:
            values = "; ".join(f"{name} = {quoted(self.values[name])}" for name in lost)
            self.journal.remark([f"Прежние значения убраны: {values}. Если они нужны, впишите их снова."])
        for name in (*self.names, ROW, VARIANT.key, _FILLED):
            self.values.pop(name, None)

    def _take(self, entry: Entry, source: Upload | None) -> Entry:
        """Put a variant's values into the fields. Further keys that were typed beside its number or file stay."""
        further = {} if self.is_typed else {name: self.values[name] for name in self.names}
        unknown = {name: text for name, text in fields.unknown_in(entry.record).items() if name not in _CONTROLS}
        texts = unknown | fields.understood(entry.record) | further
        self._clear_for(texts)
        self.values = fields.title_in(entry.record) | self.values | texts
        if entry.variant:
            self.values |= {VARIANT.key: entry.variant, _FILLED: entry.variant}
        if source and source.field != TEXT:  # the file takes the place of the editor's text too
            self.values.pop(TEXT, None)
        self.kept = [upload for upload in self.kept if upload != source]
        self.journal.remark(replace(entry, course=self.course).task().notices)
        self.is_numbered = not source and not further
        return replace(self._typed(), notices=entry.notices) if further else entry

    def _asks_for_another(self, number: str) -> bool:
        """Whether the number was changed while the fields still hold the values that an earlier number gave."""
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

    def _from_source(self, source: Upload, refill: bool) -> Entry:
        """The variant in a file or a text. A coursework goes into the fields, unless it is being edited as text."""
        entry = self._from_file(source)
        self.is_another_kind = kind_in(entry.record) != "coursework" or sets_a_problem(entry.record)
        stays_text = self.is_another_kind or (source.field == TEXT and not refill)
        if not refill and (self.is_typed or (stays_text and self.names)):
            self.pass_over(f"Данные взяты из {quoted(source.name)}, а не из полей.")
        return entry if stays_text else self._take(entry, source)

    def _from_number(self, number: str) -> Entry:
        """The site's variant of that number; refused once if the fields were filled from a file that is now gone."""
        place = fields.place_of(VARIANT.key)
        if name := self.values.pop(_FILLED_FROM, None):
            own = "вариант из таблицы сервера" if self.site.table else "учебный пример с этим номером"
            cure = f"Приложите их ещё раз или повторите без них, чтобы взять {own}."
            raise place.error(f"поля были заполнены из {quoted(name)}, но эти данные не хранятся. {cure}")
        try:
            entry = self.site.sources().numbered(number)
        except InputError as error:
            raise place.error(str(error)) from None
        return self._take(entry, None)

    def entry(self, refill: bool = False) -> Entry:
        """The variant that the request sets. A number replaces the fields with `refill`, or else only names them."""
        source, number = self.source(), self.values.get(VARIANT.key)
        self._refuse_rivals_of(source)
        self.refuse_unclear(SWITCHES)
        if source and source.field == ROW and (row := bare_row.values_in(self.values[ROW])):
            self._take_bare_row(row)
            entry = self._typed()
        elif source:
            entry = self._from_source(source, refill)
        elif number and (refill or not self.is_typed or self._asks_for_another(number)):
            entry = self._from_number(number)
        elif refill:
            raise fields.place_of(VARIANT.key).error("впишите номер варианта, выберите файл или вставьте строку.")
        else:
            entry = self._typed()
        return replace(entry, extrapolate=self.is_set(EXTRAPOLATE.key), course=self.course)

    def task(self, entry: Entry) -> Task:
        """The task with its title page: what was typed goes over the file's, and that over the site's."""
        try:
            title = fields.typed_title(self.values)
        except InputError as error:
            self.journal.fail(error)
            entry.task()  # for its own faults, since all are shown at once
            raise
        task = read_entry(entry, self.settings(self.site.title), self.journal)
        return replace(task, title=title.over(task.title))
