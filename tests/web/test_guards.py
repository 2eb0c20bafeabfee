"""It is safe to put before a class."""

import io
import os
import re
import signal
import socket
import subprocess
import threading
from concurrent.futures import Future, ThreadPoolExecutor

import pdfplumber
import psutil
import pytest
from samples import bundled, variant_text
from serving import serving

from reportgen.jobs.journal import Journal
from reportgen.jobs.pool import JobTimeoutError, PoolClosedError, WorkerError
from reportgen.web import limits
from reportgen.web.app import create_app
from reportgen.web.exchange import Site
from reportgen.web.guards import Hosts
from reportgen.works.coursework.summary import quantities

LAB = "kind: lab1\nseries:\n  main: '{}'"
READINGS = "Q, м3/ч;p1, МПа;p2, МПа;N, Вт\n" + "".join(
    f"{flow};0,1;{0.16 - 0.004 * flow**2:.3f};{60 + 8 * flow}\n" for flow in (0, 0.5, 1, 1.5, 2, 2.5, 3)
)


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:1", 200),
        ("Kafedra.Example:8000", 200),
        ("other.example", 400),
        ("localhost.other.example", 400),
        ("other.example@localhost", 400),
        ("192.0.2.1", 400),
    ],
)
def test_only_its_own_names_are_answered(server, host, status):
    assert {server.get(path, Host=host).status for path in ("/", "/static/form.js")} == {status}


def test_it_listens_on_loopback_alone(server):
    connections = psutil.Process(server.process.pid).net_connections()
    assert [each.laddr.ip for each in connections if each.status == psutil.CONN_LISTEN] == ["127.0.0.1"]


def test_a_path_reaches_only_what_was_uploaded(server, tmp_path):
    (tmp_path / "v.yaml").write_text(variant_text(), encoding="utf-8")
    (tmp_path / "r.csv").write_text(READINGS, encoding="utf-8")
    paper = ("a.yaml", f"variant: '{tmp_path / 'v.yaml'}'\nQ_A: 5")
    lab = LAB.format(tmp_path / "r.csv")
    assert server.post("/report", variant=tmp_path / "v.yaml").status == 422
    assert server.post("/check", variant=tmp_path / "v.yaml", Q_A=5).status == 422
    for reply in (
        server.post("/report", text=lab),
        server.post("/check", answers=paper),
        server.post("/gradebook", file=paper),
    ):
        assert reply.status == 422 and "нет среди загруженных" in reply.words
    assert server.post("/report", text=lab, tables=("r.csv", READINGS)).status == 200
    assert server.post("/check", variant="v.yaml", file=("v.yaml", variant_text()), Q_A=5).status == 200


def test_users_text_stays_text(server):
    text = '"><b id=x>$a$~{{7*7}}</textarea>'
    replies = [
        server.post("/report", variant=12, student=text, sources=text),
        server.post("/report", {text: text}, variant=text, l1=text, row="", direction=text),
        server.post("/report", text=text, page="works", file=(f"{text}.csv", text)),
        server.post("/check", variant=12, Q_A=5, student=text),
    ]
    for reply in replies:
        assert b"<b id=x>" not in reply.body and "$a$~{{7*7}}" in reply.words
        assert "default-src 'none'" in reply.headers["Content-Security-Policy"]
    named = server.post("/report", file=("v.yaml", variant_text()), variant='я"\r\nX: 1', format="json")
    assert re.fullmatch(
        r"attachment; filename=\"[\w.-]+\"; filename\*=UTF-8''[\w%.-]+", named.headers["Content-Disposition"]
    )


def test_the_limits_hold(server):
    for size in (11, 41):
        reply = server.post("/report", file=("big.csv", b"1" * size * 2**20))
        assert reply.status == 413 and "10 МБ" in reply.words
    rows = "".join(f"{number};2;20;80;60;50;120;25;0,2;8;100;150;15\n" for number in range(1, 202))
    reply = server.post(
        "/batch", pdf="true", table=("t.csv", f"№;pump;l1;d1;l2;d2;l3;d3;Δ;Hg;P1, кПа;P2, кПа;m\n{rows}")
    )
    assert reply.status == 422 and "не более 200" in reply.words
    assert server.post("/report", kept="[[[").status == 400


def test_check_only_withholds_every_other_route(class_server):
    rules = create_app(Site(), type("Two", (), {"size": 2}), Hosts(), Journal()).url_map.iter_rules()
    statuses = {
        rule.rule: class_server.ask(method, rule.rule + "?variant=12").status
        for rule in rules
        for method in sorted(rule.methods - {"OPTIONS"})
    }
    open_routes = {rule for rule, status in statuses.items() if status != 403}
    assert open_routes == {"/", "/answers", "/check", "/fill", "/paper.css", "/static/<path:filename>"}


