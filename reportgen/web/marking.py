"""«Проверить расчёт»."""

import json
import re
from dataclasses import replace
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.files import read_records
from reportgen.inputs.nodes import Cell, Items, Node, Place, Record, quoted
from reportgen.render.formats import Bundle
from reportgen.teaching.coursework import sheet
from reportgen.teaching.coursework.checker import marking
from reportgen.teaching.coursework.paper import SCHEMA, TABLES, Paper, read_paper
from reportgen.teaching.coursework.verdicts import WEIGHTS, Checked
from reportgen.teaching.tolerances import Tolerances
from reportgen.web import fields
from reportgen.web.draft import SWITCHES, Draft
from reportgen.web.exchange import Reply, Site, Submission
from reportgen.web.pages import form_page
from reportgen.web.paper import inlaid
from reportgen.works.coursework.summary import ANSWERS
from reportgen.works.loading import Entry
from reportgen.works.title import GROUP, STUDENT, VARIANT

_TABLE_CELL = re.compile(r"(table[123])-(\d\d?)-(Q|Re|lambda|hW)")
_ABOUT_THE_PAPER = VARIANT, STUDENT, GROUP
_FORMATS = "json", "pdf", "html", "docx"


def _is_an_answer(name: str) -> bool:
    named = SCHEMA.find_exactly(name)
    return bool(_TABLE_CELL.fullmatch(name) or (named and named.field not in _ABOUT_THE_PAPER))


def draft_of(site: Site, submission: Submission) -> Draft:
    draft = Draft(site, submission)
    draft.answer_names = set(filter(_is_an_answer, draft.values))
    return draft


def answers_page(draft: Draft, **context: object) -> Reply:
    return form_page("answers", draft, answers=ANSWERS, asked=WEIGHTS, tables=TABLES, **context)


def blank_page(site: Site, submission: Submission) -> Reply:
    return answers_page(draft_of(site, submission))


def _typed_paper(draft: Draft) -> Record:
    entries: list[tuple[Cell, Node]] = []
    tables: dict[str, dict[str, list[tuple[Cell, Node]]]] = {}
    for name, text in draft.values.items():
        if cell := _TABLE_CELL.fullmatch(name):
            table, row, column = cell.groups()
            tables.setdefault(table, {}).setdefault(row, []).append(fields.typed_entry(name, text, column))
        elif name in draft.answer_names:
            entries.append(fields.typed_entry(name, text))
    for table, rows in tables.items():
        place = fields.place_of(table)
        records = (Record(tuple(cells), fields.place_of(f"{table}-{row}-Q")) for row, cells in rows.items())
        entries.append((Cell(table, place), Items(tuple(records), place)))
    return Record(tuple(entries), Place(fields.FORM))


def _sent_paper(draft: Draft, path: Path) -> Record:
    contents = read_records(path, SCHEMA)
    draft.journal.remark(contents.notices)
    if len(contents.records) > 1:
        raise Place(str(path)).error("здесь ответы нескольких студентов. Оставьте в файле только свои.")
    if draft.answer_names:
        draft.pass_over(f"Ответы взяты из {quoted(path.name)}, а не из полей.")
    return contents.records[0]


def _given(draft: Draft) -> Entry:
    """Where the variant is at fault, a sample stands in for it, so that the answers' own faults are shown too."""
    try:
        entry = draft.entry()
        draft.task(entry)
    except InputError as error:
        draft.journal.fail(error)
        return Site().sources().numbered("1")
    return entry


def _paper(draft: Draft) -> Paper:
    path = draft.submission.path("answers")
    record = _sent_paper(draft, path) if path else _typed_paper(draft)
    names_its_variant = path and not (draft.names or draft.source() or VARIANT.key in draft.values)
    given = None if names_its_variant else _given(draft)
    draft.refuse_unclear(SWITCHES)
    paper = read_paper(record, draft.sources(), given)
    if draft.journal.errors:
        raise draft.journal.errors[0]
    draft.account_for_files()
    draft.journal.remark([*paper.task.notices, *paper.remarks])
    title = fields.typed_title(draft.values)
    return replace(paper, student=paper.student or title.student, group=paper.group or title.group)


def _reply(draft: Draft, checked: Checked, asked: str) -> Reply:
    site, path = draft.site, Path(f"check.{asked}")
    if asked == "json":
        data = checked.to_json(withheld=site.check_only)
        return Reply(json.dumps(data, ensure_ascii=False).encode(), path.name)
    document = sheet.withheld_document(checked) if site.check_only else sheet.document(checked)
    if not asked:
        marks = {key: verdict.mark for key, verdict in checked.verdicts.items()}
        return answers_page(draft, paper=inlaid(document), marks=marks, wants_tables=bool(checked.doubtful))
    bundle = Bundle().add(path, document, engine=site.engine)
    if bundle.failure:
        raise bundle.failure
    draft.journal.review(bundle)
    return Reply(bundle.files[path], path.name)


def check(site: Site, submission: Submission) -> Reply:
    draft = draft_of(site, submission)
    asked = draft.format
    with draft.attempt():
        if asked and asked not in _FORMATS:
            raise InputError(f"Формат {quoted(asked)} не известен. Допустимы: {', '.join(_FORMATS)}.")
        reply = _reply(draft, marking.check(_paper(draft), Tolerances()), asked)
        return replace(reply, untold=len(draft.journal.messages)) if asked else reply
    return answers_page(draft)
