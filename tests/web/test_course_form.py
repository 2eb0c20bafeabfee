"""A department's file in the form."""

import pytest
import yaml
from samples import ROOT, bundled

GUIDES_FIFTH = yaml.safe_load((ROOT / "variants/pumps.yaml").read_text(encoding="utf-8"))[4]
OWN_PUMP = yaml.safe_dump(
    {"pumps": {"К 1": GUIDES_FIFTH["pump"] | {"valve": GUIDES_FIFTH["valve"], "n": 1250}}}, allow_unicode=True
)
VARIANT = (ROOT / "variants/12.yaml").read_text(encoding="utf-8").replace("pump: 5", "pump: к1")


def test_the_courses_pump_is_found_by_its_name(server):
    sent = {"file": ("мой.yaml", VARIANT), "format": "json"}
    found = server.post("/report", **sent, course=("кафедра.yaml", OWN_PUMP)).json
    assert found["answers"] == pytest.approx(bundled(12).answers)
    assert server.post("/report", **sent).status == 422


def test_the_result_page_carries_the_course_and_brief_to_its_download(server):
    page = server.post("/report", variant=12, brief="true", course=("к.yaml", "title: {group: Г-7}"))
    assert "Дано" in page.words and "и файла кафедры" in page.words
    again = server.post("/report", page.form.values, format="html")
    assert "Г-7" in again.words and "Введение" not in again.words


def test_a_path_in_a_course_reaches_only_the_uploads(server, tmp_path):
    table = tmp_path / "насосы.csv"
    table.write_text("секрет", encoding="utf-8")
    reply = server.post("/report", variant=12, course=("к.yaml", f"pumps: {table}"))
    assert reply.status == 422 and "нет среди загруженных" in reply.words and "секрет" not in reply.words


def test_a_faulty_course_keeps_the_fields_and_can_be_replaced(server):
    refused = server.post("/report", variant=12, course=("к.yaml", "page: {size: 20}"))
    assert refused.status == 422 and "к.yaml, строка 1" in refused.words
    mended = server.post("/report", refused.form.values, course=("новый.yaml", "introduction: Наше введение."))
    assert mended.status == 200 and "Наше введение." in mended.words


def test_the_blank_can_be_downloaded(server):
    assert "frame:" in server.get("/course.yaml").body.decode()
