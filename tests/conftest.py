import gc
import json
import os
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from reportgen.cli.main import run
from reportgen.render.pdf import engines

pytest.register_assert_rewrite("documents", "samples")

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


def pytest_collection_finish():
    """Laying out and reading PDFs makes millions of objects. Collecting them less often saves a fifth of the time."""
    gc.freeze()
    gc.set_threshold(100_000)


@pytest.fixture
def need():
    """Skip a test whose program is absent, unless the run is meant to have them all."""

    def check(found, what):
        if not found:
            (pytest.fail if os.environ.get("REPORTGEN_TEST_ALL") else pytest.skip)(f"{what} is not installed")
        return found

    return check


@pytest.fixture(autouse=True, scope="session")
def own_cache(tmp_path_factory):
    """On Linux, keep the tests out of the user's cache."""
    os.environ["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture
def weasy(need):
    return need(engines.load("weasyprint"), "Pango, which WeasyPrint needs,")


@pytest.fixture(params=["weasyprint", "typst"])
def engine(request):
    """Each PDF engine's name in turn."""
    if request.param == "weasyprint":
        request.getfixturevalue("weasy")
    return request.param


@pytest.fixture
def to_pdf(engine):
    return lambda *documents: engines.print_pdf(documents, engine)


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        return Outcome(run([str(argument) for argument in arguments]), *capsys.readouterr())

    return call
