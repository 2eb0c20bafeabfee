"""The routes. Whatever parses a user's data runs in a worker; this process only passes requests and replies."""

import mimetypes
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from http import HTTPStatus
from typing import TypeVar
from urllib.parse import quote

from flask import Flask, Response, abort, jsonify, request
from werkzeug.exceptions import HTTPException

from reportgen.jobs.journal import Journal
from reportgen.jobs.pool import JobTimeoutError, Pool, PoolClosedError, WorkerError
from reportgen.resources import TEMPLATES
from reportgen.web import instructor, limits, marking, pages, student
from reportgen.web.archive import Progress, stream_zip
from reportgen.web.exchange import Reply, Site, Submission, handle
from reportgen.web.guards import HEADERS, Hosts, submission_of
from reportgen.web.paper import paper_styles

_T = TypeVar("_T")
_Handler = Callable[[Site, Submission], _T]
_CHECK_ONLY_ROUTES = frozenset({"static", "styles", "home", "answers", "fill", "check"})
_STYLES_MAX_AGE = 600  # seconds
# Windows takes these from its registry, where a script is often plain text, which a browser will not run.
_STATIC_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def _content_disposition(name: str) -> str:
    plain = "".join(char if char.isascii() and (char.isalnum() or char in "-.") else "_" for char in name)
    return f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name, safe='')}"


def _response(reply: Reply, stream: Iterator[bytes] | None = None) -> Response:
    response = Response(stream or reply.body, reply.status, content_type=reply.content_type)
    if reply.name:
        response.headers["Content-Disposition"] = _content_disposition(reply.name)
    if reply.untold:
        response.headers["Reportgen-Notices"] = str(reply.untold)
    return response


def _add_guards(app: Flask, site: Site, hosts: Hosts) -> None:
    @app.before_request
    def check_access() -> Response | None:
        if not hosts.allows(request.headers.get("Host", "")):
            text = "Форма не отвечает на это имя сервера. Чтобы разрешить его, запустите её с параметром --allow-host."
            return Response(text, HTTPStatus.BAD_REQUEST, mimetype="text/plain")
        if site.check_only and request.endpoint and request.endpoint not in _CHECK_ONLY_ROUTES:
            abort(HTTPStatus.FORBIDDEN)
        return None

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(HEADERS)
        response.headers.setdefault("Cache-Control", "private, no-cache")
        return response


def _add_error_pages(app: Flask, site: Site, journal: Journal) -> None:
    @app.errorhandler(HTTPException)
    def refused(error: HTTPException) -> Response:
        description = vars(error).get("description")  # set by us; the class's default is English
        is_ours = error.code in (HTTPStatus.REQUEST_ENTITY_TOO_LARGE, HTTPStatus.UNPROCESSABLE_ENTITY)
        return _response(pages.refusal(site, HTTPStatus(error.code or 500), description if is_ours else None))

    @app.errorhandler(HTTPStatus.SERVICE_UNAVAILABLE)
    @app.errorhandler(PoolClosedError)
    @app.errorhandler(JobTimeoutError)
    def too_busy(error: Exception) -> Response:
        is_slow = isinstance(error, JobTimeoutError)
        response = _response(pages.refusal(site, HTTPStatus.SERVICE_UNAVAILABLE, is_slow=is_slow))
        response.headers["Retry-After"] = str(limits.RETRY_SECONDS)
        return response

    @app.errorhandler(WorkerError)
    def crashed(error: WorkerError) -> Response:
        journal.tell([f"Сбой при ответе на {request.url_rule}:", str(error)])
        return _response(pages.refusal(site, HTTPStatus.INTERNAL_SERVER_ERROR))


@contextmanager
def _slot(slots: threading.Semaphore) -> Iterator[None]:
    """Hold one of the slots, or answer 503 if none is free."""
    if not slots.acquire(blocking=False):
        abort(HTTPStatus.SERVICE_UNAVAILABLE)
    try:
        yield
    finally:
        slots.release()


