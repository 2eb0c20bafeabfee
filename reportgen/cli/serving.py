"""`serve`: starting the form's server and its workers, and stopping them on Ctrl-C."""

import gc
import ipaddress
import signal
import socket
import threading
import webbrowser
from collections.abc import Sequence
from contextlib import closing, suppress
from functools import partial
from pathlib import Path

from waitress.server import create_server

from reportgen.cli import console
from reportgen.errors import MachineError
from reportgen.inputs.formats.text import read_bytes
from reportgen.jobs.pool import Pool, cores, signal_handler
from reportgen.jobs.solving import Settings
from reportgen.render.pdf.engines import require_engine
from reportgen.web import limits, student
from reportgen.web.app import create_app
from reportgen.web.exchange import Site, Upload, start_worker
from reportgen.web.guards import Hosts, family_of
from reportgen.works.course_reading import load_course

_DEFAULT_PORTS = range(8000, 8010)
_GC_THRESHOLD = 2000  # `main` raises it for the short commands; a server must collect garbage as it goes
_SPARE_THREADS = 16  # for pages, and to say "too busy"
_CONNECTIONS = 400  # a browser holds several; Windows can watch 512
_DRAINED_BYTES = 3 * limits.REQUEST_BYTES  # a request too large is read up to this, so that the browser shows our 413


def _open_site(
    table: Path | None, title: Path | None, course: Path | None, engine: str | None, check_only: bool
) -> Site:
    """Read the table, the title file and the course, once. An error in any stops the server from starting."""
    require_engine(engine)
    upload = Upload("table", table.name, read_bytes(table)) if table else None
    settings = Settings.of(title)
    site = Site(upload, settings.title, engine, check_only, load_course(course))
    table_notices = site.catalogue.notices if site.catalogue else ()
    console.Terminal().remark([*settings.notices, *table_notices, *site.course.notices])
    return site


def _listen(host: str, ports: Sequence[int]) -> socket.socket:
    for port in ports:
        with suppress(OSError, UnicodeError, TypeError):
            return socket.create_server((host, port), family=family_of(host))
    raise MachineError(
        f"Не удаётся занять порт {ports[0]} на адресе {host}: порт занят или запрещён, либо это не адрес этого "
        "компьютера. Укажите другой --port или --host."
    )


def _address(name: str, port: int) -> str:
    return f"http://[{name}]:{port}/" if ":" in name else f"http://{name}:{port}/"


def _warn_if_public(bound: str, port: int, site: Site) -> None:
    address = ipaddress.ip_address(bound.partition("%")[0])
    if address.is_loopback:
        return
    name = socket.gethostname() if address.is_unspecified else bound
    console.tell(f"Адрес для других компьютеров: {_address(name, port)}")
    console.tell("Внимание. Входа по паролю нет: форма открыта каждому, кто видит этот компьютер в сети.")
    if not site.check_only:
        console.tell("Им доступны и готовые решения; --check-only оставит только проверку.")


def serve(
    host: str | None,
    port: int | None,
    allowed: Sequence[str],
    table: Path | None,
    title: Path | None,
    course: Path | None,
    engine: str | None,
    check_only: bool,
    no_browser: bool,
) -> int:
    gc.set_threshold(_GC_THRESHOLD)
    site = _open_site(table, title, course, engine, check_only)
    host = host or "127.0.0.1"
    listener = _listen(host.strip("[]"), _DEFAULT_PORTS if port is None else [port])
    bound, bound_port = listener.getsockname()[:2]
    address = _address({"0.0.0.0": "127.0.0.1", "::": "::1"}.get(bound, bound), bound_port)
    size = min(max(cores(), limits.WORKERS[0]), limits.WORKERS[-1])
    pool = Pool(size, partial(start_worker, site, student.warm_up))

    def stop(*_signal: object) -> None:
        """Kill the workers first, or waitress would wait for the requests that wait for them."""
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_IGN)
        pool.kill()
        raise KeyboardInterrupt

    on_ctrl_c, on_sigterm = signal_handler(signal.SIGINT, stop), signal_handler(signal.SIGTERM, stop)
    with listener, on_ctrl_c, on_sigterm, closing(pool), suppress(KeyboardInterrupt):
        server = create_server(
            create_app(site, pool, Hosts.of(host, bound, allowed), console.Terminal()),
            sockets=[listener],
            threads=size + limits.WAITING + _SPARE_THREADS,
            connection_limit=_CONNECTIONS,
            max_request_body_size=_DRAINED_BYTES,
            channel_request_lookahead=1,  # to notice a browser that has stopped waiting for its batch
            ident="reportgen",
        )
        console.say(f"Форма открыта: {address}")
        _warn_if_public(bound, bound_port, site)
        console.tell("Чтобы остановить форму, нажмите Ctrl-C или закройте это окно.")
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run()
    console.tell("Форма остановлена.")
    return 0
