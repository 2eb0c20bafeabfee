import pytest
from serving import serving


@pytest.fixture(scope="session")
def server():
    with serving("--engine", "typst", "--allow-host", "kafedra.example") as running:
        yield running


@pytest.fixture(scope="session")
def class_server():
    with serving("--engine", "typst", "--check-only") as running:
        yield running
