"""«Преподавателю»: the work on a whole table of variants or of answers."""

import base64
from collections.abc import Collection, Sized
from dataclasses import replace
from http import HTTPStatus
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.nodes import quoted
from reportgen.jobs.batch import plan_batch
from reportgen.jobs.checking import GRADEBOOK, Marking
from reportgen.jobs.classroom import moodle_questions, new_variants
from reportgen.jobs.solving import Settings, select
from reportgen.render.formats import FORMATS
from reportgen.teaching.blanks import blank_table
from reportgen.teaching.tolerances import Tolerances
from reportgen.web import fields, limits
from reportgen.web.archive import Batch, to_zip
from reportgen.web.draft import EXTENDED, FILE, SWITCHES, TABLE, TITLE_KEYS, Draft
from reportgen.web.exchange import Reply, Submission
from reportgen.web.pages import form_page
from reportgen.web.site import Site
from reportgen.works.coursework.reading import EXTRAPOLATE
from reportgen.works.loading import Entry, Sources

_MOST_SEED = 10**12


def page(site: Site) -> Reply:
    return form_page("instructor", Draft(site, Submission()), job="")


def table_blank() -> Reply:
    return Reply(blank_table(".xlsx"), "table.xlsx")


def _refuse_all_but(draft: Draft, values: Collection[str], files: Collection[str] = ()) -> None:
    """A table under a wrong name would give the sample variants in its place."""
    sent = draft.submission
    strange = [name for name in sent.values if name not in values]
    strange += [upload.field for upload in sent.uploads if upload.field not in files]
    if strange:
        known = ", ".join([*(f"{name} (файл)" for name in files), *values])
        raise InputError(f"Поле {quoted(strange[0])} здесь не читается. Допустимы: {known}.")
    draft.refuse_unclear((*SWITCHES, *FORMATS))


def _sources(draft: Draft) -> Sources:
    table, extrapolate = draft.submission.path(TABLE), draft.is_set(EXTRAPOLATE.key)
    return Sources(table, extrapolate) if table else draft.site.sources(extrapolate)


def _hold_to(most: int, items: Sized, what: str) -> None:
    if len(items) > most:
        raise InputError(f"Число {what} – {len(items)}, а форма берёт за один раз не более {most}. Разделите таблицу.")


def _entries(draft: Draft) -> list[Entry]:
    """Those of the table, or of each of several files."""
    sources, tables = draft.site.sources(draft.is_set(EXTRAPOLATE.key)), draft.submission.files(TABLE)
    entries = [entry for table in tables for entry in sources.find(table.path)] or select((), sources, draft.journal)
    draft.journal.remark(sources.notices)
    _hold_to(limits.VARIANTS, entries, "вариантов")
    return entries


def _delivered(draft: Draft, job: str, file: Reply | None) -> Reply:
    """The file itself; but where there is something to say, a page that says it and holds the file."""
    if file and not draft.journal.messages:
        return file
    if not file:
        return form_page("instructor", draft, job=job)
    address = f"data:{file.content_type};base64,{base64.b64encode(file.body).decode()}"
    return replace(form_page("instructor", draft, job=job, ready=(file.name, address)), status=HTTPStatus.OK)


def plan(site: Site, submission: Submission) -> Batch | Reply:
    draft = Draft(site, submission)
    with draft.attempt():
        _refuse_all_but(draft, [*FORMATS, *SWITCHES, *sorted(TITLE_KEYS), "ticket"], [TABLE])
        formats = [name for name in FORMATS if draft.is_set(name)]
        if not formats:
            raise InputError("Не выбран ни один формат. Отметьте PDF, Word или HTML.")
        settings = Settings(fields.typed_title(draft.values).over(site.title), draft.is_set(EXTENDED))
        entries = _entries(draft)
        planned = plan_batch(entries, settings, formats, site.engine, Path(), draft.journal)
        if planned.jobs:
            stems = dict.fromkeys(path.stem for path in planned.outputs)
            return Batch(list(zip(stems, planned.jobs, strict=True)), len(entries), draft.journal)
    return _delivered(draft, "batch", None)


def gradebook(site: Site, submission: Submission) -> Reply:
    draft, file = Draft(site, submission), None
    with draft.attempt():
        _refuse_all_but(draft, [EXTRAPOLATE.key], [FILE, TABLE])
        paths = [upload.path for upload in submission.files(FILE)]
        if not paths:
            raise InputError("Не выбран файл с ответами. Приложите таблицу группы или файлы студентов.")
        marking = Marking.of(paths, None, _sources(draft), draft.journal)
        _hold_to(limits.PAPERS, marking.records, "работ")
        if list(marking.check(Tolerances(), draft.journal)):
            file = Reply(marking.gradebook(Tolerances(), draft.journal), GRADEBOOK)
    return _delivered(draft, "gradebook", file)


def _whole_number(draft: Draft, name: str, least: int, most: int) -> int:
    text = draft.values.get(name, "")
    if not (text.isdecimal() and len(text) <= len(str(most)) and least <= int(text) <= most):
        raise fields.place_of(name).error(f"нужно целое число от {least} до {most}.")
    return int(text)


def generate(site: Site, submission: Submission) -> Reply:
    draft, file = Draft(site, submission), None
    with draft.attempt():
        _refuse_all_but(draft, ["count", "seed"])
        count, seed = _whole_number(draft, "count", 1, limits.VARIANTS), _whole_number(draft, "seed", 0, _MOST_SEED)
        bundle = new_variants(count, seed, Path("variants.xlsx"), site.engine, draft.journal)
        draft.journal.fail(bundle.failure)
        file = Reply(to_zip(bundle.files, []), "variants.zip")
    return _delivered(draft, "generate", file)


def moodle(site: Site, submission: Submission) -> Reply:
    draft, file = Draft(site, submission), None
    with draft.attempt():
        _refuse_all_but(draft, [EXTRAPOLATE.key], [TABLE])
        if questions := moodle_questions(_entries(draft), Tolerances(), draft.journal):
            file = Reply(questions, "moodle.xml")
    return _delivered(draft, "moodle", file)
