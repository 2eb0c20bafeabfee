"""Filling the pages' templates."""

import re
from dataclasses import dataclass, field
from functools import cache
from http import HTTPStatus
from typing import Any

from markupsafe import Markup

from reportgen.drawing.svg import to_svg
from reportgen.errors import MachineError
from reportgen.jobs.journal import Journal
from reportgen.render.document.environment import environment
from reportgen.web import fields, limits
from reportgen.web.draft import Draft
from reportgen.web.exchange import Reply, Site
from reportgen.works.coursework import reading
from reportgen.works.coursework.scheme import lettered_scheme
from reportgen.works.title import TITLE_FIELDS

# How a message names a field: as its place, or else as the key of a file's value.
_AS_ITS_PLACE = re.compile(rf"{fields.FORM}, поле ([^\s,:]+)[^:]*: ")
_AS_A_KEY = re.compile(r": (?:не задано значение )?(\w+) [=(]")


@dataclass
class Messages:
    """A page's faults and notices. `at` holds each field's own faults, without their place."""

    faults: list[tuple[str, str]] = field(default_factory=list)  # each with its field's name, if it has one
    at: dict[str, list[str]] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, journal: Journal) -> "Messages":
        faults = dict.fromkeys(line for error in journal.errors for line in str(error).splitlines())
        messages = cls(notices=[line for line in journal.messages if line not in faults])
        for line in faults:
            typed = _AS_ITS_PLACE.match(line)
            named = typed or _AS_A_KEY.search(line)
            messages.faults.append((named[1] if named else "", line))
            if named:
                messages.at.setdefault(named[1], []).append(line[typed.end() :] if typed else line)
        return messages


@cache
def _scheme() -> Markup:
    return Markup(to_svg(lettered_scheme(), "installation", "Схема насосной установки"))


def page(name: str, site: Site, status: HTTPStatus = HTTPStatus.OK, **context: Any) -> Reply:
    template = environment().get_template(f"web/{name}.html")
    html = template.render(site=site, limits=limits, page=name, **context)
    return Reply(html.encode(), status=status)


def status_of(journal: Journal) -> HTTPStatus:
    if any(isinstance(error, MachineError) for error in journal.errors):
        return HTTPStatus.INTERNAL_SERVER_ERROR
    return HTTPStatus.UNPROCESSABLE_ENTITY if journal.errors else HTTPStatus.OK


def form_page(name: str, draft: Draft, **context: Any) -> Reply:
    """A page with what was typed, and with what there is to say of it."""
    context |= {"draft": draft, "values": draft.values, "messages": Messages.of(draft.journal), "scheme": _scheme()}
    context |= {"fields": fields, "keys": {each.key: each for each in reading.SCHEMA.fields}}
    return page(name, draft.site, status_of(draft.journal), title_fields=TITLE_FIELDS.fields, **context)


def refusal(site: Site, status: HTTPStatus, text: str | None = None, is_slow: bool = False) -> Reply:
    return page("refusal", site, status, code=status.value, text=text, is_slow=is_slow)
