import json
import os
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from reportgen.cli.main import run

pytest.register_assert_rewrite("documents", "samples")

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.fixture
def need():
    """Skip a test whose program is absent, unless the run is meant to have them all."""

    def check(found, what):
        if not found:
            (pytest.fail if os.environ.get("REPORTGEN_TEST_ALL") else pytest.skip)(f"{what} is not installed")
        return found

    return check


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
