"""The instructor's page («Преподавателю»): jobs on a whole table of variants or of answers."""

import base64
import codecs
from collections.abc import Collection, Sized
from dataclasses import replace
from http import HTTPStatus
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.nodes import quoted
from reportgen.jobs.batch import plan_batch
from reportgen.jobs.checking import GRADEBOOK, Marking
from reportgen.jobs.classroom import moodle_questions, new_variants
from reportgen.render.formats import FORMATS
from reportgen.teaching.blanks import blank_table, blank_text
from reportgen.teaching.tolerances import Tolerances
from reportgen.web import fields, limits
from reportgen.web.archive import Batch, to_zip
from reportgen.web.draft import COURSE, FILE, SWITCHES, TABLE, TITLE_KEYS, Draft
from reportgen.web.exchange import Reply, Site, Submission
from reportgen.web.pages import form_page
from reportgen.works.coursework.reading import EXTRAPOLATE
from reportgen.works.loading import Entry

_MOST_SEED = 10**12


def page(site: Site) -> Reply:
    return form_page("instructor", Draft(site, Submission()), job="")


def table_blank() -> Reply:
    return Reply(blank_table(".xlsx"), "table.xlsx")


def course_blank() -> Reply:
    return Reply(codecs.BOM_UTF8 + blank_text("course").encode(), "course.yaml")


def _refuse_other_fields(draft: Draft, values: Collection[str], files: Collection[str] = ()) -> None:
    """Refuse any field but these. A table sent under a wrong name would otherwise give the bundled variants."""
    sent = draft.submission
    unknown = [name for name in sent.values if name not in values]
    unknown += [upload.field for upload in sent.uploads if upload.field not in files]
    if unknown:
        known = ", ".join([*(f"{name} (файл)" for name in files), *values])
        raise InputError(f"Поле {quoted(unknown[0])} здесь не читается. Допустимы: {known}.")
    draft.refuse_unclear((*SWITCHES, *FORMATS))


def _limit_count(most: int, items: Sized, what: str) -> None:
    if len(items) > most:
        raise InputError(f"Число {what} – {len(items)}, а форма берёт за один раз не более {most}. Разделите таблицу.")


def _entries(draft: Draft) -> list[Entry]:
    """Return the variants of the uploaded files, or else the server's own."""
    sources, tables = draft.sources(), draft.submission.files(TABLE)
    entries = [entry for table in tables for entry in sources.find(table.path)] or sources.everything()
    _limit_count(limits.VARIANTS, entries, "вариантов")
    return entries


def _file_or_page(draft: Draft, job: str, file: Reply | None) -> Reply:
    """Reply with the file, or, if there are messages, with a page that shows them and links to the file."""
    if file and not draft.journal.messages:
        return file
    if not file:
        return form_page("instructor", draft, job=job)
    address = f"data:{file.content_type};base64,{base64.b64encode(file.body).decode()}"
    return replace(form_page("instructor", draft, job=job, ready=(file.name, address)), status=HTTPStatus.OK)


def plan(site: Site, submission: Submission) -> Batch | Reply:
    """Return the batch to run, or a page of errors if no variant can be solved."""
    draft = Draft(site, submission)
    with draft.attempt():
        _refuse_other_fields(draft, [*FORMATS, *SWITCHES, *sorted(TITLE_KEYS), "ticket"], [TABLE, COURSE])
        formats = [name for name in FORMATS if draft.is_set(name)]
        if not formats:
            raise InputError("Не выбран ни один формат. Отметьте PDF, Word или HTML.")
        settings = draft.settings(fields.typed_title(draft.values).over(site.title))
        entries = _entries(draft)
        planned = plan_batch(entries, settings, formats, site.engine, Path(), draft.journal)
        if planned.jobs:
            return Batch(planned.jobs, len(entries), draft.journal)
    return _file_or_page(draft, "batch", None)


def gradebook(site: Site, submission: Submission) -> Reply:
    draft, file = Draft(site, submission), None
    with draft.attempt():
        _refuse_other_fields(draft, [EXTRAPOLATE.key], [FILE, TABLE, COURSE])
        paths = [upload.path for upload in submission.files(FILE)]
        if not paths:
            raise InputError("Не выбран файл с ответами. Приложите таблицу группы или файлы студентов.")
        marking = Marking.of(paths, None, draft.sources(submission.path(TABLE)), draft.journal)
        _limit_count(limits.PAPERS, marking.records, "работ")
        if list(marking.check(Tolerances(), draft.journal)):
            file = Reply(marking.gradebook(Tolerances(), draft.journal), GRADEBOOK)
    return _file_or_page(draft, "gradebook", file)


def _whole_number(draft: Draft, name: str, least: int, most: int) -> int:
    text = draft.values.get(name, "")
    if not (text.isdecimal() and len(text) <= len(str(most)) and least <= int(text) <= most):
        raise fields.place_of(name).error(f"нужно целое число от {least} до {most}.")
    return int(text)


def generate(site: Site, submission: Submission) -> Reply:
    draft, file = Draft(site, submission), None
    with draft.attempt():
        _refuse_other_fields(draft, ["count", "seed"], [COURSE])
        count, seed = _whole_number(draft, "count", 1, limits.VARIANTS), _whole_number(draft, "seed", 0, _MOST_SEED)
        bundle = new_variants(count, seed, Path("variants.xlsx"), site.engine, draft.journal, draft.course)
        draft.journal.fail(bundle.failure)
        file = Reply(to_zip(bundle.files), "variants.zip")
    return _file_or_page(draft, "generate", file)


def moodle(site: Site, submission: Submission) -> Reply:
    draft, file = Draft(site, submission), None
    with draft.attempt():
        _refuse_other_fields(draft, [EXTRAPOLATE.key], [TABLE, COURSE])
        if questions := moodle_questions(_entries(draft), Tolerances(), draft.journal):
            file = Reply(questions, "moodle.xml")
    return _file_or_page(draft, "moodle", file)
