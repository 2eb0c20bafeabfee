"""One report on two cores: a forked process fills the templates and makes the other formats while WeasyPrint works."""

import multiprocessing
import signal
import sys
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

from reportgen.errors import MachineError
from reportgen.render.formats import Bundle, report_bundle
from reportgen.render.pdf import engines as pdf
from reportgen.works.base import Result


def _helper(result: Result, paths: list[Path], pipe: Connection) -> None:
    from reportgen.render.document import report

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(Exception):  # the parent then does the work itself, and meets the fault where it can be told
        pipe.send(document := report(result))
        pipe.send(report_bundle(result, paths, document))


def _on_two_cores(result: Result, printed: Path, others: list[Path]) -> Bundle:
    context = multiprocessing.get_context("fork")
    pipe, far_end = context.Pipe(duplex=False)
    helper = context.Process(target=_helper, args=(result, others, far_end), daemon=True)
    with pipe:
        with far_end:
            helper.start()
        try:
            with suppress(MachineError):
                pdf.engine()
            bundle = Bundle().add(printed, pipe.recv())
            bundle.files |= pipe.recv().files
            return bundle
        finally:
            helper.terminate()
            helper.join()


def quick_bundle(result: Result, paths: list[Path]) -> Bundle:
    """The same files as `report_bundle`. Only Linux forks safely, and a spawned process starts too slowly to help."""
    printed = [path for path in paths if path.suffix == ".pdf"]
    if printed and sys.platform == "linux":
        with suppress(EOFError, OSError):
            return _on_two_cores(result, printed[0], [path for path in paths if path not in printed])
    return report_bundle(result, paths)
