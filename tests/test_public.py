"""What the first release promised to programs, called as such a program calls it."""

import dataclasses
import inspect
import json
from pathlib import Path

import pytest
from samples import PLAIN, ROOT, variant_text

import reportgen

FIRST_RELEASE = {
    "load": ["source", "table"],
    "solve": ["task", "extended"],
    "write": ["result", "path"],
    "piston_pump_reserve": ["column", "area_ratio", "crank_velocity", "crank_radius"],
}
ERRORS = "InputError", "MachineError", "NoSolutionError"


def test_the_names_and_their_arguments_are_kept():
    assert {*FIRST_RELEASE, *ERRORS, "ReportError"} <= set(reportgen.__all__)
    for name, arguments in FIRST_RELEASE.items():
        parameters = list(inspect.signature(getattr(reportgen, name)).parameters.values())
        assert [parameter.name for parameter in parameters[: len(arguments)]] == arguments
        assert all(parameter.default is not parameter.empty for parameter in parameters[len(arguments) :])
    assert all(issubclass(getattr(reportgen, name), reportgen.ReportError) for name in ERRORS)


def test_a_script_reads_solves_and_writes(tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_text(variant_text(), encoding="utf-8")
    result = reportgen.solve(task=reportgen.load(source=path, table=None), extended=True)
    assert result.answers == pytest.approx(PLAIN["answers"], rel=5e-4)
    released = ["schema", "kind", "variant", "input", "answers", "tables", "drive", "warnings"]
    assert list(result.to_json()) == [*released, "notices"]
    written = reportgen.write(result=result, path=str(tmp_path / "r.json"))
    assert isinstance(written, Path) and json.loads(written.read_text(encoding="utf-8")) == result.to_json()
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.warnings = ()


def test_warnings_and_errors_are_as_promised(tmp_path):
    table = tmp_path / "table.yaml"
    rows = {1: variant_text(m=10), 2: variant_text(Hg=90)}
    table.write_text("---\n".join(f"variant: {number}\n{text}" for number, text in rows.items()), encoding="utf-8")
    warning = reportgen.solve(reportgen.load(1, table=table)).warnings[0]
    assert warning.code == "flow_raised" and "дроссель" in warning.message
    with pytest.raises(reportgen.NoSolutionError, match="слаб"):
        reportgen.solve(reportgen.load("2", table=str(table)))
    with pytest.raises(reportgen.InputError):
        reportgen.load(3, table=table)
    with pytest.raises(reportgen.MachineError):
        reportgen.write(reportgen.solve(reportgen.load(12)), table / "r.json")


@pytest.mark.parametrize(("name", "key"), [("analytic", "n_x"), ("lab1", "eta_best")])
def test_the_other_kinds_go_through_the_same_functions(name, key):
    result = reportgen.solve(reportgen.load(ROOT / f"examples/{name}.yaml"))
    assert result.to_json()["kind"] == name and result.answers[key] > 0


ROW = "variant;pump;l1;d1;l2;d2;l3;d3;delta;Hg;P1, кПа;P2, кПа;m;rhoo\n7;2;5;100;15;80;20;65;0,2;22;100;150;20;850\n"


def test_a_column_that_was_not_understood_is_told_in_python_and_in_json(cli, tmp_path):
    (table := tmp_path / "table.csv").write_text(ROW, encoding="utf-8")
    with pytest.warns(UserWarning, match="rhoo"):
        result = reportgen.solve(reportgen.load(7, table=table))
    assert len(result.notices) == 1 and "rhoo" in result.notices[0]
    assert result.to_json()["notices"] == result.notices == cli("solve", "--table", table, "--json").json[0]["notices"]
    assert reportgen.solve(reportgen.load(12)).notices == []


def test_what_was_said_of_a_title_file_reaches_the_terminal_and_the_json(cli, tmp_path):
    (tmp_path / "title.csv").write_text("студент;группа;кафедрра\nОбразец;Т-1;ТЭ\n", encoding="utf-8")
    assert "кафедрра" in cli("report", 12, "--title", "title.csv", "--format", "json").err
    assert "кафедрра" in json.loads((tmp_path / "output/variant-12.json").read_text(encoding="utf-8"))["notices"][0]
