"""The routes. Whatever reads a user's data runs in a worker; this process only carries it there and back."""

import mimetypes
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from http import HTTPStatus
from urllib.parse import quote

from flask import Flask, Response, abort, jsonify, request
from werkzeug.exceptions import HTTPException

from reportgen.jobs.journal import Journal
from reportgen.resources import TEMPLATES
from reportgen.web import instructor, limits, marking, pages, student
from reportgen.web.archive import Progress, zipped
from reportgen.web.exchange import Reply, Submission
from reportgen.web.guards import HEADERS, Hosts
from reportgen.web.paper import paper_styles
from reportgen.web.receiving import submission_of
from reportgen.web.site import Site
from reportgen.web.workers import BusyError, LostError, TooSlowError, Workers

Handler = Callable[[Site, Submission], Reply]
# With --check-only these answer, and every other route is refused.
_FOR_A_CLASS = frozenset({"static", "styles", "home", "answers", "fill", "check"})
_STYLES_KEEP = 600  # seconds
# Windows takes these from its registry, where a script is often plain text, which a browser will not run.
_STATIC_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def _attachment(name: str) -> str:
    plain = "".join(char if char.isascii() and (char.isalnum() or char in "-.") else "_" for char in name)
    return f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name, safe='')}"


def _response(reply: Reply, stream: Iterator[bytes] | None = None) -> Response:
    response = Response(stream or reply.body, reply.status, content_type=reply.content_type)
    if reply.name:
        response.headers["Content-Disposition"] = _attachment(reply.name)
    if reply.untold:
        response.headers["Reportgen-Notices"] = str(reply.untold)
    return response


def _add_guards(app: Flask, site: Site, hosts: Hosts) -> None:
    @app.before_request
    def refuse_strangers() -> Response | None:
        if not hosts.admit(request.headers.get("Host", "")):
            text = "Форма не отвечает на это имя сервера. Чтобы разрешить его, запустите её с параметром --allow-host."
            return Response(text, HTTPStatus.BAD_REQUEST, mimetype="text/plain")
        if site.check_only and request.endpoint and request.endpoint not in _FOR_A_CLASS:
            abort(HTTPStatus.FORBIDDEN)
        return None

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(HEADERS)
        response.headers.setdefault("Cache-Control", "private, no-cache")
        return response


def _add_refusals(app: Flask, site: Site, journal: Journal) -> None:
    @app.errorhandler(HTTPException)
    def refused(error: HTTPException) -> Response:
        own_words = vars(error).get("description")  # the class's own are English
        is_ours = error.code in (HTTPStatus.REQUEST_ENTITY_TOO_LARGE, HTTPStatus.UNPROCESSABLE_ENTITY)
        return _response(pages.refusal(site, HTTPStatus(error.code or 500), own_words if is_ours else None))

    @app.errorhandler(BusyError)
    @app.errorhandler(TooSlowError)
    def too_busy(error: Exception) -> Response:
        is_slow = isinstance(error, TooSlowError)
        response = _response(pages.refusal(site, HTTPStatus.SERVICE_UNAVAILABLE, is_slow=is_slow))
        response.headers["Retry-After"] = str(limits.RETRY_SECONDS)
        return response

    @app.errorhandler(LostError)
    def lost(error: LostError) -> Response:
        journal.tell([f"Сбой при ответе на {request.url_rule}:", str(error)])
        return _response(pages.refusal(site, HTTPStatus.INTERNAL_SERVER_ERROR))


def _add_students_routes(app: Flask, site: Site, workers: Workers[Site]) -> None:
    def working(handler: Handler) -> Response:
        return _response(workers.run(handler, submission_of(request), limits.SECONDS))

    def check() -> Response:
        return working(marking.check) if request.method == "POST" else answers()

    def answers() -> Response:
        return _response(marking.blank_page(site, submission_of(request)))

    def home() -> Response:
        return answers() if site.check_only else _response(student.home(site, submission_of(request)))

    def styles() -> Response:
        return Response(paper_styles(), mimetype="text/css", headers={"Cache-Control": f"max-age={_STYLES_KEEP}"})

    both = "GET", "POST"
    app.add_url_rule("/paper.css", "styles", styles)
    app.add_url_rule("/", "home", home, methods=both)
    app.add_url_rule("/answers", "answers", answers, methods=both)
    app.add_url_rule("/check", "check", check, methods=both)
    app.add_url_rule("/fill", "fill", partial(working, student.fill), methods=["POST"])
    app.add_url_rule("/report", "report", partial(working, student.report), methods=both)
    app.add_url_rule("/works", "works", partial(working, student.editor), methods=both)


def _add_instructors_routes(app: Flask, site: Site, workers: Workers[Site]) -> None:
    long_jobs, progress = threading.BoundedSemaphore(workers.count - 1), Progress()

    @contextmanager
    def leaving_a_worker_free() -> Iterator[None]:
        if not long_jobs.acquire(blocking=False):
            raise BusyError
        try:
            yield
        finally:
            long_jobs.release()

    def working(handler: Handler) -> Response:
        with leaving_a_worker_free():
            return _response(workers.run(handler, submission_of(request), limits.CLASS_SECONDS))

    def batch() -> Response:
        submission = submission_of(request)
        with ExitStack() as held:
            held.enter_context(leaving_a_worker_free())
            planned = workers.run(instructor.plan, submission, limits.CLASS_SECONDS)
            if isinstance(planned, Reply):
                return _response(planned)
            advance = partial(progress.note, submission.values.get("ticket", ""))
            response = _response(Reply(b"", "reports.zip"), zipped(planned, workers, advance))
            response.call_on_close(held.pop_all().close)
            return response

    app.add_url_rule("/instructor", "instructor", lambda: _response(instructor.page(site)))
    app.add_url_rule("/table.xlsx", "table", lambda: _response(instructor.table_blank()))
    app.add_url_rule("/batch", "batch", batch, methods=["POST"])
    app.add_url_rule("/progress/<ticket>", "progress", lambda ticket: jsonify(progress.of(ticket)))
    for handler in (instructor.gradebook, instructor.generate, instructor.moodle):
        app.add_url_rule(f"/{handler.__name__}", handler.__name__, partial(working, handler), methods=["POST"])


def create_app(site: Site, workers: Workers[Site], hosts: Hosts, journal: Journal) -> Flask:
    for suffix, content_type in _STATIC_TYPES.items():
        mimetypes.add_type(content_type, suffix)
    app = Flask(__name__, static_folder=TEMPLATES / "web" / "static", template_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = app.config["MAX_FORM_MEMORY_SIZE"] = limits.REQUEST_BYTES
    app.config["MAX_FORM_PARTS"] = limits.FIELDS
    _add_guards(app, site, hosts)
    _add_refusals(app, site, journal)
    _add_students_routes(app, site, workers)
    _add_instructors_routes(app, site, workers)
    return app
