"""A real `reportgen serve` on loopback, and a client for it."""

import html
import http.client
import io
import json
import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from html.parser import HTMLParser

from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.test import encode_multipart


class _Fields(HTMLParser):
    """What a browser would send of a page's forms."""

    def __init__(self):
        super().__init__()
        self.values, self.invalid, self._open, self._option = MultiDict(), set(), None, None

    def handle_starttag(self, tag, attributes):
        own = dict(attributes)
        if "aria-invalid" in own:
            self.invalid.add(own["name"])
        if tag == "input" and own.get("value") and (own.get("type") != "checkbox" or "checked" in own):
            self.values.add(own["name"], own["value"])
        elif tag in ("select", "textarea"):
            self._open, self._option = own["name"], tag == "textarea"
        elif tag == "option" and "selected" in own:
            self._option = "value" not in own
            if own.get("value"):
                self.values.add(self._open, own["value"])

    def handle_data(self, data):
        if self._option and data.strip():
            self.values.add(self._open, data.removeprefix("\n"))

    def handle_endtag(self, tag):
        self._option = False


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        assert self.status == 200, self.words[:1500]
        return json.loads(self.body)

    @property
    def words(self):
        return " ".join(html.unescape(re.sub(r"<[^>]*>", "", self.body.decode())).split())

    @property
    def form(self):
        parser = _Fields()
        parser.feed(self.body.decode())
        return parser


@dataclass
class Server:
    port: int
    process: subprocess.Popen = None

    @property
    def address(self):
        return f"http://127.0.0.1:{self.port}"

    def ask(self, method, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=300)
        try:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()

    def get(self, path, **headers):
        return self.ask("GET", path, headers=headers)

    def post(self, path, values=(), **more):
        """A value may be a file, as (name, contents), or a list of values."""
        parts = MultiDict()
        for name, given in (dict(MultiDict(values).lists()) | more).items():
            for value in given if isinstance(given, list) else [given]:
                if isinstance(value, tuple):
                    data = value[1] if isinstance(value[1], bytes) else value[1].encode()
                    value = FileStorage(io.BytesIO(data), value[0])
                parts.add(name, value if isinstance(value, FileStorage) else str(value))
        boundary, body = encode_multipart(parts)
        return self.ask("POST", path, body, {"Content-Type": f"multipart/form-data; boundary={boundary}"})


@contextmanager
def serving(*options, program=(sys.executable, "-m", "reportgen"), **how):
    command = [*program, "serve", "--port", "0", "--no-browser", *map(str, options)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", **how) as process:
        try:
            yield Server(int(re.search(r"http://\S+:(\d+)", process.stdout.readline())[1]), process)
        finally:
            process.send_signal(signal.SIGTERM)
