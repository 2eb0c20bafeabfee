"""`serve`."""

import gc
import sys
from collections.abc import Sequence
from pathlib import Path

from reportgen.cli import console
from reportgen.web import server

_LOOPBACK = "127.0.0.1"
_USUAL_COLLECTING = 2000  # the other commands end soon, and so put off collecting garbage


def _announce(address: str) -> None:
    console.say(f"Форма открыта: {address}")
    sys.stdout.flush()


def serve(
    host: str | None,
    port: int | None,
    allowed: Sequence[str],
    table: Path | None,
    title: Path | None,
    engine: str | None,
    check_only: bool,
    no_browser: bool,
) -> int:
    gc.set_threshold(_USUAL_COLLECTING)
    terminal = console.Terminal()
    site = server.open_site(table, title, engine, check_only, terminal)
    server.serve(site, host or _LOOPBACK, port, allowed, not no_browser, _announce, terminal)
    terminal.tell(["Форма остановлена."])
    return 0
