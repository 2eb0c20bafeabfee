"""«Мой вариант», «Другие работы», and the result of either."""

import codecs
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from urllib.parse import urlencode

from markupsafe import Markup

from reportgen.drawing.svg import to_svg
from reportgen.errors import InputError
from reportgen.inputs.formats.text import decode
from reportgen.inputs.nodes import Place, quoted
from reportgen.jobs.solving import tell_warnings
from reportgen.render.document import rendering
from reportgen.render.formats import format_names, report_bundle
from reportgen.render.pdf.letters import letter_warnings
from reportgen.teaching.blanks import blank_text
from reportgen.web import fields, marking
from reportgen.web.draft import FILE, OWN_FILES, SWITCHES, TEXT, TEXT_NAME, Draft
from reportgen.web.exchange import Reply, Site, Submission
from reportgen.web.pages import form_page
from reportgen.web.paper import inlaid
from reportgen.works.coursework import summary
from reportgen.works.coursework.reading import EXTRAPOLATE
from reportgen.works.coursework.result import Solution
from reportgen.works.registry import kinds
from reportgen.works.solved import Solved, solve
from reportgen.works.title import VARIANT

_OWN_FORMAT = "yaml"
_FIRST_BLANK = "analytic"
_KIND = re.compile(r"^kind: *(\w+)", re.MULTILINE)


def home(site: Site, submission: Submission) -> Reply:
    return form_page("variant", Draft(site, submission))


def _into_the_editor(draft: Draft) -> None:
    """A work's own file becomes the text that is edited."""
    with suppress(InputError):
        source = draft.source()
        if source and source.field == FILE and source.name.lower().endswith((*OWN_FILES, ".txt")):
            draft.values[TEXT] = decode(source.data, Place(source.name))
            draft.values[TEXT_NAME] = source.name
            draft.kept.remove(source)


def _editor_page(draft: Draft) -> Reply:
    _into_the_editor(draft)
    lines = draft.values.get(TEXT, "").splitlines()
    own_line = re.compile(rf"^{re.escape(draft.text_name)}, строка (\d+)", re.MULTILINE)  # and not a table's
    numbers = {int(number) for error in draft.journal.errors for number in own_line.findall(str(error))}
    named = {number: lines[number - 1] for number in sorted(numbers) if 0 < number <= len(lines)}
    kind = _KIND.search(draft.values.get(TEXT, ""))
    return form_page("works", draft, kinds=kinds().values(), kind=kind and kind[1], named_lines=named)


def editor(site: Site, submission: Submission) -> Reply:
    """The editor's page, with the text that was sent, or else with a kind's blank."""
    draft, kind = Draft(site, submission), submission.values.get("kind", _FIRST_BLANK)
    if TEXT in draft.values or draft.kept:
        return _editor_page(draft)
    with draft.attempt():
        if kind not in kinds():
            raise InputError(f"Заготовки {quoted(kind)} нет. Выберите работу из списка.")
        draft.values[TEXT] = blank_text(kind)
    return _editor_page(draft)


def fill(site: Site, submission: Submission) -> Reply:
    """The page that asked, with its fields filled from a number, a file or a pasted row."""
    is_checking = site.check_only or submission.values.get("page") == "answers"
    draft = marking.draft_of(site, submission)
    with draft.attempt():
        entry = draft.entry(refill=True)
        if is_checking:
            entry.coursework()  # for its refusal of another kind of work
        draft.task(entry)
    if is_checking:
        return marking.answers_page(draft, is_filled=True)
    if draft.is_another_kind:
        return _editor_page(draft)
    return form_page("variant", draft, is_filled=True)


def _has_fields(draft: Draft) -> bool:
    return draft.is_typed and not draft.is_another_kind and TEXT not in draft.values


def _own_file(draft: Draft, solved: Solved) -> bytes:
    _into_the_editor(draft)
    if _has_fields(draft):
        names = [name for name in (VARIANT.key, *draft.names, EXTRAPOLATE.key) if name in draft.values]
        return codecs.BOM_UTF8 + fields.variant_file(names, draft.values, solved.task.title).encode()
    if TEXT not in draft.values:
        raise InputError("Эта работа задана таблицей, и отдельного файла данных у неё нет.")
    return codecs.BOM_UTF8 + draft.values[TEXT].encode()


def _download(draft: Draft, solved: Solved, asked: str) -> Reply:
    if asked == _OWN_FORMAT:
        return Reply(_own_file(draft, solved), f"{solved.task.stem}.{_OWN_FORMAT}")
    name, *others = format_names(asked)
    if others:
        raise InputError("За один раз можно получить один формат. Оставьте в поле format одно имя.")
    path = Path(f"{solved.task.stem}.{name}")
    bundle = report_bundle(solved, [path], draft.site.engine)
    if bundle.failure:
        raise bundle.failure
    draft.journal.review(bundle)
    return Reply(bundle.files[path], path.name)


def _link(draft: Draft) -> str:
    """The address that gives this result again. It holds nothing of the title page."""
    values = [] if draft.is_numbered else [*draft.names, *fields.UNIT_FIELDS.values()]
    names = VARIANT.key, *values, *SWITCHES
    return "/report?" + urlencode({name: draft.values[name] for name in names if draft.values.get(name)})


def _result_page(draft: Draft, solved: Solved) -> Reply:
    document, result = rendering.report(solved), solved.result
    draft.journal.warn_of_print(letter_warnings([document]))  # the page offers a PDF, and a download has no room for it
    figures = document.outline.figures
    charts = (name for name in (solved.kind.main_figure, *figures) if name in figures and "scheme" not in name)
    first = next(charts, None)
    _into_the_editor(draft)
    if not _has_fields(draft):  # what was passed over is not carried on
        draft.values = {name: text for name, text in draft.values.items() if name not in draft.names}
    return form_page(
        "result",
        draft,
        solved=solved,
        topic=document.title,
        quantities=summary.quantities(result) if isinstance(result, Solution) else None,
        figure=first and Markup(to_svg(figures[first], "leading", "Основной график работы")),
        paper=inlaid(document),
        link=_link(draft) if _has_fields(draft) else None,
    )


def report(site: Site, submission: Submission) -> Reply:
    draft = Draft(site, submission)
    with draft.attempt():
        task = draft.task(draft.entry())
        draft.account_for_files()
        solved = solve(task)
        tell_warnings(solved, draft.journal)
        if not draft.format:
            return _result_page(draft, solved)
        return replace(_download(draft, solved, draft.format), untold=len(draft.journal.messages))
    if draft.values.get("page") == "works" or draft.is_another_kind:
        draft.restore()
        return _editor_page(draft)
    return form_page("variant", draft)


def warm_up(site: Site) -> None:
    """Make one report, so that the first user does not wait for the libraries to load."""
    _ = site.catalogue
    report(Site(), Submission({VARIANT.key: "1"}))
