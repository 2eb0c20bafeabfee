"""Listening, until Ctrl-C."""

import ipaddress
import signal
import socket
import threading
import webbrowser
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from waitress.server import create_server

from reportgen.errors import MachineError
from reportgen.inputs.formats.text import read_bytes
from reportgen.jobs.journal import Journal
from reportgen.jobs.pool import cores, handling
from reportgen.jobs.solving import Settings
from reportgen.render.pdf.engines import require_engine
from reportgen.web import limits, student
from reportgen.web.app import create_app
from reportgen.web.exchange import Upload
from reportgen.web.guards import Hosts, family_of
from reportgen.web.site import Site
from reportgen.web.workers import Workers

USUAL_PORTS = range(8000, 8010)
_SPARE_THREADS = 16  # for pages, and to say "too busy"
_CONNECTIONS = 400  # a browser holds several; Windows can watch 512
_UNREAD_BYTES = 3 * limits.REQUEST_BYTES  # up to this a request is heard out, so that its refusal is seen


def open_site(table: Path | None, title: Path | None, engine: str | None, check_only: bool, journal: Journal) -> Site:
    """The files are read once, here, and their faults stop the start."""
    require_engine(engine)
    upload = Upload("table", table.name, read_bytes(table)) if table else None
    site = Site(upload, Settings.of(title).title, engine, check_only)
    journal.remark(site.catalogue.notices if site.catalogue else ())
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


def _exposure(bound: str, port: int, site: Site) -> list[str]:
    address = ipaddress.ip_address(bound.partition("%")[0])
    if address.is_loopback:
        return []
    name = socket.gethostname() if address.is_unspecified else bound
    lines = [
        f"Адрес для других компьютеров: {_address(name, port)}",
        "Внимание. Входа по паролю нет: форма открыта каждому, кто видит этот компьютер в сети.",
    ]
    return (
        lines if site.check_only else [*lines, "Им доступны и готовые решения; --check-only оставит только проверку."]
    )


def serve(
    site: Site,
    host: str,
    port: int | None,
    allowed: Sequence[str],
    browser: bool,
    announce: Callable[[str], None],
    journal: Journal,
) -> None:
    listener = _listen(host.strip("[]"), USUAL_PORTS if port is None else [port])
    bound, taken = listener.getsockname()[:2]
    address = _address({"0.0.0.0": "127.0.0.1", "::": "::1"}.get(bound, bound), taken)
    count = min(max(cores(), limits.WORKERS[0]), limits.WORKERS[-1])
    with handling(signal.SIGINT, signal.SIG_IGN):  # inherited by a worker that is still starting
        workers = Workers(count, limits.WAITING, site, student.warm_up)

    def stop(*_signal: object) -> None:
        """The workers go first, or waitress would wait for the requests that wait for them."""
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_IGN)
        workers.close()
        raise KeyboardInterrupt

    with listener, handling(signal.SIGINT, stop), handling(signal.SIGTERM, stop), suppress(KeyboardInterrupt):
        server = create_server(
            create_app(site, workers, Hosts.of(host, bound, allowed), journal),
            sockets=[listener],
            threads=count + limits.WAITING + _SPARE_THREADS,
            connection_limit=_CONNECTIONS,
            max_request_body_size=_UNREAD_BYTES,
            channel_request_lookahead=1,  # to notice a browser that has stopped waiting for its batch
            ident="reportgen",
        )
        announce(address)
        journal.tell([*_exposure(bound, taken, site), "Чтобы остановить форму, нажмите Ctrl-C или закройте это окно."])
        if browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run()
