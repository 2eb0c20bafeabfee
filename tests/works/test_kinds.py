"""A kind of work is its package, its templates and one name in the registry."""

import re
import textwrap

import pytest
from jinja2 import ChoiceLoader, DictLoader
from samples import ROOT

from reportgen import works
from reportgen.render.document.environment import environment
from reportgen.web import student
from reportgen.web.exchange import Site, Submission
from reportgen.works import registry

ORIFICE = {
    "__init__": """
        from reportgen.works.base import Kind
        KINDS = [Kind("orifice", "Истечение через отверстие", __name__, blank_values={"head": 4})]
    """,
    "reading": """
        from dataclasses import dataclass
        from reportgen.inputs.values.fields import Field, Schema
        from reportgen.works.base import Task
        from reportgen.works.title import COMMON
        HEAD = Field("H", "напор", "4")
        SCHEMAS = {"orifice": Schema(*COMMON, HEAD)}
        @dataclass(frozen=True, kw_only=True)
        class Orifice(Task):
            head: float
        def read(form, kind, course):
            head = form.number(HEAD)
            form.close()
            return Orifice(kind=kind, head=head)
    """,
    "solve": """
        from reportgen.works.base import Result
        solve = lambda task: Result(task=task, warnings=())
    """,
    "summary": """
        answers = lambda result: {"v": (2 * 9.81 * result.task.head) ** 0.5}
        details = lambda result: {"input": {"H": result.task.head}}
        understood = lines = lambda result: []
    """,
    "figures": "figures = lambda result: {}",
}
TEMPLATES = {
    "orifice/blank.yaml": "kind: orifice\nH: {{ head }}",
    "orifice/report.html": '{% set work, topic = "Задача", "Истечение" %}{{ section("Скорость струи") }}',
}


@pytest.fixture
def orifice(tmp_path, monkeypatch):
    (package := tmp_path / "added" / "orifice").mkdir(parents=True)
    for name, text in ORIFICE.items():
        (package / f"{name}.py").write_text(textwrap.dedent(text), encoding="utf-8")
    monkeypatch.setattr(works, "__path__", [*works.__path__, str(package.parent)])
    monkeypatch.setattr(registry, "PACKAGES", [*registry.PACKAGES, "orifice"])
    monkeypatch.setattr(environment(), "loader", ChoiceLoader([environment().loader, DictLoader(TEMPLATES)]))
    registry.kinds.cache_clear()
    yield
    registry.kinds.cache_clear()


def test_a_new_kind_is_offered_solved_and_reported_with_no_other_change(orifice, cli, tmp_path):
    assert "Истечение через отверстие" in cli("new", "--help").out
    assert "Истечение через отверстие" in student.editor(Site(), Submission({"kind": "orifice"})).body.decode()
    assert cli("new", "orifice").code == 0
    assert cli("solve", "orifice.yaml", "--json").json[0]["answers"] == {"v": pytest.approx(8.859, abs=0.001)}
    assert cli("report", "orifice.yaml", "--format", "html").code == 0
    assert "Скорость струи" in (tmp_path / "output/orifice.html").read_text(encoding="utf-8")


SHARED = "base", "common", "course", "title", "registry"


@pytest.mark.parametrize("package", [*registry.PACKAGES, "common", "problem"])
def test_a_package_imports_no_other_kind(package):
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "reportgen/works" / package).glob("*.py"))
    assert set(re.findall(r"reportgen\.works\.(\w+)", source)) <= {package, *SHARED}