@pytest.mark.parametrize("key", ["H_p", "Q_A", "eta_A", "N_A", "Q_A1", "H_A2", "C", "n_x", "table2"])
def test_check_only_gives_no_model_value(class_server, key):
    sent = {"variant": 12, key: "[{Q: 6, Re: 7, hW: 7}]" if key == "table2" else "7"}
    sent |= {"H_A": "7"} if key == "Q_A" else {}
    assert {
        each["expected"] for each in class_server.post("/check", sent, format="json").json["verdicts"].values()
    } == {None}
    with pdfplumber.open(io.BytesIO(class_server.post("/check", sent, format="pdf").body)) as pdf:
        printed = " ".join(page.extract_text() for page in pdf.pages)
    model = [quantity.number for quantity in quantities(bundled(12).result).values() if quantity]
    for words in (printed, class_server.post("/check", sent).words):
        assert "Первая ошибка" in words and not [number for number in model if number in words]


def test_check_only_gives_the_drawings_error_only_as_a_band(server, class_server):
    """With the student's own flow, the exact share would give the model's."""
    assert "занижен на 7 %" in " ".join(server.post("/check", variant=16, Q_A="3,25").words.split())
    words = " ".join(class_server.post("/check", variant=16, Q_A="3,25").words.split())
    assert "не более чем на 10 %" in words and "7 %" not in words and "3,495" not in words


def test_check_only_draws_the_same_figure_for_any_variant(class_server):
    pages = (class_server.post("/check", variant=number, Q_A=70, H_A=90).body.decode() for number in (3, 12))
    assert len({re.search(r'<svg id="picture-own".*?</svg>', page)[0] for page in pages}) == 1


def test_check_only_does_not_say_by_how_much_a_pump_is_too_weak(class_server):
    reply = class_server.post("/check", variant=12, file=("v.yaml", variant_text(Hg=90)), Q_A=5)
    assert reply.status == 422 and "У этого варианта нет рабочей точки. Проверьте исходные данные." in reply.words


class StalledPool:
    """Every job waits for the one future that the test holds."""

    size = 2

    def __init__(self):
        self.future, self.submitted = Future(), threading.Semaphore(0)

    def submit(self, job, timeout):
        self.submitted.release()
        return self.future


@pytest.mark.parametrize(
    ("path", "admitted", "error", "status"),
    [("/report", 3, PoolClosedError, 503), ("/report", 3, WorkerError, 500), ("/moodle", 1, JobTimeoutError, 503)],
)
def test_a_full_queue_refuses_and_a_failed_job_frees_its_place(monkeypatch, path, admitted, error, status):
    monkeypatch.setattr(limits, "WAITING", 1)
    pool = StalledPool()
    app = create_app(Site(), pool, Hosts(), Journal())
    with ThreadPoolExecutor(admitted) as threads:
        waiting = [threads.submit(app.test_client().post, path) for _ in range(admitted)]
        for _ in waiting:
            pool.submitted.acquire()
        refused = app.test_client().post(path)
        pool.future.set_exception(error())
    assert (refused.status_code, refused.headers["Retry-After"]) == (503, "10")
    assert {each.result().status_code for each in waiting} == {status}
    app.test_client().post(path)
    assert pool.submitted.acquire(blocking=False)


def test_each_of_several_students_gets_their_own_pdf(server):
    def first_page(number):
        with pdfplumber.open(
            io.BytesIO(server.post("/report", variant=number, group=f"Г-{number}", format="pdf").body)
        ) as pdf:
            return pdf.pages[0].extract_text()

    with ThreadPoolExecutor(6) as threads:
        for number, text in enumerate(threads.map(first_page, range(1, 7)), 1):
            assert f"Вариант {number}" in text and f"Г-{number}" in text


@pytest.mark.skipif(os.name == "nt", reason="a test cannot press Ctrl-C on Windows")
def test_ctrl_c_leaves_no_process_no_file_and_no_name(tmp_path):
    how = {"cwd": tmp_path, "env": os.environ | {"TMPDIR": str(tmp_path)}, "start_new_session": True}
    with serving(stderr=subprocess.PIPE, **how) as server:
        assert server.post("/report", variant=12, student="Образец", format="docx").status == 200
        children = psutil.Process(server.process.pid).children(recursive=True)
        os.killpg(server.process.pid, signal.SIGINT)
        said = "".join(server.process.communicate(timeout=30))
    assert server.process.returncode == 0 and "Traceback" not in said and "Образец" not in said
    _, alive = psutil.wait_procs(children, timeout=5)
    assert not [each for each in alive if each.status() != psutil.STATUS_ZOMBIE] and not list(tmp_path.iterdir())


def test_a_port_that_is_taken(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = cli("serve", "--port", taken.getsockname()[1], "--no-browser")
    assert outcome.code == 3 and "--port" in outcome.err