class _Dispatcher:
    """Passes the current request to a worker, within the limits on waiting requests and on instructors' jobs."""

    def __init__(self, pool: Pool) -> None:
        self.pool = pool
        self.requests = threading.Semaphore(pool.size + limits.WAITING)
        self.long_jobs = threading.Semaphore(pool.size - 1)  # one worker is left for students

    def run(self, handler: _Handler[_T], submission: Submission, seconds: float) -> _T:
        with _slot(self.requests):
            return self.pool.submit(partial(handle, handler, submission), seconds).result()

    def short_job(self, handler: _Handler[Reply]) -> Response:
        return _response(self.run(handler, submission_of(request), limits.SECONDS))

    def long_job(self, handler: _Handler[Reply]) -> Response:
        with _slot(self.long_jobs):
            return _response(self.run(handler, submission_of(request), limits.CLASS_SECONDS))


def _add_student_routes(app: Flask, site: Site, dispatcher: _Dispatcher) -> None:
    def check() -> Response:
        return dispatcher.short_job(marking.check) if request.method == "POST" else answers()

    def answers() -> Response:
        return _response(marking.blank_page(site, submission_of(request)))

    def home() -> Response:
        return answers() if site.check_only else _response(student.home(site, submission_of(request)))

    def styles() -> Response:
        return Response(paper_styles(), mimetype="text/css", headers={"Cache-Control": f"max-age={_STYLES_MAX_AGE}"})

    both = "GET", "POST"
    app.add_url_rule("/paper.css", "styles", styles)
    app.add_url_rule("/", "home", home, methods=both)
    app.add_url_rule("/answers", "answers", answers, methods=both)
    app.add_url_rule("/check", "check", check, methods=both)
    app.add_url_rule("/fill", "fill", partial(dispatcher.short_job, student.fill), methods=["POST"])
    app.add_url_rule("/report", "report", partial(dispatcher.short_job, student.report), methods=both)
    app.add_url_rule("/works", "works", partial(dispatcher.short_job, student.editor), methods=both)


def _add_instructor_routes(app: Flask, site: Site, dispatcher: _Dispatcher) -> None:
    progress = Progress()

    def batch() -> Response:
        submission = submission_of(request)
        with ExitStack() as held:
            held.enter_context(_slot(dispatcher.long_jobs))
            planned = dispatcher.run(instructor.plan, submission, limits.CLASS_SECONDS)
            if isinstance(planned, Reply):
                return _response(planned)
            on_progress = partial(progress.set, submission.values.get("ticket", ""))
            response = _response(Reply(b"", "reports.zip"), stream_zip(planned, dispatcher.pool, on_progress))
            response.call_on_close(held.pop_all().close)  # the slot is held until the archive has been sent
            return response

    app.add_url_rule("/instructor", "instructor", lambda: _response(instructor.page(site)))
    app.add_url_rule("/table.xlsx", "table", lambda: _response(instructor.table_blank()))
    app.add_url_rule("/course.yaml", "course", lambda: _response(instructor.course_blank()))
    app.add_url_rule("/batch", "batch", batch, methods=["POST"])
    app.add_url_rule("/progress/<ticket>", "progress", lambda ticket: jsonify(progress.get(ticket)))
    for handler in (instructor.gradebook, instructor.generate, instructor.moodle):
        name = handler.__name__
        app.add_url_rule(f"/{name}", name, partial(dispatcher.long_job, handler), methods=["POST"])


def create_app(site: Site, pool: Pool, hosts: Hosts, journal: Journal) -> Flask:
    for suffix, content_type in _STATIC_TYPES.items():
        mimetypes.add_type(content_type, suffix)
    app = Flask(__name__, static_folder=TEMPLATES / "web" / "static", template_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = app.config["MAX_FORM_MEMORY_SIZE"] = limits.REQUEST_BYTES
    app.config["MAX_FORM_PARTS"] = limits.FIELDS
    _add_guards(app, site, hosts)
    _add_error_pages(app, site, journal)
    dispatcher = _Dispatcher(pool)
    _add_student_routes(app, site, dispatcher)
    _add_instructor_routes(app, site, dispatcher)
    return app
