"""The form on loopback: a warm page, thirty PDFs at once, and its memory over 300 requests."""

import io
import re
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import psutil
from pypdf import PdfReader

CLASS = range(1, 31)
_REQUESTS, _SETTLED = 300, 60
_FORMATS = "", "", "", "pdf", "", "", "docx"


@dataclass
class Form:
    address: str
    process: psutil.Process

    def report(self, **fields: object) -> bytes:
        with build_opener(ProxyHandler({})).open(f"{self.address}report", urlencode(fields).encode()) as reply:
            return reply.read()

    def megabytes(self) -> float:
        return sum(each.memory_info().rss for each in [self.process, *self.process.children()]) / 2**20

    def whole_class(self) -> None:
        with ThreadPoolExecutor(len(CLASS)) as pool:
            files = list(pool.map(lambda number: self.report(variant=number, format="pdf"), CLASS))
        for number, pdf in zip(CLASS, files, strict=True):
            if not PdfReader(io.BytesIO(pdf)).metadata.title.endswith(f"Вариант {number}"):
                sys.exit(f"student {number} got another's PDF")

    def memory_over_time(self) -> dict[int, float]:
        """Megabytes after so many requests, no two of which are alike."""
        memory = {}
        for count in range(1, _REQUESTS + 1):
            self.report(
                variant=CLASS[count % len(CLASS)], rho=990 + count / 100, format=_FORMATS[count % len(_FORMATS)]
            )
            if count % _SETTLED == 0:
                memory[count] = self.megabytes()
        return memory


@contextmanager
def served() -> Iterator[Form]:
    command = [sys.executable, "-m", "reportgen", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            yield Form(re.search(rb"http://\S+", process.stdout.readline())[0].decode(), psutil.Process(process.pid))
        finally:
            process.terminate()
